"""Each kind of comparison passes as it stands, and fails once a route is wrong."""

from dataclasses import replace
from fractions import Fraction

import pytest

from ising_exact import Lattice
from ising_exact.observables import agreement
from ising_exact.routes.registry.exact import FORMULAS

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
