"""Fisher zeros: the zeros of Z in the complex temperature plane, certified."""

from __future__ import annotations

from functools import reduce
from math import asinh, sqrt
from typing import TYPE_CHECKING

from flint import acb, fmpz_poly

from ising_exact.algebra.roots.certified import is_accurate
from ising_exact.errors import InputError, unknown_name
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.numbers.balls import ComplexBall
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.numbers.reading import plain_text, whole_number
from ising_exact.observables.arguments import read_execution
from ising_exact.observables.zeros import complete, nearest, strips
from ising_exact.observables.zeros.result import FisherZero, FisherZeros
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import duration_text, memory_limit, size_text

if TYPE_CHECKING:
    from concurrent.futures import Executor

MAX_DIGITS = 10_000
MAX_LEADING = 100_000
MAX_HOURS = 2

_SPARE_BITS = 8
_CRITICAL_POINTS = {"x": sqrt(2) - 1, "sinh2K": 1.0, "beta": asinh(1) / 2}
_SPELLINGS = {
    **dict.fromkeys(("x", "exp-2k"), "x"),
    **dict.fromkeys(("sinh2k", "sinh", "s"), "sinh2K"),
    **dict.fromkeys(("beta", "β", "k"), "beta"),
}
_SOLVERS = {
    "x": complete.zeros_in_x,
    "sinh2K": complete.zeros_in_sinh,
    "beta": complete.zeros_in_beta,
}

_Found = list[tuple[acb, int]]


def fisher_zeros(
    lattice: Lattice,
    *,
    variable: str = "x",
    leading: int | None = None,
    digits: int = 15,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> FisherZeros:
    """The zeros of Z at J = 1 in x = exp(−2K), in sinh 2K or in β = K, as certified balls.

    All of them come with multiplicities that add up to the degree.

    Args:
        lattice: The size and the boundary.
        variable: "x", "sinh2K", or "beta" for −ln(x)/2 on the principal branch.
        leading: Only so many zeros nearest to x_c = √2 − 1, one of each conjugate pair. That works
            on far larger lattices, and it is certified too that no nearer one was missed.
        digits: The significant digits of each real and imaginary part.
        workers: The processes that a large job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> zeros = fisher_zeros(Lattice(3, 3), digits=6)
    >>> zeros
    <Fisher zeros of 3 × 3 open, degree 12: 9 distinct in x>
    >>> zeros[0]
    FisherZero(0.201249+0.305193j, multiplicity=1)
    >>> fisher_zeros(Lattice(64, 64, "torus"), leading=1, digits=8)[0]
    FisherZero(0.41659933+0.010930777j, multiplicity=1)
    """
    lattice = require_lattice(lattice, fixed=True)
    variable = _read_variable(variable)
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    execution = read_execution(workers, executor, progress)
    bits = bits_for(digits) + _SPARE_BITS
    if leading is None:
        found = _all_zeros(lattice, variable, bits, execution)
    else:
        leading = whole_number(leading, "leading", 1, MAX_LEADING)
        found = _leading_zeros(lattice, variable, leading, bits, execution)
    zeros = tuple(
        FisherZero(ComplexBall(value, digits), multiplicity, digits)
        for value, multiplicity in found
    )
    return FisherZeros(lattice, variable, digits, complete.degree(lattice), leading, zeros)


def _read_variable(variable: object) -> str:
    text = plain_text(variable) if isinstance(variable, str) else ""
    spelling = "".join(character for character in text if character not in " _*()")
    if spelling not in _SPELLINGS:
        raise unknown_name("variable", variable, _CRITICAL_POINTS)
    return _SPELLINGS[spelling]


def _all_zeros(lattice: Lattice, variable: str, bits: int, execution: Execution) -> _Found:
    _admit(
        complete.estimated_seconds(lattice, bits),
        complete.estimated_bytes(lattice),
        f"all {complete.degree(lattice)} zeros of {lattice}",
        "ask for the leading zeros only (--leading N), or for fewer digits",
    )
    found = _SOLVERS[variable](complete.polynomial_in_x(lattice, execution), bits, execution)
    return _nearest_first(found, variable)


def _leading_zeros(
    lattice: Lattice, variable: str, count: int, bits: int, execution: Execution
) -> _Found:
    """From values of Z or from the polynomial, whichever is cheaper, or else from all zeros."""
    job = f"the {count} leading zeros of {lattice}" if count > 1 else f"a zero of {lattice}"
    way_out = "ask for fewer zeros or digits, or take a smaller or less elongated lattice"
    bits += 16  # for the change of variable
    local = nearest.estimated_seconds(lattice, count, bits)
    exact = strips.polynomial_seconds(lattice)
    squaring = strips.estimated_cost(lattice, count, bits)
    whole = complete.estimated_seconds(lattice, bits)
    # Values need no memory to speak of and use all workers, so they win a close call.
    if local < min(2 * (exact + squaring.seconds), exact + whole):
        _admit(local, 0, job, way_out)
        if near := nearest.leading_zeros(lattice, count, bits, execution):
            return [(_image(x, variable, bits), 1) for x in near]

    polynomial = None
    if squaring.seconds < whole:
        _admit(exact + squaring.seconds, int(squaring.memory), job, way_out)
        polynomial = complete.polynomial_in_x(lattice, execution)
        near = strips.leading_zeros(lattice, polynomial, count, bits, execution) or []
        images = [_image(x, variable, bits) for x in near]
        if images and all(is_accurate(image, bits - 16) for image in images):
            return [(image, 1) for image in images]

    _admit(whole, complete.estimated_bytes(lattice), job, way_out)
    if polynomial is None:
        polynomial = complete.polynomial_in_x(lattice, execution)
    return _first_of_all(polynomial, variable, count, bits, execution)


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


def _admit(seconds: float, memory: int, job: str, way_out: str) -> None:
    if seconds > 3600 * MAX_HOURS:
        raise InputError(
            f"{job} would take about {duration_text(seconds)} on one core, and the limit is "
            f"{MAX_HOURS} hours: {way_out}"
        )
    if memory > memory_limit():
        raise InputError(
            f"{job} would need about {size_text(memory)}, and there are "
            f"{size_text(memory_limit())}: {way_out}"
        )
