"""Finds the places at which a path passes between two cuts that lie close together."""

from collections.abc import Iterator
from itertools import pairwise
from math import pi
from typing import Any

import gmpy2

from ising_exact.elliptic.numbers import Raw
from ising_exact.verifier.judges.contour.atlas import Atlas, kept_in_atlas, roughly
from ising_exact.verifier.judges.contour.paths import Edge, Ring, Spots
from ising_exact.verifier.judges.contour.subterms import Subterm

_SECANT_STEPS = 20


def banks(atlas: Atlas, path: Edge | Ring, radicands: list[Subterm]) -> Iterator[Spots]:
    """Points on either side of a cut, wherever another cut passes between the same two nodes.

    With these, every stretch of the path from one cut to the next has a point.
    """
    gaps: dict[int, list[Subterm]] = {}
    for radicand in radicands:
        for gap in _crossed_gaps(atlas, path, radicand):
            gaps.setdefault(gap, []).append(radicand)
    for gap, crossing in gaps.items():
        while len(crossing) > 1:
            first, *crossing = crossing
            if spots := _banks_of(atlas, path, first, gap):
                yield spots
                # Most of the paper's cuts coincide, and then one pair of banks serves them all.
                crossing = [other for other in crossing if not _crossed_gaps(atlas, spots, other)]


@kept_in_atlas
def _crossed_gaps(atlas: Atlas, path: Edge | Ring | Spots, radicand: Subterm) -> list[int]:
    """The nodes after which the radicand passes the negative axis."""
    with roughly():
        phases = [float(gmpy2.phase(value)) for value in _along(atlas, path, radicand)]
    return [gap for gap, (before, after) in enumerate(pairwise(phases)) if abs(after - before) > pi]


def _along(atlas: Atlas, path: Edge | Ring | Spots, radicand: Subterm) -> Any:
    """The values at the `places` of the path."""
    digits = (atlas.for_edges if isinstance(path, Edge) else atlas.for_rings)[0]
    values = atlas.values(radicand, path, digits)[0]
    if isinstance(path, Ring):
        return values[:-1] if path.arc else [*values[:-1], values[0]]
    return values


@kept_in_atlas
def _banks_of(atlas: Atlas, path: Edge | Ring, radicand: Subterm, gap: int) -> Spots | None:
    """By the secant method on the phase of −radicand, kept inside the gap."""
    places = [gmpy2.mpfr(place) for place in path.places[gap : gap + 2]]
    angles = [gmpy2.phase(-value) for value in _along(atlas, path, radicand)[gap : gap + 2]]
    (low, high), is_rising = places, angles[0] < angles[1]
    for _ in range(_SECANT_STEPS):
        step: Raw = angles[1] * (places[1] - places[0]) / (angles[1] - angles[0])
        place = places[1] - step
        if abs(step) < atlas.fineness / 10:
            return Spots((path.at(place - atlas.fineness), path.at(place + atlas.fineness)))
        if not low < place < high:
            place = (low + high) / 2
        angle = gmpy2.phase(-_along(atlas, Spots((path.at(place),)), radicand)[0])
        low, high = (place, high) if (angle < 0) == is_rising else (low, place)
        places, angles = [places[1], place], [angles[1], angle]
    return None
