"""Rational functions with square roots adjoined, in FLINT's polynomials.

An element is Σ numerator × (product of radicals) / denominator, and a product of radicals is a
bit mask. Every step is valid for any values of the radicals that have the given squares, so an
element that reduces to 0 is 0, on every branch.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpz, fmpz_mpoly_ctx

from ising_exact.verifier.results import NotApplicable

Polynomial: TypeAlias = Any  # an fmpz_mpoly

# The couplings; λ(u); λ_μ; sn² v; and π.
VARIABLES = ("z", "t", "w", "y", "x", "pi")
IMAGINARY = 1  # the mask of i

_LARGEST_PRODUCT = 30_000_000  # pairs of terms
_LARGEST_EXPONENT = 2000
_LARGEST_FACTORED = 10**30


class OutOfVariables(Exception):
    """The field has no spare variable left."""


def bits(mask: int) -> Iterator[int]:
    """The single radicals of a mask, the latest first."""
    while mask:
        top = 1 << (mask.bit_length() - 1)
        yield top
        mask ^= top


class Element:
    """An element of a `Field`, in lowest terms."""

    __slots__ = ("denominator", "field", "terms")

    def __init__(self, field: "Field", terms: dict[int, Polynomial], denominator: Polynomial):
        self.field, self.terms, self.denominator = field, terms, denominator

    @property
    def radicals(self) -> int:
        """The mask of all radicals that occur."""
        mask = 0
        for term in self.terms:
            mask |= term
        return mask

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            other = self.field.number(other)
        return (
            isinstance(other, Element)
            and self.denominator == other.denominator
            and self.terms == other.terms
        )

    def __neg__(self) -> "Element":
        return Element(self.field, {m: -p for m, p in self.terms.items()}, self.denominator)

    def __add__(self, other: "Element") -> "Element":
        return self.field.total([self, other])

    def __sub__(self, other: "Element") -> "Element":
        return self + -other

    def __mul__(self, other: "Element") -> "Element":
        return self.field.dot([(self, other)])

    def __truediv__(self, other: "Element") -> "Element":
        return self * other.inverse()

    def __pow__(self, exponent: int) -> "Element":
        if abs(exponent) > _LARGEST_EXPONENT:
            raise NotApplicable("an exponent is too large")
        if exponent <= 0:
            return self.inverse() ** -exponent if exponent else self.field.one
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def flipped(self, radical: int) -> "Element":
        """The conjugate in which one radical has the other sign."""
        terms = {m: -p if m & radical else p for m, p in self.terms.items()}
        return Element(self.field, terms, self.denominator)

    def split(self, radicals: int) -> tuple["Element", "Element"]:
        """The terms with none of these radicals, and the others."""
        without = {m: p for m, p in self.terms.items() if not m & radicals}
        others = {m: p for m, p in self.terms.items() if m & radicals}
        reduced = self.field.reduced
        return reduced(without, self.denominator), reduced(others, self.denominator)

    def inverse(self) -> "Element":
        """1/x, by multiplying with conjugates until no radical is left."""
        field, rest = self.field, self
        factor = field.one
        while radicals := rest.radicals:
            if 0 in rest.terms:
                conjugate = rest.flipped(next(bits(radicals)))
            else:
                conjugate = field.monomial(min(rest.terms))
            factor, rest = factor * conjugate, rest * conjugate
        if not rest:
            raise NotApplicable("it divides by zero, at least on one branch")
        return factor * field.reduced({0: rest.denominator}, rest.terms[0])

    def uses(self, variable: str) -> bool:
        """Whether a variable occurs, under a root or not."""
        index = self.field.names.index(variable)
        polynomials = (self.denominator, *self.terms.values())
        under_a_root = self.radicals & self.field.radicals_with(variable)
        return bool(under_a_root) or any(p.degrees()[index] > 0 for p in polynomials)


class Field:
    """ℚ(z, t, …), with radicals adjoined as they are needed.

    The roots of distinct irreducible polynomials are independent. Any other root is `opaque`.
    """

    def __init__(self, spare: int = 0) -> None:
        self.names = (*VARIABLES, *(f"s{index}" for index in range(spare)))
        self.ring: Any = fmpz_mpoly_ctx.get(self.names, "lex")
        self._unit = self.ring.constant(1)
        self.zero, self.one = Element(self, {}, self._unit), self.number(1)
        self._squares: dict[int, Element] = {}
        self._square_products: dict[int, Polynomial] = {}
        self._spare: dict[object, str] = {}
        self.opaque = 0
        self.unrelated: set[str] = set(VARIABLES)  # known to be algebraically independent
        self.i = self._radical(self.number(-1))

    def number(self, value: Fraction | int) -> Element:
        """A rational number."""
        constant = self.ring.constant
        return self.reduced({0: constant(value.numerator)}, constant(value.denominator))

    def polynomial(self, polynomial: Polynomial) -> Element:
        """A polynomial."""
        return self.reduced({0: polynomial}, self._unit)

    def monomial(self, mask: int) -> Element:
        """A product of radicals."""
        return Element(self, {mask: self._unit}, self._unit)

    def variable(self, name: str) -> Element:
        """One of `VARIABLES`."""
        return self.polynomial(self.ring.gen(self.names.index(name)))

    def spare(self, key: object, *, unrelated: bool) -> Element:
        """A variable for the quantity `key`. If it may be related to others, it refutes nothing."""
        if key not in self._spare:
            if len(VARIABLES) + len(self._spare) == len(self.names):
                raise OutOfVariables
            self._spare[key] = self.names[len(VARIABLES) + len(self._spare)]
            if unrelated:
                self.unrelated.add(self._spare[key])
        return self.variable(self._spare[key])

    def reduced(self, terms: dict[int, Polynomial], denominator: Polynomial) -> Element:
        """The element with these terms, in lowest terms."""
        terms = {mask: p for mask, p in terms.items() if not p.is_zero()}
        if not terms:
            return Element(self, terms, self._unit)
        common = denominator
        for polynomial in terms.values():
            if common.is_one():
                break
            common = common.gcd(polynomial)
        if denominator.leading_coefficient() < 0:
            common = -common
        if common.is_one():
            return Element(self, terms, denominator)
        return Element(self, {m: p / common for m, p in terms.items()}, denominator / common)

    def total(self, elements: Iterable[Element]) -> Element:
        """The sum. The elements need not be in lowest terms."""
        terms: dict[int, Polynomial] = {}
        denominator = self._unit
        for element in elements:
            added = element.terms
            if not terms:
                denominator = element.denominator
            elif element.denominator != denominator:
                common = denominator.gcd(element.denominator)
                theirs, ours = element.denominator / common, denominator / common
                terms = {mask: _times(p, theirs) for mask, p in terms.items()}
                added = {mask: _times(p, ours) for mask, p in added.items()}
                denominator = _times(denominator, theirs)
            for mask, polynomial in added.items():
                terms[mask] = terms[mask] + polynomial if mask in terms else polynomial
        return self.reduced(terms, denominator)

    def dot(self, pairs: Sequence[tuple[Element, Element]]) -> Element:
        """The sum of the products of the pairs."""
        return self.total(part for a, b in pairs for part in self._product_parts(a, b))

    def _product_parts(self, a: Element, b: Element) -> Iterator[Element]:
        by_opaque: dict[int, dict[int, Polynomial]] = {}
        for left, p in a.terms.items():
            for right, q in b.terms.items():
                both, mask, product = left & right, left ^ right, _times(p, q)
                if plain := both & ~self.opaque:
                    product *= self._square_product(plain)
                terms = by_opaque.setdefault(both & self.opaque, {})
                terms[mask] = terms[mask] + product if mask in terms else product
        for squared, terms in by_opaque.items():
            part = Element(self, terms, _times(a.denominator, b.denominator))
            for radical in bits(squared):
                part *= self._squares[radical]
            yield part

    def _square_product(self, mask: int) -> Polynomial:
        if mask not in self._square_products:
            product = self._unit
            for radical in bits(mask):
                product = product * self._squares[radical].terms[0]
            self._square_products[mask] = product
        return self._square_products[mask]

    # Roots

    def radicals_with(self, variable: str) -> int:
        """The mask of the radicals whose squares have this variable."""
        index, mask = self.names.index(variable), 0
        for radical, square in self._squares.items():
            polynomials = (square.denominator, *square.terms.values())
            if square.radicals & mask or any(p.degrees()[index] > 0 for p in polynomials):
                mask |= radical
        return mask

    def _radical(self, square: Element) -> Element:
        for radical, known in self._squares.items():
            if not radical & self.opaque and known == square:
                return self.monomial(radical)
        radical = 1 << len(self._squares)
        self._squares[radical] = square
        return self.monomial(radical)

    def opaque_root(self, square: Element) -> Element:
        """A new root of `square`, about whose sign nothing is assumed."""
        radical = 1 << len(self._squares)
        self._squares[radical] = square
        self.opaque |= radical
        return self.monomial(radical)

    def factored(self, element: Element) -> tuple[int, list[tuple[Polynomial, int, bool]]]:
        """A rational function as its sign and its (irreducible factor, exponent, is positive).

        A factor is called positive if it is certainly so for all 0 < z, t < 1.
        """
        sign, factors = 1, []
        for polynomial, direction in ((element.terms[0], 1), (element.denominator, -1)):
            content, irreducibles = polynomial.factor()
            if abs(content) > _LARGEST_FACTORED:
                raise NotApplicable("a number under a root or a logarithm is too large")
            sign *= -1 if content < 0 else 1
            primes: Any = fmpz(abs(content)).factor()
            factors += [(self.ring.constant(p), direction * int(n), True) for p, n in primes]
            for factor, exponent in irreducibles:
                side = self._sign_on_square(factor)
                sign *= -1 if side < 0 and exponent % 2 else 1
                factors.append((-factor if side < 0 else factor, direction * exponent, side != 0))
        return sign, factors

    def _sign_on_square(self, polynomial: Polynomial) -> int:
        """±1 if, with z = 1/(1 + a) and t = 1/(1 + b), all coefficients have that sign; else 0."""
        degree_z, degree_t, *others = polynomial.degrees()
        if any(others):
            return 0
        mirrored = {
            (degree_z - in_z, degree_t - in_t, *rest): coefficient
            for (in_z, in_t, *rest), coefficient in polynomial.to_dict().items()
        }
        z, t, *generators = self.ring.gens()
        shifted = self.ring.from_dict(mirrored).compose(1 + z, 1 + t, *generators)
        signs = {1 if coefficient > 0 else -1 for coefficient in shifted.coeffs()}
        return signs.pop() if len(signs) == 1 else 0

    def some_root(self, square: Element) -> Element:
        """One of the two roots of a rational function: the positive one, if its factors are."""
        sign, factors = self.factored(square)
        root = self.i if sign < 0 else self.one
        for factor, exponent, _ in factors:
            root *= self._radical(self.polynomial(factor)) ** exponent
        return root

    def principal_root(self, square: Element) -> Element | None:
        """The principal root, if `square` is 1, i, −1 or −i times a positive rational function."""
        if not square:
            return square
        if set(square.terms) not in ({0}, {IMAGINARY}):
            return None
        real = square / self.i if square.radicals else square
        if any(real.uses(name) for name in self.names[2:]):
            return None
        sign, factors = self.factored(real)
        if not all(is_positive for *_, is_positive in factors):
            return None
        if not square.radicals:
            return self.some_root(real)
        # √(±ia) = (1 ± i) √(a/2)
        turn = self.one + self.number(sign) * self.i
        return turn * self.some_root(real * self.number(Fraction(sign, 2)))


def _times(a: Polynomial, b: Polynomial) -> Polynomial:
    if len(a) * len(b) > _LARGEST_PRODUCT:
        raise NotApplicable("its polynomials grow too large")
    return a * b


def coefficients_in(polynomial: Polynomial, variable: str) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant one up."""
    ring = polynomial.context()
    generator = ring.gen(ring.variable_to_index(variable))
    coefficients = []
    while not polynomial.is_zero():
        coefficients.append(polynomial.subs({variable: 0}))
        polynomial = (polynomial - coefficients[-1]) / generator
    return coefficients
