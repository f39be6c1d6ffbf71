"""The job behind `thermodynamics` for a lattice with a coupling of its own on each bond."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, log, log2
from typing import Any, NamedTuple

from flint import arb

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced, typical_coupling
from ising_exact.model.couplings import GroundState
from ising_exact.model.lattice import Lattice
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.precision import bits_for, to_ball
from ising_exact.observables.certified_job import Work
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import ThermalJob, Thermodynamics
from ising_exact.routes.registry.bonds import BondRoute, bond_route
from ising_exact.routes.strip.elimination import MAX_WIDTH, SpinStrip
from ising_exact.routes.strip.weighing import Excitations
from ising_exact.runtime.execution import SMALL_JOB_SECONDS, Execution

# Beyond this, a single call of FLINT may keep Ctrl-C waiting, so it runs in a worker.
_SECONDS_IN_THIS_PROCESS = 5
# Reversing one spin breaks four bonds.
_GAP_IN_COUPLINGS = 8
_MANY_BITS = 2000


def bonds_job(
    lattice: Lattice | BondLattice, Jh: Fraction, Jv: Fraction, digits: int, names: tuple[str, ...]
) -> "_BondsJob":
    """The job, before it knows its temperatures. A `BondLattice` ignores `Jh` and `Jv`."""
    bonds = _bonds_of(lattice, Jh, Jv)
    plain, constant = reduced(bonds)
    typical = typical_coupling(plain)
    if bonds is lattice:
        Jh = Jv = typical
    route = bond_route(bonds) if typical else None
    narrow = bonds if min(bonds.L, bonds.M) <= MAX_WIDTH else None
    model = route, typical, constant, plain.has_fields, narrow
    return _BondsJob(bonds.grid, Jh, Jv, digits, names, *model)


def _bonds_of(lattice: Lattice | BondLattice, Jh: Fraction, Jv: Fraction) -> BondLattice:
    return BondLattice.uniform(lattice, Jh, Jv) if isinstance(lattice, Lattice) else lattice


class _Level(NamedTuple):
    energy: Fraction
    degeneracy: int


@dataclass(frozen=True)
class _BondsJob(ThermalJob):
    """`lattice` is the bare grid. `Jh` and `Jv` are `typical`, unless the couplings are uniform.

    There is no `route` if every state has the `constant_energy`, which is otherwise their mean.
    A `narrow` lattice has a second way, which needs no more bits in the cold.
    """

    route: BondRoute | None = None
    typical: Fraction = Fraction(0)
    constant_energy: Fraction = Fraction(0)
    has_fields: bool = False
    narrow: BondLattice | None = None
    lowest: _Level | None = None
    execution: Execution = Execution(1)  # noqa: RUF009

    way_out = "ask for a higher temperature, for fewer digits, or for ln_Z only"

    def sweep(
        self,
        lattice: Lattice | BondLattice,
        temperatures: Sequence[Temperature],
        execution: Execution,
    ) -> Sweep[Thermodynamics]:
        job, seconds = self, self.seconds_a_temperature(temperatures)
        if job.route and Temperature("T", Fraction(0)) in temperatures:
            job = replace(job, lowest=_lowest_level(_bonds_of(lattice, job.Jh, job.Jv), execution))
        with division_of_labour(execution, len(temperatures), seconds) as (outer, inner):
            states = replace(job, execution=inner).run_at(temperatures, outer)
        # The lattice joins the results only here, or every task would send back a copy of it.
        subject: dict[str, Any] = {"lattice": lattice}
        if isinstance(lattice, BondLattice):
            subject |= {"Jh": None, "Jv": None}
        return Sweep(Thermodynamics(**vars(state) | subject) for state in states)

    def seconds_a_temperature(self, temperatures: Sequence[Temperature]) -> float:
        """A guess at the most that one of them takes. Refuses one that cannot be done."""
        sample = self._sample(temperatures)
        return max(self._checked_work(one, self._first_bits(one)).seconds for one in sample)

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        if beta.is_zero() or self.route is None:
            states = GroundState(self.constant_energy, self._ln_states())
            values = self._equally_likely(states, T, beta)
        elif self.lowest and T.is_zero():
            states = GroundState(self.lowest.energy, arb(self.lowest.degeneracy).log())
            values = self._equally_likely(states, T, beta)
        elif sums := self._cold_sums(self._rough_beta(temperature)):
            energy, jet = sums.above_ground(beta, self.execution)
            values = self._from_jet(jet, beta, energy)
        else:
            values = self._from_jet(
                self.route.log_partition(beta, self.order, self.execution), beta
            )
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        if sums := self._cold_sums(beta):
            reach = float(beta * to_ball(sums.strip.reach * sums.strip.unit))
            return ceil(4 * log2(self.sites) + log2(2 + reach))
        return self._route_bits(beta)

    def _cold_sums(self, beta: arb) -> Excitations | None:
        """The spin transfer matrix, if the route loses so many bits that this is quicker."""
        if not (self.route and self.narrow) or (lost := self._route_bits(beta)) < _MANY_BITS:
            return None
        sums, bits = self._excitations, bits_for(self.digits)
        if not (sums and sums.strip.is_narrow):
            return None
        is_quicker = sums.cost(bits)[0] < self.route.work(bits + lost, self.order)[0]
        return sums if is_quicker else None

    @cached_property
    def _excitations(self) -> Excitations | None:
        return Excitations(SpinStrip.of(self.narrow), self.order) if self.narrow else None

    def _route_bits(self, beta: arb) -> int:
        if self.route is None:
            return 0
        K = float(beta * to_ball(self.typical))
        # The heat capacity falls like exp(−β·gap), and in a field the entropy does too.
        is_frozen = self.order + self.has_fields >= 2 and self.order
        frozen = _GAP_IN_COUPLINGS * K / log(2) if is_frozen else 0
        return self.route.lost_bits(K, self.order) + ceil(frozen - self.order * log2(min(K, 1)))

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        if sums := self._cold_sums(beta):
            return Work.holding(*sums.cost(bits))
        seconds, balls = self.route.work(bits, self.order) if self.route else (0, 0)
        # The last steps, which cost most, are one or two tasks.
        workers = min(self.execution.local_workers, 2)
        return Work.holding(seconds / workers, balls * workers)


def _lowest_level(lattice: BondLattice, execution: Execution) -> _Level:
    from ising_exact.observables.ground_state.search import ground_state

    lowest = ground_state(
        lattice, workers=execution.workers, executor=execution.executor, progress=execution.progress
    )
    return _Level(lowest.energy, lowest.degeneracy)


@contextmanager
def division_of_labour(
    execution: Execution, count: int, seconds: float
) -> Iterator[tuple[Execution, Execution]]:
    """Where the `count` temperatures run, and where the tasks of each.

    If there are too few for all workers, they take turns on one pool.
    """
    workers, in_turn = execution.local_workers, Execution(1, None, execution.progress)
    is_worth_sharing = count < max(workers, 2) and seconds > 2 * SMALL_JOB_SECONDS
    if execution.executor is not None:
        shared = Execution(max(workers, 2), execution.executor)
        yield (in_turn, shared) if is_worth_sharing else (execution, Execution(1))
        return
    if is_worth_sharing if workers > 1 else seconds > _SECONDS_IN_THIS_PROCESS:
        from ising_exact.runtime.pool import may_start_workers, process_pool

        if may_start_workers():
            with process_pool(workers) as pool:
                yield in_turn, Execution(workers, pool)
            return
    yield execution, Execution(1)
