"""`--bonds` and `--negate`, for every command that takes a lattice from a file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, NamedTuple

import click
from click.core import ParameterSource

from ising_exact.cli.options.common import each_size, lattice_options, read_lattice
from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import require_lattice
from ising_exact.model.spellings import AnyModel


def with_model(function: Callable[..., None]) -> Callable[..., None]:
    """Adds the size, the boundary and the options for a file, and passes on a `ModelOptions`."""

    @lattice_options
    @click.option(
        "--bonds",
        metavar="FILE",
        help="Take the couplings from FILE (- for standard input): lines i j J, where i i h is a "
        "field, or isingZ's layout. The size and the wrapping are inferred; antiperiodic flips the "
        "wrapping bonds.",
    )
    @click.option(
        "--negate", is_flag=True, help="Flip every sign in FILE, for max-cut and annealer files."
    )
    @wraps(function)
    def command(**options: Any) -> None:
        function(ModelOptions(*map(options.pop, ModelOptions._fields)), **options)

    return command


class ModelOptions(NamedTuple):
    """The model of a command line."""

    size: Sequence[str]
    boundary: str
    bonds: str | None
    negate: bool

    def read(self) -> AnyModel:
        """How a file was read is said on standard error."""
        return _read_model(*self)

    def read_each(self) -> list[AnyModel]:
        """One for each size of a list."""
        return [self._replace(size=one).read() for one in each_size(self.size)]


def _read_model(size: Sequence[str], boundary: str, bonds: str | None, negate: bool) -> AnyModel:
    if bonds is None:
        if negate:
            raise InputError("--negate flips the signs in a file: give one with --bonds")
        return read_lattice(size, boundary)
    given = require_lattice(read_lattice(size, boundary), fixed=True) if size else None
    source = click.get_current_context().get_parameter_source("boundary")
    lattice = BondLattice.from_file(
        bonds,
        size=(given.L, given.M) if given else None,
        boundary=None if source is ParameterSource.DEFAULT else boundary,
        negate=negate,
    )
    click.echo(f"ising-exact: {_as_read(lattice)}", err=True)
    for entry in lattice.source.skipped if lattice.source else ():
        click.echo(f"ising-exact: skipped {entry}", err=True)
    return lattice


def _as_read(lattice: BondLattice) -> str:
    read = lattice.settings()
    bonds = lattice.grid.horizontal_bonds + lattice.grid.vertical_bonds
    zeros = bonds - int(read["nonzero_bonds"])
    parts = [
        f"read as {lattice}",
        f"sites from {read['first_site']}",
        f"{bonds} bonds" + f" ({zeros} missing or 0)" * bool(zeros),
        *[f"fields on {read['nonzero_fields']} of {lattice.sites} sites"] * lattice.has_fields,
        *["signs flipped"] * bool(read["negated"]),
    ]
    return ", ".join(parts)
