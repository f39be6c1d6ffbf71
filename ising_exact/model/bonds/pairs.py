"""Lays numbered pairs of sites on a grid: finds its size, its wrapping and its first number."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ising_exact.errors import InputError
from ising_exact.model.bonds.grid import ALONG_L, ALONG_M, FIELD, Blame, BoundaryName, Slots, Values
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.units import MAX_SITES
from ising_exact.numbers.tables.ledger import Ledger

# Two sites, their coupling or field, and the line or the place in a list where they stand.
Pair: TypeAlias = tuple[int, int, Fraction, int]

_LIKELY_DISTANCES = 6


class _Shape(NamedTuple):
    L: int
    M: int
    first: int

    def has_distance(self, distance: int) -> bool:
        return distance in (0, 1, self.M - 1, self.M, (self.L - 1) * self.M)

    def slot(self, low: int, distance: int) -> tuple[int, int] | None:
        """The kind and the site of the bond from the number `low` to `low + distance`."""
        L, M, first = self
        site = low - first
        if site < 0 or site + distance >= L * M:
            return None
        if distance == 0:
            return FIELD, site
        if distance == M:
            return ALONG_L, site
        if distance == 1 and site % M < M - 1:
            return ALONG_M, site
        if distance == M - 1 and site % M == 0:
            return ALONG_M, site + distance
        return (ALONG_L, site + distance) if distance == (L - 1) * M else None


def from_pairs(
    pairs: Sequence[Pair],
    size: tuple[int, int] | None,
    sites: int | None,
    boundary: BoundaryName | None,
    blame: Blame,
    first: int | None = None,
    ledger: Ledger | None = None,
    adds: bool = False,
) -> tuple[Values, int]:
    """The values, and the number of the first site. `size`, `sites` and `first` may be unknown."""
    layout = _Layout(pairs, first)
    shape = layout.best(size, sites, blame.any_graph)
    ledger = ledger or Ledger()
    slots = Slots(shape.L, shape.M, blame, ledger, adds)
    wrapping = _second_bonds(pairs, shape, boundary) if 2 in shape[:2] else {}
    for i, j, value, place in pairs:
        if slot := wrapping.get(place) or shape.slot(min(i, j), abs(i - j)):
            slots.put(*slot, value, place)
        elif value:
            other = size and layout.fitting(None, sites)
            hint = f"; all bonds fit {other.L} × {other.M}" if other else ""
            raise blame.at(place, _off_the_grid(i, j, shape, size is None) + hint + blame.any_graph)
        else:
            ledger.skip("a coupling of 0 that is not on the grid", [place])
    return slots.values(boundary), shape.first


def fitting_size(
    pairs: Sequence[Pair], size: tuple[int, int] | None, sites: int | None
) -> tuple[int, int] | None:
    """(L, M), if a grid has a place for all pairs and agrees with `size` and `sites`."""
    shape = _Layout(pairs, None).fitting(size, sites)
    return shape[:2] if shape and sites in (None, shape.L * shape.M) else None


def _second_bonds(
    pairs: Sequence[Pair], shape: _Shape, boundary: BoundaryName | None
) -> dict[int, tuple[int, int]]:
    """On a wrapped side of 2, two bonds join the same sites: the slots of those that wrap."""
    mentions: list[dict[int, list[Pair]]] = [defaultdict(list) for _ in range(3)]
    for pair in pairs:
        if slot := shape.slot(min(pair[:2]), abs(pair[0] - pair[1])):
            mentions[slot[0]][slot[1]].append(pair)
    lattice = Lattice(shape.L, shape.M, boundary or "open")
    wrapping: dict[int, tuple[int, int]] = {}
    for kind, end, step in ((ALONG_L, lattice.along_L, shape.M), (ALONG_M, lattice.along_M, 1)):
        if shape[kind] != 2:
            continue
        # The other direction shows whether each bond is listed from both of its ends.
        others = list(mentions[1 - kind].values()) if shape[1 - kind] != 2 else []
        each = 2 if others and all(len(group) > 1 for group in others) else 1
        groups = mentions[kind]
        if boundary is None:
            differ = any(len({pair[2] for pair in group}) > 1 for group in groups.values())
            doubled = sum(len(group) > each for group in groups.values())
            wraps = doubled > 1 and 2 * doubled > len(groups) and (differ or bool(others))
        else:
            wraps = end is not Boundary.OPEN
        for site, group in groups.items() if wraps else ():
            wrapping |= {pair[3]: (kind, site + step) for pair in _across_the_seam(group, each)}
    return wrapping


def _across_the_seam(group: list[Pair], each: int) -> list[Pair]:
    """The inner bond is the first that is listed from the lower site; the other one wraps."""
    inner, *rest = sorted(group, key=lambda pair: pair[0] > pair[1])
    if others := [pair for pair in rest if pair[2] != inner[2]]:
        return others
    return rest[each - 1 :]


def _off_the_grid(i: int, j: int, shape: _Shape, is_inferred: bool) -> str:
    L, M, first = shape
    grid = f"the {L} × {M} grid" + (" that fits best" if is_inferred else "")
    for site in (i, j):
        if not first <= site < first + L * M:
            return f"site {site} is not on {grid}, whose sites are {first} to {first + L * M - 1}"
    return f"sites {i} and {j} are not neighbours on {grid}"


class _Layout:
    """The pairs by the distance of their numbers, which is 1, M − 1, M or N − M on a grid."""

    def __init__(self, pairs: Sequence[Pair], first: int | None) -> None:
        if not pairs:
            raise InputError("there are no bonds")
        self._bonds: dict[int, list[int]] = defaultdict(list)
        self._zeros: dict[int, list[int]] = defaultdict(list)
        for i, j, value, _ in pairs:
            (self._bonds if value else self._zeros)[abs(i - j)].append(min(i, j))
        groups = [*self._bonds.items(), *self._zeros.items()]
        self._last = max(max(lows) + distance for distance, lows in groups)
        has_zero = min(min(lows) for _, lows in groups) <= 0
        self._firsts = [first] if first is not None else [0] if has_zero else [1, 0]
        groups.sort(key=lambda group: -len(group[1]))
        self._distances = [distance for distance, _ in groups if distance][:_LIKELY_DISTANCES]

    def best(self, size: tuple[int, int] | None, sites: int | None, hint: str) -> _Shape:
        """The shape that leaves the fewest pairs off the grid, unless two leave none."""
        ranks = self._ranks(size, sites)
        if not ranks:
            raise InputError(f"site {self._last} lies beyond the limit of {MAX_SITES} sites{hint}")
        best = min(ranks, key=ranks.__getitem__)
        # A chain is the same lattice whichever side it runs along.
        rivals = [s for s in ranks if ranks[s] == ranks[best] and (s == best or min(s[:2]) > 1)]
        if len(rivals) > 1 and not ranks[best][0]:
            options = " and ".join(f"{L} × {M}" for L, M, _ in rivals[:3])
            raise InputError(f"these bonds fit {options} alike: give the size, L M{hint}")
        if size is None and not self._distances and best.L * best.M > 1:
            raise InputError("there are fields but no bonds: give the size, L M")
        return best

    def fitting(self, size: tuple[int, int] | None, sites: int | None) -> _Shape | None:
        """The best shape, if it leaves no bond off the grid."""
        ranks = self._ranks(size, sites)
        return min((one for one in ranks if not ranks[one][0]), key=ranks.__getitem__, default=None)

    def _ranks(
        self, size: tuple[int, int] | None, sites: int | None
    ) -> dict[_Shape, tuple[int, int, bool, bool]]:
        shapes = [_Shape(*size, first) for first in self._firsts] if size else self._guesses(sites)
        # A shape that has a place for every distance usually fits, and spares trying the rest.
        shapes = list(dict.fromkeys(shapes))
        likely = [shape for shape in shapes if all(map(shape.has_distance, self._bonds))]
        ranks = {shape: self._rank(shape) for shape in likely}
        if all(rank[0] for rank in ranks.values()):
            ranks = {shape: ranks.get(shape) or self._rank(shape) for shape in shapes}
        return ranks

    def _guesses(self, sites: int | None) -> Iterator[_Shape]:
        for first in self._firsts:
            N = sites or self._last + 1 - first
            widths = [M for d in self._distances for M in (d, d + 1, N - d) if 1 < M <= N]
            for M in (*widths, max(N, 1)):
                L = -(-N // M)
                if 0 < L * M <= MAX_SITES and sites in (None, L * M):
                    yield _Shape(L, M, first)
            # One stray number must not hide the grid that all the others fill.
            if sites is None and (common := self._commonly_last()) < self._last:
                for M in self._distances:
                    if 0 < (L := -(-(common + 1 - first) // M)) * M <= MAX_SITES:
                        yield _Shape(L, M, first)

    def _commonly_last(self) -> int:
        ends = (max(lows) + d for d, lows in self._bonds.items() if len(lows) > 1 and d)
        return max(ends, default=self._last)

    def _rank(self, shape: _Shape) -> tuple[int, int, bool, bool]:
        """Lower is likelier: bonds off the grid, zeros off it, counted from 0, unused sites."""
        bonds, zeros = (
            sum(self._misfits(shape, distance, lows) for distance, lows in groups.items())
            for groups in (self._bonds, self._zeros)
        )
        is_padded = shape.L * shape.M + shape.first - 1 != self._last
        return bonds, zeros, shape.first == 0, is_padded

    @staticmethod
    def _misfits(shape: _Shape, distance: int, lows: list[int]) -> int:
        if not shape.has_distance(distance):
            return len(lows)
        return [shape.slot(low, distance) for low in lows].count(None)
