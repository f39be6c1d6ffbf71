"""The list of theorems against the claims and the sources. None of this needs Coq."""

import re
from collections import Counter
from dataclasses import replace

from ising_exact.verifier import Claim, Eq, cn, sn, u
from ising_exact.verifier.formal import generation
from ising_exact.verifier.formal.__main__ import main
from ising_exact.verifier.formal.build import INSTALL
from ising_exact.verifier.formal.names import (
    SOURCES,
    lines_with_theorems,
    listed_theorems,
    named_claims,
    theorem_of,
)
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems.outside.listed import FORMS


def source_of(module):
    return (SOURCES / f"{module.replace('.', '/')}.v").read_text("utf-8")


def test_the_generated_files_are_those_of_todays_claims():
    stored = {path.name: path.read_text("utf-8") for path in generation.FOLDER.iterdir()}
    assert stored == generation.generated_files(), "run make formal-statements"


def test_each_theorem_on_a_line_stands_under_todays_text_of_its_claim():
    for module, names in listed_theorems(others=False).items():
        for name in names if module.startswith("lines.") else ():
            comment = generation.quotation(named_claims()[name])
            assert f"{comment}\nTheorem {name} " in source_of(module)


def test_each_name_is_listed_once_and_no_theorem_is_left_off():
    listed = listed_theorems()
    assert max(Counter(name for names in listed.values() for name in names).values()) == 1
    for path in (SOURCES / "lines").rglob("*.v"):
        module = ".".join(path.relative_to(SOURCES).with_suffix("").parts)
        stated = re.findall(r"^(?:Theorem|Example) (\w+)", source_of(module), re.M)
        assert set(stated) <= set(listed.get(module, ()))


def test_no_source_assumes_anything_even_off_the_list():
    holes = r"\b(Axioms?|Parameters?|Conjecture|Admitted|admit|Abort|Unset \w+ Checking)\b"
    texts = {path.name: path.read_text("utf-8") for path in SOURCES.rglob("*.v")}
    assert len(texts) > 20
    code = {name: re.sub(r"\(\*.*?\*\)", "", text, flags=re.S) for name, text in texts.items()}
    assert [name for name, text in code.items() if re.search(holes, text)] == []


def test_a_line_counts_only_if_each_of_its_assertions_has_a_theorem():
    lines = lines_with_theorems(paper_claims())
    assert len(lines) >= 40
    assert lines["III.18"] == ("III_18_1", "III_18_2")
    for partly in ("I_15b_1", "A_20_2", "D_1c_1", "A_8a_4"):
        claim = named_claims()[partly]
        assert theorem_of(claim) == partly
        assert claim.equation not in lines
        assert lines_with_theorems([claim]) == {}
    assert "II.4" not in lines  # it is a hypothesis


def test_each_cited_coq_theorem_is_listed():
    cited = {theorem.formal for theorem in FORMS.values() if theorem.formal}
    assert "I_13" in cited
    assert cited <= {name for names in listed_theorems().values() for name in names}


def test_a_number_alone_earns_no_theorem():
    false = Claim("II.22", Eq(sn(u), cn(u)))
    assert (theorem_of(false), lines_with_theorems([false])) == (None, {})
    misprint = named_claims()["III_18_2"]
    assert theorem_of(replace(misprint, correction=None)) is None


def test_without_coq_make_formal_prints_the_one_install_command(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main([str(tmp_path)]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.endswith(INSTALL + "\n")
