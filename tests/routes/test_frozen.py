"""The lowest excitations against the general formulas, where it is barely cold enough for them."""

from fractions import Fraction
from itertools import product

import pytest

from ising_exact import Lattice
from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import Side
from ising_exact.model.lattice import Boundary
from ising_exact.numbers.jets import coefficients, is_finite, variable
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.routes import frozen
from ising_exact.routes.infinite.strip import Strip
from ising_exact.solving.ball_routes import ball_route
from ising_exact.solving.methods.closed_forms import lowest_level

PAIRS = [(6, 6), (8, 7), (30, 30), (30, 29), (40, "1/50"), ("1/50", 40), (2, 25), (25, 2), (9, 40)]


def judged(jets, exact):
    """Whether one of `jets` has six digits. All that are finite must hold the exact values."""
    jets = [coefficients(jet) for jet in jets if is_finite(jet)]
    assert all(term.rel_accuracy_bits() > 300 for term in coefficients(exact))
    assert all(a.overlaps(b) for jet in jets for a, b in zip(jet, coefficients(exact), strict=True))
    return any(all(term.rel_accuracy_bits() > 20 for term in jet) for jet in jets)


@pytest.mark.parametrize(
    ("boundary", "sizes"),
    [
        ("fixed", [(1, 1), (1, 4), (2, 2), (5, 3)]),
        ("antiperiodic", [(3, 3), (3, 4), (7, 4)]),
        ("open", [(2, 3), (4, 5)]),
        ("cylinder", [(3, 2), (4, 3)]),
    ],
)
def test_finite_lattices(boundary, sizes):
    narrow = 0
    for size, pair in product(sizes, PAIRS):
        lattice, (Jh, Jv) = Lattice(*size, boundary), map(Fraction, pair)
        with working_precision(1000, 3):
            route, couplings = ball_route(lattice), Couplings(Jh, Jv, to_ball(1), 2)
            ground = variable(couplings.beta, 2) * to_ball(lowest_level(lattice, Jh, Jv).energy)
            exact = route.log_partition(lattice, couplings, all_modes=True) + ground
            narrow += judged(frozen.of_lattice(lattice, couplings), exact)
    assert narrow >= 2 * len(sizes)


@pytest.mark.parametrize("end", Boundary)
@pytest.mark.parametrize("M", [2, 3, 4, 7])
def test_strips(M, end):
    twisted = end is Boundary.ANTIPERIODIC
    M += 3 * (twisted and M == 2)  # or the two bonds across would cancel
    for pair in PAIRS:
        Jh, Jv = map(Fraction, pair)
        with working_precision(1000, 3):
            couplings = Couplings(Jh, Jv, to_ball(1), 2)
            energy = Jh * M + Jv * (M - (end is Boundary.OPEN) - 2 * twisted)
            exact = Strip(M, end, couplings)._from_modes() - variable(to_ball(1), 2) * to_ball(
                energy
            )
            sides = Side(10**18, Jh, Boundary.PERIODIC), Side(M, Jv, end)
            is_narrow = judged(frozen.of_strip(*sides, couplings), exact)
        assert is_narrow or (Jh if twisted else max(Jh, Jv)) < 25
