"""ln Z, free energy, energy, entropy and specific heat of a finite lattice, certified."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from math import ceil, log, log2
from typing import TYPE_CHECKING, Unpack, overload

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import as_ferromagnet, low_levels
from ising_exact.model.lattice import Boundary, Lattice, require_lattice
from ising_exact.model.temperatures import Temperature, read_temperatures
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.reading import RealNumber
from ising_exact.observables.arguments import (
    JobOptions,
    ManyValues,
    OneValue,
    Values,
    read_execution,
)
from ising_exact.observables.certified_job import Work, read_couplings
from ising_exact.observables.peak.words import names_peak, with_peak
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import ThermalJob
from ising_exact.observables.thermal_job import Thermodynamics as Thermodynamics
from ising_exact.routes.registry.balls import ball_route

if TYPE_CHECKING:
    from concurrent.futures import Executor


@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: ManyValues | None = None,
    beta: ManyValues | None = None,
    **options: Unpack[JobOptions],
) -> Sweep[Thermodynamics]: ...
@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: OneValue | None = None,
    beta: OneValue | None = None,
    **options: Unpack[JobOptions],
) -> Thermodynamics: ...
@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    **options: Unpack[JobOptions],
) -> Thermodynamics | Sweep[Thermodynamics]: ...
def thermodynamics(
    lattice: Lattice | BondLattice,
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
        lattice: The size and the boundary, or a `BondLattice`, which has its own couplings.
            With an infinite side the values per site are those of the limit, and `ln_Z` is ∞.
        T: A number, "critical", "critical+1e-9", "inf" or "peak" (of the specific heat) for one
            result. A sequence, an array, "1,2,3" or "START:STOP:COUNT" for a `Sweep`, which is a
            list of them.
        beta: 1/T, in the place of `T` and in the same forms.
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        digits: The significant digits that every ball supports.
        only: The names of the quantities to compute. The others are None.
        workers: The processes that a long job runs on. The default is all cores.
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
    if names_peak(T) or names_peak(beta):
        oracle = partial(thermodynamics, lattice, J=J, Jh=Jh, Jv=Jv)
        couplings = (*read_couplings(J, Jh, Jv), Fraction(0))
        search = (oracle, lattice, couplings, read_execution(workers, executor, progress))
        T, beta = with_peak(T, beta, *search)
    if isinstance(lattice, BondLattice):
        from ising_exact.observables.bonds_job import bond_thermodynamics

        if not (J is None and Jh is None and Jv is None):
            raise InputError("a lattice with its own bonds takes no J, Jh or Jv: leave them out")
        execution = read_execution(workers, executor, progress)
        return bond_thermodynamics(lattice, T, beta, digits, only, execution)
    job = thermal_job(lattice).read(lattice, J, Jh, Jv, digits, only)
    return job.run(T, beta, read_execution(workers, executor, progress))


def estimated_seconds(
    lattice: Lattice | BondLattice,
    *,
    T: ManyValues | None = None,
    beta: ManyValues | None = None,
    Jh: Fraction | None = None,
    Jv: Fraction | None = None,
    only: Iterable[str] | None = None,
) -> float:
    """About what that sweep of `thermodynamics` takes on one core, unless it is refused."""
    job: ThermalJob
    if isinstance(lattice, BondLattice):
        from ising_exact.observables.bonds_job import bonds_job

        job = bonds_job(lattice, 15, only)
    else:
        job = thermal_job(lattice).read(lattice, None, Jh, Jv, 15, only)
    temperatures = read_temperatures(T, beta)
    assert not isinstance(temperatures, Temperature)
    return job.seconds(temperatures, read_execution(1, None, False))


def thermal_job(lattice: Lattice) -> type[ThermalJob]:
    """The kind of job that computes the thermodynamics of `lattice`."""
    if require_lattice(lattice, infinite=True).is_finite:
        return _ThermodynamicsJob
    from ising_exact.observables.infinite.job import InfiniteJob

    return InfiniteJob


class _ThermodynamicsJob(ThermalJob):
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
        if levels[0][0] < 1:  # where single spins flip freely, a wall is no level of its own
            del levels[1:]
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
        return Couplings(self.Jh, self.Jv, beta, self.order)

    def _from_route(self, beta: arb) -> dict[str, arb]:
        couplings = self._couplings(beta)
        with working_precision(current_precision(), couplings.order + 1):
            jet = ball_route(self.lattice).log_partition(self.lattice, couplings)
        return self._from_jet(jet, beta)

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
