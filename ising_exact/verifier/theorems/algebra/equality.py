"""Whether an equation follows by algebra from known ones, in every case of its indices."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias

import sympy
from sympy import S

from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.matrix_notation import Characteristic, det, entry
from ising_exact.verifier.language.notation import Eq, Expression, Sealed, unfold
from ising_exact.verifier.language.quantities import Loop, mu
from ising_exact.verifier.theorems.algebra.conditions import Guarded, cases
from ising_exact.verifier.theorems.algebra.entries import (
    Axis,
    Place,
    alike,
    by_position,
    digits,
    entries,
    guarded,
    unit_times,
)
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.size_free import is_zero
from ising_exact.verifier.theorems.algebra.terms import (
    NotZero,
    Statement,
    Total,
    free,
    is_index,
    is_matrix,
    mode_indices,
)
from ising_exact.verifier.theorems.algebra.unknowns import (
    Role,
    Unknowns,
    is_opaque,
    opaque_parts,
    replacing_opaque,
)
from ising_exact.verifier.theorems.algebra.words import Rewriter

Sides: TypeAlias = tuple[Expression, Expression]

_DEEPEST = 12


def is_rule(formula: Expression) -> bool:
    """Whether an equation is applied from left to right, wherever its left side occurs."""
    if isinstance(formula, NotZero):
        return False
    left = formula.lhs
    if is_matrix(left):
        return not left.is_Add and all(map(is_matrix, sympy.Mul.make_args(left)))
    return (is_opaque(left) and not isinstance(left, entry)) or _is_power(left)


def _is_power(scalar: Expression) -> bool:
    return isinstance(scalar, sympy.exp) or bool(scalar.is_Pow and not scalar.exp.is_Rational)


def usable(known: Sequence[Statement], near: Expression, case: IndexCase) -> Iterator[Expression]:
    """The known formulas that hold in a case. One about any μ is put at the μ of `near`."""
    for statement in known:
        indices = mode_indices(near) if mu in free(statement.formula) else ()
        for instance in [_at_mode(statement, index) for index in indices] or [statement]:
            if all(map(case.covers, instance.ranges)):
                yield instance.formula


@lru_cache(maxsize=1 << 13)
def _at_mode(statement: Statement, index: Expression) -> Statement:
    return statement.with_values({mu: index})


def _fitted(rules: Sequence[Statement], term: Expression, case: IndexCase) -> list[Statement]:
    """Rules with an index that is unknown here, at the value which the term suggests for it."""
    instances = []
    for rule in rules:
        unknown = {x for x in free(rule.formula) if x.is_integer and x.name not in case.names}
        if rule.formula.lhs.func == term.func and len(indices := unknown - {mu}) == 1:
            (index,) = indices
            guesses = dict.fromkeys(_opposite(index, rule.formula.lhs, term))
            instances += [rule.with_values({index: value}) for value in guesses]
    return instances


def _opposite(index: Expression, pattern: Expression, term: Expression) -> Iterator[Expression]:
    if pattern == index and is_index(term):
        yield term
    elif pattern.func == term.func and index in free(pattern):
        for pair in zip(pattern.args, term.args, strict=False):
            yield from _opposite(index, *pair)


class Algebra:
    """Decides equations between opened expressions, all of whose parts are defined."""

    def __init__(self, known: Sequence[Statement] = ()) -> None:
        self._rules = [statement for statement in known if is_rule(statement.formula)]
        self._others = [statement for statement in known if isinstance(statement.formula, Eq)]
        self._same: dict[tuple[Expression, Expression, IndexCase], bool] = {}
        self._depth = 0

    def require_equal(
        self, left: Expression, right: Expression, case: IndexCase, equal: Sequence[Sides] = ()
    ) -> None:
        """Raises `NotProved` unless the rules make left − right the sum of such differences."""
        terms = Counter([left, *(b for _, b in equal)])
        terms.subtract([right, *(a for a, _ in equal)])
        difference = sympy.Add(*(count * term for term, count in terms.items() if count))
        zeros = [side for sides in equal for side in sides]
        if not (is_matrix(left) or is_matrix(right)):
            if any(map(is_matrix, zeros)):
                raise NotProved("an equation between matrices is added to one between numbers")
            self._require_zero(guarded(difference, case), case)
            return
        shapes = alike([left, right, *zeros], case)
        words = [rule.args for rule in usable(self._rules, S.One, case) if is_matrix(rule.lhs)]
        difference = Rewriter(words).rewritten(difference) if words else difference
        if is_matrix(difference):
            matrix = entries(difference, case)
        else:
            matrix = unit_times(difference, shapes[0].rows, shapes[0].columns, case)
        down, across = next((shape.labels for shape in shapes if any(shape.labels)), (None, None))
        taken = {symbol.name for symbol in free(difference)}
        for row, in_row in places(matrix.rows, case, down, taken):
            for column, in_cell in places(matrix.columns, in_row, across, taken):
                self._require_zero(matrix.at(row, column), in_cell)

    def equal(self, left: Expression, right: Expression, case: IndexCase) -> bool:
        """Whether it can show that."""
        if left == right or unfold(left) == unfold(right):
            return True
        if any({*known.args} == {left, right} for known in usable(self._others, left, case)):
            return True
        if is_index(left) and is_index(right):
            return bool(case.polynomial(left - right) == 0)
        with suppress(NotProved):
            self.require_equal(left, right, case)
            return True
        return False

    def _require_zero(self, terms: Guarded, case: IndexCase) -> None:
        if self._depth > _DEEPEST:
            raise NotProved("the equations do not come to an end")
        self._depth += 1
        try:
            for part, value in cases(terms, case):
                try:
                    self._require_plain_zero(value, part)
                except NotProved:
                    if not part.is_empty():
                        raise
        finally:
            self._depth -= 1

    def _require_plain_zero(self, value: Expression, case: IndexCase) -> None:
        if value == 0:
            return
        rules = [rule for rule in usable(self._rules, value, case) if not is_matrix(rule.lhs)]
        values = {}
        for part in dict.fromkeys(opaque_parts(value)):
            near = [*rules, *usable(_fitted(self._rules, part, case), value, case)]
            matching = (r for r in near if is_opaque(r.lhs) and self.same(r.lhs, part, case))
            if (rule := next(matching, None)) is not None:
                values[part] = rule.rhs
        if values:
            self._require_zero(guarded(replacing_opaque(value, values), case), case)
        elif not self._vanishes_termwise(value, case):
            unknowns = self.unknowns(case)
            identities = [unknowns.without_size(value)]
            for rule in rules:
                if _is_power(rule.lhs):
                    identities = [x for old in identities for x in _solved(old, rule, unknowns)]
            for identity in identities:
                if not all(map(is_zero, unknowns.every_sign(identity))):
                    raise NotProved("the exact judge does not find that its two sides are equal")

    def _vanishes_termwise(self, value: Expression, case: IndexCase) -> bool:
        """Whether it is a combination of sums or of integrals, which cancel inside."""
        parts = _by_sums(value)
        if parts is None or set(parts) <= {S.One}:
            return False
        with suppress(NotProved):
            self._require_plain_zero(parts.pop(S.One, S.Zero), case)
            if loops := {part: parts.pop(part) for part in list(parts) if isinstance(part, Loop)}:
                self._require_zero(guarded(_under_one_integral(loops), case), case)
            if not parts:
                return True
            position, length, _ = by_position(next(iter(parts)), case)
            terms = []
            for total, scale in parts.items():
                _, own_length, body = by_position(total, case, position)
                if not case.same(length, own_length):
                    return False
                terms.append(scale * body)
            inside = case.over(sympy.Tuple(position, 0, length - 1, 1))
            self._require_zero(guarded(sympy.Add(*terms), inside), inside)
            return True
        return False

    def unknowns(self, case: IndexCase) -> Unknowns:
        """New names, of which equal determinants, sums and so on share one."""
        return Unknowns(case, lambda first, second: self.same(first, second, case))

    def same(self, first: Expression, second: Expression, case: IndexCase) -> bool:
        """Whether two opaque terms are one function of equal arguments."""
        key = first, second, case
        if first != second and key not in self._same:
            self._same[key] = False  # while it is being decided
            self._same[key] = self._have_equal_arguments(first, second, case)
        return first == second or self._same[key]

    def _have_equal_arguments(self, first: Expression, second: Expression, case: IndexCase) -> bool:
        if first.func != second.func:
            first, second = map(_as_determinant, (first, second))
        if first.func != second.func:
            return False
        if isinstance(first, Total | sympy.Product):
            position, length, body = by_position(first, case)
            _, other_length, other = by_position(second, case, position)
            inside = case.over(sympy.Tuple(position, 0, length - 1, 1))
            return case.same(length, other_length) and self.equal(body, other, inside)
        # The label of a characteristic polynomial is only printed.
        start = 1 if isinstance(first, Characteristic) else 0
        pairs = list(zip(first.args[start:], second.args[start:], strict=True))
        pairs.sort(key=lambda pair: not isinstance(pair[0], sympy.Integer))
        return all(self._equal_arguments(a, b, case) for a, b in pairs)

    def _equal_arguments(self, first: Expression, second: Expression, case: IndexCase) -> bool:
        if isinstance(first, sympy.Tuple):
            pairs = zip(first, second, strict=False)
            return len(first) == len(second) and all(self.equal(a, b, case) for a, b in pairs)
        if not isinstance(first, sympy.Expr):
            return bool(first == second)
        return self.equal(first, second, case)


def places(
    axis: Axis, case: IndexCase, label: Expression = None, taken: set[str] | None = None
) -> Iterator[tuple[Place, IndexCase]]:
    """Every row or column, with the name that its author gave to the index if that is free."""
    if label is not None and len(axis) == 1 and not axis[0].is_Integer:
        index, first = label[:2]
        if first.is_Integer and index.name not in case.names | (taken or set()):
            yield (index - first,), case.over(sympy.Tuple(index, first, first + axis[0] - 1, 1))
            return
    for place in digits(axis):
        inside = case
        for position, size in zip(place, axis, strict=True):
            if position.is_Symbol:
                inside = inside.over(sympy.Tuple(position, 0, size - 1, 1))
        yield place, inside


def _as_determinant(term: Expression) -> Expression:
    if isinstance(term, Characteristic) and term.args[3] == 0:
        return det(term.args[2] - term.args[1])
    return term


def _by_sums(value: Expression) -> dict[Expression, Expression] | None:
    """{sum: factor, 1: rest}, or None if it is not linear in the sums."""
    if not any(isinstance(part, Total | Loop) for part in opaque_parts(value)):
        return {S.One: value}
    if isinstance(value, Total | Loop):
        return {value: S.One}
    if not (value.is_Add or value.is_Mul):
        return None
    parts = [part for part in map(_by_sums, value.args) if part is not None]
    with_sums = [part for part in parts if set(part) != {S.One}]
    if len(parts) < len(value.args) or (value.is_Mul and len(with_sums) > 1):
        return None
    if value.is_Mul:
        scale = sympy.Mul(*(part[S.One] for part in parts if part is not with_sums[0]))
        return {total: scale * factor for total, factor in with_sums[0].items()}
    totals = dict.fromkeys(total for part in parts for total in part)
    return {total: sympy.Add(*(part.get(total, 0) for part in parts)) for total in totals}


def _under_one_integral(parts: dict[Expression, Expression]) -> Expression:
    contours = {loop.args[0] for loop in parts}
    if len(contours) > 1 or any(u in free(scale) for scale in parts.values()):
        raise NotProved("the integrals cannot be joined")
    return sympy.Add(*(scale * loop.args[1] for loop, scale in parts.items()))


def _solved(identity: Expression, rule: Expression, unknowns: Unknowns) -> list[Expression]:
    """The identity at each value that a rule such as ζ^M = … leaves to its unknown power."""
    left, right = map(unknowns.without_size, rule.args)
    powers = [s for s in free(left) & free(identity) if unknowns.roles.get(s) is Role.POWER]
    if len(powers) != 1 or powers[0] in free(right):
        return [identity]
    scale, power = left.as_independent(powers[0], as_Add=False)
    base, order = power.as_base_exp()
    if base != powers[0] or abs(order) not in (1, 2):
        return [identity]
    known = right / scale if order > 0 else scale / right
    values = [known] if abs(order) == 1 else [side * sympy.sqrt(Sealed(known)) for side in (1, -1)]
    return [identity.xreplace({base: value}) for value in values]
