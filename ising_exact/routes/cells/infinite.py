"""The infinite lattice: ln Z per site, the limit T = 0, and the spontaneous magnetization."""

from fractions import Fraction
from math import ceil, log, sqrt

from flint import arb, fmpq

from ising_exact.numbers import jets
from ising_exact.numbers.jets import Jet
from ising_exact.numbers.precision import current_precision
from ising_exact.routes.cells.dispersion import (
    CellDispersion,
    dispersion,
    mode_seconds,
    rough_delta,
    rounding_bits,
    sites_per_cell,
)
from ising_exact.routes.open_row.costs import step_seconds

_SMALL_DELTA = fmpq(1, 16)  # the bound on the tail of the series needs δ below this


def log_partition_per_site(kind: str, J: Fraction, beta: arb, order: int, critical: bool) -> Jet:
    """`critical` says that β = β_c, where the second derivative is infinite, and is given as 0."""
    cell = dispersion(kind, J, beta, order)
    if critical:
        taylor = jets.coefficients((cell.abs_b.log() + 5 * _wannier()) / 2)
        result = jets.from_coefficients([*taylor[:2], arb(0)][: order + 1])
    else:
        result = per_cell(cell)
    return result / sites_per_cell(kind) if jets.is_finite(result) else jets.unknown(cell.m)


def lost_bits(kind: str, J: Fraction, beta: arb, order: int, critical: bool) -> int:
    """A guess at what cancellation costs."""
    if critical or (kind == "triangular" and J < 0):
        return rounding_bits(J, beta, order)
    closeness = -float(rough_delta(kind, J, beta)[0].log()) / log(4)  # the bits that cancel in m
    return rounding_bits(J, beta, order) + ceil(max(0.0, closeness))


def estimated_seconds(
    kind: str, J: Fraction, beta: arb, order: int, critical: bool, bits: int
) -> float:
    """A quick guess at the time of `log_partition_per_site`."""
    delta, _ = rough_delta(kind, J, beta)
    if critical or delta < _SMALL_DELTA:
        terms = 0 if critical else _terms(delta, bits)
        return (5 + terms / 2) * mode_seconds(bits, order) + 10 * sqrt(bits) * step_seconds(bits)
    return (5 + float(wide_ring(delta, bits)) / 2) * mode_seconds(bits, order)


def ground_level(kind: str, J: Fraction) -> tuple[Fraction, arb]:
    """The energy and the entropy per site at T = 0."""
    sites = sites_per_cell(kind)
    if J > 0 or kind == "honeycomb":
        return -abs(J) * (2 if kind == "kagome" else Fraction(3, sites)), arb(0)
    if kind == "triangular":
        return J, _wannier()
    return 2 * J / sites, jets.value(per_cell(frustrated_limit(kind))) / sites


def frustrated_limit(kind: str) -> CellDispersion:
    """P of the triangular or kagome antiferromagnet at T = 0, without its Boltzmann factor."""
    if kind == "triangular":
        return CellDispersion(arb(3), arb(0), arb(1), b_is_negative=True)
    return CellDispersion(arb(3), arb(9), arb(2))


def spontaneous_magnetization(kind: str, K: arb) -> arb:
    """Per site, for K ≥ 0, and exactly 0 if K < K_c is certain (Potts; Naya).

    A ball round K_c gives a ball round 0, whose radius is about the eighth root of that of K.
    """
    sites_per_cell(kind)
    # Star–triangle and decoration lead to a honeycomb with y = exp(−2K), and on to a triangular
    # lattice with x = exp(−4K).
    y = 2 / (1 + (4 * K).exp()) if kind == "kagome" else (-2 * K).exp()
    x = y * y if kind == "triangular" else y / (1 - y + y * y)
    if 3 * x >= 1:
        return arb(0)
    eighth_power = ((1 + x) / (1 - x)) ** 3 * (1 - 3 * x) / (1 + 3 * x)
    if kind == "kagome":
        eighth_power *= (1 - y * y) ** 4
    if eighth_power > 0:
        return eighth_power.root(8)
    return eighth_power.abs_upper().root(8).union(arb(0))


def per_cell(cell: CellDispersion) -> Jet:
    """½⟨ln P⟩ over all momenta."""
    delta = cell.delta
    if 0 < jets.value(delta) < _SMALL_DELTA:
        return (cell.abs_b.log() + _series(delta, cell.b_is_negative)) / 2
    if not jets.value(delta) > _SMALL_DELTA / 2:
        return jets.unknown(delta)
    M = ceil(float(wide_ring(jets.value(delta), current_precision())))
    return cell.mean_log(M, 1) + ring_error(delta, M)


def wide_ring(delta: arb, bits: int) -> arb:
    """The M from which `ring_error` is about 2^(−bits)."""
    return 1 + (bits + 8) * log(2) / _strip_width(delta.abs_lower()).mid()


def ring_error(delta: Jet, M: int) -> Jet:
    """Encloses the difference of ½⟨ln P⟩ between the plane and a ring of M cells."""
    point = jets.value(delta)
    bound = (4 + 12 / point).log() + arb.pi() / 2
    return _cauchy_error(bound / (M * _strip_width(point)).expm1(), delta)


def _strip_width(delta: arb) -> arb:
    """The y with 4 (cosh y − 1) = δ/2: Re D ≥ −δ/2 for |Im φ| ≤ y."""
    return 2 * (delta.sqrt() / 4).asinh()


def _cauchy_error(bound: arb, delta: Jet) -> Jet:
    """The jet of any function that is analytic, and below `bound`, within δ/4 of δ."""
    first, *rest = jets.coefficients(delta)
    step = jets.from_coefficients([arb(0), *(4 * term / first for term in rest)])
    error: Jet = arb(0, 1) * bound
    for _ in rest:
        error = error * step + arb(0, 1) * bound
    return error


def _series(delta: Jet, b_is_negative: bool) -> Jet:
    """⟨ln(δ + D)⟩ for small δ, by Frobenius' method for its derivative, a Green's function."""
    p, a, r, at_zero, weight = (9, 10, 3, 2, 1) if b_is_negative else (72, 17, 6, 5, 4)
    point, logarithm = jets.value(delta), arb(p).log() - delta.log()
    terms = _terms(point, current_precision())
    # c_k, and its derivative d_k in the exponent of the solution.
    c_before, c, d_before, d = arb(0), arb(1), arb(0), arb(0)
    total: Jet = arb(0)
    power = delta
    for k in range(terms):
        total += power * (logarithm * c + (c / (k + 1) - d)) / (k + 1)
        power *= delta
        middle, last = a * k * (k + 1) + r, p * (k + 1) ** 2
        c_next = -(middle * c + k * k * c_before) / last
        source = 2 * p * (k + 1) * c_next + a * (2 * k + 1) * c + 2 * k * c_before
        c_before, c, d_before, d = c, c_next, d, -(middle * d + k * k * d_before + source) / last
    tail = 2 * point * (jets.value(logarithm) + 4) * (4 * point) ** terms
    density = 1 / (weight * arb.pi() * arb(3).sqrt())
    return total * density + at_zero * _wannier() + _cauchy_error(tail, delta)


def _terms(delta: arb, bits: int) -> int:
    return 1 + ceil(bits * log(2) / -float((4 * delta.upper()).log()))


def _wannier() -> arb:
    """Cl₂(π/3)/π = 0.3230659…, by a series that stays quick at many digits."""
    half = arb(1) / 2
    return (half * half).hypgeom([half] * 3, [3 * half] * 2) / arb.pi()
