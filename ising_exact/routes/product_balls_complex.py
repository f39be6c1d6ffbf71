"""Z of a wrapped lattice at complex couplings: the products, written without roots or quotients."""

from collections.abc import Iterator

from flint import acb, acb_mat, arb, fmpq

from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.routes.product_balls_modes import has_mode_pi


def partition_function(lattice: Lattice, Kh: acb, Kv: acb) -> acb:
    """Z at the working precision, as a product over the modes of a ring along M."""
    L, M = lattice.L, lattice.M
    twisted = lattice.along_M is Boundary.ANTIPERIODIC
    # In the basis of σˣ, a bond along L weighs an empty mode and an occupied one.
    empty, occupied = 2 * Kh.cosh(), 2 * Kh.sinh()
    step = acb_mat([[empty * empty, 0], [0, occupied * occupied]])

    if lattice.along_L is Boundary.OPEN:
        Z = acb(2) ** M
        for ring in _ring_blocks(M, Kv, periodic=twisted):
            Z *= (ring * (step * ring) ** (L - 1))[0, 0]
        for weight in _unpaired_weights(M, Kv, periodic=twisted):
            Z *= empty ** (L - 1) * weight**L
        return Z

    def sector(parity: int) -> acb:
        """The trace over the states that the flip of all spins multiplies by `parity`."""
        periodic = twisted == (parity == 1)
        trace = signed_trace = acb(1)
        singly_occupied = 2 * (empty * occupied) ** L
        for ring in _ring_blocks(M, Kv, periodic=periodic):
            paired = ((step * ring) ** L).trace()
            trace *= paired + singly_occupied
            signed_trace *= paired - singly_occupied
        for weight in _unpaired_weights(M, Kv, periodic=periodic):
            trace *= (empty * weight) ** L + (occupied / weight) ** L
            signed_trace *= (empty * weight) ** L - (occupied / weight) ** L
        return (trace + parity * signed_trace) / 2

    return sector(1) + sector(-1) * (1 if lattice.along_L is Boundary.PERIODIC else -1)


def _ring_blocks(M: int, Kv: acb, *, periodic: bool) -> Iterator[acb_mat]:
    """The bonds of one ring, acting on the modes ±k both empty or both occupied."""
    sinh, cosh = (2 * Kv).sinh(), (2 * Kv).cosh()
    for j in range(2 if periodic else 1, M, 2):
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(j, M))
        yield acb_mat([[cosh - sinh * cosine, sinh * sine], [sinh * sine, cosh + sinh * cosine]])


def _unpaired_weights(M: int, Kv: acb, *, periodic: bool) -> list[acb]:
    """What those bonds make of the modes k = 0 and k = π when they are empty."""
    return [(-Kv).exp()] * periodic + [Kv.exp()] * has_mode_pi(M, periodic=periodic)
