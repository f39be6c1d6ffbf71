import re
from dataclasses import replace
from html.parser import HTMLParser

import pytest
import sympy

from ising_exact import InputError
from ising_exact.report import write_report
from ising_exact.report.markup import formula
from ising_exact.report.symbols import new_symbols
from ising_exact.verifier import (
    Claim,
    Domain,
    Eq,
    Regime,
    Verification,
    at,
    cn,
    cs,
    diff,
    judge,
    k,
    lam,
    named,
    u,
    zeta,
)
from ising_exact.verifier.agreement.uniform import RouteComparison
from ising_exact.verifier.language.bands import with_bands
from ising_exact.verifier.language.matrix_notation import Diagonal, Table
from ising_exact.verifier.language.notation import Named
from ising_exact.verifier.language.quantities import M, T, i, j, lam_mu, n
from ising_exact.verifier.language.typesetting import typeset
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems.proving import all_proofs, dependencies
from ising_exact.verifier.theorems.records import CheckedProof, OutsideTheorem, ProofStep


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.source = path.read_text(encoding="utf-8")
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute, tag=None):
        return [a[attribute] for name, a in self.tags if attribute in a and tag in (None, name)]


@pytest.fixture(scope="module")
def results():
    square = (u + 1) ** 2
    claims = [
        Claim("mine.1", Eq(square, u**2 + 2 * u + 1)),
        Claim("mine.2", Eq(square, u**2 + 1), correction=Eq(square, u**2 + 2 * u + 1), note="2u"),
        Claim("mine.3", Eq(square, u)),
    ]
    return judge(claims, digits=12, workers=1)


@pytest.fixture
def page_of(tmp_path):
    def write(content):
        write_report(content, tmp_path / "report.html")
        return Page(tmp_path / "report.html")

    return write


def test_errata_come_first_and_every_claim_has_its_evidence(results, page_of):
    routes = (RouteComparison("Z, 4 × 4", ("hankel", "kasteleyn"), "exact", agree=False),)
    page = page_of(Verification(tuple(results), routes, 12, 0))
    assert page.values("id", "section") == ["summary", "errata", "claims", "foundations", "routes"]
    cards = ["erratum misprint", "claim proved", "claim misprint", "claim failed"]
    assert page.values("class", "article") == cards
    for words in ("Not passed.", "holds at 12 digits", "all couplings; all u", "differ", "hankel"):
        assert words in page.text
    errata = page.source.partition('id="errata"')[2].partition('id="claims"')[0]
    assert errata.count('class="formula"') == 2
    assert f"z = {dict(results[1].counterexample.point)['z']}" in errata


def test_the_page_loads_nothing_and_its_links_lead_somewhere(results, page_of):
    page = page_of(results)
    assert not page.values("src")
    assert not re.search(r"<script|<link|url\(|@import|//", page.source)
    assert {link.removeprefix("#") for link in page.values("href")} <= set(page.values("id"))


def test_the_filter_has_a_button_and_a_rule_for_each_verdict_present(results, page_of):
    page = page_of(results)
    buttons = ["show-all", "show-proved", "show-misprint", "show-failed"]
    assert page.values("for", "label") == page.values("id", "input") == buttons
    assert "#show-failed:checked ~ section article:not(.failed)" in page.source


def test_users_text_stays_text(results, page_of):
    text = '</style><b title="x">&amp;'
    side = named(text, rf"\text{{{text}}}", 1) + named("b", r"\text{<b>}", 1)
    claim = Claim(text, Eq(side, sympy.Symbol("<b>")), correction=Eq(1, 1), note=text)
    routes = (RouteComparison(text, (text,), text, agree=True),)
    misprint = replace(results[1], claim=claim, domain=text)
    page = page_of(Verification((misprint,), routes, 12, 0))
    assert "b" not in {tag for tag, _ in page.tags}
    assert f"({text})" in page.text


def test_conditions_and_proofs_are_shown(results, page_of):
    theorem = OutsideTheorem("Cauchy–Binet", "det AB is a sum over minors", "any textbook")
    lemma = CheckedProof("the <first> lemma", (ProofStep("a = b", "", "by algebra"),))
    steps = (
        ProofStep("b = c", "n ≥ 1", "by the <first> lemma", lemmas=(lemma.title,)),
        ProofStep("a = c", "", "from 1", theorem=theorem.name, hypotheses=(r"a \ne 0",)),
    )
    bounded = Domain(ranges=[(n, 0, 8)], even_L=True)
    claim = replace(results[0].claim, domain=bounded)
    assert claim.conditions == ("n ≤ 8", "even L")
    proved = replace(results[0], claim=claim, proof=CheckedProof("", steps, (theorem,), (lemma,)))
    assert (proved.conditions, proved.to_json()["rests_on"]) == (("even L",), [theorem.name])
    page = page_of([proved])
    assert page.values("id", "section") == ["summary", "conditions", "claims", "foundations"]
    assert "claim proved conditional" in page.values("class", "article")
    for words in ("mine.1*", "even L", "2 steps", "n ≥ 1", theorem.statement, lemma.title):
        assert words in page.text
    links = [link.removeprefix("#") for link in page.values("href")]
    assert set(links) <= set(page.values("id"))
    assert sum(link.startswith(("theorem-", "lemma-")) for link in links) == 3


def test_a_proof_defines_the_symbols_that_the_paper_lacks():
    steps = (step for proof in all_proofs() for step in dependencies(proof) if step.title)
    lemma = next(step for step in steps if "E" in map(str, step.statement.atoms(Named)))
    shown = CheckedProof(lemma.title, (ProofStep(typeset(lemma.statement), "", ""),))
    defined = {definition.lhs for definition in new_symbols(shown)}
    assert "E" in map(str, defined)
    assert defined <= lemma.statement.atoms(Named) - {T}


@pytest.mark.parametrize(
    ("line", "index", "rows"),
    [
        ("I.7a", 1, r"1 & 2 & \ddots &  &  \\  & \ddots & \ddots & \ddots &  \\"),
        ("I.7b", 0, r" &  &  & z^* & - \frac1t^* \\"),
        ("I.11", 0, r"1 &  &  \\  & \ddots &  \\  &  & 1"),
        ("I.11", 1, r" &  & 1 \\  & \cdot^\cdot^\cdot &  \\ 1 &  & "),
    ],
)
def test_banded_matrices_are_drawn(line, index, rows):
    latex = [claim for claim in paper_claims() if claim.equation == line][index].latex
    assert "delta" not in latex
    assert rows in re.sub("[{}]", "", latex)


def test_dots_hide_no_entry():
    every_i, every_j, delta = (i, 1, M), (j, 1, M), sympy.KroneckerDelta
    below = str(with_bands(Table(k * delta(i, j + 1), every_i, every_j)))
    assert below.startswith("[0, 0, 0, 0, 0; k, 0, 0, 0, 0; 0, ..., ..., 0, 0;")
    cornered = str(with_bands(Diagonal(k + delta(i, 1), every_i)))
    assert cornered.startswith("[k + 1, 0, 0, 0, 0; 0, k, 0, 0, 0; 0, 0, ...,")
    for varying in (Table(i * delta(i, j), every_i, every_j), Diagonal(i, every_i)):
        assert with_bands(varying) == varying


def test_every_formula_of_the_paper_becomes_mathml():
    for claim in paper_claims():
        for equation in (claim.statement, claim.correction):
            assert equation is None or formula(equation).count("<math") == 2, claim.equation


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (k / (2 * sympy.pi * sympy.I), r"\frac{k}{2 \pi \mathrm{i}}"),
        (-k / (sympy.pi * sympy.I), r"- \frac{k}{\pi \mathrm{i}}"),
        (sympy.I * k / 2, r"\frac{\mathrm{i} k}{2}"),
        (sympy.I * cs(u) ** 2, r"\mathrm{i} \, {\operatorname{cs}^{2} u}"),
        (diff(lam, u) ** 2, r"\left({\frac{\partial {\lambda}}{\partial u}}\right)^{2}"),
        (lam_mu**2, r"{\lambda_{\mu}^{2}}"),
        (Diagonal(u, (n, 1, 3)), r"{\operatorname{diag}\left[u\right]_{n = 1}^{3}}"),
        (sympy.exp((u - k) / 2), r"e^{\frac{1}{2} \left(u - k\right)}"),
        (2 * at(n + u, n, 3) * k, r"2 k \left(u + 3\right)"),
        (3 * 2**n * k, r"3 \cdot 2^{n} k"),
        (zeta - lam, r"{\zeta} - {\lambda}"),
        (-k * (1 + u), r"- k \left(u + 1\right)"),
        (k * cn(u) / (1 - u), r"\frac{k \operatorname{cn} u}{1 - u}"),
    ],
)
def test_signs_and_order_as_on_paper(expression, latex):
    assert typeset(expression) == latex


def test_bad_arguments_leave_no_file(results, tmp_path):
    with pytest.raises(InputError, match="verify or judge"):
        write_report("A.1", tmp_path / "report.html")
    with pytest.raises(InputError, match="folder does not exist"):
        write_report(results, tmp_path / "missing" / "report.html")
    assert not list(tmp_path.iterdir())


def test_the_flag_of_verify(cli, refusal, tmp_path):
    path = tmp_path / "report.html"
    assert "cannot write" in refusal("verify", "--report", tmp_path / "missing" / "report.html")
    assert cli("verify", "--only", "II.22", "--digits", 10, "--report", path).status == 0
    page = Page(path)
    assert "(II.22)" in page.text
    assert "The main result was not judged." in page.text
    assert [tag for tag, _ in page.tags].count("svg") > len(Regime)
