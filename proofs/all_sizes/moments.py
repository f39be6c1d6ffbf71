"""Sums over μ: (III.3), (III.14) to (III.22), (III.31) and Appendix B."""

from sympy import I, KroneckerDelta, Sum, exp, oo

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Grid,
    Table,
    coefficient,
    det,
    pfaffian,
    transpose,
)
from ising_exact.verifier.language.notation import Eq, Expression, dual, minus
from ising_exact.verifier.language.quantities import L, M, P_chi, S, Z, every_mu, i, j, m, mu, n
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.arguments import q
from ising_exact.verifier.theorems.outside.matrices import (
    determinant_of_product,
    reversal,
    skew_toeplitz,
    triangular,
    zero_block,
)
from ising_exact.verifier.theorems.outside.spectra import (
    coefficients,
    distinct_numbers,
    factorwise,
    lagrange_sum,
)
from ising_exact.verifier.theorems.steps import Step, calculation, claim, lemma, step

from .. import appendix_b as blocks
from ..eigenvectors import D, chi_mu, phi_mu
from ..section_1 import Z_0
from ..section_3_contours import T_hat
from ..section_3_hankel import (
    H_0,
    H_1,
    H_2,
    Z_1,
    D_x,
    H,
    P_x,
    V_x,
    half_S,
    nodes,
    x_mu,
)
from ..section_3_spectrum import WDW, P_a, P_affine, W, a_mu, b, c, exponent
from .hankel import main_theorem
from .spectrum import P_chi_is_product, over_mu, quantized, x


def of_diagonal(P: CharacteristicPolynomial, argument: Expression, root: Expression) -> Step:
    """P(argument) = Π (argument − root), for a diagonal matrix of these roots."""
    matrix = argument - Diagonal(root, every_mu)
    return step(Eq(P(argument), over_mu(argument - root)), triangular(matrix, argument - root, mu))


P_x_is_product = claim("III.16", of_diagonal(P_x, x, x_mu))
below_M = [(n, 0, M - 1)]
sums_over_chi = lemma(
    "Lagrange's sums over the χ_μ",
    step(
        Eq(Sum(chi_mu**n / P_chi.prime(chi_mu), every_mu), KroneckerDelta(n, M - 1)),
        quantized,
        P_chi_is_product,
        lagrange_sum(P_chi, chi_mu, chi_mu**m, 0, 0, m, n),
        where=below_M,
    ),
)
distinct = step(NotZero(P_x.prime(x_mu)), distinct_numbers(P_x, x_mu), where=[every_mu])
sums_over_x = lemma(
    "Lagrange's sums over any numbers",
    step(
        Eq(Sum(x_mu**n / P_x.prime(x_mu), every_mu), KroneckerDelta(n, M - 1)),
        distinct,
        P_x_is_product,
        lagrange_sum(P_x, x_mu, x_mu**m, 0, 0, m, n),
        where=below_M,
    ),
)

half = (i, 0, M / 2 - 1), (j, 0, M / 2 - 1)
moments_of_chi = Table(Sum(chi_mu ** (i + j) / P_chi.prime(chi_mu), every_mu), *half)
H_0_vanishes = claim(
    "III.21",
    calculation(
        H_0,
        (dual(t) / minus(z) * moments_of_chi, quantized),
        (0, sums_over_chi.at(n, i + j)),
    ),
)
in_blocks = Grid([0, half_S * H_1], [H_1 * half_S, H_2])
block_form = claim(
    "III.20",
    calculation(
        WDW,
        (Grid([half_S * H_0 * half_S, half_S * H_1], [H_1 * half_S, H_2]), quantized),
        (in_blocks, H_0_vanishes),
    ),
)
det_WDW = claim(
    "III.22",
    calculation(
        det(WDW),
        (det(in_blocks), block_form),
        (
            (-1) ** (M / 2) * det(H_1 * half_S**2 * H_1),
            quantized,
            zero_block(half_S * H_1, H_1 * half_S, H_2),
        ),
        (
            (-1) ** (M / 2) * det(H_1) ** 2,
            quantized,
            step(Eq(half_S**2, 1)),
            determinant_of_product(H_1, H_1),
        ),
    ),
)
det_of_factors = claim(
    "III.22",
    step(Eq(det(WDW), det(W) ** 2 * det(D)), quantized, determinant_of_product(transpose(W), D, W)),
)
H_by_H_1 = claim("III.22", step(Eq(H, 2 * I * minus(z) * H_1), quantized))
pfaffian_is_det_H = claim(
    "III.31b",
    step(
        Eq(pfaffian(T_hat), det(H)),
        quantized,
        skew_toeplitz(2 * I * dual(t) * exp(exponent) / P_chi.prime(chi_mu), phi_mu, M / 2),
    ),
)

# With its columns reversed, the Hankel matrix of Lagrange's sums is triangular.
lagrange = transpose(V_x) * D_x * V_x
vandermonde_determinant = claim(
    "III.18",
    calculation(
        det(V_x) ** 2 * det(D_x),
        (
            (-1) ** (M / 2) * det(lagrange * S),
            distinct,
            determinant_of_product(transpose(V_x), D_x, V_x, S),
            reversal(S),
        ),
        (
            (-1) ** (M / 2),
            sums_over_x.at(n, M - 1 + i - q),
            sums_over_x.at(n, M - 1),
            triangular(lagrange * S, 1, i),
            factorwise(1, 1),
        ),
    ),
)

any_blocks = [(blocks.B, 1, oo), (blocks.N, 1, oo)]
V, G, block_V, block_H = blocks.V, blocks.G, blocks.block_V, blocks.block_H
sandwiches = Table(
    transpose(V) * blocks.D * G ** (blocks.a + blocks.b) * V,
    blocks.block_rows,
    blocks.block_columns,
)
small = (i, 0, blocks.N - 1), (j, 0, blocks.N - 1)

PROOFS = [
    claim(
        "III.3",
        step(
            Eq(P_affine(c * x + b), over_mu(c * x + b - c * a_mu - b)),
            of_diagonal(P_affine, c * x + b, c * a_mu + b),
        ),
    ),
    claim(
        "III.3",
        step(
            Eq(over_mu(c * x + b - c * a_mu - b), c**M * P_a(x)),
            of_diagonal(P_a, x, a_mu),
            factorwise(c * x - c * a_mu, c, (x - a_mu, 1)),
        ),
    ),
    claim(
        "III.14",
        step(
            Eq(Z**2, Z_0**2 * t**-L * det(WDW)),
            main_theorem.times(Z + Z_1 * det(H)),
            det_WDW,
            H_by_H_1,
            determinant_of_product(2 * I * minus(z), H_1),
        ),
    ),
    P_x_is_product,
    claim(
        "III.16",
        step(
            Eq(over_mu(x - x_mu), Sum(coefficient(nodes, n) * x**n, (n, 0, M))),
            P_x_is_product.backwards,
            coefficients(P_x, x),
        ),
    ),
    claim("III.16", step(Eq(coefficient(nodes, M), 1), coefficients(P_x, x))),
    vandermonde_determinant,
    block_form,
    H_0_vanishes,
    det_of_factors,
    claim(
        "III.22",
        step(
            Eq(det(W) ** 2 * det(D), (-1) ** (M / 2) * det(H_1) ** 2),
            det_of_factors.times(-1),
            det_WDW.times(1),
        ),
    ),
    det_WDW,
    H_by_H_1,
    claim("III.31a", step(Eq(transpose(T_hat), -T_hat), quantized)),
    pfaffian_is_det_H,
    claim("III.31c", step(Eq(Z, Z_1 * pfaffian(T_hat)), main_theorem, pfaffian_is_det_H)),
    claim(
        "B.1",
        step(
            Eq(block_V, Table(G**blocks.b * V, (blocks.a, 0, 0), blocks.block_columns)),
            where=any_blocks,
        ),
    ),
    claim("B.4", step(Eq(block_H, sandwiches), where=any_blocks)),
    claim("B.5", step(Eq(block_H, transpose(block_V) * blocks.D * block_V), where=any_blocks)),
    claim(
        "B.6",
        calculation(
            transpose(V) * D_x * V,
            (Table(Sum(x_mu ** (i + j) / P_x.prime(x_mu), every_mu), *small), distinct),
            (0, sums_over_x.at(n, i + j)),
            where=[(blocks.N, 1, M / 2)],
        ),
    ),
]
