"""Reads numbers exactly, as people type or paste them and as Python libraries hold them."""

import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from ising_exact.errors import InputError, quoted

MAX_LENGTH = 4000
MAX_EXPONENT = 100_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?", re.ASCII)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("⁄∕", "/") | dict.fromkeys("\ufeff\u200b", "")
)


def plain_text(text: str) -> str:
    """`text` trimmed and in lower case, with typographic signs and wide digits made plain."""
    # Only width and spacing are folded: full NFKC would read 10² as 102.
    folded = (
        unicodedata.normalize("NFKC", character)
        if unicodedata.decomposition(character).startswith(("<wide>", "<noBreak>"))
        else character
        for character in text
    )
    return "".join(folded).translate(_LOOKALIKES).strip().lower()


def exact_number(value: object, name: str) -> Fraction:
    """The rational number that `value` stands for. A float means its shortest decimal form.

    >>> exact_number("0.44", "T"), exact_number(0.44, "T"), exact_number("−1/3", "J")
    (Fraction(11, 25), Fraction(11, 25), Fraction(-1, 3))
    """
    if isinstance(value, str):
        return _parse(value, name)
    if isinstance(value, bool):
        raise InputError(f"{name} must be a number, not {value}")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    library = type(value).__module__.partition(".")[0]
    if library == "flint" and hasattr(value, "denominator"):
        return Fraction(int(value.numerator), int(value.denominator))  # type: ignore[attr-defined]
    if isinstance(value, float | Decimal) or (
        library == "numpy" and isinstance(value, numbers.Real)
    ):
        return _parse(str(value), name)
    raise InputError(
        f"{name} must be an exact real number (str, int, float, Fraction, Decimal, or a SymPy or "
        f"FLINT rational), not {quoted(value)}"
    )


def whole_number(value: object, name: str, minimum: int, maximum: int) -> int:
    """`value` as an integer from `minimum` to `maximum`; `1e9` is one."""
    number = exact_number(value, name)
    if number.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {_shown(value)}")
    if number < minimum:
        raise InputError(f"{name} must be at least {minimum}, not {_shown(value)}")
    if number > maximum:
        raise InputError(f"{name} must be at most {maximum}, not {_shown(value)}")
    return int(number)


def _shown(value: object) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) > 10**18:
        return "a fraction this long"
    return quoted(value).strip("'")


def _parse(text: str, name: str) -> Fraction:
    if len(text) > MAX_LENGTH:
        raise InputError(f"{name} has {len(text)} characters: give at most {MAX_LENGTH}")
    parts = [_DECIMAL.fullmatch(part.strip()) for part in plain_text(text).split("/")]
    if len(parts) > 2 or not all(parts):
        if re.search(r"\d,\d", text):
            raise InputError(
                f"{name} = {quoted(text)} has a comma: write decimals with a point, as in 0.44, "
                "and leave out thousands separators"
            )
        raise InputError(f"{name} = {quoted(text)} is not a number: write 2, 0.44, 1/3 or 1e-30")
    numerator, *denominator = (_decimal(part, name) for part in parts if part)
    if denominator == [0]:
        raise InputError(f"{name} = {quoted(text)} divides by zero")
    return numerator / denominator[0] if denominator else numerator


def _decimal(match: re.Match[str], name: str) -> Fraction:
    sign, whole, fraction, exponent = match.groups("")
    power = int(exponent or 0)
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"the exponent of {name} must lie within ±{MAX_EXPONENT}")
    return int(sign + whole + fraction) * Fraction(10) ** (power - len(fraction))
