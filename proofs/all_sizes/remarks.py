"""Statements of the running text, and our own, on which no numbered line rests."""

from sympy import Heaviside, I, KroneckerDelta, Sum, cos, exp, pi, sin, sqrt

from ising_exact.verifier.language.jacobi import K, t, u, z
from ising_exact.verifier.language.matrix_notation import (
    Diagonal,
    Grid,
    Table,
    det,
    entry,
    transpose,
)
from ising_exact.verifier.language.notation import Eq, Expression, at, dual, minus, named
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    P_chi,
    T,
    every_mu,
    i,
    j,
    lam_c,
    lam_mu,
    lam_n,
    m,
    mu,
    n,
    one,
    swap,
    u_mu,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.matrices import (
    continuant,
    determinant_of_product,
    intertwining,
    inverse,
    monic_basis,
    monic_columns,
    zero_block,
)
from ising_exact.verifier.theorems.outside.residues import chebyshev, order_by_factors
from ising_exact.verifier.theorems.steps import Step, calculation, claim, lemma, step

from ..eigenvectors import D, chi_mu, phi_mu, x_matrix
from ..extensions import even_weight
from ..section_1 import M_by_root, norm, root_T
from ..section_3_contours import (
    a_n,
    along_L,
    along_M,
    c,
    hankel_integrand,
    pole_orders,
    shifted_h_n,
    symbol_a,
    toeplitz_integrand,
    toeplitz_plus_hankel,
    u_0_0,
    u_0_inf,
    u_inf_0,
    u_inf_inf,
)
from ..section_3_hankel import H, h_n, half_columns, half_rows, half_S, hankel
from ..section_3_spectrum import F_matrix, Lambda, M_any_L, M_by_parts, W, W_hat, exponent
from .contours import brackets_not_zero, each_n, moment_of, sine_integral_vanishes
from .eigenvectors import (
    C_on_Y,
    M_by_W_hat,
    T_on_Y,
    Y,
    complete,
    lengths,
    minors,
    split_by_W_hat,
    x_by_Y,
)
from .polynomials import at_bounds
from .spectrum import modes, quantized
from .transfer import split

# The positive root of T, for odd L.
last_entry = (lam_mu - 1) / ((lam_mu + 1) * dual(z))
norm_of_minors = step(
    Eq(norm, last_entry * P_chi.prime(chi_mu)),
    quantized,
    minors,
    lengths.entry(mu, mu).times(dual(t) / minus(z) * last_entry),
    where=modes,
)
root_Lambda = named(
    "sqrt(Lambda)", r"\sqrt{\boldsymbol{\Lambda}}", Diagonal(sqrt(lam_mu), every_mu)
)
root_by_Y = lemma(
    "the root of T",
    step(
        Eq(root_T, transpose(Y) * D * root_Lambda * Y),
        *(quantized, minors, norm_of_minors, step(NotZero(norm), norm_of_minors, where=modes)),
    ),
)
dual_basis = step(Eq(Y * transpose(Y) * D, 1), lengths)
inverse_root = transpose(Y) * D * root_Lambda**-1 * Y
root_inverse = step(
    Eq(root_T**-1, inverse_root),
    step(Eq(root_T * inverse_root, 1), root_by_Y, dual_basis, complete),
    inverse(root_T, inverse_root),
)
root_on_x = step(Eq(x_matrix * root_T, root_Lambda * x_matrix), x_by_Y, root_by_Y, dual_basis)
any_L = claim(
    "III.10",
    step(
        Eq(M_by_root, M_by_parts),
        *(
            step(
                Eq(x_matrix * root_T**power, root_Lambda**power * x_matrix),
                *(step(NotZero(det(root_T)), root_inverse), root_on_x.backwards),
                intertwining(root_Lambda, x_matrix, root_T, power),
            )
            for power in (L, -L)
        ),
    ),
)
M_with_root = named("M_by_root", r"\mathbf{M}", M_by_root)
split_by_root = calculation(
    split,
    (transpose(M_any_L) * M_any_L, split_by_W_hat.times(1), M_by_W_hat.times(-1)),
    (transpose(M_with_root) * M_with_root, step(Eq(M_with_root, M_any_L), any_L.times(1))),
    (transpose(M_by_root) * M_by_root, any_L),
)

# (III.23b) without eigenvalues: each factor acts on the eigenvectors.
gap, gaps = lam_c * one - T, Diagonal(lam_c - lam_mu, every_mu)
gap_inverse = step(
    Eq(Y * gap**-1, gaps**-1 * Y),
    step(NotZero(det(gap)), at_bounds[lam_c]),
    T_on_Y,
    intertwining(gaps, Y, gap, -1),
)
chis = Diagonal(chi_mu, every_mu)
C_power = step(
    Eq(Y * C ** (n - 1), chis ** (n - 1) * Y), C_on_Y, intertwining(chis, Y, C, n - 1), where=each_n
)
T_power = step(Eq(Y * T**L, Lambda**L * Y), T_on_Y, intertwining(Lambda, Y, T, L))
product = T**L * even_weight * C ** (n - 1)
on_modes = Diagonal(
    lam_mu**L * 2 * dual(t) / z * (lam_n - lam_mu) / (lam_c - lam_mu) * chi_mu ** (n - 1), every_mu
)
product_by_Y = calculation(
    product,
    (transpose(Y) * D * Y * product, gap_inverse, complete),
    (
        transpose(Y) * D * on_modes * Y,
        T_power,
        T_on_Y,
        step(Eq(Y * one, Y), quantized),
        gap_inverse,
        C_power,
    ),
    where=each_n,
)

# The Hankel determinant in other bases of polynomials.
weight = 2 * I * dual(t) * exp(exponent) / P_chi.prime(chi_mu)
shifted = step(
    Eq(det(hankel(shifted_h_n)), det(H)),
    quantized,
    monic_basis(weight, chi_mu, (chi_mu + c) ** m, -c, 0, m, M / 2),
)
sine_integral = sine_integral_vanishes.statement.lhs
any_sine_vanishes = calculation(
    sine_integral,
    (sine_integral * (Heaviside(n) + Heaviside(-n)), sine_integral_vanishes),
    (
        0,
        sine_integral_vanishes,
        step(
            Eq(sine_integral, 0),
            sine_integral_vanishes.at(n, -n).times(-1),
            where=[(n, 1 - M, -1)],
        ),
    ),
    where=[(n, 1 - M, M - 1)],
)
half_angle = chebyshev(m + 1) - chebyshev(m)
pair = half_angle.xreplace({m: i}) * half_angle.xreplace({m: j})
cells = [half_rows, half_columns]
toeplitz_plus_hankel_entry = step(
    Eq(toeplitz_plus_hankel, Sum(weight * at(pair, u, u_mu), every_mu)),
    moment_of(pair, cells).times(1 / (4 * pi * I)),
    any_sine_vanishes.at(n, i - j).times(-1 / (2 * pi)),
    any_sine_vanishes.at(n, i + j + 1).times(-1 / (2 * pi)),
    where=cells,
)
gram = Table(toeplitz_plus_hankel_entry.statement.rhs, *cells)
by_toeplitz_plus_hankel = calculation(
    det(H),
    (
        det(gram),
        quantized,
        monic_basis(weight, chi_mu, at(half_angle, u, u_mu), 2 + KroneckerDelta(m, 0), 1, m, M / 2),
    ),
    (
        det(Table(toeplitz_plus_hankel, *cells)),
        step(
            Eq(2 * pi * at(a_n, n, i - j), 2 * pi * (gram.args[0] - at(a_n, n, i + j + 1))),
            toeplitz_plus_hankel_entry.times(2 * pi),
            where=cells,
        ),
    ),
)

# Ŵ mixes the columns m and −m of a matrix that has monic polynomials where F W has powers.
decay, growth = exp(-exponent / 2), exp(exponent / 2)
sines, cosines = (f((2 * m + 1) * phi_mu / 2) / f(phi_mu / 2) for f in (sin, cos))
columns = Grid(
    [
        Table(decay * at(sines, m, M / 2 - 1 - j), every_mu, half_columns),
        Table(growth * at(cosines, m, j), every_mu, half_columns),
    ]
)
unit = named("one", r"\mathbf{1}", Diagonal(1, half_rows))
blocks = (-(1 + I) / 2 * unit, (1 - I) * unit, (1 - I) / 2 * half_S), (unit, unit, -half_S)
first, second = (Grid([0, B], [left, right]) for B, left, right in blocks)
det_W_hat = calculation(
    det(W_hat),
    (
        det(columns) * det(first) * det(second),
        quantized,
        determinant_of_product(columns, first, second),
    ),
    (
        (-1) ** (M / 2) * det(columns),
        quantized,
        *(zero_block(*three) for three in blocks),
        step(Eq(det(-unit), (-1) ** (M / 2)), continuant(-unit, (-1) ** m, m)),
        continuant(unit, 1, m),
    ),
    (
        (-1) ** (M / 2) * det(F_matrix * W),
        quantized,
        monic_columns(
            chi_mu,
            m,
            (decay, sines, 2 - KroneckerDelta(m, 0)),
            (growth, cosines, 2 + KroneckerDelta(m, 0)),
        ),
    ),
    ((-1) ** (M / 2) * det(F_matrix) * det(W), quantized, determinant_of_product(F_matrix, W)),
)


def orders_of(integrand: Expression, *orders: Expression) -> Step:
    """The orders of its poles at the four points (II.18)."""
    points = u_0_inf, u_inf_inf, u_inf_0, u_0_0
    return step(
        Eq(pole_orders(integrand), Grid(orders)),
        brackets_not_zero,
        *(order_by_factors(integrand, point) for point in points),
        where=each_n,
    )


along_L_not_zero = step(NotZero(along_L), order_by_factors(along_L, u_inf_inf))

PROOFS = [
    claim("I.15b", split_by_root),
    any_L,
    claim("III.13", det_W_hat),
    claim(
        "III.23b",
        step(
            Eq(h_n, entry(product, 1, M)),
            quantized,
            product_by_Y.entry(1, M).times(-1),
            where=each_n,
        ),
    ),
    claim("III.26", step(Eq(along_L, swap(along_M)))),
    claim(
        "III.27",
        step(Eq(at(along_L / along_M, u, u + 2 * K), along_L / along_M), brackets_not_zero),
    ),
    claim("III.27", shifted),
    claim("III.27", orders_of(hankel_integrand, n + 1 - M, n + 1 + L - M, n + 1 + L, n + 1)),
    claim("III.30b", step(Eq(swap(symbol_a), 1 / symbol_a), brackets_not_zero, along_L_not_zero)),
    claim("III.31c", step(Eq(swap(along_L), along_M))),
    claim("III.30b", by_toeplitz_plus_hankel),
    claim("III.30b", orders_of(toeplitz_integrand, -n + 1 - M, -n + 1 + L - M, n + 1 + L, n + 1)),
]
