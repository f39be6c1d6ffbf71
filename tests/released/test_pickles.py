"""Results that users pickled with a release open, whole, in this one."""

import pickle
from pathlib import Path

import pytest

import ising_exact as ie
from tests.released import version_2

# Never regenerate this file: it stands for what users have stored.
STORED = Path(__file__).parent / "results-version-1.pickle"
OPEN, TORUS = ie.Lattice(4, 3), ie.Lattice(3, 4, "torus")

# For each kind of result: how it was made, and all that it says.
RESULTS = {
    "polynomial": (lambda: ie.partition_polynomial(OPEN), lambda P: (P, P.lattice, P.route)),
    "density": (lambda: ie.density_of_states(TORUS, joint=True), lambda g: (dict(g), repr(g))),
    "sweep": (
        lambda: ie.thermodynamics(TORUS, T="0,critical,inf", Jv="-1/2", digits=30),
        lambda states: [(state.as_dict(), state.lattice, state.Jv) for state in states],
    ),
    "finite size": (lambda: ie.finite_size(OPEN, T=3, digits=20), lambda terms: terms.as_dict()),
    "zeros": (lambda: ie.fisher_zeros(OPEN), lambda zeros: [zero.as_row() for zero in zeros]),
    "complex Z": (lambda: ie.partition_function(OPEN, K=0.4 + 0.1j, digits=30), complex),
    "contour": (
        lambda: ie.contour_partition_function(OPEN, "1/2", "1/3", digits=15),
        lambda result: (str(result.Z), str(result.P)),
    ),
    "check": (lambda: ie.check("cn(u) == dn(u)"), lambda found: (found.verdict, bool(found))),
    "verification": (
        lambda: ie.verify("A.20", workers=1),
        lambda found: [(result.claim.text, result.verdict) for result in found.claims],
    ),
}


@pytest.mark.parametrize("name", RESULTS)
def test_version_1_opens(name):
    compute, content = RESULTS[name]
    assert content(pickle.loads(STORED.read_bytes())[name]) == content(compute())


@pytest.fixture(scope="module")
def stored_2():
    return pickle.loads(STORED.with_name("results-version-2.pickle").read_bytes())


def test_version_2_opens(stored_2):
    assert set(stored_2) == {*version_2.RESULTS, "route"}
    for result, then in stored_2.values():
        assert version_2.content(result) == then
        assert version_2.content(pickle.loads(pickle.dumps(result))) == then


@pytest.mark.parametrize("name", [name for name in version_2.RESULTS if name != "verification"])
def test_version_2_is_computed_again(stored_2, name, monkeypatch):
    monkeypatch.chdir(STORED.parent)
    assert version_2.content(version_2.RESULTS[name]()) == stored_2[name][1]


def test_stored_models_and_temperatures_can_be_used_again(stored_2):
    bonds, peak = stored_2["bonds"][0], stored_2["peak"][0]
    assert bonds == version_2.RESULTS["bonds"]()
    assert bonds.energy(ie.ground_state(bonds).spins) == ie.ground_state(bonds).energy
    assert ie.thermodynamics(peak.lattice, T=peak.T, digits=25).T.overlaps(peak.T)
