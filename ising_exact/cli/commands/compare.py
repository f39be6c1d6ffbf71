"""`ising-exact compare`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import click

from ising_exact.cli.figure import figure_file
from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.bonds import ModelOptions, with_model
from ising_exact.cli.options.common import coupling_options, digits_option
from ising_exact.cli.output import table_lines

if TYPE_CHECKING:
    from ising_exact.comparison.result import ComparisonResult

_SHORT = {"error": ".3g", "deviation": ".3g", "standard_errors": ".2f"}


@click.command("compare")
@click.argument("file", metavar="FILE")
@with_model
@click.option(
    "--columns",
    metavar="NAME,...",
    help="The columns in order, in the place of a header: T, beta, L; per site e, c, f, s, abs_m, "
    "m2, m4, chi, binder; the total E; g, ln_g. de is the error of e, and _ skips one.",
)
@coupling_options
@click.option("--field", metavar="X", help="A uniform field.")
@click.option(
    "--only", metavar="NAME,...", help="Compare these quantities, however long they take."
)
@click.option(
    "--bins",
    metavar="N",
    help="The errors in FILE come from N independent bins or runs. Without it they count as exact.",
)
@digits_option(10)
@answering(plot=True)
def command(model: ModelOptions, output: Output, file: str, **keywords: Any) -> None:
    """Compare a simulation's table, or its g(E), with the exact values.

    FILE is delimited text or flat JSON, or - for standard input. With a column L the size may be
    left out. With error bars there is a verdict, and the exit status is 1 if they disagree.

    \b
    Examples:
      ising-exact compare run.csv 16 16 --boundary torus --plot run.png
      ising-exact compare lng.dat 32 32 --boundary torus --columns E,ln_g
      ising-exact compare run.csv --graph edges.txt
    """
    from ising_exact.comparison.compare import compare

    if model.size or model.negate or model.bonds is not None or model.graph is not None:
        keywords["lattice"] = model.read()
    else:
        keywords |= {"boundary": model.boundary, "kind": model.kind}
    found = compare(file, **keywords)
    if output.format == "json":
        output.write([json.dumps(found.to_json(), indent=1)])
    elif output.format == "table":
        output.write([*_tables(found), str(found)])
    else:
        records = found.records()
        rows = (["" if cell is None else str(cell) for cell in one.values()] for one in records)
        output.write_rows(list(records[0]) if records else ["quantity"], rows)
        click.echo(found, err=True)
    if output.plot is not None and found.quantities:
        _draw(found, output.plot)
    if found.consistent is False:
        raise click.exceptions.Exit(1)


def _tables(found: ComparisonResult) -> Iterator[str]:
    for name, group in groupby(found.records(), key=itemgetter("quantity")):
        records = list(group)
        header = [key for key in records[0] if any(one[key] is not None for one in records)][1:]
        if len({one["size"] for one in records}) == 1:
            header.remove("size")
        yield str(name)
        yield from table_lines(
            header, ([_cell(key, one[key]) for key in header] for one in records)
        )
        yield ""


def _cell(key: str, value: object) -> str:
    if isinstance(value, float):
        return format(value, _SHORT.get(key, ".10g"))
    return "" if value is None else str(value)


def _draw(found: ComparisonResult, path: str) -> None:
    from ising_exact.plots import plot_comparison

    count = len(found.quantities)
    with figure_file(
        path, 2 * count, title=found.subject, panel_size=(4.6, 3.2), columns=2
    ) as axes:
        for name, data, residuals in zip(found.quantities, axes[::2], axes[1::2], strict=True):
            plot_comparison(found, name, ax=data)
            plot_comparison(found, name, residuals=True, ax=residuals)
