"""The sum over the even subgraphs of any planar graph, as one Pfaffian in any field.

Its rows are the legs. They are numbered in the order of the dissection, so elimination only ever
fills the rows of the legs of one part. docs/methods/planar.md has the matrix.
"""

from collections.abc import Sequence

from ising_exact.algebra.field import Element, one_like
from ising_exact.algebra.pfaffian import pfaffian
from ising_exact.model.planar import IDLE, RIGID, Embedding
from ising_exact.model.planar.rotations import city_edges


def weighted_subgraph_sum(embedding: Embedding, weights: Sequence[Element]) -> Element:
    """Σ over even subgraphs of the product of their bonds' weights. Without bonds, the `int` 1.

    `weights` are in the order of `embedding.bonds`, and may be 0.
    """
    if not weights:
        return 1
    one = one_like(weights[0])
    unit, fixed = {1: one, -1: -one}, {RIGID: one, IDLE: 0 * one}
    # The even leg of a link carries its weight, so that nothing is divided by it.
    factors = [weights[bond] if bond >= 0 else fixed[bond] for bond in embedding.links]
    upper = {(2 * link, 2 * link + 1): one for link in range(len(factors))}
    for i, j, sign in city_edges(embedding.rotations):
        entry = None
        for link in (leg // 2 for leg in (i, j) if leg % 2 == 0):
            sign *= embedding.signs[link]
            entry = factors[link] if entry is None else entry * factors[link]
        upper[i, j] = unit[sign] if entry is None else entry if sign > 0 else -entry
    return pfaffian(2 * len(factors), upper)


def products(embedding: Embedding) -> int:
    """About how many products `weighted_subgraph_sum` takes, if no entry vanishes."""
    total = sum(len(legs) ** 2 // 4 for legs in embedding.rotations)
    for part in embedding.whole.parts():
        if part.cut:
            # The first link couples the halves. Each later one changes all entries, twice.
            first, second = (half.legs - 1 for half in part.halves)
            total += first * second + max(first, second) + 2
            total += sum((part.legs + 2 * left) ** 2 + 2 for left in range(len(part.cut) - 1))
    return total
