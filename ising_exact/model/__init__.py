"""The lattice, its couplings and its transfer matrices."""
