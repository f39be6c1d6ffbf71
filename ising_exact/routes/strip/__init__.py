"""The spin transfer matrix that keeps track of the magnetization."""
