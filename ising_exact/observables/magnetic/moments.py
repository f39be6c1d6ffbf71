"""The seven magnetic quantities, and how they follow from the moments of the magnetization."""

from collections.abc import Mapping
from fractions import Fraction
from math import comb
from typing import NamedTuple

from flint import arb

from ising_exact.numbers.precision import to_ball
from ising_exact.observables.thermal_job import MAGNETIC

MEAN, ABS_MEAN, SQUARE, FOURTH, CHI, ABS_CHI, BINDER = MAGNETIC


class SpinMoments(NamedTuple):
    """⟨S⟩, ⟨|S|⟩, ⟨S²⟩ and ⟨S⁴⟩ of the sum S of all spins. One that is not known is NaN."""

    first: arb
    absolute: arb
    second: arb
    fourth: arb

    def quantities(self, N: int, beta: arb) -> dict[str, arb]:
        """For 0 < β < ∞."""
        first, absolute, second, fourth = self
        return {
            MEAN: first / N,
            ABS_MEAN: absolute / N,
            SQUARE: second / N**2,
            FOURTH: fourth / N**4,
            CHI: beta * (second - first * first) / N,
            ABS_CHI: beta * (second - absolute * absolute) / N if N > 1 else arb(0),
            BINDER: 1 - fourth / (3 * second * second),
        }


def powers(S: int) -> tuple[int, int, int, int]:
    """What a state adds to each of the `SpinMoments`."""
    return S, abs(S), S**2, S**4


def at_infinite_temperature(N: int) -> dict[str, arb]:
    """Free spins."""
    absolute = arb(N * comb(N - 1, (N - 1) // 2)) / arb(2) ** (N - 1)
    return SpinMoments(arb(0), absolute, arb(N), arb(N * (3 * N - 2))).quantities(N, arb(0))


def in_ground_states(N: int, counts: Mapping[int, int]) -> dict[str, arb]:
    """The limits T → 0, from the number of ground states with each sum of the spins."""
    weighted = ([count * power for power in powers(S)] for S, count in counts.items())
    total = sum(counts.values())
    exact = [Fraction(sum(column), total) for column in zip(*weighted, strict=True)]
    first, absolute, second, fourth = exact
    return SpinMoments(*map(to_ball, exact)).quantities(N, arb(1)) | {
        CHI: arb.pos_inf() if second > first**2 else arb(0),
        ABS_CHI: arb.pos_inf() if second > absolute**2 else arb(0),
        # Otherwise both moments vanish like the weight of one excited level.
        BINDER: to_ball(1 - fourth / (3 * second**2)) if second else arb.neg_inf(),
    }
