"""Nested dissection along short closed curves, which run through faces and nodes.

A node on a curve is split in two, joined by a new link: one leg, where cutting its bonds would
take several. Any tree of the nodes gives the right Z, so the choice of curves is only for speed.
"""

from heapq import heappop, heappush
from itertools import accumulate
from math import inf
from typing import NamedTuple, TypeAlias

from ising_exact.model.planar.rotations import face_walks, owners

Tree: TypeAlias = "int | tuple[Tree, Tree]"

# Up to this many links, more nodes would cost more than shorter cuts save.
_MOST_LINKS_TO_MERGE = 60
# A node with more links is split whatever the size of its part.
_LARGEST_DEGREE = 12
# A curve is worth a second search if the square of its nodes is above this many a link.
_LONG_CURVE = 0.6


class _Curve(NamedTuple):
    """A curve through `length` nodes, round the links `inside`, and where else to search from."""

    cost: float
    length: int
    inside: list[int]
    midway: int


class Dissection:
    """Splits the nodes of a connected graph.

    Attributes:
        rotations: The legs of each node. New nodes and new links come last.
        origins: The node that each node is a piece of.
        tree: The nodes, in nested pairs.
    """

    def __init__(self, rotations: list[list[int]]) -> None:
        self.rotations, self.origins = list(rotations), list(range(len(rotations)))
        self._owner = owners(rotations)
        legs = len(self._owner)
        # The same graph without the links that have been cut.
        self._inner: dict[int, list[int]] = {}
        self._next, self._previous = [0] * legs, [0] * legs
        for node, own in enumerate(rotations):
            self._set_inner(node, own)
        # Marks hold the number of the search that made them, so that none need be wiped.
        self._search, self._seen, self._closed, self._level = 0, [0] * legs, [0] * legs, [0] * legs
        self.tree = self._dissected(list(self.origins))

    def _set_inner(self, node: int, legs: list[int]) -> None:
        self._inner[node] = legs
        for place, leg in enumerate(legs):
            self._next[legs[place - 1]], self._previous[leg] = leg, legs[place - 1]

    def _dissected(self, nodes: list[int]) -> Tree:
        degrees = [len(self._inner[node]) for node in nodes]
        links = sum(degrees) // 2
        if links <= _MOST_LINKS_TO_MERGE and max(degrees) <= _LARGEST_DEGREE:
            return self._merged(nodes)
        curve = self._best_curve(self._outer_corner(nodes), len(nodes))
        if curve is None:
            first, second = self._components_in_halves(nodes)
        else:
            if curve.length**2 > _LONG_CURVE * links:
                curve = min(curve, self._best_curve(curve.midway, len(nodes)) or curve)
            first, second = self._halves(nodes, set(curve.inside))
        return self._dissected(first), self._dissected(second)

    def _outer_corner(self, nodes: list[int]) -> int:
        for node in nodes:
            legs, inner = self.rotations[node], self._inner[node]
            if 0 < len(inner) < len(legs):
                after = dict(zip(legs, legs[1:] + legs[:1], strict=True))
                return next(leg for leg in inner if after[leg] != self._next[leg])
        return max(face_walks(self.rotations), key=len)[0]

    def _best_curve(self, root: int, size: int) -> _Curve | None:
        """The best cycle that one corner closes in a tree of shortest paths from the face `root`.

        The corners outside that tree form a tree of the links, and a cycle encloses one subtree
        (Lipton and Tarjan 1979). None if fewer than `size` nodes are connected to the root.
        """
        self._search = search = self._search + 1
        seen, closed, level, owner = self._seen, self._closed, self._level, self._owner
        following, previous = self._next, self._previous
        depth: dict[int, int] = {}
        entries = [([root], 0)]
        for corners, distance in entries:
            for corner in corners:
                if seen[corner] != search:
                    closed[corner] = search if distance else 0
                while seen[corner] != search:
                    seen[corner], level[corner] = search, distance
                    if (node := owner[corner]) not in depth:
                        depth[node], closed[corner] = distance + 1, search
                        entries.append((self._inner[node], distance + 2))
                    corner = following[corner] ^ 1
        if len(depth) < size:
            return None

        order, pending = [], [(root >> 1, root, 0)]
        while pending:
            order.append(entry := pending.pop())
            place, leg = len(order) - 1, 2 * entry[0]
            for end in leg, leg + 1:
                if closed[end] != search:
                    closed[end] = search
                    pending.append((following[end] >> 1, end, place))
                if closed[corner := previous[end]] != search:
                    closed[corner] = search
                    pending.append((corner >> 1, corner, place))

        total, best = len(order), (inf, 0, 0)
        sizes, nearest = [1] * total, [total] * total
        for place in range(total - 1, 0, -1):
            link, corner, parent = order[place]
            inside, top = sizes[place], min(nearest[place], level[2 * link], level[2 * link + 1])
            sizes[parent] += inside
            if top < nearest[parent]:
                nearest[parent] = top
            if total <= 5 * inside <= 4 * total:
                length = (depth[owner[corner]] + level[corner] + 1) // 2 - top
                best = min(best, ((length + 1) / (inside * (total - inside)), length, place))
        cost, length, place = best
        links = [entry[0] for entry in order[place : place + sizes[place]]]
        return _Curve(cost, length, links, entries[len(entries) // 2][0][0])

    def _halves(self, nodes: list[int], inside: set[int]) -> tuple[list[int], list[int]]:
        owner, inner, known = self._owner, self._inner, len(self.rotations)
        touched = {owner[leg] for link in inside for leg in (2 * link, 2 * link + 1)}
        crossed = {
            node for node in touched if not inside.issuperset([leg >> 1 for leg in inner[node]])
        }
        halves = [node for node in nodes if node not in touched], sorted(touched - crossed)
        for node in sorted(crossed):
            side = 2 * sum(leg >> 1 in inside for leg in inner[node]) < len(inner[node])
            moved = {leg for leg in inner[node] if (leg >> 1 in inside) == side}
            kept = [leg for leg in inner[node] if leg not in moved]
            self._set_inner(node, kept)
            halves[not side].append(node)
            far = min(moved) ^ 1
            # A single link is cut as it is, if its far end is sure to stay in the other half.
            if len(moved) == 1 and owner[far] < known and owner[far] not in crossed:
                self._set_inner(owner[far], [leg for leg in inner[owner[far]] if leg != far])
            else:
                halves[side].append(self._split(node, kept[0], moved))
        return halves

    def _split(self, node: int, kept: int, moved: set[int]) -> int:
        """Gives a new node the arc of legs that spans `moved` and avoids the leg `kept`."""
        legs, new, leg = self.rotations[node], len(self.rotations), len(self._owner)
        legs = legs[legs.index(kept) :] + legs[: legs.index(kept)]
        places = [place for place, one in enumerate(legs) if one in moved]
        arc = legs[places[0] : places[-1] + 1]
        legs[places[0] : places[-1] + 1] = [leg]
        self.rotations[node] = legs
        self.rotations.append([*arc, leg + 1])
        self.origins.append(self.origins[node])
        self._owner += node, new
        for one in arc:
            self._owner[one] = new
        self._set_inner(new, [one for one in arc if one in moved])
        return new

    def _components_in_halves(self, nodes: list[int]) -> tuple[list[int], list[int]]:
        unseen, components = set(nodes), []
        while unseen:
            components.append(component := [unseen.pop()])
            for node in component:
                near = unseen.intersection([self._owner[leg ^ 1] for leg in self._inner[node]])
                unseen -= near
                component += near
        components.sort(key=len)
        middle = max(end for end in accumulate(map(len, components)) if 2 * end <= len(nodes))
        ordered = [node for component in components for node in component]
        return ordered[:middle], ordered[middle:]

    def _merged(self, nodes: list[int]) -> Tree:
        """From the nodes up: the smallest cluster joins the neighbour that leaves fewest legs."""
        trees: dict[int, Tree] = {node: node for node in nodes}
        legs, sizes = {node: len(self.rotations[node]) for node in nodes}, dict.fromkeys(nodes, 1)
        shared = {node: {self._owner[leg ^ 1]: 1 for leg in self._inner[node]} for node in nodes}
        queue, apart = sorted((1, legs[node], node) for node in nodes), []
        while queue:
            size, count, node = heappop(queue)
            if sizes[node] != size:
                continue
            if not (near := shared.pop(node)):
                apart.append(trees[node])
                continue
            *_, other = min([(legs[one] - 2 * k, sizes[one], one) for one, k in near.items()])
            legs[other] += count - 2 * near.pop(other)
            joint = shared[other]
            del joint[node]
            for one, links in near.items():
                del shared[one][node]
                joint[one] = shared[one][other] = joint.get(one, 0) + links
            trees[other], sizes[other] = (trees[other], trees[node]), sizes[other] + size
            heappush(queue, (sizes[other], legs[other], other))
        for place in range(len(apart) - 1):
            apart.append((apart[2 * place], apart[2 * place + 1]))
        return apart[-1]
