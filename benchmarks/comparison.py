"""The product beside its rivals: the same numbers, and the time and memory of each."""

from decimal import Decimal
from math import log
from typing import NamedTuple

from benchmarks.measure import call, print_header, print_row


class Rival(NamedTuple):
    title: str
    theirs: str
    ours: str
    sides: tuple[int, ...]
    digits: int | None  # to which the two must agree; None for exactly


RIVALS = (
    Rival("ln Z: Kac-Ward, sparse LU, doubles", "kac_ward", "open_ln_Z", (64, 128, 256), 12),
    Rival("ln Z: pfapack, doubles", "pfapack_pfaffian", "open_ln_Z", (16, 32), 12),
    Rival("ln Z: quimb, χ = 16", "quimb_contraction", "open_ln_Z", (16, 32, 64), 6),
    Rival(
        "g(E): spin transfer matrix", "spin_transfer_density", "open_density", (10, 12, 14), None
    ),
    Rival("torus ln Z: Kaufman, mpmath", "kaufman", "torus_ln_Z", (256, 4096, 65536), 48),
)


def run() -> bool:
    """Prints the table, and says whether every rival agreed."""
    columns = ("Rival", "Side", "Theirs, s", "Ours, s", "Ratio", "Theirs, MB", "Ours, MB")
    print_header("Rivals", *columns, "Growth: theirs, ours", "Agreement")
    agreed = True
    for rival in RIVALS:
        smaller = None
        for side in rival.sides:
            theirs, ours = call("rivals", rival.theirs, side), call("ours", rival.ours, side)
            good, words = agreement(theirs.output, ours.output, rival.digits)
            agreed &= good
            times = theirs.seconds, ours.seconds
            growth = _growth(*smaller, side, times) if smaller else ""
            memory = theirs.megabytes, ours.megabytes
            print_row(rival.title, side, *times, times[0] / times[1], *memory, growth, words)
            smaller = side, times
    return agreed


def _growth(side: int, times: tuple[float, ...], larger: int, later: tuple[float, ...]) -> str:
    """The exponents n of time ∝ sideⁿ between two sizes."""
    pairs = zip(times, later, strict=True)
    return ", ".join(f"{log(after / before) / log(larger / side):.1f}" for before, after in pairs)


def agreement(theirs: str, ours: str, digits: int | None) -> tuple[bool, str]:
    """Whether two numbers share `digits` digits, and how many they do share."""
    if digits is None:
        return (True, "exact") if theirs == ours else (False, "DIFFERENT")
    error = abs(Decimal(theirs) - Decimal(ours)) / abs(Decimal(ours))
    shared = min(50, -error.adjusted() - 1) if error else 50
    return shared >= digits, f"{shared} digits" + ("" if shared >= digits else ", TOO FEW")
