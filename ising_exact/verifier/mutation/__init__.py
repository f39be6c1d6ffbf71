"""Tests the verifier with claims that were broken on purpose."""

from ising_exact.released import forwarding

__getattr__ = forwarding(__name__)
