"""Puts a graph, or a torus of other cells, on a square grid.

A guess at the coordinates may be clever, since `_placed` checks every bond.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from operator import index
from typing import NamedTuple, SupportsIndex

from ising_exact.model.graph import Graph, Pair, adjacency, depths
from ising_exact.model.kinds import CELLS
from ising_exact.model.lattice import Lattice, ends

# A grid that is emptier than this is no good way to hold a graph.
_MOST_SITES_A_SPIN = 4
_TWO_NUMBERS = re.compile(r"\D*(\d{1,7})\D+(\d{1,7})\D*")


class Placement(NamedTuple):
    """Sites of `grid` that no spin has are vacant.

    Attributes:
        grid: It wraps only along a side of at least 3.
        places: A site of each spin.
        links: For each pair i < j that has a bond, two neighbouring sites of its spins.
        rigid: The neighbouring sites that stand for one spin.
    """

    grid: Lattice
    places: Sequence[int]
    links: Mapping[Pair, Pair]
    rigid: Sequence[Pair] = ()

    @property
    def vacancies(self) -> int:
        """How many sites stand for no spin."""
        return self.grid.sites - len(self.places) - len(self.rigid)


def place_graph(graph: Graph) -> Placement | None:
    """By labels (l, m) or l·M + m, or by the shape alone if that is a whole rectangle or torus."""
    return next(filter(None, (_placed(graph, points) for points in _guesses(graph))), None)


def place_cells(lattice: Lattice) -> Placement:
    """For a torus whose sides are at least 3. The grid is no wider than it is long."""
    L, M, cell = lattice.L, lattice.M, CELLS[lattice.kind]
    X, Y, n = len(cell.block), len(cell.block[0]), len(cell.names) or 1
    grid = Lattice(max(X * L, Y * M), min(X * L, Y * M), "torus")
    steps = (grid.M, 1) if X * L >= Y * M else (1, grid.M)
    owners = [0] * grid.sites
    for l, m, x, y in product(range(L), range(M), range(X), range(Y)):
        in_cell, dl, dm = cell.block[x][y]
        site = (X * l + x) * steps[0] + (Y * m + y) * steps[1]
        owners[site] = ((l + dl) % L * M + (m + dm) % M) * n + in_cell
    links, rigid = {}, []
    for a, b in grid.pairs():
        if owners[a] == owners[b]:
            rigid.append((a, b))
        else:
            links[min(owners[a], owners[b]), max(owners[a], owners[b])] = a, b
    places = dict(zip(owners, range(grid.sites), strict=True))
    return Placement(grid, [places[spin] for spin in range(lattice.sites)], links, rigid)


def _placed(graph: Graph, points: Sequence[Pair]) -> Placement | None:
    (l0, l1), (m0, m1) = ((min(side), max(side)) for side in zip(*points, strict=True))
    L, M = l1 - l0 + 1, m1 - m0 + 1
    if _MOST_SITES_A_SPIN * graph.sites < L * M or len(set(points)) < graph.sites:
        return None
    steps = {
        (abs(points[i][0] - points[j][0]), abs(points[i][1] - points[j][1])) for i, j in graph.edges
    }
    if not steps <= {(1, 0), (0, 1), (L - 1, 0), (0, M - 1)}:
        return None
    grid = Lattice(L, M, ends(L > 2 and (L - 1, 0) in steps, M > 2 and (0, M - 1) in steps))
    places = [(l - l0) * M + m - m0 for l, m in points]
    return Placement(grid, places, {(i, j): (places[i], places[j]) for i, j in graph.edges})


def _guesses(graph: Graph) -> Iterator[Sequence[Pair]]:
    if all(points := list(map(_point, graph.labels))):
        yield [point for point in points if point]
    numbers = _whole(graph.labels)
    if len(numbers) == graph.sites:
        distances = Counter(abs(numbers[i] - numbers[j]) for i, j in graph.edges)
        for M in dict.fromkeys([1, *(distance for distance, _ in distances.most_common(2))]):
            for first in dict.fromkeys((min(numbers), 0, 1)):
                yield [divmod(number - first, M) for number in numbers]
    neighbours = adjacency(graph.sites, graph.edges)
    corners = [site for site, near in enumerate(neighbours) if len(near) == 2]
    if len(corners) == 4:
        yield _from_corners(neighbours, corners)
    if all(len(near) == 4 for near in neighbours) and (walked := _walked(neighbours)):
        yield walked


def _point(label: Hashable) -> Pair | None:
    if isinstance(label, str):
        found = _TWO_NUMBERS.fullmatch(label)
        return (int(found[1]), int(found[2])) if found else None
    parts = label if isinstance(label, tuple) else ()
    numbers = _whole(parts)
    return (numbers[0], numbers[1]) if len(parts) == len(numbers) == 2 else None


def _whole(labels: Sequence[object]) -> list[int]:
    return [index(label) for label in labels if isinstance(label, SupportsIndex)]


def _from_corners(neighbours: list[list[int]], corners: list[int]) -> list[Pair]:
    """The distances from the two ends of one edge of a rectangle are l + m and l + M − 1 − m."""
    first = depths(neighbours, corners[0])
    second = depths(neighbours, end := min(corners[1:], key=first.__getitem__))
    rows = ((first[site] + second[site] - first[end]) // 2 for site in range(len(neighbours)))
    return [(l, first[site] - l) for site, l in enumerate(rows)]


def _walked(neighbours: list[list[int]]) -> list[Pair] | None:
    """With sides above 4, two neighbours of a site are opposite if they share no other."""
    around, N = list(map(set, neighbours)), len(neighbours)

    def line(first: int, second: int) -> list[int]:
        sites = [first, second]
        while sites[-1] != first and len(sites) <= N:
            before, here = sites[-2:]
            onward = (site for site in around[here] if len(around[site] & around[before]) == 1)
            sites.append(next(onward, first))
        return sites[:-1]

    row = line(0, min(around[0]))
    if not (sideways := around[0] - set(row)):
        return None
    rows = [row]
    for start in line(0, min(sideways))[1 : N // len(row)]:
        rows.append(onward := [start])
        for before, here in pairwise(row):
            onward.append(min(around[here] & around[onward[-1]] - {before}, default=start))
        row = onward
    points = {site: (l, m) for l, row in enumerate(rows) for m, site in enumerate(row)}
    return [points[site] for site in range(N)] if len(points) == N else None
