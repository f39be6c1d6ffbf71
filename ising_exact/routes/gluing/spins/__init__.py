"""Correlations of spins, from a second pass that runs from the whole lattice down to its sites."""
