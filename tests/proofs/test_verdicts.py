"""A cross-section of the paper. `make verify` judges all of it."""

import pytest

from ising_exact.verifier import Source, Verdict, verify
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Outcome
from ising_exact.verifier.judges.exact.judge import judge_exactly
from ising_exact.verifier.paper import paper_claims


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("I.2", "definition"),
        ("II.14", "proved"),
        ("A.11b", "proved"),
        ("A.20", "misprint"),
        ("A.21", "proved"),
        ("B.3", "proved"),
        ("C.6c", "proved"),
        ("D.2", "proved"),
        ("D.3a", "proved"),
    ],
)
def test_verdicts(line, verdict):
    found = verify(line, workers=1)
    assert found.passed
    assert found.lines == {line: verdict}
    for result in found.claims:
        if line[0] in "ABCD" and result.verdict is not Verdict.DEFINITION:
            assert {"ball", "contour"} <= {check.method for check in result.checks}


def test_the_printed_contour_integral_is_twice_the_hankel_element():
    (misprint,) = verify("III.28", workers=1).misprints
    assert float(misprint.counterexample.right) == pytest.approx(
        2 * float(misprint.counterexample.left), rel=1e-10
    )
    assert misprint.size is None and "residue theorem" in misprint.rests_on


def test_at_least_sixty_lines_are_proved_for_all_sizes():
    costly = {"table", "diagonal", "sum", "product", "loop", "eigenvalue", "eigenvalue_point"}
    proved = {}
    for claim in paper_claims():
        if "at the u_μ" in claim.conditions:  # the same equation again, with its sign at each mode
            continue
        if claim.source is Source.LINE and not claim.is_definition:
            problem = Problem.of(claim.statement, claim.domain)
            check = None if problem.kinds & costly else judge_exactly(problem)
            is_proved = check is not None and (check.outcome, check.size) == (Outcome.HOLDS, None)
            proved[claim.equation] = proved.get(claim.equation, True) and is_proved
    assert sum(proved.values()) >= 60
