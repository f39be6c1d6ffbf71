"""The Pfaffian, with its sign, by skew elimination over any field."""

from collections.abc import Mapping

from ising_exact.algebra.field import Element


def pfaffian(order: int, upper: Mapping[tuple[int, int], Element]) -> Element:
    """Pf A for the antisymmetric matrix with A_ij = upper[i, j], i < j, and zero where absent.

    Only stored entries are touched, so a band of width w costs order · w² operations. The pivot
    is the nearest non-zero entry: exact in an exact field, while floats need spare digits.

    >>> from fractions import Fraction
    >>> pfaffian(4, {(0, 2): Fraction(2), (1, 3): Fraction(3)})
    Fraction(-6, 1)
    """
    rows: list[dict[int, Element]] = [{} for _ in range(order)]
    for (i, j), entry in upper.items():
        rows[i][j] = entry
    eliminated = [False] * order
    result: Element = 1
    for first in range(order):
        if eliminated[first]:
            continue
        top = {j: entry for j, entry in rows[first].items() if entry}
        if not top:
            return result * 0
        second, reciprocal = _pivot(top)
        between = [i for i in range(first + 1, second) if not eliminated[i]]
        # Moving row and column `second` up beside `first` passes each of those in between.
        pivot = top.pop(second)
        result = result * (-pivot if len(between) % 2 else pivot)
        partner = {i: -rows[i].pop(second) for i in between if second in rows[i]} | rows[second]
        rows[first] = rows[second] = {}
        eliminated[second] = True
        _update(rows, {j: entry * reciprocal for j, entry in top.items()}, partner)
    return result


def _pivot(row: dict[int, Element]) -> tuple[int, Element]:
    """The nearest column whose entry has an inverse. Non-zero lanes may still hold a zero."""
    for column in sorted(row):
        try:
            return column, 1 / row[column]
        except ZeroDivisionError:
            continue
    raise ZeroDivisionError("no entry of the row is a pivot in every lane")


def _update(
    rows: list[dict[int, Element]], first: dict[int, Element], second: dict[int, Element]
) -> None:
    """The Schur complement: A_ij += second_i first_j − first_i second_j."""
    for i, left in second.items():
        for j, right in first.items():
            if i < j:
                term = left * right
                rows[i][j] = rows[i][j] + term if j in rows[i] else term
            elif j < i:
                rows[j][i] = rows[j].get(i, 0) - left * right
