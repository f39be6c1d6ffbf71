"""Whether deviations are larger than their standard errors allow.

Half of the false-alarm rate goes to the largest deviation of all, and half to the χ² of each
quantity. Both are shared out by Bonferroni's inequality, so the quantities may be correlated.
Where the rows of a quantity are correlated too, its χ² per row is held against one degree of
freedom, which bounds its tail under any correlation (Székely and Bakirov, 2003).
"""

from collections.abc import Sequence
from math import erfc, log, sqrt
from typing import NamedTuple

import numpy as np
from flint import arb

from ising_exact.comparison.dataset import Floats
from ising_exact.numbers.precision import working_precision

FALSE_ALARM_RATE = 0.001
IMPROVEMENT = 5
_FAR_TAIL = 40
# A wrong model is t times as likely as the right one with a chance below 1/t, and 300 are tried.
_SIGNIFICANT_GAIN = 2 * log(300 / FALSE_ALARM_RATE)
_SMOOTH, _SMOOTH_BY_CHANCE = 0.3, 0.05


class Scores(NamedTuple):
    """Normal scores, how many parameters were fitted to them, and whether they share samples."""

    values: Floats
    fitted: int = 0
    are_correlated: bool = False

    @classmethod
    def of(cls, deviations: Floats, errors: Floats, fitted: int = 0) -> "Scores":
        """Rows without an error, or with one of 0, do not count."""
        usable = (errors > 0) & np.isfinite(errors)
        return cls(deviations[usable] / errors[usable], fitted)

    @property
    def freedom(self) -> int:
        return len(self.values) - self.fitted

    @property
    def chi2(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.sum(self.values**2))

    def chance_of_more(self) -> float:
        """The chance of a larger χ²."""
        if self.are_correlated:
            return erfc(sqrt(self.chi2 / len(self.values) / 2))
        if self.chi2 > self.freedom + _FAR_TAIL * (sqrt(self.freedom) + _FAR_TAIL):
            return 0
        with working_precision(128 + self.freedom.bit_length()):
            return float(arb(self.chi2 / 2).gamma_upper(arb(self.freedom) / 2, regularized=1))


def rejected(quantities: Sequence[Scores]) -> list[bool]:
    """For each quantity, whether it disagrees. One without error bars does not."""
    judged = [scores for scores in quantities if scores.freedom > 0]
    rows = sum(len(scores.values) for scores in judged)

    def disagrees(scores: Scores) -> bool:
        largest = erfc(np.max(np.abs(scores.values)) / sqrt(2))
        return min(largest * rows, scores.chance_of_more() * len(judged)) < FALSE_ALARM_RATE / 2

    return [scores.freedom > 0 and disagrees(scores) for scores in quantities]


def fit_better(own: Sequence[Scores], other: Sequence[Scores]) -> bool:
    """Whether data that fail with the scores `own` pass with `other`, and significantly better."""
    gain = sum(one.chi2 for one in own) - sum(one.chi2 for one in other)
    return any(rejected(own)) and not any(rejected(other)) and gain > _SIGNIFICANT_GAIN


def come_nearer(own: Floats, other: Floats, fitted: int = 0) -> bool:
    """The same for the sizes of deviations that have no errors, so that their noise is unknown.

    Noise in n rows falls within r times its length of a given point with a chance of about rⁿ.
    """
    with np.errstate(all="ignore"):
        ratio, rows = other.sum() / own.sum(), own.sum() ** 2 / np.sum(own**2)
        return bool(ratio < 1 / IMPROVEMENT and ratio ** (rows - fitted) < FALSE_ALARM_RATE)


def are_smooth(scores: Floats) -> bool:
    """Whether neighbouring scores differ far less than independent ones do, biased or not."""
    with np.errstate(all="ignore"):
        steps = np.diff(scores) / sqrt(2)
    if len(steps) < 2 or not np.mean(steps**2) < _SMOOTH:
        return False
    # Successive steps are correlated, which leaves two thirds of their degrees of freedom.
    fewer = np.full(max(1, 2 * len(steps) // 3), sqrt(np.mean(steps**2)))
    return 1 - Scores(fewer).chance_of_more() < _SMOOTH_BY_CHANCE


def is_too_good(scores: Scores) -> bool:
    """Whether the data lie far closer than their errors would let them."""
    is_small = scores.freedom > 0 and scores.chi2 < scores.freedom / 10
    return is_small and 1 - scores.chance_of_more() < FALSE_ALARM_RATE
