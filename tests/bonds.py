"""Random lattices with any bonds, for the tests of files and of ground states."""

import random
from fractions import Fraction

from ising_exact import BondLattice, Lattice
from ising_exact.verifier.agreement.bonds import random_model

DISORDER = {
    "±J": lambda rng: rng.choice((1, -1)),
    "Gaussian": lambda rng: rng.gauss(0, 1),
    "diluted": lambda rng: rng.choice((1, -1, 0)),
    "diluted Gaussian": lambda rng: rng.choice((0, 1, 1)) * rng.gauss(0, 1),
    "whole": lambda rng: rng.randint(-9, 9),
    "two sizes": lambda rng: rng.choice((1, -1)) * rng.choice((1, Fraction("1.6180339"))),
    "pinned": lambda rng: rng.choice((1, -1) * 6 + (10**6,)),
}


def glass(L, M, boundary, disorder, seed, fields=None):
    """`fields` is None, "edge" or "all"."""
    rng, grid = random.Random(seed), Lattice(L, M, boundary)
    draw = DISORDER.get(disorder, disorder)

    def rows(count, length):
        return [[draw(rng) for _ in range(length)] for _ in range(count)]

    horizontal, vertical = rows(grid.horizontal_bonds // M, M), rows(L, grid.vertical_bonds // L)
    field = rows(L, M) if fields else 0
    for row in field[1:-1] if fields == "edge" else ():
        row[1:-1] = [0] * len(row[1:-1])
    return BondLattice(horizontal, vertical, field, boundary)


def gauged(lattice, seed):
    """The same model after a random set of its spins is flipped."""
    rng = random.Random(seed)
    flips = [rng.choice((1, -1)) for _ in range(lattice.sites)]
    edges = [(i, j, J * flips[i] * flips[j]) for i, j, J in lattice.bonds()]
    fields = {i: h * flips[i] for i, h in enumerate(lattice.fields)}
    return BondLattice.from_edges(edges, fields, size=(lattice.L, lattice.M))


def random_bonds(grid, rng, with_fields=()):
    """Whole couplings from −3 to 3, and fields that are not 0 on the sites `with_fields`."""
    return BondLattice.of_model(random_model(grid, rng, with_fields))
