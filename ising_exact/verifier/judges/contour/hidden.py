"""By how many digits the rings must shrink, so that no feature of a side lies within one.

10²⁰ − sn u vanishes 10⁻²⁰ away from a pole. From a larger ring, neither of the two can be seen.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import permutations
from math import ceil, isfinite, log10

import gmpy2

from ising_exact.verifier.judges.contour.atlas import Atlas, kept_in_atlas, order_between, roughly
from ising_exact.verifier.judges.contour.paths import Ring, Spots
from ising_exact.verifier.judges.contour.subterms import Subterm

_HARMLESS_DIGITS = 6
_MOST_DIGITS = 120
_CLEAR_LEAD = 2  # digits
# A logarithm grows like a power of the order 1/log(radius).
_LEAST_ORDER, _LEAST_ORDER_OF_A_POWER = 0.003, 0.1
_ORIGIN = Spots((gmpy2.mpc(0),))


def hidden_in_constants(atlas: Atlas, *sides: Subterm) -> int:
    """A first guess: how far the constants are from 1, or how long they are."""
    constants = (term for side in sides for term in side.walk() if not term.moves)
    digits = max((_digits_of(atlas, constant) for constant in constants), default=0)
    return _rounded_up(digits) if digits > _HARMLESS_DIGITS else 0


def hidden_in_rings(atlas: Atlas, rings: list[Ring], terms: Iterable[Subterm]) -> int:
    """A ring is small enough once, in every sum, the most singular term is the largest."""
    sums = (term for term in terms if term.moves and term.kind in ("add", "sum"))
    lacking = max((_lacking(atlas, term, ring) for term in sums for ring in rings), default=0)
    return _rounded_up(atlas.hidden + lacking)


def _rounded_up(digits: float) -> int:
    """To few distinct values, so that claims share an atlas."""
    return min(10 * ceil(digits / 10), _MOST_DIGITS)


@kept_in_atlas
def _digits_of(atlas: Atlas, constant: Subterm) -> float:
    numbers = (node.data for node in constant.node.walk() if node.kind == "rational")
    lengths = [log10(max(abs(x.p), x.q)) for x in numbers if x.is_Rational]
    with suppress(ArithmeticError), roughly():
        size = abs(atlas.values(constant, _ORIGIN, atlas.for_rings[0])).max(initial=0)
        if size > 0 and gmpy2.is_finite(size):
            lengths.append(abs(float(gmpy2.log10(size))))
    return max(lengths, default=0)


@kept_in_atlas
def _lacking(atlas: Atlas, total: Subterm, ring: Ring) -> float:
    """The digits by which the ring must shrink for each term to overtake the less singular ones."""
    digits, growths = atlas.for_rings[0], []
    for term in total.operands:
        with roughly():
            ends = abs(atlas.values(term, ring, digits)[:, [0, -1]]).max(axis=0, initial=0)
            size, order = float(gmpy2.log10(ends[0])), order_between(*ends)
        if isfinite(size + order):
            growths.append((size, order))
    lacking = 0.0
    for (size, order), (other_size, other_order) in permutations(growths, 2):
        behind, faster = other_size - size, other_order - order
        is_noise = behind > digits - atlas.shrink
        if faster > _LEAST_ORDER and not is_noise:
            lead = _CLEAR_LEAD if faster > _LEAST_ORDER_OF_A_POWER else 0
            lacking = max(lacking, (behind + lead) / faster)
    return lacking
