"""Prints rational expressions in MathComp's notation, and notes what they need to have a value."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import sympy

from ising_exact.verifier.formal.points import SumPoint, point_of
from ising_exact.verifier.formal.rational import NotRational, exp_i_am, half_M, rational
from ising_exact.verifier.language.jacobi import EllipticFunction, Quotient, eta, tilde, u, v
from ising_exact.verifier.language.matrix_notation import Characteristic
from ising_exact.verifier.language.notation import Expression, Named, Pointwise
from ising_exact.verifier.language.quantities import C, T, T_plus

ARGUMENT = sympy.Symbol("x")

_MATRICES = {T: "T", T_plus: "T_plus", C: "C"}
# These take an argument of the Jacobi functions, and the others a number.
OF_A_POINT = (EllipticFunction, Quotient, exp_i_am)


class _Level(IntEnum):
    SUM = 0
    PRODUCT = 1
    POWER = 2
    CALL = 3
    ATOM = 4


class _Text(NamedTuple):
    text: str
    level: _Level

    def at(self, level: _Level) -> str:
        return self.text if self.level >= level else f"({self.text})"


class _Inside(NamedTuple):
    """In the definition of a function: what x stands for, and where that was written."""

    argument: Expression
    outer: "_Inside | None"


@dataclass
class TermPrinter:
    """Collects, in the order of their use, all that the printed terms mention."""

    divisors: dict[str, None] = field(default_factory=dict)
    points: dict[SumPoint, None] = field(default_factory=dict)
    symbols: set[str] = field(default_factory=set)
    definitions: dict[str, Expression] = field(default_factory=dict)
    matrices: dict[str, None] = field(default_factory=dict)

    def text(self, term: Expression) -> str:
        """A number of the field."""
        return self._print(term, None).text

    def _print(self, term: Expression, inside: _Inside | None) -> _Text:
        if inside and term == ARGUMENT:
            return self._print(*inside)
        if term.is_Add:
            first, *rest = sorted(term.as_ordered_terms(), key=lambda x: (_is_negative(x), x != 1))
            signed = ((" - ", -x) if _is_negative(x) else (" + ", x) for x in rest)
            tail = "".join(sign + self._print(x, inside).at(_Level.PRODUCT) for sign, x in signed)
            return _Text(self._print(first, inside).text + tail, _Level.SUM)
        if term.is_Integer and term >= 0:
            return _Text(str(term), _Level.ATOM)
        if term.is_Mul or term.is_Rational or (term.is_Pow and _is_negative(term.exp)):
            return self._product(term, inside)
        if term.is_Pow:
            base = self._print(term.base, inside).at(_Level.CALL)
            return _Text(f"{base} ^+ {self._count(term.exp)}", _Level.POWER)
        if term == sympy.I:
            return _Text("'i", _Level.ATOM)
        if term.is_Symbol and term not in (u, v, eta):
            self.symbols.add(term.name)
            return _Text(term.name + ("%:R" if term == half_M else ""), _Level.ATOM)
        if isinstance(term, Named):
            self._define(str(term), term, rational(term.meaning()), None)
            return _Text(str(term), _Level.ATOM)
        if isinstance(term, Characteristic) and term.args[1] in _MATRICES:
            name, value = _MATRICES[term.args[1]], self._print(term.args[2], inside).text
            self.matrices[name] = None
            self.symbols |= {"z", "t", half_M.name}
            return _Text(f"(char_poly ({name} z t (half_M * 2))).[{value}]", _Level.ATOM)
        if isinstance(term, Pointwise | EllipticFunction) and not isinstance(term, tilde):
            return self._call(term, inside)
        raise NotRational(term)

    def _product(self, term: Expression, inside: _Inside | None) -> _Text:
        number, rest = term.as_coeff_Mul()
        above, below = [abs(sympy.Integer(number.p))], [sympy.Integer(number.q)]
        for factor in rest.as_ordered_factors():
            if factor.is_Pow and _is_negative(factor.exp):
                below.append(sympy.Pow(factor.base, -factor.exp))
                self._divide_by(factor.base, inside)
            else:
                above.append(factor)
        top, bottom = (
            [self._print(x, inside).at(_Level.POWER) for x in side if x != 1]
            for side in (above, below)
        )
        text = ("- " if number < 0 else "") + (" * ".join(top) or "1")
        if bottom:
            text += f" / {bottom[0]}" if len(bottom) == 1 else f" / ({' * '.join(bottom)})"
        return _Text(text, _Level.PRODUCT)

    def _count(self, exponent: Expression) -> str:
        number, rest = exponent.as_coeff_Mul()
        if not number.is_Integer or rest not in (1, half_M):
            raise NotRational(exponent)
        if rest == 1:
            return str(number)
        self.symbols.add(half_M.name)
        return half_M.name if number == 1 else f"({half_M.name} * {number})"

    def _call(self, term: Expression, inside: _Inside | None) -> _Text:
        name, (argument,) = type(term).__name__, term.args
        if isinstance(term, Pointwise):
            self._define(name, term.func, term.func(ARGUMENT).meaning(), _Inside(argument, inside))
        if not isinstance(term, OF_A_POINT):
            return _Text(f"{name} {self._print(argument, inside).at(_Level.ATOM)}", _Level.CALL)
        while inside and argument == ARGUMENT:
            argument, inside = inside
        if argument == ARGUMENT:
            return _Text(f"{name} {ARGUMENT}", _Level.CALL)
        point = point_of(argument)
        self.points |= dict.fromkeys(point.with_parts())
        return _Text(f"{name} {point.grouped}", _Level.CALL)

    def _define(self, name: str, term: object, body: Expression, inside: _Inside | None) -> None:
        self._print(body, inside)
        if self.definitions.setdefault(name, term) != term:
            raise NotRational(f"{name} has two meanings")

    def _divide_by(self, term: Expression, inside: _Inside | None) -> None:
        """Notes each factor that must not be 0, as the tactic `not_0` looks for them."""
        if inside and term == ARGUMENT:
            self._divide_by(*inside)
        elif term.is_Mul:
            for factor in term.as_ordered_factors():
                self._divide_by(factor, inside)
        elif term.is_Pow:
            self._divide_by(term.base, inside)
        elif isinstance(term, Named) and not term.meaning().is_Add:
            self._divide_by(rational(term.meaning()), None)
        elif isinstance(term, Quotient):
            self._divide_by(term.func(ARGUMENT).meaning(), _Inside(term.args[0], inside))
        elif not (term.is_Rational or term == sympy.I):
            self.divisors[self._print(term, inside).text] = None


def _is_negative(term: Expression) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)
