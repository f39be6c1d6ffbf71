"""Section III: characteristic polynomials, Hankel determinants, contour integrals, Toeplitz."""

from ising_exact.proofs.eigenvectors import (
    D,
    D_by_chi,
    D_by_lam,
    chi_mu,
    even_part,
    gamma_mu,
    odd_m,
    odd_part,
    omega_mu,
    phi_mu,
    psi_mu,
    theta_mu,
    x_matrix,
    x_minus,
    x_plus,
)
from ising_exact.proofs.section_1 import Z_0, M_matrix, each_mu
from sympy import Abs, Heaviside, I, Product, Sum, cos, cot, exp, log, pi, sin, sqrt, symbols, tan

from ising_exact.verifier.claims import Claim, chain, definition, in_text
from ising_exact.verifier.domains import Domain
from ising_exact.verifier.jacobi import Kp, cn, cs, eta, t, u, z
from ising_exact.verifier.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Grid,
    Table,
    coefficient,
    det,
    pfaffian,
    transpose,
)
from ising_exact.verifier.notation import (
    Eq,
    Expression,
    at,
    diff,
    dual,
    member,
    minus,
    modulo,
    named,
    plus,
)
from ising_exact.verifier.quantities import (
    L,
    M,
    P_chi,
    P_plus,
    S,
    S_minus,
    S_plus,
    T,
    Z,
    chi,
    every_mu,
    gamma,
    i,
    j,
    lam,
    lam_mu,
    m,
    mu,
    n,
    omega,
    one,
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

b, c, x = symbols("b c x")
a_mu, x_mu = member("a", mu), member("x", mu)
half_rows, half_columns = (i, 0, M / 2 - 1), (j, 0, M / 2 - 1)
each_n = Domain(ranges=((n, 1, M - 1),))

# Characteristic polynomials
scale = (1 - dual(t) ** 2) * (minus(t) * minus(z) / 2) ** M
with_cs = scale * (cos(M * phi) - cs(2 * u) * sin(M * phi))
P_a = CharacteristicPolynomial("a", Diagonal(a_mu, every_mu))
P_affine = CharacteristicPolynomial("ca+b", Diagonal(c * a_mu + b, every_mu))

# Eigenvectors
exponent = L * gamma_mu - theta_mu + psi_mu
Lambda = named("Lambda", r"\boldsymbol{\Lambda}", Diagonal(lam_mu, every_mu))
M_by_parts = (
    Diagonal(lam_mu ** (L / 2), every_mu) * x_plus
    + Diagonal(lam_mu ** (-L / 2), every_mu) * x_minus
)
M_any_L = named("M_matrix", r"\mathbf{M}", M_by_parts)
D_as_norm = named(
    "D[mu]",
    r"(\mathbf{D})_{\mu\mu}",
    1 / Sum(at((even_part + odd_part) ** 2 / 2, m, 2 * j - M - 1), (j, 1, M)),
)
W_hat = named(
    "W_hat",
    r"\hat{\mathbf{W}}",
    Table(
        exp((exponent - I * pi / 2) / 2) * cos(m * phi_mu / 2) / cos(phi_mu / 2)
        + exp(-(exponent - I * pi / 2) / 2) * sin(m * phi_mu / 2) / sin(phi_mu / 2),
        every_mu,
        odd_m,
    )
    / sqrt(2),
)
W = named(
    "W",
    r"\mathbf{W}",
    Table(exp(Heaviside(m) * exponent) * chi_mu ** ((Abs(m) - 1) / 2), every_mu, odd_m),
)
F_matrix = named("F", r"\mathbf{F}", Diagonal(exp(-exponent / 2), every_mu))
WDW = transpose(W) * D * W

# Hankel matrices
nodes = Diagonal(x_mu, every_mu)
P_x = CharacteristicPolynomial("x", nodes)
V_x = named("V_x", r"\mathbf{V}_{x}", Table(x_mu**j, every_mu, (j, 0, M - 1)))
D_x = named("D_x", r"\mathbf{D}_{x}", Diagonal(1 / P_x.prime(x_mu), every_mu))
bezoutian = Table(coefficient(nodes, i + j + 1), (i, 0, M - 1), (j, 0, M - 1))
H_x = named("H_x", r"\mathbf{H}_{x}", bezoutian**-1)
b_1, b_2, b_3 = (coefficient(nodes, power) for power in (1, 2, 3))
b_5, b_6, b_7 = (
    named(
        f"b~{order}",
        rf"\tilde{{b}}_{{{order}}}",
        Sum(x_mu ** (order - 1) / P_x.prime(x_mu), every_mu),
    )
    for order in (5, 6, 7)
)
Delta = symbols("Delta", integer=True)
H_Delta = named(
    "H_Delta",
    r"\hat{\mathbf{H}}_{\Delta}",
    Table(
        Sum(
            dual(t) / minus(z) * exp(Delta * exponent) / P_chi.prime(chi_mu) * chi_mu ** (i + j),
            every_mu,
        ),
        half_rows,
        half_columns,
    ),
)
H_0, H_1, H_2 = (
    named(f"H_{d}", rf"\hat{{\mathbf{{H}}}}_{{{d}}}", at(H_Delta, Delta, d)) for d in range(3)
)
half_S = named("S", r"\mathbf{S}", at(S, M, M / 2))
Z_1 = named("Z_1", "Z_{1}", t ** (-L / 2) * z ** (M / 2) * (-2 / minus(z)) ** (L * M / 2))
h_n = named(
    "h[n]",
    "h_{n}",
    Sum(2 * I * dual(t) * exp(exponent) / P_chi.prime(chi_mu) * chi_mu ** (n - 1), every_mu),
)
shifted_h_n = Sum(
    2 * I * dual(t) * exp(exponent) / P_chi.prime(chi_mu) * (chi_mu + c) ** (n - 1), every_mu
)


def hankel(element: Expression) -> Expression:
    """The matrix whose entry (i, j) is `element` at n = i + j + 1."""
    return Table(at(element, n, i + j + 1), half_rows, half_columns)


def toeplitz(element: Expression) -> Expression:
    """The M × M matrix whose entry (i, j) is `element` at n = i − j."""
    return Table(at(element, n, i - j), (i, 0, M - 1), (j, 0, M - 1))


H = named("H", r"\mathbf{H}", hankel(h_n))

# Contour integrals
weight = 2 * I * dual(t) * exp(L * gamma - theta + psi)
with_log_derivative = round_eigenvalues(
    weight / P_chi.prime(chi) * chi ** (n - 1) * diff(log(P_chi(chi)), chi) * diff(chi, u)
) / (2 * pi * I)
along_L, along_M = 1 - exp(L * gamma - theta), 1 - exp(I * (M * phi - omega))
hankel_integrand = along_L / along_M * chi**n * diff(gamma, u)
toeplitz_integrand = along_L / along_M * zeta**-n * diff(gamma, u)
hankel_integral = Eq(h_n, round_all_zeros(hankel_integrand) / (2 * pi * I))
halved_integral = Eq(h_n, round_all_zeros(hankel_integrand) / (4 * pi * I))
HALVED = "1/(4πi) for 1/(2πi): the added 1 cancels only on a contour round both u_μ and −u_μ, which doubles the integral"
u_0_inf, u_inf_inf, u_inf_0, u_0_0 = I * Kp - eta, eta, -eta, eta - I * Kp


def pole_orders(integrand: Expression) -> Expression:
    """At the four points (II.18), in the paper's order."""
    return Grid([pole_order(integrand, point) for point in (u_0_inf, u_inf_inf, u_inf_0, u_0_0)])


# Toeplitz matrices. The symbol b is that of the moments (1/π) ∮ b χ^(n−1) dζ₊ in (III.27).
symbol_b = named("b", r"b(\zeta_{+})", along_L / along_M * chi * diff(gamma, plus(zeta)) / (2 * I))
symbol_a = named("a", r"a(\zeta)", exp(-psi) * symbol_b)
a_n = named(
    "a[n]", "a_{n}", round_all_zeros(symbol_a * exp(-I * n * phi) * diff(phi, u)) / (2 * pi)
)
skew_sum = Sum(
    2
    * I
    * dual(t)
    * exp(L * gamma_mu - theta_mu)
    / (P_chi.prime(chi_mu) * sin(phi_mu))
    * cot(phi_mu / 2)
    * sin(n * phi_mu),
    every_mu,
)
skew_integral = round_all_zeros(along_L / along_M * cot(phi / 2) * sin(n * phi) * diff(gamma, u))
T_hat = named("T_hat", r"\hat{\mathbf{T}}", toeplitz(skew_sum))

CLAIMS = [
    Claim(
        "III.1",
        Eq(
            P_plus(plus(lam)),
            scale
            * (
                cos(M * phi)
                + (plus(t) * minus(z) * cos(phi) - minus(t) * plus(z))
                / (minus(z) * sin(phi))
                * sin(M * phi)
            ),
        ),
    ),
    Claim("III.2a", Eq(P_plus(plus(lam)), with_cs)),
    Claim("III.2b", Eq(with_cs, scale * sin(M * phi - omega) / sin(-omega))),
    *in_text("III.2b", modulo(M * phi_mu, 2 * pi), modulo(omega_mu, 2 * pi), domain=each_mu),
    *chain(
        "III.3", P_affine(c * x + b), Product(c * x + b - c * a_mu - b, every_mu), c**M * P_a(x)
    ),
    definition("III.4", chi),
    *chain(
        "III.4",
        2 * (plus(zeta) + 1),
        4 * cos(phi / 2) ** 2,
        2 / (minus(t) * minus(z)) * (plus(t) * plus(z) + minus(t) * minus(z) - plus(lam)),
    ),
    Claim("III.5", Eq(P_chi(chi), (1 - dual(t) ** 2) * sin(M * phi - omega) / sin(-omega))),
    Claim("III.6a", Eq(x_matrix * S_plus, x_plus)),
    Claim(
        "III.6a",
        Eq(x_matrix * T, Lambda * x_matrix),
        note="the rows of x = x⁺ + x⁻ are eigenvectors",
    ),
    Claim("III.6b", Eq(x_matrix * S_minus, x_minus)),
    Claim(
        "III.6b",
        Eq(transpose(x_matrix) * x_matrix, one),
        note="the rows of x = x⁺ + x⁻ are orthonormal",
    ),
    definition("III.7", exp((theta - psi) / 2), sqrt(I * z) * cn(u) / cn(eta)),
    *chain("III.8", exp(-psi), -I * dual(zeta), -tan(phi / 2)),
    Claim("III.9a", Eq(D_as_norm, D_by_lam), each_mu, note="D is what normalizes (III.6)"),
    Claim("III.9b", Eq(D_by_lam, D_by_chi), each_mu),
    Claim("III.10", Eq(M_matrix, M_by_parts), Domain(even_L=True)),
    *in_text("III.10", Z, Z_0 * det(M_any_L)),
    definition("III.11", W_hat),
    *in_text("III.11", transpose(M_any_L) * M_any_L, transpose(W_hat) * D * W_hat),
    *in_text(
        "III.11", S_plus * T**L * S_plus + S_minus * T**-L * S_minus, transpose(W_hat) * D * W_hat
    ),
    definition("III.12", W),
    definition("III.13", F_matrix),
    *in_text("III.13", det(W_hat), det(F_matrix) * det(W)),
    *in_text("III.13", det(F_matrix), t ** (-L / 2)),
    Claim("III.14", Eq(Z**2, Z_0**2 * t**-L * det(WDW))),
    definition("III.15", V_x),
    *chain(
        "III.16", P_x(x), Product(x - x_mu, every_mu), Sum(coefficient(nodes, n) * x**n, (n, 0, M))
    ),
    *in_text("III.16", coefficient(nodes, M), 1),
    definition("III.17", D_x),
    definition("III.17", H_x**-1, bezoutian),
    Claim("III.18", Eq(transpose(V_x) * D_x * V_x, H_x), Domain(largest_M=4)),
    Claim("III.18", Eq(det(V_x) ** 2 * det(D_x), 1), Domain(largest_M=4)),
    Claim(
        "III.19",
        Eq(
            at(H_x**-1, M, 4),
            at(Grid([b_1, b_2, b_3, 1], [b_2, b_3, 1, 0], [b_3, 1, 0, 0], [1, 0, 0, 0]), M, 4),
        ),
    ),
    Claim(
        "III.19",
        Eq(
            at(H_x, M, 4),
            at(Grid([0, 0, 0, 1], [0, 0, 1, b_5], [0, 1, b_5, b_6], [1, b_5, b_6, b_7]), M, 4),
        ),
    ),
    Claim("III.20", Eq(WDW, Grid([0, half_S * H_1], [H_1 * half_S, H_2]))),
    definition("III.21", H_Delta),
    *in_text("III.21", H_0, 0),
    Claim("III.22", Eq(det(WDW), det(W) ** 2 * det(D)), Domain(largest_M=4)),
    Claim("III.22", Eq(det(WDW), det(H_1) ** 2)),
    *in_text("III.22", H, 2 * I * minus(z) * H_1),
    Claim("III.23a", Eq(Z, Z_1 * det(H))),
    definition("III.23a", Z_1),
    definition("III.23b", h_n),
    Claim("III.24a", Eq(h_n, with_log_derivative), each_n),
    Claim(
        "III.24b",
        Eq(
            with_log_derivative,
            round_eigenvalues(weight / P_chi(chi) * chi ** (n - 1) * diff(chi, u)) / (2 * pi * I),
        ),
        each_n,
    ),
    Claim(
        "III.25",
        Eq(
            P_chi(chi),
            (1 - dual(t) ** 2)
            / (2 * I * sin(omega))
            * (1 - exp(I * (M * phi - omega)))
            * (1 + exp(-I * (M * phi - omega))),
        ),
    ),
    *in_text("III.25", at(along_M, u, u_mu), 0, domain=each_mu),
    *in_text("III.25", at(1 + exp(-I * (M * phi - omega)), u, u_mu + I * Kp), 0, domain=each_mu),
    Claim(
        "III.26",
        Eq(
            h_n,
            round_eigenvalues(
                exp(L * gamma - theta + psi)
                / along_M
                * minus(t)
                * sin(omega)
                * chi ** (n - 1)
                * diff(chi, u)
            )
            / (2 * pi * I),
        ),
        each_n,
    ),
    *in_text("III.26", along_L, swap(along_M)),
    Claim("III.27", hankel_integral, each_n, correction=halved_integral, note=HALVED),
    *in_text("III.27", det(hankel(shifted_h_n)), det(H), note="χ may be shifted by any c"),
    *in_text("III.27", chi, 2 * cot(phi / 2) * sin(phi)),
    *in_text(
        "III.27",
        pole_orders(hankel_integrand),
        Grid([n + 1 - M, n + 1 + L - M, n + 1 + L, n + 1]),
        domain=each_n,
    ),
    Claim("III.28", Eq(Z, Z_1 * det(H))),
    Claim("III.28", hankel_integral, each_n, correction=halved_integral, note=HALVED),
    definition("III.29", symbol_a),
    Claim("III.29", Eq(exp(-psi) * symbol_b, along_L / along_M * diff(gamma, phi) / I)),
    Claim(
        "III.30a",
        Eq(a_n, at(a_n, n, -n)),
        each_n,
        note="for the n that occur in the matrix; it fails from n = M on",
    ),
    definition("III.30a", a_n),
    Claim(
        "III.30b",
        Eq(a_n, round_all_zeros(toeplitz_integrand) / (2 * pi * I)),
        Domain(ranges=((n, 0, M - 1),)),
    ),
    *in_text(
        "III.30b",
        det(H),
        det(Table(at(a_n, n, i - j) + at(a_n, n, i + j + 1), half_rows, half_columns)),
    ),
    *in_text("III.30b", swap(symbol_a), 1 / symbol_a),
    *in_text(
        "III.30b",
        pole_orders(toeplitz_integrand),
        Grid([-n + 2 - M, -n + L - M, n + L, n]),
        domain=each_n,
    ),
    definition("III.31a", T_hat),
    Claim(
        "III.31b",
        Eq(T_hat, toeplitz(skew_integral / (pi * I))),
        correction=Eq(T_hat, toeplitz(-skew_integral / (2 * pi * I))),
        note="−1/(2πi) for 1/(πi)",
    ),
    *in_text("III.31b", pfaffian(T_hat), det(H)),
    Claim("III.31c", Eq(Z, Z_1 * pfaffian(T_hat))),
]
