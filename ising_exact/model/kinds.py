"""The cells of the triangular, honeycomb and kagome lattices."""

from typing import NamedTuple, TypeAlias

from ising_exact.errors import unknown_name
from ising_exact.numbers.reading import plain_text

SQUARE = "square"

# The site with this index in the cell that lies so many steps onward along L and along M.
CellSite: TypeAlias = tuple[int, int, int]


class Cell(NamedTuple):
    """What repeats.

    Attributes:
        names: Those of its sites, if it has several.
        bonds: Their two ends.
        block: A piece of square grid, with the spin that each of its sites stands for. Repeated,
            it has neighbouring sites for every bond, and the sites of one spin form a tree.
    """

    names: str
    bonds: list[tuple[CellSite, CellSite]]
    block: list[list[CellSite]]


_A, _B, _C = (0, 0, 0), (1, 0, 0), (2, 0, 0)
_A_ALONG_L, _A_ALONG_M = (0, 1, 0), (0, 0, 1)

CELLS = {
    SQUARE: Cell("", [(_A, _A_ALONG_L), (_A, _A_ALONG_M)], [[_A]]),
    "triangular": Cell(
        "", [(_A, _A_ALONG_L), (_A, _A_ALONG_M), (_A, (0, 1, 1))], [[_A, _A_ALONG_M], [_A, _A]]
    ),
    "honeycomb": Cell("ab", [(_A, _B), (_B, _A_ALONG_L), (_B, _A_ALONG_M)], [[_A, _B], [_B, _B]]),
    "kagome": Cell(
        "abc",
        [(_A, _B), (_A, _C), (_B, _C), (_B, _A_ALONG_L), (_C, _A_ALONG_M), ((1, 0, 1), (2, 1, 0))],
        [[_A, _C], [_B, _B], [_B, (2, 1, 0)]],
    ),
}


def read_kind(kind: object) -> str:
    """The name of a lattice, as `CELLS` spells it."""
    name = plain_text(kind) if isinstance(kind, str) else ""
    name = {"hexagonal": "honeycomb", "kagomé": "kagome"}.get(name, name)
    if name not in CELLS:
        raise unknown_name("lattice", kind, CELLS)
    return name
