"""The eigenvalues: the polynomial of C, where no eigenvalue lies, and Mφ_μ = ω_μ.

Nothing here needs M to be even.
"""

from sympy import I, KroneckerDelta, Product, Symbol, exp, sin

from ising_exact.verifier.language.jacobi import t, u, z
from ising_exact.verifier.language.matrix_notation import Table, det
from ising_exact.verifier.language.notation import Eq, Expression, at, dual, minus, named, plus
from ising_exact.verifier.language.quantities import (
    C,
    M,
    P_chi,
    S,
    T,
    T_minus,
    at_mu,
    chi,
    every_mu,
    lam_mu,
    m,
    n,
    one,
    phi,
    u_mu,
    zeta,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.matrices import continuant, determinant_of_product
from ising_exact.verifier.theorems.outside.spectra import (
    no_factor_vanishes,
    over_the_spectrum,
    shared_eigenvector,
    simple_spectrum,
)
from ising_exact.verifier.theorems.steps import Step, calculation, claim, lemma, step

from ..eigenvectors import chi_mu, omega_mu, phi_mu
from .transfer import T_inverse

x = Symbol("x")
modes = [every_mu]
tz = minus(t) * minus(z)
first_corner, last_corner = dual(t) / dual(z), dual(t) * dual(z)  # of C − 2
zeta_mu = at_mu(zeta)


def over_mu(factor: Expression) -> Expression:
    """The product over all eigenvalues."""
    return Product(factor, every_mu)


def chi_from(lam_plus: Expression) -> Expression:
    """χ as a function of λ₊, (III.4)."""
    return 2 / tz * (plus(t) * plus(z) + tz - lam_plus)


chi_of_mode = chi_from(plus(lam_mu))

det_T_is_product = claim("D.1a", step(Eq(det(T), over_mu(lam_mu)), over_the_spectrum(T, lam_mu)))
lambda_not_zero = step(
    NotZero(lam_mu), T_inverse, det_T_is_product, no_factor_vanishes(lam_mu), where=modes
)
P_chi_is_product = lemma(
    "the roots of the polynomial of C",
    step(
        Eq(P_chi(x), over_mu(x - chi_of_mode)),
        T_inverse,
        lambda_not_zero,
        over_the_spectrum(x * one - C, x - chi_of_mode),
    ),
)
chi_is_root = lemma(
    "the spectrum is simple",
    step(
        Eq(P_chi(chi_of_mode), 0),
        T_inverse,
        lambda_not_zero,
        simple_spectrum(P_chi, chi_of_mode),
        where=modes,
    ),
)


def last_minor(minor: Expression) -> Expression:
    """det(χ − C), from its leading minors of the sizes m < M."""
    return at(minor, m, M) - last_corner * at(minor, m, M - 1)


def by_minors(value: Expression, minor: Expression) -> Step:
    """P_χ(value), from the leading minors."""
    with_last = minor - KroneckerDelta(m, M) * last_corner * at(minor, m, m - 1)
    return step(Eq(P_chi(value), last_minor(minor)), continuant(value * one - C, with_last, m))


minor = (sin((m + 1) * phi) - first_corner * sin(m * phi)) / sin(phi)
P_chi_by_sines = lemma("the polynomial of C", by_minors(chi, minor))
P_chi_at_0 = lemma("P_χ(0)", by_minors(0, (-1) ** m * (m + 1 + first_corner * m)))
P_chi_at_4 = lemma("P_χ(4)", by_minors(4, m + 1 - first_corner * m))


def is_no_eigenvalue(value: int, formula: Step) -> Step:
    """χ_μ ≠ value, but for exceptional couplings."""
    return step(
        NotZero(value - chi_of_mode),
        step(NotZero(P_chi(value)), formula),
        P_chi_is_product.at(x, value),
        no_factor_vanishes(value - chi_of_mode),
        where=modes,
    )


# S T₋ is tridiagonal, and its leading minors are powers.
minor_of_T_minus = (tz / (2 * dual(t))) ** m * (1 - dual(t) ** 2 * KroneckerDelta(m, M))
det_T_minus = lemma(
    "det T₋",
    calculation(
        det(S) * det(T_minus),
        (det(S * T_minus), determinant_of_product(S, T_minus)),
        (
            (tz / (2 * dual(t))) ** M * (1 - dual(t) ** 2),
            continuant(S * T_minus, minor_of_T_minus, m),
        ),
    ),
)
det_T_minus_is_product = claim(
    "D.1b",
    step(
        Eq(det(T_minus), over_mu(minus(lam_mu))),
        T_inverse,
        lambda_not_zero,
        over_the_spectrum(T_minus, minus(lam_mu)),
    ),
)
# So λ_μ is none of 0, ±1 and the four bounds (A.1), where the functions of u have their poles.
regular = lemma(
    "no eigenvalue is a special point",
    step(
        NotZero(minus(lam_mu) * chi_of_mode * (4 - chi_of_mode)),
        is_no_eigenvalue(0, P_chi_at_0),
        is_no_eigenvalue(4, P_chi_at_4),
        step(NotZero(det(S) * det(T_minus)), det_T_minus),
        det_T_minus_is_product,
        no_factor_vanishes(minus(lam_mu)),
        where=modes,
    ),
)

# The leading minors at χ_μ are an eigenvector of C, and so of T.
minor_mu = minor.xreplace({phi: phi_mu})
y = named("y[mu]", r"\vec{y}_{\mu}", Table(minor_mu, (m, 0, M - 1), (n, 1, 1)))
last_unit = Table(KroneckerDelta(m, M), (m, 1, M), (n, 1, 1))
at_a_root = calculation(
    last_minor(minor_mu),
    (P_chi(chi_mu), regular, P_chi_by_sines.at(u, u_mu)),
    (0, regular, chi_is_root),
    where=modes,
)
C_on_y = lemma(
    "an eigenvector of C",
    step(Eq(C * y, chi_of_mode * y), at_a_root.times(-last_unit), where=modes),
)
T_on_y = lemma(
    "an eigenvector of T",
    step(
        Eq(T * y, lam_mu * y),
        T_inverse,
        C_on_y,
        shared_eigenvector(P_chi, chi_of_mode, y),
        where=modes,
    ),
)
T_minus_on_y = step(
    Eq(T_minus * y, minus(lam_mu) * y), T_on_y.times(1), C_on_y.times(tz / 2), where=modes
)

# The last row of T₋ meets only the first two entries of y, which fixes the last entry.
last_entry = step(
    Eq(
        at(minor_mu, m, M - 1),
        tz / 2 * (1 / dual(t) - at(minor_mu, m, 1) / dual(z)) / minus(lam_mu),
    ),
    T_minus_on_y.entry(M, 1).times(-1 / minus(lam_mu)),
    where=modes,
)
quantized = lemma(
    "the condition on the eigenvalues",
    step(
        Eq(zeta_mu**M, exp(I * omega_mu)),
        at_a_root.times(zeta_mu / (zeta_mu - first_corner)),
        last_entry.times((last_corner * zeta_mu - 1) / (zeta_mu - first_corner)),
        where=modes,
    ),
)

PROOFS = [det_T_is_product, det_T_minus_is_product]
