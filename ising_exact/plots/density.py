"""The logarithm of a density of states."""

from __future__ import annotations

from math import log
from typing import TYPE_CHECKING, Any

from ising_exact.observables.exact.density import DensityOfStates
from ising_exact.plots.style import axes_or_new, draw_series, one_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_density_of_states(g: DensityOfStates, *, ax: Axes | None = None, **style: Any) -> Axes:
    """ln g against E, or a joint density as colours over its two keys, with empty levels blank.

    Args:
        g: A result of `density_of_states`.
        ax: The Axes to draw on. The default is a new figure.
        **style: Keywords of `Axes.plot`, or for a joint density of `Axes.imshow`.
    """
    g = one_result(g, DensityOfStates, "density_of_states")
    ax = axes_or_new(ax)
    if g.joint or g.magnetization:
        _draw_joint(g, ax, style)
    else:
        draw_series(ax, list(g), list(map(log, g.values())), {"label": str(g.lattice)}, style)
        ax.set(xlabel="energy $E$", ylabel=r"$\ln g(E)$")
    return ax


def _draw_joint(g: DensityOfStates, ax: Axes, style: dict[str, Any]) -> None:
    import numpy as np

    energies = np.array(list(g))
    low, high = energies.min(axis=0), energies.max(axis=0)
    # Levels are 2 apart, or 4 along a ring.
    step = np.maximum(np.gcd.reduce(energies - low, axis=0), 2)
    columns, rows = ((energies - low) // step).T
    cells = np.full((rows.max() + 1, columns.max() + 1), np.nan)
    cells[rows, columns] = list(map(log, g.values()))
    (left, bottom), (right, top) = low - step / 2, high + step / 2
    defaults: dict[str, Any] = {"cmap": "cividis", "aspect": "auto", "interpolation": "nearest"}
    image = ax.imshow(cells, origin="lower", extent=(left, right, bottom, top), **defaults | style)
    ax.figure.colorbar(image, ax=ax, label=r"$\ln g(E_h, E_v)$" if g.joint else r"$\ln g(E, M)$")
    if g.joint:
        ax.set(xlabel="horizontal energy $E_h$", ylabel="vertical energy $E_v$")
    else:
        ax.set(xlabel="energy $E$", ylabel="magnetization $M$")
