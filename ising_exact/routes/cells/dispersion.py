"""The Kac–Ward determinant of a cell, which has one form on all three lattices:

P(θ, φ) = m² + b (6 − 2w),      w = cos θ + cos φ + cos(θ + φ).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log2

from flint import arb, fmpq

from ising_exact.errors import InputError
from ising_exact.numbers.jets import Jet, reciprocal, sinh_cosh, value, variable
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.routes.open_row.costs import function_seconds, step_seconds

_SITES = {"triangular": 1, "honeycomb": 2, "kagome": 3}


def sites_per_cell(kind: str) -> int:
    """Also the check that the kind is one of the three."""
    if kind not in _SITES:
        raise InputError(f"no closed form for {kind!r}: choose from {', '.join(_SITES)}")
    return _SITES[kind]


@dataclass(frozen=True)
class CellDispersion:
    """P = least + |b| D, with D = 6 − 2w, or 3 + 2w if b < 0. Either way the least D is 0."""

    m: Jet  # keeps its sign: negative in the ordered phase, and analytic through T_c
    least: Jet
    abs_b: Jet
    b_is_negative: bool = False  # only in the triangular antiferromagnet

    @property
    def delta(self) -> Jet:
        """δ = least/|b|, which vanishes where the correlation length is infinite."""
        return self.least * reciprocal(self.abs_b)

    def mode(self, j: int, M: int) -> tuple[Jet, Jet]:
        """u and |v| with P = |u − v exp(iθ + iφ/2)|² at φ = πj/M ≤ π. v has the sign of b."""
        t = arb.cos_pi_fmpq(fmpq(j, 2 * M))
        uv = self.abs_b * (2 * t)
        # D where θ + φ/2 is π and 0, in factors, so that its zeros are exact.
        if self.b_is_negative:
            far, near = (2 * t - 1) * (2 * t - 1), (2 * t + 1) * (2 * t + 1)
        else:
            far, near = 4 * (1 + t) * (2 - t), 4 * (1 - t) * (2 + t)
        plus = (self.least + self.abs_b * far).sqrt()
        minus = (self.least + self.abs_b * near).sqrt() if j else self.m
        if value(minus) < 0:
            v = (plus - minus) / 2
            return uv * reciprocal(v), v
        u = (plus + minus) / 2
        return u, uv * reciprocal(u)

    def ring(self, M: int, parity: int) -> Iterator[tuple[int, Jet, Jet]]:
        """Each j ≡ parity (mod 2) up to M, with u and |v|. If 0 < j < M, it stands for ±j."""
        return ((j, *self.mode(j, M)) for j in range(parity, M + 1, 2))

    def mean_log(self, M: int, parity: int) -> Jet:
        """The mean of ln u over the modes of a ring."""
        product: Jet = arb(1)
        for j, u, _ in self.ring(M, parity):
            product *= u * u if 0 < j < M else u
        return product.log() / M


def dispersion(kind: str, J: Fraction, beta: arb, order: int = 0) -> CellDispersion:
    """With the factors 2 and cosh K, so that ln Z per cell tends to ½⟨ln P⟩."""
    sites_per_cell(kind)
    K = variable(beta, order) * to_ball(J)
    (S, C), q = sinh_cosh(2 * K), (2 * K).exp()
    if kind == "triangular":
        m, b = (3 - q * q) * (-K).exp(), 2 * S
        if J < 0:
            return CellDispersion(m, q * (3 + q * q), -b, b_is_negative=True)
    elif kind == "honeycomb":
        m, b = 4 * sinh_cosh(K)[1] * (2 - C), 4 * S * S
    else:
        m, b = (3 + q * q * (6 - q * q)) * (-2 * K).exp(), 8 * (1 + q * q) * S * S
    return CellDispersion(m, m * m, b)


def rough_delta(kind: str, J: Fraction, beta: arb) -> tuple[arb, bool]:
    """A positive number near δ, and whether the phase is ordered. For guesses only."""
    bits = max(64, current_precision())
    with working_precision(bits + ceil(max(0.0, _log2_coupling(J, beta)))):
        cell = dispersion(kind, J, beta.mid())
        return value(cell.delta).abs_upper(), value(cell.m) < 0


def rounding_bits(J: Fraction, beta: arb, order: int, cells: int = 1) -> int:
    """A guess at what rounding costs in a product over so many cells."""
    return ceil(24 + (1 + order) * (abs(_log2_coupling(J, beta)) + log2(cells)))


def mode_seconds(bits: int, order: int) -> float:
    """A guess at the time of one mode."""
    return 1e-5 * (1 + order) + 12 * step_seconds(bits, order) + function_seconds(bits)


def _log2_coupling(J: Fraction, beta: arb) -> float:
    return float(abs(beta.mid() * to_ball(J)).log() / arb.const_log2())
