"""(III.23a), Z = Z₁ det H, for even M and in our form for odd M.

By Kaufman's theorem Z² is the product of two minors: of T^L on the symmetric vectors, and of T^(−L)
on the skew ones. They are complementary, so Z is a multiple of the first. In the eigenvectors that
is the Gram determinant of polynomials in χ, and so a Hankel determinant.
"""

from sympy import I, KroneckerDelta, Rational, Sum, cos, exp, pi

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Diagonal, Table, det, transpose
from ising_exact.verifier.language.notation import Eq, Expression, at, minus, named
from ising_exact.verifier.language.quantities import (
    L,
    M,
    P_lam,
    S_plus,
    T,
    Z,
    every_mu,
    i,
    j,
    lam_mu,
    m,
    n,
)
from ising_exact.verifier.theorems.outside.matrices import (
    closed_form,
    complementary_minors,
    continuant,
    determinant_of_product,
    monic_basis,
    positive_root,
)
from ising_exact.verifier.theorems.steps import Step, calculation, claim, lemma, step

from ..eigenvectors import D_by_chi, chi_mu, odd_m, phi_mu, psi_mu, theta_mu
from ..extensions import odd_hankel
from ..section_1 import Z_0
from ..section_3_hankel import Z_1, H
from .eigenvectors import T_power
from .polynomials import by_recurrence, det_T, growth
from .spectrum import x
from .transfer import B, T_inverse, T_positive, Z_squared


def as_minor(
    E: Expression, half: Expression, weight: Expression, scale: Expression, of_T: Step
) -> Step:
    """Z = scale × det(Eᵀ T^L E). E spans the symmetric vectors, with squared lengths 1/weight."""
    N = named("N", r"\mathbf{N}", Diagonal(weight, (j, 0, half - 1)))
    minor = transpose(E) * T**L * E
    first = at(weight, j, 0)
    det_N = continuant(N, 2 * first / 2**m + (1 - 2 * first) * KroneckerDelta(m, 0), m)
    squared = step(
        Eq(Z**2, (scale * det(minor)) ** 2),
        Z_squared,
        T_inverse,
        of_T,
        complementary_minors(T, L, E, N * transpose(E), S_plus),
        determinant_of_product(N, minor),
        det_N,
    )
    return step(Eq(Z, scale * det(minor)), squared, T_positive, positive_root(Z, scale, E, T, L, B))


def as_moments(
    E: Expression,
    half: Expression,
    weight: Expression,
    polynomial: Expression,
    recurrence: tuple[Expression, Expression],
    hankel: Expression,
    scale: Expression,
) -> Step:
    """det(Eᵀ T^L E) = scale^half × det(hankel), as column n of YE is a multiple of `polynomial`."""
    rows, columns = (i, 0, half - 1), (j, 0, half - 1)
    pair = at(polynomial, n, i) * at(polynomial, n, j)
    gram = Table(Sum(weight * pair, every_mu), rows, columns)
    minor = transpose(E) * T**L * E
    return calculation(
        det(minor),
        (det(gram), step(Eq(minor, gram), T_power.at(m, L))),
        (
            det(scale * hankel),
            T_power,
            monic_basis(weight, chi_mu, polynomial, *recurrence, n, half),
        ),
        (scale**half * det(hankel), T_power, determinant_of_product(scale, hankel)),
    )


# The square of the symmetric part of an eigenvector, where cos(mφ/2)/cos(φ/2) is 1.
centre = lam_mu**L * D_by_chi * exp(psi_mu - theta_mu - I * pi / 2) / 2

E = named(
    "E",
    r"\mathbf{E}",
    Table(KroneckerDelta(m, 2 * j + 1) + KroneckerDelta(m, -2 * j - 1), odd_m, (j, 0, M / 2 - 1)),
)
Z_as_minor = lemma(
    "Z is a minor of T^L",
    as_minor(E, M / 2, Rational(1, 2), Z_0 * t ** (-L / 2) / 2 ** (M / 2), det_T),
)
minor_by_moments = lemma(
    "that minor is a Hankel determinant",
    as_moments(
        E,
        M / 2,
        4 * centre,
        cos((2 * n + 1) * phi_mu / 2) / cos(phi_mu / 2),
        (2 + KroneckerDelta(n, 0), 1),
        H,
        -1 / minus(z),
    ),
)
main_theorem = claim("III.23a", step(Eq(Z, Z_1 * det(H)), Z_as_minor.times(1), minor_by_moments))

# For odd M the middle site is a column of its own, and det T = 1/z.
three_rows = growth[0] * (x - 1 / z) + x * (1 - t) ** 2 / (2 * t) * minus(z) * (x + 1 / z)
odd_term, odd_recurrence = by_recurrence(x - 1 / z, three_rows, (M - 1) / 2)
odd_det_T = claim(
    "D.1a",
    calculation(
        det(T),
        (-P_lam(0), determinant_of_product(-1, T)),
        (1 / z, odd_recurrence.at(x, 0), closed_form(odd_term.xreplace({x: 0}), -1 / z, m)),
    ),
)
in_the_middle = KroneckerDelta(m, 2 * j) * KroneckerDelta(j, 0)
odd_E = named(
    "E",
    r"\mathbf{E}",
    Table(
        KroneckerDelta(m, 2 * j) + KroneckerDelta(m, -2 * j) - in_the_middle,
        odd_m,
        (j, 0, (M - 1) / 2),
    ),
)
odd_Z_as_minor = lemma(
    "Z is a minor of T^L, for odd M",
    as_minor(
        odd_E,
        (M + 1) / 2,
        (1 + KroneckerDelta(j, 0)) / 2,
        Z_0 * z ** (L / 2) / 2 ** ((M - 1) / 2),
        odd_det_T,
    ),
)
odd_minor_by_moments = lemma(
    "that minor is a Hankel determinant, for odd M",
    as_moments(
        odd_E,
        (M + 1) / 2,
        centre / cos(phi_mu / 2) ** 2,
        2 * cos(n * phi_mu) - KroneckerDelta(n, 0),
        (2, 1 + KroneckerDelta(n, 1)),
        odd_hankel,
        1 / (2 * z),
    ),
)
odd_Z_1 = z ** ((L - 1) / 2) * (-2 / minus(z)) ** ((L - 1) * M / 2)
odd_main_theorem = claim(
    "III.23a", step(Eq(Z, odd_Z_1 * det(odd_hankel)), odd_Z_as_minor.times(1), odd_minor_by_moments)
)

PROOFS = [main_theorem, odd_det_T, odd_main_theorem]
