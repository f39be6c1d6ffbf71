"""ln Z of a lattice with a wrapped direction, from the product formulas, in ball arithmetic.

This is a `BallRoute` (see `registry/balls.py`). `plans.py` chooses among the formulas.
"""

from fractions import Fraction
from math import log

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import (
    as_ferromagnet,
    ground_energy,
    ln_ground_states,
    low_levels,
)
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, variable
from ising_exact.numbers.precision import current_precision, to_ball
from ising_exact.routes.open_row.costs import FEW_MODES, elongation_bits
from ising_exact.routes.product import cylinder as cylinder
from ising_exact.routes.product import torus as torus
from ising_exact.routes.product.plans import best_plan, plan_in_length

_ESTIMATE_BITS = 256


def log_partition(lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    offset = as_ferromagnet(lattice, couplings.Jh, couplings.Jv).energy_offset
    ferromagnet = best_plan(lattice, couplings, current_precision(), all_modes).run()
    return ferromagnet - variable(couplings.beta, couplings.order) * to_ball(offset)


def log_partition_in_length(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z at length L + ε, to first order, for positive couplings."""
    return plan_in_length(lattice, couplings, current_precision()).run()


def ground_state(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
    """The limit T = 0, frustrated or not."""
    model = as_ferromagnet(lattice, Jh, Jv)
    return GroundState(ground_energy(model), ln_ground_states(model))


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs."""
    plan = best_plan(lattice, couplings, _ESTIMATE_BITS)
    more = plan.rounded_bits
    if couplings.order == 2 and max(couplings.magnitudes) > 10:  # the driver adds the bits of a gap
        levels = low_levels(as_ferromagnet(lattice, couplings.Jh, couplings.Jv))
        more += float(couplings.beta) * float(min(levels, default=(0, 0))[0]) / log(2)
    if more > _ESTIMATE_BITS:  # at that precision, another formula may be the cheapest
        plan = best_plan(lattice, couplings, _ESTIMATE_BITS + round(more))
    return round(plan.lost_bits + elongation_bits(lattice, couplings.order))


def estimated_seconds(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """A quick guess at the time of one `log_partition`."""
    return best_plan(lattice, couplings, bits).seconds(bits, couplings.order)


def seconds_in_length(lattice: Lattice, couplings: Couplings, bits: int) -> float:
    """The same for `log_partition_in_length`, with the bits that a twist along L cancels."""
    plan = plan_in_length(lattice, couplings, bits)
    return plan.seconds(bits + plan.cancelled_bits, 1)


def modes_held(lattice: Lattice, couplings: Couplings, bits: int) -> int:
    """About how many modes `log_partition` holds in memory."""
    short = min(lattice.L, lattice.M)
    return short if short < FEW_MODES else round(best_plan(lattice, couplings, bits).held)
