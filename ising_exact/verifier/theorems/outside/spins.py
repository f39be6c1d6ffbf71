"""Kaufman's theorem, the one step from the spins to matrices.

A row has the Majorana operators a₁, b₁, …, a_M, b_M, listed here with all a first. The bonds
between two rows turn each pair (a_m, b_m), and those within a row each pair (b_m, a_(m+1)),
through imaginary angles. In this basis both rotations are real, and a free end is (1, 1).
"""

from sympy import KroneckerDelta, Rational

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Diagonal, Grid, Table, det, transpose
from ising_exact.verifier.language.notation import Expression, minus, named, plus
from ising_exact.verifier.language.quantities import L, M, Z, i, j, one
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from ising_exact.verifier.theorems.outside.listed import KAUFMAN, Instance, form_of
from ising_exact.verifier.theorems.outside.matrices import holds


def within_a_row(cosh: Expression, sinh: Expression) -> Expression:
    """The rotation of each pair (b_m, a_(m+1)). It leaves a₁ and b_M alone."""
    below = Table(-sinh * KroneckerDelta(i, j + 1), (i, 1, M), (j, 1, M))
    first, last = (Diagonal(cosh + (1 - cosh) * KroneckerDelta(i, m), (i, 1, M)) for m in (1, M))
    return Grid([first, below], [transpose(below), last])


def between_rows(cosh: Expression, sinh: Expression) -> Expression:
    """The rotation of each pair (a_m, b_m)."""
    return Grid([cosh * one, sinh * one], [sinh * one, cosh * one])


R_v = named("R_v", r"\mathbf{R}^{\updownarrow}", within_a_row(plus(t), -minus(t)))
R_h = named("R_h", r"\mathbf{R}^{\leftrightarrow}", between_rows(plus(z), -minus(z)))
R = named("R", r"\mathbf{R}", R_v * R_h)
free_end = named("free_end", r"\mathbf{f}", Grid([one], [one]))
between_free_ends = Rational(1, 2) * transpose(free_end) * R**L * free_end
# The last Rʰ is one too many, and multiplies the free end by 1/z.
Z_squared_by_rotations = (4 * z) ** M * (-2 / minus(z)) ** ((L - 1) * M) * det(between_free_ends)


@form_of(KAUFMAN)
def kaufman(_case: IndexCase) -> Instance:
    """Z² = (4z)^M (−2/z₋)^((L−1)M) det(fᵀ R^L f/2), for every L and M. R is a product of two
    rotations of size 2M: that of each pair (b_m, a_(m+1)), with cosh = t₊ and sinh = t₋, times that
    of each pair (a_m, b_m), with cosh = z₊ and sinh = −z₋. The free end f is two unit matrices, one
    above the other.
    """
    return Instance([], [holds(Z**2, Z_squared_by_rotations)])
