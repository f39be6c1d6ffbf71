"""The three generating polynomials of a lattice, and all that is known of them beforehand."""

from enum import StrEnum

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.weights import dual

BondWeights = tuple[Element, Element]


class Generating(StrEnum):
    """A sum over all spin states of a product of one weight for each bond."""

    POLYNOMIAL = "polynomial"  # P(z, t)
    JOINT = "joint"  # Σ x^(unsatisfied horizontal bonds) t^(unsatisfied vertical bonds)
    DENSITY = "density"  # Σ x^(unsatisfied bonds)

    @property
    def variables(self) -> tuple[str, ...]:
        if self is Generating.DENSITY:
            return ("x",)
        return ("z", "t") if self is Generating.POLYNOMIAL else ("x", "t")

    def bond_weights(self, *variables: Element) -> tuple[BondWeights, BondWeights]:
        """The weights (satisfied, unsatisfied) of a horizontal and of a vertical bond."""
        first, t = variables[0], variables[-1]
        return (1 + first, 1 - first) if self is Generating.POLYNOMIAL else (1, first), (1, t)

    def subgraph_form(self, lattice: Lattice, *variables: Element) -> tuple[Element, ...]:
        """(factor, z, v) such that the polynomial's value is factor · E(z, v).

        With fixed edges E is that of the dual, whose even subgraphs are the walls themselves.
        """
        first, t = variables[0], variables[-1]
        if lattice.is_fixed:
            return 1, t, first
        v, mean = dual(t), (1 + t) / 2
        # 2^N as a power in the field: as an integer it would have N bits.
        factor = (0 * t + 2) ** lattice.sites * mean**lattice.vertical_bonds
        if self is Generating.POLYNOMIAL:
            return factor, first, v
        z = v if self is Generating.DENSITY else dual(first)
        return factor * ((1 + first) / 2) ** lattice.horizontal_bonds, z, v

    def axes(self, lattice: Lattice) -> tuple[Axis, ...]:
        """The degree and the symmetries in each variable."""
        if lattice.is_fixed:  # a closed wall crosses an even number of bonds of each direction
            bonds = lattice.horizontal_bonds, lattice.vertical_bonds
            totals = [sum(bonds)] if self is Generating.DENSITY else bonds
            return tuple(Axis(total // 2, 2) for total in totals)
        if self is Generating.DENSITY:
            return (_energy_axis(lattice),)
        first = _z_axis(lattice) if self is Generating.POLYNOMIAL else _horizontal_axis(lattice)
        return first, _horizontal_axis(lattice.transposed())

    def bits(self, lattice: Lattice) -> int:
        """Every coefficient lies within ±2^bits (docs/methods/exact-routes.md has the argument)."""
        if self is not Generating.POLYNOMIAL:
            return lattice.sites
        completions = 0 if lattice.along_L is Boundary.OPEN else lattice.M
        return lattice.sites + (lattice.vertical_bonds + 1) // 2 + completions

    def coefficient_sum(self, lattice: Lattice) -> int:
        """The sum rule: the value with every variable at 1."""
        if self is not Generating.POLYNOMIAL:
            return 1 << lattice.sites
        # At z = 1 only the states with every horizontal bond satisfied count.
        frustrated = lattice.along_L is Boundary.ANTIPERIODIC
        return 0 if frustrated else 1 << lattice.horizontal_bonds + lattice.M


def _z_axis(lattice: Lattice) -> Axis:
    """An even subgraph crosses every vertical cut with the same parity: even, at an open end.

    On rings, exchanging its horizontal bonds for the others gives an even subgraph again.
    """
    stride = 2 if _is_bipartite(lattice) else 1
    mirrored = lattice.along_L is not Boundary.OPEN and _seam_bonds(lattice) % 2 == 0
    return Axis(lattice.horizontal_bonds // stride, stride, mirrored=mirrored)


def _horizontal_axis(lattice: Lattice) -> Axis:
    return _counting_axis(
        lattice.horizontal_bonds,
        None if lattice.along_L is Boundary.OPEN else _seam_bonds(lattice),
        _is_bipartite(lattice),
    )


def _energy_axis(lattice: Lattice) -> Axis:
    turned = lattice.transposed()
    has_edge = Boundary.OPEN in (lattice.along_L, lattice.along_M)
    return _counting_axis(
        lattice.horizontal_bonds + lattice.vertical_bonds,
        None if has_edge else _seam_bonds(lattice) + _seam_bonds(turned),
        _is_bipartite(lattice) and _is_bipartite(turned),
    )


def _counting_axis(bonds: int, seam_bonds: int | None, bipartite: bool) -> Axis:
    """The number of unsatisfied bonds. If they all lie on rings, it has the seam's parity.

    On a bipartite graph, flipping one sublattice exchanges satisfied and unsatisfied bonds.
    """
    if seam_bonds is None:
        return Axis(bonds, mirrored=bipartite)
    offset = seam_bonds % 2
    highest = bonds - offset if bipartite else bonds
    return Axis((highest - offset) // 2, 2, offset, bipartite)


def _is_bipartite(lattice: Lattice) -> bool:
    """Of the horizontal bonds alone."""
    return lattice.along_L is Boundary.OPEN or lattice.L % 2 == 0


def _seam_bonds(lattice: Lattice) -> int:
    """The horizontal bonds of reversed sign."""
    return lattice.M if lattice.along_L is Boundary.ANTIPERIODIC else 0
