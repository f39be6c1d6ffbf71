"""Checks a step and all that it cites, for every even M or for every odd M."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import sympy

from ising_exact.errors import InputError
from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.matrix_notation import CharacteristicPolynomial, entry
from ising_exact.verifier.language.modulus import CONSTANTS
from ising_exact.verifier.language.notation import Eq, Expression
from ising_exact.verifier.language.quantities import L, M, every_mu, mu
from ising_exact.verifier.theorems.algebra.defined import Definedness, needs, require_meromorphic
from ising_exact.verifier.theorems.algebra.equality import Algebra, Sides, is_rule
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.signatures import require_plain, require_well_formed
from ising_exact.verifier.theorems.algebra.size_free import holds_at_modes
from ising_exact.verifier.theorems.algebra.terms import (
    NotZero,
    Statement,
    free,
    is_index,
    is_matrix,
    opened,
    require_chain_rule,
    with_step,
)
from ising_exact.verifier.theorems.location import LOCATION
from ising_exact.verifier.theorems.outside.arguments import as_term, sorted_arguments
from ising_exact.verifier.theorems.outside.listed import Instance, Use, instance_of
from ising_exact.verifier.theorems.steps import Citable, Form, Multiple, Step, cited_step

_EVERY_L = sympy.Tuple(L, 1, sympy.oo, 1)


class Accepted(NamedTuple):
    """A true statement, what is known not to vanish on the way, and the theorems as applied.

    `on_the_way` is what the step drew from its reasons: the conclusions of its theorems, the forms
    of earlier steps at a point, and that each of its factors has a value.
    """

    statement: Statement
    units: tuple[Statement, ...]
    instances: tuple[tuple[Use, Instance], ...]
    regimes: frozenset[Regime]
    on_the_way: tuple[Statement, ...]


class Checker:
    """Remembers what it has accepted and refused, at one parity of M."""

    def __init__(self, odd_M: bool) -> None:
        self.odd_M, self.sizes = odd_M, IndexCase.of_sizes(odd_M)
        self._results: WeakKeyDictionary[Step, Accepted | str] = WeakKeyDictionary()

    def accepted(self, step: Step) -> Accepted:
        """Raises `NotProved` unless the step and everything below it is right."""
        if step not in self._results:
            earlier = [self.accepted(cited_step(r)) for r in step.reasons if not isinstance(r, Use)]
            try:
                self._results[step] = _StepCheck(self, step, earlier).run()
            except (NotProved, InputError) as reason:
                name = step.title or step.line or str(step.statement)[:120]
                self._results[step] = f"{name}: {reason}"
        result = self._results[step]
        if isinstance(result, str):
            raise NotProved(result)
        return result


@cache
def checker(odd_M: bool) -> Checker:
    """The one that all claims share."""
    return Checker(odd_M)


def inside(case: IndexCase, ranges: Sequence[Expression]) -> IndexCase:
    """With these further indices."""
    for limits in map(with_step, ranges):
        if (
            unknown := {symbol.name for symbol in sympy.Tuple(*limits[1:]).free_symbols}
            - case.names
        ):
            raise NotProved(f"{min(unknown)} ends a range, and has none before it")
        case = case.over(limits)
    return case


def _written_in(source: object) -> Iterator[Expression]:
    """The expressions that the author of a step has supplied."""
    if isinstance(source, sympy.Basic):
        yield source
    elif isinstance(source, CharacteristicPolynomial):
        yield source(0)
    elif isinstance(source, tuple):
        for part in source:
            yield from _written_in(part)
    elif isinstance(source, Use):
        yield from _written_in(source.arguments)
    elif isinstance(source, Form | Multiple):
        yield from _written_in(source.arguments if isinstance(source, Form) else source.factor)
        yield from _written_in(source.source) if isinstance(source.source, Form) else ()
    elif isinstance(source, Step):
        own = tuple(reason for reason in source.reasons if not isinstance(reason, Step))
        yield from _written_in((source.statement, source.ranges, own))


def _require_clear_names(step: Step) -> None:
    """The cases know an index by its name, wherever in a step it was written."""
    symbols = {symbol for part in _written_in(step) for symbol in part.atoms(sympy.Symbol)}
    for symbol in symbols:
        if symbol.name[:1] in "_~":
            raise NotProved("names that begin with _ or ~ are the checker's own")
        require_plain(symbol)
    if len({symbol.name for symbol in symbols}) < len(symbols):
        raise NotProved("two variables have one name")


class _StepCheck:
    def __init__(self, owner: Checker, step: Step, earlier: Sequence[Accepted]) -> None:
        _require_clear_names(step)
        self._owner, self._step = owner, step
        self._case = inside(owner.sizes, step.ranges)
        self._ranges = (_EVERY_L, *step.ranges)
        self._units = list(dict.fromkeys(unit for result in earlier for unit in result.units))
        self._defined = Definedness(self._units)
        self._known: list[Statement] = []
        self._on_the_way: list[Statement] = []
        self._regimes = frozenset(Regime).intersection(*(result.regimes for result in earlier))

    def run(self) -> Accepted:
        multiples, instances = [], []
        for reason in self._step.reasons:
            if isinstance(reason, Use):
                instances.append((reason, self._apply(reason)))
            elif isinstance(reason, Multiple):
                multiples.append(self._multiple(reason))
            else:
                self._known.append(self._cited(reason))
        formula = opened(self._step.statement)
        if type(formula) not in (Eq, NotZero):
            raise NotProved("a step is an equation, or says that something is not 0")
        if (domain := self._step.judged_on) is None:
            self._establish(formula, self._case, multiples)
        else:
            if tuple(map(with_step, domain.ranges)) != self._step.ranges:
                raise NotProved("it is judged on other ranges than it states")
            self._require_defined(formula, self._case)
            self._require_judged(self._step.statement, domain)
            self._regimes &= set(domain.regimes)
        statement = Statement(formula, self._ranges)
        units = [*self._units, statement] if isinstance(formula, NotZero) else self._units
        return Accepted(
            statement, tuple(units), tuple(instances), self._regimes, (*self._on_the_way,)
        )

    def _require_judged(self, equation: Expression, domain: Domain) -> None:
        if not isinstance(equation, Eq):
            raise NotProved("the exact judge settles only equations")
        if self._owner.odd_M or domain.even_L or free(opened(equation)) - {mu}:
            raise NotProved("the exact judge settles signs only at the u_μ, and for even M")
        for formula, on, meaning in LOCATION:
            if (
                Statement(opened(formula), (_EVERY_L, *map(with_step, on.ranges)))
                not in self._known
            ):
                raise NotProved(f"a sign at the u_μ needs an earlier step that {meaning}")
        if not holds_at_modes(equation, domain):
            raise NotProved(f"the exact judge does not prove {equation}"[:300])

    def _but_mu(self) -> tuple[Expression, ...]:
        """The ranges of the step, for a theorem that has a μ of its own."""
        others = tuple(limits for limits in self._step.ranges if limits[0] != mu)
        if any(mu in free(limits) for limits in others):
            raise NotProved("a range depends on μ")
        return others

    def _inside(self, outer: Sequence[Expression], ranges: Sequence[Expression]) -> IndexCase:
        """With the indices of a theorem."""
        outer = self._but_mu() if any(limits[0] == mu for limits in ranges) else outer
        return inside(self._owner.sizes, (*outer, *ranges))

    def _require_defined(self, expression: Expression, case: IndexCase) -> None:
        require_well_formed(expression)
        for symbol in free(expression):
            if symbol.is_integer and symbol.name not in case.names:
                raise NotProved(f"the index {symbol} has no range")
        self._defined.require(needs(expression), case)

    def _require_regular(
        self, expression: Expression, variable: Expression, value: Expression, case: IndexCase
    ) -> None:
        """The conditions are put at the value one by one, as SymPy may cancel 0/0 in the whole."""
        require_meromorphic(expression, variable, case)
        self._require_defined(value, case)
        self._defined.require(
            [need.with_values({variable: value}) for need in needs(expression)], case
        )

    def _cited(self, reason: Citable) -> Statement:
        if not isinstance(reason, Form):
            return self._owner.accepted(cited_step(reason)).statement
        source, arguments = self._cited(reason.source), tuple(map(opened, reason.arguments))
        variable: Expression = arguments[0] if arguments else None
        if reason.kind == "at" and variable.is_Symbol and variable.is_integer and variable != M:
            if not is_index(arguments[1]):
                raise NotProved("an index stands for a whole number")
            return source.with_values({variable: arguments[1]})
        if isinstance(source.formula, NotZero):
            raise NotProved("that a function is not 0 says nothing about a special point")
        sides = source.formula.args
        if reason.kind == "backwards":
            return source._replace(formula=Eq(*reversed(sides)))
        self._require_here(source)
        if reason.kind == "entry":
            formula = Eq(*(entry(side, *arguments) for side in sides))
        elif not variable.is_Symbol or variable in CONSTANTS or variable == M:
            raise NotProved(f"{variable} is not a free variable")
        elif reason.kind == "at":
            if is_matrix(arguments[1]):
                raise NotProved("a variable stands for a number")
            self._require_regular(source.formula, variable, arguments[1], self._case)
            formula = source.with_values({variable: arguments[1]}).formula
        elif variable.is_integer:
            raise NotProved("an index has no derivative")
        else:
            require_meromorphic(source.formula, variable, self._case)
            require_chain_rule(source.formula, variable)
            formula = Eq(*(side.diff(variable) for side in sides))
            if formula.has(sympy.Derivative):
                raise NotProved("a derivative cannot be taken")
        self._require_defined(formula, self._case)
        self._on_the_way.append(Statement(formula, self._ranges))
        is_about_mu = mu in free(formula) or with_step(every_mu) not in self._ranges
        return Statement(formula, self._ranges if is_about_mu else (_EVERY_L, *self._but_mu()))

    def _require_here(self, statement: Statement) -> None:
        if not all(map(self._case.covers, statement.ranges)):
            raise NotProved("it cites a step beyond the range in which that is proved")

    def _multiple(self, reason: Multiple) -> Sides:
        source, factor = self._cited(reason.source), opened(reason.factor)
        if isinstance(source.formula, NotZero):
            raise NotProved("only an equation has multiples")
        self._require_here(source)
        if not isinstance(factor, sympy.Expr) or isinstance(factor, NotZero):
            raise NotProved("a factor is a number or a matrix")
        self._require_defined(factor, self._case)
        if not factor.is_Rational:
            self._on_the_way.append(Statement(Eq(factor, factor), self._ranges))
        return factor * source.formula.lhs, factor * source.formula.rhs

    def _apply(self, use: Use) -> Instance:
        instance, outer = instance_of(use, self._case), self._step.ranges
        if any(limits[0] == mu for _, ranges in instance.conclusions for limits in ranges):
            outer = self._but_mu()
            instance = instance_of(use, inside(self._owner.sizes, outer))
        everywhere = self._inside(outer, instance.ranges)
        for sort, argument in sorted_arguments(use.function, use.arguments):
            self._require_defined(as_term(sort, argument), everywhere)
        for expression, variable, value, ranges in instance.regular:
            self._require_regular(opened(expression), variable, value, self._inside(outer, ranges))
        for equation, domain in instance.judged:
            self._require_judged(equation, domain)
        self._regimes &= instance.regimes
        for formula, ranges in instance.hypotheses:
            try:
                self._establish(opened(formula), self._inside(outer, ranges))
            except NotProved as reason:
                text = f"the hypothesis {str(formula)[:150]} of {use.function.__name__}"
                raise NotProved(f"{text}: {reason}") from None
        for formula, ranges in instance.conclusions:
            statement = Statement(opened(formula), (_EVERY_L, *outer, *map(with_step, ranges)))
            self._require_defined(statement.formula, self._inside(outer, ranges))
            self._known.append(statement)
            self._on_the_way.append(statement)
            if isinstance(formula, NotZero):
                self._units.append(statement)
                self._defined = Definedness(self._units)
        return instance

    def _establish(
        self, formula: Expression, case: IndexCase, multiples: Sequence[Sides] = ()
    ) -> None:
        self._require_defined(formula, case)
        here = [s.formula for s in self._known if all(map(case.covers, s.ranges))]
        equations = [known for known in here if isinstance(known, Eq)]
        algebra = Algebra(self._known)
        if isinstance(formula, NotZero):
            self._establish_not_zero(formula.args[0], equations, case)
        elif formula not in equations:
            left, right = formula.args
            # An equation that is no rule, such as Z² = …, may be the step itself in another form.
            for other in equations if not multiples else ():
                with suppress(NotProved):
                    if not is_rule(other):
                        return algebra.require_equal(left, right, case, [other.args])
            algebra.require_equal(left, right, case, multiples)

    def _establish_not_zero(
        self, value: Expression, equations: Sequence[Expression], case: IndexCase
    ) -> None:
        pairs = [(value, value), *(e.args for e in equations), *(e.args[::-1] for e in equations)]
        for one, other in pairs:
            if is_matrix(one) or is_matrix(other):
                continue
            if Algebra().equal(one, value, case) and self._defined.is_unit(other, case):
                return
        raise NotProved("it may be 0")
