"""Which columns of a file hold the two sites and their coupling."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Self

from ising_exact.errors import quoted
from ising_exact.numbers.tables.cells import is_numeric
from ising_exact.numbers.tables.ledger import Ledger
from ising_exact.numbers.tables.splitting import TextRow
from ising_exact.numbers.tables.table import Block, usual_width

SITE = re.compile(r"[ijuv]|(?i:source|target|from|to|row|col|(site|node|spin)[ _]?[12ijab]?)")
COUPLING = re.compile(r"J|J_?\{?ij\}?|(?i:w|weights?|couplings?|values?|strength|bias)")
FIELD = re.compile(r"(?i:[hb][ _]?[ijz12]?|(\w+[ _])?fields?([ _]\w+)?|linear|bias)")
_UNIT = re.compile(r"\s*[(\[].*")
_SAMPLE = 200


def find_names(pattern: re.Pattern[str], names: Sequence[str]) -> list[int]:
    """The places of the names that `pattern` matches, with a unit or without."""
    return [k for k, name in enumerate(names) if pattern.fullmatch(_UNIT.sub("", name[:80]))]


def known_names(names: Sequence[str]) -> int:
    """How many of `names` are those of a site, a coupling or a field."""
    return len({k for pattern in (SITE, COUPLING, FIELD) for k in find_names(pattern, names)})


class BondColumns(NamedTuple):
    """The places of i, j and J among `width` columns. In a block of fields, i and j are one."""

    i: int
    j: int
    value: int
    field: int | None
    width: int
    names: Sequence[str]
    numeric: Sequence[int]

    @classmethod
    def of(cls, block: Block) -> Self:
        """By the header or else in order. Only a name can excuse a further column of numbers."""
        names = block.header.cells if block.header else []
        rows = block.rows[:: len(block.rows) // _SAMPLE + 1]
        cells = [(k, cell) for row in rows for k, cell in enumerate(row.cells)]
        filled = [k for k, cell in cells if is_numeric(cell)]
        numeric = [k for k in sorted(set(filled)) if 2 * filled.count(k) >= len(rows)]
        sites, values, fields = (find_names(one, names) for one in (SITE, COUPLING, FIELD))
        if len(values) > 1:  # a bias beside a coupling is a field
            values = [k for k in values if k not in fields]
        fields = [k for k in fields if k not in values]
        field = fields[0] if fields else None
        if len(sites) == 2 and len(values) == 1 and len(fields) < 2:
            return cls(sites[0], sites[1], values[0], field, len(names), names, numeric)
        if len(sites) == 1 and len(names) == 2 and len(fields + values) == 1:
            return cls(sites[0], sites[0], 1 - sites[0], None, 2, names, numeric)
        if len(names) == 4 and not names[0]:  # pandas writes its index first, without a name
            return cls(1, 2, 3, None, 4, names, numeric)
        i, j, value = numeric if len(numeric) == 3 else (0, 1, 2)
        return cls(i, j, value, None, value + 1, (), numeric)

    @property
    def are_fields(self) -> bool:
        """Whether each row is a site and its field."""
        return self.i == self.j

    def title(self, column: int) -> str:
        """What a message calls a column."""
        name = self.names[column] if self.names else ""
        return f"column {quoted(name) if name else column + 1}"

    def misfit(self, block: Block, delimiter: str | None) -> str | None:
        """Why the rows cannot be bonds, where the cause lies in all of them."""
        width = usual_width(row.cells for row in block.rows)
        if self.names and delimiter is None and self.numeric and self.numeric[-1] >= self.width:
            return f"the header names {self.width} columns, and the rows have {width}"
        return None

    def account(self, block: Block, ledger: Ledger) -> None:
        """Enters the columns that are not read, and a header that is not understood."""
        if block.header and not self.names:
            reason = f"{quoted(' '.join(block.header.cells))} does not name i, j and J"
            ledger.skip(f"{reason}, which are read in this order", [block.header.number])
        for column in range(self.width):
            if column not in (self.i, self.j, self.value, self.field):
                ledger.skip("it holds neither a site nor J", column=self.title(column))

    def may_be_shifted(self, row: TextRow) -> bool:
        """Whether a short row among blanks lacks a number, so that others may have moved left."""
        return len(row.cells) < self.width and len(row.cells) <= max(self.numeric, default=0)
