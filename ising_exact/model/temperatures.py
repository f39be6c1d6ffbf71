"""Temperatures as users give them, kept exact, and the critical point."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, overload

from flint import arb

from ising_exact.errors import InputError, quoted
from ising_exact.model.critical import critical_coupling
from ising_exact.model.kinds import SQUARE
from ising_exact.numbers.balls import origin_of
from ising_exact.numbers.lists import MAX_SWEEP as MAX_SWEEP
from ising_exact.numbers.lists import read_values
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.reading import exact_number, is_infinite, plain_text

_ROUNDING_BITS = 6
_CRITICAL = re.compile(r"critical\s*(?:([+\-*])(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Temperature:
    """T, or β if `name` is "beta", equal to `offset` + `criticals` × its critical value.

    That value is the one of the lattice of this `kind`.
    """

    name: str
    offset: Fraction
    criticals: Fraction = Fraction(0)
    kind: str = SQUARE

    def balls(self, Jh: Fraction, Jv: Fraction) -> tuple[arb, arb]:
        """T and β at the working precision. If one is 0, the other is +∞."""
        given = self._near_critical(Jh, Jv) if self.criticals else to_ball(self.offset)
        inverse = arb.pos_inf() if given.is_zero() else 1 / given
        return (given, inverse) if self.name == "T" else (inverse, given)

    def _near_critical(self, Jh: Fraction, Jv: Fraction) -> arb:
        """The offset may cancel any number of leading digits, though never all of them."""
        wanted = bits = current_precision()
        while True:
            with working_precision(bits):
                beta = critical_beta(Jh, Jv, self.kind)
                critical = 1 / beta if self.name == "T" else beta
                given = to_ball(self.offset) + to_ball(self.criticals) * critical
            if given.rel_accuracy_bits() >= wanted - _ROUNDING_BITS:
                return given
            bits *= 2

    @property
    def is_limit(self) -> bool:
        """Whether T or β is exactly 0."""
        return not (self.offset or self.criticals)

    @property
    def is_zero(self) -> bool:
        """Whether T is."""
        return self.is_limit and self.name == "T"

    @property
    def is_critical(self) -> bool:
        """Whether k = 1 exactly. The critical value is transcendental, so no offset can hit it."""
        return self.offset == 0 and self.criticals == 1


@dataclass(frozen=True)
class Unlimited(Temperature):
    """A temperature that nobody gave, to which the limits on |J|/T do not apply."""


@dataclass(frozen=True)
class TemperatureRange(Sequence[Temperature]):
    """Evenly spaced temperatures, both ends included. None is computed before it is needed."""

    start: Temperature
    stop: Temperature
    length: int

    def __len__(self) -> int:
        return self.length

    @overload
    def __getitem__(self, index: int) -> Temperature: ...
    @overload
    def __getitem__(self, index: slice) -> list[Temperature]: ...
    def __getitem__(self, index: int | slice) -> Temperature | list[Temperature]:
        if isinstance(index, slice):
            return [self[position] for position in range(self.length)[index]]
        share = Fraction(range(self.length)[index], max(self.length - 1, 1))
        start, stop = self.start, self.stop
        return Temperature(
            start.name,
            start.offset + share * (stop.offset - start.offset),
            start.criticals + share * (stop.criticals - start.criticals),
            (start if start.criticals else stop).kind,
        )


class Origin(NamedTuple):
    """What the field `name` of a result stands for, so that it can be given back exactly."""

    name: str
    temperature: Temperature
    couplings: tuple[Fraction, Fraction]

    def means(self, name: str, couplings: tuple[Fraction, Fraction] | None, kind: str) -> bool:
        """Whether the field is that very temperature as the argument `name` for `couplings`."""
        same_critical_point = sorted(map(abs, self.couplings)) == sorted(map(abs, couplings or ()))
        same_critical_point &= kind == self.temperature.kind
        return name == self.name and (same_critical_point or not self.temperature.criticals)


def read_temperatures(
    T: object, beta: object, couplings: tuple[Fraction, Fraction] | None = None, kind: str = SQUARE
) -> Temperature | Sequence[Temperature]:
    """One temperature, or several if a list or a range is given, for the pair (J_h, J_v).

    >>> [str(step.offset) for step in read_temperatures(None, "0:.5:3")]
    ['0', '1/4', '1/2']
    """
    if (T is None) == (beta is None):
        raise InputError("give either T or beta, for example T = 2.5 or T = critical")
    name, given = ("T", T) if beta is None else ("beta", beta)

    def read(item: object) -> Temperature:
        origin = origin_of(item)
        is_known = isinstance(origin, Origin) and origin.means(name, couplings, kind)
        return origin.temperature if is_known else _read_one(item, name, kind)  # type: ignore[attr-defined]

    def spaced(start: Temperature, stop: Temperature, length: int) -> TemperatureRange:
        if not start.name == stop.name == name:
            other = "beta" if name == "T" else "T"
            raise InputError(
                f"a range needs finite ends: to include {name} = inf, sweep {other} from 0"
            )
        return TemperatureRange(start, stop, length)

    return read_values(given, name, read, spaced)


def _read_one(given: object, name: str, kind: str) -> Temperature:
    text = plain_text(given) if isinstance(given, str) else ""
    if is_infinite(given):
        return Temperature("beta" if name == "T" else "T", Fraction(0))
    if critical := _CRITICAL.fullmatch(text):
        operator, operand = critical.groups()
        number = exact_number(operand or "", "the number after 'critical'") if operator else 0
        if operator != "*":
            offset = Fraction(-number if operator == "-" else number)
            return Temperature(name, offset, Fraction(1), kind)
        temperature = Temperature(name, Fraction(0), Fraction(number), kind)
    elif text == "peak":
        raise InputError(f"{name} = peak is for thermo, alone or in a list: give a number here")
    elif text.startswith(("c", "t")):
        raise InputError(f"{name} = {quoted(given)} is not a temperature: did you mean critical?")
    else:
        temperature = Temperature(name, exact_number(given, name))
    if min(temperature.offset, temperature.criticals) < 0:
        raise InputError(f"{name} must not be negative: for an antiferromagnet, make J negative")
    return temperature


def critical_beta(Jh: Fraction, Jv: Fraction, kind: str = SQUARE) -> arb:
    """At the working precision. On the square lattice k = sinh 2|K_h| sinh 2|K_v| is 1 there."""
    if not (Jh and Jv):
        raise InputError("with a coupling of 0 there is no critical point: give a number instead")
    if Jh < 0 and kind in ("triangular", "kagome"):
        raise InputError(f"the {kind} antiferromagnet never orders, so it has no critical point")
    if kind != SQUARE:
        return critical_coupling(kind) / to_ball(abs(Jh))
    weak, strong = sorted((abs(Jh), abs(Jv)))
    return _critical_coupling(weak / strong, current_precision()) / to_ball(strong)


@lru_cache(maxsize=8)
def _critical_coupling(ratio: Fraction, bits: int) -> arb:
    """The K with sinh 2K sinh 2rK = 1, for r = `ratio` ≤ 1.

    As a function of s = ln 2K, f = ln k is convex with slope at least 2. So Newton's method
    converges from above, and the root lies within |f|/2 of any point.
    """
    with working_precision(bits + 32):
        r = to_ball(ratio)
        if ratio == 1:
            return r.asinh() / 2
        s = (1 + (2 / r).log()).log().mid()
        while True:
            x = s.exp()
            f = (x.sinh() * (r * x).sinh()).log()
            if not f > f.rad():
                return (s + f * arb(0, 0.5)).exp() / 2
            s = (s - f / (x * x.coth() + r * x * (r * x).coth())).mid()
