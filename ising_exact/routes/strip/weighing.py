"""The sums of a strip at one temperature, in balls, for couplings of any value.

Every term is positive, so they lose only the bits of the number of operations.
"""

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

from flint import arb, arb_poly, arb_series

from ising_exact.numbers.jets import Jet, coefficients, from_coefficients, variable
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.small_jets import log1p
from ising_exact.routes.strip.counting import shares
from ising_exact.routes.strip.elimination import Merge, Partial, SpinStrip
from ising_exact.runtime.execution import Execution

_CACHED_WEIGHTS = 4096


class Expansion(Enum):
    """What Z is expanded in. With k spins down, a state has the further factor in the comment."""

    MOMENTS = "moments"  # exp(εk)
    DISTRIBUTION = "distribution"  # ε^k


@dataclass(frozen=True)
class Weighing:
    """The first `length` coefficients of Z in ε, without the strip's constant energy."""

    strip: SpinStrip
    expansion: Expansion
    length: int

    def cost(self, bits: int) -> tuple[float, float]:
        """A guess at the seconds on one core, and the balls that a worker holds."""
        n = self.length
        products = n / 2 if self.expansion is Expansion.DISTRIBUTION else n * (n + 1) / 2
        return _cost(self.strip, n, products, bits)

    def coefficients(self, beta: arb, execution: Execution) -> list[arb]:
        """At the working precision, for 0 < β < ∞."""
        bits = current_precision()
        tasks = [(pack(beta), bits, firsts) for firsts in shares(self.strip)]
        parts = execution.map(self._part, tasks, label="columns", seconds=self.cost(bits)[0])
        return [sum(column, arb(0)) for column in zip(*map(unpack, parts), strict=True)]

    def _part(self, task: tuple[Any, int, list[tuple[int, int]]]) -> Any:
        packed, bits, firsts = task
        is_whole = self.expansion is Expansion.DISTRIBUTION
        with working_precision(bits, None if is_whole else self.length):
            beta, unit = unpack(packed), to_ball(self.strip.unit)

            @lru_cache(_CACHED_WEIGHTS)
            def weight(energy: int, downs: int) -> Any:
                exponent = -energy * unit
                if is_whole:
                    return arb_poly([0] * downs + [(beta * exponent).exp()])
                return arb_series([beta * exponent, downs], prec=self.length).exp()

            def merge(up: int, a: Any, down: int, b: Any) -> Partial:
                if is_whole:
                    return up, a + (b * weight(down - up, 0)).left_shift(1)
                return up, a + b * weight(down - up, 1)

            total = 0 * weight(0, 0)
            for first, copies in firsts:
                energy, value = self.strip.total(first, weight(0, 0), merge)
                total += value * weight(energy, first.bit_count()) * copies
            return pack([total[k] for k in range(self.length)])


@dataclass(frozen=True)
class Excitations:
    """ln Z + βE₀ with `order` derivatives in β, however cold it is.

    The lowest states of each partial sum are counted apart from the weight of the others, so
    that the heat and the entropy are no small differences.
    """

    strip: SpinStrip
    order: int

    def cost(self, bits: int) -> tuple[float, float]:
        """A guess at the seconds on one core, and the balls that a worker holds."""
        n = self.order + 1
        return _cost(self.strip, n + 1, n * (n + 1) / 2 + 8, bits)

    def above_ground(self, beta: arb, execution: Execution) -> tuple[Fraction, Jet]:
        """E₀ and the jet, at the working precision, for 0 < β < ∞."""
        bits = current_precision()
        tasks = [(pack(beta), bits, firsts) for firsts in shares(self.strip)]
        parts = execution.map(self._part, tasks, label="columns", seconds=self.cost(bits)[0])
        with working_precision(bits, self.order + 1):
            merge = self._merging(beta)
            sums = ((E, (unpack(n), from_coefficients(unpack(rest)))) for E, n, rest in parts)
            energy, (count, rest) = reduce(lambda a, b: merge(*a, *b), sums)
            lowest = energy * self.strip.unit + self.strip.constant_energy
            return lowest, log1p(rest / count) + count.log()

    def _part(self, task: tuple[Any, int, list[tuple[int, int]]]) -> tuple[int, Any, Any]:
        packed, bits, firsts = task
        with working_precision(bits, self.order + 1):
            merge, nothing = self._merging(unpack(packed)), 0 * variable(arb(0), self.order)
            sums = (self.strip.total(first, (arb(n), nothing), merge) for first, n in firsts)
            energy, (count, rest) = reduce(lambda a, b: merge(*a, *b), sums)
            return energy, pack(count), pack(coefficients(rest))

    def _merging(self, beta: arb) -> Merge:
        slope = variable(beta, self.order) * -to_ball(self.strip.unit)
        weight = lru_cache(_CACHED_WEIGHTS)(lambda gap: (slope * gap).exp())

        def merge(one: int, a: Any, other: int, b: Any) -> Partial:
            if one == other:
                return one, (a[0] + b[0], a[1] + b[1])
            if other < one:
                one, a, other, b = other, b, one, a
            return one, (a[0], a[1] + (b[1] + b[0]) * weight(other - one))

        return merge


def _cost(strip: SpinStrip, balls: int, products: float, bits: int) -> tuple[float, float]:
    each = 1.5e-6 + products * (7e-8 + 2e-9 * (bits / 64) ** 1.55)
    return strip.states * strip.sites * each, 2.0 ** min(strip.M, 200) * (balls + 2)
