"""`ising-exact dos`."""

from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from typing import Any

import click

from ising_exact.cli.figure import figure_file
from ising_exact.cli.options.answer import Output, answering
from ising_exact.cli.options.bonds import ModelOptions, with_model
from ising_exact.cli.options.common import digits_option
from ising_exact.cli.options.exact import exact_options
from ising_exact.cli.output import json_object_lines
from ising_exact.errors import InputError, unknown_name
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.digits import certified_text
from ising_exact.numbers.integers import decimal_texts
from ising_exact.numbers.reading import plain_text
from ising_exact.observables.arguments import read_digits, read_execution
from ising_exact.observables.exact.density import (
    DensityOfStates,
    density_of_states,
    one_temperature,
)
from ising_exact.plots import plot_density_of_states
from ising_exact.runtime.execution import Execution

_COLUMNS = ("g", "ln_g", "probability")


@click.command("dos")
@with_model
@click.option("--joint", is_flag=True, help="Keep horizontal and vertical energies apart.")
@click.option("--magnetization", is_flag=True, help="Count by the sum of the spins too: g(E, M).")
@click.option("--T", "T", metavar="X", help="Add the probability of each row at this temperature.")
@click.option("--beta", metavar="X", help="1/T, in the place of --T.")
@click.option("--log", is_flag=True, help="Add ln g.")
@click.option(
    "--only", metavar="NAME,...", help="Choose among g, ln_g (far shorter) and probability."
)
@digits_option(15)
@exact_options
@answering(plot=True)
def command(
    model: ModelOptions, output: Output, log: bool, only: str | None, digits: int, **keywords: Any
) -> None:
    """The exact density of states g(E), at J = 1 or for whole-number bonds.

    \b
    Examples:
      ising-exact dos 32 32 --boundary torus --log --format csv -o g.csv
      ising-exact dos 128 128 --only ln_g
      ising-exact dos 8 8 --boundary torus --magnetization --T critical
    """
    T, beta, digits = keywords.pop("T"), keywords.pop("beta"), read_digits(digits)
    columns, lattice = _read_columns(only, log, T is not None or beta is not None), model.read()
    temperature = one_temperature(lattice, T, beta) if "probability" in columns else None
    g = density_of_states(lattice, **keywords)
    header = [*g.key_names, *columns]
    execution = read_execution(keywords["workers"], keywords["executor"], False)
    with closing(_rows(g, columns, temperature, digits, execution)) as rows:
        if output.format == "json":
            levels = (_level(header, row) for row in rows)
            output.write(json_object_lines(lattice.settings(), "levels", levels))
        else:
            output.write_rows(header, rows)
    if output.plot is not None:
        with figure_file(output.plot, title=str(lattice)) as (ax,):
            plot_density_of_states(g, ax=ax)


def _read_columns(only: str | None, log: bool, has_temperature: bool) -> list[str]:
    names = ["g"] if only is None else [plain_text(name) for name in only.split(",")]
    for name in names:
        if name not in (*_COLUMNS, "e", "magnetization"):
            raise unknown_name("column", name, _COLUMNS)
    if "probability" in names and not has_temperature:
        raise InputError("the probability needs a temperature: give --T")
    added = {"ln_g": log, "probability": has_temperature}
    return [name for name in _COLUMNS if name in names or added.get(name)]


def _rows(
    g: DensityOfStates,
    columns: Sequence[str],
    temperature: Temperature | None,
    digits: int,
    execution: Execution,
) -> Generator[list[str], None, None]:
    cells: list[Iterable[str]] = []
    if "g" in columns:
        cells.append(decimal_texts(g._flint_counts(), execution))
    if "ln_g" in columns:
        cells.append(certified_text(ball, digits) for ball in g.ln_g(digits).values())
    if temperature is not None:
        cells.append(certified_text(ball, digits) for ball in g._histogram(temperature, digits))
    for energy, *texts in zip(g, *cells, strict=True):
        yield [*map(str, energy if isinstance(energy, tuple) else [energy]), *texts]


def _level(header: Sequence[str], row: Sequence[str]) -> str:
    fields = (
        f'"{name}": "{cell}"' if name in _COLUMNS else f'"{name}": {cell}'
        for name, cell in zip(header, row, strict=True)
    )
    return "{" + ", ".join(fields) + "}"
