"""The ways to Z. No route imports another, so that their agreement means something."""
