"""All roots in the unit disc of f(u) = Σ c exp(yu), with c > 0 and y real, from real values of f.

Such a sum is largest on the real axis, so real values bound the error of an interpolating
polynomial on the whole disc, and Rouché's theorem carries its roots over to f.
See docs/zeros.md.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, log, prod
from typing import NamedTuple

import numpy as np
from flint import acb, arb, arb_poly, fmpz, fmpz_poly

from ising_exact.algebra.roots.certified import are_disjoint, certified_roots
from ising_exact.algebra.roots.search import Points
from ising_exact.errors import ComputationError
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.runtime.execution import Execution

# ln f at exact points, each to within about 2^(−bits). For |u| > 1 an upper bound will do.
LogValues = Callable[[Sequence[Fraction], int], list[arb]]

# The values are taken between ±_SPREAD: a wider range converges slower, a narrower costs precision.
_SPREAD = Fraction(3, 4)
# The radii that are tried for the circle in Hermite's formula for the error.
_REACHES = (1.75, 2.0, 2.5, 3.0, 4.0, 6.0, 10.0, 20.0)
_MOST_TRIES = 6


class Sampling(NamedTuple):
    """So many `values` of f to `bits` bits, and the `reach` R at which its growth is bounded."""

    values: int
    bits: int
    reach: float


def plan_sampling(log_size: Callable[[float], float], bits: int) -> Sampling:
    """What roots of `bits` bits take, if `log_size(r)` is about ln(f(r) + f(−r)) and f(0) = 1."""
    # Along the imaginary axis f falls somewhat faster than it grows along the real one.
    accuracy = (bits + 4) * log(2) + 1.7 * log_size(1)
    count, reach = min((ceil((accuracy + log_size(R)) / log(R / 1.11)), R) for R in _REACHES)
    return Sampling(count, ceil((accuracy + log_size(1)) / log(2) + 2.15 * count), reach)


def roots_in_unit_disc(log_values: LogValues, bits: int, execution: Execution) -> list[acb]:
    """Disjoint boxes of radius below 2^(−bits), among which is every root with |u| ≤ 1.

    A box that lies within the unit disc holds exactly one root, a simple one. f(0) should be
    near 1, and f'(0) small.
    """
    radii = [1.0, *_REACHES]
    logs = log_values([Fraction(sign * r) for r in radii for sign in (1, -1)], 16)
    with working_precision(64):
        sizes = {r: logs[2 * i].exp() + logs[2 * i + 1].exp() for i, r in enumerate(radii)}
        log_sizes = {r: float(size.log()) for r, size in sizes.items()}
    aim = bits
    for _ in range(_MOST_TRIES):
        sampling = plan_sampling(log_sizes.__getitem__, aim)
        with working_precision(sampling.bits + 64):
            polynomial, error = _interpolate(log_values, sampling, sizes[sampling.reach])
        boxes = root_boxes(polynomial, error, bits + 16, execution)
        with working_precision(bits + 64):
            boxes = [box for box in boxes if not abs(box) > 1]
            if are_disjoint(boxes) and all(box.rad() * 2**bits < 1 for box in boxes):
                return boxes
        aim += max(32, aim // 2)
    raise ComputationError("the zeros could not be told apart, and were withheld")


def _interpolate(log_values: LogValues, sampling: Sampling, size: arb) -> tuple[fmpz_poly, arb]:
    """An integer polynomial, and a bound on its distance from a multiple of f in the unit disc."""
    count = sampling.values
    points = [_SPREAD * (2 * j + 1 - count) / count for j in range(count)]
    nodes = [to_ball(point) for point in points]
    values = [value.exp() for value in log_values(points, sampling.bits)]
    interpolant = arb_poly.interpolate(nodes, values, algorithm="newton")
    # Hermite's formula on |w| = R, where |f| ≤ size. The nodes ±a contribute |u² − a²|/|w² − a²|.
    R = arb(sampling.reach)
    ratio = prod(((1 + a * a) / (R * R - a * a) for a in nodes), start=arb(1)).sqrt()
    remainder = ratio * size * R / (R - 1)
    scale = (16 * count / remainder).mid()
    scaled = [term * scale for term in interpolant.coeffs()]
    if not all(term.is_finite() for term in scaled):
        raise ComputationError("a value of the function could not be enclosed")
    whole, rounding = rounded(scaled)
    return whole, remainder * scale + rounding


def rounded(terms: list[arb]) -> tuple[fmpz_poly, arb]:
    """An integer polynomial, and a bound on its distance from Σ terms[j] u^j in the unit disc."""
    whole = [_nearby_integer(term) for term in terms]
    rounding = sum((abs(term - near) for term, near in zip(terms, whole, strict=True)), arb(0))
    return fmpz_poly(whole), rounding


def _nearby_integer(ball: arb) -> fmpz:
    """Rounds towards zero, so that a tail of small terms vanishes."""
    middle = ball.mid()
    mantissa, exponent = middle.man_exp()
    if exponent >= 0:
        return mantissa << int(exponent)
    size = abs(mantissa) >> int(-exponent)
    return size if middle > 0 else -size


def root_boxes(polynomial: fmpz_poly, error: arb, bits: int, execution: Execution) -> list[acb]:
    """A box round each root of `polynomial`. Outside them all, it exceeds twice `error` in size.

    This follows from 1/p(u) = Σ 1/(p'(r)(u − r)). A multiple root gives an infinite box.
    """
    found = certified_roots(polynomial, bits, _on_a_circle, execution)
    roots = [root for root, multiplicity in found for _ in range(multiplicity)]
    boxes = []
    for index, root in enumerate(roots):
        with working_precision(64):
            others = roots[:index] + roots[index + 1 :]
            slope = prod(map(abs, map(root.__sub__, others))) * abs(
                polynomial.leading_coefficient()
            )
            radius = arb(0, 1) * (2 * len(roots) * error / slope).upper()
        with working_precision(bits + 16):
            boxes.append(root + acb(radius, radius))
    return boxes


def _on_a_circle(count: int) -> Points:
    """Steps of the golden angle, whose squares are distinct too: an even polynomial takes those."""
    return 2 * np.exp(1j * np.pi * (3 - 5**0.5) * (np.arange(count) + 0.3))
