"""Claims print as the paper does, and their functions mean what they say."""

import pytest
import sympy

from ising_exact.verifier import Claim, Eq, cs, dual, eta, lam, minus, phi, sn, t, tilde, u
from ising_exact.verifier.language.notation import unfold
from ising_exact.verifier.paper import select


@pytest.mark.parametrize(
    ("expression", "latex"),
    [
        (sn(u) ** 2, r"\operatorname{sn}^{2} u"),
        (cs(2 * eta), r"{\operatorname{cs}\left(2 \eta\right)}"),
        (sn(tilde(u)), r"\operatorname{sn} {\tilde{u}}"),
        (minus(dual(t)), "{{t^{*}}_{-}}"),
        (phi, r"{\varphi}"),
    ],
)
def test_latex(expression, latex):
    assert sympy.latex(expression) == latex


def test_an_equation_stays_as_written():
    assert Claim("mine", Eq(u, u)).text == "u == u"


def test_sympy_differentiates_named_quantities():
    assert lam.diff(u) == unfold(lam).diff(u) != 0


@pytest.mark.parametrize(
    ("only", "lines", "routes"),
    [
        ("A.16", ["A.16a", "A.16b", "A.16c"], False),
        ("a.1", ["A.1"], False),
        (["(III.27), routes", "I.2"], ["I.2", "III.27"], True),
        ("B", ["B.1", "B.2", "B.3", "B.4", "B.5", "B.6"], False),
    ],
)
def test_selection(only, lines, routes):
    claims, with_routes = select(only)
    assert (list(dict.fromkeys(claim.equation for claim in claims)), with_routes) == (lines, routes)
