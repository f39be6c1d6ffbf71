"""The poles and branch points of an expression in a box, from those of its parts."""

from collections.abc import Iterable
from itertools import product
from math import prod
from typing import NamedTuple

import gmpy2

from ising_exact.elliptic.numbers import Raw
from ising_exact.verifier.judges.contour.atlas import Atlas, kept_in_atlas
from ising_exact.verifier.judges.contour.paths import Box, Spots
from ising_exact.verifier.judges.contour.subterms import Subterm
from ising_exact.verifier.judges.contour.zeros import MOST_POINTS, ZeroSearch

# Points modulo 2K and 2iK', in units of K and iK' (DLMF 22.4).
_POLES = (0, 1)
_ZEROS_OF_SN_CN_DN = ((0, 0), (1, 0), (1, 1))
_UNIT_SPOTS = Spots((gmpy2.mpc(0), gmpy2.mpc(1), gmpy2.mpc(0, 1)))


class Located(NamedTuple):
    """Points of a box, and whether no other can be missing."""

    points: frozenset[Raw] = frozenset()
    is_complete: bool = True


_UNKNOWN = Located(is_complete=False)


def union(parts: Iterable[Located]) -> Located:
    """All their points."""
    found = list(parts)
    points = frozenset().union(*(part.points for part in found))
    return Located(points, all(part.is_complete for part in found))


@kept_in_atlas
def singular_points(atlas: Atlas, box: Box, term: Subterm) -> Located:
    """Where the term or any part of it has a pole or a branch point.

    A pole of a part may cancel in the whole. It stays on the list, as it may leave a tiny residue.
    """
    found = [singular_points(atlas, box, operand) for operand in term.operands]
    if not term.moves:
        pass
    elif term.kind in ("jacobi", "amplitude"):
        found.append(_preimages(atlas, box, term.operands[0], _POLES))
    elif term.is_root_or_logarithm or (term.kind == "power" and term.exponent < 0):
        found.append(_zeros(atlas, box, term.operands[0]))
    elif term.kind in ("arcsn", "first_kind"):
        found.append(_UNKNOWN)
    return union(found)


@kept_in_atlas
def _zeros(atlas: Atlas, box: Box, term: Subterm) -> Located:
    """Where the term may vanish, apart from its `singular_points`."""
    if not term.moves or term.kind in ("phase", "power_of_exp"):
        return Located()
    if atlas.values(term, _UNIT_SPOTS, atlas.for_rings[0]).shape[0] > 1:
        return _UNKNOWN  # a matrix
    if term.kind == "component":
        argument = term.operands[0].operands[0]
        return _preimages(atlas, box, argument, _ZEROS_OF_SN_CN_DN[term.node.data])
    if term.kind == "power":
        return _zeros(atlas, box, term.operands[0]) if term.exponent > 0 else Located()
    if term.kind in ("multiply", "product", "conjugate", "with_index"):
        return union(_zeros(atlas, box, operand) for operand in term.operands)
    singular = singular_points(atlas, box, term)
    zeros, is_counted = ZeroSearch(atlas, box, term, singular.points).run()
    return Located(zeros, is_counted and singular.is_complete)


def _preimages(atlas: Atlas, box: Box, argument: Subterm, corner: tuple[int, int]) -> Located:
    """Where the argument of a Jacobi function meets a corner of its period rectangle."""
    if not argument.is_affine:
        return _UNKNOWN
    across, up = corner
    if atlas.is_critical and across:
        return Located()
    if atlas.is_ordered:  # K = Re K − iK'
        up -= across
    origin, at_one, at_i = atlas.values(argument, _UNIT_SPOTS, atlas.for_rings[0])[0]
    right, upward = at_one - origin, at_i - origin
    area = (right.conjugate() * upward).imag
    if not abs(area) > 0:
        return _UNKNOWN
    ends = product((box.columns[0], box.columns[-1]), (box.rows[0], box.rows[-1]))
    images = [origin + x * right + y * upward for x, y in ends]
    columns = _steps(across, [image.real / atlas.width for image in images])
    rows = _steps(up, [image.imag / atlas.height for image in images])
    grid = (range(1) if atlas.is_critical else columns, rows)
    if prod((steps.stop - steps.start) // 2 for steps in grid) > 4 * MOST_POINTS:
        return _UNKNOWN
    targets = (gmpy2.mpc(m * atlas.width, n * atlas.height) - origin for m, n in product(*grid))
    points = (
        gmpy2.mpc((w.conjugate() * upward).imag, (right.conjugate() * w).imag) / area
        for w in targets
    )
    return Located(frozenset(map(atlas.centre, filter(box.holds, points))))


def _steps(parity: int, values: list[Raw]) -> range:
    """The whole numbers of this parity among the values."""
    first = int(gmpy2.ceil(min(values)))
    return range(first + (first - parity) % 2, int(gmpy2.floor(max(values))) + 1, 2)
