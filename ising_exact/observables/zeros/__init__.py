"""Fisher zeros."""
