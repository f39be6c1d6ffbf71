"""Sums of terms that each hold under linear conditions on the indices, and their cases."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import sympy
from sympy import S

from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.algebra.integers import (
    Guard,
    IndexCase,
    Linear,
    NotProved,
    guard,
)
from ising_exact.verifier.theorems.algebra.terms import Total, substitute

# The sum of the values whose conditions all hold.
Guarded: TypeAlias = dict[frozenset[Guard], Expression]

_ALWAYS: frozenset[Guard] = frozenset()


def plain(value: Expression) -> Guarded:
    """A value without conditions."""
    return {} if value == 0 else {_ALWAYS: value}


def added(parts: Iterator[Guarded] | Sequence[Guarded]) -> Guarded:
    """The sum."""
    values: dict[frozenset[Guard], list[Expression]] = {}
    for part in parts:
        for conditions, value in part.items():
            values.setdefault(conditions, []).append(value)
    sums = {conditions: sympy.Add(*terms) for conditions, terms in values.items()}
    return {conditions: value for conditions, value in sums.items() if value != 0}


def multiplied(first: Guarded, second: Guarded) -> Guarded:
    """The product."""
    return added([{c | d: x * y} for c, x in first.items() for d, y in second.items()])


def only_if(conditions: Sequence[Guard | bool], value: Expression = S.One) -> Guarded:
    """A value under these conditions."""
    if any(condition is False for condition in conditions):
        return {}
    return {frozenset(c for c in conditions if isinstance(c, Guard)): value}


def only_where(difference: Expression, case: IndexCase, *, is_equation: bool) -> Guarded:
    """1 where a linear expression is 0, or where it is not negative."""
    return only_if([guard(case.multiple(difference), is_equation=is_equation)])


def summed(terms: Guarded, position: Expression, length: Expression, case: IndexCase) -> Guarded:
    """The sum over position = 0 … length − 1."""
    name, parts = position.name, []
    within = {Guard(case.whole(end), False) for end in (position, length - 1 - position)}
    for stated, value in terms.items():
        conditions = stated - within
        inner = sorted(c for c in conditions if c.form.coefficient(name))
        if not inner:
            parts.append({conditions: Total(value, (position, 0, length - 1))})
            continue
        fixing = next((c for c in inner if c.is_equation and abs(c.form.coefficient(name)) == 1), 0)
        if not isinstance(fixing, Guard):
            raise NotProved("a sum runs over a part of its range")
        fixed = fixing.form.solved_for(name)
        rest = [
            guard(c.form.replacing(name, fixed), is_equation=c.is_equation)
            for c in (*conditions, *within)
        ]
        parts.append(only_if(rest, substitute(value, {position: fixed.expression()})))
    return added(parts)


def cases(terms: Guarded, case: IndexCase) -> Iterator[tuple[IndexCase, Expression]]:
    """Cases that cover `case`, each with the value of `terms` in it."""
    open_terms = added(
        [
            only_if([_decided(condition, case) for condition in conditions], value)
            for conditions, value in terms.items()
        ]
    )
    waiting = [condition for conditions in open_terms for condition in conditions]
    if not waiting:
        yield case, open_terms.get(_ALWAYS, S.Zero)
        return
    # An equation between several variables leaves few terms on either side.
    chosen = max(waiting, key=lambda c: (c.is_equation, len(c.form.terms), c))
    for branch, holds in case.split(chosen):
        kept = [
            {conditions - {chosen}: value}
            for conditions, value in open_terms.items()
            if holds or chosen not in conditions
        ]
        yield from cases(added(kept), branch)


def _decided(condition: Guard, case: IndexCase) -> Guard | bool:
    form: Linear = case.resolved(condition.form)
    return guard(form, is_equation=condition.is_equation)
