"""Square roots of rational functions, with the sign certified for all 0 < z, t < 1."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.field import IMAGINARY, Element, Polynomial, bits

_LARGEST_FACTORED = 10**30


class Factor(NamedTuple):
    """A prime or an irreducible polynomial. `is_positive` if it is certainly so."""

    base: Polynomial
    exponent: int
    is_positive: bool


def factored(element: Element) -> tuple[int, list[Factor]]:
    """A non-zero rational function as its sign and its factors."""
    field = element.field
    content, zeros = field.factorize(element.terms[0])
    if content.height_bits() > _LARGEST_FACTORED.bit_length():
        raise NotApplicable("a number under a root or a logarithm is too large")
    sign, factors = -1 if content < 0 else 1, []
    for number, powers, direction in ((content.p, zeros, 1), (content.q, element.poles, -1)):
        for prime, exponent in abs(number).factor():
            factors.append(Factor(field.ring.constant(prime), direction * int(exponent), True))
        for index, exponent in powers.items():
            base = field.factors[index]
            side = granted.sign_on_square(base)
            sign *= -1 if side < 0 and exponent % 2 else 1
            factors.append(Factor(-base if side < 0 else base, direction * exponent, side != 0))
    return sign, factors


def is_finite(element: Element, harmless: Collection[int] = ()) -> bool:
    """Whether its denominator and its radicals have no zero for any 0 < z, t < 1.

    `harmless` are the indices of further factors, which are known to have none.
    """
    field = element.field
    if element.radicals & field.opaque:
        return False
    if any(map(element.uses, set(field.names[2:]) - ({"y"} if harmless else set()))):
        return False
    squares = (field.square(radical).inverse() for radical in bits(element.radicals))
    return all(
        index in harmless or granted.sign_on_square(field.factors[index])
        for part in (element, *squares)
        for index in part.poles
    )


def has_no_zero(element: Element, harmless: Collection[int] = ()) -> bool:
    """Whether it is certainly not 0, for all 0 < z, t < 1."""
    if not element or element.radicals & element.field.opaque:
        return False
    return is_finite(element.inverse(), harmless)


def some_root(square: Element) -> Element:
    """A root of a rational function: the principal one, if its factors are positive."""
    field = square.field
    sign, factors = factored(square)
    root = field.i if sign < 0 else field.one
    for base, exponent, is_positive in factors:
        # A radical in z and t alone counts as positive wherever it is met.
        assert is_positive or any(base.degrees()[2:]), "a factor may change its sign"
        root *= field.independent_root(base) ** exponent
    return root


def principal_root(square: Element) -> Element | None:
    """The principal root, if `square` is 1, i, −1 or −i times a positive rational function."""
    field = square.field
    if not square:
        return square
    if set(square.terms) not in ({0}, {IMAGINARY}) or not square.is_of_couplings:
        return None
    real = square / field.i if square.radicals else square
    sign, factors = factored(real)
    if not all(factor.is_positive for factor in factors):
        return None
    if not square.radicals:
        return some_root(real)
    turn = granted.root_of_twice_i(field.one, field.i, sign)
    return turn * some_root(real * field.number(Fraction(sign, 2)))
