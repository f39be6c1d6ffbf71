"""ln Z with fixed edges and positive couplings, by duality with the open rectangle (Section IV).

The broken bonds of L × M spins in a frame of +1 are the even subgraphs of the open (L + 1) ×
(M + 1) grid, with tanh K*_v = exp(−2K_h) and tanh K*_h = exp(−2K_v). This is a `BallRoute`, but
for the functions of the length.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log2

from flint import arb, arb_series

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, coefficients, is_finite, sinh_cosh, unknown, value
from ising_exact.numbers.precision import working_precision
from ising_exact.numbers.small_jets import artanh
from ising_exact.routes.spectral import rectangle

# Estimates are in floats, and take a weaker dual coupling for this one.
_WEAKEST = 1e-100
_ESTIMATE_BITS = 512


@dataclass(frozen=True)
class _DualCouplings(Couplings):
    """K*_h and K*_v of the couplings J_h and J_v."""

    is_proportional = False

    @property
    def horizontal(self) -> Jet:
        return artanh((-2 * super().vertical).exp())

    @property
    def vertical(self) -> Jet:
        return artanh((-2 * super().horizontal).exp())

    @property
    def magnitudes(self) -> tuple[float, float]:
        Kh, Kv = super().magnitudes
        return max(_rough_dual(Kv), _WEAKEST), max(_rough_dual(Kh), _WEAKEST)


def log_partition(lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    grid, dual = lattice.dual(), _DualCouplings(**vars(couplings))
    Kh, Kv = dual.horizontal, dual.vertical
    if not (is_finite(Kh) and is_finite(Kv) and value(Kh) > 0 and value(Kv) > 0):
        return unknown(Kh)
    if _is_plain(couplings):
        plain = Couplings(Fraction(1), Fraction(1), value(Kh), couplings.order)
        ln_Z = _composed(rectangle.log_partition(grid, plain, all_modes=all_modes), Kh)
    else:
        ln_Z = rectangle.log_partition(grid, dual, all_modes=all_modes)
    along_L = grid.vertical_bonds * (couplings.horizontal - sinh_cosh(Kv)[1].log())
    along_M = grid.horizontal_bonds * (couplings.vertical - sinh_cosh(Kh)[1].log())
    return ln_Z - grid.sites * arb.const_log2() + along_L + along_M


def ground_state(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
    """All spins are up."""
    return GroundState(-Jh * lattice.horizontal_bonds - Jv * lattice.vertical_bonds, arb(0))


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs. When it is hot, the dual is close to its singularity."""
    hot = -log2(min(1, *couplings.magnitudes)) * (1 + couplings.order)
    return rectangle.lost_bits(lattice.dual(), _for_estimates(couplings)) + ceil(hot) + 4


def estimated_seconds(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """A quick guess at the time of one `log_partition`."""
    return rectangle.estimated_seconds(lattice.dual(), _for_estimates(couplings), bits)


def modes_held(lattice: Lattice, couplings: Couplings, bits: int) -> int:
    """About how many modes `log_partition` holds in memory."""
    return rectangle.modes_held(lattice.dual(), _for_estimates(couplings), bits)


def _is_plain(couplings: Couplings) -> bool:
    """Whether K* can stand for β, which opens every formula of the rectangle."""
    return couplings.Jh == couplings.Jv and _rough_dual(couplings.magnitudes[0]) > _WEAKEST


def _for_estimates(couplings: Couplings) -> Couplings:
    dual = _DualCouplings(**vars(couplings))
    if _is_plain(couplings):
        return Couplings(Fraction(1), Fraction(1), arb(dual.magnitudes[0]), couplings.order)
    return dual


def _rough_dual(K: float) -> float:
    with working_precision(_ESTIMATE_BITS):
        return float(arb(-2 * K).exp().atanh())


def _composed(outer: Jet, inner: Jet) -> Jet:
    """f(inner), where `outer` is the jet of f at the value of `inner`."""
    if isinstance(inner, arb):
        return outer
    if not is_finite(outer):
        return unknown(inner)
    step, total = arb_series([0, *coefficients(inner)[1:]], prec=inner.prec), 0 * inner
    for term in reversed(coefficients(outer)):
        total = total * step + term
    return total
