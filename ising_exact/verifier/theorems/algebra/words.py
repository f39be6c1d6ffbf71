"""Applies equations between matrices, such as xᵀx = 1, inside products of matrices."""

from collections.abc import Sequence
from itertools import product

import sympy

from ising_exact.verifier.language.matrix_notation import Grid, transpose
from ising_exact.verifier.language.notation import Expression, NamedMatrix
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import is_matrix

_MOST_ROUNDS = 8


class Rewriter:
    """Replaces the left side of each rule, which is a product of matrices, by its right side."""

    def __init__(self, rules: Sequence[tuple[Expression, Expression]]) -> None:
        self._rules = [(sympy.Mul.make_args(left), right) for left, right in rules]
        self._kept = {_root(letter) for letters, _ in self._rules for letter in letters}

    def rewritten(self, matrix: Expression) -> Expression:
        """An equal matrix, or a number that stands for a multiple of the unit matrix."""
        for _ in range(_MOST_ROUNDS):
            before, matrix = matrix, sympy.Add(*map(self._word, self._words(matrix)))
            if matrix == before:
                return matrix
        raise NotProved("the equations between matrices do not come to an end")

    def _words(self, matrix: Expression) -> list[Expression]:
        """Products that add up to it. Only what hides a matrix of the rules is multiplied out."""
        if not is_matrix(matrix) or matrix in self._kept or not matrix.has(*self._kept):
            return [matrix]
        if isinstance(matrix, NamedMatrix):
            return self._words(matrix.meaning())
        if matrix.is_Add:
            return [word for term in matrix.args for word in self._words(term)]
        if matrix.is_Mul:
            return [sympy.Mul(*words) for words in product(*map(self._words, matrix.args))]
        if isinstance(matrix, transpose):
            return [_transposed(self._word(word)) for word in self._words(matrix.args[0])]
        if matrix.is_Pow and len(bases := self._words(matrix.base)) == 1:
            base = self._word(bases[0])
            if is_matrix(base) and not (base.is_Mul or base.is_Add or base.is_Pow):
                return [base**matrix.exp]
        if isinstance(matrix, Grid):
            rows = [[self.rewritten(cell) for cell in row] for row in matrix.args]
            if any(is_matrix(cell) for row in rows for cell in row):  # else the shape is lost
                return [Grid(*rows)]
        return [matrix]

    def _word(self, word: Expression) -> Expression:
        factors = sympy.Mul.make_args(word)
        for left, right in self._rules:
            for start in range(len(factors)):
                if factors[start : start + len(left)] == left:
                    return sympy.Mul(*factors[:start], right, *factors[start + len(left) :])
        return word


def _root(letter: Expression) -> Expression:
    return _root(letter.args[0]) if letter.is_Pow or isinstance(letter, transpose) else letter


def _transposed(word: Expression) -> Expression:
    if not is_matrix(word):
        return word
    if word.is_Mul:
        return sympy.Mul(*map(_transposed, reversed(word.args)))
    if word.is_Pow:
        return _transposed(word.base) ** word.exp
    return word.args[0] if isinstance(word, transpose) else transpose(word)
