"""The inner loops on vectors of residues, in NumPy and in Numba."""
