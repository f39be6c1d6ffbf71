"""Tables, and writing a result to standard output or to a file."""

import csv
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePath

import click
from click.core import ParameterSource

from ising_exact.errors import quoted
from ising_exact.runtime.files import atomic_file

# A column of longer entries is left ragged: padding would add megabytes of blanks to a large g(E).
_WIDEST_ALIGNED = 120
_FORMAT_OF_SUFFIX = {".csv": "csv", ".json": "json", ".tex": "latex"}
# Apostrophes in front count too, so that no two texts are guarded into one.
_FORMULA = re.compile(r"(?![-+]\d+\Z)'*\s*[-+=@]")


def write(lines: Iterable[str], path: str | None) -> None:
    """Writes `lines`, each with a line end, to `path`, or to standard output if it is None."""
    if path is None:
        sys.stdout.writelines(f"{line}\n" for line in lines)
        return
    with atomic_file(path) as file:
        file.writelines(f"{line}\n".encode() for line in lines)
    _point_out_format(path)


def _point_out_format(path: str) -> None:
    """The name of a file does not choose its format, which a user may well expect."""
    context = click.get_current_context()
    hinted = _FORMAT_OF_SUFFIX.get(PurePath(path).suffix.lower())
    for option in context.command.params:
        is_default = context.get_parameter_source("output_format") is ParameterSource.DEFAULT
        if hinted and is_default and option.name == "output_format":
            formats = list(getattr(option.type, "choices", []))
            written = context.params["output_format"] or formats[0]
            kind = "an aligned table" if written == "table" else written
            way_out = f"add --format {hinted}" if hinted in formats else "see --format"
            click.echo(
                f"ising-exact: {quoted(path, 120)} holds {kind}, not {hinted}: {way_out}", err=True
            )


def csv_lines(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """One header row, then the rows."""
    yield _csv_line(header)
    yield from map(_csv_line, rows)


def csv_text(text: str) -> str:
    """A user's text, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def json_object_lines(head: Mapping[str, object], key: str, items: Iterable[str]) -> Iterator[str]:
    """A JSON object that ends in a long list of `items`, which are JSON already, one to a line."""
    yield json.dumps({**head, key: []}).removesuffix("]}")
    held = None
    for item in items:
        if held is not None:
            yield f"  {held},"
        held = item
    if held is not None:
        yield f"  {held}"
    yield "]}"


def table_lines(
    header: Sequence[str], rows: Iterable[Sequence[str]], *, left: bool = False
) -> Iterator[str]:
    """Columns for people to read, aligned to the right unless `left`."""
    cells = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    widths = [width if width <= _WIDEST_ALIGNED else 0 for width in widths]
    pad = str.ljust if left else str.rjust
    for row in cells:
        yield "  ".join(map(pad, row, widths)).rstrip()


def _csv_line(cells: Sequence[str]) -> str:
    plain = ",".join(cells)
    if plain.count(",") == len(cells) - 1 and not any(mark in plain for mark in '"\r\n'):
        return plain  # several times as fast as the csv module on numbers with thousands of digits
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue().removesuffix("\r\n")
