"""ln Z, free energy, energy, entropy and specific heat of a finite lattice, certified."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import ceil, log, log2
from typing import TYPE_CHECKING, Unpack, overload

from flint import arb

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import as_ferromagnet, low_levels
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.jets import coefficients, is_finite
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.reading import RealNumber
from ising_exact.observables.arguments import (
    JobOptions,
    ManyValues,
    OneValue,
    Values,
    read_execution,
)
from ising_exact.observables.certified_job import CertifiedJob, Work
from ising_exact.observables.records import Record, Sweep, row
from ising_exact.routes.registry.balls import ball_route

if TYPE_CHECKING:
    from concurrent.futures import Executor

# How many derivatives of ln Z each quantity needs.
_ORDERS = {
    "ln_Z": 0,
    "free_energy_per_site": 0,
    "energy_per_site": 1,
    "entropy_per_site": 1,
    "specific_heat_per_site": 2,
}


@row
class Thermodynamics(Record):
    """The state of a lattice at one temperature. `ln_Z` is that of the whole lattice."""

    ln_Z: Ball | None = None
    free_energy_per_site: Ball | None = None
    energy_per_site: Ball | None = None
    entropy_per_site: Ball | None = None
    specific_heat_per_site: Ball | None = None


@overload
def thermodynamics(
    lattice: Lattice,
    *,
    T: ManyValues | None = None,
    beta: ManyValues | None = None,
    **options: Unpack[JobOptions],
) -> Sweep[Thermodynamics]: ...
@overload
def thermodynamics(
    lattice: Lattice,
    *,
    T: OneValue | None = None,
    beta: OneValue | None = None,
    **options: Unpack[JobOptions],
) -> Thermodynamics: ...
@overload
def thermodynamics(
    lattice: Lattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    **options: Unpack[JobOptions],
) -> Thermodynamics | Sweep[Thermodynamics]: ...
def thermodynamics(
    lattice: Lattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    digits: int = 15,
    only: str | Iterable[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Thermodynamics | Sweep[Thermodynamics]:
    """The thermodynamics of `lattice`, as Arb balls that support `digits` significant digits.

    Numbers are exact, and a float means its shortest decimal form.

    Args:
        lattice: The size and the boundary.
        T: A number, "critical", "critical+1e-9" or "inf" for one result. A sequence, an array,
            "1,2,3" or "START:STOP:COUNT" for a `Sweep`, which is a list of them.
        beta: 1/T, in the place of `T` and in the same forms.
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        digits: The significant digits that every ball supports.
        only: The names of the quantities to compute. The others are None.
        workers: The processes that a long sweep runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> state = thermodynamics(Lattice(16, 16), beta="0.44", digits=30)
    >>> state.as_dict()["ln_Z"]
    '232.393789864670837243823938473'
    >>> round(float(state.energy_per_site), 6)
    -1.168958
    >>> for state in thermodynamics(Lattice(4, 4), T=[0, "inf"], digits=4, only="entropy_per_site"):
    ...     print(state)
    Thermodynamics(4 × 4 open, T=0, beta=inf, entropy_per_site=0.04332)
    Thermodynamics(4 × 4 open, T=inf, beta=0, entropy_per_site=0.6931)
    """
    job = _ThermodynamicsJob.read(lattice, J, Jh, Jv, digits, only)
    return job.run(T, beta, read_execution(workers, executor, progress))


class _ThermodynamicsJob(CertifiedJob[Thermodynamics]):
    known_quantities = tuple(_ORDERS)
    way_out = "ask for fewer digits, for ln_Z only, or for a smaller lattice"

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        if beta.is_zero() or not self._excitations():
            values = self._equally_likely(
                GroundState(self._fixed_energy(), self._ln_states()), T, beta
            )
        elif T.is_zero():
            ground = ball_route(self.lattice).ground_state(self.lattice, self.Jh, self.Jv)
            values = self._equally_likely(ground, T, beta)
        else:
            values = self._from_route(beta)
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        excitations = self._excitations()
        if not excitations:
            return 0
        couplings = self._couplings(beta)
        lost = ball_route(self.lattice).lost_bits(self.lattice, couplings)
        if couplings.order == 0:
            return lost
        # A level at β·gap = x adds about x² exp(−x) to the heat capacity, for each of its states.
        levels = [(float(beta * to_ball(gap)), count) for gap, count in excitations]
        frozen = 1 / log(2) if couplings.order == 2 else 0
        return lost + min(
            ceil(x * frozen - 2 * log2(min(x, 1)) + log2(self.lattice.sites / count))
            for x, count in levels
        )

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        if not self._excitations():
            return Work(0)
        route, arguments = ball_route(self.lattice), (self.lattice, self._couplings(beta), bits)
        return Work(route.estimated_seconds(*arguments), route.modes_held(*arguments))

    def _couplings(self, beta: arb) -> Couplings:
        order = max((_ORDERS[name] for name in self.quantities), default=0)
        return Couplings(self.Jh, self.Jv, beta, order)

    def _from_route(self, beta: arb) -> dict[str, arb]:
        couplings, N = self._couplings(beta), self.lattice.sites
        with working_precision(current_precision(), couplings.order + 1):
            jet = ball_route(self.lattice).log_partition(self.lattice, couplings)
        taylor = coefficients(jet) if is_finite(jet) else []
        ln_Z, slope, half_curvature, *_ = *taylor, arb.nan(), arb.nan(), arb.nan()
        return {
            "ln_Z": ln_Z,
            "free_energy_per_site": -ln_Z / (beta * N),
            "energy_per_site": -slope / N,
            "entropy_per_site": (ln_Z - beta * slope) / N,
            "specific_heat_per_site": 2 * beta * beta * half_curvature / N,
        }

    def _equally_likely(self, states: GroundState, T: arb, beta: arb) -> dict[str, arb]:
        """The limits in which all states that occur are equally likely; `states` has their mean."""
        N = self.lattice.sites
        energy, entropy = to_ball(states.energy / N), states.ln_degeneracy / N
        ln_Z = states.ln_degeneracy
        if beta.is_finite():
            ln_Z -= beta * to_ball(states.energy)
        elif states.energy:
            ln_Z = arb.pos_inf() if states.energy < 0 else arb.neg_inf()
        return {
            "ln_Z": ln_Z,
            "free_energy_per_site": energy - T * entropy if T.is_finite() else arb.neg_inf(),
            "energy_per_site": energy,
            "entropy_per_site": entropy,
            "specific_heat_per_site": arb(0),
        }

    def _ln_states(self) -> arb:
        return self.lattice.sites * arb.const_log2()

    def _directions(self) -> list[tuple[Fraction, Boundary, int, int]]:
        """Coupling, boundary, length and number of lines, along L and along M."""
        L, M = self.lattice.L, self.lattice.M
        return [(self.Jh, self.lattice.along_L, L, M), (self.Jv, self.lattice.along_M, M, L)]

    def _fixed_energy(self) -> Fraction:
        """The energy of the bonds that join a spin to itself, which is the mean over all states."""
        signs = {Boundary.OPEN: 0, Boundary.PERIODIC: -1, Boundary.ANTIPERIODIC: 1}
        loops = (
            signs[end] * J * lines for J, end, length, lines in self._directions() if length == 1
        )
        return sum(loops, Fraction(0))

    def _excitations(self) -> list[tuple[Fraction, int]]:
        """Some low levels of a ferromagnet, as (gap, rough count). None if the energy is fixed."""
        return low_levels(as_ferromagnet(self.lattice, self.Jh, self.Jv))
