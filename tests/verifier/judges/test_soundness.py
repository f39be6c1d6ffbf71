"""Statements that a judge once got wrong, or would if it assumed too much or confused two names."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy
from flint import ctx
from sympy import Dummy, I, Product, Rational, Sum, Symbol, exp, log, pi, sqrt

from ising_exact import InputError, check
from ising_exact.verifier import (
    Claim,
    Domain,
    Eq,
    K,
    Kp,
    L,
    M,
    Regime,
    Region,
    am,
    at,
    diff,
    dn,
    eta,
    gamma,
    k,
    lam,
    phi,
    plus,
    sn,
    swap,
    t,
    u,
    v,
    z,
    zeta,
)
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import judge as exact_judge
from ising_exact.verifier.judging import run_judge
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Grid,
    Table,
    det,
    entry,
)
from ising_exact.verifier.language.notation import conjugate, member
from ising_exact.verifier.language.quantities import (
    P_lam,
    at_mu,
    every_mu,
    i,
    j,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    m,
    mu,
    n,
    pole_order,
    round_eigenvalues,
    u_mu,
)

QUADRANT = {"region": Region.QUADRANT}
MODES = {"ranges": (every_mu,), "largest_M": 4}
SOME = {"ranges": ((m, 1, 2), (n, 1, 2))}
TINY = Rational(1, 10**20)
A, B = Grid([1, z], [0, 2]), Grid([1, 0], [t, 3])
a, b = sympy.symbols("a b", commutative=False)
x, plain = Symbol("x"), Symbol("p")
residue = diff(log(P_lam(lam)), u) / (2 * pi * I)


def outcome(method, left, right, **domain):
    try:
        problem = Problem.of(Eq(left, right), Domain(**domain))
    except (InputError, NotApplicable):
        return "refused"
    return run_judge(method, problem, 15, 0).outcome


# Each is false only on a small set, which sampling may miss.
NEARLY_TRUE = {
    **{
        f"{name} is not real": (sqrt(-lam - TINY * c), I * sqrt(lam + TINY * c), QUADRANT)
        for name, c in {"eta": eta, "u": u, "i K'": I * Kp}.items()
    },
    "a pole that is gone at some couplings": (
        pole_order((2 * z - 1) / sn(u) ** 2 + 1 / sn(u), 0),
        2,
        {},
    ),
    "a sign that changes between the edges": (sqrt((lam_mu - 1) ** 2), lam_mu - 1, MODES),
    "or along one": (
        sqrt((lam_mu - 1 - TINY) ** 2),
        lam_mu - 1 - TINY,
        {"ranges": ((mu, 1, M, 2),)},
    ),
}
FALSE = {
    "a logarithm depends on its mode": (Sum(log(lam_mu), every_mu), M * log(lam_mu), MODES),
    "so does an amplitude": (Product(am(u_mu), every_mu), am(u_mu) ** M, MODES),
    "and an exponential": (
        M * Sum(exp(lam_mu) * lam_mu, every_mu),
        Sum(exp(lam_mu), every_mu) * Sum(lam_mu, every_mu),
        {},
    ),
    "an eigenvalue is not the variable of integration": (
        round_eigenvalues(lam_mu * residue),
        Sum(lam_mu, every_mu),
        MODES,
    ),
    "nor is the index of a product in the integrand": (
        round_eigenvalues(Product(lam - lam_mu, every_mu) / P_lam(lam) * residue),
        0,
        {},
    ),
    "a free mode is not a row": (
        lam_mu * Diagonal(lam_mu, every_mu),
        Diagonal(lam_mu**2, every_mu),
        MODES,
    ),
    "an index with a value in an exponent": (at(z ** (n + m), n, 3), z ** (n + m), SOME),
    "half an index": (at(n * z, n, m / 2), 0, {"ranges": ((m, 1, 1),)}),
    "half a range": (Sum(z, (i, 1, M / 2)), (M - 1) / 2 * z, {"odd_M": True}),
    "half a member": (member("x", Rational(1, 2)), member("x", 0), {}),
    "half an entry": (entry(A, 1, Rational(3, 2)), 1, {}),
    "a range that runs backwards": (Sum(z, (i, 3, 1)), 0, {}),
    "an index called k": (Sum(k, (k, 1, 3)), 3 * k, {}),
    "the inner range comes first": (
        Sum(z, (i, 1, j), (j, 1, 3)),
        3 * j * z,
        {"ranges": ((j, 1, 2),)},
    ),
    "columns that depend on the row": (
        Table(1, (i, 1, 1), (j, 1, i)),
        Grid([1]),
        {"ranges": ((i, 2, 2),)},
    ),
    "a value is not captured": (at(Sum(i * x, (i, 1, 2)), x, i), 5, {"ranges": ((i, 1, 2),)}),
    "nor by a table": (
        at(Diagonal(i * n, (i, 1, 2)), n, i),
        Diagonal(i**2, (i, 1, 2)),
        {"ranges": ((i, 1, 2),)},
    ),
    "nor by a product over the modes": (
        at(Product(lam - lam_mu + z, every_mu), u, u_mu),
        z**M,
        MODES,
    ),
    "v is not the variable of a pole order": (pole_order(1 / sn(u - v), 2 * v), 1, {}),
    "an eigenvalue depends on M": (at(lam_mu, M, 2), lam_mu, MODES),
    "and on the couplings": (at(lam_mu, z, t), lam_mu, MODES),
    "an index called M": (Sum(lam_mu, (M, 2, 2)), lam_mu, MODES),
    "k depends on z": (at(k, z, Rational(1, 2)), k, {}),
    "sn depends on k": (at(sn(u), k, 2), sn(u), {}),
    "an eigenvalue depends on eta": (diff(lam_mu, eta), 0, MODES),
    "M may be given odd values": ((-1) ** M, 1, {"ranges": ((M, 1, 3),)}),
    "two symbols of one name": (n * z, Symbol("n", integer=True, even=True) * z, SOME),
    "two dummies": (Dummy("x"), Dummy("x"), {}),
    "symbols that do not commute": (a * b, b * a, {}),
    "an accent on a matrix": (plus(A) * B, B * plus(A), {}),
    "a matrix under at": (at(A, n, 1) * B, B * at(A, n, 1), {}),
    "exponentials of matrices": (exp(A) * exp(B), exp(B) * exp(A), {}),
    "a polynomial whose coefficients vary": (
        diff(CharacteristicPolynomial("x", Grid([x]))(z), x),
        0,
        {},
    ),
}


@pytest.mark.parametrize("name", NEARLY_TRUE)
def test_no_sign_or_zero_is_overlooked(name):
    left, right, domain = NEARLY_TRUE[name]
    assert outcome("exact", left, right, **domain) != "holds"


@pytest.mark.parametrize("name", FALSE)
def test_no_two_things_are_confused(name):
    left, right, domain = FALSE[name]
    assert "holds" not in [outcome(method, left, right, **domain) for method in ("exact", "ball")]


def test_a_sign_that_changes_with_the_size_is_proved_only_as_far_as_it_was_read():
    equation = Eq(sqrt(lam_mu**2 * (11 - M) ** 2), lam_mu * (11 - M))
    assert run_judge("exact", Problem.of(equation, Domain(**MODES)), 15, 0).size == (("M", 4),)


TRUE = {
    "an eigenvalue is a constant in an integral": (
        round_eigenvalues(lam_mu * residue),
        M * lam_mu,
        MODES,
    ),
    "an integral in a sum over the modes": (
        Sum(round_eigenvalues(lam_mu * residue), every_mu),
        M * Sum(lam_mu, every_mu),
        {"largest_M": 2},
    ),
    "a sum in a sum": (
        Sum(lam_mu * Sum(lam_mu, every_mu), every_mu),
        Sum(lam_mu, every_mu) ** 2,
        {"largest_M": 2},
    ),
    "a triangle of indices": (Sum(i * z, (i, 1, j), (j, 1, 3)), 10 * z, {}),
    "one index twice": (Sum(i * z, (i, 1, i), (i, 1, 3)), 10 * z, {}),
    "a plain symbol as an index": (Sum(plain * z, (plain, 1, 3)) + plain, 6 * z + plain, {}),
    "u as an index": (Sum(sn(u), (u, 0, 0)) + u, sn(0) + u, {}),
    "a renamed index": (at(Sum(i * x, (i, 1, 2)), x, i), 3 * i, {"ranges": ((i, 1, 2),)}),
    "a bound u stays": (at(round_eigenvalues(residue) * lam, u, K), M * t / z, {"largest_M": 2}),
    "an index with a value in an exponent": (at(z ** (n + m), n, 3), z ** (3 + m), SOME),
    "a derivative under at": (diff(at(sn(u) ** n, n, 1), u), diff(sn(u), u), {}),
    "a size of the user's own": (Symbol("M", integer=True) * z, M * z, {}),
    "equal arguments have equal logarithms": (swap(gamma), I * phi, {}),
    "a root on the lower edge": (sqrt((lam_mu - 1) ** 2), lam_mu - 1, {"ranges": ((mu, 1, M, 2),)}),
    "and on the upper": (sqrt((lam_mu - 1) ** 2), 1 - lam_mu, {"ranges": ((mu, 2, M, 2),)}),
    "a matrix under at": (det(at(A * n, n, 2) * B), 24, {}),
}


@pytest.mark.parametrize("name", TRUE)
def test_these_are_proved(name):
    left, right, domain = TRUE[name]
    assert outcome("exact", left, right, **domain) == "holds"
    assert outcome("ball", left, right, **domain) in ("holds", "not_applicable")


def test_the_contour_judge_keeps_an_eigenvalue_apart_too():
    domain = {"ranges": ((mu, 1, 1),), "regimes": (Regime.DISORDERED,)}
    assert outcome("contour", round_eigenvalues(lam_mu * residue), M * lam_mu, **domain) == "holds"


@pytest.mark.parametrize(
    ("left", "right", "domain"),
    [
        # The innermost root is 1 + π, and so the others are 0.
        (sqrt(sqrt(sqrt(1 + 2 * pi + pi**2) - 1 - pi)), 0, {}),
        (
            2 * Product(P_lam(lam_mu) * sn(u_mu), every_mu),
            Product(P_lam(lam_mu) * dn(u_mu), every_mu),
            {},
        ),
        (
            2 * Product(P_lam(lam_mu) * sn(u_mu) ** 2, every_mu),
            Product(P_lam(lam_mu) * dn(u_mu) ** 2, every_mu),
            {},
        ),
        (round_eigenvalues(residue * (lam - lam_mu)), Sum(lam_mu, every_mu) - M * lam_mu, MODES),
        (lam_mu * (M - 4), lam_mu * 0, {"ranges": ((mu, 3, M),), "largest_M": 4}),
    ],
)
def test_nothing_true_is_refuted(left, right, domain):
    assert outcome("exact", left, right, **domain) != "refuted"


def test_a_sign_that_fails_only_where_the_first_mode_turns_soft_is_not_proved():
    """There ζ = 1, and the root of −ζ is on its cut."""
    left, right = sqrt(-at_mu(zeta)), -I * sqrt(at_mu(zeta))
    found = {
        regime: outcome("exact", left, right, ranges=((mu, 1, 1),), regimes=(regime,))
        for regime in Regime
    }
    assert found[Regime.DISORDERED] == found[Regime.CRITICAL] != found[Regime.ORDERED]
    assert found[Regime.ORDERED] == "not_applicable"


def test_the_soft_mode_has_its_own_sign():
    left, right = dn(u_mu), dn(eta) * sqrt(lam_d - lam_mu) / sqrt(lam_n - lam_mu)
    assert outcome("exact", left, right, ranges=((mu, 2, M),)) == "holds"
    assert outcome("exact", left, right, ranges=(every_mu,)) == "refuted"
    assert (
        outcome("exact", left, -right, ranges=((mu, 1, 1),), regimes=(Regime.SOFT_MODE,)) == "holds"
    )


@pytest.mark.parametrize(
    ("left", "right", "message"),
    [
        (diff(conjugate(u), u), 0, "no derivative"),
        (diff(z**n, n), 0, "whole number"),
        (at(lam, lam_s, 1), 0, "only a symbol"),
        (at(z**L, L, -1), 1 / z, "positive whole number"),
        (Symbol("M") * z, lam_mu, "two different symbols"),
        (Symbol("x", positive=True), 1, "without assumptions"),
        (at(round_eigenvalues(sn(u + v)), v, u), 0, "u is bound"),
    ],
)
def test_what_has_no_clear_meaning_is_refused(left, right, message):
    with pytest.raises(InputError, match=message):
        check(Claim("mine", Eq(left, right), Domain(**MODES)))


def test_an_interrupt_leaves_no_half_built_field(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    before = exact_judge._shared_evaluator()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(exact_judge, "_holds", interrupted)
        outcome("exact", z, t)
    assert exact_judge._shared_evaluator() is not before


def test_threads_may_check_at_once():
    questions = [("sn(u)^2 + cn(u)^2 == 1", 20), ("sqrt(cn(u)^2) == cn(u)", 300)] * 2
    precision = ctx.prec
    with ThreadPoolExecutor(4) as threads:
        found = threads.map(lambda q: check(q[0], digits=q[1]).verdict, questions)
        assert list(found) == ["proved", "refuted"] * 2
    assert ctx.prec == precision
