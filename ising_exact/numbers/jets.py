"""Jets: a ball alone, or a ball with its first Taylor coefficients.

A jet is an `arb` or an `arb_series`. Both have + − ×, whole powers, `sqrt`, `exp`, `log`, `atan`
and `sin_cos`, so one formula serves both, and costs a third when no derivative is wanted. This
module adds what `arb_series` lacks. Series need `working_precision(bits, series_length)`.
"""

from collections.abc import Sequence
from typing import TypeAlias

from flint import arb, arb_series

Jet: TypeAlias = arb | arb_series


def variable(point: arb, order: int) -> Jet:
    """point + ε, carried up to ε^order."""
    return arb_series([point, 1], prec=order + 1) if order else point


def from_coefficients(taylor: Sequence[arb]) -> Jet:
    """The jet with these Taylor coefficients."""
    return arb_series(list(taylor), prec=len(taylor)) if len(taylor) > 1 else taylor[0]


def coefficients(jet: Jet) -> list[arb]:
    """The Taylor coefficients, zeros included."""
    return [jet] if isinstance(jet, arb) else [jet[k] for k in range(jet.prec)]


def value(jet: Jet) -> arb:
    """The jet at ε = 0."""
    return jet if isinstance(jet, arb) else jet[0]


def is_finite(jet: Jet) -> bool:
    """Whether every coefficient is a finite ball."""
    return all(term.is_finite() for term in coefficients(jet))


def unknown(like: Jet) -> Jet:
    """NaN in every coefficient. Multiplying a series by NaN would leave its exact zeros."""
    return from_coefficients([arb.nan() for _ in coefficients(like)])


def reciprocal(jet: Jet) -> Jet:
    """1/jet, and NaN if the value may be zero, where dividing by a series would raise."""
    if isinstance(jet, arb):
        return 1 / jet
    return unknown(jet) if jet[0].contains(0) else jet.inv()


def sinh_cosh(jet: Jet) -> tuple[Jet, Jet]:
    """sinh and cosh, without the cancellation of exp(x) − exp(−x) at small x."""
    if isinstance(jet, arb):
        return jet.sinh_cosh()
    sinh, cosh = jet[0].sinh_cosh()
    step = arb_series([0, *coefficients(jet)[1:]], prec=jet.prec)
    up, down = step.exp(), (-step).exp()
    even, odd = (up + down) / 2, (up - down) / 2
    return even * sinh + odd * cosh, even * cosh + odd * sinh
