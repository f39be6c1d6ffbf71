"""The lane kernel compiled by Numba: 49-bit primes in doubles, exact by fused multiply-add.

A product a·b is the exact sum of its rounded value h and fma(a, b, −h). With |a|, |b| ≤ p < 2^49,
q = round(h/p) is off by less than 3/4 from h/p, so h − q·p is an integer below 2^53 that one more
fma gives exactly, and the reduced result again lies within ±p.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic

from ising_exact.algebra.modular.kernels.with_numpy import Residues

Function = TypeVar("Function", bound=Callable[..., Any])

# Lanes in a tile of `sweep`: whole vector registers, and few enough to stay in the nearest caches.
_WIDTH = 64


def _compiled(function: Function) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # no folder for the cache is writable
        return cast(Function, numba.njit(error_model="numpy")(function))


def _fma_signature(_context: Any, a: Any, b: Any, c: Any) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return builder.fma(*operands)

    return numba.float64(numba.float64, numba.float64, numba.float64), emit


_fma: Callable[[float, float, float], float] = cast(Any, intrinsic)(_fma_signature)


@_compiled
def _multiply_add(a: float, b: float, addend: float, prime: float, reciprocal: float) -> float:
    """a·b + addend, within ±p, for |addend| ≤ 4p."""
    high = a * b
    quotient = np.rint((high + addend) * reciprocal)
    return _fma(-quotient, prime, high) + (_fma(a, b, -high) + addend)


@_compiled
def _multiply(a: float, b: float, prime: float, reciprocal: float) -> float:
    high = a * b
    return _fma(-np.rint(high * reciprocal), prime, high) + _fma(a, b, -high)


@_compiled
def _load(residue: Any) -> Any:
    return np.float64(np.int64(residue))


@_compiled
def _store(value: float, prime: float) -> Any:
    return np.uint64(np.int64(value + prime if value < 0 else value))


@_compiled
def _multiply_lanes(first: Residues, second: Residues, prime: float) -> Residues:
    product = np.empty_like(first)
    reciprocal = 1 / prime
    for lane in range(len(first)):
        value = _multiply(_load(first[lane]), _load(second[lane]), prime, reciprocal)
        product[lane] = _store(value, prime)
    return product


@_compiled
def _step(alpha: Residues, beta: Residues, target: Residues, rows: Residues, prime: float) -> None:
    reciprocal = 1 / prime
    for j in range(len(target)):
        out, below, middle, above = target[j], rows[j], rows[j + 1], rows[j + 2]
        for lane in range(len(alpha)):
            total = _multiply(_load(alpha[lane]), _load(middle[lane]), prime, reciprocal)
            total += _load(below[lane] + above[lane])
            total = _multiply_add(_load(beta[lane]), _load(out[lane]), total, prime, reciprocal)
            out[lane] = _store(total, prime)


@_compiled
def _sweep(
    factors: Residues, previous: Residues, current: Residues, steps: int, prime: float
) -> None:
    height, lanes = current.shape
    reciprocal = 1 / prime
    old, new = np.zeros((height + 2, _WIDTH)), np.zeros((height + 2, _WIDTH))
    near = np.zeros((4, _WIDTH))
    alpha, beta, first, last = near[0], near[1], near[2], near[3]
    for start in range(0, lanes, _WIDTH):
        used = min(_WIDTH, lanes - start)
        _load_tile(near, factors, start, used)
        _load_tile(old[1:], previous, start, used)
        _load_tile(new[1:], current, start, used)
        for _ in range(steps):
            for lane in range(_WIDTH):
                new[0, lane] = _multiply(first[lane], new[1, lane], prime, reciprocal)
            for lane in range(_WIDTH):
                new[height + 1, lane] = _multiply(last[lane], new[height, lane], prime, reciprocal)
            for j in range(height):
                out, below, middle, above = old[j + 1], new[j], new[j + 1], new[j + 2]
                for lane in range(_WIDTH):
                    total = _multiply(alpha[lane], middle[lane], prime, reciprocal)
                    total += below[lane] + above[lane]
                    out[lane] = _multiply_add(beta[lane], out[lane], total, prime, reciprocal)
            old, new = new, old
        for j in range(height):
            result, row = current[j, start:], new[j + 1]
            for lane in range(used):
                result[lane] = _store(row[lane], prime)


@_compiled
def _load_tile(tile: Any, rows: Residues, start: int, used: int) -> None:
    for j in range(len(rows)):
        row = rows[j, start:]
        for lane in range(used):
            tile[j, lane] = _load(row[lane])


def multiply(first: Residues, second: Residues, prime: int) -> Residues:
    """The products of `first` and `second`, which is broadcast to the shape of `first`."""
    if second.shape != first.shape:
        second = np.full_like(first, second)
    return _multiply_lanes(first.ravel(), second.ravel(), float(prime)).reshape(first.shape)


def step(alpha: Residues, beta: Residues, target: Residues, rows: Residues, prime: int) -> None:
    """target_j ← rows_j + rows_(j+2) + α rows_(j+1) + β target_j."""
    _step(alpha, beta, target, rows, float(prime))


def sweep(
    alpha: Residues,
    beta: Residues,
    previous: Residues,
    current: Residues,
    corners: Residues,
    steps: int,
    prime: int,
) -> None:
    """Overwrites `current` with the result of `recurrence.sweep`."""
    _sweep(np.stack([alpha, beta, *corners]), previous, current, steps, float(prime))
