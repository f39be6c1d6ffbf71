"""The comparisons of independent methods that open a full `verify`."""
