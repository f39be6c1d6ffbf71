"""Guesses at the time of arithmetic on balls, which choose among formulas and refuse jobs."""

from math import log2, pow

from ising_exact.model.lattice import Lattice

NOT_WORTH_A_SEARCH = 6e-3  # seconds: below them, looking for a cheaper formula costs more
BALLS_A_MODE = 40  # in memory


def step_seconds(bits: float, order: int = 0) -> float:
    """One subtraction and one product of jets."""
    return 2e-7 * (1 + order * 1.5 + (1 + order * 3) * pow(bits / 1100, 1.55))


def function_seconds(bits: float) -> float:
    """One logarithm, exponential or circular function of a ball. Its derivatives are steps."""
    return 6e-7 * (1 + pow(bits / 330, 1.68))


def elongation_bits(lattice: Lattice, order: int) -> float:
    """The bits that exp(Lγ) loses on a long strip, beyond those that are to spare anyway."""
    return (1 + order / 2) * max(0.0, abs(log2(lattice.L / lattice.M)) - 10)
