"""A simulation's numbers, by what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ising_exact.errors import InputError
from ising_exact.numbers.tables.ledger import Ledger

Floats = NDArray[np.float64]

NAN = Decimal("nan")
_MOST_NAMED = 6


class Heading(NamedTuple):
    """A column as one header has it. `is_total` is None where that leaves it open."""

    title: str
    is_total: bool | None


@dataclass(frozen=True)
class Column:
    """The values as they were written, NaN where there is none, with their standard errors.

    `headings` has the rows under each title. Those of a block without this column are in none.
    """

    headings: dict[Heading, list[int]]
    values: list[Decimal]
    errors: list[Decimal]

    @property
    def title(self) -> str:
        """What messages call the column."""
        return " and ".join(heading.title for heading in self.headings)

    @property
    def has_errors(self) -> bool:
        """Whether any row has one."""
        return not all(error.is_nan() for error in self.errors)

    def floats(self) -> tuple[Floats, Floats]:
        """The values and the errors, which are NaN where there are none."""
        return np.array(self.values, float), np.array(self.errors, float)

    def is_in(self, rows: Sequence[int]) -> NDArray[np.bool_]:
        """Which of `rows` stand in a block that has this column."""
        return np.isin(rows, [row for members in self.headings.values() for row in members])


@dataclass
class Dataset:
    """The columns by name, and the notes that gather while they are compared."""

    label: str
    place_word: str
    places: NDArray[np.intp]
    columns: dict[str, Column]
    ledger: Ledger
    assumptions: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)

    def where(self, places: Iterable[int]) -> str:
        """Such as "line 7" or "lines 7, 9 and 3 more"."""
        numbers = list(map(str, places))
        more = f" and {len(numbers) - _MOST_NAMED} more" if len(numbers) > _MOST_NAMED else ""
        word = f"{self.place_word}s" if len(numbers) > 1 else self.place_word
        return f"{word} {', '.join(numbers[:_MOST_NAMED])}{more}"

    def error(self, index: int, cause: str) -> InputError:
        """The error about one row."""
        return InputError(f"{self.label}, {self.where([self.places[index]])}: {cause}")

    def skip(self, name: str, reason: str, places: Iterable[int] | None = None) -> None:
        """Enters a column with its errors into the ledger: all of it, or its cells at `places`."""
        lines = () if places is None else list(places)
        if places is None or lines:
            self.ledger.skip(reason, lines, self.columns[name].title)
