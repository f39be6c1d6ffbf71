"""Ground states of a torus, where the lightest walls may wind round it and bound no spins.

Given the spins on one row and one column, the rest is a rectangle with fields on its edge.
The torus is cooled until Z shows that no other choice can hold a state as low as the best one.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil, inf, log
from statistics import median_low

from flint import arb

from ising_exact.errors import GaveUp
from ising_exact.model.drawing import Drawing
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.routes.matching.seams import SeamWeights, TooFewBits
from ising_exact.routes.matching.walls import SECTORS, Lowest, WallGraph, planar_lowest, wall_weight

MAX_BITS = 1 << 18
# A search goes on while the choices still untried weigh less than this many ground states.
_WORTH_SEARCHING = 16


def torus_lowest(drawing: Drawing, max_bits: int = MAX_BITS) -> Lowest:
    """The ground states of a torus without fields, whose sides are at least 3."""
    drawing, parts = _connected(drawing)
    graph = WallGraph(_clipped(drawing))
    optimum = graph.optimum()
    count = sum(optimum.signed_count(graph.sector_signs(sector)) for sector in SECTORS) // 4
    walls = graph.walls(optimum)
    if not any(sum(walls[bond] for bond in seam) % 2 for seam in graph.seams):
        spins = graph.spins(walls)
        graph.require_weight(spins, optimum.weight)
    else:
        count, spins = _Cooling(graph, optimum.weight, count, max_bits).lowest()
    return Lowest(count << parts, spins)


def _connected(drawing: Drawing) -> tuple[Drawing, int]:
    """Joins the parts that no bond connects, and counts them. Each new bond halves every level."""
    couplings = {True: list(drawing.horizontal), False: list(drawing.vertical)}
    typical = _typical([*drawing.horizontal, *drawing.vertical])
    above, parts = list(range(drawing.grid.sites)), 1

    def part(site: int) -> int:
        while above[site] != site:
            above[site] = above[above[site]]
            site = above[site]
        return site

    for i, j, horizontal, _ in sorted(
        drawing.grid.bonds(), key=lambda bond: not couplings[bond.horizontal][bond.first]
    ):
        if part(i) != part(j):
            above[part(i)] = part(j)
            if not couplings[horizontal][i]:
                couplings[horizontal][i], parts = typical, parts + 1
    return replace(drawing, horizontal=couplings[True], vertical=couplings[False]), parts


def _clipped(drawing: Drawing) -> Drawing:
    """Weakens bonds that every ground state satisfies, since a strong bond costs precision.

    A bond that outweighs the others of one of its spins is such a bond, and stays one.
    """
    couplings = {True: list(drawing.horizontal), False: list(drawing.vertical)}
    margin = _typical([*drawing.horizontal, *drawing.vertical])
    bonds = list(drawing.grid.bonds())
    load = [0] * drawing.grid.sites
    for i, j, horizontal, _ in bonds:
        load[i] += abs(couplings[horizontal][i])
        load[j] += abs(couplings[horizontal][i])
    for i, j, horizontal, _ in (*bonds, *reversed(bonds)):
        J = couplings[horizontal][i]
        if (excess := 2 * abs(J) - min(load[i], load[j]) - margin) > 0:
            couplings[horizontal][i] -= excess if J > 0 else -excess
            load[i] -= excess
            load[j] -= excess
    return replace(drawing, horizontal=couplings[True], vertical=couplings[False])


def _typical(couplings: list[int]) -> int:
    return median_low([abs(J) for J in couplings if J] or [1])


class _Cooling:
    """Finds the lightest walls that bound spins. Counts take σ and −σ as one state.

    No walls are lighter than `bound`, and `count_at_bound` states have that weight.
    """

    def __init__(self, graph: WallGraph, bound: int, count_at_bound: int, max_bits: int) -> None:
        self._graph, self._bound, self._count_at_bound = graph, bound, count_at_bound
        self._max_bits, self._typical = max_bits, _typical(graph.weights)
        self._solved: dict[tuple[bool, ...], tuple[int, Lowest]] = {}

    @property
    def _best(self) -> tuple[int, Lowest]:
        return min(self._solved.values(), key=lambda solved: solved[0])

    def lowest(self) -> Lowest:
        """The count and a state, with the weights exp(−b · walls) for ever larger b."""
        faces = self._graph.faces
        b, bits, ln_before = Fraction(3, self._typical), 256 + 16 * max(faces.L, faces.M), inf
        while bits <= self._max_bits:
            try:
                with working_precision(bits):
                    seams = SeamWeights(self._graph, to_ball(b), 20)
                    count = self._by_search(seams, to_ball(b))
                    states = seams.total * (to_ball(b) * self._best[0]).exp()
                    ln_states = float(states.log())
            except TooFewBits:
                bits *= 2
                continue
            lost = bits - seams.spare_bits
            if not count and not self._count_at_bound:
                if 2 * b > log(faces.sites):  # one unit up, states are already rare
                    count = self._by_spacing(b, states, lost / b)
                elif abs(ln_before - ln_states) < 1e-3:  # Z has levelled off: there is a gap
                    count = self._by_curvature(b, ln_states, lost / b)
            if count:
                return Lowest(count, self._best[1].spins)
            b, bits, ln_before = 2 * b, 2 * lost + lost // 4 + 128, ln_states
        raise GaveUp(
            f"the lowest levels of this torus cannot be told apart with {self._max_bits} bits: "
            "they lie too close for the size of its couplings. Round the couplings to fewer digits"
        )

    def _by_search(self, seams: SeamWeights, b: arb) -> int:
        """The count, if all choices on the seams that weigh as much as one best state are tried."""
        untried = seams.total
        for walls, weight in seams.choices():
            if tuple(walls) not in self._solved:
                self._solved[tuple(walls)] = self._solve(walls)
            if self._best[0] == self._bound:
                return self._count_at_bound
            seams.threshold = (-b * self._best[0]).exp()
            untried -= weight
            if not untried < _WORTH_SEARCHING * seams.threshold:
                return 0
        least = self._best[0]
        return sum(lowest.degeneracy for weight, lowest in self._solved.values() if weight == least)

    def _solve(self, walls: list[bool]) -> tuple[int, Lowest]:
        """The weight and the lowest states, given the walls across the last row and column."""
        drawing = self._graph.drawing
        L, M = drawing.L, drawing.M
        spins = [0] * (L * M - 1) + [1]
        crosses = (range((L - 1) * M, L * M), walls[:M]), (range(M - 1, L * M, M), walls[M:])
        for sites, is_wall in crosses:
            spin = 1
            for site, flips in zip(sites, is_wall, strict=True):
                spins[site] = spin = -spin if flips else spin
        fields = [0] * (L * M)
        for i, j, J in drawing.bonds():
            fields[i] += J * spins[j]
            fields[j] += J * spins[i]
        inside = [l * M + m for l in range(L - 1) for m in range(M - 1)]
        horizontal = [0 if spins[i + M] else drawing.horizontal[i] for i in inside]
        vertical = [0 if spins[i + 1] else drawing.vertical[i] for i in inside]
        rest = Drawing(L - 1, M - 1, horizontal, vertical, drawing.rigid, range(len(inside)))
        count, state = planar_lowest(rest := rest.framed([fields[i] for i in inside]))
        for site, place in zip(inside, rest.places, strict=False):
            spins[site] = state[place]
        return wall_weight(drawing, spins), Lowest(count // 2, spins)

    def _by_spacing(self, warm: Fraction, warm_states: arb, loss: Fraction) -> int:
        """The count, from Z in units of the best state at one more b; 0 if there is a better state.

        Levels lie whole units apart. So a lower one would add at least e^b, and from `warm` to b
        the higher ones shrink by e^(b − warm) or more.
        """
        b = warm + ceil(float(warm_states.log())) + 2
        accuracy = ceil(b / log(2)) + 20
        with working_precision(2 * accuracy):
            states = self._states(b, accuracy, loss)
            if not states < to_ball(b).exp():
                return 0
            higher = warm_states * to_ball(warm - b).exp()
            return int(states.union(states - higher).unique_fmpz() or 0)

    def _by_curvature(self, warm: Fraction, ln_states: float, loss: Fraction) -> int:
        """The count, if Z in units of the best state is straight enough in b; else 0.

        A level Δ ≠ 0 away adds its weight times 4 sinh²(hΔ/2) ≥ h² to the second difference.
        """
        steps = 4 * self._typical
        h, nats = Fraction(1, steps), ceil(ln_states + 2 * log(steps)) + 20
        b, accuracy = warm * max(14, nats) / 14, ceil(nats / log(2))
        with working_precision(2 * accuracy):
            below, states, above = (self._states(b + k * h, accuracy, loss) for k in (-1, 0, 1))
            others = (below - 2 * states + above) * steps**2
            return int(states.union(states - others).unique_fmpz() or 0) if others < 1 else 0

    def _states(self, b: Fraction, accuracy: int, loss: Fraction) -> arb:
        """Z/2 in units of the best state, or NaN if too costly. Expects to lose `loss` · b bits."""
        bits = ceil(loss * b) + accuracy + 64
        while bits <= self._max_bits:
            with suppress(TooFewBits), working_precision(bits):
                seams = SeamWeights(self._graph, to_ball(b), accuracy)
                if seams.spare_bits >= accuracy:
                    return seams.exact_total * (to_ball(b) * self._best[0]).exp()
            bits += bits // 2
        return arb.nan()
