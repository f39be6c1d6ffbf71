"""The edges of a NetworkX graph, a mapping, a list or a data frame, as they are given."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from numbers import Number
from typing import Any, NamedTuple

from ising_exact.errors import InputError, quoted
from ising_exact.model.bonds.columns import COUPLING, FIELD, SITE, find_names
from ising_exact.model.bonds.grid import Blame
from ising_exact.model.graphs.terms import Entry, exact_value


class EdgeList(NamedTuple):
    """Bonds and fields in the order given.

    Attributes:
        entries: A field is an entry of a label with itself.
        nodes: Those of a graph. Other sources have only the sites that they mention.
        has_parallels: Whether the source can hold an edge twice, as a list and a multigraph can.
        blame: Words the place of an entry.
    """

    entries: list[Entry]
    nodes: list[Hashable] | None
    has_parallels: bool
    blame: Blame


def warn(message: str) -> None:
    """Says what a reader decided, where it has no notes to print."""
    warnings.warn(message, stacklevel=4)


def edge_list(
    graph: Any,
    weight: str | None,
    field: str | None,
    fields: Iterable[tuple[Any, Any]] = (),
    may_be_bare: bool = True,
) -> EdgeList:
    """The edges of `graph`, then its fields, then `fields`. (a, b) weighs 1 if `may_be_bare`."""
    nodes, has_parallels = None, True
    if hasattr(graph, "is_directed"):
        nodes, has_parallels = list(graph.nodes), graph.is_multigraph()
        given = [*graph.edges(data=True), *_node_fields(graph, field)]
    elif hasattr(graph, "itertuples"):
        given = _frame_rows(graph, weight)
    elif isinstance(graph, Mapping):
        given = [(*key, J) if isinstance(key, tuple) else (key,) for key, J in graph.items()]
        has_parallels = any(len(edge) == 4 for edge in given)  # the `edges` of a multigraph
    elif isinstance(graph, Iterable) and not isinstance(graph, str | bytes):
        given = list(graph)
    else:
        raise InputError(
            f"edges must be a mapping {{(i, j): J}}, a list of (i, j, J) or a graph, not "
            f"{quoted(graph)}; a file goes to from_file, and a model of dimod to Model.from_bqm"
        )
    given += [(site, site, h) for site, h in fields]
    blame = Blame("", lambda place: f"the edge {quoted(given[place], 60)}")
    entries: list[Entry] = []
    unread: dict[str, None] = {}
    for place, edge in enumerate(given):
        try:
            a, b, value = _parts(edge, may_be_bare)
            if isinstance(value, Mapping):
                value = _weight(value, weight, unread)
            a, b = plain_label(a), plain_label(b)
            entries.append((a, b, exact_value(value, "h" if a == b else "J"), place))
        except InputError as error:
            raise blame.at(place, str(error)) from None
    if unread:
        warn(f"edges without {weight!r} have J = 1: their {quoted(list(unread), 80)} is not read")
    return EdgeList(entries, nodes, has_parallels, blame)


def plain_label(label: Any) -> Hashable:
    """`label` in Python's own types. An array of floats holds the site 3 as 3.0."""
    if type(label) in (int, str):
        return label  # type: ignore[no-any-return]
    if type(label).__module__ == "numpy" and hasattr(label, "tolist"):
        label = label.tolist()
    if type(label) in (tuple, list):
        return tuple(map(plain_label, label))
    if isinstance(label, float) and label.is_integer():
        return int(label)
    if not isinstance(label, Hashable) or (label == label) is not True:  # as NaN is not
        raise InputError(f"{quoted(label)} cannot be the label of a site")
    return label


def _parts(edge: Any, may_be_bare: bool) -> tuple[Any, Any, Any]:
    is_listed = isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping)
    parts = list(edge) if is_listed else []
    if len(parts) == 3 or (len(parts) == 4 and isinstance(parts[3], Mapping)):
        return parts[0], parts[1], parts[-1]
    if len(parts) == 2 and may_be_bare:
        return parts[0], parts[1], Fraction(1)
    hint = "; a matrix goes to Model.from_matrix" if len(parts) > 3 else ""
    raise InputError(f"give two sites and their coupling{hint}")


def _weight(attributes: Mapping[Any, Any], weight: str | None, unread: dict[str, None]) -> Any:
    """As in NetworkX, a bare edge weighs 1. Under another name a coupling would be lost."""
    if weight in attributes or weight is None or not attributes:
        return attributes.get(weight, 1)
    names = list(map(str, attributes))
    for k in find_names(COUPLING, names):
        raise InputError(
            f"its coupling must be called {weight!r}: rename it, or call Model.from_graph with "
            f"weight={names[k]!r}"
        )
    unread |= {str(name): None for name, value in attributes.items() if isinstance(value, Number)}
    return 1


def _node_fields(graph: Any, field: str | None) -> Iterable[tuple[Any, Any, Any]]:
    others: dict[str, Any] = {}
    for node, attributes in graph.nodes(data=True) if field is not None else ():
        if field in attributes:
            yield node, node, attributes[field]
        else:
            others |= {str(name): node for name, h in attributes.items() if isinstance(h, Number)}
    names = list(others)
    for k in find_names(FIELD, names):
        raise InputError(
            f"the node {quoted(others[names[k]])}: its field must be called {field!r}: rename it, "
            f"or call Model.from_graph with field={names[k]!r}, or with field=None for no fields"
        )


def _frame_rows(frame: Any, weight: str | None) -> list[Any]:
    """By the names of the columns, or else in their order."""
    names = list(map(str, frame.columns))
    named = [names.index(weight)] if weight in names else []
    rest = [k for k in range(len(names)) if k not in named]
    if len(sites := find_names(SITE, names)) != 2:
        sites = rest[:2]
    rest = [k for k in rest if k not in sites]
    values = [] if weight is None else named or rest[:1]
    if len(sites) < 2 or (values and not named and len(rest) > 1):
        raise InputError(
            f"the columns {quoted(names, 80)} are not two sites and {weight!r}: name the column "
            "of J with weight=; a matrix goes to Model.from_matrix"
        )
    numeric = [k for k in rest if k not in values and frame.dtypes.iloc[k].kind in "iuf"]
    if numeric and weight is not None:
        warn(f"the columns {quoted([names[k] for k in numeric], 80)} are not read")
    return list(zip(*(frame.iloc[:, k].to_numpy() for k in (*sites, *values)), strict=True))
