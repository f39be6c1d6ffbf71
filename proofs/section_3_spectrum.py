"""Section III, (III.1) to (III.14): characteristic polynomials and eigenvectors."""

from sympy import Abs, Heaviside, I, Product, Sum, cos, exp, pi, sin, sqrt, symbols, tan

from ising_exact.verifier.language.claims import Claim, Source, chain, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import cn, cs, eta, t, u, z
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Table,
    det,
    transpose,
)
from ising_exact.verifier.language.notation import (
    Eq,
    at,
    dual,
    member,
    minus,
    modulo,
    named,
    plus,
)
from ising_exact.verifier.language.quantities import (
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
    j,
    lam,
    lam_mu,
    m,
    mu,
    omega,
    one,
    phi,
    psi,
    theta,
    zeta,
)

from .eigenvectors import (
    D,
    D_by_chi,
    D_by_lam,
    chi_mu,
    each_mu,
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
from .section_1 import Z_0, M_by_root, M_matrix

b, c, x = symbols("b c x")
a_mu = member("a", mu)

# Characteristic polynomials
scale = (1 - dual(t) ** 2) * (minus(t) * minus(z) / 2) ** M
boundary_term = (plus(t) * minus(z) * cos(phi) - minus(t) * plus(z)) / (minus(z) * sin(phi))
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

CLAIMS = [
    Claim("III.1", Eq(P_plus(plus(lam)), scale * (cos(M * phi) + boundary_term * sin(M * phi)))),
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
    *in_text("III.5", x_plus * S, x_plus, place="text before (III.6)", note="x⁺ is symmetric"),
    *in_text("III.5", -x_minus * S, x_minus, place="text before (III.6)", note="x⁻ is skew"),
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
    Claim(
        "III.10",
        Eq(M_matrix, M_by_parts),
        Domain(even_L=True),
        note="odd L needs a root of T, and is judged in a form of our own",
    ),
    Claim(
        "III.10",
        Eq(M_by_root, M_by_parts),
        source=Source.PROJECT,
        note="for any L, with the positive root of T",
    ),
    *in_text("III.10", Z, Z_0 * det(M_any_L)),
    definition("III.11", W_hat),
    *in_text(
        "III.11",
        transpose(M_any_L) * M_any_L,
        transpose(W_hat) * D * W_hat,
        domain=Domain(largest_M=4),
    ),
    *in_text(
        "III.11", S_plus * T**L * S_plus + S_minus * T**-L * S_minus, transpose(W_hat) * D * W_hat
    ),
    definition("III.12", W),
    definition("III.13", F_matrix),
    *in_text(
        "III.13",
        det(W_hat),
        det(F_matrix) * det(W),
        correction=Eq(det(W_hat), (-1) ** (M / 2) * det(F_matrix) * det(W)),
        erratum="det F det W should read (−1)^(M/2) det F det W",
        note="(III.14) squares the sign away",
    ),
    *in_text("III.13", det(F_matrix), t ** (-L / 2)),
    Claim("III.14", Eq(Z**2, Z_0**2 * t**-L * det(WDW))),
]
