import pickle
from fractions import Fraction

import gmpy2
import mpmath
import pytest
from flint import acb, arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError
from ising_exact.elliptic import Jacobi, context
from ising_exact.numbers.precision import working_precision
from tests.effort import examples

REFERENCE = context(150)
NAMES = [p + q for p in "scdn" for q in "scdn" if p != q]
TINY = Fraction(1, 10**40)
MODULI = [0, TINY, Fraction(3, 5), 1 - TINY, 1, 1 + TINY, Fraction(5, 3), 10**12]
COMPLEX_MODULI = [0.25 + 0.75j, 2 - 1j, -3 + 0.125j, 2j]


def reference(k):
    return (
        REFERENCE.mpc(k) if isinstance(k, complex) else REFERENCE.mpf(k.numerator) / k.denominator
    )


def is_close(value, expected, digits=50):
    return abs(REFERENCE.convert(value) - expected) <= 10.0**-digits * abs(expected)


@pytest.mark.parametrize("k", MODULI + COMPLEX_MODULI)
def test_twelve_functions_match_mpmath(k):
    jacobi = Jacobi(k)
    for u in (0.25 + 0.125j, -2 + 3.25j, 5 - 7j):
        u = REFERENCE.mpc(u) / max(1, abs(reference(k)))
        values = {p: REFERENCE.ellipfun(p + "n", u, m=reference(k) ** 2) for p in "scd"} | {"n": 1}
        for name in NAMES:
            assert is_close(jacobi.at(u).pq(name), values[name[0]] / values[name[1]]), name


@pytest.mark.parametrize("k", MODULI + COMPLEX_MODULI)
def test_quarter_periods_match_mpmath(k):
    jacobi, m = Jacobi(k), reference(k) ** 2
    assert mpmath.inf == jacobi.K if k == 1 else is_close(jacobi.K, REFERENCE.ellipk(m))
    assert (
        jacobi.K_prime == mpmath.inf
        if k == 0
        else is_close(jacobi.K_prime, REFERENCE.ellipk(1 - m))
    )


@pytest.mark.parametrize("k", [k for k in MODULI if k > 1])
def test_real_K_is_the_real_part(k):
    assert is_close(Jacobi(k).real_K, REFERENCE.ellipk(reference(k) ** 2).real)


@given(
    st.sampled_from([10, 50, 500]),
    st.integers(1, 999),
    st.integers(-40_000, 40_000),
    st.integers(-40_000, 40_000).filter(bool),
)
@examples(25)
def test_sn_matches_arb_theta_functions_far_outside_the_cell(digits, k, x, y):
    u = context(20).mpc(x, y) / 1024
    value = Jacobi(Fraction(k, 1000), digits=digits).at(u).sn
    with working_precision(4 * digits + 200):
        m = acb(fmpq(k, 1000)) ** 2
        K, tau = m.elliptic_k(), 1j * (1 - m).elliptic_k() / m.elliptic_k()
        theta1, _, _, theta4 = acb.modular_theta(acb(x, y) / 1024 / (2 * K), tau)
        expected = theta1 / theta4 / m.root(4)
        found = acb(*(arb(mpmath.nstr(part, digits + 5)) for part in (value.real, value.imag)))
        assert abs(found / expected - 1) < arb(10) ** -digits


@pytest.mark.parametrize("k", ["0.6", "1", "5/3"])
@pytest.mark.parametrize("x", [-9, 1, 7])
def test_amplitude_is_the_integral_of_dn_across_the_strip(k, x):
    jacobi, ctx = Jacobi(k, digits=20), context(20)
    top = x + 0.9j * jacobi.K_prime
    path = [*ctx.linspace(0, x, abs(x) + 1), top]
    expected = ctx.quad(lambda u: jacobi.at(u).dn, path, method="gauss-legendre")
    assert is_close(jacobi.at(top).am, expected, 17)


def test_small_values_keep_their_digits():
    for u in (REFERENCE.mpf("1e-70"), REFERENCE.mpc("1e-70", "2e-70")):
        values = Jacobi("0.6").at(u)
        assert is_close(values.sn, u)
        assert is_close(values.am, u)


def test_real_values_are_real_numbers():
    for k in ("0.6", "1", "5/3"):
        values = Jacobi(k).at("7/3")
        assert all(type(getattr(values, name)) is context(50).mpf for name in [*NAMES, "am"])


def test_results_neither_read_nor_change_global_precision():
    expected = Jacobi("0.7").at(1 + 1j).sn
    with mpmath.workdps(3), gmpy2.context(precision=8):
        assert Jacobi("0.7").at(1 + 1j).sn + 0 == expected
        assert (mpmath.mp.dps, gmpy2.get_context().precision) == (3, 8)


def test_functions_and_values_pickle():
    jacobi = Jacobi("0.6", digits=70)
    value = jacobi.at(1 + 1j).sn
    copy, K, sn = pickle.loads(pickle.dumps((jacobi, jacobi.K, value)))
    assert (copy.at(1 + 1j).sn, K, sn, sn.context.dps) == (value, jacobi.K, value, 70)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Jacobi("0,6"), "comma"),
        (lambda: Jacobi(mpmath.nan), "finite"),
        (lambda: Jacobi("1e-9999"), "too near"),
        (lambda: Jacobi(1, digits=0), "at least 1"),
        (lambda: Jacobi(1).at(mpmath.inf), "finite"),
        (lambda: Jacobi("0.6").at("1e30").sn, "too far"),
        (lambda: Jacobi("0.6").at(0).ns, "pole"),
        (lambda: Jacobi("0.6").at(1).pq("tn"), "unknown Jacobi function"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
