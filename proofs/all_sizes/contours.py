"""(III.24) to (III.31b): the contour integrals are sums of residues at the u_μ."""

from collections.abc import Sequence
from typing import TypeAlias

from sympy import I, Sum, cos, cot, exp, pi, sin

from ising_exact.verifier.language.jacobi import t, u
from ising_exact.verifier.language.notation import Eq, Expression, at, diff, dual, minus
from ising_exact.verifier.language.quantities import (
    L,
    M,
    P_chi,
    P_lam,
    chi,
    every_mu,
    gamma,
    i,
    j,
    lam,
    m,
    n,
    omega,
    phi,
    round_all_zeros,
    round_eigenvalues,
    theta,
    u_mu,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.residues import chebyshev, no_other_poles, simple_poles
from ising_exact.verifier.theorems.outside.spectra import few_roots, lagrange_sum
from ising_exact.verifier.theorems.steps import Reason, Step, calculation, claim, step

from ..eigenvectors import chi_mu, phi_mu
from ..section_3_contours import (
    T_hat,
    a_n,
    along_L,
    along_M,
    halved_integral,
    partner,
    skew_integral,
    skew_sum,
    toeplitz,
    toeplitz_integrand,
    weight,
    with_log_derivative,
    with_one_bracket,
)
from ..section_3_hankel import h_n
from .polynomials import P_chi_in_brackets, P_lam_by_angles
from .spectrum import P_chi_is_product, chi_is_root, quantized, tz

Ranges: TypeAlias = Sequence[Sequence[object]]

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

growing = 1 - along_L  # e^(Lγ − θ), which is odd in u
phase = 1 - along_M
to_P = (1 - dual(t) ** 2) / (2 * I * sin(omega)) * partner  # P_χ(χ) divided by along_M
half_power = (1 - dual(t)) * (-tz * lam) ** (M / 2)
half_cosine = chebyshev(M / 2 + 1) - cos(phi) * chebyshev(M / 2)


def partner_times(factor: Expression) -> Expression:
    """factor × P_λ(λ) (1 + phase)/(1 − phase), by (C.6), in terms that are polynomials in λ."""
    terms = factor * cot(omega / 2) * half_cosine + factor * sin(phi) * chebyshev(M / 2)
    return -I * half_power * terms


def round_both(
    kernel: Expression, odd: Expression, R: Expression, value: Expression, where: Ranges
) -> Step:
    """∮ kernel × along_L/along_M dγ = value, if the odd part is odd/along_M dγ = R/P_λ dγ."""
    integrand = along_L / along_M * kernel * diff(gamma, u)
    odd_part = odd / along_M * diff(gamma, u)
    return calculation(
        round_all_zeros(integrand),
        (
            2 * round_eigenvalues(odd_part),
            *(brackets_not_zero, quantized, P_lam_by_angles),
            no_other_poles(integrand, odd_part, R / lam),
        ),
        (value, P_chi_in_brackets, *residues(odd * to_P * diff(gamma, u))),
        where=where,
    )


def moment_of(polynomial: Expression, where: Ranges) -> Step:
    """With the kernel χ × polynomial, which is even in u, the integral is a sum as in (III.23b)."""
    at_modes = Sum(at(weight * polynomial / P_chi.prime(chi), u, u_mu), every_mu)
    R = polynomial * (chi * P_lam(lam) - lam**L * partner_times(chi * exp(-theta))) / 2
    odd = chi * polynomial * (along_M - growing * (1 + phase)) / 2
    return round_both(chi * polynomial, odd, R, 4 * pi * I * at_modes, where)


hankel_integral = step(halved_integral, moment_of(chi ** (n - 1), each_n), where=each_n)
any_n = [(n, -M, M)]
skew_element = step(
    Eq(skew_sum, -skew_integral / (2 * pi * I)), moment_of(chebyshev(n) / 2, any_n), where=any_n
)

# With the odd kernel sin nφ it is one of Lagrange's sums, which vanishes for n < M.
sine_mu = sin((m + 1) * phi_mu) / sin(phi_mu)
lagrange = Sum(at(sine_mu, m, n - 1) / P_chi.prime(chi_mu), every_mu)
sine_integral = round_both(
    sin(n * phi),
    sin(n * phi) * (1 + phase - growing * along_M) / 2,
    chebyshev(n) * (partner_times(sin(phi)) - lam**L * exp(-theta) * sin(phi) * P_lam(lam)) / 2,
    2 * pi * minus(t) * (1 - dual(t) ** 2) * lagrange,
    each_n,
)
sine_integral_vanishes = step(
    Eq(sine_integral.statement.lhs, 0),
    sine_integral,
    P_chi_is_product,
    lagrange_sum(P_chi, chi_mu, sine_mu, 2, 1, m, n - 1),
    where=each_n,
)

PROOFS = [
    claim("III.27", hankel_integral),
    claim("III.28", hankel_integral),
    claim(
        "III.30a",
        step(Eq(a_n, at(a_n, n, -n)), sine_integral_vanishes.times(-1 / pi), where=each_n),
    ),
    claim(
        "III.31b",
        step(Eq(T_hat, toeplitz(-skew_integral / (2 * pi * I))), skew_element.at(n, i - j)),
    ),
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
