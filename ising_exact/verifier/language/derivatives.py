"""Derivatives that reach the modulus, in the functions that the judges know."""

from functools import lru_cache

import sympy
from sympy import I, pi

from ising_exact.verifier.language import special
from ising_exact.verifier.language.jacobi import EllipticFunction, F, arcsn, sn
from ising_exact.verifier.language.modulus import Expression, K, Kp, k
from ising_exact.verifier.language.notation import Sealed
from ising_exact.verifier.language.special import CompleteE, CompleteK, IncompleteE, ThetaFunction


@lru_cache(maxsize=1 << 12)
def derivative(function: Expression, symbol: Expression) -> Expression:
    """The derivative of an unfolded expression, with every other plain symbol held fixed."""
    if function in (K, Kp):
        return derivative(CompleteK(k**2 if function == K else 1 - k**2), symbol)
    parts = function.args
    if not parts:
        return sympy.Integer(int(function == symbol))
    if isinstance(function, EllipticFunction | F):
        parts = parts[0], special.parameter_of((*parts, k)[1])
    inner = [derivative(part, symbol) for part in parts]
    return sympy.Add(
        *(_by_part(function, parts, n) * slope for n, slope in enumerate(inner) if slope != 0)
    )


def _by_part(function: Expression, parts: tuple[Expression, ...], place: int) -> Expression:
    if function.is_Add or isinstance(function, Sealed):
        return sympy.S.One
    if function.is_Mul:
        return sympy.Mul(*parts[:place], *parts[place + 1 :])
    if function.is_Pow:
        base, exponent = parts
        return function * sympy.log(base) if place else exponent * function / base
    if isinstance(function, EllipticFunction | F | special.Special):
        return partial_derivatives(function.func, *parts)[place]
    return function.fdiff(place + 1)


def partial_derivatives(head: type, *parts: Expression) -> tuple[Expression, ...]:
    """The Jacobi functions and Legendre's integrals have the usual derivatives by the argument and
    by k², and the theta functions obey the heat equation.
    """
    if head is ThetaFunction:
        x, tau, index, order = parts
        first, second = (ThetaFunction(x, tau, index, order + more) for more in (1, 2))
        return first, -I * pi / 4 * second
    m = parts[-1]
    if head in (CompleteK, CompleteE):
        E, period = CompleteE(m), special.quarter_period(m)
        return ((E - period) / (2 * m) if head is CompleteE else (E / (1 - m) - period) / (2 * m),)
    x, modulus = parts[0], special.modulus_of(m)
    if head in (F, IncompleteE):
        E, first = IncompleteE(x, m), F(x, modulus)
        delta = special.root(1 - m * sympy.sin(x) ** 2)
        if head is IncompleteE:
            return delta, (E - first) / (2 * m)
        return tuple(first.slopes(m, delta, E))
    if head is arcsn:
        by_argument, by_m = partial_derivatives(sn, arcsn(x, modulus), m)
        return 1 / by_argument, -by_m / by_argument
    call = head(x, modulus)
    return call.slope(), call.slope_by_m(m, special.jacobi_epsilon(x, m))
