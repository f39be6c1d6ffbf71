"""`ising-exact correlations`."""

import json
from collections.abc import Iterator
from typing import Any

import click

from ising_exact.cli.figure import figure_file, plot_option
from ising_exact.cli.options.bonds import bond_options, read_model
from ising_exact.cli.options.common import (
    digits_option,
    execution_keywords,
    execution_options,
    format_option,
    lattice_options,
    output_option,
)
from ising_exact.cli.output import csv_lines, json_object_lines, table_lines, write
from ising_exact.observables.correlations.function import correlations
from ising_exact.observables.correlations.result import Correlations


@click.command("correlations")
@lattice_options
@bond_options
@click.option("--T", "T", metavar="X", help="One temperature: a number, inf, or critical.")
@click.option("--beta", metavar="X", help="1/T, in the same forms.")
@click.option("--from", "source", metavar="l,m", help="The site to start from.  [default: 0,0]")
@click.option("--neighbours", is_flag=True, help="The two ends of every bond, in place of --from.")
@click.option("--J", "J", metavar="X", help="Both couplings, without --bonds.  [default: 1]")
@click.option("--Jh", "Jh", metavar="X", help="The coupling along L.")
@click.option("--Jv", "Jv", metavar="X", help="The coupling along M.")
@digits_option(15)
@format_option("table", "csv", "json")
@output_option
@plot_option
@execution_options
def command(
    size: tuple[str, ...],
    boundary: str,
    bonds: str | None,
    negate: bool,
    output_format: str,
    output: str | None,
    plot: str | None,
    workers: str | None,
    scheduler: str | None,
    **keywords: Any,
) -> None:
    """Correlations of two spins, with every digit certified.

    \b
    Sites are (l, m), counted from 0. A plain 0 is exact; 0e-50 says only that
    the magnitude is below 1e-50.

    \b
    Examples:
      ising-exact correlations 16 16 --T critical --boundary torus --plot c.png
      ising-exact correlations 9 9 --T 2 --from 4,4 --format csv
      ising-exact correlations --bonds glass.txt --T 1 --neighbours
    """
    lattice = read_model(size, boundary, bonds, negate)
    result = correlations(lattice, **keywords, **execution_keywords(workers, scheduler))
    write(_lines(result, output_format), output)
    if count := len(result.unresolved):
        click.echo(
            f"ising-exact: {count} of {len(result)} correlations could not be told from 0, nor "
            "proved to be 0: 0e-N says that the magnitude is below 1e-N",
            err=True,
        )
    if plot is not None:
        from ising_exact.plots.correlations import plot_correlations

        with figure_file(plot) as (ax,):
            plot_correlations(result, ax=ax)


def _lines(result: Correlations, output_format: str) -> Iterator[str]:
    if output_format != "json":
        return (csv_lines if output_format == "csv" else table_lines)(
            result.columns, result.texts()
        )
    head = {**result.settings(), "from": result.source, "unresolved": len(result.unresolved)}
    rows = ((*map(int, row[:-1]), row[-1]) for row in result.texts())
    items = (json.dumps(dict(zip(result.columns, row, strict=True))) for row in rows)
    return json_object_lines(head, "correlations", items)
