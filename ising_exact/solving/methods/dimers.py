"""g(E) for whole couplings on a grid or a planar graph, from Kasteleyn's Pfaffian modulo primes.

The polynomial is Σ g(E) x^((E − E_lowest)/2·unit), where E_lowest has every bond and field
satisfied, whether or not a state does. Checkpoints depend on its axis and on the digest.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from hashlib import sha256
from typing import NamedTuple

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.algebra.modular.reconstruction import BlackBox, Terms
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.drawing import draw
from ising_exact.model.graph import depths
from ising_exact.model.model import Model
from ising_exact.model.units import ZERO, in_units
from ising_exact.routes import kasteleyn
from ising_exact.routes.transfer import column_states
from ising_exact.solving.exact_routes import FORMULAS, Operations
from ising_exact.solving.reconstruction import reconstruction
from ising_exact.solving.want import Plan, Want

_WAY_OUT = "take a smaller lattice or smaller couplings, or use thermo and ground-state"


def on_grid(model: Model, want: Want) -> Plan[tuple[str, Terms]]:
    """With the energies themselves as keys."""
    whole = _on_square(model) if model.is_square else _on_graph(model)
    drawing = draw(model, partial(in_units, whole.unit), whole.degree + 1)
    drawing = min(drawing, drawing.transposed(), key=lambda one: kasteleyn.band_width(one.grid))
    return _plan(
        model,
        want,
        whole,
        partial(kasteleyn.weighted_subgraph_sum, drawing.grid),
        [None if drawing.rigid == J else J for _, _, J in drawing.bonds()],
        drawing.grid.sites - drawing.spare_spins,
        FORMULAS["kasteleyn"].work(drawing.grid),
    )


def on_plane(model: Model, want: Want) -> Plan[tuple[str, Terms]]:
    """The same."""
    from ising_exact.routes import planar_dimers
    from ising_exact.solving.methods.planar import embedding_of

    embedding, whole = embedding_of(model, want), _on_graph(model)
    return _plan(
        model,
        want,
        whole,
        partial(planar_dimers.weighted_subgraph_sum, embedding),
        [in_units(whole.unit, J) for _, _, J in embedding.bonds],
        model.size,
        Operations(0, 100 + planar_dimers.products(embedding)),
    )


class _Whole(NamedTuple):
    """A model in multiples of `unit`. `constant` is the energy that `bonds` leave out."""

    unit: Fraction
    bonds: list[tuple[int, int, int]]
    fields: tuple[int, ...]
    colours: list[int]
    constant: Fraction
    identity: dict[str, int | str]

    @property
    def degree(self) -> int:
        return sum(abs(J) for _, _, J in self.bonds) + sum(map(abs, self.fields))


def _on_square(model: Model) -> _Whole:
    lattice = BondLattice.of_model(model)
    if column_states(lattice.grid.transposed()) < column_states(lattice.grid):
        lattice = lattice.transposed()
    unit, horizontal, vertical, fields = lattice.whole()
    bonds = [(i, j, (horizontal if h else vertical)[i]) for i, j, h, _ in lattice.grid.bonds()]
    colours = [sum(divmod(site, lattice.M)) % 2 for site in range(model.size)]
    digest = sha256(repr((tuple(J for _, _, J in bonds), fields)).encode()).hexdigest()
    identity = {**lattice.grid.settings(), "route": "kasteleyn", "bonds": digest}
    return _Whole(unit, bonds, fields, colours, ZERO, identity)


def _on_graph(model: Model) -> _Whole:
    unit, found = model.unit, depths(model.neighbours)
    bonds = [(i, j, in_units(unit, J)) for i, j, J in model.bonds]
    fields = tuple(in_units(unit, h) for h in model.site_fields)
    colours = [found[site] % 2 for site in range(model.size)]
    digest = sha256(repr((bonds, fields)).encode()).hexdigest()
    identity: dict[str, int | str] = {"sites": model.size, "route": "kasteleyn", "bonds": digest}
    return _Whole(unit, bonds, fields, colours, model.loop_energy_per_site * model.size, identity)


def _plan(
    model: Model,
    want: Want,
    whole: _Whole,
    subgraph_sum: Callable[[list[Element]], Element],
    couplings: Sequence[int | None],
    spins: int,
    work: Operations,
) -> Plan[tuple[str, Terms]]:
    # Loops, and doubled bonds of opposite signs, are broken in every state.
    loops = (model.loop_energy_per_site * model.size - whole.constant) / whole.unit
    broken = (whole.degree - sum(abs(J) for J in couplings if J) + loops) // 2
    polynomial = _Polynomial(subgraph_sum, tuple(couplings), spins, broken)
    box = BlackBox(polynomial, (energy_axis(whole.bonds, whole.fields, whole.colours),), model.size)
    terms = reconstruction(box, work, {"result": "density", **whole.identity}, want)

    def run() -> tuple[str, Terms]:
        lowest, step = whole.constant - whole.unit * whole.degree, 2 * whole.unit
        return "kasteleyn", {(int(lowest + step * i),): g for (i,), g in terms.run().items()}

    return Plan(terms.cost, run, _WAY_OUT)


def energy_axis(
    bonds: list[tuple[int, int, int]], fields: tuple[int, ...], colours: list[int]
) -> Axis:
    """If all bonds join two colours, flipping one colour reverses every energy, but for fields.

    If every spin has an even sum of couplings, a flip changes the exponent by an even number.
    """
    numbers, loads = [*(J for _, _, J in bonds), *fields], list(fields)
    is_bipartite = not any(fields) and all(colours[i] != colours[j] for i, j, J in bonds if J)
    for i, j, J in bonds:
        loads[i] += J
        loads[j] += J
    degree, offset = sum(map(abs, numbers)), sum(max(0, -J) for J in numbers) % 2
    if any(load % 2 for load in loads):
        return Axis(degree, mirrored=is_bipartite)
    return Axis((degree - offset * (1 + is_bipartite)) // 2, 2, offset, is_bipartite)


@dataclass(frozen=True)
class _Polynomial:
    """A rigid bond has None among the `couplings`."""

    subgraph_sum: Callable[[list[Element]], Element]
    couplings: tuple[int | None, ...]
    spins: int
    broken: int

    def __call__(self, x: Element) -> Element:
        """From (1 + x^|J|)/2 · (1 + w σσ') for each bond, where a rigid one has x^|J| = 0."""
        mean = cache(lambda J: (1 + (0 * x if J is None else x ** abs(J))) / 2)
        weight = cache(lambda J: (1 / mean(J) - 1) * (-1 if J and J < 0 else 1))
        factor = (0 * x + 2) ** self.spins * x**self.broken
        for J, count in Counter(self.couplings).items():
            factor = factor * mean(J) ** count
        return factor * self.subgraph_sum([*map(weight, self.couplings)])
