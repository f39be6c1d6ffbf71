"""What the generic formulas ask of their numbers."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce, singledispatch
from operator import add
from typing import Any, Protocol, Self, TypeAlias, TypeVar


class InRing(Protocol):
    """Anything with + − *."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...


class InField(InRing, Protocol):
    """A rational, a residue, a vector of residues, a ball or a rational function.

    It mixes with its own kind and with `int`; the operand is `Any` because an `int` may stand for
    either. Dividing by zero raises ZeroDivisionError, or for balls gives one that is not finite.
    """

    def __truediv__(self, other: Any, /) -> "InField": ...
    def __radd__(self, other: int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> "InField": ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


Element: TypeAlias = InField
Kind = TypeVar("Kind", bound=InRing)


def one_like(element: Kind) -> Kind:
    """The unit of the field that `element` lives in."""
    return element * 0 + 1


def combination(factors: Sequence[Element], elements: Sequence[Element]) -> Element:
    """Σ factor · element, where a factor may also be a `Fraction`."""
    return sum_of_products(elements[0], factors, elements)


@singledispatch
def sum_of_products(
    _kind: Element, factors: Sequence[Element], elements: Sequence[Element]
) -> Element:
    """`combination`, for which residues register a form that reduces less often."""
    terms = (
        x * c.numerator / c.denominator if isinstance(c, Fraction) else x * c
        for c, x in zip(factors, elements, strict=True)
    )
    return reduce(add, terms)
