"""An equation made ready for the judges."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ising_exact.errors import InputError
from ising_exact.model.regime import Regime
from ising_exact.verifier.engine.evaluation import Scope, scopes_over
from ising_exact.verifier.engine.names import unfolded
from ising_exact.verifier.engine.program import Node, translate
from ising_exact.verifier.language.binding import require_admissible
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.notation import Expression


@dataclass(frozen=True)
class Problem:
    """Is `left` equal to `right` on `domain`?"""

    left: Node
    right: Node
    domain: Domain
    sides: tuple[Expression, Expression]  # what the two nodes were translated from

    @staticmethod
    def of(equation: Expression, domain: Domain) -> "Problem":
        """Raises `NotApplicable` if the equation has a function that no judge knows."""
        left, right = unfolded(*equation.args)
        # Comparing a sum with 0 would leave nothing to measure the agreement against.
        if left == 0:
            left, right = right, left
        if right == 0 and left.is_Add:
            left, right = left.args[-1], -left.func(*left.args[:-1])
        problem = Problem(translate(left), translate(right), domain, (left, right))
        ranged = {"L", "M", *(str(limits[0]) for limits in domain.ranges)}
        for index, first, *_ in domain.ranges:
            if str(index) in problem.numbers:
                raise InputError(f"{index} has a range: make it with Symbol(..., integer=True)")
            require_admissible(index, first)
        if unbounded := sorted(problem.variables - problem.numbers - ranged):
            index = unbounded[0]
            raise InputError(
                f"the index {index} has no range: use Domain(ranges=[({index}, 1, M)])"
            )
        return problem

    @cached_property
    def kinds(self) -> frozenset[str]:
        """The kinds of node that occur."""
        return self.left.kinds | self.right.kinds

    @cached_property
    def constants(self) -> frozenset[str]:
        """The constants and the families of arbitrary numbers that occur."""
        return self.left.constants | self.right.constants

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names of the free sizes, indices and complex variables."""
        ends = (end for limits in self.domain.ranges for end in limits[1:])
        in_ranges = {str(symbol) for end in ends for symbol in end.free_symbols}
        return frozenset({*self.left.free, *self.right.free, *in_ranges})

    @cached_property
    def numbers(self) -> frozenset[str]:
        """The names of the free complex variables."""
        return self.variables & {node.data for node in self.nodes() if node.kind == "variable"}

    @cached_property
    def families(self) -> frozenset[str]:
        """The names of the families of arbitrary numbers."""
        return frozenset(node.data for node in self.nodes() if node.kind == "member")

    @property
    def regimes(self) -> tuple[Regime, ...]:
        """The regimes in which the equation has a meaning: K is infinite at the critical point."""
        lost = Regime.CRITICAL if "K" in self.constants else None
        return tuple(regime for regime in self.domain.regimes if regime is not lost)

    @property
    def has_eigenvalues(self) -> bool:
        """Whether λ_μ or u_μ occurs."""
        return not self.kinds.isdisjoint({"eigenvalue", "eigenvalue_point"})

    def nodes(self) -> Iterator[Node]:
        """The nodes of both sides."""
        yield from self.left.walk()
        yield from self.right.walk()

    def scopes(self, L: int, M: int) -> Iterator[Scope]:
        """The sizes that occur, with every combination of the free indices."""
        sizes = {name: size for name, size in (("L", L), ("M", M)) if name in self.variables}
        return scopes_over(self.domain.ranges, sizes)

    def in_words(self) -> str:
        """The domain, for people."""
        words = self.domain.in_words(self.variables | {f"{name}_μ" for name in self.families})
        return words + ("; k ≠ 1" if self.regimes != self.domain.regimes else "")
