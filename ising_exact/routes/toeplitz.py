"""The Pfaffian of the skew-symmetric Toeplitz matrix (III.31a) of the open rectangle."""

from ising_exact.algebra.field import Element, one_like
from ising_exact.algebra.pfaffian import pfaffian
from ising_exact.model.weights import dual
from ising_exact.routes.open_row.moments import moment_vector, subgraph_prefactor
from ising_exact.routes.open_row.transfer_matrices import TransferMatrices


def is_turned(L: int, M: int) -> bool:
    """Whether L takes the role of M: an even side does, and of two alike the shorter."""
    return (L % 2, L) < (M % 2, M)


def even_subgraph_sum(L: int, M: int, z: Element, v: Element) -> Element:
    """E(z, v) by (III.31c), in any field.

    If both sides are odd, the paper's matrix has odd order and no Pfaffian. The same construction
    on this project's weight for odd M gives a matrix of order M + 1, which is used instead.
    """
    if is_turned(L, M):
        L, M, z, v = M, L, v, z
    if M == 1:
        return one_like(z)
    row = first_row(L, M, TransferMatrices(z, dual(v)))
    upper = {(i, j): row[j - i] for j in range(len(row)) for i in range(j)}
    return subgraph_prefactor(L, M, z, v) * pfaffian(len(row), upper)


def first_row(L: int, M: int, matrices: TransferMatrices) -> list[Element]:
    """The first row of the matrix, of length M or, for odd M, M + 1."""
    factor, moments = moment_vector(L, M, matrices)
    # Entry n weighs sin(nφ)/sin φ = U_(n−1), and moment j weighs U_j − a U_(j−1), a being a corner.
    row = [0 * factor]
    for j in range(M - 1 + M % 2):
        row.append(factor * moments[j] + matrices.corners[0] * row[-1])
    return row
