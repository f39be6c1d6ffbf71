"""Square roots of rational functions, with the sign certified for all 0 < z, t < 1."""

from fractions import Fraction
from typing import NamedTuple

from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact.field import IMAGINARY, Element, Polynomial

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
            side = _sign_on_square(base)
            sign *= -1 if side < 0 and exponent % 2 else 1
            factors.append(Factor(-base if side < 0 else base, direction * exponent, side != 0))
    return sign, factors


def _sign_on_square(polynomial: Polynomial) -> int:
    """±1 if, with z = 1/(1 + a) and t = 1/(1 + b), all coefficients have that sign; else 0."""
    ring = polynomial.context()
    degree_z, degree_t, *others = polynomial.degrees()
    if any(others):
        return 0
    mirrored = {
        (degree_z - in_z, degree_t - in_t, *rest): coefficient
        for (in_z, in_t, *rest), coefficient in polynomial.to_dict().items()
    }
    z, t, *generators = ring.gens()
    shifted = ring.from_dict(mirrored).compose(1 + z, 1 + t, *generators)
    signs = {1 if coefficient > 0 else -1 for coefficient in shifted.coeffs()}
    return signs.pop() if len(signs) == 1 else 0


def some_root(square: Element) -> Element:
    """A root of a rational function: the principal one, if its factors are positive."""
    field = square.field
    sign, factors = factored(square)
    root = field.i if sign < 0 else field.one
    for base, exponent, _ in factors:
        root *= field.independent_root(base) ** exponent
    return root


def principal_root(square: Element) -> Element | None:
    """The principal root, if `square` is 1, i, −1 or −i times a positive rational function."""
    field = square.field
    if not square:
        return square
    if set(square.terms) not in ({0}, {IMAGINARY}) or any(map(square.uses, field.names[2:])):
        return None
    real = square / field.i if square.radicals else square
    sign, factors = factored(real)
    if not all(factor.is_positive for factor in factors):
        return None
    if not square.radicals:
        return some_root(real)
    # √(±ia) = (1 ± i) √(a/2)
    turn = field.one + field.number(sign) * field.i
    return turn * some_root(real * field.number(Fraction(sign, 2)))
