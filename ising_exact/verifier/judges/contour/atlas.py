"""The u-plane of one pair of couplings: its boxes, its rings, and values that all claims share."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import cache, lru_cache, partial, wraps
from itertools import pairwise
from random import Random
from typing import Any, TypeVar, cast

import gmpy2

from ising_exact.elliptic.numbers import MAX_DIGITS, Raw, bits_of, raw, raw_precision
from ising_exact.verifier.engine.linear_algebra import Matrix
from ising_exact.verifier.judges.contour.along_paths import FixedValues, PathEvaluator
from ising_exact.verifier.judges.contour.evaluator import contour_evaluator
from ising_exact.verifier.judges.contour.paths import FEWEST_NODES, Box, Chart, Ring, Track
from ising_exact.verifier.judges.contour.subterms import Subterm
from ising_exact.verifier.language.domains import Region

_LEAST_SHRINK = 10
_GUARD_DIGITS = 10
# A pole of order n, or a cancellation to that order, costs n × shrink digits on a ring.
_ORDERS_PROVIDED_FOR = (4, 10, 22, 46, 94, 190)
_MOST_PATHS = 300
_ROUGH_BITS = 53


class Atlas:
    """`hidden` is the number of digits by which a claim's own numbers may hide a feature.

    Lengths are raw numbers. Call the methods inside `precision()`.
    """

    def __init__(self, z: Fraction, t: Fraction, seed: int, digits: int, hidden: int) -> None:
        self._where, self.hidden = (z, t, seed), hidden
        self.digits, self.is_critical, self.is_ordered = digits, z == t, t < z
        # The trapezoid rule errs by (radius/distance)^nodes, and other points may be 10⁻³ away.
        self.shrink = max(_LEAST_SHRINK, -(-digits // FEWEST_NODES) + 3) + hidden
        spares = [_GUARD_DIGITS + order * self.shrink for order in _ORDERS_PROVIDED_FOR]
        # The working digits, which rise until a comparison is clear.
        self.for_rings = sorted({min(digits + spare, MAX_DIGITS) for spare in spares})
        self.for_edges = sorted({digits + min(spares[0], 50 + hidden), *self.for_rings})
        self._evaluator = lru_cache(maxsize=_MOST_PATHS)(self._new_evaluator)
        self._fixed = cache(lambda digits: FixedValues(contour_evaluator(*self._where, digits)))
        self.findings: dict[Any, Any] = {}
        self._centres: dict[tuple[Raw, Raw], Raw] = {}
        with self.precision():
            self.radius = gmpy2.exp10(-self.shrink)
            self.fineness = gmpy2.exp10(-_LEAST_SHRINK - hidden)
            scalar = self._fixed(self.for_rings[0]).scalar
            self.eta = raw(scalar.constant("eta"), "η").imag
            self.height = raw(scalar.constant("Kp"), "K'").real
            self.width = gmpy2.mpfr(1) if self.is_critical else raw(scalar.jacobi.real_K, "K").real
            random = Random(f"paths {seed} {z} {t}")
            # Horizontal lines pass through the wider gap between Im u = 0, η and K'/2.
            low, high = max(pairwise((0, self.eta, self.height / 2)), key=lambda g: g[1] - g[0])
            self._offsets = (
                self.width * random.uniform(0.3, 0.45),
                low + (high - low) * random.uniform(0.35, 0.65),
            )

    def with_hidden(self, hidden: int) -> "Atlas":
        """The same plane, with other rings."""
        return atlas_of(*self._where, self.digits, hidden)

    def precision(self, digits: int | None = None) -> AbstractContextManager[object]:
        """Inside this block, raw numbers have these working digits."""
        return raw_precision(bits_of(digits or self.for_rings[0]))

    # Values

    def values(self, term: Subterm, path: Track, digits: int) -> Any:
        """An array with a row for each entry of the term, and a column for each node."""
        with self.precision(digits):
            evaluator = self._evaluator(path, term.variable, digits)
            scope = self._fixed(digits).scalar.bound(term.scope)
            return evaluator.table(list(_entries(evaluator.value(term.node, scope))))

    def sides(self, left: Subterm, right: Subterm, path: Track, digits: int) -> tuple[Any, Any]:
        """Two such arrays, of one shape."""
        with self.precision(digits):
            evaluator = self._evaluator(path, left.variable, digits)
            scope = self._fixed(digits).scalar.bound(left.scope | right.scope)
            pairs = evaluator.sides(left.node, right.node, scope)
            return evaluator.table([a for a, _ in pairs]), evaluator.table([b for _, b in pairs])

    def order(self, term: Subterm, ring: Ring) -> float:
        """The n for which the term is close to c wⁿ on the ring: n < 0 at a pole."""
        for digits in self.for_rings[:3]:
            values = self.values(term, ring, digits)[0]
            order = order_between(values[0], values[-1])
            if abs(order % 0.5 - 0.25) > 0.249:  # rounding noise would give any number
                return round(2 * order) / 2
        return 0

    def _new_evaluator(self, path: Track, variable: str, digits: int) -> PathEvaluator:
        return PathEvaluator(self._fixed(digits), variable, path.nodes())

    # Places

    def centre(self, point: Raw) -> Raw:
        """One number for all that stand for the same point, so that claims share its ring."""
        key = point / self.radius**2
        return self._centres.setdefault((gmpy2.rint(key.real), gmpy2.rint(key.imag)), point)

    def ring(self, centre: Raw, **options: Any) -> Ring:
        """The ring round a point."""
        return Ring(centre, self.radius, **options)

    def ends(self, up: int) -> list[Ring]:
        """At k = 1, the rings round Re u = ±∞ for a function with the period `up` × iK'."""
        scale = up * self.height / (2 * gmpy2.const_pi())
        ring = partial(self.ring, gmpy2.mpc(0, self._offsets[1]), chart=Chart.END)
        return [ring(scale=scale), ring(scale=-scale)]

    def cell(self, across: int, up: int, shift: int = 0) -> Box:
        """`across` × Re K wide and `up` × K' high, round the origin and moved `shift` tiles.

        At k = 1 it reaches from one of the `ends` to the other.
        """
        x, y = self._offsets
        rows = tuple(y + step * self.height for step in range(-up // 2, up // 2 + 1))
        if self.is_critical:
            far = -self.ends(up)[0].scale * gmpy2.log(self.radius)
            return Box((-far, x - 3, x, x + 2, far), rows)
        steps = range(shift - across // 2, shift + across // 2 + 1)
        return Box(tuple(x + step * self.width for step in steps), rows)

    def plane(self) -> Box:
        """The square that reaches to the ring round infinity."""
        far, (x, y) = 1 / self.radius, self._offsets
        return Box((-far, x - 2, x + 1, far), (-far, y - 2, y + 1, far))

    def quadrant(self, region: Region, inset: Raw = 0) -> Box:
        """The region, less a margin. At k = 1 it reaches as far as the cell does."""
        middle, far = self._offsets[0], self.width
        if self.is_critical:
            middle, far = middle + 2, self.cell(2, 2).columns[-1]
        columns = (gmpy2.mpfr(inset), middle, far - inset)
        if region is Region.SWAPPED_QUADRANT:
            columns = (-columns[2], -columns[1], -columns[0])
        return Box(columns, (gmpy2.mpfr(inset), self._offsets[1], self.height / 2 - inset))


def roughly() -> AbstractContextManager[object]:
    """The precision for sizes, which need a wide range and few digits."""
    return raw_precision(_ROUGH_BITS)


def order_between(outer: Raw, inner: Raw) -> float:
    """The n for which c wⁿ has these values at some w and at w/2. It may be NaN or infinite."""
    with roughly():
        return float(gmpy2.log2(abs(outer) / abs(inner)))


def _entries(value: Any) -> Iterator[Any]:
    if isinstance(value, Matrix):
        value = value.rows
    if isinstance(value, list | tuple):
        for part in value:
            yield from _entries(part)
    else:
        yield value


Result = TypeVar("Result")


def kept_in_atlas(function: Callable[..., Result]) -> Callable[..., Result]:
    """Caches a function whose first argument is an atlas, for as long as that atlas lives."""

    @wraps(function)
    def cached(atlas: Atlas, *arguments: Any) -> Result:
        key = (function, *arguments)
        if key not in atlas.findings:
            atlas.findings[key] = function(atlas, *arguments)
        return cast(Result, atlas.findings[key])

    return cached


@lru_cache(maxsize=12)
def atlas_of(z: Fraction, t: Fraction, seed: int, digits: int, hidden: int) -> Atlas:
    """The atlas that all claims share."""
    return Atlas(z, t, seed, digits, hidden)
