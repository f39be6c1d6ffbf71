"""Splits an equation, as people type or paste it, into numbers, names and signs."""

import re
import unicodedata
from typing import NamedTuple

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import plain_text

MAX_CHARACTERS = 10_000

_SPELLINGS = {
    "η": "eta",
    "λ": "lam",
    "lambda": "lam",
    "ζ": "zeta",
    "γ": "gamma",
    "φ": "phi",
    "varphi": "phi",
    "ω": "omega",
    "θ": "theta",
    "χ": "chi",
    "ψ": "psi",
    "π": "pi",
    "Pi": "pi",
    "i": "I",
    "E": "e",
    "K'": "Kp",
    "ln": "log",
    "√": "sqrt",
    "^": "**",
    "=": "==",
}
_SIGNS = str.maketrans(dict.fromkeys("·⋅×∗", "*") | dict.fromkeys("′’", "'") | {"÷": "/"})
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LOWERED = str.maketrans(_RAISED, "0123456789-")
_TOKEN = re.compile(
    rf"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | \\?(?P<name>[A-Za-z_][A-Za-z_0-9]*'?|[Α-ω√])
    | (?P<raised>[{_RAISED}]+)
    | (?P<sign>\*\*|==|[-+*/^=,()\[\]{{}}₊₋])
    | (?P<other>\S)""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """A "number", a "name", a "sign" or the "end", and the character at which it begins."""

    kind: str
    text: str
    column: int

    def __str__(self) -> str:
        if self.kind == "end":
            return "the end of the text"
        return f"{quoted(self.text)} at character {self.column}"


def tokens(text: str) -> list[Token]:
    """The tokens of `text`, each in its one plain spelling."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the equation has {len(text)} characters: give at most {MAX_CHARACTERS}")
    found = []
    for match in _TOKEN.finditer("".join(map(_plain, text))):
        kind = str(match.lastgroup)
        token = Token(kind, _SPELLINGS.get(match[kind], match[kind]), match.start() + 1)
        if kind == "other":
            raise InputError(f"cannot read {token}: use names, numbers, + - * / ^ ( ) and one ==")
        found += _exponent(token) if kind == "raised" else [token]
    return [*found, Token("end", "", len(text) + 1)]


def _plain(character: str) -> str:
    """Letters keep their case, as k is not K. The italics of a PDF become upright."""
    if character.isascii():
        return character
    if unicodedata.category(character) in ("Ll", "Lu"):
        return unicodedata.normalize("NFKC", character)
    return plain_text(character.translate(_SIGNS)) or " "


def _exponent(raised: Token) -> list[Token]:
    """The tokens of a superscript such as ⁻¹."""
    pieces = ["**", *re.findall(r"-|\d+", raised.text.translate(_LOWERED))]
    return [Token("number" if text.isdigit() else "sign", text, raised.column) for text in pieces]
