"""The u-plane of one pair of couplings: its points and its contours."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from ising_exact.elliptic.constants import PlaneConstants
from ising_exact.elliptic.numbers import (
    ExactComplex,
    Number,
    bits_of,
    checked_digits,
    context,
    raw,
    raw_precision,
    rounded,
)
from ising_exact.elliptic.parameters import (
    Definition,
    Modulus,
    ReducedCouplings,
    Swapped,
    Weights,
    solved,
)
from ising_exact.elliptic.paths import Circle, Line, Path
from ising_exact.elliptic.point import Point
from ising_exact.elliptic.quadrature import Integral, integrate
from ising_exact.elliptic.spectrum import eigenvalue_points, soft_mode_excess
from ising_exact.errors import InputError
from ising_exact.model.regime import Regime
from ising_exact.numbers.reading import AnyNumber, whole_number

MAX_M = 2000
MAX_COUPLING = 1000


class UPlane(PlaneConstants):
    """The u-plane for the weights z = tanh K_h and t = exp(−2K_v), (I.4). k = 1 where z = t.

    Parameters are read exactly and may be complex. Results are mpmath numbers.

    Args:
        z: The weight of the horizontal bonds.
        t: The weight of the vertical bonds.
        digits: The digits of every result.

    >>> plane = UPlane("1/2", "1/3", digits=20)
    >>> print(plane.k, plane.regime(4))
    1.7777777777777777778 soft mode
    >>> print(plane.at(2 * plane.eta).cn)  # (II.11a)
    1.25
    """

    def __init__(self, z: AnyNumber, t: AnyNumber, *, digits: int = 50) -> None:
        weights = Weights(ExactComplex.read(z, "z"), ExactComplex.read(t, "t"))
        self._define(weights, checked_digits(digits))

    @staticmethod
    def from_couplings(K_h: AnyNumber, K_v: AnyNumber, *, digits: int = 50) -> "UPlane":
        """The u-plane for the reduced couplings J/T.

        Args:
            K_h: The coupling along L.
            K_v: The coupling along M.
            digits: The digits of every result.
        """
        couplings = ExactComplex.read(K_h, "K_h"), ExactComplex.read(K_v, "K_v")
        if any(abs(part) > MAX_COUPLING for coupling in couplings for part in coupling):
            raise InputError(f"the u-plane takes couplings up to {MAX_COUPLING} in size")
        return _plane(ReducedCouplings(*couplings), checked_digits(digits))

    @staticmethod
    def from_modulus(
        k: AnyNumber,
        eta: AnyNumber | None = None,
        *,
        eta_over_iso: AnyNumber | None = None,
        digits: int = 50,
    ) -> "UPlane":
        """The u-plane for a modulus and an anisotropy, which by default is none.

        Args:
            k: The modulus.
            eta: The anisotropy η.
            eta_over_iso: η/η_iso, in the place of `eta`. It lies between 0 and 2.
            digits: The digits of every result.
        """
        if eta is not None and eta_over_iso is not None:
            raise InputError("give eta or eta_over_iso, not both")
        modulus = ExactComplex.read(k, "k")
        if not any(modulus):
            raise InputError("the u-plane degenerates at k = 0: give a modulus that is not 0")
        if eta is not None:
            definition = Modulus(modulus, ExactComplex.read(eta, "eta"), in_units_of_iso=False)
        else:
            ratio = ExactComplex.read(1 if eta_over_iso is None else eta_over_iso, "eta_over_iso")
            definition = Modulus(modulus, ratio, in_units_of_iso=True)
        return _plane(definition, checked_digits(digits))

    def swapped(self) -> "UPlane":
        """The plane with the two directions exchanged, (I.5): η̃ for η, and (t*, z*) for (z, t)."""
        return _plane(Swapped(self._definition), self.digits)

    def at(self, u: AnyNumber) -> Point:
        """The point u, with the Jacobi functions and the paper's quantities there."""
        with raw_precision(self._ladder.bits):
            return Point(self, self._parameters, raw(u, "u"))

    def regime(self, M: int) -> Regime:
        """The regime for M rows. The soft-mode threshold itself counts as ordered."""
        M = whole_number(M, "M", 1, 10**18)
        self.require_physical("a regime")
        if self.is_critical:
            return Regime.CRITICAL
        if self._ladder.complement.real > 0:
            return Regime.DISORDERED
        with raw_precision(self._ladder.bits):
            excess = rounded(soft_mode_excess(self._parameters, M), self.context)
        return Regime.SOFT_MODE if excess > M * self.context.eps / 1000 else Regime.ORDERED

    def u_mu(self, M: int) -> tuple[Number, ...]:
        """The points u_1 … u_M of the M eigenvalues of T, by increasing λ₊.

        0 < Re u_μ ≤ Re K, and Im u_μ is 0 for odd μ and K' for even μ. The soft mode lies at
        u_1 = Re K − iy with y > 0. The partner of u_μ is −u_μ.
        """
        self.require_physical("u_mu")
        return _u_mu(self._definition, self.digits, whole_number(M, "M", 1, MAX_M))

    @property
    def poles(self) -> tuple[Number, ...]:
        """The four points (II.18) where λ and ζ are 0 or ∞: iK' − η, η, −η and η − iK'."""
        far = 1j * self.K_prime - self.eta
        return far, self.eta, -self.eta, -far

    def circles(self) -> list[Circle]:
        """Clockwise circles round the four `poles`: on the torus, a contour round all ±u_μ."""
        fine = self._for_contours()
        radius = min(fine.eta.imag, 2 * fine.eta_tilde.imag, fine.real_K) / 4
        return [Circle(pole, radius, clockwise=True) for pole in fine.poles]

    def lines(self, M: int) -> list[Line]:
        """The paper's four lines round all ±u_μ of M rows. They bend round the soft mode."""
        fine = self._for_contours()
        c = fine.eta.imag / 2
        lower = upper = None
        if self.regime(M) is Regime.SOFT_MODE:
            width = min(fine.real_K, fine.K_prime / 2) / 3
            level = width - self.with_digits(15).u_mu(M)[0].imag
            if level > c:
                lower, upper = (width, -level), (width, level)
        return [
            Line(self, -c, detour=lower),
            Line(self, c, leftward=True, detour=upper),
            Line(self, fine.K_prime - c),
            Line(self, fine.K_prime + c, leftward=True),
        ]

    def _for_contours(self) -> "UPlane":
        """This plane with the digits to tell its poles apart, which strong anisotropy crowds."""
        self.require_physical("the standard contour")
        gap = min(self.eta.imag, self.eta_tilde.imag)
        return self.with_digits(self.digits + 10 + int(self.context.log10(self.K_prime / gap)))

    def integrate(
        self,
        integrand: Callable[[Point], Number | Sequence[Number]],
        contour: Path | Iterable[Path],
        *,
        digits: int | None = None,
        **options: Any,
    ) -> Integral:
        """`integrate`, for an integrand that takes a `Point` of the working precision.

        Take constants from `point.plane`, so that they have that precision too.

        Args:
            integrand: Gives a number, or a list of them, for each point.
            contour: A path, or a list of paths.
            digits: The digits to aim for. The default is those of the plane.
            **options: The other keywords of `integrate`.

        >>> plane = UPlane("1/2", "1/3", digits=20)
        >>> winding = plane.integrate(lambda point: point.dphi_du, plane.circles()[1])
        >>> print(winding.value.real / (2 * plane.context.pi))
        1.0
        """
        planes: dict[int, UPlane] = {}

        def at(u: Number) -> Any:
            if (working := u.context.dps) not in planes:
                planes[working] = self.with_digits(working)
            return integrand(planes[working].at(u))

        return integrate(at, contour, digits=self.digits if digits is None else digits, **options)

    def __reduce__(self) -> tuple[Any, ...]:
        return _plane, (self._definition, self.digits)

    def __repr__(self) -> str:
        shown = (f"{n} = {self.context.nstr(getattr(self, n), 8)}" for n in ("k", "eta", "z", "t"))
        return f"<UPlane: {', '.join(shown)}, {self.digits} digits>"


def _plane(definition: Definition, digits: int) -> UPlane:
    return UPlane._defined(definition, digits)


@lru_cache(maxsize=64)
def _u_mu(definition: Definition, digits: int, M: int) -> tuple[Number, ...]:
    parameters = solved(definition, 2 * solved(definition, bits_of(digits)).ladder.bits)
    with raw_precision(parameters.ladder.bits):
        return tuple(rounded(u, context(digits)) for u in eigenvalue_points(parameters, M))
