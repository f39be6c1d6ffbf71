"""Which symbols are free in an expression, and substitution that captures none.

Sums and products bind their indices. A term of ours says what it binds in `binds`: "ranges" if its
arguments are a body and ranges, "index" for (body, index, value), and "u" if u is bound in the
argument `body_at`. In `hidden` it lists the symbols that it depends on without showing them.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy.core.assumptions import check_assumptions

from ising_exact.errors import InputError
from ising_exact.verifier.language.modulus import Expression, eta, k, t, z

_U = sympy.Symbol("u")
_Rule = frozenset[tuple[Expression, Expression]]


class _Binder(NamedTuple):
    """`indices` are bound in `body`, but not in `outer`. `rebuilt` takes all three."""

    body: Expression
    indices: tuple[Expression, ...]
    outer: tuple[Expression, ...]
    rebuilt: Callable[..., Expression]


def peeled(expression: Expression) -> tuple[Expression, Expression]:
    """The body and the range of the outermost sum or product: SymPy lists that range last."""
    body, *inner, outermost = expression.args
    return expression.func(body, *inner) if inner else body, outermost


def _binder(expression: Expression) -> _Binder | None:
    head, parts, kind = expression.func, expression.args, getattr(expression, "binds", None)
    if head in (sympy.Sum, sympy.Product):
        parts, kind = peeled(expression), "ranges"
    if kind == "ranges":
        return _Binder(
            parts[0],
            tuple(limits[0] for limits in parts[1:]),
            tuple(limits[1:] for limits in parts[1:]),
            lambda body, indices, ends: head(
                body, *((index, *rest) for index, rest in zip(indices, ends, strict=True))
            ),
        )
    if kind == "index":
        return _Binder(parts[0], parts[1:2], parts[2:], lambda f, n, value: head(f, *n, *value))
    if kind != "u":
        return None
    place = expression.body_at

    def rebuilt(body: Expression, indices: Expression, outer: Expression) -> Expression:
        if indices != (_U,):
            raise InputError("u is bound in an integral or a pole order: put no other u into it")
        return head(*outer[:place], body, *outer[place:])

    return _Binder(parts[place], (_U,), parts[:place] + parts[place + 1 :], rebuilt)


def _hidden(expression: Expression) -> frozenset[Expression]:
    is_of_k = getattr(expression, "hides_modulus", False)
    return frozenset((k,) if is_of_k else getattr(expression, "hidden", ()))


@lru_cache(maxsize=1 << 16)
def free_in(expression: Expression) -> frozenset[Expression]:
    """The free symbols of an unfolded expression, with those that its terms hide."""
    own = _hidden(expression) | ({expression} if expression.is_Symbol else set())
    if binder := _binder(expression):
        inside = free_in(binder.body) - set(binder.indices)
        return own.union(inside, *map(free_in, binder.outer))
    return own.union(*map(free_in, expression.args))


@lru_cache(maxsize=1 << 16)
def symbols_in(expression: Expression) -> frozenset[Expression]:
    """All symbols: free, bound and hidden."""
    own = _hidden(expression) | ({expression} if expression.is_Symbol else set())
    return own.union(*map(symbols_in, expression.args))


def fresh(symbol: Expression, taken: Iterable[Expression], **assumptions: bool) -> Expression:
    """A symbol like this one, with primes until its name is not taken."""
    name, names = symbol.name + "'", {other.name for other in taken}
    while name in names:
        name += "'"
    return sympy.Symbol(name, **(assumptions or symbol.assumptions0))


def substitute(
    expression: Expression, values: Mapping[Expression, Expression], *, keeps_k: bool = False
) -> Expression:
    """An unfolded expression with these values for its free symbols, all at once.

    A bound index that would capture a symbol of a value is renamed. `InputError` if the expression
    depends on a symbol in a way that cannot be changed: λ_μ on M, or k on z. `keeps_k` promises
    that the new couplings have the same k.
    """
    rule = {old: sympy.sympify(new, strict=True) for old, new in values.items() if old != new}
    for old, new in rule.items():
        require_admissible(old, new)
    free = free_in(expression)
    elliptic = {eta} if keeps_k else {k, eta}
    for changed, tied in (({z, t}, elliptic), ({k, eta}, {z, t}), ({k}, {eta})):
        if changed & rule.keys() and (stale := tied & free - values.keys()):
            old, kept = min(map(str, changed & rule.keys())), min(map(str, stale))
            raise InputError(f"{old} cannot be changed alone, as {kept} would change with it")
    return _substituted(expression, frozenset(rule.items()))


def require_admissible(symbol: Expression, value: Expression) -> None:
    """SymPy has already simplified by what the symbol assumes, so its value must not deny that."""
    if not symbol.is_Symbol:
        raise InputError(f"only a symbol can be given a value, and {symbol} is none")
    if symbol.is_integer and check_assumptions(value, symbol) is False:
        kind = "a positive whole number" if symbol.is_positive else "a whole number of its kind"
        raise InputError(f"{symbol} is {kind}, and cannot be {value}")


@lru_cache(maxsize=1 << 16)
def _substituted(expression: Expression, rule: _Rule) -> Expression:
    values = {old: new for old, new in rule if old in free_in(expression)}
    if not values:
        return expression
    if expression in values:
        return values[expression]
    if unseen := _hidden(expression) & values.keys():
        raise InputError(f"{min(map(str, unseen))} cannot be changed inside {expression}")
    rule = frozenset(values.items())
    binder = _binder(expression)
    if binder is None:
        return expression.func(*(_substituted(part, rule) for part in expression.args))
    inside = {
        old: new
        for old, new in values.items()
        if old not in binder.indices and old in free_in(binder.body)
    }
    arriving = frozenset().union(*map(free_in, inside.values()))
    for index in binder.indices:
        if index in arriving:
            inside[index] = fresh(index, symbols_in(expression) | arriving)
    return binder.rebuilt(
        _substituted(binder.body, frozenset(inside.items())),
        tuple(inside.get(index, index) for index in binder.indices),
        tuple(_substituted(part, rule) for part in binder.outer),
    )
