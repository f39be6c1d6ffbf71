"""The M modes of the transfer matrix T, and what each brings to the Hankel moments (III.23b).

Lists start at μ = 1, so `[0::2]` are the odd modes, with λ > 1, and `[1::2]` the even, with λ < 1.
"""

from math import prod
from typing import NamedTuple

from ising_exact.numbers.jets import Jet, sinh_cosh, unknown, value
from ising_exact.routes.open_row.angles import angles


class Modes(NamedTuple):
    """Mode μ has the weight scale · λ^L · r/|P'| in the moments; all four are positive."""

    positions: list[Jet]  # x = 2 cos φ, the eigenvalues of C − 2 in (I.7a), in descending order
    eigenvalues: list[Jet]  # λ
    boundary_factors: list[Jet]  # r
    separations: list[Jet]  # |P'| = Π |x_μ − x_ν| over ν ≠ μ
    scale: Jet


def modes(M: int, Kh: Jet, Kv: Jet) -> Modes:
    """The modes of a column of M ≥ 2 spins, for positive couplings; NaN if precision is short."""
    try:
        return _modes(M, Kh, Kv)
    except ValueError:  # for a divisor that may be 0, series raise where balls give NaN
        nothing = [unknown(Kh)] * M
        return Modes(nothing, nothing, nothing, nothing, unknown(Kh))


def _modes(M: int, Kh: Jet, Kv: Jet) -> Modes:
    sinh_h, cosh_h = sinh_cosh(2 * Kh)
    sinh_v, cosh_v = sinh_cosh(2 * Kv)
    z, t, v = sinh_h / (cosh_h + 1), (-2 * Kv).exp(), sinh_v / (cosh_v + 1)
    kappa, A, B = sinh_v / sinh_h, cosh_v, sinh_v * cosh_h  # κ = t₋z₋

    # Constants are made jets once: converting them in every step would double the cost.
    one = 0 * Kh + 1
    two, four, half_kappa, half_B = 2 * one, 4 * one, kappa / 2, B / 2
    least_height, stiffness = (t - z) * (t - z) / (2 * t * z), M * sinh_h * sinh_h
    norm = 4 / ((cosh_v + 1) * sinh_h)
    positions, eigenvalues, separations = [], [], []
    for mu, phi in enumerate(angles(M, A, B), start=2):
        x = two * phi.cos()
        height = least_height + half_kappa * (two - x)  # cosh γ − 1, by (I.23)
        sinh_squared = height * (height + two)
        sinh = sinh_squared.sqrt()
        positions.append(x)
        eigenvalues.append(one + height + sinh if mu % 2 else one / (one + height + sinh))
        # P = (1 − v²) sinh 2K_h sinh γ sin(Mφ + δ)/sin φ, differentiated at a root.
        slope = stiffness * sinh_squared + A - half_B * x
        separations.append(norm * slope / (sinh * (four - x * x)))

    # Mode 1 follows from the trace of C and the determinant of T, alike on both sides of the
    # soft-mode threshold and on it.
    first = 2 * v * cosh_h - sum(positions)
    separations.insert(0, prod((first - x for x in positions), start=one))
    positions.insert(0, first)
    eigenvalues.insert(0, (1 / z if M % 2 else t) / prod(eigenvalues, start=one))

    factors = _boundary_factors(positions, eigenvalues, z, t, kappa)
    scale = 4 * sinh_v * v if M % 2 else 2 * v / z
    return Modes(positions, eigenvalues, factors, separations, scale)


def _boundary_factors(
    positions: list[Jet], eigenvalues: list[Jet], z: Jet, t: Jet, kappa: Jet
) -> list[Jet]:
    """(λ − λ_n)/|λ − λ_c| for even M, and λ/((λ_s − λ)|λ − λ_c|) for odd M.

    (λ − λ_c)(λ − λ_d) = κλ(2 − x) and (λ − λ_n)(λ_s − λ) = κλ(2 + x). Of each pair, the factor
    that may cancel is taken from the other.
    """
    lam_n, lam_s, lam_c, lam_d = t * z, 1 / (t * z), t / z, z / t
    two = 0 * z + 2
    even_width, disordered = len(positions) % 2 == 0, value(lam_c).mid() > 1
    factors = []
    for mu, (x, lam) in enumerate(zip(positions, eigenvalues, strict=True), start=1):
        odd = mu % 2 == 1
        pole = kappa * lam * (two - x) / (lam - lam_d) if odd == disordered else lam - lam_c
        if even_width:
            rest = lam - lam_n if odd else kappa * lam * (two + x) / (lam - lam_s)
        else:
            rest = (lam - lam_n) / (kappa * (two + x)) if odd else lam / (lam - lam_s)
        factors.append(rest / pole)  # for an even mode, both are negative
    return factors
