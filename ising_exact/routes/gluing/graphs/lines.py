"""Lines across the faces, along which a correlation reverses the links, and the sign they leave.

A line is a whole number, with a bit for each link that it crosses. Each part has a face of its
own, and a step leads there from that of the part above. Every choice of steps is right, and those
that cross only legs of the two halves need no patch to be built again.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import chain
from operator import xor

from ising_exact.model.planar import Embedding, Part
from ising_exact.model.planar.rotations import face_walks, owners, spanning_tree


def line_across(links: Iterable[int]) -> int:
    """The line that crosses these links. Two crossings of one link cancel."""
    return reduce(xor, (1 << link for link in links), 0)


def steps(embedding: Embedding, legs: Mapping[Part, Sequence[int]]) -> dict[Part, list[int]]:
    """The links that the step to each part crosses. A node's face is that before its first leg."""
    faces = owners(face_walks(embedding.rotations))
    found: dict[Part, list[int]] = {}

    def descend(above: list[Part], face: int) -> None:
        near = [leg >> 1 for half in above[0].halves for leg in legs[half]]
        for half in above[0].halves:
            corners = legs[half] if half.halves else legs[half][-1:]
            goals = {faces[corner] for corner in corners}
            wider = (chain(part.links, (leg >> 1 for leg in legs[part])) for part in above)
            paths = (_path(faces, links, face, goals) for links in chain([near], wider))
            end, found[half] = next(filter(None, paths))
            descend([half, *above], end)

    descend([embedding.whole], faces[2 * embedding.whole.cut[0]])
    return found


def _path(
    faces: Sequence[int], links: Iterable[int], start: int, goals: set[int]
) -> tuple[int, list[int]] | None:
    """The nearest of the faces `goals`, and the way to it across `links`."""
    if start in goals:
        return start, []
    exits: dict[int, list[int]] = {start: []}
    for link in links:
        for leg in 2 * link, 2 * link + 1:
            exits.setdefault(faces[leg], []).append(leg)
    back, queue = {start: -1}, [start]
    for face in queue:
        if face in goals:
            path, here = [], face
            while here != start:
                path.append(back[here] >> 1)
                here = faces[back[here]]
            return face, path
        for leg in exits[face]:
            if faces[leg ^ 1] not in back:
                back[faces[leg ^ 1]] = leg
                queue.append(faces[leg ^ 1])
    return None


class PathSigns:
    """The sign with which the Pfaffian counts the paths from the node `source` to any other.

    Both ends have one more leg, before their first. All paths to a node have the same sign once
    the links on the line are reversed, so it is read off the one in a spanning tree.
    """

    def __init__(self, embedding: Embedding, source: int) -> None:
        rotations, branches = embedding.rotations, [*spanning_tree(embedding.rotations, source)]
        self._places = {node: place for place, (node, _, _) in enumerate(branches)}
        self._signs, entries = {source: -1}, {source: -1}
        for node, parent, leg in branches:
            turn = 1 if entries[parent] < rotations[parent].index(leg ^ 1) else -1
            along = embedding.signs[leg >> 1] * (1 if leg % 2 else -1)
            self._signs[node] = self._signs[parent] * turn * along
            entries[node] = rotations[node].index(leg)
        sizes = [1] * len(rotations)
        for node, parent, _ in reversed(branches):
            sizes[parent] += sizes[node]
        self._beyond = {leg >> 1: (self._places[node], sizes[node]) for node, _, leg in branches}

    def crossings(self, links: Iterable[int]) -> int:
        """A bit for each node whose path has an odd number of `links`."""
        bits = 0
        for place, size in filter(None, map(self._beyond.get, links)):
            bits ^= (1 << size) - 1 << place
        return bits

    def sign(self, node: int, crossings: int) -> int:
        """The sign at `node`, given the `crossings` of the links on its line."""
        return -self._signs[node] if crossings >> self._places[node] & 1 else self._signs[node]
