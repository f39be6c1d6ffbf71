"""Thermodynamic and finite-size quantities over a sweep of temperatures."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterable
from itertools import starmap
from math import inf, isfinite, nan
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice
from ising_exact.model.spellings import as_model
from ising_exact.model.temperatures import critical_beta
from ising_exact.model.units import ZERO
from ising_exact.numbers.precision import working_precision
from ising_exact.observables.records import Record
from ising_exact.plots.style import GREY, axes_or_new, draw_series, rows_with

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ising_exact.observables.finite_size_terms import FiniteSize
    from ising_exact.observables.thermodynamics import Thermodynamics

LABELS = {
    "T": "temperature $T$",
    "beta": r"inverse temperature $\beta$",
    "x": "scaling variable $x$",
    "rho": r"aspect ratio $\rho$",
    "ln_Z": r"$\ln Z$",
    "free_energy_per_site": "free energy per site",
    "energy_per_site": "energy per site",
    "entropy_per_site": "entropy per site",
    "specific_heat_per_site": "specific heat per site",
    "magnetization_per_site": r"magnetization $\langle m \rangle$",
    "abs_magnetization_per_site": r"magnetization $\langle |m| \rangle$",
    "m2": r"$\langle m^2 \rangle$",
    "m4": r"$\langle m^4 \rangle$",
    "susceptibility_per_site": r"susceptibility $\chi$ per site",
    "abs_susceptibility_per_site": r"susceptibility of $|m|$, per site",
    "binder_cumulant": "Binder cumulant $U$",
    "bulk": r"bulk term of $\ln Z$, per site",
    "surface_L": "surface term, per unit of $L$",
    "surface_M": "surface term, per unit of $M$",
    "corner": "corner term",
    "residual": "residual",
    "casimir_force": "Casimir force $F$",
    "interface_tension": r"interface tension $\sigma$",
}


def plot_thermodynamics(
    states: Thermodynamics | Iterable[Thermodynamics],
    quantity: str = "specific_heat_per_site",
    *,
    against: str = "T",
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """One quantity of a sweep, with the critical point marked.

    Args:
        states: Results of `thermodynamics`.
        quantity: The name of the field to draw.
        against: "T" or "beta".
        ax: The Axes to draw on. The default is a new figure.
        **style: Keywords of `Axes.plot`, such as `label` and `color`.
    """
    return plot_records(states, quantity, against=against, ax=ax, **style)


def plot_finite_size(
    terms: FiniteSize | Iterable[FiniteSize],
    quantity: str = "casimir_force",
    *,
    against: str = "T",
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """One finite-size term of a sweep, with the critical point marked.

    Args:
        terms: Results of `finite_size`.
        quantity: The name of the field to draw.
        against: "T", "beta", "x" or "rho". Against a scaling variable, the Casimir force is
            multiplied by M², so that sizes collapse.
        ax: The Axes to draw on. The default is a new figure.
        **style: Keywords of `Axes.plot`, such as `label` and `color`.
    """
    return plot_records(terms, quantity, against=against, ax=ax, **style)


def plot_records(
    results: Record | Iterable[Record],
    quantity: str,
    *,
    against: str,
    ax: Axes | None,
    **style: Any,
) -> Axes:
    """One field of the records against another. Infinite and undefined values leave a gap.

    The critical point is marked, and no line is drawn across a divergence there.
    """
    records = rows_with((quantity, against), results, Record, "thermodynamics or finite_size")
    ax = axes_or_new(ax)
    is_scaled = quantity == "casimir_force" and against in ("x", "rho")
    points = sorted(
        (
            x,
            _number(record, quantity)
            * (as_model(record.lattice).lattice.M ** 2 if is_scaled else 1),
        )
        for record in records
        if isfinite(x := _number(record, against))
    )
    critical = _critical_point(records, against)
    if points and points[0][0] <= critical <= points[-1][0]:
        _mark(ax, critical, against)
        if _diverges(records[0], quantity):
            points.insert(bisect(points, critical, key=itemgetter(0)), (critical, nan))
    defaults = {"label": str(records[0].lattice)}
    draw_series(ax, [x for x, _ in points], [y for _, y in points], defaults, style)
    ax.set_xlabel(LABELS[against])
    ax.set_ylabel("scaled Casimir force $M^2 F$" if is_scaled else LABELS[quantity])
    return ax


def _critical_point(records: list[Record], against: str) -> float:
    """Where the infinite lattice has its transition, or NaN if the records share none."""
    # A model with its own bonds has no Jh, and no known critical point.
    models = {(one.Jh or ZERO, one.Jv or ZERO, getattr(one.lattice, "kind", "")) for one in records}
    with working_precision(64):
        try:
            beta, *more = starmap(critical_beta, models)
        except InputError:
            return nan
        if not all(map(beta.overlaps, more)):
            return nan
        return {"T": float(1 / beta), "beta": float(beta), "x": 0.0}.get(against, nan)


def _diverges(record: Record, quantity: str) -> bool:
    is_infinite = isinstance(grid := record.lattice, Lattice) and min(grid.L, grid.M) == inf
    return quantity in ("corner", "residual") or (is_infinite and quantity.startswith("specific"))


def _mark(ax: Axes, critical: float, against: str) -> None:
    """Marks the critical point once, and not with one of `ax.lines`, which are the data."""
    mark = f"critical point at {critical}"
    if all(collection.get_gid() != mark for collection in ax.collections):
        from matplotlib.collections import LineCollection

        across = ax.get_xaxis_transform()
        line = [(critical, 0), (critical, 1)]
        style: dict[str, Any] = {"colors": GREY, "linewidths": 0.8, "linestyles": ":", "gid": mark}
        ax.add_collection(LineCollection([line], transform=across, **style), autolim=False)
        name = r"$\beta_c$" if against == "beta" else "$T_c$"
        ax.annotate(
            name,
            (critical, 1),
            (0, 2),
            xycoords=across,
            textcoords="offset points",
            ha="center",
            va="bottom",
            color=GREY,
            annotation_clip=True,
        )


def _number(record: Record, name: str) -> float:
    return record[name] if isfinite(record[name]) else nan
