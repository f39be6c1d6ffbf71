"""Limits, series and integrals of expressions with our functions. Each is right, or `Unknown`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import ceil, inf

import sympy

from ising_exact.errors import InputError
from ising_exact.verifier.calculus import probes
from ising_exact.verifier.calculus.expansion import OURS, Expander, leading
from ising_exact.verifier.calculus.laurent import LOG_X, Series, TooShort, Unknown, X
from ising_exact.verifier.language.jacobi import EllipticFunction, am
from ising_exact.verifier.language.modulus import (
    IN_COUPLINGS,
    Expression,
    K_of,
    eta,
    eta_of,
    k,
    t,
    z,
)
from ising_exact.verifier.language.notation import Abbreviation, Sealed, unfold

COUPLINGS = (z, t, k, eta)
_SPARE_ORDERS = 16  # that cancellations and poles may cost
_STALLS = 2  # longer attempts that may gain nothing


def written_out(f: Expression, variable: Expression) -> Expression:
    """Without names, and in z and t if the variable is one of them."""
    try:
        f = f.replace(lambda part: isinstance(part, Abbreviation), unfold)
    except InputError:
        raise Unknown from None
    f = f.replace(Sealed, lambda inside: inside)
    if variable in COUPLINGS and any(getattr(term, "hidden", ()) for term in f.atoms(*OURS)):
        raise Unknown
    if variable not in (z, t):
        return f
    binders = f.atoms(sympy.Integral, sympy.Limit, sympy.Subs, sympy.Derivative)
    if any(part.has(k, eta) for binder in binders for part in binder.args[1:]):
        raise Unknown
    return f.xreplace(IN_COUPLINGS)


def has_ours_in(f: Expression, variable: Expression) -> bool:
    """Whether a function of ours depends on the variable, in an expression that is written out."""
    return any(variable in term.free_symbols for term in f.atoms(*OURS))


def _near(f: Expression, variable: Expression, point: Expression, way: Expression) -> Expression:
    """As a function of the small positive X."""
    if point.is_infinite:
        way, point = sympy.sign(point) / X**2, sympy.S.Zero
    f, point = (sympy.nsimplify(x, rational=True) if x.has(sympy.Float) else x for x in (f, point))
    if variable in point.free_symbols or point.has(sympy.nan) or way.has(sympy.nan, sympy.sign):
        raise Unknown
    if f.has(sympy.Derivative):
        f = f.replace(lambda part: part.is_Derivative, lambda part: part.doit())
    point = point.replace(lambda part: isinstance(part, Abbreviation), unfold)
    if variable not in COUPLINGS and f.has(eta) and sympy.Tuple(f, point).has(eta_of(z, t)):
        f, point = f.xreplace(IN_COUPLINGS), point.xreplace(IN_COUPLINGS)
    near = f.subs(variable, point + way * X)
    if near.has(eta) and any(call.is_number for call in near.atoms(eta_of)):
        raise Unknown  # η has a value in one place, and none in another
    if near.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or not near.is_commutative:
        raise Unknown
    return near


def _ever_longer(f: Expression, order: int, *, is_one_sided: bool = True) -> Iterator[Series]:
    """Series that aim at `order`, or at a term more than the last. It ends with `Unknown`."""
    depth, reached = max(order, 1), [-inf] * _STALLS
    while depth <= order + _SPARE_ORDERS:
        try:
            series = Expander(depth, is_one_sided=is_one_sided)(f)
        except TooShort:
            depth += 1 + depth // 4
            continue
        yield series
        if series.order <= reached[-_STALLS]:
            break
        reached.append(float(series.order))
        depth += ceil(max(1, order - series.order))
    raise Unknown


def _tidy(coefficient: Expression) -> Expression:
    with suppress(Unknown):
        if probes.vanishes(coefficient):
            return sympy.S.Zero
    return sympy.factor_terms(coefficient)


def series(
    f: Expression,
    variable: Expression,
    point: Expression,
    way: Expression,
    order: int,
    *,
    is_one_sided: bool = True,
) -> Expression:
    """The terms below that order, without an `Order`. `way` is the direction from the point."""
    attempts = _ever_longer(_near(f, variable, point, way), order, is_one_sided=is_one_sided)
    found = next(attempt for attempt in attempts if attempt.order >= order).cut(order)
    small = sympy.sign(point) / variable if point.is_infinite else (variable - point) / way
    return found.with_coefficients(_tidy).as_expression(small)


def _first_term(near: Expression, *, only_if_large: bool = False) -> tuple[Expression, Expression]:
    """The exponent and the coefficient. With `only_if_large`, (1, 0) stands for any small term."""
    for attempt in _ever_longer(near, 1):
        with suppress(TooShort):
            n, coefficient = leading(attempt.cut(1) if only_if_large else attempt)
            return sympy.Rational(n), sympy.factor_terms(coefficient)
        if only_if_large and attempt.order > 0:
            break
    return sympy.S.One, sympy.S.Zero


def leading_term(f: Expression, variable: Expression, way: Expression) -> Expression:
    """Round 0."""
    n, coefficient = _first_term(_near(f, variable, sympy.S.Zero, way))
    return (coefficient * X**n).xreplace({X: variable / way})


def limit(f: Expression, variable: Expression, point: Expression, way: Expression) -> Expression:
    """From the direction `way`. An infinite one is oo times its phase, as in SymPy."""
    n, coefficient = _first_term(_near(f, variable, point, way), only_if_large=True)
    if n <= 0 and coefficient.has(X):
        by_logarithm = coefficient.xreplace({LOG_X: -1 / X, X: sympy.nan})
        power, coefficient = _first_term(by_logarithm)
        if coefficient.has(X):
            raise Unknown
        n = n or power
    if n > 0:
        return sympy.S.Zero
    return sympy.oo * sympy.sign(coefficient) if n else coefficient


def integral(
    f: Expression, variable: Expression, ends: Expression, primitive: Callable[..., Expression]
) -> Expression:
    """From SymPy's `primitive`, if that is one, and if it is continuous between any `ends`."""
    calls = [call for call in f.atoms(*OURS) if variable in call.free_symbols]
    if variable in (z, t, k) or not all(isinstance(call, EllipticFunction) for call in calls):
        raise Unknown
    if f.has(sympy.log) and len({call.args for call in calls}) > 1:
        raise Unknown  # SymPy would search for minutes
    found = primitive(f, variable)
    if found.has(sympy.Integral) or not probes.vanishes(found.diff(variable) - f):
        raise Unknown
    if not ends:
        return found
    calls = [call for call in found.atoms(EllipticFunction) if variable in call.free_symbols]
    plain = found.xreplace({call: sympy.Dummy() for call in calls})
    if len(ends) != 2 or not plain.is_polynomial(variable, *plain.atoms(sympy.Dummy)):
        raise Unknown
    if not all(_meets_no_pole(call, variable, ends) for call in calls):
        raise Unknown
    return found.subs(variable, ends[1]) - found.subs(variable, ends[0])


def _meets_no_pole(call: Expression, variable: Expression, ends: Expression) -> bool:
    """On the real axis, or on the line through 0 and K, which leaves it for k > 1."""
    x, modulus = (*call.args, k)[:2]
    is_real = modulus == k or modulus.is_real
    if not is_real or x.diff(variable).has(variable):
        return False
    values = [x.subs(variable, end) for end in ends]
    if all(value.is_real for value in values):
        return True
    shares = [sympy.expand(value / K_of(modulus)) for value in values]
    reach = 1 if isinstance(call, am) else sympy.oo
    return all(share.is_Rational and abs(share) <= reach for share in shares)
