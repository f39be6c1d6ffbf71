"""Random uses of each coded theorem, whose hypotheses hold by construction."""

import sympy
from ising_exact.proofs.all_sizes import location
from ising_exact.proofs.all_sizes.eigenvectors import Y
from ising_exact.proofs.all_sizes.polynomials import term
from ising_exact.proofs.all_sizes.signs import EIGHTH, to_bound
from ising_exact.proofs.all_sizes.spectrum import chi_of_mode, y
from ising_exact.proofs.all_sizes.transfer import B as root_of_T
from sympy import Heaviside, I, Product, Rational, S, pi, sqrt
from sympy import KroneckerDelta as delta

from ising_exact.verifier.language.jacobi import Kp, am, eta, t, u, z
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Grid,
    Table,
    det,
    entry,
    transpose,
)
from ising_exact.verifier.language.notation import diff, member, minus, named, plus
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    P_chi,
    P_lam,
    T,
    chi,
    every_mu,
    held,
    i,
    j,
    lam,
    lam_c,
    lam_mu,
    lam_n,
    m,
    mu,
    one,
    u_mu,
    zeta,
)
from ising_exact.verifier.theorems.algebra.terms import recurrent
from ising_exact.verifier.theorems.outside import matrices, residues, signs, spectra, spins

x = sympy.Symbol("x")
POSITIVE = [S(2), Rational(1, 3), z, 1 + t, sqrt(z)]
REAL = [*POSITIVE, S(-1), -t]
NUMBERS = [*REAL, I, x, z + I * t]
SIZES = [S(1), S(2), M / 2, M - 1]
WHOLE = [S(-2), S(-1), S(1), S(2), L, -L]
AT_MU = [member("x", mu), member("w", mu) + 1, lam_mu, mu + z]


def table(element, rows, columns):
    return Table(element, (i, 1, rows), (j, 1, columns))


def arbitrary(r, rows, columns=None):
    name = f"a{r.randrange(10**6)}"
    return table(member(name, i + 50 * j), rows, rows if columns is None else columns)


def inverse_of(A):
    """Named, so that SymPy cancels nothing."""
    return named("inverse", "B", A**-1)


def shifted_C(r):
    c = r.choice([0, 2, z, -t])
    return CharacteristicPolynomial("A", C + c * one), chi_of_mode + c, c


def monic(r, node):
    """(f, shift, scale), where f_m is a monic polynomial of degree m in the node."""
    a, b = r.choice(NUMBERS), r.choice([0, *NUMBERS])
    return recurrent(node - a, -b, 1, node - a, m), a, b


def intertwining(r):
    a, b, n = r.choice(SIZES), r.choice(SIZES), r.choice(WHOLE)
    U, V, c = arbitrary(r, a, b), arbitrary(r, b, a), r.choice(NUMBERS)
    return matrices.intertwining(U * V + c, U, V * U + c, n)


def powers(r):
    a, c = r.choice(NUMBERS), r.choice(NUMBERS)
    F = Grid([a**m, m * c * a ** (m - 1)], [0, a**m])
    return matrices.powers(Grid([a, c], [0, a]), F, m, r.choice([0, 1, L, M]))


def closed_form(r):
    a, b, c = r.sample(NUMBERS, 3)
    sequence = recurrent(a + b, -a * b, 1 + c, a + c * b, r.choice([0, 1, L, M]))
    return matrices.closed_form(sequence, a**m + c * b**m, m)


def inverse(r):
    A = arbitrary(r, r.choice(SIZES))
    return matrices.inverse(A, inverse_of(A))


def inverse_on_both_sides(r):
    A = arbitrary(r, r.choice(SIZES))
    return matrices.inverse_on_both_sides(A, inverse_of(A))


def determinant_of_product(r):
    A, B = (arbitrary(r, n) for n in [r.choice(SIZES)] * 2)
    others = [r.choice(NUMBERS), transpose(B), B ** r.choice(WHOLE), transpose(A + 1) ** 2]
    return matrices.determinant_of_product(A, *r.sample(others, r.randrange(4)))


def triangular(r):
    n, c = r.choice(SIZES), r.choice(NUMBERS)
    A = table(c * member("a", i + j) * Heaviside(i - j, 1), n, n)
    return matrices.triangular(A, c * member("a", 2 * m), m)


def reversal(r):
    n = r.choice([S(1), S(2), S(3), M, M - 1])
    return matrices.reversal(table(delta(i + j, n + 1), n, n))


def zero_block(r):
    n = r.choice([S(1), S(2), M / 2])
    return matrices.zero_block(*(arbitrary(r, n) for _ in range(3)))


def continuant(r):
    a, b, c = (r.choice(NUMBERS) for _ in range(3))
    n = r.choice([S(0), M - 2, *SIZES])
    A = table(a * delta(i, j) + b * delta(i + 1, j) + c * delta(i, j + 1), n, n)
    return matrices.continuant(A, recurrent(a, -b * c, 1, a, m), m)


def complementary_minors(r):
    n, part = r.choice([(S(2), 1), (S(3), 2), (M, M / 2), (M, 1)])
    E, G = arbitrary(r, n, part), arbitrary(r, part, n)
    F = named("F", "F", inverse_of(G * E) * G)
    return matrices.complementary_minors(arbitrary(r, n), r.choice(WHOLE), E, F, E * F)


def monic_basis(r):
    weight, node = r.sample(AT_MU, 2)
    return matrices.monic_basis(weight, node, *monic(r, node), m, r.choice([1, 2, M / 2]))


def monic_columns(r):
    node, *weights = r.sample(AT_MU, 3)
    shifts = r.sample(NUMBERS, 2)
    halves = (
        (weight, recurrent(node - a, -1, 1, node - a, m), a)
        for weight, a in zip(weights, shifts, strict=True)
    )
    return matrices.monic_columns(node, m, *halves)


def positive_root(r):
    a, b, n = r.choice(POSITIVE), r.choice(POSITIVE), r.choice([1, 2, L])
    B, E = Grid([0, -a], [b, 0]), Grid([r.choice([1, -1])], [0])
    scale = r.choice(POSITIVE)
    return matrices.positive_root(scale * b ** (2 * n), scale, E, transpose(B) * B, n, B)


def skew_toeplitz(r):
    return matrices.skew_toeplitz(*r.sample(AT_MU, 2), r.choice([1, 2, M / 2]))


def over_the_spectrum(r):
    a, b, n = r.choice(NUMBERS), r.choice(NUMBERS), r.choice([-2, -1, 1, 2])
    return spectra.over_the_spectrum(a * T**n + b * one, a * lam_mu**n + b)


def simple_spectrum(r):
    return spectra.simple_spectrum(*shifted_C(r)[:2])


def shared_eigenvector(r):
    vectors = r.choice([y, y * Grid([1, x])])
    return spectra.shared_eigenvector(*shifted_C(r)[:2], r.choice(NUMBERS) * vectors)


def rows_of_eigenvectors(r):
    return spectra.rows_of_eigenvectors(*shifted_C(r)[:2], Diagonal(r.choice(AT_MU), every_mu) * Y)


def lagrange_sum(r):
    node = r.choice(AT_MU)
    f, a, b = monic(r, node)
    P = CharacteristicPolynomial("x", Diagonal(node, every_mu))
    return spectra.lagrange_sum(P, node, f, a, b, m, r.choice([0, 1, M - 2, M - 1]))


def factorwise(r):
    c, parts = r.choice(NUMBERS), [(g, r.choice(WHOLE)) for g in r.sample(AT_MU, r.randrange(3))]
    return spectra.factorwise(c * sympy.Mul(*(g**a for g, a in parts)), c, *parts)


def no_factor_vanishes(r):
    return spectra.no_factor_vanishes(r.choice(AT_MU) - r.choice([x, I, -t]))


def coefficients(r):
    P = CharacteristicPolynomial("A", arbitrary(r, r.choice(SIZES)))
    return spectra.coefficients(P, r.choice(NUMBERS))


def few_roots(r):
    P = CharacteristicPolynomial("A", arbitrary(r, r.choice(SIZES)))
    return spectra.few_roots(r.choice([P, P.prime])(r.choice([lam, chi, u**2])))


def distinct_numbers(r):
    node = member(r.choice("abc"), mu)
    return spectra.distinct_numbers(CharacteristicPolynomial("x", Diagonal(node, every_mu)), node)


def by_its_roots(r):
    variable = sympy.Symbol(r.choice("xyw"))
    return spectra.by_its_roots(term.xreplace({x: variable}), variable)


def principal_product(r):
    gap, c = 4 - chi_of_mode, r.choice([S(2), z, 1 + t])
    f, square, phases = r.choice(
        [
            (sqrt(c * lam_mu), c * lam_mu, ((1, 1),) * 3),
            (-sqrt(c * lam_mu), c * lam_mu, ((-1, 1),) * 3),
            (sqrt(gap), gap, ((1, 1), (1, 1), (I, -1))),
            (1 / sqrt(gap), 1 / gap, ((1, 1), (1, 1), (-I, -1))),
            (
                sqrt(minus(lam_mu)) / EIGHTH,
                minus(lam_mu),
                ((1 / EIGHTH, 1), (EIGHTH, -1), (1 / EIGHTH, 1)),
            ),
        ]
    )
    scale, turn = r.choice(POSITIVE), (-1) ** (M / 2) if f.has(I) else 1
    radicand = turn * Product(square, every_mu) / scale**2
    return signs.principal_product(f, square, phases, scale, radicand)


def inverse_of_amplitude(r):
    cn_squared = (1 + lam_n * minus(z) / minus(t)) * to_bound(lam_c)
    return signs.inverse_of_amplitude(held(am(2 * u_mu) + 2 * pi * r.choice(WHOLE)), cn_squared)


def alternating_ends(r):
    (P, _, c), (_, slope, offset) = shifted_C(r), location.C_by_T
    weight = r.choice(POSITIVE) * r.choice([1, lam_mu, 1 + plus(lam_mu).meaning()])
    f = weight * location.last_entry.statement.rhs
    return signs.alternating_ends(P, slope, offset + c, y, f, weight, root_of_T)


def spectrum_between(r):
    gram = root_of_T, location.sums, location.differences, location.corner
    turned = tuple(r.choice([1, -1]) * part for part in gram)
    return signs.spectrum_between(*location.C_by_T, 4, turned)


def simple_poles(r):
    above = r.choice(REAL) * r.choice([lam, zeta, chi]) * diff(chi, u)
    return residues.simple_poles(above, r.choice([P_chi(chi), P_lam(lam), lam * P_lam(lam)]))


def no_other_poles(r):
    R = lam ** r.choice([-2, -1]) + r.choice(REAL) * lam**3
    odd = R * diff(lam, u) / P_lam(lam)
    return residues.no_other_poles(odd + r.choice([0, lam, chi]), odd, R)


def order_by_factors(r):
    f = lam ** r.choice([1, -1, L]) * zeta ** r.choice([M, -1]) * (1 + lam**L) ** r.choice([1, -1])
    return residues.order_by_factors(f, r.choice([eta, -eta, I * Kp - eta]))


def kaufman(_r):
    return spins.kaufman()


# The modes for which a conclusion is drawn, where the theorem leaves that to the step.
RANGES = {
    "shared_eigenvector": (every_mu,),
    "alternating_ends": (every_mu,),
    "inverse_of_amplitude": ((mu, 1, M, 2),),
}
# Arguments of each kind, plain and awkward, by what they are.
STRANGERS = {
    "number": [S(0), Rational(1, 2), z, I, x + 1, lam, det(C), entry(C, 1, 1), u_mu, lam_mu, Kp],
    "whole": [S(-1), S(1), S(3), L, M, M / 2, 1 - M],
    "index": [m, mu, i],
    "variable": [x, u],
    "square": [one, C, T, -one, I * one, Grid([2]), Grid([0, 1], [0, 0]), Grid([one, C], [0, one])],
    "oblong": [Grid([1, 2]), table(1, M, 1), table(i + j, M, M / 2)],
    "empty": [Diagonal(1, (i, 1, 0)), Diagonal(z, (i, 1, M - 2))],
    "polynomial": [P_chi, P_lam, CharacteristicPolynomial("1", one)],
    "nothing": [None, "T", 0.5, sympy.Float(2), [1, 1], table(1, 0, M), sympy.Eq(x, 1), S.NaN],
}
