"""The couplings at one temperature, and the contract between the driver and the ball routes.

The driver (`answers/thermodynamics.py`) owns temperatures, precision and the five quantities. A
ball route is a module with the four functions of `BallRoute`: `routes/spectral` for the open
rectangle, `routes/product_balls` for the other eight boundaries.

What a route gets
    The lattice, and `Couplings`: exact J_h and J_v with their signs, and β as a ball with
    0 < β < ∞. The driver has entered `working_precision(bits, series_length=order + 1)`, and β is
    good to that precision. At the critical point β is a ball round β_c, so that γ₀ is a ball round
    zero. Any side may be 1 or 2 and one coupling may be 0, but the energy is never the same in all
    states: the driver settles that case, and β = 0, by itself.

What it returns
    ln Z of the whole lattice as a jet (`arithmetic/jets.py`) of the same kind as
    `couplings.horizontal`: a ball for order 0, else the Taylor series of ln Z(β + ε) up to
    ε^order. Every coefficient must enclose the true one.

Accuracy
    A route promises no number of digits and never loops. Its radii, bounds on dropped terms
    included, must go to zero like 2^(−bits), in absolute terms. If precision does not suffice it
    returns a wide ball or NaN and does not raise (divide by `jets.reciprocal`). The driver repeats
    the call with more bits until each quantity has its relative accuracy, and itself adds the bits
    that a specific heat of size exp(−β·gap) needs.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

from flint import arb

from ising_exact.arithmetic.jets import Jet, variable
from ising_exact.arithmetic.precision import to_ball
from ising_exact.model.lattice import Lattice


@dataclass(frozen=True)
class Couplings:
    """J_h (along L) and J_v (along M) at inverse temperature β, with `order` derivatives in β."""

    Jh: Fraction
    Jv: Fraction
    beta: arb
    order: int = 0

    @property
    def horizontal(self) -> Jet:
        """K_h = J_h (β + ε)."""
        return variable(self.beta, self.order) * to_ball(self.Jh)

    @property
    def vertical(self) -> Jet:
        """K_v = J_v (β + ε)."""
        return variable(self.beta, self.order) * to_ball(self.Jv)

    @property
    def magnitudes(self) -> tuple[float, float]:
        """|K_h| and |K_v|, for estimates only. Within the limits they are 0 or normal floats."""
        return abs(float(self.beta * to_ball(self.Jh))), abs(float(self.beta * to_ball(self.Jv)))

    def transposed(self) -> "Couplings":
        """The couplings of the transposed lattice."""
        return Couplings(self.Jv, self.Jh, self.beta, self.order)


def mass(Kh: arb, Kv: arb) -> arb:
    """2(K_v − K_h*) for positive couplings: positive in the ordered phase, and 0 at k = 1.

    Its magnitude is γ at φ = 0 in (I.23), the rate at which correlations decay along L.
    """
    return 2 * Kv - (1 / (2 * Kh).sinh()).asinh()


class GroundState(NamedTuple):
    """The lowest total energy, and the logarithm of the number of states that have it."""

    energy: Fraction
    ln_degeneracy: arb


class BallRoute(Protocol):
    """A way to enclose ln Z."""

    def log_partition(self, lattice: Lattice, couplings: Couplings) -> Jet:
        """ln Z and its derivatives in β, at the working precision."""

    def ground_state(self, lattice: Lattice, Jh: Fraction, Jv: Fraction) -> GroundState:
        """The limit T = 0, with the logarithm at the working precision."""

    def lost_bits(self, lattice: Lattice, couplings: Couplings) -> int:
        """A guess at what cancellation costs: the driver's first try adds this many bits."""

    def estimated_seconds(self, lattice: Lattice, couplings: Couplings, bits: int) -> float:
        """A quick guess at the time of one `log_partition`. Refusals of huge jobs rest on it."""
