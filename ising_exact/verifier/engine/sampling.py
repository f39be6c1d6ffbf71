"""Seeded points of a claim's domain, as exact rationals, for the two numerical judges."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import pi, sqrt
from random import Random
from typing import NamedTuple

from ising_exact.model.regime import Regime
from ising_exact.numbers.digits import exact_text
from ising_exact.verifier.language.domains import Domain, Region

# At k = 1 the cell is infinitely wide; this much of it is sampled.
_CRITICAL_WIDTH = 2.0


class Gaussian(NamedTuple):
    """A complex number with rational parts."""

    real: Fraction
    imag: Fraction

    def __str__(self) -> str:
        sign = "-" if self.imag < 0 else "+"
        return f"{exact_text(self.real)} {sign} {exact_text(abs(self.imag))}*I"


@dataclass(frozen=True)
class Site:
    """Couplings and a size."""

    z: Fraction
    t: Fraction
    L: int
    M: int

    @property
    def k(self) -> Fraction:
        """(II.8)."""
        return (self.t - 1 / self.t) / (self.z - 1 / self.z)

    @property
    def regime(self) -> Regime:
        """The regime, decided exactly."""
        if self.k <= 1:
            return Regime.CRITICAL if self.k == 1 else Regime.DISORDERED
        return Regime.SOFT_MODE if _is_soft(self.z, self.t, self.M) else Regime.ORDERED

    @property
    def periods(self) -> tuple[float, float]:
        """Re K and K', roughly."""
        k = self.k
        if k == 1:
            return _CRITICAL_WIDTH, pi / 2
        real = _quarter_period(1 - k**2) if k < 1 else _quarter_period(1 - k**-2) / float(k)
        return real, _quarter_period(k**2)


def _quarter_period(complement: Fraction) -> float:
    a, b = 1.0, sqrt(complement)
    for _ in range(12):
        a, b = (a + b) / 2, sqrt(a * b)
    return pi / (2 * a)


def _is_soft(z: Fraction, t: Fraction, M: int) -> bool:
    """M (sinh 2K_v cosh 2K_h − cosh 2K_v) > 1."""
    return M * ((1 / t - t) * (1 + z * z) / (1 - z * z) - (1 / t + t)) > 2


def _threshold(z: Fraction, M: int) -> tuple[Fraction, Fraction]:
    """Values of t just below and just above the one at which the first mode turns soft."""
    low, high, unit = 1, int(z * 10**14), Fraction(1, 10**14)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _is_soft(z, middle * unit, M) else (low, middle)
    return (low - 1) * unit, (high + 1) * unit


def _between(random: Random, low: float | Fraction, high: float | Fraction) -> Fraction:
    """A short decimal, well inside the interval."""
    return _short(float(low) + float(high - low) * random.uniform(0.2, 0.8))


def _short(number: float) -> Fraction:
    return Fraction(f"{number:.3e}")


@lru_cache(maxsize=64)
def _sites(seed: int, odd_M: bool, even_L: bool) -> tuple[tuple[Site, ...], tuple[Site, ...]]:
    random = Random(f"sites {seed}")
    small, large = (3, 5) if odd_M else (4, 6)
    lengths = (2, 4) if even_L else (3, 4)
    z = [_between(random, 0.45, 0.7) for _ in Regime]
    t = [
        _between(random, z[0] + Fraction(1, 10), 0.9),
        z[1],
        _between(random, _threshold(z[2], large)[1], z[2]),
        _between(random, 0.1, _threshold(z[3], small)[0]),
    ]
    typical = [
        Site(z[index], t[index], lengths[(index + turn) % 2], M)
        for turn, M in enumerate((small, large))
        for index in range(len(Regime))
    ]

    def tiny(exponent: int) -> Fraction:
        return _between(random, 0, 10.0**-exponent)

    edges = [
        (tiny(5), 1 - tiny(4)),  # k near 0
        (z[0], z[0] + tiny(15)),  # k just below 1
        (z[2], z[2] - tiny(15)),  # k just above 1
        (1 - tiny(3), tiny(3)),  # k large
        (tiny(4), tiny(4)),  # strong anisotropy, either way
        (1 - tiny(4), 1 - tiny(4)),
    ]
    heights = [3, 5, 7] if odd_M else [2, 4, 6, 8]
    random.shuffle(heights)
    extreme = [
        Site(*couplings, random.randrange(1 + even_L, 7, 1 + even_L), heights[index % len(heights)])
        for index, couplings in enumerate(edges)
    ]
    extreme += [
        Site(z[3], edge, lengths[0], M) for M in heights[:1] for edge in _threshold(z[3], M)
    ]
    return tuple(typical), tuple(extreme)


def sites(domain: Domain, seed: int, *, edges: bool) -> list[Site]:
    """Each regime with M/2 even and odd; with `edges` also the extremes of the couplings."""
    typical, extreme = _sites(seed, domain.odd_M, domain.even_L)
    return [site for site in typical + (extreme if edges else ()) if site.regime in domain.regimes]


@lru_cache(maxsize=4096)
def points(site: Site, region: Region, name: str, seed: int, count: int) -> list[Gaussian]:
    """Values of the variable `name`, one in each row and each column of a grid over the region.

    The whole cell is 4 Re K wide and 4K' high, which is a period of every Jacobi function.
    """
    random = Random(f"{name} {seed} {site.z} {site.t}")
    width, height = site.periods
    left, right, bottom, top = {
        Region.CELL: (-2 * width, 2 * width, -2 * height, 2 * height),
        Region.QUADRANT: (0, width, 0, height / 2),
        Region.SWAPPED_QUADRANT: (-width, 0, 0, height / 2),
    }[region]

    def spread(low: float, high: float) -> list[Fraction]:
        places = [(index + random.uniform(0.02, 0.98)) / count for index in range(count)]
        return [_short(low + (high - low) * place) for place in random.sample(places, count)]

    return list(map(Gaussian, spread(left, right), spread(bottom, top)))


def arbitrary_number(family: str, index: int, seed: int) -> Gaussian:
    """The member of a family of arbitrary numbers."""
    random = Random(f"{family} {index} {seed}")
    return Gaussian(_short(random.uniform(-2, 2)), _short(random.uniform(-2, 2)))


def description(site: Site, scope: dict[str, object]) -> tuple[tuple[str, str], ...]:
    """A point as text, for a counterexample."""
    couplings = (("z", exact_text(site.z)), ("t", exact_text(site.t)))
    return couplings + tuple((name, str(value)) for name, value in scope.items())
