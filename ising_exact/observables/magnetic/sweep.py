"""`thermodynamics` with magnetic quantities or a field: joins them to the thermal ones."""

from collections.abc import Callable
from typing import Any

from ising_exact.model.lattice import Lattice
from ising_exact.observables.magnetic.planning import MagneticPlan, MagneticRequest
from ising_exact.observables.records import Sweep
from ising_exact.observables.thermal_job import MAGNETIC, Thermodynamics


def divided(
    request: MagneticRequest, names: tuple[str, ...], all_allowed: bool
) -> tuple[tuple[str, ...], MagneticPlan | None]:
    """The quantities that are left to the routes without a field, and the plan for the others."""
    thermal = () if request.field else tuple(name for name in names if name not in MAGNETIC)
    return thermal, request.plan(tuple(name for name in names if name not in thermal), all_allowed)


def magnetic_sweep(
    request: MagneticRequest,
    names: tuple[str, ...],
    all_allowed: bool,
    without_field: Callable[[tuple[str, ...]], Sweep[Thermodynamics]],
) -> Sweep[Thermodynamics]:
    """The results. `without_field` computes some thermal quantities at the same temperatures."""
    thermal, plan = divided(request, names, all_allowed)
    parts = [without_field(thermal)] if thermal or plan is None else []
    parts += [plan.run(request.temperatures, request.execution)] if plan else []
    subject: dict[str, Any] = {"lattice": request.lattice, "field": request.field}
    if not isinstance(request.lattice, Lattice):
        subject |= {"Jh": None, "Jv": None}

    def joined(*states: Thermodynamics) -> Thermodynamics:
        values = {name: getattr(state, name) for state in states for name in state.quantities}
        values["quantities"] = tuple(values)
        return Thermodynamics(**vars(states[0]) | subject | values)

    return Sweep(map(joined, *parts))
