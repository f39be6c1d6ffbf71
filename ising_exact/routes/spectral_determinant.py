"""The Hankel determinant (III.23), expanded round the term in which the odd modes are occupied.

With positions x_μ and positive weights g_μ, o running over the odd modes and e over the even ones,

    det H = Π_o g_o / Π_(o,e) |x_o − x_e| · D,      D = det(1 + a aᵀ),
    a_oe² = u_o v_e / (x_o − x_e)²,      u_o = q_o / g_o,      v_e = |q_e| g_e,

where q_μ is the product of x_μ − x_ν over the modes of the other parity, divided by that over the
rest of its own. Only the first modes matter in D; docs/certification.md bounds the others.
"""

from itertools import pairwise
from math import prod
from typing import Any

from flint import arb

from ising_exact.arithmetic.jets import Jet, coefficients, from_coefficients, reciprocal, value
from ising_exact.arithmetic.precision import working_precision

_BOUND_BITS = 64


def cross_products(positions: list[Jet]) -> list[Jet]:
    """Π_e (x_o − x_e) for each odd mode: the one step whose cost grows as M²."""
    even = positions[1::2]
    return [_distances(x, even) for x in positions[0::2]]


def log_correction(
    positions: list[Jet], weights: list[Jet], cross: list[Jet], tolerances: list[arb]
) -> Jet:
    """ln D. Dropped modes widen its k-th Taylor coefficient by about `tolerances[k]` at most."""
    with working_precision(_BOUND_BITS):
        gaps = [upper - lower for upper, lower in pairwise(positions)]
        growth = _growth(gaps, weights) if len(tolerances) > 1 else arb(1)
        allowed = min((tolerance / growth**k).lower() for k, tolerance in enumerate(tolerances))
        kept, dropped = _truncation(list(map(value, gaps)), list(map(value, weights)), allowed)
        errors = [arb(0, 1) * dropped.expm1() * growth**k for k in range(len(tolerances))]
    determinant = _leading_minor(positions, weights, cross, kept)
    return (determinant + value(determinant) * from_coefficients(errors)).log()


def _distances(x: Jet, others: list[Jet]) -> Jet:
    subtract: Any = x.__sub__  # the loop then runs in C
    return prod(map(subtract, others), start=arb(1))


def _growth(gaps: list[Jet], weights: list[Jet]) -> arb:
    """A number g such that the k-th Taylor coefficient of any term of D is at most g^k times it."""
    rate = arb(0)
    for factor in gaps + weights:
        constant, *higher = coefficients(factor)
        for k, coefficient in enumerate(higher, start=1):
            rate = rate.max((coefficient / constant).abs_upper().root(k))
    M = len(weights)
    return 2 * (2 * M * M + M) * rate.upper()


def _truncation(gaps: list[arb], weights: list[arb], allowed: arb) -> tuple[int, arb]:
    """How many modes to keep, and a bound, at most `allowed`, on Σ a_oe² over all other pairs."""
    least_gap = arb(4)
    for gap in gaps:
        least_gap = least_gap.min(gap)
    sizes = [weight if index % 2 else 1 / weight for index, weight in enumerate(weights)]
    # a_oe² ≤ 32 g_e / (g_o · least_gap²), summed over all partners of the other parity.
    partners = [32 * sum(sizes[1 - parity :: 2]) / (least_gap * least_gap) for parity in (0, 1)]
    kept, dropped = len(weights), arb(0)
    while kept and (more := dropped + sizes[kept - 1] * partners[(kept - 1) % 2]) <= allowed:
        kept, dropped = kept - 1, more
    return kept, dropped


def _leading_minor(positions: list[Jet], weights: list[Jet], cross: list[Jet], kept: int) -> Jet:
    """D for the first `kept` modes, by elimination on a Cauchy-like matrix in O(kept²) steps.

    The symmetric matrix has 1/u_o and −1/v_e on its diagonal, and (f_i h_j − h_i f_j)/(x_i − x_j)
    elsewhere, with f = 1 on odd and h = 1 on even modes. Schur complements keep this form.
    """
    determinant: Jet = arb(1)
    if kept < 2:
        return determinant
    zero = 0 * weights[0]
    rows = []
    for index, x in enumerate(positions[:kept]):
        parity = index % 2
        own = _distances(x, positions[parity:index:2] + positions[index + 2 :: 2])
        if parity:
            diagonal = own * reciprocal(_distances(x, positions[0::2]) * weights[index])
            rows.append((x, diagonal, zero, zero + 1))
        else:
            diagonal = own * weights[index] * reciprocal(cross[index // 2])
            rows.append((x, diagonal, zero + 1, zero))
        determinant *= reciprocal(diagonal)
    while rows:
        pivot_x, pivot, pivot_f, pivot_h = rows.pop()
        determinant *= pivot
        over_pivot = reciprocal(pivot)
        for index, (x, diagonal, f, h) in enumerate(rows):
            entry = (f * pivot_h - h * pivot_f) * reciprocal(x - pivot_x)
            ratio = entry * over_pivot
            rows[index] = x, diagonal - ratio * entry, f - ratio * pivot_f, h - ratio * pivot_h
    return determinant
