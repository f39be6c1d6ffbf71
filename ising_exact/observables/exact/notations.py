"""A polynomial in z and t as text, without SymPy, which is slow on a million terms."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from flint import fmpz


class Notation(NamedTuple):
    """How to write a product, a power and a bracket."""

    times: str
    power: str
    bracket: str = "({})"

    def scaled(self, factor: str, variable: str, exponent: int) -> str:
        if exponent == 0:
            return factor
        return (
            factor + self.times + variable + (self.power.format(exponent) if exponent > 1 else "")
        )


TEXT, LATEX = Notation(" ", "^{}"), Notation(" ", "^{{{}}}", r"\left({}\right)")
NOTATIONS = {
    "text": TEXT,
    "latex": LATEX,
    "sympy": Notation("*", "**{}"),
    "mathematica": Notation("*", "^{}"),
}


def polynomial_lines(terms: Mapping[tuple[int, ...], fmpz], notation: Notation) -> Iterator[str]:
    """One line for each power of z. Joined by blanks, they are the polynomial."""
    lead = ""
    for i, row in groupby(terms.items(), key=lambda term: term[0][0]):
        inner = " + ".join(notation.scaled(str(c), "t", j) for (_, j), c in row)
        yield lead + notation.scaled(notation.bracket.format(inner.replace("+ -", "- ")), "z", i)
        lead = "+ "
