"""The weight of the sums (III.23b) and (III.31a), without eigenvalues, over any field.

By (III.7) and (A.8b) the weight is λ^L r(λ) with r rational, and a sum Σ f(χ_μ)/P'(χ_μ) is the
corner entry of f(C). So every such sum is a combination of the entries of the moment vector
w_L = T^L r(T)|last⟩. For odd M, r and the prefactor are this project's own
(docs/methods/exact-routes.md).
"""

from dataclasses import dataclass
from math import log2

from ising_exact.algebra.field import Element, one_like
from ising_exact.algebra.recurrence import Row, chebyshev_pair, products_a_step, sweep
from ising_exact.routes.open_row.images import by_images
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices, tridiagonal

# The first two vectors repeat with period 2 beyond this distance from their ends.
_EDGE = 2
# In products: an entry by images, one that they fold back, and a doubling of L for each entry
# of an M × M matrix.
_AN_IMAGE, _A_FOLD, _A_DOUBLING = 33, 12, 8


def moment_vector(
    L: int, M: int, matrices: TransferMatrices, *, rounded: bool = False
) -> tuple[Element, Row]:
    """A factor and a row whose product is w_L, for L ≥ 1 and M ≥ 2. Balls are `rounded`."""
    short = min(M, 2 * _EDGE + 2 + M % 2)
    start = _boundary_vector(short, matrices)
    centre, hopping = matrices.dispersion
    costs = products_taken(L, M, centre)
    if rounded:
        del costs["images"]  # the images cancel
    way = min(costs, key=costs.__getitem__)
    if way == "images":
        return (2 * hopping) ** (L - 1), by_images(L, M, matrices, start, matrices.T(start))
    if way == "doubling":
        w_0, w_1 = _stretched(start, M), _stretched(matrices.T(start), M)
        return one_like(centre), _by_doubling(L, matrices, w_0, w_1)
    # w_(l+1) = 2T₊ w_l − w_(l−1). Dividing w_l by (2·hopping)^l leaves two products an entry.
    shrink = 1 / (2 * hopping)
    w_0, w_1 = _stretched(start, M), _stretched([shrink * w for w in matrices.T(start)], M)
    row = sweep(2 * centre * shrink, -shrink * shrink, w_0, w_1, matrices.corners, L - 1)
    return (2 * hopping) ** L, row


def products_taken(L: int, M: int, kind: Element = 0) -> dict[str, float]:
    """About what each way to the moment vector costs, in numbers like `kind`."""
    return {
        "steps": products_a_step(kind) * L * (M + 1),
        "images": _AN_IMAGE * max(L, M) + _A_FOLD * max(0, L - M) + 100,
        "doubling": _A_DOUBLING * M * M * log2(2 * L),
    }


def subgraph_prefactor(L: int, M: int, z: Element, v: Element) -> Element:
    """E(z, v) / det H, where v = t*: this is Z₁ of (III.23a) without the trivial factors of Z."""
    if M % 2:
        return z ** ((L - 1) * (M + 1) // 2) * (1 - v * v) ** (L * (M - 1) // 2) / (1 << M)
    half = M // 2
    return (z ** (L + 1) / (1 - z * z)) ** half * ((1 + v) * (1 - v * v) ** (half - 1)) ** L


def _boundary_vector(M: int, matrices: TransferMatrices) -> list[Element]:
    """w_0 = r(T)|last⟩."""
    z, t = matrices.z, matrices.t
    if M % 2:
        pair = (2 * z, -2 * z * matrices.corners[0])
        return [pair[j % 2] for j in range(M)]
    end = -2 * matrices.z_plus_minus[1]
    inner = 2 * (t - z) * (1 + z) / (z * (1 + t))
    return [end, *[inner] * (M - 2), end - 2 * matrices.t_dual]


def _stretched(short: list[Element], M: int) -> list[Element]:
    return short[:_EDGE] + short[_EDGE : _EDGE + 2] * ((M - len(short)) // 2) + short[_EDGE:]


@dataclass(frozen=True)
class _FunctionOfX:
    """A matrix f(X), held as its first column."""

    corners: Row
    column: Row

    def apply(self, vector: Row) -> Row:
        # The j-th unit vector is p_j(X)|first⟩, so f = Σ column_j p_j, with
        # p_(j+1) = X p_j − p_(j−1), and the first corner in the place of p_(−1).
        previous, current = [self.corners[0] * w for w in vector], vector
        total = [self.column[0] * w for w in vector]
        for weight in self.column[1:]:
            moved = tridiagonal(self.corners, current)
            previous, current = list(current), _difference(moved, previous)
            total = [old + weight * w for old, w in zip(total, current, strict=True)]
        return total

    def __mul__(self, other: "_FunctionOfX") -> "_FunctionOfX":
        return _FunctionOfX(self.corners, self.apply(other.column))

    def __add__(self, other: "_FunctionOfX") -> "_FunctionOfX":
        total = [a + b for a, b in zip(self.column, other.column, strict=True)]
        return _FunctionOfX(self.corners, total)

    def __sub__(self, other: "_FunctionOfX") -> "_FunctionOfX":
        return _FunctionOfX(self.corners, _difference(self.column, other.column))


def _by_doubling(L: int, matrices: TransferMatrices, w_0: Row, w_1: Row) -> Row:
    one = one_like(matrices.z)
    first = [one, *[0 * one] * (len(w_0) - 1)]
    T_plus = _FunctionOfX(matrices.corners, matrices.T_plus(first))
    upper, lower = chebyshev_pair(T_plus + T_plus, _FunctionOfX(matrices.corners, first), L)
    return _difference(upper.apply(w_1), lower.apply(w_0))


def _difference(first: Row, second: Row) -> list[Element]:
    return [a - b for a, b in zip(first, second, strict=True)]
