"""The one owner of FLINT's process-wide precision and series length."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from math import ceil, log2

from flint import arb, ctx, fmpq


@contextmanager
def working_precision(bits: int, series_length: int | None = None) -> Iterator[None]:
    """Computes with balls of `bits` bits inside the block, and restores `flint.ctx` after it."""
    saved = ctx.prec, ctx.cap
    ctx.prec = bits
    if series_length is not None:
        ctx.cap = series_length
    try:
        yield
    finally:
        ctx.prec, ctx.cap = saved


def current_precision() -> int:
    """The bits of the innermost `working_precision` block."""
    return ctx.prec


def bits_for(digits: int) -> int:
    """The bits that hold `digits` decimal digits."""
    return ceil(digits * log2(10))


def to_rational(number: Fraction | int) -> fmpq:
    """`number` as FLINT's rational, whose constructors reject a `Fraction`."""
    return fmpq(number.numerator, number.denominator)


def to_ball(number: Fraction | int) -> arb:
    """A ball round `number` at the working precision."""
    return arb(to_rational(number))
