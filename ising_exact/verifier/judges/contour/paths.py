"""The paths of the judge: edges that span a cell, and rings round its singular points.

A path has `places` between 0 and 1, and `at` maps a place to a raw number at the current precision.
"""

from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

import gmpy2

from ising_exact.elliptic.numbers import Raw

STEPS_AN_EDGE = 10
FEWEST_NODES = 8
# In turns. No node of a whole ring lies on an axis or a diagonal, where cuts tend to run.
_FIRST_TURN = 0.0437


@dataclass(frozen=True)
class Edge:
    """A straight path, with the nodes of the trapezoid rule."""

    start: Raw
    end: Raw

    @property
    def places(self) -> list[float]:
        return [step / STEPS_AN_EDGE for step in range(STEPS_AN_EDGE + 1)]

    @property
    def weights(self) -> list[float]:
        """Of the nodes in a mean along the path."""
        return [(0.5 if place in (0, 1) else 1) / STEPS_AN_EDGE for place in self.places]

    def at(self, place: Raw) -> Raw:
        return self.start + (self.end - self.start) * place

    def nodes(self) -> list[Raw]:
        return list(map(self.at, self.places))


class Chart(Enum):
    """The coordinate w in which a ring is the circle |w| = radius."""

    POINT = "u = centre + w"
    INFINITY = "u = 1/w"
    END = "u = centre + scale × log w"  # at k = 1 the cell is a cylinder, with two ends


@dataclass(frozen=True)
class Ring:
    """A tiny circle round one point, or with `arc` = (first, span) in turns, a part of it."""

    centre: Raw
    radius: Raw
    count: int = FEWEST_NODES
    arc: tuple[float, float] | None = None
    chart: Chart = Chart.POINT
    scale: Raw = 1

    @property
    def places(self) -> list[float]:
        """A whole ring ends where it began, and an arc keeps off the border of its region."""
        if self.arc:
            return [(step + 0.5) / self.count for step in range(self.count)]
        return [step / self.count for step in range(self.count + 1)]

    @property
    def weights(self) -> list[float]:
        return [1 / self.count] * self.count + [0]

    def at(self, place: Raw, nearer: int = 1) -> Raw:
        first, span = self.arc or (_FIRST_TURN, 1)
        spoke = self.radius / nearer * _turned(first, span, place, gmpy2.get_context().precision)
        if self.chart is Chart.END:
            return self.centre + self.scale * gmpy2.log(spoke)
        return self.centre + spoke if self.chart is Chart.POINT else 1 / spoke

    def nodes(self) -> list[Raw]:
        """The last is the first at half the radius: the two tell the order of a pole or a zero."""
        places = self.places[: self.count]
        return [*map(self.at, places), self.at(places[0], nearer=2)]

    def kernel(self, order: int) -> list[Raw]:
        """The weights of the trapezoid rule for (1/2πi) ∮ f (w/radius)^−order dw/w."""
        return _kernel(self.count, order, gmpy2.get_context().precision)


@dataclass(frozen=True)
class Spots:
    """Single points, evaluated like a path."""

    points: tuple[Raw, ...]

    @property
    def weights(self) -> list[float]:
        return [1 / len(self.points)] * len(self.points)

    def nodes(self) -> list[Raw]:
        return list(self.points)


Track: TypeAlias = Edge | Ring | Spots


class Box(NamedTuple):
    """A rectangle, cut into tiles by lines at these values of Re u and Im u."""

    columns: tuple[Raw, ...]
    rows: tuple[Raw, ...]

    def holds(self, point: Raw, margin: Raw = 0) -> bool:
        """Whether the point lies inside, or within `margin` of it."""
        return bool(
            self.columns[0] - margin < point.real < self.columns[-1] + margin
            and self.rows[0] - margin < point.imag < self.rows[-1] + margin
        )

    def tiles(self) -> list["Box"]:
        return [Box(*sides) for sides in product(pairwise(self.columns), pairwise(self.rows))]

    def quartered(self) -> "Box":
        """Cut in four, a little off the middle, where a symmetry may have put a zero."""
        return Box(*((line[0], 0.53 * line[0] + 0.47 * line[-1], line[-1]) for line in self))

    def edges(self) -> list[Edge]:
        """The sides of all tiles, rightward and upward. Those near the origin come first."""
        return _edges(self)

    def frame(self) -> list[tuple[Edge, int]]:
        """The outer edges, each with +1 if it runs anticlockwise and −1 if not."""
        sides = []
        for edge in self.edges():
            if edge.start.imag == edge.end.imag:
                sense = (edge.start.imag == self.rows[0]) - (edge.start.imag == self.rows[-1])
            else:
                sense = (edge.start.real == self.columns[-1]) - (edge.start.real == self.columns[0])
            if sense:
                sides.append((edge, sense))
        return sides


@lru_cache(maxsize=256)
def _edges(box: Box) -> list[Edge]:
    grid = [
        [gmpy2.mpc(x, y, precision=(x.precision, y.precision)) for x in box.columns]
        for y in box.rows
    ]
    lines = [*grid, *zip(*grid, strict=True)]
    edges = [Edge(*ends) for line in lines for ends in pairwise(line)]
    return sorted(edges, key=lambda edge: abs(complex(edge.start) + complex(edge.end)))


@lru_cache(maxsize=1 << 12)
def _turned(first: float, span: float, place: Raw, _bits: int) -> Raw:
    return gmpy2.exp(2j * gmpy2.const_pi() * (first + span * gmpy2.mpfr(place)))


@lru_cache(maxsize=1 << 10)
def _kernel(count: int, order: int, bits: int) -> list[Raw]:
    spokes = (_turned(_FIRST_TURN, 1, step / count, bits) for step in range(count))
    return [spoke**-order / count for spoke in spokes]
