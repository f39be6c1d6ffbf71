from fractions import Fraction
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from ising_exact import BondLattice, InputError, Lattice
from ising_exact.model.bonds.edges import from_edges
from ising_exact.model.graphs.objects import from_bqm, from_graph, from_matrix
from ising_exact.model.graphs.terms import Terms

TENTH = Fraction(1, 10)
PATH = Terms((0, 1, 2), {(0, 1): TENTH, (1, 2): -2}, (0, 0, 0))
TRIPLES = [(2, 1, -2), (0, 1, 0.1)]
UPPER = np.array([[0, 0.1, 0], [0, 0, -2], [0, 0, 0]])


def weighted(graph, edges=TRIPLES):
    graph.add_weighted_edges_from(edges)
    return graph


def test_every_spelling_of_edges():
    frame = pd.DataFrame(TRIPLES, columns=["source", "target", "weight"])
    graph = weighted(nx.empty_graph(3))
    for edges in (
        *(TRIPLES, iter(TRIPLES), np.array(TRIPLES, np.float32), pd.DataFrame(TRIPLES)),
        *(frame, frame.iloc[:, ::-1], {(a, b): J for a, b, J in TRIPLES}),
        *(graph, graph.edges, graph.edges(data=True), nx.MultiGraph(graph).edges),
    ):
        terms = from_graph(edges)
        assert terms == PATH
        assert set(map(type, terms.labels)) == {int}


def test_labels_fields_and_signs():
    graph = nx.Graph([("b", "a"), ("a", "a", {"weight": 3})])
    graph.add_node((0, 1), h="1/3", pos=(0, 1), linear_index=4)
    expected = Terms(("b", "a", (0, 1)), {(0, 1): -1}, (0, -3, Fraction(-1, 3)))
    assert from_graph(graph, negate=True) == expected
    assert from_graph([((1, 0), (0, 2), 0)]) == Terms(((0, 2), (1, 0)), {(0, 1): 0}, (0, 0))
    assert from_graph([("z", 1), (1, 0)]).labels == ("z", 1, 0)
    assert from_graph([(0, 1, {"J": 2, "weight": 3})], weight="J").bonds == {(0, 1): 2}
    assert from_graph([(0, 1, {"weight": 3})], weight=None).bonds == {(0, 1): 1}


def test_parallel_edges_add():
    edges = [(0, 1, 2), (0, 1, 2)]
    for graph in edges, weighted(nx.MultiGraph(), edges), weighted(nx.MultiDiGraph(), edges):
        assert from_graph(graph).bonds == {(0, 1): 4}


@pytest.mark.parametrize(
    ("call", "word", "bonds"),
    [
        (lambda: from_graph({(0, 1): 2, (1, 0): 2}), "counts once", {(0, 1): 2}),
        (lambda: from_graph(weighted(nx.empty_graph(3)).to_directed()), "once", PATH.bonds),
        (lambda: from_graph([*TRIPLES, (1, 2, -2), (1, 0, 0.1)]), "counts once", PATH.bonds),
        (lambda: from_graph([(0, 1, 2), (1, 0, 3)]), "add", {(0, 1): 5}),
        (lambda: from_graph([(0, 1, {"length": 2})]), "'length'.* not read", {(0, 1): 1}),
        (lambda: from_matrix([[1, 2], [2, 0]]), "diagonal", {(0, 1): 2}),
    ],
)
def test_a_decision_is_said(call, word, bonds):
    with pytest.warns(UserWarning, match=word):
        assert call().bonds == bonds


def test_every_spelling_of_a_matrix():
    full = UPPER + UPPER.T
    for J in UPPER, UPPER.T, full.tolist(), full.astype(np.float32), pd.DataFrame(full):
        assert from_matrix(J) == PATH
    frame = pd.DataFrame(full, list("abc"), list("abc"))[list("cab")]
    for h in {"c": 5}, [0, 0, 5], pd.Series({"c": 5, "a": 0, "b": 0}):
        assert from_matrix(frame, h) == Terms(tuple("abc"), PATH.bonds, (0, 0, 5))
    assert from_matrix(full != 0, 2, negate=True)[1:3] == ({(0, 1): -1, (1, 2): -1}, (-2, -2, -2))


def test_a_sparse_matrix():
    sparse = pytest.importorskip("scipy.sparse")
    twice = sparse.coo_matrix(([0.1, -1, -1, 0], ([0, 1, 1, 2], [1, 2, 2, 0])), (3, 3))
    for J in twice, sparse.csr_array(UPPER + UPPER.T), sparse.dok_array(UPPER), twice.todense():
        assert from_matrix(J) == PATH


@pytest.mark.parametrize("kind", ["SPIN", "BINARY"])
def test_the_energies_of_dimod(kind):
    dimod = pytest.importorskip("dimod")
    bqm = dimod.BQM({"z": 0.3, 1: -2, (0, 0): 0, 4: 1}, {("z", 1): 1.7, (4, 1): -0.1}, 2.5, kind)
    terms = from_bqm(bqm)
    assert (terms.labels, terms.is_binary) == (tuple(bqm.variables), kind == "BINARY")
    for spins in product((1, -1), repeat=4):
        energy = terms.offset - sum(J * spins[i] * spins[j] for (i, j), J in terms.bonds.items())
        energy -= sum(h * spin for h, spin in zip(terms.fields, spins, strict=True))
        values = [max(spin, 0) if terms.is_binary else spin for spin in spins]
        state = dict(zip(terms.labels, values, strict=True))
        assert float(energy) == pytest.approx(bqm.energy(state), abs=1e-14)


def with_node(**attributes):
    graph = nx.path_graph(2)
    graph.add_node(1, **attributes)
    return graph


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: from_graph([]), "no sites"),
        (lambda: from_graph({(0, 1): 1, (1, 0): 2}), "two values: 2 here, and 1 at"),
        (lambda: from_graph([(0, 1, {"J": 2})]), "weight='J'"),
        (lambda: from_graph(with_node(bias=2)), "field='bias'"),
        (lambda: from_graph([(0, np.nan, 1)]), "cannot be the label"),
        (lambda: from_graph([(0, 1, np.inf)]), "not a number"),
        (lambda: from_graph(np.ones((4, 4))), "from_matrix"),
        (lambda: from_graph({0: {1: 2}}), "two sites"),
        (lambda: from_matrix([[0, 1], [2, 0]]), r"J\[0\]\[1\] = 1, but J\[1\]\[0\] = 2"),
        (lambda: from_matrix(np.ones((2, 3))), "square"),
        (lambda: from_matrix([[0, 1], [1]]), "different lengths"),
        (lambda: from_matrix(UPPER * np.nan), "not a number"),
        (lambda: from_matrix(np.eye(2), [1, 1]), "give fields once"),
        (lambda: from_matrix(UPPER, [1, 1]), "one for each row"),
        (lambda: from_matrix(UPPER, {7: 1}), "7 is not a site"),
        (lambda: from_bqm({}), "BinaryQuadraticModel"),
        (lambda: BondLattice.from_edges(nx.complete_graph(6)), "Model.from_graph"),
        (lambda: BondLattice.from_edges([("a", "b", 1)]), "Model.from_graph"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_grid_from_networkx():
    graph = nx.grid_2d_graph(range(1, 4), range(1, 5))
    nx.set_node_attributes(graph, 2, "h")
    for size in None, (3, 4):
        assert BondLattice.from_edges(graph, size=size) == BondLattice.uniform(
            Lattice(3, 4), 1, 1, 2
        )
    for kind in nx.MultiGraph, nx.MultiDiGraph:
        doubled = kind([*graph.edges] * 2)
        assert BondLattice.from_edges(doubled) == BondLattice.uniform(Lattice(3, 4), 2, 2)


def test_absent_sites_are_no_spins():
    holed = nx.grid_2d_graph(4, 4)
    holed.remove_nodes_from([(1, 1), (3, 3)])
    holed.nodes[0, 1]["h"] = 3
    for graph in holed, nx.hexagonal_lattice_graph(2, 2), nx.Graph([(1, 2), (2, 4)]):
        assert from_edges(graph, None, None, None) == from_graph(graph)
    assert from_edges(holed, None, (4, 4), None) == from_graph(holed)
    edges = [(a, b, 1) for a, b in holed.edges]
    assert from_edges(edges, None, None, None) == from_graph(edges)
    assert BondLattice.from_edges(edges, size=(4, 4)).sites == 16


def test_absent_sites_keep_the_twist():
    graph = nx.grid_2d_graph(3, 3, periodic=True)
    graph.remove_node((1, 1))
    terms = from_edges(graph, None, None, "antiperiodic,periodic")
    flipped = {(terms.labels[i], terms.labels[j]) for (i, j), J in terms.bonds.items() if J < 0}
    assert flipped == {((0, m), (2, m)) for m in range(3)}
