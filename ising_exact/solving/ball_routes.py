"""Which closed form serves which lattice in balls, and the contract that they keep.

`spectral` serves the open rectangle, `product` the eight wrapped boundaries, and
`spectral/fixed.py` fixed edges with positive couplings. Each gets exact J_h and J_v with their
signs, and a ball 0 < β < ∞, inside `working_precision(bits, series_length=order + 1)`. Any side may
be 1 or 2 and one coupling may be 0, but the energy is never the same in all states. The radii,
bounds on dropped terms included, go to 0 like 2^(−bits). Too few bits give a wide ball or NaN.
"""

from importlib import import_module
from typing import Protocol, cast

from ising_exact.model.couplings import Couplings
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet
from ising_exact.runtime.cost import Cost


class BallRoute(Protocol):
    """A way to enclose ln Z."""

    def log_partition(
        self, lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None
    ) -> Jet:
        """ln Z and its derivatives in β, at the working precision, by the cheapest formula.

        For a cross-check, `all_modes` demands the sums over all modes, or forbids them.
        """

    def lost_bits(self, lattice: Lattice, couplings: Couplings) -> int:
        """A guess at what cancellation costs: the driver's first try adds this many bits."""

    def cost(
        self, lattice: Lattice, couplings: Couplings, bits: int, in_length: bool = False
    ) -> Cost:
        """A quick guess at one call of `log_partition`, or of the next method."""

    def log_partition_in_length(self, lattice: Lattice, couplings: Couplings) -> Jet:
        """ln Z at length L + ε, to first order, with Z as a sum of L-th powers.

        It needs series of length 2, order 0 in β, and, if a side wraps, J_h > 0 and J_v > 0.
        """


def ball_route(lattice: Lattice) -> BallRoute:
    """The module that encloses ln Z of `lattice`, imported on first use."""
    rectangles = {"open": "spectral.rectangle", "fixed": "spectral.fixed"}
    name = rectangles.get(lattice.boundary, "product.balls")
    return cast(BallRoute, import_module(f"ising_exact.routes.{name}"))
