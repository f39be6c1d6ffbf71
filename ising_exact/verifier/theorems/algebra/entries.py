"""The entries of matrices of any size, as sums of terms that hold under linear conditions.

A Kronecker delta becomes a condition, and a sum over an index that a condition fixes has one term.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import product
from typing import NamedTuple, TypeAlias

import sympy
from sympy import I, S

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import (
    Diagonal,
    Grid,
    Table,
    dagger,
    entry,
    transpose,
)
from ising_exact.verifier.language.notation import Expression, NamedMatrix, Term
from ising_exact.verifier.theorems.algebra.conditions import (
    Guarded,
    added,
    multiplied,
    only_if,
    only_where,
    plain,
    summed,
)
from ising_exact.verifier.theorems.algebra.integers import (
    IndexCase,
    NotProved,
    fresh,
    guard,
)
from ising_exact.verifier.theorems.algebra.size_free import is_positive
from ising_exact.verifier.theorems.algebra.terms import (
    Total,
    contains,
    is_index,
    is_matrix,
    substitute,
    with_step,
)

# The sizes of the digits of an index: (M,), or (2, M) in a matrix of blocks. None of them is 1.
Axis: TypeAlias = tuple[Expression, ...]
Place: TypeAlias = tuple[Expression, ...]  # the digits, counted from 0

_PIECEWISE = (sympy.KroneckerDelta, sympy.Abs, sympy.Heaviside)
_SMALL = 4  # a digit up to this size is listed, and a matrix power up to this is multiplied out


class PowerEntry(Term):
    """`PowerEntry(A, n, row, column)`: an entry of Aⁿ, of which nothing is known."""


class Entries(NamedTuple):
    """A matrix. `labels` are the ranges by which its author named the rows and the columns."""

    rows: Axis
    columns: Axis
    at: Callable[[Place, Place], Guarded]
    labels: tuple[Expression | None, Expression | None] = (None, None)


def guarded(scalar: Expression, case: IndexCase) -> Guarded:
    """A number, with its deltas, absolute values, sums and matrix entries worked out."""
    if not contains(scalar, (*_PIECEWISE, Total, entry)):
        return plain(scalar)
    if scalar.is_Add:
        return added([guarded(part, case) for part in scalar.args])
    if scalar.is_Mul:
        return reduce(multiplied, [guarded(part, case) for part in scalar.args])
    if scalar.is_Pow and isinstance(scalar.base, entry) and scalar.exp == 2:
        return multiplied(guarded(scalar.base, case), guarded(scalar.base, case))
    if isinstance(scalar, Total):
        position, length, body = by_position(scalar, case)
        return summed(guarded(body, case), position, length, case)
    if isinstance(scalar, entry):
        return _entry(scalar, case)
    piece = _first_piece(scalar)
    if piece is None:
        return plain(scalar)
    return added(
        [
            multiplied(condition, guarded(_with_piece(scalar, piece, value), case))
            for condition, value in _pieces(piece, case)
        ]
    )


def _is_closed(scalar: Expression) -> bool:
    return isinstance(scalar, Term | sympy.Product)


def _first_piece(scalar: Expression) -> Expression | None:
    if isinstance(scalar, _PIECEWISE):
        return scalar
    pieces = () if _is_closed(scalar) else map(_first_piece, scalar.args)
    return next((piece for piece in pieces if piece is not None), None)


def _with_piece(scalar: Expression, piece: Expression, value: Expression) -> Expression:
    if scalar == piece:
        return value
    if _is_closed(scalar) or not contains(scalar, _PIECEWISE):
        return scalar
    return scalar.func(*(_with_piece(part, piece, value) for part in scalar.args))


def _pieces(piece: Expression, case: IndexCase) -> list[tuple[Guarded, Expression]]:
    if isinstance(piece, sympy.KroneckerDelta):
        equal = only_where(piece.args[0] - piece.args[1], case, is_equation=True)
        unequal = added([plain(S.One), multiplied(plain(S.NegativeOne), equal)])
        return [(equal, S.One), (unequal, S.Zero)]
    argument = piece.args[0]
    form = case.multiple(argument)
    above, below = (
        only_if([guard(side.opposite(), is_equation=False)]) for side in (form.negated(), form)
    )
    if isinstance(piece, sympy.Abs):
        values = argument, -argument, S.Zero
    else:
        values = S.One, S.Zero, piece.args[1]
    zero = only_if([guard(form, is_equation=True)])
    return list(zip((above, below, zero), values, strict=True))


def _length(limits: Expression, case: IndexCase) -> Expression:
    _, first, last, step = with_step(limits)
    if not (step.is_Integer and step > 0):
        raise NotProved(f"{limits} is not a range")
    case.whole(first)
    return case.whole((last - first) / step + 1).expression()


def _index_at(limits: Expression, position: Expression) -> dict[Expression, Expression]:
    index, first, _, step = with_step(limits)
    return {index: first + step * position}


def by_position(
    ranged: Expression, case: IndexCase, position: Expression = None
) -> tuple[Expression, Expression, Expression]:
    """(k, n, f) for a sum or a product of f over k = 0 … n − 1."""
    body, limits = ranged.args
    position = fresh() if position is None else position
    return position, _length(limits, case), substitute(body, _index_at(limits, position))


def _entry(scalar: Expression, case: IndexCase) -> Guarded:
    matrix, row, column = scalar.args
    found = entries(matrix, case)
    if len(found.rows) > 1 or len(found.columns) > 1:
        raise NotProved("an entry of a matrix of blocks is named by one index")
    return found.at((row - 1,)[: len(found.rows)], (column - 1,)[: len(found.columns)])


def size_of(axis: Axis) -> Expression:
    """The number of rows or columns."""
    return sympy.expand(sympy.Mul(*axis))


def _axis(*sizes: Expression) -> Axis:
    return tuple(sympy.sympify(size) for size in sizes if size != 1)


def _is_small(size: Expression) -> bool:
    return bool(size.is_Integer and size <= _SMALL)


def digits(axis: Axis) -> Iterator[Place]:
    """Every place on an axis: each value of a small digit, and a new variable for any other."""
    return product(*(map(sympy.Integer, range(n)) if _is_small(n) else [fresh()] for n in axis))


def _common(first: Axis, second: Axis) -> Axis:
    """The finer of two ways to count the same rows."""
    coarse, fine = sorted((first, second), key=len)
    if first == second:
        return first
    if len(coarse) == 1 and len(fine) == 2 and _is_small(fine[0]) and size_of(fine) == coarse[0]:
        return fine
    raise NotProved("the shapes of two matrices do not fit")


def _reshaped(matrix: Entries, rows: Axis, columns: Axis) -> Entries:
    def flat(place: Place, fine: Axis, own: Axis) -> Place:
        return place if fine == own else (place[0] * fine[1] + place[1],)

    def at(row: Place, column: Place) -> Guarded:
        return matrix.at(flat(row, rows, matrix.rows), flat(column, columns, matrix.columns))

    return Entries(rows, columns, at, matrix.labels)


def unit_times(value: Expression, rows: Axis, columns: Axis, case: IndexCase) -> Entries:
    """A number among matrices stands for that multiple of the unit matrix."""
    if value != 0:
        rows = columns = _common(rows, columns)

    def at(row: Place, column: Place) -> Guarded:
        equal = (
            only_where(a - b, case, is_equation=True) for a, b in zip(row, column, strict=True)
        )
        return reduce(multiplied, equal, guarded(value, case)) if value != 0 else {}

    return Entries(rows, columns, at)


def alike(terms: Sequence[Expression], case: IndexCase) -> list[Entries]:
    """Matrices and numbers, brought to one shape."""
    known = {term: entries(term, case) for term in terms if is_matrix(term)}
    rows = reduce(_common, (matrix.rows for matrix in known.values()))
    columns = reduce(_common, (matrix.columns for matrix in known.values()))
    if any(term != 0 for term in terms if term not in known):
        rows = columns = _common(rows, columns)
    return [
        _reshaped(known[term], rows, columns)
        if term in known
        else unit_times(term, rows, columns, case)
        for term in terms
    ]


def square_size(matrix: Expression, case: IndexCase) -> Expression:
    """The size of a matrix that has to be square."""
    found = entries(matrix, case)
    return size_of(_common(found.rows, found.columns))


def entries(matrix: Expression, case: IndexCase) -> Entries:
    """The shape of a matrix, and its entries."""
    if not is_matrix(matrix):
        raise NotProved("a number stands where a matrix is needed")
    if isinstance(matrix, NamedMatrix):
        return entries(matrix.meaning(), case)
    if matrix.is_Add:
        terms = alike(matrix.args, case)
        labels = next((term.labels for term in terms if any(term.labels)), (None, None))
        return terms[0]._replace(at=lambda r, c: added([x.at(r, c) for x in terms]), labels=labels)
    if matrix.is_Mul:
        scale = sympy.Mul(*(factor for factor in matrix.args if not is_matrix(factor)))
        factors = [entries(factor, case) for factor in matrix.args if is_matrix(factor)]
        whole = reduce(lambda left, right: _product(left, right, case), factors)
        return whole._replace(at=lambda r, c: multiplied(guarded(scale, case), whole.at(r, c)))
    if matrix.is_Pow:
        return _power(matrix.base, matrix.exp, case)
    if isinstance(matrix, transpose | dagger):
        return _transposed(matrix, case)
    if isinstance(matrix, Table):
        return _table(matrix, case)
    if isinstance(matrix, Diagonal):
        return _diagonal(matrix, case)
    if isinstance(matrix, Grid):
        return _grid(matrix, case)
    raise NotProved(f"the checker does not know {matrix.func.__name__}")


def _product(left: Entries, right: Entries, case: IndexCase) -> Entries:
    inner = _common(left.columns, right.rows)
    left, right = _reshaped(left, left.rows, inner), _reshaped(right, inner, right.columns)

    def at(row: Place, column: Place) -> Guarded:
        parts = []
        for place in digits(inner):
            terms = left.at(row, place)
            terms = terms and multiplied(terms, right.at(place, column))
            for position, length in zip(place, inner, strict=True):
                if position.is_Symbol:
                    terms = summed(terms, position, length, case)
            parts.append(terms)
        return added(parts)

    return Entries(left.rows, right.columns, at, (left.labels[0], right.labels[1]))


def unnamed(matrix: Expression) -> Expression:
    """What a named matrix stands for."""
    return unnamed(matrix.meaning()) if isinstance(matrix, NamedMatrix) else matrix


def _power(base: Expression, exponent: Expression, case: IndexCase) -> Entries:
    exponent = case.whole(exponent).expression()
    if isinstance(diagonal := unnamed(base), Diagonal):
        position, length, body = by_position(diagonal, case)
        powers = _diagonal(Diagonal(body**exponent, (position, 0, length - 1)), case)
        return powers._replace(labels=(diagonal.args[1],) * 2)
    found = entries(base, case)
    axis = _common(found.rows, found.columns)
    if exponent == 0:
        return unit_times(S.One, axis, axis, case)
    if _is_small(exponent) and exponent > 0:
        return reduce(lambda left, right: _product(left, right, case), [found] * int(exponent))
    return Entries(axis, axis, lambda r, c: plain(PowerEntry(base, exponent, r, c)))


def _transposed(matrix: Expression, case: IndexCase) -> Entries:
    found = entries(matrix.args[0], case)

    def at(row: Place, column: Place) -> Guarded:
        terms = found.at(column, row)
        if isinstance(matrix, transpose):
            return terms
        if not all(is_real(value, but_for_i=True) for value in terms.values()):
            raise NotProved("it conjugates only functions of the couplings")
        return {conditions: value.xreplace({I: -I}) for conditions, value in terms.items()}

    return Entries(found.columns, found.rows, at, found.labels[::-1])


def is_real(value: Expression, *, but_for_i: bool = False) -> bool:
    """Whether it is plainly real: made of z, t, whole numbers and roots of positive numbers."""
    if value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer):
        return all(is_real(part, but_for_i=but_for_i) for part in value.args)
    if value.is_Pow and value.exp.is_Rational:
        return is_positive(value.base)
    return value in (z, t) or is_index(value) or (but_for_i and value == I)


def _table(matrix: Expression, case: IndexCase) -> Entries:
    body, down, across = matrix.args
    height, width = _axis(_length(down, case)), _axis(_length(across, case))
    # The case may know of other indices with the names of these two.
    own = {down[0]: fresh(), across[0]: fresh()}
    block = entries(substitute(body, own), case) if is_matrix(body) else None
    rows, columns = (block.rows, block.columns) if block else ((), ())
    if any(size.has(*own.values()) for size in (*rows, *columns)):
        raise NotProved("the blocks of a matrix differ in shape")

    def at(row: Place, column: Place) -> Guarded:
        values = _index_at(down, row[0] if height else S.Zero)
        values |= _index_at(across, column[0] if width else S.Zero)
        cell = substitute(body, values)
        if block is None:
            return guarded(cell, case)
        return entries(cell, case).at(row[len(height) :], column[len(width) :])

    return Entries(height + rows, width + columns, at, (None, None) if block else (down, across))


def _diagonal(matrix: Expression, case: IndexCase) -> Entries:
    body, limits = matrix.args
    if is_matrix(body):
        raise NotProved("a diagonal matrix has blocks")
    axis = _axis(_length(limits, case))

    def at(row: Place, column: Place) -> Guarded:
        value = substitute(body, _index_at(limits, row[0] if axis else S.Zero))
        return unit_times(value, axis, axis, case).at(row, column)

    return Entries(axis, axis, at, (limits, limits))


def _grid(matrix: Expression, case: IndexCase) -> Entries:
    height, width = len(matrix.args), len(matrix.args[0])
    cells = [cell for row in matrix.args for cell in row]
    if max(height, width) > _SMALL or any(len(row) != width for row in matrix.args):
        raise NotProved("a matrix that is written out is too large or ragged")
    if any(map(is_matrix, cells)):
        blocks = alike(cells, case)
    else:
        blocks = [unit_times(cell, (), (), case) for cell in cells]
    down, across = _axis(height), _axis(width)

    def at(row: Place, column: Place) -> Guarded:
        parts = []
        for place, block in enumerate(blocks):
            wanted = zip((down, across), (row, column), divmod(place, width), strict=True)
            here = [
                only_where(own[0] - n, case, is_equation=True) for axis, own, n in wanted if axis
            ]
            if all(here):
                cell = block.at(row[len(down) :], column[len(across) :])
                parts.append(reduce(multiplied, here, cell))
        return added(parts)

    return Entries(down + blocks[0].rows, across + blocks[0].columns, at)
