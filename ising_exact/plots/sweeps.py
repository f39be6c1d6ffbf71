"""Thermodynamic and finite-size quantities over a sweep of temperatures."""

from __future__ import annotations

from collections.abc import Iterable
from math import isfinite, nan
from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError, quoted
from ising_exact.plots.style import axes_or_new, draw_series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ising_exact.observables.finite_size.terms import FiniteSize
    from ising_exact.observables.records import Record
    from ising_exact.observables.thermodynamics import Thermodynamics

_LABELS = {
    "T": "temperature $T$",
    "beta": r"inverse temperature $\beta$",
    "x": "scaling variable $x$",
    "rho": r"aspect ratio $\rho$",
    "ln_Z": r"$\ln Z$",
    "free_energy_per_site": "free energy per site",
    "energy_per_site": "energy per site",
    "entropy_per_site": "entropy per site",
    "specific_heat_per_site": "specific heat per site",
    "bulk": r"bulk term of $\ln Z$, per site",
    "surface_L": "surface term, per unit of $L$",
    "surface_M": "surface term, per unit of $M$",
    "corner": "corner term",
    "residual": "residual",
    "casimir_force": "Casimir force $F$",
}


def plot_thermodynamics(
    states: Thermodynamics | Iterable[Thermodynamics],
    quantity: str = "specific_heat_per_site",
    *,
    against: str = "T",
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """One quantity of a sweep from `thermodynamics`, against `T` or `beta`.

    Further keywords, such as `label` and `color`, go to `Axes.plot`.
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
    """One quantity of a sweep from `finite_size`, against `T`, `beta`, `x` or `rho`.

    Against a scaling variable, the Casimir force is multiplied by M², so that sizes collapse.
    Further keywords go to `Axes.plot`.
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
    """One field of the records against another. Infinite and undefined values leave a gap."""
    records = _records(results)
    for name in (quantity, against):
        for record in records:
            if name not in (known := ("T", "beta", *record.quantities)):
                raise InputError(
                    f"these results hold no {quoted(name)}: choose from {', '.join(known)}"
                )
    ax = axes_or_new(ax)
    is_scaled = quantity == "casimir_force" and against in ("x", "rho")
    points = sorted(
        (x, _number(record, quantity) * (record.lattice.M**2 if is_scaled else 1))
        for record in records
        if isfinite(x := _number(record, against))
    )
    defaults = {"label": str(records[0].lattice)}
    draw_series(ax, [x for x, _ in points], [y for _, y in points], defaults, style)
    ax.set_xlabel(_LABELS[against])
    ax.set_ylabel("scaled Casimir force $M^2 F$" if is_scaled else _LABELS[quantity])
    return ax


def _records(results: object) -> list[Record]:
    from ising_exact.observables.records import Record

    records: list[Any] = list(results) if isinstance(results, Iterable) else [results]
    if not records or not all(isinstance(record, Record) for record in records):
        raise InputError(
            f"expected results of thermodynamics or finite_size, not {quoted(results)}"
        )
    return records


def _number(record: Record, name: str) -> float:
    ball = getattr(record, name)
    return number if ball is not None and isfinite(number := float(ball)) else nan
