"""Complex numbers on their way in, read exactly, and on their way out, as balls."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.numbers.reading import MAX_EXPONENT, exact_number, plain_text

# The sign that starts the imaginary part: the last one that does not belong to an exponent.
_LAST_SIGN = re.compile(r"(.*)(?<![e/])([+-].*)")


class ComplexNumber(NamedTuple):
    """An exact centre, and how far from it the number may lie."""

    real: Fraction
    imag: Fraction
    radius: Fraction = Fraction(0)

    def centre(self) -> acb:
        """A ball round the centre at the working precision."""
        return acb(to_ball(self.real), to_ball(self.imag))


def complex_number(value: Any, name: str) -> ComplexNumber:
    """A real or complex number, a pair of real ones, or a ball.

    >>> complex_number("1e-2 − 1/4i", "K")[:2], complex_number(0.1j, "K").imag
    ((Fraction(1, 100), Fraction(-1, 4)), Fraction(1, 10))
    """
    if isinstance(value, str):
        value = _split(value)
    elif isinstance(value, complex) or type(value).__name__.startswith("complex"):  # NumPy's too
        value = value.real, value.imag
    elif hasattr(value, "as_real_imag"):  # SymPy
        if not all(part.is_Rational or part.is_Float for part in value.as_real_imag()):
            raise InputError(
                f"{name} = {quoted(value)} has no exact rational parts: give it as a ball, such as "
                "flint.acb(0, flint.arb.pi() / 4)"
            )
        value = value.as_real_imag()
    elif isinstance(value, acb) or hasattr(value, "_mpc_"):
        value = value.real, value.imag
    if not isinstance(value, tuple):
        value = value, 0
    if len(value) != 2:
        raise InputError(f"{name} must be one number or a pair (re, im), not {quoted(value)}")
    (real, real_radius), (imag, imag_radius) = (_real_part(part, name) for part in value)
    return ComplexNumber(real, imag, real_radius + imag_radius)


def _split(text: str) -> str | tuple[str, str]:
    plain = plain_text(text).removeprefix("(").removesuffix(")").strip()
    if not plain.endswith(("i", "j")):
        return text
    plain = plain[:-1].rstrip("* ")
    parts = _LAST_SIGN.fullmatch(plain)
    real, imag = parts.groups() if parts else ("", plain)
    sign, size = (imag[0], imag[1:].strip()) if imag.startswith(("+", "-")) else ("", imag)
    return real.strip() or "0", sign + (size or "1")


def _real_part(value: Any, name: str) -> tuple[Fraction, Fraction]:
    """Midpoint and radius."""
    if type(value).__name__ in ("mpf", "Float"):  # the binary floats of mpmath and SymPy
        value = arb(value) if value - value == 0 else arb.nan()
    if not isinstance(value, arb):
        return exact_number(value, name), Fraction(0)
    if not value.is_finite():
        raise InputError(f"{name} must be finite, not {quoted(value)}")
    parts = [tuple(map(int, part.man_exp())) for part in (value.mid(), value.rad())]
    if any(abs(exponent) > 4 * MAX_EXPONENT for _, exponent in parts):
        raise InputError(f"the exponent of {name} must lie within ±{MAX_EXPONENT}")
    midpoint, radius = (mantissa * Fraction(2) ** exponent for mantissa, exponent in parts)
    return midpoint, radius


class ComplexBall(acb):
    """An `acb` that pickles, and shows `digits` digits whatever `flint.ctx` says."""

    def __init__(self, ball: acb, digits: int) -> None:
        super().__init__(ball)
        self.digits = digits

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (pack(self), self.digits)

    def __repr__(self) -> str:
        with working_precision(bits_for(self.digits) + 32):
            return self.str(self.digits)

    __str__ = __repr__


def _unpickle(packed: Any, digits: int) -> ComplexBall:
    return ComplexBall(unpack(packed), digits)
