"""The bulk and surface terms of ln Z, as certified integrals over the dispersion relation (I.23).

    bulk      = ½ ln(2 sinh 2K_h) + ½ ⟨γ⟩
    surface_L = ½ ⟨γ δ'⟩ − max(K_v, K_h*)

⟨·⟩ is the mean over 0 < φ < π, and δ is the phase shift in M φ + δ(φ) = μπ. Couplings are positive.
`critical` says that k = 1 exactly, which no ball can tell. See docs/methods/casimir.md.
"""

from collections.abc import Callable
from math import ceil, inf, log

from flint import acb, arb, fmpq

from ising_exact.model.couplings import mass
from ising_exact.numbers.precision import current_precision
from ising_exact.numbers.quadrature import integral

# Near k = 1 the trapezoid rule needs more nodes than adaptive quadrature does.
_MOST_NODES_A_BIT = 8


def bulk(Kh: arb, Kv: arb, *, critical: bool) -> arb:
    """Onsager's ln Z per site of the infinite lattice."""
    if Kh.mid() < Kv.mid():
        Kh, Kv = Kv, Kh  # this way round, the integrand is the smoother
    dispersion = _Dispersion(Kh, Kv, critical)
    return ((2 * (2 * Kh).sinh()).log() + dispersion.mean(with_shift=False)) / 2


def surface(Kh: arb, Kv: arb, *, critical: bool) -> arb:
    """The coefficient of L in ln Z: both edges along L together."""
    larger = Kv - mass(Kh, Kv).min(0) / 2  # max(K_v, K_h*)
    return _Dispersion(Kh, Kv, critical).mean(with_shift=True) / 2 - larger


def estimated_nodes(Kh: arb, Kv: arb, bits: int, *, critical: bool) -> float:
    """About how often one of the integrals evaluates its integrand."""
    if critical:
        return bits * (1 + abs(float((Kh / Kv).log()))) / 2
    nodes = _trapezoid_nodes(Kh, Kv, bits)
    if nodes <= _MOST_NODES_A_BIT * bits:
        return nodes
    return bits * (4 + log(min(nodes / bits, 1e30)) / 2)


def _trapezoid_nodes(Kh: arb, Kv: arb, bits: int) -> float:
    width = float(abs(mass(Kv, Kh)).lower())
    return bits * log(2) / (2 * width) if width > 0 else inf


class _Dispersion:
    """γ and δ' as functions of h = sinh²(γ/2) = sinh²(γ₀/2) + κ sin²(φ/2)."""

    def __init__(self, Kh: arb, Kv: arb, critical: bool) -> None:
        self.Kh, self.Kv, self.critical = Kh, Kv, critical
        sinh_h, cosh_h = (2 * Kh).sinh_cosh()
        sinh_v, self.A = (2 * Kv).sinh_cosh()
        self.B, self.kappa, self.norm = sinh_v * cosh_h, sinh_v / sinh_h, 4 * sinh_h * sinh_h
        half_mass = (mass(Kh, Kv) / 2).sinh()
        self.least_h = half_mass * half_mass

    def mean(self, *, with_shift: bool) -> arb:
        """⟨γ δ'⟩ or ⟨γ⟩."""
        if not (self.critical or self.least_h > 0):
            return arb.nan()

        def integrand(phi: acb, analytic: bool) -> acb:
            return self._at((phi / 2).sin(), analytic, with_shift)

        bits = current_precision()
        if _trapezoid_nodes(self.Kh, self.Kv, bits) <= _MOST_NODES_A_BIT * bits:
            return self._trapezoid(integrand, with_shift)
        return integral(integrand, 0, arb.pi()).real / arb.pi()

    def _at(self, sine: acb, analytic: bool, with_shift: bool) -> acb:
        """The integrand at sin(φ/2) = `sine`. With `analytic`, it is NaN on a branch cut."""
        square = sine * sine
        if self.critical:  # A = B and γ₀ = 0: the root and the quotient are regular at φ = 0
            h = self.kappa * square
            root, quotient = self.kappa.sqrt() * sine, acb(2 * self.B / self.kappa)
        else:
            h = self.least_h + self.kappa * square
            root, quotient = h.sqrt(analytic=analytic), (self.A - self.B + 2 * self.B * square) / h
        gamma = 2 * (root + (1 + h).sqrt(analytic=analytic)).log(analytic=analytic)
        return gamma * quotient / (self.norm * (1 + h)) if with_shift else gamma

    def _trapezoid(self, integrand: Callable[[acb, bool], acb], with_shift: bool) -> arb:
        """If |f| ≤ F for |Im φ| ≤ a, then N nodes a period miss the mean by 2F/(e^(aN) − 1)."""
        width = abs(mass(self.Kv, self.Kh))  # h = κ (cosh width − cos φ)/2
        a = (width - (width / 16).min(1)).lower()
        lowest, highest = (self.kappa * (width.cosh() + sign * a.cosh()) / 2 for sign in (-1, 1))
        bound = (4 * (1 + highest)).log() + arb.pi() / 2
        if with_shift:
            bound *= (self.A + self.B * a.cosh()) / (self.norm * lowest * (1 + lowest))
        if not (a > 0 and bound.is_finite()):
            return arb.nan()
        half = ceil(float((current_precision() * log(2) + bound.max(1).log()) / (2 * a)))
        nodes = (acb(arb.pi() * fmpq(2 * j + 1, 2 * half)) for j in range(half))
        total = sum((integrand(phi, False).real for phi in nodes), arb(0))
        return total / half + arb(0, 2) * bound / (2 * half * a).expm1()
