"""The paper's accents on a weight, over any field."""

from ising_exact.algebra.field import Element


def dual(a: Element) -> Element:
    """a* of (I.2)."""
    return (1 - a) / (1 + a)


def plus_minus(a: Element) -> tuple[Element, Element]:
    """(a₊, a₋) of (I.3)."""
    minus = (a - 1 / a) / 2
    return a - minus, minus
