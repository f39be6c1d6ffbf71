"""The Hankel determinant (III.23) of the open rectangle, in O(L + M²) field operations."""

from ising_exact.algebra.field import Element, one_like
from ising_exact.algebra.recurrence import Row, step
from ising_exact.model.weights import dual
from ising_exact.routes.open_row.moments import moment_vector, subgraph_prefactor
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices


def even_subgraph_sum(L: int, M: int, z: Element, v: Element, *, rounded: bool = False) -> Element:
    """E(z, v) = Σ z^(horizontal bonds) v^(vertical bonds) over even subgraphs, in any field.

    It divides by z, v, 1 ± z, 1 ± v and the leading minors of H, which must not vanish.
    `rounded` says that z and v are balls.

    >>> from fractions import Fraction
    >>> even_subgraph_sum(2, 2, Fraction(1, 2), Fraction(1, 3))
    Fraction(37, 36)
    """
    if L < M:
        # H is smaller this way round, and the other way some of its minors vanish identically.
        L, M, z, v = M, L, v, z
    if M == 1:
        return one_like(z)
    matrices = TransferMatrices(z, dual(v))
    factor, moments = moment_vector(L, M, matrices, rounded=rounded)
    determinant = factor ** ((M + 1) // 2) * _determinant(moments, matrices.corners[0])
    return subgraph_prefactor(L, M, z, v) * determinant


def _determinant(moments: Row, corner: Element) -> Element:
    """det H from its modified moments, by the modified Chebyshev algorithm.

    Row i starts with the ratio of the leading minors of order i + 1 and i.
    """
    one = one_like(corner)
    previous: Row = [0 * one] * (len(moments) + 2)
    current, determinant = moments, moments[0]
    last_ratio, last_reciprocal = -corner, one
    while len(current) > 2:
        reciprocal = 1 / current[0]
        ratio = current[1] * reciprocal
        following = step(last_ratio - ratio, -current[0] * last_reciprocal, previous, current)
        previous, current, last_ratio, last_reciprocal = current, following, ratio, reciprocal
        determinant = determinant * current[0]
    return determinant
