"""`ising-exact polynomial`."""

from typing import Any

import click

from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.common import with_lattice
from ising_exact.cli.options.exact import exact_options
from ising_exact.cli.output import json_object_lines
from ising_exact.model.lattice import Lattice
from ising_exact.observables.exact.notations import NOTATIONS, polynomial_lines
from ising_exact.observables.exact.polynomial import partition_polynomial


@click.command("polynomial")
@with_lattice
@exact_options
@answering(("text", "json", "latex", "sympy", "mathematica"))
def command(lattice: Lattice, output: Output, **keywords: Any) -> None:
    """The partition function as an exact polynomial P(z, t).

    Z = cosh(K_h)^B_h exp(K_v B_v) P(z, t), with z = tanh K_h and t = exp(-2 K_v), for B_h
    horizontal and B_v vertical bonds.

    \b
    Example:
      ising-exact polynomial 4 4 --route kasteleyn --format latex
    """
    P = partition_polynomial(lattice, **keywords)
    if output.format == "json":
        terms = (f'[{i}, {j}, "{c}"]' for (i, j), c in P._terms.items())
        output.write(
            json_object_lines(lattice.settings() | {"variables": ["z", "t"]}, "terms", terms)
        )
        return
    lines = polynomial_lines(P._terms, NOTATIONS[output.format])
    # A line end would close the expression in Python and in Mathematica.
    output.write([" ".join(lines)] if output.format in ("sympy", "mathematica") else lines)
