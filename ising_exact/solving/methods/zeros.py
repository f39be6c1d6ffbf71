"""Fisher zeros: the leading ones from values of Z or from the polynomial, or all of them."""

from functools import reduce
from math import asinh, inf, sqrt
from typing import TypeAlias

from flint import acb, fmpz_poly

from ising_exact.algebra.roots.certified import is_accurate
from ising_exact.errors import GaveUp, Refusal
from ising_exact.model.model import Model
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.runtime.cost import Cost
from ising_exact.runtime.execution import Execution
from ising_exact.solving.want import Plan, Want
from ising_exact.solving.zeros import complete, nearest, squaring

_Found: TypeAlias = list[tuple[acb, int]]

_CRITICAL_POINTS = {"x": sqrt(2) - 1, "sinh2K": 1.0, "beta": asinh(1) / 2}
_SOLVERS = {
    "x": complete.zeros_in_x,
    "sinh2K": complete.zeros_in_sinh,
    "beta": complete.zeros_in_beta,
}
_WAY_OUT = "ask for fewer zeros or digits, or take a smaller or less elongated lattice"
_NOT_FOUND = "these zeros were not found near the critical point, and all zeros are out of reach"


def from_values(model: Model, want: Want) -> Plan[_Found]:
    """Needs no memory to speak of, and uses all workers."""
    lattice, count, bits = model.lattice, want.leading or 0, _bits(want)
    if not count or (seconds := nearest.estimated_seconds(lattice, count, bits)) == inf:
        raise Refusal("values of Z give only zeros near the critical point")

    def run() -> _Found:
        if not (near := nearest.leading_zeros(lattice, count, bits, want.execution)):
            raise GaveUp(_NOT_FOUND)
        return [(_image(x, want.quantities[0], bits), 1) for x in near]

    return Plan(Cost(seconds, tasks=2), run, _WAY_OUT)


def by_squaring(model: Model, want: Want) -> Plan[_Found]:
    """Suits long lattices."""
    lattice, count, bits = model.lattice, want.leading or 0, _bits(want)
    if not count or (cost := squaring.estimated_cost(lattice, count, bits)).seconds == inf:
        raise Refusal("root squaring gives only a few simple zeros")

    def run() -> _Found:
        polynomial = complete.polynomial_in_x(lattice, want.execution)
        near = squaring.leading_zeros(lattice, polynomial, count, bits, want.execution) or []
        images = [_image(x, want.quantities[0], bits) for x in near]
        if not (images and all(is_accurate(image, bits - 16) for image in images)):
            raise GaveUp(_NOT_FOUND)
        return [(image, 1) for image in images]

    seconds = cost.seconds + squaring.polynomial_seconds(lattice)
    return Plan(cost._replace(seconds=seconds), run, _WAY_OUT)


def among_all(model: Model, want: Want) -> Plan[_Found]:
    """Every zero, or the first of them."""
    (variable,), bits, execution = want.quantities, _bits(want), want.execution
    lattice = model.lattice

    def run() -> _Found:
        polynomial = complete.polynomial_in_x(lattice, execution)
        if want.leading:
            return _first_of_all(polynomial, variable, want.leading, bits, execution)
        return _nearest_first(_SOLVERS[variable](polynomial, bits, execution), variable)

    cost = Cost(complete.estimated_seconds(lattice, bits), complete.estimated_bytes(lattice))
    fewer = "ask for the leading zeros only (--leading N), or for fewer digits"
    return Plan(cost, run, _WAY_OUT if want.leading else fewer)


def _bits(want: Want) -> int:
    """Leading zeros need more for the change of variable."""
    return bits_for(want.digits) + (24 if want.leading else 8)


def _first_of_all(
    polynomial: fmpz_poly, variable: str, count: int, bits: int, execution: Execution
) -> _Found:
    found = _nearest_first(complete.zeros_in_x(polynomial, bits, execution), "x")
    found = [(x, multiplicity) for x, multiplicity in found if x.imag >= 0][:count]
    images = [_image(x, variable, bits) for x, _ in found]
    if not all(is_accurate(s, bits - 16) for s in images):
        # Only exact algebra can tell that a real part is exactly zero.
        exact = [s for s, _ in _SOLVERS[variable](polynomial, bits, execution)]
        with working_precision(bits + 32):
            images = [reduce(acb.union, filter(image.overlaps, exact)) for image in images]
    return [(s, multiplicity) for s, (_, multiplicity) in zip(images, found, strict=True)]


def _image(x: acb, variable: str, bits: int) -> acb:
    """`variable` at x or at its conjugate, whichever keeps to the upper half-plane."""
    if variable == "x":
        return x
    with working_precision(bits + 32):
        x = x.conjugate()
        return (1 / x - x) / 2 if variable == "sinh2K" else x.log() / -2


def _nearest_first(found: _Found, variable: str) -> _Found:
    def place(zero: tuple[acb, int]) -> tuple[float, float]:
        point = complex(zero[0])
        return abs(point - _CRITICAL_POINTS[variable]), -point.imag

    return sorted(found, key=place)
