"""Z of the open rectangle from the contour integrals of the paper's Sections III D and III E.

The contours enclose the partners −u_μ as well as the u_μ, so the factor is 1/(4πi) where
(III.27) prints 1/(2πi), and −1/(2πi) where (III.31b) prints 1/(πi). (III.30b) holds as printed.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ising_exact.algebra.pfaffian import pfaffian
from ising_exact.elliptic import Point, UPlane, context
from ising_exact.elliptic.numbers import Context, Number
from ising_exact.errors import ComputationError, InputError, unknown_name
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.numbers.reading import RealNumber, exact_number, whole_number
from ising_exact.runtime.turns import taking_turns

MAX_SIDE = 64
# For each contour, the most digits that its integrals are taken to, cancellation included.
MAX_WORKING_DIGITS = {"circles": 1500, "lines": 400}
MIN_LINE_GAP = 1e-12
_MAX_EVALUATIONS = 2_000_000


@dataclass(frozen=True)
class ContourResult:
    """The partition function from contour integrals, in mpmath numbers."""

    Z: Number
    P: Number
    """The value of the partition polynomial P(z, t)."""
    relative_error: Number
    """An estimate, not a bound: the quadrature's, carried through the determinant."""
    evaluations: int
    working_digits: int


class _Form(NamedTuple):
    """How the integrals of one form come from the symbol, and the matrix from the integrals."""

    factors: Callable[[Point, int, bool], list[Number]]
    entry: Callable[[Sequence[Number], int, int], Number]
    is_skew: bool = False


def _powers(base: Number, count: int) -> list[Number]:
    powers = [base]
    while len(powers) < count:
        powers.append(powers[-1] * base)
    return powers


def _hankel_factors(point: Point, count: int, is_odd: bool) -> list[Number]:
    """h_1, h_2, … (III.27)."""
    return _powers(point.chi, count)


def _fourier_factors(point: Point, count: int, is_odd: bool) -> list[Number]:
    """a_0, a_1, … (III.30b). For odd M the symbol has a pole at ζ = −1, which cos nφ cancels."""
    powers = _powers(1 / point.zeta, count)
    return [2, *(power + 1 / power if is_odd else 2 * power for power in powers)]


def _skew_factors(point: Point, count: int, is_odd: bool) -> list[Number]:
    """−2 cot(φ/2) sin nφ for n = 1, 2, … (III.31b)."""
    cotangent = (1 + point.zeta) / (1 - point.zeta)
    pairs = zip(_powers(point.zeta, count), _powers(1 / point.zeta, count), strict=True)
    return [cotangent * (up - down) for up, down in pairs]


FORMS = {
    "hankel": _Form(_hankel_factors, lambda h, i, j: h[i + j]),
    "toeplitz-plus-hankel": _Form(_fourier_factors, lambda a, i, j: a[abs(i - j)] + a[i + j + 1]),
    "toeplitz": _Form(
        _skew_factors,
        lambda T, i, j: ((i > j) - (i < j)) * T[abs(i - j) - 1],
        is_skew=True,
    ),
}


@taking_turns
def contour_partition_function(
    lattice: Lattice,
    z: RealNumber,
    t: RealNumber,
    *,
    form: str = "hankel",
    contour: str = "circles",
    digits: int = 50,
) -> ContourResult:
    """Z and P(z, t) of the open rectangle, at exact z = tanh K_h and t = exp(−2K_v).

    For odd M, which the paper leaves out, the symbol is that of the odd Hankel form.

    Args:
        lattice: An open rectangle.
        z: The weight of the horizontal bonds.
        t: The weight of the vertical bonds.
        form: "hankel" (III.28), "toeplitz-plus-hankel" (III.30), or "toeplitz", the Pfaffian
            (III.31).
        contour: "circles" round the poles, or the paper's "lines".
        digits: The significant digits to aim for. The error is estimated, not bounded.

    >>> result = contour_partition_function(Lattice(2, 2), "1/2", "1/3", digits=15)
    >>> print(result.P * 9)
    68.0
    """
    lattice = _checked(lattice)
    for kind, name, known in (("form", form, FORMS), ("contour", contour, MAX_WORKING_DIGITS)):
        if not isinstance(name, str) or name not in known:
            raise unknown_name(kind, name, known)
    digits = whole_number(digits, "digits", 1, 1000)
    exact_z, exact_t = exact_number(z, "z"), exact_number(t, "t")
    if not (0 < abs(exact_z) < 1 and exact_t > 0 and exact_t != 1):
        raise InputError(
            "the contour route needs finite couplings that are not 0 (0 < |z| < 1, t > 0, t ≠ 1): "
            "partition_polynomial takes any z and t"
        )
    # The rectangle is bipartite, so Z does not see the signs of the couplings.
    ferro_z, ferro_t = abs(exact_z), min(exact_t, 1 / exact_t)
    plane = UPlane(ferro_z, ferro_t, digits=digits)
    if contour == "lines" and plane.eta.imag < MIN_LINE_GAP * plane.K_prime:
        raise InputError("with K_v this strong the lines all but touch the poles: take the circles")
    goal = digits + _expected_loss(lattice, plane, contour)
    if goal > MAX_WORKING_DIGITS[contour]:
        raise InputError(
            f"these integrals would need about {goal} digits, and the {contour} stop at "
            f"{MAX_WORKING_DIGITS[contour]}: ask for fewer, or use thermodynamics"
        )
    evaluations = 0
    while goal <= 2 * MAX_WORKING_DIGITS[contour]:
        integrals = plane.integrate(
            _integrand(lattice, ferro_z, FORMS[form]),
            plane.circles() if contour == "circles" else plane.lines(lattice.M),
            digits=goal,
            cancellation=0,
            max_evaluations=_MAX_EVALUATIONS,
        )
        evaluations += integrals.evaluations
        ctx = context(2 * goal)
        value, error = _determinant(ctx, FORMS[form], lattice.M, integrals.value, integrals.error)
        lacking = ceil(ctx.log10(error)) + digits + 1
        if lacking <= 0:
            Z = _prefactor(ctx, lattice, ferro_z, ferro_t) * value
            P = Z * _polynomial_over_Z(ctx, lattice, exact_z, exact_t)
            Z, P, error = (+context(digits).convert(number) for number in (Z, P, error))
            return ContourResult(Z, P, error + Z.context.eps, evaluations, integrals.working_digits)
        goal += lacking + (3 if error < 0.01 else goal // 2)
    raise ComputationError(f"the {contour} cancel too heavily here: use thermodynamics")


def _checked(lattice: object) -> Lattice:
    lattice = require_lattice(lattice)
    if not lattice.is_open:
        raise InputError(
            f"the contour integrals are for the open rectangle, not for {lattice}: "
            "partition_polynomial and thermodynamics take every boundary"
        )
    if max(lattice.L, lattice.M) > MAX_SIDE:
        raise InputError(f"the contour route takes sides up to {MAX_SIDE}: use thermodynamics")
    return lattice


def _expected_loss(lattice: Lattice, plane: UPlane, contour: str) -> int:
    """A first guess at the digits that cancel, from the spread of λ^L over the spectrum.

    The circles lie where ζ^M is extreme as well, which is the same with the directions exchanged.
    """

    def spread(plane: UPlane) -> float:
        return -float(plane.context.log10(plane.t * plane.z))

    loss = lattice.L * spread(plane) + lattice.M + 5
    return ceil(loss + lattice.M * spread(plane.swapped()) if contour == "circles" else loss)


def _integrand(lattice: Lattice, z: Fraction, form: _Form) -> Callable[[Point], list[Number]]:
    L, M, is_odd = lattice.L, lattice.M, bool(lattice.M % 2)
    odd_constant = 4 * z / (z - 1 / z)

    def integrand(point: Point) -> list[Number]:
        horizontal = point.lam**L / point.exp_theta
        if is_odd:
            # The even weight times r_odd(λ)/r_even(λ) = −2z/(z₋χ), without the added 1.
            numerator = point.context.convert(odd_constant) * horizontal / point.chi
        else:
            numerator = 1 - horizontal
        symbol = numerator / (1 - point.zeta**M / point.exp_i_omega)
        weight = symbol * point.dgamma_du / (4j * point.context.pi)
        return [weight * factor for factor in form.factors(point, M - 1 + is_odd, is_odd)]

    return integrand


def _determinant(
    ctx: Context, form: _Form, M: int, integrals: Sequence[Number], errors: Sequence[Number]
) -> tuple[Number, Number]:
    """The determinant or Pfaffian, and its relative error to first order in the integrals'."""
    order = (M + 1) // 2 * (2 if form.is_skew else 1)
    cells = [(i, j) for i in range(order) for j in range(order)]
    values = [ctx.convert(integral).real for integral in integrals]
    # The integrals are real, so an imaginary part is an error, whatever the estimate says.
    errors = [max(e, abs(integral.imag)) for e, integral in zip(errors, integrals, strict=True)]
    matrix = ctx.matrix([[form.entry(values, i, j) for j in range(order)] for i in range(order)])
    try:
        inverse = ctx.inverse(matrix)
    except ZeroDivisionError:
        return ctx.zero, ctx.one
    error = ctx.fsum(abs(inverse[j, i] * form.entry(errors, i, j)) for i, j in cells)
    if form.is_skew:
        return pfaffian(order, {(i, j): matrix[i, j] for i, j in cells if i < j}), error / 2
    return ctx.det(matrix), error


def _prefactor(ctx: Context, lattice: Lattice, z: Fraction, t: Fraction) -> Number:
    """Z₁ of (III.23a), and its counterpart for odd M."""
    L, M = lattice.L, lattice.M
    coupling = _root(ctx, 4 / (1 / z - z))
    if M % 2:
        return (_root(ctx, z) * coupling**M) ** (L - 1)
    return _root(ctx, t) ** -L * _root(ctx, z) ** M * coupling ** (L * M)


def _polynomial_over_Z(ctx: Context, lattice: Lattice, z: Fraction, t: Fraction) -> Number:
    """cosh(K_h)^−B_h exp(−K_v B_v)."""
    B_h, B_v = lattice.horizontal_bonds, lattice.vertical_bonds
    return _root(ctx, 1 - z * z) ** B_h * _root(ctx, t) ** B_v


def _root(ctx: Context, number: Fraction) -> Number:
    """Constants stay exact up to here, as 1 − z cancels for a strong coupling."""
    return ctx.sqrt(ctx.convert(number))
