"""Splits a text into a title, a header and rows of cells that know their line."""

import csv
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.tables.cells import cell_number, is_number, plain_cell
from ising_exact.numbers.tables.text import FileName, file_label, read_text

_COMMENT_MARKS = ("#", "%", "!", "//")
_ERROR_VALUES = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?")
_LATE_COMMENT = re.compile(r"#|!|//")
_RULE_MARKS = ' \t\xa0-=_*+|:~`,;"─━═—–'
_DELIMITERS = ";|,\t"
_ANY_GAP = re.compile(r'[\s;|"]+|,(?!\d)|(?<!\d),')
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SAMPLE = 200


class TextRow(NamedTuple):
    """The cells of one line of a file, which is counted from 1. A decimal comma is a point here."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class TextTable:
    """A file as rows of text. Rows may differ in length, and may hold words.

    Attributes:
        label: The name of the file, for messages.
        preamble: The titles, comments and header above the first row, by line number.
        header: The names of the columns, if a line above the rows gives them.
        rows: From the first line of numbers on, all but comments, rules and repeated headers.
    """

    label: str
    preamble: dict[int, str]
    header: TextRow | None
    rows: list[TextRow]

    def error(self, line: int, cause: str) -> InputError:
        """The error that names this file, a line of it and the cause."""
        return InputError(f"{self.label}, line {line}: {cause}")

    def number(self, row: TextRow, column: int, name: str) -> Fraction:
        """The exact value of a cell. `name` is what a message calls it."""
        if column >= len(row.cells) or not row.cells[column]:
            raise self.error(row.number, f"{name} is missing")
        try:
            return cell_number(row.cells[column], name)
        except InputError as error:
            raise self.error(row.number, str(error)) from None


def read_table(path: FileName) -> TextTable:
    """The table in a file, or on standard input for "-"."""
    return parse_table(read_text(path), file_label(path))


def parse_table(text: str, label: str) -> TextTable:
    r"""The table in `text`, with cells parted by blanks, tabs, commas, semicolons or bars.

    >>> table = parse_table('Run 7\nT;Cv error\n-----\n2,5;"1,0D-3"\n', "run.csv")
    >>> table.header.cells, table.rows
    (['T', 'Cv error'], [TextRow(number=4, cells=['2.5', '1.0D-3'])])
    """
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip(_RULE_MARKS)]
    content = [(n, line) for n, line in lines if not _is_comment(line)]
    if _LATE_COMMENT.search(text):
        content = [(n, _without_comment(line)) for n, line in content]
    sample = [line for _, line in content[:: len(content) // _SAMPLE + 1]]
    delimiter = _delimiter([line for line in sample if _holds_numbers(_loose_cells(line))])
    split = _splitter(delimiter)
    first = next((k for k, (_, line) in enumerate(content) if _is_row(line, split)), len(content))
    start = content[first][0] if first < len(content) else len(text) + 2
    preamble = {n: line.strip() for n, line in lines[: _count_before(lines, start)]}
    repeated = set(preamble.values())
    rows = [TextRow(n, split(line)) for n, line in content[first:] if line.strip() not in repeated]
    rows = [row for row in rows if row.cells]
    width = max((len(row.cells) for row in rows[:_SAMPLE]), default=0)
    above = lines[: len(preamble)]
    table = TextTable(label, preamble, _header(above, delimiter, width), rows)
    if "," in text and (delimiter != "," or '"' in text):
        _make_points(table)
    return table


def _count_before(lines: Sequence[tuple[int, str]], start: int) -> int:
    return next((k for k, (n, _) in enumerate(lines) if n >= start), len(lines))


def _is_comment(line: str) -> bool:
    return line.lstrip(' \t"').startswith(_COMMENT_MARKS) and not line.lstrip(' \t"').startswith(
        _ERROR_VALUES
    )


def _without_comment(line: str) -> str:
    """A mark begins a comment after a blank or a digit: `#N/A` in a cell is none."""
    for mark in _LATE_COMMENT.finditer(line):
        before = line[mark.start() - 1]
        is_error_value = line.startswith(_ERROR_VALUES, mark.start())
        if (before.isspace() or before.isdigit()) and not is_error_value:
            return line[: mark.start()]
    return line


def _loose_cells(line: str) -> list[str]:
    return [part for cell in _ANY_GAP.split(line) for part in cell.split(",")]


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_number, filled))
    return 2 * numbers > len(filled) or (2 * numbers == len(filled) > 0 and is_number(filled[0]))


def _is_row(line: str, split: Callable[[str], list[str]]) -> bool:
    # A line parted in another way than the rest is a row too, lest it pass for a title unseen.
    return _holds_numbers(split(line)) or _holds_numbers(_ANY_GAP.split(line))


def _delimiter(sample: Sequence[str]) -> str | None:
    """The mark that parts most lines into cells with no two numbers in one; None for blanks."""

    def parts_cleanly(line: str, mark: str) -> bool:
        cells = _splitter(mark)(line) if mark in line else []
        return len(cells) > 1 and all(sum(map(is_number, cell.split())) < 2 for cell in cells)

    for mark in _DELIMITERS:
        clean = sum(parts_cleanly(line, mark) for line in sample)
        # Tabs mixed with blanks only align, and a comma beside a tab is a decimal one.
        if clean and (clean == len(sample) if mark == "\t" else 2 * clean >= len(sample)):
            return mark
    return None


def _splitter(delimiter: str | None) -> Callable[[str], list[str]]:
    def by_blanks(line: str) -> list[str]:
        if '"' not in line:
            return line.split()
        return [cell.strip('"').strip() for cell in re.findall(r'"[^"]*"|\S+', line)]

    def by_delimiter(line: str) -> list[str]:
        assert delimiter is not None
        if delimiter == "|":
            line = line.strip().removeprefix("|")
        cells = line.split(delimiter)
        if '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        # A line of counts above the rows is often typed with blanks.
        return by_blanks(cells[0]) if len(cells) == 1 and _all_numbers(cells[0]) else cells

    return by_blanks if delimiter is None else by_delimiter


def _all_numbers(text: str) -> bool:
    return all(map(is_number, text.split()))


def _header(above: Sequence[tuple[int, str]], delimiter: str | None, width: int) -> TextRow | None:
    """The nearest line above the rows with a name for each column; it may be a comment."""
    for number, line in reversed(above[-_SAMPLE:]):
        text = line.lstrip().lstrip("#%!/") if _is_comment(line) else line
        readings = [_splitter(delimiter)(text)]
        if delimiter in (None, "\t"):
            readings += [re.split(r"\s{2,}|\t", text.strip()), _splitter(",")(text), text.split()]
        for cells in readings:
            # Between delimiters, the last columns may be empty in every row.
            is_longer = (
                cells is readings[0]
                and delimiter
                and 1 < width < len(cells)
                and not _is_comment(line)
            )
            if (len(cells) == width or is_longer) and not _holds_numbers(cells):
                return TextRow(number, cells)
    return None


def _make_points(table: TextTable) -> None:
    """Turns decimal commas into points, and refuses what may be a thousands separator."""
    doubtful, pointed, is_certain = None, None, False
    for number, cells in table.rows:
        for column, cell in enumerate(cells):
            if "," in cell and is_number(cell):
                if "." in cell or cell.count(",") > 1:
                    cause = "has thousands separators, or commas between cells among blanks"
                    raise table.error(number, f"{quoted(cell)} {cause}: save it without them")
                if _MAYBE_THOUSANDS.fullmatch(plain_cell(cell)):
                    doubtful = doubtful or (number, cell)
                else:
                    is_certain = True
                cells[column] = cell.replace(",", ".")
            elif pointed is None and "." in cell and is_number(cell):
                pointed = (number, cell)
    if doubtful and not is_certain:
        cause = "may have a decimal comma or a thousands separator: write a point or nothing"
        raise table.error(doubtful[0], f"{quoted(doubtful[1])} {cause}")
    if pointed and is_certain:
        cause = "has a point, while other cells have a decimal comma: use one of the two"
        raise table.error(pointed[0], f"{quoted(pointed[1])} {cause}")
