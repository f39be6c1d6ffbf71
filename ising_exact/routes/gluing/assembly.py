"""Builds the patch of a region from its sites upward, at one temperature."""

from collections.abc import Iterable, Sequence
from functools import cache

from flint import arb

from ising_exact.numbers.jets import (
    Jet,
    coefficients,
    from_coefficients,
    reciprocal,
    sinh_cosh,
    variable,
)
from ising_exact.numbers.precision import to_ball
from ising_exact.routes.gluing.layout import LARGEST_TILE, RIGID, Layout, SiteRegion
from ising_exact.routes.gluing.patches import Link, Patch, closings, glue, single_site

# The twist of a ring: the factor of the couplings that wrap along M.
PLAIN, TWISTED = 1, -1
_MOST_TILES = 20_000


class Assembly:
    """The patches of `layout` at `beta`, with `order` derivatives, at the working precision."""

    def __init__(self, layout: Layout, beta: arb, order: int) -> None:
        self._layout, self._order = layout, order
        self._beta = variable(beta, order)
        self._zero = self._constant(arb(0))
        self._largest_tile = LARGEST_TILE if layout.has_tiles else 1
        self._tiles: dict[tuple[int, ...], tuple[int, Patch]] = {}
        self._weights = cache(self._bond) if layout.has_tiles else self._bond

    def patches(self, region: SiteRegion, twists: Sequence[int]) -> list[Patch]:
        """The patch of `region` for each of `twists`, which only a ring feels."""
        if not region.ring:
            return [self._rectangle(region)] * len(twists)
        firsts, seconds = (self.patches(half, twists) for half in region.halves())
        return [self.joined(region, *parts) for parts in zip(firsts, seconds, twists, strict=True)]

    def joined(self, region: SiteRegion, first: Patch, second: Patch, twist: int = PLAIN) -> Patch:
        """The patch of `region`, from those of its halves."""
        return glue(first, second, *self._links(self._cut(region, twist)))

    def closed(self, tube: Patch, twist: int) -> tuple[Jet, Jet]:
        """(a, b) such that exp(a)·b is the share of one twist in the Z of the torus."""
        layout = self._layout
        links, ln_cosh = self._links(layout.bonds_along_L(layout.L - 1, layout.whole))
        twisted, plain = closings(tube, links)
        return tube.ln_Z + ln_cosh, (plain + twist * twisted) / 2

    def _cut(self, region: SiteRegion, twist: int) -> list[tuple[int, int, int]]:
        """(leg, leg, code) for the bonds from the first half of `region` to the second."""
        layout, half = self._layout, region.halves()[0]
        if half.l1 < region.l1:
            bonds = layout.bonds_along_L(half.l1 - 1, region)
        else:
            bonds = layout.bonds_along_M(half.m1 - 1, region)
            if region.ring:
                # A bond that wraps has the opposite orientation, so it too runs first to second.
                seam = layout.bonds_along_M(layout.M - 1, region)
                bonds += [(end, start, twist * code) for start, end, code in seam]
        return bonds

    def _rectangle(self, region: SiteRegion) -> Patch:
        if region.sites > self._largest_tile:
            return self._built(region)
        pattern, origin = self._layout.pattern(region), 4 * (region.l0 * self._layout.M + region.m0)
        if known := self._tiles.get(pattern):
            shift, patch = origin - known[0], known[1]
            return Patch(patch.ln_Z, [leg + shift for leg in patch.legs], patch.matrix)
        patch = self._built(region)
        if len(self._tiles) < _MOST_TILES:
            self._tiles[pattern] = origin, patch
        return patch

    def _built(self, region: SiteRegion) -> Patch:
        if region.sites > 1:
            first, second = region.halves()
            return self.joined(region, self._rectangle(first), self._rectangle(second))
        site = region.l0 * self._layout.M + region.m0
        codes = self._layout.codes_at(site)
        return single_site([4 * site + i for i, code in enumerate(codes) if code], self._order)

    def _links(self, bonds: Iterable[tuple[int, int, int]]) -> tuple[list[Link], Jet]:
        links, total = [], self._zero
        for start, end, code in bonds:
            weight, ln_cosh = self._weights(code)
            links.append(Link(start, end, weight))
            total += ln_cosh
        return links, total

    def _bond(self, code: int) -> tuple[list[arb], Jet]:
        """The coefficients of w, and ln c, for the Boltzmann weight c (1 + w σσ')."""
        sign = 1 if code > 0 else -1
        if abs(code) == RIGID:
            return coefficients(self._constant(arb(sign))), self._constant(-arb.const_log2())
        sinh, cosh = sinh_cosh(self._beta * to_ball(self._layout.magnitudes[abs(code)]))
        return coefficients(sign * sinh * reciprocal(cosh)), cosh.log()

    def _constant(self, value: arb) -> Jet:
        return from_coefficients([value, *[arb(0)] * self._order])
