"""The lane kernel in plain NumPy. With primes below 2^31, four products fit in 64 bits."""

from collections.abc import Sequence
from math import prod

import numpy as np
from numpy.typing import NDArray

Residues = NDArray[np.uint64]

# The arrays of one tile stay in the second-level cache, and still outweigh NumPy's call overhead.
TILE = 16384
_RESIDUES_A_CACHE_LINE = 8
_PRODUCTS_A_WORD = 4


def multiply(first: Residues, second: Residues, prime: int) -> Residues:
    """The products of `first` and `second`, which is broadcast to the shape of `first`."""
    product = first * second
    _reduce(product, np.empty_like(product), np.uint64(prime))
    return product


def sum_of_products(
    factors: Sequence[Residues], elements: Sequence[Residues], prime: int
) -> Residues:
    """Σ factor · element, with one reduction for every few terms."""
    total, modulus = elements[0] * factors[0], np.uint64(prime)
    scratch = np.empty_like(total)
    for index in range(1, len(elements)):
        if index % _PRODUCTS_A_WORD == 0:  # four products and a residue still fit
            _reduce(total, scratch, modulus)
        np.multiply(elements[index], factors[index], scratch)
        np.add(total, scratch, total)
    _reduce(total, scratch, modulus)
    return total


def step(alpha: Residues, beta: Residues, target: Residues, rows: Residues, prime: int) -> None:
    """target_j ← rows_j + rows_(j+2) + α rows_(j+1) + β target_j."""
    height = max(1, TILE // len(alpha))
    spare = np.empty_like(target[:height])
    for top in range(0, len(target), height):
        tile = target[top : top + height]
        near = rows[top : top + len(tile) + 2]
        _update(alpha, beta, tile, near, spare[: len(tile)], np.uint64(prime))


def sweep(
    alpha: Residues, beta: Residues, rows: Residues, corners: Residues, steps: int, prime: int
) -> Residues:
    """`recurrence.sweep` from `rows`, the previous and the current one."""
    _, height, lanes = rows.shape
    result: Residues = np.empty_like(rows[0])
    width, modulus = max(8, TILE // height), np.uint64(prime)
    for start in range(0, lanes, width):
        tile = np.s_[..., start : start + width]
        old, new = np.pad(rows[tile], ((0, 0), (1, 1), (0, 0)))
        # Operands of one shape spare NumPy its slower broadcasting loops.
        scratch, *factors = (np.tile(factor[tile], (height, 1)) for factor in (alpha, alpha, beta))
        first, last = corners[tile]
        for _ in range(steps):
            # Unreduced: that makes three products in all.
            np.multiply(new[1], first, new[0])
            np.multiply(new[-2], last, new[-1])
            _update(factors[0], factors[1], old[1:-1], new, scratch, modulus)
            old, new = new, old
        result[tile] = new[1:-1]
    return result


def _update(
    alpha: Residues,
    beta: Residues,
    target: Residues,
    rows: Residues,
    scratch: Residues,
    prime: np.uint64,
) -> None:
    np.multiply(target, beta, target)
    np.multiply(rows[1:-1], alpha, scratch)
    np.add(target, scratch, target)
    np.add(target, rows[:-2], target)
    np.add(target, rows[2:], target)
    _reduce(target, scratch, prime)


def _reduce(values: Residues, scratch: Residues, prime: np.uint64) -> None:
    # NumPy vectorises division by a constant, but not the remainder.
    np.floor_divide(values, prime, scratch)
    np.multiply(scratch, prime, scratch)
    np.subtract(values, scratch, values)


def aligned(*shape: int) -> Residues:
    """An empty array that starts on a cache line, so that no vector load straddles two."""
    spare = np.empty(prod(shape) + _RESIDUES_A_CACHE_LINE, np.uint64)
    start = -(spare.ctypes.data // spare.itemsize) % _RESIDUES_A_CACHE_LINE
    return spare[start : start + prod(shape)].reshape(shape)
