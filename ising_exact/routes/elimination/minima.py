"""The lowest energy, its states, and sums over them.

A pass in machine integers notes every choice that may be a lowest one, with room for what it
rounded away. A second pass over those choices alone is exact, and counts.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from ising_exact.model.model import Model
from ising_exact.routes.elimination.engine import Elimination, EliminationStep, Semiring, Table
from ising_exact.routes.elimination.order import Order
from ising_exact.runtime.cost import Cost

_ENERGY_BITS = 60


class Minimum(NamedTuple):
    """The lowest energy, the sum of the marks of its states, and one of them, spin by spin."""

    energy: Fraction
    total: Any
    spins: list[int]


def cost(order: Order) -> Cost:
    """A guess. The notes take two bits for each partial sum."""
    N = len(order.spins)
    sums, largest = order.sums * 2**order.held, 2.0 ** (order.width + order.held)
    return Cost(0.02 + 6e-5 * N + 1e-8 * sums, 0, sums / 4 + 40 * largest + 2000 * N)


def minimum(model: Model, order: Order, mark: Callable[[int], Any] = lambda _: 1) -> Minimum:
    """A state has the product of `mark(spin)` over its down spins, so by default this counts."""
    spins = Elimination.of(model, order.unheld())
    steps, notes = spins.steps, _likely_choices(spins)
    reached: dict[int, Sequence[int]] = {i: [0] for i, step in steps.items() if not step.scope}

    def choices(step: EliminationStep) -> Iterator[tuple[int, int, list[int]]]:
        """A state of the scope, whether the spin is down, and the state of each child's scope."""
        gatherers = [_gatherer((step.spin, *step.scope), steps[c].scope) for c in step.children]
        for down, note in enumerate(notes[step.spin]):
            for state in reached[step.spin]:
                if note[state >> 3] >> (state & 7) & 1:
                    yield state, down, [one(down << len(step.scope) | state) for one in gatherers]

    for step in reversed(steps.values()):
        columns = zip(*(states for _, _, states in choices(step)), strict=True)
        reached.update(zip(step.children, (list(set(one)) for one in columns), strict=True))
    # For each state of a scope: the least energy, the sum of the marks, and the down spins, nested.
    best: dict[int, dict[int, tuple[int, Any, list[Any]]]] = {}
    for spin, step in steps.items():
        below, own = [best.pop(c) for c in step.children], mark(spins.order.spins[spin])
        found = best[spin] = {}
        bits = [
            (len(step.scope) - 1 - step.scope.index(j), x) for j, x in spins.pairs[spin].items()
        ]
        for state, down, states in choices(step):
            energy, total, downs = 0, 1, list[Any]()
            if down:
                energy = spins.singles[spin] + sum(x for bit, x in bits if state >> bit & 1)
                total, downs = own, [spin]
            for table, key in zip(below, states, strict=True):
                energy, total = energy + table[key][0], total * table[key][1]
                downs.append(table[key][2])
            if state not in found or energy < found[state][0]:
                found[state] = energy, total, downs
            elif energy == found[state][0]:
                found[state] = energy, total + found[state][1], found[state][2]
    energy, total, pending, values = 0, 1, [], [1] * spins.size
    for root in best.values():
        energy, total = energy + root[0][0], total * root[0][1]
        pending.append(root[0][2])
    while pending:
        if isinstance(item := pending.pop(), list):
            pending += item
        else:
            values[spins.order.spins[item]] = -1
    return Minimum(spins.all_up + energy * spins.unit, total, values)


def _likely_choices(spins: Elimination) -> list[list[bytes]]:
    """For each spin, up and down, a bit for each state of its scope in which that may be best."""
    import numpy as np

    shift = max(0, spins.reach.bit_length() - _ENERGY_BITS)
    singles = [x >> shift for x in spins.singles]
    pairs = [{j: x >> shift for j, x in row.items()} for row in spins.pairs]
    slack, notes = spins.size + sum(map(len, pairs)) if shift else 0, []

    def lower(up: Table, down: Table) -> Table:
        best: Table = np.minimum(up, down)
        limit = best + slack if slack else best
        notes.append([np.packbits(one <= limit, bitorder="little").tobytes() for one in (up, down)])
        return best

    rounded = replace(spins, singles=singles, pairs=pairs)
    for _ in rounded.tables(Semiring(lower, np.add, lambda energies, *_: energies), singles):
        pass
    return notes


def _gatherer(axes: Sequence[int], some: Sequence[int]) -> Callable[[int], int]:
    """Takes the state of `some` spins from that of all `axes`, a run of bits at a time."""
    moves = [(len(axes) - 1 - axes.index(spin), bit) for bit, spin in enumerate(reversed(some))]
    runs = [
        (shift, sum(1 << bit for _, bit in run))
        for shift, run in groupby(moves, key=lambda move: move[0] - move[1])
    ]
    if len(runs) == 1:
        ((shift, mask),) = runs
        return lambda state: state >> shift & mask
    return lambda state: sum(state >> shift & mask for shift, mask in runs)
