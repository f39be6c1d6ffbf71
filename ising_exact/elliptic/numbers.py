"""The numbers of the u-plane: mpmath's at the border, gmpy2's (called raw) in the inner loops.

No global precision is read or set. An mpmath number of a private context carries its precision
with it, and raw numbers are computed inside `raw_precision`. A raw complex 0 is true in an `if`,
so compare with 0.
"""

import copyreg
from contextlib import AbstractContextManager
from functools import cache, partial
from math import ceil, log2
from typing import Any, NamedTuple, TypeAlias, cast

import gmpy2
from mpmath import MPContext
from mpmath.ctx_mp_python import mpnumeric
from mpmath.libmp import MPZ, from_man_exp

from ising_exact.errors import InputError
from ising_exact.numbers.reading import exact_complex, whole_number

Number: TypeAlias = mpnumeric
Raw: TypeAlias = gmpy2.mpfr | gmpy2.mpc | gmpy2.mpq
Context: TypeAlias = MPContext

MAX_DIGITS = 10_000
GUARD_BITS = 40
MAX_GUARD_BITS = 40_000


def checked_digits(digits: object) -> int:
    return whole_number(digits, "digits", 1, MAX_DIGITS)


def bits_of(digits: int) -> int:
    return ceil((digits + 1) * log2(10))


def context(digits: int) -> Context:
    """The mpmath context whose numbers have `digits` digits, whatever `mpmath.mp` says.

    It has all of mpmath's functions. It is shared, so leave its precision as it is.

    >>> print(context(30).sqrt(2) + 1)
    2.41421356237309504880168872421
    """
    return _context(whole_number(digits, "digits", 1, 10 * MAX_DIGITS))


@cache
def _context(digits: int) -> Context:
    ctx = MPContext()
    ctx.dps = digits
    for kind in (ctx.mpf, ctx.mpc):
        copyreg.pickle(kind, partial(_reduce, digits))
    return ctx


def _reduce(digits: int, number: Number) -> Any:
    return _restore, (digits, hasattr(number, "_mpc_"), number.__getstate__())


def _restore(digits: int, is_complex: bool, state: object) -> Number:
    ctx = _context(digits)
    number = ctx.mpc() if is_complex else ctx.mpf()
    number.__setstate__(state)
    return number


def raw_precision(bits: int) -> AbstractContextManager[object]:
    """Inside this block, raw numbers are computed with `bits` bits."""
    return cast(AbstractContextManager[object], gmpy2.context(precision=bits))


def rounded(value: Raw, ctx: Context) -> Number:
    """A raw number in `ctx`: an mpf if its imaginary part is exactly 0, else an mpc."""
    if not gmpy2.is_finite(value):
        raise InputError("the function has a pole at this point: evaluate it elsewhere")
    real = _parts(value.real, ctx.prec)
    imag = value.imag
    return ctx.make_mpc((real, _parts(imag, ctx.prec))) if imag else ctx.make_mpf(real)


def _parts(value: Raw, bits: int) -> object:
    mantissa, exponent = value.as_mantissa_exp()
    return from_man_exp(MPZ(mantissa), int(exponent), bits, "n")


def raw(value: object, name: str) -> Raw:
    """Any number as a raw complex one, at the current raw precision."""
    if hasattr(value, "_mpc_") and hasattr(value, "context"):
        real, imag = value._mpc_
        return gmpy2.mpc(_raw_real(real, name), _raw_real(imag, name))
    if hasattr(value, "_mpf_") and hasattr(value, "context"):
        return gmpy2.mpc(_raw_real(value._mpf_, name))
    return ExactComplex.read(value, name).raw()


def _raw_real(parts: Any, name: str) -> Raw:
    negative, mantissa, exponent, _ = parts
    if exponent and not mantissa:
        raise InputError(f"{name} is infinite or NaN: it must be a finite number")
    value = gmpy2.mpfr(-mantissa if negative else mantissa)
    return gmpy2.mul_2exp(value, exponent) if exponent >= 0 else gmpy2.div_2exp(value, -exponent)


def principal(function: Any, value: Raw) -> Raw:
    """A logarithm or root with mpmath's value on the cut, whatever the sign of a raw zero."""
    return function(value + gmpy2.mpc(0))


def scale_bits(value: Raw) -> int:
    """How many bits `value` lies above or below 1; for 0, all bits of the current precision."""
    return int(abs(gmpy2.get_exp(abs(value))) if value != 0 else gmpy2.get_context().precision)


class ExactComplex(NamedTuple):
    """A parameter as the user gave it, so that it can be read again at any precision."""

    real: Raw
    imag: Raw

    @classmethod
    def read(cls, value: object, name: str) -> "ExactComplex":
        if isinstance(value, cls):
            return value
        return cls(*map(gmpy2.mpq, exact_complex(value, name)))

    def raw(self) -> Raw:
        return gmpy2.mpc(gmpy2.mpfr(self.real), gmpy2.mpfr(self.imag))
