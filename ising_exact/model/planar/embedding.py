"""A planar graph as plain data, numbered in the order of its dissection."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ising_exact.model.planar.dissection import Dissection, Tree
from ising_exact.model.planar.rotations import orientation

# Links that are no bond. One of weight 1 joins pieces of a site, and one of weight 0 components.
RIGID, IDLE = -1, -2


@dataclass(slots=True, eq=False, repr=False)
class Part:
    """Some `nodes`, the `links` among them, and the number of `legs` that leave them.

    The last links, the `cut`, have their even leg in the first half and the odd in the second.
    A single node has no `halves`.
    """

    nodes: range
    links: range
    cut: range
    legs: int
    halves: tuple["Part", ...]

    def parts(self) -> Iterator["Part"]:
        """This part and all within it, each before its halves."""
        pending = [self]
        while pending:
            yield (part := pending.pop())
            pending += part.halves


@dataclass(frozen=True, eq=False, repr=False)
class Embedding:
    """A connected graph of nodes and links that has the even subgraphs of the `bonds`.

    Attributes:
        size: The number of sites.
        bonds: (i, j, J), as they were given.
        sites: The site that each node is, or is a piece of.
        rotations: The legs of each node in cyclic order. Link k has the legs 2k and 2k + 1.
        links: The index of each link in `bonds`, or RIGID, or IDLE.
        signs: Kasteleyn's orientation of each link.
        whole: The root of the dissection.
    """

    size: int
    bonds: Sequence[tuple[int, int, Fraction]]
    sites: list[int]
    rotations: list[list[int]]
    links: list[int]
    signs: list[int]
    whole: Part


def embed(size: int, bonds: Sequence[tuple[int, int, Fraction]]) -> Embedding | None:
    """The graph of `size` ≥ 1 sites and distinct `bonds` with i < j, or None if it is not planar.

    A bond with J = 0 is part of the graph.

    >>> embed(5, [(i, j, Fraction(1)) for j in range(5) for i in range(j)]) is None
    True
    """
    drawn = _drawn(size, bonds)
    if drawn is None:
        return None
    idle = sum(map(len, drawn)) // 2 - len(bonds)
    dissection = Dissection(drawn)
    kinds = [*range(len(bonds)), *[IDLE] * idle, *[RIGID] * (len(dissection.origins) - size)]
    nodes: list[int] = []
    starts: list[int] = []

    def numbered(tree: Tree) -> tuple[Part, set[int]]:
        """The part and its legs. Its nodes, and the first leg of each link, join the lists."""
        node, link = len(nodes), len(starts)
        if isinstance(tree, int):
            nodes.append(tree)
            legs, none = set(dissection.rotations[tree]), range(link, link)
            return Part(range(node, node + 1), none, none, len(legs), ()), legs
        (first, legs), (second, others) = numbered(tree[0]), numbered(tree[1])
        for leg in others:
            if leg ^ 1 in legs:
                starts.append(leg ^ 1)
                legs.remove(leg ^ 1)
            else:
                legs.add(leg)
        links, cut = range(link, len(starts)), range(second.links.stop, len(starts))
        return Part(range(node, len(nodes)), links, cut, len(legs), (first, second)), legs

    whole, _ = numbered(dissection.tree)
    numbers = [0] * (2 * len(starts))
    for link, leg in enumerate(starts):
        numbers[leg], numbers[leg ^ 1] = 2 * link, 2 * link + 1
    rotations = [[numbers[leg] for leg in dissection.rotations[node]] for node in nodes]
    sites = [dissection.origins[node] for node in nodes]
    links = [kinds[leg // 2] for leg in starts]
    return Embedding(size, tuple(bonds), sites, rotations, links, orientation(rotations), whole)


def _drawn(size: int, bonds: Sequence[tuple[int, int, Fraction]]) -> list[list[int]] | None:
    """The legs round each site. After the bonds come links that chain the components together."""
    if size > 2 and len(bonds) > 3 * size - 6:
        return None
    import networkx  # type: ignore[import-untyped]

    legs: list[dict[int, int]] = [{} for _ in range(size)]
    for link, (i, j, _) in enumerate(bonds):
        legs[i][j], legs[j][i] = 2 * link, 2 * link + 1
    graph = networkx.empty_graph(size)
    graph.add_edges_from(bond[:2] for bond in bonds)
    is_planar, drawing = networkx.check_planarity(graph)
    if not is_planar:
        return None
    rotations = [[legs[i][j] for j in drawing.neighbors_cw_order(i)] for i in range(size)]
    roots = map(min, networkx.connected_components(graph))
    for link, (i, j) in enumerate(pairwise(roots), len(bonds)):
        rotations[i].append(2 * link)
        rotations[j].append(2 * link + 1)
    return rotations
