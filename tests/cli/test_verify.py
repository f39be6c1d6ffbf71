"""`ising-exact verify`."""

import json
import sys

import pytest

from ising_exact.cli import verdicts
from ising_exact.verifier import Claim, ClaimResult, Eq, Verdict, Verification, cn, paper, sn, u
from ising_exact.verifier.agreement import uniform as agreement


def test_the_table_goes_by_section_and_ends_with_counts_and_misprints(cli):
    status, out, err = cli("verify", "--only", "A.20,II.22", "--workers", 1)
    assert (status, err) == (0, "")
    titles = [line for line in out.splitlines() if line and not line.startswith(" ")]
    assert titles == [
        "II. Elliptic parametrization",
        "A. Elliptic identities",
        "Counts, at 50 digits with seed 0",
        "Misprints",
        "Passed.",
    ]
    assert ["II.22", "proved", "exact", "ball", "contour"] in [
        row.split()[:5] for row in out.splitlines()
    ]
    assert "correction: diff(chi, u) ==" in out
    assert "false at z = " in out


def test_conditions_show_in_the_table_only_where_there_are_some(cli):
    out = cli("verify", "--only", "A.22,II.22", "--digits", 10, "--workers", 1).out
    weakened, whole = (row for row in out.splitlines()[::-1] if "ball contour" in row)
    assert "[modulo 2K, odd μ, k < 1] modulo(u[mu]" in weakened
    assert "[" not in whole
    assert "Of these lines, with conditions: 1 " in out


def test_only_shows_statements_whole(cli):
    (claim,) = paper.select("III.23b")[0][:1]
    assert len(claim.text) > 80
    found = Verification((ClaimResult(claim, Verdict.DEFINITION, ""),), (), 50, 0)
    assert claim.text not in "".join(verdicts.table(found, whole=False))
    assert claim.text in "".join(verdicts.statements(found))
    out = cli("verify", "--only", "I.7a,III.21", "--digits", 5, "--workers", 1).out
    assert "(j, 0, M/2 - 1))\n" in out
    assert "C := [2 + dual(t)/dual(z), 1, 0, 0, 0; 1, 2, ..." in out.replace(
        "dual(t)/dual(z) + 2", "2 + dual(t)/dual(z)"
    )


def test_the_summary_is_the_default_on_a_terminal(cli, monkeypatch, tmp_path):
    arguments = "verify", "--only", "A.20", "--digits", 10, "--workers", 1
    asked = cli(*arguments, "--format", "summary", "--report", tmp_path / "r.html").out
    assert "χ² − 4 should read 4χ − χ²" in asked
    assert asked.endswith(f"{tmp_path / 'r.html'}\n")
    assert "The main result was not judged." in asked
    monkeypatch.setattr(type(sys.stdout), "isatty", lambda _: True, raising=False)
    assert cli(*arguments, "--report", tmp_path / "r.html").out == asked
    assert cli(*arguments, "-o", tmp_path / "table").status == 0
    assert (tmp_path / "table").read_text("utf-8").endswith("Passed.\n")


def test_the_summary_of_the_whole_paper_is_one_screen():
    def result(claim):
        verdict = Verdict.DEFINITION if claim.is_definition else Verdict.PROVED
        return ClaimResult(claim, verdict if claim.correction is None else Verdict.MISPRINT, "")

    routes = (agreement.RouteComparison("3 × 3", ("hankel", "kasteleyn"), "exact", True),)
    found = Verification(tuple(map(result, paper.paper_claims())), routes, 50, 0)
    lines = list(verdicts.summary(found, "report.html"))
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80
    assert lines[0].startswith("The main result stands.")
    assert any(line.endswith("iK' should read K'") for line in lines)


def test_json_at_500_digits(cli):
    status, out, _ = cli(
        "verify", "--only", "II.22", "--digits", 500, "--seed", 7, "--format", "json"
    )
    found = json.loads(out)
    assert (status, found["passed"], found["seed"], found["routes"]) == (0, True, 7, [])
    (claim,) = found["claims"]
    assert (claim["equation"], claim["verdict"]) == ("II.22", "proved")
    digits = {check["method"]: check["digits"] for check in claim["checks"]}
    assert digits == {"exact": None, "ball": 500, "contour": 500}


def test_workers_give_the_same_answer_as_one_process(cli):
    arguments = "verify", "--only", "A.2", "--format", "json", "--workers"
    assert cli(*arguments, 2) == cli(*arguments, 1)


def test_a_false_claim_fails_the_run(cli, monkeypatch):
    monkeypatch.setattr(paper, "paper_claims", lambda: (Claim("A.1", Eq(sn(u), cn(u))),))
    status, out, _ = cli("verify", "--only", "A")
    assert status == 1
    assert "exact: refuted" in out
    assert out.endswith("NOT PASSED.\n")
    status, out, _ = cli("verify", "--only", "A", "--format", "summary")
    assert status == 1
    assert "NOT PASSED. 1 claim is failed or undecided. Look at: (A.1) failed." in " ".join(
        out.split()
    )


@pytest.mark.parametrize("agree", [True, False])
def test_routes_come_first_and_decide_the_status(cli, monkeypatch, agree):
    comparison = agreement.RouteComparison("3 × 3", ("hankel", "kasteleyn"), "exact", agree)
    monkeypatch.setattr(agreement, "compare_routes", lambda **_: [comparison])
    status, out, _ = cli("verify", "--only", "I.2,routes")
    assert (status, out.splitlines()[0], "DISAGREE" in out) == (int(not agree), "Routes", not agree)
    found = json.loads(cli("verify", "--only", "routes", "--format", "json").out)
    assert [route["agree"] for route in found["routes"]] == [agree]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--only", "A.99"), "choose from A.1 to A.22"),
        (("--only", "route"), "did you mean routes"),
        (("--only", "IV"), "III.31c"),
        (("--only", ","), "is empty"),
        (("--digits", "0"), "digits"),
        (("--digits", "1000000"), "digits"),
        (("--seed", "x"), "seed"),
        (("--workers", "0"), "workers"),
    ],
)
def test_bad_input(refusal, arguments, message):
    assert message in refusal("verify", *arguments)
