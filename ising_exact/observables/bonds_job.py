"""The job behind `thermodynamics` for a lattice with a coupling of its own on each bond."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from math import ceil, log, log2
from typing import Any, NamedTuple

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced, typical_coupling
from ising_exact.model.couplings import GroundState
from ising_exact.model.temperatures import MAX_SWEEP, Temperature, read_temperatures
from ising_exact.numbers.precision import to_ball
from ising_exact.observables.certified_job import Work
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import ThermalJob, Thermodynamics
from ising_exact.routes.registry.bonds import BondRoute, bond_route
from ising_exact.runtime.execution import SMALL_JOB_SECONDS, Execution

# Beyond this, a single call of FLINT may keep Ctrl-C waiting, so it runs in a worker.
_SECONDS_IN_THIS_PROCESS = 5
# Reversing one spin breaks four bonds.
_GAP_IN_COUPLINGS = 8


def bond_thermodynamics(
    lattice: BondLattice,
    T: object,
    beta: object,
    digits: object,
    only: object,
    execution: Execution,
) -> Thermodynamics | Sweep[Thermodynamics]:
    """`thermodynamics` of a `BondLattice`."""
    T, beta = (list(islice(x, MAX_SWEEP + 1)) if isinstance(x, Iterator) else x for x in (T, beta))
    given = read_temperatures(T, beta)
    temperatures = [given] if isinstance(given, Temperature) else given
    if any(one.criticals for one in temperatures):
        raise InputError(
            "no critical point is known for a lattice with its own bonds: give a number, "
            "such as T = 2.269185314213022 for that of J = 1"
        )
    job = bonds_job(lattice, digits, only)
    seconds = job.seconds_a_temperature(temperatures)
    if job.route and Temperature("T", Fraction(0)) in temperatures:
        job = replace(job, lowest=_lowest_level(lattice, execution))
    with _division_of_labour(execution, len(temperatures), seconds) as (outer, inner):
        result = replace(job, execution=inner).run(T, beta, outer)

    # The lattice joins the results only here, or every task would send back a copy of it.
    def described(state: Thermodynamics) -> Thermodynamics:
        fields: dict[str, Any] = {**vars(state), "lattice": lattice, "Jh": None, "Jv": None}
        return Thermodynamics(**fields)

    return Sweep(map(described, result)) if isinstance(result, list) else described(result)


def bonds_job(lattice: BondLattice, digits: object, only: object) -> "_BondsJob":
    """The job, before it knows its temperatures."""
    plain, constant = reduced(lattice)
    typical = typical_coupling(plain)
    return replace(
        _BondsJob.read(lattice.grid, None, None, None, digits, only),
        Jh=typical,
        Jv=typical,
        route=bond_route(lattice) if typical else None,
        constant_energy=constant,
        has_fields=plain.has_fields,
    )


class _Level(NamedTuple):
    energy: Fraction
    degeneracy: int


@dataclass(frozen=True)
class _BondsJob(ThermalJob):
    """`lattice` is the bare grid, and `Jh` and `Jv` are both the size of a typical coupling.

    There is no `route` if every state has the `constant_energy`, which is otherwise their mean.
    """

    route: BondRoute | None = None
    constant_energy: Fraction = Fraction(0)
    has_fields: bool = False
    lowest: _Level | None = None
    execution: Execution = Execution(1)  # noqa: RUF009

    way_out = "ask for a higher temperature, for fewer digits, or for ln_Z only"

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
        else:
            values = self._from_jet(
                self.route.log_partition(beta, self.order, self.execution), beta
            )
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        if self.route is None:
            return 0
        K = float(beta * to_ball(self.Jh))
        # The heat capacity falls like exp(−β·gap), and in a field the entropy does too.
        is_frozen = self.order + self.has_fields >= 2 and self.order
        frozen = _GAP_IN_COUPLINGS * K / log(2) if is_frozen else 0
        return self.route.lost_bits(K, self.order) + ceil(frozen - self.order * log2(min(K, 1)))

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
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
def _division_of_labour(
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
