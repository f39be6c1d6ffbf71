"""The paths that a contour is made of: circles, segments, and lines across one period."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import gmpy2

from ising_exact.elliptic.constants import PlaneConstants
from ising_exact.elliptic.numbers import GUARD_BITS, ExactComplex, Number, Raw, raw, raw_precision
from ising_exact.errors import InputError


class Piece(NamedTuple):
    """An analytic curve, as the map from s in [−1, 1] to the raw numbers (u, du/ds)."""

    position: Callable[[Raw], tuple[Raw, Raw]]
    is_closed: bool = False


@dataclass(frozen=True)
class Circle:
    """The circle of `radius` round `center`, counterclockwise unless `clockwise`."""

    center: Number
    radius: Number
    clockwise: bool = False

    def __post_init__(self) -> None:
        ExactComplex.read(self.center, "the center")
        radius = ExactComplex.read(self.radius, "the radius")
        if radius.imag or radius.real <= 0:
            raise InputError("the radius of a circle must be a positive number")

    def pieces(self, digits: int) -> list[Piece]:
        """The analytic curves that the quadrature follows, good to `digits` digits."""
        center, radius = raw(self.center, "the center"), raw(self.radius, "the radius")
        turn = (-1j if self.clockwise else 1j) * gmpy2.const_pi()

        def position(s: Raw) -> tuple[Raw, Raw]:
            spoke = radius * gmpy2.exp(turn * s)
            return center + spoke, turn * spoke

        return [Piece(position, is_closed=True)]


@dataclass(frozen=True)
class Segment:
    """The straight path from `start` to `end`. Several of them make a polygon."""

    start: Number
    end: Number

    def __post_init__(self) -> None:
        ExactComplex.read(self.start, "the start")
        ExactComplex.read(self.end, "the end")

    def pieces(self, digits: int) -> list[Piece]:
        """The analytic curves that the quadrature follows, good to `digits` digits."""
        return [_straight(raw(self.start, "the start"), raw(self.end, "the end"))]


@dataclass(frozen=True)
class Line:
    """The line Im u = `height` from −Re K to Re K: a closed path on the torus of `plane`.

    `leftward` reverses it. At k = 1 it is infinite, and the integrand must be analytic in
    exp(−|Re u|) and vanish at both ends. With `detour = (width, level)`, the stretches within
    `width` of the ends run at Im u = `level`.
    """

    plane: PlaneConstants
    height: Number
    leftward: bool = False
    detour: tuple[Number, Number] | None = None

    def __post_init__(self) -> None:
        self.plane.require_physical("a line across the period")
        for value in (self.height, *(self.detour or ())):
            if ExactComplex.read(value, "the height or detour of a line").imag:
                raise InputError("the height and the detour of a line must be real numbers")
        if self.detour and self.plane.is_critical:
            raise InputError("at k = 1 a line has no ends: leave out the detour")

    def corners(self, half_length: Number) -> list[complex]:
        """The corners of the line between Re u = ±`half_length`, in order, for drawing."""
        with raw_precision(2 * GUARD_BITS):
            return [complex(corner) for corner in self._corners(raw(half_length, "the length"))]

    def _corners(self, K: Raw) -> list[Raw]:
        height = 1j * raw(self.height, "the height")
        corners = [height - K, height + K]
        if self.detour:
            inner, level = K - raw(self.detour[0], "width"), 1j * raw(self.detour[1], "level")
            corners = [level - K, level - inner, height - inner]
            corners += [height + inner, level + inner, level + K]
        return corners[::-1] if self.leftward else corners

    def pieces(self, digits: int) -> list[Piece]:
        """The analytic curves that the quadrature follows, good to `digits` digits."""
        if not self.plane.is_critical:
            K = raw(self.plane.with_digits(digits).real_K, "K")
            return [_straight(start, end) for start, end in pairwise(self._corners(K))]
        height, factor = 1j * raw(self.height, "the height"), -2 if self.leftward else 2
        return [Piece(lambda s: (height + factor * gmpy2.atanh(s), factor / (1 - s * s)))]


Path: TypeAlias = Circle | Segment | Line


def _straight(start: Raw, end: Raw) -> Piece:
    middle, half = (start + end) / 2, (end - start) / 2
    return Piece(lambda s: (middle + half * s, half))
