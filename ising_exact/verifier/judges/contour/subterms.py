"""What the form of an expression says of it as a function of one complex variable."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from ising_exact.verifier.engine.evaluation import Scope, scopes_over
from ising_exact.verifier.engine.program import Node, rational_value, reachable

_RANGED = {"sum", "product", "table", "diagonal"}
_MIRRORS = {"conjugate", "dagger"}
TRANSCENDENTAL = {"power_of_exp", "jacobi", "amplitude"}


@dataclass(frozen=True, eq=False)
class Subterm:
    """A node, with values for its sizes, its indices and all its variables but one.

    `subterm` makes them, so that equal ones are the same object.
    """

    node: Node
    variable: str
    scope: Scope

    @property
    def kind(self) -> str:
        return self.node.kind

    @property
    def moves(self) -> bool:
        """Whether it depends on the variable."""
        return self.variable in self.node.free

    @cached_property
    def operands(self) -> list["Subterm"]:
        """With a sum or a table written out. What does not move is not taken apart."""
        if not self.moves:
            return []
        node, scopes = self.node, [self.scope]
        if self.kind in _RANGED:
            scopes = list(scopes_over(node.data, self.scope))
        elif self.kind == "with_index":
            index, value = node.data
            scopes = [{**self.scope, index: int(rational_value(value, self.scope))}]
        return [subterm(child, self.variable, at) for at in scopes for child in node.children]

    @cached_property
    def exponent(self) -> Fraction:
        """Of a power, or of a phase exp(i c am x)."""
        return rational_value(self.node.children[1].data, self.scope)

    @property
    def is_root_or_logarithm(self) -> bool:
        """Whether it has a cut where its first operand is negative."""
        return self.moves and (
            self.kind == "log" or (self.kind == "power" and self.exponent.denominator > 1)
        )

    @cached_property
    def has_cuts(self) -> bool:
        if not self.moves:
            return False
        return (
            self.is_root_or_logarithm
            or self.kind in ("amplitude", "arcsn", "first_kind")
            or (self.kind == "phase" and self.exponent.denominator > 1)
            or any(operand.has_cuts for operand in self.operands)
        )

    @cached_property
    def is_affine(self) -> bool:
        """Whether it is a u + b ū + c."""
        moving = [operand for operand in self.operands if operand.moves]
        is_linear = self.kind in ("add", "conjugate") or (
            self.kind == "multiply" and len(moving) == 1
        )
        if not self.moves or self.kind == "variable":
            return True
        return is_linear and all(operand.is_affine for operand in moving)

    @cached_property
    def is_wild(self) -> bool:
        """Whether it may have an essential singularity, as exp(sn u) has."""
        is_outer = self.kind in TRANSCENDENTAL
        return any(x.is_wild or (is_outer and not x.is_affine) for x in self.operands)

    @cached_property
    def _mirrorings(self) -> frozenset[bool]:
        """For each occurrence of the variable, whether it is conjugated an odd number of times."""
        if self.kind == "variable" and self.moves:
            return frozenset({False})
        flips = self.kind in _MIRRORS
        return frozenset(odd != flips for operand in self.operands for odd in operand._mirrorings)

    @property
    def is_meromorphic(self) -> bool:
        """Whether its only singularities are poles."""
        return not (self.has_cuts or self.is_wild or True in self._mirrorings)

    def walk(self) -> Iterator["Subterm"]:
        """Every distinct subterm from here down."""
        return reachable(self, lambda term: term.operands)


def subterm(node: Node, variable: str, scope: Scope) -> Subterm:
    """`node` as a function of `variable`."""
    values = tuple((name, scope[name]) for name in node.free if name != variable)
    return _shared(node, variable, values)


@lru_cache(maxsize=1 << 16)
def _shared(node: Node, variable: str, values: tuple[tuple[str, Any], ...]) -> Subterm:
    return Subterm(node, variable, dict(values))
