"""The band integrals of the scaling limit as power series in z = L·gap, for z < 1.

Quadrature would have to resolve every scale from the gap to 1/L. The series follow from
ln(1 − exp(−t)) = ln t − t/2 + Σ ln(1 + t²/(2πj)²), as docs/methods/casimir.md shows.
"""

from collections.abc import Callable
from itertools import count

from flint import arb, fmpq

from ising_exact.numbers.jets import Jet, from_coefficients, value
from ising_exact.numbers.precision import current_precision


def small_mass_integral(gap: arb, L: Jet, sign: int, *, phase_shift: bool) -> Jet:
    """(1/π) ∫ ln(1 + sign · exp(−Lγ)) dk, with the weight gap/γ² if `phase_shift`."""

    def minus(length: Jet) -> Jet:
        u = length * gap / (2 * arb.pi())
        constant = (u / 2).log() + arb.const_euler()
        if phase_shift:
            series = u * _zeta_series(u, lambda n: fmpq(1, 2 * n + 1))
            return (2 * length * gap).log() / 2 + u * (constant - 1) + series
        series = u * u * _zeta_series(u, lambda n: fmpq(1, n + 1))
        return arb.pi() * (u + u * u * (constant - 0.5) + series - arb(1) / 6) / length

    return minus(L) if sign < 0 else minus(2 * L) - minus(L)


def _zeta_series(u: Jet, factor: Callable[[int], fmpq]) -> Jet:
    """Σ factor(n) C(−½, n) ζ(2n + 1) u^(2n) over n ≥ 1, for u < ⅓ and 0 < factor(n) ≤ 1/(n + 1)."""
    total, power, binomial = 0 * u, u * u, fmpq(1)
    for n in count(1):
        # From here on the coefficients are below 1/(n + 1), and the powers fall ninefold.
        rest = 2 * arb(0, 1) * value(power)
        if not abs(value(power).mid()) * 2 ** current_precision() > 1:
            break
        binomial *= fmpq(1 - 2 * n, 2 * n)
        total += power * (arb(2 * n + 1).zeta() * binomial * factor(n))
        power *= u * u
    return total + (
        rest if isinstance(u, arb) else from_coefficients([rest, 2 * rest * u[1] / u[0]])
    )
