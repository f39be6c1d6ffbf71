"""Matrices of jets, kept as one FLINT matrix for each Taylor coefficient."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import add, itemgetter
from typing import Literal, Self, TypeAlias

from flint import arb, arb_mat

from ising_exact.numbers.jets import Jet, from_coefficients

# The same as Python lists, [coefficient][row][column], from which any block is quickly picked.
Rows: TypeAlias = list[list[arb]]
Entries: TypeAlias = list[Rows]

# Beyond this size, elimination in balls loses more bits than a preconditioner costs.
_LARGEST_ELIMINATION = 4
_LARGEST_DETERMINANT = 24


class PrecisionLost(ArithmeticError):
    """The balls have grown too wide to go on with."""


@dataclass(slots=True)
class JetMatrix:
    """Σ terms[k] ε^k."""

    terms: list[arb_mat]

    @classmethod
    def block(cls, entries: Entries, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """The entries in these rows and columns."""
        return cls([picked(term, rows, columns) for term in entries])

    @classmethod
    def diagonal(cls, taylors: Sequence[Sequence[arb]], order: int) -> Self:
        """The diagonal matrix of the jets with these coefficients."""
        terms = [arb_mat(len(taylors), len(taylors)) for _ in range(order + 1)]
        for i, taylor in enumerate(taylors):
            for term, coefficient in zip(terms, taylor, strict=True):
                term[i, i] = coefficient
        return cls(terms)

    def entries(self) -> Entries:
        """The coefficients as lists of rows."""
        return [term.tolist() for term in self.terms]

    def __add__(self, other: "JetMatrix") -> "JetMatrix":
        return JetMatrix(list(map(add, self.terms, other.terms)))

    def __neg__(self) -> "JetMatrix":
        return JetMatrix([-term for term in self.terms])

    def __matmul__(self, other: "JetMatrix") -> "JetMatrix":
        left, right = self.terms, other.terms
        if len(left) == 1:
            return JetMatrix([left[0] * right[0]])
        return JetMatrix([_convolution(left, right, k) for k in range(len(left))])

    def transposed(self) -> "JetMatrix":
        """The transpose."""
        return JetMatrix([term.transpose() for term in self.terms])

    def plus_one(self) -> "JetMatrix":
        """The sum with the unit matrix."""
        return JetMatrix([self.terms[0] + _unit(self.terms[0].nrows()), *self.terms[1:]])

    def inverse(self) -> "JetMatrix":
        """The inverse. Raises PrecisionLost unless the balls show that it exists."""
        size = self.terms[0].nrows()
        algorithm: Literal["lu", "precond"] = "lu" if size <= _LARGEST_ELIMINATION else "precond"
        try:
            terms = [self.terms[0].solve(_unit(size), algorithm=algorithm)]
        except ZeroDivisionError:
            raise PrecisionLost from None
        for k in range(1, len(self.terms)):
            terms.append(-(terms[0] * _convolution(self.terms[1:], terms, k - 1)))
        return JetMatrix(terms)

    def log_determinant(self, inverse: "JetMatrix | None" = None) -> Jet:
        """ln det of a matrix whose determinant is positive. Derivatives use the `inverse`."""
        taylor = [_determinant(self.terms[0]).log()]
        if not taylor[0].is_finite():
            raise PrecisionLost
        if len(self.terms) > 1:
            # (ln det M)' = tr(M⁻¹ M')
            slope = [k * term for k, term in enumerate(self.terms) if k]
            terms = (inverse or self.inverse()).terms
            taylor += [_convolution(terms, slope, k).trace() / (k + 1) for k in range(len(slope))]
        return from_coefficients(taylor)


def picked(matrix: Rows, rows: Sequence[int], columns: Sequence[int]) -> arb_mat:
    """The entries in these rows and columns."""
    if len(columns) < 2 or not rows:
        return arb_mat(len(rows), len(columns), [matrix[i][j] for i in rows for j in columns])
    pick = itemgetter(*columns)
    return arb_mat([pick(matrix[i]) for i in rows])


def pfaffian(entries: Entries) -> Jet:
    """The Pfaffian, with its sign, of a matrix whose leading Pfaffians are not 0.

    Each Schur complement is taken from the entries themselves, so that an error passes through
    log n steps, and not through n as in elimination.
    """

    def leading(size: int) -> Jet:
        if size == 2:
            return from_coefficients([term[0][1] for term in entries])
        head, tail = range(size // 4 * 2), range(size // 4 * 2, size)
        border = JetMatrix.block(entries, head, tail)
        solved = JetMatrix.block(entries, head, head).inverse() @ border
        rest = JetMatrix.block(entries, tail, tail) + border.transposed() @ solved
        return leading(len(head)) * pfaffian(rest.entries())

    return leading(len(entries[0]))


def _determinant(matrix: arb_mat) -> arb:
    """By halves, at a quarter of the cost of FLINT's method for large matrices."""
    size = matrix.nrows()
    if size <= _LARGEST_DETERMINANT:
        return matrix.det()
    entries, head, tail = [matrix.tolist()], range(size // 2), range(size // 2, size)
    P, Q, R, S = (JetMatrix.block(entries, i, j) for i in (head, tail) for j in (head, tail))
    return _determinant(P.terms[0]) * _determinant((R @ P.inverse() @ -Q + S).terms[0])


def _convolution(left: Sequence[arb_mat], right: Sequence[arb_mat], k: int) -> arb_mat:
    return reduce(add, (left[j] * right[k - j] for j in range(k + 1)))


def _unit(size: int) -> arb_mat:
    return arb_mat(size, size, 1)
