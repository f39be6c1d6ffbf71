"""The checker's only door to the exact judge. Nothing that passes it depends on a size."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import sympy

from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable, Outcome
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import Element, OutOfVariables, Polynomial, has
from ising_exact.verifier.judges.exact.judge import judge_exactly
from ising_exact.verifier.judges.exact.scalars import Generic
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, u, v, z
from ising_exact.verifier.language.notation import Eq, Expression, Sealed
from ising_exact.verifier.language.quantities import pole_order
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import (
    MODES,
    contains,
    free,
    has_index,
    is_rational_in,
)

_SPARE_VARIABLES = 16
_COORDINATES = {"z": z, "t": t, "w": u, "x": v}  # the field knows u by λ(u), and v by sn² v


class Pole(NamedTuple):
    """An irreducible polynomial, and what its variables stand for: None for anything unknown.

    `terms` tell it from all others. They are None if it has an unknown function, such as a
    logarithm, which has no name that would mean the same in another expression.
    """

    terms: frozenset[tuple[frozenset[tuple[Expression, int]], Fraction]] | None
    variables: frozenset[Expression | None]
    is_variable: bool


@lru_cache(maxsize=1 << 14)
def is_zero(expression: Expression) -> bool:
    """Whether the exact judge proves it 0, for all couplings and all values of its variables."""
    if has_index(expression) or contains(expression, MODES):
        raise NotProved("an identity still depends on a size")
    if expression.is_Rational:
        return bool(expression == 0)
    with suppress(NotApplicable):
        check = judge_exactly(Problem.of(Eq(expression, 0), Domain()))
        return check.outcome is Outcome.HOLDS and check.size is None
    return False


@lru_cache(maxsize=1 << 10)
def is_positive(expression: Expression) -> bool:
    """Whether a function of the couplings is certainly positive for all 0 < z, t < 1."""
    if expression.is_Rational:
        return bool(expression > 0)
    if expression.is_Pow and expression.exp.is_Rational and is_positive(expression.base):
        return True
    if expression.is_Mul and all(map(is_positive, expression.args)):
        return True
    if not is_rational_in(expression, (z, t)) or is_zero(expression):
        return False
    # Of the two roots, the judge picks one only if it has certified the sign of each factor.
    return is_zero(sympy.sqrt(Sealed(expression**2)) - expression)


@lru_cache(maxsize=1 << 8)
def holds_at_modes(equation: Expression, domain: Domain) -> bool:
    """Whether the exact judge proves an equation at the u_μ, with its sign, for all even M."""
    with suppress(NotApplicable):
        check = judge_exactly(Problem.of(equation, domain))
        return check.outcome is Outcome.HOLDS and check.size is None and not domain.odd_M
    return False


@lru_cache(maxsize=1 << 8)
def order_of_pole(function: Expression, point: Expression) -> int:
    """That of an elliptic function of u alone."""
    if has_index(function) or free(function) - {u} or contains(function, MODES):
        raise NotProved("a pole order depends on more than u")
    for order in (0, 1, -1, 2, -2):
        if is_zero(pole_order(function, point) - order):
            return order
    raise NotProved("a pole order is out of reach")


@lru_cache(maxsize=1)
def _evaluator() -> ExactEvaluator:
    return ExactEvaluator(_SPARE_VARIABLES)


def _value(expression: Expression) -> Element:
    scope = {symbol.name: Generic.VALUE for symbol in free(expression)}
    value: Element = _evaluator().evaluate(expression, scope)
    return value


class Denominator(NamedTuple):
    """Where a function may be infinite, and whether it has any root, such as i."""

    poles: tuple[Pole, ...]
    has_roots: bool
    is_rational_in_u: bool  # of λ(u), that is


@lru_cache(maxsize=1 << 12)
def denominator(expression: Expression) -> Denominator:
    """Of a function that is finite wherever none of these poles vanishes and its roots are."""
    try:
        try:
            return _denominator(expression)
        except OutOfVariables:
            _evaluator.cache_clear()
            return _denominator(expression)
    except (NotApplicable, OutOfVariables) as reason:
        raise NotProved(f"a denominator is out of reach: {reason}") from None
    except KeyboardInterrupt:
        _evaluator.cache_clear()  # it may have left a radical half recorded
        raise


def _denominator(expression: Expression) -> Denominator:
    element = _value(expression)
    field = element.field
    meaning: dict[str, Expression] = dict(_COORDINATES)
    for symbol in free(expression) - {u, v}:
        own = _value(symbol)
        meaning[next(name for name in field.names if own.uses(name))] = symbol
    poles = [_pole(factor, field.names, meaning) for factor, _ in element.denominator_factors]
    in_u = element.radicals & (field.radicals_with("w") | field.opaque)
    unknown = any(element.uses(name) for name in field.names if name not in {*meaning, "pi"})
    return Denominator(tuple(poles), bool(element.radicals), not (in_u or unknown))


def _pole(factor: Polynomial, names: Sequence[str], meaning: dict[str, Expression]) -> Pole:
    variables = frozenset(meaning.get(name) for name in names if has(factor, name) and name != "pi")
    if None in variables:
        return Pole(None, variables, len(factor) == 1)
    symbols = [{**meaning, "pi": sympy.pi}.get(name) for name in names]
    terms = {
        frozenset((x, int(n)) for x, n in zip(symbols, powers, strict=True) if n): Fraction(str(c))
        for powers, c in factor.to_dict().items()
    }
    # Which term leads depends on the order in which the field met its variables.
    leading = terms[max(terms, key=lambda term: sorted(map(str, term)))]
    scaled = frozenset((term, c / leading) for term, c in terms.items())
    return Pole(scaled, variables, len(factor) == 1)
