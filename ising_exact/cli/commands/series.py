"""`ising-exact series`."""

import json
from typing import Any

import click
from flint import fmpz

from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.common import with_lattice
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.precision import to_rational


@click.command("series")
@with_lattice
@click.option("--kind", default="high", metavar="NAME", help="high (default) or low.")
@click.option("--order", default="20", metavar="N", show_default=True, help="The highest power.")
@answering()
def command(lattice: Lattice, output: Output, **keywords: Any) -> None:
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

    terms, header = series(lattice, **keywords), SeriesTerm._fields
    rows = [(str(power), str(fmpz(count)), str(to_rational(log))) for power, count, log in terms]
    if output.format == "json":
        objects = [dict(zip(header, (int(row[0]), *row[1:]), strict=True)) for row in rows]
        output.write([json.dumps({**lattice.settings(), "terms": objects}, indent=1)])
    else:
        output.write_rows(header, rows)
