"""The weights of domain walls that run round the ring, far below the critical temperature.

Each is the difference of a sum over periodic and a sum over antiperiodic modes, and can be
exp(−10⁶) of either. It is one Fourier coefficient of the summand, so it is computed on a line
Im k = κ, where it is not small. docs/methods/products.md bounds the other coefficients.
"""

from collections.abc import Callable
from math import ceil, log
from typing import Any

from flint import acb, acb_series, arb, fmpq

from ising_exact.numbers.jets import Jet, from_coefficients, value
from ising_exact.numbers.precision import current_precision, to_ball
from ising_exact.numbers.small_jets import cauchy_error, order_of
from ising_exact.routes.product.modes import Transfer

# A function of Lγ, given as a complex ball or series. Its Fourier coefficients in k are positive.
Summand = Callable[[Any], Any]


def wall_weights(transfer: Transfer) -> tuple[Jet, Jet]:
    """u₀₁ and u₁₁: walls round the ring alone, and round both directions of the torus."""
    return _alternating_sum(transfer, _straight), _alternating_sum(transfer, _diagonal)


def _straight(decay: Any) -> Any:
    """−½ ln(2 sinh Lγ)."""
    return (decay + (1 - (decay * -2).exp()).log()) / -2


def _diagonal(decay: Any) -> Any:
    """artanh exp(−Lγ), with relative accuracy."""
    return ((-decay).exp() * acb(0, 1)).atan() * acb(0, -1)


def _alternating_sum(transfer: Transfer, summand: Summand) -> Jet:
    """½ Σ_j (−1)^j f(πj/M), for j from 0 to 2M − 1."""
    M = transfer.ring.length
    majorant = _Majorant(transfer, summand)
    shift, aliasing = majorant.best_shift()
    gap, bandwidth = _complex(transfer.gap), _complex(transfer.bandwidth)
    sinh, cosh = shift.sinh_cosh()
    total = gap * 0
    for j in range(M + 1):
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(j, M))
        excess = gap * 2 + bandwidth * acb(1 - cosine * cosh, sine * sinh)
        gamma = (excess + 1 + (excess * (excess + 2)).sqrt()).log()
        # The modes beyond π are the complex conjugates of those before it.
        total += summand(gamma * transfer.axis.length) * ((-1) ** j * (1 if j in (0, M) else 2))
    order = order_of(transfer.beta)
    taylor = [total] if isinstance(total, acb) else [total[n] for n in range(order + 1)]
    scale = 2 * (shift * M).cosh()
    error = cauchy_error(aliasing, majorant.radius, order)
    return from_coefficients([term.real / scale for term in taylor]) + error


def _complex(jet: Jet) -> Any:
    return acb(jet) if isinstance(jet, arb) else acb_series(jet)


class _Majorant:
    """Bounds the Fourier coefficients of a summand, for all complex β within `radius`.

    They are power series with positive coefficients in the two hopping weights.
    """

    def __init__(self, transfer: Transfer, summand: Summand) -> None:
        self.summand = summand
        self.L, self.M = transfer.axis.length, transfer.ring.length
        beta, K, Q = value(transfer.beta), value(transfer.K), value(transfer.Q)
        margin = value(transfer.gamma_zero).min(arb(1)) / (256 * (self.L + self.M) * (1 + K + Q))
        self.radius = (beta * margin).mid()
        disc = acb(beta + arb(0, 1) * self.radius, arb(0, 1) * self.radius)
        along, around = (2 * disc * to_ball(side.J) for side in (transfer.axis, transfer.ring))
        self.hop_along = abs(along.tanh() / around.cosh()).upper()
        self.hop_around = abs(around.tanh() / along.cosh()).upper()
        # The summand is analytic for |Im k| < σ, the tension of a wall round the ring.
        self.reach = (value(transfer.turned().gamma_zero) - arb(1) / self.M).mid()

    def best_shift(self) -> tuple[arb, arb]:
        """The κ that balances rounding against aliasing, and the bound on the aliasing there."""
        M = self.M
        outer = self._minimum(lambda shift: self._log_size(shift) - 3 * M * shift, self.reach)
        log_third = self._log_size(outer) - 3 * M * outer

        def log_error(shift: arb) -> arb:
            rounding = self._log_size(shift) - M * shift - current_precision() * log(2)
            return rounding.max(log_third + 2 * M * shift)

        shift = self._minimum(log_error, outer)
        if shift.is_zero():
            return shift, arb(0)  # this is the sum as it is defined
        return shift, 2 * M * (log_third + 2 * M * shift).exp()

    def _log_size(self, shift: arb) -> arb:
        """The logarithm of a bound on Σ a_y exp(κy) over y > 0."""
        size: arb = self.summand(acb(self._decay(shift.cosh()))).real
        if self.summand is _straight:
            size += self._decay(arb(-1))  # more than makes up for its negative mean
        return size.log()

    def _decay(self, cos_k: arb) -> arb:
        return ((1 - self.hop_around * cos_k) / self.hop_along).acosh() * self.L

    def _minimum(self, convex: Callable[[arb], arb], end: arb) -> arb:
        """An exact point of [0, end] near the minimum. No bound depends on how near."""
        low, high = arb(0), end
        for _ in range(ceil(log(16 * float(self.reach) * (self.L + self.M) + 2, 1.5))):
            left, right = ((2 * low + high) / 3).mid(), ((low + 2 * high) / 3).mid()
            if convex(right).mid() < convex(left).mid():
                low = left
            else:
                high = right
        return low
