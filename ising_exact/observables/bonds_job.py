"""The job behind `thermodynamics` for a lattice with a coupling of its own on each bond."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, log, log2
from typing import NamedTuple

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.couplings import GroundState
from ising_exact.model.temperatures import Temperature, read_temperatures
from ising_exact.numbers.precision import to_ball
from ising_exact.observables.certified_job import Work
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import ThermalJob, Thermodynamics
from ising_exact.routes.registry.bonds import BondRoute, bond_route
from ising_exact.runtime.execution import SMALL_JOB_SECONDS, Execution

# Beyond this, a single call of FLINT may keep Ctrl-C waiting, so it runs in a worker.
_SECONDS_IN_THIS_PROCESS = 5
_MOST_SAMPLED_COUPLINGS = 2000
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
    given = read_temperatures(T, beta)
    temperatures = [given] if isinstance(given, Temperature) else given
    if any(one.criticals for one in temperatures):
        raise InputError(
            "no critical point is known for a lattice with its own bonds: give a number, "
            "such as T = 2.269185314213022 for that of J = 1"
        )
    plain, constant = reduced(lattice)
    typical = _typical_coupling(plain)
    job = _BondsJob(
        **vars(_BondsJob.read(lattice.grid, 1, None, None, digits, only))
        | {"Jh": typical, "Jv": typical, "constant_energy": constant}
        | {"route": bond_route(lattice) if typical else None, "has_fields": plain.has_fields}
    )
    if typical and Temperature("T", Fraction(0)) in temperatures:
        job._admit(temperatures, execution)
        job = replace(job, lowest=_lowest_level(lattice, execution))
    # The lattice joins the results only here, or every task would send back a copy of it.
    described = {"lattice": lattice, "Jh": None, "Jv": None}
    states = Sweep(replace(state, **described) for state in job.states(temperatures, execution))  # type: ignore[arg-type]
    return states[0] if isinstance(given, Temperature) else states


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

    def states(
        self, temperatures: Sequence[Temperature], execution: Execution
    ) -> list[Thermodynamics]:
        """A worker for each temperature if there are enough, else all workers for each in turn."""
        count, workers = len(temperatures), execution.local_workers
        seconds = self._admit(temperatures, execution)
        is_serial = workers == 1 and execution.executor is None
        if count >= max(workers, 2) and not (is_serial and _is_long(seconds / count)):
            return self._sweep(temperatures, execution)
        with (
            _workers_for(execution, seconds / count) as shared,
            execution.watching("temperature", seconds / min(workers, 2)),
        ):
            return replace(self, execution=shared)._certify_all(temperatures)

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        if beta.is_zero() or self.route is None:
            states = GroundState(self.constant_energy, self._ln_states())
            values = self._equally_likely(states, T, beta)
        elif self.lowest and T.is_zero():
            states = GroundState(self.lowest.energy, arb(self.lowest.degeneracy).log())
            values = self._equally_likely(states, T, beta)
        else:
            values = self._from_jet(self.route.log_partition(beta, self.order, self.execution), beta)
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
        return Work.holding(seconds, balls)


def _typical_coupling(lattice: BondLattice) -> Fraction:
    """The mean |J| or |h| of a sample, with outliers cut down; 0 only if all of them are 0."""
    numbers = list(filter(None, lattice.horizontal + lattice.vertical + lattice.fields))
    if not numbers:
        return Fraction(0)
    sample = sorted(map(abs, numbers[:: len(numbers) // _MOST_SAMPLED_COUPLINGS | 1]))
    median = sample[len(sample) // 2]
    return median * Fraction(sum(float(min(J / median, 4)) for J in sample) / len(sample))


def _lowest_level(lattice: BondLattice, execution: Execution) -> _Level:
    raise InputError("T = 0 is not offered for a lattice with its own bonds: give a low T")


def _is_long(seconds: float) -> bool:
    return seconds > _SECONDS_IN_THIS_PROCESS


@contextmanager
def _workers_for(execution: Execution, seconds: float) -> Iterator[Execution]:
    """Where the tasks of a temperature run: one pool serves all levels and all tries."""
    workers = execution.local_workers
    if execution.executor is not None:
        yield Execution(max(workers, 2), execution.executor)
        return
    if _is_long(seconds) or (workers > 1 and seconds > 2 * SMALL_JOB_SECONDS):
        from ising_exact.runtime.pool import may_start_workers, process_pool

        if may_start_workers():
            with process_pool(workers) as pool:
                yield Execution(workers, pool)
            return
    yield Execution(1)
