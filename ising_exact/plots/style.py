"""What all figures share: the check for Matplotlib, new Axes, and colour-blind-safe styles."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from itertools import product
from typing import TYPE_CHECKING, Any, TypeVar

from ising_exact.errors import InputError, quoted
from ising_exact.observables.records import AnyRow

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Result = TypeVar("Result")

# Okabe and Ito's palette. Shape or dash always tells two things apart as well.
BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, YELLOW, GREY = "#E69F00", "#56B4E9", "#F0E442", "#808080"

COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, "black")
MARKERS = "os^Dv<>"
_MOST_MARKERS = 40
_DASHES = ("-", "--", "-.", ":")
_SERIES = "_ising_exact_series"


def require_matplotlib() -> None:
    """Says what to install if Matplotlib is missing."""
    try:
        import_module("matplotlib")
    except ImportError:
        raise InputError(
            'figures need Matplotlib: run pip install ".[plot]" in the checkout, '
            "or pip install matplotlib"
        ) from None


def one_result(given: object, kind: type[Result], source: str) -> Result:
    """`given`, if it is a result of the function `source`."""
    if not isinstance(given, kind):
        raise InputError(f"expected the result of {source}, not {quoted(given)}")
    return given


def rows_with(names: Iterable[str], given: object, kind: type[AnyRow], source: str) -> list[AnyRow]:
    """One row or several from the function `source`, each with these columns."""
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, kind) else [given]
    rows = [row for row in items if isinstance(row, kind)]
    if not rows or len(rows) < len(items):
        raise InputError(f"expected results of {source}, not {quoted(given)}")
    for name, row in product(names, rows):
        if name not in row.columns:
            known = ", ".join(row.columns)
            raise InputError(f"these results hold no {quoted(name)}: choose from {known}")
    return rows


def axes_or_new(ax: Axes | None) -> Axes:
    """`ax`, or the Axes of a new pyplot figure."""
    require_matplotlib()
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not {quoted(ax)}")
    return ax


def draw_series(
    ax: Axes, x: list[float], y: list[float], defaults: dict[str, Any], style: dict[str, Any]
) -> None:
    """Plots one more data set in a colour, marker and dash of its own; a legend names several."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    count = sum(hasattr(line, _SERIES) for line in ax.lines)
    chosen = defaults | normalize_kwargs(style, Line2D)
    is_dense_line = len(x) > _MOST_MARKERS and chosen.get("linestyle") not in ("none", "")
    own: dict[str, Any] = {
        "color": COLOURS[count % len(COLOURS)],
        "marker": "none" if is_dense_line else MARKERS[count % len(MARKERS)],
        "linestyle": _DASHES[count % len(_DASHES)],
        "markersize": 4,
    }
    (line,) = ax.plot(x, y, **own | chosen)
    setattr(line, _SERIES, True)
    ax.grid(alpha=0.25)
    if count:
        ax.legend()
