"""Any couplings on a grid, by gluing patches: ln Z on the way up, correlations on the way down."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from flint import arb

from ising_exact.errors import Refusal
from ising_exact.model.graph import Pair
from ising_exact.model.lattice import Boundary
from ising_exact.model.model import Model
from ising_exact.model.temperatures import Temperature
from ising_exact.routes.gluing import cost, partition
from ising_exact.routes.gluing.layout import Layout
from ising_exact.routes.gluing.spins import passes
from ising_exact.routes.gluing.spins.sums import SpinSums
from ising_exact.runtime.cost import Cost
from ising_exact.runtime.execution import Execution
from ising_exact.solving.correlations import MAX_SITES, Correlator
from ising_exact.solving.moments import Averages
from ising_exact.solving.want import Plan, Result, Values, Want

GLUING_WAY_OUT = "ask for a higher temperature, for fewer digits, or for ln_Z only"

# Beyond this no sum over all sources is within the limits, and an estimate would delay the refusal.
_WIDEST_SUMMED = 256


def averages(model: Model, want: Want) -> Plan[list[Values]]:
    """The thermal quantities."""
    return _GluedAverages(model, want).sweep(want.temperatures, want.execution)


def correlations(model: Model, want: Want) -> Plan[object]:
    """Those of some pairs, or their sums ⟨m⟩ and ⟨m²⟩."""
    grid = model.grid
    has_one_source = model.uniform and Boundary.OPEN not in (grid.along_L, grid.along_M)
    is_hopeless = min(grid.L, grid.M) > _WIDEST_SUMMED and not has_one_source
    if want.result is not Result.CORRELATIONS and (is_hopeless or model.size > MAX_SITES):
        raise Refusal("the sum of its correlations would take too long")
    return _GridCorrelator(model, want).plan(want)


class _GluedAverages(Averages):
    way_out = GLUING_WAY_OUT

    def __init__(self, model: Model, want: Want) -> None:
        super().__init__(model, want)
        self._layout = Layout.of(model).gauged()
        self._loops = model.loop_energy_per_site * self.sites
        self._losses, self._effort = cost.Losses.of(self._layout), cost.effort(self._layout)

    def evaluate(self, point: Temperature, execution: Execution) -> Values:
        beta = self.beta(point)
        return self.thermal(
            self._loops, partition.log_partition(self._layout, beta, self.order, execution), beta
        )

    def extra_bits(self, point: Temperature) -> float:
        K = self.coupling(point)
        return self._losses.bits(K, self.order) + self.small_bits(K)

    def cost(self, point: Temperature, bits: int) -> Cost:
        return self._effort.cost(bits, self.order)


class _GridCorrelator(Correlator):
    def __init__(self, model: Model, want: Want) -> None:
        # With its legs kept, a bond of 0 gives its correlation as cheaply as any other.
        self._are_bonds = want.are_bonds
        self._layout = Layout.of(model, keep_zeros=self._are_bonds)
        super().__init__(model, Fraction(2 + 2 * self._layout.is_torus))
        self._cost = passes.PassCost.of(self._layout)
        self._sums = None if want.pairs else SpinSums(self.symmetry, self._layout.places)

    def means(
        self, pairs: Sequence[Pair], beta: arb, execution: Execution, seconds: float
    ) -> list[arb] | None:
        parts, places = passes.parts_for(self._layout, execution, seconds), self._layout.places
        if self._sums:
            found = passes.means(self._layout, beta, self._sums.requests(parts), execution, seconds)
            return found and [found[0], sum(found[1::2], arb(0)), sum(found[2::2], arb(0))]
        found_at = self.model.placement
        # A spin that is in pieces has a piece at the end of each of its bonds.
        links = found_at.links if found_at and found_at.rigid and self._are_bonds else {}
        placed = [links.get((min(a, b), max(a, b))) or (places[a], places[b]) for a, b in pairs]
        size = ceil(len(pairs) / parts)
        shares = (placed[start : start + size] for start in range(0, len(placed), size))
        requests = [passes.SitePairs(self._layout, share, self._are_bonds) for share in shares]
        return passes.means(self._layout, beta, requests, execution, seconds)

    def lost_bits(self, K: float, reach: bool) -> int:
        return self._cost.lost_bits(K, reach and not self._are_bonds)

    def cost(self, pairs: Sequence[Pair], bits: int) -> Cost:
        if self._sums:
            return self._cost.cost(bits, self._sums.passes)
        # The large regions cost most, and a few pairs already pass through them.
        share = min(1, 0.2 + (len(pairs) / self.model.size / (1 + self._are_bonds)) ** 0.5)
        backwards = 0.2 if self._layout.is_torus else 0.55
        return self._cost.cost(bits, share * backwards if self._are_bonds else share)
