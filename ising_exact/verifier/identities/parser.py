"""Reads the text of an equation by recursive descent. Nothing in it is ever run as Python.

equation = sum "==" sum
sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | power}
signed   = {"+" | "-"} power
power    = operand {"₊" | "₋"} ["**" signed]
operand  = number | name | function ["**" whole] "(" sum {"," sum} ")" | "(" sum ")"
"""

from collections.abc import Callable
from dataclasses import dataclass

import sympy

from ising_exact.errors import InputError, unknown_name
from ising_exact.numbers.reading import exact_number
from ising_exact.verifier.identities.limits import MAX_DEPTH, require_modest, size_of
from ising_exact.verifier.identities.tokens import Token, tokens
from ising_exact.verifier.language import jacobi
from ising_exact.verifier.language.notation import (
    Eq,
    Expression,
    Sealed,
    diff,
    dual,
    minus,
    plus,
    unfold,
)
from ising_exact.verifier.language.quantities import NAMES, swap

QUANTITIES: dict[str, Expression] = {**NAMES, "v": jacobi.v, "e": sympy.E}
FUNCTIONS: dict[str, Callable[..., Expression]] = {
    **{name: function for name, function in jacobi.GLAISHER.items() if name[0] != name[1]},
    **{f.__name__: f for f in (jacobi.am, sympy.sqrt, sympy.exp, sympy.log)},
    **{f.__name__: f for f in (sympy.sin, sympy.cos, sympy.tan, sympy.cot)},
    **{f.__name__: f for f in (sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth)},
    **{f.__name__: f for f in (diff, dual, plus, minus, jacobi.tilde, swap)},
}

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_SUBSCRIPTS = {"₊": plus, "₋": minus}
# Before a bracket these are factors. Any other name there would be a misread function: lam(u).
_FACTORS = ("k", "z", "t", "I", "pi")
_INFINITE = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo)


class NoValue(Exception):
    """A part of the equation is infinite or 0/0. The message says where."""


@dataclass(frozen=True)
class Reading:
    """An equation, and those parts of its text that could lack a value.

    SymPy reduces x/x to 1 and 0 × log(x) to 0 even if x vanishes identically.
    """

    equation: Expression
    parts: tuple[Expression, ...]


def parse(text: str) -> Reading:
    """The equation LEFT == RIGHT, or an `InputError` that points at the first mistake.

    >>> print(parse("−λ₊ = 2k sn²(2u)").equation)
    Eq(-plus(lam), 2*k*sn(2*u)**2)
    """
    return _Parser(tokens(text)).equation()


class _Parser:
    def __init__(self, stream: list[Token]) -> None:
        self._waiting = stream[::-1]
        self._depth = 0
        self._parts: list[Expression] = []

    @property
    def _next(self) -> Token:
        return self._waiting[-1]

    def _take(self, *signs: str) -> Token | None:
        return self._waiting.pop() if self._next.text in signs else None

    def _apply(
        self, token: Token, function: Callable[..., Expression], *operands: Expression
    ) -> Expression:
        """SymPy works at once on what it is given, so the size of the result is judged first."""
        require_modest(function, operands)
        has_cut = function is sympy.log or (function is sympy.Pow and not operands[1].is_Integer)
        if has_cut and unfold(operands[0]).has(sympy.Add):
            operands = Sealed(operands[0]), *operands[1:]
        result = function(*operands)
        if result.has(*_INFINITE):
            raise NoValue(f"{token} gives no finite value")
        size_of(result)
        if function not in (sympy.Add, sympy.Mul):
            self._parts.append(result)
        return result

    def equation(self) -> Reading:
        if not any(token.text == "==" for token in self._waiting):
            raise InputError('an equation has two sides: write "LEFT == RIGHT", in quotes')
        left = self._sum()
        if not self._take("=="):
            raise self._unexpected("an operator or ==")
        right = self._sum()
        if self._next.text == "==":
            raise InputError(f"there is a second {self._next}: check one equation at a time")
        if self._next.kind != "end":
            raise self._unexpected("an operator")
        return Reading(Eq(left, right), tuple(self._parts))

    def _unexpected(self, wanted: str) -> InputError:
        if self._next.text == ",":
            return InputError(f"found {self._next}: write decimals with a point, as in 0.44")
        return InputError(f"expected {wanted}, but found {self._next}")

    def _sum(self) -> Expression:
        first, terms = self._next, [self._product()]
        while self._next.text in ("+", "-"):
            terms.append(self._product())
        return self._apply(first, sympy.Add, *terms)

    def _product(self) -> Expression:
        first, factors, sign = self._next, [self._signed()], None
        while True:
            if self._next.kind == "name" or self._next.text in _CLOSING:
                if sign and sign.text == "/":
                    raise InputError(
                        f"it is unclear whether {self._next} stands above or below the /: "
                        "write a/(b*c) or (a/b)*c"
                    )
                factors.append(self._signed())
            elif sign := self._take("*", "/"):
                factor = self._signed()
                is_divisor = sign.text == "/"
                inverse = sympy.S.NegativeOne
                factors.append(
                    self._apply(sign, sympy.Pow, factor, inverse) if is_divisor else factor
                )
            else:
                return self._apply(first, sympy.Mul, *factors)

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(
                f"brackets and powers are nested more than {MAX_DEPTH} deep: flatten it"
            )
        is_negative = False
        while sign := self._take("+", "-"):
            is_negative ^= sign.text == "-"
        value = self._power()
        self._depth -= 1
        return -value if is_negative else value

    def _power(self) -> Expression:
        base = self._operand()
        while subscript := self._take(*_SUBSCRIPTS):
            base = self._apply(subscript, _SUBSCRIPTS[subscript.text], base)
        sign = self._take("**")
        return self._apply(sign, sympy.Pow, base, self._signed()) if sign else base

    def _operand(self) -> Expression:
        token = self._next
        if token.text in _CLOSING:
            (inside,) = self._bracketed(most=1)
            return inside
        if token.kind not in ("number", "name"):
            raise self._unexpected("a number, a name or a bracket")
        self._waiting.pop()
        if token.kind == "number":
            return _number(token)
        if token.text in FUNCTIONS:
            return self._call(token)
        if token.text not in QUANTITIES:
            raise _unknown(token.text)
        if self._next.text in _CLOSING and token.text not in _FACTORS:
            raise InputError(
                f"{token} is not a function: write {token.text} alone, or {token.text}*(…) "
                "for a product"
            )
        return QUANTITIES[token.text]

    def _bracketed(self, most: int) -> list[Expression]:
        opening = self._waiting.pop()
        items = [self._sum()]
        while len(items) < most and self._take(","):
            items.append(self._sum())
        if not self._take(_CLOSING[opening.text]):
            raise self._unexpected(f"{_CLOSING[opening.text]!r} to close {opening}")
        return items

    def _call(self, name: Token) -> Expression:
        exponent = None
        if self._take("**"):
            if not self._next.text.isdigit():
                raise InputError(f"the exponent on {name} is unclear: write {name.text}(x)**n")
            exponent = _number(self._waiting.pop())
        if self._next.text not in _CLOSING:
            raise InputError(f"{name} needs its argument in brackets, as in {name.text}(u)")
        value, *others = self._bracketed(most=MAX_DEPTH)
        if name.text == "diff":
            for variable in _variables(name, others):
                value = self._apply(name, diff, value, variable)
        elif not others or (others == [jacobi.k] and name.text in (*jacobi.GLAISHER, "am")):
            function = FUNCTIONS[name.text]
            if function is sympy.sqrt:
                value = self._apply(name, sympy.Pow, value, sympy.S.Half)
            else:
                value = self._apply(name, function, value)
        else:
            raise InputError(f"{name} takes one argument; the modulus of sn, cn and dn is always k")
        return value if exponent is None else self._apply(name, sympy.Pow, value, exponent)


def _number(token: Token) -> Expression:
    value = exact_number(token.text, f"the number at character {token.column}")
    number = sympy.Rational(value.numerator, value.denominator)
    size_of(number)
    return number


def _variables(name: Token, arguments: list[Expression]) -> list[Expression]:
    """The variables of diff(f, u), diff(f, u, v) and diff(f, u, 2), one for each derivative."""
    if len(arguments) == 2 and arguments[1].is_Integer and 0 < arguments[1] <= MAX_DEPTH:
        arguments = arguments[:1] * int(arguments[1])
    if not arguments or any(x.is_number or x not in QUANTITIES.values() for x in arguments):
        raise InputError(
            f"{name} needs a variable: write diff(f, u), or diff(f, u, 2) to repeat it"
        )
    return arguments


def _unknown(name: str) -> InputError:
    known = [*QUANTITIES, *FUNCTIONS]
    if name.lower() in known:
        return InputError(f"unknown name {name!r}: did you mean {name.lower()}?")
    return unknown_name("name", name, known)
