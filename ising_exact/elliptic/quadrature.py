"""Contour integrals with an error estimate, at a precision that rises by itself.

Circles take the trapezoid rule and open paths Gauss-Legendre panels. Both converge
geometrically on an analytic integrand, and the order rises until two rules agree.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple

import gmpy2

from ising_exact.elliptic.numbers import (
    GUARD_BITS,
    MAX_DIGITS,
    Number,
    Raw,
    bits_of,
    checked_digits,
    context,
    raw,
    raw_precision,
    rounded,
)
from ising_exact.elliptic.paths import Path, Piece
from ising_exact.errors import ComputationError, InputError
from ising_exact.numbers.reading import RealNumber, whole_number
from ising_exact.runtime.turns import taking_turns

FIRST_ORDER = 17
MAX_BISECTIONS = 400
MAX_LOST_DIGITS = 1000
_SPARE_DIGITS = 3
_PROBES = (-0.6180339887, 0.1415926535, 0.7320508075)


@dataclass(frozen=True)
class Integral:
    """The result of `integrate`. For a vector-valued integrand the first three are tuples."""

    value: Number
    error: Number
    """An estimate of the absolute error, from quadrature and rounding. It is not a bound."""
    magnitude: Number
    """About ∮ |f| |du|. Where the value is much smaller, the rest has cancelled."""
    evaluations: int
    working_digits: int


class _Sum(NamedTuple):
    values: list[Raw]
    magnitudes: list[Raw]
    errors: list[Raw]


@taking_turns
def integrate(
    integrand: Callable[[Number], Number | Sequence[Number]],
    contour: Path | Iterable[Path],
    *,
    digits: int = 50,
    cancellation: int = 100,
    floor: RealNumber = 0,
    max_evaluations: int = 200_000,
) -> Integral:
    """∮ f(u) du along a contour.

    u is an mpmath number of the working precision, and `u.context` holds mpmath's functions at
    that precision. The precision rises until the estimated error of each component is at most

        10^−digits · max(|value|, magnitude · 10^−cancellation, floor).

    A pole or a cut on the contour raises `ComputationError`.

    Args:
        integrand: f, which gives a number or a list of them.
        contour: A path, or a list of paths.
        digits: The digits to aim for.
        cancellation: The most digits that may cancel. 0 asks for digits relative to the integrand,
            and is cheapest where some integrals vanish.
        floor: A size below which no digits are asked. An integrand that is itself 0 up to rounding
            needs one.
        max_evaluations: The calls of f after which it gives up.

    >>> from ising_exact.elliptic import Circle
    >>> result = integrate(lambda u: u.context.exp(u) / u**2, Circle(0, 1), digits=20)
    >>> print(result.value.imag)
    6.2831853071795864769
    """
    digits = checked_digits(digits)
    cancellation = whole_number(cancellation, "cancellation", 0, MAX_DIGITS)
    paths = list(contour) if isinstance(contour, Iterable) else [contour]
    if not paths or not all(isinstance(path, Path) for path in paths):
        raise InputError("a contour is a Circle, a Segment, a Line, or a list of them")
    sampler = _Sampler(integrand, whole_number(max_evaluations, "max_evaluations", 1, 10**12))
    goal = digits + min(cancellation, 10) + _SPARE_DIGITS
    while True:
        with raw_precision(bits_of(goal) + GUARD_BITS):
            least = abs(raw(floor, "floor"))
            total, working = _integrate_to(sampler, paths, goal, least)
            lacking, is_resolved = _lacking_digits(total, digits, cancellation, least)
        if lacking <= 0:
            return sampler.result(total, digits, working)
        # While a value is lost in its error, nothing tells how many digits have cancelled.
        limit = max(digits + cancellation, goal + 1) + _SPARE_DIGITS
        goal = min(goal + ceil(lacking) + (_SPARE_DIGITS if is_resolved else goal // 2), limit)


def _lacking_digits(total: _Sum, digits: int, cancellation: int, floor: Raw) -> tuple[float, bool]:
    """How many digits the worst component lacks, and whether each value stands above its error."""
    lacking, is_resolved = 0.0, True
    for value, magnitude, error in zip(*total, strict=True):
        scale = max(abs(value), magnitude * gmpy2.exp10(-cancellation), floor)
        # A tenth of the allowance, as the result is yet to be rounded.
        if error > (allowed := scale * gmpy2.exp10(-digits - 1)):
            lacking = max(lacking, float(gmpy2.log10(error / allowed)) if allowed else digits)
            is_resolved &= abs(value) > 10 * error
    return lacking, is_resolved


def _integrate_to(
    sampler: "_Sampler", paths: list[Path], goal: int, floor: Raw
) -> tuple[_Sum, int]:
    """The integrals to `goal` digits of their magnitudes, and the working digits that this took."""
    working = goal + 5
    while True:
        working = -(-working // 10) * 10  # few distinct precisions, so that caches serve
        with raw_precision(bits_of(working) + GUARD_BITS):
            pieces = [piece for path in paths for piece in path.pieces(working)]
            noise, sizes = sampler.probe(pieces, working)
            excess = max(
                error / max(size, floor, error) if error else 0
                for error, size in zip(noise, sizes, strict=True)
            ) * gmpy2.exp10(goal + 2)
            if excess <= 1:
                return _Refiner(sampler, goal, working).run(pieces, noise, floor), working
            working += ceil(float(gmpy2.log10(excess)))
        if working > goal + MAX_LOST_DIGITS:
            raise ComputationError(
                "rounding swamps the integrand at every precision: if it may be 0, give a floor"
            )


class _Sampler:
    """Calls the integrand, and counts the calls."""

    def __init__(self, integrand: Callable[[Number], Any], limit: int) -> None:
        self._integrand, self._limit = integrand, limit
        self._evaluations = 0
        self._is_vector = False

    def __call__(self, piece: Piece, s: Raw, digits: int) -> list[Raw]:
        """f(u) du/ds at one node."""
        self._evaluations += 1
        if self._evaluations > self._limit:
            raise _no_convergence(f"within {self._limit} evaluations")
        u, slope = piece.position(s)
        try:
            values = self._integrand(rounded(u, context(digits)))
        except ZeroDivisionError:
            raise _no_convergence("as the integrand divides by zero") from None
        self._is_vector = isinstance(values, Iterable)
        name = "the integrand's value"
        return [slope * raw(value, name) for value in (values if self._is_vector else [values])]

    def probe(self, pieces: Sequence[Piece], digits: int) -> tuple[list[Raw], list[Raw]]:
        """The rounding error and the size of each component, from a few nodes computed twice."""
        noise, sizes = [], []
        for piece in pieces:
            for s in map(gmpy2.mpfr, _PROBES):
                coarse, fine = self(piece, s, digits), self(piece, s, digits + 20)
                noise.append([2 * abs(a - b) for a, b in zip(coarse, fine, strict=True)])
                sizes.append([abs(b) for b in fine])
        if not sizes[0]:
            raise InputError("the integrand returns an empty list: it must give a number or more")
        return _column_sums(noise), _column_sums(sizes)

    def result(self, total: _Sum, digits: int, working: int) -> Integral:
        ctx = context(digits)
        values = [rounded(value, ctx) for value in total.values]
        errors = [
            rounded(error, ctx) + abs(value) * ctx.eps / 2
            for error, value in zip(total.errors, values, strict=True)
        ]
        magnitudes = [rounded(magnitude, ctx) for magnitude in total.magnitudes]
        value, error, magnitude = (
            tuple(column) if self._is_vector else column[0]
            for column in (values, errors, magnitudes)
        )
        return Integral(value, error, magnitude, self._evaluations, working)


class _Panel(NamedTuple):
    piece: Piece
    middle: Raw
    half_width: Raw
    depth: int = 0

    def halves(self) -> list["_Panel"]:
        if self.depth == MAX_BISECTIONS:
            raise _no_convergence("near one point")
        half = self.half_width / 2
        return [_Panel(self.piece, self.middle + s, half, self.depth + 1) for s in (-half, half)]


class _Refiner:
    """One pass over the contour at a fixed precision."""

    def __init__(self, sampler: _Sampler, goal: int, working: int) -> None:
        self._sampler, self._goal, self._working = sampler, goal, working

    def run(self, pieces: Sequence[Piece], noise: list[Raw], floor: Raw) -> _Sum:
        panels = [_Panel(piece, gmpy2.mpfr(0), gmpy2.mpfr(1)) for piece in pieces]
        pending = [(panel, self._apply(panel, FIRST_ORDER)) for panel in panels]
        survey = _column_sums(first.magnitudes for _, first in pending)
        scales = [max(magnitude, floor) for magnitude in survey]
        parts = [_Sum([0] * len(noise), [0] * len(noise), noise)]
        while pending:
            panel, first = pending.pop()
            if part := self._converge(panel, first, scales):
                parts.append(part)
            else:
                pending += [(half, self._apply(half, FIRST_ORDER)) for half in panel.halves()]
        return _Sum(*(_column_sums(rows) for rows in zip(*parts, strict=True)))

    def _converge(self, panel: _Panel, coarse: _Sum, scales: list[Raw]) -> _Sum | None:
        """The panel's integrals, or None if a singularity is so near that halves do better."""
        order, last_order, last_gain = FIRST_ORDER, 0, 0.0
        while True:
            fine = self._apply(panel, _next_order(order))
            errors = [abs(a - b) for a, b in zip(coarse.values, fine.values, strict=True)]
            lacking = self._goal - _agreement(errors, list(map(max, scales, fine.magnitudes)))
            if lacking <= 0:
                return _Sum(fine.values, fine.magnitudes, errors)
            gain = _agreement(errors, fine.magnitudes)
            rate = (gain - last_gain) / (order - last_order)  # digits for each further node
            if not panel.piece.is_closed and rate < 0.25:
                return None
            wanted = order + lacking / rate if gain > 2 and rate > 0 else 3 * order
            last_order, last_gain = order, gain
            order, coarse = _next_order(order), fine
            if wanted > order:
                while order < min(wanted, 8 * last_order):
                    order = _next_order(order)
                coarse = self._apply(panel, order)

    def _apply(self, panel: _Panel, order: int) -> _Sum:
        rule = _trapezoid if panel.piece.is_closed else _gauss_legendre
        values: list[Raw] = []
        magnitudes: list[Raw] = []
        for node, weight in rule(order, gmpy2.get_context().precision):
            row = self._sampler(panel.piece, panel.middle + panel.half_width * node, self._working)
            if not values:
                values, magnitudes = [0] * len(row), [0] * len(row)
            weight *= panel.half_width
            for index, value in enumerate(row):
                values[index] += weight * value
                magnitudes[index] += weight * abs(value)
        return _Sum(values, magnitudes, [])


def _agreement(errors: list[Raw], scales: list[Raw]) -> float:
    """The digits to which the worst component is known."""
    worst = max(e / max(scale, e) if e else 0 for e, scale in zip(errors, scales, strict=True))
    return -float(gmpy2.log10(worst))


def _next_order(order: int) -> int:
    # Prime orders: two trapezoid rules then share no alias below their product.
    return int(gmpy2.next_prime(order + order // 8))


def _trapezoid(order: int, bits: int) -> Iterable[tuple[Raw, Raw]]:
    step = gmpy2.mpfr(2) / order
    # From a round angle, all orders would agree on the principal value of a pole on the circle.
    return ((j * step + _PROBES[0], step) for j in range(order))


@lru_cache(maxsize=256)
def _gauss_legendre(order: int, bits: int) -> Iterable[tuple[Raw, Raw]]:
    from flint import arb

    from ising_exact.numbers.precision import working_precision

    def midpoint(ball: arb) -> Raw:
        mantissa, exponent = ball.mid().man_exp()
        return int(mantissa) * gmpy2.exp2(int(exponent))

    with working_precision(bits):
        balls = [arb.legendre_p_root(order, j, weight=True) for j in range((order + 1) // 2)]
        half = [(midpoint(node), midpoint(weight)) for node, weight in balls]
    return half + [(-node, weight) for node, weight in half[: order // 2]]


def _column_sums(rows: Iterable[list[Raw]]) -> list[Raw]:
    return [sum(column) for column in zip(*rows, strict=True)]


def _no_convergence(how: str) -> ComputationError:
    return ComputationError(
        f"the integral does not converge {how}: keep the contour away from poles and branch cuts"
    )
