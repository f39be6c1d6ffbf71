"""The walls that wind round both directions of a large torus, on the lattice.

Their weight is a difference between two sums over modes, and so a Fourier coefficient of the term.
On a line through the saddle point the term is a peak that does not oscillate.
"""

from math import ceil

from flint import acb, arb

from ising_exact.numbers.jets import Jet, from_coefficients
from ising_exact.numbers.precision import current_precision
from ising_exact.routes.casimir.band import FermionBand
from ising_exact.routes.casimir.sums import envelope, jet_error, nats

_MOST_NODES_A_NAT = 100


class DiagonalWalls:
    """u = 2M Σ a_(nM) over odd n > 0, for the Fourier coefficients a of artanh exp(−Lγ)."""

    def __init__(self, band: FermionBand, L: arb, M: arb) -> None:
        self.band, self.L, self.M = band, L, M
        self.height = _saddle(band, L, M)
        self.peak = self._most(self.height)
        self.half_width = ((band.turned.gap - self.height) / 2).min(arb(2)).mid()
        for _ in range(2 * current_precision()):
            if not self._most_on_strip().mid() > self.peak.mid() * 2 ** current_precision():
                break
            self.half_width /= 2

    @property
    def is_quick(self) -> bool:
        """Whether the first coefficient is enough, and a few nodes give it."""
        longer = coefficient_bound(self.band, self.L, 3 * self.M) * 2 ** current_precision()
        if not longer < self.M * self.peak:
            return False
        last = 2 * arb.pi() * _MOST_NODES_A_NAT * nats() / self._nodes()
        return last > arb.pi() or self._is_negligible(last)

    def weight(self, L: Jet) -> Jet:
        """u, and its derivative if L is a jet."""
        count, totals, error = self._nodes(), [arb(0), arb(0)], arb(0)
        for j in range(count // 2):
            k = acb((2 * j + 1) * arb.pi() / count, self.height)
            if self._is_negligible(k.real):
                error = self._most(self.height, k.real)
                break
            energy, wave = self.band.energy(k), (acb(0, self.M) * k).exp()
            y = (-self.L * energy).exp()
            totals[0] += (wave * (y.log1p() - (-y).log1p()) / 2).real
            totals[1] -= (wave * energy * y / (1 - y * y)).real
        error += 2 * self._most_on_strip() / (count * self.half_width).expm1()
        error = 2 * self.M * error + coefficient_bound(self.band, self.L, 3 * self.M)
        taylor = [4 * self.M * total / count for total in totals[: 1 if isinstance(L, arb) else 2]]
        return from_coefficients(taylor) + jet_error(error, L, self.M)

    def _nodes(self) -> int:
        return 2 * ceil(float((nats() + 4) / self.half_width))

    def _is_negligible(self, k: arb) -> bool:
        return not self._most(self.height, k).mid() * 2 ** current_precision() > self.peak.mid()

    def _most_on_strip(self) -> arb:
        return self._most(self.height + self.half_width).max(
            self._most(self.height - self.half_width)
        )

    def _most(self, height: arb, k: arb | int = 0) -> arb:
        """A bound on the integrand at this height, from Re k on."""
        sine_squared = (arb(k) / 2).sin() ** 2 * height.cosh() - (height / 2).sinh() ** 2
        return envelope(self.L * self.band.energy_at(sine_squared)) * (-self.M * height).exp()


def coefficient_bound(band: FermionBand, L: arb, M: arb) -> arb:
    """A bound on 2M Σ |a_(nM)| over n > 0, for any term that is at most the `envelope` of Lγ."""
    height = _saddle(band, L, M)
    return 2 * M * envelope(L * band.least_energy(arb(0), height)) / (M * height).expm1()


def _saddle(band: FermionBand, L: arb, M: arb) -> arb:
    """An exact height near that at which Lγ(i·height) + M·height is largest."""
    low, high = arb(0), band.turned.gap.mid()
    for _ in range(24 + ceil(2 * float((2 + (L + M) * (1 + high)).log()))):
        middle = ((low + high) / 2).mid()
        if L * band.kappa * middle.sinh() < M * band.least_energy(arb(0), middle).sinh():
            low = middle
        else:
            high = middle
    return low
