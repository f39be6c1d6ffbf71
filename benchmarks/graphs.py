"""Seeded planar graphs with Gaussian couplings, as files of lines `a b J`."""

from itertools import combinations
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


def write_graph(folder: str, name: str) -> Path:
    """`name` is such as triangulation-10000, with its sites, or square-128, with its side."""
    kind, size, *_seed = name.split("-")
    random = Random(name)
    edges = square(int(size)) if kind == "square" else triangulation(int(size), random)
    path = Path(folder, f"{name}.txt")
    path.write_text("".join(f"{a} {b} {random.gauss(0, 1):.9f}\n" for a, b in edges))
    return path
