"""The open rectangle in balls, from the spectrum of its transfer matrix."""

from ising_exact.released import forwarding

__getattr__ = forwarding(__name__)
