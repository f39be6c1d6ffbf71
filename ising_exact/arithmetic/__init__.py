"""Numbers, residues, balls and executors. Nothing here knows the Ising model."""
