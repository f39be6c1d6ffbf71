"""Sums out the spins of a narrow lattice one by one, in any arithmetic.

A partial sum is a pair (energy, value): the value counts its energies from that one, so a factor
that all of its terms share costs one addition of integers.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, TypeAlias

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.lattice import Boundary

# The most spins in a column, if the other direction is open and if it wraps.
MAX_WIDTH, MAX_WRAPPED_WIDTH = 16, 12
WIDTHS = (
    f"a side of at most {MAX_WIDTH} spins if the other is open, or {MAX_WRAPPED_WIDTH} if it wraps"
)

Partial: TypeAlias = tuple[int, Any]
# Joins the partial sums in which one more spin is up and is down.
Merge: TypeAlias = Callable[[int, Any, int, Any], Partial]


@dataclass(frozen=True)
class SpinStrip:
    """L columns of M spins, whose energy is `constant_energy` plus a whole multiple of `unit`.

    Couplings and fields are site by site, as in `BondLattice`. Bit m of a column is set if spin m
    is down.
    """

    L: int
    M: int
    wraps: bool
    horizontal: tuple[int, ...]
    vertical: tuple[int, ...]
    fields: tuple[int, ...]
    unit: Fraction
    constant_energy: Fraction

    @classmethod
    def of(cls, lattice: BondLattice) -> Self:
        """The orientation that has the fewest states, of those within the width if there is one."""
        lattice, constant = reduced(lattice)
        strips = []
        for one in (lattice, lattice.transposed()):
            unit, *parts = one.whole()
            wraps = one.grid.along_L is not Boundary.OPEN
            strips.append(cls(one.L, one.M, wraps, parts[0], parts[1], parts[2], unit, constant))
        return min(strips, key=lambda strip: (not strip.is_narrow, strip.states))

    @property
    def sites(self) -> int:
        """The number of spins."""
        return self.L * self.M

    @property
    def is_narrow(self) -> bool:
        """Whether it is within the limits on the width."""
        return (MAX_WRAPPED_WIDTH if self.wraps else MAX_WIDTH) >= self.M

    @cached_property
    def is_even(self) -> bool:
        """Whether reversing all spins keeps the energy."""
        return not any(self.fields)

    @cached_property
    def reach(self) -> int:
        """No energy lies further from 0."""
        return sum(map(abs, self.horizontal + self.vertical + self.fields))

    @cached_property
    def spacing(self) -> int:
        """All energies differ by multiples of this."""
        loads = (
            h + self.horizontal[i] + self.horizontal[i - self.M] + self.vertical[i] + below
            for i, h in enumerate(self.fields)
            for below in [self.vertical[i - 1 if i % self.M else i + self.M - 1]]
        )
        return 2 if any(load % 2 for load in loads) else 4

    @property
    def states(self) -> float:
        """About how many partial sums one spin takes, over all first columns."""
        columns = 2.0 ** min(self.M, 200)
        if not self.wraps:
            return columns
        order = (1 + self.is_even) * (1 + self._reflects) * (self.M if self._rotates else 1)
        return columns * min(columns, 1 + 1.3 * columns / order)

    def first_columns(self) -> list[tuple[int, int]]:
        """One column from each orbit of the symmetries, with the size of the orbit.

        Reversal is among them if the strip `is_even`: then only what is even in the magnetization
        comes out right. A strip that does not wrap has the one entry (0, 1).
        """
        if not self.wraps:
            return [(0, 1)]
        M, full, seen, found = self.M, 2**self.M - 1, set[int](), []
        for column in range(full + 1):
            if column not in seen:
                orbit = {column, full ^ column} if self.is_even else {column}
                if self._reflects:
                    orbit |= {int(f"{one:0{M}b}"[::-1], 2) for one in orbit}
                if self._rotates:
                    orbit = {(one << m | one >> M - m) & full for one in orbit for m in range(M)}
                seen |= orbit
                found.append((column, len(orbit)))
        return found

    def total(
        self, first: int, one: Any, merge: Merge, trim: Callable[[int, Any], Any] | None = None
    ) -> Partial:
        """The sum over all spins, or if the strip wraps over all but a column 0 that is `first`.

        `merge` is not told of the spins of `first`. `trim` may shorten a value after each column.
        """
        M, fields, energy = self.M, list(self.fields), 0
        if self.wraps:
            spins = [1 - 2 * (first >> m & 1) for m in range(M)]
            for m, spin in enumerate(spins):
                energy -= spin * (fields[m] + self.vertical[m] * spins[(m + 1) % M])
                fields[M + m] += spin * self.horizontal[m]
                fields[m - M] += spin * self.horizontal[m - M]
        sums = [(energy, one)] * 2**M
        for l in range(self.wraps, self.L - 1):
            for m in range(M):
                J, bit = self.horizontal[l * M + m], 1 << m
                for state, h in self._local_fields(l, m, fields[l * M + m], 1):
                    (up, a), (down, b) = sums[state], sums[state | bit]
                    sums[state] = merge(up - h - J, a, down + h + J, b)
                    sums[state | bit] = merge(up - h + J, a, down + h - J, b)
            if trim:
                for state, (energy, value) in enumerate(sums):
                    sums[state] = energy, trim(energy, value)
        for m in range(M):
            for state, h in self._local_fields(self.L - 1, m, fields[m - M], 2 << m):
                (up, a), (down, b) = sums[state], sums[state | 1 << m]
                sums[state], sums[state | 1 << m] = merge(up - h, a, down + h, b), (0, None)
        return sums[0]

    def _local_fields(self, l: int, m: int, h: int, stride: int) -> Iterator[tuple[int, int]]:
        """The states with spin m up, and the field on it from the later spins of its column."""
        M = self.M
        onward = self.vertical[l * M + m] if m < M - 1 else 0
        seam = self.vertical[l * M + M - 1] if m == 0 else 0
        for state in range(0, 2**M, stride):
            if not state >> m & 1:
                beside = -onward if state >> m + 1 & 1 else onward
                yield state, h + beside + (-seam if state >> M - 1 else seam)

    def _columns(self, values: tuple[int, ...]) -> set[tuple[int, ...]]:
        return {values[start : start + self.M] for start in range(0, self.sites, self.M)}

    @cached_property
    def _rotates(self) -> bool:
        parts = (self.horizontal, self.vertical, self.fields)
        return all(len(set(column)) == 1 for part in parts for column in self._columns(part))

    @cached_property
    def _reflects(self) -> bool:
        lines = self._columns(self.horizontal) | self._columns(self.fields)
        lines |= {column[:-1] for column in self._columns(self.vertical)}
        return all(line == line[::-1] for line in lines)
