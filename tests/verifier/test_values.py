"""The notation in everyday SymPy: one symbol for each name, and numbers from `N` and `lambdify`."""

import pickle
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy
from flint import acb
from sympy import I, N, Rational, lambdify

import ising_exact as ie
from ising_exact import matrices, verifier
from ising_exact.numbers.precision import working_precision
from ising_exact.verifier import (
    F,
    K,
    Kp,
    am,
    cd,
    check,
    chi,
    cn,
    diff,
    dn,
    eta,
    gamma,
    k,
    lam,
    ns,
    omega,
    phi,
    psi,
    sc,
    sn,
    swap,
    t,
    theta,
    tilde,
    u,
    z,
    zeta,
)
from ising_exact.verifier.engine.sampling import Gaussian
from ising_exact.verifier.judges.ball.evaluator import BallEvaluator

QUANTITIES = [sn(u), cn(u + eta), dn(u), am(u), sc(u), ns(u), cd(tilde(u)), K, Kp, F(u, k)]
QUANTITIES += [lam, zeta, chi, gamma, phi, omega, theta, psi, swap(lam), diff(gamma, phi)]
COUPLINGS = [(Fraction(1, 2), Fraction(5, 8)), (Fraction(3, 4), Fraction(1, 4))]
POINT = Gaussian(Fraction(5, 16), Fraction(1, 8))


@pytest.mark.parametrize("name", ["z", "t", "k", "eta", "u", "v"])
def test_the_symbols_are_plain(name):
    assert getattr(verifier, name) == sympy.Symbol(name)


def test_there_is_one_z():
    assert (matrices.z, matrices.t) == (z, t)
    P = ie.partition_polynomial(ie.Lattice(2, 2), workers=1).to_sympy()
    assert sympy.diff(P, z) == sympy.diff(P, sympy.Symbol("z")) != 0


def test_terms_pickle():
    terms = [K, sn(u), sn(u, 2), sc(u, 2), lam, K.subs(k, 2)]
    assert pickle.loads(pickle.dumps(terms)) == terms
    assert sn(u, k) == sn(u) and sc(u, k) == sc(u)


def enclosure(expression, couplings):
    with working_precision(300):
        balls = BallEvaluator(*couplings, 0)
        ball = acb(balls.evaluate(expression, balls.bound({"u": POINT})))
        return mpmath.mpc(*(part.str(70, radius=False) for part in (ball.real, ball.imag)))


@pytest.mark.parametrize("couplings", COUPLINGS)
@pytest.mark.parametrize("expression", QUANTITIES, ids=str)
def test_every_quantity_agrees_with_arb(expression, couplings):
    values = dict(zip((z, t), map(Rational, couplings), strict=True))
    values[u] = Rational(POINT.real) + I * Rational(POINT.imag)
    floats = [complex(values[u]), *map(float, couplings)]  # all dyadic, and so exact
    with mpmath.workdps(60):
        expected = enclosure(expression, couplings)
        for found in (N(expression, 50, subs=values), N(expression.subs(values), 50)):
            assert abs(mpmath.mpmathify(found) / expected - 1) < 1e-48
        found = lambdify((u, z, t), expression, "mpmath")(*map(mpmath.mpmathify, floats))
        assert abs(found / expected - 1) < 1e-55
    found = lambdify((u, z, t), expression, "numpy")(numpy.full((2, 1), floats[0]), *floats[1:])
    assert numpy.allclose(found, complex(expected), rtol=1e-13, atol=0)


def test_each_way_of_giving_the_modulus():
    expected = float(mpmath.ellipfun("sc", 0.5, k=0.75))
    values = {u: 0.5, k: 0.75}
    for found in (
        sc(0.5, 0.75),
        sc(u).subs(values),
        sc(u).subs(values, simultaneous=True),
        sc(u).xreplace(values),
        sc(u).evalf(subs=values),
        *(lambdify((u, k), sc(u), module)(0.5, 0.75) for module in ("math", "numpy", "mpmath")),
        lambdify((u, k), sc(u), dummify=True)(0.5, 0.75),
    ):
        assert float(found) == pytest.approx(expected, rel=1e-14)


def test_arrays_broadcast_and_stay_real():
    found = lambdify((u, k), sn(u), "numpy")(numpy.array([[1], [numpy.nan]]), numpy.array([0, 1]))
    assert found.dtype == float and numpy.isnan(found[1]).all()
    assert numpy.allclose(found[0], [numpy.sin(1), numpy.tanh(1)], rtol=1e-15)


def test_the_logarithm_of_a_negative_lambda_is_principal():
    points = numpy.array([-0.9j, -0.1j, 0.1j, 0.9j])
    found = lambdify((u, z, t), gamma, "numpy")(points, 0.5, 0.625)
    assert set(found.imag.round(9)) == {0, round(numpy.pi, 9)}


def test_no_digit_is_lost_far_out_or_near_a_zero():
    modulus, tiny = {k: Rational(3, 5)}, Rational(1, 10**60)
    assert N(sn(40000 * K + 1), 30, subs=modulus) == N(sn(1), 30, subs=modulus)
    assert abs(N(sn(u + 2 * K), 30, subs={u: tiny, **modulus}) / tiny + 1) < 1e-29


@pytest.mark.parametrize(
    "term", [F(sympy.pi / 2 + 3 * I, k), am(3 * I), am(2 * K - 3 * I)], ids=str
)
def test_the_bank_of_a_cut_does_not_depend_on_the_digits(term):
    values = [complex(N(term, digits, subs={k: Rational(1, 2)})) for digits in range(20, 32)]
    assert values == pytest.approx(values[:1] * 12)


def test_no_number_is_made_up():
    modulus = {k: Rational(3, 5)}
    assert N(sn(1)) == sn(1) and N(K) == K
    assert N(lam.subs({u: 1, **modulus})).has(eta)
    assert N(sn(I * Kp, evaluate=False).xreplace(modulus)).has(sn)  # a pole
    assert str(N(cn(K, evaluate=False).xreplace(modulus))).startswith("0.e-")
    with pytest.raises(ie.InputError, match="k has no value"):
        lambdify(u, sn(u), "numpy")(0.3)
    with pytest.raises(ie.InputError, match="cse=False"):
        lambdify((u, k), [diff(sn(u), u), sn(u)], cse=True)
    assert check(sn(u, 2), sn(u)).verdict == "refuted"
