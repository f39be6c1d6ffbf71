"""Small changes to an equation, each of which should make it false."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import sympy

from ising_exact.verifier.language import matrix_notation, notation, quantities
from ising_exact.verifier.language.jacobi import GLAISHER
from ising_exact.verifier.language.notation import Eq, Expression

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

Parts: TypeAlias = tuple[tuple[Expression, Expression], ...]


class Mutant(NamedTuple):
    """A changed equation.

    `parts` pairs each changed subexpression with its original, from the smallest to the whole
    side. It is empty if a side was changed so grossly that the mutant cannot be true.
    """

    change: str
    equation: Expression
    parts: Parts = ()


def mutants_of(equation: Expression) -> list[Mutant]:
    """Every flipped sign, changed number and swap of sn and cn, one at a time."""
    left, right = equation.args
    if right == 0:
        found = [Mutant("1 for 0", Eq(left, 1))]
    else:
        found = [
            Mutant("right side negated", Eq(left, -right)),
            Mutant("right side doubled", Eq(left, 2 * right)),
        ]
    found += [Mutant(change, Eq(parts[-1][1], right), parts) for change, parts in _variants(left)]
    found += [Mutant(change, Eq(left, parts[-1][1]), parts) for change, parts in _variants(right)]
    first = {mutant.equation: mutant for mutant in reversed(found)}
    return [m for m in found if first[m.equation] is m and m.equation != equation]


def _variants(expression: Expression) -> Iterator[tuple[str, Parts]]:
    for change, changed in _changes_at_the_top(expression):
        yield change, ((expression, changed),)
    arguments = expression.args
    printed = (at for kind, at in _PRINTED_ARGUMENTS.items() if isinstance(expression, kind))
    for place in next(printed, range(len(arguments))):
        for change, parts in _variants(arguments[place]):
            changed = expression.func(*arguments[:place], parts[-1][1], *arguments[place + 1 :])
            yield change, (*parts, (expression, changed))


def _changes_at_the_top(expression: Expression) -> Iterator[tuple[str, Expression]]:
    if expression.is_Rational:
        changed = expression + (-1 if expression < 0 else 1)
        yield f"{changed} for {expression}", changed
    if expression.is_Add:
        for term in expression.args:
            yield f"sign of {term}", expression - 2 * term
    name = type(expression).__name__
    other = name.translate(_SWAP_S_AND_C)
    if name in GLAISHER and other != name and name[0] != name[1]:
        yield f"{other} for {name}", GLAISHER[other](*expression.args)
