"""Which ball route serves which lattice, and the contract between them and the driver.

The driver (`observables/thermodynamics.py`) owns temperatures, precision and the five quantities. A
ball route is a module with the functions of `BallRoute`: `spectral` for the open
rectangle, `product` for the eight wrapped boundaries, and `spectral/fixed.py` for fixed edges with
positive couplings.

What a route gets
    The lattice, and `Couplings`: exact J_h and J_v with their signs, and β as a ball with
    0 < β < ∞. The driver has entered `working_precision(bits, series_length=order + 1)`, and β is
    good to that precision. At the critical point β is a ball round β_c, so that γ₀ is a ball round
    zero. Any side may be 1 or 2 and one coupling may be 0, but the energy is never the same in all
    states: the driver settles that case, and β = 0, by itself.

What it returns
    ln Z of the whole lattice as a jet (`numbers/jets.py`) of the same kind as
    `couplings.horizontal`: a ball for order 0, else the Taylor series of ln Z(β + ε) up to
    ε^order. Every coefficient must enclose the true one.

Accuracy
    A route promises no number of digits and never loops. Its radii, bounds on dropped terms
    included, must go to zero like 2^(−bits), in absolute terms. If precision does not suffice it
    returns a wide ball or NaN and does not raise (divide by `jets.reciprocal`). The driver repeats
    the call with more bits until each quantity has its relative accuracy, and itself adds the bits
    that a specific heat of size exp(−β·gap) needs.
"""

from fractions import Fraction
from importlib import import_module
from typing import Protocol, cast

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet


class BallRoute(Protocol):
    """A way to enclose ln Z."""

    def log_partition(
        self, lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None
    ) -> Jet:
        """ln Z and its derivatives in β, at the working precision, by the cheapest formula.

        For a cross-check, `all_modes` demands the sums over all modes, or forbids them.
        """

    def ground_state(self, lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
        """The limit T = 0, with the logarithm at the working precision."""

    def lost_bits(self, lattice: Lattice, couplings: Couplings) -> int:
        """A guess at what cancellation costs: the driver's first try adds this many bits."""

    def estimated_seconds(self, lattice: Lattice, couplings: Couplings, bits: int) -> float:
        """A quick guess at the time of one `log_partition`. Refusals of huge jobs rest on it."""

    def modes_held(self, lattice: Lattice, couplings: Couplings, bits: int) -> int:
        """About how many modes `log_partition` holds in memory."""

    def log_partition_in_length(self, lattice: Lattice, couplings: Couplings) -> Jet:
        """ln Z at length L + ε, to first order, with Z as a sum of L-th powers.

        It needs series of length 2, order 0 in β, and, if a side wraps, J_h > 0 and J_v > 0.
        """

    def seconds_in_length(self, lattice: Lattice, couplings: Couplings, bits: int) -> float:
        """A quick guess at the time of that, with the bits that a twist along L cancels."""


def ball_route(lattice: Lattice) -> BallRoute:
    """The module that encloses ln Z of `lattice`, imported on first use."""
    rectangles = {"open": "spectral.rectangle", "fixed": "spectral.fixed"}
    name = rectangles.get(lattice.boundary, "product.balls")
    return cast(BallRoute, import_module(f"ising_exact.routes.{name}"))
