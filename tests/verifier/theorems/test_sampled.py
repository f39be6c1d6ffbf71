"""The second line of defence: the ball judge finds what a faulty checker lets through."""

import pytest
import sympy
from sympy import KroneckerDelta as delta
from sympy import oo

from ising_exact.model.regime import Regime
from ising_exact.verifier import Claim, Domain, Eq, Verdict, judge
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import det
from ising_exact.verifier.language.quantities import C, L, M, S, T, lam, n, round_eigenvalues
from ising_exact.verifier.theorems import proving
from ising_exact.verifier.theorems.algebra.defined import Definedness
from ising_exact.verifier.theorems.algebra.equality import Algebra
from ising_exact.verifier.theorems.algebra.terms import NotZero, Statement
from ising_exact.verifier.theorems.checker import Checker
from ising_exact.verifier.theorems.outside.matrices import inverse, reversal
from ising_exact.verifier.theorems.sampled import FalseStep, confirmed_points
from ising_exact.verifier.theorems.steps import claim, step

TRUE = Eq(det(S), (-1) ** (M / 2))
ZERO = sympy.log(det(S) ** 2)


@pytest.fixture
def _careless(monkeypatch):
    """A checker that takes all sides for equal, and nothing for 0."""
    monkeypatch.setattr(Algebra, "require_equal", lambda *_: None)
    monkeypatch.setattr(Definedness, "is_unit", lambda *_: True)
    checkers = {odd_M: Checker(odd_M) for odd_M in (False, True)}
    monkeypatch.setattr(proving, "checker", checkers.get)


@pytest.mark.usefixtures("_careless")
@pytest.mark.parametrize(
    ("reason", "words"),
    [
        (step(Eq(C * S, S * C)), "is false at z = "),
        (step(Eq(delta(M, 2) * delta(L, 1), 0)), "L = 1, M = 2"),
        (step(Eq(delta(n, 2), 0), where=[(n, 0, oo)]), "n = 2"),
        (step(NotZero(det(T) - t)), "is false"),
        (inverse(T, T), "is false"),
        (step(Eq(ZERO, 0)).times(delta(M, 60) / ZERO), "no value"),
    ],
    ids=["a step", "the smallest size", "an index", "a zero", "a conclusion", "a factor"],
)
def test_a_true_claim_with_a_false_reason_fails(reason, words, monkeypatch):
    proof = claim("mine", step(TRUE, reversal(S), reason))
    proving.require_accepted(proof, TRUE, Domain())
    with pytest.raises(FalseStep, match=words):
        proving.require_proof(proof, TRUE, Domain())
    monkeypatch.setattr(proving, "all_proofs", lambda: (proof,))
    (result,) = judge([Claim("mine", TRUE, Domain(largest_M=2))], digits=10, workers=1)
    assert (result.verdict, result.proof, result.refuted) == (Verdict.FAILED, None, False)
    assert words in result.checks[-1].detail


def points(formula, *ranges, odd_M=False):
    return confirmed_points(Statement(formula, ranges), frozenset(Regime), odd_M, 0)


def test_a_step_is_sampled_only_where_it_is_stated():
    assert points(Eq((-1) ** L, 1), (L, 2, oo, 2)) > 0
    assert points(Eq((-1) ** M, -1), odd_M=True) > 0
    assert points(NotZero(t - z)) > 0


def test_what_the_ball_judge_cannot_take_has_no_points():
    assert points(Eq(round_eigenvalues(lam), 1)) == 0
    assert points(Eq(n, 0), (n, 60, M)) == 0
