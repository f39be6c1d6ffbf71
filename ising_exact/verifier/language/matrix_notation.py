# mypy: allow-subclassing-any
"""The matrix notation of claims. Matrices are non-commutative terms whose size may be a symbol.

A range is `(index, first, last)` or `(index, first, last, step)`, both ends included.
"""

from typing import Any

from sympy.core.symbol import Str

from ising_exact.verifier.language.notation import Expression, Term, brackets, grouped


class MatrixTerm(Term):
    """A matrix of our own."""

    is_commutative = False


def _ranges(printer: Any, ranges: tuple[Expression, ...]) -> str:
    texts = []
    for index, first, last, *step in ranges:
        shown = [first, first + step[0]] if step else [first]
        values = ", ".join(map(printer._print, shown)) + rf", \dots, {printer._print(last)}"
        texts.append(f"{printer._print(index)} = {values}")
    return r";\; ".join(texts)


class Table(MatrixTerm):
    """`Table(entry, rows, columns)`, for two ranges. Entries that are matrices are blocks."""

    binds = "ranges"

    def typeset(self, printer: Any) -> str:
        return rf"\left[{printer._print(self.args[0])}\right]_{{{_ranges(printer, self.args[1:])}}}"


class Diagonal(MatrixTerm):
    """`Diagonal(entry, range)`."""

    binds = "ranges"

    def typeset(self, printer: Any) -> str:
        entry = brackets(printer._print(self.args[0]))
        return rf"\operatorname{{diag}}{entry}_{{{_ranges(printer, self.args[1:])}}}"


class Grid(MatrixTerm):
    """`Grid(row, row, ...)`: a matrix written out, of numbers or of blocks and zeros."""

    def typeset(self, printer: Any) -> str:
        rows = r" \\ ".join(" & ".join(map(printer._print, row)) for row in self.args)
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"

    def _sympystr(self, printer: Any) -> str:
        return "[" + "; ".join(", ".join(map(printer._print, row)) for row in self.args) + "]"


class transpose(MatrixTerm):
    """The transpose."""

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0]) + r"^{\top}"


class dagger(MatrixTerm):
    """The conjugate transpose."""

    def typeset(self, printer: Any) -> str:
        return grouped(printer, self.args[0]) + r"^{\dagger}"


class det(Term):
    """The determinant."""

    def typeset(self, printer: Any) -> str:
        return r"\det" + brackets(printer._print(self.args[0]))


class pfaffian(Term):
    """The Pfaffian of the skew-symmetric matrix with this upper triangle."""

    def typeset(self, printer: Any) -> str:
        return r"\operatorname{Pf}" + brackets(printer._print(self.args[0]))


class entry(Term):
    """`entry(A, i, j)`, counted from 1."""

    def typeset(self, printer: Any) -> str:
        matrix, row, column = map(printer._print, self.args)
        return f"{brackets(matrix)}_{{{row}, {column}}}"


class coefficient(Term):
    """`coefficient(A, n)`: that of xⁿ in det(x − A), and 0 beyond its degree."""

    def typeset(self, printer: Any) -> str:
        return f"b_{{{printer._print(self.args[1])}}}"


class Characteristic(Term):
    """`Characteristic(label, A, x, n)`: the n-th derivative of det(x − A), (I.18)."""

    def _eval_derivative(self, variable: Expression) -> Expression:
        label, matrix, argument, order = self.args
        if matrix.has(variable):
            return None  # the coefficients vary too
        return Characteristic(label, matrix, argument, order + 1) * argument.diff(variable)

    def typeset(self, printer: Any) -> str:
        label, _, argument, order = self.args
        return "P" + "'" * int(order) + f"_{{{label}}}" + brackets(printer._print(argument))

    def _sympystr(self, printer: Any) -> str:
        _, matrix, argument, order = self.args
        return f"P[{printer._print(matrix)}]" + "'" * int(order) + f"({printer._print(argument)})"


class CharacteristicPolynomial:
    """P(x) = det(x − matrix), printed with the subscript `label`. `P.prime(x)` is P'(x)."""

    def __init__(self, label: str, matrix: Expression) -> None:
        self._parts = Str(label), matrix

    def __call__(self, argument: object) -> Expression:
        return Characteristic(*self._parts, argument, 0)

    def prime(self, argument: object) -> Expression:
        """The derivative at `argument`."""
        return Characteristic(*self._parts, argument, 1)
