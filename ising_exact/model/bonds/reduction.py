"""The same model on the plainest grid: no loops, no doubled bonds, no seam without a bond."""

from fractions import Fraction
from statistics import fmean
from typing import NamedTuple

from ising_exact.model.bonds.grid import ZERO, Values
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Boundary, Lattice

_MOST_SAMPLED_COUPLINGS = 2000


class Reduced(NamedTuple):
    """Every state has its energy in `lattice` plus `constant_energy`."""

    lattice: BondLattice
    constant_energy: Fraction


def reduced(lattice: BondLattice) -> Reduced:
    """Opens each direction that wraps with a side of 1 or 2, or with couplings of 0 only."""
    L, M = lattice.L, lattice.M
    ends = [lattice.grid.along_L, lattice.grid.along_M]
    parts = [list(lattice.horizontal), list(lattice.vertical)]
    seams = [(slice(M), slice((L - 1) * M, None)), (slice(0, None, M), slice(M - 1, None, M))]
    constant = ZERO
    for direction, (side, couplings, (first, last)) in enumerate(
        zip((L, M), parts, seams, strict=True)
    ):
        seam = couplings[last]
        if ends[direction] is Boundary.OPEN or (side > 2 and any(seam)):
            continue
        if side == 1:
            constant -= sum(seam)
        elif side == 2:
            couplings[first] = [a + b for a, b in zip(couplings[first], seam, strict=True)]
        couplings[last] = [ZERO] * len(seam)
        ends[direction] = Boundary.OPEN
    grid = Lattice(L, M, (ends[0], ends[1]))
    if grid != lattice.grid:
        lattice = BondLattice._of(Values(grid, parts[0], parts[1], lattice.fields))
    return Reduced(lattice, constant)


def typical_coupling(lattice: BondLattice) -> Fraction:
    """The mean |J| or |h| of a sample, with outliers cut down; 0 only if all of them are 0."""
    numbers = list(filter(None, lattice.horizontal + lattice.vertical + lattice.fields))
    if not numbers:
        return Fraction(0)
    sample = sorted(abs(J) for J in numbers[:: len(numbers) // _MOST_SAMPLED_COUPLINGS | 1])
    median = sample[len(sample) // 2]
    return median * Fraction(fmean(float(min(J, 4 * median) / median) for J in sample))
