"""How far a number may have moved when it was stored and written down."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from ising_exact.comparison.dataset import Floats

# A writer drops trailing zeros, so a short number is not a rough one.
_FEWEST_FIGURES, _FEWEST_DECIMALS = 4, 3
_ROUNDINGS_IN_SINGLE = 4
# What summing a long run in doubles loses, relative to the mean.
_SUM_OF_DOUBLES = 1e-11


def roundings(column: Sequence[Decimal]) -> Floats:
    """Half a unit of the last figure that the column's format has, or what its precision lost."""
    values, (places, figures) = np.array(column, float), _formats(column)
    if not np.isfinite(places).any():
        return np.zeros(len(column))
    finest, most = np.nanmin(places), max(np.nanmax(figures), _FEWEST_FIGURES)
    by_figures = np.where(values == 0, -np.inf, places + figures - most)
    with np.errstate(all="ignore"):
        written = 10 ** np.maximum(by_figures, finest if finest <= -_FEWEST_DECIMALS else -np.inf)
        single = values.astype(np.float32)
        is_single = np.abs(single - values) <= written / 2 + 1e-15 * np.abs(values)
        is_single |= single.astype(str).astype(float) == values
        lost = np.where(is_single, _ROUNDINGS_IN_SINGLE * 2.0**-24, _SUM_OF_DOUBLES)
        return np.asarray(np.nan_to_num(written / 2 + lost * np.abs(values), posinf=0))


def rounding_of_errors(values: Sequence[Decimal], errors: Sequence[Decimal]) -> float:
    """Errors that are written to the decimals of their values may have one figure, rounded down."""
    places = [_formats(column)[0] for column in (values, errors)]
    if len({error for error in errors if error.is_finite()}) < 2 or np.isnan(places[0]).all():
        return 0
    finest = [np.nanmin(one) for one in places]
    return float(10 ** finest[1] / 2) if finest[0] == finest[1] < 0 else 0


def _formats(column: Sequence[Decimal]) -> tuple[Floats, Floats]:
    """The place of the last figure of each number, and how many it has."""
    parts = (number.as_tuple() for number in column)
    pairs = [(p, len(d)) if isinstance(p, int) else (np.nan, np.nan) for _, d, p in parts]
    places, figures = np.array(pairs, float).T
    return places, figures
