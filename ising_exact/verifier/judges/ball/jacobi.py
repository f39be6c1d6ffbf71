"""Enclosures of the Jacobi functions for a real modulus k > 0, from theta functions."""

from fractions import Fraction
from typing import Any

from flint import acb, arb

from ising_exact.numbers.precision import to_ball

NAN = acb(arb.nan(), arb.nan())


class BallJacobi:
    """The functions of the modulus k. For k > 1 they come from those of 1/k (DLMF 22.17)."""

    def __init__(self, k: Fraction) -> None:
        self._k, self.k = k, acb(to_ball(k))
        self.K_prime = _quarter_period(k**2)
        self.K = self.real_K = NAN
        if k == 1:
            return
        small = min(k, 1 / k)
        period = _quarter_period(1 - small**2)
        self.real_K = period / self.k if k > 1 else period
        self.K = self.real_K - 1j * self.K_prime if k > 1 else period
        self._tau = 1j * _quarter_period(small**2) / period
        self._theta_constants = _thetas(acb(0), self._tau)

    def triple(self, u: acb) -> tuple[acb, acb, acb]:
        """sn, cn and dn (DLMF 22.2)."""
        if self._k == 1:
            return u.tanh(), u.sech(), u.sech()
        sn, cn, dn = from_thetas(u / (2 * self.real_K), self._tau, self._theta_constants)
        return (sn / self.k, dn, cn) if self._k > 1 else (sn, cn, dn)

    def amplitude(self, u: acb) -> acb:
        """am u."""
        return amplitude_from(u, self.triple(u), self.real_K if self._k < 1 else None)

    def arcsn(self, sn: acb) -> acb:
        """The principal inverse of sn (DLMF 19.25.5)."""
        return inverse_of_sn(sn, self.k**2)

    def point_with(self, sn_squared: acb) -> acb:
        """The u with this positive sn² u on the edges where the u_μ lie."""
        x, m = sn_squared.real, self.k.real**2
        if x < 1 and m * x < 1:
            return self.arcsn(acb(x.sqrt()))
        if x > 1 and m * x > 1:
            return self.arcsn(acb((m * x).rsqrt())) + 1j * self.K_prime
        if m * x > 1 > x:  # the soft mode: k sn(Re K − iy) = 1/dn(ky) at the parameter 1 − 1/k²
            sn = ((m - 1 / x) / (m - 1)).sqrt()
            return self.real_K - 1j * inverse_of_sn(acb(sn), acb(1 - 1 / m)) / self.k
        return NAN


def from_thetas(x: acb, tau: acb, constants: Any = None) -> tuple[acb, acb, acb]:
    """sn, cn and dn at u = 2Kx. `constants` are the theta functions at 0, if they are at hand."""
    _, zero_2, zero_3, zero_4 = constants or _thetas(acb(0), tau)
    one, two, three, four = _thetas(x, tau)
    sn, cn = zero_3 * one / (zero_2 * four), zero_4 * two / (zero_2 * four)
    return sn, cn, zero_4 * three / (zero_3 * four)


def amplitude_from(u: acb, triple: tuple[acb, acb, acb], K: acb | None) -> acb:
    """am u = nπ − i Log(cn + i sn)(u − 2nK), with the nearest n if there is a real K, else 0."""
    if not u.is_finite():
        return NAN
    turns = arb(0) if K is None else ((u / (2 * K)).real + 0.5).mid().floor()
    sn, cn, _ = triple
    return turns * acb.pi() - 1j * ((cn + 1j * sn) * turns.cos_pi()).log()


def inverse_of_sn(sn: acb, m: acb) -> acb:
    """The principal one, at the parameter m."""
    return sn * acb.elliptic_rf(1 - sn**2, 1 - m * sn**2, acb(1))


def _quarter_period(complement: Fraction) -> acb:
    """K for the parameter 1 − `complement`."""
    return acb(arb.pi() / (2 * to_ball(complement).sqrt().agm(arb(1))))


def _thetas(argument: acb, tau: acb) -> Any:
    function: Any = acb.modular_theta  # its stub is wrong
    return function(argument, tau)
