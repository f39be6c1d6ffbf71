"""Rational functions with square roots adjoined, in FLINT's polynomials.

An element is Σ numerator × (product of radicals) / denominator, and a product of radicals is a
bit mask. Every step is valid for any values of the radicals that have the given squares, so an
element that reduces to 0 is 0, on every branch. Denominators are kept factored, because trial
division by their few small factors is many times as fast as a gcd.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import inf
from typing import Any, TypeAlias

from flint import fmpq_mpoly, fmpq_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from ising_exact.numbers.precision import to_rational
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import granted

Polynomial: TypeAlias = fmpq_mpoly
Terms: TypeAlias = dict[int, Polynomial]  # by mask
Poles: TypeAlias = dict[int, int]  # exponents, by the index of an irreducible factor

# The couplings; λ(u); λ_μ; sn² v; and π.
VARIABLES = ("z", "t", "w", "y", "x", "pi")
IMAGINARY = 1  # the mask of i

_LARGEST_PRODUCT = 20_000_000  # pairs of terms
_PAIRS_A_CALL = 100  # what the smallest product costs
_LARGEST_FACTORED = 20_000  # terms
_LARGEST_EXPONENT = 200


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

    __slots__ = ("field", "poles", "terms")

    def __init__(self, field: "Field", terms: Terms, poles: Poles) -> None:
        self.field, self.terms, self.poles = field, terms, poles

    @property
    def radicals(self) -> int:
        """The mask of all radicals that occur."""
        mask = 0
        for term in self.terms:
            mask |= term
        return mask

    @property
    def denominator(self) -> Polynomial:
        """The denominator, multiplied out."""
        return self.field.expanded(self.poles)

    @property
    def denominator_factors(self) -> list[tuple[Polynomial, int]]:
        """The irreducible factors of the denominator, with their exponents."""
        return [(self.field.factors[index], power) for index, power in sorted(self.poles.items())]

    @property
    def is_of_couplings(self) -> bool:
        """Whether it is a known function of z and t alone: its radicals are then positive, or i."""
        field = self.field
        return not self.radicals & field.opaque and not any(map(self.uses, field.names[2:]))

    @property
    def key(self) -> object:
        """Equal for equal elements, and hashable."""
        numerators = frozenset((mask, str(p)) for mask, p in self.terms.items())
        return numerators, frozenset(self.poles.items())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            other = self.field.number(other)
        return isinstance(other, Element) and (self.poles, self.terms) == (other.poles, other.terms)

    def __neg__(self) -> "Element":
        return Element(self.field, {m: -p for m, p in self.terms.items()}, self.poles)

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
        return Element(self.field, terms, self.poles)

    def split(self, radicals: int) -> tuple["Element", "Element"]:
        """The terms with none of these radicals, and the others."""
        without = {m: p for m, p in self.terms.items() if not m & radicals}
        others = {m: p for m, p in self.terms.items() if m & radicals}
        return self.field.reduced(without, self.poles), self.field.reduced(others, self.poles)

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
        content, poles = field.factorize(rest.terms[0])
        return factor * Element(field, {0: rest.denominator / content}, poles)

    def uses(self, variable: str) -> bool:
        """Whether a variable occurs, under a root or not."""
        if self.radicals & self.field.radicals_with(variable):
            return True
        polynomials = (*self.terms.values(), *(factor for factor, _ in self.denominator_factors))
        return any(has(polynomial, variable) for polynomial in polynomials)


class Field:
    """ℚ(z, t, …), with radicals adjoined as they are needed.

    The roots of distinct irreducible polynomials are independent. Any other root is `opaque`.
    """

    def __init__(self, spare: int = 0) -> None:
        self.names = (*VARIABLES, *(f"s{index}" for index in range(spare)))
        self.ring = fmpq_mpoly_ctx.get(self.names, "lex")
        self.factors: list[Polynomial] = []
        self.related: set[str] = set()  # spare variables not known to be independent
        self.modal: set[str] = set()  # spare variables that stand for a function of y
        self.opaque = 0
        self.allowance = inf  # the pairs of terms that it may still multiply
        self._spare: dict[object, str] = {}
        self._squares: dict[int, Element] = {}
        self._radicals_with = dict.fromkeys(self.names, 0)
        self._square_products: dict[int, Polynomial] = {}
        self._powers: dict[tuple[int, int], Polynomial] = {}
        self.zero, self.one = Element(self, {}, {}), self.number(1)
        self.i = self.independent_root(self.ring.constant(-1))

    def number(self, value: Fraction | int) -> Element:
        """A rational number."""
        return self.polynomial(self.ring.constant(to_rational(value)))

    def polynomial(self, polynomial: Polynomial) -> Element:
        """A polynomial."""
        return self.reduced({0: polynomial}, {})

    def monomial(self, mask: int) -> Element:
        """A product of radicals."""
        return Element(self, {mask: self.one.terms[0]}, {})

    def variable(self, name: str) -> Element:
        """One of `VARIABLES`."""
        return self.polynomial(self.ring.gen(self.names.index(name)))

    def spare(self, kind: str, *key: object, is_modal: bool = False) -> Element:
        """A variable for a quantity. If it may be related to others, it refutes nothing."""
        key = (kind, *key)
        if key not in self._spare:
            if len(VARIABLES) + len(self._spare) == len(self.names):
                raise OutOfVariables
            self._spare[key] = self.names[len(VARIABLES) + len(self._spare)]
            if not granted.is_independent(kind):
                self.related.add(self._spare[key])
            if is_modal:
                self.modal.add(self._spare[key])
        return self.variable(self._spare[key])

    # Denominators

    def factorize(self, polynomial: Polynomial) -> tuple[Any, Poles]:
        """The rational content of a non-zero polynomial, and its irreducible factors."""
        self.allowance -= len(polynomial) * int(polynomial.total_degree()) ** 2
        if len(polynomial) > _LARGEST_FACTORED or self.allowance < 0:
            raise NotApplicable("its polynomials grow too large")
        content, irreducibles = polynomial.factor()
        poles = {}
        for factor, exponent in irreducibles:
            if factor not in self.factors:
                self.factors.append(factor)
            poles[self.factors.index(factor)] = int(exponent)
        return content, poles

    def expanded(self, poles: Poles) -> Polynomial:
        """The product of these powers of factors."""
        product = self.one.terms[0]
        for key in poles.items():
            if key not in self._powers:
                self._powers[key] = reduce(self._times, [self.factors[key[0]]] * key[1])
            product = self._times(product, self._powers[key])
        return product

    def reduced(self, terms: Terms, poles: Poles) -> Element:
        """The element with these terms, in lowest terms."""
        terms = {mask: p for mask, p in terms.items() if not p.is_zero()}
        left = {}
        for index, exponent in poles.items() if terms else ():
            factor = self.factors[index]
            try:
                while exponent:
                    terms = {mask: p / factor for mask, p in terms.items()}
                    exponent -= 1
            except DomainError:
                left[index] = exponent
        return Element(self, terms, left)

    # Arithmetic

    def total(self, elements: Iterable[Element]) -> Element:
        """The sum. The elements need not be in lowest terms."""
        summands = list(elements)
        poles: Poles = {}
        for element in summands:
            poles |= {i: n for i, n in element.poles.items() if n > poles.get(i, 0)}
        terms: Terms = {}
        for element in summands:
            lacking = {i: n - element.poles.get(i, 0) for i, n in poles.items()}
            scale = self.expanded({i: n for i, n in lacking.items() if n})
            for mask, polynomial in element.terms.items():
                scaled = polynomial if scale.is_one() else self._times(polynomial, scale)
                terms[mask] = terms[mask] + scaled if mask in terms else scaled
        return self.reduced(terms, poles)

    def dot(self, pairs: Sequence[tuple[Element, Element]]) -> Element:
        """The sum of the products of the pairs."""
        return self.total(part for a, b in pairs for part in self._product_parts(a, b))

    def _product_parts(self, a: Element, b: Element) -> Iterator[Element]:
        by_opaque: dict[int, Terms] = {}
        for left, p in a.terms.items():
            for right, q in b.terms.items():
                both, mask, product = left & right, left ^ right, self._times(p, q)
                if plain := both & ~self.opaque:
                    product *= self._square_product(plain)
                terms = by_opaque.setdefault(both & self.opaque, {})
                terms[mask] = terms[mask] + product if mask in terms else product
        poles = a.poles | {i: n + a.poles.get(i, 0) for i, n in b.poles.items()}
        for squared, terms in by_opaque.items():
            part = Element(self, terms, poles)
            for radical in bits(squared):
                part *= self._squares[radical]
            yield part

    def _times(self, a: Polynomial, b: Polynomial) -> Polynomial:
        pairs = len(a) * len(b)
        self.allowance -= pairs + _PAIRS_A_CALL
        if pairs > _LARGEST_PRODUCT or self.allowance < 0:
            raise NotApplicable("its polynomials grow too large")
        return a * b

    def _square_product(self, mask: int) -> Polynomial:
        if mask not in self._square_products:
            product = self.one.terms[0]
            for radical in bits(mask):
                product = product * self._squares[radical].terms[0]
            self._square_products[mask] = product
        return self._square_products[mask]

    # Radicals

    def radicals_with(self, variable: str) -> int:
        """The mask of the radicals whose squares have this variable."""
        return self._radicals_with[variable]

    def square(self, radical: int) -> Element:
        """The square of one radical."""
        return self._squares[radical]

    def independent_root(self, irreducible: Polynomial) -> Element:
        """The radical of −1, a prime or an irreducible polynomial: always the same one."""
        square = self.polynomial(irreducible)
        for radical, known in self._squares.items():
            if not radical & self.opaque and known == square:
                return self.monomial(radical)
        return self._adjoin(square)

    def opaque_root(self, square: Element) -> Element:
        """A new root of `square`, about whose sign nothing is assumed."""
        root = self._adjoin(square)
        self.opaque |= root.radicals
        return root

    def _adjoin(self, square: Element) -> Element:
        radical = 1 << len(self._squares)
        self._squares[radical] = square
        for name in filter(square.uses, self.names):
            self._radicals_with[name] |= radical
        return self.monomial(radical)


def has(polynomial: Polynomial, variable: str) -> bool:
    """Whether a variable occurs in a polynomial."""
    return bool(polynomial.degrees()[polynomial.context().variable_to_index(variable)] > 0)


def coefficients_in(polynomial: Polynomial, variable: str) -> list[Polynomial]:
    """The coefficients of the powers of one variable, from the constant one up."""
    ring = polynomial.context()
    generator = ring.gen(ring.variable_to_index(variable))
    coefficients = []
    while not polynomial.is_zero():
        coefficients.append(polynomial.subs({variable: 0}))
        polynomial = (polynomial - coefficients[-1]) / generator
    return coefficients
