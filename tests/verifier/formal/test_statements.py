"""The generated Coq text, read back with the true Jacobi functions, against the claims' own sides.

Coq shows that the two sides of a statement are equal. This shows that they are the claim's.
"""

import re

import mpmath
import pytest
import sympy
from sympy import I, Rational

from ising_exact.verifier import Claim, Eq, K, Kp, M, diff, eta, k, lam, omega, sn, t, u, v, z
from ising_exact.verifier.formal import generation
from ising_exact.verifier.formal.names import listed_theorems, named_claims
from ising_exact.verifier.formal.rational import NotRational
from ising_exact.verifier.formal.statements import statement_of, true_equation
from ising_exact.verifier.language.matrix_notation import Characteristic
from ising_exact.verifier.language.notation import in_couplings
from tests.effort import LONG

GENERATED = [
    name
    for module, names in listed_theorems(others=False).items()
    for name in names
    if module.startswith(generation.PACKAGE)
]
# Their sides are matrices, roots or logarithms, and the statement is on what stands inside.
BY_THEIR_PARTS = {"I_5", "I_5_text_2", "I_20_1", "I_20_2", "A_7"} | {
    f"III_31c_text_{number}" for number in (1, 2, 6)
}
POINT = {
    z: Rational(3, 5),
    t: Rational(2, 7),
    u: Rational(3, 10) + I / 9,
    v: Rational(1, 5) - I / 7,
    M: 6,
    sympy.Symbol("a"): Rational(5, 3),
}
INFIX = {
    "+": (1, lambda a, b: a + b),
    "-": (1, lambda a, b: a - b),
    "*": (2, lambda a, b: a * b),
    "/": (2, lambda a, b: a / b),
    "*+": (2, lambda a, b: a * b),
    "^+": (4, lambda a, b: a ** int(b.real)),
}


def number(expression):
    return complex(sympy.N(in_couplings(expression).subs(POINT)))


def read(text, names):
    """The value of a term, with the precedences of MathComp."""
    tokens = [*re.findall(r"\*\+|\^\+|[\w']+|\S", text.replace("%:R", "")), ")"]

    def atom():
        if (token := tokens.pop(0)) != "(":
            return int(token) if token.isdigit() else names[token]
        value, _ = term(1), tokens.pop(0)
        return value

    def term(level):
        if tokens[0] == "-":
            tokens.pop(0)
            value = -term(3)
        elif callable(value := atom()):
            value = value(atom())
        while INFIX.get(tokens[0], (0,))[0] >= level:
            rank, operation = INFIX[tokens.pop(0)]
            value = operation(value, term(rank + 1))
        return value

    value = term(1)
    assert tokens == [")"]
    return value


@pytest.fixture(scope="module")
def names():
    known = {str(symbol): number(symbol) for symbol in (*POINT, k, eta)}
    known |= {"'i": 1j, "half_iK'": number(I * Kp / 2), "half_M": POINT[M] // 2}
    known |= {f: lambda x, f=f: mpmath.ellipfun(f, x, k=known["k"]) for f in ("sn", "cn", "dn")}
    known |= {
        "exp_half_i_omega": number(sympy.exp(I * omega / 2)),
        "tilde": lambda x: known["half_iK'"] - x,
        "dual": lambda x: (1 - x) / (1 + x),
        "plus": lambda x: (x + 1 / x) / 2,
        "minus": lambda x: (x - 1 / x) / 2,
    }
    text = (generation.FOLDER / "Quantities.v").read_text("utf-8")
    for name, has_x, body in re.findall(r"^Definition (\w+) (\(x)?.*:= (.*)\.$", text, re.M):
        function = lambda x, body=body: read(body, known | {"x": x})  # noqa: E731
        known[name] = function if has_x else read(body, known)
    return known


@pytest.mark.parametrize("name", GENERATED if LONG else GENERATED[::5])
def test_each_side_has_the_value_of_the_claims_side(name, names):
    claim = named_claims()[name]
    found = statement_of(claim)
    texts = [side for equation in found.equations for side in equation.split(" = ")]
    sides = true_equation(claim).args
    if found.matrices:
        assert isinstance(sides[0], Characteristic)
        assert str(sides[0].args[1]) == found.matrices[0]
        texts[0], sides = re.search(r"\.\[(.*)\]", texts[0])[1], (sides[0].args[2], sides[1])
    values = [complex(read(text, names)) for text in texts]
    if name in BY_THEIR_PARTS:
        assert values[::2] == pytest.approx(values[1::2], rel=1e-9)
    else:
        assert values == pytest.approx(list(map(number, sides)), rel=1e-9)
    divisors = (text.removesuffix(" != 0") for text in found.hypotheses if "!=" in text)
    assert all(abs(read(text, names)) > 1e-6 for text in divisors)


@pytest.mark.parametrize(
    "side", [diff(lam, u), sympy.sqrt(lam), sn(u + K), sn(3 * u), sn(u, Rational(1, 2)), u, omega]
)
def test_what_is_not_rational_gets_no_statement(side):
    with pytest.raises(NotRational):
        statement_of(Claim("mine", Eq(side, lam)))
