"""Decides an equation for all couplings and all u: for all sizes at once, or else size by size."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from math import inf

from ising_exact.model.regime import Regime
from ising_exact.runtime.turns import TURN
from ising_exact.verifier.engine.evaluation import Scope, index_values, scopes_over
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, NotApplicable, Outcome
from ising_exact.verifier.judges.exact.branches import signs_agree
from ising_exact.verifier.judges.exact.edges import signs_agree_at_modes
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import Element, OutOfVariables, bits
from ising_exact.verifier.judges.exact.rewriting import with_one_product, with_whole_multiples
from ising_exact.verifier.judges.exact.scalars import Generic
from ising_exact.verifier.language.quantities import M, mu

BY_EDGES = "the squares agree at all sizes, and the sign is read on each edge"
LARGEST_L = 4
_SPARE_VARIABLES = (10, 40)
_MOST_CONJUGATES = 4
# At this size a range of μ with small steps and margins has every edge that it ever has.
_TYPICAL_M, _MARGIN = 8, 2


def judge_exactly(problem: Problem, *, allowance: float = inf) -> Check:
    """Raises `NotApplicable` where it can neither prove nor refute within `allowance` products."""
    if not problem.regimes:
        return Check("exact", Outcome.UNDECIDED, "no admissible point")
    with TURN:
        divided = with_one_product(problem)
        check = _judge_in_some_field(with_whole_multiples(divided or problem), allowance)
    if divided and check.outcome is Outcome.REFUTED:
        raise NotApplicable("the quotient of its products is wrong, but both may be 0")
    return check


def _judge_in_some_field(problem: Problem, allowance: float) -> Check:
    if allowance == inf:
        try:
            with suppress(OutOfVariables):
                return _judge(problem, _shared_evaluator())
        except NotApplicable:
            raise
        except BaseException:
            _shared_evaluator.cache_clear()  # Ctrl-C may have left a radical half recorded
            raise
    for spare in _SPARE_VARIABLES:
        evaluator = ExactEvaluator(spare)
        evaluator.field.allowance = allowance
        if allowance < inf:  # without one, verdicts are those of the shared evaluator
            evaluator.side = _side(problem)
        with suppress(OutOfVariables):
            return _judge(problem, evaluator)
    raise NotApplicable("it has too many unknown quantities")


def _side(problem: Problem) -> int:
    """1 if k ≤ 1 on the whole domain, −1 if k ≥ 1, and else 0."""
    phases = {regime is Regime.DISORDERED for regime in set(problem.regimes) - {Regime.CRITICAL}}
    return (True in phases) - (False in phases)


@cache
def _shared_evaluator() -> ExactEvaluator:
    """Keeps matrices and moments from claim to claim. It has no spare variables to use up."""
    return ExactEvaluator(0)


def _judge(problem: Problem, evaluator: ExactEvaluator) -> Check:
    generic: Scope = dict.fromkeys(problem.variables, Generic.VALUE)
    if problem.has_eigenvalues and "mu" in problem.variables - problem.numbers:
        generic["mu"] = Generic.MODE
    if problem.variables == problem.numbers:
        if _holds(problem, evaluator, generic):
            return Check("exact", Outcome.HOLDS, "the remainder is zero")
        return _refutation(problem, "")
    if reason := _why_for_all_sizes(problem, generic, evaluator):
        return Check("exact", Outcome.HOLDS, reason)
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


def _why_for_all_sizes(problem: Problem, generic: Scope, evaluator: ExactEvaluator) -> str:
    """Why it holds at all sizes, or nothing."""
    needs_sizes = {"table", "diagonal", "sum", "product", "loop", "pole_order", "spin_sum"}
    may_be_odd = problem.domain.odd_M or any(str(row[0]) == "M" for row in problem.domain.ranges)
    if may_be_odd or problem.kinds & needs_sizes:
        return ""
    with suppress(NotApplicable):
        pairs = evaluator.sides(problem.left, problem.right, generic)
        if all(a == b for a, b in pairs):
            return "the remainder is zero at all sizes"
        if _depends_on_edge_alone(problem, generic) and all(a * a == b * b for a, b in pairs):
            scope = generic | {"M": _TYPICAL_M}
            if signs_agree_at_modes(problem, evaluator, scope, _modes(problem, scope)):
                return BY_EDGES
    return ""


def _depends_on_edge_alone(problem: Problem, generic: Scope) -> bool:
    """Whether the sides are the same functions of u_μ at all sizes, and one size has all edges."""
    if generic.get("mu") is not Generic.MODE or problem.variables != {"M", "mu"}:
        return False
    if any(n.kind == "rational" and n.free and n.data != mu for n in problem.nodes()):
        return False
    if len(problem.domain.ranges) != 1:
        return False
    _, first, last, *step = problem.domain.ranges[0]
    margins = [first - 1, last if last.is_Integer else M - last, *step]
    return all(margin in range(_MARGIN + 1) for margin in margins)


def _modes(problem: Problem, scope: Scope) -> Sequence[int]:
    """The values for which a generic μ stands. It stands for none if there is no such μ."""
    if scope.get("mu") is not Generic.MODE:
        return ()
    ranges = [limits for limits in problem.domain.ranges if str(limits[0]) == "mu"]
    return [value for value in index_values(ranges[-1], scope) if 1 <= value <= scope["M"]]


def _scopes(problem: Problem, generic: Scope) -> Iterator[Scope]:
    domain = problem.domain
    heights = range(2 + domain.odd_M, domain.largest_M + 1, 2) if "M" in generic else [0]
    lengths = range(1 + domain.even_L, LARGEST_L + 1, 1 + domain.even_L) if "L" in generic else [0]
    ranges = [limits for limits in domain.ranges if generic.get(str(limits[0])) is not Generic.MODE]
    for height in heights:
        for length in lengths:
            sizes = {name: size for name, size in (("L", length), ("M", height)) if size}
            for scope in scopes_over(ranges, generic | sizes):
                if scope.get("mu") is not Generic.MODE or _modes(problem, scope):
                    yield scope


def _holds(problem: Problem, evaluator: ExactEvaluator, scope: Scope) -> bool:
    """True if proved and False if refuted."""
    field = evaluator.field

    def vanishes(element: Element) -> bool:
        return (
            evaluator.spectrum(scope["M"]).vanishes(element) if element.uses("y") else not element
        )

    modes = _modes(problem, scope)
    pairs = evaluator.sides(problem.left, problem.right, scope)
    for left, right in pairs:
        if left == right or vanishes(difference := left - right):
            continue
        uncertain = field.opaque | field.radicals_with("y")
        if difference.radicals & field.opaque:
            difference = left * left - right * right
            if vanishes(difference):
                if len(pairs) > 1:
                    raise NotApplicable("the squares of two entries agree, which settles no sign")
                if modes:
                    return signs_agree_at_modes(problem, evaluator, scope, modes)
                return signs_agree(problem, evaluator, scope)
        if modes and len(modes) < scope["M"]:
            # What is not 0 at one eigenvalue is not 0 at its conjugates over ℚ(z, t).
            if not evaluator.spectrum(scope["M"]).is_irreducible:
                raise NotApplicable("it singles out some of the eigenvalues")
            uncertain = -1
        norm = _norm(difference, uncertain)
        if norm is None or any(map(norm.uses, field.related)) or vanishes(norm):
            raise NotApplicable("its remainder has roots or functions that may be related")
        return False
    return True


def _norm(element: Element, radicals: int) -> Element | None:
    """The product of its conjugates in these radicals: if that is not 0, it is 0 on no branch."""
    sums = 0
    while doubtful := element.radicals & radicals:
        sums += len(element.terms) > 1
        if sums > _MOST_CONJUGATES:
            return None
        element *= element.flipped(next(bits(doubtful)))
    return element
