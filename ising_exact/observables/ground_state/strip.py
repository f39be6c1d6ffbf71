"""Ground states of a narrow lattice with any fields, by a spin transfer matrix that keeps minima.

A pass in machine integers notes every step that may lie on a lowest path, with room for what it
rounded away. A pass back over those steps alone is exact, and counts.
"""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.observables.ground_state.walls import Lowest, WholeModel

_States = TypeVar("_States", int, NDArray[np.int64])

MAX_STATE_BITS = 20
_UNREACHED, _ENERGY_BITS = 1 << 61, 58


def state_bits(grid: Lattice) -> int:
    """The spins to carry along L: a column, and the last one too if L wraps."""
    return grid.M * (1 if grid.along_L is Boundary.OPEN else 2)


def bytes_needed(grid: Lattice) -> int:
    """The memory for the notes of the first pass: two bits for each state and site."""
    return grid.sites * (200 + (1 << state_bits(grid)) // 4)


def strip_lowest(model: WholeModel) -> Lowest:
    """The ground states. A wrapped side must be at least 3."""
    M = model.grid.M
    notes, ends = _likely_steps(model)
    # For each state: the least energy from it to the end, its count, and the spins as a chain.
    paths: dict[int, tuple[int, int, tuple[object, ...]]] = dict.fromkeys(ends, (0, 1, ()))
    for site in reversed(range(model.grid.sites)):
        bit, later, paths = 1 << site % M, paths, {}
        for state, (energy, count, chain) in later.items():
            spin = _spin(state, site % M)
            energy += _column_energy(model, site, state)
            for old, note in enumerate(notes[site]):
                if note[state >> 3] >> (state & 7) & 1:
                    total = energy - model.horizontal[site - M] * spin * (1 - 2 * old)
                    before = state | bit if old else state & ~bit
                    known = paths.get(before)
                    if known is None or total < known[0]:
                        paths[before] = total, count, (spin, chain)
                    elif total == known[0]:
                        paths[before] = total, count + known[1], known[2]
    least, _, chain = min(paths.values(), key=lambda path: path[0])
    spins = []
    while chain:
        spin, chain = chain  # type: ignore[assignment]
        spins.append(spin)
    return Lowest(sum(count for energy, count, _ in paths.values() if energy == least), spins)


def _spin(states: _States, m: int) -> _States:
    return 1 - 2 * (states >> m & 1)


def _column_energy(model: WholeModel, site: int, states: _States) -> _States:
    """The energy of `site` in its field, and with the earlier sites of its column."""
    M = model.grid.M
    m = site % M
    below = model.vertical[site - 1] * _spin(states, m - 1) if m else 0
    around = model.vertical[site] * _spin(states, 0) if m == M - 1 else 0
    return -_spin(states, m) * (model.fields[site] + below + around)


def _likely_steps(model: WholeModel) -> tuple[list[list[bytes]], list[int]]:
    """For each site and old spin, the states that may be reached best so; and the last states."""
    grid, M = model.grid, model.grid.M
    parts = model.horizontal, model.vertical, model.fields
    shift = max(0, sum(abs(x) for part in parts for x in part).bit_length() - _ENERGY_BITS)
    rounded = WholeModel(grid, *([x >> shift for x in part] for part in parts))
    slack = 6 * grid.sites if shift else 0
    column = np.arange(2**M, dtype=np.int64)
    # Before the first column stands the last one if L wraps, and else one with no bonds.
    wraps = grid.along_L is not Boundary.OPEN
    closed = column << M | column if wraps else column
    least = np.full(2 ** state_bits(grid), _UNREACHED)
    least[closed if wraps else 0] = 0
    notes = []
    for site in range(grid.sites):
        pairs, J = least.reshape(-1, 2, 1 << site % M), rounded.horizontal[site - M]
        ways = [pairs[:, old, None] + np.array([[-J], [J]]) * (1 - 2 * old) for old in (0, 1)]
        best = np.minimum(*ways)
        notes.append(
            [np.packbits(way <= best + slack, bitorder="little").tobytes() for way in ways]
        )
        least = (best.reshape(-1, 2**M) + _column_energy(rounded, site, column)).ravel()
    return notes, closed[least[closed] <= least[closed].min() + slack].tolist()
