"""Lattices with a coupling of its own on each bond, and the forms in which users hold them."""
