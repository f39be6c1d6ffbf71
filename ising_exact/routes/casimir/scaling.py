"""The scaling functions at one x and ρ: a system of width 1 and length ρ, with the mass x."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log2

from flint import acb, arb

from ising_exact.model.lattice import Boundary
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.routes.casimir.band import RelativisticBand
from ising_exact.routes.casimir.slab import CostedFormula, Slab

QUANTITIES = ("residual", "casimir_force", "interface_tension")

_OPEN, _PERIODIC, _TWISTED = Boundary.OPEN, Boundary.PERIODIC, Boundary.ANTIPERIODIC
# At x = 0 the residual is the same at ρ and at ρ₀²/ρ, so that its slope at this ρ₀ is exactly 0.
_SELF_DUAL = {
    (_PERIODIC, _PERIODIC): Fraction(1),
    (_TWISTED, _TWISTED): Fraction(1),
    (_OPEN, _PERIODIC): Fraction(1, 2),
    (_PERIODIC, _OPEN): Fraction(2),
}


@dataclass(frozen=True)
class ScalingPoint:
    """`rho` is None for the strip."""

    x: Fraction
    rho: Fraction | None
    along_L: Boundary
    along_M: Boundary

    def evaluate(self, quantities: Iterable[str]) -> dict[str, arb | None]:
        """x, ρ and these quantities, at the working precision."""
        values: dict[str, arb | None] = {"x": to_ball(self.x), "rho": self._slab().L}
        for name in quantities:
            with working_precision(self._slab().precision_for(name, current_precision())):
                formula = self._formula(name)
                values[name] = formula and formula.run()
        return values

    def lost_bits(self) -> int:
        """A guess at what rounding and crude bounds cost."""
        scales = max(0.0, -log2(abs(float(self.x) or 1) * min(float(self.rho or 1), 1)))
        return ceil(16 + 3 * log2(1 + abs(self.x)) + log2(1 + scales))

    def seconds(self, quantities: Iterable[str], bits: int) -> float:
        """A guess at the time of `evaluate`."""
        total = 0.0
        for name in quantities:
            with working_precision(self._slab().precision_for(name, bits)):
                formula = self._formula(name)
                total += formula.seconds() if formula else 0
        return total

    def _slab(self) -> Slab:
        band = RelativisticBand(to_ball(abs(self.x)), arb(1), (self.x > 0) - (self.x < 0))
        length = arb.pos_inf() if self.rho is None else to_ball(self.rho)
        return Slab(band, length, arb(1), self.along_L, self.along_M)

    def _formula(self, name: str) -> CostedFormula | None:
        slab, ends = self._slab(), (self.along_L, self.along_M)
        if self.x == 0 and self.rho is not None and name == "casimir_force":
            if self.rho == _SELF_DUAL.get(ends):
                return CostedFormula(arb, 0)
            if ends == (_OPEN, _OPEN):
                return CostedFormula(lambda: _conformal_force(slab.L), 1000)
        if self.x == 0 and ends == (_OPEN, _OPEN) and name == "residual":
            return None
        return slab.formula(name)


def _conformal_force(rho: arb) -> arb:
    """(π/48) E₂(iρ), the slope of −¼ ln η(iρ)."""
    if rho.mid() < 1:  # E₂(i/ρ) = −ρ² E₂(iρ) + 6ρ/π
        return (rho / 8 - _conformal_force((1 / rho).max(arb(1)))) / (rho * rho)
    # Weierstrass's ζ(½) is (π²/6) E₂.
    return acb(0.5).elliptic_zeta(acb(0, rho)).real / (8 * arb.pi())
