"""Pickling for balls, which python-flint does not offer."""

from typing import Any, NamedTuple

from flint import acb, arb, fmpz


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


def _inside(item: Any, convert: Any) -> Any:
    if type(item) is dict:
        return {key: convert(entry) for key, entry in item.items()}
    if type(item) in (list, tuple):
        return type(item)(map(convert, item))
    return item
