"""Every operation that the checker knows, with what may stand in each of its places.

SymPy builds anything: a determinant of a number, a sine of a matrix, a term with a spare argument.
The rest of the checker sees only expressions that have passed here.
"""

from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy.core.symbol import Str

from ising_exact.verifier.language import matrix_notation as matrices
from ising_exact.verifier.language.jacobi import F, am, arcsn, cn, dn, k, sn, u
from ising_exact.verifier.language.modulus import CONSTANTS
from ising_exact.verifier.language.notation import Eq, Expression, Member, NamedMatrix, Sealed
from ising_exact.verifier.language.quantities import L, Loop, M, SpinSum, pole_order
from ising_exact.verifier.theorems.algebra.integers import NotProved, variable
from ising_exact.verifier.theorems.algebra.terms import (
    MODES,
    NotZero,
    Total,
    is_index,
    is_matrix,
    recurrent,
)


def _require(condition: object, part: Expression, wanted: str) -> None:
    if not condition:
        raise NotProved(f"{str(part)[:150]} stands where {wanted} is needed")


def _value(part: Expression) -> None:
    _require(isinstance(part, sympy.Expr), part, "a number or a matrix")
    _require_known(part)


def _number(part: Expression) -> None:
    _value(part)
    _require(not is_matrix(part), part, "a number")


def _matrix(part: Expression) -> None:
    _value(part)
    _require(is_matrix(part), part, "a matrix")


def _index(part: Expression) -> None:
    _number(part)
    _require(is_index(part), part, "a size or an index")


def _order(part: Expression) -> None:
    _require(part.is_Integer and part >= 0, part, "the order of a derivative")


def _modulus(part: Expression) -> None:
    _require(part == k, part, "the modulus k")


def _text(part: Expression) -> None:
    _require(isinstance(part, Str), part, "a name")


def _contour(part: Expression) -> None:
    _require(part in (Str("single"), Str("paired")), part, "a contour")


def _range(part: Expression) -> None:
    _require(isinstance(part, sympy.Tuple) and len(part) in (3, 4), part, "a range")
    _require(part[0].is_Symbol and all(s.is_Integer and s > 0 for s in part[3:]), part, "a range")
    for end in part:
        _index(end)


def _row(part: Expression) -> None:
    _require(isinstance(part, sympy.Tuple) and len(part), part, "a row")
    for cell in part:
        _value(cell)


_OF_A_NUMBER = (
    *(sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan, sympy.cot),
    *(sympy.sinh, sympy.cosh, sympy.tanh, sympy.coth, sn, cn, dn, am, arcsn, Sealed),
)
_PLACES: dict[type, tuple[Callable[[Expression], None], ...]] = {
    **dict.fromkeys(_OF_A_NUMBER, (_number,)),
    **dict.fromkeys((*MODES, sympy.Abs), (_index,)),
    **dict.fromkeys((Total, sympy.Product, matrices.Diagonal), (_number, _range)),
    **dict.fromkeys((matrices.transpose, matrices.dagger), (_matrix,)),
    **dict.fromkeys((matrices.det, matrices.pfaffian), (_matrix,)),
    sympy.Pow: (_value, _number),
    sympy.KroneckerDelta: (_index, _index),
    sympy.Heaviside: (_index, _number),
    F: (_number, _modulus),
    Member: (_text, _index),
    NamedMatrix: (_text, _text, _matrix),
    matrices.Table: (_value, _range, _range),
    matrices.entry: (_matrix, _index, _index),
    matrices.coefficient: (_matrix, _index),
    matrices.Characteristic: (_text, _matrix, _number, _order),
    SpinSum: (_index, _index, _number, _number),
    Loop: (_contour, _number),
    pole_order: (_number, _number),
    recurrent: (_number, _number, _number, _number, _index),
}
# These take any number of arguments.
_EACH: dict[type, Callable[[Expression], None]] = {
    sympy.Add: _value,
    sympy.Mul: _value,
    matrices.Grid: _row,
}
_STATEMENTS = {Eq: (_value, _value), NotZero: (_number,)}


def require_well_formed(expression: Expression) -> None:
    """Raises `NotProved` unless it is an opened statement, number or matrix."""
    if type(expression) in _STATEMENTS:
        _require_places(expression, _STATEMENTS[type(expression)])
    else:
        _value(expression)


@lru_cache(maxsize=1 << 16)
def _require_known(part: Expression) -> None:
    if part.is_Symbol:
        require_plain(part)
    elif type(part) in _PLACES:
        _require_places(part, _PLACES[type(part)])
    elif type(part) in _EACH and part.args:
        _require_places(part, (_EACH[type(part)],) * len(part.args))
    elif part in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise NotProved("a part has no value")
    elif not (part.is_Rational or part in (sympy.I, sympy.pi, sympy.E)):
        raise NotProved(f"the checker does not know {part.func.__name__}")


def _require_places(part: Expression, places: tuple[Callable[[Expression], None], ...]) -> None:
    if len(part.args) != len(places):
        raise NotProved(f"the checker knows no {part.func.__name__} of {len(part.args)} arguments")
    for place, argument in zip(places, part.args, strict=True):
        place(argument)


def require_plain(symbol: Expression) -> None:
    """SymPy simplifies by what a symbol assumes, and the checker knows it only by its name."""
    if symbol in CONSTANTS or symbol in (L, M):
        return
    plain = variable(symbol.name) if symbol.is_integer else sympy.Symbol(symbol.name)
    is_reserved = symbol.name in map(str, (L, M, *CONSTANTS)) or (
        symbol.name == "u" and symbol != u
    )
    if symbol != plain or is_reserved:
        raise NotProved(f"the symbol {symbol} has assumptions, or a name that is taken")
