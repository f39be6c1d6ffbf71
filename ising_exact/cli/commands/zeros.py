"""`ising-exact zeros`."""

import json
from typing import Any

import click

from ising_exact.cli.figure import figure_file
from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.common import digits_option, with_lattice
from ising_exact.model.lattice import Lattice
from ising_exact.observables.zeros.result import COLUMNS
from ising_exact.plots import plot_fisher_zeros


@click.command("zeros")
@with_lattice
@click.option(
    "--variable", default="x", metavar="NAME", help="x = exp(-2K) (default), sinh2K, or beta."
)
@click.option(
    "--leading",
    metavar="N",
    help="Only the N zeros nearest the critical point, one of each conjugate pair.",
)
@digits_option(15)
@answering(plot=True)
def command(lattice: Lattice, output: Output, **keywords: Any) -> None:
    """Fisher zeros: the complex temperatures at which Z vanishes, certified.

    \b
    Examples:
      ising-exact zeros 16 16 --boundary torus --format csv
      ising-exact zeros 128 128 --leading 1 --variable sinh2K
    """
    from ising_exact.observables.zeros.fisher import fisher_zeros  # NumPy would slow down --help

    zeros = fisher_zeros(lattice, **keywords)
    rows = [zero.as_row() for zero in zeros]
    if output.format == "json":
        head = {name: getattr(zeros, name) for name in ("variable", "degree", "leading")}
        found = [{"re": re, "im": im, "multiplicity": int(count)} for re, im, count in rows]
        output.write([json.dumps({**lattice.settings(), **head, "zeros": found}, indent=2)])
    else:
        output.write_rows(COLUMNS, rows)
    if output.plot is not None:
        with figure_file(output.plot, title=f"Fisher zeros, {lattice}") as (ax,):
            plot_fisher_zeros(zeros, ax=ax)
