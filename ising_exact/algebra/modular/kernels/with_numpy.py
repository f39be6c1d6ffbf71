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
        near, scratch = rows[top : top + len(tile) + 2], spare[: len(tile)]
        np.multiply(tile, beta, tile)
        np.multiply(near[1:-1], alpha, scratch)
        np.add(tile, scratch, tile)
        np.add(tile, near[:-2], tile)
        np.add(tile, near[2:], tile)
        _reduce(tile, scratch, np.uint64(prime))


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
