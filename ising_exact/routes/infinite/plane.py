"""Onsager's ln Z per site, and its derivatives as elliptic integrals."""

from math import sqrt

from flint import acb, arb

from ising_exact.model.couplings import Couplings
from ising_exact.model.lattice import Boundary
from ising_exact.numbers.jets import Jet, from_coefficients, value
from ising_exact.numbers.precision import current_precision, to_ball
from ising_exact.routes.infinite.bulk_and_surface import bulk, estimated_nodes
from ising_exact.routes.infinite.strip import Strip
from ising_exact.routes.open_row.costs import step_seconds


def log_partition_per_site(couplings: Couplings, *, critical: bool) -> Jet:
    """For positive couplings. At T_c the second derivative is infinite, and is given as 0."""
    if ring := _narrow_ring(couplings, current_precision()):
        return ring.bulk()
    Kh, Kv = value(couplings.horizontal), value(couplings.vertical)
    taylor = [bulk(Kh, Kv, critical=critical)]
    if couplings.order:
        Jh, Jv = to_ball(couplings.Jh), to_ball(couplings.Jv)
        bonds = _Bonds(Kh, Kv, critical)
        along_L, curved_L = bonds.derivatives(Kh, Kv)
        along_M, curved_M = bonds.derivatives(Kv, Kh)
        curvature = Jh * Jh * curved_L + 2 * Jh * Jv * bonds.mixed + Jv * Jv * curved_M
        taylor += [Jh * along_L + Jv * along_M, arb(0) if critical else curvature / 2]
    return from_coefficients(taylor[: couplings.order + 1])


def estimated_seconds(couplings: Couplings, bits: int, *, critical: bool) -> float:
    """A quick guess at the time of that."""
    if ring := _narrow_ring(couplings, bits):
        return ring.estimated_seconds(bits)
    weak, strong = sorted(map(arb, couplings.magnitudes))
    steps = 60 * estimated_nodes(strong, weak, bits, critical=critical)
    return (steps + bool(couplings.order) * 150 * sqrt(bits)) * step_seconds(bits)


def _narrow_ring(couplings: Couplings, bits: int) -> Strip | None:
    """Very far from T_c, where the entropy takes many bits, this is the quicker way."""
    strong_first = couplings if couplings.Jh >= couplings.Jv else couplings.transposed()
    return Strip(1000, Boundary.PERIODIC, strong_first).narrow_ring(bits)


class _Bonds:
    """The derivatives of ln Z per site in the two couplings, with k = 1/(sinh 2K_h sinh 2K_v)."""

    def __init__(self, Kh: arb, Kv: arb, critical: bool) -> None:
        self.a, self.b, self.mixed = 2 / arb.pi(), arb(0), arb(0)
        if not critical:
            k = 1 / ((2 * Kh).sinh() * (2 * Kv).sinh())
            first_kind = 1 / (2 * (abs(1 - k) / (1 + k)).agm())  # K/π
            second_kind = acb(4 * k / (1 + k) ** 2).elliptic_e().real / arb.pi()
            self.a = (1 + k) * second_kind + (1 - k) * first_kind
            self.b = 2 * (1 - k) * first_kind
            self.mixed = 4 * first_kind / (1 + k) - 2 * self.a

    def derivatives(self, K: arb, other: arb) -> tuple[arb, arb]:
        """The first, which is ⟨σσ'⟩ on a bond K, and the second."""
        (sinh, cosh), tanh, other_tanh = (2 * K).sinh_cosh(), (2 * K).tanh(), (2 * other).tanh()
        arguments = acb(cosh**-2), acb((cosh * other_tanh) ** -2), acb(1)
        first = self.a * acb.elliptic_rf(*arguments).real
        first -= self.b * tanh * tanh * acb.elliptic_rd(*arguments).real / 3
        at_fixed_k = 2 * other_tanh / tanh * (self.a - self.b * tanh * tanh)
        return first, at_fixed_k - 2 * first / (sinh * cosh) + self.mixed * other_tanh / tanh
