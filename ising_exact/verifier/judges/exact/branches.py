"""Settles the sign in an equation whose squares agree, on a quadrant of the u-plane.

If no radicand crosses the negative axis, both sides are analytic on a connected set of u, z
and t. As (left − right)(left + right) = 0 there, one factor vanishes identically, and an
enclosure at one point shows which.
"""

from fractions import Fraction

from ising_exact.numbers.precision import working_precision
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.engine.sampling import Gaussian
from ising_exact.verifier.judges.ball.evaluator import ball_evaluator
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import IMAGINARY, Element
from ising_exact.verifier.judges.exact.roots import principal_root
from ising_exact.verifier.language.domains import Region
from ising_exact.verifier.language.jacobi import eta, sn, u
from ising_exact.verifier.language.notation import plus
from ising_exact.verifier.language.quantities import lam, zeta

# sn² is real only on the lines of the quarter-period lattice, and |k sn²| = 1 only half way
# between its horizontal lines. Hence, inside either quadrant:
_NEVER_REAL = (lam, 1 / lam, plus(lam), zeta, 1 / zeta)
_NEVER_NEGATIVE = (sn(u + eta) ** 2, sn(u - eta) ** 2, sn(u + eta) ** -2, sn(u - eta) ** -2)

_ANALYTIC = {"rational", "constant", "variable", "add", "multiply", "power", "jacobi", "component"}
_BITS = 256


def signs_agree(problem: Problem, evaluator: ExactEvaluator, scope: Scope) -> bool:
    """Whether left = right, given that left = ±right at each point."""
    is_plain = (
        problem.kinds <= _ANALYTIC and problem.variables == {"u"} and "K" not in problem.constants
    )
    if problem.domain.region is Region.CELL or not is_plain:
        raise NotApplicable("the squares agree, but it cannot settle the sign")
    for node in problem.nodes():
        is_root = node.kind == "power" and not node.children[1].data.is_Integer
        if is_root and not _avoids_the_cut(
            evaluator.scalar(node.children[0], scope), evaluator, scope
        ):
            raise NotApplicable("the squares agree, but a root may cross its cut")
    side = 1 if problem.domain.region is Region.QUADRANT else -1
    with working_precision(_BITS):
        # k = 5/9, K = 1.72 and K'/2 = 1.03.
        balls = ball_evaluator(Fraction(1, 2), Fraction(2, 3), 0, _BITS)
        witness = balls.bound({"u": Gaussian(Fraction(7 * side, 10), Fraction(2, 5))})
        ((left, right),) = balls.sides(problem.left, problem.right, witness)
        equal, opposite = left.overlaps(right), left.overlaps(-right)
    if equal == opposite:
        raise NotApplicable("the squares agree, but both sides vanish where the sign is read")
    return bool(equal)


def _avoids_the_cut(radicand: Element, evaluator: ExactEvaluator, scope: Scope) -> bool:
    field = evaluator.field
    if radicand.radicals & field.opaque:
        return False
    if not radicand.uses("w"):
        return principal_root(radicand) is not None
    if any(_is_positive(radicand / evaluator.evaluate(f, scope)) for f in _NEVER_NEGATIVE):
        return True
    return any(_is_real_affine(radicand, evaluator.evaluate(f, scope)) for f in _NEVER_REAL)


def _is_real_affine(radicand: Element, quantity: Element) -> bool:
    """Whether radicand = a × quantity + b, with a of one sign and b real."""
    roots = radicand.field.radicals_with("w")
    if quantity.radicals & roots:
        scale = radicand.split(roots)[1] / quantity.split(roots)[1]
    elif radicand.radicals or quantity.radicals:
        return False
    else:
        scale = _slope_in_w(radicand) / _slope_in_w(quantity)
    offset = radicand - scale * quantity
    is_real = not offset.uses("w") and not offset.radicals & IMAGINARY
    return is_real and (_is_positive(scale) or _is_positive(-scale))


def _slope_in_w(element: Element) -> Element:
    top, bottom = element.terms[0], element.denominator
    slope = top.derivative("w") * bottom - top * bottom.derivative("w")
    return element.field.reduced({0: slope}, {i: 2 * n for i, n in element.poles.items()})


def _is_positive(element: Element) -> bool:
    root = principal_root(element) if element else None
    return root is not None and not root.radicals & IMAGINARY
