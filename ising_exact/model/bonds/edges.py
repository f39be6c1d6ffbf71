"""Bonds from a mapping of pairs, a list of edges or a NetworkX graph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.grid import Blame, BoundaryName, Values, read_size, twisted
from ising_exact.model.bonds.pairs import Pair, from_pairs
from ising_exact.model.graphs.edges import edge_list
from ising_exact.model.graphs.sources import NetworkGraph
from ising_exact.model.graphs.terms import Terms, ordered_labels, terms_of
from ising_exact.model.units import MAX_SITES, ZERO
from ising_exact.numbers.reading import RealNumber, whole_number

Site: TypeAlias = int | tuple[int, int]


Edges: TypeAlias = (
    Mapping[tuple[int, int], RealNumber]
    | Mapping[tuple[tuple[int, int], tuple[int, int]], RealNumber]
    | Iterable[Iterable[Site | RealNumber | Mapping[str, RealNumber]]]
    | NetworkGraph
)
SiteFields: TypeAlias = Mapping[int, RealNumber] | Mapping[tuple[int, int], RealNumber]


def from_edges(
    edges: Edges,
    fields: SiteFields | None,
    size: tuple[int, int] | None,
    boundary: BoundaryName | None,
) -> Values | Terms:
    """The values of `BondLattice.from_edges`, or terms if the sites given do not fill the grid.

    With a `size`, all sites of the grid are given, unless a NetworkX graph lacks them.
    """
    if fields is not None and not isinstance(fields, Mapping):
        raise InputError(f"fields must be a mapping {{site: h}}, not {quoted(fields)}")
    listed = edge_list(edges, "weight", "h", (fields or {}).items(), may_be_bare=False)
    labels = ordered_labels(listed.entries)
    labels = list(dict.fromkeys([*(listed.nodes or ()), *labels]))
    numbers, grid = _numbers(labels, size, listed.blame)
    pairs = [(numbers[a], numbers[b], value, place) for a, b, value, place in listed.entries]
    # A node without bonds is a spin too.
    lonely = sorted(set(numbers.values()) - {site for pair in pairs for site in pair[:2]})
    pairs += [(site, site, ZERO, len(pairs)) for site in lonely]
    adds = listed.nodes is not None and listed.has_parallels
    if adds and edges.is_directed():  # type: ignore[union-attr]
        pairs, adds = _added(pairs), False
    first = 0 if grid else None
    values, first = from_pairs(pairs, grid or size, None, boundary, listed.blame, first, adds=adds)
    sites = {label: number - first for label, number in numbers.items()}
    is_stated = size is not None and listed.nodes is None
    if is_stated or set(sites.values()).issuperset(range(values.lattice.sites)):
        return values
    return _terms(values, sites, {frozenset((i - first, j - first)) for i, j, _, _ in pairs})


def _added(pairs: Sequence[Pair]) -> list[Pair]:
    """The sum of the edges from one site to another, at the place of the last."""
    sums: dict[tuple[int, int], Pair] = {}
    for i, j, J, place in pairs:
        sums[i, j] = i, j, J + sums[i, j][2] if (i, j) in sums else J, place
    return list(sums.values())


def _numbers(
    labels: Sequence[Hashable], size: tuple[int, int] | None, blame: Blame
) -> tuple[dict[Hashable, int], tuple[int, int] | None]:
    """The number of each site, and the size of the grid if they are pairs (l, m)."""
    try:
        sites = {label: _site(label) for label in labels}
    except InputError as error:
        raise InputError(f"{error}{blame.any_graph}") from None
    points = {label: site for label, site in sites.items() if isinstance(site, tuple)}
    if not points:
        return {label: site for label, site in sites.items() if isinstance(site, int)}, None
    if len(points) < len(sites):
        cause = "give all sites as numbers or all as pairs (l, m), not some of each"
        raise InputError(cause + blame.any_graph)
    (l0, l1), (m0, m1) = ((min(side), max(side)) for side in zip(*points.values(), strict=True))
    L, M = size or (l1 + 1 - l0, m1 + 1 - m0)
    if size is not None:
        l0 = m0 = int(min(l0, m0) > 0 and (l1 == L or m1 == M))
    for l, m in points.values():
        if l - l0 >= L or m - m0 >= M:
            cause = f"{(l, m)} is not on the {L} × {M} grid, which counts from {l0}"
            raise InputError(cause + blame.any_graph)
    return {label: (l - l0) * M + m - m0 for label, (l, m) in points.items()}, read_size((L, M))


def _terms(values: Values, sites: dict[Hashable, int], given: set[frozenset[int]]) -> Terms:
    """The bonds and fields of `sites` alone, with the twists of the boundary."""
    lattice: Any = twisted(values)
    index = {site: k for k, site in enumerate(sites.values())}
    found = {(index[i], index[i]): h for i, h in enumerate(values.fields) if h}
    for i, j, is_horizontal, _ in lattice["grid"].bonds():
        if i != j and frozenset((i, j)) in given:
            pair = min(index[i], index[j]), max(index[i], index[j])
            J = lattice["horizontal" if is_horizontal else "vertical"][i]
            found[pair] = found.get(pair, ZERO) + J
    return terms_of(sites, found)


def _site(site: Any) -> Site:
    if isinstance(site, tuple | list) and len(site) == 2:
        return _index(site[0]), _index(site[1])
    return _index(site)


def _index(index: Any) -> int:
    if type(index) is int and 0 <= index <= MAX_SITES:
        return index
    return whole_number(index, "a site", 0, MAX_SITES)
