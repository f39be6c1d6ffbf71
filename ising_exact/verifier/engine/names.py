"""The judges know a variable by its name, so one name must mean one thing."""

from collections import Counter

import sympy

from ising_exact.errors import InputError
from ising_exact.verifier.language.binding import symbols_in
from ising_exact.verifier.language.jacobi import u, v
from ising_exact.verifier.language.modulus import CONSTANTS
from ising_exact.verifier.language.notation import Expression, unfold
from ising_exact.verifier.language.quantities import L, M, mu

_ARBITRARY = [sympy.Symbol("x", **assumed).assumptions0 for assumed in ({}, {"complex": True})]
_WHOLE = sympy.Symbol("n", integer=True).assumptions0
_SIZES = {symbol.name: symbol for symbol in (L, M, mu)}
_RESERVED = {symbol.name: symbol for symbol in (u, v, *CONSTANTS)}


def unfolded(*expressions: Expression) -> list[Expression]:
    """The expressions written out, in symbols that their names tell apart. Else `InputError`."""
    written = [unfold(_renamed(unfold(_renamed(expression)))) for expression in expressions]
    symbols = frozenset().union(*map(symbols_in, written))
    for name, count in sorted(Counter(symbol.name for symbol in symbols).items()):
        if count > 1:
            raise InputError(f"two different symbols are called {name}: use one, or rename one")
    for symbol in sorted(symbols, key=str):
        if symbol != _RESERVED.get(symbol.name, symbol):
            raise InputError(f"{symbol} must be that of ising_exact.verifier, or have another name")
        if not symbol.is_integer and symbol.assumptions0 not in _ARBITRARY:
            raise InputError(f"{symbol} stands for any complex number: make it without assumptions")
    return written


def _renamed(expression: Expression) -> Expression:
    """A dummy gets a name of its own, and a whole number called L or M is that size."""
    names = {}
    for symbol in symbols_in(expression):
        if symbol.is_Dummy:
            name = f"{symbol.name}_{symbol.dummy_index}"
            names[symbol] = sympy.Symbol(name, **symbol.assumptions0)
        elif symbol.assumptions0 in (_WHOLE, M.assumptions0, *_ARBITRARY[1:]):
            ours = (_SIZES if symbol.is_integer else _RESERVED).get(symbol.name, symbol)
            if ours != symbol:
                names[symbol] = ours
    return expression.xreplace(names) if names else expression
