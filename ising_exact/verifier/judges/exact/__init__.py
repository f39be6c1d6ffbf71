"""The judge `exact`: algebra in the field of the couplings and the Jacobi functions."""
