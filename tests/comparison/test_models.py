"""Comparisons with graphs, and with other lattices than the square one."""

import pickle
from math import log
from pathlib import Path

import pytest

from ising_exact import (
    BondLattice,
    InputError,
    Lattice,
    Model,
    compare,
    density_of_states,
    thermodynamics,
)
from ising_exact.comparison import thermal
from ising_exact.comparison.reference import Reference
from tests.comparison.test_findings import T, simulated

# K4 with a tail, frustrated: its ground state has −6, and not −8.
EDGES = [("a", "b", -1), ("a", "c", 1), ("a", "d", 1), ("b", "c", 1), ("b", "d", 1), ("c", "d", 1)]
EDGES += [("d", "e", 2)]
GRAPH, KAGOME = Model.from_graph(EDGES), Lattice(3, 3, "torus", "kagome")


def levels(model):
    g = density_of_states(model)
    return {"E": list(g), "ln_g": [log(n) + 3 for n in g.values()], "dln_g": [0.01] * len(g)}


@pytest.mark.parametrize("model", [GRAPH, Lattice(3, 2, "cylinder", "kagome")], ids=str)
@pytest.mark.parametrize("make", [simulated, levels])
def test_right_data_pass(model, make):
    found = compare(make(model), model)
    assert found.consistent and found.subject.startswith(str(model))
    assert not any("mistake" in finding for finding in found.findings)


@pytest.mark.parametrize("make", [simulated, levels])
@pytest.mark.parametrize(
    ("true", "claimed", "words"),
    [
        (("torus", "triangular"), ("torus", "square"), "try --lattice triangular"),
        (("open", "square"), ("open", "triangular"), "try --lattice square"),
        (("torus", "honeycomb"), ("open", "honeycomb"), "try --boundary torus"),
    ],
)
def test_the_wrong_lattice_is_named(make, true, claimed, words):
    found = compare(make(Lattice(3, 3, *true)), Lattice(3, 3, *claimed))
    assert found.consistent is False and found.findings[-1].endswith(words)


def test_the_wrong_size_keeps_the_kind():
    data = simulated(Lattice(5, 5, "torus", "triangular"))
    assert (
        "5 × 5 triangular torus" in compare(data, Lattice(3, 3, "torus", "triangular")).findings[-1]
    )


def test_a_graph_gets_only_the_guesses_that_suit_it():
    double = Model.from_graph([(a, b, 2 * J) for a, b, J in EDGES])
    data = simulated(double)
    data["e/N"], data["de/N"] = data.pop("e"), data.pop("de")  # on five spins, 2 is near N
    assert "twice the coupling" in compare(data, GRAPH).findings[-1]
    assert "every energy is double" in compare(levels(double), GRAPH).findings[-1]
    assert "none of the usual" in compare(simulated(Lattice(2, 2)), GRAPH).findings[-1]


def test_columns_of_sizes():
    lattices = [Lattice(L, M, "torus", "kagome") for L, M in ((2, 3), (3, 3))]
    totals = [float(thermodynamics(one, T=2).energy_per_site) * one.sites for one in lattices]
    data = {"L": [2, 3], "M": [3, 3], "T": [2, 2], "E": totals, "dE": [0.01, 0.01]}
    found = compare(data, boundary="torus", kind="kagome")
    assert found.consistent and found.quantities["energy_per_site"].sizes == ["2x3", "3x3"]
    assert compare(data, KAGOME).quantities["energy_per_site"].sizes == ["3x3"]
    with pytest.raises(InputError, match="several sizes"):
        compare(data, GRAPH)
    with pytest.raises(InputError, match="give the kind with the lattice"):
        compare(data, KAGOME, kind="kagome")
    with pytest.raises(InputError, match="one coupling"):
        compare(data, kind="kagome", Jh=2)
    found = compare(simulated(GRAPH) | {"L": [5] * len(T)}, GRAPH)
    assert found.consistent and [one.reason for one in found.skipped] == ["a graph has no sides"]


@pytest.mark.parametrize(
    ("model", "J", "lowest", "satisfied"), [(GRAPH, None, -1.2, -1.6), (KAGOME, -1, -2 / 3, -2)]
)
def test_the_lowest_energy_or_else_a_bound(model, J, lowest, satisfied, monkeypatch):
    def is_impossible(e):
        findings = compare({"T": [0.01], "e": [round(e, 4)]}, model, J=J).findings
        return any("below the ground state" in finding for finding in findings)

    monkeypatch.setattr(thermal.ThermalComparison, "mistakes", lambda _: ())
    assert is_impossible(lowest - 0.02) and not is_impossible(lowest)
    monkeypatch.setattr(Reference, "quickly", lambda *_: None)
    assert is_impossible(satisfied - 0.02) and not is_impossible(satisfied)


def test_a_field_lowers_the_bound_of_a_lattice_with_bonds():
    bonds = BondLattice.uniform(Lattice(2, 2))
    assert compare(simulated(bonds, field=3), bonds, field=3).consistent


def test_a_field_in_a_graph_makes_m_signed():
    model = Model.from_graph([*EDGES, ("e", "e", -1)])
    m = thermodynamics(model, T=T, only="magnetization_per_site").magnetization_per_site
    found = compare({"T": T, "m": m, "dm": [0.01] * len(T)}, model)
    assert found.consistent and list(found.quantities) == ["magnetization_per_site"]


@pytest.mark.parametrize("make", [simulated, levels])
def test_results_of_one_question_are_equal(make):
    data = make(GRAPH)
    first, again = compare(data, GRAPH), compare(data, Model.from_graph(EDGES))
    assert first == again == pickle.loads(pickle.dumps(first)) and hash(first) == hash(again)
    assert first.quantities == again.quantities
    assert first != compare(data, GRAPH, bins=10)
    assert first.quantities != compare(data, GRAPH, digits=5).quantities


def test_a_stored_result_still_draws_its_curve():
    path = Path(__file__).parents[1] / "released" / "results-version-2.pickle"
    stored = pickle.loads(path.read_bytes())["comparison"][0]
    _, curve = stored._curve("energy_per_site", "4x4")
    assert curve[[0, -1]] == pytest.approx(stored.quantities["energy_per_site"].exact)
    assert stored == pickle.loads(pickle.dumps(stored))
