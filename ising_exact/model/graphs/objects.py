"""Terms from the objects of Python: graphs, matrices and the models of dimod."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ising_exact.errors import InputError, quoted
from ising_exact.model.graphs.edges import EdgeList, edge_list, plain_label, warn
from ising_exact.model.graphs.matrices import array_entries, is_sequence, matrix_terms
from ising_exact.model.graphs.states import in_order
from ising_exact.model.graphs.terms import (
    Terms,
    counted_once,
    exact_value,
    ordered_labels,
    terms_of,
)
from ising_exact.numbers.tables.ledger import Ledger


def from_graph(
    graph: Any, weight: str | None = "weight", field: str | None = "h", negate: bool = False
) -> Terms:
    """The terms of a NetworkX graph, a mapping {(a, b): J}, or a list or a frame of edges."""
    return _edge_terms(edge_list(graph, weight, field)).negated(negate)


def _edge_terms(edges: EdgeList) -> Terms:
    """Parallel edges add. A bond that is given from both ends is never taken without a word."""
    labels = ordered_labels(edges.entries) if edges.nodes is None else edges.nodes
    if not edges.has_parallels:
        terms = counted_once(edges.entries, labels, edges.blame, ledger := Ledger())
        for entry in ledger.entries():
            warn(f"{edges.blame.place(entry.lines[0])}: {entry.reason}")
        return terms
    index = {label: k for k, label in enumerate(labels)}
    sums: dict[tuple[int, int], Fraction] = {}
    for a, b, J, _ in edges.entries:
        pair = index[a], index[b]
        sums[pair] = sums[pair] + J if pair in sums else J
    values = {(i, j): J for (i, j), J in sums.items() if i <= j}
    backward = {(j, i): J for (i, j), J in sums.items() if i > j}
    if len(backward) > 1 and backward == {(i, j): J for (i, j), J in values.items() if i != j}:
        warn("every bond is given from both of its ends with one value, and counts once")
        return terms_of(labels, values)
    if both := [pair for pair in backward if pair in values]:
        a, b = (quoted(labels[k]) for k in both[0])
        warn(f"edges from both ends of a pair, as between {a} and {b}, add as parallel edges do")
    values |= {pair: J + values[pair] if pair in values else J for pair, J in backward.items()}
    return terms_of(labels, values)


def from_matrix(J: Any, h: Any = None, negate: bool = False) -> Terms:
    """The terms of a matrix that is symmetric or one triangle, and of the fields `h`."""
    labels = None
    if hasattr(J, "itertuples"):
        labels, J = _labelled(J)
    side, entries = array_entries(J)
    terms = matrix_terms(labels or range(side), entries)
    if any(terms.fields):
        if h is not None:
            raise InputError("the diagonal of J is not 0, and h is given too: give fields once")
        warn("the diagonal of J is not 0, and is read as the fields")
    if h is not None:
        terms = terms._replace(fields=_fields(h, terms.labels))
    return terms.negated(negate)


def _labelled(frame: Any) -> tuple[list[Hashable], Any]:
    """The labels of a frame, and its numbers with the columns in the order of the rows."""
    rows, columns = (list(map(plain_label, axis)) for axis in (frame.index, frame.columns))
    numbered, array = list(range(len(rows))), frame.to_numpy()
    places = {str(label): k for k, label in enumerate(columns)}  # read_csv makes them text
    if len(rows) != len(columns):
        return rows, array
    if len(set(rows)) == len(rows) == len(places):
        if places.keys() == set(map(str, rows)):
            return rows, array[:, [places[str(label)] for label in rows]]
        if numbered in (rows, columns):
            return columns if rows == numbered else rows, array
    raise InputError("the rows and the columns of J must have the same labels, each of them once")


def _fields(h: Any, labels: Sequence[Hashable]) -> tuple[Fraction, ...]:
    if isinstance(h, Mapping):
        h = in_order({**dict.fromkeys(labels, 0), **h}, labels, "h")
    elif hasattr(h, "iloc") and h.ndim == 1:
        h = in_order(h, labels, "h")
    if not is_sequence(h):
        return (exact_value(h, "h"),) * len(labels)
    if len(h := list(h)) != len(labels):
        raise InputError(f"h must be one number or {len(labels)}, one for each row, not {len(h)}")
    return tuple(exact_value(value, f"h[{k}]") for k, value in enumerate(h))


def from_bqm(bqm: Any) -> Terms:
    """The terms of dimod's E = offset + Σ a v + Σ b v v, where v is a spin or a bit."""
    kind = getattr(getattr(bqm, "vartype", None), "name", None)
    if kind not in ("SPIN", "BINARY") or not hasattr(bqm, "quadratic"):
        raise InputError(f"expected a BinaryQuadraticModel of dimod, not {quoted(bqm)}")
    index = {label: k for k, label in enumerate(bqm.variables)}
    linear, offset = bqm.linear, exact_value(bqm.offset, "the offset")
    fields = [-exact_value(linear[label], f"the bias of {quoted(label)}") for label in index]
    bonds = {}
    for (a, b), bias in bqm.quadratic.items():
        i, j = sorted((index[a], index[b]))
        bonds[i, j] = -exact_value(bias, "a quadratic bias")
    if kind == "BINARY":  # x = (σ + 1)/2
        fields, bonds = [h / 2 for h in fields], {pair: J / 4 for pair, J in bonds.items()}
        offset -= sum(fields) + sum(bonds.values())
        for (i, j), J in bonds.items():
            fields[i] += J
            fields[j] += J
    terms = terms_of(index, bonds)
    return terms._replace(fields=tuple(fields), offset=offset, is_binary=kind == "BINARY")
