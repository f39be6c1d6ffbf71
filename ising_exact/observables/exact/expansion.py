"""A generating polynomial by any exact route: limits first, then the work, then a self-check."""

import os
from functools import partial

from flint import fmpz, fmpz_mpoly_ctx

from ising_exact.algebra.modular.kernels.choice import choose_kernel
from ising_exact.algebra.modular.lanes import Lanes
from ising_exact.algebra.modular.reconstruction import BlackBox, Terms, reconstruct
from ising_exact.errors import ComputationError, InputError
from ising_exact.model.generating import Generating
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.observables.exact.cost import admit, check_size, formula_cost, spin_sum_cost
from ising_exact.routes import enumeration, transfer
from ising_exact.routes.registry.exact import FORMULAS, SPIN_SUMS, read_route, routes_for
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
    route = read_route(route, require_lattice(lattice))
    check_size(lattice)
    if route not in SPIN_SUMS:
        terms = _by_formula(kind, lattice, route, execution, checkpoint)
    elif checkpoint is None:
        terms = _by_spin_sum(kind, lattice, route, execution)
    else:
        raise InputError(
            f"the {route} route has no primes to store: leave out the checkpoint, or use the "
            f"route {routes_for(lattice)[0]}"
        )
    if sum(terms.values(), fmpz(0)) != kind.coefficient_sum(lattice):
        raise ComputationError(
            f"the {route} route broke the sum rule on {lattice}, so its result was withheld: "
            "please report this"
        )
    return route, terms


def black_box(kind: Generating, lattice: Lattice, route: str) -> BlackBox:
    """The polynomial as a route's formula gives it."""
    evaluate = partial(_value, kind, lattice, route)
    return BlackBox(
        evaluate, kind.axes(lattice), kind.bits(lattice), FORMULAS[route].order(lattice)
    )


def _value(kind: Generating, lattice: Lattice, route: str, *variables: Lanes) -> Lanes:
    factor, z, v = kind.subgraph_form(lattice, *variables)
    value: Lanes = factor * FORMULAS[route].evaluate(lattice, z, v)
    return value


def _by_formula(
    kind: Generating, lattice: Lattice, route: str, execution: Execution, folder: Folder | None
) -> Terms:
    box = black_box(kind, lattice, route)
    cost_with = partial(formula_cost, box, FORMULAS[route].work(lattice))
    kernel = choose_kernel(lambda kernel: cost_with(kernel).seconds / execution.local_workers)
    cost = cost_with(kernel)
    admit(cost, execution, f"{lattice} by the {route} route", _way_out(lattice, route))
    job = {
        "result": str(kind),
        "L": lattice.L,
        "M": lattice.M,
        "boundary": lattice.boundary,
        "route": route,
    }
    checkpoint = None if folder is None else Checkpoint(folder, job)
    return reconstruct(box, kernel, execution, cost.seconds, checkpoint)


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
    default = routes_for(lattice)[0]
    if route != default:
        return f"use the route {default}"
    return "take a smaller lattice, or use thermo, which works at any size"
