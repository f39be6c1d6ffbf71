"""Lines with square roots, whose printed signs hold only in part of the u-plane.

Each is judged as printed at the u_μ, where the paper uses it; as printed on a quadrant; and
squared for all u. What a choice of branch repairs is no misprint, but holds with conditions.
"""

from collections.abc import Sequence
from dataclasses import replace

from sympy import sqrt

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.claims import Claim, chain, squared
from ising_exact.verifier.language.domains import Domain, Region
from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.notation import Expression, named
from ising_exact.verifier.language.quantities import (
    M,
    at_mu,
    every_mu,
    gamma,
    lam,
    lam_mu,
    lam_n,
    mu,
    omega,
    phi,
    swap,
    u_mu,
    zeta,
)

from .eigenvectors import each_mu, no_soft_mode

Q = named("Q(u, eta)", r"Q(u, \eta)", sqrt(lam_n - lam))
Q_mu = named("Q(u[mu], eta)", r"Q(u_{\mu}, \eta)", sqrt(lam_n - lam_mu))
swapped_Q = named("Q(tilde(u), tilde(eta))", r"Q(\tilde{u}, \tilde{\eta})", swap(Q))
swapped_Q_mu = named(
    "Q(tilde(u[mu]), tilde(eta))", r"Q(\tilde{u}_{\mu}, \tilde{\eta})", at_mu(swapped_Q).meaning()
)

# Which of the u_μ. All but the soft mode takes two domains: couplings without one, and μ > 1.
ALL_MODES = (each_mu,)
BUT_THE_SOFT_MODE = (
    Domain(regimes=no_soft_mode, ranges=(every_mu,)),
    Domain(ranges=((mu, 2, M),)),
)
ODD_MODES = (Domain(ranges=((mu, 1, M, 2),)),)
ODD_BUT_THE_SOFT_MODE = (
    Domain(regimes=no_soft_mode, ranges=((mu, 1, M, 2),)),
    Domain(ranges=((mu, 3, M, 2),)),
)
# The regime "ordered" includes the threshold of the soft mode, where ζ₁ = 1 lies on a cut of (A.9).
_NOT_ORDERED = (Regime.DISORDERED, Regime.CRITICAL)
BUT_THE_THRESHOLD, ODD_BUT_THE_THRESHOLD = (
    (replace(first, regimes=_NOT_ORDERED), second)
    for first, second in (BUT_THE_SOFT_MODE, ODD_BUT_THE_SOFT_MODE)
)

# The soft mode has two points, and the paper does not choose between them.
LOWER_POINT = "u₁ = Re K − iy"

# λ_μ is exactly real, and so on one side of a cut. λ(u_μ) would be an enclosure across it.
_AT_A_MODE = {u: u_mu, lam: lam_mu, Q: Q_mu, swapped_Q: swapped_Q_mu} | {
    quantity: at_mu(quantity) for quantity in (zeta, gamma, phi, omega)
}


def at_lower_point(claim: Claim) -> Claim:
    """A claim that would be false at the other point of the soft mode, u₁ = Re K + iy."""
    return replace(claim, restrictions=(*claim.restrictions, LOWER_POINT))


def _at_modes(claim: Claim, modes: Sequence[Domain], note: str) -> list[Claim]:
    """A claim about any u, at these of the u_μ."""
    statement = claim.statement.xreplace(_AT_A_MODE)
    return [
        replace(claim, statement=statement, domain=domain, weakens=claim.printed, note=note)
        for domain in modes
    ]


def by_branches(
    equation: str,
    *members: Expression,
    modes: Sequence[Domain],
    region: Region = Region.QUADRANT,
    note: str = "",
    with_squares: bool = True,
) -> list[Claim]:
    """A chain with principal roots, in all three ways. `note` says why some mode is left out."""
    return [
        claim
        for link in chain(equation, *members, domain=Domain(region=region))
        for claim in (
            *_at_modes(link, modes, note),
            link,
            *([squared(link)] if with_squares else []),
        )
    ]
