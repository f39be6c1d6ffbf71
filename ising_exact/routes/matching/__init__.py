"""Ground states as lightest sets of domain walls, by matching."""
