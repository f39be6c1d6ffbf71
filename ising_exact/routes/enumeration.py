"""Every spin state, one by one: ground truth for the smallest lattices."""

from collections import Counter
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ising_exact.algebra.field import Element
from ising_exact.model.generating import BondWeights
from ising_exact.model.lattice import Lattice
from ising_exact.runtime.execution import Execution

MAX_SPINS = 36
SECONDS_PER_STATE = 1.2e-8
_BATCH = 1 << 14
_TASK = 1 << 23


def spin_sum(
    lattice: Lattice, horizontal: BondWeights, vertical: BondWeights, execution: Execution
) -> Element:
    """Σ over spin states of Π over bonds of their weights, given as (satisfied, unsatisfied)."""
    # Reversing all spins changes no weight, so the last spin stays up.
    states = range(2 ** (lattice.sites - 1))
    shares = [states[start : start + _TASK] for start in states[::_TASK]]
    seconds = len(states) * SECONDS_PER_STATE
    counts = sum(
        execution.map(partial(_histogram, lattice), shares, label="states", seconds=seconds)
    )
    B_h, B_v = lattice.horizontal_bonds, lattice.vertical_bonds
    return sum(
        horizontal[0] ** (B_h - i)
        * horizontal[1] ** i
        * sum(2 * n * vertical[0] ** (B_v - j) * vertical[1] ** j for j, n in enumerate(row))
        for i, row in enumerate(np.reshape(counts, (B_h + 1, B_v + 1)).tolist())
    )


def _histogram(lattice: Lattice, states: range) -> NDArray[np.intp]:
    """How many of `states` have i horizontal and j vertical bonds unsatisfied, row by row."""
    # Bonds that reach equally far are compared all at once, by one shift of the state's bits.
    masks: Counter[tuple[bool, int, int]] = Counter()
    for bond in lattice.bonds():
        masks[bond.horizontal, bond.second - bond.first, bond.sign] += 1 << bond.first
    width = lattice.vertical_bonds + 1
    counts = np.zeros((lattice.horizontal_bonds + 1) * width, np.intp)
    for start in states[::_BATCH]:
        spins = np.arange(start, min(start + _BATCH, states.stop), dtype=np.int64)
        cell = np.zeros(len(spins), np.uint16)
        for (horizontal, reach, sign), mask in masks.items():
            neighbours = spins >> reach if reach >= 0 else spins << -reach
            unsatisfied = spins ^ neighbours if sign > 0 else ~(spins ^ neighbours)
            cell += np.bitwise_count(unsatisfied & mask) * np.uint16(width if horizontal else 1)
        counts += np.bincount(cell, minlength=len(counts))
    return counts
