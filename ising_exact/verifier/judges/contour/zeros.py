"""Counts the zeros of a sum in a box by the argument principle, and finds them."""

import cmath
from collections.abc import Iterator
from itertools import islice, pairwise
from math import pi

import gmpy2

from ising_exact.elliptic.numbers import Raw
from ising_exact.verifier.judges.contour.atlas import Atlas, roughly
from ising_exact.verifier.judges.contour.paths import Box, Edge, Spots
from ising_exact.verifier.judges.contour.subterms import Subterm

MOST_POINTS = 300
_WIDEST_TURN = pi / 3
_MOST_HALVINGS = 12
_NEWTON_STEPS = 60
_MOST_TILES = 400
_TRIES_WITHOUT_COUNT = 6


class ZeroSearch:
    """The zeros of `term` in `box`. `orders` has those of the poles and zeros known so far."""

    def __init__(self, atlas: Atlas, box: Box, term: Subterm, singular: frozenset[Raw]) -> None:
        self._atlas, self._box, self._term, self._singular = atlas, box, term, singular
        self._orders = {point: atlas.order(term, atlas.ring(point)) for point in in_order(singular)}

    def run(self) -> tuple[frozenset[Raw], bool]:
        """The zeros, and whether they are as many as the argument principle counts."""
        box = self._box
        winding = self._winding(box) if self._term.is_meromorphic else None
        for point in self._usual_places():
            if self._missing(box, winding) != 0:
                self._try(point)
        missing = self._missing(box, winding)
        if missing is None or 0 < missing <= MOST_POINTS:
            for start in islice(self._starts(), int(missing or _TRIES_WITHOUT_COUNT)):
                self._descend_from(start)
                if self._missing(box, winding) == 0:
                    break
            if missing:
                self._narrow_down(winding)
        zeros = frozenset(filter(box.holds, self._orders)) - self._singular
        return zeros, self._missing(box, winding) == 0

    def _missing(self, box: Box, winding: int | None) -> float | None:
        if winding is None:
            return None
        return winding - sum(order for point, order in self._orders.items() if box.holds(point))

    def _descend_from(self, start: Raw) -> None:
        if (point := self._newton(start)) is not None:
            self._try(self._atlas.centre(point))

    def _try(self, point: Raw) -> None:
        if point not in self._orders:
            order = self._atlas.order(self._term, self._atlas.ring(point, count=1))
            if order > 0:
                self._orders[point] = order

    def _usual_places(self) -> Iterator[Raw]:
        """Where the paper's sums vanish: whole multiples of K and iK'/2, with or without ±η."""
        atlas, box = self._atlas, self._box
        across = range(1) if atlas.is_critical else _multiples(atlas.width, box.columns)
        for shift in (0, atlas.eta, -atlas.eta):
            for n in _multiples(atlas.height / 2, box.rows):
                for m in across:
                    point = gmpy2.mpc(m * atlas.width, n * atlas.height / 2 + shift)
                    if box.holds(point):
                        yield atlas.centre(point)

    # The count

    def _winding(self, box: Box) -> int | None:
        """(1/2πi) ∮ dlog f round the box: zeros less poles. None if the phase is lost."""
        turn = sum(sense * self._turn_along(edge) for edge, sense in box.frame())
        return round(turn / (2 * pi)) if cmath.isfinite(turn) else None

    def _turn_along(self, edge: Edge, halvings: int = 0) -> float:
        turns = [step.imag for step in self._log_steps(edge)]
        if not all(map(cmath.isfinite, turns)) or halvings > _MOST_HALVINGS:
            return cmath.nan
        if max(map(abs, turns)) < _WIDEST_TURN:
            return sum(turns)
        middle = edge.at(0.5)
        first = self._turn_along(Edge(edge.start, middle), halvings + 1)
        if cmath.isnan(first):
            return first
        return first + self._turn_along(Edge(middle, edge.end), halvings + 1)

    def _log_steps(self, edge: Edge) -> list[complex]:
        """The change of log f from each node to the next."""
        for digits in self._atlas.for_edges[:3]:
            values = self._atlas.values(self._term, edge, digits)[0]
            with roughly():
                steps = [complex(gmpy2.log(after / before)) for before, after in pairwise(values)]
            if all(map(cmath.isfinite, steps)):
                break
        return steps

    # The search

    def _starts(self) -> Iterator[Raw]:
        """Points of the edges, each time the one from which Newton's step is the shortest."""
        slopes = {
            (before + after) / 2: step / complex(after - before)
            for edge in self._box.edges()
            for (before, after), step in zip(
                pairwise(edge.nodes()), self._log_steps(edge), strict=True
            )
            if cmath.isfinite(step) and abs(step.imag) < pi / 2  # a larger one may be a cut
        }
        while slopes:
            known = [(complex(point), order) for point, order in self._orders.items()]
            best = max(slopes, key=lambda x: abs(slopes[x] - _pull(complex(x), known)))
            # A start that fails would be followed by its neighbours.
            near = self._atlas.height / 4
            slopes = {x: slope for x, slope in slopes.items() if abs(x - best) > near}
            yield best

    def _narrow_down(self, winding: int | None) -> None:
        """Quarters the tiles in which a zero is still missing, until Newton's method finds it."""
        waiting = self._box.tiles()
        for _ in range(_MOST_TILES):
            if not waiting or self._missing(self._box, winding) == 0:
                break
            tile = waiting.pop()
            count = self._winding(tile)
            if self._missing(tile, count):
                quartered = tile.quartered()
                self._descend_from(gmpy2.mpc(quartered.columns[1], quartered.rows[1]))
                if self._missing(tile, count):
                    waiting += quartered.tiles()

    def _newton(self, point: Raw) -> Raw | None:
        """Newton's method on f divided by its known zeros and poles, for any multiplicity."""
        atlas = self._atlas
        digits = atlas.for_rings[1]
        known = list(self._orders.items())
        with atlas.precision(digits):
            nudge, last = atlas.radius**5, None
            for _ in range(_NEWTON_STEPS):
                here, there = atlas.values(self._term, Spots((point, point + nudge)), digits)[0]
                if here == 0:
                    return point
                quotient = 1 / ((there / here - 1) / nudge - _pull(point, known))
                if not gmpy2.is_finite(quotient):
                    break
                step = quotient
                if last:  # near a zero of order m, f/f' has the slope 1/m
                    order = complex((point - last[0]) / (quotient - last[1]))
                    if cmath.isfinite(order) and abs(order - (m := round(order.real))) < 0.1 < m:
                        step = m * quotient
                last = point, quotient
                reach = max(atlas.height, abs(point)) / 2
                point -= step * min(1, reach / abs(step))
                if abs(step) < atlas.radius**2.5:
                    return point
                if not self._box.holds(point, margin=atlas.height):
                    break
        return None


def in_order(points: frozenset[Raw]) -> list[Raw]:
    """From the origin outward."""
    return sorted(points, key=lambda x: (round(abs(complex(x)), 9), float(x.imag), float(x.real)))


def _pull(point: Raw, known: list[tuple[Raw, float]]) -> Raw:
    """What the known zeros and poles contribute to f'/f."""
    return sum(order / (point - centre) for centre, order in known if order)


def _multiples(step: Raw, lines: tuple[Raw, ...]) -> range:
    first, last = int(gmpy2.floor(lines[0] / step)), int(gmpy2.ceil(lines[-1] / step))
    return range(first, last + 1) if last - first < MOST_POINTS else range(1)
