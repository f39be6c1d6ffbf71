"""Theorems on any matrices: powers, determinants and Pfaffians."""

from contextlib import suppress

import sympy
from sympy import KroneckerDelta, Product, Sum, oo, sin

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import (
    Grid,
    Table,
    det,
    entry,
    pfaffian,
    transpose,
)
from ising_exact.verifier.language.notation import Eq, Expression, as_expression, at
from ising_exact.verifier.language.quantities import L, M, SpinSum, every_mu, mu
from ising_exact.verifier.theorems.algebra.entries import (
    entries,
    is_real,
    square_size,
)
from ising_exact.verifier.theorems.algebra.equality import places
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.size_free import is_positive
from ising_exact.verifier.theorems.algebra.terms import (
    NotZero,
    Statement,
    is_index,
    is_matrix,
    opened,
    recurrent,
)
from ising_exact.verifier.theorems.outside.arguments import (
    Factor,
    Index,
    Matrix,
    Number,
    Square,
    SquareOrEmpty,
    Whole,
    p,
    q,
)
from ising_exact.verifier.theorems.outside.listed import (
    COMPLEMENTARY_MINORS,
    CONTINUANT,
    DETERMINANTS,
    GRAM,
    INDUCTION,
    SKEW_TOEPLITZ,
    Instance,
    form_of,
    require,
    require_free_of,
)


def holds(left: object, right: object, *ranges: object) -> Statement:
    """left = right, for all indices in the ranges."""
    return Statement(Eq(left, right), tuple(map(as_expression, ranges)))


def exists(expression: Expression, *ranges: object) -> Statement:
    """The hypothesis that it has a value, which SymPy might hide by cancelling it."""
    return holds(expression, expression, *ranges)


def size(matrix: Expression, case: IndexCase) -> Expression:
    """That of a square matrix, in terms of M where it has M."""
    half = sympy.Symbol("~h", integer=True)
    parity = case.whole(M).constant
    return sympy.expand(square_size(opened(matrix), case).xreplace({half: (M - parity) / 2}))


def require_real(matrix: Expression, case: IndexCase) -> None:
    """The hypothesis that all entries are real."""
    found = entries(opened(matrix), case)
    for row, in_row in places(found.rows, case):
        for column, _ in places(found.columns, in_row):
            require(all(map(is_real, found.at(row, column).values())), "a matrix may not be real")


def tridiagonal(matrix: Expression, n: Expression) -> list[Statement]:
    """The hypothesis that it is."""
    far = (p, 1, n), (q, p + 2, n)
    return [holds(entry(matrix, p, q), 0, *far), holds(entry(matrix, q, p), 0, *far)]


@form_of(INDUCTION)
def intertwining(_case: IndexCase, A: Square, X: Matrix, B: Square, n: Whole) -> Instance:
    """AX = XB gives AⁿX = XBⁿ, for any n for which the powers exist."""
    hypotheses = [exists(A**n), exists(B**n), holds(A * X, X * B)]
    return Instance(hypotheses, [holds(A**n * X, X * B**n)])


@form_of(INDUCTION)
def powers(case: IndexCase, A: Square, F: Square, index: Index, n: Whole) -> Instance:
    """If F(0) = 1 and F(index + 1) = A F(index) for index ≥ 0, then Aⁿ = F(n) for n ≥ 0."""
    require_free_of(index, A)
    require(case.implies(case.whole(n)), "the exponent may be negative")
    require(size(A, case) == size(F, case), "the two matrices differ in size")
    every = (index, 0, oo)
    return Instance(
        [holds(at(F, index, 0), 1), holds(at(F, index, index + 1), A * F, every)],
        [holds(A**n, at(F, index, n))],
        [every],
    )


@form_of(INDUCTION)
def closed_form(_case: IndexCase, term: Number, f: Number, index: Index) -> Instance:
    """The n-th term of a recurrence x_(j+1) = a x_j + b x_(j−1) is f(n), if f(index) obeys the
    recurrence and has the same values at 0 and 1.
    """
    require(isinstance(term, recurrent), "it is no term of a recurrence")
    require_free_of(index, term)
    a, b, zeroth, first, n = term.args
    return Instance(
        [
            holds(at(f, index, 0), zeroth),
            holds(at(f, index, 1), first),
            holds(at(f, index, index + 1), a * f + b * at(f, index, index - 1), (index, 1, oo)),
        ],
        [holds(term, at(f, index, n))],
        [(index, 0, oo)],
    )


@form_of(DETERMINANTS)
def inverse(case: IndexCase, A: Square, B: Square) -> Instance:
    """AB = 1 gives det A ≠ 0 and A⁻¹ = B."""
    require(size(A, case) == size(B, case), "the two matrices differ in size")
    return Instance([holds(A * B, 1)], [Statement(NotZero(det(A))), holds(A**-1, B)])


@form_of(DETERMINANTS)
def inverse_on_both_sides(case: IndexCase, A: Square, B: Square) -> Instance:
    """AB = 1 gives BA = 1."""
    require(size(A, case) == size(B, case), "the two matrices differ in size")
    return Instance([holds(A * B, 1)], [holds(B * A, 1)])


@form_of(DETERMINANTS)
def determinant_of_product(case: IndexCase, *factors: Factor) -> Instance:
    """det(c Aᵀ Bᵏ …) = cⁿ det A (det B)ᵏ …, for numbers c and matrices of one size n."""
    sizes = {size(factor, case) for factor in factors if is_matrix(factor)}
    require(len(sizes) == 1, "the factors differ in size")
    (n,) = sizes

    def of(factor: Expression) -> Expression:
        if not is_matrix(factor):
            return factor**n
        if factor.is_Pow:
            return of(factor.base) ** factor.exp
        return of(factor.args[0]) if isinstance(factor, transpose) else det(factor)

    return Instance([], [holds(det(sympy.Mul(*factors)), sympy.Mul(*map(of, factors)))])


@form_of(DETERMINANTS)
def triangular(case: IndexCase, A: Square, diagonal: Number, index: Index) -> Instance:
    """If A has zeros above its diagonal and diagonal(index) on it, det A is Π diagonal."""
    n = size(A, case)
    require_free_of(index, A)
    every = (index, 1, n)
    return Instance(
        [
            holds(entry(A, index, q), 0, every, (q, index + 1, n)),
            holds(entry(A, index, index), diagonal, every),
        ],
        [holds(det(A), Product(diagonal, every))],
        [every],
    )


@form_of(DETERMINANTS)
def reversal(case: IndexCase, A: Square) -> Instance:
    """If A is the unit matrix of size n with its rows reversed, det A = (−1)^⌊n/2⌋."""
    n = size(A, case)
    exchanges = (n - 1) / 2
    with suppress(NotProved):
        case.whole(n / 2)
        exchanges = n / 2
    case.whole(exchanges)
    reversed_unit = Table(KroneckerDelta(p + q, n + 1), (p, 1, n), (q, 1, n))
    return Instance([holds(A, reversed_unit)], [holds(det(A), (-1) ** exchanges)])


@form_of(DETERMINANTS)
def zero_block(case: IndexCase, B: Square, C: Square, D: Square) -> Instance:
    """det [0, B; C, D] = (−1)ⁿ det(CB), for blocks of size n."""
    n = size(B, case)
    require(size(C, case) == size(D, case) == n, "the blocks differ in size")
    return Instance([], [holds(det(Grid([0, B], [C, D])), (-1) ** n * det(C * B))])


@form_of(CONTINUANT)
def continuant(case: IndexCase, A: SquareOrEmpty, minor: Number, index: Index) -> Instance:
    """A tridiagonal A of size n has det A = minor(n), if minor(0) = 1, minor(1) = A(1, 1) and
    minor(j) = A(j, j) minor(j − 1) − A(j, j − 1) A(j − 1, j) minor(j − 2) for j = 2 … n.
    """
    n = size(A, case)
    require_free_of(index, A)
    last, before = at(minor, index, index - 1), at(minor, index, index - 2)
    beside = entry(A, index, index - 1) * entry(A, index - 1, index)
    return Instance(
        [
            *tridiagonal(A, n),
            holds(at(minor, index, 0), 1),
            holds(at(minor, index, 1), entry(A, 1, 1), (p, 1, n)),
            holds(minor, entry(A, index, index) * last - beside * before, (index, 2, n)),
        ],
        [holds(det(A), at(minor, index, n))],
        [(index, 0, n)],
    )


@form_of(COMPLEMENTARY_MINORS)
def complementary_minors(
    case: IndexCase, A: Square, n: Whole, E: Matrix, F: Matrix, projector: Square
) -> Instance:
    """If Aⁿ and A⁻ⁿ exist, FE = 1 and EF is the projector Π, then det(Π Aⁿ Π + (1 − Π) A⁻ⁿ (1 − Π))
    = det²(F Aⁿ E)/(det A)ⁿ.
    """
    require(size(A, case) == size(projector, case), "the two matrices differ in size")
    split = projector * A**n * projector + (1 - projector) * A**-n * (1 - projector)
    return Instance(
        [exists(A**n), exists(A**-n), holds(F * E, 1), holds(E * F, projector)],
        [holds(det(split), det(F * A**n * E) ** 2 / det(A) ** n)],
    )


def monic_family(
    node: Expression, f: Expression, shift: Expression, scale: Expression, index: Expression
) -> list[Statement]:
    """f₀ = 1 and f_(j+1) = (node − shift) f_j − scale f_(j−1), so that f_j is monic."""
    require_free_of(mu, shift, scale)
    require_free_of(index, node)
    following = (node - shift) * f - scale * at(f, index, index - 1)
    return [
        holds(at(f, index, 0), 1, every_mu),
        holds(at(f, index, 1), node - at(shift, index, 0), every_mu),
        holds(at(f, index, index + 1), following, every_mu, (index, 1, oo)),
    ]


@form_of(GRAM)
def monic_basis(
    _case: IndexCase,
    weight: Number,
    node: Number,
    polynomial: Number,
    shift: Number,
    scale: Number,
    index: Index,
    n: Whole,
) -> Instance:
    """det[Σ w f_p f_q] = det[Σ w x^(p+q)] for p, q = 0 … n − 1, with sums over μ, the weight w and
    the node x, if the polynomial f is a monic family in x: f₀ = 1, f₁ = x − shift₀ and f_(j+1) = (x
    − shift_j) f_j − scale_j f_(j−1), with shift and scale free of μ.
    """
    require_free_of(mu, n)
    require_free_of(index, weight, node, n)
    rows, columns = (p, 0, n - 1), (q, 0, n - 1)
    pair = at(polynomial, index, p) * at(polynomial, index, q)
    return Instance(
        monic_family(node, polynomial, shift, scale, index),
        [
            holds(
                det(Table(Sum(weight * pair, every_mu), rows, columns)),
                det(Table(Sum(weight * node ** (p + q), every_mu), rows, columns)),
            )
        ],
        [every_mu, (index, 0, oo)],
    )


@form_of(DETERMINANTS)
def monic_columns(
    _case: IndexCase, node: Number, index: Index, *halves: tuple[Number, Number, Number]
) -> Instance:
    """In det[a f_(n−1), …, a f₀, b g₀, …, b g_(n−1)], with rows μ and n = M/2, powers of the node x
    may replace f and g. The halves are (a, f, shift) and (b, g, shift). Each has f₀ = 1, f₁ = x −
    shift₀ and f_(j+1) = (x − shift_j) f_j − f_(j−1), with a shift free of μ.
    """
    require(len(halves) == 2, "there are two halves")
    require_free_of(index, *(weight for weight, _, _ in halves))

    def matrix(members: list[Expression]) -> Expression:
        columns = zip(halves, members, (M / 2 - 1 - p, p), strict=True)
        return Grid(
            [Table(a * at(f, index, n), every_mu, (p, 0, M / 2 - 1)) for (a, *_), f, n in columns]
        )

    return Instance(
        [
            known
            for _, f, shift in halves
            for known in monic_family(node, f, shift, sympy.S.One, index)
        ],
        [holds(det(matrix([f for _, f, _ in halves])), det(matrix([node**index] * 2)))],
        [every_mu, (index, 0, oo)],
    )


@form_of(GRAM)
def positive_root(
    case: IndexCase, value: Number, scale: Number, E: Matrix, A: Square, n: Whole, B: Matrix
) -> Instance:
    """value = scale × det(Eᵀ Aⁿ E), if the squares agree, n ≥ 0, A = BᵀB, E and B are real, and
    value and scale are products of powers of positive numbers. The sum over the spins is one such.
    """
    require(case.implies(case.whole(n)), "the exponent may be negative")
    require_real(E, case)
    require_real(B, case)
    for factor in (*sympy.Mul.make_args(opened(value)), *sympy.Mul.make_args(opened(scale))):
        base, exponent = factor.as_base_exp()
        # Every term of the sum over the spins is positive.
        is_known = base == SpinSum(L, M, z, t) or is_positive(base)
        require(is_known and is_index(exponent), f"{factor} may not be positive")
    root = scale * det(transpose(E) * A**n * E)
    return Instance([holds(A, transpose(B) * B), holds(value**2, root**2)], [holds(value, root)])


@form_of(SKEW_TOEPLITZ)
def skew_toeplitz(_case: IndexCase, weight: Number, angle: Number, n: Whole) -> Instance:
    """With sums over μ, the weight w and the angle φ, the Pfaffian of Σ w sin((q − p)φ)/sin φ, for
    p, q = 0 … 2n − 1, is the determinant of Σ w (2 + 2 cos φ)^(p+q), for p, q = 0 … n − 1.
    """
    require_free_of(mu, n)
    skew = Sum(weight * sin((q - p) * angle) / sin(angle), every_mu)
    moment = Sum(weight * (2 + 2 * sympy.cos(angle)) ** (p + q), every_mu)
    toeplitz = Table(skew, (p, 0, 2 * n - 1), (q, 0, 2 * n - 1))
    hankel = Table(moment, (p, 0, n - 1), (q, 0, n - 1))
    return Instance([], [holds(pfaffian(toeplitz), det(hankel))], [every_mu])
