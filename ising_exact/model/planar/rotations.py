"""A connected graph on the sphere, given by the legs of each node in cyclic order.

Link k has the legs 2k and 2k + 1. The corner after a leg bears the number of that leg.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import TypeAlias

from ising_exact.errors import ComputationError

Rotations: TypeAlias = Sequence[Sequence[int]]


def owners(rotations: Rotations) -> list[int]:
    """For each leg, the index of the list that holds it."""
    owner = [0] * sum(map(len, rotations))
    for index, legs in enumerate(rotations):
        for leg in legs:
            owner[leg] = index
    return owner


def face_walks(rotations: Rotations) -> list[list[int]]:
    """The corners of each face in cyclic order, which are the rotations of the dual graph.

    >>> face_walks([[0, 5], [1, 2], [3, 4]])
    [[0, 4, 2], [1, 3, 5]]
    """
    onward = [0] * sum(map(len, rotations))
    for legs in rotations:
        for place, leg in enumerate(legs):
            onward[legs[place - 1]] = leg ^ 1
    walks = []
    for corner in range(len(onward)):
        walk = []
        while onward[corner] >= 0:
            walk.append(corner)
            onward[corner], corner = -1, onward[corner]
        if walk:
            walks.append(walk)
    return walks


def spanning_tree(rotations: Rotations, root: int = 0) -> Iterator[tuple[int, int, int]]:
    """(node, its parent, its leg to the parent) for all but `root`, each subtree in one run."""
    owner, is_seen, pending = owners(rotations), [False] * len(rotations), [(root, root, -1)]
    is_seen[root] = True
    while pending:
        node, _, _ = branch = pending.pop()
        if node != root:
            yield branch
        for leg in rotations[node]:
            if not is_seen[child := owner[leg ^ 1]]:
                is_seen[child] = True
                pending.append((child, node, leg ^ 1))


def orientation(rotations: Rotations) -> list[int]:
    """Kasteleyn's signs: 1 if link k runs from leg 2k to leg 2k + 1, and −1 if it runs back.

    A corner runs from the earlier of its legs to the later. The walk round each face then goes
    against an odd number of arrows. Each link of a spanning tree of the faces mends one face.
    """
    walks, last = face_walks(rotations), {legs[-1] for legs in rotations if legs}
    signs = [1] * (sum(map(len, walks)) // 2)
    if walks and len(rotations) - len(signs) + len(walks) != 2:
        raise ComputationError("the drawing of a planar graph fails Euler's formula")
    is_odd = [sum((corner in last) + 1 - corner % 2 for corner in walk) % 2 for walk in walks]
    for face, parent, corner in reversed([*spanning_tree(walks)] if walks else []):
        if not is_odd[face]:
            signs[corner // 2] = -1
            is_odd[parent] ^= 1
    return signs


def city_edges(rotations: Rotations) -> Iterator[tuple[int, int, int]]:
    """(i, j, entry) with i < j, for the antisymmetric matrices of all nodes."""
    for legs in rotations:
        for i, j in combinations(legs, 2):
            yield (i, j, 1) if i < j else (j, i, -1)
