"""The moment vector in O(L + M) operations, by the method of images (docs/methods/exact-routes.md).

With X = y + 1/y, a vector w is the Laurent polynomial Σ d_n [n], where [n] = yⁿ − y⁻ⁿ and
d_n = w_(n−1) − corner · w_n. A function of X acts on it by multiplication.
"""

from fractions import Fraction
from itertools import accumulate, pairwise
from operator import add, sub

from ising_exact.algebra.field import Element, combination, one_like
from ising_exact.algebra.recurrence import Row
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices, tridiagonal

# The sources below have this many entries at each end, for w_0 and for w_1.
_REACHES = (2, 3)


def by_images(L: int, M: int, matrices: TransferMatrices, w_0: Row, w_1: Row) -> Row:
    """w_L/(2·hopping)^(L−1) for L ≥ 2, from the vectors of a short row of the same parity.

    w_L = U_(L−1)(T₊) w_1 − U_(L−2)(T₊) w_0 with Chebyshev's U. Each w has period 2 in the middle,
    so X − 2, and X + 2 as well for odd M, leave only a source at each end.
    """
    poles, corners = (1, -1)[: 1 + M % 2], matrices.corners
    centre, hopping = matrices.dispersion
    sources = [[-hopping * w for w in w_0], list(w_1)]
    for pole in poles:
        sources = [
            [x - 2 * pole * w for x, w in zip(tridiagonal(corners, row), row, strict=True)]
            for row in sources
        ]
    weights = [
        [
            d
            for row, reach in zip(sources, _REACHES, strict=True)
            for d in _at_end(row[::way][:reach], corner)
        ]
        for way, corner in zip((1, -1), corners, strict=True)
    ]
    spread: tuple[list[Element], list[Element]] = [], []
    series = _chebyshev_series(L, centre, hopping)
    for m in range(1, L + _REACHES[1]):
        shifted = [
            terms[abs(m - n)] - terms[m + n]
            for terms, reach in zip(series, _REACHES, strict=True)
            for n in range(1, reach + 1)
        ]
        for end, factors in zip(spread, weights, strict=True):
            end.append(combination(factors, shifted))
    first, last = (
        _entries(_folded(end, M, corners), corner)
        for end, corner in zip(spread, corners, strict=True)
    )
    vector = list(map(add, first, reversed(last)))
    for pole in poles:
        vector = _solved(vector, pole, corners)
    return vector


def _chebyshev_series(L: int, centre: Element, hopping: Element) -> list[list[Element]]:
    """The coefficients of yⁿ in U_(L−2)/hopping and in U_(L−1), over (2·hopping)^(L−1).

    The two recurrences are T_L' = L U_(L−1) and T_(L−1)' = (L − 1) U_(L−2), term by term.
    """
    reciprocal = 1 / hopping
    slope, square = centre * reciprocal, reciprocal * reciprocal
    opposite, zero = -slope, 0 * slope
    lower, upper = ([zero] * (L + 2 * _REACHES[1]) for _ in range(2))
    upper[L - 1] = one_like(slope)
    for n in range(L - 1, 0, -1):
        upper[n - 1] = combination(
            (Fraction(n, L - n), Fraction(L + n, L - n)),
            (slope * upper[n] - lower[n], upper[n + 1]),
        )
        lower[n - 1] = combination(
            (Fraction(n, L - 1 + n), Fraction(L - 1 - n, L - 1 + n)),
            (combination((square, opposite), (upper[n], lower[n])), lower[n + 1]),
        )
    return [lower, upper]


def _at_end(entries: Row, corner: Element) -> list[Element]:
    """d_1, d_2, … of a vector that ends after `entries`."""
    return [*(w - corner * after for w, after in pairwise(entries)), entries[-1]]


def _folded(terms: list[Element], M: int, corners: Row) -> list[Element]:
    """d_1 … d_M modulo the characteristic polynomial [M + 1] − (a + b)[M] + ab[M − 1]."""
    trace, norm = corners[0] + corners[1], -corners[0] * corners[1]
    d: list[Element] = [0, *terms, *[0 * trace] * (M - len(terms))]
    for m in range(len(terms), M, -1):
        once, twice = trace * d[m], norm * d[m]
        d[m - 1], d[m - 2] = d[m - 1] + once, d[m - 2] + twice
        if m > M + 1:  # the image in the far end
            image = 2 * M + 2 - m
            for n, term, sign in ((image, d[m], -1), (image - 1, once, 1), (image - 2, twice, 1)):
                if n:
                    d[abs(n)] = (add if sign * n > 0 else sub)(d[abs(n)], term)
        d[m] = 0
    return d[1 : M + 1]


def _entries(d: list[Element], corner: Element) -> list[Element]:
    """The vector with these d_n."""
    return list(accumulate(reversed(d), lambda after, term: term + corner * after))[::-1]


def _solved(source: Row, pole: int, corners: Row) -> list[Element]:
    """w with (X − 2·pole) w = source: two running sums, from the w_0 that suits the far end."""
    join = add if pole == 1 else sub
    M, lead = len(source), 1 - pole * corners[0]

    def shot(start: Element) -> list[Element]:
        w, difference = [start], lead * start
        for term in source:
            difference = join(term, difference)
            w.append(join(difference, w[-1]))
        return w

    *_, last, beyond = shot(0 * lead)
    # Without a source, w_j = pole^j (1 + j · lead) w_0.
    response = pole**M * (1 + M * lead - pole * corners[1] * (1 + (M - 1) * lead))
    return shot((corners[1] * last - beyond) / response)[:M]
