"""The judge `ball`: Arb enclosures at sample points, without mpmath."""
