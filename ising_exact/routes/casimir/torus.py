"""The residual when both directions wrap: the two sectors of docs/conventions.md, less the bulk.

`band` runs along the axis, of length L, and the rings have the length M. Either may be a jet, but
M only in the scaling limit. A sign is −1 for a twisted direction. The ln 2 of the ordered phase is
left out, as it belongs to `corner`.
"""

from flint import arb

from ising_exact.numbers.jets import Jet, coefficients, from_coefficients, value
from ising_exact.numbers.small_jets import cauchy_error, log1p, log_cosh_or_sinh, order_of, tanh
from ising_exact.routes.casimir.band import FermionBand
from ising_exact.routes.casimir.sums import band_integral, log_term, ring_sum


class TorusSectors:
    """Z/exp(LM·bulk) as a sum or difference of two terms, for either boundary of the rings."""

    def __init__(self, band: FermionBand, L: Jet, M: Jet) -> None:
        self.band = band
        # The vacua of antiperiodic and periodic fermions are exp(mean ± split).
        self.mean = L * band_integral(band.turned, 2 * M, -1) / 2
        self.split = L * band_integral(band.turned, M, 1) - self.mean
        self._sums = [_mean_and_split(band, L, M, periodic=one) for one in (False, True)]
        # ln e and o/e, for the sums e and o of exp(−LΣγ) over even and odd sets of modes k ≠ 0
        (self.even_A, odd_A), (even, odd) = (
            (mean + log_cosh_or_sinh(split, 1), tanh(split)) for mean, split in self._sums
        )
        self.odd_A = self.even_A + odd_A.log()
        self._zero_mode = zero_mode = -L * band.gap
        self.even_P = even + log1p(odd * zero_mode.exp())
        self.odd_P = even + zero_mode + log1p(odd * (-zero_mode).exp())
        if not band.ordered:  # the mode k = 0 has a negative energy
            self.even_P, self.odd_P = self.odd_P, self.even_P

    def residual(self, axis_sign: int, ring_sign: int) -> Jet:
        """ln Z − LM·bulk − corner."""
        larger, smaller, excess = self._terms(ring_sign)
        if self.band.ordered:
            return self.mean + (larger + smaller) / 2 + log_cosh_or_sinh(excess / 2, axis_sign)
        return self.mean + ring_sign * self.split + larger + log_term(excess, axis_sign)

    def wall(self, axis_sign: int, ring_sign: int) -> arb:
        """ln Z without a twist less ln Z with these."""
        if ring_sign < 0:
            return value(self.residual(1, 1) - self.residual(axis_sign, ring_sign))
        excess = self._terms(1)[2]
        return value(log_term(excess, 1) - log_term(excess, -1))

    def square_with_seam(self, diagonal: arb) -> arb:
        """The residual of a square with one seam above T_c, from the weight of its diagonal walls.

        The walls along its two sides have equal weights, and cancel to first order.
        """
        straight = log_cosh_or_sinh(2 * self._along_axis(), 1)
        means = sum(mean for mean, _ in self._sums) + log_term(-2 * self._zero_mode, -1) / 2
        return value(self.mean + means / 2 + straight) - diagonal

    def from_walls(self, across_error: Jet, diagonal: Jet, ring_sign: int) -> Jet:
        """The residual below T_c with a twisted axis, from the weights of its walls.

        Those round the ring weigh `split`, but for `across_error`.
        """
        along, across, diagonal = map(
            tanh, (self._along_axis(), self.split + across_error, diagonal)
        )
        own, other = (across, diagonal) if ring_sign > 0 else (diagonal, across)
        return self.residual(1, 1) + (own - along * other).log() - log1p(-along * own * other)

    def _along_axis(self) -> Jet:
        """The weight of the walls along the axis."""
        zero_mode = (log_term(-self._zero_mode, 1) - log_term(-self._zero_mode, -1)) / 2
        return (sum(split for _, split in self._sums) + zero_mode) / 2

    def _terms(self, ring_sign: int) -> tuple[Jet, Jet, Jet]:
        """The logarithms of the two terms without their vacua, and that of their whole ratio."""
        larger, smaller = (self.even_A, self.even_P) if ring_sign > 0 else (self.odd_P, self.odd_A)
        return larger, smaller, larger - smaller + 2 * ring_sign * self.split


def _mean_and_split(band: FermionBand, L: Jet, M: Jet, *, periodic: bool) -> tuple[Jet, Jet]:
    """Σ ln(1 ± exp(−Lγ)) over the modes k ≠ 0 is mean ± split."""
    mean = ring_sum(band, 2 * L, M, -1, periodic=periodic) / 2
    return mean, ring_sum(band, L, M, 1, periodic=periodic) - mean


def one_wall(band: FermionBand, L: Jet, M: Jet, sign_L: int, sign_M: int) -> Jet:
    """The residual of a twisted torus in the scaling limit, where x < 0 and the modes are dense.

    With u the weights of the walls that wind round L, round M and round both, Z is
    2 Π cosh u · (tanh u − tanh u' tanh u''), times the weight of the walls that wind evenly.
    """
    weights = {
        (1, -1): _wall_weight(band, L, M, L),
        (-1, 1): _wall_weight(band, L, M, M),
        (-1, -1): diagonal_weight(band, L, M),
    }
    tanhs = {signs: tanh(weight) for signs, weight in weights.items()}
    own = tanhs.pop((sign_L, sign_M))
    first, second = tanhs.values()
    gap, shorter = band.gap, value(L).min(value(M))
    evenly = 50 * gap * value(L * M) / shorter * (-2 * gap * shorter).exp()
    common = cauchy_error(evenly, 1 / (40 * (gap + 1 / shorter)), order_of(L * M))
    cosines = sum((log_cosh_or_sinh(weight, 1) for weight in weights.values()), common)
    return cosines + (own - first * second).log()


def diagonal_weight(band: FermionBand, L: Jet, M: Jet) -> Jet:
    """In the scaling limit, of the walls round both directions, which lean either way."""
    return 2 * _wall_weight(band, L, M, (L * L + M * M).sqrt())


def _wall_weight(band: FermionBand, L: Jet, M: Jet, length: Jet) -> Jet:
    """Of the shortest wall of one direction, with a bound on the longer ones of the same parity."""
    r, gap, shorter = value(length), band.gap, value(L).min(value(M))
    K0, K1 = ((gap * r).bessel_k(order) for order in (0, 1))
    bessel = K1 + (-gap * K0 - K1 / r) * from_coefficients([arb(0), *coefficients(length)[1:]])
    weight = gap * L * M * bessel / (arb.pi() * length)
    far = (r * r + 4 * shorter * shorter).sqrt()
    share = 50 * (far / shorter) ** 2 * (gap * (r - far)).exp()
    radius = shorter / (20 * (gap + 1 / shorter) * far)
    return weight + cauchy_error(value(weight) * share, radius, order_of(weight))
