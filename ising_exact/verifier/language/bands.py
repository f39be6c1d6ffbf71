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
    # Dots stand for equal entries, so the indices may occur in deltas alone.
    rest = entry.xreplace({delta: sympy.Dummy() for delta in entry.atoms(KroneckerDelta)})
    if rest.has(*(limits[0] for limits in ranges)):
        return False
    return bool(_entry(matrix, 9, 2, 5) == 0 and any(_middle_row(matrix)))


def _middle_row(matrix: Expression) -> list[bool]:
    return [_entry(matrix, 9, 5, column) != 0 for column in range(1, 10)]


def _entry(matrix: Expression, size: int, row: int, column: int) -> Expression:
    entry, *ranges = matrix.args
    if isinstance(matrix, Diagonal) and row != column:
        return sympy.S.Zero
    places = {limits[0]: place for limits, place in zip(ranges, (row, column), strict=False)}
    return entry.xreplace({x: sympy.Integer(value) for x, value in {**places, M: size}.items()})


def _drawn(matrix: Expression) -> Expression:
    reach = max(abs(place - 4) for place, is_set in enumerate(_middle_row(matrix)) if is_set)
    is_rising = any(_entry(matrix, 9, 3, column) != 0 for column in (6, 7, 8))
    # The entries of one diagonal or anti-diagonal, of which the dots must not hide any.
    spine = {_entry(matrix, 9, row, 10 - row if is_rising else row) for row in range(1, 10)}
    size = 2 * max(reach, len(spine) > 1) + 3
    middle = size // 2 + 1

    def shown(row: int, column: int) -> Expression:
        value = _entry(matrix, size, row, column)
        is_on_spine = column == (size + 1 - row if is_rising else row)
        if value == 0 and not is_on_spine:
            return _BLANK
        return (_RISING if is_rising else _FALLING) if middle in (row, column) else value

    places = range(1, size + 1)
    return Grid(*([shown(row, column) for column in places] for row in places))
