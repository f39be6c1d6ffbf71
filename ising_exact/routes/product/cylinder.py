"""ln Z when one direction wraps: one product, over the modes of a ring or of an open row."""

from collections.abc import Callable

from flint import arb, arb_series

from ising_exact.algebra.sparse_sums import SumRule
from ising_exact.numbers.jets import Jet, reciprocal, sinh_cosh, value
from ising_exact.numbers.precision import current_precision
from ising_exact.routes.open_row.modes import modes
from ising_exact.routes.open_row.sparse_modes import SparseModes
from ising_exact.routes.product.modes import Transfer, has_mode_pi, paired_modes


def log_partition_by_rings(transfer: Transfer) -> Jet:
    """ln Z for an open axis of any length. The cost grows with the ring."""
    L, M = transfer.axis.length, transfer.ring.length
    pairs = paired_modes(M, periodic=transfer.ring.twisted)
    return sum(map(ln_free_ends(transfer, L), pairs), ln_unpaired(transfer, L))


def ln_unpaired(transfer: Transfer, L: int | Jet) -> Jet:
    """What the modes k = 0 and k = π bring to ln Z, and the factors common to all pairs."""
    M, periodic = transfer.ring.length, transfer.ring.twisted
    ln_two_cosh = (2 * sinh_cosh(transfer.K)[1]).log()
    pairs = (M - periodic) // 2
    total = M * arb.const_log2() + pairs * (L * (2 * transfer.sinh_2K).log() - 2 * ln_two_cosh)
    if periodic:
        total += (L - 1) * ln_two_cosh - L * transfer.Q
    if has_mode_pi(M, periodic=periodic):
        total += (L - 1) * ln_two_cosh + L * transfer.Q
    return total


def ln_free_ends(transfer: Transfer, L: int | Jet) -> Callable[[arb], Jet]:
    """ln(α exp(Lγ) + (1 − α) exp(−Lγ)), as a function of sin²(k/2)."""
    lowest = transfer.coth_K * (-2 * transfer.Q).exp()
    spread = 2 * transfer.coth_K * transfer.sinh_2Q

    def term(sine_squared: arb) -> Jet:
        cosh, sinh = transfer.cosh_sinh_gamma(sine_squared)
        eigenvalue = cosh + sinh
        # The share of the growing solution in the free end.
        overlap = (lowest + spread * sine_squared - reciprocal(eigenvalue)) * reciprocal(2 * sinh)
        growth = eigenvalue.log() * L
        return growth + (overlap + (1 - overlap) * (growth * -2).exp()).log()

    return term


def slope_by_rows(transfer: Transfer, rule: SumRule) -> arb:
    """The derivative of ln Z in the length of the ring, from the modes of an open row."""
    L, M, twisted = transfer.axis.length, transfer.ring.length, transfer.ring.twisted
    row = SparseModes(L, transfer.Q, transfer.K, rule)

    def slope(gamma: arb) -> arb:
        """γ tanh(Mγ/2), or with coth, which is regular where the soft γ₁ cannot be told from 0."""
        half = gamma * M / 2
        if not twisted:
            return gamma * half.tanh()
        if abs(half) * arb(2) ** (current_precision() // 2) < 1 or half.contains(0):
            return 2 * (1 + arb(0, 1) * half.abs_upper() ** 2) / M
        return gamma / half.tanh()

    least = (value(row.kappa).sqrt() / (L * L)).asinh()  # of Re γ/2
    bound = (row.bound + 4) / (M * least).tanh()
    total = row.plain_sum(lambda mu: slope(value(row.modes[mu].gamma)), bound)
    return value((2 * transfer.sinh_2Q).log() * L + total + slope(value(row.first_gamma))) / 2


def log_partition_by_rows(transfer: Transfer) -> Jet:
    """ln Z for a ring of any length, as a trace round it. The cost grows with the open axis."""
    L, M = transfer.axis.length, transfer.ring.length
    eigenvalues = modes(L, transfer.Q, transfer.K).eigenvalues
    halves = [lam.log() * (-1) ** index / 2 for index, lam in enumerate(eigenvalues)]
    ln_scale = (2 * transfer.sinh_2Q).log() * L / 2
    if not transfer.ring.twisted:
        return ln_scale * M + _log_product(halves, M, twisted=False)

    # γ₁ may be exp(−2KL), below any rounding error. A ring of one spin gives it without loss.
    ln_chain = arb.const_log2() + (L - 1) * (2 * sinh_cosh(transfer.K)[1]).log() - L * transfer.Q
    ln_soft = ln_chain - ln_scale - _log_product(halves[1:], 1, twisted=True)
    halves[0] = _arsinh(ln_soft.exp() / 2)
    return ln_scale * M + _log_product(halves, M, twisted=True)


def _log_product(halves: list[Jet], M: int, *, twisted: bool) -> Jet:
    """ln Π 2 cosh(Mγ/2), or with sinh if `twisted`."""
    total: Jet = arb(0)
    for half in halves:
        sinh, cosh = sinh_cosh(half * M)
        total += (2 * (sinh if twisted else cosh)).log()
    return total


def _arsinh(jet: Jet) -> Jet:
    if isinstance(jet, arb):
        return jet.asinh()
    series: arb_series = (jet.derivative() * (jet * jet + 1).rsqrt()).integral() + jet[0].asinh()
    return series
