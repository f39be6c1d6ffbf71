"""The fermions of a transfer matrix, on the lattice and in the scaling limit.

Every formula is written in half angles, so that the limit is the lattice with sin z and sinh z
replaced by z. docs/methods/casimir.md has the notation.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self, TypeVar

from flint import acb, arb

from ising_exact.numbers.precision import current_precision

# In the scaling limit `energy` also takes a series.
Number = TypeVar("Number", arb, acb)


@dataclass(frozen=True)
class FermionBand:
    """Energies γ(k) with sinh²(γ/2) = sinh²(gap/2) + κ sin²(k/2), which is (I.23).

    `side` is the sign of T − T_c. If it is 0, `gap` is exactly 0.
    """

    gap: arb
    kappa: arb
    side: int

    continuous: ClassVar[bool] = False

    @staticmethod
    def sin(z: Number) -> Number:
        return z.sin()

    @staticmethod
    def cos(z: Number) -> Number | arb:
        return z.cos()

    @staticmethod
    def sinh(z: Number) -> Number:
        if isinstance(z, arb) and abs(z) * 2 ** current_precision() < 1:
            return z + arb(0, 1) * z * z  # Arb keeps only 30 bits of one as small as exp(−10²⁰)
        return z.sinh()

    @staticmethod
    def cosh(z: Number) -> Number | arb:
        return z.cosh()

    @staticmethod
    def asinh(z: Number) -> Number:
        if isinstance(z, arb):
            return z.asinh()
        square = z * z  # Arb's own cancels for a large complex argument
        return (z + square / (1 + (1 + square).sqrt())).log1p()

    @property
    def ordered(self) -> bool:
        """Whether T < T_c."""
        return self.side < 0

    @cached_property
    def half_gap(self) -> arb:
        """sinh(gap/2)."""
        return self.sinh(self.gap / 2)

    @cached_property
    def turned(self) -> Self:
        """The band of the transfer matrix that runs the other way."""
        if self.kappa == 1:
            return self
        gap = 2 * self.asinh(self.half_gap / self.kappa.sqrt())
        return type(self)(gap, 1 / self.kappa, self.side)

    @cached_property
    def top(self) -> arb:
        """γ(π), on the lattice."""
        return self.energy_at(arb(1))

    def energy(self, k: Number, analytic: bool = False) -> Number:
        """γ(k), for Re k > 0 or |Im k| < `turned.gap`. With `analytic` it is NaN on a cut."""
        sine = self.sin(k / 2)
        if self.side:
            return self.energy_at(sine * sine, analytic)
        if analytic and isinstance(sine, acb) and not sine.real > 0:
            return acb("nan")
        return 2 * self.asinh(self.kappa.sqrt() * sine)

    def energy_at(self, sine_squared: Number, analytic: bool = False) -> Number:
        """γ at this sin²(k/2)."""
        square = self.half_gap * self.half_gap + self.kappa * sine_squared
        if analytic and isinstance(square, acb):
            return 2 * self.asinh(square.sqrt(analytic=True))
        return 2 * self.asinh(square.sqrt())

    def rise(self, k: Number, energy: Number) -> Number:
        """γ(k) − gap, without cancellation."""
        sine = self.sin(k / 2)
        return 2 * self.asinh(self.kappa * sine * sine / self.sinh((energy + self.gap) / 2))

    def least_energy(self, k: arb, height: arb) -> arb:
        """A lower bound on Re γ for |Re k'| ≥ k and |Im k'| ≤ `height`."""
        sine, sinh = self.sin(k / 2), self.sinh(height / 2)
        return self.energy_at(sine * sine - sinh * sinh)

    def momentum_at(self, rise: arb) -> arb:
        """An exact k at which γ is about `gap` + `rise`, or else the end of the band."""
        sine = (self.sinh(rise / 2) * self.sinh(self.gap + rise / 2) / self.kappa).sqrt().mid()
        k: arb = 2 * sine if self.continuous else 2 * sine.asin() if sine < 0.99 else arb.pi()
        return k.mid() if self.continuous or sine < 0.99 else k

    def reach(self, energy: arb, length: arb) -> arb:
        """∫ g(length·γ) dk beyond a mode of this energy is at most g there times the reach.

        That holds for g(t) = (1 + t) exp(−t), also on a line above the real axis.
        """
        return energy + 2 / length if self.continuous else arb.pi()

    def reflection(self, k: Number, energy: Number) -> Number:
        """The amplitude r(k) that an open end gives to the pair of modes ±k. It is odd in k."""
        if self.ordered:
            return self.cos(k / 2) / self.sin(k / 2) * self.end_factor(energy)
        return self.sin(k) * self.end_factor(energy)

    def end_factor(self, energy: Number) -> Number:
        """r(k) over cot(k/2) in the ordered phase, and else over sin k."""
        low = self.sinh((self.gap + energy) / 2)
        high = 1 if self.continuous else self.sinh((self.top + energy) / 2)
        return low / high if self.ordered else self.kappa / (2 * low * high)

    def most_reflection(self, height: arb) -> arb:
        """A bound on |r| where `height` ≤ Im k < `turned.gap`."""
        return 1 + 2 * (self.gap if self.continuous else 1) / height if self.ordered else arb(1)

    def phase(self, k: arb) -> arb:
        """δ(k): an open row of M spins has its modes where Mk + δ(k) is a multiple of π."""
        cotangent = self.cos(k / 2) / self.sin(k / 2)
        angles = (arb.pi() / 2 - (sinh / cosh * cotangent).atan() for sinh, cosh in self.masses)
        return sum(angles, arb(0))

    def phase_slope(self, energy: Number) -> Number:
        """δ'(k), from γ(k). At T_c it leaves out the peak at k = 0, which has no width."""
        (sinh, cosh), *others = self.masses
        square = self.sinh(energy / 2) ** 2
        slope = sinh * cosh / square if self.side else 0 * energy
        for sinh, cosh in others:
            slope += sinh * cosh / (1 + square)
        return slope * self.kappa / 2

    @cached_property
    def masses(self) -> list[tuple[arb, arb]]:
        """sinh and cosh of half the signed gap of the turned band, and of half its top."""
        turned = self.turned
        halves = [self.side * turned.gap / 2, *([] if self.continuous else [turned.top / 2])]
        return [(self.sinh(half), self.cosh(half)) for half in halves]


class RelativisticBand(FermionBand):
    """The scaling limit: γ² = gap² + k², for every real k. Take κ = 1."""

    continuous = True

    @staticmethod
    def sin(z: Number) -> Number:
        return z

    @staticmethod
    def cos(z: Number) -> Number | arb:
        return arb(1)

    sinh = asinh = sin
    cosh = cos
