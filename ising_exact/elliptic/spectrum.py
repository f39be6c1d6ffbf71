"""The points u_μ that belong to the eigenvalues of the transfer matrix T, in raw numbers."""

from collections.abc import Callable

import gmpy2

from ising_exact.elliptic.landen import inverse_sn
from ising_exact.elliptic.numbers import GUARD_BITS, Raw
from ising_exact.elliptic.parameters import Parameters
from ising_exact.errors import ComputationError


def soft_mode_excess(parameters: Parameters, M: int) -> Raw:
    """M (sinh 2K_v cosh 2K_h − cosh 2K_v) − 1, which is positive where φ₁ is imaginary."""
    z, t = parameters.z.real, parameters.t.real
    return M * ((1 / t - t) * (1 + z * z) / (1 - z * z) - (1 / t + t)) / 2 - 1


def eigenvalue_points(parameters: Parameters, M: int) -> list[Raw]:
    """u_1 … u_M, by increasing λ₊. Up to half the bits are lost where a mode turns soft."""
    z, t = parameters.z.real, parameters.t.real
    points = []
    for mu, x in enumerate(_roots(M, (1 - z) / (1 + z), (1 - t) / (1 + t)), start=1):
        cosh_gamma = ((t + 1 / t) * (z + 1 / z) - (t - 1 / t) * (z - 1 / z) * x / 2) / 4  # (I.23)
        u = _point_of(parameters, gmpy2.exp(gmpy2.acosh(max(cosh_gamma, gmpy2.mpfr(1)))))
        # λ_μ < 1 for even μ, and λ(u + iK') = 1/λ(u) by (C.5).
        points.append(u if mu % 2 else u + 1j * parameters.ladder.K_prime)
    return points


def _point_of(parameters: Parameters, lam: Raw) -> Raw:
    """The u with λ(u) = lam ≥ 1, on the path from 0 to Re K and on to Re K − iK'/2."""
    ladder = parameters.ladder
    k, lam_n = ladder.k.real, (parameters.z * parameters.t).real
    sn_squared = (1 - lam_n * lam) / (k * (lam - lam_n))  # (A.8a) with (A.2)
    dn_squared = 1 - k * k * sn_squared
    if dn_squared >= 0:
        return inverse_sn(gmpy2.sqrt(sn_squared), 1 - sn_squared, dn_squared)
    # On the line Re K + iy, k sn u = 1/dn(ky) at the modulus √(1 − 1/k²).
    inner = dn_squared / (ladder.complement.real * sn_squared)
    return ladder.real_K - 1j * inverse_sn(gmpy2.sqrt(inner), 1 - inner, 1 / (1 - dn_squared)) / k


def _roots(M: int, z_dual: Raw, t_dual: Raw) -> list[Raw]:
    """The eigenvalues x = 2 cos φ of C − 2, descending. The angles jπ/M separate them."""
    a, b = t_dual / z_dual, t_dual * z_dual

    def characteristic(x: Raw) -> Raw:
        """det(x − C + 2), in Chebyshev polynomials sin(nφ)/sin φ."""
        factors = {M + 1: 1, M: -(a + b), M - 1: a * b}
        if x * x == 4:
            return sum(factor * n * (x / 2) ** (n - 1) for n, factor in factors.items())
        zeta = x / 2 + gmpy2.sqrt(gmpy2.mpc((x - 2) * (x + 2))) / 2
        power = zeta**M  # the costly step, so it is taken once
        powers = {M + 1: power * zeta, M: power, M - 1: power / zeta}
        sines = sum(factor * (powers[n] - 1 / powers[n]) for n, factor in factors.items())
        return (sines / (zeta - 1 / zeta)).real

    fences = [3 + a + b, *(2 * gmpy2.cos(j * gmpy2.const_pi() / M) for j in range(1, M + 1))]
    return [_root_between(characteristic, fences[j + 1], fences[j]) for j in range(M)]


def _root_between(f: Callable[[Raw], Raw], low: Raw, high: Raw) -> Raw:
    """Ridders' method, which ends only on a change of sign within the tolerance."""
    bits = gmpy2.get_context().precision
    tolerance = gmpy2.exp2(GUARD_BITS - bits) * (1 + abs(high))
    f_low, f_high = f(low), f(high)
    x = low
    for _ in range(bits):
        middle = (low + high) / 2
        f_middle = f(middle)
        step = gmpy2.sign(f_low) * f_middle / gmpy2.sqrt(f_middle**2 - f_low * f_high)
        previous, x = x, middle + (middle - low) * step
        if abs(x - previous) < tolerance and f(x - tolerance) * f(x + tolerance) <= 0:
            return x
        for point, value in ((middle, f_middle), (x, f(x))):
            if not value:
                return point
            if low < point < high and value * f_low > 0:
                low, f_low = point, value
            elif low < point < high:
                high, f_high = point, value
    raise ComputationError("an eigenvalue of the transfer matrix was not found")
