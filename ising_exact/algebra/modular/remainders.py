"""Integers from their residues, by the Chinese remainder theorem."""

from collections.abc import Mapping
from functools import lru_cache, partial
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

from ising_exact.runtime.execution import Execution

Words = NDArray[np.unsignedinteger]

# Residues in one task: bounds the memory, and the wait for Ctrl-C.
_RESIDUES_A_TASK = 1 << 18
# Up to this many primes are combined by one matrix product, and more by halves.
_PRIMES_A_LEAF = 128
_SECONDS_A_RESIDUE, _SECONDS_A_BIT = 1e-7, 2.5e-12


def remainder_seconds(count: int, primes: int, bits: int) -> float:
    """About the time on one core for `count` integers of `bits` bits."""
    return count * primes * (_SECONDS_A_RESIDUE + bits * _SECONDS_A_BIT)


def chinese_remainders(
    residues: Mapping[int, Words], execution: Execution | None = None
) -> list[fmpz]:
    """The integers of least absolute value with these residues modulo each prime."""
    primes, count = tuple(residues), len(next(iter(residues.values())))
    size = max(1, _RESIDUES_A_TASK // len(primes))
    table = np.stack(list(residues.values()), axis=1)
    blocks = [table[start : start + size] for start in range(0, count, size)]
    seconds = remainder_seconds(count, len(primes), sum(prime.bit_length() for prime in primes))
    with (execution or Execution(workers=1)).results(
        partial(_combined, primes), blocks, label="remainders", seconds=seconds, in_order=True
    ) as finished:
        return [integer for _, integers in finished for integer in integers]


class _Tree(NamedTuple):
    """Gives Σ r_i c_i · modulus/p_i for some of the primes, where c_i inverts all the others."""

    modulus: fmpz
    size: int
    halves: "tuple[_Tree, _Tree] | None" = None
    basis: fmpz_mat | None = None

    def sums(self, block: Words) -> list[fmpz]:
        if self.halves is None:
            assert self.basis is not None
            return list(
                (fmpz_mat(len(block), self.size, block.ravel().tolist()) * self.basis).entries()
            )
        left, right = self.halves
        pairs = zip(
            left.sums(block[:, : left.size]), right.sums(block[:, left.size :]), strict=True
        )
        return [a * right.modulus + b * left.modulus for a, b in pairs]


def _combined(primes: tuple[int, ...], block: Words) -> list[fmpz]:
    tree = _whole_tree(primes)
    modulus, half = tree.modulus, tree.modulus // 2
    return [(total + half) % modulus - half for total in tree.sums(block)]


@lru_cache(maxsize=1)
def _whole_tree(primes: tuple[int, ...]) -> _Tree:
    return _tree(primes, fmpz(prod(primes)))


def _tree(primes: tuple[int, ...], whole: fmpz) -> _Tree:
    if len(primes) > _PRIMES_A_LEAF:
        left, right = (
            _tree(part, whole) for part in (primes[: len(primes) // 2], primes[len(primes) // 2 :])
        )
        return _Tree(left.modulus * right.modulus, len(primes), (left, right))
    modulus = fmpz(prod(primes))
    basis = [[modulus // prime * pow(int(whole // prime % prime), -1, prime)] for prime in primes]
    return _Tree(modulus, len(primes), basis=fmpz_mat(basis))
