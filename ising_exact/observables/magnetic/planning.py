"""Chooses the cheapest method for a sweep, or says what is still possible at this size."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ising_exact.errors import InputError
from ising_exact.model.bonds.grid import Values
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced, typical_coupling
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.precision import bits_for
from ising_exact.observables.bonds_job import division_of_labour
from ising_exact.observables.certified_job import MAX_HOURS_A_SWEEP
from ising_exact.observables.magnetic.job import MagneticJob, SpontaneousJob
from ising_exact.observables.magnetic.methods import (
    BY_CORRELATIONS,
    NEED_DISTRIBUTION,
    FromCorrelations,
    FromCounts,
    FromWeights,
    MagneticMethod,
)
from ising_exact.observables.magnetic.moments import ABS_CHI, CHI, MEAN
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import MAGNETIC, ThermalJob, Thermodynamics, order_of
from ising_exact.routes.strip.counting import Census
from ising_exact.routes.strip.elimination import MAX_WIDTH, WIDTHS, SpinStrip
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import BYTES_THAT_ALWAYS_FIT, memory_limit

MAX_STRIP_SITES = 10**6

# Beyond these no estimate is within the limits, and making one would delay the refusal.
_MOST_STEPS, _WIDEST_CORRELATED = 2**32, 256
# Counts that take no longer are preferred, since they show which quantities are exactly 0.
_SECONDS_UNNOTICED = 0.05
_MOST_LOST_BY_COUNTS = 1000  # bits: nothing cancels in the cold
# What a size may allow, the most first.
_SELECTIONS = (
    MAGNETIC,
    tuple(name for name in MAGNETIC if name not in NEED_DISTRIBUTION),
    tuple(name for name in MAGNETIC if name not in (CHI, ABS_CHI)),
    BY_CORRELATIONS,
    (MEAN,),
)


class MagneticPlan(NamedTuple):
    """A job and its seconds on one core. With a `census`, its method is yet to be counted."""

    job: ThermalJob
    seconds: float
    census: Census | None = None

    def run(
        self, temperatures: Sequence[Temperature], execution: Execution
    ) -> Sweep[Thermodynamics]:
        """The results. Their lattice and couplings are those of the job."""
        job, count = self.job, len(temperatures)
        if not isinstance(job, MagneticJob):
            return job.run_at(temperatures, execution)
        if self.census:
            method = FromCounts.of(self.census, job.field, execution)
            return replace(job, method=method).run_at(temperatures, execution)
        with division_of_labour(execution, count, self.seconds / count) as (outer, inner):
            return replace(job, execution=inner).run_at(temperatures, outer)


@dataclass(frozen=True)
class MagneticRequest:
    """A lattice in a uniform `field`, at some temperatures. A `BondLattice` ignores `Jh`, `Jv`."""

    lattice: Lattice | BondLattice
    Jh: Fraction
    Jv: Fraction
    field: Fraction
    digits: int
    temperatures: Sequence[Temperature]
    execution: Execution

    def plan(self, names: tuple[str, ...], all_allowed: bool) -> MagneticPlan | None:
        """For `names`, and if `all_allowed` every magnetic quantity that is possible too."""
        for extra in _SELECTIONS if all_allowed else ():
            wanted = [name for name in names if name not in MAGNETIC]
            wanted += [name for name in MAGNETIC if name in (*names, *extra)]
            with suppress(InputError):
                return self._cheapest(tuple(wanted))
        try:
            return self._cheapest(names or (MEAN,)) if names or all_allowed else None
        except _OutOfReach as error:
            raise InputError(f"{error}. {self._still_possible()}") from None

    def _still_possible(self) -> str:
        thermal = "ln_Z, the free energy, energy, entropy and specific heat"
        request = replace(self, field=Fraction(0)) if self.field else self
        where = "At this size" + " and without the field" * bool(self.field)
        for names in _SELECTIONS:
            with suppress(InputError):
                request._cheapest(names)
                return f"{where} you can have {', '.join(names)}, and {thermal}"
        return f"{where} no magnetic quantity is possible"

    def _cheapest(self, names: tuple[str, ...]) -> MagneticPlan:
        if isinstance(self.lattice, Lattice) and not self.lattice.is_finite:
            return self._infinite(self.lattice, names)
        plans, refusal = [], None
        for method in self._methods(names):
            job = self._job(names, method)
            bits = job.first_bits(self.temperatures)
            try:
                plans.append(MagneticPlan(job, self._seconds(job)))
            except InputError as error:
                refusal = _OutOfReach(str(error))
            if isinstance(method, FromWeights) and (counted := self._counted(job, bits)):
                plans.append(counted)
        if plans:
            return min(plans, key=lambda one: one.seconds - _SECONDS_UNNOTICED * bool(one.census))
        raise refusal or _OutOfReach(self._too_large(names))

    def _seconds(self, job: MagneticJob) -> float:
        """On one core, unless it is refused."""
        seconds = job.seconds(self.temperatures, self.execution)
        # Estimates leave out T = 0, which takes about as long as any other temperature.
        if Temperature("T", Fraction(0)) in (self.temperatures[0], self.temperatures[-1]):
            stand_in = Temperature(
                "T", max(abs(job.Jh), abs(job.Jv), abs(job.field)) or Fraction(1)
            )
            seconds += job.seconds([stand_in], self.execution)
        return seconds

    def _too_large(self, names: tuple[str, ...]) -> str:
        hard = [name for name in names if name not in BY_CORRELATIONS]
        subject = "a field" if self.field else ", ".join(hard or names)
        if self._width <= MAX_WIDTH and self.lattice.sites > self._most_sites:
            cause = f"at this width the spin transfer matrix takes at most {self._most_sites} spins"
        elif hard or self.field or not (self._is_even or isinstance(self.lattice, Lattice)):
            cause = f"the spin transfer matrix needs {WIDTHS}"
        else:
            cause = "the sum of its correlations would take too long"
        return f"{self.lattice} is too large for {subject}: {cause}"

    @property
    def _width(self) -> int:
        return min(self.lattice.L, self.lattice.M)

    @property
    def _most_sites(self) -> int:
        return min(MAX_STRIP_SITES, _MOST_STEPS >> self._width)

    def _methods(self, names: tuple[str, ...]) -> Iterator[MagneticMethod]:
        if self._is_even and names == (MEAN,):
            yield FromCorrelations(self.lattice.sites, None)
            return
        if not self.field and set(names) <= set(BY_CORRELATIONS) and self._correlations:
            yield self._correlations
        if self._strip:
            yield FromWeights.of(self._strip, names, order_of(names))

    def _counted(self, job: MagneticJob, bits: int) -> MagneticPlan | None:
        """The plan that counts once, if this machine can."""
        census = Census(SpinStrip.of(self._bonds))
        strip, workers = census.strip, self.execution.local_workers if census.strip.wraps else 1
        seconds, memory, held = census.cost()
        memory += workers * held
        if seconds > 3600 * MAX_HOURS_A_SWEEP:
            return None
        if memory > BYTES_THAT_ALWAYS_FIT and memory > memory_limit() / 2:
            return None
        levels = (strip.reach + 1) * (strip.sites / 4 + 1 if self.field else 1)
        bits = min(bits, bits_for(self.digits) + _MOST_LOST_BY_COUNTS)
        seconds += len(self.temperatures) * FromCounts.seconds(levels, bits)
        return MagneticPlan(job, seconds, census)

    def _infinite(self, lattice: Lattice, names: tuple[str, ...]) -> MagneticPlan:
        if self.field:
            raise _OutOfReach(f"a field needs a finite lattice, with {WIDTHS}")
        if CHI in names or ABS_CHI in names:
            raise _OutOfReach("the susceptibilities need a finite lattice")
        job = SpontaneousJob(lattice, self.Jh, self.Jv, self.digits, names)
        return MagneticPlan(job, job.seconds(self.temperatures, self.execution))

    def _job(self, names: tuple[str, ...], method: MagneticMethod) -> MagneticJob:
        mean = self._strip.constant_energy if self.field and self._strip else Fraction(0)
        grid, Jh, Jv = self._scales
        return MagneticJob(
            grid, Jh, Jv, self.digits, names, method, self.field, mean, self._is_even
        )

    @cached_property
    def _scales(self) -> tuple[Lattice, Fraction, Fraction]:
        if isinstance(self.lattice, Lattice):
            return self.lattice, self.Jh, self.Jv
        typical = typical_coupling(reduced(self.lattice).lattice)
        return self.lattice.grid, typical, typical

    @cached_property
    def _is_even(self) -> bool:
        """Whether reversing all spins keeps the energy."""
        lattice = self.lattice
        is_pinned = lattice.is_fixed if isinstance(lattice, Lattice) else lattice.has_fields
        return not (is_pinned or self.field)

    @cached_property
    def _bonds(self) -> BondLattice:
        if isinstance(self.lattice, Lattice):
            return BondLattice.uniform(self.lattice, self.Jh, self.Jv)
        return self.lattice

    @cached_property
    def _strip(self) -> SpinStrip | None:
        """The lattice in its field, if it is narrow enough."""
        if self._width > MAX_WIDTH or self.lattice.sites > self._most_sites:
            return None
        bonds = self._bonds
        fields = [h + self.field for h in bonds.fields]
        values = Values(bonds.grid, bonds.horizontal, bonds.vertical, fields)
        strip = SpinStrip.of(BondLattice._of(values))
        return strip if strip.is_narrow else None

    @cached_property
    def _correlations(self) -> FromCorrelations | None:
        from ising_exact.observables.correlations.moments import SpinSums

        has_one_source = isinstance(self.lattice, Lattice) and Boundary.OPEN not in (
            self.lattice.along_L,
            self.lattice.along_M,
        )
        is_hopeless = self._width > _WIDEST_CORRELATED and not has_one_source
        if is_hopeless or not SpinSums.serves(self.lattice):
            return None
        return FromCorrelations(self.lattice.sites, SpinSums.of(self.lattice, self.Jh, self.Jv))


class _OutOfReach(InputError):
    """The size is to blame, and not the temperatures."""
