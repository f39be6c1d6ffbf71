"""The language of proofs. A proof is a `Step`, whose reasons are earlier steps and theorems.

A step can cite only objects that exist already, so no proof can rest on itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import sympy

from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.notation import Eq, Expression, as_expression
from ising_exact.verifier.theorems.algebra.terms import with_step
from ising_exact.verifier.theorems.outside.listed import Use


class Citable:
    """A step, or a form of it that follows at once."""

    def at(self, variable: Expression, value: object) -> "Form":
        """With a value for an index or a variable."""
        return Form(self, "at", (variable, as_expression(value)))

    def entry(self, row: object, column: object) -> "Form":
        """One entry of an equation between matrices."""
        return Form(self, "entry", (as_expression(row), as_expression(column)))

    def derivative(self, variable: Expression) -> "Form":
        """Both sides differentiated."""
        return Form(self, "derivative", (variable,))

    @property
    def backwards(self) -> "Form":
        """With its sides exchanged."""
        return Form(self, "backwards", ())

    def times(self, factor: object) -> "Multiple":
        """`factor` times the difference of its sides is a part of that of the step."""
        return Multiple(self, as_expression(factor))


@dataclass(frozen=True, eq=False)
class Form(Citable):
    """See `Citable`."""

    source: Citable
    kind: Literal["at", "entry", "derivative", "backwards"]
    arguments: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Multiple:
    """See `Citable.times`."""

    source: Citable
    factor: Expression


Reason: TypeAlias = Citable | Multiple | Use


@dataclass(frozen=True, eq=False)
class Step(Citable):
    """A statement for all indices in `ranges`, and what it follows from.

    With a `line` it is a claim of that number. With a `title` it is a lemma. Otherwise it is part
    of each proof that cites it.
    """

    statement: Expression
    reasons: tuple[Reason, ...]
    ranges: tuple[Expression, ...] = ()
    title: str = ""
    line: str = ""
    judged_on: Domain | None = None


def step(statement: Expression, *reasons: Reason, where: Sequence[Sequence[object]] = ()) -> Step:
    """`statement` follows by algebra from `reasons`. `where` has a range for each free index."""
    return Step(statement, reasons, tuple(with_step(sympy.Tuple(*limits)) for limits in where))


def judged(statement: Expression, domain: Domain, *reasons: Reason) -> Step:
    """An equation at the u_μ that the exact judge proves, perhaps in some regimes only."""
    return replace(step(statement, *reasons, where=domain.ranges), judged_on=domain)


def calculation(
    start: Expression, *links: Sequence[object], where: Sequence[Sequence[object]] = ()
) -> Step:
    """start = … = end, where each link is the next member and then its reasons."""
    parts, last = [], start
    for member, *reasons in links:
        parts.append(step(Eq(last, member), *reasons, where=where))  # type: ignore[arg-type]
        last = member
    return step(Eq(start, last), *(part.times(1) for part in parts), where=where)


def lemma(title: str, proof: Step) -> Step:
    """A step that other proofs cite by its title."""
    return replace(proof, title=title)


def claim(line: str, proof: Step) -> Step:
    """The proof of a claim on this line, whose statement it must have."""
    return replace(proof, line=line)


def cited_step(reason: Citable | Multiple) -> Step:
    """The step of which a reason is a form."""
    if isinstance(reason, Step):
        return reason
    if not isinstance(reason, Form | Multiple):
        raise TypeError(f"a reason is a step or a listed theorem, not {reason!r}")
    return cited_step(reason.source)
