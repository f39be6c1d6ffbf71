"""The lattice as the gluing route sees it, and the order in which it is cut into regions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, Self

from ising_exact.model.drawing import Drawing, draw
from ising_exact.model.model import Model
from ising_exact.model.units import ZERO

# The legs of a site in cyclic order. Leg number 4·site + direction names one of them.
LEFT, DOWN, RIGHT, UP = range(4)
# The codes of a bond that forces its two spins to be equal, and of a bond of 0 that keeps its legs.
RIGID, IDLE = 1, 2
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
class Layout(Drawing):
    """A drawing in which a bond is 0, RIGID, IDLE, or ±k for the coupling ±magnitudes[k]."""

    magnitudes: Sequence[Fraction] = ()

    @classmethod
    def of(cls, model: Model, keep_zeros: bool = False) -> Self:
        """With `keep_zeros`, the bonds of 0 are IDLE. Refuses fields away from an open edge."""
        known = {(0, 1): 0}

        def code(J: Fraction) -> int:
            numerator, denominator = J.as_integer_ratio()
            index = known.setdefault((abs(numerator), denominator), len(known) + IDLE)
            return -index if numerator < 0 else index

        drawing = draw(model, code, RIGID, IDLE if keep_zeros else 0)
        return cls(**vars(drawing), magnitudes=[ZERO, ZERO, *(Fraction(*one) for one in known)])

    def gauged(self) -> Self:
        """With the same Z, and with small regions in a fixed gauge, so that more of them repeat."""
        layout = replace(self, horizontal=[*self.horizontal], vertical=[*self.vertical], places=())
        for tile in _tiles(self.whole) if self.has_tiles else ():
            layout._fix_gauge(tile)
        return layout

    @property
    def whole(self) -> SiteRegion:
        """All sites, without the bonds that wrap along L."""
        return SiteRegion(0, self.L, 0, self.M, any(self.vertical[self.M - 1 :: self.M]))

    @property
    def has_tiles(self) -> bool:
        """Whether small regions are likely to repeat."""
        return len(self.magnitudes) - 3 <= _MOST_MAGNITUDES_OF_TILES

    def codes_at(self, site: int) -> tuple[int, int, int, int]:
        """The bonds of one site, in the order of its legs."""
        left, down = self._before(site)
        return (
            self.horizontal[left],
            self.vertical[down],
            self.horizontal[site],
            self.vertical[site],
        )

    def are_joined(self, site: int, other: int) -> bool:
        """Whether a bond joins the two sites."""
        (l, m), L, M = divmod(site, self.M), self.L, self.M
        around = zip(
            ((l - 1, m), (l, m - 1), (l + 1, m), (l, m + 1)), self.codes_at(site), strict=True
        )
        return any(code and x % L * M + y % M == other for (x, y), code in around)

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


def _tiles(region: SiteRegion) -> Iterator[SiteRegion]:
    if region.sites <= LARGEST_TILE and not region.ring:
        yield region
    else:
        for half in region.halves():
            yield from _tiles(half)
