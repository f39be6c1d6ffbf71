"""The couplings at one temperature."""

from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from flint import arb

from ising_exact.numbers.jets import Jet, variable
from ising_exact.numbers.precision import to_ball


@dataclass(frozen=True)
class Couplings:
    """J_h (along L) and J_v (along M) at inverse temperature β, with `order` derivatives in β."""

    Jh: Fraction
    Jv: Fraction
    beta: arb
    order: int = 0

    # Whether each K is J·β. Otherwise only the three properties may be used.
    is_proportional: ClassVar[bool] = True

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
        return type(self)(self.Jv, self.Jh, self.beta, self.order)


def mass(Kh: arb, Kv: arb) -> arb:
    """2(K_v − K_h*) for positive couplings: positive in the ordered phase, and 0 at k = 1.

    Its magnitude is γ at φ = 0 in (I.23), the rate at which correlations decay along L.
    """
    return 2 * Kv - (1 / (2 * Kh).sinh()).asinh()
