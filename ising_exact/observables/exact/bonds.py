"""Σ g(E) x^((E − E_lowest)/2·unit) for whole-number couplings and fields on each bond and site.

E_lowest has every bond and field satisfied, whether or not a state does.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from hashlib import sha256

from flint import fmpz

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.algebra.modular.reconstruction import BlackBox
from ising_exact.errors import InputError, unknown_name
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.observables.exact.cost import Cost, admit, check_size
from ising_exact.observables.exact.expansion import Folder, FormulaJob, check_sum_rule
from ising_exact.routes import kasteleyn, transfer
from ising_exact.routes.registry.exact import FORMULAS, SPIN_SUMS
from ising_exact.routes.strip.counting import Census
from ising_exact.routes.strip.elimination import MAX_WIDTH, WIDTHS, SpinStrip
from ising_exact.runtime.execution import Execution

MOST_LEVELS = 10**8
_ROUTES = ("kasteleyn", "transfer")
_WAY_OUT = "take a smaller lattice or smaller couplings, or use thermo and ground-state"


def bond_density(
    lattice: Lattice | BondLattice,
    route: str | None,
    execution: Execution,
    checkpoint: Folder | None,
) -> tuple[str, dict[int, fmpz]]:
    """The route that was taken, and the count of each occupied energy in ascending order."""
    lattice = _as_bonds(lattice)
    if transfer.column_states(lattice.grid.transposed()) < transfer.column_states(lattice.grid):
        lattice = lattice.transposed()
    unit, model = _whole(lattice)
    route = _read_route(route, lattice)
    if route == "transfer":
        subject = f"{lattice} by the transfer route, which fields inside the lattice need,"
        census = Census(SpinStrip.of(lattice), is_magnetic=False)
        counts = _counted(census, subject, execution, checkpoint)
        return route, {E: count for (E, _), count in counts.items()}
    terms = _dimer_job(lattice, model).run(execution, checkpoint)
    check_sum_rule(terms, 1 << lattice.sites, route, lattice)
    return route, {unit * (2 * i - model.degree): count for (i,), count in terms.items()}


def magnetic_density(
    lattice: Lattice | BondLattice,
    route: str | None,
    execution: Execution,
    checkpoint: Folder | None,
) -> dict[tuple[int, int], fmpz]:
    """g(E, M) at each occupied pair, in ascending order."""
    if route is not None and str(route).strip().lower() != "transfer":
        raise InputError("only the transfer route counts the magnetization: leave out the route")
    if not isinstance(lattice, BondLattice):
        lattice = require_lattice(lattice, fixed=True)
    too_wide = InputError(
        f"{lattice} is too wide for g(E, M), which needs {WIDTHS}. At this size dos gives g(E), "
        "and thermo --magnetic what is possible of the magnetization"
    )
    if min(lattice.L, lattice.M) > MAX_WIDTH:
        raise too_wide
    _whole(bonds := _as_bonds(lattice))
    if not (strip := SpinStrip.of(bonds)).is_narrow:
        raise too_wide
    return _counted(Census(strip), f"g(E, M) of {lattice}", execution, checkpoint)


def _as_bonds(lattice: Lattice | BondLattice) -> BondLattice:
    check_size(lattice if isinstance(lattice, Lattice) else lattice.grid)
    return BondLattice.uniform(lattice) if isinstance(lattice, Lattice) else lattice


def _counted(
    census: Census, subject: str, execution: Execution, checkpoint: Folder | None
) -> dict[tuple[int, int], fmpz]:
    if checkpoint is not None:
        raise InputError("the transfer route has no primes to store: leave out the checkpoint")
    strip = census.strip
    where = execution if strip.wraps else Execution(workers=1)  # one task
    admit(Cost(*census.cost()), where, subject, "take a smaller lattice")
    unit, constant = int(strip.unit), int(strip.constant_energy)
    found = census.counts(execution).items()
    counts = {(E * unit + constant, S): fmpz(count) for (E, S), count in found}
    check_sum_rule(counts, 1 << strip.sites, "transfer", f"{strip.L} × {strip.M} spins")
    return counts


@dataclass(frozen=True)
class _Model:
    """Whole couplings in the order of `grid.bonds()`, and whole fields by site."""

    grid: Lattice
    couplings: tuple[int, ...]
    fields: tuple[int, ...]

    @property
    def degree(self) -> int:
        return sum(map(abs, self.couplings + self.fields))

    def axis(self) -> Axis:
        """On a bipartite graph without fields, flipping one sublattice reverses every energy.

        If every spin has an even sum of couplings, a flip changes the exponent by an even number.
        """
        M, loads, is_bipartite, aligned = self.grid.M, list(self.fields), not any(self.fields), 0
        for (i, j, _, _), J in zip(self.grid.bonds(), self.couplings, strict=True):
            loads[i] += J
            loads[j] += J
            is_bipartite &= not J or (i // M + i % M + j // M + j % M) % 2 == 1
            aligned += max(0, -J)
        if any(load % 2 for load in loads):
            return Axis(self.degree, mirrored=is_bipartite)
        offset = (aligned + sum(max(0, -h) for h in self.fields)) % 2
        highest = self.degree - offset if is_bipartite else self.degree
        return Axis((highest - offset) // 2, 2, offset, is_bipartite)

    def __call__(self, x: Element) -> Element:
        """The polynomial, from (1 + x^|J|)/2 · (1 + w σσ') for each bond."""
        mean = cache(lambda size: (1 + x**size) / 2)
        weight = cache(lambda J: (1 / mean(abs(J)) - 1) * ((J > 0) - (J < 0)))
        factor = (0 * x + 2) ** self.grid.sites
        for size, count in Counter(map(abs, self.couplings + self.fields)).items():
            factor = factor * mean(size) ** count
        weights = list(map(weight, self.couplings))
        if not any(self.fields):
            return factor * kasteleyn.weighted_subgraph_sum(self.grid, weights)
        return factor * kasteleyn.with_edge_fields(
            self.grid, weights, list(map(weight, self.fields))
        )


def _whole(lattice: BondLattice) -> tuple[int, _Model]:
    unit, horizontal, vertical, fields = lattice.whole()
    if unit.denominator != 1:
        raise InputError(
            "g(E) needs whole-number couplings and fields: change the unit of energy, or use "
            "thermo and ground-state, which take any"
        )
    bonds = lattice.grid.bonds()
    couplings = tuple((horizontal if bond.horizontal else vertical)[bond.first] for bond in bonds)
    model = _Model(lattice.grid, couplings, fields)
    if model.degree > MOST_LEVELS:
        raise InputError(f"these couplings span more than {MOST_LEVELS} levels: {_WAY_OUT}")
    return int(unit), model


def _read_route(route: str | None, lattice: BondLattice) -> str:
    has_dimers = lattice.is_planar or not lattice.has_fields
    name = _ROUTES[not has_dimers] if route is None else str(route).strip().lower()
    if name not in (*FORMULAS, *SPIN_SUMS):
        raise unknown_name("route", route, _ROUTES)
    if name not in _ROUTES:
        raise InputError(f"the {name} route takes no bonds of its own: use {' or '.join(_ROUTES)}")
    if name == "kasteleyn" and not has_dimers:
        raise InputError("dimers take fields only on the edge of an open rectangle: use transfer")
    return name


def _dimer_job(lattice: BondLattice, model: _Model) -> FormulaJob:
    grid = model.grid
    digest = sha256(repr((model.couplings, model.fields)).encode()).hexdigest()
    return FormulaJob(
        BlackBox(model, (model.axis(),), grid.sites),
        FORMULAS["kasteleyn"].work(grid),
        {"result": "density", **vars(grid), "route": "kasteleyn", "bonds": digest},
        f"{lattice} by the kasteleyn route",
        _WAY_OUT,
    )
