"""The logarithm of the integrand (III.27) on a grid, in doubles.

Only the grid's two edges go through the precise functions. The addition theorem joins a real and
an imaginary argument without cancellation, so the picture holds however near k is to 1.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ising_exact.elliptic import UPlane

Array: TypeAlias = NDArray[Any]
Triple: TypeAlias = tuple[Array, Array, Array]


def log_integrand(plane: UPlane, L: int, M: int, n: int, x: Array, y: Array) -> Array:
    """log of (1 − e^(Lγ − θ))/(1 − e^(i(Mφ − ω))) χⁿ ∂γ/∂u at x + iy, with a row for each y."""
    k = float(plane.k)
    real = _jacobi(plane, x.tolist())

    def shifted(shift: object) -> Triple:
        imaginary = _jacobi(plane, (shift + plane.context.mpc(0, height) for height in y.tolist()))
        return _add(k, real, imaginary)

    at_eta = plane.at(plane.eta)
    sn_eta, cn_dn_eta = complex(at_eta.sn), complex(at_eta.cn * at_eta.dn)
    with np.errstate(all="ignore"):
        sn, cn, dn = shifted(0)
        plus, minus = (np.log(shifted(eta)[0]) for eta in (plane.eta, -plane.eta))
        gamma, i_phi = -np.log(k) - plus - minus, plus - minus  # (II.17)
        theta = np.log(-1j * k * sn * cn / dn)  # (II.21)
        # e^(±iω) = (cn ± i sn dn)²/(1 − k² sn⁴), in the form in which nothing cancels.
        sign = np.where((sn * dn / cn).imag < 0, 1, -1)
        below = cn**2 + (sn * dn) ** 2 if 0.5 < k < 2 else 1 - (k * sn * sn) ** 2
        i_omega = sign * (2 * np.log(cn + sign * 1j * sn * dn) - np.log(below))
        symbol = _log_one_minus_exp(L * gamma - theta) - _log_one_minus_exp(M * i_phi - i_omega)
        # χ and ∂γ/∂u as products, from (A.11a): their sums would cancel at extreme k.
        common = np.log(sn) - plus - minus - 2 * np.log(1 - (k * sn * sn_eta) ** 2)
        chi = common + np.log(4 * sn) + 2 * np.log(cn_dn_eta)
        slope = common + np.log(-2 * cn * dn) + np.log(1 - (k * sn_eta**2) ** 2)
        result: Array = symbol + n * chi + slope
    return result


def _jacobi(plane: UPlane, arguments: Iterable[complex]) -> Triple:
    points = map(plane.at, arguments)
    sn, cn, dn = np.array([[complex(p.sn), complex(p.cn), complex(p.dn)] for p in points]).T
    return sn, cn, dn


def _add(k: float, real: Triple, imaginary: Triple) -> Triple:
    """sn, cn and dn of each sum (DLMF 22.8)."""
    s1, c1, d1 = real
    s2, c2, d2 = (values[:, np.newaxis] for values in imaginary)
    denominator = 1 - (k * s1 * s2) ** 2
    return (
        (s1 * c2 * d2 + s2 * c1 * d1) / denominator,
        (c1 * c2 - s1 * d1 * s2 * d2) / denominator,
        (d1 * d2 - k * k * s1 * c1 * s2 * c2) / denominator,
    )


def _log_one_minus_exp(w: Array) -> Array:
    return np.where(w.real > 0, w + np.log(np.expm1(-w)), np.log(-np.expm1(w)))
