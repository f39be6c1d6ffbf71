"""Section I: the model, the block transfer matrix and the dispersion relation."""

from sympy import I, Product, Sum, cos, cosh, exp, pi, sin, sinh, sqrt, symbols, tanh

from ising_exact.verifier.language.claims import Claim, Source, chain, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Grid,
    Table,
    dagger,
    det,
    entry,
    transpose,
)
from ising_exact.verifier.language.notation import (
    Eq,
    Expression,
    conjugate,
    dual,
    minus,
    named,
    plus,
)
from ising_exact.verifier.language.quantities import (
    C,
    Kh,
    Kv,
    L,
    M,
    P_chi,
    P_plus,
    S,
    S_minus,
    S_plus,
    T,
    T_minus,
    T_plus,
    Z,
    at_mu,
    chi,
    every_mu,
    gamma,
    held,
    i,
    j,
    lam,
    lam_mu,
    m,
    n,
    one,
    phi,
    swap,
    zeta,
)

from .eigenvectors import each_mu, soft_mode, x_matrix, x_vector
from .roots import BUT_THE_SOFT_MODE

a, x = symbols("a x")

trace = named(
    "tr exp(Kh*(horizontal bonds) + Kv*(vertical bonds))",
    r"\operatorname{tr}\exp\left("
    r"\mathcal{K}^{\leftrightarrow}"
    r"\sum_{\ell=1}^{L-1}\sum_{m=1}^{M}\sigma_{\ell,m}\sigma_{\ell+1,m}"
    r"+\mathcal{K}^{\updownarrow}"
    r"\sum_{\ell=1}^{L}\sum_{m=1}^{M-1}\sigma_{\ell,m}\sigma_{\ell,m+1}"
    r"\right)",
    Z,
)
block_T = named(
    "block_T", r"\boldsymbol{\mathcal{T}}", Grid([T_plus, -I * T_minus], [I * T_minus, T_plus])
)
wick = named("wick", r"\boldsymbol{\mathcal{I}}", Grid([one, 0], [0, I * one]))
e_o = named("e_o", r"\mathbf{e}_{\mathrm{o}}", Grid([one], [I * S]) / sqrt(2))
Z_0 = named("Z_0", "Z_{0}", (1 - z**2) ** (M / 2) * (2 / -minus(z)) ** (L * M / 2))
M_matrix = named(
    "M_matrix", r"\mathbf{M}", x_matrix * (T ** (L / 2) * S_plus + T ** (-L / 2) * S_minus)
)
Q = named(
    "Q",
    r"\mathbf{Q}",
    Grid([2 * (plus(t) * plus(z) - plus(lam)) / (minus(t) * minus(z)), -1], [1, 0]),
)

propagated = dagger(e_o) * block_T**L * e_o
projectors = Grid([S_plus], [I * S_minus])
between_projectors = dagger(projectors) * Grid([T**L, 0], [0, T**-L]) * projectors
zeta_mu = at_mu(zeta)

# The judges take no roots of matrices, so for odd L the positive root of T is written out.
norm = Sum(entry(x_vector, m, 1) ** 2, (m, 1, M))
root_T = named(
    "sqrt(T)",
    r"\sqrt{\mathbf{T}}",
    Table(
        Sum(sqrt(lam_mu) * entry(x_vector, i, 1) * entry(x_vector, j, 1) / norm, every_mu),
        (i, 1, M),
        (j, 1, M),
    ),
)
M_by_root = x_matrix * (root_T**L * S_plus + root_T**-L * S_minus)


def rotation(name: str, latex: str, angle: Expression) -> Expression:
    """The block rotation matrix."""
    c, s = cos(angle) * one, sin(angle) * one
    return named(name, rf"\boldsymbol{{\mathcal{{R}}}}_{{{latex}}}", Grid([c, s], [-s, c]))


CLAIMS = [
    definition("I.1", Z, trace, note="computed from the spins, by the spin transfer matrix"),
    definition("I.2", dual(a)),
    definition("I.3", plus(a)),
    definition("I.3", minus(a)),
    *in_text("I.3", dual(dual(a)), a, held(plus(a)) + minus(a)),
    definition("I.4", z, tanh(Kh)),
    definition("I.4", t, dual(tanh(Kv))),
    Claim("I.4", Eq(dual(tanh(Kv)), exp(-2 * Kv))),
    definition("I.5", swap(Grid([L, M])), Grid([M, L])),
    Claim("I.5", Eq(swap(Grid([Kh, Kv])), Grid([Kv, Kh]))),
    *in_text("I.5", Z, swap(Z)),
    *in_text("I.5", swap(swap(Grid([z, t, lam, zeta]))), Grid([z, t, lam, zeta])),
    definition("I.6", block_T),
    *in_text("I.6", block_T * transpose(block_T), 1, note="its inverse is its transpose"),
    definition("I.7a", T_plus),
    definition("I.7a", C),
    definition("I.7b", T_minus),
    *in_text("I.7b", Grid([transpose(T_plus), transpose(T_minus)]), Grid([T_plus, T_minus])),
    Claim("I.8", Eq(T_plus, (T + T**-1) / 2)),
    Claim("I.8", Eq(T_minus, (T - T**-1) / 2)),
    definition("I.8", T),
    Claim("I.8", Eq(T**-1, T_plus - T_minus)),
    Claim(
        "I.9",
        Eq(
            rotation("R(pi/4)", r"\pi/4", pi / 4)
            * dagger(wick)
            * block_T
            * wick
            * rotation("R(-pi/4)", r"-\pi/4", -pi / 4),
            Grid([T, 0], [0, T**-1]),
        ),
    ),
    definition("I.10", e_o),
    Claim("I.10", Eq(dagger(e_o) * e_o, one)),
    definition("I.11", one),
    definition("I.11", S),
    definition("I.12", Z_0),
    Claim(
        "I.13",
        Eq(Z**2, Z_0**2 * det(propagated)),
        note="for larger sizes it is assumed: Kaufman's theorem, as coded, is this line in another "
        "basis, and so is no proof of it",
    ),
    definition("I.14", S_plus),
    definition("I.14", S_minus),
    Claim("I.15a", Eq(propagated, between_projectors)),
    Claim("I.15b", Eq(between_projectors, S_plus * T**L * S_plus + S_minus * T**-L * S_minus)),
    Claim(
        "I.15b",
        Eq(S_plus * T**L * S_plus + S_minus * T**-L * S_minus, transpose(M_matrix) * M_matrix),
        Domain(even_L=True),
        note="odd L needs a root of T, and is judged in a form of our own",
    ),
    Claim(
        "I.15b",
        Eq(S_plus * T**L * S_plus + S_minus * T**-L * S_minus, transpose(M_by_root) * M_by_root),
        source=Source.PROJECT,
        note="for any L, with the positive root of T",
    ),
    definition("I.16", M_matrix),
    *in_text("I.16", S_plus * S_minus, 0),
    Claim("I.17", Eq(T * x_vector, lam_mu * x_vector), each_mu),
    Claim("I.17", Eq(T_plus * x_vector, plus(lam_mu) * x_vector), each_mu),
    Claim("I.17", Eq(T_minus * x_vector, minus(lam_mu) * x_vector), each_mu),
    definition("I.18", P_chi(x), det(x * one - C)),
    Claim("I.18", Eq(det(x * one - C), Product(x - at_mu(chi), every_mu)), restrictions=("A = C",)),
    *chain(
        "I.19a",
        P_plus(plus(lam)),
        det(plus(lam) * one - T_plus),
        Product(plus(lam) - plus(lam_mu), every_mu),
    ),
    Claim(
        "I.19b",
        Eq(
            Product(plus(lam) - plus(lam_mu), every_mu),
            (minus(t) * minus(z) / 2) ** M
            * entry(Grid([1 / dual(z), -dual(t)]) * Q**M * Grid([dual(z)], [dual(t)]), 1, 1),
        ),
    ),
    definition("I.20", Q),
    *chain("I.20", Q, Grid([2 * plus(zeta), -1], [1, 0]), Grid([2 * cos(phi), -1], [1, 0])),
    *in_text("I.20", CharacteristicPolynomial("Q", Q)(x), (x - zeta) * (x - 1 / zeta)),
    *(
        Claim(
            "I.20",
            Eq(zeta_mu * conjugate(zeta_mu), 1),
            domain,
            source=Source.TEXT,
            place="text before (I.21)",
        )
        for domain in BUT_THE_SOFT_MODE
    ),
    *in_text(
        "I.20",
        zeta_mu * conjugate(zeta_mu),
        1,
        domain=soft_mode,
        place="text before (I.21)",
        correction=Eq(zeta_mu, conjugate(zeta_mu)),
        erratum="|ζ| = 1 fails for the soft mode, whose ζ is real",
        note="It holds at all other eigenvalues. For the same reason the partner of u₁ is −u₁: the "
        "point −ū₁ named after (II.18) is u₁ itself, up to a period",
    ),
    Claim(
        "I.21",
        Eq(
            Q**n,
            Grid([sin((n + 1) * phi), -sin(n * phi)], [sin(n * phi), -sin((n - 1) * phi)])
            / sin(phi),
        ),
        Domain(ranges=((n, 0, 8),)),
    ),
    definition("I.22a", lam, exp(gamma)),
    definition("I.22a", plus(lam), cosh(gamma)),
    definition("I.22a", minus(lam), sinh(gamma)),
    definition("I.22b", zeta, exp(I * phi)),
    definition("I.22b", plus(zeta), cos(phi)),
    definition("I.22b", minus(zeta), I * sin(phi)),
    Claim("I.23", Eq(plus(lam) + minus(t) * minus(z) * plus(zeta), plus(t) * plus(z))),
    Claim("I.23", Eq(cosh(gamma) + minus(t) * minus(z) * cos(phi), plus(t) * plus(z))),
]
