"""The residual of ln Z and the Casimir force, computed directly: on a lattice and in the limit."""
