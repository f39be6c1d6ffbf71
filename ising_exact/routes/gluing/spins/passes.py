"""Downward passes spread over workers, and guesses at what they cost. No bound rests on a guess."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil, log2
from typing import Self, TypeAlias

from flint import arb

from ising_exact.numbers.pickling import map_in_balls
from ising_exact.routes.gluing.assembly import PLAIN, TWISTED
from ising_exact.routes.gluing.cost import Losses, effort
from ising_exact.routes.gluing.layout import Layout
from ising_exact.routes.gluing.matrices import PrecisionLost
from ising_exact.routes.gluing.spins.downward import DownwardPass
from ising_exact.runtime.cost import Cost
from ising_exact.runtime.execution import SMALL_JOB_SECONDS, Execution

# Gives the Z of a pass, and then any number of sums of Z·⟨σσ'⟩. It must pickle.
Request: TypeAlias = Callable[[DownwardPass], list[arb]]

# Workers repeat the upward pass, so they pay later than for other jobs.
_SECONDS_WORTH_SHARING = 4 * SMALL_JOB_SECONDS
_KINDS_OF_BOND = 2


@dataclass(frozen=True)
class SitePairs:
    """The request for pairs of distinct sites. If they are `bonds`, they share one pass."""

    layout: Layout
    pairs: Sequence[tuple[int, int]]
    bonds: bool

    def __call__(self, downward: DownwardPass) -> list[arb]:
        joined = [pair for pair in self.pairs if self.bonds and self.layout.are_joined(*pair)]
        sums: dict[tuple[int, int], arb] = {}
        # A uniform torus has only two kinds of bond, and a term of Z that is 0 at T_c.
        if len(joined) > _KINDS_OF_BOND:
            sums.update(zip(joined, downward.across_bonds(joined), strict=True))
        targets: dict[int, list[int]] = {}
        for a, b in self.pairs:
            if (a, b) not in sums:
                targets.setdefault(a, []).append(b)
        for a, others in targets.items():
            pairs = ((a, b) for b in others)
            sums.update(zip(pairs, downward.from_site(a, others), strict=True))
        return [downward.partition_function(self.pairs[0][0]), *(sums[pair] for pair in self.pairs)]


def parts_for(layout: Layout, execution: Execution, seconds: float) -> int:
    """Into how many requests `seconds` of work are best cut."""
    if seconds < _SECONDS_WORTH_SHARING:
        return 1
    workers = max(execution.local_workers, 2 * (execution.executor is not None))
    return max(1, workers // (1 + layout.is_torus))


def means(
    layout: Layout, beta: arb, requests: Sequence[Request], execution: Execution, seconds: float
) -> list[arb] | None:
    """Z, and what the requests give divided by it. None if the working precision is too low."""
    is_shared = seconds >= _SECONDS_WORTH_SHARING
    has_help = execution.local_workers > 1 or execution.executor is not None
    is_split = layout.is_torus and is_shared and has_help
    groups = [(PLAIN,), (TWISTED,)] if is_split else [(PLAIN, TWISTED)]
    tasks = [(beta, request, twists) for request in requests for twists in groups]
    done = map_in_balls(
        execution, partial(_one_try, layout), tasks, "correlations", seconds * is_shared
    )
    if None in done:
        return None
    values: list[arb] = []
    for start in range(0, len(done), len(groups)):
        shares = done[start : start + len(groups)]
        Z, *sums = (sum(terms, arb(0)) for terms in zip(*shares, strict=True))
        if not Z > 0:
            return None
        values += (one / Z for one in sums)
    return [Z / 2**layout.spare_spins, *values]


def _one_try(layout: Layout, task: tuple[arb, Request, tuple[int, ...]]) -> list[arb] | None:
    beta, request, twists = task
    try:
        sums = request(DownwardPass(layout, beta, twists))
    except PrecisionLost:
        return None
    return sums if all(one.is_finite() for one in sums) else None


@dataclass(frozen=True)
class PassCost:
    """Fitted to sides from 8 to 32."""

    losses: Losses
    products: float
    balls: float
    span: int
    is_torus: bool

    @classmethod
    def of(cls, layout: Layout) -> Self:
        """From the shape, and from a sample of the plaquettes."""
        L, M = layout.L, layout.M
        products, balls = effort(layout)
        # Every patch is kept, and each level of the tree holds about 16 entries a site.
        kept = 16 * L * M * (2 + 2 * log2(min(L, M))) * (not layout.has_tiles or 0.7)
        return cls(
            Losses.of(layout), products + 2000 * L * M, kept + 4 * balls, L + M, layout.is_torus
        )

    def lost_bits(self, K: float, reach: bool = True) -> int:
        """When a typical bond has |J|/T = K. If `reach`, distant pairs need relative accuracy."""
        glassy = self.losses.frustration
        # In the ordered phase the line between two spins is a wall, whose weight is divided by.
        wall = (3 + 2 * self.is_torus) * max(0, K - 0.4) + 2 * self.is_torus * (K > 0.45)
        line = (1 - glassy) * wall - 0.27 * reach * log2(min(2 * K, 1))
        return ceil(12 + self.losses.bits(K, 0) * (1 + 0.55 * glassy) + self.span * line)

    def cost(self, bits: int, passes: float) -> Cost:
        """Of the upward pass and so many passes down to all sites."""
        each = 2.5e-8 + 2.5e-9 * (bits / 64) ** 1.4
        seconds = self.products * each * (1 + passes * (14 if self.is_torus else 2.5))
        return Cost.in_balls(seconds, self.balls, bits, tasks=max(passes, self.span))
