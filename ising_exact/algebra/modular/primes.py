"""Word-sized primes, their roots of unity, and Chinese remainders."""

from collections.abc import Iterator, Mapping
from itertools import count
from math import lcm

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

# Residues combined in one FLINT call: bounds the memory, and the wait for Ctrl-C.
_CHUNK = 1 << 18


def primes_below(bits: int, order: int = 1) -> Iterator[int]:
    """The odd primes below 2^bits that are 1 modulo `order`, largest first."""
    stride = lcm(2, order)
    for candidate in range((2**bits - 2) // stride * stride + 1, 2, -stride):
        if fmpz(candidate).is_prime():
            yield candidate


def root_of_unity(order: int, prime: int) -> int:
    """A residue of multiplicative order `order`, which must divide prime − 1."""
    if (prime - 1) % order:
        raise ValueError(f"{prime} is not 1 modulo {order}")
    factors = [int(factor) for factor, _ in fmpz(order).factor()]
    roots = (pow(base, (prime - 1) // order, prime) for base in count(2))
    return next(r for r in roots if all(pow(r, order // f, prime) != 1 for f in factors))


def chinese_remainders(residues: Mapping[int, NDArray[np.unsignedinteger]]) -> list[fmpz]:
    """The integers of least absolute value with these residues modulo each prime."""
    modulus = fmpz(1)
    for prime in residues:
        modulus *= prime
    cofactors = ((modulus // prime, prime) for prime in residues)
    basis = fmpz_mat([[rest * pow(int(rest % prime), -1, prime)] for rest, prime in cofactors])
    half = modulus // 2
    length = len(next(iter(residues.values())))
    rows = max(1, _CHUNK // len(residues))
    integers: list[fmpz] = []
    for start in range(0, length, rows):
        block = np.stack([values[start : start + rows] for values in residues.values()], axis=1)
        sums = fmpz_mat(len(block), len(residues), block.ravel().tolist()) * basis
        integers += [(total + half) % modulus - half for total in sums.entries()]
    return integers
