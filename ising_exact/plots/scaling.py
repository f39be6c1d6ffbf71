"""The universal scaling functions, against x or ρ."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from math import isfinite, nan
from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError, quoted
from ising_exact.observables.scaling_functions import ScalingFunctions
from ising_exact.plots.style import axes_or_new, draw_series, rows_with
from ising_exact.plots.sweeps import LABELS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = LABELS | {
    "casimir_force": "scaled Casimir force $M^2 F$",
    "interface_tension": r"scaled interface tension $M \sigma$",
}
_SYMBOLS = {"x": "$x$", "rho": r"$\rho$"}


def plot_scaling(
    functions: ScalingFunctions | Iterable[ScalingFunctions],
    quantity: str = "casimir_force",
    *,
    against: str | None = None,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """One scaling function, with a curve for each boundary and each value of the other variable.

    Args:
        functions: Results of `scaling`.
        quantity: `residual`, `casimir_force` or `interface_tension`.
        against: `x` or `rho`. The default is the one that takes more values.
        ax: The Axes to draw on. The default is a new figure.
        style: Further keywords, such as `label` and `color`, for `Axes.plot`.
    """
    rows = rows_with([quantity], functions, ScalingFunctions, "scaling")
    if against is None:
        against = max(_SYMBOLS, key=lambda name: len({row[name] for row in rows}))
    if against not in _SYMBOLS:
        raise InputError(f"against must be x or rho, not {quoted(against)}")
    ax, other = axes_or_new(ax), "rho" if against == "x" else "x"
    curves: dict[tuple[str, float], list[tuple[float, float]]] = {}
    for row in rows:
        point = row[against], row[quantity] if isfinite(row[quantity]) else nan
        curves.setdefault((row.boundary, row[other]), []).append(point)
    for (boundary, fixed), points in curves.items():
        points = sorted(point for point in points if isfinite(point[0]))
        if (quantity, against) == ("residual", "x"):
            points = _broken_at_zero(points)
        label = f"{boundary}, {_SYMBOLS[other]} = {fixed:.6g}"
        draw_series(ax, [x for x, _ in points], [y for _, y in points], {"label": label}, style)
    ax.set_xlabel(_LABELS[against])
    ax.set_ylabel(_LABELS[quantity])
    return ax


def _broken_at_zero(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """At x = 0 the residual hands ln 2 to the corner term, so no line joins the two phases."""
    for index, ((before, _), (after, _)) in enumerate(pairwise(points), start=1):
        if before < 0 <= after:
            return [*points[:index], (0, nan), *points[index:]]
    return points
