"""Proves a perfect matching lightest by its duals, and counts the lightest ones by a Pfaffian.

Every perfect matching leaves each odd set at least once. So with duals z ≥ 0 on odd sets and no
edge of negative slack, none is lighter than the sum of the duals. The lightest ones
are those that use tight edges alone and leave each set with z > 0 exactly once.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from gmpy2 import mpq

from ising_exact.algebra.matching.blossom import SCALE, Matching, WeightedEdge
from ising_exact.errors import ComputationError

_Rows: TypeAlias = dict[int, dict[int, mpq]]
_Step: TypeAlias = tuple[int, int, mpq, dict[int, mpq], dict[int, mpq]]


class Optimum:
    """The lightest perfect matchings of a graph. Building one checks `matching` and its duals."""

    def __init__(self, edges: Sequence[WeightedEdge], matching: Matching) -> None:
        mates, potentials, parents, duals = matching
        self._edges, self._order = edges, len(mates)
        order, blossoms = self._order, range(len(mates) + 1, len(parents))
        _require(all(order <= parents[b] < b and duals[b] > 0 for b in blossoms))
        _require(all(parent >= order for parent in parents[:order]))
        self._children: dict[int, list[int]] = {b: [] for b in (order, *blossoms)}
        sizes, around = [1] * order + [0] * (len(parents) - order), [0] * len(parents)
        for node in (*range(order), *reversed(blossoms)):
            self._children[parents[node]].append(node)
            sizes[parents[node]] += sizes[node]
        for b in blossoms:
            around[b] = around[parents[b]] + duals[b]
        _require(all(sizes[b] % 2 for b in blossoms))

        self._tight: dict[int, list[int]] = defaultdict(list)
        for index, blossom in self._innermost_blossoms(parents):
            u, v, weight = edges[index]
            slack = SCALE * weight - potentials[u] - potentials[v] + 2 * around[blossom]
            _require(slack >= 0)
            if not slack:
                self._tight[blossom].append(index)

        self.chosen = [index for index, (u, v, _) in enumerate(edges) if mates[u] == v]
        self.weight = sum(edges[index][2] for index in self.chosen)
        _require(sorted(v for index in self.chosen for v in edges[index][:2]) == [*range(order)])
        bound = sum(potentials) - sum(duals[b] * (sizes[b] - 1) for b in blossoms)
        _require(SCALE * self.weight == bound)

    def _innermost_blossoms(self, parents: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each edge with the smallest node that holds both its ends, by Tarjan's offline search."""
        incident: list[list[tuple[int, int]]] = [[] for _ in range(self._order)]
        for index, (u, v, _) in enumerate(self._edges):
            incident[u].append((v, index))
            incident[v].append((u, index))
        above, pending = list(range(len(parents))), [(self._order, False)]
        while pending:
            node, is_done = pending.pop()
            if node >= self._order and not is_done:
                pending += [(node, True), *((child, False) for child in self._children[node])]
                continue
            for other, index in incident[node] if node < self._order else ():
                if above[other] != other:
                    while above[other] != other:
                        above[other] = above[above[other]]
                        other = above[other]
                    yield index, other
            above[node] = parents[node]

    def signed_count(self, signs: Sequence[int]) -> int:
        """The lightest matchings' share of Pf A, where A_uv = `signs[k]` for edge k = (u, v).

        From the inside out, elimination leaves one row of each blossom: a sum of its vertices'
        rows, each weighted with the signed count of the matchings of all its other vertices.
        """
        merged: dict[int, tuple[int, mpq]] = {}
        survivor: dict[int, int] = {}
        pairs, product = [], mpq(1)
        for blossom, children in sorted(self._children.items(), reverse=True):
            rows: _Rows = {survivor.get(child, child): {} for child in children}
            for index in self._tight.get(blossom, ()):
                (u, left), (v, right) = (_row_of(w, merged) for w in self._edges[index][:2])
                _add(rows, u, v, signs[index] * left * right)
            steps = list(_eliminate(rows))
            if len(rows) > 1:
                return 0
            for a, b, pivot, _, _ in steps:
                pairs += [a, b]
                product *= pivot
            for last in rows:
                survivor[blossom] = last
                merged |= {v: (last, x) for v, x in _kernel(last, steps).items() if v != last}
        _require(product.denominator == 1)
        return _sign(pairs) * int(product)


def _require(condition: bool) -> None:
    if not condition:
        raise ComputationError("a matching failed the proof that it is lightest, and was withheld")


def _row_of(vertex: int, merged: dict[int, tuple[int, mpq]]) -> tuple[int, mpq]:
    """The row that the row of `vertex` has gone into, and with which factor."""
    path, factor = [], mpq(1)
    while vertex in merged:
        path.append(vertex)
        vertex = merged[vertex][0]
    for passed in reversed(path):
        factor *= merged[passed][1]
        merged[passed] = vertex, factor
    return vertex, factor


def _add(rows: _Rows, i: int, j: int, term: mpq) -> None:
    if entry := rows[i].get(j, 0) + term:
        rows[i][j], rows[j][i] = entry, -entry
    elif j in rows[i]:
        del rows[i][j], rows[j][i]


def _eliminate(rows: _Rows) -> Iterator[_Step]:
    """Takes pairs out of an antisymmetric matrix, sparsest first, until only empty rows remain."""
    queue = [(len(row), a) for a, row in rows.items()]
    heapify(queue)
    while queue:
        degree, a = heappop(queue)
        if not degree or len(rows.get(a, ())) != degree:
            continue
        b = min(rows[a], key=lambda j: len(rows[j]))
        first, second = rows.pop(a), rows.pop(b)
        pivot = first.pop(b)
        del second[a]
        for gone, row in (a, first), (b, second):
            for j in row:
                del rows[j][gone]
        for j, entry in first.items():
            ratio = entry / pivot
            for i, other in second.items():
                if i != j:
                    _add(rows, i, j, other * ratio)
        for j in first.keys() | second.keys():
            heappush(queue, (len(rows[j]), j))
        yield a, b, pivot, first, second


def _kernel(last: int, steps: Sequence[_Step]) -> dict[int, mpq]:
    """The null vector with a 1 at `last`, by back substitution."""
    vector = {last: mpq(1)}
    for a, b, pivot, first, second in reversed(steps):
        vector[a] = sum(entry * vector[j] for j, entry in second.items()) / pivot
        vector[b] = -sum(entry * vector[j] for j, entry in first.items()) / pivot
    return vector


def _sign(permutation: list[int]) -> int:
    sign = 1
    for place in range(len(permutation)):
        while (target := permutation[place]) != place:
            permutation[place], permutation[target] = permutation[target], target
            sign = -sign
    return sign
