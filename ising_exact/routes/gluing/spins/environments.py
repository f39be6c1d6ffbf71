"""What the rest of the lattice does to a region, and the step from a region to one of its halves.

With G the matrix of the region's patch and E that of its environment, the whole lattice has the
weight  factor · Z_patch · Σ_S Pf(E_S) Pf(G_S),  summed over the even sets S of legs.
"""

from collections.abc import Collection, Sequence
from itertools import combinations
from operator import add
from typing import NamedTuple

from flint import arb, arb_mat

from ising_exact.numbers.jets import value
from ising_exact.routes.gluing.matrices import JetMatrix, PrecisionLost, Rows, pfaffian, picked
from ising_exact.routes.gluing.patches import Link, Patch

_LARGEST_ELIMINATION = 20


class Environment(NamedTuple):
    """An antisymmetric `matrix` on the `legs` of a region."""

    factor: arb
    legs: list[int]
    matrix: Rows


def absorbed(
    outside: Environment,
    patch: Patch,
    links: Sequence[Link],
    ln_cosh: arb,
    is_planar: bool,
) -> Environment:
    """The environment of one half of a region, from that of the region and the other half.

    Args:
        outside: The environment of the region.
        patch: The other half.
        links: The bonds from the half that remains to `patch`.
        ln_cosh: The sum of ln cosh K over them.
        is_planar: Whether the factor is known to be positive.
    """
    places = {leg: place for place, leg in enumerate(patch.legs)}
    E, G = outside.matrix, patch.matrix[0]
    a = [i for i, leg in enumerate(outside.legs) if leg not in places]
    b = [i for i, leg in enumerate(outside.legs) if leg in places]
    u, t = [places[outside.legs[i]] for i in b], [places[link.end] for link in links]
    W = JetMatrix.diagonal([link.weight for link in links], 0).terms[0]
    E_bb, E_ba, E_aa = picked(E, b, b), picked(E, b, a), picked(E, a, a)
    G_bb, G_bt, G_tt = picked(G, u, u), picked(G, u, t), picked(G, t, t)

    loops = JetMatrix([-(E_bb * G_bb)]).plus_one()
    X = loops.inverse()
    onward, across = X.terms[0] * E_ba, (G_bt * W).transpose()
    new_aa = E_aa - E_ba.transpose() * (G_bb * onward)
    new_sa = -(across * onward)
    new_ss = across * X.terms[0] * (E_bb * across.transpose()) - W * G_tt * W
    aa, as_, sa, ss = (part.tolist() for part in (new_aa, -new_sa.transpose(), new_sa, new_ss))

    ln_factor = value(patch.ln_Z) + ln_cosh
    if is_planar:
        factor = outside.factor * (ln_factor + value(loops.log_determinant()) / 2).exp()
    else:
        factor = outside.factor * ln_factor.exp() * _paired_pfaffians(E_bb, G_bb)
    legs = [outside.legs[i] for i in a] + [link.start for link in links]
    return Environment(factor, legs, [*map(add, aa, as_), *map(add, sa, ss)])


def site_sum(outside: Environment, legs: Sequence[int], needed: int | None = None) -> arb:
    """Σ Pf(E_S) over the even sets S of `legs` that hold `needed`: those of one site, in order."""
    E, total = outside.matrix, arb(needed is None)
    places = [outside.legs.index(leg) for leg in legs]
    place = None if needed is None else outside.legs.index(needed)
    for i, j in combinations(places, 2):
        if place in (None, i, j):
            total += E[i][j]
    for i, j, k, l in combinations(places, 4):
        if place in (None, i, j, k, l):
            total += E[i][j] * E[k][l] - E[i][k] * E[j][l] + E[i][l] * E[j][k]
    return total


def with_legs_negated(matrix: Rows, legs: Sequence[int], negated: Collection[int]) -> Rows:
    """The matrix on `legs` after the bonds at the legs `negated` have changed their sign."""
    flips = [leg in negated for leg in legs]
    return [
        [x if flip is own else -x for x, flip in zip(row, flips, strict=True)]
        for row, own in zip(matrix, flips, strict=True)
    ]


def _paired_pfaffians(first: arb_mat, second: arb_mat) -> arb:
    """Σ_S Pf(first_S) Pf(second_S) with its sign: the root of det(1 − first · second).

    It is one Pfaffian of twice the size, whose pivots tend to 1 at high temperature.
    """
    size, zero = 2 * first.nrows(), arb(0)
    rows = [[zero] * size for _ in range(size)]
    for i, (one, other) in enumerate(zip(first.tolist(), (-second).tolist(), strict=True)):
        rows[2 * i][::2], rows[2 * i + 1][1::2] = one, other
        rows[2 * i][2 * i + 1], rows[2 * i + 1][2 * i] = arb(1), arb(-1)
    return _eliminated(rows) if size <= _LARGEST_ELIMINATION else value(pfaffian([rows]))


def _eliminated(rows: Rows) -> arb:
    """The Pfaffian of a small matrix, from the entries left of the diagonal, last rows first."""
    rows, product = [row[:i] for i, row in enumerate(rows)], arb(1)
    while rows:
        *last, pivot = rows.pop()
        before = rows.pop()
        product *= -pivot
        if rows and pivot.contains(0):
            raise PrecisionLost
        last = [x / pivot for x in last]
        rows = [
            [z + p * y - q * x for z, x, y in zip(row, last, before, strict=False)]
            for row, p, q in zip(rows, [-x for x in last], [-y for y in before], strict=True)
        ]
    return product
