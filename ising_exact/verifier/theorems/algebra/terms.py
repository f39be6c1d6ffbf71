# mypy: allow-subclassing-any
"""Expressions as the checker sees them, and substitution that respects bound indices."""

from functools import lru_cache, reduce
from typing import Any, NamedTuple

import sympy

from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.matrix_notation import Diagonal, Grid, Table, entry
from ising_exact.verifier.language.modulus import CONSTANTS
from ising_exact.verifier.language.notation import (
    Abbreviation,
    Expression,
    Member,
    NamedMatrix,
    Term,
    WithIndex,
    at,
    diff,
    unfold,
)
from ising_exact.verifier.language.quantities import (
    Eigenvalue,
    EigenvaluePoint,
    Loop,
    M,
    pole_order,
)
from ising_exact.verifier.theorems.algebra.integers import NotProved, fresh


class Total(Term):
    """`Total(f, range)`: a sum, on which SymPy does no work."""


class NotZero(Term):
    """The statement that a function is not 0, but for exceptional couplings and variables."""

    def typeset(self, printer: Any) -> str:
        return rf"{printer._print(self.args[0])} \neq 0"


class recurrent(Abbreviation):
    """`recurrent(a, b, f₀, f₁, n)`: the term f_n of f_(n+1) = a f_n + b f_(n−1)."""

    def meaning(self) -> Expression:
        a, b, zeroth, first, index = self.args
        return entry(Grid([a, b], [1, 0]) ** index * Grid([first], [zeroth]), 2, 1)

    def typeset(self, printer: Any) -> str:
        return str(printer._print(self.meaning()))


class Statement(NamedTuple):
    """An equation or a `NotZero`, for all indices in the ranges (value, first, last, step)."""

    formula: Expression
    ranges: tuple[Expression, ...] = ()

    def with_values(self, values: dict[Expression, Expression]) -> "Statement":
        """An instance of an opened statement."""
        ranges = tuple(substitute(limits, values) for limits in self.ranges)
        return Statement(substitute(self.formula, values), ranges)


BINDERS = (Table, Diagonal, sympy.Sum, sympy.Product, Total)
MODES = (Eigenvalue, EigenvaluePoint)


def with_step(limits: Expression) -> Expression:
    """A range as (index, first, last, step)."""
    return sympy.Tuple(*(*limits, 1)[:4])


def is_matrix(expression: Expression) -> bool:
    """Whether it is a matrix, and not a number."""
    return not expression.is_commutative


@lru_cache(maxsize=1 << 16)
def opened(expression: Expression) -> Expression:
    """Written out, but for the names of matrices and for `recurrent`."""
    if isinstance(expression, WithIndex | at) and expression.args[1] not in CONSTANTS:
        body, index, value = map(opened, expression.args)
        if not index.is_Symbol or (index == M and contains(body, (*MODES, Loop))):
            raise NotProved(f"{index} cannot be changed here")
        if is_matrix(value) or (index.is_integer and not is_index(value)):
            raise NotProved(f"{index} cannot be {value}")
        return substitute(body, {index: value})
    if isinstance(expression, diff):
        function, variable = expression.args
        require_chain_rule(function, variable if variable.is_Symbol else u)
    if isinstance(expression, Abbreviation) and not isinstance(expression, NamedMatrix | recurrent):
        return opened(expression.meaning())
    if isinstance(expression, sympy.Derivative):
        return opened(reduce(diff, expression.variables, expression.expr))
    parts = tuple(map(opened, expression.args))
    if isinstance(expression, sympy.Sum | sympy.Product) and len(parts) != 2:
        raise NotProved("a sum or a product has several indices")
    if isinstance(expression, sympy.Sum):
        return Total(*parts)
    return expression if parts == expression.args else expression.func(*parts)


def require_chain_rule(function: Expression, variable: Expression) -> None:
    """SymPy takes n Aⁿ⁻¹ A' for the derivative of Aⁿ, also where A and A' do not commute."""
    for power in unfold(function).atoms(sympy.Pow):
        if is_matrix(power) and power.has(variable):
            raise NotProved("it takes no derivative of a power of a matrix")


def _bound_by(expression: Expression) -> list[Expression]:
    if isinstance(expression, BINDERS):
        return [limits[0] for limits in expression.args[1:]]
    return [u] if isinstance(expression, Loop | pole_order) else []


@lru_cache(maxsize=1 << 16)
def free(expression: Expression) -> frozenset[Expression]:
    """The free variables of an opened expression. The couplings are none."""
    if expression.is_Symbol:
        return frozenset() if expression in CONSTANTS else frozenset({expression})
    found = frozenset().union(*map(free, expression.args))
    bound = _bound_by(expression)
    if isinstance(expression, BINDERS):
        ends = (end for limits in expression.args[1:] for end in limits[1:])
        if len(set(bound)) < len(bound) or any(free(end) & set(bound) for end in ends):
            raise NotProved("a range depends on its own index")
        if not all(index.is_integer and index.name not in ("L", "M") for index in bound):
            raise NotProved("a size or a variable is used as an index")
    return found - set(bound)


def substitute(expression: Expression, values: dict[Expression, Expression]) -> Expression:
    """An opened expression with values for free variables. No bound index captures them."""
    present = free(expression)
    pairs = frozenset(pair for pair in values.items() if pair[0] in present and pair[0] != pair[1])
    return _substitute(expression, pairs) if pairs else expression


@lru_cache(maxsize=1 << 15)
def _substitute(
    expression: Expression, pairs: frozenset[tuple[Expression, Expression]]
) -> Expression:
    values = dict(pairs)
    if expression.is_Symbol:
        return values[expression]
    incoming = frozenset().union(*map(free, values.values()))
    captured = [index for index in _bound_by(expression) if index in incoming]
    if u in captured:
        raise NotProved("a contour integral or a pole order would capture u")
    values |= {index: fresh() for index in captured}
    return expression.func(*(substitute(part, values) for part in expression.args))


@lru_cache(maxsize=1 << 16)
def contains(expression: Expression, kinds: tuple[type, ...]) -> bool:
    """Whether a part of one of these kinds occurs."""
    return isinstance(expression, kinds) or any(contains(part, kinds) for part in expression.args)


@lru_cache(maxsize=1 << 16)
def is_index(expression: Expression) -> bool:
    """Whether it is a polynomial in sizes and indices, with rational coefficients."""
    if expression.is_Add or expression.is_Mul:
        return all(map(is_index, expression.args))
    if expression.is_Pow:
        return bool(is_index(expression.base) and expression.exp.is_Integer and expression.exp > 0)
    return bool(expression.is_Rational or (expression.is_Symbol and expression.is_integer))


@lru_cache(maxsize=1 << 16)
def has_index(expression: Expression) -> bool:
    """Whether a size or an index occurs, other than in naming an eigenvalue."""
    if expression.is_Symbol:
        return bool(expression.is_integer)
    return not isinstance(expression, MODES) and any(map(has_index, expression.args))


@lru_cache(maxsize=1 << 16)
def mode_indices(expression: Expression) -> frozenset[Expression]:
    """The indices of the eigenvalues and arbitrary numbers, but for those that are bound."""
    if isinstance(expression, (*MODES, Member)):
        return frozenset(expression.args[-1:])
    bound = set(_bound_by(expression))
    found = frozenset().union(*map(mode_indices, expression.args))
    return frozenset(index for index in found if not free(index) & bound)


def is_rational_in(expression: Expression, symbols: tuple[Expression, ...]) -> bool:
    """Whether it is a rational function of these symbols alone, with rational coefficients."""
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        return all(is_rational_in(part, symbols) for part in expression.args)
    return bool(expression.is_Rational or expression in symbols)
