"""The judge `contour`: contour integrals in mpmath."""
