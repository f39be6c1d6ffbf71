"""The contour judge on identities in u: its paths cover the cell, and enclose every pole."""

from itertools import cycle, product

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Rational, exp, log, sin, sqrt

from ising_exact.elliptic import Segment, UPlane, context
from ising_exact.elliptic.numbers import rounded
from ising_exact.verifier import Domain, Eq, K, M, Regime, Region, cn, dn, eta, gamma, lam, sn, u
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.contour.cover import Cover
from ising_exact.verifier.judges.contour.liouville import laurent_moments
from ising_exact.verifier.judging import run_judge
from ising_exact.verifier.language.jacobi import am, arcsn, v
from ising_exact.verifier.language.notation import Sealed, conjugate
from ising_exact.verifier.language.quantities import P_lam, zeta
from tests.effort import LONG, examples

DIGITS = 50
ONE = sn(u) ** 2 + cn(u) ** 2
x = sympy.Symbol("x")
each_regime = pytest.mark.parametrize("regime", Regime)


def by_contours(left, right, seed=0, **domain):
    return run_judge("contour", Problem.of(Eq(left, right), Domain(**domain)), DIGITS, seed)


def root_of_square(function):
    """It is false exactly where the real part of the function is negative."""
    return sqrt(Sealed(function**2)), function


def cover_of(function, regime):
    site = sampling.sites(Domain(regimes=[regime]), 0, edges=False)[0]
    problem = Problem.of(Eq(function, function), Domain())
    return Cover.of(problem, "u", site, {"M": 4}, DIGITS, 0), UPlane(site.z, site.t, digits=DIGITS)


def point_of(check):
    return {name: sympy.sympify(text, rational=True) for name, text in check.counterexample.point}


# Statements that are true in part of the cell


@each_regime
@pytest.mark.parametrize(
    ("function", "in_mpmath"),
    [
        (cn(u), lambda f: f("cn")),
        (3 - sn(u), lambda f: 3 - f("sn")),
        (10**5 - sn(u), lambda f: 10**5 - f("sn")),
        (10**20 - sn(u), lambda f: 10**20 - f("sn")),
        (10**5 + 1 / (sn(u) - 3 * I), lambda f: 10**5 + 1 / (f("sn") - 3j)),
    ],
)
def test_a_wrong_branch_is_found_however_small_its_region(function, in_mpmath, regime):
    check = by_contours(*root_of_square(function), regimes=[regime])
    assert check.outcome == "refuted"
    point = point_of(check)
    with mpmath.workdps(120):
        k = mpmath.mpmathify((point["t"] - 1 / point["t"]) / (point["z"] - 1 / point["z"]))
        at = mpmath.mpc(*map(mpmath.mpmathify, point["u"].as_real_imag()))
        value = in_mpmath(lambda name: mpmath.ellipfun(name, at, k=k))
        assert value.real < 0
    assert complex(sympy.sympify(check.counterexample.right)) == pytest.approx(complex(value))


@pytest.mark.parametrize(
    "sides",
    [
        root_of_square(10**4 - sn(u / 2)),  # a larger cell
        root_of_square(10**20 - sn(u) / 10**20),  # smaller than any one constant tells
        root_of_square(10**20 - sqrt(sn(u))),
        root_of_square(60 - gamma),
        root_of_square(1000 - sn(3 * u + eta)),
        root_of_square(10**5 + 1 / (sqrt(sn(u)) - 2 - I)),  # a root under a root
        root_of_square(10**5 + 1 / (exp(u) - 2)),  # no period
        root_of_square(10**4 + 1 / (x - 50)),  # far outside any cell
        (root_of_square(10**5 - sn(v))[0] * sn(u), (10**5 - sn(v)) * sn(u)),  # the second variable
        (sqrt(sn(u) * exp(I / 10**5)), sqrt(sn(u)) * exp(I / 10**5 / 2)),  # between two cuts
        (log(lam * exp(I / 10**15)), gamma + I / 10**15),
        (am(u + 2 * K), am(u)),
        (arcsn(sn(u)), u),
        (conjugate(sn(u)), sn(u)),
        (zeta**M, zeta**4),
    ],
    ids=str,
)
def test_their_kin_are_refuted(sides):
    check = by_contours(*sides)
    assert check.outcome == "refuted"
    assert check.counterexample.left != check.counterexample.right


def test_the_far_ends_of_the_critical_strip_are_reached():
    check = by_contours(*root_of_square(10**9 - 1 / cn(u)), regimes=[Regime.CRITICAL])
    assert abs(sympy.re(point_of(check)["u"])) > 20


@examples(3)
@given(
    st.sampled_from([sn(u), cn(2 * u), dn(u + eta), lam, zeta + sn(u) ** 2]),
    st.integers(-9, 9),
    st.integers(1, 9),
    st.integers(0, 30),
    st.sampled_from(Regime),
    st.integers(0, 3),
)
def test_a_wrong_branch_round_any_pole_is_found(function, real, imag, scale, regime, seed):
    with_pole = 10**scale + 1 / (function - Rational(real, 3) - I * Rational(imag, 3))
    root, _ = root_of_square(with_pole)
    assert by_contours(root, with_pole, seed, regimes=[regime]).outcome == "refuted"
    assert (
        by_contours(root**3, root * with_pole**2 * ONE, seed, regimes=[regime]).outcome == "holds"
    )


# Differences that are small everywhere


@each_regime
@pytest.mark.parametrize(
    ("difference", "words"),
    [
        (Rational(1, 10**80) / (sn(u) - 3), "Laurent coefficients of order -1 differ at u = "),
        (Rational(1, 10**70) / sn(u) ** 2, "Laurent coefficients of order -2 differ at u = 0"),
        (Rational(1, 10**48), "along a line"),
        (u / 10**45, "along a line"),
    ],
    ids=["tiny residue", "no residue", "constant", "no pole"],
)
def test_a_tiny_difference_is_refuted(difference, words, regime):
    check = by_contours(ONE + difference, 1, regimes=[regime])
    assert check.outcome == "refuted"
    assert words in check.detail
    assert check.counterexample.left != check.counterexample.right


# Quadrants


def test_a_claim_on_a_quadrant_is_judged_there_and_up_to_its_border():
    quadrant = {"region": Region.QUADRANT}
    assert by_contours(*root_of_square(sn(u)), **quadrant).outcome == "holds"
    assert by_contours(*root_of_square(sn(u)), region=Region.SWAPPED_QUADRANT).outcome == "refuted"
    # The pole η lies on the border. The quadrant sees only the half of it in which Im λ < 0.
    assert by_contours(*root_of_square(1000 + I * lam), **quadrant).outcome == "holds"
    inner_pole = 1 / (sn(u) - Rational(1, 2) - I / 5)
    for function in (1000 - I * lam, sn(u) - Rational(1, 10**7), 10**6 + inner_pole):
        check = by_contours(*root_of_square(function), **quadrant)
        assert min(point_of(check)["u"].as_real_imag()) > 0


# What the check says of itself


@pytest.mark.parametrize(
    ("left", "right", "words"),
    [
        (ONE, 1, "in u, by Liouville's theorem: principal parts at all poles (6 circles)"),
        (ONE * zeta**M, zeta**M, "across the period cell; 8 cases with M = 4 and 6"),
        (ONE / (10**30 - sn(u)), 1 / (10**30 - sn(u)), "by Liouville's theorem"),
        (1 / sympy.expand((sn(u) - 2) ** 3), (sn(u) - 2) ** -3, "by Liouville's theorem"),
        (1 / (x**2 - 10**4), 1 / (x - 100) / (x + 100), "(3 circles), and lines across the plane"),
        (ONE * sn(v), sn(v), "in v, by Liouville's theorem"),
    ],
)
def test_liouville_is_named_where_it_applies(left, right, words):
    check = by_contours(left, right)
    assert (check.outcome, check.digits) == ("holds", DIGITS)
    assert words in check.detail


@pytest.mark.parametrize(
    ("left", "right", "words"),
    [
        (sqrt(4 * sn(u) * ONE), 2 * sqrt(sn(u)), "with cuts"),
        (ONE / (u + sn(u)), 1 / (u + sn(u)), "no period"),
        (sin(3 * u / 7), 3 * sin(u / 7) - 4 * sin(u / 7) ** 3, "no period"),
        (exp(sn(u) * ONE), exp(sn(u)), "the located singular points"),
        (sn(20 * u) ** 2 + cn(20 * u) ** 2, 1, "the located poles"),
    ],
)
def test_and_not_where_it_does_not(left, right, words):
    check = by_contours(left, right, regimes=[Regime.ORDERED])
    assert check.outcome == "holds"
    assert words in check.detail
    assert "Liouville" not in check.detail


def test_sides_that_are_zero_agree_and_a_tiny_one_does_not():
    assert by_contours((ONE - 1) * dn(u), 0).outcome == "holds"
    assert by_contours(exp(-1000) * sn(u), 0).outcome == "refuted"
    assert by_contours(1 / (ONE - 1), sn(u)).outcome == "undecided"


def test_rounding_on_a_cut_refutes_nothing():
    assert by_contours(sqrt(Sealed(-ONE)), I).outcome == "undecided"


def test_a_pole_beyond_the_working_digits_is_not_passed():
    assert by_contours(lam**25 * ONE, lam**25, regimes=[Regime.ORDERED]).outcome == "holds"
    check = by_contours(lam**500 + 1, 1 + lam**500, regimes=[Regime.ORDERED])
    assert (check.outcome, "too high an order" in check.detail) == ("undecided", True)


# The paths enclose every pole


def pole_count(plane, frame, function):
    """The rank of the Hankel matrix of the moments round the frame: the poles with their orders."""
    size, digits = 10, 30
    ctx = context(digits)
    outside = 1.5 * max(complex(edge.end).imag for edge, _ in frame)

    def moments(point):
        value, kernel = function(point), outside / (point.u - 1j * outside)
        return [value * kernel**n for n in range(2 * size - 1)]

    ends = ((edge.start, edge.end)[::sense] for edge, sense in frame)
    contour = [Segment(complex(start), complex(end)) for start, end in ends]
    values = plane.integrate(moments, contour, digits=digits, cancellation=0).value
    hankel = ctx.matrix([values[row : row + size] for row in range(size)])
    singular = ctx.svd_c(hankel, compute_uv=False)
    return sum(value > singular[0] / 10**24 for value in singular)


WITH_POLES = {
    "named poles": (lam**2 + 1 / zeta, lambda p: p.lam**2 + 1 / p.zeta),
    "zeros of a sum": (1 / (lam + zeta - 2 * I), lambda p: 1 / (p.lam + p.zeta - 2j)),
    "poles that cancel": (dn(u) ** 2 / (sn(u) ** 2 - 3), lambda p: p.dn**2 / (p.sn**2 - 3)),
}


@pytest.mark.parametrize(
    ("regime", "name"),
    list(product(Regime, WITH_POLES) if LONG else zip(Regime, cycle(WITH_POLES))),
)
def test_the_rings_hold_as_many_poles_as_the_frame(regime, name):
    function, in_the_plane = WITH_POLES[name]
    cover, plane = cover_of(function, regime)
    with cover.atlas.precision():
        rings = [cover.atlas.ring(point) for point in cover.singular_points().points]
        found = sum(max(0, -cover.atlas.order(cover.left, ring)) for ring in rings)
        frame = cover.box.frame()
    assert found == pole_count(plane, frame, in_the_plane) > 0


@each_regime
def test_the_poles_of_the_resolvent_are_the_points_of_the_eigenvalues(regime):
    cover, plane = cover_of(1 / P_lam(lam), regime)
    with cover.atlas.precision():
        points = cover.singular_points().points
        poles = [p for p in points if cover.atlas.order(cover.left, cover.atlas.ring(p)) < 0]
    assert cover.periods[1] == 2
    assert len(poles) == 8
    # sn² takes each value twice in the cell, at u_μ and at its partner.
    for point in plane.u_mu(4):
        gaps = (
            plane.at(rounded(p, plane.context)).sn ** 2 - plane.at(point).sn ** 2 for p in poles
        )
        assert sum(abs(gap) < 1e-35 for gap in gaps) == 2


@each_regime
def test_a_ring_gives_the_principal_part_to_all_digits(regime):
    # k sn u = 1/w + (1 + k²) w/6 + … at u = iK' + w (DLMF 22.10.1 and Table 22.4.3).
    cover, plane = cover_of(sn(u) ** 4, regime)
    k, atlas = plane.with_digits(70).k, cover.atlas
    expected = [1, 0, 2 * (1 + k**2) / 3, 0, (11 + 4 * k**2 + 11 * k**4) / 45]
    with atlas.precision(atlas.for_rings[1]):
        ring = cover.rings()[0]
        values = atlas.values(cover.left, ring, atlas.for_rings[1])
        found = [moment[0] / ring.radius**n for n, moment in laurent_moments(ring, values)]
    for value, wanted in zip(found, expected, strict=True):
        assert abs(rounded(value, k.context) * k**4 - wanted) < 10.0**-DIGITS
