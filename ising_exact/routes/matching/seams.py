"""The weight of the states of a torus at a low temperature, by the walls that cross its seams.

Every bond of the dimer matrix but those of the seams is eliminated in ball arithmetic. What is left
gives Z, and the share of Z that any choice of walls on some of the seams' bonds has.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from flint import arb, arb_mat

from ising_exact.numbers.precision import current_precision
from ising_exact.routes.matching.walls import SECTORS, WallGraph

_Matrix: TypeAlias = list[list[arb]]
# A bond of a seam is a wall, is none, or is summed over (None).
_Choice: TypeAlias = bool | None

_USEFUL_BITS = 8


class TooFewBits(ArithmeticError):
    """The working precision did not suffice."""


class _Front(NamedTuple):
    """A Pfaffian as `factor` times that of `matrix`, in which rows 2k, 2k + 1 belong to bond k."""

    factor: arb
    matrix: _Matrix
    entries: list[arb]


class SeamWeights:
    """Sums of exp(−b · weight of the walls) over states, counting σ and −σ as one.

    Each weight on a seam is raised by a different factor below 1 + 2^−`accuracy`, so that no
    symmetry makes a pivot vanish. So every sum is an upper bound, and a close one.

    Attributes:
        bonds: The bonds of the seams.
        threshold: `choices` skips what is proved to weigh less than this.
        spare_bits: The least relative accuracy of any sum that mattered so far.
    """

    def __init__(self, graph: WallGraph, b: arb, accuracy: int) -> None:
        self.bonds = [*graph.seams[0], *graph.seams[1]]
        self.threshold, self.spare_bits = arb(0), current_precision()
        self._graph, self._excess = graph, arb(2) ** -accuracy
        powers = {weight: (-b * weight).exp() for weight in {0, *graph.weights}}
        self._entries: list[dict[int, arb]] = [{} for _ in range(4 * graph.faces.sites)]
        for (u, v, weight), sign in zip(graph.edges, graph.signs, strict=True):
            self._entries[u][v], self._entries[v][u] = sign * powers[weight], -sign * powers[weight]
        self._partner = {}
        for index in graph.bonds:
            u, v, _ = graph.edges[index]
            self._partner[u], self._partner[v] = v, u
        self._on_seam = {u for k in self.bonds for u in graph.edges[graph.bonds[k]][:2]}
        factor, nodes, matrix = self._block(range(graph.faces.L), range(graph.faces.M))
        pairs = [graph.edges[graph.bonds[k]][:2] for k in self.bonds]
        matrix = _reordered(matrix, [nodes.index(u) for pair in pairs for u in pair])
        raised = [
            self._entries[u][v] * (1 + self._excess / arb(k + 2).sqrt())
            for k, (u, v) in enumerate(pairs)
        ]
        along_L = len(graph.seams[0])
        self._fronts = [
            _Front(factor, matrix, [x * sector[k >= along_L] for k, x in enumerate(raised)])
            for sector in SECTORS
        ]
        self._first_half = _summed_over_second_half(self._fronts)
        everything = [None] * len(self._first_half[0].entries)
        self.total = _weight([_decided(front, everything) for front in self._first_half])
        self._require_accuracy(self.total)

    @property
    def exact_total(self) -> arb:
        """Z/2 without the raised weights."""
        return self.total.union(self.total / (1 + self._excess) ** len(self.bonds))

    def choices(self) -> Iterator[tuple[list[bool], arb]]:
        """Which of `bonds` are walls, and the weight of that choice; always the likelier first."""
        return self._choices(self._fronts, self._first_half)

    def _choices(
        self, fronts: Sequence[_Front], first_half: Sequence[_Front] | None = None
    ) -> Iterator[tuple[list[bool], arb]]:
        if len(fronts[0].entries) == 1:
            options = [([c], _weight([_decided(f, [c]) for f in fronts])) for c in (False, True)]
            for choice, weight in sorted(options, key=lambda option: -option[1].mid()):
                if not weight < self.threshold:
                    self._require_accuracy(weight)
                    yield choice, weight
            return
        for first, _ in self._choices(first_half or _summed_over_second_half(fronts)):
            for second, weight in self._choices([_decided(front, first) for front in fronts]):
                yield first + second, weight

    def _require_accuracy(self, weight: arb) -> None:
        if not weight > 0 or weight.rel_accuracy_bits() < _USEFUL_BITS:
            raise TooFewBits
        self.spare_bits = min(self.spare_bits, weight.rel_accuracy_bits())

    def _block(self, along_L: range, along_M: range) -> tuple[arb, list[int], _Matrix]:
        """|Pf| of the bonds inside a block of faces, the nodes that remain, and their matrix."""
        if len(along_L) == len(along_M) == 1:
            first = 4 * (along_L[0] * self._graph.faces.M + along_M[0])
            city = list(range(first, first + 4))
            return arb(1), city, [[self._entries[u].get(v, arb(0)) for v in city] for u in city]
        if len(along_L) >= len(along_M):
            halves = [self._block(half, along_M) for half in _halves(along_L)]
        else:
            halves = [self._block(along_L, half) for half in _halves(along_M)]
        (factor, nodes, left), (other_factor, others, right) = halves
        zero = arb(0)
        matrix = [row + [zero] * len(others) for row in left]
        matrix += [[zero] * len(nodes) + row for row in right]
        place = {u: len(nodes) + k for k, u in enumerate(others)}
        shared = []
        for i, u in enumerate(nodes):
            if (v := self._partner[u]) in place and u not in self._on_seam:
                matrix[i][place[v]], matrix[place[v]][i] = self._entries[u][v], self._entries[v][u]
                shared += [i, place[v]]
        kept = sorted(set(range(len(matrix))) - set(shared))
        inner, across = (
            arb_mat(_reordered(matrix, shared)),
            arb_mat(_reordered(matrix, shared, kept)),
        )
        try:
            update = across.transpose() * inner.solve(across)
        except ZeroDivisionError:
            raise TooFewBits from None
        rest = arb_mat(_reordered(matrix, kept)) + update
        nodes += others
        return factor * other_factor * inner.det().sqrt(), [nodes[k] for k in kept], rest.tolist()


def _halves(side: range) -> tuple[range, range]:
    return side[: len(side) // 2], side[len(side) // 2 :]


def _reordered(matrix: _Matrix, rows: Sequence[int], columns: Sequence[int] = ()) -> _Matrix:
    return [[row[j] for j in columns or rows] for row in (matrix[i] for i in rows)]


def _weight(fronts: Sequence[_Front]) -> arb:
    """The sign that the order of the nodes gives is the same in all sectors."""
    return abs(sum(front.factor for front in fronts) / arb(len(fronts)))


def _summed_over_second_half(fronts: Sequence[_Front]) -> list[_Front]:
    count = len(fronts[0].entries)
    half = count // 2
    order = [*range(2 * half, 2 * count), *range(2 * half)]
    return [
        _decided(
            _Front(factor, _reordered(matrix, order), entries[half:] + entries[:half]),
            [None] * (count - half),
        )
        for factor, matrix, entries in fronts
    ]


def _decided(front: _Front, choices: Sequence[_Choice]) -> _Front:
    """`front` without its first bonds. A wall covers its two nodes; else they are eliminated."""
    factor, matrix, entries = front
    open_bonds = [k for k in range(len(entries)) if k >= len(choices) or not choices[k]]
    order = [i for k in open_bonds for i in (2 * k, 2 * k + 1)]
    upper = [[matrix[i][j] for j in order[place + 1 :]] for place, i in enumerate(order)]
    for choice, entry in zip(choices, entries, strict=False):
        if choice:
            factor *= entry
            continue
        (pivot, *first), second, *upper = upper
        pivot += entry if choice is None else 0
        if pivot.contains(0):
            raise TooFewBits
        factor *= pivot
        first = [x / pivot for x in first]
        upper = [
            [x + s * f_j - f * s_j for x, f_j, s_j in zip(row, first[i:], second[i:], strict=True)]
            for i, (row, f, s) in enumerate(zip(upper, first, second, strict=True), 1)
        ]
    full = [
        [-upper[j][i - j - 1] for j in range(i)] + [arb(0), *row] for i, row in enumerate(upper)
    ]
    return _Front(factor, full, entries[len(choices) :])
