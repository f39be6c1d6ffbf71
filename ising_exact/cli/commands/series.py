"""`ising-exact series`."""

import json
from typing import Any

import click
from flint import fmpz

from ising_exact.cli.options.common import (
    execution_keywords,
    execution_options,
    format_option,
    lattice_options,
    output_option,
    read_lattice,
)
from ising_exact.cli.output import csv_lines, table_lines, write
from ising_exact.numbers.precision import to_rational


@click.command("series")
@lattice_options
@click.option("--kind", default="high", metavar="NAME", help="high (default) or low.")
@click.option("--order", default="20", metavar="N", show_default=True, help="The highest power.")
@format_option("table", "csv", "json")
@output_option
@execution_options
def command(
    size: tuple[str, ...],
    boundary: str,
    output_format: str,
    output: str | None,
    workers: str | None,
    scheduler: str | None,
    **keywords: Any,
) -> None:
    """The exact high- or low-temperature series at J = 1.

    \b
    For N spins and B bonds, the coefficients of S and of ln(S/S(0))/N in
      high: Z = 2^N cosh(K)^B S(tanh K)
      low:  Z = exp(-K E_0) S(exp(-2K))

    \b
    Example:
      ising-exact series 16 16 --boundary torus --kind low --order 30
    """
    from ising_exact.observables.exact.series import SeriesTerm, series

    lattice = read_lattice(size, boundary)
    terms = series(lattice, **keywords, **execution_keywords(workers, scheduler))
    header = SeriesTerm._fields
    rows = [(str(power), str(fmpz(count)), str(to_rational(log))) for power, count, log in terms]
    if output_format == "json":
        objects = [dict(zip(header, (int(row[0]), *row[1:]), strict=True)) for row in rows]
        write([json.dumps({**vars(lattice), "terms": objects}, indent=1)], output)
    else:
        write((csv_lines if output_format == "csv" else table_lines)(header, rows), output)
