"""`ising-exact verify`."""

import json

import pytest

from ising_exact.observables import agreement
from ising_exact.verifier import Claim, Eq, cn, paper, sn, u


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
    arguments = "verify", "--only", "A.3", "--format", "json", "--workers"
    assert cli(*arguments, 2) == cli(*arguments, 1)


def test_a_false_claim_fails_the_run(cli, monkeypatch):
    monkeypatch.setattr(paper, "paper_claims", lambda: (Claim("A.1", Eq(sn(u), cn(u))),))
    status, out, _ = cli("verify", "--only", "A")
    assert status == 1
    assert "exact: refuted" in out
    assert out.endswith("NOT PASSED.\n")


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
