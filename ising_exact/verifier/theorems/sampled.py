"""The second line of defence: each step that the checker accepts goes before the ball judge.

That judge shares nothing with the checker but the translation of formulas. So a fault of the
checker, or of a coded theorem, shows here unless it hides at all small sizes.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import sympy

from ising_exact.model.regime import Regime
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable, Outcome
from ising_exact.verifier.judges.ball.judge import comparisons
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.notation import Eq, Expression
from ising_exact.verifier.language.quantities import L, M
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import NotZero, Statement, Total, with_step

_DIGITS, _POINTS_A_SITE = 15, 2
_VALUES_OF_AN_ENDLESS_INDEX = 3


class FalseStep(NotProved):
    """The ball judge contradicts a step that the checker has accepted."""


@lru_cache(maxsize=1 << 12)
def confirmed_points(
    statement: Statement, regimes: frozenset[Regime], odd_M: bool, seed: int
) -> int:
    """At how many points the ball judge confirms it: 0 if that judge does not apply.

    Raises `FalseStep` if it is false at one, or has a value at none.
    """
    formula = statement.formula.replace(Total, sympy.Sum)
    ranges = [with_step(limits) for limits in statement.ranges]
    is_equation = not isinstance(formula, NotZero)
    # What is not 0 may be 0 at exceptional couplings, and k = 1 is the likeliest.
    regimes -= set() if is_equation else {Regime.CRITICAL}
    domain = Domain(
        regimes=tuple(regime for regime in Regime if regime in regimes),
        ranges=tuple(_finite(limits) for limits in ranges if limits[0] != L),
        odd_M=odd_M,
    )
    sites = _sites(domain, [limits for limits in ranges if limits[0] == L], seed)
    wanted = Outcome.HOLDS if is_equation else Outcome.REFUTED
    outcomes = []
    try:
        problem = Problem.of(formula if is_equation else Eq(formula.args[0], 0), domain)
        for point, (outcome, _) in comparisons(problem, sites, _POINTS_A_SITE, _DIGITS, seed):
            if outcome not in (wanted, Outcome.UNDECIDED):
                where = ", ".join(f"{name} = {value}" for name, value in point)
                raise FalseStep(f"{str(formula)[:150]} is false at {where}")
            outcomes.append(outcome)
    except NotApplicable:
        return 0
    if outcomes and wanted not in outcomes:
        raise FalseStep(f"{str(formula)[:150]} has no value at any sample point")
    return outcomes.count(wanted)


def _finite(limits: Expression) -> Expression:
    index, first, last, stride = limits
    end = first + (_VALUES_OF_AN_ENDLESS_INDEX - 1) * stride if last == sympy.oo else last
    return sympy.Tuple(index, first, end, stride)


def _sites(domain: Domain, lengths: Sequence[Expression], seed: int) -> list[sampling.Site]:
    """Each regime at M = 4 and 6, or 3 and 5, and the smallest lattices."""
    typical = sampling.sites(domain, seed, edges=False)
    smallest = [
        replace(site, L=length, M=2 + domain.odd_M) for site in typical[:1] for length in (1, 2)
    ]
    return [
        site
        for site in (*smallest, *typical)
        if all(_has_length(site, *limits[1:]) for limits in lengths)
    ]


def _has_length(site: sampling.Site, *ends: Expression) -> bool:
    first, last, stride = (end.subs(M, site.M) for end in ends)
    is_known = not (first + last).free_symbols
    return bool(is_known and first <= site.L <= last and (site.L - first) % stride == 0)
