"""Patches of a lattice, and the two things done with them: gluing two, and closing one."""

import marshal
from collections.abc import Sequence
from contextlib import AbstractContextManager
from math import prod
from operator import add
from typing import NamedTuple, TypeVar

from flint import arb, arb_mat

from ising_exact.numbers.jets import Jet, coefficients, from_coefficients, reciprocal, value
from ising_exact.numbers.precision import current_precision, working_precision
from ising_exact.routes.gluing.matrices import Entries, JetMatrix, PrecisionLost, pfaffian

_Item = TypeVar("_Item")

_GUARD_BITS = 48
_FEWEST_LINKS_TO_SAVE_ON = 12


class Patch(NamedTuple):
    """Some sites with the bonds among them. A leg is the inner end of a bond that leaves them.

    In a rectangle, the antisymmetric `matrix` holds ± the correlations of the legs' spins.
    """

    ln_Z: Jet
    legs: list[int]
    matrix: Entries


class Link(NamedTuple):
    """A bond from one leg to another, with the Taylor coefficients of ±tanh K."""

    start: int
    end: int
    weight: Sequence[arb]


def single_site(legs: list[int], order: int) -> Patch:
    """One spin, whose `legs` are in cyclic order."""
    size = range(len(legs))
    signs = [[arb((i < j) - (j < i)) for j in size] for i in size]
    zeros = [[arb(0) for _ in size] for _ in size]
    ln_Z = from_coefficients([arb.const_log2(), *[arb(0)] * order])
    return Patch(ln_Z, legs, [signs, *[zeros] * order])


def glue(first: Patch, second: Patch, links: Sequence[Link], ln_cosh: Jet) -> Patch:
    """The two as one patch, which must be planar. `links` run from `first` to `second`.

    `ln_cosh` is the sum of ln cosh K over the links.
    """
    if len(links) == 1:
        return _bridged(first, second, links[0], ln_cosh)
    if len(links) < _FEWEST_LINKS_TO_SAVE_ON:
        return _glued(first, second, links, ln_cosh)
    with _enough_precision(first, second):
        return _glued(first, second, links, ln_cosh)


def _bridged(first: Patch, second: Patch, link: Link, ln_cosh: Jet) -> Patch:
    """One link closes no loop, so only the entries between the two patches are new."""
    s, t = first.legs.index(link.start), second.legs.index(link.end)
    A_as = [arb_mat(len(A) - 1, 1, [row[s] for row in _without(A, s)]) for A in first.matrix]
    B_tb = [arb_mat(1, len(B) - 1, _without(B[t], t)) for B in second.matrix]
    W = JetMatrix([arb_mat(1, 1, [term]) for term in link.weight])
    across = JetMatrix(A_as) @ (W @ JetMatrix(B_tb))
    matrix = [
        [
            *(_without(aa, s) + ab for aa, ab in zip(_without(A, s), G.tolist(), strict=True)),
            *(
                ba + _without(bb, t)
                for ba, bb in zip((-G.transpose()).tolist(), _without(B, t), strict=True)
            ),
        ]
        for A, B, G in zip(first.matrix, second.matrix, across.terms, strict=True)
    ]
    legs = _without(first.legs, s) + _without(second.legs, t)
    return Patch(first.ln_Z + second.ln_Z + ln_cosh, legs, matrix)


def _without(items: list[_Item], place: int) -> list[_Item]:
    return items[:place] + items[place + 1 :]


def _glued(first: Patch, second: Patch, links: Sequence[Link], ln_cosh: Jet) -> Patch:
    A, B, block = first.matrix, second.matrix, JetMatrix.block
    s, a = shared_and_kept(first, [link.start for link in links])
    t, b = shared_and_kept(second, [link.end for link in links])
    W = JetMatrix.diagonal([link.weight for link in links], len(A) - 1)
    AW, BW = block(A, s, s) @ W, block(B, t, t) @ W
    loops = (AW @ BW).plus_one()
    X = loops.inverse() if a or b else None
    ln_Z = first.ln_Z + second.ln_Z + ln_cosh + loops.log_determinant(X) / 2
    if X is None:
        return Patch(ln_Z, [], [[] for _ in A])

    Y = W @ X
    A_as, B_tb = block(A, a, s), block(B, t, b)
    onward = A_as @ Y.transposed()
    G_aa = block(A, a, a) + onward @ BW @ A_as.transposed()
    G_ab = onward @ B_tb
    G_bb = block(B, b, b) + B_tb.transposed() @ (Y @ AW) @ B_tb
    quarters = (G.entries() for G in (G_aa, G_ab, -G_ab.transposed(), G_bb))
    matrix = [
        [*map(add, aa, ab), *map(add, ba, bb)] for aa, ab, ba, bb in zip(*quarters, strict=True)
    ]
    return Patch(ln_Z, [first.legs[i] for i in a] + [second.legs[i] for i in b], matrix)


def closings(patch: Patch, links: Sequence[Link]) -> list[Jet]:
    """The factors that `links` bring when they join all legs of `patch` in pairs.

    One is for the weights as they are, and one for their negatives. Either may have any sign.
    """
    ends, _ = shared_and_kept(patch, [leg for link in links for leg in link[:2]])
    matrix = [[[term[i][j] for j in ends] for i in ends] for term in patch.matrix]
    weights = [from_coefficients(link.weight) for link in links]
    pairs = [from_coefficients([term[i][i + 1] for term in matrix]) for i in range(0, len(ends), 2)]
    factors = []
    with _enough_precision(patch):
        for signed in (weights, [-weight for weight in weights]):
            for k, (pair, weight) in enumerate(zip(pairs, signed, strict=True)):
                for term, entry in zip(
                    matrix, coefficients(pair + reciprocal(weight)), strict=True
                ):
                    term[2 * k][2 * k + 1], term[2 * k + 1][2 * k] = entry, -entry
            factors.append(prod(signed, start=pfaffian(matrix)))
    return factors


def _enough_precision(*patches: Patch) -> AbstractContextManager[None]:
    """Rounds no finer than the errors that `patches` already have, which saves time."""
    radii = (value(patch.ln_Z).rad().man_exp() for patch in patches)
    known = min(-int(exponent) - mantissa.bit_length() for mantissa, exponent in radii)
    return working_precision(min(current_precision(), max(known, 0) + _GUARD_BITS))


def shared_and_kept(patch: Patch, legs: list[int]) -> tuple[list[int], list[int]]:
    """The places of `legs` in the patch's matrix, and all other places."""
    places = {leg: place for place, leg in enumerate(patch.legs)}
    return [places.pop(leg) for leg in legs], list(places.values())


def to_bytes(patch: Patch) -> bytes:
    """`patch` for another process. Only the entries above the diagonal travel."""
    balls = coefficients(patch.ln_Z)
    for term in patch.matrix:
        for i, row in enumerate(term):
            balls += row[i + 1 :]
    if not all(ball.is_finite() for ball in balls):
        raise PrecisionLost
    numbers = [int(x) for ball in balls for x in ball.mid().man_exp() + ball.rad().man_exp()]
    return marshal.dumps((len(patch.matrix), patch.legs, numbers))


def from_bytes(data: bytes) -> Patch:
    """The inverse of `to_bytes`. A radius may grow in its 30th bit."""
    length, legs, numbers = marshal.loads(data)
    pairs = zip(numbers[::2], numbers[1::2], strict=True)
    balls = map(arb, pairs, pairs)
    ln_Z = from_coefficients([next(balls) for _ in range(length)])
    matrix: Entries = [[] for _ in range(length)]
    for term in matrix:
        for i in range(len(legs)):
            term.append([*(-row[i] for row in term), arb(0), *(next(balls) for _ in legs[i + 1 :])])
    return Patch(ln_Z, legs, matrix)
