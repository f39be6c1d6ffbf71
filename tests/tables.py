"""Tables of known content, written down in the many ways in which people write them."""

from pathlib import Path
from typing import NamedTuple

FILES = Path(__file__).parent / "files"
GAPS = ["NA", "#DIV/0!", "#N/A", "*****", "-", "None", "#WERT!"]
REMARKS = [
    "# ten bins each",
    "Second attempt",
    "% 1 2 3",
    "Run 7 of my code",
    "-----",
    "// T is up",
]
WORDS = ["wolff", "pbc", "ok", "rerun"]


class Written(NamedTuple):
    """The text; the line of each row; the lines and the columns that hold no data."""

    text: str
    lines: list[int]
    remarks: set[int]
    word_columns: list[str]


def written(random, blocks):
    """`blocks` are pairs (names, rows), and None in a row is a gap."""
    delimiter = random.choice([",", ";", "\t", " | ", " ", "aligned"])
    added = [f"note{k}" for k in range(random.choice([0, 0, 1, 5]))]
    places = [random.randint(0, len(blocks[0][0])) for _ in added]
    has_commas = delimiter in ";\t" and random.random() < 0.3
    text, lines, remarks = [], [], set()

    def joined(cells):
        if delimiter == "aligned":
            return "".join(cell.ljust(22) for cell in cells)
        return delimiter.join(cells)

    def widened(cells, words):
        cells = list(cells)
        for place, word in zip(places, words, strict=True):
            cells.insert(place, word)
        return cells

    def remark(chance, choices=REMARKS):
        while random.random() < chance:
            text.extend([random.choice(choices)] + [""] * random.randint(0, 1))
            remarks.add(len(text) - (not text[-1]))

    def gap():
        return "" if delimiter != " " and random.random() < 0.5 else random.choice(GAPS)

    for names, rows in blocks:
        remark(0.4)
        is_comment = delimiter in (" ", ",") and random.random() < 0.3
        text.append("# " * is_comment + joined(widened(names, added)))
        remark(0.3, [*REMARKS, joined(widened(["[J]"] * len(names), ["none"] * len(added)))])
        for row in rows:
            cells = [gap() if x is None else x.replace(".", ".,"[has_commas]) for x in row]
            words = [random.choice([*WORDS, gap()]) for _ in added]
            text.append(joined(widened(cells, words)))
            lines.append(len(text))
            remark(0.1)
    return Written("\n".join(text) + "\n", lines, remarks, added)


def skipped_lines(skipped):
    return {line for entry in skipped if entry.column is None for line in entry.lines}
