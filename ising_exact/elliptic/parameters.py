"""The ways to name a u-plane, each solved for (k, η, z, t) with as many guard bits as it needs."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import gmpy2

from ising_exact.elliptic.jacobi import complement_of
from ising_exact.elliptic.landen import Ladder, inverse_sn
from ising_exact.elliptic.numbers import (
    GUARD_BITS,
    MAX_GUARD_BITS,
    ExactComplex,
    Raw,
    principal,
    raw_precision,
    scale_bits,
)
from ising_exact.errors import InputError
from ising_exact.released import forwarding

__getattr__ = forwarding(__name__)


class Parameters(NamedTuple):
    ladder: Ladder
    eta: Raw
    z: Raw
    t: Raw


@dataclass(frozen=True)
class Weights:
    z: ExactComplex
    t: ExactComplex

    def solve(self) -> Parameters | None:
        return _from_weights(self.z.raw(), self.t.raw(), is_critical=self.z == self.t)


@dataclass(frozen=True)
class ReducedCouplings:
    K_h: ExactComplex
    K_v: ExactComplex

    def solve(self) -> Parameters | None:
        z, t = gmpy2.tanh(self.K_h.raw()), gmpy2.exp(-2 * self.K_v.raw())  # (I.4)
        return _from_weights(z, t, is_critical=False)


@dataclass(frozen=True)
class Modulus:
    k: ExactComplex
    eta: ExactComplex
    in_units_of_iso: bool

    def solve(self) -> Parameters | None:
        k, eta = self.k.raw(), self.eta.raw()
        ladder = Ladder(k, complement_of(self.k))
        if self.in_units_of_iso:
            eta *= 0.25j * ladder.K_prime  # (II.15)
        s, c, d, n = ladder.corners(eta)
        return Parameters(ladder, eta, -1j * k * s * c / (d * n), -1j * s * d / (c * n))  # (II.10)


@dataclass(frozen=True)
class Swapped:
    original: "Definition"

    def solve(self) -> Parameters | None:
        if (parameters := self.original.solve()) is None:
            return None
        ladder, eta, z, t = parameters
        return Parameters(ladder, 0.5j * ladder.K_prime - eta, (1 - t) / (1 + t), (1 - z) / (1 + z))


Definition: TypeAlias = Weights | ReducedCouplings | Modulus | Swapped


def _from_weights(z: Raw, t: Raw, *, is_critical: bool) -> Parameters | None:
    """The parameters, or None if the current raw precision is far too low for them."""
    if z * t == 0 or z * z == 1 or t * t == 1:
        return None
    k = gmpy2.mpc(1) if is_critical else (t - 1 / t) / (z - 1 / z)  # (II.8)
    if k * k == 1 and not is_critical:
        return None
    ladder = Ladder(k, (1 - k) * (1 + k))
    # (A.2) fixes η up to its sign, and (II.10a) the sign.
    eta = inverse_sn(1j * principal(gmpy2.sqrt, t * z / k), 1 + t * z / k, 1 + t * z * k)
    s, c, d, n = ladder.corners(eta)
    return Parameters(ladder, eta if (s * d / (1j * c * n * t)).real > 0 else -eta, z, t)


def solved(definition: Definition, bits: int) -> Parameters:
    """The parameters, with guard bits for whatever cancels near the edges of their range."""
    guard = 2 * GUARD_BITS
    while guard <= MAX_GUARD_BITS:
        with raw_precision(bits + guard):
            parameters = definition.solve()
            needed = 4 * guard if parameters is None else _guard_bits(parameters)
        if parameters is not None and needed <= guard:
            return parameters
        guard = max(needed + GUARD_BITS, 2 * guard)
    raise InputError(
        "the u-plane degenerates at these parameters: keep z and t at least 1e-500 away from 0 "
        "and ±1, and k that far from ±1 unless it is exactly 1"
    )


def _guard_bits(parameters: Parameters) -> int:
    ladder, _, z, t = parameters
    if not gmpy2.is_finite(z * t):
        return 2 * MAX_GUARD_BITS
    small = [ladder.k, z, t, 1 - z * z, 1 - t * t, 1 if ladder.is_critical else ladder.complement]
    return GUARD_BITS + 2 * sum(scale_bits(gmpy2.mpc(value)) for value in small)
