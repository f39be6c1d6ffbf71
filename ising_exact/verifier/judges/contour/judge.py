"""Chooses the contours that suit an equation, and says what was compared on them."""

from ising_exact.elliptic import context
from ising_exact.errors import ComputationError, InputError, plural
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, NotApplicable, Outcome
from ising_exact.verifier.judges.contour.cases import (
    BY_CONTOUR,
    ELLIPTIC,
    GUARD_DIGITS,
    Case,
    Disagreement,
    cases_of,
)
from ising_exact.verifier.judges.contour.evaluator import contour_evaluator
from ising_exact.verifier.judges.contour.liouville import Tally, compare_on_cover
from ising_exact.verifier.judges.contour.small_circles import compare_on_small_circles
from ising_exact.verifier.language.domains import Region


def judge_by_contours(problem: Problem, digits: int, seed: int) -> Check:
    """It holds if every comparison agrees to `digits` digits, in each regime of the domain."""
    cases = list(cases_of(problem, digits, seed))
    if not cases:
        return Check("contour", Outcome.UNDECIDED, "no admissible point", digits)
    try:
        return Check("contour", Outcome.HOLDS, _compare(problem, cases), digits)
    except Disagreement as found:
        return Check("contour", Outcome.REFUTED, str(found), digits, None, found.counterexample)
    except (ComputationError, InputError, ArithmeticError) as error:
        return Check("contour", Outcome.UNDECIDED, str(error) or "it divides by zero", digits)


def _compare(problem: Problem, cases: list[Case]) -> str:
    """Returns what was compared, in words."""
    # Inside an integral, a variable would cost an integral at each node of a cover.
    held = {name for node in problem.nodes() if node.kind in BY_CONTOUR for name in node.free}
    if variables := sorted(problem.numbers - held, key=lambda name: (name != "u", name)):
        words = "; ".join(
            _in_words(name, [compare_on_cover(case, name) for case in cases]) for name in variables
        )
        others = "; the other variables at one point a case" if len(problem.numbers) > 1 else ""
        return f"{words}{others}; {_cases_in_words(cases)}"
    if problem.kinds & BY_CONTOUR:
        for case in cases:
            _compare_values(case)
        points = "".join(f", at one {name} each" for name in sorted(problem.numbers))
        return f"{len(cases)} values from contour integrals{points}"
    parameter = _parameter(problem)
    counts = [compare_on_small_circles(case, parameter) for case in cases]
    if not all(counts):
        raise NotApplicable(f"in some regime, no circle in {parameter} gives a non-zero moment")
    return f"{sum(counts)} non-zero Cauchy moments in {parameter}, on small circles"


def _cases_in_words(cases: list[Case]) -> str:
    sizes = sorted({case.sample["M"] for case in cases if "M" in case.sample})
    words = plural(len(cases), "case")
    return f"{words} with M = {' and '.join(map(str, sizes))}" if sizes else words


def _in_words(variable: str, tallies: list[Tally]) -> str:
    """It claims no more than holds in the weakest case."""
    covers = [tally.cover for tally in tallies]
    is_meromorphic = all(cover.is_meromorphic for cover in covers)
    is_complete = all(tally.is_complete for tally in tallies)
    is_whole = all(cover.is_periodic or cover.is_algebraic for cover in covers)
    if covers[0].region is not Region.CELL:
        where, is_whole = "the quadrant", False
    elif all(cover.is_algebraic for cover in covers):
        where = "the plane"
    else:
        where = "the period cell" if is_whole else "a window (no period was found)"
    if is_meromorphic and is_complete and is_whole:
        method, compared = ", by Liouville's theorem", "principal parts at all poles"
    elif is_meromorphic:
        what = "principal parts at" if covers[0].region is Region.CELL else "paths round"
        method, compared = "", f"{what} {'all' if is_complete else 'the located'} poles"
    else:
        method = ", with cuts or other singularities"
        compared = f"paths round {'all' if is_complete else 'the located'} singular points"
    circles = sum(tally.rings for tally in tallies)
    return f"in {variable}{method}: {compared} ({circles} circles), and lines across {where}"


def _parameter(problem: Problem) -> str:
    """What is made complex in an equation that has no complex variable."""
    if problem.kinds & {"dagger", "spin_sum"}:
        raise NotApplicable("it is algebra with real matrices, and has no contour")
    if problem.families:
        return max(problem.families) + "_1"
    is_elliptic = problem.kinds & ELLIPTIC or problem.constants & {"eta", "K", "Kp"}
    if is_elliptic and problem.constants & {"eta", "z", "t"}:
        return "eta"
    if is_elliptic:
        raise NotApplicable("it has no variable to integrate over")
    return "z" if problem.constants & {"z", "t", "k"} == {"z"} else "t"


def _compare_values(case: Case) -> None:
    """A difference counts once more precision leaves it unchanged."""
    tolerance, previous = context(15).mpf(10) ** -case.digits, None
    for guard in (GUARD_DIGITS << doubling for doubling in range(4)):
        evaluator = contour_evaluator(case.site.z, case.site.t, case.seed, case.digits + guard)
        scope = evaluator.bound(case.sample)
        pairs = evaluator.sides(case.problem.left, case.problem.right, scope)
        if not all(evaluator.context.isfinite(value) for pair in pairs for value in pair):
            raise ComputationError("a value is not finite")
        has_zero_side = any(not any(side) for side in zip(*pairs, strict=True))
        size = 1 if has_zero_side else max(abs(value) for pair in pairs for value in pair)
        widest = max(abs(left - right) for left, right in pairs)
        if widest <= tolerance * size:
            return
        # Rounding must not decide between entries that differ by equal amounts.
        left, right = next(pair for pair in pairs if abs(pair[0] - pair[1]) > 0.999 * widest)
        if previous is not None and abs(left - right - previous) < abs(previous) / 10**20:
            raise case.disagreement("the values differ", case.sample, left, right)
        previous = left - right
    raise ComputationError("the values do not settle as the precision rises")
