"""The paper's functions of u. Each comes from its defining equation, never from an identity."""

from functools import cached_property

import gmpy2

from ising_exact.elliptic.constants import PlaneConstants
from ising_exact.elliptic.jacobi import JacobiValues, quantity
from ising_exact.elliptic.landen import Corners, exp_i_amplitude
from ising_exact.elliptic.numbers import Raw, principal
from ising_exact.elliptic.parameters import Parameters


class Point(JacobiValues):
    """A point of the u-plane, from `UPlane.at`: the Jacobi functions and the paper's quantities.

    Each attribute is computed on first use and kept. The exponentials are meromorphic; the
    angles γ, φ, ω, θ and ψ have branch cuts.
    """

    def __init__(self, plane: PlaneConstants, parameters: Parameters, u: Raw) -> None:
        super().__init__(plane, u)
        self.plane = plane
        self._parameters = parameters

    @cached_property
    def _plus(self) -> Corners:
        return self._ladder.corners(self._u + self._parameters.eta)

    @cached_property
    def _minus(self) -> Corners:
        return self._ladder.corners(self._u - self._parameters.eta)

    @cached_property
    def _double(self) -> Corners:
        return self._ladder.corners(2 * self._u)

    @cached_property
    def _u_tilde(self) -> Raw:
        return 0.5j * self._ladder.K_prime - self._u

    @cached_property
    def _double_tilde(self) -> Corners:
        return self._ladder.corners(2 * self._u_tilde)

    @cached_property
    def _lam(self) -> Raw:
        return self._plus.n * self._minus.n / (self._ladder.k * self._plus.s * self._minus.s)

    @cached_property
    def _zeta(self) -> Raw:
        return self._plus.s * self._minus.n / (self._plus.n * self._minus.s)

    @cached_property
    def _theta(self) -> Raw:
        return 1j * self._ladder.amplitude(2 * self._u_tilde, self._double_tilde)

    @cached_property
    def _exp_half_theta_minus_psi(self) -> Raw:
        at_eta = self._ladder.corners(self._parameters.eta)
        root = principal(gmpy2.sqrt, 1j * self._parameters.z)
        return root * self._corners.c * at_eta.n / (self._corners.n * at_eta.c)

    @quantity
    def u_tilde(self) -> Raw:
        """The swapped point ũ = iK'/2 − u, (II.13)."""
        return self._u_tilde

    @quantity
    def lam(self) -> Raw:
        """λ = 1/(k sn(u + η) sn(u − η)), (II.17)."""
        return self._lam

    @quantity
    def zeta(self) -> Raw:
        """ζ = sn(u + η)/sn(u − η), (II.17)."""
        return self._zeta

    @quantity
    def chi(self) -> Raw:
        """χ = 2(ζ₊ + 1), (III.4)."""
        return (1 + self._zeta) ** 2 / self._zeta

    @quantity
    def gamma(self) -> Raw:
        """γ = Log λ, (I.22a)."""
        return principal(gmpy2.log, self._lam)

    @quantity
    def phi(self) -> Raw:
        """φ = −i Log ζ, (I.22b)."""
        if self.plane.is_physical and not self._u.imag:
            return principal(gmpy2.phase, self._zeta)
        return -1j * principal(gmpy2.log, self._zeta)

    @quantity
    def omega(self) -> Raw:
        """ω = am 2u, (II.19)."""
        return self._ladder.amplitude(2 * self._u, self._double)

    @quantity
    def theta(self) -> Raw:
        """θ = i am 2ũ, (II.19)."""
        return self._theta

    @quantity
    def psi(self) -> Raw:
        """ψ = θ − 2 Log(√(iz) cn u / cn η), (III.7)."""
        return self._theta - 2 * principal(gmpy2.log, self._exp_half_theta_minus_psi)

    @quantity
    def exp_i_omega(self) -> Raw:
        """exp(iω) = cn 2u + i sn 2u."""
        return exp_i_amplitude(self._double)

    @quantity
    def exp_theta(self) -> Raw:
        """exp θ = cn 2ũ + i sn 2ũ."""
        return exp_i_amplitude(self._double_tilde)

    @quantity
    def exp_psi(self) -> Raw:
        """exp ψ, (III.7)."""
        return exp_i_amplitude(self._double_tilde) / self._exp_half_theta_minus_psi**2

    @quantity
    def dgamma_du(self) -> Raw:
        """∂γ/∂u, by differentiating (II.17)."""
        return -_log_sn_slope(self._plus) - _log_sn_slope(self._minus)

    @quantity
    def dphi_du(self) -> Raw:
        """∂φ/∂u, by differentiating (II.17)."""
        return -1j * (_log_sn_slope(self._plus) - _log_sn_slope(self._minus))

    @quantity
    def dchi_du(self) -> Raw:
        """∂χ/∂u, by differentiating (III.4)."""
        slope = _log_sn_slope(self._plus) - _log_sn_slope(self._minus)
        return (self._zeta - 1 / self._zeta) * slope


def _log_sn_slope(at: Corners) -> Raw:
    return at.c * at.d / (at.s * at.n)
