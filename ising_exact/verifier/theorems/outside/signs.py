"""Theorems that settle a sign, or the branch of a root."""

from typing import TypeAlias

import sympy
from sympy import I, Product, sqrt

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import F, K, am, cn, k, t, z
from ising_exact.verifier.language.matrix_notation import CharacteristicPolynomial, entry, transpose
from ising_exact.verifier.language.notation import Eq, Expression, modulo, plus
from ising_exact.verifier.language.quantities import M, T, every_mu, held, lam_mu, mu, u_mu
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from ising_exact.verifier.theorems.algebra.size_free import is_positive, is_zero
from ising_exact.verifier.theorems.algebra.terms import Statement, is_rational_in, opened
from ising_exact.verifier.theorems.outside.arguments import Matrix, Number, Polynomial, Whole
from ising_exact.verifier.theorems.outside.listed import (
    FIRST_KIND,
    JACOBI_MATRICES,
    PRODUCTS,
    WEYL,
    Instance,
    form_of,
    require,
    require_free_of,
)
from ising_exact.verifier.theorems.outside.matrices import holds, require_real, size
from ising_exact.verifier.theorems.outside.spectra import jacobi_matrix

Phases: TypeAlias = tuple[tuple[Number, Whole], tuple[Number, Whole], tuple[Number, Whole]]

_NO_SOFT_MODE = tuple(regime for regime in Regime if regime is not Regime.SOFT_MODE)
_ODD = (
    Domain(regimes=_NO_SOFT_MODE, ranges=((mu, 1, M, 2),)),
    Domain(ranges=((mu, 3, M, 2),)),
)
_EVEN = Domain(ranges=((mu, 2, M, 2),))
_SOFT = Domain(regimes=(Regime.SOFT_MODE,), ranges=((mu, 1, 1),))


def _along(
    f: Expression, phase: Expression, square: Expression, domain: Domain
) -> list[tuple[Expression, Domain]]:
    """The hypothesis that f/phase ≥ 0: it is the root of a real number that is its own modulus."""
    require(is_rational_in(opened(square), (z, t, lam_mu)), "a square may not be real")
    modulus = sqrt(held(square**2))
    return [(Eq(f, phase * sqrt(square)), domain), (Eq(modulus, square), domain)]


@form_of(PRODUCTS)
def principal_product(
    _case: IndexCase,
    f: Number,
    square: Number,
    phases: Phases,
    scale: Number,
    radicand: Number,
) -> Instance:
    """Π f = scale × √radicand over μ, if the squares agree, the scale is positive, and f = phase ×
    √(sign × square) with sign × square ≥ 0. There is one (phase, sign) for odd μ, even μ and the
    soft mode. The first two phases have the product 1, and the third is 1 or i times the first. If
    it is −1 or −i times the first, the product is minus that root wherever there is a soft mode.
    """
    (odd, _), (even, _), (soft, _) = phases
    require(all(phase.is_number for phase in (odd, even, soft)), "a phase varies")
    require(is_zero(odd * even - 1), "the phases of odd and even μ do not cancel")
    signs = [s for s in (1, -1) for turn in (sympy.S.One, I) if is_zero(s * turn * odd - soft)]
    require(signs, "the soft mode turns the product by no multiple of π/2")
    require(is_positive(opened(scale)), "the factor before the root may not be positive")
    require_free_of(mu, radicand)
    edges = zip((phases[0], *phases), (*_ODD, _EVEN, _SOFT), strict=True)
    return Instance(
        [holds(Product(f**2, every_mu), scale**2 * radicand)],
        [holds(Product(f, every_mu), signs[0] * scale * sqrt(radicand))],
        [every_mu],
        judged=[pair for (c, sign), on in edges for pair in _along(f, c, sign * square, on)],
        regimes=frozenset(Regime if signs[0] > 0 else _SOFT.regimes),
    )


@form_of(FIRST_KIND)
def inverse_of_amplitude(case: IndexCase, angle: Number, cn_squared: Number) -> Instance:
    """F(angle, k)/2 = u_μ modulo 2K, for k < 1 and odd μ, if angle = am 2u_μ modulo 2π and cn u_μ =
    √cn_squared is real. Of the lines on which the u_μ lie, cn is real only on the real axis.
    """
    require(case.covers(sympy.Tuple(mu, 1, M, 2)), "μ may be even")
    domain = Domain(regimes=(Regime.DISORDERED,), ranges=((mu, 1, M, 2),))
    return Instance(
        [holds(sympy.exp(I * angle), sympy.exp(I * am(2 * u_mu)))],
        [holds(modulo(u_mu, 2 * K), modulo(F(angle, k) / 2, 2 * K))],
        judged=_along(cn(u_mu), sympy.S.One, cn_squared, domain),
        regimes=frozenset(domain.regimes),
    )


@form_of(JACOBI_MATRICES)
def alternating_ends(
    case: IndexCase,
    P: Polynomial,
    slope: Number,
    offset: Number,
    y: Matrix,
    f: Number,
    weight: Number,
    B: Matrix,
) -> Instance:
    """P belongs to A = offset − slope × T₊, a real tridiagonal matrix of size M with ones beside
    its diagonal; the slope is positive and the offset real; and T = BᵀB with a real B. If y is an
    eigenvector of A at λ_μ with the first entry 1, and f is its last entry times a positive weight,
    then √(f²) = (−1)^(μ−1) f.
    """
    value, A, hypotheses = _falling(case, P, slope, offset, B)
    require(_is_positive_with_eigenvalue(opened(weight)), "the weight may not be positive")
    return Instance(
        [
            *hypotheses,
            holds(A * y, value * y),
            holds(entry(y, 1, 1), 1),
            holds(f, weight * entry(y, M, 1)),
        ],
        [holds(sqrt(held(f**2)), (-1) ** (mu - 1) * f)],
    )


@form_of(WEYL)
def spectrum_between(
    case: IndexCase,
    P: Polynomial,
    slope: Number,
    offset: Number,
    top: Number,
    gram: tuple[Matrix, Matrix, Matrix, Matrix],
) -> Instance:
    """P belongs to A = offset − slope × T₊, a real tridiagonal matrix of size M with ones beside
    its diagonal; the slope is positive and the offset real; and T = BᵀB with a real B. gram is (B,
    E, G, b), all real, with A = EᵀE and top − A = GᵀG − bbᵀ for a column b and a rational top. Then
    the eigenvalues x_μ of A are not negative, x_μ ≤ top for μ > 1, and (top − x₁) P(top) ≥ 0.
    """
    value, A, hypotheses = _falling(case, P, slope, offset, gram[0])
    _, E, G, b = gram
    for part in gram:
        require_real(part, case)
    require(top.is_Rational and size(transpose(b) * b, case) == 1, "b is no column")
    return Instance(
        [
            *hypotheses,
            holds(A, transpose(E) * E),
            holds(top - A, transpose(G) * G - b * transpose(b)),
        ],
        [
            not_negative(value, every_mu),
            not_negative(top - value, (mu, 2, M)),
            not_negative((top - value) * P(top), (mu, 1, 1)),
        ],
    )


def not_negative(f: Expression, *ranges: object) -> Statement:
    """f ≥ 0, for a real f."""
    return holds(sqrt(held(f**2)), f, *ranges)


def _falling(
    case: IndexCase,
    P: CharacteristicPolynomial,
    slope: Expression,
    offset: Expression,
    B: Expression,
) -> tuple[Expression, Expression, list[Statement]]:
    """(x_μ, A, hypotheses) for a Jacobi matrix whose eigenvalues x_μ fall as μ rises.

    A = offset − slope × T₊ with a positive slope, and the λ_μ are positive as T = BᵀB is real.
    """
    value = offset - slope * plus(lam_mu)
    A, hypotheses = jacobi_matrix(case, P, value)
    require(is_positive(opened(slope)), "the slope may not be positive")
    require(is_rational_in(opened(offset), (z, t)), "the offset may not be real")
    require_real(B, case)
    return value, A, [*hypotheses, holds(T, transpose(B) * B)]


def _is_positive_with_eigenvalue(value: Expression) -> bool:
    if not value.has(lam_mu):
        return is_positive(value)
    if value.is_Pow and value.exp.is_Integer:
        return _is_positive_with_eigenvalue(value.base)
    parts = map(_is_positive_with_eigenvalue, value.args)
    return value == lam_mu or (bool(value.is_Add or value.is_Mul) and all(parts))
