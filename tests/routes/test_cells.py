"""The triangular, honeycomb and kagome lattices, against their bonds and published values."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
from flint import acb, arb

from ising_exact.errors import InputError
from ising_exact.model.critical import critical_coupling
from ising_exact.numbers.jets import coefficients, variable
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.numbers.quadrature import integral
from ising_exact.routes.cells import cylinder, infinite, torus
from ising_exact.routes.cells.dispersion import dispersion

# Each bond joins two of (site, step along L, step along M).
A, B, C = (0, 0, 0), (1, 0, 0), (2, 0, 0)
BONDS = {
    "triangular": [(A, (0, 1, 0)), (A, (0, 0, 1)), (A, (0, 1, 1))],
    "honeycomb": [(A, B), (B, (0, 1, 0)), (B, (0, 0, 1))],
    "kagome": [(A, B), (B, C), (C, A), (B, (0, 1, 0)), (C, (0, 0, 1)), ((1, 0, 1), (2, 1, 0))],
}
SITES = {"triangular": 1, "honeycomb": 2, "kagome": 3}
TWISTS = list(product((0, 1), repeat=2))
ONE = Fraction(1)

every_kind = pytest.mark.parametrize("kind", BONDS)
both_signs = pytest.mark.parametrize("J", [Fraction(3, 2), Fraction(-3, 2)], ids=["ferro", "anti"])


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(200, 3):
        yield


def assert_same(first, second, tolerance=1e-40):
    for ours, theirs in zip(coefficients(first), coefficients(second), strict=True):
        assert ours.overlaps(theirs)
        assert abs(ours - theirs) < tolerance


def bond_sums(kind, rings, L, M, twists):
    """Σ ±σσ' over the bonds of L rings of cells, for every state of `rings` rings of spins."""
    states = np.arange(2 ** (rings * M * SITES[kind]))
    total = np.zeros_like(states)
    for l, m, bond in product(range(L), range(M), BONDS[kind]):
        flips = 0
        for site, along, across in bond:
            (seam_L, row), (seam_M, column) = divmod(l + along, rings), divmod(m + across, M)
            flips += states >> ((row * M + column) * SITES[kind] + site)
            flips += seam_L * twists[0] + seam_M * twists[1]
        total += 1 - 2 * (flips % 2)
    return total


@cache
def levels(kind, L, M, twists):
    return Counter(bond_sums(kind, L, L, M, twists).tolist())


def enumerated(kind, L, M, twists, J, beta, order):
    K = variable(beta, order) * to_ball(J)
    return sum(count * (K * s).exp() for s, count in levels(kind, L, M, twists).items()).log()


def transfer_exponents(kind, M, twist):
    return bond_sums(kind, 2, 1, M, (0, twist)).reshape(2 ** (M * SITES[kind]), -1)


def log_spectral_radius(matrix):
    return np.log(np.abs(np.linalg.eigvals(matrix)).max())


@every_kind
@both_signs
def test_small_tori_match_enumeration(kind, J):
    betas = [arb(1) / 1000, arb(1) / 7, critical_coupling(kind) / to_ball(abs(J)), arb(2)]
    sizes = [(L, M) for L, M in product(range(1, 6), repeat=2) if L * M * SITES[kind] <= 12]
    for (L, M), twists, beta in product(sizes, TWISTS, betas):
        for order in (0, 1, 2) if L == M else (2,):
            arguments = kind, L, M, twists, J, beta, order
            assert_same(torus.log_partition(*arguments), enumerated(*arguments), 1e-35)


@every_kind
@both_signs
def test_tori_and_cylinders_match_a_transfer_matrix(kind, J):
    for M, twist, beta in product(range(1, 6 // SITES[kind] + 1), (0, 1), (0.125, 0.5)):
        matrix = np.exp(float(J) * beta * transfer_exponents(kind, M, twist))
        ours = cylinder.log_partition_per_site(kind, M, twist, J, arb(beta), 0)
        assert float(ours) * M * SITES[kind] == pytest.approx(log_spectral_radius(matrix), 1e-11)
        for L, seam in product((7, 12), (0, 1)):
            power = np.linalg.matrix_power(matrix, L)
            expected = np.log(np.trace(power[::-1] if seam else power))
            for sides, twists in ((L, M), (seam, twist)), ((M, L), (twist, seam)):
                ours = torus.log_partition(kind, *sides, twists, J, arb(beta), 0)
                assert float(ours) == pytest.approx(expected, 1e-13)


@every_kind
@both_signs
def test_a_long_torus_grows_like_the_cylinder(kind, J):
    # The widest ring is far enough from T_c to be computed from the plane.
    for M, twist, beta in product((1, 3, 6, 400), (0, 1), (arb(1) / 16, arb(3) / 4)):
        L = 10**15
        with working_precision(400, 3):
            step = torus.log_partition(kind, 2 * L, M, (0, twist), J, beta, 2)
            step -= torus.log_partition(kind, L, M, (0, twist), J, beta, 2)
        ours = cylinder.log_partition_per_site(kind, M, twist, J, beta, 2)
        gap = ours - step / (L * M * SITES[kind])
        assert all(abs(term) < 1e-40 for term in coefficients(gap))


@every_kind
@pytest.mark.parametrize("ratio", [-1, 0.5, 0.96, 1.04, 2])
def test_a_large_torus_matches_the_plane(kind, ratio):
    """Near T_c, and in the triangular antiferromagnet, this tests the series in δ."""
    J, beta = Fraction(ratio), critical_coupling(kind)
    if ratio < 0:
        beta = arb(9) / 8
    ordered = ratio > 1 or (ratio < 0 and kind == "honeycomb")
    large = torus.log_partition(kind, 701, 700, (0, 0), J, beta, 2) - ordered * arb(2).log()
    plane = infinite.log_partition_per_site(kind, J, beta, 2, False)
    gap = plane - large / (701 * 700 * SITES[kind])
    assert all(abs(term) < 1e-18 for term in coefficients(gap))


@pytest.mark.parametrize("K", [-1.125, -0.25, 0.125, 0.265625, 0.28125, 3])
def test_the_triangular_plane_matches_houtappels_integral(K):
    sinh, cosh = arb(2 * K).sinh_cosh()

    def integrand(phi, analytic):
        a, c = cosh**3 + sinh**3 - sinh * phi.cos(), 2 * sinh * (phi / 2).cos()
        roots = (a + c).sqrt(analytic=analytic) + (a - c).sqrt(analytic=analytic)
        return roots.log(analytic=analytic)

    with working_precision(260):
        expected = (integral(integrand, 0, acb.pi(), abs_tol=1e-45, rel_tol=1e-45) / acb.pi()).real
    assert_same(
        infinite.log_partition_per_site("triangular", Fraction(K), arb(1), 0, False), expected
    )


@every_kind
def test_the_critical_plane_is_the_limit_from_both_sides(kind):
    beta = critical_coupling(kind)
    critical = coefficients(infinite.log_partition_per_site(kind, ONE, beta, 2, True))
    assert critical[2].is_zero()
    for shift in (-1e-30, 1e-30):
        near = coefficients(infinite.log_partition_per_site(kind, ONE, beta + shift, 2, False))
        assert abs(near[0] - critical[0] - shift * critical[1]) < 1e-55
        assert abs(near[1] - critical[1]) < 1e-26
        assert near[2] > 30 and near[2].rad() < 1e-25


@every_kind
def test_the_critical_torus_matches_conformal_field_theory(kind):
    """Ferdinand and Fisher's (θ₂ + θ₃ + θ₄)/2η, for a rhombus of 60°."""
    beta, tau = critical_coupling(kind), acb(0.5, arb(3).sqrt() / 2)
    thetas = acb(0).modular_theta(tau)[1:]
    expected = (sum(map(abs, thetas)) / (2 * abs(tau.modular_eta()))).log()
    bulk = infinite.log_partition_per_site(kind, ONE, beta, 0, True) * 300**2 * SITES[kind]
    assert abs(torus.log_partition(kind, 300, 300, (0, 0), ONE, beta, 0) - bulk - expected) < 1e-9


def test_published_values():
    root = arb(3).sqrt()
    # Houtappel; Syôzi; Kramers and Wannier
    assert_same(critical_coupling("triangular").tanh(), 2 - root)
    assert_same(critical_coupling("honeycomb").tanh(), 1 / root)
    assert_same((4 * critical_coupling("kagome")).exp(), 3 + 2 * root)
    assert_same((2 * critical_coupling("square")).sinh(), arb(1))
    beta = critical_coupling("triangular")
    ln_Z, slope = coefficients(infinite.log_partition_per_site("triangular", ONE, beta, 1, True))
    assert abs(-ln_Z / beta + 3.2025324866) < 1e-10  # TNRKit.jl, pull request 109
    assert_same(slope, arb(2))  # Houtappel
    assert abs(infinite.ground_level("triangular", -ONE)[1] - 0.323066) < 5e-7  # Wannier
    assert abs(infinite.ground_level("kagome", -ONE)[1] - 0.50183) < 5e-6  # Kano and Naya


@every_kind
@both_signs
def test_ground_levels_are_the_cold_limits(kind, J):
    beta = arb(100)

    def check(level, ln_Z):
        energy, entropy = level
        assert isinstance(energy, Fraction)
        assert abs(ln_Z[1] + to_ball(energy)) < 1e-45
        assert abs(ln_Z[0] - beta * ln_Z[1] - entropy) < 1e-45

    check(infinite.ground_level(kind, J), infinite.log_partition_per_site(kind, J, beta, 1, False))
    for M, twist in product((1, 2, 3, 4, 6, 301), (0, 1)):
        ln_Z = cylinder.log_partition_per_site(kind, M, twist, J, beta, 1)
        check(cylinder.ground_level(kind, M, twist, J), ln_Z)


@every_kind
def test_the_magnetization_matches_a_cylinder_with_frozen_ends(kind):
    K, M = (
        2.5 * float(critical_coupling(kind)),
        {"triangular": 7, "honeycomb": 4, "kagome": 3}[kind],
    )
    matrix, spins = np.exp(K * transfer_exponents(kind, M, 0)), M * SITES[kind]
    # Start from a ring of + spins, and stop long before the cylinder turns over.
    left = right = np.eye(len(matrix))[0]
    for _ in range(6):
        left, right = left @ matrix, matrix @ right
    moments = np.array([1 - 2 * state.bit_count() / spins for state in range(len(matrix))])
    expected = left * right @ moments / (left @ right)
    ours = float(infinite.spontaneous_magnetization(kind, arb(K)))
    assert 1 - ours == pytest.approx(1 - expected, rel=1e-3)


@every_kind
def test_the_magnetization_vanishes_at_the_critical_point(kind):
    K = critical_coupling(kind)
    assert infinite.spontaneous_magnetization(kind, K - 1e-40).is_zero()
    assert infinite.spontaneous_magnetization(kind, arb(0)).is_zero()
    at = infinite.spontaneous_magnetization(kind, K)
    assert at.contains(0) and at < 1e-6
    near, nearer = (infinite.spontaneous_magnetization(kind, K + x) for x in (256e-30, 1e-30))
    assert abs(near / nearer - 2) < 1e-15


def jobs(kind, J, beta):
    """Each function, with arguments and its guess at the lost bits."""
    plane = kind, J, beta, 2, False
    yield infinite.log_partition_per_site, plane, infinite.lost_bits(*plane)
    for M, twist in product((3, 6, 100), (0, 1)):
        ring = kind, M, twist, J, beta, 2
        yield cylinder.log_partition_per_site, ring, cylinder.lost_bits(M, J, beta, 2)
    for sides, twists in product([(3, 3), (40, 40), (9, 100)], TWISTS):
        finite = kind, *sides, twists, J, beta, 2
        yield torus.log_partition, finite, torus.lost_bits(*finite)


@every_kind
@pytest.mark.parametrize("J", [ONE, -ONE], ids=["ferro", "anti"])
def test_any_precision_encloses_and_the_guessed_bits_suffice(kind, J):
    near = (critical_coupling(kind) + 1e-12).mid()
    for beta in (arb(1e-100), near, arb(1), arb(50)):
        for function, arguments, lost in jobs(kind, J, beta):
            with working_precision(60 + lost, 3):
                fine = coefficients(function(*arguments))
            assert all(term.rad() < 2.0**-50 for term in fine), arguments
            for bits in (4, 30):
                with working_precision(bits, 3):
                    coarse = coefficients(function(*arguments))
                assert all(a.overlaps(b) for a, b in zip(coarse, fine, strict=True)), arguments


def test_guessed_times_follow_the_work():
    beta = critical_coupling("kagome")

    def seconds(L, M):
        return torus.estimated_seconds("kagome", L, M, (0, 0), ONE, beta, 2, 200)

    assert seconds(10**9, 10) == seconds(10, 10**9) < seconds(10**4, 10**4) / 100
    far, at = (cylinder.estimated_seconds("kagome", 10**9, ONE, b, 2, 200) for b in (arb(1), beta))
    assert infinite.estimated_seconds("kagome", ONE, arb(1), 2, False, 200) == far < at / 10**5
    assert cylinder.ground_seconds("kagome", 10**9, -ONE, 200) < 1
    assert cylinder.ground_seconds("triangular", 10**9, -ONE, 200) > 1000


def test_other_kinds_are_refused():
    with pytest.raises(InputError, match="no closed form for 'square'"):
        torus.log_partition("square", 2, 2, (0, 0), ONE, arb(1), 0)
    with pytest.raises(InputError, match="unknown lattice 'dice'"):
        critical_coupling("dice")


@every_kind
@both_signs
def test_the_bound_between_ring_and_plane_holds_for_narrow_rings(kind, J):
    for beta, M, parity in product((1 / 64, 1 / 4, 1), (1, 2, 5, 30), (0, 1)):
        cell = dispersion(kind, J, arb(beta), 2)
        if parity or cell.m[0] > 0:
            gap = cell.mean_log(M, parity) - infinite.per_cell(cell)
            bound = infinite.ring_error(cell.delta, M)
            assert all(bound[k].is_finite() and bound[k].overlaps(gap[k]) for k in range(3))
