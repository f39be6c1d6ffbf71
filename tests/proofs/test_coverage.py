"""The records against the list of the paper's numbered lines."""

import pickle

import pytest
import sympy

from ising_exact.verifier import Domain, Outcome, Source
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.program import translate
from ising_exact.verifier.judges.ball.judge import judge_by_balls
from ising_exact.verifier.language.notation import Abbreviation
from ising_exact.verifier.paper import paper_claims

# For each section: the last number, and the letters of the numbers that have sub-lines.
NUMBERING = {
    "I": (23, {7: "ab", 15: "ab", 19: "ab", 22: "ab"}),
    "II": (22, {10: "ab", 11: "ab", 12: "ab", 18: "ab", 20: "abc"}),
    "III": (31, {2: "ab", 6: "ab", 9: "ab", 23: "ab", 24: "ab", 30: "ab", 31: "abc"}),
    "A": (
        22,
        {3: "abcd", 8: "ab", 9: "ab", 11: "ab", 12: "abc", 13: "abc", 14: "abcd"}
        | {16: "abc", 17: "abc", 19: "ab"},
    ),
    "B": (6, {}),
    "C": (9, {6: "abcdef"}),
    "D": (7, {1: "abc", 3: "abc", 4: "abcd", 5: "abc"}),
}
LINES = [
    f"{section}.{number}{letter}"
    for section, (last, letters) in NUMBERING.items()
    for number in range(1, last + 1)
    for letter in letters.get(number, [""])
]


def test_every_numbered_line_has_a_record_and_no_other_does():
    assert len(LINES) == 170
    assert sum(line[0] in "ABCD" for line in LINES) == 76
    printed = [claim.equation for claim in paper_claims() if claim.source is Source.LINE]
    assert list(dict.fromkeys(printed)) == LINES
    assert {claim.equation for claim in paper_claims()} == set(LINES)


def test_the_odd_hankel_form_is_marked_as_our_own():
    odd = [claim for claim in paper_claims() if claim.domain.odd_M]
    assert "III.23a" in [claim.equation for claim in odd]
    assert all(claim.source is Source.PROJECT for claim in odd)


def test_no_claim_repeats_its_left_side_on_the_right():
    """Not even once the names are written out, and SymPy has simplified what it can."""
    claims = [claim for claim in paper_claims() if not claim.is_definition]
    for claim in claims:
        for equation in filter(None, (claim.statement.args, getattr(claim.correction, "args", ()))):
            assert translate(equation[0]) is not translate(equation[1]), claim.text


def test_a_correction_says_what_it_changes():
    corrected = [claim for claim in paper_claims() if claim.correction is not None]
    assert {"III.27", "III.28", "III.31b", "A.20"} <= {claim.equation for claim in corrected}
    assert all(claim.erratum and claim.correction != claim.statement for claim in corrected)


def test_claims_pickle_and_print():
    claims = paper_claims()
    assert pickle.loads(pickle.dumps(claims)) == claims
    for claim in claims:
        assert claim.latex.count("{") == claim.latex.count("}")
        assert "\n" not in claim.text


def _is_implicit(claim):
    """Whether the judges have to solve it, and cannot just read it off."""
    left, right = claim.statement.args
    return not (isinstance(left, Abbreviation) and left.meaning() == right)


# (II.2) is for real u alone, and (II.7) has its upper limit on a branch point of F.
IMPLICIT = [
    claim
    for claim in paper_claims()
    if claim.is_definition and _is_implicit(claim) and claim.equation not in ("II.2", "II.7")
]


@pytest.mark.parametrize("claim", IMPLICIT, ids=lambda claim: claim.equation)
def test_the_quantities_obey_their_definitions(claim):
    problem = Problem.of(sympy.Eq(*claim.statement.args, evaluate=False), Domain(largest_M=4))
    assert judge_by_balls(problem, 20, 0).outcome is Outcome.HOLDS
