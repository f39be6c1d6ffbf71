"""Appendix C: more characteristic polynomials."""

from typing import Any

from sympy import I, Product, cos, cot, exp, pi, sin, tan

from ising_exact.verifier.language.claims import Claim, Source, chain, definition
from ising_exact.verifier.language.jacobi import Kp, eta, k, sn, t, u, z
from ising_exact.verifier.language.matrix_notation import det
from ising_exact.verifier.language.notation import Eq, at, dual, minus, modulo, named, plus
from ising_exact.verifier.language.quantities import (
    M,
    P_lam,
    P_minus,
    P_plus,
    T,
    at_mu,
    every_mu,
    lam,
    lam_mu,
    omega,
    one,
    phi,
    u_mu,
    zeta,
)

from .eigenvectors import each_mu, omega_mu, phi_mu
from .roots import BUT_THE_SOFT_MODE

AT_THE_MODES: dict[str, Any] = {
    "source": Source.PROJECT,
    "note": "the paper uses the line for all u; at the u_μ it needs no multiple of 2π",
}

inverted = named("u^", r"\check{u}", u + I * Kp)
inverted_mu = named("u^[mu]", r"\check{u}_{\mu}", u_mu + I * Kp)
tz = minus(t) * minus(z)
phase = exp(I * (M * phi - omega))
P_zeta = named("P[zeta](zeta)", r"P_{\zeta}(\zeta)", Product(zeta - at_mu(zeta), every_mu))
P_zeta_inverse = named(
    "P[zeta](1/zeta)", r"P_{\zeta}(\zeta^{-1})", Product(1 / zeta - at_mu(zeta), every_mu)
)

with_cot = (
    (1 - dual(t)) * (-tz * lam) ** (M / 2) * (cos(M * phi / 2) - cot(omega / 2) * sin(M * phi / 2))
)
with_sines = (1 - dual(t)) * (-tz * lam) ** (M / 2) * sin((M * phi - omega) / 2) / sin(-omega / 2)
with_tan = (
    (1 - dual(t)) * (-tz / lam) ** (M / 2) * (cos(M * phi / 2) + tan(omega / 2) * sin(M * phi / 2))
)
with_cosines = (1 - dual(t)) * (-tz / lam) ** (M / 2) * cos((M * phi - omega) / 2) / cos(-omega / 2)

CLAIMS = [
    definition("C.1", P_lam(lam), det(lam * one - T)),
    Claim("C.1", Eq(det(lam * one - T), Product(lam - lam_mu, every_mu))),
    *chain(
        "C.2",
        P_plus(plus(lam)),
        Product(plus(lam) - plus(lam_mu), every_mu),
        Product((lam - lam_mu) * (1 / lam - lam_mu) / (2 * (0 - lam_mu)), every_mu),
        P_lam(lam) * P_lam(1 / lam) / (2**M * t),
    ),
    *chain("C.3", P_lam(0), det(-T), det(T), t),
    Claim(
        "C.4",
        Eq(
            sin(M * phi - omega) / sin(-omega),
            sin((M * phi - omega) / 2)
            / sin(-omega / 2)
            * cos((M * phi - omega) / 2)
            / cos(-omega / 2),
        ),
    ),
    Claim("C.5", Eq(at(lam, u, inverted) * lam, 1)),
    Claim("C.5", Eq(modulo(at(phi, u, inverted), 2 * pi), modulo(-phi, 2 * pi))),
    Claim("C.5", Eq(modulo(at(omega, u, inverted) + omega, 2 * pi), modulo(pi, 2 * pi))),
    Claim("C.5", Eq(at(phi, u, inverted_mu), -phi_mu), each_mu, **AT_THE_MODES),
    *(
        Claim("C.5", Eq(at(omega, u, inverted_mu) + omega_mu, pi), domain, **AT_THE_MODES)
        for domain in BUT_THE_SOFT_MODE
    ),
    Claim("C.5", Eq(cot(at(omega, u, inverted) / 2), tan(omega / 2))),
    Claim("C.6a", Eq(P_lam(lam), with_cot)),
    Claim("C.6b", Eq(with_cot, with_sines)),
    Claim(
        "C.6c",
        Eq(
            with_sines,
            (1 - dual(t)) * (-tz * lam / zeta) ** (M / 2) * (1 - phase) / (1 - exp(-I * omega)),
        ),
    ),
    Claim("C.6d", Eq(P_lam(1 / lam), with_tan)),
    Claim("C.6e", Eq(with_tan, with_cosines)),
    Claim(
        "C.6f",
        Eq(
            with_cosines,
            (1 - dual(t)) * (-tz / (lam * zeta)) ** (M / 2) * (1 + phase) / (1 + exp(-I * omega)),
        ),
    ),
    *chain(
        "C.7",
        P_minus(minus(lam)),
        Product(minus(lam) - minus(lam_mu), every_mu),
        Product((lam - lam_mu) * (-1 / lam - lam_mu) / (2 * (0 - lam_mu)), every_mu),
        P_lam(lam) * P_lam(-1 / lam) / (2**M * t),
    ),
    Claim(
        "C.8",
        Eq(
            P_zeta,
            (1 - dual(t))
            * (1 - phase)
            / (1 - exp(-I * omega))
            * Product(sn(eta + u_mu) / sn(u + u_mu), every_mu),
        ),
    ),
    Claim(
        "C.9",
        Eq(
            P_zeta_inverse,
            (1 - dual(t))
            * (1 + 1 / phase)
            / (1 + exp(I * omega))
            * Product(k * sn(eta + u_mu) * sn(u + u_mu), every_mu),
        ),
    ),
]
