"""`ising-exact correlations`."""

import json
from typing import Any

import click

from ising_exact.cli.figure import figure_file
from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.bonds import ModelOptions, with_model
from ising_exact.cli.options.common import coupling_options, digits_option
from ising_exact.cli.output import csv_text, json_object_lines
from ising_exact.model.graph import label_text
from ising_exact.observables.correlations.function import correlations
from ising_exact.plots.correlations import plot_correlations, require_map


@click.command("correlations")
@with_model
@click.option("--T", "T", metavar="X", help="One temperature: a number, inf, or critical.")
@click.option("--beta", metavar="X", help="1/T, in the same forms.")
@click.option(
    "--from", "source", metavar="l,m", help="The site, or its label.  [default: the first]"
)
@click.option("--neighbours", is_flag=True, help="The two ends of every bond, in place of --from.")
@coupling_options
@digits_option(15)
@answering(plot=True)
def command(model: ModelOptions, output: Output, **keywords: Any) -> None:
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
    lattice = model.read()
    if output.plot is not None:
        require_map(lattice)
    result = correlations(lattice, **keywords)
    if output.format == "json":
        head = {**result.settings(), "from": result.source, "unresolved": len(result.unresolved)}
        rows = ((*map(int if result.is_square else str, r[:-1]), r[-1]) for r in result.texts())
        if not (result.is_square or result.source is None):
            head["from"] = label_text(result.source)
        items = (json.dumps(dict(zip(result.columns, row, strict=True))) for row in rows)
        output.write(json_object_lines(head, "correlations", items))
    elif output.format == "csv":
        guarded = ([*map(csv_text, sites), value] for *sites, value in result.texts())
        output.write_rows(result.columns, guarded)
    else:
        output.write_rows(result.columns, result.texts())
    if count := len(result.unresolved):
        click.echo(
            f"ising-exact: {count} of {len(result)} correlations could not be told from 0, nor "
            "proved to be 0: 0e-N says that the magnitude is below 1e-N",
            err=True,
        )
    if output.plot is not None:
        with figure_file(output.plot) as (ax,):
            plot_correlations(result, ax=ax)
