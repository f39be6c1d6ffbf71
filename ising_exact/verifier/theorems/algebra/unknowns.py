"""Makes a number free of size, by giving a name to each thing in it that depends on a size.

Sizes and indices become complex variables, x^(2L + 3) becomes (x^L)² x³ with x^L unknown, and a
determinant or a sum is an unknown of its own. What holds for all values of the unknowns holds for
the true ones.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from enum import Enum
from functools import lru_cache
from itertools import product

import sympy
from sympy import I, S, exp

from ising_exact.verifier.language.jacobi import eta, k, sn, t, u, v, z
from ising_exact.verifier.language.notation import Expression, Sealed, Term, minus, unfold
from ising_exact.verifier.language.quantities import Eigenvalue, EigenvaluePoint, lam, zeta
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.size_free import is_positive, is_zero
from ising_exact.verifier.theorems.algebra.terms import (
    MODES,
    contains,
    free,
    has_index,
    is_index,
    is_matrix,
    is_rational_in,
)

_LAMBDA, _ZETA, _K = unfold(lam), unfold(zeta), unfold(minus(t) / minus(z))
_FROM_EXP: dict[type, Callable[[Expression], Expression]] = {
    sympy.cosh: lambda growth: (growth + 1 / growth) / 2,
    sympy.sinh: lambda growth: (growth - 1 / growth) / 2,
    sympy.tanh: lambda growth: (growth**2 - 1) / (growth**2 + 1),
    sympy.coth: lambda growth: (growth**2 + 1) / (growth**2 - 1),
}
# cos x = cosh ix, sin x = −i sinh ix, and so on.
_HYPERBOLIC = {
    sympy.cos: (1, sympy.cosh),
    sympy.sin: (-I, sympy.sinh),
    sympy.tan: (-I, sympy.tanh),
    sympy.cot: (I, sympy.coth),
}
_TERMS = (Term, sympy.Product)


class Role(Enum):
    """What an unknown stands for."""

    SIZE = "a size or an index"
    POWER = "a power of a number that is not 0"
    OPAQUE = "anything else"


def is_opaque(scalar: Expression) -> bool:
    """Whether it is a determinant, a sum, a contour integral or the like."""
    return isinstance(scalar, _TERMS) and not isinstance(scalar, (*MODES, Sealed))


def opaque_parts(scalar: Expression) -> Iterator[Expression]:
    """The outermost opaque parts."""
    if is_opaque(scalar):
        yield scalar
    elif contains(scalar, _TERMS):
        for part in scalar.args:
            yield from opaque_parts(part)


def replacing_opaque(scalar: Expression, values: dict[Expression, Expression]) -> Expression:
    """With values for some of the outermost opaque parts."""
    if is_opaque(scalar) or not contains(scalar, _TERMS):
        return values.get(scalar, scalar)
    parts = tuple(replacing_opaque(part, values) for part in scalar.args)
    return scalar if parts == scalar.args else scalar.func(*parts)


class Unknowns:
    """The names given in one case. The one eigenvalue that may occur is put at u, and u at v."""

    def __init__(self, case: IndexCase, same: Callable[[Expression, Expression], bool]) -> None:
        self._case, self._same = case, same
        self.roles: dict[Expression, Role] = {}
        self._names: dict[object, Expression] = {}
        self._opaque: list[Expression] = []
        self._bases: list[Expression] = []
        self._mode: Expression = None
        self._turns: set[Expression] = set()  # powers of i
        self._done: dict[Expression, Expression] = {}

    def _name(self, key: object, role: Role) -> Expression:
        if key not in self._names:
            self._names[key] = sympy.Symbol(f"~{len(self._names)}")
            self.roles[self._names[key]] = role
        return self._names[key]

    def every_sign(self, scalar: Expression) -> Iterator[Expression]:
        """A result of `without_size` with each value of the powers of i in it."""
        turns = sorted(self._turns & scalar.free_symbols, key=str)
        for values in product((S.One, S.NegativeOne, I, -I), repeat=len(turns)):
            yield scalar.xreplace(dict(zip(turns, values, strict=True)))

    def without_size(self, scalar: Expression) -> Expression:
        """The number in terms of the couplings, u, v and unknowns."""
        if scalar not in self._done:
            self._done[scalar] = self._without_size(scalar)
        return self._done[scalar]

    def _without_size(self, scalar: Expression) -> Expression:
        if is_matrix(scalar) or scalar == v:
            raise NotProved(f"{scalar} cannot stand here")
        if is_opaque(scalar):
            known = next((other for other in self._opaque if self._same(other, scalar)), None)
            if known is None:
                self._opaque.append(known := scalar)
            return self._name(known, Role.OPAQUE)
        if isinstance(scalar, MODES):
            self._mode = scalar.args[0] if self._mode is None else self._mode
            if not self._case.same(self._mode, scalar.args[0]):
                raise NotProved("two different eigenvalues occur together")
            return {Eigenvalue: _LAMBDA, EigenvaluePoint: u}[scalar.func]
        if not scalar.args and not has_index(scalar):
            return v if scalar == u else scalar
        if is_index(scalar):
            value = self._case.polynomial(scalar)
            sizes = sorted(value.free_symbols, key=str)
            return value.xreplace({size: self._name(size, Role.SIZE) for size in sizes})
        if has_index(scalar):
            if scalar.is_Pow and not scalar.exp.is_Rational:
                return self._power(self.without_size(scalar.base), scalar.exp)
            if isinstance(scalar, exp):
                return self._exponential(scalar.args[0])
            if scalar.func in _FROM_EXP:
                return _FROM_EXP[scalar.func](self._exponential(scalar.args[0]))
            if scalar.func in _HYPERBOLIC:
                turn, function = _HYPERBOLIC[scalar.func]
                return turn * _FROM_EXP[function](self._exponential(I * scalar.args[0]))
            if not (scalar.is_Add or scalar.is_Mul or scalar.is_Pow or isinstance(scalar, Sealed)):
                raise NotProved(f"a size occurs inside {scalar.func.__name__}")
        parts = tuple(map(self.without_size, scalar.args))
        return scalar if parts == scalar.args else scalar.func(*parts)

    def _exponential(self, argument: Expression) -> Expression:
        factors = []
        for angle, multiple in multiples(argument).items():
            if isinstance(angle, sympy.log):
                factors.append(self._power(self.without_size(angle.args[0]), multiple))
            elif angle == I * sympy.pi:
                factors.append(self._power(I, 2 * multiple))
            else:
                angle = self.without_size(angle)
                constant, rest = self._case.polynomial(multiple).as_coeff_Add()
                factors += [exp(constant * angle), self._power(exp(angle), rest, whole_only=True)]
        return sympy.Mul(*factors)

    def _power(
        self, base: Expression, exponent: Expression, whole_only: bool = False
    ) -> Expression:
        """The principal power. Only a whole exponent distributes over complex factors."""
        if not is_index(exponent):
            raise NotProved(f"the exponent {exponent} is not made of sizes and indices")
        constant, rest = self._case.polynomial(exponent).as_coeff_Add()
        result, base = base**constant, _recognized(base)
        for term in sympy.Add.make_args(rest) if rest != 0 else ():
            multiple, size = term.as_coeff_Mul()
            if not (multiple.is_Integer or (not whole_only and _has_halves(base, multiple))):
                raise NotProved(f"the exponent {exponent} need not be a whole number")
            whole, fraction = (int(multiple), 1) if multiple.is_Integer else (1, multiple)
            for factor, order in map(self._earlier, _factors(base, whole)):
                name = self._name((factor, size), Role.POWER)
                if factor == I:
                    self._turns.add(name)
                # The unknown is (√factor)^size where half powers can occur, and else factor^size.
                has_halves = _has_halves(factor, S.Half)
                count = order * fraction * (2 if has_halves else 1)
                if fraction != 1 and not has_halves:
                    raise NotProved(f"a factor of {base} need not be positive")
                result *= name**count
        return result

    def _earlier(self, power: tuple[Expression, int]) -> tuple[Expression, int]:
        """The same power of a function of u that has occurred, as ζ(u + iK') is 1/ζ(u)."""
        factor, order = power
        if factor == _LAMBDA or factor in self._bases or not factor.has(sn):
            return power
        for other, turn in product(self._bases, (1, -1)):
            if is_zero(factor - other**turn):
                return other, turn * order
        self._bases.append(factor)
        return power


def _recognized(base: Expression) -> Expression:
    """λ or ζ, if a function of the free point is one of them in another form."""
    known = [f.xreplace({u: v}) for f in (_LAMBDA, _ZETA)] if free(base) == {v} else []
    return next((f for f in known if f == base or is_zero(base - f)), base)


def _has_halves(base: Expression, multiple: Expression) -> bool:
    return bool((2 * multiple).is_Integer) and (base == _LAMBDA or is_positive(base))


def multiples(argument: Expression) -> dict[Expression, Expression]:
    """{angle: multiple}, whose products add up to the argument."""
    if is_index(argument):
        return {S.One: argument}
    found: dict[Expression, Expression] = {}
    factors = sympy.Mul.make_args(argument)
    scale = sympy.Mul(*filter(is_index, factors))
    others = [factor for factor in factors if not is_index(factor)]
    sums = [factor for factor in others if factor != I]
    if len(sums) == 1 and sums[0].is_Add:
        turn = I if I in others else 1
        for term in sums[0].args:
            for angle, multiple in multiples(turn * term).items():
                found[angle] = found.get(angle, 0) + scale * multiple
        return found
    return {sympy.Mul(*others): scale}


@lru_cache(maxsize=1 << 10)
def _factors(base: Expression, exponent: int) -> tuple[tuple[Expression, int], ...]:
    """base^exponent as whole powers of i, λ, ζ, positive factors, and whatever is left."""
    orders: Counter[Expression] = Counter()
    couplings = S.One
    for factor in sympy.Mul.make_args(base):
        root, order = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        if is_rational_in(root, (z, t, k)):
            couplings *= factor.xreplace({k: _K}) ** exponent
        else:
            orders[root] += int(order) * exponent
    sines = (root.args[0] for root in orders if isinstance(root, sn) and len(root.args) == 1)
    for point in {x - x.coeff(eta) * eta for x in sines if abs(x.coeff(eta)) == 1} - {0}:
        a, b = orders[sn(point + eta)], orders[sn(point - eta)]
        if (a + b) % 2 == 0:  # by (II.16), which defines λ and ζ
            del orders[sn(point + eta)], orders[sn(point - eta)]
            orders[_ZETA.xreplace({u: point})] += (a - b) // 2
            orders[_LAMBDA.xreplace({u: point})] -= (a + b) // 2
            couplings /= _K ** ((a + b) // 2)
    for factor, order in _coupling_factors(couplings):
        orders[factor] += order
    return tuple((factor, order) for factor, order in orders.items() if order)


@lru_cache(maxsize=1 << 10)
def _coupling_factors(value: Expression) -> tuple[tuple[Expression, int], ...]:
    found, number = [], S.One
    for part, direction in zip(sympy.fraction(sympy.together(value)), (1, -1), strict=True):
        content, factors = sympy.factor_list(part, z, t)
        if not content.is_Rational or content == 0:
            raise NotProved(f"{value} cannot be the base of a power")
        number *= content**direction
        for factor, order in factors:
            if is_positive(-factor):
                factor, number = -factor, number * (-1) ** order
            found.append((factor, direction * int(order)))
    primes = sympy.factorrat(abs(number)).items()
    found += [(sympy.Integer(prime), int(order)) for prime, order in primes]
    return (*found, (I, 2)) if number < 0 else tuple(found)
