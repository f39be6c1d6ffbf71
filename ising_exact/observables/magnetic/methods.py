"""Three ways to the magnetic quantities of a finite lattice: counts, balls and correlations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import comb, factorial, log2
from typing import TYPE_CHECKING, NamedTuple, Protocol, Self

from flint import arb, arb_mat, arb_series, fmpz_mat

from ising_exact.model.couplings import GroundState
from ising_exact.numbers.jets import Jet
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.small_jets import log1p
from ising_exact.observables.magnetic.moments import (
    ABS_CHI,
    ABS_MEAN,
    BINDER,
    CHI,
    FOURTH,
    MEAN,
    SQUARE,
    SpinMoments,
    in_ground_states,
    powers,
)
from ising_exact.observables.thermal_job import MAGNETIC
from ising_exact.routes.strip.counting import Census, lowest_level
from ising_exact.routes.strip.elimination import SpinStrip
from ising_exact.routes.strip.weighing import Excitations, Expansion, Weighing
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from ising_exact.observables.correlations.moments import SpinSums

BY_CORRELATIONS = (MEAN, SQUARE, CHI)
NEED_DISTRIBUTION = (ABS_MEAN, ABS_CHI)


class Sums(NamedTuple):
    """What a method finds for 0 < β < ∞.

    `thermal` is E₀ and the jet of ln Z + βE₀ in β, if that is wanted. `variances` are those of S
    and |S|, by the name of their susceptibility, where they are known without cancellation.
    """

    moments: SpinMoments
    thermal: tuple[Fraction, Jet] | None = None
    variances: Mapping[str, arb] = {}


class MagneticMethod(Protocol):
    """A way to the quantities, at the working precision. It never loops."""

    @property
    def has_variances(self) -> bool:
        """Whether its `Sums` have them."""

    def warm(self, beta: arb, execution: Execution) -> Sums:
        """For 0 < β < ∞."""

    def cold(self, execution: Execution) -> tuple[dict[str, arb], GroundState | None]:
        """The magnetic quantities at T = 0, and the lowest level if it is known."""

    def lost_bits(self, beta: arb) -> int:
        """A guess at what its own rounding and cancellation cost."""

    def work(self, beta: arb, bits: int) -> tuple[float, float]:
        """A guess at the seconds of one try on one core, and the balls that a worker holds."""


@dataclass(frozen=True)
class FromCounts:
    """Sums over the exact g(E, M). `sums` has a column for each energy `lowest` + gap·`unit`.

    Its rows are the count, the four moments, and then two moments each of S and of |S| about
    their value in one ground state.
    """

    sites: int
    lowest: Fraction
    unit: Fraction
    gaps: tuple[int, ...]
    sums: tuple[tuple[int, ...], ...]
    ground_states: dict[int, int]

    has_variances = True

    @classmethod
    def of(cls, census: Census, field: Fraction, execution: Execution) -> Self:
        """Counts the states without the uniform `field`, which then only moves their energies."""
        strip = census.strip
        ratio = field / strip.unit
        levels: dict[int, dict[int, int]] = defaultdict(dict)
        for (E, S), count in census.counts(execution).items():
            levels[E * ratio.denominator - S * ratio.numerator][S] = count
        order = sorted(levels)
        columns, centre = [], max(levels[order[0]])
        for level in order:
            terms = (
                [n * power for power in (1, *powers(S), *_about(centre, S))]
                for S, n in levels[level].items()
            )
            columns.append([sum(one) for one in zip(*terms, strict=True)])
        unit = strip.unit / ratio.denominator
        lowest, gaps = order[0] * unit + strip.constant_energy, tuple(E - order[0] for E in order)
        sums = tuple(zip(*columns, strict=True))
        return cls(strip.sites, lowest, unit, gaps, sums, levels[order[0]])

    def warm(self, beta: arb, execution: Execution) -> Sums:
        unit = to_ball(self.unit)
        gaps = [gap * unit for gap in self.gaps]
        weights = [arb(0)] + [(-beta * gap).exp() for gap in gaps[1:]]
        table = [[w, w * gap, w * gap * gap] for w, gap in zip(weights, gaps, strict=True)]
        excited, count = arb_mat(fmpz_mat(self.sums)) * arb_mat(table), self.sums[0][0]
        Z, *totals = (excited[k, 0] + row[0] for k, row in enumerate(self.sums))
        with working_precision(current_precision(), 3):
            series = arb_series([excited[0, 0], -excited[0, 1], excited[0, 2] / 2], prec=3)
            jet = log1p(series / count) + arb(count).log()
        means = [total / Z for total in totals]
        return Sums(SpinMoments(*means[:4]), (self.lowest, jet), _variances(*means[4:]))

    def cold(self, execution: Execution) -> tuple[dict[str, arb], GroundState]:
        return _cold(self.sites, self.lowest, self.ground_states)

    def lost_bits(self, beta: arb) -> int:
        return 2 * self.sites.bit_length()

    def work(self, beta: arb, bits: int) -> tuple[float, float]:
        return self.seconds(len(self.gaps), bits), 10 * len(self.gaps)

    @staticmethod
    def seconds(levels: float, bits: int) -> float:
        """Of one temperature."""
        each: float = 6e-6 + 2e-7 * (bits / 64) ** 1.6
        return levels * each


@dataclass(frozen=True)
class FromWeights:
    """The transfer matrix in balls, at each temperature. Either sum may be left out."""

    strip: SpinStrip
    magnetic: Weighing | None
    thermal: Excitations | None

    @classmethod
    def of(cls, strip: SpinStrip, names: Collection[str], order: int) -> Self:
        """The least that gives `names`, with `order` derivatives in β for the thermal ones."""
        wanted, magnetic, thermal = set(names), None, None
        if wanted & set(NEED_DISTRIBUTION):
            magnetic = Weighing(strip, Expansion.DISTRIBUTION, strip.sites + 1)
        elif wanted & set(MAGNETIC):
            magnetic = Weighing(strip, Expansion.MOMENTS, 5 if wanted & {FOURTH, BINDER} else 3)
        if wanted - set(MAGNETIC):
            thermal = Excitations(strip, order)
        return cls(strip, magnetic, thermal)

    @property
    def has_variances(self) -> bool:
        return not self.magnetic or self.magnetic.expansion is Expansion.DISTRIBUTION

    def warm(self, beta: arb, execution: Execution) -> Sums:
        sums = Sums(_unknown())
        if self.magnetic:
            sums = self._sums(self.magnetic.coefficients(beta, execution))
        if self.thermal:
            sums = sums._replace(thermal=self.thermal.above_ground(beta, execution))
        return sums

    def cold(self, execution: Execution) -> tuple[dict[str, arb], GroundState]:
        return _cold(self.strip.sites, *lowest_level(self.strip, execution))

    def lost_bits(self, beta: arb) -> int:
        K = float(beta * to_ball(self.strip.reach * self.strip.unit))
        return int(4 * log2(self.strip.sites) + log2(2 + K))

    def work(self, beta: arb, bits: int) -> tuple[float, float]:
        costs = [one.cost(bits) for one in (self.magnetic, self.thermal) if one]
        return sum(seconds for seconds, _ in costs), max(balls for _, balls in costs)

    def _sums(self, taylor: list[arb]) -> Sums:
        N, variances = self.strip.sites, {}
        if self.has_variances:
            centre = N - 2 * max(range(N + 1), key=lambda downs: taylor[downs].mid())
            table = [[1, *powers(S), *_about(centre, S)] for S in range(N, -N - 1, -2)]
            Z, *totals = (arb_mat([taylor]) * arb_mat(table)).entries()
            means = [total / Z for total in totals]
            moments, variances = SpinMoments(*means[:4]), _variances(*means[4:])
        else:
            downs = [term * factorial(j) / taylor[0] for j, term in enumerate(taylor)]
            downs += [arb.nan()] * 2
            first, second, fourth = (
                sum((comb(n, j) * N ** (n - j) * (-2) ** j * downs[j] for j in range(n + 1)), arb())
                for n in (1, 2, 4)
            )
            moments = SpinMoments(first, arb.nan(), second, fourth)
        if self.strip.is_even:
            moments, variances = moments._replace(first=arb(0)), variances | {CHI: moments.second}
        return Sums(moments, None, variances)


@dataclass(frozen=True)
class FromCorrelations:
    """⟨m⟩ and ⟨m²⟩ in polynomial time. Without `sums`, only that ⟨m⟩ is 0 by symmetry."""

    sites: int
    sums: SpinSums | None

    has_variances = False

    def warm(self, beta: arb, execution: Execution) -> Sums:
        if self.sums is None:
            return Sums(_unknown()._replace(first=arb(0)))
        m, m2 = self.sums.moments(beta, execution)
        return Sums(_unknown()._replace(first=m * self.sites, second=m2 * self.sites**2))

    def cold(self, execution: Execution) -> tuple[dict[str, arb], None]:
        moments = self.warm(arb.pos_inf(), execution).moments
        variance, chi = moments.second - moments.first * moments.first, arb.nan()
        if variance > 0:
            chi = arb.pos_inf()
        elif variance < arb(2) ** -self.sites:  # less than one state out of all 2^N would give
            chi = arb(0)
        return moments.quantities(self.sites, arb(1)) | {CHI: chi}, None

    def lost_bits(self, beta: arb) -> int:
        return self.sums.lost_bits(beta) if self.sums else 0

    def work(self, beta: arb, bits: int) -> tuple[float, float]:
        return self.sums.work(beta, bits) if self.sums else (0, 0)


def _cold(N: int, energy: Fraction, counts: dict[int, int]) -> tuple[dict[str, arb], GroundState]:
    return in_ground_states(N, counts), GroundState(energy, arb(sum(counts.values())).log())


def _about(centre: int, S: int) -> tuple[int, int, int, int]:
    signed, absolute = S - centre, abs(S) - abs(centre)
    return signed, signed**2, absolute, absolute**2


def _variances(signed: arb, square: arb, absolute: arb, abs_square: arb) -> dict[str, arb]:
    return {CHI: square - signed * signed, ABS_CHI: abs_square - absolute * absolute}


def _unknown() -> SpinMoments:
    return SpinMoments(arb.nan(), arb.nan(), arb.nan(), arb.nan())
