"""Decides an equation for all couplings and all u: for all sizes at once, or else size by size."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import inf

from ising_exact.model.regime import Regime
from ising_exact.verifier.engine.evaluation import Scope, scopes_over
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, NotApplicable, Outcome
from ising_exact.verifier.judges.exact.branches import signs_agree
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import Element, OutOfVariables, bits
from ising_exact.verifier.judges.exact.rewriting import rewritten
from ising_exact.verifier.judges.exact.scalars import Generic

LARGEST_L = 4
_SPARE_VARIABLES = (10, 40)
_MOST_CONJUGATES = 4


def judge_exactly(problem: Problem, *, allowance: float = inf) -> Check:
    """Raises `NotApplicable` where it can neither prove nor refute within `allowance` products."""
    if not problem.regimes:
        return Check("exact", Outcome.UNDECIDED, "no admissible point")
    problem = rewritten(problem)
    if allowance == inf:
        with suppress(OutOfVariables):
            return _judge(problem, _shared_evaluator())
    for spare in _SPARE_VARIABLES:
        evaluator = ExactEvaluator(spare)
        evaluator.field.allowance = allowance
        with suppress(OutOfVariables):
            return _judge(problem, evaluator)
    raise NotApplicable("it has too many unknown quantities")


@cache
def _shared_evaluator() -> ExactEvaluator:
    """Keeps matrices and moments from claim to claim. It has no spare variables to use up."""
    return ExactEvaluator(0)


def _judge(problem: Problem, evaluator: ExactEvaluator) -> Check:
    generic: Scope = dict.fromkeys(problem.variables, Generic.VALUE)
    if problem.has_eigenvalues and "mu" in generic:
        generic["mu"] = Generic.MODE
    if problem.variables == problem.numbers:
        if _holds(problem, evaluator, generic):
            return Check("exact", Outcome.HOLDS, "the remainder is zero")
        return _refutation(problem, "")
    if _holds_for_all_sizes(problem, generic, evaluator):
        return Check("exact", Outcome.HOLDS, "the remainder is zero at all sizes")
    reached: dict[str, int] = {}
    for scope in _scopes(problem, generic):
        sizes = {name: value for name, value in scope.items() if isinstance(value, int)}
        if not _holds(problem, evaluator, scope):
            return _refutation(problem, " at " + ", ".join(f"{n} = {v}" for n, v in sizes.items()))
        reached |= {name: max(value, reached.get(name, value)) for name, value in sizes.items()}
    if not reached:
        return Check("exact", Outcome.UNDECIDED, "no admissible size")
    # An index that runs up to M is not a size of its own.
    whole = {
        str(index) for index, *ends in problem.domain.ranges if any(e.free_symbols for e in ends)
    }
    size = tuple(sorted((name, value) for name, value in reached.items() if name not in whole))
    return Check("exact", Outcome.HOLDS, "the remainder is zero at each size", size=size)


def _refutation(problem: Problem, where: str) -> Check:
    if set(problem.regimes) == {Regime.CRITICAL}:
        raise NotApplicable("it is false in general, which says nothing about k = 1 alone")
    return Check("exact", Outcome.REFUTED, "the remainder is not zero" + where)


def _holds_for_all_sizes(problem: Problem, generic: Scope, evaluator: ExactEvaluator) -> bool:
    needs_sizes = {"table", "diagonal", "sum", "product", "loop", "pole_order", "spin_sum"}
    if problem.domain.odd_M or problem.kinds & needs_sizes:
        return False
    with suppress(NotApplicable):
        return all(a == b for a, b in evaluator.sides(problem.left, problem.right, generic))
    return False


def _scopes(problem: Problem, generic: Scope) -> Iterator[Scope]:
    domain = problem.domain
    heights = range(2 + domain.odd_M, domain.largest_M + 1, 2) if "M" in generic else [0]
    lengths = range(1 + domain.even_L, LARGEST_L + 1, 1 + domain.even_L) if "L" in generic else [0]
    ranges = [limits for limits in domain.ranges if generic.get(str(limits[0])) is not Generic.MODE]
    for M in heights:
        for L in lengths:
            sizes = {name: size for name, size in (("L", L), ("M", M)) if size}
            yield from scopes_over(ranges, generic | sizes)


def _holds(problem: Problem, evaluator: ExactEvaluator, scope: Scope) -> bool:
    """True if proved and False if refuted."""
    field = evaluator.field

    def vanishes(element: Element) -> bool:
        return (
            evaluator.spectrum(scope["M"]).vanishes(element) if element.uses("y") else not element
        )

    for left, right in evaluator.sides(problem.left, problem.right, scope):
        if left == right or vanishes(difference := left - right):
            continue
        uncertain = field.opaque | field.radicals_with("y")
        if difference.radicals & field.opaque:
            difference = left * left - right * right
            if vanishes(difference):
                return signs_agree(problem, evaluator, scope)
        # It is not 0 on any branch if the product of its conjugates is not.
        for _ in range(_MOST_CONJUGATES):
            if len(difference.terms) > 1 and (doubtful := difference.radicals & uncertain):
                difference *= difference.flipped(next(bits(doubtful)))
        is_settled = len(difference.terms) == 1 or not difference.radicals & uncertain
        is_algebraic = not any(map(difference.uses, set(field.names) - field.unrelated))
        if not (is_settled and is_algebraic) or vanishes(difference * difference):
            raise NotApplicable("its remainder has roots or functions that may be related")
        return False
    return True
