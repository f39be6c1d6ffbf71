"""Other ways to the same numbers, at K = 0.44. None of them uses the product.

Each imports its own library, so that its peak memory is its own.
"""

import warnings
from math import cosh, log, tanh

K = 0.44


def kac_ward(side: int) -> float:
    """ln Z of the open lattice from the Kac-Ward determinant, by SciPy's sparse LU."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.linalg import splu

    shift, same = sparse.eye(side, k=1), sparse.eye(side)
    east, north = sparse.kron(shift, same), sparse.kron(same, shift)
    left = np.exp(0.25j * np.pi)
    # Phases e^(i·turn/2) from each direction of travel to each next one; none turns back.
    turns = np.array([np.roll([1, left, 0, 1 / left], d) for d in range(4)])
    walk = sum(
        sparse.kron(move, sparse.coo_matrix(np.outer(np.eye(4)[d], turns[d])), format="csc")
        for d, move in enumerate((east, north, east.T, north.T))
    )
    matrix = sparse.identity(4 * side * side, format="csc") - tanh(K) * walk
    # The fastest of SuperLU's orderings on this matrix, which needs no pivoting.
    factors = splu(matrix, permc_spec="MMD_ATA", diag_pivot_thresh=0.0)
    return _trivial_part(side) + float(np.log(np.abs(factors.U.diagonal())).sum()) / 2


def pfapack_pfaffian(side: int) -> float:
    """ln Z of the open lattice from Kasteleyn's matrix, by pfapack's compiled dense Pfaffian."""
    import numpy as np
    from pfapack.ctypes import pfaffian

    city = np.array([[0, 1, -1, -1], [0, 0, 1, -1], [0, 0, 0, 1], [0, 0, 0, 0]], float)
    upper = np.kron(np.eye(side * side), city)
    sites = 4 * np.arange(side * side).reshape(side, side)
    upper[sites[:-1], sites[1:] + 1] = upper[sites[:, :-1] + 2, sites[:, 1:] + 3] = tanh(K)
    return _trivial_part(side) + log(abs(pfaffian(upper - upper.T)))


def quimb_contraction(side: int) -> float:
    """ln Z of the open lattice by quimb's boundary contraction, with bond dimension 16."""
    from quimb.tensor import TN2D_classical_ising_partition_function

    warnings.filterwarnings("ignore", ".*kahypar")  # a path optimizer that this method does not use
    network = TN2D_classical_ising_partition_function(side, side, beta=K)
    mantissa, exponent = network.contract_boundary(max_bond=16, strip_exponent=True)
    return log(abs(mantissa)) + float(exponent) * log(10)


def spin_transfer_density(side: int) -> list[int]:
    """g(E) of the open lattice by the spin transfer matrix, on polynomials packed in integers."""
    from gmpy2 import mpz

    slot = side * side + 1
    states = range(2**side)
    walls = [slot * ((s ^ s >> 1) % 2 ** (side - 1)).bit_count() for s in states]
    vector = [mpz(1) << shift for shift in walls]
    for _ in range(side - 1):
        for spin in range(side):
            vector = [vector[s] + (vector[s ^ 1 << spin] << slot) for s in states]
        vector = [counts << shift for counts, shift in zip(vector, walls, strict=True)]
    total = int(sum(vector))
    counts = ((total >> slot * k) % 2**slot for k in range(2 * side * (side - 1) + 1))
    return [count for count in counts if count]


def kaufman(side: int) -> str:
    """ln Z of the torus to 50 digits by Kaufman's four products, in plain mpmath."""
    from mpmath import mp

    mp.dps = 60
    coupling = mp.mpf(str(K))
    centre = mp.cosh(2 * coupling) * mp.coth(2 * coupling)
    # γ_k = γ_(2n−k), so each is computed once.
    gammas = [2 * coupling + mp.log(mp.tanh(coupling))]
    gammas += [mp.acosh(centre - mp.cospi(mp.mpf(k) / side)) for k in range(1, side + 1)]
    growths = [mp.exp(side * gamma / 2) for gamma in gammas]
    total = 0
    for sign in (1, -1):
        factors = [growth + sign / growth for growth in growths]
        factors += factors[-2:0:-1]
        total += mp.fprod(factors[::2]) + mp.fprod(factors[1::2])
    return str(mp.log(total / 2) + side * side * mp.log(2 * mp.sinh(2 * coupling)) / 2)


def _trivial_part(side: int) -> float:
    return side * side * log(2) + 2 * side * (side - 1) * log(cosh(K))
