"""Bounds on the heat capacity β² Var E between the temperatures at which it is known."""

from fractions import Fraction
from math import factorial
from typing import NamedTuple

from flint import arb

from ising_exact.numbers.precision import to_ball

# The bound on the derivatives holds within this share of the radius that it is taken at.
WINDOW = Fraction(1, 10)


class Sample(NamedTuple):
    """Totals of the whole lattice at one β > 0."""

    beta: Fraction
    ln_Z: arb
    energy: arb
    heat: arb

    @property
    def variance(self) -> arb:
        return self.heat / to_ball(self.beta**2)

    def tangent(self, beta: Fraction) -> arb:
        """A lower bound on ln Z, which is convex."""
        return self.ln_Z - self.energy * to_ball(beta - self.beta)


def largest_between(left: Sample, right: Sample) -> arb:
    """Var E ≤ ⟨(E − a)²⟩ = Σ (E − a)² exp(−βE)/Z, and the logarithm of that sum is convex."""
    a, middle = (left.energy + right.energy).mid() / 2, (left.beta + right.beta) / 2
    bounds = []
    logs = [
        one.ln_Z + (one.variance + (one.energy - a) * (one.energy - a)).log()
        for one in (left, right)
    ]
    for near, own in zip((left, right), logs, strict=True):
        # On each half the bound is linear, with ln β² below its tangent at the middle.
        for beta, chord in ((near.beta, own), (middle, (logs[0] + logs[1]) / 2)):
            square = 2 * to_ball(middle).log() + to_ball(2 * (beta / middle - 1))
            bounds.append((chord - near.tangent(beta) + square).exp())
    return bounds[0].max(bounds[1]).max(bounds[2]).max(bounds[3])


def largest_beyond(half: Sample, lowest_energy: arb, ln_ground_states: arb) -> arb:
    """From twice that β on: x² exp(−x) ≤ (16/e²) exp(−x/2) for each level at x = β(E − E₀)."""
    excess = half.ln_Z + to_ball(half.beta) * lowest_energy - ln_ground_states
    return 16 * arb(-2).exp() * excess.expm1()


def third_derivative(centre: Sample, below: Sample, above: Sample) -> arb:
    """A bound on |∂³/∂β³| of the heat capacity near `centre`, from samples at a radius round it.

    On that disc, ⟨exp(−w(E − ⟨E⟩))⟩ differs from 1 by at most q. So its logarithm is bounded, and
    by Cauchy's estimate so are the cumulants. The result is NaN unless q < 1.
    """
    radius = above.beta - centre.beta
    q = sum(((one.ln_Z - centre.tangent(one.beta)).expm1() for one in (below, above)), arb(0))
    size, reach = -(1 - q).log(), to_ball(radius * (1 - WINDOW))
    third, fourth, fifth = (factorial(n) * size / reach**n for n in (3, 4, 5))
    beta = to_ball(centre.beta + WINDOW * radius)
    return beta * beta * fifth + 6 * beta * fourth + 6 * third
