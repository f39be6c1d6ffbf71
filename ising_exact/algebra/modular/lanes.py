"""Vectors of residues modulo one prime, which formulas treat as a single number."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ising_exact.algebra import recurrence
from ising_exact.algebra.modular.kernels.choice import module_for
from ising_exact.algebra.modular.kernels.with_numpy import Residues

# Below this many lanes, Python's integers invert faster than further NumPy calls.
_FEW_LANES = 32


class Lanes:
    """Residues in [0, prime), one in each lane, with the arithmetic of a field lane by lane.

    Division raises ZeroDivisionError if any lane of the divisor is zero.

    >>> x = Lanes.of([1, 2, 3], 7)
    >>> (1 / x + x**2).tolist()
    [2, 1, 0]
    """

    __slots__ = ("prime", "values")

    def __init__(self, values: Residues, prime: int) -> None:
        self.values = values
        self.prime = prime

    @classmethod
    def of(cls, numbers: Sequence[int], prime: int) -> Lanes:
        """One lane for each of `numbers`."""
        return cls(np.array([number % prime for number in numbers], np.uint64), prime)

    @classmethod
    def powers(cls, base: int, count: int, prime: int) -> Lanes:
        """1, base, base², …, in `count` lanes."""
        values = np.ones(count, np.uint64)
        done = 1
        while done < count:
            known = cls(values[: min(done, count - done)], prime)
            values[done : 2 * done] = (known * pow(base, done, prime)).values
            done *= 2
        return cls(values, prime)

    def tolist(self) -> list[int]:
        """The residues as Python integers."""
        residues: list[int] = self.values.tolist()
        return residues

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Lanes:
        return Lanes(self.values[index], self.prime)

    def __bool__(self) -> bool:
        return bool(self.values.any())

    def _operand(self, other: Lanes | int) -> Any:
        return other.values if isinstance(other, Lanes) else np.uint64(other % self.prime)

    def __add__(self, other: Lanes | int) -> Lanes:
        total = self.values + self._operand(other)
        # Unsigned arithmetic wraps, so the smaller of the two is the one in range.
        return Lanes(np.minimum(total, total - np.uint64(self.prime), out=total), self.prime)

    def __sub__(self, other: Lanes | int) -> Lanes:
        return self._difference(self.values, self._operand(other))

    def __rsub__(self, other: int) -> Lanes:
        return self._difference(self._operand(other), self.values)

    def _difference(self, first: Residues, second: Residues) -> Lanes:
        total = first - second
        return Lanes(np.minimum(total, total + np.uint64(self.prime), out=total), self.prime)

    def __neg__(self) -> Lanes:
        return 0 - self

    def __mul__(self, other: Lanes | int) -> Lanes:
        product = module_for(self.prime).multiply(self.values, self._operand(other), self.prime)
        return Lanes(product, self.prime)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Lanes | int) -> Lanes:
        if isinstance(other, Lanes):
            return self * other.inverse()
        return self * _invert_few([other], self.prime)[0]

    def __rtruediv__(self, other: int) -> Lanes:
        return self.inverse() if other == 1 else self.inverse() * other

    def __pow__(self, exponent: int) -> Lanes:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 0:
            return Lanes(np.ones_like(self.values), self.prime)
        result = self
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def inverse(self) -> Lanes:
        """All reciprocals for three products a lane: 1/a = b/(ab), with the lanes paired off."""
        return Lanes(_invert(self.values, self.prime), self.prime)

    def multiples(self, constants: Sequence[int]) -> Lanes:
        """A two-dimensional block, with one line for each of `constants` times these lanes."""
        lines = Lanes(np.tile(self.values, (len(constants), 1)), self.prime)
        return lines * Lanes.of(constants, self.prime)[:, None]

    def product_of_lines(self) -> Lanes:
        """The product of the lines of such a block."""
        half, odd = divmod(len(self), 2)
        if not half:
            return self[0]
        product = (self[:half] * self[half : 2 * half]).product_of_lines()
        return product * self[-1] if odd else product

    def running_products(self) -> Lanes:
        """Lane i holds the product of lanes 0 to i."""
        products = Lanes(self.values.copy(), self.prime)
        reach = 1
        while reach < len(self):
            products.values[reach:] = (products[reach:] * products[:-reach]).values
            reach *= 2
        return products


def _invert(values: Residues, prime: int) -> Residues:
    count = len(values)
    if count <= _FEW_LANES:
        return np.array(_invert_few(values.tolist(), prime), np.uint64)
    if count % 2:
        # Ones fill it up, so that no later halving leaves a lane over.
        multiple = 1 << (count // _FEW_LANES).bit_length()
        filling = np.ones(-count % multiple, np.uint64)
        return _invert(np.concatenate([values, filling]), prime)[:count]
    halves = values.reshape(2, -1)
    multiply = module_for(prime).multiply
    joint = _invert(multiply(halves[0], halves[1], prime), prime)
    inverses: Residues = multiply(halves[::-1], joint, prime)
    return inverses.ravel()


def _invert_few(values: list[int], prime: int) -> list[int]:
    products = [1]
    for value in values:
        products.append(products[-1] * value % prime)
    if products[-1] == 0:
        raise ZeroDivisionError(f"a lane is zero modulo {prime}")
    rest = pow(products.pop(), -1, prime)
    for index in reversed(range(len(values))):
        products[index], rest = products[index] * rest % prime, rest * values[index] % prime
    return products


def _stacked(row: recurrence.Row | Lanes) -> Residues:
    """A row as one array, an entry to a line. A two-dimensional `Lanes` is such a row already."""
    return row.values if isinstance(row, Lanes) else np.stack([entry.values for entry in row])


@recurrence.step.register(Lanes)
def _step(alpha: Lanes, beta: Lanes, previous: recurrence.Row, current: recurrence.Row) -> Any:
    target = _stacked(previous)[2:-2]
    module_for(alpha.prime).step(alpha.values, beta.values, target, _stacked(current), alpha.prime)
    return Lanes(target, alpha.prime)


@recurrence.sweep.register(Lanes)
def _sweep(
    alpha: Lanes,
    beta: Lanes,
    previous: recurrence.Row,
    current: recurrence.Row,
    corners: recurrence.Row,
    steps: int,
) -> Any:
    rows = _stacked(current)
    module_for(alpha.prime).sweep(
        alpha.values, beta.values, _stacked(previous), rows, _stacked(corners), steps, alpha.prime
    )
    return Lanes(rows, alpha.prime)
