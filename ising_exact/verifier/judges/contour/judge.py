"""Compares Cauchy moments of the two sides, or values that come from contour integrals."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from ising_exact.elliptic import Circle, context, integrate
from ising_exact.errors import ComputationError, InputError
from ising_exact.model.regime import Regime
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.linear_algebra import Number
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, Counterexample, NotApplicable, Outcome
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.judges.contour.evaluator import (
    ContourEvaluator,
    Moved,
    contour_evaluator,
    moved_evaluator,
)
from ising_exact.verifier.language.domains import Region

MOMENTS = 3
_INDICES_A_SITE = 2
_GUARD_DIGITS = 30
_SHOWN_DIGITS = 12
_ELLIPTIC = {"jacobi", "amplitude", "arcsn"}
_BY_CONTOUR = {"eigenvalue", "eigenvalue_point", "loop", "pole_order"}


class _Disagreement(Exception):
    """Carries the counterexample out of the loops."""

    def __init__(self, counterexample: Counterexample) -> None:
        self.counterexample = counterexample


def judge_by_contours(problem: Problem, digits: int, seed: int) -> Check:
    """It holds if every comparison agrees to `digits` digits, in each regime of the domain."""
    variable = _complex_variable(problem)
    counts = []
    try:
        for case in _cases(problem, digits, seed):
            counts.append(case.compare_moments(variable) if variable else case.compare_values())
    except _Disagreement as found:
        detail = f"a Cauchy moment in {variable} differs" if variable else "the values differ"
        return Check("contour", Outcome.REFUTED, detail, digits, None, found.counterexample)
    except (ComputationError, InputError, ArithmeticError) as error:
        return Check("contour", Outcome.UNDECIDED, str(error) or "it divides by zero", digits)
    if not counts:
        return Check("contour", Outcome.UNDECIDED, "no admissible point", digits)
    if not all(counts):
        raise NotApplicable(f"in some regime, no circle in {variable} gives a non-zero moment")
    what = f"non-zero Cauchy moments in {variable}" if variable else "values from contour integrals"
    return Check("contour", Outcome.HOLDS, f"{sum(counts)} {what}", digits)


def _complex_variable(problem: Problem) -> str | None:
    """The variable that runs along the contours; None if the equation has integrals of its own."""
    if problem.numbers:
        return "u" if "u" in problem.numbers else min(problem.numbers)
    if problem.kinds & _BY_CONTOUR:
        return None
    if problem.kinds & {"dagger", "spin_sum"}:
        raise NotApplicable("it is algebra with real matrices, and has no contour")
    if problem.families:
        return max(problem.families) + "_1"
    is_elliptic = problem.kinds & _ELLIPTIC or problem.constants & {"eta", "K", "Kp"}
    if is_elliptic and problem.constants & {"eta", "z", "t"}:
        return "eta"
    if is_elliptic:
        raise NotApplicable("it has no variable to integrate over")
    return "z" if problem.constants & {"z", "t", "k"} == {"z"} else "t"


def _cases(problem: Problem, digits: int, seed: int) -> Iterator["_Case"]:
    sites = [
        s for s in sampling.sites(problem.domain, seed, edges=False) if s.regime in problem.regimes
    ]
    if problem.variables.isdisjoint({"L", "M"}):
        sites = sites[: len(problem.regimes)]
    if not problem.constants & {"z", "t", "k"} and not problem.kinds & (_ELLIPTIC | _BY_CONTOUR):
        sites = list({site.M: site for site in sites}.values())  # the couplings play no part
    for turn, site in enumerate(sites):
        regions = dict.fromkeys(problem.numbers, Region.CELL) | {"u": problem.domain.region}
        numbers = {
            name: sampling.points(site, regions[name], name, seed, 2)[0]
            for name in sorted(problem.numbers)
        }
        scopes = list(problem.scopes(site.L, site.M))
        if len(scopes) > _INDICES_A_SITE and not (problem.has_eigenvalues and "mu" in scopes[0]):
            # Each case costs integrals. The sites take turns, from the largest indices down.
            start = turn * _INDICES_A_SITE
            scopes = [scopes[-1 - (start + n) % len(scopes)] for n in range(_INDICES_A_SITE)]
        for scope in scopes:
            yield _Case(problem, site, scope | numbers, digits, seed)


@dataclass(frozen=True)
class _Case:
    """One choice of couplings, sizes and indices. Its methods count what they compared."""

    problem: Problem
    site: Site
    sample: Scope
    digits: int
    seed: int

    def compare_values(self) -> int:
        """A difference counts once more precision leaves it unchanged."""
        tolerance, previous = context(15).mpf(10) ** -self.digits, None
        for guard in (_GUARD_DIGITS << doubling for doubling in range(4)):
            evaluator = contour_evaluator(self.site.z, self.site.t, self.seed, self.digits + guard)
            scope = evaluator.bound(self.sample)
            pairs = evaluator.sides(self.problem.left, self.problem.right, scope)
            if not all(evaluator.context.isfinite(value) for pair in pairs for value in pair):
                raise ComputationError("a value is not finite")
            has_zero_side = any(not any(side) for side in zip(*pairs, strict=True))
            size = 1 if has_zero_side else max(abs(value) for pair in pairs for value in pair)
            widest = max(abs(left - right) for left, right in pairs)
            if widest <= tolerance * size:
                return 1
            # Rounding must not decide between entries that differ by equal amounts.
            left, right = next(pair for pair in pairs if abs(pair[0] - pair[1]) > 0.999 * widest)
            if previous is not None and abs(left - right - previous) < abs(previous) / 10**20:
                raise self._disagreement(self.sample, left, right)
            previous = left - right
        raise ComputationError("the values do not settle as the precision rises")

    def compare_moments(self, variable: str) -> int:
        """On small circles round poles and ordinary points, the leading Laurent coefficients."""
        # Smaller circles need fewer nodes but more digits.
        shrink = max(6, self.digits // 12)
        rough = contour_evaluator(self.site.z, self.site.t, self.seed, _GUARD_DIGITS + 3 * shrink)
        radius = rough.spacing / 10**shrink
        ordinary, special = self._centres(variable, rough)

        def order_at(centre: Number) -> int | None:
            with suppress(InputError, ArithmeticError):
                return _leading_order(lambda x: self._sides(variable, x), centre, radius)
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
            self._compare_on(Circle(centre, radius), variable, order, shrink)
            for centre, order in circles + candidates[-1:]
            if order is not None
        )

    def _centres(self, variable: str, rough: ContourEvaluator) -> tuple[list[Number], list[Number]]:
        """Ordinary points, and the points at which there may be a pole."""
        if variable in self.sample:
            region = self.problem.domain.region if variable == "u" else Region.CELL
            ordinary = sampling.points(self.site, region, variable, self.seed, 2)
            centres = list(map(rough.complex_number, ordinary))
            if region is not Region.CELL:
                return centres, []
            # λ and ζ have their poles at (II.18), and the Jacobi functions on a lattice.
            eta, height = rough.constant("eta"), 1j * rough.constant("Kp")
            turn = list(Regime).index(self.site.regime)
            counters = [eta, -eta, height - eta, eta - height] if variable == "u" else []
            return centres[:1], [
                *counters[turn:],
                *counters[:turn][:1],
                height / 2,
                rough.zero,
                height,
            ]
        if variable.endswith("_1"):
            first = sampling.arbitrary_number(variable[:-2], 1, self.seed)
            return [rough.complex_number(first)], []
        # At 0, t₋ has a pole. Matrices there cost much and show nothing new.
        has_matrices = self.problem.kinds & {"table", "first_kind"}
        return [rough.constant(variable)], [] if has_matrices else [rough.zero]

    def _sides(self, variable: str, position: Number) -> tuple[Number, Number]:
        """Both sides at a node. The entries of a matrix are added up, with unequal weights."""
        where, digits = (self.site.z, self.site.t, self.seed), position.context.dps
        if variable in self.sample:
            evaluator = contour_evaluator(*where, digits)
            scope = evaluator.bound(self.sample) | {variable: evaluator.at_node(position)}
        else:
            evaluator = moved_evaluator(*where, Moved(variable, position), digits)
            scope = evaluator.bound(self.sample)
        pairs = evaluator.sides(self.problem.left, self.problem.right, scope)
        if self.problem.sides[1] == 0:  # 0 has no moments to compare: add 1 to both sides
            pairs = [(left + 1, right + 1) for left, right in pairs]
        if len(pairs) == 1:
            return pairs[0]
        weights = [(7919 * index**2 + 104729) % 65521 for index in range(len(pairs))]
        left, right = (evaluator.context.fdot(weights, side) for side in zip(*pairs, strict=True))
        return left, right

    def _compare_on(self, circle: Circle, variable: str, order: int, shrink: int) -> int:
        def moments(position: Number) -> list[Number]:
            powers = _kernels(circle, order, position, position.context)
            return [side * power for side in self._sides(variable, position) for power in powers]

        # The n-th moment is about 10^(−n × shrink) of the first.
        reach = (MOMENTS - 1) * shrink + 2
        ctx = context(_GUARD_DIGITS + 3 * shrink)
        size = max(map(abs, self._sides(variable, ctx.mpc(circle.center) + circle.radius)))
        size *= circle.radius
        values = integrate(
            moments,
            circle,
            digits=self.digits + reach + 2,
            cancellation=0,
            floor=size,
            max_evaluations=2000 + 10 * self.digits,
        ).value
        count, negligible = 0, size / ctx.mpf(10) ** reach
        for n, (left, right) in enumerate(zip(values[:MOMENTS], values[MOMENTS:], strict=True)):
            if abs(left - right) > max(abs(left), negligible) / ctx.mpf(10) ** self.digits:
                scale = 2j * ctx.pi * circle.radius ** (order + n + 1)
                where = f"{_text(circle.center, _SHOWN_DIGITS)} (Laurent coefficient {order + n})"
                raise self._disagreement(
                    self.sample | {variable: where}, left / scale, right / scale
                )
            count += abs(left) > negligible
        return count

    def _disagreement(self, sample: Scope, left: Number, right: Number) -> _Disagreement:
        gap = abs(left - right) / max(abs(left), abs(right))
        shown = max(_SHOWN_DIGITS, 3 - int(context(15).log10(gap)))
        point = sampling.description(self.site, sample)
        return _Disagreement(Counterexample(point, _text(left, shown), _text(right, shown)))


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


def _text(value: Number, digits: int) -> str:
    ctx = context(digits + 5)
    value = ctx.mpc(value)
    real, imag = (
        part if abs(part) > abs(value) / 10**digits else 0 for part in (value.real, value.imag)
    )
    if not imag:
        return str(ctx.nstr(real, digits))
    head = f"{ctx.nstr(real, digits)} {'+' if imag > 0 else '-'} " if real else "-" * (imag < 0)
    return f"{head}{ctx.nstr(abs(imag), digits)}*I"
