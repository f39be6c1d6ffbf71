"""A generating polynomial by any exact route: limits first, then the work, then a self-check."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mpoly_ctx

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.kernels.choice import NUMPY, Kernel, choose_kernel
from ising_exact.algebra.modular.reconstruction import BlackBox, Terms, reconstruct
from ising_exact.errors import ComputationError, InputError
from ising_exact.model.generating import Generating
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.observables.exact.cost import (
    LONGEST_SAMPLE_SECONDS,
    SECONDS_WORTH_A_SAMPLE,
    admit,
    check_size,
    fits,
    formula_cost,
    sample_seconds,
    spin_sum_cost,
    timed_sample,
)
from ising_exact.routes import enumeration, transfer
from ising_exact.routes.registry.exact import (
    FORMULAS,
    SPIN_SUMS,
    Operations,
    read_route,
    routes_for,
)
from ising_exact.runtime.checkpoint import Checkpoint
from ising_exact.runtime.execution import Execution

Folder = str | os.PathLike[str]


def expand(
    kind: Generating,
    lattice: Lattice,
    route: str | None,
    execution: Execution,
    checkpoint: Folder | None = None,
) -> tuple[str, Terms]:
    """The route that was taken, and the non-zero terms in ascending order."""
    lattice = require_lattice(lattice, fixed=kind is not Generating.POLYNOMIAL)
    route = read_route(route, _evaluated(lattice))
    check_size(lattice)
    if lattice.is_fixed and route in SPIN_SUMS:
        raise InputError(f"with fixed edges this has no {route} route: use hankel (the default)")
    if route not in SPIN_SUMS:
        terms = formula_job(kind, lattice, route).run(execution, checkpoint)
    elif checkpoint is None:
        terms = _by_spin_sum(kind, lattice, route, execution)
    else:
        raise InputError(
            f"the {route} route has no primes to store: leave out the checkpoint, or use the "
            f"route {routes_for(lattice)[0]}"
        )
    check_sum_rule(terms, kind.coefficient_sum(lattice), route, lattice)
    return route, terms


def check_sum_rule(terms: Mapping[Any, fmpz], expected: int, route: str, lattice: object) -> None:
    """Withholds a polynomial whose coefficients do not add up."""
    if sum(terms.values(), fmpz(0)) != expected:
        raise ComputationError(
            f"the {route} route broke the sum rule on {lattice}, so its result was withheld: "
            "please report this"
        )


class FormulaJob(NamedTuple):
    """A polynomial to reconstruct. `identity` names it in a checkpoint, `subject` in a refusal."""

    box: BlackBox
    work: Operations
    identity: dict[str, object]
    subject: str
    way_out: str

    def run(self, execution: Execution, folder: Folder | None) -> Terms:
        cost_with = partial(formula_cost, self.box, self.work)
        kernel = choose_kernel(lambda kernel: cost_with(kernel).seconds / execution.local_workers)
        cost = cost_with(kernel)
        if cost.seconds > SECONDS_WORTH_A_SAMPLE:
            cost = cost._replace(
                seconds=cost.seconds * self.slowness(kernel, fits(cost, execution))
            )
        admit(cost, execution, self.subject, self.way_out)
        checkpoint = None if folder is None else Checkpoint(folder, self.identity)
        return reconstruct(self.box, kernel, execution, cost.seconds, checkpoint)

    def slowness(self, kernel: Kernel, may_run: bool = True) -> float:
        """The time that a sample takes here, over its estimate. A huge job has a stand-in."""
        if may_run and sample_seconds(self.box, self.work, kernel) < LONGEST_SAMPLE_SECONDS:
            return timed_sample(self.box, self.work, kernel)
        stand_in = formula_job(Generating.DENSITY, Lattice(96, 96), "hankel")
        return timed_sample(stand_in.box, stand_in.work, NUMPY)


def formula_job(kind: Generating, lattice: Lattice, route: str) -> FormulaJob:
    """The job of a lattice with one coupling for each direction."""
    return FormulaJob(
        black_box(kind, lattice, route),
        FORMULAS[route].work(_evaluated(lattice)),
        {"result": str(kind), **vars(lattice), "route": route},
        f"{lattice} by the {route} route",
        _way_out(lattice, route),
    )


def black_box(kind: Generating, lattice: Lattice, route: str) -> BlackBox:
    """The polynomial as a route's formula gives it."""
    order = FORMULAS[route].order(lattice)
    return BlackBox(_Value(kind, lattice, route), kind.axes(lattice), kind.bits(lattice), order)


def _evaluated(lattice: Lattice) -> Lattice:
    """The lattice whose even subgraphs the formulas sum."""
    return lattice.dual() if lattice.is_fixed else lattice


@dataclass(frozen=True)
class _Value:
    kind: Generating
    lattice: Lattice
    route: str

    def __call__(self, *variables: Element) -> Element:
        factor, z, v = self.kind.subgraph_form(self.lattice, *variables)
        return factor * FORMULAS[self.route].evaluate(_evaluated(self.lattice), z, v)


def _by_spin_sum(kind: Generating, lattice: Lattice, route: str, execution: Execution) -> Terms:
    cost = spin_sum_cost(kind, lattice, route)
    # The transfer matrix runs in this process alone.
    where = execution if route == "enumeration" else Execution(workers=1)
    admit(cost, where, f"{lattice} by the {route} route", _way_out(lattice, route))
    ring = fmpz_mpoly_ctx.get(kind.variables)
    weights = kind.bond_weights(*ring.gens())
    if route == "enumeration":
        total = enumeration.spin_sum(lattice, *weights, execution)
    else:
        total = transfer.spin_sum(lattice, *weights)
    terms = (ring.constant(0) + total).to_dict()
    return {tuple(map(int, powers)): terms[powers] for powers in sorted(terms)}


def _way_out(lattice: Lattice, route: str) -> str:
    default = routes_for(_evaluated(lattice))[0]
    if route != default:
        return f"use the route {default}"
    return "take a smaller lattice, or use thermo, which works at any size"
