"""Kasteleyn's Pfaffian of the dimer matrix of the decorated lattice, with a weight for each bond.

Each site becomes a city of four nodes: left, right, up and down. Dimer coverings then count even
subgraphs (Kasteleyn 1963; McCoy and Wu 1973). On a torus it takes four Pfaffians.
"""

from collections.abc import Sequence
from typing import TypeVar

from ising_exact.algebra.field import Element, one_like
from ising_exact.algebra.pfaffian import pfaffian
from ising_exact.model.lattice import Boundary, Lattice

Weight = TypeVar("Weight", bound=Element)

_LEFT, _RIGHT, _UP, _DOWN = range(4)
_CITY = {
    (_LEFT, _RIGHT): -1,
    (_LEFT, _UP): 1,
    (_LEFT, _DOWN): -1,
    (_RIGHT, _UP): -1,
    (_RIGHT, _DOWN): -1,
    (_UP, _DOWN): 1,
}


def dimer_matrix(
    lattice: Lattice, weights: Sequence[Weight], seams: tuple[int, int] = (-1, -1)
) -> dict[tuple[int, int], Weight | int]:
    """The entries above the diagonal, for `weights` in the order of `lattice.bonds()`.

    `seams` are the orientations of the bonds that wrap along L and along M.
    """
    one = one_like(weights[0]) if weights else 1
    unit = {1: one, -1: -one}
    upper = {
        (4 * site + i, 4 * site + j): unit[sign]
        for site in range(lattice.sites)
        for (i, j), sign in _CITY.items()
    }
    for bond, weight in zip(lattice.bonds(), weights, strict=True):
        leaves, enters = (_RIGHT, _LEFT) if bond.horizontal else (_UP, _DOWN)
        i, j = 4 * bond.first + leaves, 4 * bond.second + enters
        sign = bond.sign
        if bond.second <= bond.first:
            sign *= seams[0] if bond.horizontal else seams[1]
        if j < i:
            i, j, sign = j, i, -sign
        upper[i, j] = upper.get((i, j), 0) + sign * weight
    return upper


def weighted_subgraph_sum(lattice: Lattice, weights: Sequence[Element]) -> Element:
    """Σ over even subgraphs of the product of their bonds' weights, in any field."""
    if not weights:
        return 1

    def dimers(*seams: int) -> Element:
        return pfaffian(4 * lattice.sites, dimer_matrix(lattice, weights, (seams[0], seams[1])))

    if Boundary.OPEN in (lattice.along_L, lattice.along_M):
        return dimers(-1, -1)
    return (dimers(-1, -1) + dimers(-1, 1) + dimers(1, -1) - dimers(1, 1)) / 2


def band_width(lattice: Lattice) -> int:
    """How many nodes elimination keeps open at once, with the sites in their own order."""
    return lattice.M * (1 if lattice.along_L is Boundary.OPEN else 2)


def even_subgraph_sum(lattice: Lattice, z: Element, v: Element) -> Element:
    """E(z, v), with the weight z on horizontal and v on vertical bonds."""
    if band_width(lattice.transposed()) < band_width(lattice):
        lattice, z, v = lattice.transposed(), v, z
    weights = [z if bond.horizontal else v for bond in lattice.bonds()]
    return one_like(z) * weighted_subgraph_sum(lattice, weights)
