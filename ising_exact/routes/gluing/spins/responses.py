"""How Z responds to the patch of a region, and the step from a region to both of its halves.

With K the matrix of the links and G that of the patches, Z is proportional to √det(1 − KG). The
response S = (1 − KG)⁻¹K and the derivative in a link, an entry of G + GSG, follow the gluing
backwards. Both are carried times Z. Each step is then linear, so twists can be added up first.
"""

from collections.abc import Sequence
from operator import add, mul
from typing import NamedTuple

from flint import arb, arb_mat

from ising_exact.routes.gluing.matrices import JetMatrix, Rows, picked
from ising_exact.routes.gluing.patches import Link, Patch, shared_and_kept

# Up to this size a product with a diagonal matrix beats scaling in Python.
_LARGEST_DENSE_SCALING = 16


class Response(NamedTuple):
    """Z·S on the `legs` of a region."""

    legs: list[int]
    matrix: Rows


def opened(tube: Patch, links: Sequence[Link], shares: Sequence[arb]) -> tuple[Response, list[arb]]:
    """The response of a tube that `links` close, and the derivative of Z in each of them.

    `shares` are the terms of Z with the weights as they are, and with their negatives.
    """
    size, G = len(tube.legs), arb_mat(tube.matrix[0])
    ends = [shared_and_kept(tube, [link.start, link.end])[0] for link in links]
    K = arb_mat(size, size)
    for (start, end), link in zip(ends, links, strict=True):
        K[start, end], K[end, start] = link.weight[0], -link.weight[0]
    loops = K * G
    D = _inverse_of_one_plus(-loops) * shares[0] - _inverse_of_one_plus(loops) * shares[1]
    rows, columns = tube.matrix[0], D.transpose().tolist()
    slopes = [sum(map(mul, rows[start], columns[end]), arb(0)) for start, end in ends]
    return Response(tube.legs, (D * K).tolist()), slopes


def halved(
    whole: Response, Z: arb, first: Patch, second: Patch, links: Sequence[Link]
) -> tuple[Response, Response, list[arb]]:
    """The responses of two halves, and the derivative of Z in each of the `links` between them."""
    s, a = shared_and_kept(first, [link.start for link in links])
    t, b = shared_and_kept(second, [link.end for link in links])
    first_legs, second_legs = [first.legs[i] for i in a], [second.legs[i] for i in b]
    places = {leg: place for place, leg in enumerate(whole.legs)}
    x, y = ([places[leg] for leg in legs] for legs in (first_legs, second_legs))
    S, weights = whole.matrix, [link.weight[0] for link in links]
    W = _Scaling(weights)
    A, A_as = picked(first.matrix[0], s, s), picked(first.matrix[0], a, s)
    B, B_bt = picked(second.matrix[0], t, t), picked(second.matrix[0], b, t)

    # R is the transpose of (1 − GK)⁻¹ on the legs of the links.
    WA, WB = W.left(A), W.left(B)
    R_ss = _inverse_of_one_plus(WB * WA)
    R_st, R_ts = R_ss * WB, -(WA * R_ss)
    R_tt = arb_mat(len(t), len(t), 1) - WA * R_st

    S_ab = picked(S, x, y)
    T_as, T_at = picked(S, x, x) * A_as, S_ab * B_bt
    T_bs, T_bt = -(S_ab.transpose() * A_as), picked(S, y, y) * B_bt
    P_as, P_at = T_as * R_ss + T_at * R_ts, T_as * R_st + T_at * R_tt
    P_bs, P_bt = T_bs * R_ss + T_bt * R_ts, T_bs * R_st + T_bt * R_tt
    A_sa, B_tb = -A_as.transpose(), -B_bt.transpose()
    C_ss, C_st, C_ts, C_tt = A * Z + A_sa * P_as, A_sa * P_at, B_tb * P_bs, B * Z + B_tb * P_bt
    on_s, on_t = R_ss.transpose(), R_ts.transpose()
    across = on_s * C_st + on_t * C_tt
    within_first = on_s * C_ss + on_t * C_ts
    within_second = R_st.transpose() * C_st + R_tt.transpose() * C_tt

    def bordered(kept: list[int], border: arb_mat, corner: arb_mat) -> Rows:
        """S on the kept legs, with `border` (links × kept) below it."""
        inner = ([S[i][j] for j in kept] for i in kept)
        lower = map(add, border.tolist(), W.left(W.left(corner).transpose()).tolist())
        return [*map(add, inner, (-border.transpose()).tolist()), *lower]

    first_legs += (link.start for link in links)
    second_legs += (link.end for link in links)
    return (
        Response(first_legs, bordered(x, W.left(P_at.transpose()), within_second)),
        Response(second_legs, bordered(y, -W.left(P_bs.transpose()), within_first)),
        [across[i, i] for i in range(len(links))],
    )


class _Scaling:
    """The diagonal matrix of `weights`."""

    def __init__(self, weights: list[arb]) -> None:
        self._weights, self._matrix = weights, arb_mat(len(weights), len(weights))
        for i, weight in enumerate(weights):
            self._matrix[i, i] = weight

    def left(self, matrix: arb_mat) -> arb_mat:
        if len(self._weights) <= _LARGEST_DENSE_SCALING or not matrix.ncols():
            return self._matrix * matrix
        rows = zip(self._weights, matrix.tolist(), strict=True)
        return arb_mat([[weight * x for x in row] for weight, row in rows])


def _inverse_of_one_plus(matrix: arb_mat) -> arb_mat:
    return JetMatrix([matrix]).plus_one().inverse().terms[0]
