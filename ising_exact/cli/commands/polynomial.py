"""`ising-exact polynomial`."""

import click

from ising_exact.cli.options.common import execution_keywords, format_option, read_lattice
from ising_exact.cli.options.exact import exact_options
from ising_exact.cli.output import json_object_lines, write
from ising_exact.observables.exact.notations import (
    LATEX,
    MATHEMATICA,
    SYMPY,
    TEXT,
    polynomial_lines,
)
from ising_exact.observables.exact.polynomial import partition_polynomial

_NOTATIONS = {"text": TEXT, "latex": LATEX, "sympy": SYMPY, "mathematica": MATHEMATICA}


@click.command("polynomial")
@format_option("text", "json", "latex", "sympy", "mathematica")
@exact_options
def command(
    size: tuple[str, ...],
    boundary: str,
    route: str | None,
    output_format: str,
    output: str | None,
    workers: str | None,
    scheduler: str | None,
    checkpoint: str | None,
) -> None:
    """The partition function as an exact polynomial P(z, t).

    Z = cosh(K_h)^B_h exp(K_v B_v) P(z, t), with z = tanh K_h and t = exp(-2 K_v), for B_h
    horizontal and B_v vertical bonds.

    \b
    Example:
      ising-exact polynomial 4 4 --route kasteleyn --format latex
    """
    lattice = read_lattice(size, boundary)
    keywords = execution_keywords(workers, scheduler)
    P = partition_polynomial(lattice, route, checkpoint=checkpoint, **keywords)
    if output_format == "json":
        head = {"L": lattice.L, "M": lattice.M, "boundary": lattice.boundary}
        terms = (f'[{i}, {j}, "{c}"]' for (i, j), c in P._terms.items())
        write(json_object_lines(head | {"variables": ["z", "t"]}, "terms", terms), output)
        return
    lines = polynomial_lines(P._terms, _NOTATIONS[output_format])
    # A line end would close the expression in Python and in Mathematica.
    write([" ".join(lines)] if output_format in ("sympy", "mathematica") else lines, output)
