# mypy: allow-subclassing-any
"""Rewrites a claim as equations between rational expressions, with no angle left.

An angle enters through its exponential, as in (I.22) and (II.3). This step is not checked by Coq:
the tests compare each side before and after it in balls.
"""

from collections.abc import Callable
from contextlib import suppress

import sympy
from sympy import I

from ising_exact.verifier.language.jacobi import EllipticFunction, am, cn, sn
from ising_exact.verifier.language.matrix_notation import Characteristic, Grid
from ising_exact.verifier.language.notation import (
    Abbreviation,
    Expression,
    Named,
    Pointwise,
    Sealed,
    at,
    named,
    unfold,
)
from ising_exact.verifier.language.quantities import NAMES, Kh, Kv, M, held, omega, swap

half_M = sympy.Symbol("half_M", integer=True, positive=True)
exp_half_i_omega = sympy.Symbol("exp_half_i_omega")

_KEPT = {"lam", "zeta", "chi", *(f"{name}_{p}" for name in ("lam", "zeta") for p in "nscd")}
_COUPLINGS = {K: named(f"exp_2{K}", "", sympy.exp(2 * K.meaning())) for K in (Kh, Kv)}


class NotRational(Exception):
    """The claim has a root, a derivative, a sum or the like."""


class exp_i_am(Pointwise):
    """exp(i am x), by (II.3)."""

    def meaning(self) -> Expression:
        return cn(self.args[0]) + I * sn(self.args[0])


class cosh_of(Pointwise):
    """cosh a, where x = exp a."""

    def meaning(self) -> Expression:
        return (self.args[0] + 1 / self.args[0]) / 2


class sinh_of(Pointwise):
    """sinh a, where x = exp a."""

    def meaning(self) -> Expression:
        return (self.args[0] - 1 / self.args[0]) / 2


class tanh_half_of(Pointwise):
    """tanh(a/2), where x = exp a."""

    def meaning(self) -> Expression:
        return (self.args[0] - 1) / (self.args[0] + 1)


class cos_of(Pointwise):
    """cos a, where x = exp ia."""

    def meaning(self) -> Expression:
        return cosh_of(self.args[0])


class sin_of(Pointwise):
    """sin a, where x = exp ia."""

    def meaning(self) -> Expression:
        return -I * sinh_of(self.args[0])


class tan_half_of(Pointwise):
    """tan(a/2), where x = exp ia."""

    def meaning(self) -> Expression:
        return -I * tanh_half_of(self.args[0])


ANGULAR = (exp_i_am, cosh_of, sinh_of, tanh_half_of, cos_of, sin_of, tan_half_of)

_BY_EXPONENTIALS: dict[type, Callable[[Expression], Expression]] = {
    sympy.exp: lambda a: _exponential(a),
    sympy.cosh: lambda a: cosh_of(_exponential(a)),
    sympy.sinh: lambda a: sinh_of(_exponential(a)),
    sympy.csch: lambda a: 1 / sinh_of(_exponential(a)),
    sympy.tanh: lambda a: tanh_half_of(_exponential(2 * a)),
    sympy.coth: lambda a: 1 / tanh_half_of(_exponential(2 * a)),
    sympy.cos: lambda a: cos_of(_exponential(I * a)),
    sympy.sin: lambda a: sin_of(_exponential(I * a)),
    sympy.tan: lambda a: tan_half_of(_exponential(2 * I * a)),
    sympy.cot: lambda a: 1 / tan_half_of(_exponential(2 * I * a)),
}
_SQUARES: dict[type, Callable[[Expression], Expression]] = {
    sympy.cos: lambda a: (1 + cos_of(_exponential(2 * I * a))) / 2,
    sympy.sin: lambda a: (1 - cos_of(_exponential(2 * I * a))) / 2,
}


def rational_equations(equation: Expression) -> list[tuple[Expression, Expression]]:
    """Pairs of sides whose equality gives `equation`, for even M. Raises `NotRational`.

    Where sin(ω/2) stands alone, ω is taken to be any angle, which says more than the claim does.
    """
    with suppress(NotRational):
        return _sides(*equation.args)
    any_angle = {omega: -2 * I * sympy.log(exp_half_i_omega)}
    return _sides(*(side.xreplace(any_angle) for side in equation.args))


def _sides(left: Expression, right: Expression) -> list[tuple[Expression, Expression]]:
    with suppress(NotRational):
        return [(rational(left), rational(right))]
    left, right = _opened(left), _opened(right)
    if left.func != right.func or not left.args or len(left.args) != len(right.args):
        raise NotRational(left)
    # Two matrices, or one root or logarithm of two things: equal arguments give equal values.
    if left.func not in (Grid, sympy.Tuple, sympy.log, sympy.Pow, sympy.Mul):
        raise NotRational(left)
    parts = zip(left.args, right.args, strict=True)
    return [pair for a, b in parts if a != b or left.func is Grid for pair in _sides(a, b)]


def _opened(expression: Expression) -> Expression:
    while isinstance(expression, Named | swap):
        expression = expression.meaning()
    return expression


def rational(expression: Expression) -> Expression:
    """The same value, from + − × ÷, whole powers, Jacobi functions, names and det(x − A)."""
    result = _rewritten(expression)
    if not all(power.exp.is_integer for power in _powers(result)):
        raise NotRational(expression)
    return result


def _powers(expression: Expression) -> list[Expression]:
    if isinstance(expression, Named):
        return []
    own = [expression] if expression.is_Pow else []
    return own + [power for part in expression.args for power in _powers(part)]


def _rewritten(term: Expression) -> Expression:
    """Roots stay for now, as a power further out may square them."""
    if term == M:
        return 2 * half_M
    if term.is_Rational or term == I or term.is_Symbol:
        return term
    if isinstance(term, Named):
        return term if str(term) in _KEPT and _is_usual(term) else _rewritten(term.meaning())
    if isinstance(term, swap | at | held | Sealed):
        return _rewritten(term.meaning() if isinstance(term, Abbreviation) else term.args[0])
    if isinstance(term, EllipticFunction) and not isinstance(term, am) and term.hides_modulus:
        return term
    if isinstance(term, Characteristic) and term.args[3] == 0:
        return term.func(*term.args[:2], rational(term.args[2]), 0)
    if term.is_Pow and term.base.func in _SQUARES and term.exp.is_even:
        with suppress(NotRational):
            return _rewritten(term.base) ** term.exp
        return _SQUARES[term.base.func](*term.base.args) ** (term.exp / 2)
    if term.func in _BY_EXPONENTIALS:
        return _BY_EXPONENTIALS[term.func](*term.args)
    if term.is_commutative and isinstance(term, Pointwise | sympy.Add | sympy.Mul | sympy.Pow):
        return term.func(*map(_rewritten, term.args))
    raise NotRational(term)


def _is_usual(name: Expression) -> bool:
    return bool(NAMES.get(str(name), name) == name)


def _exponential(angle: Expression) -> Expression:
    """exp of a sum of whole multiples of logarithms and of i am x."""
    bases: dict[Expression, Expression] = {}

    def logarithm(base: Expression) -> Expression:
        return bases.setdefault(base, sympy.Dummy())

    def linear(term: Expression) -> Expression:
        if term in _COUPLINGS:
            return logarithm(_COUPLINGS[term]) / 2
        if isinstance(term, Named):
            return linear(term.meaning())
        if isinstance(term, at):
            return linear(unfold(term))
        if term.is_Add or term.is_Mul:
            return term.func(*map(linear, term.args))
        if isinstance(term, am):
            return -I * logarithm(exp_i_am(*term.args))
        if isinstance(term, sympy.log):
            return logarithm(_rewritten(term.args[0]))
        return _rewritten(term)

    total = sympy.expand(linear(angle))
    powers = {base: total.coeff(symbol) for base, symbol in bases.items()}
    rest = sympy.expand(total - sum(power * bases[base] for base, power in powers.items()))
    if rest != 0 or not all(power.is_integer for power in powers.values()):
        raise NotRational(angle)
    return sympy.Mul(*(base**power for base, power in powers.items()))
