"""The contour judge on its own."""

from fractions import Fraction

import pytest
from sympy import I, Rational, log, pi, sqrt

from ising_exact.verifier import (
    Domain,
    Eq,
    Kp,
    M,
    Regime,
    cn,
    diff,
    eta,
    k,
    lam,
    minus,
    sn,
    t,
    u,
    z,
)
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.contour.evaluator import contour_evaluator
from ising_exact.verifier.judging import run_judge
from ising_exact.verifier.language.jacobi import v
from ising_exact.verifier.language.quantities import (
    P_lam,
    lam_mu,
    mu,
    pole_order,
    round_all_zeros,
    round_eigenvalues,
    u_mu,
)


def by_contours(left, right, digits=30, **domain):
    return run_judge("contour", Problem.of(Eq(left, right), Domain(**domain)), digits, 0)


@pytest.mark.parametrize(
    ("left", "right", "variable"),
    [
        (sn(2 * eta), 1 / (I * k * minus(z)), "eta"),
        (2 * t * minus(t), t**2 - 1, "t"),
        (2 * z * minus(z), z**2 - 1, "z"),
    ],
)
def test_moments_are_taken_in_the_variable_of_the_identity(left, right, variable):
    count, words = by_contours(left, right).detail.split(" ", 1)
    assert words == f"non-zero Cauchy moments in {variable}, on small circles"
    assert int(count) >= 8
    assert by_contours(left, right * (1 + Rational(1, 10**28))).outcome == "refuted"


def test_it_works_to_the_digits_asked():
    for true in [(cn(u) ** 2, 1 - sn(u) ** 2), (2 * z * minus(z), z**2 - 1)]:
        false = true[0] * (1 + Rational(1, 10**390)), true[1]
        assert by_contours(*false, 30).outcome == "holds"
        assert by_contours(*false, 400).outcome == "refuted"


def test_each_regime_is_visited():
    assert by_contours(sqrt((1 - k) ** 2) * sn(u), (1 - k) * sn(u)).outcome == "refuted"


def test_integrals_count_zeros_and_poles():
    soft = {"regimes": [Regime.SOFT_MODE]}
    assert (
        by_contours(round_all_zeros(diff(log(P_lam(lam)), u)), 4 * pi * I * M, **soft).outcome
        == "holds"
    )
    assert by_contours(pole_order(sn(u) ** 3, I * Kp), 3).outcome == "holds"


def test_an_integral_captures_no_variable():
    soft = {"regimes": [Regime.SOFT_MODE], "ranges": [(mu, 1, 2)]}
    count = diff(log(P_lam(lam)), u) / (2 * pi * I)
    assert by_contours(round_eigenvalues(lam_mu * count), M * lam_mu, **soft).outcome == "holds"
    assert by_contours(round_eigenvalues(lam * count), M * lam_mu, **soft).outcome == "refuted"
    # u is bound in the integral, and free beside it.
    assert by_contours(round_eigenvalues(count) * lam, M * lam, **soft).outcome == "holds"
    assert by_contours(round_eigenvalues(count * lam), M * lam, **soft).outcome == "refuted"
    held = by_contours(round_eigenvalues(count * sn(v)), M * sn(v), **soft)
    assert (held.outcome, held.detail) == (
        "holds",
        "4 values from contour integrals, at one v each",
    )


def test_the_argument_principle_finds_the_soft_mode():
    evaluator = contour_evaluator(Fraction(1, 2), Fraction(1, 4), 0, 40)
    first = {"M": 4, "mu": 1}
    point = evaluator.evaluate(u_mu, first)
    assert abs(point.real - evaluator.constant("K").real) < 1e-35
    assert point.imag < 0
    assert abs(evaluator.evaluate(P_lam(lam_mu), first)) < 1e-35
