"""A verdict reaches as far as it says: beyond the cell, and only where there are values."""

import pickle
from dataclasses import replace

import pytest
import sympy

from ising_exact import InputError, check
from ising_exact.verifier import K, M, u
from ising_exact.verifier.identities.parser import parse


@pytest.mark.parametrize(
    ("text", "assume"),
    [
        ("log(exp(i pi u/(2K))) = i pi u/(2K)", None),
        ("dn(u/2 + K) = sqrt(1 - k^2 sn(u/2 + K)^2)", "k<1"),
        ("E(am(u/2),k) = epsilon(u/2)", "k<1"),
        ("E(am(u/50),k) = epsilon(u/50)", "k<1"),
        ("F(am(v/7),k) = v/7", "k<1"),
        ("log(exp(u/(9K'))) = u/(9K')", None),
        ("log(exp(i u/(1e50 K))) = i u/(1e50 K)", None),
        ("sqrt((u + 1000K)^2) = u + 1000K", "k<1"),
        ("sqrt((1 + 1e-9/(u - 50K))^2) = 1 + 1e-9/(u - 50K)", None),
        ("arcsn(sn(u/100)) = u/100", "k<1"),
        ("arctan(tan(x/(40K))) = x/(40K)", None),
    ],
)
def test_what_fails_only_beyond_the_cell_is_refuted(text, assume):
    assert check(text, assume=assume).counterexample


def test_also_with_sizes():
    angle = sympy.I * sympy.pi * u / (8 * K * M)
    assert "M" in dict(check(sympy.log(sympy.exp(angle)), angle, digits=10).counterexample.point)


GAP = "(sqrt((k-2)^2)+2-k)"  # 0 for k ≥ 2


@pytest.mark.parametrize(
    "text",
    [
        f"{GAP}/{GAP} = 1",
        f"0 log{GAP} = 0",
        f"0 tan(pi/2 + {GAP}) = 0",
        f"0 sn(i K' + {GAP}) = 0",
        f"0 K(1 + {GAP}) = 0",
        "0/(sqrt(((k-7)(k-7.001))^2) + (k-7)(k-7.001)) = 0",
        "0/(sqrt((z-1/1000)^2) + z-1/1000) = 0",
        "0/(sqrt((u+100)^2) + u+100) = 0",
        "0/(log(exp(u/100)) - u/100 + 2 pi i) = 0",
        "0/(sqrt((1+1e-9/(sn(u)-i))^2) + 1+1e-9/(sn(u)-i)) = 0",
    ],
)
def test_no_value_on_an_open_set(text):
    result = check(text)
    assert result.verdict == "undecided" and "no finite value" in result.reason


def test_the_open_set_may_be_assumed_away():
    assert check(f"{GAP}/{GAP} = 1", assume="k<2").verdict == "proved"
    assert check(f"{GAP}/{GAP} = 1", assume="k<2.0001").verdict == "undecided"


@pytest.mark.parametrize(
    "text",
    [
        "(sqrt(k^2) + k)/k = 2",
        "1/(sqrt(u) + 1) = (sqrt(u) - 1)/(u - 1)",
        "(gamma + 1)/(gamma + 1) = omega/omega",
        "0/(sqrt(1 - z^2) + sqrt(1 - z) sqrt(1 + z)) = 0",
        "sn(K/2) = (1 + k')^(-1/2)",
        "sn(arcsn(x)) = x",
        "0/sn(arcsn(sqrt(1 - k)) + eta) = 0",
    ],
)
def test_a_divisor_with_cuts_that_never_vanishes(text):
    assert check(text).verdict == "proved"


def test_a_search_for_values_proves_nothing():
    result = check("0/(sqrt((1 + k')^2) + 1 + k') = 0")
    assert result.verdict == "checked" and "wherever it has a value" in result.reason


def test_a_proof_can_be_required():
    text = "sn(u, 0) = sin u"
    result = check(text, require="proved")
    assert check(text) and check("sn(K) = 1", require="proved")
    assert (result.verdict, result.holds, bool(result)) == ("checked", True, False)
    assert "not passed" in str(result) and not result.to_json()["passed"]
    with pytest.raises(InputError, match='"proved" or "checked"'):
        check(text, require="refuted")


def test_a_result_stored_without_a_requirement_opens():
    stored = replace(check("u = u"))
    del vars(stored)["required"]
    assert pickle.loads(pickle.dumps(stored)).passed


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (r"\sqrt[4]{x}", "x^(1/4)"),
        (r"\sqrt [3] x y", "x^(1/3) y"),
        (r"2\sqrt[n+1]{x+1}^2", "2 ((x+1)^(1/(n+1)))^2"),
        (r"\sqrt[3]{\sqrt[5]{x}}", "(x^(1/5))^(1/3)"),
        (r"\sqrt[4]\left(x\right)", "x^(1/4)"),
        ("sqrt[4]{x}", "x^(1/4)"),
        ("Sqrt[4] x", "2x"),
        (r"\sqrt\left[4\right] x", "2x"),
        (r"\sin{\left(x\right)}^2 \quad + y", "sin(x)^2 + y"),
        (r"\frac{\mathrm{d}}{\mathrm{du}} u^2", "diff(u^2, u)"),
    ],
)
def test_latex_is_read_as_tex_shows_it(latex, plain):
    assert parse(f"{latex} = 0").equation == parse(f"{plain} = 0").equation


@pytest.mark.parametrize(
    "latex",
    [
        r"\sqrt23",
        r"\sqrt[3]23",
        r"\sqrt[3]\sin x",
        r"\sqrt[3",
        r"\sin{x}^2",
        r"2\frac12",
        r"3\tfrac{1}{4}",
        r"\lambda^+ - 1",
        r"\lambda^- + 1",
        r"u \qquad (2)",
        r"u \quad k",
        "$u$ $v$",
        r"u \in v",
        r"\min u",
        r"\operatorname{min} u",
        r"\Pi(u)",
    ],
)
def test_latex_with_another_meaning_is_refused(latex):
    with pytest.raises(InputError):
        parse(f"0 = {latex}")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (r"\pi^23", "raises one character"),
        (r"\pi^-u", "raises one character"),
        (r"\pi u_12", "lowers one"),
        (r"\pi + 2e-1", "power of ten"),
        ("2E-2K", "power of ten"),
        (r"\tilde{K}", "accent"),
        (r"\pi{u + 1}", "does not show"),
        (r"\pi - {u + 1}", "does not show"),
        (r"\sin{2}u", "does not show"),
        ("q(k)", "a product"),
    ],
)
def test_latex_with_a_likelier_meaning_is_noted(text, note):
    assert any(note in line for line in parse(f"{text} = 0").notes)


def test_ordinary_latex_has_no_note():
    text = r"\frac{1 + u}{u - 1}\sqrt[4]{u + 1} + e^{u + 1}\sin{u}\cos{u} = {u + 1} + \tilde{u}"
    assert parse(text).notes == ()
