"""Yang's magnetization, (1 − k⁻²)^(1/8) for k > 1, and the moments that follow from it."""

from fractions import Fraction

from flint import arb

from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.numbers.precision import to_ball

# ⟨|m|⟩/m₀, ⟨m²⟩/m₀² and ⟨m⁴⟩/m₀⁴ on the plane with no seam, one or two. The wall that they enforce
# is straight, and its place c is uniform from 0 to 1: |m|/m₀ is |1 − 2c| for one seam, and
# 2c(1 − c) for the diagonal wall of two.
_WITH_SEAMS = (
    (Fraction(1), Fraction(1), Fraction(1)),
    (Fraction(1, 2), Fraction(1, 3), Fraction(1, 5)),
    (Fraction(1, 3), Fraction(2, 15), Fraction(8, 315)),
)


def moments(
    lattice: Lattice[float], Jh: Fraction, Jv: Fraction, beta: arb, critical: bool
) -> list[arb]:
    """As many as are defined of ⟨m⟩ in a field that tends to +0, ⟨|m|⟩, ⟨m²⟩, ⟨m⁴⟩ and Binder's."""
    is_plane = lattice.L == lattice.M and bool(Jh and Jv)
    if not (beta.is_finite() or is_plane):  # the limits of size and temperature do not commute
        return []
    order = _order(Jh, Jv, beta) if is_plane and not critical else arb(0)
    m, ends = order if min(Jh, Jv) > 0 else arb(0), (lattice.along_L, lattice.along_M)
    absolute, square, fourth = map(to_ball, _WITH_SEAMS[ends.count(Boundary.ANTIPERIODIC)])
    values = [m, m * absolute, m * m * square, m * m * m * m * fourth]
    if not order.is_finite():
        return [*values, order]
    if not m.is_zero():
        return [*values, 1 - fourth / (3 * square * square)]
    # The shape matters if edges add as much to Σσ as its fluctuations, √N. Fixed edges do, and so
    # does the last of the ordered stripes, unless they wrap with no seam.
    has_stripe = Jh * Jv < 0 and order > 0 and ends[Jh > 0] is not Boundary.PERIODIC
    is_undefined = (is_plane and critical) or not beta.is_finite() or lattice.is_fixed or has_stripe
    return values if is_undefined else [*values, arb(0)]


def _order(Jh: Fraction, Jv: Fraction, beta: arb) -> arb:
    """m₀ of the ferromagnet, off T_c. It is NaN if not even the phase is known."""
    if not beta.is_finite():
        return arb(1)
    k = (2 * beta * to_ball(abs(Jh))).sinh() * (2 * beta * to_ball(abs(Jv))).sinh()
    return (1 - 1 / (k * k)).root(8) if k > 1 else arb(0) if k < 1 else arb.nan()
