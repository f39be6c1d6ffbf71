"""Whether every part of a formula has a value: above all, that no step divides by zero.

An identity in u says nothing at an eigenvalue where one of its denominators vanishes, and
sin(Mφ − ω) vanishes at all of them. So a denominator passes only if, at each size, it is 0 for
exceptional couplings at most.
"""

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import sympy

from ising_exact.verifier.engine.program import translate
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.language import matrix_notation as matrices
from ising_exact.verifier.language.jacobi import K, am, cn, dn, sn, t, u, z
from ising_exact.verifier.language.notation import Expression, Member, Sealed
from ising_exact.verifier.language.quantities import Loop, M, SpinSum, pole_order
from ising_exact.verifier.theorems.algebra.entries import entries, size_of, square_size, unnamed
from ising_exact.verifier.theorems.algebra.equality import Algebra, usable
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved, fresh
from ising_exact.verifier.theorems.algebra.size_free import Pole, denominator
from ising_exact.verifier.theorems.algebra.terms import (
    BINDERS,
    MODES,
    NotZero,
    Statement,
    Total,
    free,
    is_index,
    is_matrix,
    is_rational_in,
    recurrent,
    with_step,
)
from ising_exact.verifier.theorems.algebra.unknowns import Role, Unknowns, is_opaque, opaque_parts

_DENOMINATORS = {
    sympy.tan: sympy.cos,
    sympy.cot: sympy.sin,
    sympy.tanh: sympy.cosh,
    sympy.coth: sympy.sinh,
}


class Kind(Enum):
    """What a part needs in order to have a value."""

    NOT_ZERO = "a denominator"
    FINITE = "a Jacobi function"
    WITHIN = "an index"
    WHOLE = "a whole number"
    SQUARE = "a square matrix"
    POWER = "a power of a matrix"
    ENTRY = "an entry of a matrix"
    ROWS = "a matrix that need not have rows and columns"
    MEROMORPHIC = "a contour integral or a pole order"


class Need(NamedTuple):
    """One condition, for all values of the bound indices in `ranges`."""

    kind: Kind
    subject: Expression
    ranges: tuple[Expression, ...] = ()

    def with_values(self, values: dict[Expression, Expression]) -> "Need":
        """The condition for an instance."""
        return Need(self.kind, *Statement(self.subject, self.ranges).with_values(values))


@lru_cache(maxsize=1 << 15)
def needs(expression: Expression, may_be_empty: bool = False) -> tuple[Need, ...]:
    """All conditions of a well-formed expression.

    Between empty matrices every equation holds, and SymPy would make one of numbers of it by
    cancelling. So an empty matrix may stand only right under a determinant.
    """
    if not isinstance(expression, BINDERS):
        is_determinant = isinstance(expression, matrices.det)
        inner = (need for part in expression.args for need in needs(part, is_determinant))
        return tuple(dict.fromkeys([*inner, *_own_needs(expression)]))
    found = list(needs(expression.args[0]))
    for limits in expression.args[1:]:
        index = fresh()
        outer = with_step([index, *limits[1:]])
        for place, need in enumerate(found):
            if limits[0] in free(sympy.Tuple(need.subject, *need.ranges)):
                inside = need.with_values({limits[0]: index})
                found[place] = inside._replace(ranges=(outer, *inside.ranges))
        # An empty range ends just before it begins, or its length would be negative.
        _, first, last, stride = outer
        found.append(Need(Kind.WITHIN, sympy.Tuple(last + stride, first, sympy.oo, stride)))
        if is_matrix(expression) and not may_be_empty:
            found.append(Need(Kind.ROWS, sympy.Tuple(last, first, sympy.oo, stride)))
    return tuple(found)


def _own_needs(part: Expression) -> Iterator[Need]:
    if part.is_Pow and is_matrix(part):
        base = unnamed(part.base)
        if isinstance(base, matrices.Diagonal):
            yield from needs(matrices.Diagonal(base.args[0] ** -1, base.args[1]))
            yield Need(Kind.WHOLE, part.exp)
        else:
            yield Need(Kind.POWER, sympy.Tuple(*part.args))
    elif part.is_Pow:
        if not (part.exp.is_Rational and part.exp > 0):
            yield Need(Kind.NOT_ZERO, part.base)
    elif isinstance(part, sympy.log):
        yield Need(Kind.NOT_ZERO, part.args[0])
    elif part.func in _DENOMINATORS:
        yield Need(Kind.NOT_ZERO, _DENOMINATORS[part.func](*part.args))
    elif isinstance(part, sn | cn | dn | am):
        yield Need(Kind.FINITE, sn(*part.args))
    elif isinstance(part, MODES):
        yield Need(Kind.WITHIN, sympy.Tuple(part.args[0], 1, M, 1))
    elif isinstance(part, Loop):
        yield Need(Kind.MEROMORPHIC, part)
    elif isinstance(part, pole_order):
        if free(part.args[1]):
            raise NotProved("a pole order is asked at a point that varies")
        yield from (Need(Kind.MEROMORPHIC, part), Need(Kind.NOT_ZERO, part.args[0]))
    elif isinstance(part, recurrent):
        yield Need(Kind.WITHIN, sympy.Tuple(part.args[4], 0, sympy.oo, 1))
    elif isinstance(part, SpinSum):
        yield from (Need(Kind.WITHIN, sympy.Tuple(n, 1, sympy.oo, 1)) for n in part.args[:2])
    elif isinstance(part, matrices.entry):
        yield Need(Kind.ENTRY, sympy.Tuple(*part.args))
    elif isinstance(part, matrices.det | matrices.pfaffian | matrices.coefficient):
        yield Need(Kind.SQUARE, part.args[0])
    elif isinstance(part, matrices.Characteristic):
        yield Need(Kind.SQUARE, part.args[1])
    if isinstance(part, Member | matrices.coefficient):
        yield Need(Kind.WHOLE, part.args[1])


# Not among them: a contour integral, which jumps as a pole crosses it, and a pole order.
_MEROMORPHIC = frozenset(
    {"variable", "add", "multiply", "power", "phase", "power_of_exp", "jacobi", "component"}
    | {"sum", "product", "table", "diagonal", "grid", "transpose", "entry", "determinant"}
    | {"pfaffian", "characteristic", "polynomial", "coefficient", "spin_sum", "with_index"}
)


def require_meromorphic(expression: Expression, variable: Expression, case: IndexCase) -> None:
    """If it is, an identity for almost all values holds wherever its parts are finite."""
    try:
        sides = expression.args if isinstance(expression, sympy.Equality) else [expression]
        nodes = [
            node for side in sides for node in translate(side.replace(Total, sympy.Sum)).walk()
        ]
    except NotApplicable as reason:
        raise NotProved(str(reason)) from None
    # The case may know of other indices with the names of the bound ones.
    bound = {ends[0]: fresh() for part in expression.atoms(*BINDERS) for ends in part.args[1:]}
    for node in nodes:
        if variable.name not in node.free:
            continue
        if node.kind not in _MEROMORPHIC:
            raise NotProved(f"it is not meromorphic in {variable}")
        if node.kind in ("power", "phase"):
            exponent = case.polynomial(node.children[1].data.xreplace(bound))
            numbers = exponent.as_coefficients_dict().values()
            if not (is_index(exponent) and all(number.is_Integer for number in numbers)):
                raise NotProved(f"it has a root of a function of {variable}")


class Definedness:
    """Checks conditions, given statements that some functions are not 0."""

    def __init__(self, known: Sequence[Statement]) -> None:
        units = [
            Statement(factor.base if factor.is_Pow else factor, ranges)
            for formula, ranges in known
            if isinstance(formula, NotZero)
            for factor in sympy.Mul.make_args(formula.args[0])
        ]
        self._units = list(dict.fromkeys(units))
        self._algebra = Algebra()
        self._met: set[tuple[Need, IndexCase]] = set()

    def require(self, conditions: Sequence[Need], case: IndexCase) -> None:
        """Raises `NotProved` unless all are met."""
        for need in conditions:
            if (need, case) not in self._met:
                inside = case
                for limits in need.ranges:
                    inside = inside.over(limits)
                if not (self._is_met(need.kind, need.subject, inside) or inside.is_empty()):
                    raise NotProved(f"{need.kind.value} may have no value: {need.subject}"[:300])
                self._met.add((need, case))

    def _is_met(self, kind: Kind, subject: Expression, case: IndexCase) -> bool:
        if kind is Kind.NOT_ZERO:
            return self.is_unit(subject, case)
        if kind is Kind.FINITE:
            # The exact judge takes a name for a point in general position. It may be a pole.
            is_known = all(isinstance(part, Member) for part in opaque_parts(subject))
            return is_known and self._is_finite(subject, self._algebra.unknowns(case), case)
        if kind in (Kind.WITHIN, Kind.ROWS):
            return case.covers(subject)
        if kind is Kind.MEROMORPHIC:
            require_meromorphic(subject.args[subject.body_at], u, case)
        elif kind is Kind.WHOLE:
            case.whole(subject)
        elif kind is Kind.SQUARE:
            square_size(subject, case)
        elif kind is Kind.POWER:
            base, exponent = subject
            square_size(base, case)
            return case.implies(case.whole(exponent)) or self.is_unit(matrices.det(base), case)
        else:
            shape = entries(subject[0], case)
            ends = zip(subject[1:], map(size_of, (shape.rows, shape.columns)), strict=True)
            return all(case.covers(sympy.Tuple(index, 1, last, 1)) for index, last in ends)
        return True

    def is_unit(self, value: Expression, case: IndexCase) -> bool:
        """Whether a number that has a value is 0 for exceptional couplings and variables only."""
        if value.is_Mul:
            return all(self.is_unit(factor, case) for factor in value.args)
        if value.is_Pow or isinstance(value, Sealed):
            return self.is_unit(value.args[0], case)
        if value.is_Rational:
            return bool(value != 0)
        if value == K or isinstance(
            value, sympy.exp | Member
        ):  # arbitrary numbers count as variables
            return True
        if is_rational_in(value, (z, t)):
            return self._is_finite(1 / value, self._algebra.unknowns(case), case)
        units = list(usable(self._units, value, case))
        if value in units:
            return True
        if is_opaque(value):
            return any(is_opaque(unit) and self._algebra.same(unit, value, case) for unit in units)
        unknowns = self._algebra.unknowns(case)
        candidates = (sympy.S.One, *(unit for unit in units if not is_opaque(unit)))
        return any(self._is_finite(unit / value, unknowns, case) for unit in candidates)

    def _is_finite(self, value: Expression, unknowns: Unknowns, case: IndexCase) -> bool:
        try:
            poles = denominator(unknowns.without_size(value)).poles
        except NotProved:
            return False
        doubtful = {pole for pole in poles if not _is_harmless(pole, unknowns)}
        for unit in usable(self._units, value, case) if doubtful else ():
            if not is_opaque(unit):
                # With a root in it, its inverse would show the zeros of its conjugates as well.
                inverse = denominator(unknowns.without_size(1 / unit))
                if not inverse.has_roots:
                    doubtful -= {pole for pole in inverse.poles if pole.terms is not None}
        return not doubtful


def _is_harmless(pole: Pole, unknowns: Unknowns) -> bool:
    """Whether an irreducible polynomial is 0 on a thin set only, at any size and eigenvalue."""
    bound = {x for x in pole.variables if x is None or x == u or x in unknowns.roles}
    if len(bound) != 1:
        return not bound
    (variable,) = bound
    others = pole.variables - bound
    if variable == u:  # it has λ_μ, and cannot be its minimal polynomial if it has a free variable
        return bool(others - {z, t})
    role = unknowns.roles.get(variable)
    # To vanish at M = 60 for all couplings, it would need the factor M − 60.
    return bool(others) if role is Role.SIZE else role is Role.POWER and pole.is_variable
