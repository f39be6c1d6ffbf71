"""The pass from the whole lattice down to single sites, at one temperature.

A product of two spins is a product of two fermions, joined by a line that reverses each bond it
crosses. The line runs from the lower left corner of the lattice to that of each spin, along edges
of the regions that hold it. So it crosses only bonds that are being glued, all patches without the
first spin are shared, and one pass serves every second spin. See docs/methods/gluing.md.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from flint import arb

from ising_exact.numbers.jets import value
from ising_exact.routes.gluing.assembly import PLAIN, TWISTED, Assembly
from ising_exact.routes.gluing.layout import DOWN, LEFT, Layout, SiteRegion
from ising_exact.routes.gluing.patches import Link, Patch, closings, single_site
from ising_exact.routes.gluing.spins.environments import (
    Environment,
    absorbed,
    site_sum,
    with_legs_negated,
)
from ising_exact.routes.gluing.spins.responses import Response, halved, opened

Pair = tuple[int, int]

# The extra leg of a spin in a correlation. It points to the lower left.
_SOURCE = -1


class _Twists(NamedTuple):
    """The factors of the couplings that wrap along L and along M."""

    along_L: int
    along_M: int


class DownwardPass(Assembly):
    """Z and Z·⟨σσ'⟩ of `layout` at `beta`. Methods raise PrecisionLost if the bits run out.

    On a torus they are sums over two twists along M, of which `along_M` names those to be taken.
    """

    def __init__(
        self, layout: Layout, beta: arb, along_M: Sequence[int] = (PLAIN, TWISTED)
    ) -> None:
        super().__init__(layout, beta, 0)
        self._whole, self._M, self._is_planar = layout.whole, layout.M, not layout.is_torus
        self._shares = {_Twists(PLAIN, PLAIN): 1.0}
        if layout.is_torus:
            pairs = product((PLAIN, TWISTED), along_M)
            self._shares = {_Twists(p, q): -0.5 if p == q == TWISTED else 0.5 for p, q in pairs}
        self._patches: dict[tuple[SiteRegion, int], Patch] = {}
        self._source_patches: dict[tuple[SiteRegion, int], Patch] = {}
        self._outsides: dict[tuple[SiteRegion, _Twists], Environment] = {}
        self._Z: arb | None = None

    def partition_function(self, site: int) -> arb:
        """Z of the layout, from the environment of any `site`."""
        if self._Z is None:
            self._Z = arb(0)
            for twists, share in self._shares.items():
                *_, (_, around) = self._towards(site, twists)
                self._Z += 2 * share * around.factor * site_sum(around, self._legs(site))
        return self._Z

    def from_site(self, source: int, targets: Sequence[int]) -> list[arb]:
        """Z·⟨σ_source σ_target⟩ for `targets`, which are distinct and not the source."""
        self._source_patches.clear()
        sums = dict.fromkeys(targets, arb(0))
        for twists, share in self._shares.items():
            for region, outside, sign, twist, inside in self._beside(source, targets, twists):
                for site, around in self._down(region, outside, _Twists(0, twist), inside):
                    term = around.factor * site_sum(around, self._legs(site, True), _SOURCE)
                    sums[site] += 2 * sign * share * term
        return list(sums.values())

    def across_bonds(self, pairs: Sequence[Pair]) -> list[arb]:
        """Z·⟨σσ'⟩ for `pairs` that bonds join, from the derivatives of Z.

        On a torus this divides by each twist's term of Z, which `from_site` does not.
        """
        layout, sums = self._layout, dict.fromkeys(pairs, arb(0))
        self._Z = arb(0)
        for twist in dict.fromkeys(twists.along_M for twists in self._shares):
            whole, found = self._patch(self._whole, twist), dict[Pair, arb]()
            Z, response = value(whole.ln_Z).exp(), Response([], [])
            if layout.is_torus:
                bonds = layout.bonds_along_L(layout.L - 1, self._whole)
                links, ln_cosh = self._links(bonds)
                twisted, plain = closings(whole, [x for x in links if not x.weight[0].is_zero()])
                half = Z * value(ln_cosh).exp() / 2
                shares = twist * half * value(twisted), half * value(plain)
                Z, (response, slopes) = shares[0] + shares[1], opened(whole, links, shares)
                found.update(self._correlations(bonds, slopes, Z))
            self._respond(self._whole, twist, response, Z, pairs, found)
            self._Z += Z
            for pair in sums:
                sums[pair] += found[pair]
        return [sums[pair] for pair in pairs]

    def _respond(
        self,
        region: SiteRegion,
        twist: int,
        response: Response,
        Z: arb,
        pairs: Sequence[Pair],
        found: dict[Pair, arb],
    ) -> None:
        """Adds to `found` those of `pairs`, which lie in `region`, that it lacks."""
        if not (pairs := [pair for pair in pairs if pair not in found]):
            return
        halves, bonds = region.halves(), self._cut(region, twist)
        first, second = (self._patch(half, twist) for half in halves)
        *responses, slopes = halved(response, Z, first, second, self._links(bonds)[0])
        found.update(self._correlations(bonds, slopes, Z))
        for index, (half, inner) in enumerate(zip(halves, responses, strict=True)):
            inside = [pair for pair in pairs if self._holds(halves[0], pair[0]) != index]
            self._respond(half, twist, inner, Z, inside, found)

    def _correlations(
        self, bonds: list[tuple[int, int, int]], slopes: list[arb], Z: arb
    ) -> Iterator[tuple[Pair, arb]]:
        """Both orders of the two ends of each bond, with Z·⟨σσ'⟩."""
        for (start, end, code), slope in zip(bonds, slopes, strict=True):
            own = self._layout.codes_at(start // 4)[start % 4]
            w = self._weights(own)[0][0]
            total = w * Z + (1 - w * w) * slope * (code // own)
            yield from (((start // 4, end // 4), total), ((end // 4, start // 4), total))

    def _towards(self, site: int, twists: _Twists) -> Iterator[tuple[SiteRegion, Environment]]:
        """The regions that hold `site`, largest first, with their environments."""
        region, outside = self._whole, Environment(arb(1), [], [])
        yield region, outside
        while region.sites > 1:
            first, second = region.halves()
            kept, other = (first, second) if self._holds(first, site) else (second, first)
            if (kept, twists) not in self._outsides:
                patch = self._patch(other, twists.along_M)
                self._outsides[kept, twists] = self._step(region, outside, twists, kept, patch)
            region, outside = kept, self._outsides[kept, twists]
            yield region, outside

    def _beside(
        self, source: int, targets: Sequence[int], twists: _Twists
    ) -> Iterator[tuple[SiteRegion, Environment, int, int, list[int]]]:
        """The largest regions without `source`: (region, environment, sign, twist, its targets)."""
        for region, outside in self._towards(source, twists):
            if not targets:
                return
            first, second = region.halves()
            in_first, in_second = self._split(first, targets)
            # Whether the line leaves the first half by a left or by a right turn.
            sign, twist = -1 if first.l1 < region.l1 else 1, twists.along_M
            if self._holds(first, source):
                if in_second:
                    patch = self._crossed(region, twist, source)
                    around = self._step(region, outside, twists, second, patch)
                    yield second, around, sign, twist, in_second
                targets = in_first
                continue
            if in_first:
                patch = self._patch(second, twist, source)
                factor, legs, matrix = self._step(region, outside, twists, first, patch)
                if not first.ring:
                    matrix = with_legs_negated(matrix, legs, self._edge(region))
                around = Environment(factor, legs, matrix)
                yield first, around, -sign, -twist if first.ring else twist, in_first
            targets = in_second

    def _down(
        self, region: SiteRegion, outside: Environment, twists: _Twists, sites: Sequence[int]
    ) -> Iterator[tuple[int, Environment]]:
        """The environments of `sites`. The line goes on from corner to corner."""
        if not sites:
            return
        if region.sites == 1:
            yield sites[0], outside
            return
        first, second = halves = region.halves()
        for kept, inside in zip(halves, self._split(first, sites), strict=True):
            if not inside:
                continue
            if kept is second:
                patch = self._crossed(region, twists.along_M)
            else:
                patch = self._patch(second, twists.along_M)
            around = self._step(region, outside, twists, kept, patch)
            yield from self._down(kept, around, twists, inside)

    def _step(
        self,
        region: SiteRegion,
        outside: Environment,
        twists: _Twists,
        kept: SiteRegion,
        other: Patch,
    ) -> Environment:
        """The environment of the half `kept`, given the patch of the `other`."""
        layout, bonds = self._layout, self._cut(region, twists.along_M)
        if region == self._whole:  # whose first cut runs along the seam of a torus
            seam = layout.bonds_along_L(layout.L - 1, region)
            bonds += [(end, start, twists.along_L * code) for start, end, code in seam]
        if kept != region.halves()[0]:
            bonds = [(end, start, -code) for start, end, code in bonds]
        links, ln_cosh = self._links(bonds)
        if _SOURCE in other.legs:
            links.append(Link(_SOURCE, _SOURCE, [arb(1)]))
        return absorbed(outside, other, links, value(ln_cosh), self._is_planar)

    def _patch(self, region: SiteRegion, twist: int, source: int | None = None) -> Patch:
        """The patch of `region`, with the leg of `source` and its line to the region's corner."""
        key = region, twist if region.ring else PLAIN
        known = self._patches if source is None else self._source_patches
        if key not in known:
            known[key] = self._new_patch(region, twist, source)
        return known[key]

    def _new_patch(self, region: SiteRegion, twist: int, source: int | None) -> Patch:
        if source is None and not region.ring and region.sites <= self._largest_tile:
            return self._rectangle(region)
        if source is not None and region.sites == 1:
            return single_site(self._legs(source, True), 0)
        first, second = region.halves()
        if source is None or self._holds(first, source):
            halves = self._patch(first, twist, source), self._patch(second, twist)
        else:
            halves = self._crossed(region, twist), self._patch(second, twist, source)
        return self.joined(region, *halves, twist)

    def _crossed(self, region: SiteRegion, twist: int, source: int | None = None) -> Patch:
        """The first half, when the line passes it on its way to the corner of the second."""
        first = region.halves()[0]
        if first.ring:
            return self._patch(first, -twist, source)
        ln_Z, legs, (matrix,) = self._patch(first, twist, source)
        return Patch(ln_Z, legs, [with_legs_negated(matrix, legs, self._edge(region))])

    def _edge(self, region: SiteRegion) -> range:
        """The legs between the lower left corners of the two halves."""
        first, M = region.halves()[0], self._M
        corner = 4 * (region.l0 * M + region.m0)
        if first.l1 < region.l1:
            return range(corner + DOWN, corner + 4 * M * (first.l1 - first.l0), 4 * M)
        return range(corner + LEFT, corner + 4 * (first.m1 - first.m0), 4)

    def _legs(self, site: int, with_source: bool = False) -> list[int]:
        """The legs of `site`, in cyclic order."""
        codes = self._layout.codes_at(site)
        legs = [4 * site + i for i, code in enumerate(codes) if code]
        if with_source:
            legs.insert(4 * site + LEFT in legs, _SOURCE)
        return legs

    def _holds(self, first: SiteRegion, site: int) -> bool:
        """Whether a site of a region lies in its `first` half."""
        return site // self._M < first.l1 and site % self._M < first.m1

    def _split(self, first: SiteRegion, sites: Sequence[int]) -> tuple[list[int], list[int]]:
        halves: tuple[list[int], list[int]] = [], []
        for site in sites:
            halves[not self._holds(first, site)].append(site)
        return halves
