"""The lattice as the gluing route sees it, and the order in which it is cut into regions."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.lattice import Boundary

# The legs of a site in cyclic order. Leg number 4·site + direction names one of them.
LEFT, DOWN, RIGHT, UP = range(4)
# The code of a bond that forces its two spins to be equal.
RIGID = 1
# Regions up to this size repeat if the couplings have few magnitudes, and are then computed once.
LARGEST_TILE = 16
_MOST_MAGNITUDES_OF_TILES = 4


class SiteRegion(NamedTuple):
    """The sites with l0 ≤ l < l1 and m0 ≤ m < m1. A ring has the bonds that wrap along M too."""

    l0: int
    l1: int
    m0: int
    m1: int
    ring: bool = False

    @property
    def sites(self) -> int:
        """The number of spins."""
        return (self.l1 - self.l0) * (self.m1 - self.m0)

    def halves(self) -> tuple["SiteRegion", "SiteRegion"]:
        """The two regions that this one is glued from, along the shortest cut."""
        l0, l1, m0, m1, ring = self
        # A cut that opens a ring crosses it twice.
        if l1 - l0 > 1 and (l1 - l0) * (1 + ring) > m1 - m0:
            l = (l0 + l1) // 2
            return SiteRegion(l0, l, m0, m1, ring), SiteRegion(l, l1, m0, m1, ring)
        m = (m0 + m1) // 2
        return SiteRegion(l0, l1, m0, m), SiteRegion(l0, l1, m, m1)


@dataclass(frozen=True)
class Layout:
    """A model without fields that has the Z of a `BondLattice`, up to known factors.

    Attributes:
        L: The length. It wraps only if M does.
        M: The width. It wraps if `whole` is a ring.
        horizontal: The code of the bond from site l·M + m onward along L: 0 for none, RIGID, or
            ±k for the coupling ±magnitudes[k].
        vertical: The same along M.
        magnitudes: The distinct |J|, from index 2 on.
        constant_energy: That of the bonds which join a spin to itself.
        has_frame: Whether rigid bonds join extra sites into one spin, whose bonds are the fields.
    """

    L: int
    M: int
    horizontal: list[int]
    vertical: list[int]
    magnitudes: list[Fraction]
    constant_energy: Fraction
    has_frame: bool

    @classmethod
    def of(cls, lattice: BondLattice) -> Self:
        """The layout of a lattice that `can_glue`."""
        lattice, constant = reduced(lattice)
        if lattice.grid.along_L is not Boundary.OPEN and lattice.grid.along_M is Boundary.OPEN:
            lattice = lattice.transposed()
        known: dict[tuple[int, int], int] = {(0, 1): 0, (1, 0): RIGID}

        def code(J: Fraction) -> int:
            numerator, denominator = J.as_integer_ratio()
            index = known.setdefault((abs(numerator), denominator), len(known))
            return -index if numerator < 0 else index

        L, M = lattice.L, lattice.M
        parts = (lattice.horizontal, lattice.vertical, lattice.fields)
        horizontal, vertical, fields = (list(map(code, part)) for part in parts)
        if has_frame := any(fields):
            framed = with_frame if lattice.grid.is_open else with_column
            L, M, horizontal, vertical = framed(L, M, horizontal, vertical, fields)
        if any(horizontal[-M:]) and L < M:
            horizontal, vertical = (
                [code for m in range(M) for code in part[m::M]] for part in (vertical, horizontal)
            )
            L, M = M, L
        magnitudes = [Fraction(n, d or 1) for n, d in known]
        layout = cls(L, M, horizontal, vertical, magnitudes, constant, has_frame)
        if layout.has_tiles:
            for tile in _tiles(layout.whole):
                layout._fix_gauge(tile)
        return layout

    @property
    def whole(self) -> SiteRegion:
        """All sites, without the bonds that wrap along L."""
        return SiteRegion(0, self.L, 0, self.M, any(self.vertical[self.M - 1 :: self.M]))

    @property
    def is_torus(self) -> bool:
        """Whether some bonds wrap along L."""
        return any(self.horizontal[-self.M :])

    @property
    def has_tiles(self) -> bool:
        """Whether small regions are likely to repeat."""
        return len(self.magnitudes) - 2 <= _MOST_MAGNITUDES_OF_TILES

    def codes_at(self, site: int) -> tuple[int, int, int, int]:
        """The bonds of one site, in the order of its legs."""
        left, down = self._before(site)
        return (
            self.horizontal[left],
            self.vertical[down],
            self.horizontal[site],
            self.vertical[site],
        )

    def bonds_along_L(self, l: int, region: SiteRegion) -> list[tuple[int, int, int]]:
        """(leg, leg, code) for the bonds from column l to the next, within the region's rows."""
        M, onward = self.M, (l + 1) % self.L
        return [
            (4 * (l * M + m) + RIGHT, 4 * (onward * M + m) + LEFT, code)
            for m in range(region.m0, region.m1)
            if (code := self.horizontal[l * M + m])
        ]

    def bonds_along_M(self, m: int, region: SiteRegion) -> list[tuple[int, int, int]]:
        """(leg, leg, code) for the bonds from row m to the next, within the region's columns."""
        M, onward = self.M, (m + 1) % self.M
        return [
            (4 * (l * M + m) + UP, 4 * (l * M + onward) + DOWN, code)
            for l in range(region.l0, region.l1)
            if (code := self.vertical[l * M + m])
        ]

    def pattern(self, region: SiteRegion) -> tuple[int, ...]:
        """All that the patch of a rectangle depends on: its shape, inner bonds, and legs."""
        l0, l1, m0, m1, _ = region
        M, horizontal, vertical = self.M, self.horizontal, self.vertical
        inner, outer = [l1 - l0, m1 - m0], list[int]()
        for l in range(l0, l1):
            *column, last = vertical[l * M + m0 : l * M + m1]
            inner += column
            outer += (last, vertical[l * M + (m0 - 1) % M])
            (inner if l < l1 - 1 else outer).extend(horizontal[l * M + m0 : l * M + m1])
        before = (l0 - 1) % self.L * M
        return (*inner, *map(bool, outer), *map(bool, horizontal[before + m0 : before + m1]))

    def _before(self, site: int) -> tuple[int, int]:
        return site - self.M, site - 1 if site % self.M else site + self.M - 1

    def _fix_gauge(self, tile: SiteRegion) -> None:
        """Reverses spins until a spanning tree of `tile` has no negative bond. Z stays the same."""
        horizontal, vertical = self.horizontal, self.vertical
        for l in range(tile.l0, tile.l1):
            for m in range(tile.m0, tile.m1):
                left, down = self._before(site := l * self.M + m)
                if (vertical[down] if m > tile.m0 else horizontal[left] * (l > tile.l0)) < 0:
                    for codes, index in ((horizontal, left), (vertical, down)):
                        codes[index] *= -1
                        codes[site] *= -1


def can_glue(lattice: BondLattice) -> bool:
    """Whether every field lies on an open edge."""
    lattice = reduced(lattice).lattice
    L, M, grid = lattice.L, lattice.M, lattice.grid
    columns = range(1, L - 1) if grid.along_L is Boundary.OPEN else range(L)
    skipped = grid.along_M is Boundary.OPEN
    return not any(any(lattice.fields[l * M + skipped : (l + 1) * M - skipped]) for l in columns)


def _tiles(region: SiteRegion) -> Iterator[SiteRegion]:
    if region.sites <= LARGEST_TILE and not region.ring:
        yield region
    else:
        for half in region.halves():
            yield from _tiles(half)


def with_frame(
    L: int, M: int, horizontal: list[int], vertical: list[int], fields: list[int]
) -> tuple[int, int, list[int], list[int]]:
    """An open rectangle inside a rigid frame."""
    width = M + 2
    along_L = ([RIGID, *[0] * M, RIGID] * (L + 1)) + [0] * width
    end = [RIGID] * (M + 1) + [0]
    along_M = end + [0] * (L * width) + end
    for l in range(L):
        start = (l + 1) * width + 1
        along_L[start : start + M] = horizontal[l * M : (l + 1) * M]
        along_M[start : start + M] = vertical[l * M : (l + 1) * M]
    for site, field in enumerate(fields):
        if field:
            l, m = divmod(site, M)
            inside = (l + 1) * width + m + 1
            if l in (0, L - 1):
                along_L[inside if l else inside - width] = field
            else:
                along_M[inside if m else inside - 1] = field
    return L + 2, width, along_L, along_M


def with_column(
    L: int, M: int, horizontal: list[int], vertical: list[int], fields: list[int]
) -> tuple[int, int, list[int], list[int]]:
    """A cylinder with a rigid column that touches both of its ends.

    The column is no ring, because a twist would leave it without any state.
    """
    first = fields[:M] if L > 1 else [0] * M
    return L + 1, M, horizontal[:-M] + fields[-M:] + first, [*vertical, *[RIGID] * (M - 1), 0]
