"""SymPy's limits, series, residues, derivatives and integrals, for our functions."""
