"""Section IV: the table of the swap transformation. It follows the line (III.31c)."""

from typing import Any

from sympy import I, exp, tanh

from ising_exact.verifier.language.claims import Source, chain, definition, in_text
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import Kp, eta, k, t, tilde, u, z
from ising_exact.verifier.language.matrix_notation import Grid
from ising_exact.verifier.language.notation import Eq, dual, imaginary_part, minus
from ising_exact.verifier.language.quantities import (
    Kh,
    Kv,
    L,
    M,
    every_mu,
    gamma,
    lam,
    omega,
    phi,
    swap,
    theta,
    u_mu,
    zeta,
)

from .eigenvectors import no_soft_mode

TABLE: dict[str, Any] = {"source": Source.TEXT, "place": "Table I"}

CLAIMS = [
    *chain(
        "III.31c",
        swap(Grid([exp(-2 * Kh), exp(-2 * Kv)])),
        Grid([exp(-2 * Kv), exp(-2 * Kh)]),
        **TABLE,
    ),
    *chain(
        "III.31c",
        Grid([tanh(Kv), dual(tanh(Kh))]),
        Grid([dual(t), dual(z)]),
        note="z and t by (I.4), with the couplings exchanged",
        **TABLE,
    ),
    *chain("III.31c", swap(lam), zeta, **TABLE),
    *chain("III.31c", swap(zeta), lam, **TABLE),
    *chain("III.31c", swap(gamma), I * phi, **TABLE),
    *chain("III.31c", swap(I * phi), gamma, **TABLE),
    definition("III.31c", theta, swap(I * omega), note="this is (II.19)", **TABLE),
    *chain("III.31c", swap(1 - exp(L * gamma - theta)), 1 - exp(I * (M * phi - omega)), **TABLE),
    definition("III.31c", swap(Grid([u, eta])), Grid([tilde(u), tilde(eta)]), **TABLE),
    *chain("III.31c", swap(minus(t) / minus(z)), k, **TABLE),
    *chain(
        "III.31c",
        imaginary_part(u_mu) ** 2,
        (Kp / 2) ** 2,
        domain=Domain(regimes=no_soft_mode, ranges=(every_mu,)),
        correction=Eq((imaginary_part(u_mu) - Kp / 2) ** 2, (Kp / 2) ** 2),
        erratum="in the last row, (0, K') and ±K'/2 should change places",
        note="The zeros u_μ of the vertical polynomial have the imaginary part 0 or K'. The swap "
        "u ↦ iK'/2 − u puts those of the horizontal one at ±K'/2",
        **TABLE,
    ),
    *in_text(
        "III.31c",
        minus(dual(dual(z))) / minus(t),
        1 / k,
        place="Section IV",
        note="the duality (z, t*) ↦ (t, z*) inverts k",
    ),
]
