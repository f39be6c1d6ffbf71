"""Bonds from a file: the lines `i j J`, or the layout of isingZ."""

import gc
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.columns import BondColumns, known_names
from ising_exact.model.bonds.grid import ALONG_L, ALONG_M, Blame, BoundaryName, Slots, Values
from ising_exact.model.bonds.pairs import Pair, fitting_size, from_pairs
from ising_exact.model.model import MAX_SITES
from ising_exact.numbers.tables.cells import is_gap, is_numeric
from ising_exact.numbers.tables.ledger import Ledger, Skipped
from ising_exact.numbers.tables.splitting import TextRow
from ising_exact.numbers.tables.table import Block, TextTable, parse_table
from ising_exact.numbers.tables.text import FileName, file_label, read_text

PAIRS, COMPASS = "i j J", "x y E J"

# The direction of a bond, and the step to the site that it leaves.
_COMPASS = {
    "E": (ALONG_L, 0, 0),
    "S": (ALONG_M, 0, 0),
    "W": (ALONG_L, -1, 0),
    "N": (ALONG_M, 0, -1),
}
_OTHER_FORMATS = {
    r"(MARKOV|BAYES)\s*$": "the UAI format",
    r"%%MatrixMarket": "the Matrix Market format",
    r"p\s+qubo\b|#\s*vartype\s*[=:]\s*BINARY": "a QUBO, whose variables are 0 and 1,",
    r'\{\s*("|$)|\[\s*([\[{]|$)': "JSON",
    r"<\?xml|<graphml": "XML",
}


class BondSource(NamedTuple):
    """How a file was read: its name, layout, first site and signs, and all that was not used."""

    bonds: str
    layout: str
    first_site: int
    negated: bool = False
    skipped: tuple[Skipped, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """As the commands print it, with `skipped` only if something was."""
        read = self._asdict()
        skipped = [entry.to_json() for entry in read.pop("skipped")]
        return read | {"skipped": skipped} if skipped else read


@contextmanager
def _without_collection() -> Iterator[None]:
    """The rows hold no cycles, and searching them for some takes as long as reading them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
def from_file(
    path: FileName, size: tuple[int, int] | None, boundary: BoundaryName | None
) -> tuple[Values, BondSource]:
    """The values of `BondLattice.from_file`, and how they were read."""
    text, label = read_text(path), file_label(path)
    _refuse_other_formats(text, label)
    table = parse_table(text, label, known_names)
    counts, blocks = _parts(table)
    blame, ledger = Blame(f"{label}, ", "line {}".format), table.ledger()
    if _has_direction(next(row for block in blocks for row in block.rows).cells):
        values = _by_compass(table, counts, blocks, size, boundary, blame, ledger)
        return values, BondSource(os.fspath(path), COMPASS, 0, skipped=ledger.entries())
    pairs = [pair for block in blocks for pair in _pairs(table, block, ledger)]
    if not pairs:
        raise _no_bonds(table)
    sites = None
    if counts is not None:
        size, sites = _stated(table, counts, pairs, size)
    values, first = from_pairs(pairs, size, sites, boundary, blame, ledger=ledger)
    return values, BondSource(os.fspath(path), PAIRS, first, skipped=ledger.entries())


def _refuse_other_formats(text: str, label: str) -> None:
    for number, line in enumerate(text[:10_000].split("\n"), 1):
        for pattern, name in _OTHER_FORMATS.items():
            if re.match(pattern, line.lstrip()):
                raise InputError(
                    f"{label}, line {number}: {name} is not read: give one bond a line, as i j J"
                )


def _has_direction(cells: Sequence[str]) -> bool:
    return len(cells) > 3 and cells[2].upper() in _COMPASS and is_numeric(cells[0])


def _no_bonds(table: TextTable) -> InputError:
    return InputError(f"{table.label} holds no bonds: give one a line, as i j J")


def _parts(table: TextTable) -> tuple[TextRow | None, list[Block]]:
    """The line of counts, which may stand above the header or below it, and the lines of bonds."""
    counts, blocks = None, list(table.blocks)
    if blocks and not BondColumns.of(blocks[0]).are_fields:
        header, (row, *rows) = blocks[0]
        if len(cells := list(filter(None, row.cells))) <= 2 and not (header and len(row.cells) > 2):
            counts, blocks[0] = TextRow(row.number, cells), Block(header, rows)
    if not any(block.rows for block in blocks):
        raise _no_bonds(table)
    return counts, blocks


def _whole(table: TextTable, row: TextRow, column: int, name: str) -> int:
    cell = row.cells[column]
    if len(cell) < 10 and cell.isdecimal():
        return int(cell)
    number = table.number(row, column, name)
    if number.denominator != 1 or not 0 <= number < 10**9:
        cause = f"{name} must be a whole number from 0 to 10^9, not {quoted(cell)}"
        raise table.error(row.number, cause)
    return int(number)


class _Couplings(dict[str, Fraction]):
    """Reads each spelling once: a file of ±J has two."""

    def read(self, table: TextTable, row: TextRow, column: int) -> Fraction:
        cell = row.cells[column]
        if (value := self.get(cell)) is None:
            value = self[cell] = table.number(row, column, "J")
        return value


def _wrong_length(table: TextTable, row: TextRow, layout: str) -> InputError:
    found = quoted(" ".join(row.cells), 60)
    is_cut = row is table.blocks[-1].rows[-1] and len(row.cells) < len(layout.split())
    return table.error(
        row.number, f"expected {layout}, not {found}" + ": is it cut short?" * is_cut
    )


def _pairs(table: TextTable, block: Block, ledger: Ledger) -> Iterator[Pair]:
    columns, couplings = BondColumns.of(block), _Couplings()
    if cause := columns.misfit(block, table.delimiter):
        raise table.error((block.header or block.rows[0]).number, cause)
    columns.account(block, ledger)
    i, j, value, field, width = columns[:5]
    least = max(i, j, value) + 1
    for row in block.rows:
        if len(row.cells) != 3 or width != 3 or not row.cells[0].isdecimal():
            if all(map(is_gap, row.cells)):
                ledger.skip("a row without a number", [row.number])
                continue
            if len(row.cells) < least or any(map(is_numeric, row.cells[width:])):
                raise _wrong_length(table, row, PAIRS)
            if table.delimiter is None and columns.may_be_shifted(row):
                cause = "a cell is missing, and blanks do not show which: write NA in its place"
                raise table.error(row.number, cause)
            if len(row.cells) > width:
                ledger.skip("they stand beyond the columns", [row.number], "the last words")
        sites = _whole(table, row, i, "a site"), _whole(table, row, j, "a site")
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


def _stated(
    table: TextTable,
    counts: TextRow,
    pairs: Sequence[Pair],
    size: tuple[int, int] | None,
) -> tuple[tuple[int, int] | None, int | None]:
    """The size and the number of sites, once the rest of the file bears the line of counts out."""
    stated = [_whole(table, counts, k, "a count") for k in range(len(counts.cells))]
    sites, last = stated[0], max(max(i, j) for i, j, _, _ in pairs)
    # The count may leave out the fields, or a bond's second mention.
    bonds = [(min(i, j), max(i, j)) for i, j, _, _ in pairs if i != j]
    distinct = len(set(bonds))
    lines = len(pairs), len(bonds), distinct, distinct + len(pairs) - len(bonds)
    is_usual = sites in (last, last + 1) and (len(stated) == 1 or stated[1] in lines)
    if not is_usual and (grid := fitting_size(pairs, size, None)):
        L, M = grid
        if stated in ([L, M], [M, L]) or stated == [L] == [M]:
            return grid, None
        if len(stated) == 1 and sites in lines:
            return size, None
        if len(stated) == 1 and not fitting_size(pairs, size, sites):
            cause = f"neither the {L * M} sites of {L} × {M} nor the {len(pairs)} lines that follow"
            raise table.error(counts.number, f"{sites} counts {cause}: is the file cut short?")
    if not 1 <= sites <= MAX_SITES:
        raise table.error(counts.number, f"the number of sites must be from 1 to {MAX_SITES}")
    if size is not None and size[0] * size[1] != sites:
        cause = f"the file states {sites} sites, but {size[0]} × {size[1]} has {size[0] * size[1]}"
        raise table.error(counts.number, cause)
    if len(stated) > 1 and len(pairs) < stated[1]:
        cause = f"the file is cut short: it ends after {len(pairs)} of the {stated[1]} lines"
        raise table.error(pairs[-1][3], f"{cause} that line {counts.number} states")
    if len(stated) > 1 and stated[1] not in lines:
        cause = f"as N and a count of lines, this states {stated[1]}, but {len(pairs)} follow"
        raise table.error(counts.number, f"{cause}; as a bond, it lacks J")
    return size, sites


def _by_compass(
    table: TextTable,
    counts: TextRow | None,
    blocks: Sequence[Block],
    size: tuple[int, int] | None,
    boundary: BoundaryName | None,
    blame: Blame,
    ledger: Ledger,
) -> Values:
    rows = [row for block in blocks for row in block.rows]
    ledger.skip(f"the columns are read as {COMPASS}", [one.number for one, _ in blocks if one])
    if counts is not None and len(counts.cells) == 1 and size is not None:
        ledger.skip("the size is given, and this is not Lx Ly", [counts.number])
    if counts is not None and len(counts.cells) == 2:
        stated = _whole(table, counts, 0, "Lx"), _whole(table, counts, 1, "Ly")
        if size not in (None, stated) or not 1 <= stated[0] * stated[1] <= MAX_SITES:
            wanted = f"{size[0]} × {size[1]}" if size else f"from 1 to {MAX_SITES} sites"
            cause = f"the file states {stated[0]} × {stated[1]}, not {wanted}"
            raise table.error(counts.number, cause)
        size = stated
    if size is None:
        raise table.error((counts or rows[0]).number, "this layout begins with a line Lx Ly")
    L, M = size
    slots, couplings = Slots(L, M, blame, ledger), _Couplings()
    for row in rows:
        if len(row.cells) < 4 or any(map(is_numeric, row.cells[4:])):
            raise _wrong_length(table, row, COMPASS)
        if len(row.cells) > 4:
            ledger.skip("they stand beyond the columns", [row.number], "the last words")
        x, y = _whole(table, row, 0, "x"), _whole(table, row, 1, "y")
        if x >= L or y >= M:
            cause = f"({x}, {y}) is not on the {L} × {M} grid, which counts from 0"
            raise table.error(row.number, cause)
        if (direction := row.cells[2].upper()) not in _COMPASS:
            raise table.error(row.number, f"{quoted(row.cells[2])} is none of E, S, W and N")
        kind, dx, dy = _COMPASS[direction]
        slots.put(kind, (x + dx) % L * M + (y + dy) % M, couplings.read(table, row, 3), row.number)
    return slots.values(boundary)
