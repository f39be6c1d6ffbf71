"""The Jacobi functions as elements of the exact field, from the addition theorems alone."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.field import Element, Field
from ising_exact.verifier.judges.exact.roots import principal_root, some_root

_LARGEST_MULTIPLE = 8


def _certain_root(square: Element) -> Element:
    root = principal_root(square)
    assert root is not None, "the radicands here have only positive factors"
    return root


Triple: TypeAlias = granted.Triple[Element]


class ExactJacobi:
    """sn, cn and dn at the points from which every argument is added up."""

    def __init__(self, field: Field, root: Callable[[Element], Element]) -> None:
        self.field = field
        z, t = field.variable("z"), field.variable("t")
        self.k = granted.modulus(z, t)
        self.ground = granted.Ground(field.one, field.i, z, t, self.k, _certain_root)
        # Its roots may be imaginary for k > 1, and are the very ones that a claim would name.
        self.in_both_phases = self.ground._replace(root=root)
        self.origin = granted.at_origin(self.ground)

    @cached_property
    def at_eta(self) -> Triple:
        """At η."""
        return granted.at_eta(self.ground)

    @cached_property
    def at_half_K_prime(self) -> Triple:
        """At iK'/2."""
        return granted.at_half_K_prime(self.ground)

    @cached_property
    def at_K(self) -> Triple:
        """At K."""
        return granted.at_K(self.in_both_phases)

    @cached_property
    def at_half_K(self) -> Triple:
        """At K/2."""
        return granted.at_half_K(self.in_both_phases)

    def generic(self, sn_squared: Element) -> Triple:
        """At an arbitrary point."""
        cn, dn = map(some_root, granted.cn_and_dn_squared(self.ground, sn_squared))
        return some_root(sn_squared), cn, dn

    def generic_by_eigenvalue(self, variable: Element) -> Triple:
        """At an arbitrary point, in a coordinate that makes λ(u) come out as `variable`.

        Nothing is assumed: any Möbius function of a free variable is again free.
        """
        lam_n = self.ground.z * self.ground.t
        return self.generic((self.field.one - lam_n * variable) / (self.k * (variable - lam_n)))

    def with_sn(self, sn: Element) -> Triple:
        """At a point of which only sn is known."""
        cn, dn = map(self.field.opaque_root, granted.cn_and_dn_squared(self.ground, sn**2))
        return sn, cn, dn

    def add(self, first: Triple, second: Triple) -> Triple:
        """At the sum of two points."""
        return second if first is self.origin else granted.at_sum(self.ground, first, second)

    def multiple(self, point: Triple, count: int) -> Triple:
        """At a whole multiple of a point."""
        if abs(count) > _LARGEST_MULTIPLE:
            raise NotApplicable("the multiple in a Jacobi function's argument is too large")
        result = self.origin
        for _ in range(abs(count)):
            result = self.add(result, point)
        return result if count >= 0 else granted.at_opposite(result)

    def shifted_along_K(self, point: Triple, halves: int) -> Triple:
        """At a point plus `halves` × K/2."""
        if halves % 2:
            point = self.add(point, self.at_half_K)
        return self.add(point, self.multiple(self.at_K, halves // 2)) if halves // 2 else point

    def shifted(self, point: Triple, halves: int) -> Triple:
        """At a point plus `halves` × iK'/2. Four whole shifts change nothing."""
        if halves % 2:
            point = self.add(point, self.at_half_K_prime)
        for _ in range(halves // 2 % 4):
            point = granted.shifted_by_K_prime(self.ground, point)
        return point
