"""Edmonds's blossom algorithm in whole numbers of any length, with the dual solution.

The matching libraries round their weights or keep the duals to themselves, and the duals are what
proves and counts. Nothing here is trusted: `certificate.py` checks the result.

All trees grow at once, against one clock. An outermost blossom is known by one of its vertices,
its leader, which it inherits from its largest child, so that only the smaller ones are relabelled.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple, TypeAlias

from ising_exact.errors import ComputationError

WeightedEdge: TypeAlias = tuple[int, int, int]
_Link: TypeAlias = tuple[int, int]

# With the weights times 4, every dual stays whole.
SCALE = 4
_OUTER, _FREE, _INNER = 1, 0, -1
_NO_LINK = (-1, -1)


class Matching(NamedTuple):
    """A perfect matching with duals, in units of 1/SCALE of a weight.

    The nodes are the n vertices, then the whole graph, then the blossoms with a dual above 0,
    each after its parent. A vertex's potential includes the duals of the blossoms round it.
    """

    mates: list[int]
    potentials: list[int]
    parents: list[int]
    duals: list[int]


@dataclass(slots=True)
class _Blossom:
    children: list[int]  # leaders, round the cycle
    links: list[_Link]  # from each child to the next
    birth: int  # the radius at which its dual is 0
    kept: int  # how many members the leader had before


def lightest_matching(order: int, edges: Sequence[WeightedEdge]) -> Matching:
    """A perfect matching of least weight in a graph on `order` vertices that has one.

    >>> lightest_matching(4, [(0, 1, 5), (1, 2, 1), (2, 3, 5), (3, 0, 7)]).mates
    [3, 2, 1, 0]
    """
    forest = _Forest(order, edges)
    forest.grow()
    return forest.result()


class _Forest:
    def __init__(self, order: int, edges: Sequence[WeightedEdge]) -> None:
        self.neighbours: list[list[tuple[int, int]]] = [[] for _ in range(order)]
        for u, v, weight in edges:
            self.neighbours[u].append((v, SCALE * weight))
            self.neighbours[v].append((u, SCALE * weight))
        # A vertex has the potential offset + radius of its leader; radius = base + slope · now.
        self.offset = [min(weight for _, weight in near) // 2 for near in self.neighbours]
        self.base, self.slope, self.now = [0] * order, [_FREE] * order, 0
        self.leader = list(range(order))
        self.members = [[v] for v in range(order)]
        self.blossoms: list[list[_Blossom]] = [[] for _ in range(order)]
        # Links start inside their blossom. An inner one hangs from its `stem`, an outer one from
        # its mate.
        self.mate, self.stem = [_NO_LINK] * order, [_NO_LINK] * order
        self.root = [-1] * order
        self.trees: dict[int, list[int]] = {}
        self.events: list[tuple[int, int, int, int, int, int]] = []
        self.tickets = count()

    def grow(self) -> None:
        self._match_greedily()
        for v, link in enumerate(self.mate):
            if link is _NO_LINK:
                self.trees[v] = []
                self._label(v, _OUTER, v)
        for v in self.trees:
            self._watch(self.members[v])
        leader, slope, base, offset = self.leader, self.slope, self.base, self.offset
        while self.trees:
            if not self.events:
                raise ComputationError("a graph that must have a perfect matching has none")
            self.now, _, _, u, v, weight = heappop(self.events)
            a, b = leader[u], leader[v]
            # An event may have been overtaken since it was foreseen.
            if u == v:
                is_due = a == u and slope[a] == _INNER and self.blossoms[a]
                if is_due and self._radius(a) == self.blossoms[a][-1].birth:
                    self._expand(a)
            elif a != b and (rate := slope[a] + slope[b]) > 0:
                slack = weight - offset[u] - offset[v] - base[a] - base[b] - rate * self.now
                if not slack:
                    self._meet(*((u, v) if slope[a] == _OUTER else (v, u)))

    def _match_greedily(self) -> None:
        offset, mate = self.offset, self.mate
        for u, near in enumerate(self.neighbours):
            if mate[u] is _NO_LINK:
                offset[u] = min(weight - offset[v] for v, weight in near)
                for v, weight in near:
                    if mate[v] is _NO_LINK and weight == offset[u] + offset[v]:
                        mate[u], mate[v] = (u, v), (v, u)
                        break

    def _radius(self, a: int) -> int:
        return self.base[a] + self.slope[a] * self.now

    def _label(self, a: int, slope: int, root: int = -1) -> None:
        self.base[a] += (self.slope[a] - slope) * self.now
        self.slope[a], self.root[a] = slope, root
        if slope:
            self.trees[root].append(a)
        if slope == _INNER and self.blossoms[a]:
            spent = self.base[a] - self.blossoms[a][-1].birth
            heappush(self.events, (spent, 2, next(self.tickets), a, a, 0))

    def _watch(self, vertices: list[int]) -> None:
        """Foresees when the edges at `vertices` become tight. Joining two trees goes first."""
        leader, slope, base, offset = self.leader, self.slope, self.base, self.offset
        events, tickets, root = self.events, self.tickets, self.root
        for u in vertices:
            a = leader[u]
            own_slope, own = slope[a], offset[u] + base[a]
            for v, weight in self.neighbours[u]:
                b = leader[v]
                if a != b and (rate := own_slope + slope[b]) > 0:
                    time = (weight - own - offset[v] - base[b]) // rate
                    rank = 1 if rate == 1 or root[a] == root[b] else 0
                    heappush(events, (time, rank, next(tickets), u, v, weight))

    def _meet(self, u: int, v: int) -> None:
        """Acts on the tight edge from the outer vertex `u`."""
        a, b = self.leader[u], self.leader[v]
        if self.slope[b] == _FREE:
            beyond = self.leader[self.mate[b][1]]
            self.stem[b] = (v, u)
            self._label(b, _INNER, self.root[a])
            self._label(beyond, _OUTER, self.root[a])
            self._watch(self.members[beyond])
        elif self.root[a] == self.root[b]:
            self._shrink(u, v)
        else:
            self._augment(u, v)

    def _augment(self, u: int, v: int) -> None:
        leader, freed = self.leader, []
        roots = self.root[leader[u]], self.root[leader[v]]
        for link in (u, v), (v, u):
            while True:
                a = leader[link[0]]
                above, self.mate[a] = self.mate[a], link
                if above is _NO_LINK:
                    break
                inner = leader[above[1]]
                self.mate[inner] = self.stem[inner]
                link = self.stem[inner][::-1]
        for root in roots:
            for a in self.trees.pop(root):
                if self.root[a] == root:
                    self._label(a, _FREE)
                    freed += self.members[a]
        self._watch(freed)

    def _link_up(self, a: int) -> _Link:
        return self.mate[a] if self.slope[a] == _OUTER else self.stem[a]

    def _shrink(self, u: int, v: int) -> None:
        paths = [self.leader[u]], [self.leader[v]]
        seen, side = {path[0] for path in paths}, 0
        while True:
            if (link := self._link_up(paths[side][-1])) is not _NO_LINK:
                paths[side].append(top := self.leader[link[1]])
                if top in seen:
                    break
                seen.add(top)
            side = 1 - side
        down, up = (path[: path.index(top)] for path in paths)
        down.reverse()
        children = [top, *down, *up]
        links = [*(self._link_up(a)[::-1] for a in down), (u, v), *map(self._link_up, up)]
        were_inner = [w for a in children if self.slope[a] == _INNER for w in self.members[a]]
        root, mate = self.root[top], self.mate[top]
        for a in children:
            self._label(a, _FREE)
        head = max(children, key=lambda a: len(self.members[a]))
        members = self.members[head]
        self.blossoms[head].append(_Blossom(children, links, self.base[head], len(members)))
        for a in children:
            if a != head:
                self._move(a, head, self.base[a] - self.base[head])
                members += self.members[a]
        self.mate[head] = mate
        self._label(head, _OUTER, root)
        self._watch(were_inner)

    def _move(self, a: int, leader: int, shift: int) -> None:
        for w in self.members[a]:
            self.leader[w] = leader
            self.offset[w] += shift

    def _open(self, head: int) -> tuple[list[int], list[_Link]]:
        """Frees and matches the children of a blossom. They come back with the base first."""
        self._label(head, _FREE)
        blossom, mate = self.blossoms[head].pop(), self.mate[head]
        self.base[head] = blossom.birth
        del self.members[head][blossom.kept :]
        for a in blossom.children:
            if a != head:
                self._move(a, a, blossom.birth - self.base[a])
        start = blossom.children.index(self.leader[mate[0]])
        children = blossom.children[start:] + blossom.children[:start]
        links = blossom.links[start:] + blossom.links[:start]
        self.mate[children[0]] = mate
        for k in range(1, len(children), 2):
            self.mate[children[k]], self.mate[children[k + 1]] = links[k], links[k][::-1]
        return children, links

    def _expand(self, head: int) -> None:
        root, stem = self.root[head], self.stem[head]
        children, links = self._open(head)
        entry = children.index(self.leader[stem[0]])
        if entry % 2:  # the even way from the base to the entry runs the other way round
            children, entry = [children[0], *children[:0:-1]], len(children) - entry
            links = [link[::-1] for link in reversed(links)]
        for k, a in enumerate(children[: entry + 1]):
            self.stem[a] = stem if k == entry else links[k]
            self._label(a, _OUTER if k % 2 else _INNER, root)
        for a in children:
            if self.slope[a] != _INNER:
                self._watch(self.members[a])

    def result(self) -> Matching:
        order = len(self.leader)
        potentials = [
            offset + self.base[a] for offset, a in zip(self.offset, self.leader, strict=True)
        ]
        parents, duals = [order] * (order + 1), [0] * (order + 1)
        pending = [(a, order) for a in range(order) if self.leader[a] == a]
        while pending:
            a, parent = pending.pop()
            if not self.blossoms[a]:
                parents[a] = parent
                continue
            if dual := self.base[a] - self.blossoms[a][-1].birth:
                parents.append(parent)
                duals.append(dual)
                parent = len(duals) - 1
            pending += [(child, parent) for child in self._open(a)[0]]
        return Matching([link[1] for link in self.mate], potentials, parents, duals)
