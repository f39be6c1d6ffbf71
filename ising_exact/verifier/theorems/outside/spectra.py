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
    p,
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
def over_the_spectrum(case: IndexCase, A: Expression, f: Expression) -> Instance:
    """A = f(T) gives det A = Π f(λ_μ)."""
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
def simple_spectrum(case: IndexCase, P: CharacteristicPolynomial, f: Expression) -> Instance:
    """If f(T) is a Jacobi matrix, the f(λ_μ) are its simple eigenvalues, and the λ_μ distinct."""
    slopes = (Statement(NotZero(slope), EACH_MU) for slope in (P.prime(f), P_lam.prime(lam_mu)))
    return Instance(jacobi_matrix(case, P, f)[1], [holds(P(f), 0, every_mu), *slopes], EACH_MU)


@form_of(JACOBI_MATRICES)
def shared_eigenvector(
    case: IndexCase, P: CharacteristicPolynomial, f: Expression, y: Expression
) -> Instance:
    """An eigenvector of the Jacobi matrix f(T) for f(λ_μ) is one of T for λ_μ."""
    A, hypotheses = jacobi_matrix(case, P, f)
    return Instance([*hypotheses, holds(A * y, f * y)], [holds(T * y, lam_mu * y)])


@form_of(JACOBI_MATRICES)
def rows_of_eigenvectors(
    case: IndexCase, P: CharacteristicPolynomial, f: Expression, Y: Expression
) -> Instance:
    """The same for the rows of Y, which are then orthogonal, with known lengths."""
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
    P: CharacteristicPolynomial,
    root: Expression,
    f: Expression,
    shift: Expression,
    scale: Expression,
    index: Expression,
    n: Expression,
) -> Instance:
    """Σ f_n/P'(root) for a `monic_family` f and 0 ≤ n < M, if P(x) = Π (x − root)."""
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
    case: IndexCase, f: Expression, constant: Expression, *parts: tuple[Expression, Expression]
) -> Instance:
    """f = constant × gᵃ hᵇ … gives Π f = constant^M (Π g)ᵃ (Π h)ᵇ …."""
    require_free_of(mu, constant)
    for _, order in parts:
        require_free_of(mu, as_expression(order))
        case.whole(order)
    factors = sympy.Mul(*(part**order for part, order in parts))
    products = sympy.Mul(*(Product(part, every_mu) ** order for part, order in parts))
    return Instance(
        [holds(f, constant * factors, every_mu), *(exists(g**a, every_mu) for g, a in parts)],
        [holds(Product(f, every_mu), constant**M * products)],
        EACH_MU,
    )


@form_of(PRODUCTS)
def no_factor_vanishes(_case: IndexCase, f: Expression) -> Instance:
    """Π f ≠ 0 gives f ≠ 0 at each μ."""
    return Instance(
        [Statement(NotZero(Product(f, every_mu)))], [Statement(NotZero(f), EACH_MU)], EACH_MU
    )


@form_of(POLYNOMIALS)
def coefficients(case: IndexCase, P: CharacteristicPolynomial, x: Expression) -> Instance:
    """det(x − A) is monic, and its degree is the size of A."""
    A = P(0).args[1]
    require_free_of(p, A, x)
    n = size(A, case)
    return Instance(
        [], [holds(coefficient(A, n), 1), holds(P(x), Sum(coefficient(A, p) * x**p, (p, 0, n)))]
    )


@form_of(POLYNOMIALS)
def few_roots(case: IndexCase, value: Expression) -> Instance:
    """P(x(u)) and P'(x(u)) are 0 at isolated points only, if x is not constant."""
    require(isinstance(value, Characteristic), "it is no characteristic polynomial")
    _, A, x, order = value.args
    require_free_of(u, A)
    require(case.at_least(size(A, case), order), "the derivative may be 0")
    return Instance([Statement(NotZero(diff(x, u)))], [Statement(NotZero(value))])


@form_of(POLYNOMIALS)
def distinct_numbers(_case: IndexCase, P: CharacteristicPolynomial, x: Expression) -> Instance:
    """Arbitrary numbers x_μ are distinct but for exceptional values, and so simple roots."""
    require(isinstance(x, Member) and x.args[1] == mu, "they are no arbitrary numbers")
    hypothesis = holds(P(0).args[1], Diagonal(x, every_mu))
    return Instance([hypothesis], [Statement(NotZero(P.prime(x)), EACH_MU)], EACH_MU)


@form_of(POLYNOMIALS)
def by_its_roots(case: IndexCase, term: Expression, x: Expression) -> Instance:
    """A `recurrent` polynomial in x is det(x − T), if it is monic of degree M and 0 at each λ_μ."""
    require(isinstance(term, recurrent), "it is no term of a recurrence")
    *parts, n = map(opened, term.args)
    require(x.is_Symbol and not x.is_integer and x in free(x), f"{x} is no free variable")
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
