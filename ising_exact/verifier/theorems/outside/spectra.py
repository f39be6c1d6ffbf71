"""Theorems on eigenvalues, polynomials, and sums and products over their roots."""

import sympy
from sympy import KroneckerDelta, Product, Sum

from ising_exact.verifier.language.jacobi import t, u, z
from ising_exact.verifier.language.matrix_notation import (
    Characteristic,
    CharacteristicPolynomial,
    Diagonal,
    coefficient,
    det,
    entry,
    transpose,
)
from ising_exact.verifier.language.notation import Expression, Member, as_expression, at, diff
from ising_exact.verifier.language.quantities import M, P_lam, T, every_mu, lam_mu, mu
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from ising_exact.verifier.theorems.algebra.terms import (
    NotZero,
    Statement,
    free,
    is_rational_in,
    opened,
    recurrent,
)
from ising_exact.verifier.theorems.outside.arguments import (
    Index,
    Matrix,
    Number,
    Polynomial,
    Square,
    Variable,
    Whole,
    p,
)
from ising_exact.verifier.theorems.outside.listed import (
    JACOBI_MATRICES,
    LAGRANGE,
    POLYNOMIALS,
    PRODUCTS,
    SPECTRAL_MAPPING,
    Instance,
    form_of,
    require,
    require_free_of,
)
from ising_exact.verifier.theorems.outside.matrices import (
    exists,
    holds,
    monic_family,
    require_real,
    size,
    tridiagonal,
)

EACH_MU = (as_expression(every_mu),)
DISTINCT = Statement(NotZero(P_lam.prime(lam_mu)), EACH_MU)


def _of_T(f: Expression) -> Expression:
    """A Laurent polynomial in λ_μ, with T for λ_μ."""
    if mu not in free(f):
        return f
    if f.is_Pow and f.exp.is_Integer and (f.exp > 0 or f.base == lam_mu):
        return _of_T(f.base) ** f.exp
    if f.is_Add or f.is_Mul:
        return f.func(*map(_of_T, f.args))
    require(f == lam_mu, "it is no Laurent polynomial in the eigenvalue")
    return T


@form_of(SPECTRAL_MAPPING)
def over_the_spectrum(case: IndexCase, A: Square, f: Number) -> Instance:
    """A = f(T), for a Laurent polynomial f that is given at λ_μ, gives det A = Π f(λ_μ)."""
    require_free_of(mu, A)
    require(size(A, case) == M, "the matrix does not have the size of T")
    return Instance([holds(A, _of_T(opened(f)))], [holds(det(A), Product(f, every_mu))], EACH_MU)


def jacobi_matrix(
    case: IndexCase, P: CharacteristicPolynomial, f: Expression
) -> tuple[Expression, list[Statement]]:
    """The matrix of P, and the hypotheses that it is f(T) and a Jacobi matrix."""
    A = P(0).args[1]
    require(not free(opened(A)) - {M} and size(A, case) == M, "it is no matrix of size M alone")
    require_real(A, case)
    ones = [holds(entry(A, *place), 1, (p, 1, M - 1)) for place in ((p, p + 1), (p + 1, p))]
    return A, [holds(A, _of_T(opened(f))), *tridiagonal(A, M), *ones]


@form_of(JACOBI_MATRICES)
def simple_spectrum(case: IndexCase, P: Polynomial, f: Number) -> Instance:
    """P belongs to a real tridiagonal matrix A of size M with ones beside its diagonal, and A =
    f(T) for a Laurent polynomial f, given at λ_μ. Then the f(λ_μ) are simple roots of P, and the
    λ_μ are distinct.
    """
    slopes = (Statement(NotZero(slope), EACH_MU) for slope in (P.prime(f), P_lam.prime(lam_mu)))
    return Instance(jacobi_matrix(case, P, f)[1], [holds(P(f), 0, every_mu), *slopes], EACH_MU)


@form_of(JACOBI_MATRICES)
def shared_eigenvector(case: IndexCase, P: Polynomial, f: Number, y: Matrix) -> Instance:
    """P belongs to a real tridiagonal matrix A of size M with ones beside its diagonal, and A =
    f(T) for a Laurent polynomial f, given at λ_μ. Then Ay = f(λ_μ) y gives Ty = λ_μ y.
    """
    A, hypotheses = jacobi_matrix(case, P, f)
    return Instance([*hypotheses, holds(A * y, f * y)], [holds(T * y, lam_mu * y)])


@form_of(JACOBI_MATRICES)
def rows_of_eigenvectors(case: IndexCase, P: Polynomial, f: Number, Y: Square) -> Instance:
    """P belongs to a real tridiagonal matrix A of size M with ones beside its diagonal, and A =
    f(T) for a Laurent polynomial f, given at λ_μ. Then YA = diag f(λ_μ) Y gives YT = diag λ_μ Y,
    and YYᵀ = diag Y(μ, 1) Y(μ, M) P'(f(λ_μ)).
    """
    A, hypotheses = jacobi_matrix(case, P, f)
    require_free_of(mu, Y)
    require(size(Y, case) == M, "the matrix does not have the size of T")
    lengths = entry(Y, mu, 1) * entry(Y, mu, M) * P.prime(f)
    return Instance(
        [*hypotheses, holds(Y * A, Diagonal(f, every_mu) * Y)],
        [
            holds(Y * T, Diagonal(lam_mu, every_mu) * Y),
            holds(Y * transpose(Y), Diagonal(lengths, every_mu)),
        ],
        EACH_MU,
    )


@form_of(LAGRANGE)
def lagrange_sum(
    case: IndexCase,
    P: Polynomial,
    root: Number,
    f: Number,
    shift: Number,
    scale: Number,
    index: Index,
    n: Whole,
) -> Instance:
    """If P(x) = Π (x − root) over μ, then Σ f_n/P'(root) is 0 for 0 ≤ n < M − 1, and 1 for n = M −
    1. At x = root, f is a monic family in x: f₀ = 1, f₁ = x − shift₀ and f_(j+1) = (x − shift_j)
    f_j − scale_j f_(j−1), with shift and scale free of μ.
    """
    x = sympy.Symbol("x")
    require(case.covers(sympy.Tuple(n, 0, M - 1, 1)), "the degree is not in 0 … M − 1")
    require_free_of(x, root, P(0))
    require_free_of(mu, n, P(0))
    require_free_of(index, n, P(0))
    return Instance(
        [holds(P(x), Product(x - root, every_mu)), *monic_family(root, f, shift, scale, index)],
        [holds(Sum(at(f, index, n) / P.prime(root), every_mu), KroneckerDelta(n, M - 1))],
        [every_mu, (index, 0, sympy.oo)],
    )


@form_of(PRODUCTS)
def factorwise(
    _case: IndexCase, f: Number, constant: Number, *parts: tuple[Number, Whole]
) -> Instance:
    """With the parts (g, a), (h, b), …, f = constant × gᵃ hᵇ … at each μ gives Π f = constant^M (Π
    g)ᵃ (Π h)ᵇ ….
    """
    require_free_of(mu, constant, *(order for _, order in parts))
    factors = sympy.Mul(*(part**order for part, order in parts))
    products = sympy.Mul(*(Product(part, every_mu) ** order for part, order in parts))
    return Instance(
        [holds(f, constant * factors, every_mu), *(exists(g**a, every_mu) for g, a in parts)],
        [holds(Product(f, every_mu), constant**M * products)],
        EACH_MU,
    )


@form_of(PRODUCTS)
def no_factor_vanishes(_case: IndexCase, f: Number) -> Instance:
    """Π f ≠ 0 gives f ≠ 0 at each μ."""
    return Instance(
        [Statement(NotZero(Product(f, every_mu)))], [Statement(NotZero(f), EACH_MU)], EACH_MU
    )


@form_of(POLYNOMIALS)
def coefficients(case: IndexCase, P: Polynomial, x: Number) -> Instance:
    """P(x) = det(x − A) is Σ b_p x^p over p = 0 … n, where n is the size of A and b_n = 1."""
    A = P(0).args[1]
    n = size(A, case)
    return Instance(
        [], [holds(coefficient(A, n), 1), holds(P(x), Sum(coefficient(A, p) * x**p, (p, 0, n)))]
    )


@form_of(POLYNOMIALS)
def few_roots(case: IndexCase, value: Number) -> Instance:
    """If the value is P(x(u)) for a characteristic polynomial P that is free of u, or for a
    derivative of it up to its degree, and x is not constant, then it is 0 at isolated points only.
    """
    require(isinstance(value, Characteristic), "it is no characteristic polynomial")
    _, A, x, order = value.args
    require_free_of(u, A)
    require(case.at_least(size(A, case), order), "the derivative may be 0")
    return Instance([Statement(NotZero(diff(x, u)))], [Statement(NotZero(value))])


@form_of(POLYNOMIALS)
def distinct_numbers(_case: IndexCase, P: Polynomial, x: Number) -> Instance:
    """Arbitrary numbers x_μ are distinct but for exceptional values. So P'(x_μ) ≠ 0, if P belongs
    to diag x_μ.
    """
    require(isinstance(x, Member) and x.args[1] == mu, "they are no arbitrary numbers")
    hypothesis = holds(P(0).args[1], Diagonal(x, every_mu))
    return Instance([hypothesis], [Statement(NotZero(P.prime(x)), EACH_MU)], EACH_MU)


@form_of(POLYNOMIALS)
def by_its_roots(case: IndexCase, term: Number, x: Variable) -> Instance:
    """A term of a recurrence is det(x − T), if by the degrees of its coefficients it is a monic
    polynomial of degree M in x, it is 0 at each λ_μ, and these are distinct.
    """
    require(isinstance(term, recurrent), "it is no term of a recurrence")
    *parts, n = map(opened, term.args)
    require(all(is_rational_in(part, (z, t, x)) for part in parts), "it has other variables")
    fractions = [sympy.fraction(sympy.cancel(part)) for part in parts]
    require(not any(below.has(x) for _, below in fractions), "it is no polynomial")
    a, b, zeroth, first = (sympy.Poly(above / below, x) for above, below in fractions)
    # Then a f_n has the highest degree of all terms in f_(n+1), from n = 1 on.
    rise = a.degree()
    require(a.LC() == 1 and first.LC() == 1, "it is not monic")
    require(b.degree() < 2 * rise and zeroth.degree() <= first.degree() - rise, "it is not monic")
    require(case.at_least(n, 1), "the recurrence has not begun")
    require(case.same(first.degree() + rise * (n - 1), M), "its degree is not M")
    return Instance([DISTINCT, holds(at(term, x, lam_mu), 0, every_mu)], [holds(P_lam(x), term)])
