"""Section II: the elliptic parametrization."""

from sympy import I, cos, cosh, cot, coth, exp, log, pi, sin, sinh, sqrt, tan

from ising_exact.verifier.language.claims import (
    Claim,
    chain,
    definition,
    in_text,
    up_to_sign,
)
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import (
    GLAISHER,
    F,
    K,
    Kp,
    am,
    cn,
    cs,
    dn,
    ds,
    eta,
    k,
    ns,
    sn,
    t,
    tilde,
    u,
    z,
)
from ising_exact.verifier.language.matrix_notation import Grid
from ising_exact.verifier.language.notation import (
    Eq,
    at,
    conjugate,
    diff,
    dual,
    imaginary_part,
    minus,
    named,
    plus,
)
from ising_exact.verifier.language.quantities import (
    Kh,
    Kv,
    M,
    gamma,
    held,
    lam,
    lam_c,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    mu,
    omega,
    phi,
    pole_order,
    swap,
    theta,
    u_mu,
    zeta,
)

from .eigenvectors import each_mu, no_soft_mode
from .roots import ALL_MODES, by_branches

amplitude = named("amplitude", r"\phi", am(u))
k_prime = named("k'", "k'", sqrt(1 - k**2))
eta_iso = named("eta_iso", r"\eta_{\mathrm{iso}}", I * Kp / 4)
u_s = named("u_s", r"u_{\mathrm{s}}", 0)
u_c = named("u_c", r"u_{\mathrm{c}}", K)
u_d = named("u_d", r"u_{\mathrm{d}}", K + I * Kp)
u_n = named("u_n", r"u_{\mathrm{n}}", I * Kp)

pq = Grid(*([GLAISHER[p + q](u) for q in "scdn"] for p in "scdn"))
inverse_qp = Grid(*([1 / GLAISHER[q + p](u) for q in "scdn"] for p in "scdn"))
pr_over_qr = {
    r: Grid(*([GLAISHER[p + r](u) / GLAISHER[q + r](u) for q in "scdn"] for p in "scdn"))
    for r in "scdn"
}

# Positive inside the bounds, and so the principal root of its own square.
inside_bounds = (lam_s - lam_mu) * (lam_mu - lam_n)

CLAIMS = [
    definition("II.1", amplitude),
    definition("II.2", F(amplitude, k), u, note="for real u"),
    definition("II.3", sn(u), sin(amplitude)),
    definition("II.3", cn(u), cos(amplitude)),
    definition("II.3", dn(u), diff(amplitude, u)),
    *up_to_sign("II.3", diff(amplitude, u), sqrt(1 - k**2 * sin(amplitude) ** 2)),
    *chain("II.4", sn(u) ** 2 + cn(u) ** 2, k**2 * sn(u) ** 2 + dn(u) ** 2, 1),
    *(definition("II.5", pq, pr_over_qr[r], note=f"r = {r}") for r in "scdn"),
    definition("II.5", pq, inverse_qp),
    *(definition("II.6", corner) for corner in (u_s, u_c, u_d, u_n)),
    definition("II.7", K, F(pi / 2, k)),
    definition("II.7", Kp, F(pi / 2, k_prime)),
    definition("II.8", k, minus(t) / minus(z)),
    *in_text(
        "II.8", k, sinh(2 * Kh) * sinh(2 * Kv), note="so k < 1 above Onsager's critical temperature"
    ),
    definition("II.9", sn(2 * eta), 1 / (I * minus(t)), note="with 0 < η/i < K'/2"),
    Claim("II.10a", Eq(t, sn(eta) * dn(eta) / (I * cn(eta)))),
    Claim("II.10a", Eq(plus(t), I * cs(2 * eta))),
    Claim("II.10a", Eq(minus(t), ns(2 * eta) / I)),
    Claim("II.10b", Eq(z, k * sn(eta) * cn(eta) / (I * dn(eta)))),
    Claim("II.10b", Eq(plus(z), I / k * ds(2 * eta))),
    Claim("II.10b", Eq(minus(z), ns(2 * eta) / (I * k))),
    *chain("II.11a", plus(dual(t)), -plus(t) / minus(t), cn(2 * eta)),
    *chain("II.11a", minus(dual(t)), 1 / minus(t), I * sn(2 * eta)),
    *chain("II.11b", plus(dual(z)), -plus(z) / minus(z), dn(2 * eta)),
    *chain("II.11b", minus(dual(z)), 1 / minus(z), I * k * sn(2 * eta)),
    Claim("II.12a", Eq(dual(t), exp(I * am(2 * eta)))),
    Claim("II.12a", Eq(t, -I * tan(am(2 * eta) / 2))),
    Claim("II.12b", Eq(z, exp(I * am(2 * tilde(eta))))),
    Claim("II.12b", Eq(dual(z), -I * tan(am(2 * tilde(eta)) / 2))),
    definition("II.13", tilde(u)),
    *in_text(
        "II.13",
        swap(sn(2 * eta)),
        swap(1 / (I * minus(t))),
        note="η̃ is the η of the swapped couplings",
    ),
    *chain("II.14", 2 * eta, F(-I * log(dual(t)), k), I * Kp - F(-I * log(z), k)),
    definition("II.15", eta_iso),
    Claim("II.15", Eq(eta_iso, tilde(held(eta_iso)))),
    *in_text(
        "II.15",
        I * sn(2 * eta_iso),
        ns(2 * eta_iso) / (I * k),
        note="t* = z at η_iso, by (II.11a) and (II.10b)",
    ),
    *by_branches(
        "II.16",
        1 / sqrt(lam * zeta),
        exp(-(gamma + I * phi) / 2),
        sqrt(k) * sn(u - eta),
        modes=ALL_MODES,
        with_squares=False,
    ),
    *by_branches(
        "II.16",
        1 / sqrt(lam / zeta),
        exp(-(gamma - I * phi) / 2),
        sqrt(k) * sn(u + eta),
        modes=ALL_MODES,
        with_squares=False,
    ),
    definition("II.17", lam, exp(gamma)),
    definition("II.17", lam, note="the squares of (II.16), solved for λ"),
    definition("II.17", zeta, exp(I * phi)),
    definition("II.17", zeta, note="the squares of (II.16), solved for ζ"),
    *in_text(
        "II.17",
        u_mu,
        conjugate(u_mu),
        domain=Domain(regimes=no_soft_mode, ranges=((mu, 1, M, 2),), ranges_as_printed=True),
        note="u_μ is real where λ_μ > 1, which is for odd μ",
    ),
    *in_text(
        "II.17",
        u_mu,
        conjugate(u_mu),
        domain=Domain(ranges=((mu, 3, M, 2),)),
        note="the paper itself says later that u₁ becomes complex",
    ),
    *in_text(
        "II.17",
        imaginary_part(u_mu),
        I * Kp,
        domain=Domain(ranges=((mu, 2, M, 2),), ranges_as_printed=True),
        correction=Eq(imaginary_part(u_mu), Kp),
        erratum="iK' should read K'",
        note="It is the imaginary part of u_μ where λ_μ < 1, which is for even μ",
    ),
    *in_text("II.17", at(lam, u, u_s), lam_s),
    *in_text("II.17", at(lam, u, u_c), lam_c),
    *in_text("II.17", at(lam, u, u_d), lam_d),
    *in_text("II.17", at(lam, u, u_n), lam_n),
    *in_text(
        "II.17",
        sqrt(held(inside_bounds) ** 2),
        inside_bounds,
        domain=each_mu,
        note="λ_n and λ_s bound the spectrum",
    ),
    *in_text(
        "II.17",
        Grid([pole_order(sn(u), 0), pole_order(sn(u), I * Kp)]),
        Grid([-1, 1]),
        place="text before (II.18)",
    ),
    Claim("II.18a", Eq(Grid([pole_order(lam, eta), pole_order(zeta, eta)]), Grid([1, 1]))),
    Claim(
        "II.18a",
        Eq(Grid([pole_order(lam, I * Kp - eta), pole_order(zeta, I * Kp - eta)]), Grid([-1, 1])),
    ),
    Claim("II.18b", Eq(Grid([pole_order(lam, -eta), pole_order(zeta, -eta)]), Grid([1, -1]))),
    Claim(
        "II.18b",
        Eq(Grid([pole_order(lam, eta - I * Kp), pole_order(zeta, eta - I * Kp)]), Grid([-1, -1])),
    ),
    *in_text("II.18b", at(Grid([lam, zeta]), u, u + 2 * K), Grid([lam, zeta])),
    *in_text("II.18b", at(Grid([lam, zeta]), u, u + 2 * I * Kp), Grid([lam, zeta])),
    *in_text("II.18b", at(lam, u, -conjugate(u_mu)), lam_mu, domain=each_mu),
    *in_text("II.18b", lam, conjugate(at(lam, u, -conjugate(u)))),
    *in_text("II.18b", zeta, conjugate(at(zeta, u, -conjugate(u)))),
    definition("II.19", omega),
    definition("II.19", theta),
    Claim("II.20a", Eq(sn(2 * u), sin(omega))),
    *chain("II.20a", sn(2 * tilde(u)), sinh(theta) / I, -ns(2 * u) / k),
    Claim("II.20b", Eq(cn(2 * u), cos(omega))),
    *chain("II.20b", cn(2 * tilde(u)), cosh(theta), I / k * ds(2 * u)),
    *chain("II.20c", dn(2 * u), -coth(theta), I * cs(2 * tilde(u))),
    *chain("II.20c", dn(2 * tilde(u)), I * cot(omega), I * cs(2 * u)),
    Claim("II.21", Eq(tan(omega / 2), sn(u) * dn(u) / cn(u))),
    Claim("II.21", Eq(exp(theta), k * sn(u) * cn(u) / (I * dn(u)))),
    Claim("II.21", Eq(exp(-theta), (k * sn(u) * cn(u) / (I * dn(u))) ** -1)),
    Claim("II.22", Eq(I * k * sin(omega) * sinh(theta), 1)),
]
