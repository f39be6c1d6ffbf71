"""Each form of each outside theorem, against brute force at small sizes."""

import inspect
import sys
from itertools import product
from math import atanh, exp, log
from pathlib import Path

import pytest
import sympy
from flint import fmpq
from sympy import KroneckerDelta

from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import CharacteristicPolynomial, Diagonal, Table
from ising_exact.verifier.language.notation import member, unfold
from ising_exact.verifier.language.quantities import L, M, every_mu, i, j, m, mu
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems.algebra.terms import recurrent
from ising_exact.verifier.theorems.checker import checker, inside
from ising_exact.verifier.theorems.outside import matrices, spectra
from ising_exact.verifier.theorems.outside.listed import FORMS, Use, instance_of
from ising_exact.verifier.theorems.outside.spins import kaufman
from ising_exact.verifier.theorems.proving import all_proofs, dependencies
from tests.effort import LONG
from tests.verifier.theorems.witness import is_true

x = sympy.Symbol("x")
w, node = member("w", mu), member("x", mu)


def table(entry, rows=M, columns=M):
    return Table(entry, (i, 1, rows), (j, 1, columns))


A, B, C = (table(member(name, i + M * j)) for name in "abc")
band = z * (2 * KroneckerDelta(i, j) + KroneckerDelta(i, j + 1) / t + KroneckerDelta(i + 1, j) * t)
first_half = table(KroneckerDelta(i, j), M, M / 2)
slanted = table(KroneckerDelta(i, j) + z * KroneckerDelta(i + M / 2, j), M / 2, M)
P = CharacteristicPolynomial("x", Diagonal(node, every_mu))

# Arguments that have nothing to do with the paper. Other forms are tried as the proofs use them.
EXAMPLES = [
    matrices.intertwining(A * B, A, B * A, -L),
    matrices.closed_form(recurrent(z + t, -z * t, 2, z + t, M), z**m + t**m, m),
    matrices.inverse(A * B, B**-1 * A**-1),
    matrices.inverse_on_both_sides(A * B, B**-1 * A**-1),
    matrices.determinant_of_product(x, matrices.transpose(A), B**-2, C),
    matrices.triangular(
        table(member("a", i + j) * sympy.Heaviside(i - j, 1)), member("a", 2 * m), m
    ),
    matrices.reversal(table(KroneckerDelta(i + j, M + 1))),
    matrices.zero_block(*(table(member(name, i + M * j), M / 2, M / 2) for name in "abc")),
    matrices.continuant(table(band), (m + 1) * z**m, m),
    matrices.complementary_minors(A, L, first_half, slanted, first_half * slanted),
    matrices.monic_basis(
        w,
        node,
        node**m + z * (1 - KroneckerDelta(m, 0)) * node ** (m - 1),
        -z * KroneckerDelta(m, 0),
        0,
        m,
        M / 2,
    ),
    matrices.skew_toeplitz(w, node, M / 2),
    spectra.lagrange_sum(P, node, (node - z) ** m, z, 0, m, M - 1),
    spectra.factorwise(x * w**2 / node**L, x, (w, 2), (node, -L)),
    spectra.coefficients(CharacteristicPolynomial("A", A), x),
]


def uses_in_proofs():
    steps = dict.fromkeys(step for proof in all_proofs() for step in dependencies(proof))
    odd = {
        s
        for p in all_proofs()
        if any(c.domain.odd_M for c in claims_of(p))
        for s in dependencies(p)
    }
    even = {
        s
        for p in all_proofs()
        if not all(c.domain.odd_M for c in claims_of(p))
        for s in dependencies(p)
    }
    for step, odd_M in product(steps, (False, True)):
        if step in (odd if odd_M else even):
            yield from ((use, step.ranges, odd_M) for use in step.reasons if isinstance(use, Use))


def claims_of(proof):
    return [c for c in paper_claims() if proof.statement in (c.statement, c.correction)]


def assert_true(use, ranges=(), odd_M=False, with_hypotheses=False):
    instance = instance_of(use, inside(checker(odd_M).sizes, ranges))
    options = {"odd_M": odd_M, "regimes": tuple(sorted(instance.regimes))}
    for formula, own in (*instance.conclusions, *instance.hypotheses * with_hypotheses):
        assert is_true(formula, (*ranges, *own), **options), formula


@pytest.mark.parametrize("use", EXAMPLES, ids=lambda use: use.function.__name__)
def test_a_theorem_holds_for_other_matrices_and_numbers(use):
    assert_true(use, with_hypotheses=LONG)


@pytest.mark.parametrize(
    "form",
    [form for form in FORMS if LONG or form not in {use.function for use in EXAMPLES}],
    ids=lambda form: form.__name__,
)
def test_a_theorem_holds_as_the_proofs_use_it(form):
    uses = [found for found in uses_in_proofs() if found[0].function is form]
    assert uses, "no proof needs it"
    for found in uses if LONG else uses[:1]:
        assert_true(*found)


@pytest.mark.parametrize(("length", "height"), [(1, 2), (2, 3), (3, 3), (3, 4), (4, 2)])
def test_kaufmans_theorem_against_a_sum_over_all_states(length, height):

    couplings = atanh(1 / 3), -log(2 / 5) / 2
    total = 0
    for spins in product((1, -1), repeat=length * height):
        across = sum(a * b for a, b in zip(spins, spins[height:], strict=False))
        along = sum(spins[s] * spins[s - 1] for s in range(len(spins)) if s % height)
        total += exp(couplings[0] * across + couplings[1] * along)
    ((formula, _),) = instance_of(kaufman(), checker(False).sizes).conclusions
    value = ExactEvaluator(0).evaluate(formula.rhs, {"L": length, "M": height})
    point = {"z": "1/3", "t": "2/5"}
    above, below = (
        p.subs({k: fmpq(v) for k, v in point.items()}) for p in (value.terms[0], value.denominator)
    )
    assert float(above.leading_coefficient() / below.leading_coefficient()) == pytest.approx(
        total**2, rel=1e-11
    )


def test_the_list_is_short_and_names_its_sources():
    theorems = set(FORMS.values())
    assert len(theorems) <= 15
    assert all(theorem.statement and theorem.source for theorem in theorems)


def test_no_theorem_knows_the_claims():
    """They are stated without proofs/, and none that takes no arguments concludes a claim."""
    modules = {sys.modules[form.__module__] for form in FORMS}
    assert not any("proofs" in line for module in modules for line in imports_of(module))
    ((formula, _),) = instance_of(kaufman(), checker(False).sizes).conclusions
    assert unfold(formula.rhs) not in {unfold(claim.statement.rhs) for claim in paper_claims()}


def imports_of(module):
    return [line for line in inspect.getsource(module).splitlines() if line.startswith("from ")]


def test_the_manual_has_the_list_as_it_is():
    page = (Path(__file__).parents[3] / "docs/trust.md").read_text("utf-8").replace("\\|", "|")
    section = page.partition("## Outside theorems")[2].partition("\n## ")[0]
    rows = {line for line in section.splitlines() if line.startswith("| ")}
    listed = {f"| {x.name} | {x.statement} | {x.source} |" for x in FORMS.values()}
    assert rows - {"| Name | Statement | Source |"} == listed
