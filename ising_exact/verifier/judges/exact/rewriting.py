"""Equivalent forms of an equation that bring it within reach of the exact field."""

from math import lcm

import sympy

from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.language.domains import Region
from ising_exact.verifier.language.jacobi import EllipticFunction, u
from ising_exact.verifier.language.notation import Eq, Expression


def rewritten(problem: Problem) -> Problem:
    """An equivalent problem."""
    left, right = _with_one_product(*problem.sides)
    if problem.domain.region is Region.CELL and problem.kinds.isdisjoint({"loop", "pole_order"}):
        left, right = _with_whole_multiples(left, right)
    return Problem.of(Eq(left, right), problem.domain)


def _with_one_product(left: Expression, right: Expression) -> tuple[Expression, Expression]:
    """a Π f = b Π g becomes a Π (f/g) = b, if the signs of the u_μ matter to f and g."""
    ours, theirs = (
        [factor for factor in sympy.Mul.make_args(side) if isinstance(factor, sympy.Product)]
        for side in (left, right)
    )
    if len(ours) != 1 or len(theirs) != 1 or ours[0].limits != theirs[0].limits:
        return left, right
    if not (ours[0].has(EllipticFunction) and theirs[0].has(EllipticFunction)):
        return left, right
    quotient = sympy.Product(ours[0].function / theirs[0].function, *ours[0].limits)
    return left / ours[0] * quotient, right / theirs[0]


def _with_whole_multiples(left: Expression, right: Expression) -> tuple[Expression, Expression]:
    """What holds for all u holds for 2u, in which sn(u/2) is within reach."""
    arguments = [f.args[0] for side in (left, right) for f in side.atoms(EllipticFunction)]
    multiples = [argument.coeff(u) for argument in arguments]
    scale = lcm(*(multiple.q for multiple in multiples if multiple.is_Rational))
    return left.xreplace({u: scale * u}), right.xreplace({u: scale * u})
