"""Evaluates scalar expressions in the exact field."""

from collections.abc import Sequence
from enum import Enum
from fractions import Fraction
from functools import reduce
from operator import mul

import sympy

from ising_exact.verifier.engine.arguments import linear_form, on_imaginary_axis
from ising_exact.verifier.engine.evaluation import Evaluator, Scope
from ising_exact.verifier.engine.program import Node, rational_value, translate, whole_value
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.expansions import leading_term
from ising_exact.verifier.judges.exact.field import IMAGINARY, Element, Field
from ising_exact.verifier.judges.exact.jacobi import ExactJacobi, Triple
from ising_exact.verifier.judges.exact.roots import factored, has_no_zero, principal_root, some_root
from ising_exact.verifier.language.jacobi import am, k
from ising_exact.verifier.language.quantities import M


class Generic(Enum):
    """What a variable stands for, when it has no value."""

    VALUE = "any complex number, or any size"
    MODE = "any μ, or the point u_μ"


class ScalarEvaluator(Evaluator[Element]):
    """What it cannot express in the field becomes a new variable, of which nothing is known."""

    def __init__(self, spare: int) -> None:
        super().__init__(capacity=100_000)
        self.field = field = Field(spare)
        self.zero = field.zero
        self.jacobi = ExactJacobi(field, lambda square: self.root(square, 2))
        self.side = 0  # 1 if k ≤ 1 throughout, and −1 if k ≥ 1. Set it before any root is taken.
        self.constants = {name: field.variable(name) for name in ("z", "t", "pi")}
        self.constants |= {"k": self.jacobi.k, "I": field.i}
        self._points: dict[object, Triple] = {}
        self._principal_roots: list[tuple[Element, Element]] = []
        self._unknown_roots: dict[object, Element] = {}

    def number(self, value: Fraction | int) -> Element:
        return self.field.number(value)

    def total(self, terms: Sequence[Element]) -> Element:
        return self.field.total(terms) if terms else self.zero

    def dot(self, pairs: Sequence[tuple[Element, Element]]) -> Element:
        return self.field.dot(pairs) or self.zero

    def conjugate(self, value: Element) -> Element:
        if not value.is_of_couplings:
            raise NotApplicable("it conjugates only functions of the couplings")
        return value.flipped(IMAGINARY)

    def root(self, value: Element, degree: int) -> Element:
        if degree & (degree - 1) or degree > 8:
            raise NotApplicable("it takes square roots only")
        if degree > 2:
            return self.root(self.root(value, 2), degree // 2)
        for square, root in self._principal_roots:
            if square == value:
                return root
        known = principal_root(value)
        if known is None:
            known = self._root_by_phase(value) or self.field.opaque_root(value)
        self._principal_roots.append((value, known))
        return known

    def _root_by_phase(self, value: Element) -> Element | None:
        """The principal root of a function of the couplings that changes its kind at k = 1."""
        field, ground = self.field, self.jacobi.in_both_phases
        if any(map(value.uses, field.names[2:])):
            return None
        if value.radicals:
            return self._root_with_k_prime(value) if value.radicals & field.opaque else None
        gap = granted.positive_below_k_1(ground) * self.number(self.side or 1)
        doubtful = [factor for factor in factored(value)[1] if not factor.is_positive]
        if len(doubtful) != 1 or field.polynomial(doubtful[0].base) not in (gap, -gap):
            return None
        count = doubtful[0].exponent
        rest = value / gap**count
        if self.side:  # then the gap is positive
            roots = self._unknown_root("gap", gap) ** count, some_root(rest)
        else:
            sign = self.number(factored(rest)[0])
            if value == (core := sign * gap**count):
                return None
            roots = some_root(sign * rest), self.root(core, 2)
        product: Element = granted.root_of_product(*roots)
        return product

    def _root_with_k_prime(self, value: Element) -> Element | None:
        """The principal root of 1 + k', and of the squares of sn and cn at K/2."""
        k_prime = self.jacobi.at_K[2]
        if value == (above := self.field.one + k_prime):
            denested: Element = granted.root_of_one_plus_k_prime(self.jacobi.in_both_phases)
            return denested
        squares = (self.field.one, k_prime)
        found = (n for n, square in enumerate(squares) if value * above == square)
        return next((self.jacobi.at_half_K[n] for n in found), None)

    def _unknown_root(self, key: object, square: Element) -> Element:
        """A root that need not be the principal one."""
        if key not in self._unknown_roots:
            self._unknown_roots[key] = self.field.opaque_root(square)
        return self._unknown_roots[key]

    # Variables

    def on_constant(self, node: Node, scope: Scope) -> Element:
        known: Element | None = self.constants.get(node.data)
        return self.field.spare("constant", node.data) if known is None else known

    def on_variable(self, node: Node, scope: Scope) -> Element:
        if scope[node.data] is not Generic.VALUE:
            raise NotApplicable("its integrand is not an elliptic function")
        return self.field.spare("variable", node.data)

    def on_member(self, node: Node, scope: Scope) -> Element:
        return self.field.spare("member", node.data, whole_value(node.children[0].data, scope))

    def on_rational(self, node: Node, scope: Scope) -> Element:
        if _is_symbolic(node, scope):
            return self._unknown(node, scope)
        element: Element = super().on_rational(node, scope)
        return element

    def _unknown(self, node: Node, scope: Scope, *more: object) -> Element:
        key = _identity(node, scope, *more)
        return self.field.spare("unknown", key, is_modal=depends_on_mode(node, scope))

    # Powers. With a symbolic size, x^L and x^(M/2) are free variables.

    def on_power(self, node: Node, scope: Scope) -> object:
        base, exponent = node.children
        if not _is_symbolic(exponent, scope):
            return super().on_power(node, scope)
        powers = [
            (self._symbolic_power(base, scope, size) if size != 1 else self.scalar(base, scope))
            ** count
            for size, count in _whole_multiples(exponent, scope)
        ]
        return reduce(mul, powers, self.field.one)

    def _symbolic_power(self, base: Node, scope: Scope, size: object) -> Element:
        """base^size for a whole number `size`, which distributes over a product."""
        if base.kind == "multiply":
            return reduce(
                mul, (self._symbolic_power(child, scope, size) for child in base.children)
            )
        if base.kind == "power" and base.children[1].data.is_Integer:
            return self._symbolic_power(base.children[0], scope, size) ** int(base.children[1].data)
        if base.kind == "rational" and base.data.is_Rational and base.data < 0:
            sign = self._unknown_root(("sign", size), self.field.one)
            return sign * self._symbolic_power(translate(-base.data), scope, size)
        if not self.scalar(base, scope):
            raise NotApplicable("it raises 0 to a symbolic power")
        return (
            self.field.one
            if base.data == 1 and not base.children
            else self._unknown(base, scope, size)
        )

    def on_phase(self, node: Node, scope: Scope) -> Element:
        """exp(i c am x), where exp(i am x) = cn x + i sn x by (II.3)."""
        jacobi, multiple = node.children
        phase = granted.exp_i_amplitude(self.jacobi.ground, self.value(jacobi, scope))
        return self._power_of(phase, jacobi, multiple, scope)

    def on_power_of_exp(self, node: Node, scope: Scope) -> Element:
        argument, multiple = node.children
        return self._power_of(self._unknown(argument, scope, "exp"), argument, multiple, scope)

    def _power_of(self, base: Element, source: Node, multiple: Node, scope: Scope) -> Element:
        """exp(c a) from `base` = exp(a): a half gives a root of it, but not the principal one."""
        exponent = rational_value(multiple.data, scope)
        if exponent.denominator > 2:
            raise NotApplicable("it takes square roots only")
        if exponent.denominator == 2:
            base = self._unknown_root(_identity(source, scope), base)
        return base**exponent.numerator

    # Logarithms, amplitudes and their inverse

    def on_log(self, node: Node, scope: Scope) -> Element:
        argument = self.scalar(node.children[0], scope)
        if (value := self._positive_log(argument)) is not None:
            return value
        is_modal = any(map(argument.uses, ("y", *self.field.modal)))
        return self.field.spare("log", argument.key, is_modal=is_modal)

    def _positive_log(self, value: Element) -> Element | None:
        """The logarithm of a product of positive factors, as the sum of theirs."""
        if set(value.terms) != {0}:
            return None
        sign, factors = factored(value)
        if sign < 0 or not all(is_positive for *_, is_positive in factors):
            return None
        return self.field.total(
            self.number(exponent)
            * self.field.spare(
                "log" if factor.is_constant() else "log of a polynomial", str(factor)
            )
            for factor, exponent, _ in factors
        )

    def on_amplitude(self, node: Node, scope: Scope) -> Element:
        """An imaginary amplitude is −i log(cn + i sn)."""
        form = linear_form(node.children[0], scope)
        multiples = on_imaginary_axis(form)
        if multiples is not None and granted.has_imaginary_amplitude(*multiples):
            phase = granted.exp_i_amplitude(self.jacobi.ground, self.on_jacobi(node, scope))
            if (logarithm := self._positive_log(phase)) is not None:
                return -self.field.i * logarithm
        argument = frozenset((_identity(point, scope), c) for point, c in form.items())
        return self.field.spare("am", argument, is_modal=depends_on_mode(node, scope))

    def on_first_kind(self, node: Node, scope: Scope) -> Element:
        """F inverts am there, which is recognised at the two points that the couplings name."""
        angle, modulus = (self.scalar(child, scope) for child in node.children)
        for point in granted.inverted_by_F():
            if modulus == self.evaluate(k, scope) and angle == self.evaluate(am(point), scope):
                value: Element = self.evaluate(point, scope)
                return value
        return self._unknown(node, scope)

    def on_special(self, node: Node, scope: Scope) -> Element:
        return self._unknown(node, scope)

    # Jacobi functions

    def on_jacobi(self, node: Node, scope: Scope) -> Triple:
        result, halves = self.jacobi.origin, 0
        form = linear_form(node.children[0], scope)
        for atom in sorted(form, key=lambda atom: atom.kind != "constant"):
            is_K_prime = atom.kind == "constant" and atom.data == "Kp"
            is_K = atom.kind == "constant" and atom.data == "K"
            count, rest = form[atom][::-1] if is_K_prime else form[atom]
            count *= 2 if is_K or is_K_prime else 1
            if rest or count.denominator > 1:
                raise NotApplicable(
                    "a Jacobi function has an argument that is not a whole multiple"
                )
            if is_K_prime:
                halves = int(count)
            elif is_K:
                result = self.jacobi.shifted_along_K(result, int(count))
            else:
                multiple = self.jacobi.multiple(self._at(atom, scope), int(count))
                result = self.jacobi.add(result, multiple)
        return self.jacobi.shifted(result, halves)

    def _at(self, atom: Node, scope: Scope) -> Triple:
        """sn, cn and dn at one of the points of which an argument is a sum."""
        name = atom.data if atom.kind in ("constant", "variable") else None
        if atom.kind == "constant" and name == "eta":
            return self.jacobi.at_eta
        if atom.kind == "eigenvalue_point" or (
            atom.kind == "variable" and depends_on_mode(atom, scope)
        ):
            self.require_any_mode(atom, scope)
            return self.point("y")
        if atom.kind == "variable":
            return self.point({"u": "w", "v": "x"}.get(atom.data, f"sn {name}"))
        if atom.kind != "arcsn":
            raise NotApplicable("a Jacobi function's argument is not a sum of u, η and periods")
        if (key := _identity(atom, scope)) not in self._points:
            sn = granted.sn_of_arcsn(self.scalar(atom.children[0], scope))
            self._points[key] = self.jacobi.with_sn(sn)
        return self._points[key]

    def point(self, coordinate: str) -> Triple:
        """The arbitrary point that has this variable of the field for its coordinate."""
        if coordinate not in self._points:
            field, jacobi = self.field, self.jacobi
            if coordinate in ("w", "y"):
                triple = jacobi.generic_by_eigenvalue(field.variable(coordinate))
            elif coordinate == "x":
                triple = jacobi.generic(field.variable("x"))
            else:
                triple = jacobi.generic(field.spare("sn squared", coordinate))
            self._points[coordinate] = triple
        return self._points[coordinate]

    def require_any_mode(self, node: Node, scope: Scope) -> None:
        """Only a statement about all eigenvalues at once is algebraic in the couplings."""
        for index in node.children:
            if str(index.data) != "mu" or scope.get("mu") is not Generic.MODE:
                raise NotApplicable("it singles out an eigenvalue")

    def on_pole_order(self, node: Node, scope: Scope) -> Element:
        return self.number(-self._order(node.children[0], {**scope, "v": Generic.VALUE}))

    def _order(self, node: Node, scope: Scope) -> Fraction:
        """The order of the zero at v = 0."""
        if node.kind == "multiply":
            return sum((self._order(child, scope) for child in node.children), Fraction(0))
        if node.kind == "power":
            base, exponent = node.children
            if (power := rational_value(exponent.data, scope)).denominator == 1:
                return power * self._order(base, scope)
        value = self.scalar(node, scope)
        others = set(self.field.names) - {"z", "t", "x", "pi"}
        if not value or value.radicals & self.field.opaque or any(map(value.uses, others)):
            raise NotApplicable("it finds the poles of non-zero elliptic functions only")
        order, coefficient = leading_term(value, self.point("x"))
        if not has_no_zero(coefficient):
            raise NotApplicable("the order of a pole may change at some couplings")
        return Fraction(order)


def _identity(node: Node, scope: Scope, *more: object) -> object:
    return (node, *map(scope.get, node.free), *more)


def depends_on_mode(node: Node, scope: Scope, but: str = "") -> bool:
    """Whether a variable of `node` stands for the generic eigenvalue y, leaving aside `but`."""
    return any(scope.get(name) is Generic.MODE for name in node.free if name != but)


def _is_symbolic(rational: Node, scope: Scope) -> bool:
    return any(scope.get(name) is Generic.VALUE for name in rational.free)


def _whole_multiples(exponent: Node, scope: Scope) -> list[tuple[object, int]]:
    """An exponent as a sum of whole multiples of whole numbers such as 1, L and M/2."""
    known = {
        symbol: sympy.Integer(value)
        for symbol in exponent.data.free_symbols
        if isinstance(value := scope.get(symbol.name), int)
    }
    terms = sympy.expand(exponent.data.xreplace({M: 2 * M} | known)).as_coefficients_dict()
    if not all(count.is_Integer and size.is_integer for size, count in terms.items()):
        raise NotApplicable("a symbolic exponent is not a whole number")
    return [(size, int(count)) for size, count in terms.items()]
