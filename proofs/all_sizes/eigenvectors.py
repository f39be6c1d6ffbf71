"""(I.15b) to (I.17) and (III.6) to (III.11): the eigenvectors are orthonormal and complete."""

from sympy import KroneckerDelta, Symbol, oo, sqrt

from ising_exact.verifier.language.matrix_notation import Diagonal, Table, det, entry, transpose
from ising_exact.verifier.language.notation import Eq, minus, named, plus
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    P_chi,
    P_plus,
    S,
    S_minus,
    S_plus,
    T,
    T_minus,
    T_plus,
    every_mu,
    i,
    j,
    lam_mu,
    m,
    mu,
    one,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.matrices import (
    continuant,
    determinant_of_product,
    intertwining,
    inverse_on_both_sides,
)
from ising_exact.verifier.theorems.outside.spectra import rows_of_eigenvectors
from ising_exact.verifier.theorems.steps import calculation, claim, lemma, step

from ..eigenvectors import (
    D,
    D_by_chi,
    D_by_lam,
    chi_mu,
    even_part,
    odd_m,
    odd_part,
    root_D,
    x_matrix,
    x_minus,
    x_plus,
    x_vector,
)
from ..section_1 import M_matrix
from ..section_3_spectrum import D_as_norm, Lambda, M_any_L, M_by_parts, W_hat
from .spectrum import (
    C_on_y,
    T_minus_on_y,
    T_on_y,
    chi_from,
    chi_of_mode,
    minor_mu,
    modes,
    quantized,
    regular,
    tz,
    x,
    y,
)
from .transfer import T_inverse, T_symmetric, split

# The rows of (III.6) without their factor D^(1/2). They serve for odd M as well.
Y = named("Y", r"\mathbf{Y}", Table((even_part + odd_part) / sqrt(2), every_mu, odd_m))
C_on_Y = step(Eq(Y * C, Diagonal(chi_of_mode, every_mu) * Y), quantized)
rows = (T_inverse, C_on_Y, rows_of_eigenvectors(P_chi, chi_of_mode, Y))
T_on_Y = lemma("the eigenvectors", step(Eq(Y * T, Lambda * Y), *rows))
lengths = lemma(
    "the lengths of the eigenvectors",
    step(Eq(Y * transpose(Y), Diagonal(1 / D_by_chi, every_mu)), quantized, *rows),
)
complete = lemma(
    "the eigenvectors are complete",
    step(Eq(transpose(Y) * D * Y, 1), lengths, inverse_on_both_sides(D * Y, transpose(Y))),
)
T_power = lemma(
    "the powers of T",
    calculation(
        T**m,
        (transpose(Y) * D * Y * T**m, T_inverse, complete),
        (
            transpose(Y) * D * Lambda**m * Y,
            complete,
            T_on_Y.backwards,
            intertwining(Lambda, Y, T, m),
        ),
        where=[(m, -L, L)],
    ),
)

# (III.9)
P_plus_by_P_chi = lemma(
    "the polynomials of T₊ and C",
    step(
        Eq(P_plus(x), (-tz / 2) ** M * P_chi(chi_from(x))),
        determinant_of_product(-tz / 2, chi_from(x) * one - C),
    ),
)
slope = step(
    Eq(P_plus.prime(plus(lam_mu)), (-tz / 2) ** (M - 1) * P_chi.prime(chi_mu)),
    quantized,
    P_plus_by_P_chi.derivative(x).at(x, plus(lam_mu)),
    where=modes,
)
slope_not_zero = step(NotZero(P_plus.prime(plus(lam_mu))), slope, where=modes)
two_forms_of_D = claim("III.9b", step(Eq(D_by_lam, D_by_chi), slope_not_zero, slope, where=modes))
norm = 1 / D_as_norm.meaning()
norm_by_chi = step(Eq(norm, 1 / D_by_chi), lengths.entry(mu, mu).times(1), where=modes)

# (III.6)
x_by_Y = step(Eq(x_matrix, root_D * Y), slope_not_zero)
T_on_x = claim(
    "III.6a",
    step(Eq(x_matrix * T, Lambda * x_matrix), x_by_Y, T_on_Y),
)
orthonormal = claim(
    "III.6b",
    calculation(
        transpose(x_matrix) * x_matrix,
        (transpose(Y) * transpose(root_D) * root_D * Y, x_by_Y),
        (transpose(Y) * D * Y, step(Eq(transpose(root_D) * root_D, D), slope_not_zero, slope)),
        (one, complete),
    ),
)

# (I.17)
leading = Table(chi_mu * KroneckerDelta(i, j) - entry(C, i, j), (i, 1, m), (j, 1, m))
size = Symbol("r", integer=True)
minors = step(
    Eq(det(leading), minor_mu),
    regular,
    continuant(leading, minor_mu.xreplace({m: size}), size),
    where=[every_mu, (m, 0, M - 1)],
)
x_is_y = step(Eq(x_vector, y), minors, where=modes)

even_L = [(L, 2, oo, 2)]
half_powers = [
    step(
        Eq(x_matrix * T**power, Lambda**power * x_matrix),
        T_inverse,
        T_on_x.backwards,
        intertwining(Lambda, x_matrix, T, power),
        where=even_L,
    )
    for power in (L / 2, -L / 2)
]

gram = transpose(Y) * D * Y
no_cross_terms = step(Eq(S_plus * gram * S_minus + S_minus * gram * S_plus, 0), complete)

in_W_hat = transpose(W_hat) * D * W_hat
M_by_W_hat = claim(
    "III.11", step(Eq(transpose(M_any_L) * M_any_L, in_W_hat), slope_not_zero, slope)
)
split_by_W_hat = claim(
    "III.11",
    step(Eq(split, in_W_hat), T_power.at(m, L), T_power.at(m, -L), no_cross_terms.times(-1)),
)

PROOFS = [
    claim(
        "I.15b",
        step(
            Eq(split, transpose(M_matrix) * M_matrix),
            T_inverse,
            T_symmetric,
            step(Eq(transpose(x_matrix) * x_matrix, 1), orthonormal),
            where=even_L,
        ),
    ),
    claim("I.17", step(Eq(T * x_vector, lam_mu * x_vector), x_is_y, T_on_y, where=modes)),
    claim(
        "I.17",
        step(
            Eq(T_plus * x_vector, plus(lam_mu) * x_vector),
            x_is_y,
            C_on_y.times(-tz / 2),
            where=modes,
        ),
    ),
    claim(
        "I.17",
        step(Eq(T_minus * x_vector, minus(lam_mu) * x_vector), x_is_y, T_minus_on_y, where=modes),
    ),
    claim("III.5", step(Eq(x_plus * S, x_plus), slope_not_zero)),
    claim("III.5", step(Eq(-x_minus * S, x_minus), slope_not_zero)),
    claim("III.6a", step(Eq(x_matrix * S_plus, x_plus), slope_not_zero)),
    T_on_x,
    claim("III.6b", step(Eq(x_matrix * S_minus, x_minus), slope_not_zero)),
    orthonormal,
    claim(
        "III.9a",
        step(
            Eq(D_as_norm, D_by_lam),
            step(NotZero(norm), norm_by_chi, where=modes),
            slope_not_zero,
            norm_by_chi,
            slope,
            where=modes,
        ),
    ),
    two_forms_of_D,
    claim("III.10", step(Eq(M_matrix, M_by_parts), *half_powers, where=even_L)),
    M_by_W_hat,
    split_by_W_hat,
]
