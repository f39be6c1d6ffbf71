"""The roots of a long integer polynomial nearest to a real point, without finding the others.

Graeffe's steps leave a short polynomial that counts the roots in a disc. They are traced back,
enclosed on the long polynomial, and matched with that count. See docs/zeros.md.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from math import exp
from typing import NamedTuple

from flint import acb, arb, arb_poly, fmpz_poly

from ising_exact.algebra.roots.certified import are_disjoint, enclose
from ising_exact.algebra.roots.graeffe import Level, first_level, shift_bits
from ising_exact.algebra.roots.local import root_boxes
from ising_exact.numbers.precision import working_precision
from ising_exact.runtime.execution import Execution

_MOST_STEPS = 64
_MOST_TRIES = 5
_STEPS_ON_A_FIXED_DISC = 4
# Roots are put in order to at least this accuracy.
_ORDER_BITS = 72
# Roots that are closer still are taken for a multiple one.
_MOST_RESOLUTION = 2 * _ORDER_BITS


class Hints(NamedTuple):
    """Guesses that affect only the time.

    The first root is at most about `distance` away, and the last wanted one exp(`margin`) times
    as far as the first.
    """

    distance: float
    margin: float

    @property
    def last_distance(self) -> float:
        """That of the last wanted root."""
        return self.distance * exp(self.margin)


class _Lack(Enum):
    PRECISION = auto()
    RESOLUTION = auto()
    ROOTS = auto()


def nearest_roots(
    polynomial: fmpz_poly,
    centre: Callable[[], arb],
    count: int,
    bits: int,
    hints: Hints,
    execution: Execution,
) -> list[acb] | None:
    """Boxes round the `count` roots with Im x > 0 nearest to `centre()`, nearest first.

    Each is a simple root, and no real root is nearer. The answer is None where that cannot be
    shown. The polynomial has no negative coefficient, and the centre is positive.
    """
    search = _Search(polynomial, centre, count, hints, _ORDER_BITS, execution)
    for _ in range(_MOST_TRIES):
        outcome = search.run(bits)
        if outcome is _Lack.PRECISION:
            search = replace(search, surplus=1.6 * search.surplus)
        elif outcome is _Lack.RESOLUTION:
            if search.resolution >= _MOST_RESOLUTION:
                break
            search = replace(search, resolution=2 * search.resolution)
        elif outcome is _Lack.ROOTS:
            margin = min(2.5 * search.hints.margin, search.hints.margin + 0.3)
            search = replace(search, hints=hints._replace(margin=margin))
        else:
            return outcome
    return None


@dataclass(frozen=True)
class _Search:
    """One try, which tells roots apart that differ within their first `resolution` bits."""

    polynomial: fmpz_poly
    centre: Callable[[], arb]
    count: int
    hints: Hints
    resolution: int
    execution: Execution
    surplus: float = 1

    def run(self, bits: int) -> list[acb] | _Lack | None:
        levels = [self._first_level()]
        margin = self.hints.margin
        while self._lasts(levels[-1]):
            if self._is_short(levels[-1]) or len(levels) == _MOST_STEPS:
                return self._pick(levels, bits)
            margin = min(1.0, 1.25 * margin)
            levels.append(levels[-1].squared(margin))
        return _Lack.PRECISION

    def _first_level(self) -> Level:
        distance = self.hints.last_distance
        with working_precision(64):
            value, centre = arb_poly(self.polynomial), self.centre()
            growth = float((value(centre + distance) / value(centre)).log())
            reach = distance / float(centre)
        # Each step loses the growth of its level, and those fall off geometrically.
        accuracy = int(self.surplus * (4 * growth + 200 * self.count + 200)) + 2 * self.resolution
        with working_precision(accuracy + shift_bits(self.polynomial.degree(), reach) + 128):
            centre = self.centre()
        return first_level(self.polynomial, centre, reach, self.hints.margin, accuracy)

    def _lasts(self, level: Level) -> bool:
        return level.accuracy > level.growth + 2 * self.resolution + 64

    def _is_short(self, level: Level) -> bool:
        return level.last_term(2 * self.resolution) <= 24 + 6 * self.count

    def _pick(self, levels: list[Level], bits: int) -> list[acb] | _Lack | None:
        """Goes back to ever wider discs, until one holds enough roots."""
        for end in range(len(levels), 0, -1):
            chain = levels[:end]
            for _ in range(_STEPS_ON_A_FIXED_DISC):
                if not self._is_short(chain[-1]) and self._lasts(chain[-1]):
                    chain.append(chain[-1].squared(None))
            last = chain[-1]
            if not self._lasts(last):
                return _Lack.PRECISION
            if last.last_term(8) < 2 * self.count:
                continue
            boxes = self._boxes(last)
            if boxes is None:
                return _Lack.RESOLUTION
            with working_precision(64):
                inside = sum(abs(box) < 0.99 for box in boxes)
            if inside >= 2 * self.count:
                return self._traced(chain, boxes, bits)
        return _Lack.ROOTS

    def _boxes(self, level: Level) -> list[acb] | None:
        """Disjoint boxes, smallest first, among which is every root in the unit disc."""
        short = level.shortened(2 * level.growth + 2 * self.resolution + 96)
        bits = self.resolution + 48
        boxes = root_boxes(short.polynomial, short.error, bits, self.execution)
        with working_precision(bits + 64):
            boxes = [box for box in boxes if not abs(box) > 1]
            # Newton's iteration will need points far nearer to their roots than to any other.
            blur = acb(arb(0, 1), arb(0, 1)) * arb(2) ** -self.resolution
            if any(box.rel_accuracy_bits() < self.resolution + 16 for box in boxes):
                return None
            if not are_disjoint([box + blur * abs(box) for box in boxes]):
                return None
            return sorted(boxes, key=lambda box: abs(box).mid())

    def _traced(self, levels: list[Level], boxes: list[acb], bits: int) -> list[acb] | None:
        """The roots of the polynomial that the steps have taken into the first of `boxes`."""
        chosen = [box for box in boxes if not box.imag < 0][: self.count]
        if not all(box.imag > 0 for box in chosen):
            return None
        crowding = self.resolution + len(levels) + 8
        points = [box.mid() for box in chosen]
        with working_precision(crowding + 64):
            for level, earlier in zip(levels[:0:-1], levels[-2::-1], strict=True):
                points = earlier.square_roots([level.radius * u for u in points], crowding + 64)
            starts = [(self.centre() * (1 + levels[0].radius * u)).mid() for u in points]
        roots = enclose(bits + 64, self.polynomial, [(start, crowding) for start in starts])
        with working_precision(crowding + bits + 128):
            for root, box in zip(roots, chosen, strict=True):
                image = (root / self.centre() - 1) / levels[0].radius
                for level in levels[1:]:
                    image = image * image / level.radius
                met = [other for other in boxes if other.overlaps(image)]
                if not abs(image) < 1 or len(met) != 1 or met[0] is not box:
                    return None
            return [root if root.imag > 0 else root.conjugate() for root in roots]
