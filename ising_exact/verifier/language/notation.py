# mypy: allow-subclassing-any
"""The scalar notation of claims: equations, names and the paper's accents, as SymPy objects.

Each object prints as the paper prints it. An `Abbreviation` also knows what it stands for, and
`unfold` writes all of them out, so that the judges meet only a few primitives.
"""

from functools import lru_cache
from typing import Any, TypeAlias

import sympy
from sympy.core.symbol import Str

from ising_exact.errors import InputError, quoted

Expression: TypeAlias = Any  # a SymPy expression; SymPy has no annotations


def as_expression(value: object) -> Expression:
    """`value` as a SymPy object. Text is refused, because SymPy would evaluate it."""
    if isinstance(value, tuple | list):
        return sympy.Tuple(*map(as_expression, value))
    try:
        return sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        raise InputError(f"expected a SymPy expression, not {quoted(value)}") from None


class Eq(sympy.Equality):
    """An equation that stays as written: SymPy's own would turn some into True or False."""

    def __new__(cls, left: object, right: object, **_options: object) -> Any:
        return sympy.Basic.__new__(cls, as_expression(left), as_expression(right))


class Defines(Eq):
    """`left ≡ right`, which introduces a symbol and asserts nothing."""

    def _latex(self, printer: Any) -> str:
        return rf"{printer._print(self.lhs)} \equiv {printer._print(self.rhs)}"

    def _sympystr(self, printer: Any) -> str:
        return f"{printer._print(self.lhs)} := {printer._print(self.rhs)}"


class Term(sympy.Expr):
    """A scalar of our own, on which SymPy does no work."""

    is_commutative = True
    is_number = False

    def __new__(cls, *parts: object) -> Any:
        return sympy.Expr.__new__(cls, *map(as_expression, parts))

    def typeset(self, printer: Any) -> str:
        """The LaTeX of this term."""
        raise NotImplementedError

    def _latex(self, printer: Any) -> str:
        return "{" + self.typeset(printer) + "}"  # braced, so that it may carry an exponent


class Sealed(Term):
    """Its argument, hidden from SymPy, which multiplies out a radicand to learn its real part."""

    def _eval_derivative(self, variable: Expression) -> Expression:
        return self.args[0].diff(variable)

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0])

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])})"


class Abbreviation(Term):
    """A term that stands for a longer expression."""

    def meaning(self) -> Expression:
        """What it stands for."""
        raise NotImplementedError

    def _eval_derivative(self, variable: Expression) -> Expression:
        return unfold(self).diff(variable)


class Named(Abbreviation):
    """A quantity with a name of its own, and its defining expression."""

    def meaning(self) -> Expression:
        return self.args[2]

    def typeset(self, printer: Any) -> str:
        return str(self.args[1])

    def _sympystr(self, printer: Any) -> str:
        return str(self.args[0])


class NamedMatrix(Named):
    """A matrix with a name of its own."""

    is_commutative = False


def named(name: str, latex: str, definition: object) -> Expression:
    """A symbol that prints as `name` or `latex`, and is computed from `definition`."""
    body = as_expression(definition)
    is_scalar = (unfold(body) if isinstance(body, Abbreviation) else body).is_commutative
    return (Named if is_scalar else NamedMatrix)(Str(name), Str(latex), body)


class Constant(sympy.Symbol):
    """A primitive symbol, which each judge supplies in its own way."""

    def _latex(self, printer: Any) -> str:
        return {"Kp": "{K'}", "eta": r"\eta"}.get(self.name, str(self.name))


def grouped(printer: Any, expression: Expression) -> str:
    """The LaTeX of `expression`, in brackets unless it is a single symbol."""
    text = printer._print(expression)
    return str(text) if expression.is_Symbol or isinstance(expression, Term) else brackets(text)


def brackets(latex: str) -> str:
    """`latex` in round brackets of its own height."""
    return rf"\left({latex}\right)"


class dual(Abbreviation):
    """a* = (1 − a)/(1 + a), (I.2)."""

    def meaning(self) -> Expression:
        return (1 - self.args[0]) / (1 + self.args[0])

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0]) + "^{*}"


class plus(Abbreviation):
    """a₊ = (a + 1/a)/2, (I.3)."""

    def meaning(self) -> Expression:
        return (self.args[0] + 1 / self.args[0]) / 2

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0]) + "_{+}"


class minus(Abbreviation):
    """a₋ = (a − 1/a)/2, (I.3)."""

    def meaning(self) -> Expression:
        return (self.args[0] - 1 / self.args[0]) / 2

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0]) + "_{-}"


class WithIndex(Term):
    """`at` for an index. It stays apart from its value, so that equal entries are computed once."""


class at(Abbreviation):
    """`at(f, x, value)` is f with `value` for the symbol x, inside its named quantities too."""

    def meaning(self) -> Expression:
        body, symbol, value = map(unfold, self.args)
        if symbol.is_integer and symbol.name not in "LM" and body.is_commutative:
            return WithIndex(body, symbol, value)
        return body.xreplace({symbol: value})

    def typeset(self, printer: Any) -> str:
        body, symbol, value = map(printer._print, self.args)
        return rf"\left.{body}\right|_{{{symbol} = {value}}}"


class diff(Abbreviation):
    """∂f/∂x. If x is itself a function of u, such as φ, this is (∂f/∂u)/(∂x/∂u)."""

    def meaning(self) -> Expression:
        function, variable = map(unfold, self.args)
        couplings = function.atoms(Constant) - {variable}
        if isinstance(variable, Constant) and (
            variable.name != "eta" or any(symbol.name in "zt" for symbol in couplings)
        ):
            raise InputError(
                f"diff(f, {variable}) is ambiguous, as k, eta, z and t depend on one another: "
                "differentiate by u"
            )
        if variable.is_Symbol:
            return function.diff(variable)
        u = sympy.Symbol("u")
        return function.diff(u) / variable.diff(u)

    def typeset(self, printer: Any) -> str:
        function, variable = self.args
        top = printer._print(function) if function.is_Function else grouped(printer, function)
        return rf"\frac{{\partial {top}}}{{\partial {printer._print(variable)}}}"


class modulo(Abbreviation):
    """`modulo(x, period)` is x up to whole periods, compared through exp(2πi x/period)."""

    def meaning(self) -> Expression:
        value, period = self.args
        return sympy.exp(2 * sympy.pi * sympy.I * value / period)

    def typeset(self, printer: Any) -> str:
        value, period = map(printer._print, self.args)
        return brackets(rf"{value} \bmod {period}")


class conjugate(Term):
    """The complex conjugate."""

    def typeset(self, printer: Any) -> str:
        return rf"\overline{{{printer._print(self.args[0])}}}"


class imaginary_part(Abbreviation):
    """Im x."""

    def meaning(self) -> Expression:
        return (self.args[0] - conjugate(self.args[0])) / (2 * sympy.I)

    def typeset(self, printer: Any) -> str:
        return r"\operatorname{Im}" + brackets(printer._print(self.args[0]))


class Member(Term):
    """x_μ, one of a family of arbitrary numbers."""

    def typeset(self, printer: Any) -> str:
        return f"{self.args[0]}_{{{printer._print(self.args[1])}}}"

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]}[{printer._print(self.args[1])}]"


def member(family: str, index: object) -> Expression:
    """The arbitrary number with this index in the family of that name."""
    return Member(Str(family), index)


@lru_cache(maxsize=1 << 16)
def unfold(expression: Expression) -> Expression:
    """`expression` with every abbreviation written out."""
    if isinstance(expression, Abbreviation):
        return unfold(expression.meaning())
    if isinstance(expression, sympy.Derivative):
        result = expression.expr
        for variable in expression.variables:
            result = diff(result, variable)
        return unfold(result)
    parts = tuple(map(unfold, expression.args))
    return expression if parts == expression.args else expression.func(*parts)
