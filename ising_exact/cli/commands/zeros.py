"""`ising-exact zeros`."""

import json
from collections.abc import Iterable
from typing import Any

import click

from ising_exact.cli.figure import figure_file, plot_option
from ising_exact.cli.options.common import (
    digits_option,
    execution_keywords,
    execution_options,
    format_option,
    lattice_options,
    output_option,
    read_lattice,
)
from ising_exact.cli.output import csv_lines, table_lines, write
from ising_exact.observables.zeros.result import COLUMNS, FisherZeros
from ising_exact.plots import plot_fisher_zeros


@click.command("zeros")
@lattice_options
@click.option(
    "--variable", default="x", metavar="NAME", help="x = exp(-2K) (default), sinh2K, or beta."
)
@click.option(
    "--leading",
    metavar="N",
    help="Only the N zeros nearest the critical point, one of each conjugate pair.",
)
@digits_option(15)
@format_option("table", "csv", "json")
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
    """Fisher zeros: the complex temperatures at which Z vanishes, certified.

    \b
    Examples:
      ising-exact zeros 16 16 --boundary torus --format csv
      ising-exact zeros 128 128 --leading 1 --variable sinh2K
    """
    from ising_exact.observables.zeros.fisher import fisher_zeros  # NumPy would slow down --help

    lattice = read_lattice(size, boundary)
    zeros = fisher_zeros(lattice, **keywords, **execution_keywords(workers, scheduler))
    write(_lines(zeros, output_format), output)
    if plot is not None:
        with figure_file(plot, title=f"Fisher zeros, {lattice}") as (ax,):
            plot_fisher_zeros(zeros, ax=ax)


def _lines(zeros: FisherZeros, output_format: str) -> Iterable[str]:
    rows = [zero.as_row() for zero in zeros]
    if output_format != "json":
        return (csv_lines if output_format == "csv" else table_lines)(COLUMNS, rows)
    document = {
        **vars(zeros.lattice),
        "variable": zeros.variable,
        "degree": zeros.degree,
        "leading": zeros.leading,
        "zeros": [{"re": re, "im": im, "multiplicity": int(count)} for re, im, count in rows],
    }
    return [json.dumps(document, indent=2)]
