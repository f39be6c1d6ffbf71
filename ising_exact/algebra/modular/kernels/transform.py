"""Products of polynomials by the Fourier transform modulo a prime, in machine code.

FLINT multiplies as fast, but moving the coefficients to it and back costs ten times as much.
"""

import numpy as np
from numpy.typing import NDArray

from ising_exact.algebra.modular.kernels.with_numba import (
    compiled,
    product,
    reduced,
    to_double,
    to_residue,
)
from ising_exact.algebra.modular.kernels.with_numpy import Residues

Doubles = NDArray[np.float64]

# Columns that are transformed together: whole vector registers, and few enough for the cache.
_COLUMNS = 32


@compiled
def cyclic_products(columns: Residues, factor: Residues, roots: Residues, p: float) -> Residues:
    """The first rows of each column times `factor`, modulo x^n − 1.

    `roots` are the first n/2 powers of a root of unity of order n, a power of 2. The results are
    n times too large.
    """
    (rows, count), n, r = columns.shape, 2 * len(roots), 1 / p
    twiddles = roots.astype(np.float64)
    spectrum = np.zeros(n)
    for row in range(len(factor)):
        spectrum[row] = to_double(factor[row])
    spectrum = _transform(spectrum, 1, twiddles, p)
    results = np.empty_like(columns)
    for start in range(0, count, _COLUMNS):
        width = min(_COLUMNS, count - start)
        block = np.zeros(n * width)
        for row in range(rows):
            for column in range(width):
                block[row * width + column] = to_double(columns[row, start + column])
        block = _transform(block, width, twiddles, p)
        for row in range(n):
            for at in range(np.uint64(row * width), np.uint64((row + 1) * width)):
                block[at] = product(block[at], spectrum[row], p, r)
        block = _transform(block, width, twiddles, p)
        for row in range(rows):
            mirror = (n - row) & (n - 1)  # a second forward transform reverses the order
            for column in range(width):
                results[row, start + column] = to_residue(block[mirror * width + column], p)
    return results


@compiled
def _transform(source: Doubles, width: int, twiddles: Doubles, p: float) -> Doubles:
    """Stockham's algorithm on `width` interleaved columns. It overwrites `source`."""
    target, r, half = np.empty_like(source), 1 / p, np.uint64(len(source) // 2)
    spacing = 1
    while spacing <= len(twiddles):
        run = np.uint64(spacing * width)
        for group in range(len(twiddles) // spacing):
            twiddle, read = twiddles[group * spacing], np.uint64(group) * run
            write = read + read
            for i in range(run):
                first, second = source[read + i], source[read + half + i]
                target[write + i] = reduced(first + second, p, r)
                target[write + run + i] = product(first - second, twiddle, p, r)
        source, target = target, source
        spacing *= 2
    return source
