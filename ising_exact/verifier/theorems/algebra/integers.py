"""What is known about the sizes and indices: linear conditions on whole numbers.

Everything here may fail to notice a contradiction, which costs a proof, but never invents one.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count
from math import gcd, lcm
from typing import NamedTuple

import sympy

from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.language.quantities import L, M

_serial = count()


class NotProved(Exception):
    """The checker does not accept a step. The message says why."""


class Linear(NamedTuple):
    """constant + Σ coefficient × variable, all whole numbers."""

    terms: tuple[tuple[str, int], ...]
    constant: int

    @staticmethod
    def of(parts: Iterable[tuple[int, "Linear"]], constant: int = 0) -> "Linear":
        """The sum of these multiples."""
        terms: dict[str, int] = {}
        for scale, form in parts:
            constant += scale * form.constant
            for name, coefficient in form.terms:
                terms[name] = terms.get(name, 0) + scale * coefficient
        return Linear(tuple(sorted(item for item in terms.items() if item[1])), constant)

    def coefficient(self, name: str) -> int:
        """That of one variable."""
        return dict(self.terms).get(name, 0)

    def opposite(self) -> "Linear":
        """The form that is ≥ 0 exactly where this one is not."""
        return Linear.of([(-1, self)], -1)

    def negated(self) -> "Linear":
        """Minus this form."""
        return Linear.of([(-1, self)])

    def solved_for(self, name: str) -> "Linear":
        """The value at which it is 0, of a variable with the coefficient ±1."""
        return Linear.of([(-self.coefficient(name), self), (1, Linear(((name, 1),), 0))])

    def replacing(self, name: str, value: "Linear") -> "Linear":
        """With `value` for a variable."""
        scale = self.coefficient(name)
        if not scale:
            return self
        return Linear.of([(1, self), (scale, value), (-scale, Linear(((name, 1),), 0))])

    def expression(self) -> Expression:
        """In SymPy."""
        return sympy.Add(self.constant, *(c * variable(name) for name, c in self.terms))


class Guard(NamedTuple):
    """form = 0, or form ≥ 0."""

    form: Linear
    is_equation: bool


def guard(form: Linear, *, is_equation: bool) -> Guard | bool:
    """The condition in lowest terms, or its truth if no variable can change it."""
    if not form.terms:
        return form.constant == 0 if is_equation else form.constant >= 0
    divisor = gcd(*(c for _, c in form.terms))
    if is_equation and form.constant % divisor:
        return False
    if is_equation and form.terms[0][1] < 0:
        divisor = -divisor
    terms = tuple((name, c // divisor) for name, c in form.terms)
    return Guard(Linear(terms, form.constant // divisor), is_equation)


def variable(name: str) -> Expression:
    """The whole number of this name."""
    return L if name == "L" else sympy.Symbol(name, integer=True)


def fresh() -> Expression:
    """A whole number that occurs nowhere yet."""
    return variable(f"_{next(_serial)}")


@lru_cache(maxsize=1 << 14)
def _scaled_form(expression: Expression) -> tuple[Linear, int]:
    """(form, d) with expression = form/d and d > 0."""
    parts = {}
    for term, scale in sympy.expand(expression).as_coefficients_dict().items():
        if not scale.is_Rational or not (term == 1 or (term.is_Symbol and term.is_integer)):
            raise NotProved(f"{expression} is not linear in the sizes and indices")
        parts["" if term == 1 else term.name] = Fraction(scale.p, scale.q)
    denominator = lcm(*(value.denominator for value in parts.values()))
    constant = int(parts.pop("", 0) * denominator)
    terms = sorted((name, int(value * denominator)) for name, value in parts.items())
    return Linear(tuple(terms), constant), denominator


@lru_cache(maxsize=1 << 16)
def _contradict(inequalities: frozenset[Linear]) -> bool:
    """Fourier-Motzkin elimination, rounding each bound to whole numbers."""
    tightest: dict[tuple[tuple[str, int], ...], int] = {}
    for form in inequalities:
        reduced = guard(form, is_equation=False)
        if reduced is False:
            return True
        if isinstance(reduced, Guard):
            terms, constant = reduced.form
            tightest[terms] = min(constant, tightest.get(terms, constant))
    if not tightest:
        return False
    name = min(terms[0][0] for terms in tightest)
    forms = [(Linear(*item).coefficient(name), Linear(*item)) for item in tightest.items()]
    rest = [form for c, form in forms if not c]
    rest += [Linear.of([(-d, f), (c, g)]) for c, f in forms if c > 0 for d, g in forms if d < 0]
    return _contradict(frozenset(rest))


@dataclass(frozen=True)
class IndexCase:
    """Some values of the sizes and indices.

    A variable in `values` is a form in the others, which obey `bounds` ≥ 0 and `exclusions` ≠ 0.
    """

    values: tuple[tuple[str, Linear], ...] = ()
    bounds: frozenset[Linear] = frozenset()
    exclusions: frozenset[Linear] = frozenset()
    names: frozenset[str] = frozenset()

    @staticmethod
    def of_sizes(odd_M: bool) -> "IndexCase":
        """Every L ≥ 1, and M = 2h or 2h + 1 with h ≥ 1."""
        half = Linear((("~h", 2),), int(odd_M))
        bounds = frozenset({Linear((("~h", 1),), -1), Linear((("L", 1),), -1)})
        return IndexCase((("M", half),), bounds, names=frozenset({"L", "M"}))

    def resolved(self, form: Linear) -> Linear:
        """The form in the variables that are left."""
        for name, value in self.values:
            form = form.replacing(name, value)
        return form

    def multiple(self, expression: Expression) -> Linear:
        """A positive multiple of a linear expression."""
        return self.resolved(_scaled_form(sympy.sympify(expression))[0])

    def whole(self, expression: Expression) -> Linear:
        """A linear expression that must be a whole number."""
        form, denominator = _scaled_form(sympy.sympify(expression))
        terms, constant = self.resolved(form)
        if constant % denominator or any(c % denominator for _, c in terms):
            raise NotProved(f"{expression} need not be a whole number")
        return Linear(tuple((name, c // denominator) for name, c in terms), constant // denominator)

    @cached_property
    def _substitution(self) -> dict[Expression, Expression]:
        return {M if n == "M" else variable(n): value.expression() for n, value in self.values}

    def polynomial(self, expression: Expression) -> Expression:
        """A polynomial in sizes and indices, in the variables that are left."""
        return sympy.expand(sympy.sympify(expression).xreplace(self._substitution))

    def same(self, first: Expression, second: Expression) -> bool:
        """Whether two linear expressions are certainly equal."""
        return self.multiple(first - second) == Linear((), 0)

    def implies(self, form: Linear) -> bool:
        """Whether a resolved form is certainly ≥ 0."""
        return _contradict(self.bounds | {form.opposite()})

    def at_least(self, first: Expression, second: Expression) -> bool:
        """Whether certainly first ≥ second."""
        return self.implies(self.multiple(first - second))

    def covers(self, limits: Expression) -> bool:
        """Whether (value, first, last, step) certainly holds here. `last` may be infinite."""
        if limits not in self._covered:
            self._covered[limits] = self._covers(*limits)
        return self._covered[limits]

    @cached_property
    def _covered(self) -> dict[Expression, bool]:
        return {}

    def _covers(
        self, value: Expression, first: Expression, last: Expression, step: Expression
    ) -> bool:
        try:
            steps = self.whole((value - first) / step)
        except NotProved:
            return False
        return self.implies(steps) and (last == sympy.oo or self.at_least(last, value))

    def over(self, limits: Expression) -> "IndexCase":
        """With an index that runs over (index, first, last, step)."""
        index, first, last, step = limits
        if index != variable(index.name) or (index.name in self.names and index != L):
            raise NotProved(f"{index} cannot be a new index here")
        if not (step.is_Integer and step > 0) or index in (first + last).free_symbols:
            raise NotProved(f"{limits} is not a range")
        steps = self.whole(index) if step == 1 else self.whole(fresh())
        case = replace(self, names=self.names | {index.name})
        if step == 1:
            case = case._bounded(Linear.of([(1, steps), (-1, self.whole(first))]))
        else:
            value = Linear.of([(1, self.whole(first)), (int(step), steps)])
            case = case._with_value(index.name, value)._bounded(steps)
        return case if last == sympy.oo else case._bounded(case.multiple(last - index))

    def _bounded(self, form: Linear) -> "IndexCase":
        return replace(self, bounds=self.bounds | {form})

    def _with_value(self, name: str, value: Linear) -> "IndexCase":
        return IndexCase(
            (*((n, form.replacing(name, value)) for n, form in self.values), (name, value)),
            frozenset(form.replacing(name, value) for form in self.bounds),
            frozenset(form.replacing(name, value) for form in self.exclusions),
            self.names,
        )

    def split(self, condition: Guard) -> Iterator[tuple["IndexCase", bool]]:
        """The cases in which a resolved condition holds and fails, but for impossible ones."""
        form = condition.form
        if condition.is_equation:
            branches = [self._equating(form), replace(self, exclusions=self.exclusions | {form})]
        else:
            branches = [self._bounded(form), self._bounded(form.opposite())]
        for branch, holds in zip(branches, (True, False), strict=True):
            if (case := branch._tightened()) is not None:
                yield case, holds

    def _equating(self, form: Linear) -> "IndexCase":
        name = next((name for name, c in form.terms if abs(c) == 1), None)
        if name is None:
            return self._bounded(form)._bounded(form.negated())
        return self._with_value(name, form.solved_for(name))

    def _tightened(self) -> "IndexCase | None":
        """Moves bounds past excluded values, and solves bounds that meet. None if it is empty."""
        excluded = {guard(form, is_equation=True) for form in self.exclusions}
        if True in excluded:
            return None
        bounds = set()
        for form in self.bounds:
            bound = guard(form, is_equation=False)
            if bound is False:
                return None
            if isinstance(bound, Guard):
                form = bound.form
                while guard(form, is_equation=True) in excluded:
                    form = Linear(form.terms, form.constant - 1)
                bounds.add(form)
        case = replace(self, bounds=frozenset(bounds))
        if _contradict(case.bounds):
            return None
        for form in sorted(bounds):
            if form.negated() in bounds and any(abs(c) == 1 for _, c in form.terms):
                return case._equating(form)._tightened()
        return case

    def is_empty(self) -> bool:
        """Whether no values are left, trying both sides of each exclusion."""
        if _contradict(self.bounds):
            return True
        if not self.exclusions:
            return False
        form = min(self.exclusions)
        rest = replace(self, exclusions=self.exclusions - {form})
        return all(rest._bounded(side.opposite()).is_empty() for side in (form, form.negated()))
