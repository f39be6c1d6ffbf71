"""ln Z of a lattice with a wrapped direction, from the product formulas, in ball arithmetic.

This is a `BallRoute` (see `model/couplings.py`). Its cost does not depend on the longer side.
"""

from collections.abc import Callable
from fractions import Fraction
from math import log, log2, pow
from typing import NamedTuple

from flint import arb

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import Side, as_ferromagnet, ground_energy, ln_ground_states
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, sinh_cosh, value, variable
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.routes.product import cylinder as cylinder
from ising_exact.routes.product import torus as torus
from ising_exact.routes.product.modes import Transfer

_ESTIMATE_BITS = 256


class _Plan(NamedTuple):
    """A formula, the direction to use it in, and what that costs."""

    formula: Callable[[Transfer], Jet]
    axis: Side
    ring: Side
    modes: float
    lost_bits: float = 0

    def seconds(self, bits: float) -> float:
        """The time without derivatives."""
        return (self.modes + 30) * 6e-6 * (1 + pow(bits / 700, 1.6))


def log_partition(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    beta = variable(couplings.beta, couplings.order)
    offset = as_ferromagnet(lattice, couplings.Jh, couplings.Jv).energy_offset
    plan = _best_plan(lattice, couplings, current_precision())
    return plan.formula(Transfer(plan.axis, plan.ring, beta)) - beta * to_ball(offset)


def ground_state(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
    """The limit T = 0, frustrated or not."""
    model = as_ferromagnet(lattice, Jh, Jv)
    return GroundState(ground_energy(model), ln_ground_states(model))


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs."""
    weakest = max(0.0, -log2(min(filter(None, couplings.magnitudes))))
    plan = _best_plan(lattice, couplings, _ESTIMATE_BITS)
    return round((1 + couplings.order) * (weakest + log2(plan.modes + 1)) + plan.lost_bits)


def estimated_seconds(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """A quick guess at the time of one `log_partition`."""
    return (1 + couplings.order) * _best_plan(lattice, couplings, bits).seconds(bits)


def _best_plan(lattice: Lattice, couplings: Couplings, bits: int) -> _Plan:
    axis, ring, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    if not ring.J or (axis.J and not ring.wraps):
        axis, ring = ring, axis
    if not axis.J:
        lost = 2 * float(couplings.beta * to_ball(ring.J)) / log(2) if ring.twisted else 0
        return _Plan(_log_partition_of_chains, axis, ring, 0, lost)
    if axis.wraps:
        plans = [
            _torus_plan(*sides, couplings.beta, bits) for sides in ((axis, ring), (ring, axis))
        ]
    else:
        plans = [
            _Plan(cylinder.log_partition_by_rings, axis, ring, ring.length),
            _Plan(cylinder.log_partition_by_rows, axis, ring, 8 * axis.length + 100),
        ]
    return min(plans, key=lambda plan: plan.seconds(bits + plan.lost_bits))


def _torus_plan(axis: Side, ring: Side, beta: arb, bits: int) -> _Plan:
    if not axis.twisted:
        return _Plan(torus.log_partition, axis, ring, ring.length)
    with working_precision(_ESTIMATE_BITS):
        transfer = Transfer(axis, ring, beta)
        walls = torus.needs_wall_weights(transfer, bits)
        # A twist along a short axis is felt by every mode, and the sectors cancel to that extent.
        weight = (-axis.length * value(transfer.gamma(arb(0.5)))).exp()
        lost = 2 * ring.length * float(weight.atanh().mid()) / log(2)
    lost = lost if lost >= 0 else ring.length * _ESTIMATE_BITS  # NaN: the weight rounds to 1
    modes = 7 * ring.length + 1000 if walls else ring.length
    return _Plan(torus.log_partition, axis, ring, modes, lost + 64)


def _log_partition_of_chains(transfer: Transfer) -> Jet:
    """With no coupling along the axis, its rings or open chains are independent."""
    chain = transfer.ring
    sinh, cosh = sinh_cosh(transfer.Q)
    if chain.wraps:
        sign = -1 if chain.twisted else 1
        weight = (2 * cosh) ** chain.length + sign * (2 * sinh) ** chain.length
    else:
        weight = 2 * (2 * cosh) ** (chain.length - 1)
    return weight.log() * transfer.axis.length
