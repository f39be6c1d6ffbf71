"""N⟨m⟩ and N²⟨m²⟩ in polynomial time, as sums of correlations."""

from collections.abc import Sequence
from functools import partial

from flint import arb

from ising_exact.model.symmetry import Symmetry
from ising_exact.routes.gluing.spins.downward import DownwardPass
from ising_exact.routes.gluing.spins.passes import Request

# More tasks than workers even out the load, and let the progress show.
_TASKS_A_WORKER, _FEWEST_SOURCES_A_TASK = 8, 16


class SpinSums:
    """For spins that have this `symmetry`, and these `places` in a layout."""

    def __init__(self, symmetry: Symmetry, places: Sequence[int]) -> None:
        self._symmetry, self._places = symmetry, places
        self._representatives = symmetry.representatives()
        self._sources = sorted(set(self._representatives))
        # A source reaches half of the sites on average, and fewer if a ring folds them.
        self.passes = len(self._sources) * (0.7, 0.5, 0.3)[sum(map(bool, symmetry.twists or ()))]

    def requests(self, parts: int) -> list[Request]:
        """Each gives Z, and what some sources add to Z·N⟨m⟩ and to Z·N²⟨m²⟩."""
        sources = self._sources
        count = parts * max(
            1, min(_TASKS_A_WORKER, len(sources) // parts // _FEWEST_SOURCES_A_TASK)
        )
        return [partial(self._share, sources[k::count]) for k in range(min(count, len(sources)))]

    def _share(self, sources: Sequence[int], downward: DownwardPass) -> list[arb]:
        places, clusters, N = self._places, self._symmetry.clusters, len(self._representatives)
        Z = downward.partition_function(places[sources[0]])
        first, second = arb(0), arb(0)
        for source in sources:
            weights = self._symmetry.weights(source, self._representatives)
            second += weights.pop(source) * Z
            feels_fields = clusters[source] == clusters[N]
            targets = [places[b] for b in ([*weights, N] if feels_fields else weights)]
            sums = downward.from_site(places[source], targets)
            if feels_fields:
                first += self._representatives.count(source) * sums.pop()
            second += sum(weight * x for weight, x in zip(weights.values(), sums, strict=True))
        return [Z, first, second]
