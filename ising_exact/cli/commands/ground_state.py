"""`ising-exact ground-state`."""

import json
from collections.abc import Iterator
from typing import Any

import click
from flint import arb, fmpz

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
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.numbers.digits import certified_text, exact_text
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.numbers.reading import exact_number, whole_number
from ising_exact.observables.ground_state.search import GroundStates, ground_state

_MAX_DIGITS = 10_000


@click.command("ground-state")
@lattice_options
@bond_options
@click.option("--J", "J", metavar="X", help="Both couplings, without --bonds.  [default: 1]")
@click.option("--Jh", "Jh", metavar="X", help="The coupling along L.")
@click.option("--Jv", "Jv", metavar="X", help="The coupling along M.")
@digits_option(15)
@format_option("table", "csv", "json")
@output_option
@execution_options
def command(
    size: tuple[str, ...],
    boundary: str,
    bonds: str | None,
    negate: bool,
    digits: int,
    output_format: str,
    output: str | None,
    workers: str | None,
    scheduler: str | None,
    **couplings: Any,
) -> None:
    """The lowest energy, its degeneracy and one state, exact and proved lowest.

    \b
    The state has L rows of M spins; in CSV they are one cell, row after row.
    --digits rounds the two values per site, and nothing else.

    \b
    Examples:
      ising-exact ground-state --bonds glass.txt --format json
      ising-exact ground-state 5 5 --boundary torus --J -1
    """
    digits = whole_number(digits, "digits", 1, _MAX_DIGITS)
    lattice = read_model(size, boundary, bonds, negate)
    result = ground_state(lattice, **couplings, **execution_keywords(workers, scheduler))
    values = _values(result, digits)
    if output_format == "json":
        if isinstance(lattice, BondLattice):
            settings = lattice.settings()
        else:
            given = {name: couplings[name] or couplings["J"] or 1 for name in ("Jh", "Jv")}
            settings = vars(lattice) | {k: exact_text(exact_number(J, k)) for k, J in given.items()}
        lines = json_object_lines(values | settings, "spins", map(json.dumps, result.spins))
    elif output_format == "csv":
        spins = " ".join(str(spin) for row in result.spins for spin in row)
        lines = csv_lines([*values, "spins"], [[*values.values(), spins]])
    else:
        lines = _table(values, result)
    write(lines, output)


def _values(result: GroundStates, digits: int) -> dict[str, str]:
    with working_precision(bits_for(digits) + 32):
        energy = to_ball(result.energy_per_site)
        entropy = arb(result.degeneracy).log() / result.lattice.sites
    return {
        "energy": exact_text(result.energy),
        "degeneracy": str(fmpz(result.degeneracy)),
        "energy_per_site": certified_text(energy, digits),
        "entropy_per_site": certified_text(entropy, digits),
    }


def _table(values: dict[str, str], result: GroundStates) -> Iterator[str]:
    first, *others = values.items()
    yield from table_lines(first, others, left=True)
    yield ""
    yield from ("".join("+" if spin > 0 else "-" for spin in row) for row in result.spins)
