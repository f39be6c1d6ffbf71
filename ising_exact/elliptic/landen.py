"""Jacobi's functions and their periods by the descending Landen transformation (DLMF 22.7).

Each step squares the modulus, so that about log₂(digits) steps lead down to sin and cos. This
holds for every complex modulus and argument, and is as good at k = 1 − 10⁻⁴⁰ as at k = 1/2.
All numbers here are raw, and the caller sets the precision.
"""

from collections.abc import Iterator
from typing import NamedTuple

import gmpy2

from ising_exact.elliptic.numbers import Raw, context, principal, raw, rounded
from ising_exact.errors import InputError

MAX_ARGUMENT = 10**6


class Corners(NamedTuple):
    """Four numbers whose quotients are the twelve functions: sn = s/n, cd = c/d, … (II.5)."""

    s: Raw
    c: Raw
    d: Raw
    n: Raw


class Ladder:
    """The chain of moduli below one modulus k, given with its accurate complement 1 − k²."""

    def __init__(self, k: Raw, complement: Raw) -> None:
        self.bits = int(gmpy2.get_context().precision)
        self.k, self.complement = k, complement
        self.K = _quarter_period(complement)
        self.K_prime = _quarter_period(k * k)
        self.is_critical = complement == 0
        # For |k| > 1 the functions come from those of 1/k (DLMF 22.17), so real ones stay real.
        self._is_reciprocal = abs(k) > 1
        self._steps: list[tuple[Raw, Raw]] = []
        self._scale = gmpy2.mpc(1)
        self._imaginary_period: Raw = None
        self.real_K = self.K
        if self._is_reciprocal:
            self._descend(1 / k**2, -complement / k**2)
            self._stretch = k if k.real >= 0 else -k
            self._scale *= self._stretch
            self.real_K = gmpy2.const_pi() / (2 * self._scale)
        elif k != 0 and not self.is_critical:
            self._descend(k * k, complement)

    def _descend(self, m: Raw, complement: Raw) -> None:
        tau = 1j * _quarter_period(m) / _quarter_period(complement)
        self._imaginary_period = 2 * gmpy2.const_pi() * tau
        # The last modulus must be negligible even beside sin² at the edge of the period cell.
        negligible = gmpy2.exp2(-self.bits) * gmpy2.exp(-self._imaginary_period.imag)
        for previous, mean in _arithmetic_means(complement):
            if abs(m) < negligible:
                break
            modulus = m * (previous / (2 * mean)) ** 2
            self._steps.insert(0, (modulus, previous / mean))
            m, self._scale = modulus * modulus, mean

    def corners(self, u: Raw) -> Corners:
        v = u * self._scale
        if abs(v) > MAX_ARGUMENT:
            raise InputError("u lies too far out: bring it within 100000 periods of the origin")
        one = gmpy2.mpc(1)
        if self.is_critical:
            return Corners(gmpy2.sinh(u), one, one, gmpy2.cosh(u))
        if (period := self._imaginary_period) is not None:
            v -= gmpy2.rint(v.imag / period.imag) * period
        s, c = gmpy2.sin_cos(v)
        d = n = one
        for modulus, one_plus_modulus in self._steps:
            small, large = modulus * s * s, n * n
            s, c, d, n = one_plus_modulus * s * n, c * d, large - small, large + small
        return Corners(s / self._stretch, d, c, n) if self._is_reciprocal else Corners(s, c, d, n)

    def amplitude(self, u: Raw, corners: Corners) -> Raw:
        """am u = nπ − i Log(cn + i sn)(u − 2nK), with the nearest n for |k| < 1, else n = 0."""
        if self.k == 0:
            return u
        turns = 0
        if not (self._is_reciprocal or self.is_critical):
            across = self.K_prime.conjugate()
            turns = int(gmpy2.rint((u * across).real / (2 * self.K * across).real))
        phase = exp_i_amplitude(corners) * (-1 if turns % 2 else 1)
        if not u.imag and not self.k.imag:
            return gmpy2.mpc(turns * gmpy2.const_pi() + gmpy2.phase(phase))
        if abs(phase - 1) < 0.25:  # the logarithm would lose the digits of a small amplitude
            angle = gmpy2.atan(corners.s / corners.c)
        else:
            angle = -1j * principal(gmpy2.log, phase)
        return turns * gmpy2.const_pi() + angle


def exp_i_amplitude(corners: Corners) -> Raw:
    """cn + i sn, taken as 1/(cn − i sn) where the sum would cancel."""
    s, c, _, n = corners
    plus, minus = c + 1j * s, c - 1j * s
    return plus / n if gmpy2.norm(plus) >= gmpy2.norm(minus) else n / minus


def inverse_sn(sn: Raw, cn_squared: Raw, dn_squared: Raw) -> Raw:
    """The u nearest 0 with these values, from Carlson's integral R_F (DLMF 19.25.5)."""
    ctx = context(10 * (gmpy2.get_context().precision // 33 + 1))
    return sn * raw(ctx.elliprf(rounded(cn_squared, ctx), rounded(dn_squared, ctx), 1), "R_F")


def _arithmetic_means(square: Raw) -> Iterator[tuple[Raw, Raw]]:
    """Successive pairs of arithmetic means on the way to agm(1, √square)."""
    a, b = gmpy2.mpc(1), principal(gmpy2.sqrt, square)
    while True:
        mean = (a + b) / 2
        yield a, mean
        a, b = mean, gmpy2.sqrt(a * b)


def _quarter_period(complement: Raw) -> Raw:
    """K = π / (2 agm(1, k'))."""
    if complement == 0:
        return gmpy2.mpc("inf")
    tolerance = gmpy2.exp2(4 - gmpy2.get_context().precision)
    means = _arithmetic_means(complement)
    limit = next(mean for previous, mean in means if abs(previous / mean - 1) < tolerance)
    return gmpy2.const_pi() / (2 * limit)
