"""The spellings of a number in a table."""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from ising_exact.numbers.reading import exact_number, plain_text

# No two parts of a pattern can match the same characters, so a long cell takes linear time.
_NUMBER = re.compile(
    r"[+-]?(?:(?:\d[\d.,]*|[.,]\d+)(?:[edq][+-]?\d+|[+-]\d{3})?(?:/\d+)?|inf(?:inity)?|nan)",
    re.ASCII,
)
# Fortran writes D or Q for E, and leaves the letter out before three digits.
_FORTRAN = re.compile(r"(?<=[\d.])(?:[dq](?=[+-]?\d)|(?=[+-]\d{3}$))")
_SHORT_DECIMAL = re.compile(r"(-?\d{1,40})(?:\.(\d{0,40}))?(?:[eE]([+-]?\d{1,3}))?", re.ASCII)


def plain_cell(cell: str) -> str:
    """`cell` in lower case, with typographic signs and wide digits made plain."""
    return cell.lower() if cell.isascii() else plain_text(cell)


def is_number(cell: str) -> bool:
    """Whether `cell` is meant as a number; inf and nan are."""
    return _NUMBER.fullmatch(plain_cell(cell)) is not None


def cell_decimal(cell: str, name: str) -> Decimal:
    """A measured value with the figures that were written, of any length. It may be inf or NaN."""
    if is_number(cell) and "/" not in cell:
        with suppress(InvalidOperation):
            return Decimal(_FORTRAN.sub("e", plain_cell(cell)))
    number = exact_number(cell, name)
    return Decimal(number.numerator) / Decimal(number.denominator)


def cell_number(cell: str, name: str) -> Fraction:
    """The exact value of a cell, in any spelling of `exact_number` or of Fortran.

    >>> [str(cell_number(cell, "J")) for cell in ("2.0D0", "-.5", "1.25e-1", "1/3")]
    ['2', '-1/2', '1/8', '1/3']
    """
    if short := _SHORT_DECIMAL.fullmatch(cell):  # ten times as fast as the general reader
        whole, fraction, exponent = short.groups("")
        figures, power = int(whole + fraction), int(exponent or 0) - len(fraction)
        return Fraction(figures, 10**-power) if power < 0 else Fraction(figures * 10**power)
    if is_number(cell):
        cell = _FORTRAN.sub("e", plain_cell(cell)) if "." in cell or "d" in cell.lower() else cell
    return exact_number(cell, name)
