"""The Hankel determinant (III.23), expanded round the term in which the odd modes are occupied.

Let g = λ^L r and w = g/|P'|, let o run over the odd modes and e over the even ones, and let d_μ be
the product of x_μ − x_o over o ≠ μ. By the Cauchy-Binet formula, up to the scale of the weights,

    det H = Π_o w_o · Π_(o<o') (x_o − x_o')² · D,
    D = det(1 + a aᵀ),      a_oe² = w_e d_e² / (w_o d_o² (x_o − x_e)²).

Only the first modes matter in D. docs/methods/certification.md bounds the others.
"""

from functools import reduce
from itertools import pairwise
from math import prod
from typing import Any

from flint import arb

from ising_exact.numbers.jets import (
    Jet,
    coefficients,
    from_coefficients,
    is_finite,
    unknown,
    value,
)
from ising_exact.numbers.precision import working_precision
from ising_exact.routes.open_row.modes import Modes

_BOUND_BITS = 64


def log_determinant(modes: Modes, L: int | Jet) -> Jet:
    """ln det H. Dropped modes widen each Taylor coefficient about as much as rounding does."""
    odd = modes.positions[0::2]
    # The one step whose cost grows as M².
    to_later = [_distances(x, odd[index + 1 :]) for index, x in enumerate(odd)]
    vandermonde = _product(to_later)
    overlap = modes.scale ** len(odd) * _product(modes.boundary_factors[0::2])
    overlap *= vandermonde * vandermonde / _product(modes.separations[0::2])
    leading = L * _product(modes.eigenvalues[0::2]).log() + overlap.log()
    if not is_finite(leading):
        return unknown(leading)

    pairs = zip(modes.eigenvalues, modes.boundary_factors, strict=True)
    g = [lam**L * factor for lam, factor in pairs]
    kept, errors = _truncation(modes.positions, g, [term.rad() for term in coefficients(leading)])
    diagonal = []
    for index, x in enumerate(modes.positions[:kept]):
        is_odd, place = index % 2 == 0, index // 2
        d = to_later[place] * _distances(x, odd[:place]) if is_odd else _distances(x, odd)
        weight = g[index] * d * d / modes.separations[index]
        diagonal.append(weight if is_odd else -1 / weight)
    return leading + log_correction(modes.positions[:kept], diagonal, errors)


def log_correction(positions: list[Jet], diagonal: list[Jet], errors: list[arb]) -> Jet:
    """ln D from the first modes, and the `errors` that the others cause, relative to D.

    The diagonal holds w d² for an odd mode, and −1/(w d²) for an even one.
    """
    D = _cauchy_determinant(positions, diagonal) / _product(diagonal)
    return (D + value(D) * from_coefficients(errors)).log()


def _product(factors: list[Jet]) -> Jet:
    return prod(factors, start=arb(1))


def _distances(x: Jet, others: list[Jet]) -> Jet:
    subtract: Any = x.__sub__  # the loop then runs in C
    return prod(map(subtract, others), start=arb(1))


def _truncation(positions: list[Jet], g: list[Jet], tolerances: list[arb]) -> tuple[int, list[arb]]:
    """How many modes to keep, and for each Taylor coefficient of D the error, relative to D."""
    gaps = [upper - lower for upper, lower in pairwise(positions)]
    with working_precision(_BOUND_BITS):
        growth = (
            growth_of_terms(rate_of_change(gaps + g), len(g)) if len(tolerances) > 1 else arb(1)
        )
        allowed = min((tolerance / growth**k).lower() for k, tolerance in enumerate(tolerances))
        least_gap = reduce(arb.min, map(value, gaps), arb(4))
        # a_oe² ≤ 32 g_e / (g_o · least_gap²). A dropped mode pairs with all of the other kind.
        sizes = [value(one) if index % 2 else 1 / value(one) for index, one in enumerate(g)]
        partners = [32 * sum(sizes[other::2]) / (least_gap * least_gap) for other in (1, 0)]
        kept, dropped = len(g), arb(0)
        while kept and (more := dropped + sizes[kept - 1] * partners[(kept - 1) % 2]) <= allowed:
            kept, dropped = kept - 1, more
        return kept, [arb(0, 1) * dropped.expm1() * growth**k for k in range(len(tolerances))]


def growth_of_terms(rate: arb, M: int) -> arb:
    """A number G such that the k-th Taylor coefficient of any term of D is at most G^k times it."""
    return 2 * (2 * M * M + M) * rate.upper()


def rate_of_change(factors: list[Jet]) -> arb:
    """A number s such that the k-th Taylor coefficient of each factor is at most s^k times it."""
    rate = arb(0)
    for factor in factors:
        constant, *higher = coefficients(factor)
        for k, coefficient in enumerate(higher, start=1):
            rate = rate.max((coefficient / constant).abs_upper().root(k))
    return rate


def _cauchy_determinant(positions: list[Jet], diagonal: list[Jet]) -> Jet:
    """The determinant of a symmetric matrix with 1/(x_o − x_e) between odd and even modes.

    Off the diagonal its entries are (f_i h_j − h_i f_j)/(x_i − x_j), with f = 1 on the odd modes
    and h = 1 on the even ones. Schur complements keep this form, so n rows take O(n²) steps.
    """
    rows = [
        (x, entry, 0 * entry + (1 - index % 2), 0 * entry + index % 2)
        for index, (x, entry) in enumerate(zip(positions, diagonal, strict=True))
    ]
    determinant: Jet = arb(1)
    while rows:
        pivot_x, pivot, pivot_f, pivot_h = rows.pop()
        determinant *= pivot
        over_pivot = 1 / pivot
        for index, (x, own, f, h) in enumerate(rows):
            entry = (f * pivot_h - h * pivot_f) / (x - pivot_x)
            ratio = entry * over_pivot
            rows[index] = x, own - ratio * entry, f - ratio * pivot_f, h - ratio * pivot_h
    return determinant
