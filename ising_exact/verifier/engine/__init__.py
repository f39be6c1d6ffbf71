"""What the judges share: the translation of a claim, sample points and results."""
