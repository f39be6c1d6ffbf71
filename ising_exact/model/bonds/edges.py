"""Bonds from a mapping of pairs, a list of edges or a NetworkX graph."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.grid import Blame, BoundaryName, Values, read_size
from ising_exact.model.bonds.pairs import from_pairs
from ising_exact.model.model import MAX_SITES
from ising_exact.numbers.reading import RealNumber, exact_number, whole_number

Site: TypeAlias = int | tuple[int, int]


class _Graph(Protocol):
    @property
    def edges(self) -> object: ...


Edges: TypeAlias = (
    Mapping[tuple[int, int], RealNumber]
    | Mapping[tuple[tuple[int, int], tuple[int, int]], RealNumber]
    | Iterable[Iterable[Site | RealNumber | Mapping[str, RealNumber]]]
    | _Graph
)
SiteFields: TypeAlias = Mapping[int, RealNumber] | Mapping[tuple[int, int], RealNumber]


def from_edges(
    edges: Edges,
    fields: SiteFields | None,
    size: tuple[int, int] | None,
    boundary: BoundaryName | None,
) -> Values:
    """The values of `BondLattice.from_edges`."""
    if fields is not None and not isinstance(fields, Mapping):
        raise InputError(f"fields must be a mapping {{site: h}}, not {quoted(fields)}")
    given = _listed(edges) + [(site, site, h) for site, h in (fields or {}).items()]
    blame = Blame("", lambda place: f"the edge {quoted(given[place], 60)}")
    read = []
    for place, edge in enumerate(given):
        try:
            read.append(_edge(edge))
        except InputError as error:
            raise blame.at(place, str(error)) from None
    sites = [site for i, j, _ in read for site in (i, j)]
    points = [site for site in sites if isinstance(site, tuple)]
    if points and len(points) < len(sites):
        raise InputError("give all sites as numbers or all as pairs (l, m), not some of each")
    if points:
        size = size or read_size([1 + max(side) for side in zip(*points, strict=True)])
    L, M = size or (0, 0)

    def number(site: Site, place: int) -> int:
        if isinstance(site, int):
            return site
        if site[0] >= L or site[1] >= M:
            raise blame.at(place, f"{site} is not on the {L} × {M} grid, which counts from 0")
        return site[0] * M + site[1]

    pairs = [(number(i, k), number(j, k), value, k) for k, (i, j, value) in enumerate(read)]
    return from_pairs(pairs, size, None, boundary, blame, 0 if points else None)[0]


def _listed(edges: Any) -> list[Any]:
    if hasattr(edges, "is_directed"):  # NetworkX: a site without bonds is a spin too
        lonely = [(site, site, 0) for site, degree in edges.degree if not degree]
        return [*edges.edges(data=True), *lonely]
    if hasattr(edges, "itertuples"):  # pandas
        return list(edges.itertuples(index=False, name=None))
    if isinstance(edges, Mapping):
        return [(*key, J) if isinstance(key, tuple) else (key, J) for key, J in edges.items()]
    if isinstance(edges, str | bytes) or not isinstance(edges, Iterable):
        raise InputError(
            f"edges must be a mapping {{(i, j): J}}, a list of (i, j, J) or a graph, not "
            f"{quoted(edges)}; a file goes to BondLattice.from_file"
        )
    return list(edges)


def _edge(edge: Any) -> tuple[Site, Site, Fraction]:
    parts = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
    if len(parts) != 3:
        raise InputError("give two sites and their coupling")
    i, j, value = parts
    if isinstance(value, Mapping):
        # As in NetworkX, a bare edge weighs 1. Under another name a coupling would be lost.
        if value and "weight" not in value:
            raise InputError("its coupling must be called 'weight'")
        value = value.get("weight", 1)
    return _site(i), _site(j), exact_number(value, "J")


def _site(site: Any) -> Site:
    if isinstance(site, tuple | list) and len(site) == 2:
        return _index(site[0]), _index(site[1])
    return _index(site)


def _index(index: Any) -> int:
    if type(index) is int and 0 <= index <= MAX_SITES:
        return index
    return whole_number(index, "a site", 0, MAX_SITES)
