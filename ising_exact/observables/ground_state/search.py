"""The public function `ground_state`: picks the method, and checks what it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from math import comb
from typing import TYPE_CHECKING

from flint import fmpz

from ising_exact.errors import ComputationError, InputError
from ising_exact.model.bonds.grid import require_size
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.frustration import as_ferromagnet, ground_energy
from ising_exact.model.lattice import Boundary, Lattice, require_lattice
from ising_exact.numbers.digits import exact_text
from ising_exact.numbers.reading import RealNumber, exact_number
from ising_exact.observables.arguments import read_execution
from ising_exact.observables.ground_state.strip import (
    MAX_STATE_BITS,
    bytes_needed,
    state_bits,
    strip_lowest,
)
from ising_exact.observables.ground_state.torus import MAX_BITS, TooCold, torus_lowest
from ising_exact.observables.ground_state.walls import Lowest, WholeModel, planar_lowest
from ising_exact.runtime.resources import BYTES_THAT_ALWAYS_FIT, memory_limit

if TYPE_CHECKING:
    from concurrent.futures import Executor

_BYTES_A_MATCHED_SITE = 9000
# Where the transfer matrix can take over, cooling gives up at this precision.
_BITS_BEFORE_STRIP = 1 << 13


@dataclass(frozen=True, repr=False)
class GroundStates:
    """The lowest level of a lattice, exact and proved lowest.

    Attributes:
        lattice: What was solved.
        energy: The lowest total energy.
        degeneracy: How many states have it. σ and −σ are two states.
        spins: One of them, as L rows of M values ±1.
    """

    lattice: Lattice | BondLattice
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
    lattice: Lattice | BondLattice,
    *,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> GroundStates:
    """The exact lowest energy, its exact degeneracy, and one state that has it.

    Fields off the edge of an open rectangle need a lattice at most 20 wide, or 10 on a torus.

    Args:
        lattice: A `BondLattice`, or a `Lattice` with the couplings below.
        J: Both couplings of a `Lattice`; 1 by default.
        Jh: Its coupling along L.
        Jv: Its coupling along M.
        workers: At most this many processes; the work is one task.
        executor: Where that task runs, instead of here.
        progress: Whether to show the time taken on standard error.

    >>> ground_state(Lattice(3, 3, "torus"), J=-1)
    GroundStates(3 × 3 torus, energy=-6, degeneracy=102)
    >>> ground_state(BondLattice([[1, 1]], [[1], [-0.5]])).spins
    ((1, 1), (1, 1))
    """
    execution = read_execution(workers, executor, progress)
    if not isinstance(lattice, BondLattice):
        if J is not None and (Jh is not None or Jv is not None):
            raise InputError("give either J or the pair Jh and Jv, not both")
        both = exact_number(1 if J is None else J, "J")
        along_L = both if Jh is None else exact_number(Jh, "Jh")
        along_M = both if Jv is None else exact_number(Jv, "Jv")
        if not require_lattice(lattice, fixed=True).is_fixed:
            return _uniform(lattice, along_L, along_M)
        framed = ground_state(BondLattice.uniform(lattice, along_L, along_M), **vars(execution))
        return replace(framed, lattice=lattice)
    if not (J is Jh is Jv is None):
        raise InputError("the bonds have their own couplings: leave out J, Jh and Jv")
    ((degeneracy, spins),) = execution.map(_lowest, [lattice], label="ground state")
    if degeneracy < 1:
        raise ComputationError("the count of the ground states failed, and was withheld")
    sign = 1 if lattice.has_fields else spins[0]
    M = lattice.M
    rows = tuple(tuple(sign * s for s in spins[l * M : (l + 1) * M]) for l in range(lattice.L))
    return GroundStates(lattice, lattice.energy(rows), degeneracy, rows)


def _uniform(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundStates:
    """The closed form, whose count is that of `ln_ground_states` in whole numbers."""
    require_size(lattice)
    L, M = lattice.L, lattice.M
    model = as_ferromagnet(lattice, Jh, Jv)
    horizontal, vertical, _ = model
    if horizontal.twisted and vertical.twisted:
        degeneracy = 4 * L * M * comb(L + M, L) // (L + M) - 2 * L * M
    else:
        parts = (1 if horizontal.J else L) * (1 if vertical.J else M)
        degeneracy = (2 * (L if horizontal.twisted else M if vertical.twisted else 1)) ** parts
    even = tuple(-1 if Jv < 0 and m % 2 else 1 for m in range(M))
    odd = tuple(-spin for spin in even) if Jh < 0 else even
    spins = tuple(odd if l % 2 else even for l in range(L))
    return GroundStates(lattice, ground_energy(model), degeneracy, spins)


def _lowest(given: BondLattice) -> Lowest:
    lattice = reduced(given).lattice
    grid = lattice.grid
    if lattice.is_planar or not (lattice.has_fields or grid.boundary == "torus"):
        _require_memory(grid.sites * _BYTES_A_MATCHED_SITE, grid)
        return _solved(planar_lowest, lattice, transpose=grid.along_L is not Boundary.OPEN)
    narrow = min(grid, grid.transposed(), key=state_bits)
    is_narrow = state_bits(narrow) <= MAX_STATE_BITS
    if not lattice.has_fields:
        _require_memory(grid.sites * _BYTES_A_MATCHED_SITE, grid)
        try:
            return torus_lowest(_whole(lattice), _BITS_BEFORE_STRIP if is_narrow else MAX_BITS)
        except TooCold:
            if not is_narrow:
                raise
    if not is_narrow:
        raise InputError(
            f"{given} is too wide for its fields: unless they lie on the edge of an open "
            "rectangle, no fast method is known, and the spin transfer matrix takes a width of at "
            f"most {MAX_STATE_BITS}, or {MAX_STATE_BITS // 2} if the other direction wraps"
        )
    _require_memory(bytes_needed(narrow), grid)
    return _solved(strip_lowest, lattice, transpose=narrow is not grid)


def _whole(lattice: BondLattice) -> WholeModel:
    return WholeModel(lattice.grid, *lattice.whole()[1:])


def _solved(
    method: Callable[[WholeModel], Lowest], lattice: BondLattice, transpose: bool
) -> Lowest:
    if not transpose:
        return method(_whole(lattice))
    degeneracy, spins = method(_whole(lattice.transposed()))
    return Lowest(degeneracy, [s for l in range(lattice.L) for s in spins[l :: lattice.L]])


def _require_memory(needed: int, grid: Lattice) -> None:
    if needed > BYTES_THAT_ALWAYS_FIT and needed > (limit := memory_limit()):
        raise InputError(
            f"the ground state of {grid} needs about {needed / 1e9:.1f} GB, and there are "
            f"{limit / 1e9:.1f} GB: use a smaller lattice or a larger machine"
        )
