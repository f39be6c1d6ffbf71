"""Ground states as lightest sets of domain walls, which are matchings of Kasteleyn's cities.

A wall runs between the faces on either side of a bond whose spins differ, and weighs that bond's J.
Beyond an open side lie spins +1: those of the frame if there is one, and else some without bonds.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ising_exact.algebra.matching.blossom import lightest_matching
from ising_exact.algebra.matching.certificate import Optimum
from ising_exact.errors import ComputationError
from ising_exact.model.drawing import Drawing
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.routes.kasteleyn import dimer_matrix

# The orientations of the two seams. The mean of their Pfaffians keeps the walls that bound spins.
SECTORS = tuple(product((1, -1), repeat=2))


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

    def __init__(self, drawing: Drawing) -> None:
        self.drawing, grid = drawing, drawing.grid
        self._rim = int(drawing.has_frame and grid.is_open)
        self._L, self._M = grid.L - 2 * self._rim, grid.M - 2 * self._rim
        open_L, open_M = (end is Boundary.OPEN for end in (grid.along_L, grid.along_M))
        self.faces: Lattice = Lattice(self._L + open_L, self._M + open_M, grid.boundary)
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
        drawing, l, m = self.drawing, p + self._rim, q + self._rim
        if along_L:
            return drawing.vertical[l * drawing.M + (m - 1) % drawing.M]
        return drawing.horizontal[(l - 1) % drawing.L * drawing.M + m]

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
        M, rim = self.drawing.M, self._rim
        spins, first = [1] * (self.drawing.L * M), 1
        for l in range(self._L):
            spin = first = -first if (l, 0, False) in crossed else first
            for m in range(self._M):
                spin = spins[(l + rim) * M + m + rim] = (
                    -spin if m and (l, m, True) in crossed else spin
                )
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
        if wall_weight(self.drawing, spins) != weight:
            raise ComputationError("a state lacks the energy of its walls, and was withheld")


def wall_weight(drawing: Drawing, spins: Sequence[int]) -> int:
    """The sum of the bonds whose spins differ."""
    return sum(J for i, j, J in drawing.bonds() if spins[i] != spins[j])


def planar_lowest(drawing: Drawing) -> Lowest:
    """The ground states of a drawing that does not wrap along L."""
    graph = WallGraph(drawing)
    optimum = graph.optimum()
    spins = graph.spins(graph.walls(optimum))
    graph.require_weight(spins, optimum.weight)
    count = optimum.signed_count(graph.signs)
    # A frame may point down too. So may the spins beyond the far end of a cylinder.
    return Lowest(count << drawing.has_frame if drawing.grid.is_open else count // 2, spins)
