"""g(E) for whole couplings on a grid, from Kasteleyn's Pfaffian modulo primes.

The polynomial is Σ g(E) x^((E − E_lowest)/2·unit), where E_lowest has every bond and field
satisfied, whether or not a state does. Checkpoints depend on its axis and on the digest.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cache, partial
from hashlib import sha256

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.algebra.modular.reconstruction import BlackBox, Terms
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.drawing import draw
from ising_exact.model.lattice import Lattice
from ising_exact.model.model import Model, in_units
from ising_exact.routes import kasteleyn
from ising_exact.routes.transfer import column_states
from ising_exact.solving.exact_routes import FORMULAS
from ising_exact.solving.reconstruction import reconstruction
from ising_exact.solving.want import Plan, Want

_WAY_OUT = "take a smaller lattice or smaller couplings, or use thermo and ground-state"


def plan(model: Model, want: Want) -> Plan[tuple[str, Terms]]:
    """With the energies themselves as keys."""
    lattice = BondLattice.of_model(model)
    if column_states(lattice.grid.transposed()) < column_states(lattice.grid):
        lattice = lattice.transposed()
    unit, horizontal, vertical, fields = lattice.whole()
    bonds = [(i, j, (horizontal if h else vertical)[i]) for i, j, h, _ in lattice.grid.bonds()]
    degree = sum(abs(J) for _, _, J in bonds) + sum(map(abs, fields))
    drawing = draw(model, partial(in_units, unit), degree + 1)
    drawing = min(drawing, drawing.transposed(), key=lambda one: kasteleyn.band_width(one.grid))
    # Loops, and doubled bonds of opposite signs, are broken in every state.
    drawn = sum(abs(J) for _, _, J in drawing.bonds() if drawing.rigid != J)
    broken = (degree - drawn + model.loop_energy_per_site * model.size / unit) // 2
    couplings, spins = (
        tuple(J for _, _, J in drawing.bonds()),
        drawing.grid.sites - drawing.has_frame,
    )
    colours = [sum(divmod(site, lattice.M)) % 2 for site in range(model.size)]
    digest = sha256(repr((tuple(J for _, _, J in bonds), fields)).encode()).hexdigest()
    terms = reconstruction(
        BlackBox(
            _Polynomial(drawing.grid, couplings, drawing.rigid, spins, broken),
            (energy_axis(bonds, fields, colours),),
            model.size,
        ),
        FORMULAS["kasteleyn"].work(drawing.grid),
        {"result": "density", **lattice.grid.settings(), "route": "kasteleyn", "bonds": digest},
        want,
    )

    def run() -> tuple[str, Terms]:
        return "kasteleyn", {(int(unit * (2 * i - degree)),): g for (i,), g in terms.run().items()}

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
    grid: Lattice
    couplings: tuple[int, ...]
    rigid: int
    spins: int
    broken: int

    def __call__(self, x: Element) -> Element:
        """From (1 + x^|J|)/2 · (1 + w σσ') for each bond, where a rigid one has x^|J| = 0."""
        mean = cache(lambda size: (1 + (0 * x if size == self.rigid else x**size)) / 2)
        weight = cache(lambda J: (1 / mean(abs(J)) - 1) * ((J > 0) - (J < 0)))
        factor = (0 * x + 2) ** self.spins * x**self.broken
        for size, count in Counter(map(abs, self.couplings)).items():
            factor = factor * mean(size) ** count
        return factor * kasteleyn.weighted_subgraph_sum(self.grid, [*map(weight, self.couplings)])
