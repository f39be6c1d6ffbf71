"""Rational values of sn/i, cn and dn, with which every generated hypothesis can be met.

At k = (8/15)² the values at iK'/2 are rational, and so are those at a point η of infinite order.
An argument is a whole number: its multiple of η, plus 100 for each iK'/2.
"""

from collections.abc import Iterable

from sympy import I, Rational, sqrt

from ising_exact.verifier.formal.points import HALF_PERIOD, SumPoint
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.language.notation import Expression

ARGUMENTS = {"eta": 1, "u": 2, "v": 3, HALF_PERIOD: 100}
MODULUS = Rational(8, 15) ** 2

_GROUND = granted.Ground(Rational(1), I, None, None, MODULUS, sqrt)
_SN_ETA = I * Rational(105, 208)
_AT_ETA = (_SN_ETA, *map(sqrt, granted.cn_and_dn_squared(_GROUND, _SN_ETA**2)))


def couplings() -> dict[str, Expression]:
    """z, t and k, by (II.10)."""
    sn, cn, dn = _AT_ETA
    return {"z": MODULUS * sn * cn / (I * dn), "t": sn * dn / (I * cn), "k": MODULUS}


def table(points: Iterable[SumPoint]) -> dict[int, tuple[Expression, ...]]:
    """sn/i, cn and dn, by argument."""
    values = {argument: _values(argument) for argument in sorted(set(map(_argument, points)))}
    return {argument: (sn / I, cn, dn) for argument, (sn, cn, dn) in values.items()}


def _argument(point: SumPoint) -> int:
    parts = list(map(_argument, point.parts))
    match point.rule:
        case "adds" | "doubles":
            return parts[0] + parts[-1]
        case "subtracts":
            return parts[0] - parts[1]
        case "mirrors":
            return ARGUMENTS[HALF_PERIOD] - parts[0]
    return ARGUMENTS[point.text]


def _values(argument: int) -> tuple[Expression, ...]:
    halves = round(argument / ARGUMENTS[HALF_PERIOD])
    etas = argument - halves * ARGUMENTS[HALF_PERIOD]
    steps = [_AT_ETA if etas > 0 else granted.at_opposite(_AT_ETA)] * abs(etas)
    values = granted.at_origin(_GROUND)
    for step in steps + [granted.at_half_K_prime(_GROUND)] * halves:
        values = granted.at_sum(_GROUND, values, step)
    return values
