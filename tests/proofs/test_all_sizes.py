"""The proofs for all sizes: each is right, belongs to a claim, and fits no mutant of it."""

import pickle
from graphlib import TopologicalSorter
from random import Random

import pytest

from ising_exact.verifier import Source, Verdict, judging, verify
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable, Outcome
from ising_exact.verifier.judges.exact import judge as exact
from ising_exact.verifier.language.quantities import Loop, pole_order
from ising_exact.verifier.mutation.changes import mutants_of
from ising_exact.verifier.mutation.survey import Fate, true_form, try_proof
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems import proving
from ising_exact.verifier.theorems.algebra.terms import opened
from ising_exact.verifier.theorems.proving import (
    accepted_proof,
    all_proofs,
    dependencies,
    require_proof,
)
from tests.effort import LONG
from tests.verifier.theorems.witness import is_true

CLAIMS = [claim for claim in paper_claims() if not claim.is_definition]
STATED = {proof.statement.args for proof in all_proofs()}
WITH_PROOF = [claim for claim in CLAIMS if true_form(claim).args in STATED]
STEPS = list(dict.fromkeys(step for proof in all_proofs() for step in dependencies(proof)))


def proof_of(claim):
    return accepted_proof(true_form(claim), claim.domain, claim.equation)


def test_every_proof_is_accepted_for_a_claim_of_its_line():
    found = {proof_of(claim): claim for claim in WITH_PROOF}
    assert None not in found, found[None].text
    for proof, claim in found.items():
        require_proof(proof, true_form(claim), claim.domain)
    assert all(
        proof.line == claim.equation or claim.equation == "III.28" for proof, claim in found.items()
    )
    assert [proof.line for proof in all_proofs() if proof not in found] == []


def test_a_step_with_a_number_is_a_claim_of_that_line():
    printed = {(claim.equation, true_form(claim).args) for claim in CLAIMS}
    assert [s.line for s in STEPS if s.line and (s.line, s.statement.args) not in printed] == []
    titles = [step.title for step in STEPS if step.title]
    assert len(titles) == len(set(titles))


def test_the_graph_of_claims_has_no_cycle():
    """By statement, so that two proofs of one claim cannot lean on each other either."""
    graph = {}
    for step in STEPS:
        if step.line:
            below = {s.statement.args for s in dependencies(step)[:-1] if s.line}
            graph.setdefault(step.statement.args, set()).update(below)
    assert sum(map(len, graph.values())) > 200
    TopologicalSorter(graph).prepare()


def test_no_line_is_left_to_the_checks_by_size(monkeypatch):
    def by_size(*_):
        raise NotApplicable("judging by size is switched off")

    monkeypatch.setattr(exact, "_scopes", by_size)
    left = set()
    for claim in CLAIMS:
        if claim not in WITH_PROOF and (LONG or claim.source is Source.LINE):
            problem = Problem.of(true_form(claim), claim.domain)
            if LONG or (problem.variables & {"L", "M"} and not problem.has_eigenvalues):
                outcome = judging.run_judge("exact", problem, 0, 0).outcome
                left |= set() if outcome is Outcome.HOLDS else {(claim.equation, claim.source)}
    # These are the rows of the last table in docs/proofs.md.
    assert {line for line, source in left if source is Source.LINE} == {"I.13", "III.18"}
    in_text = {"I.5", "I.20", "II.17", "II.18b", "III.10", "III.31c", "A.21"}
    assert {line for line, _ in left} <= {"I.13", "III.18", *in_text, "A.9b", "C.5"}


def test_a_sign_at_the_modes_rests_on_where_the_eigenvalues_lie(monkeypatch):
    (claim,) = (c for c in CLAIMS if c.equation == "A.8a" and "at the u_μ" in c.conditions)
    result = judging.judge_claim(claim, digits=15, seed=0)
    assert result.verdict is Verdict.PROVED
    assert {"Jacobi matrices", "Weyl's inequalities"} <= set(result.rests_on)
    others = tuple(proof for proof in all_proofs() if proof.line != "I.17")
    monkeypatch.setattr(proving, "all_proofs", lambda: others)
    assert judging.judge_claim(claim, digits=15, seed=0).verdict is Verdict.CHECKED


def test_the_main_result_says_what_it_rests_on():
    found = verify("III.23a", workers=1)
    assert found.passed and found.lines == {"III.23a": "proved"}
    even, _, odd = found.claims
    for result in (even, odd):
        assert (result.verdict, result.size) == (Verdict.PROVED, None)
        assert "Kaufman's theorem" in result.to_json()["rests_on"]
        assert {"exact", "ball"} <= {check.method for check in result.checks}
        assert pickle.loads(pickle.dumps(result.proof)) == result.proof
        assert result.proof.steps[-1].latex == result.claim.latex
    assert odd.claim.domain.odd_M


@pytest.mark.parametrize(
    "claim", WITH_PROOF if LONG else Random(1).sample(WITH_PROOF, 25), ids=lambda c: c.equation
)
def test_a_proof_fits_no_false_mutant(claim):
    mutants = mutants_of(true_form(claim))
    for mutant in mutants if LONG else [mutants[0], Random(claim.text).choice(mutants)]:
        trial = try_proof(claim, mutant)
        assert trial.fate is not Fate.SURVIVED, str(trial)


@pytest.mark.skipif(not LONG, reason="the contour judge is slow")
def test_the_steps_that_the_ball_judge_cannot_take_hold_at_small_sizes():
    even = {s for c in WITH_PROOF if not c.domain.odd_M for s in dependencies(proof_of(c))}
    for step in even:
        if opened(step.statement).has(Loop, pole_order):
            assert is_true(step.statement, step.ranges), step.statement
