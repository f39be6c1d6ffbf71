"""A weakened line says so, and is weakened only where it fails as printed."""

from dataclasses import replace

import pytest
from ising_exact.proofs.appendix_a import at_soft_mode
from ising_exact.proofs.eigenvectors import soft_mode
from sympy import pi, sqrt

from ising_exact.verifier import (
    Claim,
    Domain,
    Eq,
    K,
    M,
    Outcome,
    Regime,
    Region,
    Source,
    lam,
    modulo,
    phi,
    sn,
    u,
    verify,
)
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.ball.judge import judge_by_balls
from ising_exact.verifier.language.claims import squared
from ising_exact.verifier.language.quantities import every_mu, lam_mu, mu, n
from ising_exact.verifier.paper import paper_claims

ROOT = Claim("mine", Eq(sqrt(sn(u) ** 2), sn(u)))
AT_MU = Claim("mine", Eq(lam_mu, 1))
LINES = [claim for claim in paper_claims() if claim.source is Source.LINE]


def within(claim, **domain):
    return replace(claim, domain=Domain(**domain))


@pytest.mark.parametrize(
    ("claim", "conditions"),
    [
        (ROOT, ()),
        (squared(ROOT), ("squared",)),
        (within(ROOT, region=Region.QUADRANT), ("u in the quadrant",)),
        (within(ROOT, regimes=[Regime.DISORDERED]), ("k < 1",)),
        (within(ROOT, regimes=[Regime.CRITICAL, Regime.ORDERED]), ("regime: critical or ordered",)),
        (within(ROOT, even_L=True, odd_M=True), ("even L", "odd M")),
        (within(ROOT, ranges=[(n, 1, M - 1)]), ("n < M",)),
        (within(ROOT, ranges=[(n, 3, 8)]), ("3 ≤ n ≤ 8",)),
        (within(ROOT, ranges=[(n, 0, 8, 2)]), ("n = 0, 2, …, 8",)),
        (within(ROOT, ranges=[(n, 1, M - 1)], ranges_as_printed=True), ()),
        (within(AT_MU, ranges=[every_mu]), ()),
        (within(AT_MU, ranges=[(mu, 1, M, 2)]), ("odd μ",)),
        (replace(AT_MU, weakens=Eq(lam, 1)), ("at the u_μ",)),
        (replace(ROOT, weakens=Eq(lam, 1)), ("restated",)),
        (replace(ROOT, restrictions="by eye"), ("by eye",)),
        (Claim("mine", Eq(modulo(phi, 2 * pi), modulo(0, 2 * pi))), ("modulo 2π",)),
        (Claim("mine", Eq(sn(K), 1)), ("k ≠ 1",)),
    ],
)
def test_conditions_follow_from_form_and_domain(claim, conditions):
    assert claim.conditions == conditions


def test_only_a_printed_sign_excuses_a_square():
    excused = [claim.equation for claim in paper_claims() if "±, so the squares" in claim.note]
    assert excused == ["II.3", "A.13a", "A.13b"]


def test_every_line_on_a_quadrant_is_also_judged_as_printed_at_the_eigenvalues():
    on_quadrant = {c.printed for c in LINES if c.domain.region is not Region.CELL}
    assert on_quadrant == {c.printed for c in LINES if "at the u_μ" in c.conditions}
    assert len(on_quadrant) == 21


def outcome(equation, domain):
    return judge_by_balls(Problem.of(equation, domain), 15, 0).outcome


def test_a_line_is_kept_from_some_u_only_if_it_fails_there():
    marks = {"at the u_μ", "modulo 2π"}
    weakened = {claim.printed: claim.equation for claim in LINES if marks & set(claim.conditions)}
    unrefuted = [n for eq, n in weakened.items() if outcome(eq, Domain()) is not Outcome.REFUTED]
    # The sides of these can differ only on a cut, which no sample point meets. (A.14b) does so at
    # even μ, and the others where ζ < 0, but for the first: it is a link in a chain that fails.
    assert unrefuted == ["II.16", "II.16", "A.14b", "A.14d", "C.5"]


WITHOUT_SOME_MODES = [c for c in LINES if {"no soft mode", "k ≤ 1", "odd μ"} & set(c.conditions)]


@pytest.mark.parametrize("claim", WITHOUT_SOME_MODES, ids=lambda claim: claim.equation)
def test_a_mode_is_left_out_only_if_the_line_fails_there(claim):
    if {"no soft mode", "k ≤ 1"} & set(claim.conditions):
        equation = at_soft_mode(claim.printed) if "A.9" in claim.equation else claim.statement
        is_judged_apart = any(
            equation == c.statement
            for c in paper_claims()
            if c.correction is None and c.domain == soft_mode
        )
        assert is_judged_apart or outcome(equation, soft_mode) is Outcome.REFUTED
    if "odd μ" in claim.conditions:
        even = replace(claim.domain, ranges=[(mu, 2, 2)])
        assert outcome(claim.statement, even) is Outcome.REFUTED


def test_no_point_of_the_soft_mode_satisfies_both_a21_and_d3c():
    found = verify("D.3c", workers=1, digits=15)
    (erratum,) = found.misprints
    assert dict(erratum.counterexample.point) == {"z": "0.5982", "t": "0.4157", "M": "4"}
    assert erratum.counterexample.left.startswith("-1.3314")
    assert erratum.counterexample.right.startswith("1.3314")
    assert found.conditions == {}, "its square is a second claim, and no weakening of the line"


def test_conditions_show_in_python():
    found = verify("A.8b,II.22", workers=1, digits=15)
    assert set(found.conditions) == {"A.8b"}
    assert {"squared", "at the u_μ, no soft mode"} < set(found.conditions["A.8b"])
    assert sum(found.counts["lines_with_conditions"].values()) == 1
    assert "with conditions" in repr(found)
    for result in found.claims:
        assert result.to_json()["conditions"] == list(result.conditions)
        assert all(words in repr(result) and words in str(result) for words in result.conditions)
