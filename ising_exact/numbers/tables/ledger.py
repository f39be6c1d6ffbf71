"""The account of all that a reader did not use: no line and no cell is dropped without a word."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

_MOST_RANGES = 100


class Skipped(NamedTuple):
    """Lines, or cells of one column, that were not used.

    Attributes:
        reason: Why not.
        lines: Counted from 1. There are none if the whole column is meant.
        column: Its title or its number, or None if whole lines are meant.
        unit: "line" in a file, and "row" in data from Python.
    """

    reason: str
    lines: tuple[int, ...] = ()
    column: str | None = None
    unit: str = "line"

    def __str__(self) -> str:
        places = [self.column, self.lines and numbered(self.unit, self.lines)]
        return f"{' in '.join(place for place in places if place)}: {self.reason}"

    def to_json(self) -> dict[str, Any]:
        """As the commands print it."""
        return {"lines": list(self.lines), "column": self.column, "reason": self.reason}


class Ledger:
    """Gathers what is skipped, into one entry for each reason and column."""

    def __init__(self, unit: str = "line") -> None:
        self._unit = unit
        self._lines: dict[tuple[str, str | None], list[int]] = {}

    def skip(self, reason: str, lines: Iterable[int] = (), column: str | None = None) -> None:
        """Enters whole lines, the cells of `column` in them, or without lines all of `column`."""
        if (numbers := list(map(int, lines))) or column is not None:
            self._lines.setdefault((reason, column), []).extend(numbers)

    def use(self, lines: Iterable[int]) -> None:
        """Takes back whole lines that turn out to have a meaning."""
        used = set(lines)
        for key in [key for key in self._lines if key[1] is None]:
            if kept := [line for line in self._lines.pop(key) if line not in used]:
                self._lines[key] = kept

    def entries(self) -> tuple[Skipped, ...]:
        """In the order of the file."""
        entries = (
            Skipped(reason, tuple(sorted(set(lines))), column, self._unit)
            for (reason, column), lines in self._lines.items()
        )
        return tuple(sorted(entries, key=lambda entry: entry.lines[:1]))


def numbered(unit: str, numbers: Iterable[int]) -> str:
    """Places in words.

    >>> numbered("line", [7]), numbered("line", [1, 2, 3, 7, 8])
    ('line 7', 'lines 1 to 3, 7, 8')
    """
    ordered, parts = sorted(set(map(int, numbers))), []
    for _, pairs in groupby(enumerate(ordered), key=lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else list(map(str, run))
    more = f" and more, {len(ordered)} in all" if len(parts) > _MOST_RANGES else ""
    return f"{unit}{'s' if len(ordered) > 1 else ''} {', '.join(parts[:_MOST_RANGES])}{more}"
