"""`check`: reads a user's own equation, and decides it."""
