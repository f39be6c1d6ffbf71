"""ln Z of L × M cells that wrap both ways, from the four Pfaffians."""

from fractions import Fraction
from math import ceil, log, log2
from typing import NamedTuple

from flint import arb, fmpq

from ising_exact.numbers import jets
from ising_exact.numbers.jets import Jet
from ising_exact.numbers.precision import working_precision
from ising_exact.routes.cells.dispersion import (
    CellDispersion,
    dispersion,
    mode_seconds,
    rough_delta,
    rounding_bits,
)
from ising_exact.routes.open_row.costs import step_seconds

_USUAL_BITS = 128


class _Stack(NamedTuple):
    """The torus, perhaps turned, as L rings of M cells, with a guess at the bits that cancel."""

    L: int
    M: int
    stack_twist: int
    ring_twist: int
    cancelled: int

    def seconds(self, bits: int, order: int) -> float:
        power = 1.5 * log2(self.L) * step_seconds(bits)
        return (self.M + 2) * (2 * mode_seconds(bits, order) + power)


def log_partition(
    kind: str, L: int, M: int, twists: tuple[int, int], J: Fraction, beta: arb, order: int
) -> Jet:
    """`twists` are along L and along M: 0 for periodic, and 1 for antiperiodic.

    Every cell keeps all its bonds. So a side of 2 may join two spins twice, and a side of 1 may
    join a spin to itself, which adds −J to the energy, or +J across one antiperiodic seam.
    """
    cell, stack = dispersion(kind, J, beta, order), _cheaper_stack(kind, L, M, twists, J, beta)
    even, _ = _even_and_odd(cell, stack.L, stack.M, 1 - stack.ring_twist)
    _, odd = _even_and_odd(cell, stack.L, stack.M, stack.ring_twist)
    result = (even - odd if stack.stack_twist else even + odd).log()
    return result if jets.is_finite(result) else jets.unknown(cell.m)


def lost_bits(
    kind: str, L: int, M: int, twists: tuple[int, int], J: Fraction, beta: arb, order: int
) -> int:
    """A guess at what cancellation costs."""
    cancelled = _cheaper_stack(kind, L, M, twists, J, beta).cancelled
    return cancelled + rounding_bits(J, beta, order, L * M)


def estimated_seconds(
    kind: str,
    L: int,
    M: int,
    twists: tuple[int, int],
    J: Fraction,
    beta: arb,
    order: int,
    bits: int,
) -> float:
    """A quick guess at the time of `log_partition`. `bits` includes the lost ones."""
    return _cheaper_stack(kind, L, M, twists, J, beta).seconds(bits, order)


def _even_and_odd(cell: CellDispersion, L: int, M: int, parity: int) -> tuple[Jet, Jet]:
    """Half the sum and half the difference of the two Pfaffians that have these modes in a ring."""
    scale: Jet = arb(1)
    even: Jet = arb(1)
    odd: Jet = arb(0)
    sign = -1 if cell.b_is_negative and L % 2 else 1
    for j, u, v in cell.ring(M, parity):
        scale *= u * u if 0 < j < M else u
        if j == M:  # v = 0
            continue
        x = sign * _power(v * jets.reciprocal(u), L)
        keep, flip = (1 + x * x, x * (2 * arb.cos_pi_fmpq(fmpq(L * j, 2 * M)))) if j else (1, x)
        even, odd = even * keep + odd * flip, odd * keep + even * flip
    scale = _power(scale, L)
    return scale * even, scale * odd


def _power(jet: Jet, exponent: int) -> Jet:
    """Of a positive jet, with repeated squaring of its value alone."""
    first, *rest = jets.coefficients(jet)
    unit = jets.from_coefficients([arb(1), *(term / first for term in rest)])
    return (unit.log() * exponent).exp() * first**exponent


def _cheaper_stack(
    kind: str, L: int, M: int, twists: tuple[int, int], J: Fraction, beta: arb
) -> _Stack:
    """Short rings have fewer modes, but in the ordered phase twisted rings cancel less."""
    delta, is_ordered = rough_delta(kind, J, beta)
    with working_precision(_USUAL_BITS):
        log_delta = float(delta.log())
        least_tension = float(2 * (delta / 8).sqrt().asinh())
        axis_tension = float(4 * (delta / (4 * (delta + 9).sqrt() + 12)).sqrt().asinh())

    def stack(L: int, M: int, stack_twist: int, ring_twist: int) -> _Stack:
        bits = 0.0
        if kind == "triangular" and J < 0 and M == 1 and not ring_twist:
            # A chain, in which a wall costs 4|J|.
            bits = (L + stack_twist) % 2 * max(0.0, -log_delta) / log(2)
        elif is_ordered and ring_twist:
            # The cheapest wall drifts by L/2 round the rings, but it has to close.
            drift = abs((L / 2 + (1 - stack_twist) * M) % (2 * M) - M)
            bits = min(4.0, least_tension) * drift * drift / L
        elif is_ordered and stack_twist:
            bits = M * axis_tension / log(2)
        if M > L:  # many walls fit, and the modes have many phases
            bits += 3 * M * 2 ** (-L * least_tension) / L
        return _Stack(L, M, stack_twist, ring_twist, ceil(min(bits, 1e18)))

    short, long = stack(L, M, *twists), stack(M, L, *twists[::-1])
    if L < M:
        short, long = long, short
    if not (is_ordered and long.ring_twist and not long.stack_twist):
        return short
    return min(short, long, key=lambda way: way.seconds(_USUAL_BITS + way.cancelled, 0))
