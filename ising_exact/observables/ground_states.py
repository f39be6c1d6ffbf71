"""The lowest energy, its degeneracy and one state."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz

from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.numbers.digits import exact_text
from ising_exact.numbers.reading import RealNumber
from ising_exact.observables.arguments import read_execution
from ising_exact.runtime.execution import Executor
from ising_exact.solving.table import choose
from ising_exact.solving.want import SPINS, Result, Want


@dataclass(frozen=True, repr=False)
class GroundStates:
    """The lowest level of a lattice, exact and proved lowest.

    Attributes:
        lattice: What was solved.
        energy: The lowest total energy.
        degeneracy: How many states have it. σ and −σ are two states.
        spins: One of them, as L rows of M values ±1.
    """

    lattice: AnyModel
    energy: Fraction
    degeneracy: int
    spins: tuple[tuple[int, ...], ...]

    @property
    def energy_per_site(self) -> Fraction:
        """The lowest energy over the number of spins."""
        return self.energy / self.lattice.sites

    def __repr__(self) -> str:
        energy, degeneracy = exact_text(self.energy), fmpz(self.degeneracy)
        return f"GroundStates({self.lattice}, energy={energy}, degeneracy={degeneracy})"


def ground_state(
    lattice: AnyModel,
    *,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> GroundStates:
    """The exact lowest energy, its exact degeneracy, and one state that has it.

    Args:
        lattice: A `BondLattice`, or a `Lattice` with the couplings below.
        J: Both couplings of a `Lattice`; 1 by default.
        Jh: Its coupling along L.
        Jv: Its coupling along M.
        workers: At most this many processes; the work is one task.
        executor: Where that task runs, instead of here.
        progress: Whether to show the time taken on standard error.

    >>> from ising_exact import BondLattice, Lattice
    >>> ground_state(Lattice(3, 3, "torus"), J=-1)
    GroundStates(3 × 3 torus, energy=-6, degeneracy=102)
    >>> ground_state(BondLattice([[1, 1]], [[1], [-0.5]])).spins
    ((1, 1), (1, 1))
    """
    model = as_model(lattice, J, Jh, Jv).simplified()
    want = Want(
        Result.GROUND_STATE, (SPINS,), execution=read_execution(workers, executor, progress)
    )
    level, M = choose(model, want).run(), model.geometry.M
    spins = [-spin for spin in level.spins] if model.is_even and level.spins[0] < 0 else level.spins
    rows = tuple(tuple(spins[start : start + M]) for start in range(0, model.size, M))
    return GroundStates(lattice, level.energy, level.degeneracy, rows)
