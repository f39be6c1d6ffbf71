"""The exact number of states at each energy and magnetization.

The counts of a partial sum stand side by side in one integer, a row of energies for each number of
down spins, so that a step is one shift and one addition.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial, reduce

from flint import fmpz

from ising_exact.routes.strip.elimination import Partial, SpinStrip
from ising_exact.runtime.execution import Execution

_SECONDS_A_STEP, _SECONDS_A_BYTE, _SECONDS_A_COUNT = 8e-7, 2.5e-10, 5e-7
_BYTES_A_COUNT = 250
_MOST_TASKS = 64


@dataclass(frozen=True)
class Census:
    """Counts the states of `strip` by energy, and by magnetization too if `is_magnetic`."""

    strip: SpinStrip
    is_magnetic: bool = True

    def cost(self) -> tuple[float, float, float]:
        """A guess at the seconds on one core, the bytes of the result, and those of a worker."""
        strip = self.strip
        slots = min(self._levels, 1e30) * (strip.sites + 1 if self.is_magnetic else 1)
        size, (mean, most) = slots * self._size, (0.375, 0.75) if self._is_halved else (0.5, 1)
        steps = strip.states * (strip.sites - strip.M * strip.wraps)
        seconds = steps * (_SECONDS_A_STEP + mean * size * _SECONDS_A_BYTE)
        result = 4 * size + min(slots / 3, 2.0 ** min(strip.sites, 200)) * _BYTES_A_COUNT
        held = 2.0 ** min(strip.M, 200) * (150 + most * size)
        return seconds + slots * _SECONDS_A_COUNT, result, held

    def counts(self, execution: Execution) -> dict[tuple[int, int], int]:
        """{(energy in units, sum of the spins): count}, ascending. The sum is 0 if not magnetic."""
        strip, size, N = self.strip, self._size, self.strip.sites
        parts = execution.map(self._part, shares(strip), label="columns", seconds=self.cost()[0])
        lowest, total = reduce(lambda a, b: self._added(*a, *b), parts)
        packed = int(total).to_bytes(total.bit_length() // 8 + 1, "little")
        counts: dict[tuple[int, int], int] = {}
        for slot, start in enumerate(range(0, len(packed), size)):
            if count := int.from_bytes(packed[start : start + size], "little"):
                downs, level = divmod(lowest + slot * strip.spacing + strip.reach, self._span)
                if not (self._is_halved and 2 * downs > N):
                    counts[level - strip.reach, (N - 2 * downs) * self.is_magnetic] = count
        mirror = {(E, -M): count for (E, M), count in counts.items()} if strip.is_even else {}
        if strip.wraps and mirror:
            counts = {
                key: (counts.get(key, 0) + mirror.get(key, 0)) // 2 for key in counts | mirror
            }
        return dict(sorted((mirror | counts).items()))

    @cached_property
    def _size(self) -> int:
        """The bytes of one count."""
        return self.strip.sites // 8 + 1

    @cached_property
    def _levels(self) -> int:
        return 2 * self.strip.reach // self.strip.spacing + 1

    @cached_property
    def _span(self) -> int:
        """What a down spin adds to the energy, so that the rows do not overlap."""
        return self._levels * self.strip.spacing

    @property
    def _is_halved(self) -> bool:
        """Whether the states with most spins down are left to symmetry."""
        return self.is_magnetic and self.strip.is_even and not self.strip.wraps

    def _part(self, firsts: list[tuple[int, int]]) -> Partial:
        strip, row, added = self.strip, self._span * self.is_magnetic, self._added
        beyond = (strip.sites // 2 + 1) * self._span + strip.reach

        def merge(up: int, a: fmpz, down: int, b: fmpz) -> Partial:
            return added(up, a, down + row, b)

        def trim(energy: int, value: fmpz) -> fmpz:
            bits = 8 * self._size * max(0, (beyond - energy) // strip.spacing + 1)
            return value if value.bit_length() <= bits else value & (fmpz(1) << bits) - 1

        def from_first(first: int, copies: int) -> Partial:
            energy, value = strip.total(first, fmpz(1), merge, trim if self._is_halved else None)
            return energy + row * first.bit_count(), value * copies

        return reduce(lambda a, b: added(*a, *b), (from_first(*one) for one in firsts))

    def _added(self, one: int, a: fmpz, other: int, b: fmpz) -> Partial:
        shift = (other - one) // self.strip.spacing * 8 * self._size
        return (one, a + (b << shift)) if shift >= 0 else (other, b + (a << -shift))


def shares(strip: SpinStrip) -> list[list[tuple[int, int]]]:
    """The first columns, cut into tasks."""
    firsts = strip.first_columns()
    return [firsts[start::_MOST_TASKS] for start in range(min(len(firsts), _MOST_TASKS))]


def lowest_level(strip: SpinStrip, execution: Execution) -> tuple[Fraction, dict[int, int]]:
    """The lowest energy, and the number of its states for each sum of the spins."""
    N, size = strip.sites, strip.sites // 8 + 1
    seconds = strip.states * N * _SECONDS_A_STEP
    parts = execution.map(
        partial(_lowest_part, strip), shares(strip), label="columns", seconds=seconds
    )
    energy, total = reduce(lambda a, b: _lower(*a, *b), parts)
    packed = int(total).to_bytes(size * (N + 1), "little")
    counts = [int.from_bytes(packed[k * size : (k + 1) * size], "little") for k in range(N + 1)]
    if strip.is_even:
        counts = [(a + b) // 2 for a, b in zip(counts, counts[::-1], strict=True)]
    level = {N - 2 * downs: count for downs, count in enumerate(counts) if count}
    return energy * strip.unit + strip.constant_energy, level


def _lowest_part(strip: SpinStrip, firsts: list[tuple[int, int]]) -> Partial:
    bits = 8 * (strip.sites // 8 + 1)

    def merge(up: int, a: fmpz, down: int, b: fmpz) -> Partial:
        return (up, a) if up < down else _lower(up, a, down, b << bits)

    def from_first(first: int, copies: int) -> Partial:
        energy, value = strip.total(first, fmpz(1), merge)
        return energy, value * copies << bits * first.bit_count()

    return reduce(lambda a, b: _lower(*a, *b), (from_first(*one) for one in firsts))


def _lower(one: int, a: fmpz, other: int, b: fmpz) -> Partial:
    if one == other:
        return one, a + b
    return (one, a) if one < other else (other, b)
