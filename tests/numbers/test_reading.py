from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy
from flint import arb, fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError
from ising_exact.numbers.reading import exact_number, whole_number
from tests.effort import examples


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0.44", "11/25"),
        (" 1 / 3 ", "1/3"),
        ("1E-3", "1/1000"),
        ("1e−3", "1/1000"),
        (".5", "1/2"),
        ("5.", 5),
        ("+2", 2),
        ("−1", -1),
        ("–1.5\u00a0", "-3/2"),
        ("１６", 16),
        ("1/0.44", "25/11"),
        (0.44, "11/25"),
        (np.float64(0.1), "1/10"),
        (np.float32(0.1), "1/10"),
        (np.int32(7), 7),
        (Decimal("1e-30"), Fraction(1, 10**30)),
        (sympy.Rational(2, 3), "2/3"),
        (fmpq(-2, 3), "-2/3"),
        (fmpz(9), 9),
        ("10^6", 10**6),
        ("-2^-2", "-1/4"),
        ("1/2^10", "1/1024"),
        (mpmath.mpf(0.1), Fraction(0.1)),
        (sympy.Float(0), 0),
        (gmpy2.mpfr(-0.5), "-1/2"),
        (gmpy2.mpfr(0), 0),
        (arb("0.44"), "11/25"),
        (arb(0.1), Fraction(0.1)),
    ],
)
def test_numbers_are_read_exactly(typed, value):
    assert exact_number(typed, "x") == Fraction(value)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("0,44", "comma"),
        ("1/0", "zero"),
        ("1e999999999", "exponent"),
        ("9" * 25_001, "characters"),
        ("10²", "not a number"),
        ("1 000", "not a number"),
        ("", "not a number"),
        ("__import__('os')", "not a number"),
        (float("nan"), "not a number"),
        (True, "must be a number"),
        (1j, "exact real number"),
        (sympy.pi, "exact real number"),
        ((1, 0), "exact real number"),
        ("9^999999", "exponent"),
        ("0^-1", "zero"),
        (mpmath.nan, "finite"),
        (gmpy2.inf(), "finite"),
        (arb.pos_inf(), "finite"),
        (arb(2, 0.01), "too wide"),
    ],
)
def test_other_input_is_refused_with_its_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        exact_number(typed, "x")


@given(st.one_of(st.fractions(), st.decimals(allow_nan=False, allow_infinity=False)))
def test_what_python_prints_is_read_back(number):
    assert exact_number(str(number), "x") == Fraction(number)


@examples(300)
@given(st.one_of(st.text(), st.text("0123456789.eE+-−/,^ "), st.floats(), st.integers()))
def test_anything_gives_a_number_in_range_or_an_input_error(typed):
    with suppress(InputError):
        assert 1 <= whole_number(typed, "n", 1, 100) <= 100
