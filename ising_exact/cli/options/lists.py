"""`@FILE` in the place of a list of values."""

import click

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import plain_text


def listed_in_file(
    _context: click.Context, option: click.Parameter, text: str | None
) -> str | list[str] | None:
    """An option's callback: the values of one column or one row, or of the column of that name."""
    if text is None or not text.startswith("@"):
        return text
    from ising_exact.comparison.columns import header_columns
    from ising_exact.numbers.tables.cells import cell_decimal, is_number
    from ising_exact.numbers.tables.table import read_table

    table, name = read_table(text[1:]), str(option.name)
    # Words above the first number are no title if they are values.
    words = [
        line
        for line in table.preamble.values()
        if plain_text(line).startswith(("critical", "peak")) and " " not in line
    ]
    titles = table.header.cells if table.header else []
    meanings = [
        title if title == name else meaning and meaning.name
        for title, meaning in zip(titles, header_columns(titles), strict=True)
    ]
    if name in meanings:
        column = meanings.index(name)
        cells = [(row.number, "".join(row.cells[column : column + 1])) for row in table.rows]
    elif {"T", "beta"} & set(meanings):
        raise InputError(
            f"{table.label} has no column {name}, but {quoted(titles)}: change the option"
        )
    elif len(table.rows) == 1 or all(len(row.cells) == 1 for row in table.rows):
        cells = [(row.number, cell) for row in table.rows for cell in row.cells]
    else:
        raise InputError(
            f"{table.label} has several columns: head one with {name}, or keep only one"
        )
    values = []
    for line, cell in cells:
        try:
            is_word = plain_text(cell).startswith(("critical", "peak"))
            is_exact = is_word or (is_number(cell) and "/" in cell)
            values.append(cell if is_exact else str(cell_decimal(cell, name)))
        except InputError as error:
            raise table.error(line, str(error)) from None
    return words + values
