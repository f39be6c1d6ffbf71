"""The residue theorem, for the two contours of the paper."""

from sympy import I, Sum, pi

from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.notation import Expression, as_expression, at, diff
from ising_exact.verifier.language.quantities import (
    every_mu,
    mu,
    round_eigenvalues,
    u_mu,
)
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from ising_exact.verifier.theorems.algebra.terms import NotZero, Statement
from ising_exact.verifier.theorems.outside.listed import (
    RESIDUES,
    Instance,
    form_of,
    require_free_of,
)
from ising_exact.verifier.theorems.outside.matrices import holds

_EACH = (as_expression(every_mu),)


@form_of(RESIDUES)
def simple_poles(_case: IndexCase, above: Expression, below: Expression) -> Instance:
    """∮ above/below round the u_μ, where `above` is finite and `below` has simple zeros."""
    require_free_of(mu, above, below)
    slope = at(diff(below, u), u, u_mu)
    residues = Sum(at(above, u, u_mu) / slope, every_mu)
    return Instance(
        [holds(at(below, u, u_mu), 0, every_mu), Statement(NotZero(slope), _EACH)],
        [holds(round_eigenvalues(above / below), 2 * pi * I * residues)],
        regular=[(part, u, u_mu, _EACH) for part in (above, below)],
    )
