"""Functions of jets that keep the relative accuracy of a small argument, and bounds as jets."""

from flint import arb

from ising_exact.numbers.jets import (
    Jet,
    coefficients,
    from_coefficients,
    reciprocal,
    sinh_cosh,
    value,
)
from ising_exact.numbers.precision import current_precision


def cauchy_error(bound: arb, radius: arb, order: int) -> Jet:
    """Encloses the jet of any function that is analytic and at most `bound` within `radius`."""
    return from_coefficients([arb(0, 1) * bound / radius**k for k in range(order + 1)])


def order_of(jet: Jet) -> int:
    """How many derivatives `jet` carries."""
    return 0 if isinstance(jet, arb) else jet.prec - 1


def log1p(jet: Jet) -> Jet:
    """ln(1 + jet)."""
    if isinstance(jet, arb):
        return jet.log1p()
    return _with_value((jet.derivative() * reciprocal(jet + 1)).integral(), jet[0].log1p())


def expm1(jet: Jet) -> Jet:
    """exp(jet) − 1."""
    x = value(jet)
    tiny = abs(x) * arb(2) ** current_precision() < 1  # see `_if_tiny`
    constant = x + arb(0, 1) * x * x if tiny else x.expm1()
    return _with_value(jet if isinstance(jet, arb) else jet.exp(), constant)


def artanh(jet: Jet) -> Jet:
    """The inverse of `tanh`."""
    tiny = _if_tiny(jet)
    return log1p(2 * jet * reciprocal(1 - jet)) / 2 if tiny is None else tiny


def tanh(jet: Jet) -> Jet:
    """The hyperbolic tangent."""
    if (tiny := _if_tiny(jet)) is not None:
        return tiny
    if value(jet) > 1:
        decay = (jet * -2).exp()
        return 2 * reciprocal(1 + decay) - 1
    sinh, cosh = sinh_cosh(jet)
    return sinh * reciprocal(cosh)


def log_cosh_or_sinh(z: Jet, sign: int) -> Jet:
    """ln cosh z if `sign` is 1, and ln sinh z if it is −1, to relative accuracy at any size."""
    if value(z).mid() < 0 < sign:
        z = -z
    if value(z).mid() > 1:
        return z + log1p(sign * (-2 * z).exp()) - arb.const_log2()
    if sign < 0:
        return (expm1(2 * z) / 2).log() - z
    ratio = tanh(z)
    return -log1p(-ratio * ratio) / 2


def log_of_sum(first: Jet, second: Jet) -> Jet:
    """ln(exp(first) + exp(second)), without the cancellation of large derivatives."""
    if value(first).mid() < value(second).mid():
        first, second = second, first
    return first + log1p((second - first).exp())


def _if_tiny(jet: Jet) -> Jet | None:
    """An odd function x + cx³ + … with coefficients of at most 1, if x³ is below rounding.

    Arb's hyperbolic functions keep only 30 bits of an argument as small as exp(−10²⁰).
    """
    taylor = coefficients(jet)
    size = sum(map(abs, taylor), arb(0))
    if not size * arb(2) ** current_precision() < 1:
        return None
    return from_coefficients([term + arb(0, 2) * size**3 for term in taylor])


def _with_value(jet: Jet, constant: arb) -> Jet:
    return from_coefficients([constant, *coefficients(jet)[1:]])
