import pickle

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import ComputationError, InputError
from ising_exact.elliptic import Circle, Line, Segment, UPlane, context, integrate
from tests.effort import examples

ctx = context(400)
TURN = 2j * ctx.pi


def assert_right(result, expected, digits):
    """The error estimate covers the true error, and is as small as was asked."""
    assert abs(expected - result.value) <= result.error <= ctx.mpf(10) ** -digits * abs(expected)


@given(st.integers(1, 150), st.integers(0, 40), st.integers(-6, 6), st.booleans())
@examples(25)
def test_taylor_coefficients_of_exp(digits, n, log_radius, clockwise):
    circle = Circle(0, 2.0**log_radius, clockwise)
    result = integrate(
        lambda u: u.context.exp(u) / u ** (n + 1), circle, digits=digits, cancellation=200
    )
    assert_right(result, (-TURN if clockwise else TURN) / ctx.factorial(n), digits)


@given(st.integers(1, 40), st.integers(0, 12))
@examples(10)
def test_a_polygon_that_passes_close_to_a_pole(digits, closeness):
    corners = [-1 - 10.0**-closeness * 1j, 2 - 10.0**-closeness * 1j, 1j]
    polygon = [Segment(corners[i - 1], corners[i]) for i in range(3)]
    assert_right(integrate(lambda u: 1 / u, polygon, digits=digits), TURN, digits)


def test_five_hundred_digits():
    result = integrate(lambda u: 1 / u.context.sin(u), Circle(0, "1/4"), digits=500)
    assert abs(result.value / (2j * context(520).pi) - 1) < ctx.mpf("1e-500")


def test_components_share_their_nodes_and_may_vanish():
    result = integrate(lambda u: [1 / u, u, 0, 1e-30 / u], Circle(0, 1), cancellation=0)
    assert (
        result.evaluations == integrate(lambda u: 1 / u, Circle(0, 1), cancellation=0).evaluations
    )
    assert abs(result.value[0] - TURN) <= result.error[0] < 1e-49
    assert abs(result.value[1]) <= result.error[1] < 1e-49
    assert result.value[2] == 0
    assert abs(result.magnitude[3] / (2e-30 * ctx.pi) - 1) < 0.01
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("power", [16, 17, 23, 32, 64])
def test_a_high_power_is_not_mistaken_for_a_residue(power):
    assert abs(integrate(lambda u: u ** (power - 1), Circle(0, 1), cancellation=0).value) < 1e-49


def test_precision_rises_when_the_integrand_loses_digits():
    result = integrate(lambda u: (1 / u + 10**70) - 10**70, Circle(0, 1), digits=20)
    assert_right(result, TURN, 20)
    assert result.working_digits > 90


def test_an_integrand_of_pure_rounding_needs_a_floor():
    def nothing(u):
        return u.context.sin(u) ** 2 + u.context.cos(u) ** 2 - 1

    assert abs(integrate(nothing, Circle(1, 1), floor=1).value) < 1e-50
    with pytest.raises(ComputationError, match="floor"):
        integrate(nothing, Circle(1, 1))


@pytest.mark.parametrize("k", ["0.6", "1", "5/3"])
def test_a_line_spans_one_period(k):
    plane = UPlane.from_modulus(k, digits=25)
    m = plane.with_digits(60).k ** 2
    result = plane.integrate(lambda p: p.dn**2, Line(plane, "0.2", leftward=True))
    assert_right(result, -2 * ctx.ellipe(m).real, 25)


@pytest.mark.parametrize(
    ("integrand", "path"),
    [
        (lambda u: 1 / (u - 1j), Circle(0, 1)),
        (lambda u: 1 / (u - 1), Circle(0, 1)),
        (lambda u: u.context.sqrt(u), Circle(0, 1)),
        (lambda u: 1 / u, Segment(-1, 1)),
        (lambda u: 1 / u, Segment(-1, 2)),
        (lambda u: u.context.inf, Segment(-1, 2)),
    ],
)
def test_a_singularity_on_the_contour_gives_no_number(integrand, path):
    with pytest.raises((ComputationError, InputError), match=r"poles|finite"):
        integrate(integrand, path, digits=10, max_evaluations=2000)


def test_global_precision_plays_no_part():
    with mpmath.workdps(2):
        assert_right(integrate(lambda u: 1 / u, Segment(1, 2)), ctx.ln2, 50)
        assert mpmath.mp.dps == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Circle(0, -1), "positive"),
        (lambda: Segment("a", 1), "not a number"),
        (lambda: Line(UPlane.from_modulus(1), 1j), "real"),
        (lambda: Line(UPlane.from_modulus(1), 1, detour=(1, 1)), "no ends"),
        (lambda: integrate(abs, []), "a contour is"),
        (lambda: integrate(abs, [0, 1]), "a contour is"),
        (lambda: integrate(lambda u: [], Circle(0, 1)), "empty"),
        (lambda: integrate(lambda u: None, Circle(0, 1)), "integrand's value"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
