"""The lowest energy, its degeneracy and one state."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpz

from ising_exact.model.spellings import AnyModel, as_model, size_of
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
        spins: One of them, as L rows of M values ±1 on the square lattice. Else it is flat, in the
            order of the labels, and in bits if the model has bits.
    """

    lattice: AnyModel
    energy: Fraction
    degeneracy: int
    spins: tuple[tuple[int, ...], ...] | tuple[int, ...]

    @property
    def energy_per_site(self) -> Fraction:
        """The lowest energy over the number of spins."""
        return self.energy / size_of(self.lattice)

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
        lattice: A `Model`, a `BondLattice`, or a `Lattice` with the couplings below.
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
    model, execution = as_model(lattice, J, Jh, Jv), read_execution(workers, executor, progress)
    want = Want(Result.GROUND_STATE, (SPINS,), execution=execution)
    level = choose(model.simplified(), want).run()
    up = level.spins[model.renumbering[0]] if model.is_even else 1
    spins = tuple(up * level.spins[number] for number in model.renumbering)
    if not model.is_square:
        spins = tuple(max(spin, 0) for spin in spins) if model.is_binary else spins
        return GroundStates(lattice, level.energy, level.degeneracy, spins)
    M = model.lattice.M
    rows = tuple(spins[start : start + M] for start in range(0, model.size, M))
    return GroundStates(lattice, level.energy, level.degeneracy, rows)
