"""The lane kernel in plain NumPy. With primes below 2^31, four products fit in 64 bits."""

from math import prod

import numpy as np
from numpy.typing import NDArray

Residues = NDArray[np.uint64]

# The arrays of one tile stay in the second-level cache, and still outweigh NumPy's call overhead.
TILE = 16384
_RESIDUES_A_CACHE_LINE = 8
# Four steps in one leap take 18 passes through a tile, and four single steps take 32.
_LEAP = 4
# Fewer steps or entries than this do not repay the set-up of the leaps.
_FEWEST_TO_LEAP = 24


def multiply(first: Residues, second: Residues, prime: int) -> Residues:
    """The products of `first` and `second`, which is broadcast to the shape of `first`."""
    product = first * second
    _reduce(product, np.empty_like(product), np.uint64(prime))
    return product


def step(alpha: Residues, beta: Residues, target: Residues, rows: Residues, prime: int) -> None:
    """target_j ← rows_j + rows_(j+2) + α rows_(j+1) + β target_j."""
    height = max(1, TILE // len(alpha))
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
    # Leaps start from two rows that are a leap apart, and single steps lead up to those.
    leaps = (steps + 1) // _LEAP - 1 if min(height, steps) >= _FEWEST_TO_LEAP else 0
    if leaps:
        weights, images = _leap_weights(alpha, beta, modulus), _images(corners, modulus)
    tiles = max(1, round(height * lanes / TILE))
    width = -(-lanes // (tiles * _RESIDUES_A_CACHE_LINE)) * _RESIDUES_A_CACHE_LINE
    inner = np.s_[_LEAP:-_LEAP]  # the margins are for the neighbours beyond each end
    for start in range(0, lanes, width):
        tile, used = np.s_[..., start : start + width], min(width, lanes - start)
        old, new, earlier = _aligned(3, height + 2 * _LEAP, used)
        old[inner], new[inner] = previous[tile], current[tile]
        # Operands of one shape spare NumPy its slower broadcasting loops.
        scratch, factors = _aligned(height, used), _aligned(_LEAP + 1, height, used)
        factors[0], factors[1] = alpha[tile], beta[tile]
        first, last = corners[tile]
        for left in range(steps - _LEAP * leaps, 0, -1):
            if left == _LEAP - 1:
                earlier[:] = old
            near = new[_LEAP - 1 : 1 - _LEAP]
            # Unreduced: that makes three products in all.
            np.multiply(near[1], first, near[0])
            np.multiply(near[-2], last, near[-1])
            _update(factors[0], factors[1], old[inner], near, scratch, modulus)
            old, new = new, old
        if leaps:
            factors[:] = weights[:, None][tile]
            new = _leap(leaps, factors, images[tile].copy(), earlier, new, scratch, modulus)
        current[tile] = new[inner]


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


def _leap_weights(alpha: Residues, beta: Residues, prime: np.uint64) -> Residues:
    """The weights of the entries at distances 0 to 3, and of the earlier row, in a leap.

    If w_(l+1) = S w_l + β w_(l−1), then w_(l+4) = (S⁴ + 4βS² + 2β²) w_l − β⁴ w_(l−4).
    """
    square, beta_squared = alpha * alpha % prime, beta * beta % prime
    weights = (
        (square + 4 * beta + 12) % prime * square + 8 * beta + 2 * beta_squared + 6,
        4 * alpha % prime * (square + 2 * beta + 3),
        6 * square + 4 * beta + 4,
        4 * alpha,
        (prime - beta_squared) * beta_squared,
    )
    return np.stack(weights) % prime


def _images(corners: Residues, prime: np.uint64) -> Residues:
    """g_0 … g_3 for both ends, such that the entries beyond one are w_(−1−m) = Σ g_(m−j) w_j.

    Steps keep w_(j−1) − corner · w_j odd in j, which makes Σ g_m y^m = (corner − y)/(1 − corner y).
    """
    images = [corners, (corners * corners + (prime - 1)) % prime]
    while len(images) < _LEAP:
        images.append(images[-1] * corners % prime)
    return np.stack(images)


def _leap(
    leaps: int,
    weights: Residues,
    images: Residues,
    old: Residues,
    new: Residues,
    scratch: Residues,
    prime: np.uint64,
) -> Residues:
    """The row after so many leaps."""
    rows = np.arange(len(new))
    inside = np.stack([rows[_LEAP:], rows[::-1][_LEAP:]], axis=1)[:_LEAP]
    outside = np.stack([rows[_LEAP - 1 :: -1], rows[-_LEAP:]], axis=1)
    for _ in range(leaps):
        ends = new[inside]
        beyond = images * ends[0]
        for j in range(1, _LEAP):
            beyond[j:] += images[:-j] * ends[j]
        _reduce(beyond, ends, prime)
        new[outside] = beyond

        near = [new[shift : shift + len(scratch)] for shift in range(2 * _LEAP + 1)]
        target = old[_LEAP:-_LEAP]
        np.multiply(target, weights[_LEAP], target)
        np.multiply(near[_LEAP], weights[0], scratch)
        np.add(target, scratch, target)
        for distance in range(1, _LEAP):
            np.add(near[_LEAP - distance], near[_LEAP + distance], scratch)
            np.multiply(scratch, weights[distance], scratch)
            np.add(target, scratch, target)
            if distance == 1:  # four products so far, and four to come
                _reduce(target, scratch, prime)
        np.add(target, near[0], target)
        np.add(target, near[-1], target)
        _reduce(target, scratch, prime)
        old, new = new, old
    return new


def _reduce(values: Residues, scratch: Residues, prime: np.uint64) -> None:
    # NumPy vectorises division by a constant, but not the remainder.
    np.floor_divide(values, prime, scratch)
    np.multiply(scratch, prime, scratch)
    np.subtract(values, scratch, values)


def _aligned(*shape: int) -> Residues:
    """An empty array that starts on a cache line, so that no vector load straddles two."""
    spare = np.empty(prod(shape) + _RESIDUES_A_CACHE_LINE, np.uint64)
    start = -(spare.ctypes.data // spare.itemsize) % _RESIDUES_A_CACHE_LINE
    return spare[start : start + prod(shape)].reshape(shape)
