"""An infinitely long cylinder of M cells round. `twist` is 1 if it is antiperiodic, else 0."""

from fractions import Fraction

from flint import arb

from ising_exact.numbers import jets
from ising_exact.numbers.jets import Jet
from ising_exact.numbers.precision import current_precision
from ising_exact.routes.cells import infinite
from ising_exact.routes.cells.dispersion import (
    CellDispersion,
    dispersion,
    mode_seconds,
    rough_delta,
    rounding_bits,
    sites_per_cell,
)

# For each cell of its length, the cheapest wall breaks so many bonds, in so many ways.
_WALLS = {"triangular": (2, 2), "honeycomb": (1, 2), "kagome": (2, 4)}


def log_partition_per_site(
    kind: str, M: int, twist: int, J: Fraction, beta: arb, order: int
) -> Jet:
    """From the largest eigenvalue of the transfer matrix, which is analytic at T_c too."""
    cell = dispersion(kind, J, beta, order)
    result = _per_cell(cell, M, twist)
    return result / sites_per_cell(kind) if jets.is_finite(result) else jets.unknown(cell.m)


def lost_bits(M: int, J: Fraction, beta: arb, order: int) -> int:
    """A guess at what cancellation costs."""
    return rounding_bits(J, beta, order, M)


def estimated_seconds(kind: str, M: int, J: Fraction, beta: arb, order: int, bits: int) -> float:
    """A quick guess at the time of `log_partition_per_site`."""
    if infinite.wide_ring(rough_delta(kind, J, beta)[0], bits) < M:
        return infinite.estimated_seconds(kind, J, beta, order, False, bits)
    return (5 + M / 2) * mode_seconds(bits, order)


def ground_level(kind: str, M: int, twist: int, J: Fraction) -> tuple[Fraction, arb]:
    """The energy and the entropy per site at T = 0."""
    (energy, entropy), sites = infinite.ground_level(kind, J), sites_per_cell(kind)
    if J < 0 and kind != "honeycomb":
        return energy, jets.value(_per_cell(infinite.frustrated_limit(kind), M, twist)) / sites
    if not twist:
        return energy, entropy
    bonds, ways = _WALLS[kind]
    return energy + 2 * bonds * abs(J) / (sites * M), arb(ways).log() / (sites * M)


def ground_seconds(kind: str, M: int, J: Fraction, bits: int) -> float:
    """A quick guess at the time of `ground_level`."""
    modes = {"triangular": M / 2, "kagome": min(M, bits)}.get(kind, 0) if J < 0 else 0
    return modes * mode_seconds(bits, 0)


def _per_cell(cell: CellDispersion, M: int, twist: int) -> Jet:
    delta = cell.delta
    if not jets.is_finite(delta):
        return delta
    if not infinite.wide_ring(jets.value(delta), current_precision()) < M:
        return cell.mean_log(M, 1 - twist)
    result = infinite.per_cell(cell) + infinite.ring_error(delta, M)
    # Here δ > 0, so the sign of m is known. If it is negative, a twist forces a wall.
    if twist and jets.value(cell.m) < 0:
        u, v = cell.mode(0, M)
        result += (u.log() - v.log()) / M
    return result
