"""`thermodynamics` with an infinite side."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, inf, log, log2

from flint import arb

from ising_exact.model.couplings import Couplings, GroundState
from ising_exact.model.frustration import Ferromagnet, as_ferromagnet, ground_energy, low_levels
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.jets import Jet, sinh_cosh, variable
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.observables.certified_job import Work
from ising_exact.observables.infinite import plane
from ising_exact.observables.infinite.strip import Strip
from ising_exact.observables.thermal_job import ThermalJob, Thermodynamics
from ising_exact.routes import frozen
from ising_exact.routes.registry.balls import ball_route

# An infinite side has the ground-state energy and the low levels of a long even ring.
_LONG_RING = 10**18
# A wall round this ring costs more than a reversed spin, so the frozen plane follows from it.
_COLD_RING = 8


@dataclass(frozen=True)
class InfiniteJob(ThermalJob):
    """The quantities per site. The boundary of an infinite side does not matter."""

    way_out = "ask for fewer digits, or for the free energy only"
    takes_infinite_sides = True

    @property
    def sites(self) -> int:
        return 1

    def evaluate(self, temperature: Temperature) -> Thermodynamics:
        T, beta = temperature.balls(self.Jh, self.Jv)
        along, across, offset = self._model
        if beta.is_zero() or not (along.J or across.J):
            states = GroundState(offset / self._stand_in.sites, arb.const_log2())
            values = self._equally_likely(states, T, beta)
        elif T.is_zero():
            values = self._equally_likely(self._ground_state(), T, beta)
        elif (form := self._frozen_form(self._rough_beta(temperature))) is not None:
            values = self._from_frozen_form(form, beta, self._ground_state().energy)
        else:
            with working_precision(current_precision(), self.order + 1):
                values = self._from_jet(self._per_site(beta, temperature.is_critical), beta)
            if temperature.is_critical and self.lattice.L == self.lattice.M:
                values["specific_heat_per_site"] = arb.pos_inf()
        # Only the bond of a spin with itself can make ln Z negative.
        per_site = values["ln_Z"]
        is_positive = per_site > 0 or per_site.is_zero() or offset <= 0
        values["ln_Z"] = arb(inf) if is_positive else arb(-inf) if per_site < 0 else arb.nan()
        return self._record(Thermodynamics, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        along, across, _ = self._model
        if not (along.J or across.J):
            return 0
        if self._frozen_form(beta) is not None:
            return self._frozen_bits(beta)
        lost = self._strip(beta).lost_bits() if along.J and across.J else 8
        if not along.J:
            lost += ball_route(self._row).lost_bits(self._row, self._couplings(beta))
        if not self.order:
            return lost
        # Nothing but the lowest level, at β·gap = x, gives an entropy: about x exp(−x).
        x = min(float(beta * to_ball(gap)) for gap, _ in low_levels(self._model))
        small = {"entropy_per_site", "specific_heat_per_site"} & set(self.quantities)
        return lost + ceil(bool(small) * x / log(2) - 2 * log2(min(x, 1)))

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        along, across, _ = self._model
        if not (along.J and across.J) or self._frozen_form(beta) is not None:
            return Work(0)
        if self.lattice.L == self.lattice.M:
            return Work(plane.estimated_seconds(self._couplings(beta), bits, critical=critical))
        return Work(self._strip(beta).estimated_seconds(bits))

    @cached_property
    def _is_turned(self) -> bool:
        """Whether M is the direction of the strip, or of the chains if the plane has no other."""
        return inf == self.lattice.M and (inf > self.lattice.L or not self.Jh)

    @cached_property
    def _stand_in(self) -> Lattice:
        """A finite lattice like this one, with the strip along L."""
        lattice = self.lattice.transposed() if self._is_turned else self.lattice
        if inf == lattice.M:
            return Lattice(_LONG_RING, _LONG_RING, "torus")
        return Lattice(_LONG_RING, lattice.M, (Boundary.PERIODIC, lattice.along_M))

    @cached_property
    def _model(self) -> Ferromagnet:
        pair = (self.Jv, self.Jh) if self._is_turned else (self.Jh, self.Jv)
        return as_ferromagnet(self._stand_in, *pair)

    @property
    def _row(self) -> Lattice:
        across = self._model.vertical
        return Lattice(1, across.length, (Boundary.OPEN, across.end))

    def _couplings(self, beta: arb) -> Couplings:
        return Couplings(self._model.horizontal.J, self._model.vertical.J, beta, self.order)

    def _strip(self, beta: arb) -> Strip:
        across = self._model.vertical
        width = 1 if self.lattice.L == self.lattice.M else across.length
        return Strip(width, across.end, self._couplings(beta))

    def _frozen_forms(self, couplings: Couplings) -> Iterable[Jet]:
        along, across, _ = self._model
        if not (along.J and across.J):
            return ()
        if self.lattice.L != self.lattice.M:
            return (jet / across.length for jet in frozen.of_strip(along, across, couplings))
        weak, strong = sorted((along, across), key=lambda side: side.J)
        ring = Strip(_COLD_RING, weak.end, replace(couplings, Jh=strong.J, Jv=weak.J))
        jets = frozen.of_strip(strong, weak._replace(length=ring.M), couplings)
        return ((jet + ring.bulk_error()) / ring.M for jet in jets)

    def _ground_state(self) -> GroundState:
        along, across, _ = self._model
        energy = ground_energy(self._model) / self._stand_in.sites
        if along.J:
            return GroundState(energy, arb(0))
        row = ball_route(self._row).ground_state(self._row, Fraction(0), across.J)
        return GroundState(energy, row.ln_degeneracy / across.length)

    def _per_site(self, beta: arb, critical: bool) -> Jet:
        along, across, offset = self._model
        couplings = self._couplings(beta)
        if not along.J:
            jet = ball_route(self._row).log_partition(self._row, couplings) / across.length
        elif not across.J:
            jet = (2 * sinh_cosh(couplings.horizontal)[1]).log()
        elif self.lattice.L == self.lattice.M:
            jet = plane.log_partition_per_site(couplings, critical=critical)
        else:
            jet = self._strip(beta).log_eigenvalue() / across.length
        return jet - variable(beta, self.order) * to_ball(offset / self._stand_in.sites)
