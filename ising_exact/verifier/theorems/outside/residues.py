# mypy: allow-subclassing-any
"""The residue theorem, for the two contours of the paper."""

from typing import Any

import sympy
from sympy import I, Sum, pi, sin

from ising_exact.verifier.language.jacobi import u
from ising_exact.verifier.language.notation import Abbreviation, Expression, at, diff
from ising_exact.verifier.language.quantities import (
    P_lam,
    every_mu,
    lam,
    mu,
    phi,
    pole_order,
    round_all_zeros,
    round_eigenvalues,
    u_mu,
)
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from ising_exact.verifier.theorems.algebra.size_free import denominator, order_of_pole
from ising_exact.verifier.theorems.algebra.terms import (
    NotZero,
    Statement,
    free,
    has_index,
    is_index,
    opened,
)
from ising_exact.verifier.theorems.algebra.unknowns import multiples
from ising_exact.verifier.theorems.outside.arguments import Number
from ising_exact.verifier.theorems.outside.listed import (
    RESIDUES,
    Instance,
    form_of,
    require,
    require_free_of,
)
from ising_exact.verifier.theorems.outside.matrices import holds
from ising_exact.verifier.theorems.outside.spectra import DISTINCT, EACH_MU


@form_of(RESIDUES)
def simple_poles(_case: IndexCase, above: Number, below: Number) -> Instance:
    """∮ above/below du round the u_μ is 2πi Σ above/below' there, if both are meromorphic in u and
    finite at each u_μ, where below = 0 and below' ≠ 0.
    """
    require_free_of(mu, above, below)
    slope = at(diff(below, u), u, u_mu)
    residues = Sum(at(above, u, u_mu) / slope, every_mu)
    return Instance(
        [holds(at(below, u, u_mu), 0, every_mu), Statement(NotZero(slope), EACH_MU)],
        [holds(round_eigenvalues(above / below), 2 * pi * I * residues)],
        regular=[(part, u, u_mu, EACH_MU) for part in (above, below)],
    )


class chebyshev(Abbreviation):
    """sin(nφ)/sin φ, which is a polynomial in cos φ for any whole n."""

    def meaning(self) -> Expression:
        return sin(self.args[0] * phi) / sin(phi)

    def typeset(self, printer: Any) -> str:
        return str(printer._print(self.meaning()))


def _is_laurent(f: Expression, case: IndexCase) -> bool:
    """Whether it is plainly a polynomial in λ(u) and 1/λ(u)."""
    if not has_index(opened(f)):
        found = denominator(opened(f))
        only_at_0 = all(pole.is_variable or u not in pole.variables for pole in found.poles)
        return free(opened(f)) <= {u} and found.is_rational_in_u and only_at_0
    if f.is_Add or f.is_Mul:
        plain = f.func(*(part for part in f.args if not has_index(opened(part))))
        others = (part for part in f.args if has_index(opened(part)))
        return all(_is_laurent(part, case) for part in (plain, *others))
    if f.is_Pow:
        return case.implies(case.whole(f.exp)) and _is_laurent(f.base, case)
    if isinstance(f, chebyshev):
        case.whole(f.args[0])
        return True
    return bool(f == P_lam(lam) or is_index(f))


@form_of(RESIDUES)
def no_other_poles(case: IndexCase, f: Number, odd: Number, R: Number) -> Instance:
    """∮ f du round all zeros is twice ∮ odd du round the u_μ, if f is meromorphic, f(−u) = f(u) − 2
    odd, odd = R λ'/P_λ(λ) with a Laurent polynomial R in λ, the λ_μ are distinct, and λ' ≠ 0 at the
    u_μ. The points (II.18) come in pairs ±u, so the even part gives nothing, and the odd part has
    poles only at λ = 0, ∞ and the λ_μ.
    """
    require_free_of(mu, f, odd, R)
    require(_is_laurent(R, case), "it is not plainly a Laurent polynomial in λ")
    return Instance(
        [
            DISTINCT,
            holds(at(f, u, -u), f - 2 * odd),
            holds(odd * P_lam(lam), R * diff(lam, u)),
            Statement(NotZero(at(diff(lam, u), u, u_mu)), EACH_MU),
        ],
        [holds(round_all_zeros(f), 2 * round_eigenvalues(odd))],
        regular=[(f, u, u, ())],
    )


def _order(f: Expression, point: Expression, case: IndexCase) -> Expression:
    if not has_index(f):
        return sympy.Integer(order_of_pole(f, point))
    if f.is_Mul:
        return sympy.Add(*(_order(factor, point, case) for factor in f.args))
    if f.is_Pow:
        case.whole(f.exp)
        return f.exp * _order(f.base, point, case)
    if isinstance(f, sympy.exp):
        parts = multiples(f.args[0]).items()
        require(all(not has_index(angle) and case.whole(c) for angle, c in parts), "no power")
        return sympy.Add(*(c * order_of_pole(sympy.exp(angle), point) for angle, c in parts))
    require(f.is_Add and len(f.args) == 2, "the order of a pole cannot be read off")
    first, second = (_order(term, point, case) for term in f.args)
    if case.at_least(first, second + 1):
        return first
    require(case.at_least(second, first + 1), "the leading terms of a sum may cancel")
    return second


@form_of(RESIDUES)
def order_by_factors(case: IndexCase, f: Number, point: Number) -> Instance:
    """The order of f at a point follows from those of the elliptic functions of whose whole powers
    it is made: orders add in a product, and a sum of two terms of different orders has the higher
    one. So f is not 0.
    """
    order = _order(opened(f), opened(point), case)
    return Instance([], [Statement(NotZero(f)), holds(pole_order(f, point), order)])
