"""Other forms of an equation that bring it within reach of the exact field."""

from math import lcm

import sympy

from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.language.binding import substitute
from ising_exact.verifier.language.domains import Region
from ising_exact.verifier.language.jacobi import EllipticFunction, u
from ising_exact.verifier.language.notation import Eq


def with_one_product(problem: Problem) -> Problem | None:
    """a Π f = b Π g follows from a Π (f/g) = b, in which the signs of the u_μ may cancel."""
    left, right = problem.sides
    ours, theirs = (
        [factor for factor in sympy.Mul.make_args(side) if isinstance(factor, sympy.Product)]
        for side in (left, right)
    )
    if len(ours) != 1 or len(theirs) != 1 or ours[0].limits != theirs[0].limits:
        return None
    if not (ours[0].has(EllipticFunction) and theirs[0].has(EllipticFunction)):
        return None
    quotient = sympy.Product(ours[0].function / theirs[0].function, *ours[0].limits)
    return Problem.of(Eq(left / ours[0] * quotient, right / theirs[0]), problem.domain)


def with_whole_multiples(problem: Problem) -> Problem:
    """What holds for all u holds for 2u, in which sn(u/2) is within reach."""
    arguments = [f.args[0] for side in problem.sides for f in side.atoms(EllipticFunction)]
    scaled = {}
    for symbol in sympy.Tuple(*arguments).free_symbols:
        if symbol.name in problem.numbers and (symbol != u or problem.domain.region is Region.CELL):
            multiples = [argument.coeff(symbol) for argument in arguments]
            if (scale := lcm(*(multiple.q for multiple in multiples if multiple.is_Rational))) > 1:
                scaled[symbol] = scale * symbol
    if not scaled:
        return problem
    return Problem.of(Eq(*(substitute(side, scaled) for side in problem.sides)), problem.domain)
