"""Section IV: the table of the swap transformation. It follows the line (III.31c)."""

from sympy import I, exp, pi

from ising_exact.verifier.language.claims import in_text
from ising_exact.verifier.language.jacobi import eta, k, t, tilde, u, z
from ising_exact.verifier.language.matrix_notation import Grid
from ising_exact.verifier.language.notation import dual, minus, modulo
from ising_exact.verifier.language.quantities import (
    Kh,
    Kv,
    L,
    M,
    gamma,
    lam,
    omega,
    phi,
    swap,
    theta,
    zeta,
)

TABLE = "Table I of Section IV"

CLAIMS = [
    *in_text(
        "III.31c",
        swap(Grid([exp(-2 * Kh), exp(-2 * Kv)])),
        Grid([exp(-2 * Kv), exp(-2 * Kh)]),
        note=TABLE,
    ),
    *in_text("III.31c", swap(Grid([z, t])), Grid([dual(t), dual(z)]), note=TABLE),
    *in_text("III.31c", swap(lam), zeta, note=TABLE),
    *in_text("III.31c", swap(zeta), lam, note=TABLE),
    *in_text("III.31c", modulo(swap(gamma), 2 * pi * I), modulo(I * phi, 2 * pi * I), note=TABLE),
    *in_text("III.31c", modulo(swap(I * phi), 2 * pi * I), modulo(gamma, 2 * pi * I), note=TABLE),
    *in_text("III.31c", swap(theta), I * omega, note=TABLE),
    *in_text("III.31c", swap(I * omega), theta, note=TABLE),
    *in_text(
        "III.31c", swap(1 - exp(L * gamma - theta)), 1 - exp(I * (M * phi - omega)), note=TABLE
    ),
    *in_text("III.31c", swap(Grid([u, eta])), Grid([tilde(u), tilde(eta)]), note=TABLE),
    *in_text("III.31c", swap(minus(t) / minus(z)), k, note=TABLE),
    *in_text(
        "III.31c",
        minus(dual(dual(z))) / minus(t),
        1 / k,
        note="the duality (z, t*) ↦ (t, z*) inverts k",
    ),
]
