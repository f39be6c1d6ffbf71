"""Finds the maximum of the specific heat, and proves that it is one."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import ceil, log2
from typing import Any

from flint import arb

from ising_exact.errors import ComputationError, InputError
from ising_exact.model.temperatures import Origin, Unlimited
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for, current_precision, to_ball, working_precision
from ising_exact.numbers.reading import complex_number
from ising_exact.solving.peak import bounds
from ising_exact.solving.peak.bounds import Sample

# `thermodynamics` of one lattice with its couplings.
Oracle = Callable[..., Any]

# The proof that no other maximum is higher takes some √N samples, and is left out beyond these.
MOST_SAMPLES = 1500
_QUANTITIES = ("ln_Z", "energy_per_site", "specific_heat_per_site")
_MOST_STEPS = 1000
# Enough for the ln Z of couplings that differ by the most that is allowed, 10²⁰⁰.
_SPARE_BITS = 800
_GOLDEN = Fraction(382, 1000)


@dataclass(frozen=True)
class Peak(Unlimited):
    """The β of the one maximum within `width` of `offset`, where the specific heat is concave."""

    width: Fraction = Fraction(0)
    oracle: Oracle = field(default=print, compare=False, repr=False)
    # The narrowest bracket so far: its centre, and its half-width.
    _bracket: list[Fraction] = field(default_factory=list, compare=False, repr=False)

    def balls(self, Jh: Fraction, Jv: Fraction) -> tuple[arb, arb]:
        wanted = self.offset / 2 ** current_precision()
        while not self._bracket or self._bracket[1] > wanted:
            centre, step = self._bracket or (self.offset, self.width)
            self._bracket[:] = self._narrowed(centre, max(wanted, step * step / self.width / 16))
        beta = to_ball(self._bracket[0]) + arb(0, 1) * to_ball(self._bracket[1])
        return 1 / beta, beta

    def _narrowed(self, centre: Fraction, step: Fraction) -> tuple[Fraction, Fraction]:
        """Newton's method, until the middle one of three values is the largest."""
        step = _power_of_two(step)
        digits = ceil(3 * _bits(self.offset / step) / log2(10)) + 10
        for _ in range(_MOST_STEPS):
            betas = [centre - step, centre, centre + step]
            heats = self.oracle(beta=_probes(betas), only=_QUANTITIES[2], digits=digits)
            with working_precision(bits_for(digits) + 32):
                left, middle, right = (state.specific_heat_per_site for state in heats)
                if (
                    middle > left
                    and middle > right
                    and abs(centre - self.offset) + step <= self.width
                ):
                    return centre, step
                shift = (right - left) / (2 * (2 * middle - left - right))
            centre += step * Fraction(round(16 * _fraction(shift)), 16)
        raise ComputationError("the maximum of the specific heat could not be narrowed down")


def find_peak(
    oracle: Oracle, sites: int, largest_energy: Fraction, critical: Fraction | None, **where: Any
) -> Peak:
    """The highest maximum. No energy exceeds `largest_energy` in size; `critical` is a β to try."""
    search = _Search(lambda **keywords: oracle(**keywords, **where), sites, largest_energy)
    # A result keeps its peak, to narrow it down later: no executor can go with it.
    later = partial(oracle, workers=1 if where.get("executor") else where.get("workers"))
    with working_precision(bits_for(search.digits) + _SPARE_BITS):
        unit = _power_of_two(sites / largest_energy)
        search.add(unit * Fraction(3, 2) ** n for n in range(-4, 6))
        if critical is not None:
            search.add([critical])
            step = search.spacing(critical)
            near = (critical + sign * step * 4**n for n in range(8) for sign in (1, -1))
            search.add(beta for beta in near if abs(beta - critical) < critical / 4)
        while True:
            centre, width = search.local_maximum()
            is_highest = search.is_highest(centre, width)
            if is_highest is None:
                warnings.warn(
                    f"the peak at T = {float(1 / centre):.6g} is certified as a local maximum, "
                    f"and is the highest of {len(search.samples)} temperatures; on a lattice like "
                    "this it is not proved that there is no higher one",
                    stacklevel=4,
                )
            if is_highest is not False:
                return Peak("beta", centre, width=width, oracle=later)


class _Search:
    def __init__(self, oracle: Oracle, sites: int, largest_energy: Fraction) -> None:
        self._oracle, self._sites, self.samples = oracle, sites, dict[Fraction, Sample]()
        self._largest_energy, self.digits = largest_energy, 18 + 2 * len(str(sites))

    def _digits_at(self, beta: Fraction) -> int:
        """Where weak couplings freeze, ln Z is nearly all the energy of the strong ones."""
        return self.digits + max(0, _bits(beta * self._largest_energy / self._sites) // 3 - 1)

    def add(self, betas: Iterable[Fraction]) -> None:
        if new := [beta for beta in dict.fromkeys(betas) if beta not in self.samples]:
            digits = self._digits_at(max(new))
            states = self._oracle(beta=_probes(new), only=_QUANTITIES, digits=digits)
            for beta, state in zip(new, states, strict=True):
                totals = state.energy_per_site, state.specific_heat_per_site
                self.samples[beta] = Sample(beta, state.ln_Z, *(self._sites * x for x in totals))

    def spacing(self, beta: Fraction) -> Fraction:
        """About 1/√Var E, the scale in β on which the distribution of E moves by its width."""
        return _power_of_two(1 / max(2 / beta, _fraction(self.samples[beta].variance.sqrt())))

    def _best(self) -> Fraction:
        return max(self.samples, key=lambda beta: self.samples[beta].heat.mid())

    def local_maximum(self) -> tuple[Fraction, Fraction]:
        """A window round the best sample in which there is exactly one maximum."""
        for _ in range(_MOST_STEPS):
            best, betas = self._best(), sorted(self.samples)
            if not self.samples[best].heat > 0:
                raise InputError(
                    "the specific heat of this lattice is 0 at every T: it has no peak"
                )
            if best in (betas[0], betas[-1]):
                self.add([best * 2 if best == betas[-1] else best / 2])
                continue
            left, _, right = betas[betas.index(best) - 1 :][:3]
            if right - left < self.spacing(best) and (width := self._window(left, best, right)):
                return best, width
            farther = left if best - left > right - best else right
            step = _power_of_two(abs(farther - best) / 64)
            self.add([best + round((farther - best) * _GOLDEN / step) * step])
        raise ComputationError("the maximum of the specific heat could not be certified")

    def _window(self, left: Fraction, best: Fraction, right: Fraction) -> Fraction | None:
        """The half-width on which concavity is proved, if the bracket lies inside it."""
        a, b, c = (self.samples[beta].heat for beta in (left, best, right))
        curvature = (
            2
            * ((c - b) / to_ball(right - best) - (b - a) / to_ball(best - left))
            / to_ball(right - left)
        )
        radius = self.spacing(best) / 2
        if not (b > a and b > c) or right - left > radius / 64:
            return None
        self.add([best - radius, best + radius])
        third = bounds.third_derivative(*(self.samples[best + n * radius] for n in (0, -1, 1)))
        if not (third > 0 and curvature < 0):
            return None
        width = _power_of_two(min(radius * bounds.WINDOW, _fraction(-curvature / third) / 3))
        # Somewhere in the bracket the second derivative is `curvature`.
        is_concave = curvature + 2 * to_ball(width) * third < 0
        return width if is_concave and right - left <= width else None

    def is_highest(self, centre: Fraction, width: Fraction) -> bool | None:
        """False if a higher sample turns up, and None if the proof is out of reach."""
        if self._sites > (MOST_SAMPLES // 4) ** 2:
            return None
        try:
            return self._bounds_hold(centre, width)
        except InputError:  # the refusal of a temperature that nobody gave
            return False if abs(self._best() - centre) > width else None

    def _bounds_hold(self, centre: Fraction, width: Fraction) -> bool | None:
        height = self.samples[centre].heat
        # Below this β even Var E = (largest energy)² stays under the peak.
        first = _power_of_two(_fraction(height.sqrt().lower()) / self._largest_energy / 2)
        cold = self._oracle(T=0, only="energy_per_site,entropy_per_site", digits=_SPARE_BITS // 3)
        ground = self._sites * cold.energy_per_site, self._sites * cold.entropy_per_site
        last = _power_of_two(2 * centre)
        self.add([first, last, centre - width, centre + width])
        while not bounds.largest_beyond(self.samples[last], *ground) < height:
            self.add([last := 2 * last])
        self.add([2 * last])
        betas = sorted(beta for beta in self.samples if first <= beta <= 2 * last)
        gaps = [(a, b) for a, b in pairwise(betas) if not centre - width <= a < centre + width]
        while gaps := [
            gap
            for gap in gaps
            if not bounds.largest_between(*map(self.samples.__getitem__, gap)) < height
        ]:
            if abs(self._best() - centre) > width:
                return False
            if len(self.samples) + len(gaps) > MOST_SAMPLES:
                return None
            self.add((a + b) / 2 for a, b in gaps)
            gaps = [half for a, b in gaps for half in ((a, (a + b) / 2), ((a + b) / 2, b))]
        return True


def _probes(betas: Iterable[Fraction]) -> list[Ball]:
    """These β in the form that frees them from the limits on what users give."""
    unit = Fraction(1), Fraction(1)
    return [
        Ball(to_ball(beta), 15, Origin("beta", Unlimited("beta", beta), unit)) for beta in betas
    ]


def _fraction(ball: arb) -> Fraction:
    if not ball.is_finite():
        raise ComputationError("the maximum of the specific heat is too flat to be located")
    return complex_number(ball.mid(), "a midpoint").real


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() - number.denominator.bit_length()


def _power_of_two(number: Fraction) -> Fraction:
    """The largest that is at most `number`, which keeps the temperatures short."""
    power = Fraction(2) ** _bits(number)
    return power if power <= number else power / 2
