"""`ising-exact dos`."""

from collections.abc import Iterator, Sequence

import click
from flint import fmpz

from ising_exact.cli.figure import figure_file, plot_option
from ising_exact.cli.options.common import execution_keywords, format_option, read_lattice
from ising_exact.cli.options.exact import exact_options
from ising_exact.cli.output import csv_lines, json_object_lines, table_lines, write
from ising_exact.numbers.digits import certified_text
from ising_exact.observables.exact.density import DensityOfStates, density_of_states
from ising_exact.plots import plot_density_of_states

_LOG_DIGITS = 15


@click.command("dos")
@click.option("--joint", is_flag=True, help="Keep horizontal and vertical energies apart.")
@click.option("--log", is_flag=True, help=f"Add ln g, to {_LOG_DIGITS} digits.")
@format_option("table", "csv", "json")
@plot_option
@exact_options
def command(
    size: tuple[str, ...],
    boundary: str,
    route: str | None,
    joint: bool,
    log: bool,
    output_format: str,
    output: str | None,
    plot: str | None,
    workers: str | None,
    scheduler: str | None,
    checkpoint: str | None,
) -> None:
    """The exact density of states g(E) at J = 1.

    \b
    Example:
      ising-exact dos 32 32 --boundary torus --log --format csv -o g.csv
    """
    lattice = read_lattice(size, boundary)
    keywords = execution_keywords(workers, scheduler)
    g = density_of_states(lattice, route, joint=joint, checkpoint=checkpoint, **keywords)
    header = [*(("E_h", "E_v") if joint else ("E",)), "g", *["ln_g"] * log]
    rows = _rows(g, log)
    if output_format == "json":
        head = {"L": lattice.L, "M": lattice.M, "boundary": lattice.boundary}
        write(json_object_lines(head, "levels", (_level(header, row) for row in rows)), output)
    else:
        write((csv_lines if output_format == "csv" else table_lines)(header, rows), output)
    if plot is not None:
        with figure_file(plot, title=str(lattice)) as (ax,):
            plot_density_of_states(g, ax=ax)


def _rows(g: DensityOfStates, log: bool) -> Iterator[list[str]]:
    logarithms = g.ln_g(_LOG_DIGITS) if log else {}
    for energy, count in g.items():
        # Python's own str refuses more than 4300 digits, and is slower.
        row = [*map(str, energy if g.joint else [energy]), str(fmpz(count))]
        yield [*row, certified_text(logarithms[energy], _LOG_DIGITS)] if log else row


def _level(header: Sequence[str], row: Sequence[str]) -> str:
    fields = (
        f'"{name}": {cell}' if name.startswith("E") else f'"{name}": "{cell}"'
        for name, cell in zip(header, row, strict=True)
    )
    return "{" + ", ".join(fields) + "}"
