"""The one reader of numbers, as people type or paste them and as Python libraries hold them."""

import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor, log10
from typing import Any, NamedTuple, SupportsComplex, SupportsFloat, TypeAlias

from ising_exact.errors import InputError, quoted

# SupportsFloat stands for the numbers of NumPy, SymPy, mpmath, gmpy2 and FLINT.
RealNumber: TypeAlias = str | int | float | Fraction | Decimal | SupportsFloat
AnyNumber: TypeAlias = RealNumber | complex | SupportsComplex | tuple[RealNumber, RealNumber]

MAX_LENGTH = 25_000
MAX_EXPONENT = 100_000
# A ball that stands for one number must be about as narrow as a double is.
_WIDEST_BALL = Fraction(1, 10**13)

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+)|\^([+-]?\d+))?", re.ASCII)
# The sign that starts the imaginary part: the last one that does not belong to an exponent.
_LAST_SIGN = re.compile(r"(.*)(?<![e/^])([+-].*)")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("⁄∕", "/") | dict.fromkeys("\ufeff\u200b", "")
)


class ComplexNumber(NamedTuple):
    """An exact centre, and how far from it the number may lie."""

    real: Fraction
    imag: Fraction
    radius: Fraction = Fraction(0)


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


def complex_number(value: object, name: str) -> ComplexNumber:
    """A real or complex number, a pair of real ones, or a ball, which keeps its radius.

    >>> complex_number("1e-2 − 1/4i", "K")[:2], complex_number(0.1j, "K").imag
    ((Fraction(1, 100), Fraction(-1, 4)), Fraction(1, 10))
    """
    (real, real_radius), (imag, imag_radius) = (_part(part, name) for part in _parts(value, name))
    return ComplexNumber(real, imag, real_radius + imag_radius)


def exact_complex(value: object, name: str) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of one number. A narrow ball means its shortest decimal."""
    real, imag = (_part(part, name) for part in _parts(value, name))
    if real[1] + imag[1] > _WIDEST_BALL * (abs(real[0]) + abs(imag[0])):
        raise InputError(
            f"{name} = {quoted(value)} is too wide a ball to stand for one number: compute it "
            "with a higher flint.ctx.prec, or give its .mid()"
        )
    return _shortest_decimal(*real), _shortest_decimal(*imag)


def exact_number(value: object, name: str) -> Fraction:
    """The rational number that `value` stands for. A float means its shortest decimal form.

    >>> exact_number("0.44", "T"), exact_number(0.44, "T"), exact_number("−1/3", "J")
    (Fraction(11, 25), Fraction(11, 25), Fraction(-1, 3))
    """
    if isinstance(value, str):
        return _parse(value, name)
    if type(value) in (int, Fraction):
        return Fraction(value)  # type: ignore[call-overload, no-any-return]
    if not isinstance(value, tuple):
        real, imag = exact_complex(value, name)
        if not imag:
            return real
    raise InputError(f"{name} must be an exact real number, not {quoted(value)}")


def whole_number(value: object, name: str, minimum: int, maximum: int) -> int:
    """`value` as an integer from `minimum` to `maximum`; `1e9` and `10^9` are such."""
    number = exact_number(value, name)
    if number.denominator != 1:
        raise InputError(f"{name} must be a whole number, not {_shown(value)}")
    if number < minimum:
        raise InputError(f"{name} must be at least {minimum}, not {_shown(value)}")
    if number > maximum:
        raise InputError(f"{name} must be at most {maximum}, not {_shown(value)}")
    return int(number)


def is_infinite(value: object) -> bool:
    """Whether `value` is +∞, in words or as any library holds it."""
    if isinstance(value, str):
        return plain_text(value) in ("inf", "+inf", "infinity", "∞", "oo")
    try:
        return bool(value == float("inf"))
    except (TypeError, ValueError, ArithmeticError):  # an array, or a signalling NaN
        return False


def _shown(value: object) -> str:
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) > 10**18:
        return "a fraction this long"
    return quoted(value).strip("'")


def _parts(value: Any, name: str) -> tuple[Any, Any]:
    """The real and the imaginary part, still in the form that they came in."""
    if getattr(value, "shape", None) == () and hasattr(value, "flat"):  # NumPy's scalar arrays
        value = value[()]
    if isinstance(value, str):
        return _split(value)
    if isinstance(value, tuple):
        if len(value) != 2:
            raise InputError(f"{name} must be one number or a pair (re, im), not {quoted(value)}")
        return value
    if isinstance(value, numbers.Real) or not hasattr(value, "__complex__"):
        return value, 0
    if hasattr(value, "as_real_imag"):  # SymPy
        return value.as_real_imag()  # type: ignore[no-any-return]
    return getattr(value, "real", value), getattr(value, "imag", 0)


def _split(text: str) -> tuple[str, str]:
    plain = plain_text(text).removeprefix("(").removesuffix(")").strip()
    if not plain.endswith(("i", "j")) or len(text) > 2 * MAX_LENGTH + 8:
        return text, "0"
    plain = plain[:-1].rstrip("* ")
    parts = _LAST_SIGN.fullmatch(plain)
    real, imag = parts.groups() if parts else ("", plain)
    sign, size = (imag[0], imag[1:].strip()) if imag.startswith(("+", "-")) else ("", imag)
    return real.strip() or "0", sign + (size or "1")


def _part(value: Any, name: str) -> tuple[Fraction, Fraction]:
    """The midpoint and the radius of a real number."""
    if not hasattr(value, "rad") or not hasattr(value, "man_exp"):
        return _point(value, name), Fraction(0)
    if not value.is_finite():
        raise InputError(f"{name} must be finite, not {quoted(value)}")
    return _binary(value.mid().man_exp(), name), _binary(value.rad().man_exp(), name)


def _point(value: Any, name: str) -> Fraction:
    if isinstance(value, str):
        return _parse(value, name)
    if isinstance(value, bool):
        raise InputError(f"{name} must be a number, not {value}")
    library = type(value).__module__.partition(".")[0]
    if isinstance(value, numbers.Rational) or (
        library == "flint" and hasattr(value, "denominator")
    ):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float | Decimal) or (
        library == "numpy" and isinstance(value, numbers.Real)
    ):
        return _parse(str(value), name)
    if hasattr(value, "_mpf_"):  # the binary floats of mpmath, SymPy and gmpy2
        negative, mantissa, exponent, _ = value._mpf_
        if not mantissa and value != 0 and getattr(value, "is_zero", None) is not True:
            raise InputError(f"{name} must be finite, not {quoted(value)}")
        return _binary((-mantissa if negative else mantissa, exponent if mantissa else 0), name)
    hint = ": give it as a ball, or as sympy.N(x, 50)" if library == "sympy" else ""
    raise InputError(
        f"{name} must be an exact real number (text, or a number of Python, NumPy, SymPy, mpmath "
        f"or FLINT), not {quoted(value)}{hint}"
    )


def _binary(parts: tuple[int, int], name: str) -> Fraction:
    mantissa, exponent = parts
    if abs(exponent) > 4 * MAX_EXPONENT:
        raise _exponent_too_large(name)
    return int(mantissa) * Fraction(2) ** int(exponent)


def _shortest_decimal(midpoint: Fraction, radius: Fraction) -> Fraction:
    """The decimal with the fewest figures in the interval."""
    if not radius:
        return midpoint
    # At most one multiple of this unit lies in the interval, and one of a hundredth of it does.
    unit = Fraction(10) ** (floor(log10(radius.numerator) - log10(radius.denominator)) + 2)
    while abs((nearest := round(midpoint / unit) * unit) - midpoint) > radius:
        unit /= 10
    return nearest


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
    try:
        numerator, *denominator = (_decimal(part, name) for part in parts if part)
        return numerator / denominator[0] if denominator else numerator
    except ZeroDivisionError:
        raise InputError(f"{name} = {quoted(text)} divides by zero") from None


def _decimal(match: re.Match[str], name: str) -> Fraction:
    sign, whole, fraction, tens, power = match.groups("")
    size = Fraction(_integer(whole + fraction), 10 ** len(fraction))
    base, exponent = (size, _integer(power)) if power else (Fraction(10), _integer(tens or "0"))
    if abs(exponent) * max(1, ceil(log10(max(base.numerator, base.denominator)))) > MAX_EXPONENT:
        raise _exponent_too_large(name)
    return (-1 if sign == "-" else 1) * (1 if power else size) * base**exponent


def _integer(figures: str) -> int:
    return int(Decimal(figures))  # int() itself refuses more than 4300


def _exponent_too_large(name: str) -> InputError:
    return InputError(f"the exponent of {name} must lie within ±{MAX_EXPONENT}")
