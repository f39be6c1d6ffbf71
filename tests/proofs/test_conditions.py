"""A weakened line says so, and is weakened only where it fails as printed."""

from dataclasses import replace
from functools import cache

import pytest
from ising_exact.proofs.appendix_a import at_soft_mode
from ising_exact.proofs.eigenvectors import soft_mode
from ising_exact.proofs.roots import LOWER_POINT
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
from ising_exact.verifier.judges.ball import judge as ball_judge
from ising_exact.verifier.judges.ball.evaluator import BallEvaluator
from ising_exact.verifier.judges.ball.judge import judge_by_balls
from ising_exact.verifier.language.claims import squared, with_other_sign
from ising_exact.verifier.language.conditions import on_other_branch, radicands
from ising_exact.verifier.language.notation import unfold
from ising_exact.verifier.language.quantities import Loop, every_mu, lam_mu, mu, n, pole_order
from ising_exact.verifier.mutation.survey import true_form
from ising_exact.verifier.paper import paper_claims
from tests.effort import LONG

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
        (with_other_sign(ROOT, sn(u) ** 2), ("other sign of a root",)),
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
        (Claim("mine", Eq(sn(K, evaluate=False), 1)), ("k ≠ 1",)),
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


MISPRINTS = [claim for claim in paper_claims() if claim.correction is not None]


@pytest.fixture
def upper_point(monkeypatch):
    """The ball judge, with u₁ = Re K + iy for the soft mode."""

    class Mirrored(BallEvaluator):
        def on_eigenvalue_point(self, node, scope):
            point = super().on_eigenvalue_point(node, scope)
            return point.conjugate() if point.imag < 0 else point

    monkeypatch.setattr(ball_judge, "ball_evaluator", cache(lambda *key: Mirrored(*key[:3])))


def with_soft_mode(claim):
    return replace(claim.domain, regimes=[Regime.SOFT_MODE])


def test_what_the_sign_of_a_root_repairs_is_no_misprint():
    """The one rule that decides between `misprint` and `proved` with conditions."""
    tried = 0
    for claim in MISPRINTS:
        printed = unfold(claim.statement)
        if not printed.has(Loop, pole_order):  # these are wrong by more than a sign
            for radicand in radicands(printed):
                other = on_other_branch(printed, radicand)
                assert outcome(other, claim.domain) is Outcome.REFUTED, claim.equation
                tried += 1
    assert tried
    assert not {"A.13a", "A.13c", "A.14b", "A.21", "D.3c"} & {c.equation for c in MISPRINTS}


def test_what_the_other_point_of_the_soft_mode_repairs_is_no_misprint(upper_point):
    soft = [c for c in MISPRINTS if c.domain.regimes == soft_mode.regimes]
    assert soft
    assert all(outcome(c.statement, c.domain) is Outcome.REFUTED for c in soft)


def test_a_line_that_fails_at_some_modes_fails_only_by_a_branch():
    """The other half of the rule: its square holds for all u, or at all modes."""
    everywhere = (Domain(), Domain(ranges=[every_mu]))
    squares = {c.printed for c in LINES if "squared" in c.conditions and c.domain in everywhere}
    unexplained = {c.equation for c in WITHOUT_SOME_MODES if c.printed not in squares}
    assert unexplained == {"A.22"}, "whose modes the paper itself leaves out, for the cuts of F"


def test_a_claim_names_the_point_of_the_soft_mode_just_if_it_needs_it(upper_point):
    needing = set()
    for claim in paper_claims():
        is_chosen = LONG or claim.equation[:3] in ("D.3", "D.5", "A.9", "A.2")
        if is_chosen and not claim.is_definition and Regime.SOFT_MODE in claim.domain.regimes:
            problem = Problem.of(true_form(claim), with_soft_mode(claim))
            if "eigenvalue_point" in problem.kinds and "loop" not in problem.kinds:
                fails = judge_by_balls(problem, 5, 0).outcome is Outcome.REFUTED
                assert fails == (LOWER_POINT in claim.conditions), claim.text
                needing |= {claim.equation} if fails else set()
    assert needing >= {"D.3c", "D.5a", "D.5c"}


def test_no_point_of_the_soft_mode_satisfies_both_a21_and_d3c():
    (joint,) = (claim for claim in paper_claims() if claim.place == "(D.3c) with (A.21)")
    assert joint.conditions == ("other sign of a root", "with a soft mode")
    assert "eigenvalue_point" not in Problem.of(joint.printed, joint.domain).kinds
    assert outcome(joint.printed, joint.domain) is Outcome.REFUTED
    found = verify("D.3c", workers=1, digits=15)
    assert found.lines == {"D.3c": "proved"}
    assert found.conditions == {"D.3c": (LOWER_POINT, "squared")}


def test_conditions_show_in_python():
    found = verify("A.8b,II.22", workers=1, digits=15)
    assert set(found.conditions) == {"A.8b"}
    assert {"squared", "at the u_μ, no soft mode"} < set(found.conditions["A.8b"])
    assert sum(found.counts["lines_with_conditions"].values()) == 1
    assert "with conditions" in repr(found)
    for result in found.claims:
        assert result.to_json()["conditions"] == list(result.conditions)
        assert all(words in repr(result) and words in str(result) for words in result.conditions)
