"""The elliptic u-plane of the paper's Section II, in mpmath numbers of any precision.

>>> from ising_exact.elliptic import UPlane
>>> plane = UPlane.from_modulus("0.6", eta_over_iso="0.9", digits=20)
>>> print(plane.K, plane.at(0).lam * plane.z * plane.t)
1.750753802915752529 1.0
"""

from ising_exact.elliptic.jacobi import Jacobi, JacobiValues
from ising_exact.elliptic.numbers import context
from ising_exact.elliptic.paths import Circle, Line, Segment
from ising_exact.elliptic.plane import UPlane
from ising_exact.elliptic.point import Point
from ising_exact.elliptic.quadrature import Integral, integrate
from ising_exact.model.regime import Regime

__all__ = [
    "Circle",
    "Integral",
    "Jacobi",
    "JacobiValues",
    "Line",
    "Point",
    "Regime",
    "Segment",
    "UPlane",
    "context",
    "integrate",
]
