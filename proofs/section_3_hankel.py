"""Section III, (III.15) to (III.23): from a Vandermonde to a Hankel determinant."""

from itertools import combinations, combinations_with_replacement
from math import prod

from sympy import (
    I,
    Product,
    Sum,
    Symbol,
    exp,
    symbols,
)

from ising_exact.verifier.language.claims import Claim, Source, chain, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import (
    CharacteristicPolynomial,
    Diagonal,
    Grid,
    Table,
    coefficient,
    det,
    transpose,
)
from ising_exact.verifier.language.notation import (
    Eq,
    Expression,
    at,
    dual,
    member,
    minus,
    named,
)
from ising_exact.verifier.language.quantities import (
    L,
    M,
    P_chi,
    S,
    Z,
    every_mu,
    i,
    j,
    mu,
    n,
)

from .eigenvectors import (
    D,
    chi_mu,
)
from .section_3_spectrum import WDW, W, exponent

x, x_mu = Symbol("x"), member("x", mu)
half_rows, half_columns = (i, 0, M / 2 - 1), (j, 0, M / 2 - 1)
each_n = Domain(ranges=((n, 1, M - 1),), ranges_as_printed=True)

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
four_nodes = [member("x", index) for index in (1, 2, 3, 4)]


def elementary(degree: int) -> Expression:
    """The Schur polynomial of one column."""
    terms = map(prod, combinations(four_nodes, degree))
    return named(f"s_(1^{degree})", f"s_{{1^{degree}}}", sum(terms))


def complete(degree: int) -> Expression:
    """The Schur polynomial of one row."""
    terms = map(prod, combinations_with_replacement(four_nodes, degree))
    return named(f"s_({degree})", f"s_{{({degree})}}", sum(terms))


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


def hankel(element: Expression) -> Expression:
    """The matrix whose entry (i, j) is `element` at n = i + j + 1."""
    return Table(at(element, n, i + j + 1), half_rows, half_columns)


H = named("H", r"\mathbf{H}", hankel(h_n))

CLAIMS = [
    definition("III.15", V_x),
    *chain(
        "III.16", P_x(x), Product(x - x_mu, every_mu), Sum(coefficient(nodes, n) * x**n, (n, 0, M))
    ),
    *in_text("III.16", coefficient(nodes, M), 1),
    definition("III.17", D_x),
    definition("III.17", H_x**-1, bezoutian),
    Claim("III.18", Eq(transpose(V_x) * D_x * V_x, H_x), Domain(largest_M=6)),
    Claim(
        "III.18",
        Eq(det(V_x) ** 2 * det(D_x), 1),
        Domain(largest_M=6),
        correction=Eq(det(V_x) ** 2 * det(D_x), (-1) ** (M / 2)),
        erratum="1 should read (−1)^(M/2)",
        note="H is anti-triangular, with ones on its anti-diagonal",
    ),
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
    *in_text(
        "III.19",
        at(Grid([b_1, b_2, b_3, b_5, b_6, b_7]), M, 4),
        Grid(
            [-elementary(3), elementary(2), -elementary(1), complete(1), complete(2), complete(3)]
        ),
        note="the footnote on Schur polynomials",
        restrictions=("M = 4",),
    ),
    Claim("III.20", Eq(WDW, Grid([0, half_S * H_1], [H_1 * half_S, H_2]))),
    definition("III.21", H_Delta),
    *in_text("III.21", H_0, 0),
    Claim("III.22", Eq(det(WDW), det(W) ** 2 * det(D)), Domain(largest_M=6)),
    Claim(
        "III.22",
        Eq(det(W) ** 2 * det(D), det(H_1) ** 2),
        Domain(largest_M=6),
        correction=Eq(det(W) ** 2 * det(D), (-1) ** (M / 2) * det(H_1) ** 2),
        erratum="det² Ĥ₁ should read (−1)^(M/2) det² Ĥ₁",
        note="The i in H = 2i z₋ Ĥ₁ supplies the sign to (III.23a)",
    ),
    Claim(
        "III.22",
        Eq(det(WDW), (-1) ** (M / 2) * det(H_1) ** 2),
        source=Source.PROJECT,
        note="the two ends of the chain, corrected",
    ),
    *in_text("III.22", H, 2 * I * minus(z) * H_1),
    Claim("III.23a", Eq(Z, Z_1 * det(H))),
    definition("III.23a", Z_1),
    definition("III.23b", h_n),
]
