from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError
from ising_exact.model.temperatures import Temperature, critical_beta, read_temperatures
from ising_exact.numbers.precision import to_ball, working_precision
from tests.effort import examples

positive = st.fractions(min_value=0, max_value=10**6)


def T(offset, criticals=0):
    return Temperature("T", Fraction(offset), Fraction(criticals))


@pytest.mark.parametrize(
    ("given_", "expected"),
    [
        ("1E-3", T("1/1000")),
        (" .5 ", T("1/2")),
        (0.44, T("11/25")),
        (np.float64(2.5), T("5/2")),
        (Decimal("2.269"), T("2.269")),
        ("Critical", T(0, 1)),
        ("critical − 1e-40", T("-1e-40", 1)),
        ("critical*1.01", T(0, "1.01")),
        ("∞", Temperature("beta", Fraction(0))),
        (float("inf"), Temperature("beta", Fraction(0))),
        ("1,2,3", [T(1), T(2), T(3)]),
        ("1,2", [T(1), T(2)]),
        ("5,10", [T(5), T(10)]),
        ("0,1,2", [T(0), T(1), T(2)]),
        ("0,0.44", [T(0), T("0.44")]),
        ("0, 44", [T(0), T(44)]),
        ("2,critical,", [T(2), T(0, 1)]),
        ([2], [T(2)]),
        (np.array([1.5, 2]), [T("1.5"), T(2)]),
    ],
)
def test_forms(given_, expected):
    assert read_temperatures(given_, None) == expected


@pytest.mark.parametrize(
    ("given_", "cause"),
    [
        *((text, "comma") for text in ("0,44", "0,5", "2,269", "2,05", "1,000", "0,44,0,45")),
        ("0,4:0,5:3", "comma"),
        ("-1", "negative"),
        ("critical*-1", "negative"),
        ("critcal", "did you mean critical"),
        ("critical+", "not a number"),
        ("1,,2", "not a number"),
        ("nan", "not a number"),
        ("1:2", "START:STOP:COUNT"),
        ("1:2:1", "at least 2"),
        ("1:2:2.5", "whole number"),
        ("1:2:1e9", "at most 100000"),
        ("1:inf:3", "finite ends"),
        ([], "1 to 100000"),
        (range(10**18), "1 to 100000"),
        ([[1, 2]], "exact real number"),
        ({1, 2}, "exact real number"),
        (1j, "exact real number"),
    ],
)
def test_refusals_name_their_cause(given_, cause):
    with pytest.raises(InputError, match=cause):
        read_temperatures(given_, None)


@pytest.mark.parametrize("both", [(None, None), (1, 1)])
def test_exactly_one_of_T_and_beta(both):
    with pytest.raises(InputError, match="either T or beta"):
        read_temperatures(*both)


@examples(50)
@given(positive, positive, st.integers(2, 50))
def test_a_range_is_evenly_spaced_and_includes_its_ends(start, stop, count):
    steps = [step.offset for step in read_temperatures(None, f"{start}:{stop}:{count}")]
    assert steps == [start + (stop - start) * index / (count - 1) for index in range(count)]


@examples(50)
@given(st.lists(positive, min_size=2, max_size=6))
def test_a_list_with_spaces_is_never_ambiguous(numbers):
    assert read_temperatures(", ".join(map(str, numbers)), None) == [T(x) for x in numbers]


@examples(50)
@given(st.integers(0, 10**6))
def test_a_decimal_comma_after_zero_is_never_read_as_a_list(decimals):
    with pytest.raises(InputError, match="comma"):
        read_temperatures(None, f"0,{decimals}")


PIECES = [*"0123456789,,::..+-−*/eE ∞\n", "critical", "inf", "1e400", "nan"]


@examples(400)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12))
def test_any_text_is_read_or_refused_in_one_line(text):
    try:
        read = read_temperatures(text, None)
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        for one in [read] if isinstance(read, Temperature) else (read[0], read[-1]):
            assert one.criticals > 0 or one.offset >= 0


@examples(40)
@given(positive.filter(bool), st.integers(-90, 90), st.integers(64, 2000))
def test_the_critical_point_is_enclosed_narrowly(Jh, exponent, bits):
    Jv = -(Fraction(10) ** exponent)
    with working_precision(bits):
        beta = critical_beta(Jh, Jv)
    assert beta.rel_accuracy_bits() > bits - 6
    with working_precision(bits + 100):
        below, above = (
            (2 * end * to_ball(Jh)).sinh() * (2 * end * to_ball(-Jv)).sinh()
            for end in (beta.lower(), beta.upper())
        )
    assert below < arb(1) < above
