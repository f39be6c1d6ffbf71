"""The spin transfer matrix, one site at a time, over any ring: ground truth for narrow lattices."""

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
    columns = [_column_weight(state, lattice, vertical) for state in range(2**lattice.M)]

    def across(vector: list[Element]) -> list[Element]:
        for _ in range(lattice.L - 1):
            vector = [a * b for a, b in zip(_hop(vector, horizontal), columns, strict=True)]
        return vector

    if lattice.along_L is Boundary.OPEN:
        return sum(across(columns))
    seam = horizontal if lattice.along_L is Boundary.PERIODIC else horizontal[::-1]
    total = 0
    # Reversing all spins changes no weight, so half of the first columns are enough.
    for first in range(len(columns) // 2):
        start = [weight if state == first else 0 for state, weight in enumerate(columns)]
        total += _hop(across(start), seam)[first]
    return 2 * total


def _column_weight(state: int, lattice: Lattice, vertical: BondWeights) -> Element:
    weight = 1
    for bond in Lattice(1, lattice.M, (Boundary.OPEN, lattice.along_M)).bonds():
        differ = (state >> bond.first ^ state >> bond.second) & 1
        weight *= vertical[differ ^ (bond.sign < 0)]
    return weight


def _hop(vector: list[Element], weights: BondWeights) -> list[Element]:
    """Sums over the old column, spin by spin, with the bonds that lead to the new one."""
    same, flipped = weights
    spin = 1
    while spin < len(vector):
        vector = [same * old + flipped * vector[state ^ spin] for state, old in enumerate(vector)]
        spin *= 2
    return vector
