"""The public function `correlations`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.model.temperatures import Origin, Temperature, read_temperatures
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.numbers.reading import RealNumber, whole_number
from ising_exact.observables.arguments import OneValue, read_execution
from ising_exact.observables.certified_job import MAX_DIGITS, read_couplings
from ising_exact.observables.correlations.pairs import PairJob
from ising_exact.observables.correlations.result import Correlations, Site, grid_of
from ising_exact.observables.correlations.system import SpinSystem

if TYPE_CHECKING:
    from concurrent.futures import Executor


def correlations(
    lattice: Lattice | BondLattice,
    *,
    T: OneValue | str | None = None,
    beta: OneValue | str | None = None,
    source: tuple[int, int] | str | None = None,
    neighbours: bool = False,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    digits: int = 15,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Correlations:
    """⟨σ_a σ_b⟩ from one site to all, or across every bond, as balls that support `digits` digits.

    Nothing is subtracted. A `BondLattice` may have fields on its open edges, and nowhere else.

    Args:
        lattice: The size and the boundary, or a `BondLattice`, which has its own couplings.
        T: One temperature: a number, "critical", "critical+1e-9" or "inf".
        beta: 1/T, in the place of `T` and in the same forms.
        source: The site (l, m), counted from 0, that all pairs share. The default is (0, 0).
        neighbours: Whether to take the two ends of every bond, in the place of `source`.
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        digits: The significant digits that every ball supports.
        workers: The processes that a long job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> result = correlations(Lattice(4, 4, "torus"), T="critical", digits=8)
    >>> f"{result.at((1, 0)):.6f}", result.to_array().shape
    ('0.782812', (4, 4))
    """
    has_bonds = isinstance(lattice, BondLattice)
    if has_bonds and not (J is None and Jh is None and Jv is None):
        raise InputError("a lattice with its own bonds takes no J, Jh or Jv: leave them out")
    grid, couplings = require_lattice(grid_of(lattice)), read_couplings(J, Jh, Jv)
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    execution = read_execution(workers, executor, progress)
    temperature = read_temperatures(T, beta, couplings)
    if not isinstance(temperature, Temperature):
        raise InputError("correlations take one temperature, not a list or a range")
    if has_bonds and temperature.criticals:
        raise InputError(
            "no critical point is known for a lattice with its own bonds: give a number"
        )
    if neighbours and source is not None:
        raise InputError("give either a site to start from or neighbours, not both")
    site = None if neighbours else _read_site((0, 0) if source is None else source, grid)

    system = SpinSystem(lattice, *couplings, bool(neighbours))
    if has_bonds:
        couplings = system.typical, system.typical
    if site is None:
        pairs = [(bond.first, bond.second) for bond in grid.bonds()]
    else:
        pairs = [(site[0] * grid.M + site[1], other) for other in range(grid.sites)]
    balls = PairJob(system, temperature, couplings, digits, execution, site is None).run(pairs)
    with working_precision(bits_for(digits) + 32):
        T_ball, beta_ball = (
            Ball(ball, digits, Origin(name, temperature, couplings))
            for name, ball in zip(("T", "beta"), temperature.balls(*couplings), strict=True)
        )
    return Correlations(
        lattice,
        None if has_bonds else couplings[0],
        None if has_bonds else couplings[1],
        digits,
        T_ball,
        beta_ball,
        site,
        tuple((divmod(a, grid.M), divmod(b, grid.M)) for a, b in pairs),
        tuple(Ball(ball, digits) for ball in balls),
    )


def _read_site(given: object, grid: Lattice) -> Site:
    parts = given.strip("() ").split(",") if isinstance(given, str) else given
    if not isinstance(parts, Iterable) or len(parts := list(parts)) != 2:
        raise InputError(f"a site is a pair l,m counted from 0, such as 0,0, not {quoted(given)}")
    l, m = parts
    return whole_number(l, "the site's l", 0, grid.L - 1), whole_number(
        m, "the site's m", 0, grid.M - 1
    )
