"""The lowest energy of a lattice, how many states have it, and one of them."""
