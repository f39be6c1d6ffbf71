"""Users' own claims before the three judges."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy
from sympy import I, Rational, exp, log, sqrt

from ising_exact import InputError
from ising_exact.verifier import (
    Check,
    Claim,
    Domain,
    Eq,
    K,
    L,
    M,
    Outcome,
    Regime,
    Region,
    Verdict,
    cn,
    diff,
    dn,
    eta,
    gamma,
    judge,
    k,
    lam,
    sn,
    t,
    u,
    z,
    zeta,
)
from ising_exact.verifier.judging import verdict_of

n = sympy.Symbol("n", integer=True)


def result_of(left, right, domain=None, **options):
    (result,) = judge([Claim("mine", Eq(left, right), domain or Domain(), **options)], digits=30)
    return result


def outcomes(result):
    return {check.method: check.outcome.value for check in result.checks}


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sn(u) ** 2 + cn(u) ** 2 - 1, 0),
        (sn(u / 2) ** 2, (1 - cn(u)) / (1 + dn(u))),
        (sympy.Derivative(dn(u), u), -(k**2) * sn(u) * cn(u)),
        (sn(u + K), cn(u) / dn(u)),
        (sqrt(k**2), sympy.Symbol("k")),
        (lam**L * zeta**M, exp(L * gamma) * (zeta**2) ** (M / 2)),
    ],
)
def test_true_identities_are_proved_and_all_judges_agree(left, right):
    result = result_of(left, right)
    assert result.verdict in (Verdict.PROVED, Verdict.PROVED_TO_SIZE)
    assert outcomes(result) == {"exact": "holds", "ball": "holds", "contour": "holds"}


def test_what_the_exact_judge_cannot_reach_is_only_checked():
    result = result_of(sympy.sin(3 * u / 7), 3 * sympy.sin(u / 7) - 4 * sympy.sin(u / 7) ** 3)
    assert result.verdict is Verdict.CHECKED
    assert [check.method for check in result.skipped] == ["exact"]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (sn(u) ** 2 + cn(u) ** 2, 1 + Rational(1, 10**200)),
        (sqrt((1 - k) ** 2), 1 - k),  # one phase only
        (sqrt(1 - sn(u) ** 2), cn(u)),  # one branch only
        (log(lam**2), 2 * gamma),
        (exp(-1000) * sn(u), 0),
        ((-1) ** (M / 2) * lam, lam),  # M = 4j only
    ],
)
def test_false_identities_are_refuted_with_a_counterexample(left, right):
    result = result_of(left, right)
    assert (result.verdict, result.refuted, result.passed) == (Verdict.FAILED, True, False)
    assert result.counterexample.left != result.counterexample.right


def test_a_counterexample_can_be_reproduced_from_its_text():
    found = result_of(cn(u), dn(u)).counterexample
    point = {name: sympy.sympify(value, rational=True) for name, value in found.point}
    modulus = (point["t"] - 1 / point["t"]) / (point["z"] - 1 / point["z"])
    for name, text in (("cn", found.left), ("dn", found.right)):
        value = mpmath.ellipfun(name, complex(point["u"]), k=float(modulus))
        assert complex(sympy.sympify(text)) == pytest.approx(complex(value), rel=1e-9)


def test_a_domain_restricts_the_claim():
    below = Domain(regimes=[Regime.DISORDERED])
    assert result_of(sqrt((1 - k) ** 2), 1 - k, below).verdict is Verdict.CHECKED
    quadrant = Domain(region=Region.QUADRANT)
    assert (
        result_of(sqrt(k * sn(u + eta) ** 2), sqrt(k) * sn(u + eta), quadrant).verdict == "proved"
    )


@pytest.mark.parametrize(
    ("left", "right", "domain"),
    [
        (sn(u), sn(u + 4 * K), Domain(regimes=[Regime.CRITICAL])),  # no admissible point
        (lam**n, exp(n * gamma), Domain(regimes=[], ranges=[(n, 1, 2)])),
        (1 / (sn(u) ** 2 + cn(u) ** 2 - 1), z, Domain(regimes=[Regime.CRITICAL])),  # NaN
        (sympy.besselj(0, u), t, Domain()),  # no judge applies
    ],
)
def test_no_evidence_is_undecided(left, right, domain):
    result = result_of(left, right, domain)
    assert (result.verdict, result.passed) == (Verdict.UNDECIDED, False)


def test_a_misprint_needs_a_false_statement_and_a_true_correction():
    true, false = Eq(sn(-u, evaluate=False), -sn(u)), Eq(sn(-u, evaluate=False), sn(u))
    assert result_of(*false.args, correction=true).verdict is Verdict.MISPRINT
    assert result_of(*true.args, correction=true).verdict is Verdict.FAILED
    assert (
        result_of(*false.args, correction=Eq(sn(-u, evaluate=False), cn(u))).verdict
        is Verdict.FAILED
    )


@pytest.mark.parametrize(
    ("exact", "ball", "verdict"),
    [
        ("holds", "holds", "proved"),
        ("not_applicable", "holds", "checked"),
        ("holds", "refuted", "failed"),
        ("refuted", "holds", "failed"),
        ("holds", "undecided", "undecided"),
        ("not_applicable", "not_applicable", "undecided"),
    ],
)
def test_judges_must_agree(exact, ball, verdict):
    assert (
        verdict_of([Check("exact", Outcome(exact), ""), Check("ball", Outcome(ball), "")])
        == verdict
    )


def test_global_precision_is_left_alone_and_plays_no_part():
    claims = [Claim("mine", Eq(sn(2 * eta) * I, 2 / (t - 1 / t))), Claim("mine", Eq(z, t))]
    expected = judge(claims, digits=20, seed=5, workers=1)
    with mpmath.workdps(5), flint.ctx.workprec(10):
        assert judge(claims, digits=20, seed=5, workers=1) == expected
        assert (mpmath.mp.dps, flint.ctx.prec) == (5, 10)
    assert pickle.loads(pickle.dumps(expected)) == expected


def test_the_seed_moves_the_points_and_any_executor_serves():
    claims = [Claim("mine", Eq(z, t))]
    with ThreadPoolExecutor(1) as executor:
        first, second = (judge(claims, seed=seed, executor=executor)[0] for seed in (1, 2))
    assert first.counterexample.point != second.counterexample.point


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Eq("u", u), "SymPy expression"),
        (lambda: Claim("mine", sn(u)), "states an equation"),
        (lambda: Claim("mine", Eq(0.5 * u, u / 2)), "float"),
        (lambda: Claim(7, Eq(u, u)), "number is text"),
        (lambda: Domain(regimes=["hot"]), "Regime"),
        (lambda: Domain(ranges=[(u, 1, 2)]), "integer symbol"),
        (lambda: judge([Eq(u, u)]), "Claim records"),
        (lambda: judge([], digits=10**6), "digits"),
        (lambda: result_of(lam**n, 1), "has no range"),
        (lambda: result_of(diff(sn(u), k), 0), "ambiguous"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
