"""Arguments and options that several commands share."""

from ising_exact.released import forwarding

__getattr__ = forwarding(__name__)
