"""Compares two sides on the paths of a `Cover`, as Liouville's theorem asks.

Two elliptic functions with the same principal parts differ by a constant. The rings give the
principal parts, and the edges the constant. Where there are cuts, or no period, the same paths
are followed, and they then speak only for the pieces of the plane that they enter.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import isfinite
from typing import Any, NamedTuple, TypeVar, cast

import gmpy2
import numpy as np

from ising_exact.elliptic import context
from ising_exact.elliptic.numbers import Number, Raw, rounded
from ising_exact.errors import ComputationError
from ising_exact.verifier.engine.sampling import Gaussian
from ising_exact.verifier.judges.contour.atlas import order_between, roughly
from ising_exact.verifier.judges.contour.cases import SHOWN_DIGITS, Case, number_text
from ising_exact.verifier.judges.contour.cover import Cover
from ising_exact.verifier.judges.contour.crossings import banks
from ising_exact.verifier.judges.contour.paths import Chart, Edge, Ring, Spots, Track

AnyTrack = TypeVar("AnyTrack", bound=Track)

_MOST_NODES = 512
_SETTLED = 1e-10
_is_finite = np.frompyfunc(gmpy2.is_finite, 1, 1)


class Tally(NamedTuple):
    """What was compared in one case."""

    cover: Cover
    rings: int
    is_complete: bool  # every singular point has a ring, and every node a value


class _Reading(NamedTuple):
    """Both sides at one precision. Each array has a row for an entry, and a column for a node."""

    digits: int
    left: Any
    right: Any
    sizes: Any  # of the largest entry at each node


def compare_on_cover(case: Case, variable: str) -> Tally:
    """Raises `Disagreement` if the sides differ on a path."""
    cover = Cover.of(case.problem, variable, case.site, case.sample, case.digits, case.seed)
    while True:
        with cover.atlas.precision():
            tally = _Comparison(case, cover).run()
            if (finer := cover.finer()) is None:
                return tally
        cover = finer


def laurent_moments(ring: Ring, values: Any) -> Iterator[tuple[int, Any]]:
    """(n, cₙ radiusⁿ) for the Laurent coefficients up to c₀, from the values at the nodes."""
    for order in range(-ring.count // 2, 1):
        yield order, values[:, :-1].dot(ring.kernel(order))


class _Comparison:
    def __init__(self, case: Case, cover: Cover) -> None:
        self._case, self._cover, self._atlas = case, cover, cover.atlas
        self._is_wild = cover.left.is_wild or cover.right.is_wild
        self._has_all_values = True
        roots = (term for term in cover.terms() if term.is_root_or_logarithm)
        self._radicands = list(dict.fromkeys(root.operands[0] for root in roots))
        with roughly():
            self._tolerance = gmpy2.exp10(-case.digits)

    def run(self) -> Tally:
        edges = self._cover.box.edges()
        for edge in edges:
            self._compare(edge)
        rings = [self._compare(self._resolving_cuts(ring)) for ring in self._cover.rings()]
        paths: list[Edge | Ring] = [*edges, *rings]
        for path in paths:
            for spots in banks(self._atlas, path, self._radicands):
                self._compare(spots)
        is_complete = self._cover.singular_points().is_complete and self._has_all_values
        return Tally(self._cover, len(rings), is_complete)

    def _resolving_cuts(self, ring: Ring) -> Ring:
        """At a zero or pole of order n, a radicand has n cuts. Nodes must lie between them."""
        orders = (abs(self._atlas.order(radicand, ring)) for radicand in self._radicands)
        return _with_nodes(ring, 3 * max(orders, default=0) * (ring.arc[1] if ring.arc else 1))

    def _compare(self, path: AnyTrack) -> AnyTrack:
        """Returns the path, which has more nodes if a pole needed them.

        The precision rises until the sides agree, or more of it leaves their difference unchanged.
        """
        precisions = self._atlas.for_edges if isinstance(path, Edge) else self._atlas.for_rings
        last = None
        for attempt, digits in enumerate(precisions):
            reading = self._read(path, digits, last)
            if reading and digits < (needed := self._digits_needed(path, reading)):
                if needed > precisions[-1]:
                    raise ComputationError("a pole has too high an order for its principal part")
                last = reading
                continue
            agrees = reading and self._agrees(path, reading)
            # Two precisions that are both too low may lose the same term, and so look settled.
            is_precise = attempt >= min(2, len(precisions) - 1)
            if reading and (agrees or is_precise):
                if (finer := self._resolving_pole(path, reading)) != path:
                    return self._compare(finer)
                if agrees:
                    return path
                if last:
                    self._refute_if_settled(path, last, reading)
            last = reading
        if not last:
            raise ComputationError("a value is not finite")
        raise ComputationError("the values do not settle as the precision rises")

    def _read(self, path: Track, digits: int, last: _Reading | None) -> _Reading | None:
        """None if a value is not finite."""
        left, right = self._atlas.sides(self._cover.left, self._cover.right, path, digits)
        with roughly():
            magnitudes = abs(np.vstack((left, right)))
            is_finite = _is_finite(magnitudes.sum(axis=0)).astype(bool)
            if not is_finite.all():
                is_ordinary = isinstance(path, Edge) and path == self._cover.box.edges()[0]
                if not self._is_wild or (is_ordinary and not is_finite.any()):
                    return None
                # Near an essential singularity the values overflow. The others are compared.
                self._has_all_values = False
                left[:, ~is_finite] = right[:, ~is_finite] = magnitudes[:, ~is_finite] = 0
            sizes = magnitudes.max(axis=0, initial=0)
            # Sides that shrink as the precision rises are 0, which has no digits: 1 stands in.
            is_zero = sizes == 0
            if last:
                is_zero |= (sizes < last.sizes * _SETTLED) & (sizes < self._tolerance)
            return _Reading(digits, left, right, np.where(is_zero, gmpy2.mpfr(1), sizes))

    def _pole_order(self, path: Track, reading: _Reading) -> int:
        if not isinstance(path, Ring) or self._is_wild:
            return 0
        order = order_between(reading.sizes[0], reading.sizes[-1])
        return max(0, round(-order)) if isfinite(order) else 0

    def _digits_needed(self, path: Track, reading: _Reading) -> int:
        """With fewer, a pole would round its constant term away, on both sides alike."""
        return self._case.digits + self._pole_order(path, reading) * self._atlas.shrink

    def _resolving_pole(self, path: AnyTrack, reading: _Reading) -> AnyTrack:
        if isinstance(path, Ring) and self._has_laurent_series(path):
            return cast(AnyTrack, _with_nodes(path, 2 * self._pole_order(path, reading)))
        return path

    def _has_laurent_series(self, ring: Ring) -> bool:
        return self._cover.is_meromorphic and not ring.arc

    def _agrees(self, path: Track, reading: _Reading) -> bool:
        if isinstance(path, Ring) and self._has_laurent_series(path):
            return self._unequal_moment(path, reading) is None
        with roughly():
            # ∫ |left − right|/size |du| over the length. It bounds every moment of the difference
            # at once, and needs no care at a cut.
            return bool(self._gaps(reading).dot(path.weights) <= self._allowance(path, reading))

    def _gaps(self, reading: _Reading) -> Any:
        return abs(reading.left - reading.right).max(axis=0, initial=0) / reading.sizes

    def _allowance(self, path: Track, reading: _Reading) -> Raw:
        """Relative to the sides. At a pole, the constant term must have the digits too."""
        return self._tolerance * self._atlas.radius ** self._pole_order(path, reading)

    def _unequal_moment(self, ring: Ring, reading: _Reading) -> int | None:
        """The order whose Laurent coefficients differ most. Moments are linear in the sides."""
        with roughly():
            allowed = self._allowance(ring, reading) * reading.sizes[0]
            moments = laurent_moments(ring, reading.left - reading.right)
            widest, order = max((abs(gap).max(initial=0), n) for n, gap in moments)
            return None if widest <= allowed else int(order)

    # Refutation

    def _refute_if_settled(self, path: Track, last: _Reading, reading: _Reading) -> None:
        with roughly():
            gaps = self._gaps(reading)
            # Rounding must not decide between nodes or entries that differ by equal amounts.
            node = int(np.argmax(gaps > 0.999 * gaps.max()))
            differences = (reading.left - reading.right)[:, node]
            entry = int(np.argmax(abs(differences) > 0.999 * abs(differences).max()))
            before = last.left[entry, node] - last.right[entry, node]
            if not abs(differences[entry] - before) < _SETTLED * abs(before):
                return
        with self._atlas.precision(reading.digits):
            place = path.nodes()[node]
            if self._is_on_a_cut(place, reading.digits):
                return
            point, left, right = self._plain_point(place, entry, before, reading.digits)
            how = self._how_they_differ(path, reading)
        sample = self._case.sample | {self._cover.left.variable: point}
        raise self._case.disagreement(how, sample, left, right)

    def _is_on_a_cut(self, point: Raw, digits: int) -> bool:
        """Whether a radicand is negative up to rounding, which then chooses the branch."""
        values = (self._atlas.values(x, Spots((point,)), digits)[0, 0] for x in self._radicands)
        return any(abs(x.imag) < -x.real * gmpy2.exp10(-digits * 3 // 4) for x in values)

    def _plain_point(
        self, node: Raw, entry: int, difference: Raw, digits: int
    ) -> tuple[Gaussian, Number, Number]:
        """A short decimal near the node at which the sides differ as much, and their values."""
        cover, places = self._cover, 3
        while True:
            parts = [
                gmpy2.mpq(gmpy2.rint(x * 10**places)) / 10**places for x in (node.real, node.imag)
            ]
            point = gmpy2.mpc(*map(gmpy2.mpfr, parts))
            sides = self._atlas.sides(cover.left, cover.right, Spots((point,)), digits)
            left, right = (side[entry, 0] for side in sides)
            is_alike = abs(left - right - difference) < abs(difference) / 2
            is_plain = cover.admits(point) and not self._is_on_a_cut(point, digits)
            if (is_alike and is_plain) or places > digits:
                break
            places += places // 2
        exact = Gaussian(*(Fraction(int(x.numerator), int(x.denominator)) for x in parts))
        return exact, rounded(left, context(digits)), rounded(right, context(digits))

    def _how_they_differ(self, path: Track, reading: _Reading) -> str:
        variable = self._cover.left.variable
        if isinstance(path, Edge):
            return f"the sides differ along a line in {variable}"
        if isinstance(path, Spots):
            return f"the sides differ between two cuts in {variable}"
        centre = rounded(path.centre, context(self._atlas.for_rings[0]))
        where = number_text(centre if abs(centre) > 1e-15 else 0, SHOWN_DIGITS)
        where = f"{variable} = {where if path.chart is Chart.POINT else '∞'}"
        order = self._unequal_moment(path, reading) if self._has_laurent_series(path) else None
        if order is None:
            return f"the sides differ on a circle round {where}"
        return f"the Laurent coefficients of order {order} differ at {where}"


def _with_nodes(ring: Ring, least: float) -> Ring:
    nodes = ring.count
    while nodes < min(least, _MOST_NODES):
        nodes *= 2
    return replace(ring, count=nodes)
