"""Vectors of residues modulo one prime, which formulas treat as a single number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from ising_exact.algebra import recurrence
from ising_exact.algebra.field import sum_of_products
from ising_exact.algebra.modular.kernels import with_numpy
from ising_exact.algebra.modular.kernels.choice import is_compiled, module_for
from ising_exact.algebra.modular.kernels.with_numpy import Residues
from ising_exact.algebra.modular.residues import Constant, Modular, residue, term_by_term

# Below this many lanes, Python's integers invert faster than further NumPy calls.
_FEW_LANES = 32


class Lanes(Modular):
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

    def _operand(self, other: Lanes | Constant) -> Any:
        return other.values if isinstance(other, Lanes) else np.uint64(residue(other, self.prime))

    def __add__(self, other: Lanes | Constant) -> Lanes:
        total = self.values + self._operand(other)
        # Unsigned arithmetic wraps, so the smaller of the two is the one in range.
        return Lanes(np.minimum(total, total - np.uint64(self.prime), out=total), self.prime)

    def __sub__(self, other: Lanes | Constant) -> Lanes:
        return self._difference(self.values, self._operand(other))

    def __rsub__(self, other: Constant) -> Lanes:
        return self._difference(self._operand(other), self.values)

    def _difference(self, first: Residues, second: Residues) -> Lanes:
        total = first - second
        return Lanes(np.minimum(total, total + np.uint64(self.prime), out=total), self.prime)

    def __mul__(self, other: Lanes | Constant) -> Lanes:
        product = module_for(self.prime).multiply(self.values, self._operand(other), self.prime)
        return Lanes(product, self.prime)

    def inverse(self) -> Lanes:
        """All reciprocals for three products a lane: 1/a = b/(ab), with the lanes paired off."""
        return Lanes(_invert(self.values, self.prime), self.prime)

    def multiples(self, constants: Sequence[Constant]) -> Iterator[Lanes]:
        """A block has a line for each constant: a few hundred lanes do not outweigh a call."""
        size = max(1, with_numpy.TILE // len(self))
        factors = Lanes.of([residue(constant, self.prime) for constant in constants], self.prime)
        parts = (factors[start : start + size, None] for start in range(0, len(factors), size))
        return (Lanes(np.tile(self.values, (len(part), 1)), self.prime) * part for part in parts)

    def product_of_block(self) -> Lanes:
        half, odd = divmod(len(self), 2)
        if not half:
            return self[0]
        product = (self[:half] * self[half : 2 * half]).product_of_block()
        return product * self[-1] if odd else product

    def running_products(self) -> Lanes:
        """Lane i holds the product of lanes 0 to i."""
        products = Lanes(self.values.copy(), self.prime)
        if len(self) > _FEW_LANES:
            odd = (self[1::2] * self[:-1:2]).running_products()
            products.values[1::2] = odd.values
            products.values[2::2] = (self[2::2] * odd[: (len(self) - 1) // 2]).values
        else:
            products.values[:] = list(accumulate(self.tolist(), lambda a, b: a * b % self.prime))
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


def _stacked(row: Sequence[Lanes] | Lanes) -> Residues:
    """A row as one array, an entry to a line. A two-dimensional `Lanes` is such a row already."""
    return row.values if isinstance(row, Lanes) else np.stack([entry.values for entry in row])


@recurrence.step.register(Lanes)
def _step(alpha: Lanes, beta: Lanes, previous: Sequence[Lanes], current: Sequence[Lanes]) -> Any:
    if is_compiled(alpha.prime):
        return recurrence.step.dispatch(object)(alpha, beta, previous, current)
    target = _stacked(previous)[2:-2]
    with_numpy.step(alpha.values, beta.values, target, _stacked(current), alpha.prime)
    return Lanes(target, alpha.prime)


@recurrence.sweep.register(Lanes)
def _sweep(
    alpha: Lanes,
    beta: Lanes,
    previous: Sequence[Lanes],
    current: Sequence[Lanes],
    corners: Sequence[Lanes],
    steps: int,
) -> Any:
    if is_compiled(alpha.prime):
        return recurrence.sweep.dispatch(object)(alpha, beta, previous, current, corners, steps)
    rows, prime = np.stack([_stacked(previous), _stacked(current)]), alpha.prime
    return Lanes(
        with_numpy.sweep(alpha.values, beta.values, rows, _stacked(corners), steps, prime), prime
    )


@recurrence.products_a_step.register(Lanes)
def _products_a_step(_kind: Lanes) -> float:
    return 0.6  # a whole row shares each call to NumPy


@sum_of_products.register(Lanes)
def _sum_of_products(first: Lanes, factors: Sequence[Any], elements: Sequence[Lanes]) -> Any:
    if is_compiled(first.prime):
        return term_by_term(first, factors, elements)
    operands = list(map(first._operand, factors)), [element.values for element in elements]
    return Lanes(with_numpy.sum_of_products(*operands, first.prime), first.prime)
