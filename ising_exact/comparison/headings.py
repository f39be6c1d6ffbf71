"""Lines such as `Grid: 3×3` or `# T = 2.5`, which hold for the rows below them."""

import re
from bisect import bisect
from collections.abc import Sequence

from ising_exact.numbers.tables.headers import Remark

_SIDES = r"(\d+) ?[x×X*] ?(\d+)"
SIDES = re.compile(_SIDES)
_NUMBER = r"(\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?)(?![\d/]|[.,]\d| ?(?:\.\.|to\b|[-–,] ?\d))"
_SIZES = [
    re.compile(pattern)
    for pattern in (
        r"\b(?:L|Lx) ?[=:] ?(\d+)\W+(?:M|Ly) ?[=:] ?(\d+)(?![.\d])",
        rf"\b(?:L|(?i:size|grid|lattice|system|torus))\W{{0,4}}{_SIDES}",
        rf"^\W*{_SIDES}\W*(?:$|(?i:lattice|grid|torus|spins|sites|open|periodic|cylinder))",
        r"\b(?:L|(?i:(?:lattice|linear|system) size)|^\W*(?i:size)) ?[=:] ?(\d+)(?![.\d]|, ?\d)",
    )
]
_TEMPERATURES = {
    "T": re.compile(rf"\b(?:T|kT|(?i:temp|temperature)) ?[=:] ?{_NUMBER}"),
    "beta": re.compile(rf"\b(?:(?i:beta)|β) ?[=:] ?{_NUMBER}"),
}


def stated(name: str, remarks: Sequence[Remark], lines: Sequence[int]) -> list[tuple[int, str]]:
    """For each of `lines`, the nearest heading above it that states "L", "T" or "beta".

    Each is its line and the value, such as "3x4". There are none unless all lines have one.
    """
    found = []
    for number, text in remarks:
        line = " ".join(text[:200].split())
        patterns = _SIZES if name == "L" else [_TEMPERATURES[name]]
        if match := next(filter(None, (pattern.search(line) for pattern in patterns)), None):
            found.append((number, "x".join(match.groups()).replace(",", ".")))
    if not found or found[0][0] > lines[0]:
        return []
    return [found[bisect(found, (line, "")) - 1] for line in lines]
