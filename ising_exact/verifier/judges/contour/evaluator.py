"""Evaluates expressions in mpmath, with the eigenvalues and the integrals from contours."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ising_exact.elliptic import Circle, Integral, Jacobi, UPlane, context, integrate
from ising_exact.elliptic.numbers import Number
from ising_exact.errors import ComputationError
from ising_exact.verifier.engine.evaluation import Scope, Triple, Value
from ising_exact.verifier.engine.numerical import NumericalEvaluator
from ising_exact.verifier.engine.program import Node, rational_value, translate
from ising_exact.verifier.engine.sampling import Gaussian
from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.notation import diff
from ising_exact.verifier.language.quantities import P_lam, lam

_ROUGH_DIGITS = 30
_MODE_DIGITS = 130
LARGEST_EXPONENT = 10**5


class Moved(NamedTuple):
    """A coupling, η, or the first arbitrary number of a family, at a node of a contour."""

    name: str
    value: Number


class ContourEvaluator(NumericalEvaluator[Number]):
    """The values at the couplings z and t, to about `digits` digits."""

    def __init__(self, z: Fraction, t: Fraction, seed: int, digits: int, moved: Moved | None):
        super().__init__(seed, capacity=200 if moved else 5000)
        self._couplings, self.digits, self._moved = (z, t), digits, moved
        self.context = ctx = context(digits)
        self.zero = ctx.mpf(0)
        self._at_nodes: dict[Number, Value] = {}
        self._modes: dict[int, list[Number]] = {}
        self.k = (t - 1 / t) / (z - 1 / z)  # (II.8)
        self.constants = {"z": self.number(z), "t": self.number(t), "k": self.number(self.k)}
        self.constants |= {"I": ctx.j, "pi": +ctx.pi}
        if moved and moved.name in ("z", "t"):
            self.constants[moved.name] = moved.value
            z_, t_ = self.constants["z"], self.constants["t"]
            self.constants["k"] = (t_ - 1 / t_) / (z_ - 1 / z_)
        elif moved and moved.name == "eta":
            # (II.9) gives 1/t₋ and (II.8) gives 1/z₋. Of two roots, 0 < t, z < 1 picks this.
            inverse = ctx.j * self.jacobi.at(2 * moved.value).sn
            for name, value in (("t", inverse), ("z", inverse * self.constants["k"])):
                self.constants[name] = -value / (1 + ctx.sqrt(1 + value**2))
            self.constants["eta"] = moved.value

    @cached_property
    def jacobi(self) -> Jacobi:
        """The Jacobi functions of the modulus k."""
        return _jacobi(self.k, self.digits)

    def number(self, value: Fraction | int) -> Number:
        return self.context.mpf(value.numerator) / value.denominator

    def complex_number(self, value: Gaussian) -> Number:
        return self.context.mpc(self.number(value.real), self.number(value.imag))

    def dot(self, pairs: Sequence[tuple[Number, Number]]) -> Number:
        return self.context.fdot(pairs)

    def root(self, value: Number, degree: int) -> Number:
        return self.context.sqrt(value) if degree == 2 else self.context.root(value, degree)

    def exp(self, value: Number) -> Number:
        # mpmath would spend hours on the exponent of exp(exp(100)).
        return self.context.exp(value) if abs(value) < LARGEST_EXPONENT else self.context.nan

    def amplitude(self, value: Number) -> Number:
        return self.jacobi.at(value).am

    def at_node(self, position: Number) -> Value:
        """A variable at a node of a contour. Claims that meet at a node share their work."""
        return self._at_nodes.setdefault(position, Value(position))

    def adopted(self, scope: Scope) -> Scope:
        """The scope of another evaluator, whose numbers would impose their own precision."""
        return {
            name: self.at_node(self.context.mpc(x.number)) if isinstance(x, Value) else x
            for name, x in scope.items()
        }

    def constant(self, name: str) -> Number:
        """z, t, k, eta, K or Kp."""
        if name not in self.constants:
            t = self._couplings[1]
            self.constants["K"], self.constants["Kp"] = self.jacobi.K, self.jacobi.K_prime
            if "eta" not in self.constants:  # (II.9)
                self.constants["eta"] = self.arcsn(-1j * self.number(2 / (t - 1 / t))) / 2
        return self.constants[name]

    def first_kind(self, angle: Number, modulus: Number) -> Number:
        """F(φ, k), (II.2)."""
        return self.context.ellipf(angle, modulus**2)

    def arcsn(self, sn: Number) -> Number:
        """The principal inverse of sn."""
        return sn * self.context.elliprf(1 - sn**2, 1 - (self.constants["k"] * sn) ** 2, 1)

    def on_constant(self, node: Node, scope: Scope) -> Number:
        return self.constant(node.data)

    def on_member(self, node: Node, scope: Scope) -> Number:
        is_first = rational_value(node.children[0].data, scope) == 1
        if self._moved and self._moved.name == f"{node.data}_1" and is_first:
            return self._moved.value
        return super().on_member(node, scope)

    def on_log(self, node: Node, scope: Scope) -> Number:
        return self.context.log(self.scalar(node.children[0], scope))

    def on_jacobi(self, node: Node, scope: Scope) -> Triple[Number]:
        values = self.jacobi.at(self.scalar(node.children[0], scope))
        return values.sn, values.cn, values.dn

    def on_arcsn(self, node: Node, scope: Scope) -> Number:
        return self.arcsn(self.scalar(node.children[0], scope))

    def on_first_kind(self, node: Node, scope: Scope) -> Number:
        return self.first_kind(*(self.scalar(child, scope) for child in node.children))

    # Contours

    @cached_property
    def spacing(self) -> Number:
        """A length below the distances between 0, ±η, iK'/2 and the edge of the cell."""
        height, eta = self.constant("Kp"), self.constant("eta").imag
        return context(15).mpf(min(eta, height / 2 - eta, self.jacobi.real_K))

    def _integral(
        self,
        integrand: Callable[["ContourEvaluator", Value], Any],
        contour: Circle | list[Circle],
        spare_digits: int = 0,
    ) -> Integral:
        """The digits are relative to the integrand. The judge notices if too many cancel."""

        def at(position: Number) -> Any:
            evaluator = contour_evaluator(*self._couplings, self.seed, position.context.dps)
            return integrand(evaluator, evaluator.at_node(position))

        return integrate(at, contour, digits=self.digits + spare_digits, cancellation=0)

    def _circles_round_modes(self, M: int) -> list[Circle]:
        """So small that the quadrature converges at once. The centres need only be near."""
        shrink = min(self.digits // 8, 20)
        centres = UPlane(*self._couplings, digits=_ROUGH_DIGITS + 2 * shrink).u_mu(M)
        return [Circle(centre, self.spacing / 10**shrink) for centre in centres]

    def modes(self, M: int) -> list[Number]:
        """The u_μ, as zeros of det(λ(u) − T), by the argument principle."""
        if M not in self._modes:
            # One search serves all nearby precisions.
            digits = -(-self.digits // _MODE_DIGITS) * _MODE_DIGITS
            finder = contour_evaluator(*self._couplings, self.seed, digits)
            if finder is self:
                self._modes[M] = [self._zero_in(c, M) for c in self._circles_round_modes(M)]
            else:
                self._modes[M] = [+self.context.mpc(point) for point in finder.modes(M)]
        return self._modes[M]

    def _zero_in(self, circle: Circle, M: int) -> Number:
        logarithmic_derivative = translate(diff(P_lam(lam), u) / P_lam(lam))

        def moments(evaluator: ContourEvaluator, point: Value) -> list[Number]:
            value = evaluator.value(logarithmic_derivative, {"u": point, "M": M})
            return [value, value * point.number]

        turn = 2j * self.context.pi
        count, zero = (value / turn for value in self._integral(moments, circle).value)
        if abs(count - 1) > 0.01:
            raise ComputationError("a circle round u_μ does not hold exactly one zero")
        return zero

    def on_eigenvalue_point(self, node: Node, scope: Scope) -> Number:
        return self.modes(scope["M"])[self.mode(node, scope)]

    def on_eigenvalue(self, node: Node, scope: Scope) -> Number:
        # T is real and symmetric. Rounding noise in the imaginary part would flip roots.
        return self.evaluate(lam, {"u": self.at_node(self.on_eigenvalue_point(node, scope))}).real

    def on_loop(self, node: Node, scope: Scope) -> Number:
        def integrand(evaluator: ContourEvaluator, point: Value) -> Number:
            return evaluator.scalar(node.children[0], evaluator.adopted(scope) | {"u": point})

        if node.data == "single":
            return self._integral(integrand, self._circles_round_modes(scope["M"])).value
        # Tiny circles need few nodes. A pole of order n then cancels (n − 1) × shrink digits.
        shrink = self.digits // 6 + 1
        eta, far = self.constant("eta"), 1j * self.constant("Kp") - self.constant("eta")
        radius = self.spacing / 10**shrink
        circles = [Circle(pole, radius, clockwise=True) for pole in (eta, -eta, far, -far)]
        return self._integral(integrand, circles, spare_digits=9 * shrink).value

    def on_pole_order(self, node: Node, scope: Scope) -> Number:
        """By the argument principle."""

        def integrand(evaluator: ContourEvaluator, point: Value) -> Number:
            function, slope = evaluator.operands(node, evaluator.adopted(scope) | {"v": point})
            return slope / function

        circle = Circle(0, self.spacing / 10**12)
        return self._integral(integrand, circle).value / (-2j * self.context.pi)


@lru_cache(maxsize=256)
def _jacobi(k: Fraction, digits: int) -> Jacobi:
    return Jacobi(k, digits=digits)


@lru_cache(maxsize=256)
def contour_evaluator(z: Fraction, t: Fraction, seed: int, digits: int) -> ContourEvaluator:
    """The evaluator that all claims share."""
    return ContourEvaluator(z, t, seed, digits, None)


@lru_cache(maxsize=1024)
def moved_evaluator(
    z: Fraction, t: Fraction, seed: int, moved: Moved, digits: int
) -> ContourEvaluator:
    """The same, with one parameter at a node of a contour."""
    return ContourEvaluator(z, t, seed, digits, moved)
