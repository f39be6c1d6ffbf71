"""⟨m⟩ and ⟨m²⟩ in polynomial time, as sums of correlations."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from flint import arb

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice
from ising_exact.observables.correlations.symmetry import Symmetry
from ising_exact.observables.correlations.system import MAX_SITES, SpinSystem
from ising_exact.routes.gluing.layout import can_glue
from ising_exact.routes.gluing.spins.descent import Descent
from ising_exact.runtime.execution import Execution

# More tasks than workers even out the load, and let the progress show.
_TASKS_A_WORKER, _FEWEST_SOURCES_A_TASK = 8, 16


class SpinSums:
    """The first two moments of m = Σσ/N, for a lattice that it `serves`."""

    def __init__(self, system: SpinSystem) -> None:
        self._system = system
        self._representatives = system.symmetry.representatives()
        self._sources = sorted(set(self._representatives))
        # A source reaches half of the sites on average, and fewer if a ring folds them.
        rings = sum(map(bool, system.symmetry.twists or ()))
        self._descents = len(self._sources) * (0.7, 0.5, 0.3)[rings]

    @classmethod
    def of(cls, lattice: Lattice | BondLattice, Jh: Fraction, Jv: Fraction) -> Self:
        """A `BondLattice` ignores `Jh` and `Jv`."""
        return cls(SpinSystem(lattice, Jh, Jv))

    @staticmethod
    def serves(lattice: Lattice | BondLattice) -> bool:
        """Whether it is small enough to hold, and every field lies on an open edge."""
        return lattice.sites <= MAX_SITES and (isinstance(lattice, Lattice) or can_glue(lattice))

    def moments(self, beta: arb, execution: Execution) -> tuple[arb, arb]:
        """⟨m⟩ and ⟨m²⟩ for 0 ≤ β ≤ ∞, at the working precision. NaN if that is too low."""
        system, N = self._system, self._system.bonds.sites
        if beta.is_zero() or not system.typical:
            first, second = arb(0), arb(N)
        elif beta.is_finite():
            found = system.warm(self._requests, self._descents, beta, execution)
            first, second = _totals(found.values) if found else (arb.nan(), arb.nan())
        elif spins := system.rigid_spins(execution):
            clusters, totals = system.symmetry.clusters, Counter[int]()
            for cluster, spin in zip(clusters, spins, strict=False):
                totals[cluster] += spin
            first, second = arb(totals[clusters[N]]), arb(sum(x * x for x in totals.values()))
        else:
            first, second = system.cold(self._requests, self._descents, execution, _totals, N * N)
        return first / N if system.bonds.has_fields else arb(0), second / (N * N)

    def lost_bits(self, beta: arb) -> int:
        """A guess at what cancellation costs ⟨m²⟩, for 0 < β < ∞."""
        system = self._system
        K = system.coupling(beta)
        # In an ordered antiferromagnet the sum is as small as the weight of one reversed spin.
        cancels = min(system.bonds.horizontal + system.bonds.vertical) < 0
        return system.cost.lost_bits(K, False) + cancels * int(12 * K + 10) if K else 0

    def work(self, beta: arb, bits: int) -> tuple[float, float]:
        """A guess at the seconds of one try on one core, and the balls that a worker holds."""
        cost = self._system.cost
        if beta.is_zero() or not self._system.typical:
            return 0, 0
        return cost.seconds(bits, self._descents), cost.balls

    def _requests(self, parts: int) -> list["_Sums"]:
        sources, system = self._sources, self._system
        count = parts * max(
            1, min(_TASKS_A_WORKER, len(sources) // parts // _FEWEST_SOURCES_A_TASK)
        )
        shares = (sources[start::count] for start in range(min(count, len(sources))))
        return [_Sums(system.symmetry, self._representatives, system.places, x) for x in shares]


@dataclass(frozen=True)
class _Sums:
    """The request for what some `sources` add to N⟨m⟩ and to N²⟨m²⟩."""

    symmetry: Symmetry
    representatives: list[int]
    places: list[int]
    sources: Sequence[int]

    def __call__(self, descent: Descent) -> list[arb]:
        places, clusters, N = self.places, self.symmetry.clusters, len(self.representatives)
        Z = descent.partition_function(places[self.sources[0]])
        first, second = arb(0), arb(0)
        for source in self.sources:
            weights = self.symmetry.weights(source, self.representatives)
            second += weights.pop(source) * Z
            feels_fields = clusters[source] == clusters[N]
            targets = [places[b] for b in (*weights, *[N] * feels_fields)]
            sums = descent.from_site(places[source], targets)
            if feels_fields:
                first += self.representatives.count(source) * sums.pop()
            second += sum(weight * x for weight, x in zip(weights.values(), sums, strict=True))
        return [Z, first, second]


def _totals(values: list[arb]) -> list[arb]:
    return [sum(values[start::2], arb(0)) for start in range(2)]
