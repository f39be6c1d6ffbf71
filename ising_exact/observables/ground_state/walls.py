"""Ground states as lightest sets of domain walls, which are matchings of Kasteleyn's cities.

A wall runs between the faces on either side of a bond whose spins differ, and weighs that bond's J.
An open side is framed with spins +1, to which the fields on the edge are bonds.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ising_exact.algebra.matching.blossom import lightest_matching
from ising_exact.algebra.matching.certificate import Optimum
from ising_exact.errors import ComputationError
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.routes.kasteleyn import dimer_matrix

# The orientations of the two seams. The mean of their Pfaffians keeps the walls that bound spins.
SECTORS = tuple(product((1, -1), repeat=2))


class WholeModel(NamedTuple):
    """Whole couplings and fields by site, as in `BondLattice`, on a grid without twists."""

    grid: Lattice
    horizontal: Sequence[int]
    vertical: Sequence[int]
    fields: Sequence[int]

    def energy(self, spins: Sequence[int]) -> int:
        """The total energy of `spins`."""
        bonds = sum(
            (self.horizontal if horizontal else self.vertical)[i] * spins[i] * spins[j]
            for i, j, horizontal, _ in self.grid.bonds()
        )
        return -bonds - sum(h * spin for h, spin in zip(self.fields, spins, strict=True))


class Lowest(NamedTuple):
    """How many states have the lowest energy, and one of them, site by site."""

    degeneracy: int
    spins: list[int]


class WallGraph:
    """The lattice of faces, with a city of four nodes on each.

    Attributes:
        faces: Face (p, q) has the sites (p − 1, q − 1) and (p, q) at opposite corners.
        weights: The J that each bond of `faces` crosses.
        edges: (u, v, weight) with u < v: those inside the cities, and one for each bond.
        signs: The entry of each edge in the dimer matrix.
        bonds: The index of the edge of each bond of `faces`.
        seams: The bonds of `faces` that wrap along L, and those that wrap along M.
    """

    def __init__(self, model: WholeModel) -> None:
        self.model = model
        L, M = model.grid.L, model.grid.M
        self._open_L = model.grid.along_L is Boundary.OPEN
        self._open_M = model.grid.along_M is Boundary.OPEN
        self.faces = Lattice(L + self._open_L, M + self._open_M, model.grid.boundary)
        self._places = [(*divmod(b.first, self.faces.M), b.horizontal) for b in self.faces.bonds()]
        self.weights = [self._crossed(*place) for place in self._places]
        wrapping = [(k, b) for k, b in enumerate(self.faces.bonds()) if b.second < b.first]
        self.seams = [[k for k, b in wrapping if b.horizontal is side] for side in (True, False)]
        # A bond's entry carries its number, to tell it from the ±1 of the cities.
        entries = dimer_matrix(self.faces, range(2, 2 + len(self.weights)))
        self.edges, self.signs, self.bonds = [], [], [0] * len(self.weights)
        for index, ((u, v), entry) in enumerate(entries.items()):
            if (bond := abs(entry) - 2) >= 0:
                self.bonds[bond] = index
            self.edges.append((u, v, self.weights[bond] if bond >= 0 else 0))
            self.signs.append(1 if entry > 0 else -1)

    def _crossed(self, p: int, q: int, along_L: bool) -> int:
        (grid, horizontal, vertical, fields), L, M = (
            self.model,
            self.model.grid.L,
            self.model.grid.M,
        )
        if along_L and self._open_M and q in (0, M):
            # A site with several bonds to the frame gives its field to the first of them.
            is_first = 0 < p < L - 1 and (q == 0 or M > 1)
            return fields[p * M + min(q, M - 1)] if is_first else 0
        if along_L:
            return vertical[p * M + (q - 1) % M]
        if self._open_L and p in (0, L):
            return fields[min(p, L - 1) * M + q] if p == 0 or L > 1 else 0
        return horizontal[(p - 1) % grid.L * M + q]

    def optimum(self) -> Optimum:
        """The lightest sets of closed walls. On a torus they need not bound any spins."""
        return Optimum(self.edges, lightest_matching(4 * self.faces.sites, self.edges))

    def walls(self, optimum: Optimum) -> list[bool]:
        """Whether each bond of `faces` is a wall in the matching that was found."""
        chosen = set(optimum.chosen)
        return [index in chosen for index in self.bonds]

    def spins(self, walls: Sequence[bool]) -> list[int]:
        """The state that changes sign across `walls`, if there is one."""
        crossed = {place for place, is_wall in zip(self._places, walls, strict=True) if is_wall}
        spins, first = [], 1
        for l in range(self.model.grid.L):
            spins.append(first := -first if (l, 0, False) in crossed else first)
            for m in range(1, self.model.grid.M):
                spins.append(-spins[-1] if (l, m, True) in crossed else spins[-1])
        return spins

    def sector_signs(self, sector: Sequence[int]) -> list[int]:
        """`signs`, with each seam multiplied by its entry of `sector`."""
        signs = list(self.signs)
        for seam, factor in zip(self.seams, sector, strict=True):
            for bond in seam:
                signs[self.bonds[bond]] *= factor
        return signs

    def require_weight(self, spins: Sequence[int], weight: int) -> None:
        """Checks on the spins themselves that their walls weigh `weight`."""
        if self.model.energy(spins) != 2 * weight - sum(self.weights):
            raise ComputationError("a state lacks the energy of its walls, and was withheld")


def planar_lowest(model: WholeModel) -> Lowest:
    """The ground states of a rectangle with fields on its edge, or of a cylinder without fields.

    A cylinder must wrap along M.
    """
    graph = WallGraph(model)
    optimum = graph.optimum()
    spins = graph.spins(graph.walls(optimum))
    graph.require_weight(spins, optimum.weight)
    # The frame at the far end of a cylinder may point either way.
    return Lowest(optimum.signed_count(graph.signs) // (1 if model.grid.is_open else 2), spins)
