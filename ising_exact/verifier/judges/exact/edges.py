"""Settles the sign in an equation whose squares agree, at the points u_μ.

They lie on three edges, each of which is connected as the couplings vary. There λ is real, so
every term of an element is real or imaginary throughout. A radicand whose imaginary part has no
zero never meets its cut, and a real one without a zero stays on it or off it. Then both sides
are analytic along the edge, and one enclosure gives the sign, as on a quadrant.
"""

from collections.abc import Iterable

from flint import fmpq

from ising_exact.model.regime import Regime
from ising_exact.numbers.precision import to_rational
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.branches import CROSSING, UNSETTLED, is_equal_at, radicands
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import (
    Element,
    Polynomial,
    Terms,
    bits,
    coefficients_in,
)
from ising_exact.verifier.judges.exact.granted import ModeEdge
from ising_exact.verifier.judges.exact.roots import has_no_zero, is_finite, principal_root
from ising_exact.verifier.language.jacobi import t, z


def signs_agree_at_modes(
    problem: Problem, evaluator: ExactEvaluator, scope: Scope, modes: Iterable[int]
) -> bool:
    """Whether left = right at these μ and the M of `scope`, given that left = ±right there."""
    if problem.numbers or scope["M"] % 2:
        raise NotApplicable(UNSETTLED)
    values = [evaluator.scalar(node, scope) for node in radicands(problem, scope)]
    edges = _Edges(evaluator)
    sizes = {name: value for name, value in scope.items() if isinstance(value, int)}

    def agrees(mu: int, is_soft: bool) -> bool:
        edge, site = granted.edge_of(mu, is_soft=is_soft)
        if not all(edges.keeps_its_side(value, edge) for value in values):
            raise NotApplicable(CROSSING)
        return is_equal_at(problem, site, sizes | {"mu": mu})

    modes, regimes = list(modes), problem.regimes
    phases = {regime is Regime.SOFT_MODE for regime in regimes}
    for mu in modes:
        if not all(agrees(mu, is_soft) for is_soft in (sorted(phases) if mu == 1 else [False])):
            return False
    # Where u₁ turns the corner, the equation follows from either edge by continuity.
    if 1 in modes and Regime.ORDERED in regimes:
        is_continuous = all(map(edges.is_continuous_at_corner, values))
        is_real = all(not edges.parts(value, ModeEdge.SOFT)[1] for value in values)
        if not (is_continuous or (is_real and agrees(1, is_soft=True))):
            raise NotApplicable("the squares agree, but a root may jump where u₁ turns soft")
    return True


class _Edges:
    """Functions of y = λ_μ along the edges."""

    def __init__(self, evaluator: ExactEvaluator) -> None:
        self._evaluator, self._field = evaluator, evaluator.field
        y = self._field.variable("y")
        gaps = (y - evaluator.evaluate(landmark, {}) for landmark in granted.landmarks())
        self._factors = {index for gap in gaps for index in gap.inverse().poles}

    def keeps_its_side(self, radicand: Element, edge: ModeEdge) -> bool:
        """Whether it never crosses the negative axis, nor leaves it, nor passes through 0."""
        if not is_finite(radicand, self._factors):
            return False
        real, imaginary = self.parts(radicand, edge)
        return not radicand or has_no_zero(imaginary or real, self._factors)

    def parts(self, element: Element, edge: ModeEdge) -> tuple[Element, Element]:
        """The real terms and the imaginary ones, if no radical has a zero on the edge."""
        values = map(to_rational, granted.on_edge(edge))
        point: dict[str | int, fmpq] = dict(zip("zty", values, strict=True))
        imaginary = 0
        for radical in bits(element.radicals):
            if self._field.square(radical).terms[0].subs(point).leading_coefficient() < 0:
                imaginary |= radical
        halves: tuple[Terms, ...] = {}, {}
        for mask, numerator in element.terms.items():
            halves[(mask & imaginary).bit_count() % 2][mask] = numerator
        real, other = (self._field.reduced(terms, element.poles) for terms in halves)
        return real, other

    def is_continuous_at_corner(self, radicand: Element) -> bool:
        """Whether its root is, as λ falls to z/t along the lower edge."""
        real, imaginary = self.parts(radicand, ModeEdge.LOWER)
        if not real or not imaginary:
            return True
        if real.radicals & self._field.radicals_with("y"):
            return False
        corner, field = self._evaluator.evaluate(z / t, {}), self._field

        def at_corner(polynomial: Polynomial) -> Element:
            coefficients = list(map(field.polynomial, coefficients_in(polynomial, "y")))
            value: Element = self._evaluator.horner(coefficients, corner)
            return value

        if not (below := at_corner(real.denominator)):
            return False
        limit = field.total(field.monomial(mask) * at_corner(p) for mask, p in real.terms.items())
        root = principal_root(limit / below)
        return root is not None and bool(root) and not self.parts(root, ModeEdge.LOWER)[1]
