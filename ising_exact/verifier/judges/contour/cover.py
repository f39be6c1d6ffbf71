"""Chooses the paths for one equation: the cell that its sides repeat in, and the rings in it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import gmpy2

from ising_exact.elliptic.numbers import Raw
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.judges.contour.atlas import Atlas, atlas_of, kept_in_atlas, roughly
from ising_exact.verifier.judges.contour.hidden import hidden_in_constants, hidden_in_rings
from ising_exact.verifier.judges.contour.paths import Box, Chart, Ring, Spots
from ising_exact.verifier.judges.contour.singularities import Located, singular_points, union
from ising_exact.verifier.judges.contour.subterms import TRANSCENDENTAL, Subterm, subterm
from ising_exact.verifier.judges.contour.zeros import MOST_POINTS, in_order
from ising_exact.verifier.language.domains import Region

# Periods that are tried, and the window for a side that has none, in units of Re K and iK'.
_PERIODS = (2, 4, 8, 12, 16)
_WINDOW = 4


@dataclass(frozen=True)
class Cover:
    """The paths on which two sides are compared. Call the methods inside `atlas.precision()`.

    `periods` are in units of Re K and iK', and None where the sides have none.
    """

    atlas: Atlas
    left: Subterm
    right: Subterm
    region: Region
    periods: tuple[int | None, int | None]

    @staticmethod
    def of(
        problem: Problem, variable: str, site: Site, sample: Scope, digits: int, seed: int
    ) -> "Cover":
        """`sample` has the sizes, the indices and the other complex variables."""
        left, right = (subterm(side, variable, sample) for side in (problem.left, problem.right))
        plain = atlas_of(site.z, site.t, seed, digits, 0)
        atlas = plain.with_hidden(hidden_in_constants(plain, left, right))
        region = problem.domain.region if variable == "u" else Region.CELL
        return Cover._on(atlas, left, right, region)

    @staticmethod
    def _on(atlas: Atlas, left: Subterm, right: Subterm, region: Region) -> "Cover":
        if region is not Region.CELL:
            return Cover(atlas, left, right, region, (None, None))
        found = [_periods(atlas, leaf) for side in (left, right) for leaf in _single_valued(side)]
        across, up = (
            min(set(_PERIODS).intersection(*(periods[axis] for periods in found)), default=None)
            for axis in (0, 1)
        )
        return Cover(atlas, left, right, region, (across, up))

    @property
    def is_meromorphic(self) -> bool:
        return self.left.is_meromorphic and self.right.is_meromorphic

    @property
    def is_periodic(self) -> bool:
        """Whether the box stands for the whole plane. At k = 1 one period is enough."""
        across, up = self.periods
        return bool(up and (across or self.atlas.is_critical))

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether the variable meets no Jacobi function and no exponential."""
        return all(term.kind not in TRANSCENDENTAL for term in self.terms() if term.moves)

    @cached_property
    def box(self) -> Box:
        """The period cell, a window, the whole plane, or the quadrant less a thin margin."""
        if self.region is not Region.CELL:
            return self.atlas.quadrant(self.region, inset=self.atlas.fineness)
        if self.is_algebraic:
            return self.atlas.plane()
        across, up = (period or _WINDOW for period in self.periods)
        return self.atlas.cell(across, up)

    def admits(self, point: Raw) -> bool:
        """Whether the point lies in the region, and off the axes, along which am may have cuts."""
        is_inside = self.region is Region.CELL or self.atlas.quadrant(self.region).holds(point)
        return bool(is_inside and point.real and point.imag)

    def terms(self) -> list[Subterm]:
        """All subterms of both sides."""
        return list(dict.fromkeys((*self.left.walk(), *self.right.walk())))

    def singular_points(self) -> Located:
        """Those in the box. For a quadrant, those on its border too."""
        atlas, box = self.atlas, self.box
        if self.region is not Region.CELL:
            box = atlas.cell(2, 2, shift=-(self.region is Region.SWAPPED_QUADRANT))
        found = union(singular_points(atlas, box, side) for side in (self.left, self.right))
        if self.region is not Region.CELL:
            quadrant, margin = atlas.quadrant(self.region), atlas.radius**2
            inside = frozenset(point for point in found.points if quadrant.holds(point, margin))
            return found._replace(points=inside)
        if len(found.points) > MOST_POINTS:
            return Located(frozenset(in_order(found.points)[:MOST_POINTS]), is_complete=False)
        return found

    def rings(self) -> list[Ring]:
        """One round each singular point, and round infinity where that is one."""
        atlas = self.atlas
        rings = [atlas.ring(point) for point in in_order(self.singular_points().points)]
        if self.region is not Region.CELL:
            return [self._within_quadrant(ring) for ring in rings]
        if self.is_algebraic:
            return [*rings, atlas.ring(gmpy2.mpc(0), chart=Chart.INFINITY)]
        if atlas.is_critical and (up := self.periods[1]):
            return rings + atlas.ends(up)
        return rings

    def finer(self) -> "Cover | None":
        """The cover with smaller rings, if something hides within these."""
        hidden = hidden_in_rings(self.atlas, self.rings(), self.terms())
        if hidden == self.atlas.hidden:
            return None
        return Cover._on(self.atlas.with_hidden(hidden), self.left, self.right, self.region)

    def _within_quadrant(self, ring: Ring) -> Ring:
        """Of a ring on the border, the half or the quarter that lies inside."""
        quadrant = self.atlas.quadrant(self.region)
        corners = (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)
        inside = [quadrant.holds(ring.centre + corner * ring.radius / 2) for corner in corners]
        if all(inside):
            return ring
        first = next(n for n in range(4) if inside[n] and not inside[n - 1])
        return replace(ring, arc=(first / 4, sum(inside) / 4))


def _single_valued(term: Subterm) -> Iterator[Subterm]:
    """The largest parts whose period shows at any one point.

    That of a root does not: it may repeat near one point, and not near the next.
    """
    if term.kind in ("amplitude", "phase"):
        argument = term.operands[0] if term.kind == "amplitude" else term.operands[0].operands[0]
        is_plain = argument.is_affine or not term.has_cuts
    else:
        is_plain = not term.has_cuts
    if is_plain:
        yield term
    else:
        for operand in term.operands:
            yield from _single_valued(operand)


@kept_in_atlas
def _periods(atlas: Atlas, term: Subterm) -> tuple[set[int], set[int]]:
    """Which multiples of Re K, and which of iK', leave the term unchanged."""
    with atlas.precision():
        start = gmpy2.mpc(atlas.width * 0.6180339887, atlas.height * 0.7320508075)
        steps = [n * unit for unit in (atlas.width, 1j * atlas.height) for n in _PERIODS]
        spots = Spots(tuple(start + step for step in (0, *steps)))
        values = atlas.values(term, spots, atlas.for_rings[0])
        changes = values[:, 1:] - values[:, :1]
    with roughly():
        tolerance = abs(values[:, 0]).max() * gmpy2.exp10(-atlas.digits - 2 * atlas.shrink)
        repeats = iter((abs(changes) <= tolerance).all(axis=0))
    return {n for n in _PERIODS if next(repeats)}, {n for n in _PERIODS if next(repeats)}
