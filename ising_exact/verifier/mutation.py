"""Small changes to an equation, each of which should make it false."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy

from ising_exact.verifier import matrix_notation, notation, quantities
from ising_exact.verifier.jacobi import GLAISHER
from ising_exact.verifier.notation import Eq, Expression

# Which arguments belong to the printed formula. Definitions, labels and ranges do not.
_PRINTED_ARGUMENTS: dict[type, tuple[int, ...]] = {
    notation.Named: (),
    notation.Member: (),
    notation.at: (0,),
    notation.diff: (0,),
    notation.modulo: (0,),
    quantities.Eigenvalue: (),
    quantities.EigenvaluePoint: (),
    quantities.Loop: (1,),
    matrix_notation.Characteristic: (2,),
    matrix_notation.coefficient: (),
    matrix_notation.entry: (0,),
    matrix_notation.Table: (0,),
    matrix_notation.Diagonal: (0,),
    sympy.Sum: (0,),
    sympy.Product: (0,),
}
_SWAP_S_AND_C = str.maketrans("sc", "cs")


class Mutant(NamedTuple):
    """A changed equation. `is_gross` if a whole side changed, so that it cannot be equivalent."""

    change: str
    equation: Expression
    is_gross: bool = False


def mutants_of(equation: Expression) -> list[Mutant]:
    """Every flipped sign, changed number and swap of sn and cn, one at a time."""
    left, right = equation.args
    if right == 0:
        found = [Mutant("1 for 0", Eq(left, 1), is_gross=True)]
    else:
        found = [
            Mutant("right side negated", Eq(left, -right), is_gross=True),
            Mutant("right side doubled", Eq(left, 2 * right), is_gross=True),
        ]
    found += [Mutant(change, Eq(changed, right)) for change, changed in _variants(left)]
    found += [Mutant(change, Eq(left, changed)) for change, changed in _variants(right)]
    distinct = {mutant.equation: mutant for mutant in reversed(found)}
    return [m for m in found if distinct[m.equation] is m and m.equation != equation]


def _variants(expression: Expression) -> Iterator[tuple[str, Expression]]:
    head, parts = expression.func, expression.args
    if expression.is_Rational:
        changed = expression + (-1 if expression < 0 else 1)
        yield f"{changed} for {expression}", changed
    if expression.is_Add:
        for term in parts:
            yield f"sign of {term}", expression - 2 * term
    name = getattr(head, "__name__", "")
    if name in GLAISHER and (other := name.translate(_SWAP_S_AND_C)) != name:
        yield f"{other} for {name}", GLAISHER[other](*parts)
    printed = (
        places for kind, places in _PRINTED_ARGUMENTS.items() if isinstance(expression, kind)
    )
    for place in next(printed, range(len(parts))):
        for change, changed in _variants(parts[place]):
            yield change, head(*parts[:place], changed, *parts[place + 1 :])
