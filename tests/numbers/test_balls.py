import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import Ball, ComplexBall, InputError
from ising_exact.numbers.precision import to_ball, working_precision


def ball(number, digits=50):
    with working_precision(4 * digits + 20):
        return Ball(to_ball(Fraction(number)), digits)


def test_a_ball_shows_the_digits_asked_for():
    assert str(ball("1/3")) == repr(ball("1/3")) == f"{ball('1/3')}"
    assert str(ball("1/3")).startswith(f"[0.{'3' * 50} +/- ")


@pytest.mark.parametrize("spec", [".4f", "f", "e", "12.3e", "+.5g", ",.2f", ".1%", "010.2f", ".3"])
@pytest.mark.parametrize("number", ["-1234567/1000", "2/3", "0", "1e-7"])
def test_formats_are_those_of_floats(spec, number):
    assert format(ball(number), spec) == format(float(Fraction(number)), spec)


@given(st.fractions(-(10**6), 10**6), st.integers(0, 40))
def test_every_formatted_digit_is_right(number, places):
    shown = Fraction(Decimal(f"{ball(number):.{places}f}"))
    assert abs(shown - number) <= Fraction(7, 10 ** (places + 1))


def test_beyond_the_range_of_floats():
    assert f"{ball('2e-5000'):.3e} {ball('2e5000'):e}" == "2.000e-5000 2.000000e+5000"
    assert f"{Ball(arb.pos_inf(), 5):.2f}|{ball('2/3', 4):>8}" == "inf|  0.6667"


def test_digits_that_are_not_known_are_not_formatted():
    with pytest.raises(InputError, match="digits=40"):
        format(ball("1/3", 10), ".40f")


def test_rounding():
    assert (round(ball("2/3"), 3), round(ball("-8/3"))) == (0.667, -3)
    assert round(ball(10**30 + Fraction(2, 3))) == 10**30 + 1


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_balls_copy_and_pickle(clone):
    real = ball("1/7")
    mixed = ComplexBall(acb(real, ball("-2/7")), 50)
    assert (type(clone(real)), str(clone(real))) == (Ball, str(real))
    assert clone(real).contains(real) and clone(mixed).contains(mixed)
    assert f"{clone(mixed):.3f} {clone(mixed.imag):.20f}" == "0.143-0.286j -0.28571428571428571429"
