import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError
from ising_exact.elliptic import Regime, UPlane, context
from tests.effort import LONG, examples

TINY = Fraction(1, 10**40)
ctx = context(200)

PLANES = {
    "disordered": UPlane("1/3", "1/2"),
    "critical": UPlane("2/5", "2/5"),
    "ordered": UPlane("0.42", "0.41"),
    "soft": UPlane("0.7", "0.2"),
    "hot": UPlane.from_modulus(TINY, eta_over_iso="0.9"),
    "just above": UPlane.from_modulus(1 - TINY, eta_over_iso="1.3"),
    "just below": UPlane.from_modulus(1 + TINY, eta_over_iso="0.7"),
    "cold": UPlane.from_couplings(20, 15),
    "strong K_h": UPlane.from_couplings(30, "1e-26"),
    "strong K_v": UPlane.from_couplings("1e-26", 30),
}
planes = pytest.mark.parametrize("plane", PLANES.values(), ids=PLANES)


def is_close(value, expected, digits=48):
    return abs(ctx.convert(value) - expected) <= 10.0**-digits * abs(expected)


def minus(a):
    return (a - 1 / a) / 2


@planes
def test_k_and_eta_meet_their_definitions(plane):
    fine = plane.with_digits(200)
    assert is_close(plane.k, minus(fine.t) / minus(fine.z))  # (II.8)
    assert is_close(ctx.ellipfun("sn", 2 * fine.eta, m=fine.k**2), 1 / (1j * minus(fine.t)))
    assert 0 < fine.eta.imag < fine.K_prime / 2


@planes
def test_every_digit_survives_a_higher_precision(plane):
    fine = plane.with_digits(200)
    for name in ("k", "z", "t", "eta", "eta_tilde", "K_prime"):
        assert is_close(getattr(plane, name), getattr(fine, name), 50), name
    for coarse_u, fine_u in zip(plane.u_mu(3), fine.u_mu(3), strict=True):
        assert is_close(coarse_u, fine_u, 50)
    u = plane.eta * (0.3 - 0.4j)
    for name in ("lam", "zeta", "chi", "omega", "theta", "exp_psi", "dgamma_du", "dchi_du"):
        assert is_close(getattr(plane.at(u), name), getattr(fine.at(u), name), 50), name


@pytest.mark.parametrize("regime", ["disordered", "ordered"])
def test_u_tilde_and_exp_i_am_meet_their_definitions(regime):
    plane = PLANES[regime]
    fine, u = plane.with_digits(200), ctx.mpc("0.3", "0.2")
    cn, sn = (ctx.ellipfun(name, u, m=fine.k**2) for name in ("cn", "sn"))
    assert is_close(plane.at(u).exp_i_am, cn + 1j * sn)
    assert is_close(plane.at(u).u_tilde, 0.5j * fine.K_prime - u)


def test_the_three_constructors_agree():
    plane = UPlane.from_couplings("0.3", "0.7", digits=60)
    assert is_close(plane.z, ctx.tanh("0.3"))
    assert is_close(plane.t, ctx.exp("-1.4"))
    assert is_close(UPlane(plane.z, plane.t).eta, plane.eta)
    assert is_close(UPlane.from_modulus(plane.k, plane.eta).z, plane.z)


def test_swapping_exchanges_the_couplings():
    swapped, expected = UPlane.from_couplings(30, "0.1").swapped(), UPlane.from_couplings("0.1", 30)
    for name in ("k", "eta", "z", "t"):
        assert is_close(getattr(swapped, name), getattr(expected, name), 50), name


def test_the_isotropic_critical_point():
    plane = UPlane.from_modulus(1)
    assert plane.is_critical
    assert is_close(plane.z, ctx.sqrt(2) - 1)
    assert is_close(plane.eta, 1j * ctx.pi / 8)


parts = st.integers(-20, 20).filter(bool).map(lambda n: n / 16)
complexes = st.builds(complex, parts, parts)


@given(complexes, complexes.map(lambda t: t + 1 / 64), complexes)
@examples(30)
def test_onsagers_dispersion_relation_holds_for_complex_weights(z, t, u):
    plane = UPlane(z, t)
    z, t, point = plane.z, plane.t, plane.at(u)
    lam, zeta = point.lam, point.zeta
    left = (lam + 1 / lam) / 2 + minus(t) * minus(z) * (zeta + 1 / zeta) / 2
    assert is_close(left, (t + 1 / t) * (z + 1 / z) / 4, 44)  # (I.23)
    assert is_close(UPlane.from_modulus(plane.k, plane.eta).t, t, 44)


@pytest.mark.parametrize("name", ["disordered", "critical", "soft"])
def test_angles_exponentials_and_derivatives_fit_together(name):
    plane = PLANES[name].with_digits(120)
    u, step = ctx.mpc("0.21", "0.13"), ctx.mpf("1e-30")
    point, after, before = plane.at(u), plane.at(u + step), plane.at(u - step)
    assert is_close(ctx.exp(point.gamma), point.lam)
    assert is_close(ctx.expj(point.phi), point.zeta)
    assert is_close(ctx.expj(point.omega), point.exp_i_omega)
    assert is_close(ctx.exp(point.theta), point.exp_theta)
    assert is_close(ctx.exp(point.psi), point.exp_psi)
    assert is_close(point.exp_psi, -ctx.cot(point.phi / 2))  # (III.8)
    assert is_close(point.exp_theta, plane.k * point.sn * point.cd / 1j)  # (II.21)
    for angle in ("gamma", "phi", "chi"):
        slope = (getattr(after, angle) - getattr(before, angle)) / (2 * step)
        assert is_close(getattr(point, f"d{angle}_du"), slope)


def eigenvalues_of_C(plane, M):
    z_dual, t_dual = ((1 - a) / (1 + a) for a in (plane.z, plane.t))
    C = plane.context.matrix([[max(0, 2 - abs(i - j)) for j in range(M)] for i in range(M)])
    C[0, 0] += t_dual / z_dual
    C[M - 1, M - 1] += t_dual * z_dual
    return sorted(plane.context.eigsy(C, eigvals_only=True), reverse=True)


@planes
@pytest.mark.parametrize("M", [1, 2, 5, 12] if LONG else [1, 4])
def test_u_mu_give_the_eigenvalues_of_the_matrix(plane, M):
    plane = plane.with_digits(160 + 20 * M)  # the coldest soft mode lies 10^(−18M) from a pole of ω
    points = [plane.at(u) for u in plane.u_mu(M)]
    for mu, (point, chi) in enumerate(zip(points, eigenvalues_of_C(plane, M), strict=True), 1):
        assert is_close(point.chi, chi)
        assert is_close(point.zeta**M, point.exp_i_omega, 20)
        assert 0 < point.u.real <= plane.real_K
        if mu == 1 and plane.regime(M) is Regime.SOFT_MODE:
            assert point.u.real == plane.real_K
            assert -plane.K_prime / 2 < point.u.imag < 0
        else:
            assert point.u.imag == (0 if mu % 2 else plane.K_prime)


def test_regimes():
    regimes = [PLANES[name].regime(6) for name in ("disordered", "critical", "ordered", "soft")]
    assert regimes == list(Regime)
    assert PLANES["just above"].regime(6) is Regime.DISORDERED
    assert PLANES["just below"].regime(10**18) is Regime.ORDERED


def test_the_soft_mode_threshold():
    z, t, M = Fraction(1, 5), Fraction(1, 7), 7
    assert M * ((1 / t - t) * (1 + z * z) / (1 - z * z) - (1 / t + t)) == 2
    plane = UPlane(z, t)
    assert plane.regime(M) is Regime.ORDERED
    assert is_close(plane.u_mu(M)[0], plane.real_K, 50)
    soft, hard = UPlane(z, t - TINY), UPlane(z, t + TINY)
    assert (soft.regime(M), hard.regime(M)) == (Regime.SOFT_MODE, Regime.ORDERED)
    # u_1 leaves the corner as the square root of the distance, along one edge or the other.
    along, down = hard.real_K - hard.u_mu(M)[0], -soft.u_mu(M)[0].imag
    assert 1e-21 < along < 1e-18
    assert is_close(along, down, 25)


@pytest.mark.parametrize("name", ["disordered", "critical", "ordered", "soft"])
def test_both_contours_enclose_every_eigenvalue_twice(name):
    plane, M = PLANES[name].with_digits(8), 4
    eigenvalues = [plane.at(u).lam for u in plane.u_mu(M)]
    expected = 4j * ctx.pi * sum(1 / lam for lam in eigenvalues)

    def integrand(point):
        return point.dgamma_du * sum(1 / (point.lam - lam) for lam in eigenvalues)

    for contour in (plane.circles(), plane.lines(M)):
        assert is_close(plane.integrate(integrand, contour).value, expected, 6)


def test_planes_contours_and_points_pickle():
    plane = PLANES["soft"]
    copy, lines, point = pickle.loads(pickle.dumps((plane, plane.lines(4), plane.at("1/3"))))
    assert point.lam == plane.at("1/3").lam
    assert (copy.eta, lines[0].height) == (plane.eta, plane.lines(4)[0].height)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: UPlane(0, "1/2"), "degenerates"),
        (lambda: UPlane("1/2", 1), "degenerates"),
        (lambda: UPlane("1/2", "-1/2"), "degenerates"),
        (lambda: UPlane("1/2", "1e-99999"), "degenerates"),
        (lambda: UPlane.from_couplings(0, 1), "degenerates"),
        (lambda: UPlane.from_couplings("1e9", 1), "up to 1000"),
        (lambda: UPlane.from_modulus(0), "k = 0"),
        (lambda: UPlane.from_modulus("1e99999"), "degenerates"),
        (lambda: UPlane.from_modulus("1/2", 0), "degenerates"),
        (lambda: UPlane.from_modulus("1/2", eta_over_iso=2), "degenerates"),
        (lambda: UPlane.from_modulus("1/2", 1j, eta_over_iso=1), "not both"),
        (lambda: UPlane.from_modulus("1/2", 0.1 + 0.2j).u_mu(2), "ferromagnetic"),
        (lambda: UPlane("1/2", 3).circles(), "ferromagnetic"),
        (lambda: UPlane("1/2", "1/3").u_mu(0), "at least 1"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
