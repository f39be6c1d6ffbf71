"""Bonds from a file: the lines `i j J`, or the layout of isingZ."""

import gc
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.grid import (
    ALONG_L,
    ALONG_M,
    MAX_SITES,
    Blame,
    BoundaryName,
    Slots,
    Values,
)
from ising_exact.model.bonds.pairs import Pair, from_pairs
from ising_exact.numbers.tables.cells import is_number
from ising_exact.numbers.tables.table import TextRow, TextTable, parse_table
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
_SITE_NAME = re.compile(r"[ijuv]|(?i:source|target|from|to|row|col|(site|node|spin)[ _]?[12ijab])")
_COUPLING_NAME = re.compile(r"J|J_?ij|(?i:w|weights?|couplings?|values?|strength|bias)")


class BondSource(NamedTuple):
    """How a file was read: its name, its layout, the number of its first site, and its signs."""

    bonds: str
    layout: str
    first_site: int
    negated: bool = False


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
    table = parse_table(text, label)
    counts, header, rows = _parts(table)
    blame = Blame(f"{label}, ", "line {}".format)
    if any(cell.upper() in _COMPASS for cell in rows[0].cells[2:3]):
        values = _by_compass(table, counts, rows, size, boundary, blame)
        return values, BondSource(os.fspath(path), COMPASS, 0)
    pairs = _pairs(table, header, rows)
    sites = None if counts is None else _stated_sites(table, counts, pairs, size)
    values, first = from_pairs(pairs, size, sites, boundary, blame)
    return values, BondSource(os.fspath(path), PAIRS, first)


def _refuse_other_formats(text: str, label: str) -> None:
    for number, line in enumerate(text[:10_000].split("\n"), 1):
        for pattern, name in _OTHER_FORMATS.items():
            if re.match(pattern, line.lstrip()):
                raise InputError(
                    f"{label}, line {number}: {name} is not read: give one bond a line, as i j J"
                )


def _parts(table: TextTable) -> tuple[TextRow | None, TextRow | None, Sequence[TextRow]]:
    """The line of counts, the header, which may stand below it, and the lines of bonds."""
    rows, counts, header = table.rows, None, table.header
    if rows and len(rows[0].cells) <= 2:
        counts, rows = rows[0], rows[1:]
    if rows and not any(map(is_number, rows[0].cells)):
        header, rows = rows[0], rows[1:]
    if not rows:
        raise InputError(f"{table.label} holds no bonds: give one a line, as i j J")
    return counts, header, rows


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
    is_cut = row is table.rows[-1] and len(row.cells) < len(layout.split())
    return table.error(
        row.number, f"expected {layout}, not {found}" + ": is it cut short?" * is_cut
    )


def _columns(header: TextRow | None) -> tuple[int, int, int, int]:
    """The columns of i, j and J, and how many there are. Only names can excuse a further one."""
    names = header.cells if header else []
    sites = [k for k, name in enumerate(names) if _SITE_NAME.fullmatch(name)]
    values = [k for k, name in enumerate(names) if _COUPLING_NAME.fullmatch(name)]
    if len(sites) == 2 and len(values) == 1:
        return sites[0], sites[1], values[0], len(names)
    # pandas writes its index first, in a column without a name.
    return (1, 2, 3, 4) if len(names) == 4 and not names[0] else (0, 1, 2, 3)


def _pairs(table: TextTable, header: TextRow | None, rows: Sequence[TextRow]) -> list[Pair]:
    i, j, value, most = _columns(header)
    least, couplings, pairs = max(i, j, value) + 1, _Couplings(), []
    for row in rows:
        if not least <= len(row.cells) <= most:
            raise _wrong_length(table, row, PAIRS)
        sites = _whole(table, row, i, "a site"), _whole(table, row, j, "a site")
        pairs.append((*sites, couplings.read(table, row, value), row.number))
    return pairs


def _stated_sites(
    table: TextTable, counts: TextRow, pairs: Sequence[Pair], size: tuple[int, int] | None
) -> int:
    """N from the line of counts, once the rest of the file bears that line out."""
    sites = _whole(table, counts, 0, "the number of sites")
    if not 1 <= sites <= MAX_SITES:
        raise table.error(counts.number, f"the number of sites must be from 1 to {MAX_SITES}")
    if size is not None and size[0] * size[1] != sites:
        cause = f"the file states {sites} sites, but {size[0]} × {size[1]} has {size[0] * size[1]}"
        raise table.error(counts.number, cause)
    if len(counts.cells) == 1:
        return sites
    stated = _whole(table, counts, 1, "the number of lines")
    if len(pairs) < stated:
        cause = f"the file is cut short: it ends after {len(pairs)} of the {stated} lines"
        raise table.error(pairs[-1][3], f"{cause} that line {counts.number} states")
    if len(pairs) > stated:
        # The count may leave out the fields, or a bond's second mention.
        bonds = [(min(i, j), max(i, j)) for i, j, _, _ in pairs if i != j]
        if stated not in (len(bonds), len(set(bonds)), len(set(bonds)) + len(pairs) - len(bonds)):
            cause = f"as N and a count of lines, this states {stated}, but {len(pairs)} follow"
            raise table.error(counts.number, f"{cause}; as a bond, it lacks J")
    return sites


def _by_compass(
    table: TextTable,
    counts: TextRow | None,
    rows: Sequence[TextRow],
    size: tuple[int, int] | None,
    boundary: BoundaryName | None,
    blame: Blame,
) -> Values:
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
    slots, couplings = Slots(L, M, blame), _Couplings()
    for row in rows:
        if len(row.cells) != 4:
            raise _wrong_length(table, row, COMPASS)
        x, y = _whole(table, row, 0, "x"), _whole(table, row, 1, "y")
        if x >= L or y >= M:
            cause = f"({x}, {y}) is not on the {L} × {M} grid, which counts from 0"
            raise table.error(row.number, cause)
        if (direction := row.cells[2].upper()) not in _COMPASS:
            raise table.error(row.number, f"{quoted(row.cells[2])} is none of E, S, W and N")
        kind, dx, dy = _COMPASS[direction]
        slots.put(kind, (x + dx) % L * M + (y + dy) % M, couplings.read(table, row, 3), row.number)
    return slots.values(boundary)
