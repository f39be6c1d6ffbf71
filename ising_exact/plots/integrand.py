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
    """log of (1 − e^(Lγ − θ))/(1 − e^(i(Mφ − ω))) χⁿ ∂γ/∂u at u = x + iy, with a row for each y."""
    k = float(plane.k)
    real = _jacobi(plane, x.tolist())

    def shifted(shift: object) -> Triple:
        imaginary = _jacobi(plane, (shift + plane.context.mpc(0, height) for height in y.tolist()))
        return _add(k, real, imaginary)

    with np.errstate(all="ignore"):
        sn, cn, dn = shifted(0)
        plus, minus = shifted(plane.eta), shifted(-plane.eta)
        gamma = -np.log(k * plus[0] * minus[0])  # (II.17)
        zeta = plus[0] / minus[0]
        theta = np.log(-1j * k * sn * cn / dn)  # (II.21)
        i_omega = np.log((cn + 1j * sn * dn) / (cn - 1j * sn * dn))
        slope = -plus[1] * plus[2] / plus[0] - minus[1] * minus[2] / minus[0]
        symbol = _log_one_minus_exp(L * gamma - theta) - _log_one_minus_exp(
            M * np.log(zeta) - i_omega
        )
        result: Array = symbol + n * np.log((1 + zeta) ** 2 / zeta) + np.log(slope)
    return result


def _jacobi(plane: UPlane, arguments: Iterable[object]) -> Triple:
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
