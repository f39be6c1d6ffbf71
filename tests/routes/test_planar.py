"""The routes for any planar graph, against enumeration and against those of the grid."""

import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, product
from math import prod
from random import Random
from unittest.mock import patch

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import correlations, ground_state
from ising_exact.algebra.modular.lanes import Lanes
from ising_exact.algebra.modular.tape import MULTIPLY, Tape
from ising_exact.errors import ComputationError
from ising_exact.model.planar import dissection, embed
from ising_exact.model.planar.rotations import orientation
from ising_exact.numbers.jets import coefficients, is_finite
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.routes import kasteleyn
from ising_exact.routes.gluing import graphs, partition
from ising_exact.routes.gluing.graphs.correlations import itinerary
from ising_exact.routes.gluing.layout import Layout
from ising_exact.routes.matching.graphs import lowest
from ising_exact.routes.planar_dimers import products, weighted_subgraph_sum
from ising_exact.runtime.execution import Execution
from tests.bonds import DISORDER, glass
from tests.effort import examples

randoms = st.integers(0, 10**9).map(Random)


def triangulation(size, random):
    """Sites dropped into triangles, and then random flips of edges."""
    if size < 3:
        return list(combinations(range(size), 2))
    apex = {}

    def add(*triangles):
        for a, b, c in triangles:
            apex.update({(a, b): c, (b, c): a, (c, a): b})

    add((0, 1, 2), (2, 1, 0))
    for new in range(3, size):
        (a, b), c = random.choice(list(apex.items()))
        add((a, b, new), (b, c, new), (c, a, new))
    for _ in range(2 * size):
        a, b = random.choice(list(apex))
        c, d = apex[a, b], apex[b, a]
        if c != d and (c, d) not in apex:
            del apex[a, b], apex[b, a]
            add((a, d, c), (d, b, c))
    return [(a, b) for a, b in apex if a < b]


SHAPES = {
    "triangulation": triangulation,
    "holed": lambda n, random: [e for e in triangulation(n, random) if random.random() < 0.7],
    "scattered": lambda n, random: [e for e in triangulation(n, random) if random.random() < 0.3],
    "tree": lambda n, random: [(random.randrange(i), i) for i in range(1, n)],
    "star": lambda n, _: [(0, i) for i in range(1, n)],
    "wheel": lambda n, _: (
        [(0, i) for i in range(1, n)]
        + [(i, i + 1) for i in range(1, n - 1)]
        + [(1, n - 1)] * (n > 3)
    ),
    "two hubs": lambda n, _: [(hub, i) for i in range(2, n) for hub in (0, 1)],
    "tube": lambda n, _: [(j, i) for i in range(n) for j in range(max(0, i - 3), i)],
}


def drawn(shape, size, random, disorder="whole"):
    names = random.sample(range(size), size)
    edges = [sorted((names[i], names[j])) for i, j in SHAPES[shape](size, random)]
    return [(i, j, Fraction(DISORDER[disorder](random))) for i, j in edges]


@st.composite
def small_graphs(draw, disorders=("whole", "diluted", "±J")):
    """Even these are cut along curves, as only large graphs are otherwise."""
    random = draw(randoms)
    size = random.choice((1, 2, 3, 5, 7, 8, 9, 9, 10, 10))
    bonds = drawn(random.choice(list(SHAPES)), size, random, random.choice(disorders))
    with patch.object(dissection, "_MOST_LINKS_TO_MERGE", random.choice((2, 5, 60))):
        return embed(size, bonds)


def energy(bonds, spins):
    return -sum(int(J) * spins[i] * spins[j] for i, j, J in bonds)


def levels(graph):
    states = {}
    for spins in product((1, -1), repeat=graph.size):
        states.setdefault(energy(graph.bonds, spins), []).append(spins)
    return states


def assert_same(first, second, bits=60):
    for x, y in zip(first, second, strict=True):
        assert x.overlaps(y) and (x - y).rad() < arb(2) ** -bits * (1 + abs(y))


betas = st.sampled_from(["1e-100", "0.1", "1", "12"]).map(Fraction)


@given(small_graphs(), betas)
@examples(40)
def test_ln_Z_and_its_derivatives_match_enumeration(graph, beta):
    with working_precision(150 + int(600 * beta)):
        beta = to_ball(beta)
        weights = {E: len(states) * (-beta * E).exp() for E, states in levels(graph).items()}
        Z, first, second = (sum(E**k * w for E, w in weights.items()) for k in range(3))
        expected = Z.log(), -first / Z, (second - first * first / Z) / Z / 2
        assert_same(coefficients(graphs.log_partition(graph, beta, 2)), expected)


@given(small_graphs(), betas)
@examples(40)
def test_correlations_match_enumeration(graph, beta):
    every, states = list(combinations(range(graph.size), 2)), levels(graph)
    with working_precision(150 + int(600 * beta)):
        beta = to_ball(beta)

        def total(*sites):
            signed = {E: sum(prod(s[i] for i in sites) for s in states[E]) for E in states}
            return sum(count * (-beta * E).exp() for E, count in signed.items())

        Z = total()
        expected = {pair: total(*pair) / Z for pair in every}
        for pairs in every, [(j, i) for i, j, _ in graph.bonds]:
            found, means = graphs.means(graph, beta, pairs)
            assert_same([found, *means], [Z, *(expected[min(p), max(p)] for p in pairs)])


@given(small_graphs())
@examples(60)
def test_ground_states_match_enumeration(graph):
    degeneracy, spins = lowest(graph, [int(J) for _, _, J in graph.bonds])
    _, states = min(levels(graph).items())
    assert degeneracy == len(states) and tuple(spins) in states


@given(small_graphs())
@examples(40)
def test_even_subgraphs_match_enumeration(graph):
    """The weights include 0 and ±1, at which pivots vanish."""
    total = sum(
        prod(1 + int(J) * spins[i] * spins[j] for i, j, J in graph.bonds)
        for spins in product((1, -1), repeat=graph.size)
    )
    assert weighted_subgraph_sum(graph, [J for _, _, J in graph.bonds]) * 2**graph.size == total


def test_tiny_correlations_keep_their_digits_and_zeros_are_enclosed():
    ring = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, -1), (3, 4, 1), (4, 5, 0)]
    graph = embed(7, [(i, j, Fraction(J)) for i, j, J in ring])
    with working_precision(1200):
        K = arb(10) ** -100
        _, (far, opposite, cut_off, apart) = graphs.means(graph, K, [(0, k) for k in (4, 2, 5, 6)])
        assert abs(far / K**2 + 1) < 1e-50 and opposite.contains(0) and opposite.rad() < K**3
        assert cut_off.is_zero() and apart.is_zero()


@pytest.mark.parametrize("boundary", ["open", "cylinder"])
def test_a_grid_as_a_graph_matches_the_grid(boundary):
    lattice = glass(12, 9, boundary, "whole", 1)
    bonds = [(min(i, j), max(i, j), J) for i, j, J in lattice.bonds()]
    graph = pickle.loads(pickle.dumps(embed(lattice.sites, bonds)))
    assert len(graph.sites) > graph.size
    with working_precision(300), ThreadPoolExecutor(1) as pool:
        beta, shared = arb(1) / 4, Execution(3, pool)
        expected = coefficients(partition.log_partition(Layout.of(lattice.model()), beta, 1))
        assert_same(coefficients(graphs.log_partition(graph, beta, 1, shared)), expected)
        for way in {"source": (5, 3)}, {"neighbours": True}:
            result = correlations(lattice, T=4, digits=25, workers=1, **way)
            known = {
                (9 * a[0] + a[1], 9 * b[0] + b[1]): ball
                for (a, b), ball in zip(result.pairs, result.balls, strict=True)
                if a != b
            }
            assert len(itinerary(graph, list(known)).passes) == 1
            assert_same(graphs.means(graph, beta, list(known), shared)[1], known.values())
    degeneracy, spins = lowest(graph, [int(J) for _, _, J in bonds])
    state = ground_state(lattice, workers=1)
    assert (degeneracy, energy(bonds, spins)) == (state.degeneracy, state.energy)
    weights = [fmpq(int(J), 10) for _, _, J in bonds]
    assert weighted_subgraph_sum(graph, weights) == kasteleyn.weighted_subgraph_sum(
        lattice.grid, weights
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_correlations_are_those_of_the_dimers_with_a_path_inverted(shape):
    """Z⟨σ_a σ_b⟩ is Π w times the sum with 1/w along any path, so no line is needed."""
    random = Random(shape)
    bonds = drawn(shape, 70, random, "±J")
    graph, paths = embed(70, bonds), {bonds[0][0]: ()}
    for _ in range(70):
        for k, (i, j, _) in enumerate(bonds):
            if (i in paths) != (j in paths):
                paths[j if i in paths else i] = (*paths.get(i, paths.get(j)), k)
    source, *targets = paths
    prime, w = 2**31 - 1, [fmpq(3, 5) * int(J) for _, _, J in bonds]
    with working_precision(300):
        _, means = graphs.means(graph, arb(2).log(), [(source, b) for b in targets])
        even = weighted_subgraph_sum(graph, w)
        for b, mean in random.sample(list(zip(targets, means, strict=True)), min(4, len(means))):
            odd = weighted_subgraph_sum(
                graph, [x ** (1 - 2 * (k in paths[b])) for k, x in enumerate(w)]
            )
            assert_same([mean], [arb(odd * prod(w[k] for k in paths[b]) / even)])
    lanes = weighted_subgraph_sum(graph, [Lanes.of([0, 3 * int(J)], prime) / 5 for *_, J in bonds])
    assert lanes.tolist() == [1, int(even.p) * pow(int(even.q), -1, prime) % prime]


def test_the_products_are_counted():
    graph = embed(80, drawn("triangulation", 80, Random(1)))
    tape = Tape(lambda w: weighted_subgraph_sum(graph, [w] * len(graph.bonds)), 1)
    assert 0.7 < products(graph) / Counter(tape.operations[::7])[MULTIPLY] < 1.5


@pytest.mark.parametrize("shape", ["star", "wheel", "two hubs", "tube", "tree"])
def test_hubs_and_long_graphs_get_small_parts(shape):
    """Longer than Python's limit on recursion, too."""
    graph = embed(1200, drawn(shape, 1200, Random(2)))
    assert max(part.legs for part in graph.whole.parts()) < 40
    assert graphs.work(graph, 100, 0)[0] < 2


def test_a_drawing_on_a_torus_is_refused():
    assert len(orientation([[0, 2, 4], [5, 3, 1]])) == 3
    with pytest.raises(ComputationError, match="Euler"):
        orientation([[0, 2, 4], [1, 3, 5]])


def test_graphs_that_are_not_planar():
    assert embed(6, [(i, j, Fraction(1)) for i in range(3) for j in range(3, 6)]) is None
    torus = glass(4, 4, "torus", "±J", 0)
    assert embed(16, [(min(i, j), max(i, j), J) for i, j, J in torus.bonds()]) is None


def test_too_few_bits_give_no_result_and_the_guess_gives_one():
    graph, beta = embed(60, drawn("triangulation", 60, Random(3), "±J")), arb(30)
    pairs = [(0, b) for b in range(1, 60)]
    with working_precision(64):
        assert not is_finite(graphs.log_partition(graph, beta, 1))
        assert graphs.means(graph, beta, pairs) is None
    with working_precision(64 + graphs.lost_bits(graph, 30, 0)):
        assert graphs.log_partition(graph, beta, 0).rel_accuracy_bits() > 50
    with working_precision(64 + graphs.means_lost_bits(graph, 30, pairs)):
        assert all(mean.rad() < 2**-50 for mean in graphs.means(graph, beta, pairs)[1])


def test_a_coupling_beyond_the_precision_gives_no_result():
    """On a bridge, so that no determinant shows it before the long cuts are glued."""
    bonds = [(min(i, j), max(i, j), J) for i, j, J in glass(14, 14, "open", "±J", 0).bonds()]
    graph = embed(197, [*bonds, (0, 196, Fraction(10**40, 3))])
    with working_precision(64):
        assert not is_finite(graphs.log_partition(graph, arb(1) / 3, 0))
    with working_precision(300):
        assert graphs.log_partition(graph, arb(1) / 3, 0).rad() < 1e-20
