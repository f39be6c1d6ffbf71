"""The arguments of the Jacobi functions, each built from simpler ones by an addition theorem."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy
from sympy import I

from ising_exact.verifier.formal.rational import NotRational
from ising_exact.verifier.language.jacobi import Kp, eta, u, v
from ising_exact.verifier.language.notation import Expression, unfold

HALF_PERIOD = "half_iK'"
_VARIABLES = (u, v, eta)


class SumPoint(NamedTuple):
    """`rule` is the hypothesis of Plane.v that gives sn, cn and dn here, from those at `parts`."""

    text: str
    rule: str
    parts: tuple["SumPoint", ...] = ()

    @property
    def grouped(self) -> str:
        """Its text, as the argument of a function."""
        return f"({self.text})" if self.parts else self.text

    def with_parts(self) -> Iterator["SumPoint"]:
        """All that it is built from, and then itself."""
        if self.rule == "mirrors":
            yield _HALF
        for part in self.parts:
            yield from part.with_parts()
        yield self

    @property
    def hypothesis(self) -> str:
        """In Coq."""
        if self == _HALF:
            return self.rule
        return " ".join([self.rule, *(part.grouped for part in self.parts or [self])])


_HALF = SumPoint(HALF_PERIOD, f"values_at_{HALF_PERIOD}")


def point_of(argument: Expression) -> SumPoint:
    """A sum of at most two of u, v, η, their negatives and their mirror images iK'/2 − x."""
    total = sympy.expand(unfold(argument))
    counts = [total.coeff(variable) for variable in _VARIABLES]
    halves = sympy.expand(2 * (total - sum(map(sympy.Mul, counts, _VARIABLES))) / (I * Kp))
    if not all(count.is_Integer for count in (*counts, halves)) or halves < 0:
        raise NotRational(argument)
    added, subtracted = [], []
    for variable, count in zip(_VARIABLES, counts, strict=True):
        point = SumPoint(variable.name, "quadratic")
        mirrored = min(halves, max(-count, 0))
        halves -= mirrored
        added += [point] * count + [SumPoint(f"tilde {point.text}", "mirrors", (point,))] * mirrored
        subtracted += [point] * (-count - mirrored)
    match added + [_HALF] * halves, subtracted:
        case [a], []:
            return a
        case [a, b], [] if a == b != _HALF:
            return SumPoint(f"{a.text} *+ 2", "doubles", (a,))
        case [a, b], [] if a != b:
            return SumPoint(f"{a.text} + {b.text}", "adds", (a, b))
        case [a], [b]:
            return SumPoint(f"{a.text} - {b.text}", "subtracts", (a, b))
    raise NotRational(argument)
