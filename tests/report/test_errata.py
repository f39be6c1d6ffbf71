from dataclasses import replace
from pathlib import Path

from ising_exact.report import errata
from ising_exact.verifier import Claim, Eq, u
from ising_exact.verifier.paper import paper_claims

STORED = Path(__file__).parents[2] / "docs" / "errata.md"


def test_the_stored_errata_are_up_to_date(tmp_path):
    assert errata.main([str(tmp_path / "errata.md")]) == 0
    fresh = (tmp_path / "errata.md").read_text(encoding="utf-8")
    assert STORED.read_text(encoding="utf-8") == fresh, "docs/errata.md is stale: run `make errata`"


def test_each_misprint_has_two_formulas_that_github_renders():
    text = STORED.read_text(encoding="utf-8")
    misprints = sum(claim.correction is not None for claim in paper_claims())
    assert text.count("```math") == 2 * text.count("\nCounterexample at") == 2 * misprints
    assert r"\operatorname" not in text


def test_a_true_formula_is_not_accused(monkeypatch, tmp_path, capsys):
    true = Claim("A.1", Eq(u * (u + 1), u**2 + u))
    monkeypatch.setattr(errata, "paper_claims", lambda: [replace(true, correction=true.statement)])
    assert errata.main([str(tmp_path / "errata.md")]) == 1
    assert "no counterexample" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_bad_arguments(tmp_path):
    assert errata.main([]) == errata.main([str(tmp_path / "missing" / "errata.md")]) == 2
