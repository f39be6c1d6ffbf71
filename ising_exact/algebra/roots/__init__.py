"""Certified complex roots of polynomials and of sums of exponentials."""
