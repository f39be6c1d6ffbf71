# mypy: allow-subclassing-any
"""What textbooks have beside sn, cn and dn: k', elliptic integrals and theta functions.

The functions here take the parameter m = k², as it needs no root. All branches are principal. For
m > 1 that is the limit from Im m < 0, which agrees with the paper's K and makes k' = i √(k² − 1).
"""

import sympy
from sympy import I, pi

from ising_exact.verifier.language.modulus import Expression, K, Kp, k
from ising_exact.verifier.language.notation import Sealed, Term


class Special(Term):
    """A function that the ball judge encloses, and of which the exact judge knows nothing."""


class CompleteK(Special):
    """K(m)."""


class CompleteE(Special):
    """E(m)."""


class IncompleteE(Special):
    """E(φ | m)."""


class ThetaFunction(Special):
    """`ThetaFunction(x, tau, j, n)` is the n-th derivative by x of θ_j(x | τ), as in DLMF 20.2."""


def root(square: Expression) -> Expression:
    """The principal root, on which SymPy does no work."""
    return sympy.sqrt(Sealed(square))


def modulus_of(m: Expression) -> Expression:
    """A modulus of which m is the square."""
    return k if m == k**2 else root(m)


def parameter_of(modulus: Expression) -> Expression:
    """The square of a modulus."""
    square = modulus**2
    return square.args[0] if isinstance(square, Sealed) else square


def quarter_period(m: Expression) -> Expression:
    """K(m), by its name if it is K or K'."""
    return {k**2: K, 1 - k**2: Kp}.get(m) or CompleteK(m)


def period_ratio(m: Expression) -> Expression:
    """τ = iK'/K."""
    return I * quarter_period(1 - m) / quarter_period(m)


def nome(m: Expression) -> Expression:
    """q = exp(iπτ)."""
    return sympy.exp(I * pi * period_ratio(m))


def jacobi_theta(index: int, u: Expression, m: Expression, order: int = 0) -> Expression:
    """A theta function at πu/2K: Jacobi's H, H₁, Θ₁ and Θ for the indices 1 to 4."""
    return ThetaFunction(pi * u / (2 * quarter_period(m)), period_ratio(m), index, order)


def jacobi_zeta(u: Expression, m: Expression) -> Expression:
    """Z(u) = Θ'(u)/Θ(u)."""
    return pi / (2 * quarter_period(m)) * jacobi_theta(4, u, m, 1) / jacobi_theta(4, u, m)


def jacobi_epsilon(u: Expression, m: Expression) -> Expression:
    """The integral of dn² from 0 to u, which is Z(u) + uE/K."""
    return jacobi_zeta(u, m) + u * CompleteE(m) / quarter_period(m)


K_PRIME_MODULUS = root(1 - k**2)
