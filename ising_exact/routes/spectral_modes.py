"""The M modes of the transfer matrix T: positions x_μ, eigenvalues λ_μ and boundary factors.

x_μ = 2 cos φ_μ are the eigenvalues of C − 2 in (I.7a), in descending order. λ_μ > 1 for odd μ and
λ_μ < 1 for even μ. Lists start at μ = 1, so `[0::2]` are the odd modes.
"""

from math import prod
from typing import NamedTuple

from ising_exact.arithmetic.jets import Jet, reciprocal, sinh_cosh, value
from ising_exact.routes.spectral_angles import angles


class Modes(NamedTuple):
    """The Hankel weight of mode μ is ± scale · λ_μ^L · boundary_factors[μ]; all are positive."""

    positions: list[Jet]
    eigenvalues: list[Jet]
    boundary_factors: list[Jet]
    scale: Jet


def modes(M: int, Kh: Jet, Kv: Jet) -> Modes:
    """The modes of a column of M ≥ 2 spins, for positive couplings."""
    sinh_h, cosh_h = sinh_cosh(2 * Kh)
    sinh_v, cosh_v = sinh_cosh(2 * Kv)
    z, v = sinh_h * reciprocal(cosh_h + 1), sinh_v * reciprocal(cosh_v + 1)
    t = (-2 * Kv).exp()
    over_z, over_t = reciprocal(z), reciprocal(t)
    kappa = sinh_v * reciprocal(sinh_h)  # t₋ z₋

    # Each constant is made a jet once: converting it in every step would double the cost.
    one = 0 * Kh + 1
    two, half_kappa = 2 * one, kappa / 2
    least_height = (t - z) * (t - z) * over_t * over_z / 2
    positions = [two * phi.cos() for phi in angles(M, cosh_v, sinh_v * cosh_h)]
    heights = [least_height + half_kappa * (two - x) for x in positions]  # cosh γ − 1, by (I.23)
    eigenvalues = [one + y + (y * (y + two)).sqrt() for y in heights]
    eigenvalues[0::2] = map(reciprocal, eigenvalues[0::2])

    # Mode 1 follows from the trace of C and the determinant of T, alike on both sides of the
    # soft-mode threshold and on it.
    positions.insert(0, 2 * v * cosh_h - sum(positions))
    eigenvalues.insert(0, (over_z if M % 2 else t) * reciprocal(prod(eigenvalues, start=one)))

    # (λ − λ_c)(λ − λ_d) = κλ(2 − x) and (λ − λ_n)(λ_s − λ) = κλ(2 + x). Of each pair, the factor
    # that may cancel is taken from the other.
    lam_n, lam_s, lam_c, lam_d = t * z, over_t * over_z, t * over_z, z * over_t
    disordered = value(lam_c).mid() > 1
    factors = []
    for mu, (x, lam) in enumerate(zip(positions, eigenvalues, strict=True), start=1):
        odd = mu % 2 == 1
        if odd == disordered:
            over_pole = (lam - lam_d) * reciprocal(kappa * lam * (two - x))
        else:
            over_pole = reciprocal(lam - lam_c)
        if M % 2 == 0:
            rest = lam - lam_n if odd else kappa * lam * (two + x) * reciprocal(lam_s - lam)
        elif odd:
            rest = (lam - lam_n) * reciprocal(kappa * (two + x))
        else:
            rest = lam * reciprocal(lam_s - lam)
        factors.append(rest * over_pole if odd else -rest * over_pole)
    return Modes(positions, eigenvalues, factors, 4 * sinh_v * v if M % 2 else 2 * v * over_z)
