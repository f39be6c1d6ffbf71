"""Reads the cells of all blocks into one dataset. What cannot be read goes into its ledger."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from ising_exact.comparison.columns import ENERGY, Meaning, header_columns, named_columns
from ising_exact.comparison.dataset import NAN, Column, Dataset, Heading
from ising_exact.comparison.headings import SIDES, stated
from ising_exact.comparison.layout import BlockLayout, is_own_header, lay_out
from ising_exact.comparison.sources import Cells
from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import exact_number, is_infinite
from ising_exact.numbers.tables.cells import cell_decimal, is_gap, value_and_error

_SETTINGS = ("T", "beta", "L", "M")


def read_dataset(cells: Cells, columns: str | Sequence[str] | None, *, has_size: bool) -> Dataset:
    """Gives each column its meaning, and reads those that have one."""
    layouts = _layouts(cells, None if columns is None else named_columns(columns))
    places = np.array([place for layout in layouts for place in layout.places], np.intp)
    dataset = Dataset(cells.label, cells.place_word, places, {}, cells.ledger)
    _report_misfits(dataset, layouts)
    start = 0
    for layout in layouts:
        if layout.rows:
            _read_block(dataset, layout, start)
        start += len(layout.rows)
    _read_headings(dataset, cells, has_size=has_size)
    _doubt_headings(dataset, cells)
    dataset.assumptions = list(dict.fromkeys(dataset.assumptions))
    return dataset


def usable_rows(dataset: Dataset) -> list[int]:
    """The rows that say where they belong: at which temperature or energy, and of which size."""
    columns, count = dataset.columns, len(dataset.places)
    keys = [ENERGY] if {"g", "ln_g"} & set(columns) else ["T", "beta"]
    usable = np.ones(count, bool)
    for names in (keys, ["L"], ["M"]):
        if not (present := [name for name in names if name in columns]):
            continue
        missing = np.all([np.isnan(columns[name].floats()[0]) for name in present], axis=0)
        what = "the energy" if present[0] == ENERGY else present[0]
        is_due = np.any([columns[name].is_in(range(count)) for name in present], axis=0)
        if 2 * (missing & is_due).sum() >= is_due.sum():
            raise dataset.error(int(np.argmax(missing & is_due)), f"{what} is missing")
        if (lost := dataset.places[missing & usable]).size:
            dataset.ledger.skip(f"{what} is missing", lost)
            dataset.findings.append(f"left out, since {what} is missing: {dataset.where(lost)}")
        usable &= ~missing
    if not usable.any():
        raise InputError(f"no row of {dataset.label} is whole: {'; '.join(dataset.findings)}")
    return np.flatnonzero(usable).tolist()


def _layouts(cells: Cells, named: list[Meaning | None] | None) -> list[BlockLayout]:
    first, *later = blocks = cells.blocks
    # A count or a date may stand above the header, and looks like a row.
    is_stray = later and first.header is None and len(first.rows) == 1
    if is_stray and (named is None or first.width != later[0].width):
        cells.ledger.skip("it stands above the header", first.places)
        first, *later = blocks = later
    layouts = []
    for block in blocks:
        is_named = named is not None and (block is first or not is_own_header(block, first, named))
        layouts.append(lay_out(cells, block, named if is_named else None))
        if is_named and block.header_line:
            cells.ledger.skip("--columns takes the place of this header", [block.header_line])
    return layouts


def _report_misfits(dataset: Dataset, layouts: Sequence[BlockLayout]) -> None:
    places = defaultdict(list)
    for layout in layouts:
        for place, fault in layout.misfits.items():
            places[fault].append(place)
    for fault, lines in places.items():
        if sum(map(len, places.values())) > len(dataset.places):
            raise InputError(
                f"{dataset.label}, {dataset.where(lines[:1])}: {fault}: give each column one name "
                "and each gap an NA, or name the columns with --columns"
            )
        dataset.ledger.skip(fault, lines)
        dataset.findings.append(f"left out, since {fault}: {dataset.where(lines)}")


def _read_block(dataset: Dataset, layout: BlockLayout, start: int) -> None:
    titles = layout.titles
    unread = "--columns leaves it out" if layout.is_named else "not known: name it with --columns"
    indices: dict[tuple[str, bool], int] = {}
    for index, meaning in enumerate(layout.meanings):
        if meaning is None:
            dataset.ledger.skip(unread, (), titles[index])
        elif indices.setdefault(meaning[:2], index) != index:
            raise InputError(
                f"the columns {titles[indices[meaning[:2]]]} and {titles[index]} of "
                f"{dataset.label} both read as {_described(meaning)}: name them with --columns, "
                "with _ to skip one"
            )
    for (name, is_error), index in indices.items():
        if is_error and (name, False) not in indices:
            raise InputError(f"{titles[index]} is the error of a column that {dataset.label} lacks")
        if not is_error:
            _read_column(dataset, layout, start, index, indices.get((name, True)))
    pairs = zip(layout.meanings, titles, strict=True)
    read = [f"{title} as {_described(meaning)}" for meaning, title in pairs if meaning]
    if read and not layout.is_named:
        dataset.assumptions.append(f"read {', '.join(read)}")


def _read_column(
    dataset: Dataset, layout: BlockLayout, start: int, index: int, beside: int | None
) -> None:
    meaning, title = layout.meanings[index], layout.titles[index]
    assert meaning is not None
    cells = [row[index] for row in layout.rows]
    if meaning.name == "L" and any(SIDES.fullmatch(str(cell)) for cell in cells):
        _put_sizes(dataset, title, start, list(map(str, cells)))
        return
    pairs = [(isinstance(cell, str) and value_and_error(cell)) or (cell, "") for cell in cells]
    values = _numbers(dataset, start, title, [value for value, _ in pairs])
    errors = [NAN] * len(cells)
    if any(error for _, error in pairs):
        errors = _numbers(dataset, start, f"the error of {title}", [error for _, error in pairs])
    if beside is not None:
        own = _numbers(dataset, start, layout.titles[beside], [row[beside] for row in layout.rows])
        both = [k for k, pair in enumerate(zip(own, errors, strict=True)) if NAN not in pair]
        if both:
            lines = [layout.places[k] for k in both]
            dataset.ledger.skip("another column gives it", lines, f"the error inside {title}")
        errors = [inner if one.is_nan() else one for one, inner in zip(own, errors, strict=True)]
    for row, error in enumerate(errors, start):
        if not error.is_nan() and error < 0:
            raise dataset.error(row, f"the error of {title} is negative")
    if meaning.name in _SETTINGS and not all(error.is_nan() for error in errors):
        dataset.ledger.skip(f"{meaning.name} counts as exact", (), f"the error of {title}")
    _put(dataset, meaning.name, Heading(title, meaning.is_total), start, values, errors)


def _put(
    dataset: Dataset,
    name: str,
    heading: Heading,
    start: int,
    values: list[Decimal],
    errors: list[Decimal] | None = None,
) -> None:
    if name not in dataset.columns:
        count = len(dataset.places)
        dataset.columns[name] = Column({}, [NAN] * count, [NAN] * count)
    column, end = dataset.columns[name], start + len(values)
    column.headings.setdefault(heading, []).extend(range(start, end))
    column.values[start:end], column.errors[start:end] = values, errors or [NAN] * len(values)


def _put_sizes(dataset: Dataset, title: str, start: int, sizes: Sequence[str]) -> None:
    sides = [match.groups() if (match := SIDES.fullmatch(x)) else (x, x) for x in sizes]
    for name, texts in zip("LM", zip(*sides, strict=True), strict=True):
        _put(dataset, name, Heading(title, False), start, _numbers(dataset, start, title, texts))


def _read_headings(dataset: Dataset, cells: Cells, *, has_size: bool) -> None:
    """Lines above the rows may give what no column does."""
    columns, lines = dataset.columns, dataset.places.tolist()
    for name in ("L", "T", "beta"):
        rivals = {"L"} if name == "L" else {"T", "beta", "ln_g"}
        if rivals & set(columns) or not (found := stated(name, cells.remarks, lines)):
            continue
        used, texts = sorted({line for line, _ in found}), [text for _, text in found]
        if name == "L" and has_size and len(set(texts)) == 1:
            continue
        if name == "L":
            _put_sizes(dataset, "the size", 0, texts)
        elif "g" not in columns:
            _put(dataset, name, Heading(name, False), 0, list(map(Decimal, texts)))
        else:
            continue
        dataset.ledger.use(used)
        what = "the size" if name == "L" else name
        dataset.assumptions.append(f"{what} of each row stands above it, in {dataset.where(used)}")


def _doubt_headings(dataset: Dataset, cells: Cells) -> None:
    """A lone `# specific heat` between rows may mean that the columns change."""
    for line, text in cells.remarks:
        if dataset.places[0] < line < dataset.places[-1]:
            (meaning,) = header_columns([text.lstrip("#%!/ ")])
            if meaning and meaning.name not in dataset.columns:
                dataset.findings.append(
                    f"line {line} names {meaning.name}, but is no header, so the rows below it "
                    "are read as those above: give them a name for each column"
                )


def _numbers(dataset: Dataset, start: int, title: str, cells: Sequence[object]) -> list[Decimal]:
    """NaN for a gap or a stray word. A column that is half words is not what its title says."""
    numbers, faults = [], []
    for row, cell in enumerate(cells, start):
        try:
            number = _number(cell, title)
        except InputError as error:
            number = NAN
            faults.append(dataset.error(row, str(error)))
        if number.is_nan() and str(cell).strip() and cell is not None:
            reason = f"{quoted(str(cell))} is not a number"
            dataset.ledger.skip(reason, [dataset.places[row]], title)
        numbers.append(NAN if number.is_nan() else number)
    if faults and 2 * len(faults) >= len(cells):
        raise faults[0]
    return numbers


def _number(cell: object, title: str) -> Decimal:
    if isinstance(cell, int) and not isinstance(cell, bool):
        return Decimal(cell)
    text = str(cell).strip()
    if is_gap(text):
        return NAN
    if isinstance(cell, str | float | np.floating | Decimal):
        return cell_decimal(text, title)
    if is_infinite(cell):
        return Decimal("inf")
    number = exact_number(cell, title)
    return Decimal(number.numerator) / Decimal(number.denominator)


def _described(meaning: Meaning) -> str:
    return f"the error of {meaning.name}" if meaning.is_error else meaning.name
