"""A simulation's numbers, by what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from ising_exact.comparison.columns import EITHER_M, Meaning, header_columns, named_columns
from ising_exact.comparison.sources import Cells
from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import exact_number, is_infinite
from ising_exact.numbers.tables.cells import cell_decimal

Floats = NDArray[np.float64]

_NAN = Decimal("nan")
_BLANKS = (
    "",
    "-",
    "--",
    "na",
    "n/a",
    "#n/a",
    "#div/0!",
    "#num!",
    "#value!",
    "none",
    "null",
    "<na>",
)
_MOST_NAMED = 6


@dataclass(frozen=True)
class Column:
    """The values as they were written, NaN where there is none, with their standard errors."""

    title: str
    is_total: bool | None
    values: list[Decimal]
    errors: list[Decimal] | None = None

    def floats(self) -> tuple[Floats, Floats]:
        """The values and the errors, which are NaN where there are none."""
        errors = self.errors or [_NAN] * len(self.values)
        return np.array(self.values, float), np.array(errors, float)


@dataclass
class Dataset:
    """The columns by name, and the notes that gather while they are compared."""

    label: str
    place_word: str
    places: NDArray[np.intp]
    columns: dict[str, Column]
    assumptions: list[str] = field(default_factory=list)
    findings: list[str] = field(default_factory=list)

    def where(self, places: Iterable[int]) -> str:
        """Such as "line 7" or "lines 7, 9 and 3 more"."""
        numbers = list(map(str, places))
        more = f" and {len(numbers) - _MOST_NAMED} more" * (len(numbers) > _MOST_NAMED)
        return (
            f"{self.place_word}{'s' * (len(numbers) > 1)} {', '.join(numbers[:_MOST_NAMED])}{more}"
        )

    def error(self, index: int, cause: str) -> InputError:
        """The error about one row."""
        return InputError(f"{self.label}, {self.where([self.places[index]])}: {cause}")


def read_dataset(cells: Cells, columns: str | Sequence[str] | None) -> Dataset:
    """Gives each column its meaning, and reads those that have one."""
    meanings, titles = _meanings(cells, columns)
    dataset = Dataset(cells.label, cells.place_word, np.array(cells.places), {})
    indices: dict[tuple[str, bool], int] = {}
    for index, meaning in enumerate(meanings):
        if meaning and indices.setdefault(meaning[:2], index) != index:
            raise InputError(
                f"the columns {titles[indices[meaning[:2]]]} and {titles[index]} of {cells.label} "
                f"both read as {_described(meaning)}: name them with --columns, with _ to skip one"
            )
    for (name, is_error), index in indices.items():
        if not is_error:
            values = _numbers(cells, dataset, index, titles[index])
            beside = indices.get((name, True))
            errors = None if beside is None else _numbers(cells, dataset, beside, titles[beside])
            is_total = meanings[index].is_total  # type: ignore[union-attr]
            dataset.columns[name] = Column(titles[index], is_total, values, errors)
            for row, error in enumerate(errors or ()):
                if not error.is_nan() and error < 0:
                    raise dataset.error(row, f"the error of {titles[index]} is negative")
        elif (name, False) not in indices:
            raise InputError(f"{titles[index]} is the error of a column that {cells.label} lacks")
    if columns is None:
        dataset.assumptions += _header_notes(meanings, titles)
    return dataset


def _meanings(
    cells: Cells, columns: str | Sequence[str] | None
) -> tuple[list[Meaning | None], list[str]]:
    width = max(map(len, cells.rows))
    if columns is not None:
        meanings = named_columns(columns)
        if len(meanings) > width:
            raise InputError(f"{len(meanings)} columns are named, and {cells.label} has {width}")
        return meanings, [f"column {index + 1}" for index in range(width)]
    if cells.header is None:
        raise InputError(
            f"{cells.label} has no header with a name for each of its {width} columns: name them "
            "with --columns, such as T,e,de or E,ln_g"
        )
    meanings = header_columns(cells.header)
    if "L" in cells.header and "M" in cells.header:  # as in this project's own output
        side = cells.header.index("M")
        if all(str(row[side]).isdigit() for row in cells.rows if side < len(row)):
            assert meanings[side] == Meaning(EITHER_M, False, None)
            meanings[side] = Meaning("M")
    return meanings, [quoted(title) for title in cells.header]


def _numbers(cells: Cells, dataset: Dataset, index: int, title: str) -> list[Decimal]:
    numbers = []
    for row_index, row in enumerate(cells.rows):
        try:
            numbers.append(_number(row[index] if index < len(row) else None, title))
        except InputError as error:
            raise dataset.error(row_index, str(error)) from None
    return numbers


def _number(cell: object, title: str) -> Decimal:
    if isinstance(cell, int) and not isinstance(cell, bool):
        return Decimal(cell)
    text = str(cell).strip()
    if text.lower() in _BLANKS:
        return _NAN
    if isinstance(cell, str | float | np.floating | Decimal):
        return cell_decimal(text, title)
    if is_infinite(cell):
        return Decimal("inf")
    number = exact_number(cell, title)
    return Decimal(number.numerator) / Decimal(number.denominator)


def _described(meaning: Meaning) -> str:
    return f"the error of {meaning.name}" if meaning.is_error else meaning.name


def _header_notes(meanings: Sequence[Meaning | None], titles: Sequence[str]) -> list[str]:
    pairs = list(zip(meanings, titles, strict=True))
    read = [f"{title} as {_described(meaning)}" for meaning, title in pairs if meaning]
    skipped = [title for meaning, title in pairs if not meaning]
    notes = [f"read {', '.join(read)}"] * bool(read)
    return notes + [f"skipped {', '.join(skipped[:20])}: name them with --columns"] * bool(skipped)
