import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact.errors import ComputationError
from ising_exact.numbers.digits import certified_text, missing_bits, supports
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from tests.effort import examples


@examples(200)
@given(
    st.fractions().filter(bool), st.integers(-400, 400), st.integers(1, 60), st.integers(-12, 30)
)
def test_printed_digits_are_within_one_unit_or_are_withheld(number, power, digits, spare_bits):
    number *= Fraction(10) ** power
    with working_precision(max(2, bits_for(digits) + spare_bits)):
        ball = to_ball(number)
    if not supports(ball, digits):
        assert spare_bits < 8
        with pytest.raises(ComputationError):
            certified_text(ball, digits)
        return
    printed = Decimal(certified_text(ball, digits))
    _, figures, last_place = printed.as_tuple()
    assert len(figures) == digits
    assert abs(Fraction(printed) - number) < Fraction(10) ** last_place * Fraction(6, 10)


@pytest.mark.parametrize(
    ("ball", "digits", "text"),
    [
        (arb(2), 5, "2.0000"),
        (arb(1200), 4, "1200"),
        (arb(1200), 3, "1.20e+3"),
        (arb("9.9996"), 4, "10.00"),
        (arb("0.000012345"), 2, "0.000012"),
        (arb("-0.0000096"), 1, "-0.00001"),
        (arb("0.0000012"), 1, "1e-6"),
        (arb("3.25e-100000000"), 3, "3.25e-100000000"),
        (arb(0), 9, "0"),
        (arb.pos_inf(), 9, "inf"),
        (arb.neg_inf(), 9, "-inf"),
    ],
)
def test_spelling(ball, digits, text):
    assert certified_text(ball, digits) == text


def test_more_digits_than_python_converts():
    with working_precision(20_000):
        assert certified_text(arb(1) / 3, 5000) == "0." + "3" * 5000


@pytest.mark.parametrize("ball", [arb.nan(), arb(0, 1e-99), arb(1, arb.pos_inf()), arb(1) / 0])
def test_a_ball_of_unknown_sign_supports_no_digit(ball):
    assert missing_bits(ball, 1) is None


def test_balls_survive_pickling_at_a_lower_precision():
    with working_precision(500):
        third, turn = arb(1) / 3, acb(0, 1).exp()
    held = pack((third, [turn], arb(0), arb.neg_inf(), arb.nan(), None))
    real, [complex_], zero, infinite, nan, nothing = unpack(pickle.loads(pickle.dumps(held)))
    assert real.contains(third) and real.rel_accuracy_bits() > 490
    assert complex_.contains(turn) and complex_.rel_accuracy_bits() > 490
    assert zero.is_zero() and infinite == arb.neg_inf() and nan.is_nan() and nothing is None
