"""An integer polynomial from a formula for its values: evaluate, interpolate, combine."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from math import lcm, prod
from random import Random
from typing import Any, cast

import numpy as np
from flint import fmpz, nmod_poly
from numpy.typing import NDArray

from ising_exact.algebra.modular.interpolation import Axis, interpolate, sample_points
from ising_exact.algebra.modular.kernels.choice import NUMPY, Kernel, is_compiled, kernel_module
from ising_exact.algebra.modular.kernels.with_numpy import Residues
from ising_exact.algebra.modular.lanes import Lanes
from ising_exact.algebra.modular.primes import primes_below
from ising_exact.algebra.modular.remainders import chinese_remainders
from ising_exact.algebra.modular.tape import Tape, TooLong
from ising_exact.errors import ComputationError, InputError
from ising_exact.runtime.checkpoint import Checkpoint
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import duration_text

Terms = dict[tuple[int, ...], fmpz]

LANES = 4096
_ATTEMPTS = 20
_SECONDS_TO_ANNOUNCE = 20
_CHECK_POINTS = 3
_LARGE_BLOCK = 30_000_000


@dataclass(frozen=True)
class BlackBox:
    """A polynomial known by its values modulo primes that are 1 modulo `order`.

    `evaluate` takes one `Modular` for each axis, and equal ones share a recording.
    Every coefficient lies within ±2^bits.
    """

    evaluate: Callable[..., Any]
    axes: tuple[Axis, ...]
    bits: int
    order: int = 1

    @property
    def unknowns(self) -> int:
        """The coefficients to find, and so the points to evaluate for each prime."""
        return prod(axis.unknowns for axis in self.axes)

    def modulo(self, prime: int) -> NDArray[np.unsignedinteger]:
        """The unknown coefficients modulo `prime`, the last axis running fastest."""
        # Once glibc has freed a block this large, it keeps the pages of smaller ones, which it
        # would otherwise return and fault in again for every batch.
        np.empty(_LARGE_BLOCK, np.uint8)
        residues = _avoiding_zeros(self._interpolated, prime)
        return residues.astype(np.uint32) if prime < 2**32 else residues

    def values(self, grid: Sequence[Residues], prime: int) -> Residues:
        """The polynomial at the points whose coordinates are in `grid`."""
        if is_compiled(prime) and (program := _program(self.evaluate, len(grid))):
            return cast(Residues, program.values(grid, prime))
        batches = (np.array_split(coordinate, -(-len(coordinate) // LANES)) for coordinate in grid)
        return np.concatenate(
            [
                self.evaluate(*(Lanes(coordinate, prime) for coordinate in batch)).values
                for batch in zip(*batches, strict=True)
            ]
        )

    def _interpolated(self, prime: int, random: Random) -> Residues:
        seeds = [random.randrange(2, prime) for _ in self.axes]
        lines = (sample_points(*line, prime).values for line in zip(self.axes, seeds, strict=True))
        grid = [coordinate.ravel() for coordinate in np.meshgrid(*lines, indexing="ij")]
        values = self.values(grid, prime)
        # Each pass solves for the leading axis, then moves it to the back.
        for axis, seed in zip(self.axes, seeds, strict=True):
            values = interpolate(axis, seed, values.reshape(axis.unknowns, -1), prime).T
        return values.ravel()


@lru_cache(maxsize=1)
def _program(formula: Callable[..., Any], variables: int) -> Any:
    """The formula for the compiled kernel, or None if it is too long to keep."""
    try:
        return kernel_module("replay").Program(Tape(formula, variables))
    except TooLong:
        return None


def reconstruct(
    box: BlackBox,
    kernel: Kernel,
    execution: Execution,
    seconds: float,
    checkpoint: Checkpoint | None = None,
) -> Terms:
    """The non-zero terms, checked against the formula modulo a prime that was not used."""
    residues = checkpoint.load(box.unknowns) if checkpoint else {}
    stored = set(residues)
    primes = list(_missing_primes(box, kernel.prime_bits, stored))
    seconds *= len(primes) / (len(primes) + len(stored))
    label = "primes"
    if seconds > _SECONDS_TO_ANNOUNCE and execution.executor is None:
        label += f" (about {duration_text(seconds / execution.local_workers)})"
    with execution.results(box.modulo, primes, label=label, seconds=seconds) as finished:
        for index, values in finished:
            residues[primes[index]] = values
            if checkpoint:
                checkpoint.save(primes[index], values)
    _program.cache_clear()
    spare = next(_unused_primes(box, NUMPY.prime_bits, residues))
    terms = _unfolded(box.axes, chinese_remainders(residues, execution))
    if _avoiding_zeros(lambda prime, random: _errors(box, terms, prime, random), spare).any():
        raise ComputationError(
            f"the result failed its check modulo {spare} and was withheld: please report this"
        )
    return terms


def _missing_primes(box: BlackBox, prime_bits: int, known: Collection[int]) -> Iterator[int]:
    modulus = prod(known)
    unused = _unused_primes(box, prime_bits, known)
    while modulus.bit_length() <= box.bits + 1:
        prime = next(unused)
        modulus *= prime
        yield prime


def _unused_primes(box: BlackBox, prime_bits: int, used: Collection[int]) -> Iterator[int]:
    order = box.order
    if prime_bits > NUMPY.prime_bits:
        order = lcm(order, *(axis.transform_order for axis in box.axes))
    yield from (prime for prime in primes_below(prime_bits, order) if prime not in used)
    raise InputError("this lattice needs more primes than a word holds: use thermo for ln Z")


def _avoiding_zeros(attempt: Callable[[int, Random], Residues], prime: int) -> Residues:
    """Repairs a pivot that vanishes in some lane by drawing the points afresh."""
    random = Random(prime)
    for _ in range(_ATTEMPTS):
        try:
            return attempt(prime, random)
        except ZeroDivisionError:
            continue
    raise ComputationError(
        f"a pivot vanished modulo {prime} on {_ATTEMPTS} sets of points: try another route"
    )


def _unfolded(axes: tuple[Axis, ...], unknowns: list[fmpz]) -> Terms:
    terms: Terms = {}
    *outer, last = axes
    inner = list(last.exponents())
    for leading in product(*(axis.exponents() for axis in outer)):
        powers, start = tuple(power for power, _ in leading), 0
        for (_, unknown), following in zip(leading, axes[1:], strict=True):
            start = (start + unknown) * following.unknowns
        for power, unknown in inner:
            if coefficient := unknowns[start + unknown]:
                terms[*powers, power] = coefficient
    return terms


def _errors(box: BlackBox, terms: Terms, prime: int, random: Random) -> Residues:
    """The differences between the terms and the formula at random points."""
    points = [[random.randrange(prime) for _ in box.axes] for _ in range(_CHECK_POINTS)]
    expected: Lanes = box.evaluate(*(Lanes.of(line, prime) for line in zip(*points, strict=True)))
    rows: dict[tuple[int, ...], list[fmpz | int]] = {}
    for powers, coefficient in terms.items():
        row = rows.setdefault(powers[:-1], [])
        row += [0] * (powers[-1] - len(row))  # the terms ascend
        row.append(coefficient)
    found = [0] * len(points)
    for powers, row in rows.items():
        polynomial = nmod_poly(row, prime)
        for index, point in enumerate(points):
            scale = prod(pow(x, power, prime) for x, power in zip(point, powers, strict=False))
            found[index] += scale * int(polynomial(point[-1]))
    return (expected - Lanes.of(found, prime)).values
