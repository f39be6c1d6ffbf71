"""The certified jobs: a finite lattice by one of the methods, and the limit of an infinite one."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, inf, log, log2

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.couplings import GroundState
from ising_exact.model.lattice import Boundary
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.precision import to_ball
from ising_exact.observables.certified_job import (
    LARGEST_COUPLING,
    SMALLEST_COUPLING,
    Unlimited,
    Work,
)
from ising_exact.observables.magnetic import moments
from ising_exact.observables.magnetic.methods import MagneticMethod
from ising_exact.observables.thermal_job import ThermalJob, Thermodynamics
from ising_exact.runtime.execution import Execution

# ⟨|m|⟩/m₀, ⟨m²⟩/m₀² and ⟨m⁴⟩/m₀⁴ on the plane with no seam, one or two. The wall that they enforce
# is straight, and its place c is uniform from 0 to 1: |m|/m₀ is |1 − 2c| for one seam, and
# 2c(1 − c) for the diagonal wall of two.
_WITH_SEAMS = (
    (Fraction(1), Fraction(1), Fraction(1)),
    (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5)),
    (Fraction(1, 3), Fraction(2, 15), Fraction(8, 315)),
)


@dataclass(frozen=True)
class MagneticJob(ThermalJob):
    """`lattice` is the bare grid. With bonds, `Jh` and `Jv` are the size of a typical coupling."""

    method: MagneticMethod
    field: Fraction
    mean_energy: Fraction
    is_even: bool
    execution: Execution = Execution(1)  # noqa: RUF009

    way_out = "ask for fewer digits or quantities, or for a smaller lattice"

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        states: GroundState | None = None
        if self.is_even and self.quantities == (moments.MEAN,):
            values = {moments.MEAN: arb(0)}
        elif beta.is_zero():
            values = moments.at_infinite_temperature(self.sites)
            states = GroundState(self.mean_energy, self._ln_states())
        elif T.is_zero():
            values, states = self.method.cold(self.execution)
        else:
            found, thermal, variances = self.method.warm(beta, self.execution)
            values = found.quantities(self.sites, beta)
            values |= {name: beta * variance / self.sites for name, variance in variances.items()}
            values |= self._from_jet(thermal[1], beta, thermal[0]) if thermal else {}
        if states:
            values |= self._equally_likely(states, T, beta)
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        h = abs(beta * to_ball(self.field))
        flip = float(beta * to_ball(4 * abs(self.Jh) + 4 * abs(self.Jv)) + 2 * h)
        # At low temperatures ⟨m²⟩ − ⟨m⟩² is a small difference.
        cancels = moments.CHI in self.quantities and not (self.is_even or self.method.has_variances)
        frozen = flip / log(2) if cancels else 0
        hot = -self.order * log2(min(flip, 1) or 1) - log2(min(float(h), 1) or 1)
        return self.method.lost_bits(beta) + ceil(frozen + hot)

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        seconds, balls = self.method.work(beta, bits)
        workers = self.execution.local_workers
        return Work.holding(seconds / workers, balls * workers)

    def _rough_beta(self, temperature: Temperature) -> arb:
        beta = super()._rough_beta(temperature)
        h = abs(beta * to_ball(self.field))
        is_limited = h > 0 and h.is_finite() and not isinstance(temperature, Unlimited)
        if is_limited and (arb(SMALLEST_COUPLING) > h or arb(LARGEST_COUPLING) < h):
            raise InputError(
                f"|field|/T = {h.str(3, radius=False)} is outside the limits {SMALLEST_COUPLING} "
                f"to {LARGEST_COUPLING}: for the limit itself, give T = 0, beta = 0 or no field"
            )
        return beta

    def first_bits(self, temperatures: Sequence[Temperature]) -> int:
        """The most that the first try at one of them takes."""
        return max(map(self._first_bits, self._sample(temperatures)))


@dataclass(frozen=True)
class SpontaneousJob(ThermalJob):
    """Yang's magnetization, (1 − k⁻²)^(1/8) for k > 1. ⟨m⟩ is that of a field that tends to +0."""

    way_out = "ask for fewer digits"

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        is_plane = self.lattice.L == self.lattice.M == inf and bool(self.Jh and self.Jv)
        if T.is_zero() and not is_plane:  # the limits of size and temperature do not commute
            return self._record(Thermodynamics, temperature, {})
        is_critical = is_plane and temperature.is_critical
        order = self._order(beta) if is_plane and not is_critical else arb(0)
        m = order if min(self.Jh, self.Jv) > 0 else arb(0)
        ends = self.lattice.along_L, self.lattice.along_M
        absolute, square, fourth = map(to_ball, _WITH_SEAMS[ends.count(Boundary.ANTIPERIODIC)])
        values = {
            moments.MEAN: m,
            moments.ABS_MEAN: m * absolute,
            moments.SQUARE: m * m * square,
            moments.FOURTH: m * m * m * m * fourth,
        }
        if not order.is_finite():
            values[moments.BINDER] = order
        elif not m.is_zero():
            values[moments.BINDER] = 1 - fourth / (3 * square * square)
        elif not (is_critical or T.is_zero() or self._edges_count(beta, order)):
            values[moments.BINDER] = arb(0)
        return self._record(Thermodynamics, temperature, values)

    def _order(self, beta: arb) -> arb:
        """m₀ of the ferromagnet, off T_c. It is NaN if not even the phase is known."""
        if not beta.is_finite():
            return arb(1)
        Kh, Kv = (beta * to_ball(abs(J)) for J in (self.Jh, self.Jv))
        k = (2 * Kh).sinh() * (2 * Kv).sinh()
        return (1 - 1 / (k * k)).root(8) if k > 1 else arb(0) if k < 1 else arb.nan()

    def _edges_count(self, beta: arb, order: arb) -> bool:
        """Whether edges add as much to Σσ as its fluctuations, √N, so that the shape matters.

        Fixed edges do, and so does the last of the ordered stripes, unless they wrap with no seam.
        """
        if self.lattice.is_fixed:
            return bool(self.Jh or self.Jv) and not beta.is_zero()
        across = self.lattice.along_L if self.Jh < 0 else self.lattice.along_M
        return self.Jh * self.Jv < 0 and order > 0 and across is not Boundary.PERIODIC

    def extra_bits(self, beta: arb) -> int:
        return 0

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        return Work(0)
