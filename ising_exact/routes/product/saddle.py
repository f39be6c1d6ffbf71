"""The weight of the wall that winds round both directions of a large torus, below T_c.

It is 2M times the M-th Fourier coefficient of artanh exp(−Lγ_k), but for coefficients that are far
smaller. On the line Im k = κ through the saddle point that summand is a narrow peak, and the
trapezoid rule needs only the nodes under it. docs/methods/products.md proves the bounds.
"""

from math import ceil
from typing import Any

from flint import acb, acb_series, arb, fmpq

from ising_exact.numbers.jets import Jet, from_coefficients, unknown, value
from ising_exact.numbers.precision import to_ball
from ising_exact.numbers.small_jets import artanh, cauchy_error, order_of
from ising_exact.routes.product.modes import Transfer

# Past these, the ball widens instead.
_MOST_NODES_A_MODE = 100
_MOST_NODES_A_BIT = 20


def saddle_point(transfer: Transfer, L: int | arb, M: int | arb) -> arb:
    """The κ > 0 at which Lγ(iκ) + Mκ is largest."""
    width, rise = value(transfer.bandwidth), 2 * value(transfer.gap)
    a, b, square = (width * L) ** 2, (width * M) ** 2, rise * (2 + rise)
    root = ((a * width) ** 2 + b * b + a * b * (2 * width * (1 + rise) + square)).sqrt()
    excess = b * square / (a * width + b * (1 + rise) + root)  # width · (cosh κ − 1)
    return 2 * (excess / (2 * width)).sqrt().asinh()


def cost_of_climbing(transfer: Transfer, turns: int = 1) -> arb:
    """About how far −ln of a wall's weight rises if it also makes `turns` round the ring."""
    L, M = transfer.axis.length, transfer.ring.length * turns
    along = saddle_point(transfer.turned(), M, L) - value(transfer.gamma_zero)
    return L * along + M * saddle_point(transfer, L, M)


def diagonal_wall_weight(transfer: Transfer, bits: float) -> Jet:
    """u₁₁ and its derivatives, with a relative error of about 2^(−bits) if climbing costs that."""
    L, M, order = transfer.axis.length, transfer.ring.length, order_of(transfer.beta)
    summand = _Summand(transfer)
    shift = saddle_point(transfer, L, M).mid()
    peak = summand.majorant(shift) * (-M * shift).exp()
    allowed = peak * arb(2) ** -ceil(bits) / M
    if not allowed > 0:
        return unknown(transfer.beta)

    def coefficients_from(y: int) -> arb:
        """A bound on Σ a_x exp(κ(x − M)) over the x from y on, away from M."""
        other = saddle_point(transfer, L, abs(y)).mid() * (1 if y > 0 else -1)
        other = other.max(shift) if y > M else other.min(shift)
        return summand.majorant(other) * (y * (shift - other) - M * shift).exp()

    count = 2
    while not (aliasing := coefficients_from(M + count) + coefficients_from(M - count)) < allowed:
        count += 1 + count // 4
        if count > _MOST_NODES_A_MODE * M:
            break
    outer = saddle_point(transfer, L, 3 * M).mid()
    error = aliasing + summand.majorant(outer) * (-3 * M * outer).exp()

    total, scale = summand.at(arb(0), arb(1), shift), (-M * shift).exp()
    for j in range(1, count // 2 + 1):
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(2 * j, count))
        beyond = summand.beyond(sine, cosine, shift) * scale
        if beyond < allowed or j > _MOST_NODES_A_BIT * bits:
            error += beyond
            break
        phase = acb(*reversed(arb.sin_cos_pi_fmpq(fmpq(2 * j * M, count))))
        # The nodes beyond π are the complex conjugates of those before it.
        total += summand.at(sine, cosine, shift) * phase * (1 if 2 * j == count else 2)
    taylor = [total[n].real for n in range(order + 1)] if order else [total.real]
    coefficient = from_coefficients(taylor) * scale / count
    return (coefficient + cauchy_error(error, summand.radius, order)) * (2 * M)


class _Summand:
    """f(k) = artanh exp(−Lγ_k), with bounds that hold for all complex β within `radius`."""

    def __init__(self, transfer: Transfer) -> None:
        self.L = transfer.axis.length
        self.gap, self.bandwidth = (
            acb(jet) if isinstance(jet, arb) else acb_series(jet)
            for jet in (transfer.gap, transfer.bandwidth)
        )
        self.real_gap, self.real_bandwidth = value(transfer.gap), value(transfer.bandwidth)
        self.radius = (value(transfer.beta) * relative_radius(transfer)).mid()
        disc = acb(value(transfer.beta) + arb(0, 1) * self.radius, arb(0, 1) * self.radius)
        along, around = (2 * disc * to_ball(side.J) for side in (transfer.axis, transfer.ring))
        # cosh γ = centre − width · cos k, where centre = 1/p and width = r/p
        centre, width = around.cosh() / along.tanh(), around.sinh() / along.sinh()
        self.least_centre, self.most_hop = centre.abs_lower(), (width / centre).abs_upper()
        self.centre_moves = (centre - (1 + 2 * self.real_gap + self.real_bandwidth)).abs_upper()
        self.width_moves = (width - self.real_bandwidth).abs_upper()

    def at(self, sine: arb, cosine: arb, shift: arb) -> Any:
        """f(k + iκ), as a complex ball or series."""
        sinh, cosh = shift.sinh_cosh()
        excess = self.gap * 2 + self.bandwidth * acb(1 - cosine * cosh, sine * sinh)
        half = (excess / 2).sqrt() + (excess / 2 + 1).sqrt()  # exp(γ/2)
        weight = (half.log() * (-2 * self.L)).exp()
        return (weight * acb(0, 1)).atan() * acb(0, -1)

    def majorant(self, shift: arb) -> arb:
        """A bound on Σ |a_y| exp(κy) over all y."""
        return self._size(self.least_centre * (1 - self.most_hop * shift.cosh()))

    def beyond(self, sine: arb, cosine: arb, shift: arb) -> arb:
        """A bound on |f| on the line Im k = κ, from this Re k up to π."""
        sinh, cosh = shift.sinh_cosh()
        excess = 2 * self.real_gap + self.real_bandwidth * acb(1 - cosine * cosh, sine * sinh)
        cosh_of_real_part = (abs(excess) + abs(excess + 2)) / 2
        return self._size(cosh_of_real_part - self.centre_moves - self.width_moves * cosh)

    def _size(self, cosh_gamma: arb) -> arb:
        return value(artanh((-self.L * cosh_gamma.lower().acosh()).exp()))


def relative_radius(transfer: Transfer) -> arb:
    """A change of ln β that changes Lγ by little. No bound depends on how little."""
    tensions = (value(one.gamma_zero).min(arb(1)) for one in (transfer, transfer.turned()))
    strength = 1 + value(transfer.K + transfer.Q)
    return min(tensions, key=arb.mid) / (
        256 * strength * (transfer.axis.length + transfer.ring.length)
    )
