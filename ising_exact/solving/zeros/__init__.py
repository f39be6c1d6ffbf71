"""Three ways to Fisher zeros."""
