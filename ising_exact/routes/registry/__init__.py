"""Which route serves which lattice: `exact` for polynomials, `balls` for ln Z."""
