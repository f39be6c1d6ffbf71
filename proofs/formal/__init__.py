"""The Coq sources, whose logical root is `Ising`, and the list of their theorems."""
