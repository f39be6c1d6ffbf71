"""ln Z, free energy, energy, entropy and specific heat of a finite lattice, certified."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import partial
from math import ceil, log, log2
from typing import TYPE_CHECKING, NamedTuple, Unpack, overload

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import as_ferromagnet, low_levels
from ising_exact.model.lattice import Boundary, Lattice, require_lattice
from ising_exact.model.temperatures import Temperature, read_temperatures
from ising_exact.numbers.jets import Jet
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.reading import RealNumber, whole_number
from ising_exact.observables.arguments import (
    ManyValues,
    OneValue,
    ThermalOptions,
    Values,
    read_execution,
)
from ising_exact.observables.certified_job import (
    MAX_DIGITS,
    Work,
    read_couplings,
    read_field,
    read_quantities,
)
from ising_exact.observables.peak.words import names_peak, with_peak
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import MAGNETIC, THERMAL, ThermalJob
from ising_exact.observables.thermal_job import Thermodynamics as Thermodynamics
from ising_exact.routes import frozen
from ising_exact.routes.registry.balls import ball_route
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ising_exact.observables.magnetic.planning import MagneticRequest


@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: ManyValues | None = None,
    beta: ManyValues | None = None,
    **options: Unpack[ThermalOptions],
) -> Sweep[Thermodynamics]: ...
@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: OneValue | None = None,
    beta: OneValue | None = None,
    **options: Unpack[ThermalOptions],
) -> Thermodynamics: ...
@overload
def thermodynamics(
    lattice: Lattice | BondLattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    **options: Unpack[ThermalOptions],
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
    field: RealNumber | None = None,
    magnetic: bool = False,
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
        only: The names of the quantities to compute. The others are None. The default is the five
            thermal ones: `Thermodynamics` lists the magnetic ones too.
        workers: The processes that a long job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.
        field: A uniform magnetic field h, which adds −h Σσ to the energy, on a narrow lattice.
        magnetic: Whether to add all the magnetic quantities that the size allows.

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
    execution = read_execution(workers, executor, progress)
    model = _Model.read(lattice, J, Jh, Jv, field, digits)
    names = _read_names(only)
    if names_peak(T) or names_peak(beta):
        oracle = partial(thermodynamics, lattice, J=J, Jh=Jh, Jv=Jv, field=field)
        T, beta = with_peak(T, beta, oracle, lattice, (model.Jh, model.Jv, model.field), execution)
    given = model.temperatures(T, beta)
    temperatures = [given] if isinstance(given, Temperature) else given
    without_field = partial(model.sweep, temperatures, execution)
    if model.is_magnetic(names, magnetic):
        from ising_exact.observables.magnetic.sweep import magnetic_sweep

        request = model.request(temperatures, execution)
        states = magnetic_sweep(request, names, bool(magnetic), without_field)
    else:
        states = without_field(names)
    return states[0] if isinstance(given, Temperature) else states


def estimated_seconds(
    lattice: Lattice | BondLattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    field: RealNumber | None = None,
    digits: int = 15,
    only: str | Iterable[str] | None = None,
    magnetic: bool = False,
) -> float:
    """About what that call of `thermodynamics` takes on one core, unless it is refused."""
    model, names = _Model.read(lattice, J, Jh, Jv, field, digits), _read_names(only)
    given, execution, seconds = model.temperatures(T, beta), Execution(1), 0.0
    temperatures = [given] if isinstance(given, Temperature) else given
    if model.is_magnetic(names, magnetic):
        from ising_exact.observables.magnetic.sweep import divided

        names, plan = divided(model.request(temperatures, execution), names, magnetic)
        seconds = plan.seconds if plan else 0
    return seconds + (model.job(names).seconds(temperatures, execution) if names else 0)


def own_temperatures(T: object, beta: object) -> Temperature | Sequence[Temperature]:
    """The temperatures for a lattice with its own bonds."""
    given = read_temperatures(T, beta)
    if any(one.criticals for one in ([given] if isinstance(given, Temperature) else given)):
        raise InputError(
            "no critical point is known for a lattice with its own bonds: give a number, "
            "such as T = 2.269185314213022 for that of J = 1"
        )
    return given


def _read_names(only: object) -> tuple[str, ...]:
    return THERMAL if only is None else read_quantities(only, THERMAL + MAGNETIC)


class _Model(NamedTuple):
    """What is asked, but for the temperatures and quantities. Own bonds ignore `Jh` and `Jv`."""

    lattice: Lattice | BondLattice
    Jh: Fraction
    Jv: Fraction
    field: Fraction
    digits: int

    @classmethod
    def read(
        cls, lattice: object, J: object, Jh: object, Jv: object, field: object, digits: object
    ) -> _Model:
        if not isinstance(lattice, BondLattice):
            lattice = require_lattice(lattice, infinite=True, fixed=True)
        elif not (J is None and Jh is None and Jv is None):
            raise InputError("a lattice with its own bonds takes no J, Jh or Jv: leave them out")
        return cls(
            lattice,
            *read_couplings(J, Jh, Jv),
            read_field(field),
            whole_number(digits, "digits", 1, MAX_DIGITS),
        )

    def temperatures(self, T: object, beta: object) -> Temperature | Sequence[Temperature]:
        if isinstance(self.lattice, Lattice):
            return read_temperatures(T, beta, (self.Jh, self.Jv))
        return own_temperatures(T, beta)

    def is_magnetic(self, names: Iterable[str], magnetic: bool) -> bool:
        return bool(magnetic or self.field or set(names) & set(MAGNETIC))

    def request(self, temperatures: Sequence[Temperature], execution: Execution) -> MagneticRequest:
        from ising_exact.observables.magnetic.planning import MagneticRequest

        return MagneticRequest(*self, temperatures, execution)

    def job(self, names: tuple[str, ...]) -> ThermalJob:
        """The job without the field. Duality serves fixed edges only if both J are positive."""
        lattice, Jh, Jv = self.lattice, self.Jh, self.Jv
        if isinstance(lattice, Lattice) and (
            not (lattice.is_fixed and lattice.is_finite) or min(Jh, Jv) > 0
        ):
            return thermal_job(lattice)(lattice, Jh, Jv, self.digits, names)
        from ising_exact.observables.bonds_job import bonds_job

        return bonds_job(lattice, Jh, Jv, self.digits, names)

    def sweep(
        self, temperatures: Sequence[Temperature], execution: Execution, names: tuple[str, ...]
    ) -> Sweep[Thermodynamics]:
        return self.job(names).sweep(self.lattice, temperatures, execution)


def thermal_job(lattice: Lattice) -> type[ThermalJob]:
    """The kind of job that computes the thermodynamics of `lattice`."""
    if require_lattice(lattice, infinite=True, fixed=True).is_finite:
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
        elif (form := self._frozen_form(self._rough_beta(temperature))) is not None:
            ground = ball_route(self.lattice).ground_state(self.lattice, self.Jh, self.Jv)
            values = self._from_frozen_form(form, beta, ground.energy)
        else:
            values = self._from_route(beta)
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        excitations = self._excitations()
        if not excitations:
            return 0
        if self._frozen_form(beta) is not None:
            return self._frozen_bits(beta)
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
        if not self._excitations() or self._frozen_form(beta) is not None:
            return Work(0)
        route, arguments = ball_route(self.lattice), (self.lattice, self._couplings(beta), bits)
        return Work(route.estimated_seconds(*arguments), route.modes_held(*arguments))

    def _couplings(self, beta: arb) -> Couplings:
        return Couplings(self.Jh, self.Jv, beta, self.order)

    def _frozen_forms(self, couplings: Couplings) -> Iterable[Jet]:
        return frozen.of_lattice(self.lattice, couplings)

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
        if self.lattice.is_fixed:
            return [(4 * (self.Jh + self.Jv), self.lattice.sites)]
        return low_levels(as_ferromagnet(self.lattice, self.Jh, self.Jv))
