"""Lattices with an infinite side: strips, and the plane."""
