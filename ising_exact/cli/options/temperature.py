"""What `thermo`, `finite-size` and `scaling` share: options, and the printing of results."""

import json
from collections.abc import Iterator, Sequence

import click

from ising_exact.cli.figure import draw_sweep
from ising_exact.cli.options.common import Function, digits_option, format_option
from ising_exact.cli.output import csv_lines, table_lines, write
from ising_exact.observables.records import Record, Row

_OPTIONS = {
    "T": "Temperature: a number, inf, critical, critical+1e-9, a list 1,2,3, or START:STOP:COUNT.",
    "beta": "1/T, in the same forms.",
    "J": "Both couplings.  [default: 1]",
    "Jh": "The coupling along L.  [default: 1]",
    "Jv": "The coupling along M.  [default: 1]",
}


def temperature_options(function: Function) -> Function:
    """Adds `output_format`, and the keywords T, beta, J, Jh, Jv, digits and only."""
    function = table_options(function)
    for name, description in reversed(_OPTIONS.items()):
        function = click.option(f"--{name}", name, metavar="X", help=description)(function)
    return function


def table_options(function: Function) -> Function:
    """Adds `output_format`, and the keywords digits and only."""
    only = click.option("--only", metavar="NAME,...", help="Compute these quantities alone.")
    return digits_option(15)(only(format_option("table", "csv", "json")(function)))


def present(
    result: Record | list[Record],
    output_format: str,
    output: str | None,
    plot: str | None,
    *,
    by_beta: bool,
) -> None:
    """Writes one record or a sweep, and draws it if `plot` names a file."""
    records = result if isinstance(result, list) else [result]
    write(record_lines(records, output_format), output)
    if plot is not None:
        draw_sweep(records, plot, by_beta=by_beta)


def record_lines(records: Sequence[Row], output_format: str) -> Iterator[str]:
    """The records as JSON, CSV or a table. A table of one record stands upright."""
    objects = [record.as_dict() for record in records]
    if output_format == "json":
        described = [texts | one.settings() for texts, one in zip(objects, records, strict=True)]
        return iter([json.dumps(described, indent=2)])
    names = list(objects[0])
    undefined = "" if output_format == "csv" else "undefined"
    rows = [[text or undefined for text in entry.values()] for entry in objects]
    if output_format == "csv":
        return csv_lines(names, rows)
    if len(rows) > 1:
        return table_lines(names, rows)
    first, *others = zip(names, rows[0], strict=True)
    return table_lines(first, others, left=True)
