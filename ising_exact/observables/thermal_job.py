"""The record of `thermodynamics`, and how its five thermal quantities follow from ln Z."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import arb

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.lattice import Lattice
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import exact_text, supports
from ising_exact.numbers.jets import Jet, coefficients, is_finite
from ising_exact.numbers.precision import bits_for, current_precision, to_ball, working_precision
from ising_exact.observables.certified_job import CertifiedJob
from ising_exact.observables.records import Record, Sweep, row
from ising_exact.routes import frozen
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from ising_exact.model.bonds.lattice import BondLattice

# How many derivatives of ln Z each quantity needs.
_ORDERS = {
    "ln_Z": 0,
    "free_energy_per_site": 0,
    "energy_per_site": 1,
    "entropy_per_site": 1,
    "specific_heat_per_site": 2,
}
# From |J|/T = this + the digits on, the lowest excitations may suffice.
_FROZEN = 40
THERMAL = tuple(_ORDERS)
MAGNETIC = (
    "magnetization_per_site",
    "abs_magnetization_per_site",
    "m2",
    "m4",
    "susceptibility_per_site",
    "abs_susceptibility_per_site",
    "binder_cumulant",
)


def order_of(names: Iterable[str]) -> int:
    """How many derivatives of ln Z in β these quantities need."""
    return max((_ORDERS.get(name, 0) for name in names), default=0)


@row
class Thermodynamics(Record):
    """The state of a lattice at one temperature. `ln_Z` is that of the whole lattice.

    For a `BondLattice`, `Jh` and `Jv` are None. With m = Σσ/N, `m2` and `m4` are ⟨m²⟩ and ⟨m⁴⟩, the
    susceptibilities are βN(⟨m²⟩ − ⟨m⟩²) and βN(⟨m²⟩ − ⟨|m|⟩²), and the Binder cumulant is
    1 − ⟨m⁴⟩/(3⟨m²⟩²). In a uniform `field` the energy includes −field·Σσ.
    """

    lattice: Lattice | BondLattice  # type: ignore[assignment]
    Jh: Fraction | None  # type: ignore[assignment]
    Jv: Fraction | None  # type: ignore[assignment]
    ln_Z: Ball | None = None
    free_energy_per_site: Ball | None = None
    energy_per_site: Ball | None = None
    entropy_per_site: Ball | None = None
    specific_heat_per_site: Ball | None = None
    magnetization_per_site: Ball | None = None
    abs_magnetization_per_site: Ball | None = None
    m2: Ball | None = None
    m4: Ball | None = None
    susceptibility_per_site: Ball | None = None
    abs_susceptibility_per_site: Ball | None = None
    binder_cumulant: Ball | None = None
    field: Fraction = Fraction(0)

    @property
    def subject(self) -> str:
        return str(self.lattice) + f", field {exact_text(self.field)}" * bool(self.field)

    def settings(self) -> dict[str, int | str]:
        model = super().settings() if isinstance(self.lattice, Lattice) else self.lattice.settings()
        return model | ({"field": exact_text(self.field)} if self.field else {})

    def _caption(self) -> str:
        return self.subject if self.Jh is None else super()._caption()


class ThermalJob(CertifiedJob[Thermodynamics]):
    """What the jobs for uniform couplings and for any bonds have in common."""

    known_quantities = THERMAL
    takes_fixed_edges = True
    way_out = "ask for fewer digits, for ln_Z only, or for a smaller lattice"

    @property
    def order(self) -> int:
        """How many derivatives of ln Z the wanted quantities need."""
        return order_of(self.quantities)

    @property
    def sites(self) -> int:
        """The spins that ln Z is computed for."""
        return self.lattice.sites

    def sweep(
        self,
        lattice: Lattice | BondLattice,
        temperatures: Sequence[Temperature],
        execution: Execution,
    ) -> Sweep[Thermodynamics]:
        """The results for `lattice`, which this job was made for."""
        return self.run_at(temperatures, execution)

    def _frozen_forms(self, couplings: Couplings) -> Iterable[Jet]:
        """Enclosures of ln Z + βE₀ from the lowest excitations, if the lattice has any."""
        return ()

    def _frozen_form(self, beta: arb) -> int | None:
        """Which of them has the digits at this rough β. That spares the bits of exp(−β·gap)."""
        couplings = Couplings(self.Jh, self.Jv, beta.mid(), self.order)
        if not self.order or max(couplings.magnitudes) < _FROZEN + self.digits:
            return None
        with working_precision(bits_for(self.digits) + self._frozen_bits(beta), self.order + 1):
            for index, jet in enumerate(self._frozen_forms(couplings)):
                if all(supports(term, self.digits + 5) for term in coefficients(jet)):
                    return index
        return None

    def _frozen_bits(self, beta: arb) -> int:
        return frozen.lost_bits(Couplings(self.Jh, self.Jv, beta))

    def _from_frozen_form(self, index: int, beta: arb, lowest: Fraction) -> dict[str, arb]:
        with working_precision(current_precision(), self.order + 1):
            jets = list(self._frozen_forms(Couplings(self.Jh, self.Jv, beta, self.order)))
        return self._from_jet(jets[index], beta, lowest)

    def _from_jet(self, jet: Jet, beta: arb, origin: Fraction = Fraction(0)) -> dict[str, arb]:
        """The quantities, from the Taylor series of ln Z in β with energies from `origin`."""
        N, shift = self.sites, to_ball(origin)
        taylor = coefficients(jet) if is_finite(jet) else []
        height, slope, half_curvature, *_ = *taylor, arb.nan(), arb.nan(), arb.nan()
        ln_Z = height - beta * shift
        return {
            "ln_Z": ln_Z,
            "free_energy_per_site": -ln_Z / (beta * N),
            "energy_per_site": (shift - slope) / N,
            "entropy_per_site": (height - beta * slope) / N,
            "specific_heat_per_site": 2 * beta * beta * half_curvature / N,
        }

    def _equally_likely(self, states: GroundState, T: arb, beta: arb) -> dict[str, arb]:
        """The limits in which all states that occur are equally likely; `states` has their mean."""
        N = self.sites
        energy, entropy = to_ball(states.energy / N), states.ln_degeneracy / N
        ln_Z = states.ln_degeneracy
        if beta.is_finite():
            ln_Z -= beta * to_ball(states.energy)
        elif states.energy:
            ln_Z = arb.pos_inf() if states.energy < 0 else arb.neg_inf()
        return {
            "ln_Z": ln_Z,
            "free_energy_per_site": energy - T * entropy if T.is_finite() else arb.neg_inf(),
            "energy_per_site": energy,
            "entropy_per_site": entropy,
            "specific_heat_per_site": arb(0),
        }

    def _ln_states(self) -> arb:
        return self.lattice.sites * arb.const_log2()
