"""Graeffe's step, from P(u) to P(√u) P(−√u), on the few terms that matter in a disc.

The step squares the roots, and so drives the farther ones away. The terms that are dropped or
rounded go into one bound, which holds on the whole disc. See docs/zeros.md.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import log, log2
from typing import NamedTuple

from flint import acb, arb, arb_poly, arb_series, fmpz_poly

from ising_exact.algebra.roots.local import rounded
from ising_exact.algebra.roots.search import exact_copy
from ising_exact.numbers.precision import working_precision

_POWER_SUMS = 128


class Level(NamedTuple):
    """For |u| ≤ 1, `polynomial` is within `error` of a multiple of P(`radius` · u).

    P(v) is p(centre · (1 + v)) at first, and then Graeffe's step of the level before.
    """

    polynomial: fmpz_poly
    error: arb
    radius: arb

    @property
    def growth(self) -> int:
        """The bits by which the largest term exceeds the constant one."""
        return int(self.polynomial.height_bits() - self.polynomial[0].bit_length())

    @property
    def accuracy(self) -> int:
        """The bits by which the constant term exceeds the error."""
        return int(self.polynomial[0].bit_length()) - _bits(self.error)

    def last_term(self, bits: int) -> int:
        """The highest power whose term is above 2^(−`bits`) of the constant one."""
        least = self.polynomial[0].bit_length() - bits
        return max(
            j for j, term in enumerate(self.polynomial.coeffs()) if term.bit_length() >= least
        )

    def shortened(self, accuracy: int) -> Level:
        """The same, with only the terms and bits that this `accuracy` takes."""
        return _cut(self.polynomial, self.error, arb(1), min(accuracy, self.accuracy))

    def squared(self, margin: float | None) -> Level:
        """The next level. A `margin` ends its disc about exp(margin) times the first root away."""
        terms = self.polynomial.coeffs()
        square = fmpz_poly(terms[::2]) ** 2 - (fmpz_poly(terms[1::2]) ** 2).left_shift(1)
        with working_precision(64):
            error = (2 * arb(sum(map(abs, terms))) + self.error) * self.error
            radius = arb(1) if margin is None else min(arb(1), _radius(square, margin))
        return _cut(square, error, radius, square[0].bit_length() - _bits(error))

    def square_roots(self, squares: list[acb], bits: int) -> list[acb]:
        """Undoes a step: of ±√, it takes the one from which Newton's iteration would move less."""
        value, slope = exact_copy(self.polynomial), exact_copy(self.polynomial.derivative())
        with working_precision(bits):
            roots = [square.sqrt().mid() for square in squares]

        def step(u: acb) -> arb:
            return abs(acb(value(u)).mid() / acb(slope(u)).mid()).mid()

        with working_precision(self.polynomial.height_bits() + 64):
            return [min(u, -u, key=step) for u in roots]


def first_level(
    polynomial: fmpz_poly, centre: arb, reach: float, margin: float, accuracy: int
) -> Level:
    """The level of `polynomial` round `centre`. Its radius should come out below `reach`."""
    degree = polynomial.degree()
    # A shift by 1 is quick in integers, but magnifies their rounding errors.
    bits = accuracy + shift_bits(degree, reach)
    with working_precision(bits + 64):
        unit = arb(2) ** bits
        with working_precision(64):
            unit = (unit / arb_poly(polynomial)(centre)).mid()
        whole, rounding = rounded(list(_scaled(polynomial, unit, centre)))
    shifted = whole(fmpz_poly([1, 1]))
    with working_precision(64):
        radius = _radius(shifted, margin)
        error = (rounding + 1) * (1 + radius) ** degree
    return _cut(shifted, error, radius, min(accuracy, shifted[0].bit_length() - _bits(error)))


def shift_bits(degree: int, reach: float) -> int:
    """The bits that `first_level` loses, and that its centre needs beyond the accuracy."""
    return int(degree * log2(1 + reach))


def _cut(polynomial: fmpz_poly, error: arb, radius: arb, accuracy: int) -> Level:
    """Rescales to `radius`, and rounds at about 2^(−`accuracy`) of the constant term."""
    with working_precision(64):
        unit = (arb(2) ** max(0, accuracy) * 4 * len(polynomial) / polynomial[0]).mid()
        largest = sum(map(abs, _scaled(polynomial, unit, radius)), arb(0))
    with working_precision(_bits(largest) + 64):
        whole, rounding = rounded(list(_scaled(polynomial, unit, radius)))
        return Level(whole, (error * abs(unit) + rounding + 1).upper(), radius)


def _scaled(polynomial: fmpz_poly, factor: arb, radius: arb) -> Iterator[arb]:
    for term in polynomial.coeffs():
        yield term * factor
        factor *= radius


def _bits(size: arb) -> int:
    with working_precision(64):
        return int(float(size.upper().log()) / log(2))


def _radius(polynomial: fmpz_poly, margin: float) -> arb:
    """About exp(`margin`) times the smallest root, from the growth of the sums of 1/root^j."""
    with working_precision(16 * _POWER_SUMS, _POWER_SUMS):
        terms = [(arb(polynomial[j]) / polynomial[0]).mid() for j in range(_POWER_SUMS)]
        sums = [abs(j * term.mid()) for j, term in enumerate(arb_series(terms).log().coeffs())]
    with working_precision(53):
        logs = [(float(total.log()), j) for j, total in enumerate(sums) if total > 0]
        # The sums oscillate, so the slope is taken between the peaks of two stretches.
        early, late = ([(y, j) for y, j in logs if 4 * j // _POWER_SUMS == q] for q in (1, 3))
        if not (early and late):
            return arb(1)
        slope = steepest = max(y / j for y, j in late)
        for _ in range(3):
            (y, j), (Y, J) = (max((y - slope * j, j) for y, j in part) for part in (early, late))
            slope += (Y - y) / (J - j)
        # Where a line of roots passes by, the early sums cancel, and the slope is too steep.
        return arb(margin - min(slope, steepest)).exp().mid()
