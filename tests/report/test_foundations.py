"""Headline, summary, JSON and page all say what a verdict rests on."""

import json
from dataclasses import replace

import pytest

from ising_exact.cli import verdicts
from ising_exact.report import answer, write_report
from ising_exact.verifier import Verdict, Verification, judge
from ising_exact.verifier.judges.exact.granted import GRANTED
from ising_exact.verifier.paper import paper_claims, select
from ising_exact.verifier.theorems.outside.listed import FORMS, KAUFMAN, as_coded
from ising_exact.verifier.theorems.proving import accepted_proof
from tests.report.test_page import Page


def verification(claims):
    return Verification(tuple(judge(claims, digits=10, workers=1)), (), 10, 0)


@pytest.fixture(scope="module")
def main():
    return verification(list(filter(answer.is_main_result, paper_claims())))


def test_the_headline_names_every_assumption(main):
    (result,) = main.claims
    _, headline = answer.main_result(main.claims)
    for words in ("assumes (I.13)", f"{len(GRANTED)} granted facts", "continuity at T_c"):
        assert words in headline and words in answer.main_result(main.claims, brief=True)[1]
    assert len(result.rests_on) == 10 and all(name in headline for name in result.rests_on)
    for lines in (verdicts.summary(main, None), verdicts.table(main, whole=False)):
        text = " ".join(" ".join(lines).split())
        assert "(I.13), which Kaufman's theorem only restates" in text
        assert "0 have no numerical check" in text


def test_the_json_has_them_in_full(main):
    found = json.loads(json.dumps(main.to_json()))
    basis, (claim,) = found["foundations"], found["claims"]
    assert basis["assumed_lines"] == {"I.13": "Kaufman's theorem"}
    assert [theorem["name"] for theorem in basis["theorems"]] == claim["rests_on"]
    assert all(theorem["forms"] for theorem in basis["theorems"])
    assert len(basis["granted"]) == len(GRANTED) and "No code checks" in basis["continuity"]
    assert basis["steps"] > 50 and basis["steps_without_numerical_check"] == 0
    assert {"(I.13)", "continuity at T_c", *claim["rests_on"]} < set(claim["assumes"])
    assert all(step["points"] for step in claim["proof"])


def test_the_page_has_them_and_the_lines_that_are_cited(main, tmp_path):
    write_report(main, tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    for words in ("det(fᵀ RL f/2)", "This is (I.13) in another basis", "No code checks"):
        assert words in page.text
    assert "sn is odd, and cn and dn are even." in page.text
    assert "A: a square matrix; B: a square matrix" in page.text
    proof = main.claims[0].proof
    cited = {n for part in (proof, *proof.lemmas) for step in part.steps for n in step.claims}
    assert {"I.8", "C.3"} <= cited
    shown = page.source.partition("Other lines that the proofs cite")[2]
    assert all(f"<h4>({number})</h4>" in shown for number in cited)
    places = page.values("id")
    assert len(places) == len(set(places))
    assert {link.removeprefix("#") for link in page.values("href")} <= set(places)


def test_the_line_that_kaufmans_theorem_restates_is_not_proved_by_it():
    line, _, same, _ = select(KAUFMAN.restates)[0]
    assert accepted_proof(line.statement, line.domain) is None
    assert same.statement.rhs == line.statement.rhs
    found = verification([replace(line, domain=same.domain), same])
    assert [r.verdict for r in found.claims] == [Verdict.PROVED_TO_SIZE, Verdict.PROVED]
    assert KAUFMAN.name not in found.claims[1].rests_on
    assert "For larger sizes (I.13) rests on the Coq theorem I_13" in " ".join(answer.basis(found))


def test_steps_with_integrals_are_counted_as_unchecked():
    found = verification(
        [replace(c, domain=replace(c.domain, largest_M=2)) for c in select("III.24b")[0]]
    )
    (step,) = found.foundations.unsampled
    assert "oint" in step.latex
    assert "1 has no numerical check" in " ".join(answer.basis(found))


def test_a_definition_rests_on_nothing():
    assert verification(select("I.2")[0]).foundations.names() == []


def test_every_coded_form_is_stated():
    forms = [form for theorem in as_coded(FORMS) for form in theorem.forms]
    assert len(forms) == len(FORMS)
    assert all(len(form.statement) > 15 and form.statement.endswith(".") for form in forms)
