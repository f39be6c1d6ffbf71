"""Truncated series in a small positive x, with rational exponents and SymPy coefficients."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TypeAlias

import sympy

from ising_exact.verifier.language.modulus import Expression

Exponent: TypeAlias = Fraction | int

X = sympy.Dummy("x", positive=True)
LOG_X = sympy.log(X)  # coefficients may have it


class Unknown(Exception):
    """No result that is sure to be right was found."""


class TooShort(Unknown):
    """More terms may help."""


@dataclass(frozen=True)
class Series:
    """Σ terms[n] xⁿ + O(x^order), up to logarithms. A coefficient may be 0 in disguise."""

    terms: dict[Exponent, Expression]
    order: Exponent | float = inf

    @staticmethod
    def of(constant: object) -> "Series":
        """A constant."""
        return Series({0: sympy.S(constant)} if constant != 0 else {})

    @staticmethod
    def _collected(
        terms: Iterable[tuple[Exponent, Expression]], order: Exponent | float
    ) -> "Series":
        summands = defaultdict(list)
        for exponent, term in terms:
            if exponent < order:
                summands[exponent].append(term)
        totals = {exponent: sympy.Add(*summands[exponent]) for exponent in sorted(summands)}
        return Series({n: total for n, total in totals.items() if total != 0}, order)

    @property
    def lowest(self) -> Exponent | float:
        """No term has a lower exponent."""
        return min(self.terms, default=self.order)

    def cut(self, order: Exponent | float) -> "Series":
        """Without the terms from that order on."""
        return Series._collected(self.terms.items(), min(order, self.order))

    def with_coefficients(self, rewritten: Callable[[Expression], Expression]) -> "Series":
        """The same series, with each coefficient in another form."""
        return Series._collected(((n, rewritten(c)) for n, c in self.terms.items()), self.order)

    def __add__(self, other: "Series") -> "Series":
        terms = [*self.terms.items(), *other.terms.items()]
        return Series._collected(terms, min(self.order, other.order))

    def __mul__(self, other: "Series") -> "Series":
        order = min(self.order + other.lowest, other.order + self.lowest)
        products = (
            (m + n, a * b)
            for m, left in self.terms.items()
            for n, right in other.terms.items()
            if m + n < order
            for a in sympy.Add.make_args(left)
            for b in sympy.Add.make_args(right)
        )
        return Series._collected(products, order)

    def times(self, factor: object, exponent: Exponent = 0) -> "Series":
        """The product with factor × x^exponent."""
        return self * Series({exponent: sympy.S(factor)} if factor != 0 else {})

    def put_into(self, coefficients: Iterable["Series"], depth: int) -> "Series":
        """Σ coefficients[n] selfⁿ, to the order `depth`. It takes only those that it needs."""
        if self.lowest <= 0:
            raise TooShort
        total, power = Series({}, depth), Series.of(1)
        for coefficient in coefficients:
            total += coefficient * power
            power = (power * self).cut(depth)
            if not power.terms:
                break
        return total.cut(power.order)

    def as_expression(self, x: Expression = X) -> Expression:
        """The terms, in powers of x."""
        terms = (c.xreplace({X: x}) * x ** sympy.Rational(n) for n, c in self.terms.items())
        return sympy.Add(*terms)
