"""How many digits a ball supports, and printing just those."""

from fractions import Fraction

from flint import arb, fmpz

from ising_exact.errors import ComputationError
from ising_exact.numbers.precision import bits_for, working_precision

# With these spare bits the radius is below a sixteenth of a unit in the last place.
_SPARE_BITS = 5
_SMALLEST_PLAIN_EXPONENT = -5


def missing_bits(ball: arb, digits: int) -> int | None:
    """The relative accuracy that `ball` lacks for `digits` significant digits.

    It is 0 for an exact number or infinity, and None if not even the sign is known.
    """
    if ball.is_exact() and not ball.is_nan():
        return 0
    if not ball.is_finite() or ball.contains(0):
        return None
    return max(0, bits_for(digits) + _SPARE_BITS - ball.rel_accuracy_bits())


def supports(ball: arb, digits: int) -> bool:
    """Whether `ball` is narrow enough to be printed to `digits` significant digits."""
    return missing_bits(ball, digits) == 0


def certified_text(ball: arb, digits: int) -> str:
    """`digits` significant digits, less than one unit in the last place from every point of `ball`.

    An exact zero is `0`, and the infinities are `inf` and `-inf`.

    >>> [certified_text(x, 4) for x in (arb(2) / 3, arb(-99999), arb("1e-30"), arb(0))]
    ['0.6667', '-1.000e+5', '1.000e-30', '0']
    """
    if not supports(ball, digits):
        raise ComputationError(f"a result is not known to {digits} digits, and was withheld")
    if ball.is_zero():
        return "0"
    sign = "-" if ball < 0 else ""
    if not ball.is_finite():
        return sign + "inf"
    figures, exponent = _rounded(ball, digits)
    if not _SMALLEST_PLAIN_EXPONENT <= exponent < digits:
        return f"{sign}{_with_point(figures, 1)}e{exponent:+d}"
    if exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{figures}"
    return sign + _with_point(figures, exponent + 1)


def exact_text(number: Fraction) -> str:
    """`number` as a decimal if it has one, and else as a fraction.

    >>> [exact_text(Fraction(text)) for text in ("-2", "0.044", "1/3")]
    ['-2', '0.044', '1/3']
    """
    numerator, denominator = fmpz(number.numerator), fmpz(number.denominator)
    places = denominator.bit_length()
    scaled, rest = divmod(abs(numerator) * fmpz(10) ** places, denominator)
    if rest:
        return f"{numerator}/{denominator}"
    figures = str(scaled).zfill(places + 1)
    sign = "-" if number < 0 else ""
    return f"{sign}{figures[:-places]}.{figures[-places:]}".rstrip("0").rstrip(".")


def _rounded(ball: arb, digits: int) -> tuple[str, int]:
    """The leading figures of the midpoint's magnitude, and the power of ten of the first."""
    with working_precision(bits_for(digits) + 128):
        # Only the midpoint is converted, to twenty figures more than are kept.
        scaled, _, power = ball.mid().mid_rad_10exp(digits + 20)
    scaled = abs(scaled) * fmpz(10) ** (digits + 1)  # an exact midpoint may come short
    length = len(str(scaled))
    unit = fmpz(10) ** (length - digits)
    figures = str((scaled + unit // 2) // unit)
    carry = len(figures) - digits
    return figures[:digits], int(power) + length - digits - 2 + carry


def _with_point(figures: str, whole: int) -> str:
    return f"{figures[:whole]}.{figures[whole:]}".rstrip(".")
