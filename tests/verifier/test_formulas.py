"""`formula` gives the paper's equations, and never a false one unawares."""

import warnings

import pytest
from sympy import exp, sin

from ising_exact import InputError
from ising_exact.verifier import (
    Eq,
    FormulaWarning,
    Source,
    chi,
    diff,
    formula,
    gamma,
    judging,
    lam,
    omega,
    u,
)
from ising_exact.verifier.paper import paper_claims, select

pytestmark = pytest.mark.filterwarnings("error")


def test_it_judges_nothing(monkeypatch):
    monkeypatch.setattr(judging, "JUDGES", None)
    assert formula("III.23b") == formula("(iii.23B)") == select("III.23b")[0][0].statement


def test_a_chain_keeps_its_first_member():
    members = [claim.statement.rhs for claim in select("A.16a")[0]]
    assert [formula("A.16a", part).args for part in (1, 2, 3)] == [(lam, m) for m in members]
    assert members[0] == exp(gamma)
    assert formula("A.16a") == formula("A.16a", 3)


def test_a_misprint_comes_corrected_and_says_so():
    with pytest.warns(FormulaWarning, match="χ² − 4 should read 4χ − χ². This is the corrected"):
        assert formula("A.20", 3) == Eq(diff(chi, u), (4 * chi - chi**2) / sin(omega))
    with pytest.warns(FormulaWarning, match="the false form"):
        assert formula("A.20", 3, printed=True) == Eq(diff(chi, u), (chi**2 - 4) / sin(omega))
    assert formula("A.20", 1).lhs != diff(chi, u)


def test_a_weakened_line_comes_as_printed_with_its_conditions():
    with pytest.warns(FormulaWarning, match="modulo 2K, odd μ, k < 1"):
        assert str(formula("A.22").lhs) == "u[mu]"
    with pytest.warns(FormulaWarning, match="only in these forms: no soft mode.*other sign"):
        assert formula("A.21") == formula("A.21", printed=True)


def all_parts(line):
    for part in range(1, 20):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                equation = formula(line, part, printed=True)
            except InputError:
                return
        yield equation, " ".join(str(warning.message) for warning in caught)


def test_every_printed_equation_is_reached_and_every_misprint_warns():
    lines = [claim for claim in paper_claims() if claim.source is Source.LINE]
    parts = {line: list(all_parts(line)) for line in {claim.equation for claim in lines}}
    for claim in lines:
        said = [words for eq, words in parts[claim.equation] if eq.rhs == claim.printed.rhs]
        assert said, claim.equation
        assert claim.correction is None or all(claim.erratum in words for words in said)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("A.20",), r"several equations: give the part, 1 for .*; 3 for .* \(misprinted\)"),
        (("A.16",), "choose from A.16a, A.16b, A.16c"),
        (("A.20", 4), "part of"),
        (("A.99",), "no equation"),
        (("A",), "such as"),
        ((23,), "such as"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        formula(*arguments)
