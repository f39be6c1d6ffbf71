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
PLUS_MINUS = r"±|\+/?-|\+/−|\\pm"
_MANTISSA, _EXPONENT = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)", r"[ed][+-]?\d{1,4}"
_BRACKETED = re.compile(
    rf"([+-]?{_MANTISSA})({_EXPONENT})? ?\( ?({_MANTISSA}(?:{_EXPONENT})?) ?\)({_EXPONENT})?"
)
_COMMON_EXPONENT = re.compile(rf"\(([^()]*)\)({_EXPONENT})?")
_HAS_ERROR = re.compile(rf"\(|{PLUS_MINUS}")
# What a spreadsheet shows in the place of a result, in any language.
ERROR_VALUE = r"#(?:N/[AD]|NV|[¡¿]?[A-ZÄÖÜ]{3,8}(?:/0)?[!?])"
_GAP = re.compile(
    rf"|[-?.*#–—]+|n[./]?a\.?|<na>|nat|none|null|nil|missing|undefined|indeterminate|{ERROR_VALUE}"
    r"|err:\d+|[+-]?1\.#[a-z]+\d*|[+-]?nan\(\w*\)",
    re.IGNORECASE,
)


def plain_cell(cell: str) -> str:
    """`cell` in lower case, with typographic signs and wide digits made plain."""
    return cell.lower() if cell.isascii() else plain_text(cell)


def is_number(cell: str) -> bool:
    """Whether `cell` is meant as a number; inf and nan are."""
    return _NUMBER.fullmatch(plain_cell(cell)) is not None


def is_gap(cell: str) -> bool:
    """Whether `cell` stands for a value that is not there, as NA, #DIV/0! and ***** do."""
    return _GAP.fullmatch(cell) is not None


def value_and_error(cell: str) -> tuple[str, str] | None:
    """The two numbers of a cell that holds its own error, and None for any other.

    >>> value_and_error("-1.9537(20)"), value_and_error("1.5(2)e3"), value_and_error("2 +/- 0.1")
    (('-1.9537', '20e-4'), ('1.5e3', '2e2'), ('2', '0.1'))
    """
    if not _HAS_ERROR.search(cell):
        return None
    text, power = plain_cell(cell).strip("$"), ""
    if bracketed := _BRACKETED.fullmatch(text):
        value, inner, error, outer = bracketed.groups("")
        if inner and outer:
            return None
        if error.isdigit():  # in units of the last figure
            decimals = len(value.replace(",", ".").partition(".")[2])
            return value + inner + outer, f"{error}e{int((inner or outer)[1:] or 0) - decimals}"
        return value + inner + outer, error + outer
    if common := _COMMON_EXPONENT.fullmatch(text):
        text, power = common.groups("")
    parts = [part.strip() for part in re.split(PLUS_MINUS, text)]
    if len(parts) != 2 or not is_number(parts[0] + power):
        return None
    error = parts[1] + power
    return (parts[0] + power, error) if is_number(error) or is_gap(error) else None


def is_numeric(cell: str) -> bool:
    """Whether `cell` is a number, with its error or without."""
    return is_number(cell) or value_and_error(cell) is not None


def is_word(cell: str) -> bool:
    """Whether `cell` is neither a number nor a gap."""
    return not (is_numeric(cell) or is_gap(cell))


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
