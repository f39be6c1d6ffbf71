"""Repeats a computation until its balls are narrow enough, and runs many such in batches."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil
from typing import TypeVar

from ising_exact.errors import ComputationError
from ising_exact.numbers.digits import missing_bits
from ising_exact.numbers.precision import working_precision
from ising_exact.observables.records import AnyRow, Sweep
from ising_exact.runtime.execution import Execution

GUARD_BITS = 14

Point = TypeVar("Point")

_MOST_TRIES = 10
_SECONDS_A_TASK = 0.02


def until_supported(
    evaluate: Callable[[], AnyRow], bits: int, admit: Callable[[int], object], variable: str
) -> AnyRow:
    """The first result whose columns all support its digits.

    `admit` may refuse a higher precision. A failure is reported with the column `variable`.
    """
    for _ in range(_MOST_TRIES):
        with working_precision(bits):
            result = evaluate()
        balls = (getattr(result, name) for name in result.columns)
        missing = [missing_bits(ball, result.digits) for ball in balls if ball is not None]
        if not any(lack is None or lack for lack in missing):
            return result
        bits += max(bits if lack is None else lack + 2 * GUARD_BITS for lack in missing)
        admit(bits)
    where = getattr(result, variable).str(8, radius=False)
    raise ComputationError(
        f"no precision gave {result.digits} digits at {variable} = {where}: "
        "a quantity may be exactly 0 there, so ask for the others only"
    )


def in_batches(
    certify: Callable[[Point], AnyRow],
    points: Sequence[Point],
    execution: Execution,
    label: str,
    seconds: float,
) -> Sweep[AnyRow]:
    """The results at all points, which take an estimated `seconds` on one core."""
    count = len(points)
    size = ceil(max(count / 2000, min(count, count * _SECONDS_A_TASK / seconds)))
    batches = [points[start : start + size] for start in range(0, count, size)]
    done = execution.map(partial(_each, certify), batches, label=label, seconds=seconds)
    return Sweep(result for batch in done for result in batch)


def _each(certify: Callable[[Point], AnyRow], points: Sequence[Point]) -> list[AnyRow]:
    return [certify(point) for point in points]
