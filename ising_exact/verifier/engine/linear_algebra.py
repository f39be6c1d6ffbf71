"""Small matrices over any of the judges' number types, with no division and no pivoting."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, Generic, Protocol, Self, TypeVar, cast

from ising_exact.verifier.engine.results import NotApplicable


class Arithmetic(Protocol):
    """The operations of a field. python-flint's stubs allow no narrower operand."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...
    def __truediv__(self, other: Any, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


Number = TypeVar("Number", bound=Arithmetic)  # mpmath's, Arb's or an element of the exact field


class Numbers(Protocol[Number]):
    """What linear algebra needs beyond + − × ÷. `zero` is one object, recognised by identity."""

    zero: Number

    def number(self, value: Fraction | int) -> Number: ...

    def dot(self, pairs: Sequence[tuple[Number, Number]]) -> Number: ...


@dataclass(frozen=True)
class Matrix(Generic[Number]):
    """Rows of numbers."""

    rows: list[list[Number]]

    @property
    def shape(self) -> tuple[int, int]:
        """(rows, columns)."""
        return len(self.rows), len(self.rows[0]) if self.rows else 0

    def transposed(self) -> "Matrix[Number]":
        """The transpose."""
        return Matrix([list(column) for column in zip(*self.rows, strict=True)])


def square_size(matrix: object) -> int:
    """The size of a matrix that has to be square."""
    if not isinstance(matrix, Matrix) or matrix.shape[0] != matrix.shape[1]:
        raise NotApplicable("a square matrix is needed")
    return matrix.shape[0]


def diagonal(numbers: Numbers[Number], entries: Sequence[Number]) -> Matrix[Number]:
    """The diagonal matrix with these entries."""
    size = range(len(entries))
    return Matrix([[entries[i] if i == j else numbers.zero for j in size] for i in size])


def assemble(
    numbers: Numbers[Number], cells: Sequence[Sequence[Number | Matrix[Number]]]
) -> Matrix[Number]:
    """A matrix from numbers, or from blocks of one shape, among which a number stands for c·1."""
    blocks = [cell for row in cells for cell in row if isinstance(cell, Matrix)]
    if not blocks:
        return Matrix(cast("list[list[Number]]", cells))
    height = blocks[0].shape[0]
    filled = [
        [cell if isinstance(cell, Matrix) else diagonal(numbers, [cell] * height) for cell in row]
        for row in cells
    ]
    if any(block.shape != blocks[0].shape for row in filled for block in row):
        raise NotApplicable("the blocks of a matrix differ in shape")
    return Matrix(
        [[x for block in row for x in block.rows[i]] for row in filled for i in range(height)]
    )


def sparse_dot(numbers: Numbers[Number], left: Sequence[Number], right: Sequence[Number]) -> Number:
    """Σ left × right, skipping zeros."""
    zero = numbers.zero
    pairs = [(a, b) for a, b in zip(left, right, strict=True) if a is not zero and b is not zero]
    return numbers.dot(pairs) if pairs else zero


def multiply(
    numbers: Numbers[Number], left: Matrix[Number], right: Matrix[Number]
) -> Matrix[Number]:
    """The matrix product."""
    if left.shape[1] != right.shape[0]:
        raise NotApplicable("the shapes in a matrix product do not fit")
    columns = right.transposed().rows
    return Matrix([[sparse_dot(numbers, row, column) for column in columns] for row in left.rows])


def determinant(numbers: Numbers[Number], matrix: Matrix[Number]) -> Number:
    """By Laplace's expansion, with each minor computed once."""
    size = square_size(matrix)

    @cache
    def minor(columns: tuple[int, ...]) -> Number:
        if not columns:
            return numbers.number(1)
        return _expand(numbers, matrix.rows[size - len(columns)], columns, minor)

    return minor(tuple(range(size)))


def pfaffian(numbers: Numbers[Number], matrix: Matrix[Number]) -> Number:
    """By expansion along the first row."""

    @cache
    def minor(indices: tuple[int, ...]) -> Number:
        if not indices:
            return numbers.number(1)
        return _expand(numbers, matrix.rows[indices[0]], indices[1:], minor)

    return minor(tuple(range(square_size(matrix))))


def _expand(
    numbers: Numbers[Number],
    row: list[Number],
    columns: tuple[int, ...],
    minor: Callable[[tuple[int, ...]], Number],
) -> Number:
    places = [place for place, column in enumerate(columns) if row[column] is not numbers.zero]
    signed = [-row[columns[place]] if place % 2 else row[columns[place]] for place in places]
    minors = [minor(columns[:place] + columns[place + 1 :]) for place in places]
    return sparse_dot(numbers, signed, minors)


def characteristic(
    numbers: Numbers[Number], matrix: Matrix[Number]
) -> tuple[list[Number], Matrix[Number]]:
    """The coefficients of det(x − A) from x⁰ up, and −c₀ A⁻¹ (Faddeev and LeVerrier)."""
    size = square_size(matrix)
    coefficients = [numbers.number(1)]
    cofactors = product = diagonal(numbers, [numbers.zero] * size)
    for step in range(1, size + 1):
        cofactors = Matrix([row[:] for row in product.rows])
        for i in range(size):
            cofactors.rows[i][i] = cofactors.rows[i][i] + coefficients[-1]
        product = multiply(numbers, matrix, cofactors)
        scale = numbers.number(Fraction(-1, step))
        coefficients.append(numbers.dot([(product.rows[i][i], scale) for i in range(size)]))
    return coefficients[::-1], cofactors
