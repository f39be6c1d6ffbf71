"""Raises the precision until each correlation has its digits, or is shown to be 0 or negligible."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from heapq import nlargest, nsmallest
from math import ceil, log2

from flint import arb

from ising_exact.errors import ComputationError
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.digits import missing_bits
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.observables.certified_job import rough_beta
from ising_exact.observables.correlations.system import SpinSystem
from ising_exact.observables.rising_precision import GUARD_BITS
from ising_exact.routes.gluing.spins.passes import SitePairs
from ising_exact.runtime.execution import Execution

Pair = tuple[int, int]

_MOST_TRIES = 14
# What the proof of exact zeros may cost: so many seconds, or so many first tries.
_SECONDS_FOR_ZEROS, _TRIES_FOR_ZEROS = 10, 3


class PairJob:
    """Correlations in `system` at one temperature. `are_bonds` says that they are neighbours."""

    def __init__(
        self,
        system: SpinSystem,
        temperature: Temperature,
        couplings: tuple[Fraction, Fraction],
        digits: int,
        execution: Execution,
        are_bonds: bool,
    ) -> None:
        self._system, self._digits, self._execution = system, digits, execution
        self._are_bonds = are_bonds
        self._balls = partial(temperature.balls, *couplings)
        self._rough_beta = rough_beta(temperature, *couplings)
        self._goal = bits_for(digits) + GUARD_BITS

    def run(self, pairs: Sequence[Pair]) -> list[arb]:
        """Each ball supports the digits, or else is centred on 0 and bounds the magnitude."""
        beta = self._rough_beta
        images = [self._system.symmetry.image(*pair) for pair in pairs]
        wanted = sorted({(a, b) for sign, a, b in images if sign and a != b})
        if beta.is_zero() or not wanted:
            found = dict.fromkeys(wanted, arb(0))
        elif not beta.is_finite() and (spins := self._system.rigid_spins(self._execution)):
            found = {(a, b): arb(spins[a] * spins[b]) for a, b in wanted}
        else:
            found = self._certified(wanted, beta)
        signed = {1: found, -1: {pair: ball.neg(exact=True) for pair, ball in found.items()}}
        return [signed[sign][a, b] if sign and a != b else arb(sign) for sign, a, b in images]

    def _certified(self, pending: list[Pair], beta: arb) -> dict[Pair, arb]:
        system, found = self._system, dict[Pair, arb]()
        bits, negligible = self._goal, arb(0)  # at T = 0 enough bits give every fraction
        if beta.is_finite():
            bits += system.cost.lost_bits(system.coupling(beta), not self._are_bonds)
            negligible = arb(2) ** -(2 * self._goal + self._smallness(beta))
        budget = _TRIES_FOR_ZEROS * system.cost.seconds(bits, self._descents(pending))
        may_prove = beta.is_finite()
        for _ in range(_MOST_TRIES):
            balls = dict(zip(pending, self._one_try(pending, bits), strict=True))
            tiny = [p for p, x in balls.items() if x.contains(0) and x.rad() < 2.0**-30]
            if tiny and may_prove:
                may_prove = False
                arguments = partial(self._requests, tiny), self._descents(tiny), self._execution
                proved = system.vanishing(*arguments, max(budget, _SECONDS_FOR_ZEROS)) or ()
                balls |= {p: arb(0) for p, is_zero in zip(tiny, proved, strict=False) if is_zero}
            lacks = {pair: missing_bits(ball, self._digits) for pair, ball in balls.items()}
            for pair, ball in balls.items():
                if lacks[pair] == 0:
                    found[pair] = ball
                elif lacks[pair] is None and ball.rad() < negligible:
                    found[pair] = arb(0, ball.abs_upper())
            if not (pending := [pair for pair in pending if pair not in found]):
                return found
            bits += max(bits if lacks[p] is None else (lacks[p] or 0) + 32 for p in pending)
        raise ComputationError(f"no precision gave {self._digits} digits of every correlation")

    def _one_try(self, pairs: list[Pair], bits: int) -> list[arb]:
        requests, descents = partial(self._requests, pairs), self._descents(pairs)
        with working_precision(bits):
            if not (beta := self._balls()[1]).is_finite():
                return self._system.cold(requests, descents, self._execution)
            found = self._system.warm(requests, descents, beta, self._execution)
        return found.values if found else [arb.nan()] * len(pairs)

    def _requests(self, pairs: list[Pair], parts: int) -> list[SitePairs]:
        places, size = self._system.places, ceil(len(pairs) / parts)
        placed = [(places[a], places[b]) for a, b in pairs]
        shares = (placed[start : start + size] for start in range(0, len(placed), size))
        return [SitePairs(self._system.layout, share, self._are_bonds) for share in shares]

    def _descents(self, pairs: list[Pair]) -> float:
        """The large regions cost most, and a few pairs already pass through them."""
        share = len(pairs) / self._system.bonds.sites / (1 + self._are_bonds)
        backwards = 0.2 if self._system.layout.is_torus else 0.55
        return float(min(1, 0.2 + share**0.5)) * (backwards if self._are_bonds else 1)

    def _smallness(self, beta: arb) -> int:
        """The bits by which a long path of the weakest bonds, or a wall, makes a term small."""
        bonds = self._system.bonds
        sizes = [abs(J) for J in bonds.horizontal + bonds.vertical + bonds.fields if J]
        span = bonds.L + bonds.M
        weak, strong = (
            [float(beta * to_ball(J)) for J in pick(span, sizes)] for pick in (nsmallest, nlargest)
        )
        walls = sum(min(K, 4 * self._system.coupling(beta)) for K in strong)
        return ceil(sum(1 - log2(min(max(K, 1e-300), 1)) for K in weak) + 3 * walls)
