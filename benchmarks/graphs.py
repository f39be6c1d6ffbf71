"""Seeded graphs with Gaussian couplings, as files of lines `a b J`."""

from itertools import combinations, product
from pathlib import Path
from random import Random


def triangulation(size: int, random: Random) -> list[tuple[int, int]]:
    """The edges of the Delaunay triangulation of `size` random points in a square."""
    from scipy.spatial import Delaunay

    triangles = Delaunay([(random.random(), random.random()) for _ in range(size)]).simplices
    return sorted({pair for one in triangles.tolist() for pair in combinations(sorted(one), 2)})


def square(side: int) -> list[tuple[int, int]]:
    """The edges of the open square lattice."""
    sites = range(side * side)
    return [(i, i + 1) for i in sites if (i + 1) % side] + [(i, i + side) for i in sites[:-side]]


def chimera(side: int) -> list[tuple[int, int]]:
    """The edges of side × side cells of eight spins, as in an annealer."""
    cells, four = range(0, 8 * side * side, 8), range(4)
    edges = [(cell + i, cell + 4 + j) for cell, i, j in product(cells, four, four)]
    edges += [(cell + i, cell + 8 * side + i) for cell in cells[:-side] for i in four]
    onward = [cell + 4 for cell in cells if (cell // 8 + 1) % side]
    return edges + [(first + i, first + 8 + i) for first in onward for i in four]


def write_graph(folder: str, name: str) -> Path:
    """`name` is such as triangulation-10000, with its sites, or square-128 or chimera-4.

    With -shuffled it is the same model, with labels that hide its shape.
    """
    kind, size, *shuffled = name.split("-")
    random = Random(f"{kind}-{size}")
    makers = {"square": square, "chimera": chimera}
    edges = makers[kind](int(size)) if kind in makers else triangulation(int(size), random)
    labels = list(range(1 + max(map(max, edges))))
    if shuffled:
        Random(0).shuffle(labels)
    edges = [(labels[a], labels[b]) for a, b in edges]
    path = Path(folder, f"{name}.txt")
    path.write_text("".join(f"{a} {b} {random.gauss(0, 1):.9f}\n" for a, b in edges))
    return path
