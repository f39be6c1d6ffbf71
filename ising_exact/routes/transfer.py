"""The spin transfer matrix, one site at a time, over any ring: ground truth for narrow lattices."""

from collections.abc import Sequence
from math import prod

from ising_exact.algebra.field import Element
from ising_exact.model.generating import BondWeights
from ising_exact.model.lattice import Boundary, Lattice


def column_states(lattice: Lattice) -> int:
    """The base-2 logarithm of the column states to carry: squared if L wraps."""
    return lattice.M if lattice.along_L is Boundary.OPEN else 2 * lattice.M - 1


def spin_sum(lattice: Lattice, horizontal: BondWeights, vertical: BondWeights) -> Element:
    """Σ over spin states of Π over bonds of their weights, given as (satisfied, unsatisfied)."""
    if column_states(lattice.transposed()) < column_states(lattice):
        lattice, horizontal, vertical = lattice.transposed(), vertical, horizontal
    M = lattice.M
    hops: list[list[BondWeights]] = [[] for _ in range(lattice.L)]
    # For each column, weights that depend on the product of the spins whose bits are set.
    factors: list[list[tuple[int, BondWeights]]] = [[] for _ in range(lattice.L)]
    for first, second, is_horizontal, sign in lattice.bonds():
        weights = horizontal if is_horizontal else vertical
        signed = weights if sign > 0 else weights[::-1]
        if is_horizontal:
            hops[first // M].append(signed)
        else:
            factors[first // M].append((1 << first % M ^ 1 << second % M, signed))
    columns: list[list[Element]] = []
    for l, column in enumerate(factors):
        is_repeated = l and column == factors[l - 1]
        columns.append(columns[-1] if is_repeated else _column_weights(M, column))

    def across(vector: list[Element]) -> list[Element]:
        for hop, column in zip(hops, columns[1:], strict=False):
            vector = [a * b for a, b in zip(_hop(vector, hop), column, strict=True)]
        return vector

    if lattice.along_L is Boundary.OPEN:
        return sum(across(columns[0]))
    # Reversing all spins changes no weight: half of the first columns will do.
    total: Element = 0
    for first in range(2 ** (M - 1)):
        start = [weight if state == first else 0 for state, weight in enumerate(columns[0])]
        total += _hop(across(start), hops[-1])[first]
    return 2 * total


def _column_weights(M: int, factors: Sequence[tuple[int, BondWeights]]) -> list[Element]:
    return [
        prod(weights[(state & spins).bit_count() % 2] for spins, weights in factors)
        for state in range(2**M)
    ]


def _hop(vector: list[Element], bonds: Sequence[BondWeights]) -> list[Element]:
    """Sums over the old column, spin by spin, with the bonds that lead to the new one."""
    for m, (same, flipped) in enumerate(bonds):
        spin = 1 << m
        vector = [same * old + flipped * vector[state ^ spin] for state, old in enumerate(vector)]
    return vector
