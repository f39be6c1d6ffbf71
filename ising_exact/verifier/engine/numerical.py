"""What the two numerical judges have in common. They share no arithmetic and no function."""

from fractions import Fraction

from ising_exact.verifier.engine.evaluation import Evaluator, Scope, Value
from ising_exact.verifier.engine.linear_algebra import Number
from ising_exact.verifier.engine.program import Node, rational_value, whole_value
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.engine.sampling import Gaussian, arbitrary_number


class NumericalEvaluator(Evaluator[Number]):
    """An evaluator in which every variable has a value."""

    def __init__(self, seed: int, capacity: int = 5000) -> None:
        super().__init__(capacity)
        self.seed = seed
        self._values: dict[Gaussian, Value] = {}

    def complex_number(self, value: Gaussian) -> Number:
        """A complex number with rational parts."""
        raise NotImplementedError

    def exp(self, value: Number) -> Number:
        """The exponential."""
        raise NotImplementedError

    def amplitude(self, value: Number) -> Number:
        """The Jacobi amplitude."""
        raise NotImplementedError

    def bound(self, sample: Scope) -> Scope:
        """A scope for a sample point. Equal points give the same objects, and so share work."""
        for value in sample.values():
            if isinstance(value, Gaussian) and value not in self._values:
                self._values[value] = Value(self.complex_number(value))
        return {name: self._values.get(value, value) for name, value in sample.items()}

    def mode(self, node: Node, scope: Scope) -> int:
        """The index of an eigenvalue, counted from 0."""
        mu = rational_value(node.children[0].data, scope)
        if mu not in range(1, scope["M"] + 1):
            raise NotApplicable(f"there is no eigenvalue number {mu} at M = {scope['M']}")
        return int(mu) - 1

    def on_member(self, node: Node, scope: Scope) -> Number:
        index = whole_value(node.children[0].data, scope)
        return self.complex_number(arbitrary_number(node.data, index, self.seed))

    def on_amplitude(self, node: Node, scope: Scope) -> Number:
        return self.amplitude(self.scalar(node.children[0], scope))

    def on_power_of_exp(self, node: Node, scope: Scope) -> Number:
        argument, multiple = (self.scalar(child, scope) for child in node.children)
        return self.exp(argument * multiple)

    def on_phase(self, node: Node, scope: Scope) -> Number:
        """exp(i c am x). For whole c it is (cn x + i sn x)^c, which has no cuts."""
        jacobi, multiple = node.children
        i, exponent = self.constants["I"], rational_value(multiple.data, scope)
        if exponent.denominator == 1:
            sn, cn, _ = self.value(jacobi, scope)
            return self.power(cn + i * sn, Fraction(exponent))
        angle = self.amplitude(self.scalar(jacobi.children[0], scope))
        return self.exp(i * self.number(exponent) * angle)
