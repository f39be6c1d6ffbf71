"""Any sites, and any pairs of them."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ising_exact.errors import plural

Pair: TypeAlias = tuple[int, int]


@dataclass(frozen=True, repr=False)
class Graph:
    """The `labels` of the sites, and the distinct `edges` as their indices i < j."""

    labels: tuple[Hashable, ...]
    edges: tuple[Pair, ...]

    is_finite = True

    def __str__(self) -> str:
        return f"graph of {plural(self.sites, 'site')} and {plural(len(self.edges), 'bond')}"

    @property
    def sites(self) -> int:
        """The number of spins."""
        return len(self.labels)

    def pairs(self) -> list[Pair]:
        """The two sites of each bond."""
        return list(self.edges)


def adjacency(size: int, pairs: Iterable[Pair]) -> list[list[int]]:
    """The neighbours of each site."""
    neighbours: list[list[int]] = [[] for _ in range(size)]
    for i, j in pairs:
        neighbours[i].append(j)
        neighbours[j].append(i)
    return neighbours


def depths(neighbours: Sequence[Sequence[int]], start: int = 0) -> dict[int, int]:
    """Each site's distance from the first of its component, in the order of a search in breadth."""
    found: dict[int, int] = {}
    for root in (start, *range(len(neighbours))):
        queue = [] if root in found else [root]
        found.setdefault(root, 0)
        for site in queue:
            for other in neighbours[site]:
                if other not in found:
                    found[other] = found[site] + 1
                    queue.append(other)
    return found


def label_text(label: Hashable) -> str:
    """A site as the command prints it, and reads it in `--from`."""
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)
