"""ln Z of the open rectangle from the spectrum of its transfer matrix, in ball arithmetic.

This is a `BallRoute` (see `model/couplings.py`). Its cost does not depend on the longer side.
"""

from dataclasses import replace
from fractions import Fraction
from math import asin, log, log2, pi, pow

from flint import arb

from ising_exact.model.couplings import Couplings, GroundState, mass
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, sinh_cosh, unknown, variable
from ising_exact.numbers.precision import current_precision, working_precision
from ising_exact.routes.open_row.modes import modes
from ising_exact.routes.spectral.determinant import log_determinant


def log_partition(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    if _is_forest(lattice, couplings):
        return _log_partition_of_forest(lattice.L, lattice.M, couplings)
    lattice, couplings = _cheaper_orientation(lattice, couplings, current_precision())
    return _log_partition(lattice.L, lattice.M, couplings)


def log_partition_in_length(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z at length L + ε, to first order. Z is a sum of L-th powers, so L need not be whole."""
    length = variable(arb(lattice.L), 1)
    if lattice.M == 1 or not (couplings.Jh and couplings.Jv):
        return _log_partition_of_forest(length, lattice.M, couplings)
    return _log_partition(length, lattice.M, couplings)


def ground_state(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
    """The rectangle is bipartite: every bond is satisfied, and each connected part may flip."""
    energy = -abs(Jh) * lattice.horizontal_bonds - abs(Jv) * lattice.vertical_bonds
    parts = (1 if Jh else lattice.L) * (1 if Jv else lattice.M)
    return GroundState(energy, parts * arb.const_log2())


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs."""
    if _is_forest(lattice, couplings):
        return 0
    weak, strong = sorted(couplings.magnitudes)
    each_order = 3 + log2(min(lattice.L, lattice.M)) + log2(1 + strong)
    # Near a very anisotropic critical point, every λ is close to 1.
    anisotropy = min(-2 * log2(weak), 6 * strong) if weak < 1 else 0
    return round((1 + couplings.order) * each_order + anisotropy)


def estimated_seconds(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """A quick guess at the time of one `log_partition`."""
    if _is_forest(lattice, couplings):
        return 200 * step_seconds(bits, couplings.order)
    return seconds_as_oriented(*_cheaper_orientation(lattice, couplings, bits), bits)


def seconds_as_oriented(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """The same for a transfer matrix that runs along L, as in `log_partition_in_length`."""
    M, kept = lattice.M, _modes_kept(lattice, couplings, bits)
    steps = M * M / 8 + kept * M / 4 + 3 * kept * kept + 80 * M + 500
    return steps * step_seconds(bits, couplings.order)


def _log_partition(L: int | Jet, M: int, couplings: Couplings) -> Jet:
    # The rectangle is bipartite, so the signs of the couplings do not matter.
    couplings = replace(couplings, Jh=abs(couplings.Jh), Jv=abs(couplings.Jv))
    Kh, Kv = couplings.horizontal, couplings.vertical
    sinh, cosh = sinh_cosh(2 * Kh)
    try:
        ln_z, ln_column = (sinh / (cosh + 1)).log(), M * (2 * sinh).log()
        ln_det = log_determinant(modes(M, Kh, Kv), L)
    except ValueError:  # a series was divided by one that may be 0
        return unknown(L * Kh)
    prefactor = (L - 1) * (ln_z + ln_column) if M % 2 else L * (2 * Kv + ln_column) + M * ln_z
    return prefactor / 2 + ln_det


def _is_forest(lattice: Lattice, couplings: Couplings) -> bool:
    return min(lattice.L, lattice.M) == 1 or not (couplings.Jh and couplings.Jv)


def _log_partition_of_forest(L: int | Jet, M: int, couplings: Couplings) -> Jet:
    """Without loops, each bond brings a factor cosh K."""
    ln_cosh_h, ln_cosh_v = (
        sinh_cosh(K)[1].log() for K in (couplings.horizontal, couplings.vertical)
    )
    return L * (M * arb.const_log2() + (M - 1) * ln_cosh_v) + (L - 1) * M * ln_cosh_h


def _cheaper_orientation(
    lattice: Lattice, couplings: Couplings, bits: int
) -> tuple[Lattice, Couplings]:
    both = (lattice, couplings), (lattice.transposed(), couplings.transposed())
    return min(both, key=lambda pair: seconds_as_oriented(pair[0], pair[1], bits))


def _modes_kept(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """About how many modes have exp(−L(γ_1 + γ_μ)) above the rounding error."""
    with working_precision(64):
        Kh, Kv = map(arb, couplings.magnitudes)
        lowest = mass(Kh, Kv).mid()
        highest = (bits + 4 * log2(lattice.sites)) * log(2) / lattice.L + lowest.min(0)
        if not highest > abs(lowest):
            return 0
        rise = ((highest + lowest) / 2).sinh() * ((highest - lowest) / 2).sinh()
        sine = float((rise * (2 * Kh).sinh() / (2 * Kv).sinh()).sqrt())  # sin(φ/2), by (I.23)
        return lattice.M * 2 * asin(min(1, sine)) / pi


def step_seconds(bits: int, order: int = 0) -> float:
    """One subtraction and one product of jets, from Python."""
    return (1 + order * 1.25) * 2e-7 * (1 + pow(bits / 900, 1.7))
