"""What the generic formulas ask of their numbers."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce, singledispatch
from operator import add
from typing import Any, TypeAlias

# Anything with + − * / and integer powers that mixes with `int`: a rational, a residue, a vector
# of residues, a ball, a rational function. Dividing by zero raises ZeroDivisionError, or for
# balls gives one that is not finite.
Element: TypeAlias = Any


def one_like(element: Element) -> Element:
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
