"""Long sums of an analytic function, from O(bits · log(length)) of their terms, with a bound.

Euler's transformation gives an alternating sum from its first terms. A plain sum is twice the sum
of every other term, less an alternating sum, and so on down. docs/methods/mode-sums.md has the
proof.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil, comb, log2, sqrt

from flint import arb

from ising_exact.numbers.jets import Jet

_BITS_A_TERM = log2(1 + sqrt(2))


@dataclass(frozen=True)
class SumRule:
    """Weights for Σ h(j) and Σ (−1)^j h(j) over j = `first` … `centre`, the last term halved.

    h must be even about `centre`, and analytic in the square |Re z − centre| + |Im z| < centre −
    `apex`. If |Re h| ≤ A there, each sum is missed by at most A times its error, which is about
    2^(−bits), times the number of terms for the plain sum. A short sum is taken in full.
    """

    first: int
    centre: int
    apex: int
    bits: float

    @cached_property
    def differences(self) -> int:
        """The order n of Euler's transformation: the weights fall to 0 over n terms."""
        return ceil((max(self.bits, 16) + 20) / _BITS_A_TERM * (2 - sqrt(2)))

    @cached_property
    def margin(self) -> int:
        """How many terms after the apex keep their full weight."""
        return ceil(self.differences / sqrt(2))

    @cached_property
    def levels(self) -> int:
        """How often the terms are thinned out by half."""
        span = max(0, self.centre - self.apex - 1)
        return (span // (self.margin + 2 * self.differences)).bit_length()

    @property
    def size(self) -> float:
        """About how many terms the plain sum takes, without building it."""
        if not self.levels:
            return self.centre - self.first + 1
        return (self.levels + 3) * (self.margin + self.differences) / 2

    @cached_property
    def alternating(self) -> dict[int, arb]:
        """The weights of Σ (−1)^j h(j), by ascending j. They are among those of the plain sum."""
        inner = self._reach(0) if self.levels else -1
        weights = self._whole(range(inner + 1, self.centre - self.first + 1))
        if self.levels:
            weights |= dict(self._window(inner))
        return self._by_index(
            {t: weight * (-1) ** ((self.centre - t) % 2) for t, weight in weights.items()}
        )

    @cached_property
    def plain(self) -> dict[int, arb]:
        """The weights of Σ h(j), by ascending j."""
        weights: dict[int, int] = defaultdict(int)  # by the distance from the centre
        outer = self.centre - self.first
        for level in range(self.levels + 1):
            inner = self._reach(level) if level < self.levels else -1
            for i, weight in self._whole(range(inner + 1, outer + 1)).items():
                weights[i << level] += weight << level
            for i, weight in self._window(inner) if level < self.levels else ():
                weights[i << level] += (weight if i % 2 else -weight) << level
            outer = inner // 2
        return self._by_index(weights)

    @cached_property
    def alternating_error(self) -> arb:
        """A bound on the error of the alternating sum, if |Re h| ≤ 1."""
        if not self.levels:
            return arb(0)
        n, variation = self.differences, 3 * arb(self.centre - self.apex).log()
        return 2 * (n + 4) * variation / (arb(2**n).sqrt() * comb(n + self.margin, n))

    @property
    def plain_error(self) -> arb:
        """A bound on the error of the plain sum, if |Re h| ≤ 1."""
        return self.alternating_error * (1 << self.levels)

    def _reach(self, level: int) -> int:
        """How many steps of 2^level from the centre the transformation starts."""
        return ((self.centre - self.apex - 1) >> level) - self.margin

    def _whole(self, steps: range) -> dict[int, int]:
        """Full weights, which like all weights here are multiplied by 2^n."""
        return {i: 1 << (self.differences - (i == 0)) for i in steps}

    def _window(self, reach: int) -> Iterable[tuple[int, int]]:
        return zip(range(reach, -1, -1), self._tails, strict=False)

    @cached_property
    def _tails(self) -> list[int]:
        n = self.differences
        return [2**n - head for head in accumulate(comb(n, k) for k in range(n))]

    def _by_index(self, weights: dict[int, int]) -> dict[int, arb]:
        unit = arb(2) ** -self.differences
        return {self.centre - t: weights[t] * unit for t in sorted(weights, reverse=True)}


def weighted_sum(weights: dict[int, arb], term: Callable[[int], Jet]) -> Jet:
    """Σ weight · term, over the indices that `weights` has."""
    return sum((term(j) * weight for j, weight in weights.items()), arb(0))
