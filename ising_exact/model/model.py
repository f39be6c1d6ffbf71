"""The one model behind every question: a geometry, its couplings and its fields."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from statistics import fmean
from typing import NamedTuple, TypeAlias

from ising_exact.errors import InputError, Refusal
from ising_exact.model.frustration import as_ferromagnet
from ising_exact.model.lattice import Boundary, Lattice, ends

Coupled: TypeAlias = tuple[int, int, Fraction]

MAX_SITES = 2048 * 2048
# Fractions with many different denominators have a common one as long as all of them together.
MAX_DENOMINATOR_BITS = 20_000
ZERO = Fraction(0)

_MOST_SAMPLED_COUPLINGS = 2000
_SEAM_SIGNS = {Boundary.OPEN: 0, Boundary.PERIODIC: 1, Boundary.ANTIPERIODIC: -1}


class Uniform(NamedTuple):
    """One coupling along L, one along M, and one field."""

    Jh: Fraction
    Jv: Fraction
    field: Fraction = ZERO


UNIT_COUPLINGS = Uniform(Fraction(1), Fraction(1))


@dataclass(frozen=True, repr=False)
class Model:
    """Spins σ = ±1 with H = −Σ J_ij σ_i σ_j − Σ h_i σ_i.

    Attributes:
        geometry: The sites, and the pairs of them that bonds join.
        couplings: The J of each of those pairs; or three numbers for a lattice of any size.
        fields: The h of each site; empty if the couplings are uniform.
    """

    geometry: Lattice
    couplings: Uniform | tuple[Fraction, ...]
    fields: tuple[Fraction, ...] = ()

    def __str__(self) -> str:
        return str(self.geometry)

    @property
    def uniform(self) -> Uniform | None:
        """The couplings, if they are given as uniform."""
        return self.couplings if isinstance(self.couplings, Uniform) else None

    @property
    def size(self) -> int:
        """The number of spins."""
        return self.geometry.sites

    def listed(self) -> list[Coupled]:
        """(i, j, J) for each pair of the geometry. A twist is a sign in J."""
        if not self.uniform:
            bonds = zip(self.geometry.bonds(), self.couplings, strict=True)
            return [(i, j, J if sign > 0 else -J) for (i, j, _, sign), J in bonds]
        require_size(self.geometry)
        signed = {(h, s): s * self.uniform[not h] for h in (True, False) for s in (1, -1)}
        return [(i, j, signed[h, s]) for i, j, h, s in self.geometry.unframed().bonds()]

    @cached_property
    def bonds(self) -> list[Coupled]:
        """The same with i < j, once for each pair of two spins whose J is not 0."""
        merged: dict[tuple[int, int], Fraction] = {}
        for i, j, J in self.listed():
            pair = (i, j) if i < j else (j, i)
            merged[pair] = merged[pair] + J if pair in merged else J
        return [(i, j, J) for (i, j), J in merged.items() if J and i != j]

    @cached_property
    def site_fields(self) -> Sequence[Fraction]:
        """The field on each spin, that of frozen neighbours included."""
        if not self.uniform:
            return self.fields
        require_size(lattice := self.geometry)
        (Jh, Jv, field), N, M = self.uniform, self.size, lattice.M
        fields = [field] * N
        if lattice.is_fixed:
            for site in (*range(M), *range(N - M, N)):
                fields[site] += Jh
            for site in (*range(0, N, M), *range(M - 1, N, M)):
                fields[site] += Jv
        return fields

    @cached_property
    def loop_energy_per_site(self) -> Fraction:
        """That of the bonds from a spin to itself, which a wrapped side of 1 has."""
        lattice = self.geometry
        if 1 not in (lattice.L, lattice.M):
            return ZERO
        if not self.uniform:
            return -sum((J for i, j, J in self.listed() if i == j), ZERO) / self.size
        sides = zip(
            (lattice.L, lattice.M),
            (lattice.along_L, lattice.along_M),
            self.uniform[:2],
            strict=True,
        )
        return -sum((_SEAM_SIGNS[end] * J for side, end, J in sides if side == 1), ZERO)

    @cached_property
    def is_even(self) -> bool:
        """Whether reversing all spins keeps the energy."""
        if self.uniform and self.size > 4:
            return not (self.uniform.field or (self.geometry.is_fixed and any(self.uniform)))
        return not any(self.site_fields)

    @cached_property
    def typical_coupling(self) -> Fraction:
        """The size of a usual J or h. It is 0 only if all states have the same energy."""
        if self.uniform and self.size > 4:
            (Jh, Jv, field), lattice = self.uniform, self.geometry
            if not lattice.is_fixed:
                Jh, Jv = (side.J for side in as_ferromagnet(lattice, Jh, Jv)[:2])
            numbers = list(filter(None, (Jh, Jv, field)))
        else:
            numbers = [J for _, _, J in self.bonds] + list(filter(None, self.site_fields))
        if not numbers:
            return ZERO
        sample = sorted(abs(J) for J in numbers[:: len(numbers) // _MOST_SAMPLED_COUPLINGS | 1])
        median = sample[len(sample) // 2]
        return median * Fraction(fmean(float(min(J, 4 * median) / median) for J in sample))

    @property
    def scales(self) -> tuple[Fraction, Fraction]:
        """What temperatures are measured against: J_h and J_v, or twice the typical coupling."""
        return self.uniform[:2] if self.uniform else (self.typical_coupling,) * 2

    @cached_property
    def unit(self) -> Fraction:
        """The largest number of which every coupling and field is a whole multiple."""
        return common_unit([J for _, _, J in self.bonds] + list(self.site_fields))

    @cached_property
    def grid(self) -> Lattice:
        """The plainest grid that holds the bonds: it wraps only where one crosses a seam."""
        lattice = self.geometry
        L, M = lattice.L, lattice.M
        if self.uniform:
            wraps_L = lattice.along_L is not Boundary.OPEN and bool(self.uniform.Jh)
            wraps_M = lattice.along_M is not Boundary.OPEN and bool(self.uniform.Jv)
        else:
            distances = {j - i for i, j, _ in self.bonds}
            wraps_L, wraps_M = (L - 1) * M in distances, M - 1 in distances
        return Lattice(L, M, ends(wraps_L and L > 2, wraps_M and M > 2))

    def in_field(self, field: Fraction) -> Model:
        """The model with `field` added on every site."""
        if not field:
            return self
        if self.uniform:
            return Model(self.geometry, self.uniform._replace(field=self.uniform.field + field))
        return Model(self.geometry, self.couplings, tuple(h + field for h in self.fields))

    def simplified(self) -> Model:
        """The same Hamiltonian as a uniform lattice, if it is one."""
        if self.uniform or len(set(self.couplings[:60])) > 5 or len(set(self.fields[:60])) > 4:
            return self
        L, M = self.geometry.L, self.geometry.M
        at_corner = {j: J for i, j, J in self.bonds if i == 0}
        Jh, Jv = at_corner.get(M, ZERO), at_corner.get(1, ZERO) if M > 1 else ZERO
        along_L, along_M = (
            next((end for end, sign in _SEAM_SIGNS.items() if seam == sign * J), Boundary.OPEN)
            for J, seam in (
                (Jh, at_corner.get((L - 1) * M, ZERO) if L > 2 else ZERO),
                (Jv, at_corner.get(M - 1, ZERO) if M > 2 else ZERO),
            )
        )
        for boundary, frozen in ((along_L, along_M), 0), ("fixed", Jh + Jv):
            other = Model(Lattice(L, M, boundary), Uniform(Jh, Jv, self.fields[0] - frozen))
            if other._terms() == self._terms():
                return other
        return self

    def _terms(self) -> tuple[object, ...]:
        return self.loop_energy_per_site, list(self.site_fields), sorted(self.bonds)

    def energy_of(self, spins: Sequence[int]) -> Fraction:
        """The exact energy of one state, given as a list of ±1."""
        sums: dict[int, int] = {}
        terms = [(J, spins[i] * spins[j]) for i, j, J in self.bonds]
        for J, sign in (*terms, *zip(self.site_fields, spins, strict=True)):
            numerator, denominator = J.as_integer_ratio()
            sums[denominator] = sums.get(denominator, 0) + sign * numerator
        total = sum((Fraction(n, d) for d, n in sums.items()), ZERO)
        return self.loop_energy_per_site * self.size - total


def require_size(lattice: Lattice) -> None:
    """Refuses a lattice whose bonds are too many to hold one by one."""
    if lattice.sites > MAX_SITES:
        raise Refusal(
            f"{lattice.L} × {lattice.M} has too many sites to hold bond by bond: "
            f"the limit is {MAX_SITES}"
        )


def common_unit(numbers: Sequence[Fraction]) -> Fraction:
    """The largest number of which all `numbers` are whole multiples; 1 if all are 0."""
    common = 1
    for denominator in {number.denominator for number in numbers}:
        if (common := lcm(common, denominator)).bit_length() > MAX_DENOMINATOR_BITS:
            raise InputError(
                f"the couplings have no common denominator below 2^{MAX_DENOMINATOR_BITS}: "
                "round them to decimals"
            )
    return Fraction(gcd(*{number.numerator for number in numbers}) or 1, common)


def in_units(unit: Fraction, number: Fraction) -> int:
    """`number`/`unit`, which is whole. This spares the gcd of a division."""
    return number.numerator // unit.numerator * (unit.denominator // number.denominator)
