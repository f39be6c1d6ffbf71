"""Correlations as colours on the sites or on the bonds of the lattice."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError
from ising_exact.model.graph import label_text
from ising_exact.model.lattice import Lattice
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.observables.correlations.result import Correlations
from ising_exact.plots.style import axes_or_new, one_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable

# Beyond this ratio of the sides, square cells would leave only a line.
_LONGEST_TO_SCALE = 6


def plot_correlations(result: Correlations, *, ax: Axes | None = None, **style: Any) -> Axes:
    """A map of the lattice, with a star on the site that the correlations start from.

    Args:
        result: A result of `correlations`.
        ax: The Axes to draw on. The default is a new figure.
        **style: Keywords of `Axes.imshow`, or for neighbours of `LineCollection`, such as `cmap`
            and `norm`.
    """
    result = one_result(result, Correlations, "correlations")
    grid, ax = require_map(result.lattice), axes_or_new(ax)
    from matplotlib.ticker import MaxNLocator

    is_signed = any(ball < 0 for ball in result.balls)
    style = {"cmap": "RdBu_r" if is_signed else "cividis"} | style
    colours = (_draw_sites if result.source else _draw_bonds)(result, ax, style)
    if is_signed and not style.keys() & {"norm", "vmin", "vmax", "clim"}:
        colours.set_clim(-1, 1)
    pair = r"\sigma\sigma'"
    if result.source:
        pair = rf"\sigma_{{{label_text(result.source)}}}\,\sigma_{{l,m}}"
    ax.figure.colorbar(colours, ax=ax, label=rf"$\langle {pair} \rangle$")
    L, M = grid.L, grid.M
    ax.set(xlabel="$l$", ylabel="$m$", xlim=(-0.5, L - 0.5), ylim=(-0.5, M - 0.5))
    ax.set_aspect("equal" if max(L / M, M / L) <= _LONGEST_TO_SCALE else "auto")
    ax.set_title(f"{result.lattice}, $T$ = {float(result.T):.6g}")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
    return ax


def require_map(lattice: AnyModel) -> Lattice:
    """The grid to draw on."""
    if not (model := as_model(lattice)).is_square:
        raise InputError(f"the map of correlations is for the square lattice, not for {model}")
    return model.lattice


def _draw_sites(result: Correlations, ax: Axes, style: dict[str, Any]) -> ScalarMappable:
    assert isinstance(result.source, tuple)
    defaults: dict[str, Any] = {"origin": "lower", "interpolation": "nearest"}
    image = ax.imshow(result.to_array().T, **defaults | style)
    ax.plot(*result.source, marker="*", color="white", markeredgecolor="black", markersize=10)
    return image


def _draw_bonds(result: Correlations, ax: Axes, style: dict[str, Any]) -> ScalarMappable:
    """A bond that wraps shows as two halves, which leave by opposite edges."""
    import numpy as np
    from matplotlib.collections import LineCollection

    _, L, M = (array := result.to_array()).shape
    segments, values = [], []
    for along_M, l, m in np.argwhere(~np.isnan(array)):
        x, y = l + 1 - along_M, m + along_M
        pieces = [[(l, m), (x, y)]]
        if x == L or y == M:
            pieces.append([(x % L - 1 + along_M, y % M - along_M), (x % L, y % M)])
        segments += pieces
        values += [array[along_M, l, m]] * len(pieces)
    defaults: dict[str, Any] = {"linewidth": min(5, 80 / max(L, M))}
    lines = LineCollection(segments, array=np.array(values), **defaults | style)
    ax.set_facecolor("0.8")
    ax.add_collection(lines)
    return lines
