"""ln cosh and ln sinh of jets, to relative accuracy from the tiniest argument to the largest."""

from flint import arb

from ising_exact.numbers.jets import Jet, value
from ising_exact.numbers.small_jets import expm1, log1p, tanh


def log_cosh_or_sinh(z: Jet, sign: int) -> Jet:
    """ln cosh z if `sign` is 1, and ln sinh z if it is −1."""
    if value(z).mid() < 0 < sign:
        z = -z
    if value(z).mid() > 1:
        return z + log1p(sign * (-2 * z).exp()) - arb.const_log2()
    if sign < 0:
        return (expm1(2 * z) / 2).log() - z
    ratio = tanh(z)
    return -log1p(-ratio * ratio) / 2
