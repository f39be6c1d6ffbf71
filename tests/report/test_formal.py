"""Summary, table, JSON and page say which lines have Coq theorems, and whether Coq was run."""

import json
import pickle
from dataclasses import replace

import pytest

from ising_exact.cli import verdicts
from ising_exact.report import write_report
from ising_exact.verifier import verify
from ising_exact.verifier.formal.build import INSTALL, TESTED
from ising_exact.verifier.formal.run import FormalCheck
from tests.report.test_page import Page


@pytest.fixture(scope="module")
def found():
    return verify("II.4,II.22,A.20", digits=10, workers=1)


def texts(found, tmp_path):
    write_report(found, tmp_path / "report.html")
    printed = (verdicts.summary(found, None), verdicts.table(found, whole=False))
    shown = [*map(" ".join, printed), Page(tmp_path / "report.html").text]
    return [" ".join(text.split()) for text in shown]


def test_a_plain_run_names_the_theorems_and_says_that_it_did_not_check_them(found, tmp_path):
    summary, table, page = texts(found, tmp_path)
    for text in (summary, page):
        assert "not checked in this run (--formal), state 1 line (2 claims): II.22." in text
    assert TESTED in page and "Coq" not in table
    assert "A_20_2, not checked in this run" in page
    record = json.loads(json.dumps(found.to_json()))
    assert [c["formal"] for c in record["claims"]] == [None, None, "II_22", None, "A_20_2", None]
    assert not any(claim["formal_checked"] for claim in record["claims"])
    assert [line["formal"] for line in record["lines"].values()] == [[], ["II_22"], []]
    assert record["coq"] is None


def test_a_run_of_coq_shows_with_its_version(found, tmp_path):
    checked = replace(found, coq=FormalCheck("8.99", ("II_22", "A_20_2")))
    assert all("Coq 8.99 checked, in this run," in text for text in texts(checked, tmp_path))
    assert [c["formal_checked"] for c in checked.to_json()["claims"]].count(True) == 2
    assert checked.passed and pickle.loads(pickle.dumps(checked)).coq == checked.coq


def test_a_refusal_fails_the_run(found, tmp_path):
    refused = replace(found, coq=FormalCheck("8.99", (), "Error: <no>"))
    assert not refused.passed
    *_, page = shown = texts(refused, tmp_path)
    assert all("REFUSED" in text for text in shown)
    assert "Error: <no>" in page and "II_22, not checked" in page


def test_only_formal_needs_coq(cli, refusal, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert INSTALL in refusal("verify", "--formal")
    assert cli("verify", "--only", "II.22", "--workers", 1).status == 0
