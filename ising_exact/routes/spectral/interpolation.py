"""The derivative of ln Z in L, from whole lengths round L, for a lattice much wider than long.

Then too many modes matter in D. At a whole length the lattice can be turned, and Z has no zero for
complex lengths in a wide disc, so a central difference has a bound (docs/methods/mode-sums.md).
"""

from collections.abc import Callable
from math import comb, factorial, lgamma, log

from flint import arb, fmpq

from ising_exact.numbers.jets import Jet, from_coefficients, value
from ising_exact.routes.open_row.sparse_modes import SparseModes
from ising_exact.routes.spectral.sparse_determinant import significant_modes

_MOST_STEPS = 200


def steps_needed(radius: float, bits: float) -> int | None:
    """How many lengths on each side give an error of 2^(−bits), if any number does."""
    for n in range(1, int(min(radius / 2, _MOST_STEPS))):
        if 2 * (n * log(radius - n) - lgamma(n + 1)) > bits * log(2):
            return n
    return None


def zero_free_radius(row: SparseModes, L: int) -> arb:
    """Z has no zero at complex lengths that are nearer than this to L."""
    widest = arb(L) / 16
    kept = significant_modes(row, L - widest, arb(10) ** -4)
    if kept is None:
        return arb(0)
    if kept == 1:
        return widest
    highest = row.most_gamma(kept)
    return widest.min(13 / (10 * highest)).lower()


def log_partition_in_length(
    row: SparseModes, L: int, bits: float, at_length: Callable[[int], Jet]
) -> Jet:
    """ln Z at length L + ε, from ln Z `at_length`. The slope is good to about 2^(−bits) LM."""
    radius = zero_free_radius(row, L)
    n = steps_needed(float(radius.lower()), bits) if radius > 0 else None
    if n is None:
        return from_coefficients([value(at_length(L)), arb.nan()])
    slope = arb(0)
    for i in range(1, n + 1):
        weight = fmpq(comb(2 * n, n + i), i * comb(2 * n, n)) * (1 if i % 2 else -1)
        slope += value(at_length(L + i) - at_length(L - i)) * weight
    rise = radius * row.M * row.gamma_pi
    error = 2 * rise * factorial(n) ** 2 / (radius - n) ** (2 * n + 1)
    return from_coefficients([value(at_length(L)), slope + arb(0, 1) * error])
