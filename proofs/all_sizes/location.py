"""Where the eigenvalues lie, for even and odd M."""

from sympy import KroneckerDelta, sqrt

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Table, entry
from ising_exact.verifier.language.notation import Eq, Expression, dual, minus, named, plus
from ising_exact.verifier.language.quantities import M, P_chi, i, j, lam_mu
from ising_exact.verifier.theorems.location import LOCATION
from ising_exact.verifier.theorems.outside.signs import alternating_ends, spectrum_between
from ising_exact.verifier.theorems.steps import claim, step

from .spectrum import (
    C_on_y,
    P_chi_at_4,
    first_corner,
    last_corner,
    last_entry,
    modes,
    regular,
    tz,
    y,
)
from .transfer import B, T_inverse, T_positive

C_by_T = P_chi, 2 / tz, 2 + 2 * plus(t) * plus(z) / tz
alternation, *bounds = LOCATION

# The last entry of the eigenvector is a positive multiple of λ_μ − 1.
weight = dual(z) * (1 + plus(lam_mu))
above_and_below_1 = step(
    alternation[0],
    *(T_inverse, T_positive, C_on_y),
    step(Eq(minus(lam_mu), weight * entry(y, M, 1)), last_entry.times(-weight), where=modes),
    alternating_ends(*C_by_T, y, minus(lam_mu), weight, B),
    where=modes,
)


def neighbours(sign: int, first: Expression, last: Expression) -> Expression:
    """Rows that take the sums or the differences of neighbours, with a weight at each end."""
    scale = 1 + (first - 1) * KroneckerDelta(i, 0) + (last - 1) * KroneckerDelta(i, M)
    return Table(
        scale * (KroneckerDelta(i, j) + sign * KroneckerDelta(i + 1, j)), (i, 0, M), (j, 1, M)
    )


# C is a sum of squares, and so is 4 − C but for its first corner.
sums = named("U", r"\mathbf{U}", neighbours(1, sqrt(1 + first_corner), sqrt(1 + last_corner)))
differences = named("V", r"\mathbf{V}", neighbours(-1, 1, sqrt(1 - last_corner)))
corner = Table(sqrt(first_corner) * KroneckerDelta(i, 1), (i, 1, M), (j, 1, 1))
weyl = spectrum_between(*C_by_T, 4, (B, sums, differences, corner))

located = [
    claim("I.17", above_and_below_1),
    *(
        claim(
            "I.17",
            step(statement, T_inverse, T_positive, regular, P_chi_at_4, weyl, where=domain.ranges),
        )
        for statement, domain, _ in bounds
    ),
]
PROOFS = located
