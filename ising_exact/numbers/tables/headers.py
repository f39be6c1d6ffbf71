"""Which of the lines above some rows names their columns."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ising_exact.numbers.tables.splitting import (
    TextRow,
    is_comment,
    is_mostly_numbers,
    is_rule,
    split,
)

# How many of the names in a line a reader knows.
Vocabulary: TypeAlias = Callable[[Sequence[str]], int]

_NEAREST = 200
_PROSE = {"and", "are", "at", "for", "in", "is", "now", "the", "versus", "vs", "was", "with"}
_INTRODUCTION = re.compile(r"\s*(?:columns?|fields|format|header|variables)\s*[:=]\s*", re.I)
_NUMBERING = re.compile(r"(?<![^\s,;])(?:\d+[:.)]|[(\[]\d+[)\]]) ?(?=[^\W\d]|[<|⟨])")
# As `L = 4` does. In brackets it is part of a name.
_STATES_A_VALUE = re.compile(r"^[^(\[]*[=:]\s*\d")
_NAME_WITH_UNIT = re.compile(r"\S+(?: [(\[][^()\[\]]*[)\]])?")


class Remark(NamedTuple):
    """A line that is no row: a title, a comment or a header."""

    number: int
    text: str


def find_header(
    above: Sequence[Remark],
    delimiter: str | None,
    widths: Collection[int],
    known: Vocabulary,
    earlier: TextRow | None = None,
    *,
    is_first: bool = True,
) -> TextRow | None:
    """The line with the most known names, by preference with one for each column.

    It may be a comment. Between rows, a header needs known names, the `earlier` ones, or a
    delimiter between its names.
    """
    ranked = []
    for number, line in above[-_NEAREST:]:
        is_plain = not is_comment(line)
        if is_rule(line.lstrip("#%!/")) or _STATES_A_VALUE.search(_NUMBERING.sub("", line)):
            continue
        for order, cells in enumerate(_readings(line, delimiter)):
            if not cells or is_mostly_numbers(cells) or _PROSE.intersection(cells):
                continue
            score = known(cells)
            # Between delimiters, the last columns may be empty in every row.
            is_longer = bool(delimiter) and not order and 1 < max(widths) < len(cells)
            fits = len(cells) in widths or (is_longer and (is_plain or score > 1))
            is_clear = score > 1 and 2 * score >= len(cells)
            is_like_earlier = earlier is not None and (
                cells == earlier.cells or (len(cells) > 1 and cells[0] == earlier.cells[0] != "")
            )
            # Prose seldom has as many commas as the rows.
            is_parted = bool(delimiter) and is_plain and not order and 2 < len(cells) == max(widths)
            is_new = is_parted and len(set(cells)) == len(cells) and earlier is not None
            if is_clear or (fits and (is_first or is_like_earlier or is_new or score > 1)):
                is_good = fits and score > 1
                rank = is_good, is_good and is_plain, score, fits, is_plain, number, -order
                ranked.append((rank, TextRow(number, cells)))
    return max(ranked)[1] if ranked else None


def _readings(line: str, delimiter: str | None) -> Iterator[list[str]]:
    text = line.lstrip().lstrip("#%!/") if is_comment(line) else line
    if introduction := _INTRODUCTION.match(text):
        text = text[introduction.end() :]
    text = _NUMBERING.sub("", text)
    yield split(text, delimiter)
    if delimiter in (None, "\t"):
        yield re.split(r"\s{2,}|\t", text.strip())
        yield split(text, ",")
    if delimiter in (None, "\t") or delimiter not in text:
        yield text.split()
        yield _NAME_WITH_UNIT.findall(text)
