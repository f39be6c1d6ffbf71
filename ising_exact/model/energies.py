"""The energies of many states at once."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ising_exact.model.units import common_unit, in_units

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Sums of 2^29 such pieces are exact in a float.
_PIECE_BITS = 24
_SIGNS_AT_ONCE = 1 << 22


def batch_energies(
    states: NDArray[np.int8],
    bonds: Sequence[tuple[int, int, Fraction]],
    fields: Sequence[Fraction],
    constant: Fraction,
) -> NDArray[np.float64]:
    """For each row of ±1, correctly rounded."""
    import numpy as np

    unit = common_unit(numbers := [*(J for _, _, J in bonds), *fields])
    whole = [in_units(unit, J) for J in numbers]
    shifts = range(0, max(map(abs, whole)).bit_length() + 1, _PIECE_BITS)
    mask = (1 << _PIECE_BITS) - 1
    pieces = np.array([[abs(J) >> shift & mask for shift in shifts] for J in whole], float)
    pieces[[J < 0 for J in whole]] *= -1
    first, second = np.array([bond[:2] for bond in bonds], int).reshape(-1, 2).T
    totals = []
    for start in range(0, len(states), count := _SIGNS_AT_ONCE // len(whole) + 1):
        some = states[start : start + count]
        sums = (np.hstack([some[:, first] * some[:, second], some]) @ pieces).astype(np.int64)
        totals += (sums.astype(object) @ np.array([1 << k for k in shifts], object)).tolist()
    rounded = {total: float(constant - total * unit) for total in set(totals)}
    return np.array([rounded[total] for total in totals], float)
