"""Puts what the checker accepts before the numerical judges, which know nothing of it."""

from sympy import oo

from ising_exact.verifier import Domain, Eq, Outcome
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judging import run_judge
from ising_exact.verifier.language.quantities import L
from ising_exact.verifier.theorems.algebra.terms import NotZero


def is_true(formula, ranges=(), **options):
    """At small sizes, and for the first few values of an index that runs on for ever."""
    rows = {limits[0]: tuple(limits) for limits in ranges}
    even_L = rows.pop(L, None) is not None
    bounded = [
        (i, first, first + 2 if last == oo else last, *step)
        for i, first, last, *step in rows.values()
    ]
    domain = Domain(ranges=tuple(bounded), even_L=even_L, largest_M=5, **options)
    is_inequality = isinstance(formula, NotZero)
    problem = Problem.of(Eq(formula.args[0], 0) if is_inequality else formula, domain)
    method = "contour" if problem.kinds & {"loop", "pole_order"} else "ball"
    outcome = run_judge(method, problem, 15, 0).outcome
    if outcome is Outcome.UNDECIDED:  # as when both sides are 0
        outcome = run_judge("exact", problem, 15, 0).outcome
    return outcome is (Outcome.REFUTED if is_inequality else Outcome.HOLDS)
