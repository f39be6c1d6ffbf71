"""The lines `i j J` of a file, and the line of counts above them, on a grid or on any graph."""

import gc
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeAlias, TypeVar

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.columns import BondColumns
from ising_exact.numbers.tables.cells import is_gap, is_numeric
from ising_exact.numbers.tables.ledger import Ledger
from ising_exact.numbers.tables.splitting import TextRow
from ising_exact.numbers.tables.table import Block, TextTable

Site = TypeVar("Site")
_Entries: TypeAlias = Sequence[tuple[Hashable, Hashable, Fraction, int]]

PAIRS = "i j J"

_OTHER_FORMATS = {
    r"(MARKOV|BAYES)\s*$": "the UAI format",
    r"%%MatrixMarket": "the Matrix Market format",
    r"p\s+qubo\b|#\s*vartype\s*[=:]\s*BINARY": "a QUBO, whose variables are 0 and 1,",
    r'\{\s*("|$)|\[\s*([\[{]|$)': "JSON",
    r"<\?xml|<graphml": "XML",
}


@contextmanager
def without_collection() -> Iterator[None]:
    """The rows hold no cycles, and searching them for some takes as long as reading them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def refuse_other_formats(text: str, label: str) -> None:
    """Names a format whose numbers would be misread."""
    for number, line in enumerate(text[:10_000].split("\n"), 1):
        for pattern, name in _OTHER_FORMATS.items():
            if re.match(pattern, line.lstrip()):
                raise InputError(
                    f"{label}, line {number}: {name} is not read: give one bond a line, as i j J"
                )


def has_direction(row: TextRow) -> bool:
    """Whether the row is isingZ's `x y E J`."""
    cells = row.cells
    return len(cells) > 3 and cells[2].upper() in ("E", "S", "W", "N") and is_numeric(cells[0])


def no_bonds(table: TextTable) -> InputError:
    """The error of a file without any."""
    return InputError(f"{table.label} holds no bonds: give one a line, as i j J")


def parts(table: TextTable) -> tuple[TextRow | None, list[Block]]:
    """The line of counts, which may stand above the header or below it, and the lines of bonds."""
    counts, blocks = None, list(table.blocks)
    if blocks and not BondColumns.of(blocks[0]).are_fields:
        header, (row, *rows) = blocks[0]
        if len(cells := list(filter(None, row.cells))) <= 2 and not (header and len(row.cells) > 2):
            counts, blocks[0] = TextRow(row.number, cells), Block(header, rows)
    if not any(block.rows for block in blocks):
        raise no_bonds(table)
    return counts, blocks


def whole(table: TextTable, row: TextRow, column: int, name: str) -> int:
    """A cell that numbers or counts something."""
    cell = row.cells[column]
    if len(cell) < 10 and cell.isdecimal():
        return int(cell)
    number = table.number(row, column, name)
    if number.denominator != 1 or not 0 <= number < 10**9:
        cause = f"{name} must be a whole number from 0 to 10^9, not {quoted(cell)}"
        raise table.error(row.number, cause)
    return int(number)


class SpelledCouplings(dict[str, Fraction]):
    """Reads each spelling once: a file of ±J has two."""

    def read(self, table: TextTable, row: TextRow, column: int) -> Fraction:
        """The exact value of a cell."""
        cell = row.cells[column]
        if (value := self.get(cell)) is None:
            value = self[cell] = table.number(row, column, "J")
        return value


def wrong_length(table: TextTable, row: TextRow, layout: str) -> InputError:
    """The error of a row that has not the cells of `layout`."""
    found = quoted(" ".join(row.cells), 60)
    is_cut = row is table.blocks[-1].rows[-1] and len(row.cells) < len(layout.split())
    return table.error(
        row.number, f"expected {layout}, not {found}" + (": is it cut short?" if is_cut else "")
    )


def entries(
    table: TextTable, block: Block, ledger: Ledger, site: Callable[[TextTable, TextRow, int], Site]
) -> Iterator[tuple[Site, Site, Fraction, int]]:
    """Two sites, as `site` reads them, their coupling or field, and the line of each row."""
    columns, couplings = BondColumns.of(block), SpelledCouplings()
    if cause := columns.misfit(block, table.delimiter):
        raise table.error((block.header or block.rows[0]).number, cause)
    columns.account(block, ledger)
    i, j, value, field, width = columns[:5]
    least = max(i, j, value) + 1
    for row in block.rows:
        if len(row.cells) != 3 or width != 3 or not row.cells[-1][-1:].isdecimal():
            if all(map(is_gap, row.cells)):
                ledger.skip("a row without a number", [row.number])
                continue
            if len(row.cells) < least or any(map(is_numeric, row.cells[width:])):
                raise wrong_length(table, row, PAIRS)
            if table.delimiter is None and columns.may_be_shifted(row):
                cause = "a cell is missing, and blanks do not show which: write NA in its place"
                raise table.error(row.number, cause)
            if len(row.cells) > width:
                ledger.skip("they stand beyond the columns", [row.number], "the last words")
        sites = site(table, row, i), site(table, row, j)
        if field is not None and (h := _optional(table, row, field, "h")):
            if sites[0] != sites[1] or _optional(table, row, value, "J"):
                cause = "a bond has two sites, so its field is of neither: give it as a line i i h"
                raise table.error(row.number, f"{columns.title(field)}: {cause}")
            yield (*sites, h, row.number)
        else:
            yield (*sites, couplings.read(table, row, value), row.number)


def _optional(table: TextTable, row: TextRow, column: int, name: str) -> Fraction | None:
    is_absent = column >= len(row.cells) or is_gap(row.cells[column])
    return None if is_absent else table.number(row, column, name)


def line_counts(given: _Entries) -> tuple[int, ...]:
    """What a count of lines may be: it may leave out the fields, or a bond's second mention."""
    bonds = [frozenset((i, j)) for i, j, _, _ in given if i != j]
    distinct = len(set(bonds))
    return len(given), len(bonds), distinct, distinct + len(given) - len(bonds)


def require_count(table: TextTable, counts: TextRow, stated: int, given: _Entries) -> None:
    """Refuses a file that has not the `stated` number of lines."""
    if len(given) < stated:
        cause = f"the file is cut short: it ends after {len(given)} of the {stated} lines"
        raise table.error(given[-1][3], f"{cause} that line {counts.number} states")
    if stated != len(given) and stated not in line_counts(given):
        cause = f"as N and a count of lines, this states {stated}, but {len(given)} follow"
        raise table.error(counts.number, f"{cause}; as a bond, it lacks J")
