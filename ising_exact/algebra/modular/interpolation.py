"""Coefficients modulo a prime from values at geometric points."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from flint import fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from ising_exact.algebra.modular.kernels.with_numpy import Residues
from ising_exact.algebra.modular.lanes import Lanes


@dataclass(frozen=True)
class Axis:
    """What is known of a polynomial in one variable x: it is x^offset · g(x^stride).

    g has degree `degree`, and reads the same backwards if `mirrored`.
    """

    degree: int
    stride: int = 1
    offset: int = 0
    mirrored: bool = False

    @property
    def unknowns(self) -> int:
        """How many coefficients, from the lowest, determine the rest."""
        return self.degree // 2 + 1 if self.mirrored else self.degree + 1

    def exponents(self) -> Iterator[tuple[int, int]]:
        """Each power of x in ascending order, with the index of the unknown that it carries."""
        for k in range(self.degree + 1):
            yield self.offset + self.stride * k, min(k, self.degree - k) if self.mirrored else k


def sample_points(axis: Axis, seed: int, prime: int) -> Lanes:
    """seed, seed³, seed⁵, …: with their reciprocals they form one geometric sequence."""
    return Lanes.powers(seed * seed, axis.unknowns, prime) * seed


def interpolate(axis: Axis, seed: int, values: Residues, prime: int) -> Residues:
    """The unknown coefficients from the values at `sample_points`, column by column.

    Raises ZeroDivisionError if the seed has too small an order for the points to differ.
    """
    points = sample_points(axis, seed, prime)
    if 8 * values.shape[1] >= axis.unknowns:
        return _by_elimination(axis, points, values)
    shift = points**-axis.offset
    root = pow(seed, axis.stride, prime)
    columns = [_by_products(axis, root, Lanes(column, prime) * shift) for column in values.T]
    return np.stack(columns, axis=1)


def _by_elimination(axis: Axis, points: Lanes, values: Residues) -> Residues:
    """One linear system for all columns, which pays when they are many."""
    basis = [points * 0] * axis.unknowns
    power, ratio = points**axis.offset, points**axis.stride
    for _, unknown in axis.exponents():
        basis[unknown] += power
        power *= ratio
    matrix = np.stack([column.values for column in basis], axis=1)
    system, right = (
        nmod_mat(fmpz_mat(len(m), m.shape[1], m.ravel().tolist()), points.prime)
        for m in (matrix, values)
    )
    return _residues(system.solve(right).entries()).reshape(values.shape)


def _by_products(axis: Axis, root: int, values: Lanes) -> Residues:
    """g from its values at root, root³, root⁵, …"""
    prime, count = values.prime, len(values)
    ratio = root * root % prime
    if not axis.mirrored:
        return _geometric(root, ratio, values, lowest=0).values
    # g(1/y) = g(y)/y^degree gives as many values again, and the upper half of g is enough.
    shrink = pow(root, -axis.degree, prime)
    reflected = values * Lanes.powers(shrink * shrink, count, prime) * shrink
    both = Lanes(np.concatenate([reflected.values[::-1], values.values]), prime)
    lowest = axis.degree + 1 - count
    upper = _geometric(pow(root, 1 - 2 * count, prime), ratio, both, lowest)
    return upper.values[count - 1 :: -1]


def _geometric(first: int, ratio: int, values: Lanes, lowest: int) -> Lanes:
    """The coefficients from degree `lowest` up, given the values at first · ratio^i.

    Divided differences and the change from Newton's basis are one convolution each (Bostan and
    Schost 2005), with the q-factorials F_i = (1 − q)(1 − q²)…(1 − q^i) of q = ratio.
    """
    prime, count = values.prime, len(values)
    powers = Lanes.powers(ratio, count, prime)
    factors = 1 - powers
    factors.values[0] = 1
    factorials = factors.running_products()
    chirp = powers.running_products() / powers  # q^(i(i−1)/2)
    signs = Lanes.powers(-1, count, prime)
    reciprocals = factorials.inverse()
    kernel = chirp * reciprocals
    differences = _convolve(values * signs * reciprocals, kernel, lowest)
    weighted = differences * (factorials / chirp)[lowest:]
    scaled = _convolve(weighted[::-1], (kernel * signs)[: count - lowest], 0)[::-1]
    return scaled * (reciprocals * Lanes.powers(pow(first, -1, prime), count, prime))[lowest:]


def _convolve(first: Lanes, second: Lanes, lowest: int) -> Lanes:
    """The coefficients of the product from degree `lowest` to the length of the factors."""
    prime, count = first.prime, len(first)
    # python-flint reads a list twice as fast by way of fmpz_poly.
    left, right = (nmod_poly(fmpz_poly(factor.tolist()), prime) for factor in (first, second))
    coefficients = _residues(left.mul_low(right, count).right_shift(lowest).coeffs())
    return Lanes(np.pad(coefficients, (0, count - lowest - len(coefficients))), prime)


def _residues(entries: Iterable[nmod]) -> Residues:
    return np.fromiter(map(int, entries), np.uint64)
