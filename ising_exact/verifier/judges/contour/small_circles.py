"""Compares Laurent coefficients on two small circles, where no cell can be covered.

That is so for η and the couplings, as a claim speaks only of their physical values. It is sampling.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from ising_exact.elliptic import Circle, context, integrate
from ising_exact.elliptic.numbers import Number
from ising_exact.errors import InputError
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.judges.contour.cases import GUARD_DIGITS, SHOWN_DIGITS, Case, number_text
from ising_exact.verifier.judges.contour.evaluator import (
    ContourEvaluator,
    Moved,
    contour_evaluator,
    moved_evaluator,
)

MOMENTS = 3


def compare_on_small_circles(case: Case, variable: str) -> int:
    """Round an ordinary point, and round a pole or a zero. Counts the non-zero moments."""
    # Smaller circles need fewer nodes but more digits.
    shrink = max(6, case.digits // 12)
    rough = contour_evaluator(case.site.z, case.site.t, case.seed, GUARD_DIGITS + 3 * shrink)
    radius = rough.spacing / 10**shrink
    ordinary, special = _centres(case, variable, rough)

    def order_at(centre: Number) -> int | None:
        with suppress(InputError, ArithmeticError):
            return _leading_order(lambda x: _sides(case, variable, x), centre, radius)
        return None

    circles = [(centre, order_at(centre)) for centre in ordinary]
    # One circle goes round a pole, or round a zero if there is none.
    candidates = []
    for centre in special:
        if order := order_at(centre):
            candidates.append((centre, order))
            if order < 0:
                break
    return sum(
        _compare_on(case, Circle(centre, radius), variable, order, shrink)
        for centre, order in circles + candidates[-1:]
        if order is not None
    )


def _centres(
    case: Case, variable: str, rough: ContourEvaluator
) -> tuple[list[Number], list[Number]]:
    """Ordinary points, and the points at which there may be a pole."""
    if variable.endswith("_1"):
        first = sampling.arbitrary_number(variable[:-2], 1, case.seed)
        return [rough.complex_number(first)], []
    # At 0, t₋ has a pole. Matrices there cost much and show nothing new.
    has_matrices = case.problem.kinds & {"table", "first_kind"}
    return [rough.constant(variable)], [] if has_matrices else [rough.zero]


def _sides(case: Case, variable: str, position: Number) -> tuple[Number, Number]:
    """Both sides at a node. The entries of a matrix are added up, with unequal weights."""
    moved = Moved(variable, position)
    evaluator = moved_evaluator(case.site.z, case.site.t, case.seed, moved, position.context.dps)
    scope = evaluator.bound(case.sample)
    pairs = evaluator.sides(case.problem.left, case.problem.right, scope)
    if case.problem.sides[1] == 0:  # 0 has no moments to compare: add 1 to both sides
        pairs = [(left + 1, right + 1) for left, right in pairs]
    if len(pairs) == 1:
        return pairs[0]
    weights = [(7919 * index**2 + 104729) % 65521 for index in range(len(pairs))]
    left, right = (evaluator.context.fdot(weights, side) for side in zip(*pairs, strict=True))
    return left, right


def _compare_on(case: Case, circle: Circle, variable: str, order: int, shrink: int) -> int:
    def moments(position: Number) -> list[Number]:
        powers = _kernels(circle, order, position, position.context)
        return [side * power for side in _sides(case, variable, position) for power in powers]

    # The n-th moment is about 10^(−n × shrink) of the first.
    reach = (MOMENTS - 1) * shrink + 2
    ctx = context(GUARD_DIGITS + 3 * shrink)
    size = max(map(abs, _sides(case, variable, ctx.mpc(circle.center) + circle.radius)))
    size *= circle.radius
    values = integrate(
        moments,
        circle,
        digits=case.digits + reach + 2,
        cancellation=0,
        floor=size,
        max_evaluations=2000 + 10 * case.digits,
    ).value
    count, negligible = 0, size / ctx.mpf(10) ** reach
    for n, (left, right) in enumerate(zip(values[:MOMENTS], values[MOMENTS:], strict=True)):
        if abs(left - right) > max(abs(left), negligible) / ctx.mpf(10) ** case.digits:
            scale = 2j * ctx.pi * circle.radius ** (order + n + 1)
            where = f"{number_text(circle.center, SHOWN_DIGITS)} (Laurent coefficient {order + n})"
            raise case.disagreement(
                f"a Cauchy moment in {variable} differs",
                case.sample | {variable: where},
                left / scale,
                right / scale,
            )
        count += abs(left) > negligible
    return count


@lru_cache(maxsize=1 << 14)
def _kernels(circle: Circle, order: int, position: Number, _context: object) -> list[Number]:
    """The powers that pick out the Laurent coefficients from `order` on."""
    spoke = (position - circle.center) / circle.radius
    return [spoke ** -(order + n + 1) for n in range(MOMENTS)]


def _leading_order(
    sides: Callable[[Number], tuple[Number, Number]], centre: Number, radius: Number
) -> int | None:
    """The n for which the larger side is close to c (x − centre)ⁿ on the circle.

    None if there is none, as at a branch point, on a cut, or where both sides are rounding noise.
    """
    ctx = centre.context
    spokes = [ctx.expj(angle) for angle in (0.3, 1.9, 3.5, 5.1)]
    values = [sides(centre + radius * spoke) for spoke in [*spokes, spokes[0] / 2]]
    orders = []
    for side in zip(*values, strict=True):
        *around, inside = side
        if not any(side):
            continue
        if not all(value and ctx.isfinite(value) for value in side):
            return None
        order = int(ctx.nint(ctx.log(abs(around[0] / inside), 2)))
        levels = [value / spoke**order for value, spoke in zip(around, spokes, strict=True)]
        if any(
            abs(level / levels[0] - 1) > 0.01
            for level in (*levels, inside * 2**order / spokes[0] ** order)
        ):
            return None
        orders.append((abs(levels[0]), order))
    return max(orders)[1] if orders else None
