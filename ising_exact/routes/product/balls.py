"""ln Z of a lattice with a wrapped direction, from the product formulas, in ball arithmetic.

This is a `BallRoute` (see `solving/ball_routes.py`). `plans.py` chooses among the formulas.
"""

from math import log

from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import as_ferromagnet, low_levels
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, variable
from ising_exact.numbers.precision import current_precision, to_ball
from ising_exact.routes.open_row.costs import BALLS_A_MODE, elongation_bits
from ising_exact.routes.product import cylinder as cylinder
from ising_exact.routes.product import torus as torus
from ising_exact.routes.product.plans import best_plan, plan_in_length
from ising_exact.runtime.cost import Cost

_ESTIMATE_BITS = 256


def log_partition(lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    offset = as_ferromagnet(lattice, couplings.Jh, couplings.Jv).energy_offset
    ferromagnet = best_plan(lattice, couplings, current_precision(), all_modes).run()
    return ferromagnet - variable(couplings.beta, couplings.order) * to_ball(offset)


def log_partition_in_length(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z at length L + ε, to first order, for positive couplings."""
    return plan_in_length(lattice, couplings, current_precision()).run()


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs."""
    plan = best_plan(lattice, couplings, _ESTIMATE_BITS)
    more = plan.rounded_bits
    if couplings.order == 2 and max(couplings.magnitudes) > 10:  # the driver adds the bits of a gap
        levels = low_levels(as_ferromagnet(lattice, couplings.Jh, couplings.Jv))
        more += float(couplings.beta * to_ball(min(levels, default=(0, 0))[0])) / log(2)
    if more > _ESTIMATE_BITS:  # at that precision, another formula may be the cheapest
        plan = best_plan(lattice, couplings, _ESTIMATE_BITS + round(more))
    return round(plan.lost_bits + elongation_bits(lattice, couplings.order))


def cost(lattice: Lattice, couplings: Couplings, bits: int, in_length: bool = False) -> Cost:
    """That of one `log_partition`, or of one in the length with the bits that a twist cancels."""
    plan = (plan_in_length if in_length else best_plan)(lattice, couplings, bits)
    seconds = plan.seconds(
        bits + in_length * plan.cancelled_bits, 1 if in_length else couplings.order
    )
    return Cost.in_balls(seconds, plan.held * BALLS_A_MODE, bits)
