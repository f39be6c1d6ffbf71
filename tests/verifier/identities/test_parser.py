from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError
from ising_exact.verifier.identities.parser import FUNCTIONS, QUANTITIES, NoValue, parse
from tests.effort import examples


def left_of(text):
    return parse(f"{text} == 0").equation.lhs


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("sn(u)^2", "sn(u)**2"),
        ("−k · z × t", "(-1)*k*z*t"),
        ("λ + ζ + η + γ + ω + χ + π", "lam + zeta + eta + gamma + omega + chi + pi"),
        ("φ + ϕ + θ + ϑ", "2*phi + 2*theta"),
        ("lambda + \\lambda + \\varphi", "2*lam + phi"),
        ("2k sn²(2u)(1 + z)", "2*k*(sn(2*u)**2)*(1 + z)"),
        ("sn^2(u, k)", "sn(u)**2"),
        ("λ⁻¹ + λ₊ − t₋", "1/lam + plus(lam) - minus(t)"),
        ("𝑘𝜆\u00a0＋\u200b ｚ", "k*lam + z"),
        ("√(z) + ln[t] + e^{i u}", "sqrt(z) + log(t) + exp(I*u)"),
        ("K′ + K'", "2*Kp"),
        ("0.44 + .5 + 1E-3", "941/1000"),
        ("-u^2", "-(u**2)"),
        ("2^3^2", "512"),
        ("2^-1*u", "u/2"),
        ("u/2/k", "u/(2*k)"),
        ("u - -u - u", "u"),
        ("diff(sn(u), u, 2)", "diff(diff(sn(u), u), u)"),
    ],
)
def test_text_as_people_type_it(typed, plain):
    assert left_of(typed) == left_of(plain)


def test_one_equals_sign_will_do_and_case_matters():
    assert parse("K = k").equation.args == (QUANTITIES["K"], QUANTITIES["k"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "LEFT == RIGHT"),
        ("sn(u)", "LEFT == RIGHT"),
        ("u == ", "end of the text"),
        ("u == u == u", "one equation at a time"),
        ("u != k", "'!' at character 3"),
        ("(u == u", r"to close '\('"),
        ("u) == u", r"'\)' at character 2"),
        ("snn(u) == 1", "did you mean sn"),
        ("lamda == 1", "did you mean lam"),
        ("SQRT(u) == 1", "did you mean sqrt"),
        ("sn u/2 == 1", "in brackets"),
        ("sin(u, 1/2) == 1", "one argument"),
        ("sn^-1(u) == 1", "unclear"),
        ("lam(u) == 1", "not a function"),
        ("1/2u == 1", "above or below"),
        ("2 3 == 6", "expected an operator"),
        ("z == 0,44", "with a point"),
        ("diff(u) == 1", "needs a variable"),
        ("diff(u, 2*u) == 1", "needs a variable"),
        ("diff(sn(eta), k) == 1", "ambiguous"),
        ("u.real == 1", "cannot read"),
    ],
)
def test_a_mistake_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_text_is_never_run(tmp_path):
    witness = tmp_path / "witness"
    with pytest.raises(InputError):
        parse(f"open({str(witness)!r}, 'w') == 1")
    assert not witness.exists()


@pytest.mark.parametrize(
    "text",
    [
        "9**9**9",
        "sn(10**9*u)",
        "(sn(u)+cn(u))**100000",
        "((u**100)**100)**100",
        "1e99999",
        "1e999999999",
        "9" * 5000,
        "1e3000*1e3000",
        "exp(10**9*log(2))",
        "exp(exp(exp(100)))",
        "12**(1 - 1e-80)",
        "exp((1 - 1e-80)*log(12))",
        "12**(1/997)*12**(1/991)*12**(1/983)",
        "(" * 2000 + "u" + ")" * 2000,
        "u" + "**u" * 1000,
        "sin(" * 20 + "u" + ")" * 20,
        "u" + "₊" * 1000,
        "diff(lam*zeta, u, 30)",
        "u+" * 100_000 + "u",
    ],
    ids=lambda text: text[:30],
)
def test_absurd_sizes_are_refused(text):
    with pytest.raises(InputError, match=r"too l|at most|nested|more than|within"):
        left_of(text)


@pytest.mark.parametrize("text", ["1/0", "0*(1/0)", "1/(1/(u - u))", "log(0)", "tan(pi/2)"])
def test_infinity_is_not_simplified_away(text):
    with pytest.raises(NoValue):
        left_of(text)


PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4, "number": 5}


def combine(sign, left, right):
    """Text with no more brackets than school rules need, its precedence, and its value."""
    level = PRECEDENCE[sign]

    def bracketed(operand, needed):
        return operand[0] if operand[1] >= needed else f"({operand[0]})"

    if sign == "negate":
        return "-" + bracketed(left, level), level, -left[2]
    if sign == "^":
        return bracketed(left, level + 1) + "^2", level, left[2] ** 2
    if sign == "/" and right[2] == 0:
        return left
    a, b = left[2], right[2]
    value = a + b if sign == "+" else a - b if sign == "-" else a * b if sign == "*" else a / b
    return bracketed(left, level) + sign + bracketed(right, level + 1), level, value


ARITHMETIC = st.recursive(
    st.integers(0, 999).map(lambda n: (f"{n // 10}.{n % 10}", 5, Fraction(n, 10))),
    lambda inner: st.builds(combine, st.sampled_from([*"+-*/^", "negate"]), inner, inner),
    max_leaves=12,
)


@examples(100)
@given(ARITHMETIC)
def test_arithmetic_agrees_with_fractions(example):
    text, _, value = example
    assert left_of(text) == sympy.Rational(value.numerator, value.denominator)


FORMULAS = st.recursive(
    st.sampled_from([*QUANTITIES, "2", "1/3"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from(["+", "-", "*", "/"]), inner)
        | st.builds("{}({})".format, st.sampled_from(sorted(set(FUNCTIONS) - {"diff"})), inner)
    ),
    max_leaves=5,
)


@examples(60)
@given(FORMULAS)
def test_what_is_read_prints_as_text_that_reads_the_same(text):
    try:
        expression = left_of(text)
    except (InputError, NoValue):
        return
    # SymPy multiplies a number into a bracket or not, according to the order of the factors.
    assert left_of(str(expression)).expand() == expression.expand()


PIECES = [*QUANTITIES, *FUNCTIONS, *"()[]+-*/^=,.'² 019e_\\λ₊−", "**", "==", "1e-80"]


@examples(200)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_is_read_or_refused_in_one_line(text):
    try:
        assert isinstance(left_of(text), sympy.Expr)
    except (InputError, NoValue) as error:
        assert len(str(error).splitlines()) == 1
