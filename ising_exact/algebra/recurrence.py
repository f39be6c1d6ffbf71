"""Three-term recurrences over any field. Residues register faster forms of them."""

from collections.abc import Sequence
from functools import singledispatch

from ising_exact.algebra.field import Element, Kind

Row = Sequence[Element]


@singledispatch
def step(alpha: Element, beta: Element, previous: Row, current: Row) -> Row:
    """The row new_j = current_(j−1) + current_(j+1) + α current_j + β previous_j.

    The rows are centred on one another, and each is two shorter than the one before.
    `previous` may be overwritten.
    """
    return [
        current[j - 1] + current[j + 1] + alpha * current[j] + beta * previous[j + 1]
        for j in range(1, len(current) - 1)
    ]


@singledispatch
def sweep(
    alpha: Element, beta: Element, previous: Row, current: Row, corners: Row, steps: int
) -> Row:
    """The row after `steps` steps at constant length, with α and β fixed.

    The neighbour that each end lacks is that end times its entry of `corners`.
    """
    for _ in range(steps):
        # `step` reads neither margin of the earlier row.
        padded = [corners[0] * current[0], *current, corners[1] * current[-1]]
        previous, current = current, step(alpha, beta, [beta, beta, *previous, beta, beta], padded)
    return current


@singledispatch
def products_a_step(_kind: Element) -> float:
    """What one entry of `sweep` costs for such numbers, in single products."""
    return 2


def chebyshev_pair(trace: Kind, one: Kind, n: int) -> tuple[Kind, Kind]:
    """(u_n, u_(n−1)) of u_(k+1) = trace · u_k − u_(k−1), u_0 = 0, u_1 = 1, in log n steps, n ≥ 1.

    Any other solution of the recurrence is w_n = u_n w_1 − u_(n−1) w_0.
    """
    upper, lower = one, one - one
    for bit in bin(n)[3:]:
        following = trace * upper - lower
        even = upper * (following - lower)
        if bit == "1":
            upper, lower = (following - upper) * (following + upper), even
        else:
            upper, lower = even, (upper - lower) * (upper + lower)
    return upper, lower
