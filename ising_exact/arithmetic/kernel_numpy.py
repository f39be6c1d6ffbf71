"""The lane kernel in plain NumPy. With primes below 2^31, two products fit in 64 bits."""

import numpy as np
from numpy.typing import NDArray

Residues = NDArray[np.uint64]

# The arrays of one tile stay in the second-level cache, and still outweigh NumPy's call overhead.
_TILE = 16384


def multiply(first: Residues, second: Residues, prime: int) -> Residues:
    """The products of `first` and `second`, or of `first` and a single residue."""
    product = first * second
    _reduce(product, np.empty_like(product), np.uint64(prime))
    return product


def step(alpha: Residues, beta: Residues, target: Residues, rows: Residues, prime: int) -> None:
    """target_j ← rows_j + rows_(j+2) + α rows_(j+1) + β target_j."""
    height = max(1, _TILE // len(alpha))
    scratch = np.empty_like(target[:height])
    for top in range(0, len(target), height):
        tile = target[top : top + height]
        near = rows[top : top + len(tile) + 2]
        _update(alpha, beta, tile, near, scratch[: len(tile)], np.uint64(prime))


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
    height, lanes = current.shape
    modulus = np.uint64(prime)
    tiles = max(1, round(height * lanes / _TILE))
    width = -(-lanes // tiles)
    for start in range(0, lanes, width):
        tile = np.s_[..., start : start + width]
        old, new = (np.pad(rows[tile], ((1, 1), (0, 0))) for rows in (previous, current))
        # Operands of one shape spare NumPy its slower broadcasting loops.
        alphas, betas = (np.tile(factor[tile], (height, 1)) for factor in (alpha, beta))
        first, last = corners[tile]
        scratch = np.empty_like(alphas)
        for _ in range(steps):
            # Unreduced: three products of 31-bit residues still fit.
            np.multiply(new[1], first, new[0])
            np.multiply(new[-2], last, new[-1])
            _update(alphas, betas, old[1:-1], new, scratch, modulus)
            old, new = new, old
        current[tile] = new[1:-1]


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
