"""Products over momenta, for a lattice that wraps: modulo a prime, and in balls."""

from ising_exact.released import forwarding

__getattr__ = forwarding(__name__)
