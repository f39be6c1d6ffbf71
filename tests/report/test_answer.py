"""The plain answer follows the results, whatever they are."""

from pathlib import Path

import pytest

from ising_exact import ComputationError
from ising_exact.report import answer, counts
from ising_exact.verifier import Check, ClaimResult, Outcome, Verdict, Verification
from ising_exact.verifier.paper import paper_claims, select

(MAIN,) = filter(answer.is_main_result, paper_claims())
TO_SIZE = (Check("exact", Outcome.HOLDS, "", size=(("L", 4), ("M", 8))),)


@pytest.mark.parametrize(
    ("verdict", "checks", "words"),
    [
        (Verdict.PROVED, (), "stands. Z = Z₁ det H, (III.23a), is proved for all couplings, every"),
        (Verdict.PROVED_TO_SIZE, TO_SIZE, "but only for L ≤ 4, M ≤ 8."),
        (Verdict.CHECKED, (), "is not proved."),
        (Verdict.UNDECIDED, (), "is not confirmed."),
        (Verdict.FAILED, (), "does not stand."),
    ],
)
def test_the_main_result(verdict, checks, words):
    assert words in " ".join(answer.main_result([ClaimResult(MAIN, verdict, "", checks)]))


def test_the_counts_replace_their_block_and_nothing_else():
    page = (Path(__file__).parents[2] / "docs" / "verification.md").read_text("utf-8")
    weakened = ClaimResult(select("A.22")[0][0], Verdict.CHECKED, "")
    found = Verification((ClaimResult(MAIN, Verdict.PROVED, ""), weakened), (), 50, 0)
    before, rest = counts.with_counts(page, found).split(counts.START)
    block, after = rest.split(counts.END)
    assert page.startswith(before) and page.endswith(after)
    assert "| numbered lines | 2 | 1 | 1 |\n| of these, with conditions | 1 | 0 | 1 |" in block
    assert "| (A.22) | checked | modulo 2K, odd μ, k &lt; 1 |" in block
    with pytest.raises(ComputationError, match="did not pass"):
        counts.with_counts(page, Verification((ClaimResult(MAIN, Verdict.FAILED, ""),), (), 50, 0))


def test_a_page_without_the_marks_is_refused(tmp_path):
    (tmp_path / "page.md").write_text("text")
    assert counts.main([str(tmp_path / "page.md")]) == counts.main([]) == 2
