"""`ising-exact finite-size`."""

from typing import Any

import click

from ising_exact.cli.figure import plot_option
from ising_exact.cli.options.common import (
    each_size,
    execution_keywords,
    execution_options,
    lattice_options,
    output_option,
    read_lattice,
)
from ising_exact.cli.options.temperature import present, temperature_options
from ising_exact.observables.finite_size.terms import finite_size


@click.command("finite-size")
@lattice_options
@temperature_options
@output_option
@plot_option
@execution_options
def command(
    size: tuple[str, ...],
    boundary: str,
    output_format: str,
    output: str | None,
    plot: str | None,
    workers: str | None,
    scheduler: str | None,
    **keywords: Any,
) -> None:
    """Bulk, surface, corner and residual terms of ln Z, and the Casimir force.

    \b
      ln_Z = LM·bulk + L·surface_L + M·surface_M + corner + residual
      casimir_force = (1/M) ∂/∂L (ln_Z − LM·bulk − L·surface_L)
    x and rho are the scaling variables of temperature and shape. A seam
    adds interface_tension. On the critical open rectangle, corner and
    residual are undefined. A side may be 1e6, 10^6 or inf.

    \b
    Examples:
      ising-exact finite-size 64 32 --T critical
      ising-exact finite-size 64x64 --T 2.1:2.5:21 --only x,casimir_force
      ising-exact finite-size 32 32 --T 2 --boundary antiperiodic,periodic
    """
    lattices = [read_lattice(one, boundary) for one in each_size(size)]
    keywords |= execution_keywords(workers, scheduler)
    results = [finite_size(lattice, **keywords) for lattice in lattices]
    present(results, output_format, output, plot, by_beta=keywords["beta"] is not None)
