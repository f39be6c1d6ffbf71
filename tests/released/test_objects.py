"""Planes, points, paths and claims pickled with the first release open, and still work."""

import pickle
from pathlib import Path

import pytest

import ising_exact as ie
from ising_exact.elliptic import Jacobi, Segment, UPlane, context
from ising_exact.verifier import judge
from tests.released.test_outputs import assert_extends

PLANE = UPlane("1/2", "1/3", digits=20)


@pytest.fixture(scope="module")
def stored():
    # Never regenerate this file: it stands for what users have stored.
    return pickle.loads((Path(__file__).parent / "objects-version-1.pickle").read_bytes())


def test_planes(stored):
    fresh = [
        PLANE,
        UPlane.from_couplings("0.3", "0.5", digits=20),
        UPlane.from_modulus("0.6", eta_over_iso="0.9", digits=20),
        PLANE.swapped(),
    ]
    for old, new in zip(stored["planes"], fresh, strict=True):
        assert (old.k, old.eta, old.digits, old.u_mu(2)) == (new.k, new.eta, 20, new.u_mu(2))


def test_points_and_functions(stored):
    point = PLANE.at(0.3 + 0.1j)
    assert (stored["point"].lam, stored["point"].plane.k) == (point.lam, PLANE.k)
    jacobi = Jacobi("0.6", digits=20)
    assert (stored["jacobi"].K, stored["jacobi values"].sn) == (jacobi.K, jacobi.at(0.3).sn)
    assert stored["number"] == context(30).sqrt(2)


def test_paths_and_integrals(stored):
    circle, line, segment = stored["paths"]
    assert (circle, segment) == (PLANE.circles()[0], Segment(0, 1j))
    assert line.corners(1) == PLANE.lines(4)[0].corners(1)
    assert abs(stored["integral"].value - 2 * PLANE.context.pi) < 1e-18


def test_lattices_and_errors(stored):
    assert stored["lattice"] == ie.Lattice(3, 4, "antiperiodic,open")
    assert stored["bonds"] == list(ie.Lattice(2, 2).bonds())
    assert list(map(type, stored["errors"])) == [ie.InputError, ie.ComputationError]


def test_every_claim_of_the_paper(stored):
    assert [claim.text for claim in stored["claims"]] == stored["claim texts"]
    assert all(claim.latex for claim in stored["claims"])


def test_stored_claims_can_be_judged_again(stored):
    with_matrices = [claim for claim in stored["claims"] if claim.equation == "I.9"]
    results = judge([stored["own claim"], *with_matrices], digits=15, workers=1)
    assert results[0].verdict == "proved"
    assert len(results) > 1 and all(result.passed for result in results)


def test_verifications(stored):
    assert_extends(stored["matrix verification"].to_json(), stored["matrix verification as JSON"])
    assert stored["route verification"].passed
    assert len(stored["route verification"].routes) == 26
