"""Pickling for balls, which python-flint does not offer."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpz

from ising_exact.numbers.precision import working_precision
from ising_exact.runtime.execution import Execution


class PackedBall(NamedTuple):
    """A real ball as plain data: midpoint and radius, each as (mantissa, power of two)."""

    midpoint: tuple[fmpz, fmpz] | float
    radius: tuple[fmpz, fmpz] | float


class PackedComplexBall(NamedTuple):
    """A complex ball as plain data."""

    real: PackedBall
    imag: PackedBall


def pack(item: Any) -> Any:
    """`item` with each `arb` and `acb` made plain data, also inside lists, tuples and dicts."""
    if isinstance(item, arb):
        midpoint, radius = (
            part.man_exp() if part.is_finite() else float(part) for part in (item.mid(), item.rad())
        )
        return PackedBall(midpoint, radius)
    if isinstance(item, acb):
        return PackedComplexBall(pack(item.real), pack(item.imag))
    return _inside(item, pack)


def unpack(item: Any) -> Any:
    """The inverse of `pack`, at any working precision. A radius may grow in its 30th bit."""
    if isinstance(item, PackedBall):
        return arb(arb(item.midpoint), arb(item.radius))
    if isinstance(item, PackedComplexBall):
        return acb(unpack(item.real), unpack(item.imag))
    return _inside(item, unpack)


def map_in_balls(
    execution: Execution,
    function: Callable[[Any], Any],
    tasks: Sequence[Any],
    label: str,
    seconds: float = inf,
) -> list[Any]:
    """`execution.map` at the working precision, for tasks and results that hold balls."""
    call = partial(_unpacked_call, function, ctx.prec, ctx.cap)
    return list(map(unpack, execution.map(call, pack(list(tasks)), label=label, seconds=seconds)))


def _unpacked_call(function: Callable[[Any], Any], bits: int, length: int, task: Any) -> Any:
    with working_precision(bits, length):
        return pack(function(unpack(task)))


def _inside(item: Any, convert: Any) -> Any:
    if type(item) is dict:
        return {key: convert(entry) for key, entry in item.items()}
    if type(item) in (list, tuple):
        return type(item)(map(convert, item))
    return item
