"""Coefficients modulo a prime from values at geometric points."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from flint import fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from ising_exact.algebra.modular.kernels.choice import is_compiled, kernel_module
from ising_exact.algebra.modular.kernels.with_numpy import Residues
from ising_exact.algebra.modular.lanes import Lanes
from ising_exact.algebra.modular.primes import root_of_unity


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

    @property
    def transform_order(self) -> int:
        """Interpolation is fastest modulo a prime that is 1 modulo this power of 2."""
        return 1 << (2 * self.degree + 2).bit_length()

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
    if 8 * values.shape[1] >= axis.unknowns and not _has_transform(prime, axis.transform_order):
        return _by_elimination(axis, points, values)
    shifted = Lanes(values, prime) * (points**-axis.offset)[:, None]
    return _by_products(axis, pow(seed, axis.stride, prime), shifted)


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
    """For each column, g from its values at root, root³, root⁵, …"""
    prime, count = values.prime, len(values)
    ratio = root * root % prime
    if not axis.mirrored:
        return _geometric(root, ratio, values, lowest=0).values
    # g(1/y) = g(y)/y^degree gives as many values again, and the upper half of g is enough.
    shrink = pow(root, -axis.degree, prime)
    reflected = values * (Lanes.powers(shrink * shrink, count, prime) * shrink)[:, None]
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
    differences = _convolve(values * (signs * reciprocals)[:, None], kernel, lowest)
    weighted = differences * (factorials / chirp)[lowest:, None]
    scaled = _convolve(weighted[::-1], (kernel * signs)[: count - lowest], 0)[::-1]
    return scaled * (reciprocals * Lanes.powers(pow(first, -1, prime), count, prime))[lowest:, None]


def _convolve(columns: Lanes, factor: Lanes, lowest: int) -> Lanes:
    """The coefficients of each product, from degree `lowest` to the length of the factors."""
    prime, count = columns.prime, len(columns)
    # What wraps round must land below `lowest`.
    length = max(2, 1 << (2 * count - 2 - lowest).bit_length())
    if _has_transform(prime, length):
        roots = Lanes.powers(root_of_unity(length, prime), length // 2, prime)
        products = kernel_module("transform").cyclic_products(
            np.ascontiguousarray(columns.values),
            (factor / length).values,
            roots.values,
            float(prime),
        )
        return Lanes(products[lowest:], prime)
    products, right = np.zeros_like(columns.values[lowest:]), _polynomial(factor)
    for index, product in enumerate(products.T):
        terms = _polynomial(columns[:, index]).mul_low(right, count).right_shift(lowest).coeffs()
        product[: len(terms)] = _residues(terms)
    return Lanes(products, prime)


def _has_transform(prime: int, length: int) -> bool:
    return is_compiled(prime) and prime % length == 1


def _polynomial(coefficients: Lanes) -> nmod_poly:
    # python-flint reads a list twice as fast by way of fmpz_poly.
    return nmod_poly(fmpz_poly(coefficients.tolist()), coefficients.prime)


def _residues(entries: Iterable[nmod]) -> Residues:
    return np.fromiter(map(int, entries), np.uint64)
