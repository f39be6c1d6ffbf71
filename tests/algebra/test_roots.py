from fractions import Fraction
from math import prod

import numpy as np
import pytest
from flint import acb, arb, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import ComputationError
from ising_exact.algebra.roots import certified as roots
from ising_exact.algebra.roots import local as local_roots
from ising_exact.algebra.roots.graeffe import first_level
from ising_exact.algebra.roots.nearest import Hints, nearest_roots
from ising_exact.algebra.roots.search import Approximation
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.runtime.execution import Execution
from tests.effort import examples

X = fmpz_poly([0, 1])
HERE = Execution(workers=1)
factors = st.lists(st.integers(-9, 9), min_size=2, max_size=7).map(fmpz_poly).filter(bool)


def guesses(count):
    return 1.1 * np.exp(1j * np.arange(1, count + 1))


def solve(polynomial, bits=60):
    return roots.certified_roots(polynomial, bits, guesses, HERE)


def assert_matches_flint(found, polynomial, bits):
    with working_precision(4 * bits + 600):
        expected = polynomial.complex_roots()
        assert len(found) == len(expected)
        for root, multiplicity in expected:
            assert any(ball.overlaps(root) and count == multiplicity for ball, count in found)
        for ball, _ in found:
            for part in (ball.real, ball.imag):
                assert part.is_zero() or part.rad() < abs(part) * arb(2) ** -(bits - 1)


@examples(60)
@given(factors, factors, factors, factors, st.integers(1, 3), st.integers(10, 200))
def test_roots_with_every_symmetry(plain, even, folded, repeated, power, bits):
    mirror_image = fmpz_poly(folded.coeffs()[::-1])
    for polynomial in (plain * even(X * X) * repeated**power, folded * mirror_image):
        assert_matches_flint(solve(polynomial, bits), polynomial, bits)


@pytest.mark.parametrize(
    "polynomial",
    [
        prod(X - n for n in range(2, 42)),
        X**30 - 2 * (100 * X - 1) ** 2,
        (10**40 * (X - 2)) ** 2 + 1,
        (10**30 * X - 1) ** 2 + 10**60,
        (X - 10**30) * (10**25 * X - 1) * (X * X + X + 3),
    ],
    ids=["Wilkinson", "Mignotte", "nearly real", "nearly imaginary", "far apart"],
)
def test_hard_polynomials(polynomial):
    assert_matches_flint(solve(polynomial, 300), polynomial, 300)
    assert_matches_flint(solve(polynomial, 20), polynomial, 20)


def test_only_roots_on_the_unit_circle_have_imaginary_logarithms():
    big = 10**40
    beside = big * X * X + big * X + big + 1
    # Two roots on the circle, two pairs x and 1/x just beside it, and two more without partners.
    polynomial = (
        (X * X - X + 1) * beside * fmpz_poly(beside.coeffs()[::-1]) * (beside + big * X // 2)
    )
    found = roots.certified_logarithms(polynomial, 20, guesses, HERE)
    assert sorted(y.real.is_zero() for y, _ in found) == [False] * 6 + [True] * 2
    assert all(y.real.is_zero() or 0 < abs(y.real) < 1e-39 for y, _ in found)


def test_a_root_found_twice_is_not_certified(monkeypatch):
    nodes = [
        Approximation(acb(2.01), 1.0),
        Approximation(acb(1.99), 1.0),
        Approximation(acb(5), 1.0),
    ]
    monkeypatch.setattr(roots, "approximate_roots", lambda *_: nodes)
    with pytest.raises(ComputationError, match="withheld"):
        solve((X - 2) * (X - 3) * (X - 5))


def log_cosh_product(*rates):
    def log_values(points, bits):
        with working_precision(bits + 20):
            return [sum((to_ball(u * rate).cosh().log() for rate in rates), arb(0)) for u in points]

    return log_values


def test_local_roots_are_all_found_even_close_ones():
    rates = (Fraction(5), Fraction(2), Fraction(2000001, 10**6))
    boxes = local_roots.roots_in_unit_disc(log_cosh_product(*rates), 80, HERE)
    with working_precision(300):
        heights = [n * arb.pi() / to_ball(2 * rate) for rate in rates for n in (-3, -1, 1, 3)]
        inside = [acb(0, height) for height in heights if abs(height) < 1]
        assert len(boxes) == len(inside) == 8
        assert all(any(box.contains(root) for box in boxes) for root in inside)
        assert all(box.rad() < 2.0**-80 for box in boxes)


def test_a_double_local_root_is_withheld():
    with pytest.raises(ComputationError, match="told apart"):
        local_roots.roots_in_unit_disc(log_cosh_product(2, 2), 10, HERE)


def test_the_bound_on_the_interpolant_holds_on_the_rim():
    sampling = local_roots.Sampling(values=24, bits=200, reach=4.0)
    with working_precision(300):
        size = 2 * arb(3 * 4).cosh()
        polynomial, error = local_roots._interpolate(log_cosh_product(3), sampling, size)
        scaled = [polynomial(u) / (3 * u).cosh() for u in map(acb, (0, 1, 1j, -0.6 + 0.8j))]
        assert error < abs(scaled[0]) / 1000
        assert all(abs(value - scaled[0]) < 3 * error for value in scaled)


def pair(real, imag, scale):
    """The polynomial of the roots (−real ± i·imag)/scale."""
    return (scale * X + real) ** 2 + imag**2


FAR = (X**2 + 3 * X + 7) ** 60 * (X + 2) ** 50


def nearest(polynomial, count, margin=0.04):
    return nearest_roots(polynomial, lambda: arb(1), count, 100, Hints(1.5, margin), HERE)


@pytest.mark.parametrize("scale", [10**3, 10**12, 10**30])
def test_nearest_roots_are_in_order_however_close(scale):
    parts = [(0, 11 * scale // 10), (0, 11 * scale // 10 + 1), (3 * scale // 10, 4 * scale // 5)]
    found = nearest(FAR * prod(pair(*part, scale) for part in parts), 3)
    with working_precision(1000):
        expected = [acb(-real, imag) / scale for real, imag in parts]
        assert len(found) == 3
        assert all(map(acb.contains, found, expected))


def test_nearest_roots_leave_real_and_multiple_ones_to_exact_algebra():
    assert nearest(FAR * pair(0, 11, 10) * (4 * X + 1), 1) is None
    assert nearest(FAR * pair(0, 11, 10) ** 2, 1) is None


def test_a_root_that_is_not_the_nearest_is_not_certified(monkeypatch):
    polynomial = FAR * pair(0, 9, 8) * pair(0, 4609, 4096)
    assert nearest(polynomial, 1)[0].contains(acb(0, 9) / 8)
    monkeypatch.setattr(
        "ising_exact.algebra.roots.nearest.enclose", lambda *_: [acb(0, 4609) / 4096]
    )
    assert nearest(polynomial, 1) is None


@pytest.mark.parametrize("reach", [0.1, 1.5])
def test_the_bound_of_each_level_holds_on_the_rim(reach):
    polynomial = FAR * pair(0, 1, 1) * pair(1, 9, 10)
    centre = arb(0.9)
    levels = [first_level(polynomial, centre, reach, 0.04, 400)]
    for margin in (0.1, None, 0.3):
        levels.append(levels[-1].squared(margin))
    levels.append(levels[-1].shortened(30))

    def exact(depth, u):
        if depth == 4:
            return exact(3, u)
        v = levels[depth].radius * u
        if depth == 0:
            return polynomial(centre * (1 + v))
        return exact(depth - 1, v.sqrt()) * exact(depth - 1, -v.sqrt())

    with working_precision(4000):
        for depth, level in enumerate(levels):
            assert level.accuracy > 20
            for u in (acb(1), acb(-1), acb(0, 1), acb(3, 4) / 5):
                # The multiple is known only through the constant term, which has its error too.
                ratio = exact(depth, u) / exact(depth, acb(0))
                distance = abs(level.polynomial(u) - level.polynomial[0] * ratio)
                assert distance < level.error * (1 + abs(ratio))
