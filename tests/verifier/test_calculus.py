"""SymPy's calculus on the exported functions and quantities, against mpmath alone."""

import pickle

import mpmath
import pytest
import sympy
from sympy import I, Integral, Limit, N, Rational, integrate, limit, log, oo, pi, residue, series

from ising_exact import verifier
from ising_exact.verifier import (
    Claim,
    Eq,
    F,
    K,
    Kp,
    am,
    check,
    chi,
    cn,
    dn,
    eta,
    gamma,
    k,
    lam,
    phi,
    sn,
    t,
    u,
    z,
    zeta,
)
from ising_exact.verifier.identities.parser import parse
from ising_exact.verifier.language import evaluating, jacobi
from ising_exact.verifier.language.notation import unfold
from tests.effort import LONG

mp = mpmath.mp.clone()
mp.dps = 30
HALF = Rational(1, 2)
GLAISHER = ["sn", "cn", "dn", "ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc"]
POINT = Rational(5, 16) + I / 8
HOT, COLD = {z: HALF, t: Rational(5, 8)}, {z: Rational(3, 4), t: HALF}
PHASES = pytest.mark.parametrize("couplings", [HOT, COLD], ids=["hot", "cold"])
n = sympy.Symbol("n", integer=True)


class Plane:
    """The definitions again, in mpmath."""

    def __init__(self, z, t, k=None, eta=None):
        self.z, self.t = z, t
        self.k = (t - 1 / t) / (z - 1 / z) if k is None else k
        self.m = self.k**2
        self.K, self.Kp = mp.ellipk(self.m), mp.ellipk(1 - self.m)
        if eta is None:
            eta = 1j * mp.ellipf(mp.atan(2 * t / (1 - t**2)), 1 - self.m) / 2
        self.eta = eta

    def pq(self, name, x):
        return mp.ellipfun(name, x, m=self.m)

    def am(self, x):
        return -1j * mp.log(self.pq("cn", x) + 1j * self.pq("sn", x))

    def lam(self, x):
        return 1 / (self.k * self.pq("sn", x + self.eta) * self.pq("sn", x - self.eta))

    def zeta(self, x):
        return self.pq("sn", x + self.eta) / self.pq("sn", x - self.eta)

    def theta(self, x):
        return 1j * self.am(1j * self.Kp - 2 * x)

    def psi(self, x):
        ratio = self.pq("cn", x) / self.pq("cn", self.eta)
        return self.theta(x) - 2 * mp.log(mp.sqrt(1j * self.z) * ratio)


QUANTITIES = {
    **{getattr(verifier, f)(u): lambda p, x, f=f: p.pq(f, x) for f in ("sn", "cn", "dn", "cs")},
    am(u): Plane.am,
    F(u, k): lambda p, x: mp.ellipf(x, p.m),
    K: lambda p, x: p.K,
    Kp: lambda p, x: p.Kp,
    k * sn(u * K / 2) * Kp: lambda p, x: p.k * p.pq("sn", x * p.K / 2) * p.Kp,
    lam: Plane.lam,
    zeta: Plane.zeta,
    chi: lambda p, x: p.zeta(x) + 1 / p.zeta(x) + 2,
    gamma: lambda p, x: mp.log(p.lam(x)),
    phi: lambda p, x: -1j * mp.log(p.zeta(x)),
    verifier.omega: lambda p, x: p.am(2 * x),
    verifier.theta: Plane.theta,
    verifier.psi: Plane.psi,
    verifier.swap(lam): Plane.zeta,
    verifier.tilde(u): lambda p, x: 1j * p.Kp / 2 - x,
}
TYPICAL = [verifier.cs(u), dn(u), F(u, k), K, Kp, zeta, verifier.psi]


def number(x):
    real, imag = N(x, 25).as_real_imag()
    return mp.mpc(str(real), str(imag))


def plane_of(couplings):
    return Plane(*(mp.mpf(couplings[x].p) / couplings[x].q for x in (z, t)))


def value(expression, couplings):
    return number(verifier.in_couplings(expression).subs({**couplings, u: POINT}))


def assert_close(found, expected):
    assert abs(found - expected) < 1e-12 * (1 + abs(expected))


def along(variable, definition, couplings):
    """The quantity as a function of one variable, and the value of that variable."""
    p, x = plane_of(couplings), number(POINT)
    return {
        u: (lambda w: definition(p, w), x),
        z: (lambda w: definition(Plane(w, p.t), x), p.z),
        t: (lambda w: definition(Plane(p.z, w), x), p.t),
        k: (lambda w: definition(Plane(p.z, p.t, w, p.eta), x), p.k),
        eta: (lambda w: definition(Plane(p.z, p.t, p.k, w), x), p.eta),
    }[variable]


def slope(function, x):
    step = mp.mpf(10) ** -9
    return (function(x + step) - function(x - step)) / (2 * step)


@PHASES
@pytest.mark.parametrize("quantity", QUANTITIES if LONG else TYPICAL, ids=str)
def test_derivatives(quantity, couplings):
    for variable in (u, k, eta, z) if couplings is HOT else (k, t):
        expected = slope(*along(variable, QUANTITIES[quantity], couplings))
        assert_close(value(sympy.diff(quantity, variable), couplings), expected)


@pytest.mark.parametrize("variable", [u, k, eta, z], ids=str)
@pytest.mark.parametrize("quantity", QUANTITIES if LONG else [K, F(u, k), dn(u)], ids=str)
def test_the_limit_of_a_difference_quotient(quantity, variable):
    function, x = along(variable, QUANTITIES[quantity], HOT)
    point = {u: POINT, k: Rational(13, 20), eta: sympy.Symbol("a"), z: HALF}[variable]
    shown = verifier.in_couplings(quantity) if variable == z else quantity
    if (quantity, variable) == (verifier.psi, z):
        pytest.skip("its logarithms cancel only in disguise, so that the limit stays unevaluated")
    found = limit((shown - shown.subs(variable, point)) / (variable - point), variable, point)
    assert_close(value(found.subs(sympy.Symbol("a"), eta), HOT), slope(function, x))


def test_the_derivative_of_K_is_a_number():
    found = N(sympy.diff(K, k).subs(k, HALF), 25)
    assert_close(number(found), slope(lambda x: mp.ellipk(x**2), mp.mpf(0.5)))
    second = sympy.simplify(sympy.diff(K, k, 2)).subs(k, HALF)
    assert_close(number(second), mp.diff(lambda x: mp.ellipk(x**2), 0.5, 2))
    assert check(sympy.diff(sn(u) ** 2 + cn(u) ** 2, k), 0).verdict == "proved"


def test_k_moves_with_the_couplings_beside_our_functions():
    assert abs(value(sympy.diff(k**2 * sn(u) ** 2 + dn(u) ** 2, z), HOT)) < 1e-20
    assert sympy.diff(verifier.swap(z), t) == sympy.diff((1 - t) / (1 + t), t)
    assert sympy.diff(k, z) == 0


@pytest.mark.parametrize("point", [2 * I * Kp, 7 * K + 5 * I * Kp, 30 + 9 * I], ids=str)
def test_the_derivative_by_k_far_from_the_origin(point):
    x = number(point.subs(k, HALF))
    expected = slope(lambda modulus: mp.ellipfun("sn", x, k=modulus), mp.mpf(0.5))
    assert_close(number(sympy.diff(sn(u), k).subs(u, point).subs(k, HALF)), expected)


def on_a_circle(function, centre, count=48):
    """The residue by the trapezoidal rule."""
    steps = [mp.expjpi(mp.mpf(2 * j) / count) / 20 for j in range(count)]
    return sum(function(centre + step) * step for step in steps) / count


@PHASES
@pytest.mark.parametrize(
    ("f", "definition", "poles"),
    [
        (sn(u), lambda p, x: p.pq("sn", x), [I * Kp, 2 * K + I * Kp, -2 * K - 3 * I * Kp, K]),
        (cn(u), lambda p, x: p.pq("cn", x), [I * Kp, 2 * K - I * Kp]),
        (dn(u), lambda p, x: p.pq("dn", x), [I * Kp, 4 * K + 3 * I * Kp]),
        (1 / sn(u) ** 3, lambda p, x: p.pq("sn", x) ** -3, [0, 2 * K + 2 * I * Kp]),
        (verifier.sc(u), lambda p, x: p.pq("sc", x), [K, -K + 2 * I * Kp, I * Kp]),
        (u / dn(u) ** 2, lambda p, x: x / p.pq("dn", x) ** 2, [K + I * Kp, 3 * K - I * Kp]),
        (sn(2 * u + K), lambda p, x: p.pq("sn", 2 * x + p.K), [(I * Kp - K) / 2]),
        (
            sn(u, sympy.sqrt(1 - k**2)),
            lambda p, x: mp.ellipfun("sn", x, m=1 - p.m),
            [I * K, 2 * Kp + I * K],
        ),
        (sympy.tan(verifier.omega / 2), lambda p, x: p.pq("sc", x) * p.pq("dn", x), [K]),
        (lam, Plane.lam, [eta, -eta, eta + 2 * K, -eta - 2 * I * Kp]),
        (1 / lam, lambda p, x: 1 / p.lam(x), [eta + I * Kp]),
        (zeta, Plane.zeta, [eta, I * Kp - eta, 2 * K - eta - I * Kp]),
        (lam**2 * zeta, lambda p, x: p.lam(x) ** 2 * p.zeta(x), [eta, -eta, I * Kp - eta]),
        (sympy.cos(2 * phi), lambda p, x: (p.zeta(x) ** 2 + p.zeta(x) ** -2) / 2, [-eta]),
        (1 / (lam - t / z), lambda p, x: 1 / (p.lam(x) - p.t / p.z), [K]),
        (u / (lam - 1 / (t * z)), lambda p, x: x / (p.lam(x) - 1 / (p.t * p.z)), [0]),
    ],
    ids=lambda x: str(x) if isinstance(x, sympy.Expr) else "",
)
def test_residues(f, definition, poles, couplings):
    plane = plane_of(couplings)
    for pole in map(sympy.S, poles):
        expected = on_a_circle(lambda x: definition(plane, x), value(pole, couplings))
        assert_close(value(residue(f, u, pole), couplings), expected)


def test_residues_in_closed_form():
    assert residue(1 / sn(u), u, 0) == limit(u / sn(u), u, 0) == 1
    assert residue(lam, u, eta) == 1 / (k * sn(2 * eta))
    assert residue(sn(u), u, 2 * n * K + I * Kp) == (-1) ** n / k
    assert residue(sn(u, HALF), u, I * Kp.subs(k, HALF)) == 2
    assert residue(verifier.diff(gamma, u), u, eta) == -1
    assert residue(K / (k - HALF), k, HALF) == K.subs(k, HALF)


@pytest.mark.parametrize(
    ("f", "point"),
    [
        (phi / u, 0),
        (sn(u), n * K + I * Kp),
        (zeta**verifier.M, eta),
        (am(u) * sn(u), I * Kp),
        (lam.subs(HOT), eta),
        (sn(u, HALF), I * Kp),
    ],
    ids=str,
)
def test_no_residue_is_made_up(f, point):
    with pytest.raises(NotImplementedError):
        residue(f, u, point)


def test_series_in_u():
    assert series(sn(u), u, 0, 5).expand() == u - u**3 / 6 - k**2 * u**3 / 6 + sympy.O(u**5)
    assert series(cn(u), u, K, 2).removeO() == -sympy.sqrt(1 - k**2) * (u - K)
    assert (1 - cn(u)).as_leading_term(u) == u**2 / 2
    assert next(sn(u).lseries(u)) == u


@pytest.mark.parametrize("way", "+-")
@pytest.mark.parametrize("end", [0, 1, HALF, 2], ids=str)
@pytest.mark.parametrize("quantity", [K, Kp, sn(u), dn(u)] if LONG else [K, dn(u)], ids=str)
def test_series_in_k(quantity, end, way):
    near = end + Rational(1 if way == "+" else -1, 10**4)
    order = 3 if end in (0, 1) or quantity in (K, Kp) else 2
    found = series(quantity, k, end, order, way)
    assert found.getO()
    expected = QUANTITIES[quantity](Plane(0, 0, number(near).real, 0), number(POINT))
    gap = number(found.removeO().subs({k: near, u: POINT})) - expected
    assert abs(gap) < 20 * 1e-4**order


@pytest.mark.parametrize("way", [1, -1])
def test_a_series_on_a_cut_takes_the_bank_of_its_direction(way):
    x = Rational(way, 10**5)
    found = series(phi, u, 0, 3, "+" if way > 0 else "-").removeO().subs(u, x)
    assert_close(value(found, HOT), QUANTITIES[phi](plane_of(HOT), number(x)))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((Kp / log(k), k, 0), -1),
        ((Kp + log(k), k, 0), 2 * log(2)),
        ((K, k, 0), pi / 2),
        ((K, k, 1, "-"), oo),
        ((K, k, oo), 0),
        ((K, z, 0), pi / 2),
        ((K, t, 0), 0),
        ((Kp, z, t), pi / 2),
        ((sympy.exp(-pi * Kp / K) / k**2, k, 0), Rational(1, 16)),
        ((sn(u), k, 0), sympy.sin(u)),
        ((sympy.diff(sn(u), k), k, 0), 0),
        ((1 / sn(u), u, 0, "+-"), sympy.zoo),
        ((1 / sn(u), u, 0, "-"), -oo),
        ((verifier.sc(u), u, I * Kp), I),
        (((sn(u) ** 2 + cn(u) ** 2 - 1) / (u - 1), u, 1), 0),
        ((u * sn(1 / u), u, oo), 1),
        ((verifier.dual(z), z, 0), 1),
    ],
    ids=str,
)
def test_limits(arguments, expected):
    assert limit(*arguments) == expected


def test_what_is_not_known_stays_unevaluated():
    assert limit(sn(u), u, oo) == Limit(sn(u), u, oo)
    assert limit(lam, z, 0) == Limit(lam, z, 0)
    assert series(am(u), u, I * Kp) == am(u)
    for f, variable in [(K, k), (sn(u), k), (lam, z), (k * K, t), (verifier.cd(u), k)]:
        found = integrate(f, variable)
        assert found == Integral(f, variable) == sympy.simplify(found)
    assert integrate(cn(u) * dn(u) / sn(u) ** 2, (u, -1, 1)).has(Integral)  # across a pole
    assert integrate(u, (u, 0, K), (k, 0, HALF)).has(Integral)


def test_a_value_for_z_does_not_reach_a_bound_k():
    whole = integrate(z * K, (k, 0, HALF))
    assert_close(number(whole.subs(HOT)), mp.quad(lambda x: mp.ellipk(x**2), [0, 0.5]) / 2)
    assert Limit(K, k, 0).subs(HOT).doit() == pi / 2
    assert_close(number(sympy.Derivative(K, k).subs(HOT)), value(K.diff(k), HOT))


def test_integrals():
    assert integrate(cn(u) * dn(u), u) == sn(u)
    assert integrate(sn(u) * dn(u), (u, 0, K)) == 1
    assert integrate(K * u, (u, 0, 2)) == 2 * K
    found = N(integrate(K, (k, 0, HALF)))
    assert_close(number(found), mp.quad(lambda x: mp.ellipk(x**2), [0, 0.5]))


@pytest.mark.parametrize("name", GLAISHER if LONG else ["sn", "cn", "dn", "ds"])
def test_each_automatic_value(name):
    function = getattr(verifier, name)
    for across, up in [(0, 0), (1, 0), (0, 1), (1, 1), (2, -1), (-1, 2), (3, 3)]:
        point = across * K + up * I * Kp
        found = function(point)
        assert not found.has(function) and found == function(u).subs(u, point)
        beside = plane_of(COLD).pq(name, value(point, COLD) + mp.mpf(1e-15))
        if found == sympy.zoo:
            assert abs(beside) > 1e13
            continue
        assert_close(value(found, COLD), beside)
        if not up % 2:  # else sn, cn and dn have a pole, and the judges no value
            assert check(function(point, evaluate=False), found, digits=10).verdict == "proved"
    assert check(function(-u, evaluate=False), function(-u), digits=10).verdict == "proved"
    assert function(-u) in (function(u), -function(u))


def test_other_automatic_values():
    assert (sn(0), sn(K), sn(-u), am(0), am(-K), F(pi / 2, k)) == (0, 1, -sn(u), 0, -pi / 2, K)
    assert (sn(u, 0), sn(u).subs(k, 1), K.subs(k, 0)) == (sympy.sin(u), sympy.tanh(u), pi / 2)
    assert am(-u) != -am(u)  # they differ on the cuts


def test_what_is_written_stays_as_written():
    for text in ("sn(K) = 1", "sn(-u) = -sn(u)", "cd(0) = 1", "sn(u, 0) = sin(u)"):
        left, right = parse(text).equation.args
        assert unfold(left) != unfold(right)
    claim = Claim("mine", Eq(sn(-u, evaluate=False), verifier.at(sn(u), u, K)))
    assert claim.text.startswith("sn(-u) ==") and unfold(claim.statement.rhs) == jacobi.sn(K)
    assert pickle.loads(pickle.dumps(claim)).text == claim.text
    assert "already made the sides the same" in check(sn(K), 1).notes[0]
    with sympy.evaluate(False):
        assert sn(K) != 1


def test_the_paper_is_judged_without_them(monkeypatch):
    monkeypatch.setattr(evaluating, "evaluated", lambda term: pytest.fail(f"{term} was evaluated"))
    assert verifier.verify("II.14", digits=10, workers=1).passed
    assert check("sn(-K) = -1").verdict == "proved"


def test_the_critical_limit_of_lambda():
    found = limit(lam, z, t).subs({t: HALF, u: POINT})
    assert_close(number(found), Plane(mp.mpf(0.5) - 1e-15, mp.mpf(0.5)).lam(number(POINT)))


def test_the_public_classes_stand_for_their_terms():
    assert isinstance(sn(u), sn) and sn(u).func == sn and not isinstance(cn(u), sn)
    assert (2 * sn(u) + cn(u)).atoms(sn) == {sn(u)}
    assert sn(u).replace(sn, sympy.sin) == sympy.sin(u)
    assert pickle.loads(pickle.dumps(sn))(0) == 0
