"""How a line falls into cells and a comment."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ising_exact.numbers.tables.cells import (
    ERROR_VALUE,
    PLUS_MINUS,
    is_number,
    is_numeric,
    is_word,
)

_RULE_MARKS = ' \t\xa0-=_*+|:~`,;"─━═—–'
_DELIMITERS = ";|,\t"
# A spreadsheet fills a cell that is too narrow with #.
_NO_COMMENT = rf"{ERROR_VALUE}|#{{3,}}(?=\"?[,;|\t]\s*\"?[-+−]?\d)"
_COMMENT = re.compile(rf'[ \t"]*(?!{_NO_COMMENT})(?:[#%!]|//)')
_LATE_COMMENT = re.compile(rf'"[^"]*"|{_NO_COMMENT}|(?<=[\s\d])(#|!|//)')
_ANY_GAP = re.compile(r'[\s;|"]+|,(?!\d)|(?<!\d),')
_CELL_AMONG_BLANKS = re.compile(
    rf'"[^"]*"|\S+(?:(?<=[\d.])\s+\(\d[\d.,]*\)\S*|(?:(?<=±)|(?<=\+/-))\s+\S+'
    rf"|\s+(?:{PLUS_MINUS})\s*\S+)?"
)
_JOINS_BLANKS = re.compile(rf'["(]|{PLUS_MINUS}')
_OPEN_QUOTE = re.compile(r'[,;\t]"[^"]*$|^"[^"]*$')
_LINES_OF_A_CELL = 20


class TextRow(NamedTuple):
    """The cells of one line of a file, which is counted from 1. A decimal comma is a point here."""

    number: int
    cells: list[str]


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not empty. A quoted cell may run over several, which are then one."""
    lines = text.split("\n")
    for index, line in enumerate(lines):
        if line.count('"') % 2 and _OPEN_QUOTE.search(line) and not is_comment(line):
            below = lines[index + 1 : index + _LINES_OF_A_CELL]
            last = next((k for k, other in enumerate(below) if other.count('"') % 2), None)
            # A stray quote must not swallow rows.
            if last is not None and not any(map(_has_several_numbers, below[:last])):
                line = " ".join([line, *below[: last + 1]])
                lines[index + 1 : index + last + 2] = [""] * (last + 1)
        if line.strip(' \t\xa0,;"'):
            yield index + 1, line


def _has_several_numbers(line: str) -> bool:
    return sum(map(is_numeric, loose_cells(line))) > 1


def is_rule(line: str) -> bool:
    """Whether the line only draws one."""
    return not line.strip(_RULE_MARKS)


def is_comment(line: str) -> bool:
    """Whether the whole line is one."""
    return _COMMENT.match(line) is not None


def without_comment(line: str) -> str:
    """A mark begins a comment after a blank or a digit, unless it is part of a cell of text."""
    for match in _LATE_COMMENT.finditer(line):
        if match[1]:
            before = re.split(r"[,;|\t]", line[: match.start()])
            is_in_text = any(map(is_word, before[-1].split()[-1:]))
            if not (is_in_text and re.search(r"[,;|\t] ?[-+−]?\.?\d", line[match.end() :])):
                return line[: match.start()]
    return line


def loose_cells(line: str) -> list[str]:
    """The cells, whatever parts them."""
    return [cell for cell in _ANY_GAP.split(line) if cell]


def is_mostly_numbers(cells: Sequence[str]) -> bool:
    """Gaps count for neither side."""
    numbers, words = sum(map(is_numeric, cells)), sum(map(is_word, cells))
    return numbers > words or (numbers == words > 0 and not is_word(cells[0]))


def find_delimiter(sample: Sequence[str]) -> str | None:
    """The mark that parts most rows into cells with no two numbers in one; None for blanks."""
    parts = {line: [x for cell in loose_cells(line) for x in cell.split(",")] for line in sample}
    with_numbers = [line for line in sample if any(map(is_numeric, parts[line]))]
    rows = [line for line in with_numbers if is_mostly_numbers(parts[line])]
    rows = rows if 3 * len(rows) >= len(with_numbers) else with_numbers
    for mark in _DELIMITERS:
        marked = [split(line, mark) for line in rows if mark in line.strip(" ")]
        clean = sum(len(cells) > 1 and not any(map(_runs_on, cells)) for cells in marked)
        # Tabs mixed with blanks only align, and a comma beside a tab is a decimal one.
        if clean and 2 * clean >= len(rows) and (mark != "\t" or clean == len(marked)):
            return mark
    return None


def _runs_on(cell: str) -> bool:
    parts = split(cell, None)
    return "\t" in cell or (sum(map(is_numeric, parts)) > 1 and is_numeric(parts[0]))


def split(line: str, delimiter: str | None) -> list[str]:
    """The cells of `line`, without empty ones at its end. `2 ± 0.1` is one, also among blanks."""
    if delimiter is None:
        if not _JOINS_BLANKS.search(line):
            return line.split()
        return [cell.strip('"').strip() for cell in _CELL_AMONG_BLANKS.findall(line)]
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    # A line of counts above the rows is often typed with blanks.
    return cells[0].split() if len(cells) == 1 and all(map(is_number, cells[0].split())) else cells


def edges_of_numbers(line: str) -> set[int]:
    """Where the numbers of a line that is padded with blanks begin, and less than 0, end."""
    cells = _CELL_AMONG_BLANKS.finditer(line) if "  " in line.rstrip() else ()
    return {at for cell in cells if is_numeric(cell[0]) for at in (cell.start(), -cell.end())}


def by_position(lines: Sequence[str]) -> list[list[str]] | None:
    """The cells of lines whose columns are aligned by blanks, with "" for a gap, or else None."""
    lines = [line.expandtabs() for line in lines]
    found = [list(_CELL_AMONG_BLANKS.finditer(line)) for line in lines]
    columns: list[list[int]] = []
    for start, end in sorted({cell.span() for cells in found for cell in cells}):
        if columns and start < columns[-1][1]:
            columns[-1][1] = max(columns[-1][1], end)
        else:
            columns.append([start, end])
    column_at = {at: k for k, (start, end) in enumerate(columns) for at in range(start, end)}
    placed = [{column_at[cell.start()]: cell[0].strip('"') for cell in cells} for cells in found]
    # Between single blanks, cells of one length line up whichever of them is missing.
    is_padded = any("  " in line.strip() for line in lines)
    if not is_padded or list(map(len, placed)) != list(map(len, found)):
        return None
    return [[cells.get(k, "") for k in range(len(columns))] for cells in placed]
