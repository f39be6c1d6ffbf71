"""False statements that a careless checker accepts, by kind. No numerical judge is asked here."""

import pytest
import sympy
from ising_exact.proofs.all_sizes.contours import P_not_zero
from ising_exact.proofs.all_sizes.hankel import main_theorem
from ising_exact.proofs.all_sizes.location import located
from ising_exact.proofs.all_sizes.spectrum import chi_is_root, chi_of_mode, regular
from ising_exact.proofs.eigenvectors import chi_mu
from ising_exact.proofs.section_3_hankel import Z_1, H
from sympy import Heaviside, I, exp, log, pi, sqrt
from sympy import KroneckerDelta as delta

from ising_exact.model.regime import Regime
from ising_exact.verifier import Claim, Domain, Eq, Verdict, judge
from ising_exact.verifier.language.jacobi import F, Kp, am, cn, eta, sn, t, u, z
from ising_exact.verifier.language.matrix_notation import (
    Characteristic,
    Diagonal,
    Grid,
    Table,
    dagger,
    det,
)
from ising_exact.verifier.language.notation import at, diff
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    P_chi,
    T,
    Z,
    chi,
    every_mu,
    held,
    i,
    j,
    lam_mu,
    m,
    n,
    one,
    pole_order,
    round_eigenvalues,
)
from ising_exact.verifier.theorems import proving
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.checker import checker
from ising_exact.verifier.theorems.outside import matrices, residues, spectra
from ising_exact.verifier.theorems.steps import claim, judged, step

x, y = sympy.symbols("x y")
modes = [every_mu]


def worth(value):
    """A determinant with this value, and the step that says so."""
    matrix = Grid([value])
    return det(matrix), step(
        Eq(det(matrix), value), matrices.continuant(matrix, 1 + (value - 1) * delta(m, 1), m)
    )


# An unknown function is taken for another.
unit, unit_is_1 = worth(1)
zero = log(unit)
zero_is_0 = step(Eq(zero, 0), unit_is_1, step(NotZero(unit), unit_is_1))
irrelevant = step(NotZero(exp(x)))
pole, pole_is = worth(I * Kp)
UNKNOWN_FUNCTIONS = {
    "1 = 0": (step(Eq(1, 0), irrelevant, zero_is_0.times(1 / zero)), "denominator"),
    "log 1 is not 0": (step(NotZero(zero), zero_is_0, irrelevant), "may be 0"),
    "what is 0 in one phase": (
        step(NotZero(log(sqrt(held((t - z) ** 2)) / (t - z))), irrelevant),
        "may be 0",
    ),
    "an amplitude": (step(NotZero(am(u) + log(exp(-am(u)))), irrelevant), "may be 0|no value"),
    "a logarithm beside η": (step(NotZero(log(x * y) - log(x) - log(y)), irrelevant), "may be 0"),
    "a name for a pole": (step(Eq(sn(pole) ** 2 + cn(pole) ** 2, 1)), "Jacobi function"),
    "an integral at its singularity": (step(Eq(F(pi / 2, 1), F(pi / 2, 1))), "modulus|no value"),
}

# What is true for most x is taken at a value where it jumps.
kernel = diff(chi, u) / (chi - x)
no_pole = step(
    Eq(round_eigenvalues(kernel), 0),
    *(regular, chi_is_root, P_not_zero),
    residues.simple_poles(kernel * P_chi(chi), P_chi(chi)),
)
inside_a_matrix = step(Eq(Grid([round_eigenvalues(kernel), 1]), Grid([0, 1])), no_pole)
order = pole_order(sn(u) + x, 0)
JUMPS = {
    "a pole moves into the contour": (
        step(
            Eq(round_eigenvalues(kernel.subs(x, chi_mu)), 0),
            *(regular, no_pole.at(x, chi_mu)),
            where=modes,
        ),
        "not meromorphic in x",
    ),
    "the same in a matrix": (
        step(Eq(1, 1), regular, inside_a_matrix.at(x, chi_mu), where=modes),
        "not meromorphic in x",
    ),
    "the same, differentiated": (step(Eq(1, 1), no_pole.derivative(x)), "not meromorphic in x"),
    "a pole order at a special value": (
        step(Eq(1, 1), step(Eq(order, order)).at(x, 0)),
        "not meromorphic in x",
    ),
    "a cut through the contour": (
        step(Eq(round_eigenvalues(2 * log(chi)), 2 * round_eigenvalues(log(chi)))),
        "not meromorphic in u",
    ),
    "the order of 0": (step(Eq(pole_order(0, eta), pole_order(0, eta))), "no value"),
}

# Something stands where another kind of thing is meant.
shear = Grid([0, 1], [0, 0]) * x + Grid([1, 0], [1, 2])
squared = step(Eq(shear**2, Grid([1 + x, 3 * x], [3, 4 + x])))
even = sympy.Symbol("n", integer=True, even=True)
is_1 = Heaviside(n - 1, 1)
parity = step(Eq((-1) ** n * is_1, -is_1), where=[(n, 0, 1)])
steps_up = Diagonal(Heaviside(i - n, 1), (i, 1, M))
growing = Table(Diagonal(1, (i, 1, n)), (n, 1, 2), (j, 1, 2))
roots = sympy.Sum(x ** (n / 2), (n, 1, 3))
KINDS = {
    "a matrix for an eigenvalue": (
        step(Eq(T * one, lam_mu * one), spectra.shared_eigenvector(P_chi, C, one), where=modes),
        "takes a number",
    ),
    "the same for rows": (
        step(Eq(1, 1), spectra.rows_of_eigenvectors(P_chi, C, one)),
        "takes a number",
    ),
    "the same for roots": (step(Eq(1, 1), spectra.simple_spectrum(P_chi, C)), "takes a number"),
    "a matrix for a minor": (step(Eq(1, 1), matrices.continuant(one, one, m)), "takes a number"),
    "a number for a vector": (
        step(Eq(1, 1), spectra.shared_eigenvector(P_chi, chi_of_mode, 0), where=modes),
        "takes a matrix",
    ),
    "a list for a pair": (step(Eq(1, 1), spectra.factorwise(1, 1, [1, 1])), "round brackets"),
    "a function for a polynomial": (
        step(Eq(1, 1), spectra.coefficients(lambda v: P_chi(v + 1), x)),
        "characteristic polynomial",
    ),
    "an argument too few": (step(Eq(1, 1), matrices.inverse(T)), "takes 2 arguments"),
    "a matrix for a variable": (step(Eq(at(x * C, x, T), T * C)), "cannot be"),
    "a spare argument": (step(NotZero(1, 2)), "of 2 arguments"),
    "half a derivative": (
        step(Eq(*[Characteristic(*P_chi(x).args[:3], sympy.S.Half)] * 2)),
        "order of a derivative",
    ),
    "a power of a matrix, differentiated": (step(Eq(1, 1), squared.derivative(x)), "of a power"),
    "the same in a statement": (step(Eq(*[diff(shear**2, x)] * 2)), "derivative of a power"),
    "a variable taken for real": (
        step(Eq(dagger(Grid([(I - z) * x])), Grid([(-I - z) * x]))),
        "conjugates only",
    ),
    "an index that assumes more": (
        step(Eq(2 * is_1, 0), parity.at(n, even).times(1), where=[(n, 0, 1)]),
        "has assumptions",
    ),
    "a bound index for a free one, in a shape": (
        step(Eq(det(growing), det(growing)), where=[(n, 2, 2, 2)]),
        "differ in shape",
    ),
    "the same in an exponent": (
        step(Eq(1, 1), step(Eq(roots, roots)).at(x, -1), where=[(n, 2, 2, 2)]),
        "root of a function",
    ),
    "a dummy": (step(Eq(*[sympy.Dummy("x")] * 2)), "has assumptions"),
    "a range that ends at the row": (step(Eq(steps_up, one), where=[(n, 1, i)]), "ends a range"),
    "the root of a square": (
        step(Eq(held((t - z) ** 2) ** (L / 2), (t - z) ** L)),
        "positive|whole",
    ),
}

# Between empty matrices every equation holds.
empty = Diagonal(1, (i, 1, 0))
sometimes = Diagonal(1, (i, 1, M - 2))
flat = Table(1, (i, 1, 0), (j, 1, M))
EMPTY = {
    "it cancels": step(Eq(1, 2), step(Eq(empty, 2 * empty)).times(empty**-1)),
    "it is empty at one size": step(
        Eq(delta(M, 2), 0), step(Eq(delta(M, 2) * sometimes, 0)).times(sometimes**-1)
    ),
    "its power 0": step(
        Eq(1, 2), step(Eq(empty**n, 2 * empty**n), where=[(n, 0, 1)]).at(n, 0).times(1)
    ),
    "its factor becomes 0": step(
        Eq(1, 2), step(Eq(x * empty + 1, x * empty + 2)).at(x, 0).times(1)
    ),
    "an index makes its factor 0": step(
        Eq(1, 2), step(Eq(n * empty + 1, n * empty + 2), where=[(n, 0, 1)]).at(n, 0).times(1)
    ),
    "it is differentiated away": step(
        Eq(1, 2), step(Eq(empty + x, empty + 2 * x)).derivative(x).times(1)
    ),
    "it stands for two numbers": step(
        Eq(det(C), det(T)), step(Eq(det(C), empty)), step(Eq(det(T), empty))
    ),
    "it cancels in a theorem": step(
        Eq(1, 4), matrices.intertwining(empty, empty**-2, 2 * empty, 2)
    ),
    "it has columns": step(Eq(flat, 2 * flat)),
}

HOLES = {
    **UNKNOWN_FUNCTIONS,
    **JUMPS,
    **KINDS,
    **{name: (proof, "rows and columns|takes a square matrix") for name, proof in EMPTY.items()},
}


@pytest.mark.parametrize(("proof", "reason"), HOLES.values(), ids=HOLES)
def test_it_is_refused(proof, reason):
    with pytest.raises(NotProved, match=reason):
        checker(odd_M=False).accepted(proof)


@pytest.mark.parametrize(
    "proof",
    [
        *(zero_is_0, irrelevant, pole_is, no_pole, inside_a_matrix, squared, parity),
        step(Eq(det(empty), 1), matrices.continuant(empty, 1, m)),
        step(Eq(dagger(Grid([(I - z) / t])), Grid([(-I - z) / t]))),
    ],
)
def test_the_true_steps_beside_them_are_accepted(proof):
    assert checker(odd_M=False).accepted(proof).statement


def test_a_false_main_theorem_is_not_proved(monkeypatch):
    false = Eq(Z, (1 + delta(M, 60)) * Z_1 * det(H))
    nothing = zero_is_0.times(-delta(M, 60) * Z_1 * det(H) / zero)
    proof = claim("III.23a", step(false, irrelevant, main_theorem.times(1), nothing))
    monkeypatch.setattr(proving, "all_proofs", lambda: (proof,))
    (result,) = judge([Claim("III.23a", false, Domain(largest_M=2))], digits=10, workers=1)
    assert (result.verdict, result.proof) == (Verdict.PROVED_TO_SIZE, None)


def test_the_critical_point_needs_a_phase_beside_it():
    """It is reached by continuity, and at a fixed M the soft mode does not come near it."""
    apart = Domain(regimes=[Regime.CRITICAL, Regime.SOFT_MODE], ranges=modes)
    proof = judged(Eq(held(lam_mu), lam_mu), apart, *located)
    with pytest.raises(NotProved, match="k = 1"):
        proving.require_proof(proof, proof.statement, apart)


def test_what_is_not_0_is_no_equation():
    with pytest.raises(NotProved, match="another statement"):
        proving.require_proof(step(NotZero(1, 2)), Eq(1, 2), Domain())
