"""Walks the nodes of an expression. Each judge supplies the numbers and the special functions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, reduce
from math import perm
from operator import eq, mul
from typing import Any, Generic, TypeAlias

from ising_exact.verifier.engine import linear_algebra
from ising_exact.verifier.engine.linear_algebra import Arithmetic, Matrix, Number
from ising_exact.verifier.engine.program import Node, rational_value, translate, whole_value
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.language.notation import Expression

# Sizes and indices are ints. Any other variable is a `Value`.
Scope: TypeAlias = dict[str, Any]
Triple: TypeAlias = tuple[Number, Number, Number]

# Values of these kinds are few and costly, and are kept for good. Others are kept while in use.
_COSTLY = frozenset(
    {"jacobi", "table", "characteristic", "loop", "symbol", "pole_order", "spin_sum"}
)


@dataclass(frozen=True, eq=False)
class Value:
    """The value of a variable, hashed by identity: balls have no useful equality."""

    number: Arithmetic


def index_values(limits: Sequence[Any], scope: Scope) -> range:
    """The values of the index of a range `(index, first, last[, step])`."""
    first, last, *step = (whole_value(end, scope) for end in limits[1:])
    if step and step[0] < 1:
        raise NotApplicable("the step of a range must be positive")
    return range(first, last + 1, *step)


def scopes_over(ranges: Sequence[Sequence[Any]], scope: Scope) -> Iterator[Scope]:
    """`scope` with every combination of values of the indices."""
    if not ranges:
        yield scope
        return
    for value in index_values(ranges[0], scope):
        yield from scopes_over(ranges[1:], {**scope, str(ranges[0][0]): value})


def _terms(node: Node, scope: Scope) -> Iterator[Scope]:
    """The scopes of a sum or a product."""
    values = index_values(node.data[0], scope)
    if values.stop < values.start:  # to SymPy such a sum is not empty, but negated
        raise NotApplicable("the range of a sum or a product runs backwards")
    return scopes_over(node.data, scope)


class Evaluator(Generic[Number]):
    """Evaluates nodes at fixed couplings, and remembers each value for the next claim.

    The node of kind "add" is evaluated by the method `on_add`, and so on.
    """

    zero: Number
    constants: dict[str, Number]

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._costly: dict[Any, Any] = {}
        self._recent: dict[Any, Any] = {}
        self._older: dict[Any, Any] = {}

    def number(self, value: Fraction | int) -> Number:
        """A rational number."""
        raise NotImplementedError

    def root(self, value: Number, degree: int) -> Number:
        """The principal root."""
        raise NotImplementedError

    def conjugate(self, value: Any) -> Number:
        """The complex conjugate, for numbers that have this method."""
        conjugate: Number = value.conjugate()
        return conjugate

    def dot(self, pairs: Sequence[tuple[Number, Number]]) -> Number:
        """The sum of the products of the pairs."""
        return self.total([a * b for a, b in pairs])

    def total(self, terms: Sequence[Number]) -> Number:
        """The sum."""
        return sum(terms[1:], terms[0]) if terms else self.zero

    def value(self, node: Node, scope: Scope) -> Any:
        """The value of `node`: a number, a `Matrix`, or a tuple for an inner node."""
        key = (node, *map(scope.get, node.free)) if node.free else node
        is_costly = node.kind in _COSTLY
        known = (self._costly if is_costly else self._recent).get(key)
        if known is not None:
            return known
        known = self._older.get(key)
        if known is None:
            operation = getattr(self, "on_" + node.kind, None)
            if operation is None:
                raise NotApplicable(f"it has no method for {node.kind.replace('_', ' ')}")
            known = operation(node, scope)
        if len(self._recent) > self._capacity:
            self._older, self._recent = self._recent, {}
        (self._costly if is_costly else self._recent)[key] = known
        return known

    def evaluate(self, expression: Expression, scope: Scope) -> Any:
        """The value of a SymPy expression."""
        return self.value(translate(expression), scope)

    def operands(self, node: Node, scope: Scope) -> list[Any]:
        """The values of the children of `node`."""
        return [self.value(child, scope) for child in node.children]

    def scalar(self, node: Node, scope: Scope) -> Number:
        """The value of a node that must not be a matrix."""
        value: Number | Matrix[Number] = self.value(node, scope)
        if isinstance(value, Matrix):
            raise NotApplicable("a matrix stands where a number is needed")
        return value

    def matrix(self, node: Node, scope: Scope) -> Matrix[Number]:
        """The value of a node that must be a matrix."""
        value = self.value(node, scope)
        if not isinstance(value, Matrix):
            raise NotApplicable("a number stands where a matrix is needed")
        return value

    def sides(self, left: Node, right: Node, scope: Scope) -> list[tuple[Number, Number]]:
        """The pairs of numbers that must be equal: one, or one for each entry of two matrices."""
        values = [self.value(left, scope), self.value(right, scope)]
        if not any(isinstance(value, Matrix) for value in values):
            return [(values[0], values[1])]
        first, second = self._of_one_shape(values)
        rows = zip(first.rows, second.rows, strict=True)
        return [pair for a, b in rows for pair in zip(a, b, strict=True)]

    # Scalars

    def on_rational(self, node: Node, scope: Scope) -> Number:
        value = rational_value(node.data, scope)
        return self.number(value) if value else self.zero

    def on_constant(self, node: Node, scope: Scope) -> Number:
        return self.constants[node.data]

    def on_variable(self, node: Node, scope: Scope) -> Number:
        number: Number = scope[node.data].number
        return number

    def on_component(self, node: Node, scope: Scope) -> Number:
        part: Number = self.value(node.children[0], scope)[node.data]
        return part

    def on_with_index(self, node: Node, scope: Scope) -> Any:
        index, value = node.data
        return self.value(node.children[0], {**scope, index: whole_value(value, scope)})

    def on_symbol(self, node: Node, scope: Scope) -> Number:
        return self.scalar(node.children[0], scope)

    def on_conjugate(self, node: Node, scope: Scope) -> Number:
        return self.conjugate(self.scalar(node.children[0], scope))

    def on_add(self, node: Node, scope: Scope) -> Any:
        terms = self.operands(node, scope)
        if not any(isinstance(term, Matrix) for term in terms):
            return self._sparse_total(terms)
        matrices = self._of_one_shape(terms)
        rows = zip(*(matrix.rows for matrix in matrices), strict=True)
        sums = [[self._sparse_total(cell) for cell in zip(*row, strict=True)] for row in rows]
        return replace(matrices[0], rows=sums)

    def on_multiply(self, node: Node, scope: Scope) -> Any:
        factors = self.operands(node, scope)
        scalars = [factor for factor in factors if not isinstance(factor, Matrix)]
        if len(scalars) == len(factors):
            return self._sparse_product(scalars)
        matrices = [factor for factor in factors if isinstance(factor, Matrix)]
        product = reduce(self.matrix_product, matrices)
        return self._scaled(product, self._sparse_product(scalars)) if scalars else product

    def on_power(self, node: Node, scope: Scope) -> Any:
        base = self.value(node.children[0], scope)
        exponent = rational_value(node.children[1].data, scope)
        if isinstance(base, Matrix):
            return self._matrix_power(base, exponent)
        return self.power(base, exponent)

    def power(self, base: Number, exponent: Fraction) -> Number:
        """The principal power."""
        if exponent.denominator > 1:
            base = self.root(base, exponent.denominator)
        return base**exponent.numerator

    def on_sum(self, node: Node, scope: Scope) -> Number:
        body = node.children[0]
        return self._sparse_total([self.scalar(body, at) for at in _terms(node, scope)])

    def on_product(self, node: Node, scope: Scope) -> Number:
        factors = [self.scalar(node.children[0], at) for at in _terms(node, scope)]
        return self._sparse_product(factors) if factors else self.number(1)

    def on_spin_sum(self, node: Node, scope: Scope) -> Number:
        L, M = (whole_value(child.data, scope) for child in node.children[:2])
        z, t = (self.scalar(child, scope) for child in node.children[2:])
        rows = [self.horner(list(map(self.number, row)), t) for row in _spin_sum(L, M)]
        return self.horner(rows, z)

    def horner(self, coefficients: Sequence[Number], argument: Number) -> Number:
        """The polynomial with these coefficients, from the constant one up, at `argument`."""
        return reduce(lambda high, low: high * argument + low, coefficients[::-1], self.zero)

    def _sparse_total(self, terms: Sequence[Number]) -> Number:
        return self.total([term for term in terms if term is not self.zero])

    def _sparse_product(self, factors: Sequence[Number]) -> Number:
        product = reduce(mul, factors)
        # 0 × NaN has to stay NaN, so the product is formed before the zero is recognised.
        return self.zero if any(f is self.zero for f in factors) and eq(product, 0) else product

    # Matrices

    def matrix_product(self, left: Matrix[Number], right: Matrix[Number]) -> Matrix[Number]:
        """The product of two matrices."""
        return linear_algebra.multiply(self, left, right)

    def on_table(self, node: Node, scope: Scope) -> Matrix[Number]:
        rows, columns = node.data
        cells = [
            [self.value(node.children[0], cell) for cell in scopes_over([columns], row)]
            for row in scopes_over([rows], scope)
        ]
        return self.assemble(cells)

    def on_grid(self, node: Node, scope: Scope) -> Matrix[Number]:
        cells, width = self.operands(node, scope), node.data
        return self.assemble([cells[at : at + width] for at in range(0, len(cells), width)])

    def assemble(self, cells: list[list[Any]]) -> Matrix[Number]:
        """A matrix from its entries or blocks."""
        return linear_algebra.assemble(self, cells)

    def on_diagonal(self, node: Node, scope: Scope) -> Matrix[Number]:
        entries = [self.scalar(node.children[0], at) for at in scopes_over(node.data, scope)]
        return linear_algebra.diagonal(self, entries)

    def on_transpose(self, node: Node, scope: Scope) -> Matrix[Number]:
        return self.matrix(node.children[0], scope).transposed()

    def on_dagger(self, node: Node, scope: Scope) -> Matrix[Number]:
        matrix = self.on_transpose(node, scope)
        rows = [[x if x is self.zero else self.conjugate(x) for x in row] for row in matrix.rows]
        return replace(matrix, rows=rows)

    def listed(self, node: Node, scope: Scope) -> Matrix[Number]:
        """The value of a matrix node of which every entry is needed."""
        return self.matrix(node, scope)

    def on_determinant(self, node: Node, scope: Scope) -> Number:
        return linear_algebra.determinant(self, self.listed(node.children[0], scope))

    def on_pfaffian(self, node: Node, scope: Scope) -> Number:
        return linear_algebra.pfaffian(self, self.listed(node.children[0], scope))

    def on_entry(self, node: Node, scope: Scope) -> Number:
        matrix = self.listed(node.children[0], scope)
        row, column = (whole_value(child.data, scope) for child in node.children[1:])
        if not (1 <= row <= matrix.shape[0] and 1 <= column <= matrix.shape[1]):
            raise NotApplicable("an index lies outside its matrix")
        return matrix.rows[row - 1][column - 1]

    def on_characteristic(self, node: Node, scope: Scope) -> list[Number]:
        return linear_algebra.characteristic(self, self.listed(node.children[0], scope))[0]

    def on_coefficient(self, node: Node, scope: Scope) -> Number:
        coefficients = self.value(node.children[0], scope)
        power = whole_value(node.children[1].data, scope)
        return coefficients[power] if 0 <= power < len(coefficients) else self.zero

    def on_polynomial(self, node: Node, scope: Scope) -> Number:
        coefficients = self.value(node.children[0], scope)
        if order := node.data:
            scaled = [c * self.number(perm(power, order)) for power, c in enumerate(coefficients)]
            coefficients = scaled[order:]
        return self.horner(coefficients, self.scalar(node.children[1], scope))

    def _matrix_power(self, base: Matrix[Number], exponent: Fraction) -> Matrix[Number]:
        if exponent.denominator > 1:
            raise NotApplicable("it takes no roots of matrices")
        ones = [self.number(1)] * linear_algebra.square_size(base)
        if not exponent:
            return replace(base, rows=linear_algebra.diagonal(self, ones).rows)
        if exponent < 0:
            coefficients, cofactors = linear_algebra.characteristic(self, base)
            base = self._scaled(replace(base, rows=cofactors.rows), -(coefficients[0] ** -1))
        return reduce(self.matrix_product, [base] * abs(exponent.numerator))

    def _scaled(self, matrix: Matrix[Number], scale: Number) -> Matrix[Number]:
        rows = [[x if x is self.zero else x * scale for x in row] for row in matrix.rows]
        return replace(matrix, rows=rows)

    def _of_one_shape(self, values: Sequence[Any]) -> list[Matrix[Number]]:
        """A number among matrices stands for that multiple of the unit matrix."""
        model = next(value for value in values if isinstance(value, Matrix))
        matrices = [
            value
            if isinstance(value, Matrix)
            else linear_algebra.diagonal(self, [value] * model.shape[0])
            for value in values
        ]
        form = replace(model, rows=[]), model.shape
        if any((replace(matrix, rows=[]), matrix.shape) != form for matrix in matrices):
            raise NotApplicable("two matrices differ in shape")
        return matrices


@cache
def _spin_sum(L: int, M: int) -> list[list[int]]:
    """The coefficients of P(z, t), by the spin transfer matrix, which owes the paper nothing."""
    from ising_exact.model.lattice import Lattice
    from ising_exact.observables.exact.polynomial import partition_polynomial

    polynomial = partition_polynomial(Lattice(L, M), route="transfer", workers=1).to_flint()
    degree_z, degree_t = polynomial.degrees()
    return [[int(polynomial[i, j]) for j in range(degree_t + 1)] for i in range(degree_z + 1)]
