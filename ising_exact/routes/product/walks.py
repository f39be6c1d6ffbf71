"""The weights of the walls of a cold torus, as sums over their shortest closed walks.

A walk of n steps that winds round the torus counts (p/2)^(steps along the axis) (r/2)^(the others)
/ n, with p = tanh 2K / cosh 2Q and r = tanh 2Q / cosh 2K. docs/methods/products.md bounds the
longer walks.
"""

from itertools import product
from math import ceil, factorial, inf, log, perm

from flint import arb, fmpq

from ising_exact.model.frustration import ln_binomial
from ising_exact.numbers.jets import Jet, reciprocal, value
from ising_exact.numbers.small_jets import cauchy_error, order_of
from ising_exact.routes.product.modes import Transfer


def extra_steps(transfer: Transfer, bits: float, order: int) -> float:
    """How many steps beyond the fewest the walks need for this relative accuracy; ∞ if too warm."""
    each_step = -float(_ratio(transfer).log()) / log(2)
    derivatives = -order * float(_relative_radius(transfer).log()) / log(2)
    return ceil((bits + 4 + derivatives) / each_step) if each_step > 2 else inf


def wall_weights(transfer: Transfer, extra: int) -> tuple[Jet, Jet, Jet]:
    """u₁₀, u₀₁ and u₁₁: the walls along the axis, round the ring, and round both."""
    L, M = transfer.axis.length, transfer.ring.length
    x = (transfer.K * -2).exp()
    y = x if transfer.axis.J == transfer.ring.J else (transfer.Q * -2).exp()
    scale = reciprocal((1 + x * x) * (1 + y * y))
    along, around = y * (1 - x * x) * scale, x * (1 - y * y) * scale  # p/2 and r/2
    powers = [[hop**n for n in range(extra + 1)] for hop in (along, around)]
    ratio, radius = _ratio(transfer), value(transfer.beta) * _relative_radius(transfer)
    rest = cauchy_error(4 * ratio ** (extra + 1), radius, order_of(transfer.beta))

    def walks(first: int, second: int) -> Jet:
        """Those that go so far each way, or an even number of turns more, for each shortest."""
        steps = first + second
        total: Jet = rest / steps
        for i, j in product(range(0, extra + 1, 2), repeat=2):
            if i + j <= extra:
                share = _arrangements(first, i, L) * _arrangements(second, j, M)
                count = fmpq(perm(steps + i + j, i + j), steps + i + j) * share
                total += powers[0][i] * powers[1][j] * arb(count)
        return total * (L * M)

    straight, round_ring = along**L, around**M
    staircases = 2 * ln_binomial(L, M).exp() * straight * round_ring
    return straight * walks(L, 0), round_ring * walks(0, M), staircases * walks(L, M)


def _arrangements(least: int, extra: int, side: int) -> fmpq:
    """least!/(forward! backward!), summed over the ends of least + extra steps in one direction.

    An end is least modulo 2·side, and of two opposite ends one is counted unless least is 0.
    """
    total = fmpq(0)
    for end in range(least, least + extra + 1, 2 * side):
        backward = (least + extra - end) // 2
        forward = end + backward
        copies = 2 if end and not least else 1
        total += fmpq(copies, perm(forward, forward - least) * factorial(backward))
    return total


def _ratio(transfer: Transfer) -> arb:
    """A bound on what one more step brings, also for complex β."""
    hops = (value(transfer.K) * -2).exp() + (value(transfer.Q) * -2).exp()
    return 3 * (transfer.axis.length + transfer.ring.length + 1) * hops


def _relative_radius(transfer: Transfer) -> arb:
    return 1 / (16 * (1 + value(transfer.K + transfer.Q)))
