"""ln Z when both directions wrap: Kaufman's four products, regrouped into positive terms."""

from math import log

from ising_exact.numbers.jets import Jet, reciprocal, value
from ising_exact.numbers.precision import current_precision
from ising_exact.numbers.small_jets import tanh
from ising_exact.routes.product.modes import Transfer, has_mode_pi, paired_modes
from ising_exact.routes.product.walls import wall_weights


def log_partition(transfer: Transfer) -> Jet:
    """ln Z, for a transfer matrix whose axis wraps too."""
    axis, ring = transfer.axis, transfer.ring
    vacuum, even_a, odd_a = _sector(transfer, periodic=False)
    vacuum_p, even_p, odd_p = _sector(transfer, periodic=True)
    ratio = (vacuum_p - vacuum).exp()
    even_p, odd_p = even_p * ratio, odd_p * ratio
    if not axis.twisted:
        states = odd_p + odd_a if ring.twisted else even_a + even_p
    elif needs_wall_weights(transfer, current_precision()):
        states = _from_walls(transfer, even_a + even_p, odd_p + odd_a)
    else:
        states = odd_p - odd_a if ring.twisted else even_a - even_p
    prefactor = (2 * transfer.sinh_2K).log() * (axis.length * ring.length) / 2
    return prefactor + vacuum + states.log()


def needs_wall_weights(transfer: Transfer, bits: int) -> bool:
    """Whether the two sectors agree to over a third of `bits`, and their difference is wanted."""
    wall = value(transfer.turned().gamma_zero) * transfer.ring.length
    return transfer.axis.twisted and wall > bits * log(2) / 3


def _sector(transfer: Transfer, *, periodic: bool) -> tuple[Jet, Jet, Jet]:
    """½ L Σ γ, and the sums of exp(−L Σ γ) over the even and the odd sets of modes."""
    L, M = transfer.axis.length, transfer.ring.length
    total = odd = transfer.beta * 0
    even = odd + 1
    singles = [transfer.gamma_zero] if periodic else []
    if has_mode_pi(M, periodic=periodic):
        singles.append(transfer.gamma_pi)
    for gamma in singles:
        weight = (gamma * -L).exp()
        even, odd = even + odd * weight, odd + even * weight
        total += gamma / 2
    for sine_squared in paired_modes(M, periodic=periodic):
        gamma = transfer.gamma(sine_squared)
        weight = (gamma * -L).exp()
        even, odd = even + odd * weight, odd + even * weight
        even, odd = even + odd * weight, odd + even * weight
        total += gamma
    return total * L, even, odd


def _from_walls(transfer: Transfer, even: Jet, odd: Jet) -> Jet:
    """The difference of the two sectors, from their sums `even` and `odd`."""
    straight, diagonal = map(tanh, wall_weights(transfer))
    both = straight * diagonal
    even, odd = even + both * odd, odd + both * even
    if transfer.ring.twisted:
        straight, diagonal = diagonal, straight
    return (straight * even - diagonal * odd) * reciprocal(1 - both * both)
