"""The density of states g(E), the joint g(E_h, E_v), and g(E, M)."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias, TypeVar

from flint import arb, fmpz

from ising_exact.errors import InputError
from ising_exact.model.generating import Generating
from ising_exact.model.lattice import Lattice  # noqa: F401
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.observables.arguments import OneValue, read_digits, read_execution, temperatures_of
from ising_exact.observables.records import html_table
from ising_exact.observables.thermodynamics import thermodynamics
from ising_exact.runtime.execution import Executor
from ising_exact.solving.admission import rough_beta
from ising_exact.solving.counts import count, probabilities, read_route
from ising_exact.solving.peak.words import names_peak
from ising_exact.solving.want import SPINS, Folder, Result, Want

Energy: TypeAlias = int | tuple[int, int]
Default = TypeVar("Default")

_SHOWN_LEVELS = 16
_SHOWN_FIGURES = 40


class DensityOfStates(Mapping[Any, int]):
    """A read-only mapping from each occupied energy, ascending, to its number of states.

    The keys are E, pairs (E_h, E_v) if `joint`, or pairs (E, Σσ) if `magnetization`. As in a
    `Counter`, an energy that no state has is not among the keys, yet looking it up gives 0.
    """

    magnetization = False  # for pickles that lack it

    def __init__(
        self,
        lattice: AnyModel,
        route: str,
        joint: bool,
        counts: dict[Any, fmpz],
        magnetization: bool = False,
    ) -> None:
        self.lattice = lattice
        self.route = route
        self.joint = joint
        self.magnetization = magnetization
        self._counts = counts

    @property
    def key_names(self) -> tuple[str, ...]:
        """What a key consists of, as the command's columns name it."""
        return ("E_h", "E_v") if self.joint else ("E", "magnetization")[: 1 + self.magnetization]

    def __getitem__(self, energy: Energy) -> int:
        if energy in self._counts:
            return int(self._counts[energy])
        is_pair = self.joint or self.magnetization
        parts = energy if is_pair and isinstance(energy, tuple) else (energy,)
        if len(parts) == 1 + is_pair and all(isinstance(part, Integral) for part in parts):
            return 0
        raise KeyError(energy)

    def get(self, energy: Energy, default: Default | None = None) -> int | Default | None:  # type: ignore[override]
        """The count at `energy`, or `default` if no state has it."""
        return int(self._counts[energy]) if energy in self._counts else default

    def __contains__(self, energy: object) -> bool:
        return energy in self._counts

    def __iter__(self) -> Iterator[Any]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def ln_g(self, digits: int = 15) -> dict[Any, Ball]:
        """ln g at each occupied energy, as balls that support `digits` significant digits."""
        digits = read_digits(digits)
        with working_precision(bits_for(digits) + 32):
            return {E: Ball((+arb(count)).log(), digits) for E, count in self._counts.items()}

    def probability(
        self,
        *,
        T: OneValue | str | None = None,
        beta: OneValue | str | None = None,
        digits: int = 15,
    ) -> dict[Any, Ball]:
        """g·exp(−E/T)/Z at each key: the histogram of a simulation at `T`, or at `beta` = 1/T.

        The temperature is one value, as for `thermodynamics`. Each ball supports `digits` digits.

        >>> round(density_of_states(Lattice(2, 2)).probability(T=2)[-4], 6)
        0.54635
        """
        digits = read_digits(digits)
        balls = self._histogram(one_temperature(self.lattice, T, beta), digits)
        return dict(zip(self, balls, strict=True))

    def _histogram(self, temperature: Temperature, digits: int) -> list[Ball]:
        energies = (
            sum(key) if self.joint else key[0] if self.magnetization else key for key in self
        )
        scales = as_model(self.lattice).simplified().scales
        return probabilities(list(energies), self._flint_counts(), temperature, scales, digits)

    def _flint_counts(self) -> list[fmpz]:
        """The counts as they are held, which print far faster than Python's integers."""
        return list(self._counts.values())

    def _excerpt(self) -> list[tuple[str, str]]:
        """The lowest levels, with long counts cut short."""
        levels = []
        for energy, _ in zip(self, range(_SHOWN_LEVELS), strict=False):
            count = str(self._counts[energy])
            if len(count) > _SHOWN_FIGURES:
                count = f"{count[:12]}… ({len(count)} digits)"
            levels.append((str(energy), count))
        return [*levels, ("…", "…")] if len(self) > _SHOWN_LEVELS else levels

    def __repr__(self) -> str:
        levels = ", ".join(map(": ".join, self._excerpt()))
        return f"<g of {self.lattice}, {len(self)} levels: {{{levels}}}>"

    def _repr_html_(self) -> str:
        key = "(E<sub>h</sub>, E<sub>v</sub>)" if self.joint else ", ".join(self.key_names)
        return html_table(f"{self.lattice}, {len(self)} levels", [key, "g"], self._excerpt())


def density_of_states(
    lattice: AnyModel,
    route: str | None = None,
    *,
    joint: bool = False,
    magnetization: bool = False,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: Folder | None = None,
    progress: bool = False,
) -> DensityOfStates:
    """The exact number of spin states at each energy, for J = 1 or for whole-number bonds.

    Args:
        lattice: The size and the boundary, or a `BondLattice`, which takes the route "kasteleyn",
            or "transfer" if it has fields that are not on the edge of an open rectangle.
        route: "hankel" (the default on the open rectangle), "product" (the default elsewhere),
            "kasteleyn", "toeplitz", "transfer" or "enumeration". All give the same result.
        joint: Whether to keep the energies of the horizontal and the vertical bonds apart.
        magnetization: Whether to count g(E, M), with M the sum of the spins, on a narrow lattice.
        workers: The processes that a large job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        checkpoint: A folder that keeps finished work, from which the same call carries on.
        progress: Whether a long job shows a bar on standard error.

    >>> dict(density_of_states(Lattice(2, 2)))
    {-4: 2, 0: 12, 4: 2}
    >>> density_of_states(Lattice(8, 8, "torus"))[0]
    2627978003957146636
    >>> density_of_states(Lattice(4, 4, "torus"), magnetization=True)[-24, 14]
    16
    """
    execution = read_execution(workers, executor, progress)
    if joint and magnetization:
        raise InputError("give joint or magnetization, not both")
    model, route = as_model(lattice), read_route(route)
    # These routes, and checkpoints, keep the meaning that they have for bonds of any value.
    is_by_bonds = route in ("kasteleyn", "transfer") or (route is None and checkpoint is not None)
    model = model if is_by_bonds else model.simplified()
    if magnetization and route not in (None, "transfer"):
        raise InputError("only the transfer route counts the magnetization: leave out the route")
    kind = SPINS if magnetization else Generating.JOINT if joint else Generating.DENSITY
    want = Want(Result.DENSITY, (kind,), execution=execution, route=route, checkpoint=checkpoint)
    taken, terms = count(model, want)
    counts = terms if joint or magnetization else {E: g for (E,), g in terms.items()}
    return DensityOfStates(lattice, taken, bool(joint), counts, bool(magnetization))


def one_temperature(lattice: AnyModel, T: Any, beta: Any) -> Temperature:
    """The temperature of a histogram. It may be anything single that `thermodynamics` takes."""
    if names_peak(T) or names_peak(beta):
        T, beta = None, thermodynamics(lattice, T=T, beta=beta, only="T").beta
    model = as_model(lattice).simplified()
    if not isinstance(given := temperatures_of(model, T, beta), Temperature):
        raise InputError("the probabilities are for one temperature: give one, not a list or range")
    rough_beta(given, model.scales, [Fraction(1)])
    return given
