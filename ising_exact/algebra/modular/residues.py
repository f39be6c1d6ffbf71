"""What numbers modulo a prime have in common, whether they are computed at once or recorded."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple, Self, TypeAlias

from ising_exact.algebra.field import sum_of_products
from ising_exact.algebra.modular.primes import root_of_unity


class DoubleCosine(NamedTuple):
    """2 cos(2πk/order), which is a residue modulo every prime that is 1 modulo `order`."""

    k: int
    order: int


Constant: TypeAlias = int | Fraction | DoubleCosine


def residue(constant: Constant, prime: int) -> int:
    """`constant` modulo `prime`."""
    if isinstance(constant, int):
        return constant % prime
    if isinstance(constant, Fraction):
        if constant.denominator % prime == 0:
            raise ZeroDivisionError(f"{constant} has no value modulo {prime}")
        return constant.numerator * pow(constant.denominator, -1, prime) % prime
    power = pow(root_of_unity(constant.order, prime), constant.k, prime)
    return (power + pow(power, -1, prime)) % prime


class Modular(ABC):
    """Many residues that a formula treats as one number of a field."""

    __slots__ = ()

    @abstractmethod
    def __add__(self, other: Self | Constant) -> Self: ...
    @abstractmethod
    def __sub__(self, other: Self | Constant) -> Self: ...
    @abstractmethod
    def __rsub__(self, other: Constant) -> Self: ...
    @abstractmethod
    def __mul__(self, other: Self | Constant) -> Self: ...

    @abstractmethod
    def inverse(self) -> Self:
        """The reciprocal. A zero in any lane raises ZeroDivisionError."""

    @abstractmethod
    def multiples(self, constants: Sequence[Constant]) -> Iterator[Self]:
        """This number times each of `constants`, several to a block where that is faster."""

    @abstractmethod
    def product_of_block(self) -> Self:
        """The product of the numbers in such a block."""

    def __radd__(self, other: Constant) -> Self:
        return self + other

    def __rmul__(self, other: Constant) -> Self:
        return self * other

    def __neg__(self) -> Self:
        return self.__rsub__(0)

    def __truediv__(self, other: Self | int) -> Self:
        return self * (Fraction(1, other) if isinstance(other, int) else other.inverse())

    def __rtruediv__(self, other: int) -> Self:
        return self.inverse() if other == 1 else self.inverse() * other

    def __pow__(self, exponent: int) -> Self:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 0:
            return self * 0 + 1
        result = self
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result


@sum_of_products.register(Modular)
def term_by_term(_kind: Modular, factors: Sequence[Any], elements: Sequence[Modular]) -> Any:
    """A `Fraction` is one constant here."""
    return reduce(add, map(mul, elements, factors))
