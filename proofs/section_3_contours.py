"""Section III, (III.24) to (III.31): contour integrals, and the Toeplitz forms."""

from typing import Any

from sympy import I, Integer, Sum, Symbol, cot, exp, log, pi, sin

from ising_exact.verifier.language.claims import Claim, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import K, Kp, eta, t, u
from ising_exact.verifier.language.matrix_notation import (
    Grid,
    Table,
    det,
    pfaffian,
    transpose,
)
from ising_exact.verifier.language.notation import (
    Eq,
    Expression,
    at,
    diff,
    dual,
    minus,
    named,
    plus,
)
from ising_exact.verifier.language.quantities import (
    L,
    M,
    P_chi,
    Z,
    chi,
    every_mu,
    gamma,
    i,
    j,
    n,
    omega,
    phi,
    pole_order,
    psi,
    round_all_zeros,
    round_eigenvalues,
    swap,
    theta,
    u_mu,
    zeta,
)

from .eigenvectors import (
    chi_mu,
    each_mu,
    gamma_mu,
    phi_mu,
    theta_mu,
)
from .section_3_hankel import Z_1, H, each_n, h_n, half_columns, half_rows, hankel
from .section_3_spectrum import exponent

c = Symbol("c")
shifted_h_n = Sum(
    2 * I * dual(t) * exp(exponent) / P_chi.prime(chi_mu) * (chi_mu + c) ** (n - 1), every_mu
)
weight = 2 * I * dual(t) * exp(L * gamma - theta + psi)
with_log_derivative = round_eigenvalues(
    weight / P_chi.prime(chi) * chi ** (n - 1) * diff(log(P_chi(chi)), chi) * diff(chi, u)
) / (2 * pi * I)
along_L, along_M = 1 - exp(L * gamma - theta), 1 - exp(I * (M * phi - omega))
partner = 1 + exp(-I * (M * phi - omega))
with_one_bracket = exp(L * gamma - theta + psi) / along_M * minus(t) * sin(omega) * chi ** (n - 1)
hankel_integrand = along_L / along_M * chi**n * diff(gamma, u)
toeplitz_integrand = along_L / along_M * zeta**-n * diff(gamma, u)
hankel_integral = Eq(h_n, round_all_zeros(hankel_integrand) / (2 * pi * I))
halved_integral = Eq(h_n, round_all_zeros(hankel_integrand) / (4 * pi * I))
HALVED: dict[str, Any] = {
    "correction": halved_integral,
    "erratum": "1/(2πi) should read 1/(4πi)",
    "note": "The added 1 cancels only on a contour round both u_μ and −u_μ, which doubles the "
    "integral",
}
u_0_inf, u_inf_inf, u_inf_0, u_0_0 = I * Kp - eta, eta, -eta, eta - I * Kp


def pole_orders(integrand: Expression) -> Expression:
    """At the four points (II.18), in the paper's order."""
    function = named("integrand", r"\text{integrand}", integrand)
    return Grid([pole_order(function, point) for point in (u_0_inf, u_inf_inf, u_inf_0, u_0_0)])


def toeplitz(element: Expression) -> Expression:
    """The M × M matrix whose entry (i, j) is `element` at n = i − j."""
    return Table(at(element, n, i - j), (i, 0, M - 1), (j, 0, M - 1))


# Toeplitz matrices. The symbol b is that of the moments (1/π) ∮ b χ^(n−1) dζ₊ in (III.27).
symbol_b = named("b", r"b(\zeta_{+})", along_L / along_M * chi * diff(gamma, plus(zeta)) / (2 * I))
symbol_a = named("a", r"a(\zeta)", exp(-psi) * symbol_b)
a_n = named(
    "a[n]", "a_{n}", round_all_zeros(symbol_a * exp(-I * n * phi) * diff(phi, u)) / (2 * pi)
)
toeplitz_plus_hankel = at(a_n, n, i - j) + at(a_n, n, i + j + 1)
skew_weight = 2 * I * dual(t) * exp(L * gamma_mu - theta_mu) / (P_chi.prime(chi_mu) * sin(phi_mu))
skew_sum = Sum(skew_weight * cot(phi_mu / 2) * sin(n * phi_mu), every_mu)
skew_integral = round_all_zeros(along_L / along_M * cot(phi / 2) * sin(n * phi) * diff(gamma, u))
T_hat = named("T_hat", r"\hat{\mathbf{T}}", toeplitz(skew_sum))

CLAIMS = [
    Claim("III.24a", Eq(h_n, with_log_derivative), each_n),
    Claim(
        "III.24b",
        Eq(
            h_n,
            round_eigenvalues(weight / P_chi(chi) * chi ** (n - 1) * diff(chi, u)) / (2 * pi * I),
        ),
        each_n,
    ),
    Claim("III.25", Eq(P_chi(chi), (1 - dual(t) ** 2) / (2 * I * sin(omega)) * along_M * partner)),
    *in_text("III.25", at(along_M, u, u_mu), 0, domain=each_mu),
    *in_text("III.25", at(partner, u, u_mu + I * Kp), 0, domain=each_mu),
    Claim(
        "III.26", Eq(h_n, round_eigenvalues(with_one_bracket * diff(chi, u)) / (2 * pi * I)), each_n
    ),
    *in_text("III.26", along_L, swap(along_M)),
    Claim("III.27", hankel_integral, each_n, **HALVED),
    *in_text("III.27", det(hankel(shifted_h_n)), det(H), note="χ may be shifted by any c"),
    *in_text("III.27", chi, 2 * cot(phi / 2) * sin(phi)),
    *in_text(
        "III.27",
        pole_orders(hankel_integrand),
        Grid([n + 1 - M, n + 1 + L - M, n + 1 + L, n + 1]),
        domain=each_n,
        note="the text calls them positive for certain n < M, which the first never is",
    ),
    *in_text(
        "III.27",
        pole_orders(hankel_integrand.xreplace({M: Integer(6), L: Integer(5), n: Integer(1)})),
        Grid([-4, 1, 7, 2]),
        note="the caption of Figure 3: M = 6, L = 5, n = 1",
    ),
    *in_text(
        "III.27",
        at(along_L / along_M, u, u + 2 * K),
        along_L / along_M,
        note="with the periods of λ and ζ, this is why the paths at Re u = ±K cancel",
    ),
    Claim("III.28", Eq(Z, Z_1 * det(H))),
    Claim("III.28", hankel_integral, each_n, **HALVED),
    definition("III.29", symbol_a, note="the paper leaves b implicit; we read it off (III.27)"),
    Claim("III.29", Eq(exp(-psi) * symbol_b, along_L / along_M * diff(gamma, phi) / I)),
    Claim(
        "III.30a",
        Eq(a_n, at(a_n, n, -n)),
        Domain(ranges=((n, 1, M - 1),)),
        note="these are the n that occur in the matrix; it fails from n = M on",
    ),
    definition("III.30a", a_n),
    Claim(
        "III.30b",
        Eq(a_n, round_all_zeros(toeplitz_integrand) / (2 * pi * I)),
        Domain(ranges=((n, 0, M - 1),)),
        note="these are the n that occur in the matrix",
    ),
    *in_text(
        "III.30b",
        det(H),
        det(Table(toeplitz_plus_hankel, (i, 0, M - 1), (j, 0, M - 1))),
        place="text before (III.29)",
        correction=Eq(det(H), det(Table(toeplitz_plus_hankel, half_rows, half_columns))),
        erratum="the size M of T_M(a), H_M(a) and H_M[b] should read M/2",
        note="The index is the number of rows, and H has M/2",
    ),
    *in_text("III.30b", swap(symbol_a), 1 / symbol_a),
    *in_text(
        "III.30b",
        pole_orders(toeplitz_integrand),
        Grid([-n + 2 - M, -n + L - M, n + L, n]),
        domain=each_n,
        correction=Eq(
            pole_orders(toeplitz_integrand), Grid([-n + 1 - M, -n + 1 + L - M, n + 1 + L, n + 1])
        ),
        erratum="the pole orders should read 1−M−n, 1+L−M−n, 1+L+n, 1+n",
        note="Each is off by one. The first is not positive for any |n| < M, so the contour need "
        "not enclose iK' − η",
    ),
    definition("III.31a", T_hat),
    *in_text("III.31a", transpose(T_hat), -T_hat, place="text before (III.31)"),
    Claim(
        "III.31b",
        Eq(T_hat, toeplitz(skew_integral / (pi * I))),
        correction=Eq(T_hat, toeplitz(-skew_integral / (2 * pi * I))),
        erratum="1/(πi) should read −1/(2πi)",
    ),
    *in_text("III.31b", pfaffian(T_hat), det(H)),
    Claim("III.31c", Eq(Z, Z_1 * pfaffian(T_hat))),
]
