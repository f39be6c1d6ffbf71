"""Banded matrices as the paper draws them: the corners written out, and dots between."""

import sympy
from sympy import KroneckerDelta

from ising_exact.verifier.language.matrix_notation import Diagonal, Grid, Table
from ising_exact.verifier.language.notation import Expression, Named, named
from ising_exact.verifier.language.quantities import M

# Plain LaTeX has no rising dots.
RISING_DOTS = r"\cdot^{\cdot^{\cdot}}"

_BLANK = named("0", "", 0)
_FALLING, _RISING = named("...", r"\ddots", 0), named("...", RISING_DOTS, 0)


def with_bands(expression: Expression) -> Expression:
    """A copy that serves only to be printed, in which no banded matrix has a Kronecker delta."""
    if isinstance(expression, Named) or not expression.has(Table, Diagonal):
        return expression
    if _is_banded(expression):
        return _drawn(expression)
    return expression.func(*map(with_bands, expression.args))


def _is_banded(matrix: Expression) -> bool:
    if not isinstance(matrix, Table | Diagonal):
        return False
    entry, *ranges = matrix.args
    if any(limits[1:] != (1, M) for limits in ranges):
        return False
    if isinstance(matrix, Diagonal):
        return bool(entry.is_Number)
    # Away from its bands and its corners, such a matrix is zero.
    return bool(entry.has(KroneckerDelta) and _entry(matrix, 9, 2, 5) == 0)


def _entry(matrix: Expression, size: int, row: int, column: int) -> Expression:
    entry, *ranges = matrix.args
    if isinstance(matrix, Diagonal):
        return entry * int(row == column)
    (i, _, _), (j, _, _) = ranges
    return entry.xreplace(
        dict(zip((i, j, M), map(sympy.Integer, (row, column, size)), strict=True))
    )


def _drawn(matrix: Expression) -> Expression:
    bands = sum(_entry(matrix, 9, 5, column) != 0 for column in range(1, 10))
    size = 2 * (bands // 2) + 3
    middle = size // 2 + 1
    dots = _FALLING if _entry(matrix, size, 1, size) == 0 else _RISING

    def shown(row: int, column: int) -> Expression:
        value = _entry(matrix, size, row, column)
        return _BLANK if value == 0 else dots if middle in (row, column) else value

    places = range(1, size + 1)
    return Grid(*([shown(row, column) for column in places] for row in places))
