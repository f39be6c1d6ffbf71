"""The modes of an open row, one by one from the lowest."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from flint import acb, arb

from ising_exact.numbers.precision import current_precision
from ising_exact.routes.casimir.band import FermionBand


class RowMode(NamedTuple):
    """A root k of F(k) = Mk + δ(k) = μπ. The soft mode has an imaginary k."""

    energy: arb
    sine_squared: arb  # sin²(k/2)
    share: arb  # sin²(k/2)/F', which stays finite at the soft-mode threshold


def row_modes(band: FermionBand, M: arb) -> Iterator[RowMode]:
    """All modes of a row of M spins. In the scaling limit they never end."""
    yield soft_mode(band, M) or _first_mode(band, M)
    k, spacing = (1.5 * arb.pi() / M).mid(), (arb.pi() / M).mid()
    for mu in count(2):
        if not (band.continuous or mu <= M):
            return
        k = _angle(band, M, mu, k)
        sine = band.sin(k / 2)
        yield _mode(band, M, band.energy(k), sine * sine)
        k = (k + spacing).min((mu + 0.9) * arb.pi() / (M + 1 - band.continuous)).mid()


def soft_mode(band: FermionBand, M: arb) -> RowMode | None:
    """The first mode if it lies far below the band, with the relative accuracy of its energy."""
    if not band.ordered:
        return None
    across = band.turned

    def sine_squared(energy: arb) -> arb:
        return (band.sinh(energy / 2) ** 2 - band.half_gap**2) / band.kappa

    def image(energy: arb) -> arb:
        """The mode is the fixed point of tanh(γ/2) = end_factor(ω) exp(−Mω)."""
        omega = 2 * band.asinh((-sine_squared(energy)).sqrt())
        tanh: arb = across.end_factor(omega) * (-M * omega).exp()
        return 2 * tanh if band.continuous else (2 * tanh / (1 - tanh)).log1p()

    least = image(arb(0)).mid()
    if not (least > 0 and 2 * band.sinh(least) < band.half_gap):
        return None
    energy = _root(lambda energy: energy - image(energy), least / 2, 2 * least)
    return _mode(band, M, energy, sine_squared(energy)) if energy.is_finite() else None


def _mode(band: FermionBand, M: arb, energy: arb, sine_squared: arb) -> RowMode:
    (sinh, cosh), *others = band.masses
    square = band.sinh(energy / 2) ** 2
    slope = sinh * cosh / square + sum(sinh * cosh / (1 + square) for sinh, cosh in others)
    return RowMode(energy, sine_squared, sine_squared / (M + slope * band.kappa / 2))


def _first_mode(band: FermionBand, M: arb) -> RowMode:
    """A root in sin²(k/2) of sin F/sin k, which is real on both sides of the threshold."""
    (sinh, cosh), *others = band.masses
    if others:
        # cot δ · sin k = mass − stiffness · sin²(k/2), all times `unit`
        ((top_sinh, top_cosh),) = others
        mass, stiffness = 2 * sinh * top_sinh, 2 * (cosh * top_cosh + sinh * top_sinh)
        unit = sinh * top_cosh + cosh * top_sinh
    else:
        mass, stiffness, unit = 2 * sinh, arb(0), arb(1)

    def polynomial(sine_squared: arb) -> arb:
        sine = acb(sine_squared).sqrt()
        k = 2 * (sine if band.continuous else sine.asin())
        ratio = M * (M * k).sinc() / (1 if band.continuous else k.sinc())
        return ((mass - stiffness * sine_squared) * ratio + unit * (M * k).cos()).real

    highest = band.sin(arb.pi() / (2 * M + 1 - band.continuous)) ** 2
    root = _root(polynomial, -sinh * sinh if band.ordered else arb(0), highest)
    mode = _mode(band, M, band.energy_at(root), root)
    if band.continuous and band.ordered:  # the share is 0/0 at the threshold
        z = -M * M * root
        slope = M * M * z.hypgeom_0f1(1.5) + M**3 * mass * z.hypgeom_0f1(2.5) / 3
        return mode._replace(share=mode.energy / (4 * abs(slope)))
    return mode


def _angle(band: FermionBand, M: arb, mu: int, k: arb) -> arb:
    """Newton's method is not trusted: the radius comes from F' ≥ 3M/4, for 2/M ≤ k < π."""
    target = mu * arb.pi()
    for _ in range(20 + current_precision().bit_length()):
        miss = M * k + band.phase(k) - target
        if not abs(miss) > 4 * miss.rad():
            break
        k = (k - miss / (M + band.phase_slope(band.energy(k)))).mid()
    if not (k * M > 2 and (band.continuous or k < arb.pi())):
        return arb.nan()
    return k + (M * k + band.phase(k) - target) * arb(0, 4) / (3 * M)


def _root(function: Callable[[arb], arb], low: arb, high: arb) -> arb:
    """A ball inside (low, high) with a change of sign. The search for it is not trusted."""
    a, b = low.mid(), high.mid()
    at_a, at_b = function(a).mid(), function(b)
    for _ in range(60 + current_precision()):
        if at_b.contains(0):
            break
        middle = (b - at_b.mid() * (b - a) / (at_b.mid() - at_a)).mid()
        if middle == b or not (found := function(middle)).is_finite():
            break
        if found.mid() * at_b.mid() < 0:
            a, at_a = b, at_b.mid()
        else:
            at_a /= 2
        b, at_b = middle, found
    radius: arb = ((high - low) / 2 ** current_precision()).mid()
    while low < (left := (b - radius).mid()) and (right := (b + radius).mid()) < high:
        if function(left) * function(right) < 0:
            return left.union(right)
        radius *= 16
    return arb.nan()
