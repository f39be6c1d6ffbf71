"""The option `--plot FILE`, and writing a figure whole or not at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import ceil
from pathlib import PurePath
from typing import TYPE_CHECKING

import click

from ising_exact.cli.options.common import Function, writable_path
from ising_exact.cli.own_files import writing
from ising_exact.errors import InputError, quoted
from ising_exact.runtime.files import atomic_file

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ising_exact.observables.records import Record

# For each format, the metadata to leave out so that the same figure gives the same bytes.
_METADATA: dict[str, dict[str, str | None]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
DEFAULT_DPI = 150


@writing
def figure_path(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    """An option's callback that refuses, before the work starts, a figure that cannot be made."""
    if path is not None:
        from ising_exact.plots.style import require_matplotlib

        if _format(path) not in _METADATA:
            raise InputError(
                f"{quoted(path)} names no kind of figure: end it in .png, .pdf or .svg"
            )
        writable_path(context, option, path)
        require_matplotlib()
    return path


def plot_option(function: Function) -> Function:
    """Adds `plot`: the path for `figure_file`, or None."""
    return click.option(
        "--plot",
        metavar="FILE",
        callback=figure_path,
        help="Also draw the result to FILE (.png, .pdf or .svg).",
    )(function)


@contextmanager
def figure_file(
    path: str,
    panels: int = 1,
    *,
    title: str = "",
    panel_size: tuple[float, float] = (5.6, 4.4),
    dpi: int = DEFAULT_DPI,
    columns: int | None = None,
) -> Iterator[list[Axes]]:
    """Axes to draw on, which go to `path` if the block ends well. No window opens."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    columns = columns or (panels if panels <= 3 else 2 if panels == 4 else 3)
    rows = ceil(panels / columns)
    with rc_context({"font.size": 11, "axes.titlesize": 11, "svg.hashsalt": "ising-exact"}):
        figure = Figure((columns * panel_size[0], rows * panel_size[1]), layout="constrained")
        if title:
            figure.suptitle(title)
        yield [figure.add_subplot(rows, columns, index + 1) for index in range(panels)]
        with atomic_file(path) as file:
            kind = _format(path)
            figure.savefig(
                file, format=kind, dpi=dpi, metadata=_METADATA[kind], bbox_inches="tight"
            )


def draw_sweeps(sweeps: Sequence[Sequence[Record]], path: str, *, by_beta: bool) -> None:
    """A panel for each quantity of `thermo` or `finite-size`, with a curve for each size."""
    from ising_exact.model.spellings import as_model
    from ising_exact.plots.sweeps import plot_records

    first = sweeps[0][0]
    known = list(dict.fromkeys(name for sweep in sweeps for name in sweep[0].quantities))
    # The scaling variables restate the temperature and the shape.
    names = [name for name in known if name not in ("x", "rho")] or known
    title, model = first.subject, as_model(first.lattice, infinite=True)
    if len(sweeps) > 1:
        grid = model.lattice
        title = grid.boundary if grid.is_square else f"{grid.kind} {grid.boundary}"
    if first.Jh is not None and first.Jv is not None:
        Jh, Jv = _short(first.Jh), _short(first.Jv)
        title += f", $J_h$ = {Jh}, $J_v$ = {Jv}" if model.is_square else f", $J$ = {Jh}"
    with figure_file(path, len(names), title=title, panel_size=(4, 3.1)) as panels:
        for (ax, name), sweep in product(zip(panels, names, strict=True), sweeps):
            if name in sweep[0].quantities:
                label = "{L} × {M}".format_map(sweep[0].settings()) if len(sweeps) > 1 else None
                plot_records(sweep, name, against="beta" if by_beta else "T", ax=ax, label=label)


def _short(number: Fraction) -> str:
    return f"{Decimal(number.numerator) / Decimal(number.denominator):.6g}"


def _format(path: str) -> str:
    return PurePath(path).suffix.lower().removeprefix(".")
