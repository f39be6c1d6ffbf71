"""The twelve Jacobi functions and the amplitude, for any complex modulus and argument."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

import gmpy2

from ising_exact.elliptic.landen import Corners, Ladder, exp_i_amplitude
from ising_exact.elliptic.numbers import (
    GUARD_BITS,
    MAX_GUARD_BITS,
    Context,
    ExactComplex,
    Number,
    Raw,
    bits_of,
    checked_digits,
    context,
    raw,
    raw_precision,
    rounded,
    scale_bits,
)
from ising_exact.errors import InputError, unknown_name
from ising_exact.numbers.reading import AnyNumber

Owner = TypeVar("Owner", bound="Guarded")


class Guarded:
    """Something that computes with the guard bits of a ladder and answers in an mpmath context."""

    _ladder: Ladder
    context: Context


def quantity(formula: Callable[[Owner], Raw]) -> "cached_property[Number]":
    """Makes a formula in raw numbers an attribute, computed on first use and then rounded."""

    @wraps(formula)
    def value(self: Owner) -> Number:
        with raw_precision(self._ladder.bits):
            return rounded(formula(self), self.context)

    return cached_property(value)


def _quotient(name: str) -> "cached_property[Number]":
    def formula(self: "JacobiValues") -> Raw:
        return getattr(self._corners, name[0]) / getattr(self._corners, name[1])

    formula.__doc__ = f"{name} u, (II.5)."
    return quantity(formula)


class JacobiValues(Guarded):
    """The Jacobi functions at one point, from `Jacobi.at`. All twelve cost one evaluation."""

    def __init__(self, jacobi: "Jacobi", u: Raw) -> None:
        self._jacobi, self._u = jacobi, u
        self._ladder, self.context = jacobi._ladder, jacobi.context

    @cached_property
    def _corners(self) -> Corners:
        return self._ladder.corners(self._u)

    sn, cn, dn = _quotient("sn"), _quotient("cn"), _quotient("dn")
    ns, nc, nd = _quotient("ns"), _quotient("nc"), _quotient("nd")
    sc, sd, cd = _quotient("sc"), _quotient("sd"), _quotient("cd")
    cs, ds, dc = _quotient("cs"), _quotient("ds"), _quotient("dc")

    @quantity
    def u(self) -> Raw:
        """The point itself."""
        return self._u

    @quantity
    def am(self) -> Raw:
        """The amplitude (II.1). For real k it is analytic in the strip |Im u| < K'."""
        return self._ladder.amplitude(self._u, self._corners)

    @quantity
    def exp_i_am(self) -> Raw:
        """exp(i am u) = cn u + i sn u, which has no branch cuts."""
        return exp_i_amplitude(self._corners)

    def pq(self, name: str) -> Number:
        """One of the sixteen functions (II.5) by its `name`, such as "sn" or "nn"."""
        if name not in _GLAISHER:
            raise unknown_name("Jacobi function", name, _GLAISHER)
        return self.context.one if name[0] == name[1] else getattr(self, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._jacobi.at, (ExactComplex(gmpy2.mpq(self._u.real), gmpy2.mpq(self._u.imag)),)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} at u = {self.context.nstr(self.u, 8)}>"


_GLAISHER = tuple(p + q for p in "scdn" for q in "scdn")


class Jacobi(Guarded):
    """The Jacobi functions of one modulus k (not the parameter k²), which may be complex.

    Numbers are read exactly, and results are mpmath numbers of `digits` digits.

    >>> jacobi = Jacobi("0.6", digits=20)
    >>> print(jacobi.at(jacobi.K / 2).dn ** 2)
    0.8
    """

    def __init__(self, k: AnyNumber, *, digits: int = 50) -> None:
        self._exact_k = exact = ExactComplex.read(k, "k")
        self.digits = checked_digits(digits)
        self.context = context(self.digits)
        with raw_precision(GUARD_BITS):
            scales = (exact.raw(), complement_of(exact))
            guard = GUARD_BITS + 2 * sum(scale_bits(x) for x in scales if x != 0)
        if guard > MAX_GUARD_BITS:
            raise InputError("k is too near 0, 1 or infinity: keep it 1e-3000 away, or hit 0 or 1")
        with raw_precision(bits_of(self.digits) + guard):
            self._ladder = Ladder(exact.raw(), complement_of(exact))

    def at(self, u: AnyNumber) -> JacobiValues:
        """All functions at the point u."""
        with raw_precision(self._ladder.bits):
            return JacobiValues(self, raw(u, "u"))

    @quantity
    def k(self) -> Raw:
        """The modulus."""
        return self._ladder.k

    @cached_property
    def K(self) -> Number:
        """The quarter period (II.7): infinite at k = 1, and Re K − iK' for k > 1."""
        return self._period(self._ladder.K)

    @cached_property
    def K_prime(self) -> Number:
        """The quarter period K' (II.7)."""
        return self._period(self._ladder.K_prime)

    @cached_property
    def real_K(self) -> Number:
        """Re K for real k. In general K for |k| ≤ 1, and K(1/k)/k for |k| > 1."""
        return self._period(self._ladder.real_K)

    def _period(self, value: Raw) -> Number:
        return rounded(value, self.context) if gmpy2.is_finite(value) else self.context.inf

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self._exact_k, self.digits)

    def __repr__(self) -> str:
        return f"<Jacobi: k = {self.context.nstr(self.k, 8)}, {self.digits} digits>"


def _unpickle(k: ExactComplex, digits: int) -> Jacobi:
    return Jacobi(k, digits=digits)


def complement_of(k: ExactComplex) -> Raw:
    """1 − k², with all its digits however near k is to 1."""
    return ExactComplex(1 - k.real**2 + k.imag**2, -2 * k.real * k.imag).raw()
