"""Whether deviations are larger than their standard errors allow.

Half of the false-alarm rate goes to the largest deviation of all, and half to the χ² of each
quantity. Both are shared out by Bonferroni's inequality, so the quantities may be correlated.
"""

from collections.abc import Sequence
from math import erfc, sqrt
from typing import NamedTuple

import numpy as np
from flint import arb

from ising_exact.comparison.dataset import Floats
from ising_exact.numbers.precision import working_precision

FALSE_ALARM_RATE = 0.001
_FAR_TAIL = 40


class Scores(NamedTuple):
    """Deviations in standard errors, and how many parameters were fitted to them."""

    values: Floats
    fitted: int = 0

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


def is_too_good(scores: Scores) -> bool:
    """Whether the data lie far closer than their errors would let them."""
    is_small = scores.freedom > 0 and scores.chi2 < scores.freedom / 10
    return is_small and 1 - scores.chance_of_more() < FALSE_ALARM_RATE
