"""Evaluates an expression at all nodes of a path at once, in the raw numbers of `elliptic`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any, TypeAlias

import gmpy2
import numpy as np
from numpy.typing import NDArray

from ising_exact.elliptic.landen import Corners, Ladder
from ising_exact.elliptic.numbers import Raw, principal, raw, rounded
from ising_exact.errors import InputError
from ising_exact.verifier.engine.evaluation import Scope, Triple
from ising_exact.verifier.engine.linear_algebra import Matrix
from ising_exact.verifier.engine.numerical import NumericalEvaluator
from ising_exact.verifier.engine.program import Node
from ising_exact.verifier.judges.contour.evaluator import LARGEST_EXPONENT, ContourEvaluator

Number: TypeAlias = Raw | NDArray[np.object_]  # one for all nodes, or one at each

_NAN = gmpy2.mpc("nan")


class FixedValues:
    """What does not move along a path: it comes from `scalar`, and all paths share it."""

    def __init__(self, scalar: ContourEvaluator) -> None:
        self.scalar = scalar
        k = gmpy2.mpq(scalar.k)
        self.ladder = Ladder(gmpy2.mpc(k), gmpy2.mpc(1 - k * k))
        self._known: dict[Any, Any] = {}

    def value(self, node: Node, scope: Scope) -> Any:
        """The value of a node, in raw numbers."""
        key = (node, *map(scope.get, node.free))
        if (known := self._known.get(key)) is None:
            known = self._known[key] = self.converted(self.scalar.value(node, scope))
        return known

    def converted(self, value: Any) -> Any:
        """An mpmath number, or a matrix or list of them, in raw numbers."""
        if isinstance(value, Matrix):
            return replace(value, rows=self.converted(value.rows))
        if isinstance(value, list | tuple):
            return list(map(self.converted, value))
        return raw(value, "a value") if self.scalar.context.isfinite(value) else _NAN


class PathEvaluator(NumericalEvaluator[Number]):
    """A number here is an array with one value for each node. The caller sets the precision."""

    def __init__(self, fixed: FixedValues, variable: str, nodes: Sequence[Raw]) -> None:
        super().__init__(fixed.scalar.seed, capacity=60)
        self._fixed, self._variable = fixed, variable
        self._nodes = np.array(nodes, dtype=object)
        self.zero = gmpy2.mpc(0)
        self.constants = {"I": gmpy2.mpc(0, 1)}

    def value(self, node: Node, scope: Scope) -> Any:
        if self._variable in node.free:
            return super().value(node, scope)
        return self._fixed.value(node, scope)

    def table(self, values: Sequence[Any]) -> Any:
        """These numbers as an array with a row for each, and a column for each node."""
        rows = np.empty((len(values), len(self._nodes)), dtype=object)
        for index, value in enumerate(values):
            rows[index] = value
        return rows

    def number(self, value: Fraction | int) -> Number:
        return gmpy2.mpc(gmpy2.mpq(value))

    def root(self, value: Number, degree: int) -> Number:
        if degree == 2:
            return _each(lambda x: principal(gmpy2.sqrt, x), value)
        return _each(lambda x: gmpy2.exp(principal(gmpy2.log, x) / degree), value)

    def power(self, base: Number, exponent: Fraction) -> Number:
        if exponent.denominator > 1:
            base = self.root(base, exponent.denominator)
        return _whole_power(base, exponent.numerator)

    def exp(self, value: Number) -> Number:
        return _each(lambda x: gmpy2.exp(x) if abs(x) < LARGEST_EXPONENT else _NAN, value)

    def amplitude(self, value: Number) -> Number:
        def angle(x: Raw) -> Raw:
            corners = self._corners(x)
            return self._fixed.ladder.amplitude(x, corners) if gmpy2.is_finite(corners.n) else _NAN

        return _each(angle, value)

    def on_variable(self, node: Node, scope: Scope) -> Number:
        return self._nodes

    def on_log(self, node: Node, scope: Scope) -> Number:
        return _each(lambda x: principal(gmpy2.log, x), self.scalar(node.children[0], scope))

    def on_jacobi(self, node: Node, scope: Scope) -> Triple[Number]:
        corners = list(map(self._corners, self.scalar(node.children[0], scope)))
        s, c, d, n = np.array(corners, dtype=object).T
        inverse = 1 / n
        return s * inverse, c * inverse, d * inverse

    def on_arcsn(self, node: Node, scope: Scope) -> Number:
        return self._one_by_one(self._fixed.scalar.arcsn, node, scope)

    def on_first_kind(self, node: Node, scope: Scope) -> Number:
        return self._one_by_one(self._fixed.scalar.first_kind, node, scope)

    def _one_by_one(self, function: Callable[..., Number], node: Node, scope: Scope) -> Number:
        """A function that only mpmath has."""

        def at_one(*operands: Raw) -> Raw:
            if not all(map(gmpy2.is_finite, operands)):
                return _NAN
            context = self._fixed.scalar.context
            return self._fixed.converted(function(*(rounded(x, context) for x in operands)))

        return _each(at_one, *(self.scalar(child, scope) for child in node.children))

    def _corners(self, argument: Raw) -> Corners:
        try:
            if gmpy2.is_finite(argument):
                return self._fixed.ladder.corners(argument)
        except InputError:  # too far out, as sn(sn u) is near a pole
            pass
        return Corners(_NAN, _NAN, _NAN, _NAN)

    def _sparse_product(self, factors: Sequence[Number]) -> Number:
        return reduce(mul, factors)


def _each(function: Callable[..., Raw], *arrays: Number) -> Number:
    return np.frompyfunc(function, len(arrays), 1)(*arrays)


def _whole_power(base: Number, exponent: int) -> Number:
    """By squaring: the library's own power rounds correctly, which costs several times as much."""
    if exponent < 0:
        return 1 / _whole_power(base, -exponent)
    if exponent < 2:
        return base if exponent else base * 0 + 1
    half = _whole_power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half
