"""Runs a certified computation at each temperature: limits first, then rising precision."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import ceil
from typing import Any, ClassVar, Generic, NamedTuple, Self

from flint import arb

from ising_exact.errors import InputError, quoted, unknown_name
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.model.temperatures import Origin, Temperature, TemperatureRange, read_temperatures
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.numbers.reading import exact_number, plain_text, whole_number
from ising_exact.observables.records import AnyRecord, Sweep
from ising_exact.observables.rising_precision import GUARD_BITS, in_batches, until_supported
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import (
    BYTES_THAT_ALWAYS_FIT,
    duration_text,
    memory_limit,
    size_text,
)

MAX_DIGITS = 100_000
SMALLEST_COUPLING, LARGEST_COUPLING = "1e-100", "1e5"
MAX_J_EXPONENT = 100
MAX_HOURS_A_TEMPERATURE = 2
MAX_HOURS_A_SWEEP = 48
# For work that extreme input causes, at up to 15 digits. It grows as their cube.
MAX_SECONDS_IF_EXTREME = 10
MANY_LOST_BITS = 30_000

_ESTIMATE_BITS = 64
_SAMPLES = 16
_BALLS_A_MODE = 40


class Work(NamedTuple):
    """A guess at one try: its time, and how many modes of the spectrum it holds in memory."""

    seconds: float
    modes: int = 0

    @classmethod
    def holding(cls, seconds: float, balls: float) -> "Work":
        """The work of a try that has no modes, and holds so many balls."""
        return cls(seconds, ceil(balls / _BALLS_A_MODE))


@dataclass(frozen=True)
class Unlimited(Temperature):
    """A temperature that nobody gave, to which the limits on |J|/T do not apply."""


@dataclass(frozen=True)
class CertifiedJob(ABC, Generic[AnyRecord]):
    """The quantities wanted of one lattice with given couplings. β may be exactly 0 or +∞."""

    lattice: Lattice
    Jh: Fraction
    Jv: Fraction
    digits: int
    quantities: tuple[str, ...]

    known_quantities: ClassVar[tuple[str, ...]]
    way_out: ClassVar[str]
    takes_infinite_sides: ClassVar[bool] = False
    takes_fixed_edges: ClassVar[bool] = False

    @abstractmethod
    def evaluate(self, temperature: Temperature) -> AnyRecord:
        """One try, at the working precision."""

    @abstractmethod
    def extra_bits(self, beta: arb) -> int:
        """A guess at the bits needed beyond those of the digits, for 0 < β < ∞."""

    @abstractmethod
    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        """What one try takes, for 0 < β < ∞."""

    @classmethod
    def read(
        cls, lattice: object, J: object, Jh: object, Jv: object, digits: object, only: object
    ) -> Self:
        """The job for the arguments of a public function."""
        return cls(
            require_lattice(
                lattice, infinite=cls.takes_infinite_sides, fixed=cls.takes_fixed_edges
            ),
            *read_couplings(J, Jh, Jv),
            whole_number(digits, "digits", 1, MAX_DIGITS),
            read_quantities(only, cls.known_quantities),
        )

    def run(self, T: object, beta: object, execution: Execution) -> AnyRecord | Sweep[AnyRecord]:
        """The result at one temperature, or a list of them."""
        temperatures = read_temperatures(T, beta, (self.Jh, self.Jv))
        if isinstance(temperatures, Temperature):
            return self.run_at([temperatures], execution)[0]
        return self.run_at(temperatures, execution)

    def run_at(self, temperatures: Sequence[Temperature], execution: Execution) -> Sweep[AnyRecord]:
        """The results at temperatures that have been read."""
        if len(temperatures) == 1:
            one, bits = temperatures[0], self._first_bits(temperatures[0])
            with execution.watching("temperature", self._admit([(one, bits)], 1, execution)):
                return Sweep([self.certify(one, bits)])
        seconds = self.seconds(temperatures, execution)
        return in_batches(self.certify, temperatures, execution, "temperatures", seconds)

    def seconds(self, temperatures: Sequence[Temperature], execution: Execution) -> float:
        """About what a sweep takes on one core, unless it is refused."""
        sample = [(one, self._first_bits(one)) for one in self._sample(temperatures)]
        return self._admit(sample, len(temperatures), execution)

    def certify(self, temperature: Temperature, first_bits: int | None = None) -> AnyRecord:
        """Raises the precision until every quantity supports the digits asked for."""
        evaluate = partial(self.evaluate, temperature)
        admit = partial(self._checked_work, temperature)
        return until_supported(evaluate, first_bits or self._first_bits(temperature), admit, "beta")

    def _record(
        self, kind: type[AnyRecord], temperature: Temperature, values: Mapping[str, arb]
    ) -> AnyRecord:
        """The result that holds the wanted ones of `values`."""
        fields: dict[str, Any] = {name: values.get(name) for name in self.quantities}
        for name, ball in zip(("T", "beta"), temperature.balls(self.Jh, self.Jv), strict=True):
            fields[name] = Ball(ball, self.digits, Origin(name, temperature, (self.Jh, self.Jv)))
        return kind(self.lattice, self.Jh, self.Jv, self.digits, self.quantities, **fields)

    def _first_bits(self, temperature: Temperature) -> int:
        beta = self._rough_beta(temperature)
        with working_precision(_ESTIMATE_BITS):
            extra = 0 if _is_limit(beta) else self.extra_bits(beta)
        return max(_ESTIMATE_BITS, bits_for(self.digits) + GUARD_BITS + extra)

    def _rough_beta(self, temperature: Temperature) -> arb:
        return rough_beta(temperature, self.Jh, self.Jv)

    def _checked_work(self, temperature: Temperature, bits: int) -> Work:
        """The work of one try, if it is within the limits."""
        beta, work = self._rough_beta(temperature), Work(0)
        if not _is_limit(beta):
            with working_precision(_ESTIMATE_BITS):
                work = self.work(beta, bits, temperature.is_critical)
        if work.seconds > 3600 * MAX_HOURS_A_TEMPERATURE:
            raise InputError(
                f"{self.lattice} at {bits} bits would take about {duration_text(work.seconds)}, "
                f"and the limit is {MAX_HOURS_A_TEMPERATURE} hours a temperature: {self.way_out}"
            )
        if (lost := bits - bits_for(self.digits)) > MANY_LOST_BITS:
            cause = f"loses {lost} bits to cancellation at T = {(1 / beta).str(3, radius=False)}"
            way_out = "give a higher temperature, or T = 0 for the limit"
            require_brief(work.seconds, self.digits, f"{self.lattice} {cause}", way_out)
        return Work(work.seconds + 1e-4 + bits * 1e-8, work.modes)

    def _admit(
        self, plans: list[tuple[Temperature, int]], count: int, execution: Execution
    ) -> float:
        """The seconds of `count` temperatures like these on one core, unless they are refused."""
        works = [self._checked_work(*plan) for plan in plans]
        seconds = count * sum(work.seconds for work in works) / len(works)
        workers = 0 if execution.executor or count == 1 else min(count, execution.local_workers)
        if workers and seconds / workers > 3600 * MAX_HOURS_A_SWEEP:
            raise InputError(
                f"{count} temperatures would take about {duration_text(seconds / workers)}, and "
                f"the limit is {MAX_HOURS_A_SWEEP} hours: take fewer, or run on a cluster"
            )

        ball = max(bits for _, bits in plans) / 8 + 100
        memory = max(workers, 1) * max(work.modes for work in works) * _BALLS_A_MODE * ball
        memory += count * (2 + len(self.quantities)) * (2 * ball + 3 * self.digits)
        if memory > BYTES_THAT_ALWAYS_FIT and memory > (limit := memory_limit()):
            raise InputError(
                f"this job needs about {size_text(memory)}, and this machine has "
                f"{size_text(limit)}: ask for fewer temperatures, digits or workers"
            )
        return seconds

    def _sample(self, temperatures: Sequence[Temperature]) -> list[Temperature]:
        """Some temperatures from all over the sweep, with the lowest and highest finite β."""
        if not isinstance(temperatures, TemperatureRange):
            with working_precision(_ESTIMATE_BITS):
                betas = [(one.balls(self.Jh, self.Jv)[1].mid(), one) for one in temperatures]
            betas.sort(key=lambda pair: float(pair[0]))
            temperatures = [one for beta, one in betas if not _is_limit(beta)] or temperatures
        last = len(temperatures) - 1
        spaced = (step * last // _SAMPLES for step in range(_SAMPLES + 1))
        # An end of a range may be a limit, which costs nothing and hides its neighbour.
        return [temperatures[index] for index in sorted({*spaced, min(1, last), max(0, last - 1)})]


def require_brief(seconds: float, digits: int, cause: str, way_out: str) -> None:
    """Refuses work that is long only for an extreme `cause`, and not for its size or its digits."""
    if seconds > (limit := MAX_SECONDS_IF_EXTREME * max(1, digits / 15) ** 3):
        raise InputError(
            f"{cause}, so that it would take about {duration_text(seconds)}, and the limit for "
            f"that is {duration_text(limit)}: {way_out}"
        )


def rough_beta(temperature: Temperature, Jh: Fraction, Jv: Fraction) -> arb:
    """β for estimates, if it is within the limits."""
    with working_precision(_ESTIMATE_BITS):
        beta = temperature.balls(Jh, Jv)[1]
        if not beta >= 0:
            raise InputError(f"{temperature.name} must not be negative: use a smaller offset")
        if _is_limit(beta) or isinstance(temperature, Unlimited):
            return beta
        for J in filter(None, (Jh, Jv)):
            K = abs(beta * to_ball(J))
            if arb(SMALLEST_COUPLING) > K or arb(LARGEST_COUPLING) < K:
                raise InputError(
                    f"|J|/T = {K.str(3, radius=False)} is outside the limits "
                    f"{SMALLEST_COUPLING} to {LARGEST_COUPLING}: for the limit itself, give "
                    f"{'T = 0' if K > 1 else 'beta = 0 or a coupling of 0'}"
                )
        return beta


def _is_limit(beta: arb) -> bool:
    return beta.is_zero() or not beta.is_finite()


def read_couplings(J: object, Jh: object, Jv: object) -> tuple[Fraction, Fraction]:
    """J_h and J_v, from the keywords of a public function."""
    if J is None:
        return _read_coupling(Jh, "Jh"), _read_coupling(Jv, "Jv")
    if not (Jh is None and Jv is None):
        raise InputError("give either J or the pair Jh and Jv, not both")
    return _read_coupling(J, "J"), _read_coupling(J, "J")


def read_field(field: object) -> Fraction:
    """The uniform field, from the keyword of a public function."""
    return _read_coupling(0 if field is None else field, "field")


def _read_coupling(given: object, name: str) -> Fraction:
    J = Fraction(1) if given is None else exact_number(given, name)
    if J and max(abs(J), 1 / abs(J)) > 10**MAX_J_EXPONENT:
        raise InputError(
            f"|{name}| must be 0 or between 1e-{MAX_J_EXPONENT} and 1e{MAX_J_EXPONENT}: "
            "change the unit of energy"
        )
    return J


def read_quantities(only: object, known: tuple[str, ...]) -> tuple[str, ...]:
    """The names that `only` asks for, in the order of `known`."""
    if only is None:
        return known
    names = only.split(",") if isinstance(only, str) else only
    if not isinstance(names, Iterable) or not (names := list(names)):
        raise InputError(f"only must name some of {', '.join(known)}, not {quoted(only)}")
    spellings = {name.lower(): name for name in known}
    wanted = set()
    for name in names:
        spelling = plain_text(name) if isinstance(name, str) else ""
        if spelling not in spellings and spelling not in ("t", "beta"):
            raise unknown_name("quantity", name, known)
        wanted.add(spellings.get(spelling))
    return tuple(name for name in known if name in wanted)
