"""Appendix B: a block Hankel matrix identity, for arbitrary numbers x_μ, g_μ and d_μ."""

from sympy import Sum, symbols

from ising_exact.verifier.language.claims import Claim, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.matrix_notation import Diagonal, Grid, Table, transpose
from ising_exact.verifier.language.notation import Eq, at, member, named
from ising_exact.verifier.language.quantities import M, every_mu, m, mu, n

from .section_3_hankel import D_x

B, N, a, b = symbols("B N a b", integer=True)
x_mu, g_mu, d_mu = (member(family, mu) for family in "xgd")
block_rows, block_columns = (a, 0, B - 1), (b, 0, B - 1)

V = named("V_x", r"\mathbf{V}_{x}", Table(x_mu**n, every_mu, (n, 0, N - 1)))
G = named("G", r"\mathbf{G}", Diagonal(g_mu, every_mu))
D = named("D", r"\mathbf{D}", Diagonal(d_mu, every_mu))
block_V = named(
    "block_V",
    r"\boldsymbol{\mathcal{V}}_{g,x}",
    Table(Table(g_mu**b * x_mu**n, every_mu, (n, 0, N - 1)), (a, 0, 0), block_columns),
)
block_H = named(
    "block_H",
    r"\boldsymbol{\mathcal{H}}_{g,x}",
    Table(
        Table(
            Sum(d_mu * g_mu ** (a + b) * x_mu ** (m + n), every_mu), (m, 0, N - 1), (n, 0, N - 1)
        ),
        block_rows,
        block_columns,
    ),
)
example = Grid(
    *(
        [1, x, x**2, g, g * x, g * x**2, g**2, g**2 * x, g**2 * x**2]
        for x, g in ((member("x", row), member("g", row)) for row in (1, 2, 3, 4))
    )
)
small_blocks = Domain(ranges=((B, 1, 3), (N, 1, 3)))

CLAIMS = [
    definition("B.1", block_V),
    Claim("B.1", Eq(block_V, Table(G**b * V, (a, 0, 0), block_columns)), small_blocks),
    definition("B.2", V),
    definition("B.2", G),
    Claim("B.3", Eq(at(at(at(block_V, M, 4), B, 3), N, 3), example)),
    definition("B.4", block_H),
    Claim(
        "B.4",
        Eq(block_H, Table(transpose(V) * D * G ** (a + b) * V, block_rows, block_columns)),
        small_blocks,
    ),
    Claim("B.5", Eq(block_H, transpose(block_V) * D * block_V), small_blocks),
    definition("B.6", D_x),
    *in_text(
        "B.6",
        transpose(V) * D_x * V,
        0,
        domain=Domain(ranges=((N, 1, M / 2),), ranges_as_printed=True, largest_M=6),
    ),
]
