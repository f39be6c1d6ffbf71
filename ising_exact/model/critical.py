"""The critical points of the uniform ferromagnets."""

from flint import arb

from ising_exact.errors import InputError


def critical_coupling(kind: str) -> arb:
    """K_c = J/T_c, at the working precision.

    The square and honeycomb antiferromagnets order at −K_c, and the other two never do.
    """
    root = arb(3).sqrt()
    exp_4K = {
        "square": 3 + arb(8).sqrt(),
        "triangular": arb(3),
        "honeycomb": 7 + 4 * root,
        "kagome": 3 + 2 * root,
    }
    if kind not in exp_4K:
        raise InputError(f"unknown lattice {kind!r}: choose from {', '.join(exp_4K)}")
    return exp_4K[kind].log() / 4
