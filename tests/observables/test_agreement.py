"""Each kind of comparison passes as it stands, and fails once a route is wrong."""

from dataclasses import replace
from fractions import Fraction

import pytest
from flint import arb

from ising_exact import Lattice
from ising_exact.algebra.sparse_sums import SumRule
from ising_exact.solving.exact_routes import FORMULAS
from ising_exact.verifier.agreement import uniform as agreement

LATTICE = Lattice(3, 4)


@pytest.mark.parametrize(
    "compare",
    [
        lambda: agreement._polynomials(LATTICE),
        lambda: agreement._integrals(LATTICE, "soft mode", ("hankel",), "circles", 15),
        lambda: agreement._enclosure(LATTICE, Fraction(1, 3), Fraction(-1, 2), 15),
    ],
    ids=["exact", "contour", "ball"],
)
def test_a_wrong_route_is_noticed(compare, monkeypatch):
    assert compare().agree
    dimers = FORMULAS["kasteleyn"]

    # This error has the right degrees and symmetries, and keeps the sum rules.
    def wrong(lattice, z, v):
        return dimers.evaluate(lattice, z, v) + 32 * z * z * v * v

    monkeypatch.setitem(FORMULAS, "kasteleyn", replace(dimers, evaluate=wrong))
    assert not compare().agree


@pytest.mark.parametrize("boundary", ["open", "torus", "cylinder"])
def test_a_wrong_rule_for_sums_over_modes_is_noticed(boundary, monkeypatch):
    arguments = Lattice(420, 400, boundary), Fraction(1), Fraction(4, 5), "1", 10
    assert agreement._few_modes(*arguments).agree
    monkeypatch.setattr(SumRule, "differences", 20)
    monkeypatch.setattr(SumRule, "alternating_error", arb(0))
    assert not agreement._few_modes(*arguments).agree
