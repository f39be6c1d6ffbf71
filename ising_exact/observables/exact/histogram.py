"""The probability of each level of a density of states at one temperature."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import arb, fmpz

from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice
from ising_exact.model.temperatures import Temperature, read_temperatures
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import supports
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.observables.certified_job import rough_beta

if TYPE_CHECKING:
    from ising_exact.model.bonds.lattice import BondLattice

_J = Fraction(1)
_SPARE_BITS = 64


def one_temperature(lattice: Lattice | BondLattice, T: Any, beta: Any) -> Temperature:
    """The temperature of a histogram. It may be anything single that `thermodynamics` takes."""
    from ising_exact.observables.peak.words import names_peak
    from ising_exact.observables.thermodynamics import own_temperatures, thermodynamics

    if names_peak(T) or names_peak(beta):
        T, beta = None, thermodynamics(lattice, T=T, beta=beta, only="T").beta
    is_uniform = isinstance(lattice, Lattice)
    given = read_temperatures(T, beta, (_J, _J)) if is_uniform else own_temperatures(T, beta)
    if not isinstance(given, Temperature):
        raise InputError("the probabilities are for one temperature: give one, not a list or range")
    rough_beta(given, _J, _J)
    return given


def probabilities(
    energies: Sequence[int], counts: Sequence[fmpz], temperature: Temperature, digits: int
) -> list[Ball]:
    """count·exp(−βE)/Z for each level. All terms are positive, so little is lost."""
    lowest, bits = min(energies), bits_for(digits) + _SPARE_BITS
    while True:
        with working_precision(bits):
            beta = temperature.balls(_J, _J)[1]
            factors = {
                E: (beta * (lowest - E)).exp() if beta.is_finite() else arb(int(lowest == E))
                for E in set(energies)
            }
            weights = [count * factors[E] for E, count in zip(energies, counts, strict=True)]
            Z = sum(weights, arb(0))
            balls = [Ball(weight / Z, digits) for weight in weights]
        if all(supports(ball, digits) for ball in balls):
            return balls
        bits *= 2
