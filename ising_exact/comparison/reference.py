"""The model that data are compared with, and its exact values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ising_exact.comparison.dataset import Floats
from ising_exact.errors import ComputationError, InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import exact_text
from ising_exact.observables.thermodynamics import estimated_seconds, thermodynamics
from ising_exact.runtime.execution import Execution

AnyLattice: TypeAlias = Lattice | BondLattice

_DIGITS = 12


@dataclass(frozen=True)
class Reference:
    """A lattice and a temperature for each row, and the couplings of the uniform lattices.

    `variable` is "T" or "beta", and `temperatures` are its values as they were written.
    """

    lattices: tuple[AnyLattice, ...]
    variable: str
    temperatures: tuple[str, ...]
    Jh: Fraction
    Jv: Fraction
    field: Fraction
    execution: Execution

    def __str__(self) -> str:
        names = ", ".join(str(lattice) for lattice, _ in self.groups())
        if isinstance(self.lattices[0], BondLattice):
            return f"{names} with its bonds"
        Jh, Jv = exact_text(self.Jh), exact_text(self.Jv)
        couplings = f"J = {Jh}" if Jh == Jv else f"Jh = {Jh}, Jv = {Jv}"
        return f"{names}, {couplings}" + (f", field {exact_text(self.field)}" if self.field else "")

    def some(self, rows: Sequence[int]) -> Reference:
        """The same for these rows alone."""
        return replace(
            self,
            lattices=tuple(self.lattices[row] for row in rows),
            temperatures=tuple(self.temperatures[row] for row in rows),
        )

    def groups(self) -> list[tuple[AnyLattice, list[int]]]:
        """Each lattice with its rows."""
        rows: dict[object, list[int]] = defaultdict(list)
        for row, lattice in enumerate(self.lattices):
            # Hashing bonds would read them all, for every row.
            rows[lattice if isinstance(lattice, Lattice) else id(lattice)].append(row)
        return [(self.lattices[members[0]], members) for members in rows.values()]

    def exact(self, names: Sequence[str], digits: int) -> dict[str, list[Ball | None]]:
        """The quantities `names` at each row."""
        balls: dict[str, list[Ball | None]] = {name: [None] * len(self.lattices) for name in names}
        for lattice, rows in self.groups():
            arguments = self._arguments(lattice, rows, names)
            sweep = thermodynamics(lattice, **arguments, digits=digits, **vars(self.execution))
            states = dict(zip(arguments[self.variable], sweep, strict=True))
            for name in names:
                for row in rows:
                    balls[name][row] = getattr(states[self.temperatures[row]], name)
        return balls

    def quickly(self, names: Sequence[str], seconds: float) -> dict[str, Floats] | None:
        """`exact` in floats, or None if that would take longer than `seconds`, or fail."""
        with suppress(InputError, ComputationError):
            if self.seconds(names) <= seconds:
                return {name: as_floats(one) for name, one in self.exact(names, _DIGITS).items()}
        return None

    def seconds(self, names: Sequence[str]) -> float:
        """About how long `exact` takes on one core. It raises InputError where that would."""
        groups = self.groups()
        return sum(
            estimated_seconds(one, **self._arguments(one, rows, names)) for one, rows in groups
        )

    def _arguments(
        self, lattice: AnyLattice, rows: list[int], names: Sequence[str]
    ) -> dict[str, Any]:
        arguments: dict[str, Any] = {"only": names}
        arguments[self.variable] = list(dict.fromkeys(self.temperatures[row] for row in rows))
        if isinstance(lattice, Lattice):
            arguments |= {"Jh": self.Jh, "Jv": self.Jv}
        return arguments | ({"field": self.field} if self.field else {})


def as_floats(balls: Sequence[Ball | None]) -> Floats:
    """NaN stands for None."""
    return np.array([np.nan if ball is None else float(ball) for ball in balls])


def size_text(lattice: AnyLattice) -> str:
    """Such as 16x16."""
    return f"{lattice.L}x{lattice.M}"


def scaled_bonds(lattice: BondLattice, factor: Fraction) -> BondLattice:
    """The lattice with every coupling, but no field, multiplied by `factor`."""
    edges = [(i, j, J * factor) for i, j, J in lattice.bonds()]
    fields = {site: h for site, h in enumerate(lattice.fields) if h}
    size, boundary = (lattice.L, lattice.M), lattice.grid.boundary
    return BondLattice.from_edges(edges, fields, size=size, boundary=boundary)
