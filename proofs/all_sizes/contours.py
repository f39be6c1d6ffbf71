"""(III.24) to (III.31b): the contour integrals are sums of residues at the u_μ."""

from sympy import I, pi, sin

from ising_exact.verifier.language.jacobi import t, u
from ising_exact.verifier.language.notation import Eq, Expression, diff, dual
from ising_exact.verifier.language.quantities import (
    M,
    P_chi,
    chi,
    n,
    omega,
    round_all_zeros,
    round_eigenvalues,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.residues import simple_poles
from ising_exact.verifier.theorems.outside.spectra import few_roots
from ising_exact.verifier.theorems.steps import Reason, claim, step

from ..section_3_contours import (
    a_n,
    along_M,
    partner,
    toeplitz_integrand,
    weight,
    with_log_derivative,
    with_one_bracket,
)
from ..section_3_hankel import h_n
from .polynomials import P_chi_in_brackets
from .spectrum import chi_is_root, quantized

each_n = [(n, 1, M - 1)]
P_not_zero = step(
    NotZero(P_chi(chi) * P_chi.prime(chi)), few_roots(P_chi(chi)), few_roots(P_chi.prime(chi))
)
brackets = (1 - dual(t) ** 2) / (2 * I * sin(omega)) * along_M * partner
brackets_not_zero = step(NotZero(brackets), P_not_zero, P_chi_in_brackets)


def residues(above: Expression) -> tuple[Reason, ...]:
    """The reasons why ∮ above/P_χ(χ) round the u_μ is a sum over μ."""
    return brackets_not_zero, quantized, chi_is_root, simple_poles(above, P_chi(chi))


moment = weight * chi ** (n - 1) * diff(chi, u)

PROOFS = [
    claim("III.24a", step(Eq(h_n, with_log_derivative), *residues(moment), where=each_n)),
    claim(
        "III.24b",
        step(
            Eq(h_n, round_eigenvalues(moment / P_chi(chi)) / (2 * pi * I)),
            *residues(moment),
            where=each_n,
        ),
    ),
    claim(
        "III.26",
        step(
            Eq(h_n, round_eigenvalues(with_one_bracket * diff(chi, u)) / (2 * pi * I)),
            P_chi_in_brackets,
            *residues(moment * partner / 2),
            where=each_n,
        ),
    ),
    claim(
        "III.30b",
        step(
            Eq(a_n, round_all_zeros(toeplitz_integrand) / (2 * pi * I)),
            brackets_not_zero,
            where=[(n, -M, M)],
        ),
    ),
]
