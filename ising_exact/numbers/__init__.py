"""Numbers on their way in, read exactly, and on their way out, as balls."""
