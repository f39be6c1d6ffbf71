"""Settles the sign in an equation whose squares agree, on a quadrant of the u-plane.

If no radicand crosses the negative axis, both sides are analytic on a connected set of u, z
and t. As (left − right)(left + right) = 0 there, one factor vanishes identically, and an
enclosure at one point shows which.
"""

from ising_exact.numbers.precision import working_precision
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.program import Node, rational_value
from ising_exact.verifier.engine.results import NotApplicable
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.judges.ball.evaluator import ball_evaluator
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.evaluator import ExactEvaluator
from ising_exact.verifier.judges.exact.field import IMAGINARY, Element
from ising_exact.verifier.judges.exact.roots import principal_root
from ising_exact.verifier.language.domains import Region

UNSETTLED = "the squares agree, but it cannot settle the sign"
CROSSING = "the squares agree, but a root may cross its cut"

_ANALYTIC = {"rational", "constant", "variable", "add", "multiply", "power", "jacobi", "component"}
_ANALYTIC |= {"phase", "eigenvalue", "eigenvalue_point"}
_BITS = 256


def signs_agree(problem: Problem, evaluator: ExactEvaluator, scope: Scope) -> bool:
    """Whether left = right, given that left = ±right at each point."""
    if problem.domain.region is Region.CELL or problem.variables != {"u"}:
        raise NotApplicable(UNSETTLED)
    for radicand in radicands(problem, scope):
        if not _avoids_the_cut(evaluator.scalar(radicand, scope), evaluator, scope):
            raise NotApplicable(CROSSING)
    site, point = granted.inside_quadrant(problem.domain.region)
    return is_equal_at(problem, site, {"u": point})


def radicands(problem: Problem, scope: Scope) -> list[Node]:
    """What stands under the roots, if the sides have no other cuts. K has one at k = 1."""
    if not problem.kinds <= _ANALYTIC or "K" in problem.constants:
        raise NotApplicable(UNSETTLED)
    powers = [node for node in problem.nodes() if node.kind in ("power", "phase")]
    roots = [node for node in powers if rational_value(node.children[1].data, scope) % 1]
    if any(node.kind == "phase" for node in roots):
        raise NotApplicable(UNSETTLED)
    return list(dict.fromkeys(node.children[0] for node in roots))


def is_equal_at(problem: Problem, site: Site, sample: Scope) -> bool:
    """Whether left = right at one point, given that left = ±right there."""
    with working_precision(_BITS):
        balls = ball_evaluator(site.z, site.t, 0, _BITS)
        ((left, right),) = balls.sides(problem.left, problem.right, balls.bound(sample))
        equal, opposite = left.overlaps(right), left.overlaps(-right)
    if equal == opposite:
        raise NotApplicable("the squares agree, but no sign can be read at the point that it tries")
    return bool(equal)


def _avoids_the_cut(radicand: Element, evaluator: ExactEvaluator, scope: Scope) -> bool:
    field = evaluator.field
    if radicand.radicals & field.opaque:
        return False
    if not radicand.uses("w"):
        return principal_root(radicand) is not None
    quotients = (
        radicand / evaluator.evaluate(f, scope) for f in granted.never_negative_in_quadrants()
    )
    quantities = (evaluator.evaluate(f, scope) for f in granted.never_real_in_quadrants())
    return any(map(is_positive, quotients)) or any(
        _is_real_affine(radicand, quantity) for quantity in quantities
    )


def _is_real_affine(radicand: Element, quantity: Element) -> bool:
    """Whether radicand = a × quantity + b, with a of one sign and b real."""
    roots = radicand.field.radicals_with("w")
    if quantity.radicals & roots:
        scale = radicand.split(roots)[1] / quantity.split(roots)[1]
    elif radicand.radicals or quantity.radicals:
        return False
    else:
        scale = _slope_in_w(radicand) / _slope_in_w(quantity)
    return _is_real(radicand - scale * quantity) and (is_positive(scale) or is_positive(-scale))


def _is_real(element: Element) -> bool:
    """Any other variable of the field may be complex: η is imaginary."""
    return element.is_of_couplings and not element.radicals & IMAGINARY


def _slope_in_w(element: Element) -> Element:
    top, bottom = element.terms[0], element.denominator
    slope = top.derivative("w") * bottom - top * bottom.derivative("w")
    return element.field.reduced({0: slope}, {i: 2 * n for i, n in element.poles.items()})


def is_positive(element: Element) -> bool:
    """Whether it is a rational function that is certainly positive for all 0 < z, t < 1."""
    root = principal_root(element) if element else None
    return root is not None and not root.radicals & IMAGINARY
