"""Statement.v defines what Python computes, and its statements hold only as they stand.

Coq proves each comparison as an identity of rational functions, from a script that Python writes.
The prefactors need no comparison: with Z and H the theorems fix them.
"""

import shutil
from pathlib import Path

import pytest
import sympy

from ising_exact import matrices
from ising_exact.matrices import t, z
from ising_exact.model.lattice import Lattice
from ising_exact.routes.enumeration import spin_sum
from ising_exact.routes.open_row.moments import moment_vector
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices
from ising_exact.runtime.execution import Execution
from ising_exact.verifier.formal.build import INSTALL, CoqBuild, CoqRefusal
from ising_exact.verifier.formal.names import SOURCES
from tests.effort import LONG

pytestmark = pytest.mark.skipif(not shutil.which("coqc"), reason=f"needs Coq: {INSTALL}")

eh, ev = sympy.symbols("eh ev")
HEADER = """
From Ising Require Import Evaluate.
Local Open Scope ring_scope.
Section Small.
Variables (R : numFieldType) (z t eh ev : R).
Hypotheses (z0 : z != 0) (z1 : 1 + z != 0) (z2 : 1 - z != 0).
Hypotheses (t0 : t != 0) (t1 : 1 + t != 0) (t2 : 1 - t != 0).
Hypotheses (eh0 : eh != 0) (ev0 : ev != 0) (cosh0 : eh * eh + 1 != 0).
"""


def built(folder, module, change=None):
    """A build of `module` from a copy of the sources, with one change to Statement.v."""
    sources = shutil.copytree(SOURCES, folder / "sources")
    shutil.copy(Path(__file__).with_name("Evaluate.v"), sources)
    if change:
        text = (sources / "Statement.v").read_text("utf-8")
        assert text.count(change[0]) == 1
        (sources / "Statement.v").write_text(text.replace(*change), "utf-8")
    build = CoqBuild(sources, folder / "build", workers=1)
    list(build.compile([module])[1])
    return build


@pytest.fixture(scope="module")
def prove(tmp_path_factory):
    """Has Coq prove pairs of a statement and a tactic. Each may use those before it."""
    build = built(tmp_path_factory.mktemp("statement"), "Evaluate")

    def prove(*lemmas):
        script = (
            f"Lemma step{number} : {statement}.\nProof. {tactic}. Qed.\n"
            for number, (statement, tactic) in enumerate(lemmas)
        )
        assert build.answer(HEADER + "".join(script) + "End Small.") == ""

    return prove


def term(expression):
    """A polynomial or a product of powers of polynomials, as Coq reads it."""
    if expression.is_Add or expression.is_Mul:
        return "(" + (" + " if expression.is_Add else " * ").join(map(term, expression.args)) + ")"
    if expression.is_Pow:
        power = f"({term(expression.base)} ^+ {abs(expression.exp)})"
        return power if expression.exp > 0 else f"({power}^-1)"
    return f"({expression})"


def fraction(expression):
    """With a denominator in the factors that HEADER knows not to vanish."""
    numerator, denominator = sympy.fraction(sympy.cancel(expression))
    constant, factors = sympy.factor_list(denominator)
    spelling = {z + 1: "1 + z", t + 1: "1 + t", z - 1: "1 - z", t - 1: "1 - t"}
    below = [str(constant)]
    for factor, power in factors:
        below += [f"({spelling.get(factor, factor)})"] * power
        numerator *= (-1) ** power if factor in (z - 1, t - 1) else 1
    return f"{term(numerator)} / ({' * '.join(below)})"


def table(matrix):
    rows = "; ".join("[:: " + "; ".join(map(fraction, row)) + "]" for row in matrix.tolist())
    return f"of_rows {matrix.rows} {matrix.cols} [:: {rows}]"


def is_matrix(name, matrix):
    return f"{name} = {table(matrix)}", "matrices"


@pytest.mark.parametrize("M", [2, 3, 4] + LONG * [5, 6])
def test_the_matrices_are_those_of_python(prove, M):
    one, S = sympy.eye(M), sympy.eye(M)[::-1, :]
    prove(
        *(
            is_matrix(f"{name} z t {M}", getattr(matrices, name)(M))
            for name in ("C", "T_plus", "T_minus", "T")
        ),
        is_matrix(f"@S R {M}", S),
        is_matrix(f"@S_plus R {M}", (one + S) / 2),
        is_matrix(f"@S_minus R {M}", (one - S) / 2),
    )


@pytest.mark.parametrize(("L", "M"), [(1, 2), (2, 3), (1, 4)] + LONG * [(3, 2), (2, 4), (1, 5)])
def test_the_hankel_matrix_is_that_of_python(prove, L, M):
    C, T, H = matrices.C(M), matrices.T(M), matrices.H(L, M)
    # Python also supplies the vectors on the way, which keeps each identity small.
    factor, vector = moment_vector(1, M, TransferMatrices(z, t))
    vector = factor * sympy.Matrix(vector)
    steps = [is_matrix(f"T z t {M} *m w z t {M}", vector)]
    for matrix, name in [(T, "T")] * (L - 1) + [(C, "C")] * (2 * H.rows - 2):
        before, vector = vector, (matrix * vector).applyfunc(sympy.cancel)
        steps.append(is_matrix(f"{name} z t {M} *m {table(before)}", vector))
    rewrites = " ".join(f"?step{number}" for number in range(len(steps)))
    prove(*steps, (f"H z t {L} {M} = {table(H)}", f"hankel ltac:(rewrite {rewrites})"))


@pytest.mark.parametrize(("L", "M"), [(1, 3), (2, 3), (3, 2)])
def test_the_spin_sums_are_those_of_the_enumeration(prove, L, M):
    def enumerated(horizontal, vertical):
        return term(spin_sum(Lattice(L, M), horizontal, vertical, Execution(workers=1)))

    prove(
        (f"P z t {L} {M} = {enumerated((1 + z, 1 - z), (1, t))}", "spin_sums"),
        (f"Z eh ev {L} {M} = {enumerated((eh, 1 / eh), (ev, 1 / ev))}", "spin_sums"),
    )


def test_the_weights_are_those_of_the_couplings(prove):
    tanh, exp = sympy.tanh(sympy.log(eh)).rewrite(sympy.exp), sympy.exp(-2 * sympy.log(ev))
    prove(
        (f"z_of eh = {term(tanh)}", "rewrite /z_of /plus /minus; rational"),
        (f"t_of ev = {term(exp)}", "rewrite /t_of; rational"),
    )


@pytest.mark.parametrize(
    "false",
    [
        is_matrix("T z t 2", matrices.T(2)[::-1, ::-1]),
        ("P z t 2 1 = 2 * (1 + t)", "spin_sums"),
    ],
    ids=["mirrored", "transposed"],
)
def test_a_comparison_can_fail(prove, false):
    with pytest.raises(CoqRefusal, match="Not a valid ring equation"):
        prove(false)


# Each costs a build, so a short run takes only the first, the sign in Z₁ of (III.23a).
WRONG_CONSTANTS = [
    ("(- 2 / minus z) ^+ (L * M./2) in\n  Z", "(2 / minus z) ^+ (L * M./2) in\n  Z", "Couplings"),
    ("2 + dual t / dual z", "1 + dual t / dual z", "Transfer"),
    ("(2 / - minus z) ^+ (L * M)", "(4 / - minus z) ^+ (L * M)", "Couplings"),
    ("* 2 ^+ ((L - 1) * M) in", "* 2 ^+ (L * M) in", "Hankel"),
    ("else 2 * dual t / z", "else 4 * dual t / z", "Eigenvectors"),
]


@pytest.mark.parametrize(("right", "wrong", "proof"), WRONG_CONSTANTS[: None if LONG else 1])
def test_a_wrong_constant_breaks_the_build(tmp_path, right, wrong, proof):
    # The refusal must come from the proof of that statement, not from a slip in the change.
    with pytest.raises(CoqRefusal, match=rf"main/{proof}\.v"):
        built(tmp_path, f"main.{proof}", (right, wrong))
