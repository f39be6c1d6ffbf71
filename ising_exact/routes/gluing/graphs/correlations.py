"""Correlations of any pairs of sites, sorted into as few passes as may be."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb

from ising_exact.model.planar import Embedding
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import current_precision, working_precision
from ising_exact.routes.gluing.graphs.passes import GraphPasses
from ising_exact.routes.gluing.matrices import PrecisionLost
from ising_exact.runtime.execution import Execution

# In the place of a source, this stands for the pass that serves all bonds. Its targets are links.
BONDS = -1
# The passes of one task share their patches, which so many make a small part of the work.
MOST_PASSES_A_TASK = 32


class Itinerary(NamedTuple):
    """The `passes` as (source, sorted targets), and the (source, target) that serves each pair."""

    passes: list[tuple[int, list[int]]]
    places: list[tuple[int, int]]


def itinerary(embedding: Embedding, pairs: Sequence[tuple[int, int]]) -> Itinerary:
    """Each pair starts from its busier site. A bond does so only if that is a source anyway."""
    nodes = {site: node for node, site in enumerate(embedding.sites)}
    links = {embedding.bonds[k][:2]: link for link, k in enumerate(embedding.links) if k >= 0}
    uses = Counter(site for pair in pairs for site in pair)
    ranks = {site: (-count, nodes[site]) for site, count in uses.items()}
    ends = [(nodes[a], nodes[b]) if ranks[a] < ranks[b] else (nodes[b], nodes[a]) for a, b in pairs]
    bonds = [links.get((a, b) if a < b else (b, a)) for a, b in pairs]
    sources = {source for (source, _), link in zip(ends, bonds, strict=True) if link is None}
    places = [
        end if link is None or end[0] in sources else (BONDS, link)
        for end, link in zip(ends, bonds, strict=True)
    ]
    passes: dict[int, list[int]] = {}
    for source, target in sorted(set(places)):
        passes.setdefault(source, []).append(target)
    return Itinerary(list(passes.items()), places)


def means(
    embedding: Embedding,
    beta: arb,
    pairs: Sequence[tuple[int, int]],
    execution: Execution | None = None,
) -> tuple[arb, list[arb]] | None:
    """Z, and ⟨σ_a σ_b⟩ for each pair. None if the working precision does not suffice.

    Args:
        embedding: The graph.
        beta: A ball that is good to the working precision, with 0 < β < ∞.
        pairs: Each of two different sites, in any order.
        execution: Where the passes run. The default is this process.
    """
    (passes, places), execution = itinerary(embedding, pairs), execution or Execution(1)
    size = min(len(passes) // execution.local_workers or 1, MOST_PASSES_A_TASK)
    tasks = [passes[start : start + size] for start in range(0, len(passes) or 1, size)]
    job = _Passes(embedding, pack(beta), current_precision())
    try:
        results = unpack(execution.map(job, tasks, label="correlations"))
    except PrecisionLost:
        return None
    Z, found = results[0][0], {place: x for _, some in results for place, x in some.items()}
    if not all(ball.is_finite() for ball in (Z, *found.values())):
        return None
    return Z, [found[place] for place in places]


@dataclass(frozen=True)
class _Passes:
    """One try, as plain data that a worker can be called with."""

    embedding: Embedding
    beta: Any
    bits: int

    def __call__(self, task: list[tuple[int, list[int]]]) -> Any:
        with working_precision(self.bits):
            passes = GraphPasses(self.embedding, unpack(self.beta))
            found: dict[tuple[int, int], arb] = {}
            for source, ends in task:
                balls = passes.of_links(ends) if source == BONDS else passes.from_node(source, ends)
                found |= {(source, end): ball for end, ball in balls}
            return pack((passes.Z(), found))
