"""The formulas whose cost does not depend on the size, against the sums over all modes.

Each runs with far more precision than its truncation is set for, so that only its bound can cover
the difference.
"""

from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import Lattice
from ising_exact.algebra.sparse_sums import SumRule
from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import as_ferromagnet
from ising_exact.model.temperatures import critical_beta
from ising_exact.numbers.jets import coefficients, variable
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.numbers.small_jets import order_of
from ising_exact.routes.open_row import few_rows as few_rows_module
from ising_exact.routes.open_row.few_rows import few_rows
from ising_exact.routes.open_row.frozen_rows import FrozenRows
from ising_exact.routes.open_row.modes import modes
from ising_exact.routes.open_row.sparse_modes import SparseModes, row_rule
from ising_exact.routes.product import balls, cylinder, saddle, sparse, torus, walks, walls
from ising_exact.routes.product.modes import Transfer
from ising_exact.routes.spectral import determinant, interpolation, rectangle, sparse_determinant
from ising_exact.solving.ball_routes import ball_route
from tests.effort import examples
from tests.strategies import BOUNDARIES

TORI = [name for name in BOUNDARIES if "open" not in name]
ratios = st.sampled_from([1, 1, Fraction(1, 3), Fraction(7, 2), Fraction(1, 40), 25]).map(Fraction)
# β/β_c − 1, in units of 1/M: T_c, the scaling window with the soft-mode threshold, both phases.
offsets = st.just(0) | st.fractions(-4, 4, max_denominator=50) | st.integers(-140, 400)
truncations = st.integers(8, 60)


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(400, series_length=3):
        yield


def near_critical(Jv, offset, M):
    return critical_beta(Fraction(1), Jv) * to_ball(1 + Fraction(offset) / max(M, 150))


def transfer(lattice, Jv, beta, order=2):
    axis, ring, _ = as_ferromagnet(lattice, Fraction(1), Fraction(Jv))
    return Transfer(axis, ring, variable(beta, order))


def encloses(outer, inner):
    pairs = zip(coefficients(outer), coefficients(inner), strict=True)
    return all(a.is_finite() and a.contains(b) for a, b in pairs)


def assert_tight(found, exact, tolerance, scale):
    """`found` holds `exact`, and its k-th coefficient is narrower than tolerance · scale^k."""
    assert encloses(found, exact)
    assert all(ball.rad() < tolerance * scale**k for k, ball in enumerate(coefficients(found)))


def open_determinants(L, M, Jv, beta, bits, order=2):
    Kh = variable(beta, order)
    Kv = Kh * to_ball(Jv)
    rule = row_rule(M, bits, float(beta), float(beta * to_ball(Jv)), order)
    assert rule.levels
    found = sparse_determinant.log_determinant(SparseModes(M, Kh, Kv, rule), L, M)
    return found, determinant.log_determinant(modes(M, Kh, Kv), L)


@examples(14)
@given(st.integers(220, 330), st.sampled_from([0.3, 1, 3, 1e6]), ratios, offsets, truncations)
def test_the_open_rectangle(M, shape, Jv, offset, bits):
    beta = near_critical(Jv, offset, M)
    # The shape is that in correlation lengths, which a weak J_v shortens along M.
    L = int(M * shape * max(1, 1 / float((2 * beta * to_ball(Jv)).sinh())))
    found, exact = open_determinants(L, M, Jv, beta, bits)
    assert_tight(found, exact, 1e3 * L * M * 2.0**-bits, 10 * M * (1 + Jv) * (1 + L / M))


@pytest.mark.parametrize("M", [240, 241])
def test_the_threshold_of_the_soft_mode_is_no_special_case(M):
    K = arb(0.44)
    for _ in range(9):  # M (B − A) = 1, by Newton's method
        up, down = (2 * variable(K, 1)).exp(), (-2 * variable(K, 1)).exp()
        miss, slope = coefficients(M * (up + down) * ((up - down) / 4 - 0.5) - 1)
        K = (K - miss / slope).mid()
    assert abs(SparseModes(M, K, K, SumRule(2, M + 1, 4, 400)).first_y) < 1e-90
    assert_tight(*open_determinants(M, M, Fraction(1), K, 60), 1e-12, M)


@pytest.mark.parametrize("most", [12, 20])
def test_the_bound_covers_the_modes_that_the_determinant_drops(most):
    K, M = variable(near_critical(Fraction(1), 0, 1), 2), 40
    row = SparseModes(M, K, K, SumRule(2, M + 1, 4, 400))  # whose sums are taken in full
    found = sparse_determinant.log_determinant(row, 3 * M, most)
    exact = determinant.log_determinant(modes(M, K, K), 3 * M)
    assert_tight(found, exact, 1e-20, 1e13)
    assert abs(found[0].mid() - exact[0]) > 1e-100


def test_a_short_rectangle_keeps_every_mode_in_its_determinant():
    beta = near_critical(Fraction(1), 0, 1)
    assert_tight(*open_determinants(2, 120, Fraction(1), beta, 30, order=1), 1e-8, 1e4)


@examples(6)
@given(st.integers(200, 330), st.integers(150, 2000), offsets, truncations)
def test_the_open_rectangle_in_its_length(M, L, offset, bits):
    beta = near_critical(Fraction(1), offset, M)
    found, exact = open_determinants(variable(arb(L), 1), M, Fraction(1), beta, bits, order=0)
    assert_tight(found, exact, 1e3 * L * M * 2.0**-bits, 1)


@pytest.mark.parametrize(("offset", "bits"), [(0, 30), (-300, 20), (10**5, 20)])
def test_the_derivative_in_length_from_whole_lengths(offset, bits):
    L, M = 30_000, 30_001
    couplings = Couplings(Fraction(1), Fraction(1), near_critical(Fraction(1), offset, M))
    with working_precision(110, 2):
        row = SparseModes(M, couplings.beta, couplings.beta, row_rule(M, 100, 0.4, 0.4, 0))
        found = interpolation.log_partition_in_length(
            row, L, bits, lambda length: rectangle.log_partition(Lattice(length, M), couplings)
        )
        exact = rectangle.log_partition_in_length(Lattice(L, M), couplings)
    assert found[1].contains(exact[1]) and found[1].rad() < 20 * M * 2.0**-bits


def test_the_force_on_a_wide_critical_strip_is_that_of_conformal_field_theory():
    """Per unit of width ln Z holds π/48L, with the central charge ½."""
    L, M = 10**9, 10**15
    with working_precision(150, 2):
        couplings = Couplings(Fraction(1), Fraction(1), near_critical(Fraction(1), 0, 1))
        jet = rectangle.log_partition_in_length(Lattice(L, M), couplings)
        bulk = arb.const_log2() / 2 + 2 * arb.const_catalan() / arb.pi()
        force = (jet[1] + arb("0.18173141698441875347")) / M - bulk
    assert abs(force * L * L + arb.pi() / 48) < 1e-6


def direct_product(step):
    with working_precision(800):
        fine = Transfer(step.axis, step.ring, step.beta)
        return (torus.log_partition if step.axis.wraps else cylinder.log_partition_by_rings)(fine)


def sparse_product(step, length, bits):
    in_length, order = not isinstance(length, int), order_of(step.beta)
    if step.axis.wraps:
        return sparse.log_partition_of_torus(step, length, sparse.torus_rule(step, bits, order))
    rule = sparse.cylinder_rule(step, bits, order, in_length=in_length)
    return sparse.log_partition_of_cylinder(step, length, rule)


@examples(40)
@given(
    st.integers(300, 500),
    st.sampled_from([3, 100, 400, 10**4, 10**12]),
    st.sampled_from([name for name in BOUNDARIES if not name.endswith("open")]),
    ratios,
    offsets,
    truncations,
)
def test_tori_and_cylinders(M, L, boundary, Jv, offset, bits):
    if boundary.startswith("anti"):  # its sectors cancel, unless the walls are light
        L, offset, Jv, bits = max(L, M), min(offset, 2), max(Jv, 1), bits + 40
    step = transfer(Lattice(L, M, boundary), Jv, near_critical(Jv, offset, M).mid())
    spare = 40 * boundary.startswith("anti")
    tolerance = 1e3 * L * M * 2.0 ** (spare - bits)
    assert_tight(sparse_product(step, L, bits), direct_product(step), tolerance, 50 * (L + M))


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
@pytest.mark.parametrize(("L", "M", "beta"), [(60, 9, 0.4), (70, 400, 0.43), (80, 401, 0.46)])
def test_the_derivative_in_length_is_that_of_the_values_at_whole_lengths(boundary, L, M, beta):
    """Against a central difference of order 24, which so smooth a function allows."""
    couplings, n = Couplings(Fraction(1), Fraction(1), arb(beta)), 12
    with working_precision(160, 2):
        found = balls.log_partition_in_length(Lattice(L, M, boundary), couplings)
        values = {
            i: balls.log_partition(Lattice(L + i, M, boundary), couplings) for i in range(-n, n + 1)
        }
        weights = {i: arb.bin_uiui(2 * n, n + i) / arb.bin_uiui(2 * n, n) for i in values if i}
        slope = -sum(weight * (-1) ** abs(i) * values[i] / i for i, weight in weights.items())
    assert found[0].overlaps(values[0]) and abs(found[1] - slope) < 1e-18


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
@pytest.mark.parametrize(("L", "M"), [(1, 1), (2, 1), (1, 3), (2, 2)])
def test_the_smallest_sides_have_a_derivative_in_length(boundary, L, M):
    lattice, couplings = Lattice(L, M, boundary), Couplings(Fraction(1), Fraction(2), arb(0.5))
    with working_precision(100, 2):
        found = balls.log_partition_in_length(lattice, couplings)
        assert found[0].overlaps(balls.log_partition(lattice, couplings)) and found[1].rad() < 1e-20


@pytest.mark.parametrize("boundary", ["torus", "antiperiodic", "cylinder", "open,antiperiodic"])
@pytest.mark.parametrize("offset", [-30, 0, 2])
def test_the_bound_on_the_derivative_in_length(boundary, offset):
    step = transfer(Lattice(500, 400, boundary), 1, near_critical(Fraction(1), offset, 400), 0)
    length = variable(arb(500), 1)
    assert_tight(sparse_product(step, length, 50), sparse_product(step, length, 350), 1e-8, 100)


def test_without_the_bound_of_the_rule_the_true_values_are_missed(monkeypatch):
    monkeypatch.setattr(SumRule, "alternating_error", arb(0))
    beta = near_critical(Fraction(1), 0, 1)
    assert not encloses(*open_determinants(250, 250, Fraction(1), beta, 20))
    for boundary in "torus", "cylinder":
        step = transfer(Lattice(9, 300, boundary), 1, beta.mid())
        assert not encloses(sparse_product(step, 9, 20), direct_product(step))


def diagonal_weights(L, M, Jv, beta, bits):
    step = transfer(Lattice(L, M, "antiperiodic"), Jv, arb(beta))
    with working_precision(700):
        exact = walls.wall_weights(Transfer(step.axis, step.ring, step.beta))[1]
    return saddle.diagonal_wall_weight(step, bits), exact


@examples(12)
@given(
    st.integers(150, 220),
    st.integers(450, 900),  # the routes take the direction of the heavier straight wall
    st.sampled_from([1, 2, Fraction(1, 2)]),
    st.sampled_from([0.75, 1, 4, 30]),
    st.integers(30, 70),
)
def test_the_diagonal_wall_from_its_saddle_point(M, L, Jv, beta, bits):
    found, exact = diagonal_weights(L, M, Jv, beta, bits)
    assert_tight(found, exact, exact[0] * 2.0**-bits, 1e5 * (L + M) * (1 + beta))


def test_without_its_bound_the_saddle_point_misses(monkeypatch):
    monkeypatch.setattr(saddle, "cauchy_error", lambda *_: 0)
    assert not encloses(*diagonal_weights(200, 150, 1, 1, 30))


@examples(30)
@given(
    st.integers(3, 12), st.integers(3, 12), st.integers(1, 3), st.integers(4, 9), st.integers(0, 9)
)
def test_walls_as_sums_over_walks(L, M, Jv, beta, extra):
    step = transfer(Lattice(L, M, "antiperiodic"), Jv, arb(beta))
    along, around, diagonal = walks.wall_weights(step, extra)
    with working_precision(1200):
        exact = Transfer(step.axis, step.ring, step.beta)
        pairs = zip((around, diagonal), walls.wall_weights(exact), strict=True)
        for found, true in *pairs, (along, walls.wall_weights(exact.turned())[0]):
            accuracy = 8 * (6 * (L + M + 1) * arb(-2 * beta).exp()) ** (extra + 1)
            assert_tight(found, true, true[0] * accuracy, 1e3 * (L + M))


def by_rows(lattice, couplings, bits):
    """Each way to extrapolate, and ln Z itself."""

    def route(lattice, couplings):
        return ball_route(lattice).log_partition(lattice, couplings, all_modes=True)

    found = [rows.log_partition(route) for rows in few_rows(lattice, couplings, bits)]
    with working_precision(3000):
        return found, route(lattice, couplings)


@examples(60)
@given(
    st.integers(3, 40),
    st.integers(26, 31),
    st.sampled_from(BOUNDARIES),
    st.sampled_from(
        [(12, 12), (14, "1/50"), (15, "1e-3"), (12, 30), ("1/2", "1e-10"), ("1e-9", "1e-9")]
    ),
    truncations,
)
def test_many_rows_from_a_few(L, M, boundary, J, bits):
    couplings = Couplings(*map(Fraction, J), arb(1), 2)
    with working_precision(1000):
        found, exact = by_rows(Lattice(L, M, boundary), couplings, bits)
    assert found or boundary.startswith("anti")
    for jet in found:
        assert_tight(jet, exact, 100 * M * 2.0**-bits, 1)


@pytest.mark.parametrize("boundary", ["open", "torus", "periodic,antiperiodic"])
def test_without_its_bound_the_extrapolation_misses(boundary, monkeypatch):
    monkeypatch.setattr(few_rows_module, "cauchy_error", lambda *_: 0)
    couplings = Couplings(Fraction(12), Fraction(1, 50), arb(1), 2)
    with working_precision(1000):
        (found,), exact = by_rows(Lattice(20, 30, boundary), couplings, 20)
    assert not encloses(found, exact)


@examples(60)
@given(
    st.integers(2, 9),
    st.integers(3, 9),
    st.sampled_from([name for name in BOUNDARIES if not name.startswith("anti")]),
    st.integers(4, 9),
    st.sampled_from(["1e-3", "1/5", 1, 4, 12]),
)
def test_rows_with_one_break(L, M, boundary, Jh, Jv):
    lattice, couplings = Lattice(L, M, boundary), Couplings(Fraction(Jh), Fraction(Jv), arb(1), 2)
    row, across, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    with working_precision(1500):
        found = FrozenRows(row, across, arb(1), 2).log_partition()
    with working_precision(3000):
        exact = ball_route(lattice).log_partition(lattice, couplings, all_modes=True)
    two_breaks = (L * M * arb(-2 * Jh).exp()) ** (4 if row.wraps else 2)
    assert_tight(found, exact, 20 * two_breaks, 1e4 * L * M)
    assert abs(found[0].mid() - exact[0]) > 1e-300 or L == 2  # the bound is needed
