"""The Jacobi functions as elements of the exact field, from the addition theorems alone."""

from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact.field import Element, Field
from ising_exact.verifier.judges.exact.roots import principal_root, some_root

Triple: TypeAlias = tuple[Element, Element, Element]  # sn, cn, dn

_LARGEST_MULTIPLE = 8


class ExactJacobi:
    """sn, cn and dn at the points from which every argument is added up."""

    def __init__(self, field: Field) -> None:
        self.field = field
        self.z, self.t = field.variable("z"), field.variable("t")
        self._t_minus = (self.t - self.t**-1) * field.number(Fraction(1, 2))
        self.k = (self.t - self.t**-1) / (self.z - self.z**-1)  # (II.8)
        self._m = self.k**2
        self.origin: Triple = field.zero, field.one, field.one

    def _positive_root(self, square: Element) -> Element:
        root = principal_root(square)
        assert root is not None, "the radicands here have only positive factors"
        return root

    @cached_property
    def at_eta(self) -> Triple:
        """From (II.9), by halving (DLMF 22.6.19 to 21).

        Between 0 and iK', sn is i times a positive number, and cn and dn are positive.
        """
        one, root = self.field.one, self._positive_root
        sn = (self.field.i * self._t_minus) ** -1
        cn, dn = root(one - sn**2), root(one - self._m * sn**2)
        return (
            root((one - cn) / (one + dn)),
            root((cn + dn) / (one + dn)),
            root((cn + dn) / (one + cn)),
        )

    @cached_property
    def at_half_K_prime(self) -> Triple:
        """At iK'/2 (DLMF 22.5.2)."""
        one, root = self.field.one, self._positive_root
        return root(-(self.k**-1)), root(one + self.k**-1), root(one + self.k)

    @cached_property
    def at_K(self) -> Triple:
        """At K, where dn = k' is a root of 1 − k² in both phases."""
        return self.field.one, self.field.zero, self.field.opaque_root(self.field.one - self._m)

    def generic(self, sn_squared: Element) -> Triple:
        """At an arbitrary point. Each choice of the three signs belongs to some point."""
        one, root = self.field.one, some_root
        return root(sn_squared), root(one - sn_squared), root(one - self._m * sn_squared)

    def generic_by_eigenvalue(self, variable: Element) -> Triple:
        """At an arbitrary point, in a coordinate that makes λ(u) come out as `variable`.

        Nothing is assumed: any Möbius function of a free variable is again free.
        """
        lam_n = self.z * self.t
        return self.generic((self.field.one - lam_n * variable) / (self.k * (variable - lam_n)))

    def with_sn(self, sn: Element) -> Triple:
        """At a point of which only sn is known."""
        one, root = self.field.one, self.field.opaque_root
        return sn, root(one - sn**2), root(one - self._m * sn**2)

    def add(self, first: Triple, second: Triple) -> Triple:
        """At the sum of two points (DLMF 22.8.1 to 3)."""
        if first is self.origin:
            return second
        (s, c, d), (S, C, D) = first, second
        scale = (self.field.one - self._m * (s * s) * (S * S)) ** -1
        sines, cosines, deltas = s * S, c * C, d * D
        return (
            (s * C * D + S * c * d) * scale,
            (cosines - sines * deltas) * scale,
            (deltas - self._m * sines * cosines) * scale,
        )

    def multiple(self, point: Triple, count: int) -> Triple:
        """At a whole multiple of a point."""
        if abs(count) > _LARGEST_MULTIPLE:
            raise NotApplicable("the multiple in a Jacobi function's argument is too large")
        result = self.origin
        for _ in range(abs(count)):
            result = self.add(result, point)
        return result if count >= 0 else (-result[0], result[1], result[2])

    def shifted(self, point: Triple, halves: int) -> Triple:
        """At a point plus `halves` × iK'/2 (DLMF 22.4.3)."""
        if halves % 2:
            point = self.add(point, self.at_half_K_prime)
        for _ in range(halves // 2 % 4):
            sn, cn, dn = point
            inverse = (self.k * sn) ** -1
            point = inverse, -self.field.i * dn * inverse, -self.field.i * self.k * cn * inverse
        return point
