"""What the generic formulas ask of their numbers."""

from typing import Any, TypeAlias

# Anything with + − * / and integer powers that mixes with `int`: a rational, a residue, a vector
# of residues, a ball, a rational function. Dividing by zero raises ZeroDivisionError, or for
# balls gives one that is not finite.
Element: TypeAlias = Any


def one_like(element: Element) -> Element:
    """The unit of the field that `element` lives in."""
    return element * 0 + 1
