"""Z of a wrapped lattice at complex couplings: the products, written without roots or quotients."""

from collections.abc import Callable

from flint import acb, acb_mat, arb, fmpq

from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.routes.product.modes import has_mode_pi, pair_numbers


def partition_function(lattice: Lattice, Kh: acb, Kv: acb) -> acb:
    """Z at the working precision, as a product over the modes of a ring along M."""
    L, M = lattice.L, lattice.M
    twisted = lattice.along_M is Boundary.ANTIPERIODIC
    # In the basis of σˣ, a bond along L weighs an empty mode and an occupied one.
    empty, occupied = 2 * Kh.cosh(), 2 * Kh.sinh()
    step = acb_mat([[empty * empty, 0], [0, occupied * occupied]])
    sinh, cosh = (2 * Kv).sinh(), (2 * Kv).cosh()

    def ring(j: int) -> acb_mat:
        """The bonds of one ring, acting on the modes ±πj/M both empty or both occupied."""
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(j, M))
        return acb_mat([[cosh - sinh * cosine, sinh * sine], [sinh * sine, cosh + sinh * cosine]])

    def unpaired(periodic: bool) -> list[acb]:
        """What those bonds make of the modes k = 0 and k = π when they are empty."""
        zero = [(-Kv).exp()] if periodic else []
        return [*zero, Kv.exp()] if has_mode_pi(M, periodic=periodic) else zero

    def between_free_ends(j: int) -> acb:
        block = ring(j)
        element: acb = (block * (step * block) ** (L - 1))[0, 0]
        return element

    def trace(periodic: bool, sign: int) -> acb:
        """One of Kaufman's four products: each occupied mode counts with `sign`."""
        singly_occupied = 2 * sign * (empty * occupied) ** L
        pairs = pair_numbers(M, periodic=periodic)
        total = _product(lambda j: ((step * ring(j)) ** L).trace() + singly_occupied, pairs)
        for weight in unpaired(periodic):
            total *= (empty * weight) ** L + sign * (occupied / weight) ** L
        return total

    if lattice.along_L is Boundary.OPEN:
        Z = acb(2) ** M * _product(between_free_ends, pair_numbers(M, periodic=twisted))
        for weight in unpaired(twisted):
            Z *= empty ** (L - 1) * weight**L
        return Z
    even = trace(twisted, 1) + trace(twisted, -1)
    odd = trace(not twisted, 1) - trace(not twisted, -1)
    return (even + odd if lattice.along_L is Boundary.PERIODIC else even - odd) / 2


def _product(factor: Callable[[int], acb], indices: range) -> acb:
    """By halves, because a complex box widens by up to √2 in each product that it passes."""
    if len(indices) < 2:
        return factor(indices[0]) if indices else acb(1)
    half = len(indices) // 2
    return _product(factor, indices[:half]) * _product(factor, indices[half:])
