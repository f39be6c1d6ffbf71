import pickle
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError, Lattice, finite_size, thermodynamics
from ising_exact.numbers.precision import working_precision
from ising_exact.routes.infinite import bulk_and_surface, corner
from tests.effort import examples

CONSTANTS = "bulk,surface_L,surface_M,corner"
strengths = st.fractions(Fraction(1, 20), 2, max_denominator=100)


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(500):
        yield


def constants_from_lattices(n, **keywords):
    """The four constants as differences of ln Z, which is exact up to exp(−n/ξ)."""
    (a, b), (c, d) = (
        [thermodynamics(Lattice(L, M), digits=90, only="ln_Z", **keywords).ln_Z for M in (n, n + 1)]
        for L in (n, n + 1)
    )
    bulk = a - b - c + d
    surface_L, surface_M = c - a - n * bulk, b - a - n * bulk
    return bulk, surface_L, surface_M, a - n * (n * bulk + surface_L + surface_M)


@pytest.mark.parametrize(
    ("Jh", "Jv", "n"),
    [
        ("0.3", "0.3", 160),
        ("0.6", "-0.05", 220),
        ("0.02", "0.1", 50),
        ("0.6", "0.6", 300),
        ("-0.5", "1.4", 200),
        ("3", "2", 50),
    ],
)
def test_closed_forms_match_large_lattices_to_sixty_digits(Jh, Jv, n):
    terms = finite_size(Lattice(3, 3), T=1, Jh=Jh, Jv=Jv, digits=70, only=CONSTANTS)
    expected = constants_from_lattices(n, T=1, Jh=Jh, Jv=Jv)
    for name, constant in zip(CONSTANTS.split(","), expected, strict=True):
        assert abs(getattr(terms, name) - constant) < 1e-60, name


@pytest.mark.parametrize("T", ["2.2", "2.34"])
def test_closed_forms_match_large_lattices_near_the_critical_point(T):
    assert abs(finite_size(Lattice(700, 700), T=T, digits=3).residual) < 1e-14


def test_published_and_fitted_constants():
    """Onsager's critical free energy, and figures from independent fits to the spectral form."""
    critical = finite_size(Lattice(4, 4), T="critical", digits=60)
    assert abs(critical.bulk - arb(2).log() / 2 - 2 * arb.const_catalan() / arb.pi()) < 1e-60
    assert abs(critical.surface_L - arb("-0.18173141698441875347")) < 1e-20
    warm = finite_size(Lattice(4, 4), beta="0.3", digits=25)
    assert abs(warm.bulk - arb("0.79055907095126286590")) < 1e-20
    assert abs(warm.surface_M - arb("-0.05419442097954639850")) < 1e-20
    assert abs(warm.corner - arb("0.01165177011030690082")) < 1e-20


@pytest.mark.parametrize(("Kh", "Kv"), [(0.25, 0.375), (1.0, 0.5)])
def test_bulk_is_onsagers_double_integral(Kh, Kv):
    nodes = [mpmath.cos(mpmath.pi * (j + 0.5) / 60) for j in range(60)]
    (ch, sh), (cv, sv) = ((mpmath.cosh(2 * K), mpmath.sinh(2 * K)) for K in (Kh, Kv))
    mean = mpmath.fsum(mpmath.log(ch * cv - sh * a - sv * b) for a in nodes for b in nodes) / 3600
    bulk = finite_size(Lattice(2, 2), T=1, Jh=Kh, Jv=Kv, only="bulk").bulk
    assert float(bulk) == pytest.approx(float(mpmath.log(2) + mean / 2), rel=1e-13)


@examples(15)
@given(strengths, strengths, st.integers(20, 150))
def test_both_quadratures_enclose_the_same_narrow_value(Jh, Jv, bits):
    def integrals(nodes_a_bit, bits):
        with pytest.MonkeyPatch.context() as patch, working_precision(bits):
            patch.setattr(bulk_and_surface, "_MOST_NODES_A_BIT", nodes_a_bit)
            Kh, Kv = arb(float(Jh)), arb(float(Jv))
            terms = bulk_and_surface.bulk, bulk_and_surface.surface
            return [term(Kh, Kv, critical=False) for term in terms]

    for ball, adaptive in zip(integrals(50, bits + 30), integrals(0, bits + 80), strict=True):
        assert ball.contains(adaptive) and ball.rad() < 2.0**-bits


@pytest.mark.parametrize(("Kh", "Kv"), [(0.25, 0.125), (0.5, 0.75)])
def test_the_bounds_cover_what_short_sums_leave_out(monkeypatch, Kh, Kv):
    def constants():
        terms = bulk_and_surface.bulk, bulk_and_surface.surface
        integrals = (term(arb(Kh), arb(Kv), critical=False) for term in terms)
        return [*integrals, corner.corner(arb(Kh), arb(Kv))]

    long = constants()
    for module in bulk_and_surface, corner:
        monkeypatch.setattr(module, "current_precision", lambda: 20)
    for short, sharp in zip(constants(), long, strict=True):
        assert short.contains(sharp) and 1e-20 < short.rad() < 1e-4


def eisenstein(rho):
    q = (-2 * arb.pi() * rho).exp()
    return 1 - 24 * sum(n * q**n / (1 - q**n) for n in range(1, 80))


@pytest.mark.parametrize(("ratio", "Jv"), [(1, 1), (3, 1), (0.5, 1), (1, 2), (2, "1/3")])
def test_the_critical_casimir_force_tends_to_conformal_field_theory(ratio, Jv):
    small, large = (
        finite_size(Lattice(int(ratio * M), M), T="critical", Jv=Jv) for M in (200, 400)
    )
    scaled = 2 * 400**2 * large.casimir_force - 200**2 * small.casimir_force  # removes the 1/M
    # In units of the correlation lengths a step along L is ρM/L.
    assert abs(scaled * ratio / large.rho - arb.pi() / 48 * eisenstein(large.rho)) < 2e-5


def test_the_critical_casimir_force_changes_sign_near_the_conformal_ratio():
    assert abs(eisenstein(arb("0.5235217000179992668"))) < 1e-17
    short, long = (finite_size(Lattice(L, 500), T="critical").casimir_force for L in (260, 263))
    assert short < 0 < long


def test_critical_ln_Z_has_the_conformal_shape_and_corner_logarithm():
    def constant(L, M):
        terms = finite_size(Lattice(L, M), T="critical")
        eta = acb(0, terms.rho).modular_eta().real
        extensive = L * M * terms.bulk + L * terms.surface_L + M * terms.surface_M
        return terms.ln_Z - extensive - arb(M).log() / 8 + eta.log() / 4

    limits = [2 * constant(2 * L, 2 * M) - constant(L, M) for L, M in [(100, 100), (600, 200)]]
    assert abs(limits[0] - limits[1]) < 2e-5


@pytest.mark.parametrize("sign", "+-")
def test_next_to_the_critical_point_only_corner_and_residual_notice(sign):
    at = finite_size(Lattice(9, 8), T="critical", Jh=2)
    near, nearer = (finite_size(Lattice(9, 8), T=f"critical{sign}1e-{n}", Jh=2) for n in (24, 40))
    assert at.x.is_zero() and at.corner is None and at.residual is None
    for name in ("bulk", "surface_L", "surface_M", "casimir_force"):
        assert abs(getattr(nearer, name) - getattr(at, name)) < 1e-16
    assert abs(nearer.corner - near.corner - 16 * arb(10).log() / 8) < 1e-13


@pytest.mark.parametrize("T", ["1.9", "3"])
def test_the_terms_add_up_and_swap(T):
    terms = finite_size(Lattice(11, 6), T=T, Jh="1.25", Jv="-0.8", digits=40)
    swapped = finite_size(Lattice(6, 11), T=T, Jh="0.8", Jv="1.25", digits=40)
    ln_Z = thermodynamics(Lattice(11, 6), T=T, Jh="1.25", Jv="0.8", digits=45).ln_Z
    extensive = 66 * terms.bulk + 11 * terms.surface_L + 6 * terms.surface_M
    assert abs(extensive + terms.corner + terms.residual - ln_Z) < 1e-37
    assert terms.surface_L.overlaps(swapped.surface_M) and terms.residual.overlaps(swapped.residual)


def test_the_casimir_force_is_the_slope_of_the_residual():
    r = {L: finite_size(Lattice(L, 20), T="2.4", digits=20) for L in range(28, 33)}
    slope = (8 * (r[31].residual - r[29].residual) - r[32].residual + r[28].residual) / 12
    assert abs(slope / 20 / r[30].casimir_force - 1) < 1e-3


def test_x_is_the_width_in_correlation_lengths():
    terms = finite_size(Lattice(30, 10**6), T="critical*1.000001", Jv=3, only="x,rho")
    Kh, Kv = terms.beta, 3 * terms.beta
    over_xi_L, over_xi_M = -Kh.tanh().log() - 2 * Kv, -Kv.tanh().log() - 2 * Kh
    assert abs(terms.x / (10**6 * over_xi_M) - 1) < 1e-5
    assert abs(terms.rho * 10**6 * over_xi_M / (30 * over_xi_L) - 1) < 1e-5


def test_a_frozen_residual_keeps_its_digits():
    """At K = 100 it is the weight of the three straight walls across the short side."""
    terms = finite_size(Lattice(4, 3), beta=100, digits=30)
    assert abs(terms.residual / (3 * arb(-600).exp()) - 1) < 1e-30


@pytest.mark.parametrize(
    ("keywords", "expected"),
    [
        ({"T": "inf"}, "inf 1.33 8.32 0.693 0 0 0 0 0"),
        ({"T": 0}, "-5.29 1.33 inf inf -inf -inf 0.693 0 0"),
        ({"T": 1, "Jh": 0}, "None None 11.8 1.13 -0.434 0 0 0 0"),
        ({"T": 0, "Jv": 0}, "None None inf inf 0 -inf 0 0 0"),
        ({"T": 0, "J": 0}, "None None 8.32 0.693 0 0 0 0 0"),
    ],
)
def test_exact_limits(keywords, expected):
    _, _, *printed = finite_size(Lattice(4, 3), digits=3, **keywords).as_dict().values()
    assert " ".join(map(str, printed)) == expected


def test_results_pickle_and_display():
    sweep = finite_size(Lattice(5, 4), T="2,critical", workers=1)
    copy = pickle.loads(pickle.dumps(sweep))
    assert [terms.as_dict() for terms in copy] == [terms.as_dict() for terms in sweep]
    assert "<td>undefined</td>" in copy._repr_html_()


def test_refusals():
    with pytest.raises(InputError, match="interface_tension needs a seam"):
        finite_size(Lattice(4, 4, "torus"), T=2, only="interface_tension")
    with pytest.raises(InputError, match=r"years.*casimir_force"):
        finite_size(Lattice(4, 10**8), T=2)
    assert finite_size(Lattice(4, 10**8), T=2, only="residual").residual > 0
    assert finite_size(Lattice(10**18, 10**18), T=2, only=CONSTANTS).corner > 0
