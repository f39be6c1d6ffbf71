"""Appendix A: elliptic identities."""

from sympy import I, cos, cosh, coth, csch, exp, log, sin, sinh, sqrt, tan, tanh

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.claims import (
    Claim,
    chain,
    definition,
    in_text,
    up_to_sign,
    with_roots,
)
from ising_exact.verifier.language.domains import Domain, Region
from ising_exact.verifier.language.jacobi import (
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
    nn,
    sn,
    t,
    tilde,
    u,
    v,
    z,
)
from ising_exact.verifier.language.notation import Eq, diff, dual, minus, modulo, named, plus
from ising_exact.verifier.language.quantities import (
    Kh,
    Kv,
    M,
    chi,
    every_mu,
    gamma,
    lam,
    lam_c,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    mu,
    omega,
    phi,
    swap,
    theta,
    u_mu,
    zeta,
)

from .eigenvectors import each_mu, no_soft_mode, phi_mu

dual_Kh = named("Kh~", r"\tilde{\mathcal{K}}^{\leftrightarrow}", -log(tanh(Kh)) / 2)
dual_Kv = named("Kv~", r"\tilde{\mathcal{K}}^{\updownarrow}", -log(tanh(Kv)) / 2)
zeta_n = named("zeta_n", r"\zeta_{\mathrm{n}}", dual(z) * dual(t))
zeta_s = named("zeta_s", r"\zeta_{\mathrm{s}}", 1 / (dual(z) * dual(t)))
zeta_c = named("zeta_c", r"\zeta_{\mathrm{c}}", dual(z) / dual(t))
zeta_d = named("zeta_d", r"\zeta_{\mathrm{d}}", dual(t) / dual(z))
Q = named("Q(u, eta)", r"Q(u, \eta)", sqrt(lam_n - lam))
swapped_Q = named("Q(tilde(u), tilde(eta))", r"Q(\tilde{u}, \tilde{\eta})", swap(Q))
Q_mu = named("Q(u[mu], eta)", r"Q(u_{\mu}, \eta)", sqrt(lam_n - lam_mu))

root_n, root_s, root_c, root_d = (sqrt(bound - lam) for bound in (lam_n, lam_s, lam_c, lam_d))
mode_n, mode_s, mode_c, mode_d = (sqrt(bound - lam_mu) for bound in (lam_n, lam_s, lam_c, lam_d))
root_tz = sqrt(lam * minus(t) * minus(z))
mode_t = sqrt(lam_mu * minus(t) * minus(lam_mu))
four_roots = -root_n * root_s * root_c * root_d / (2 * lam)
two_roots = sqrt(plus(lam_s) - plus(lam)) * sqrt(plus(lam_d) - plus(lam))

QUADRANT, SWAPPED = Region.QUADRANT, Region.SWAPPED_QUADRANT
tangent = tan(M * phi_mu / 2)
by_roots = I * t * mode_s * mode_d / (mode_n * mode_c)
by_jacobi = sn(u_mu) * dn(u_mu) / (nn(u_mu) * cn(u_mu))

CLAIMS = [
    *(definition("A.1", bound) for bound in (lam_n, lam_s, lam_c, lam_d)),
    *in_text("A.1", lam_n * lam_s, lam_c * lam_d, 1),
    Claim("A.2", Eq(sn(eta) ** 2, -lam_n / k)),
    *chain("A.2", cn(eta) ** 2, lam_n * minus(lam_n) / (t * minus(t)), 1 + lam_n / k),
    *chain("A.2", dn(eta) ** 2, lam_n * minus(lam_n) / (z * minus(z)), 1 + lam_n * k),
    Claim("A.3a", Eq(t, exp(-2 * Kv))),
    Claim("A.3a", Eq(plus(t), cosh(2 * Kv))),
    Claim("A.3a", Eq(minus(t), -sinh(2 * Kv))),
    Claim("A.3b", Eq(z, tanh(Kh))),
    Claim("A.3b", Eq(plus(z), coth(2 * Kh))),
    Claim("A.3b", Eq(minus(z), -csch(2 * Kh))),
    Claim("A.3c", Eq(dual(z), exp(-2 * Kh))),
    Claim("A.3c", Eq(plus(dual(z)), cosh(2 * Kh))),
    Claim("A.3c", Eq(minus(dual(z)), -sinh(2 * Kh))),
    Claim("A.3d", Eq(dual(t), tanh(Kv))),
    Claim("A.3d", Eq(plus(dual(t)), coth(2 * Kv))),
    Claim("A.3d", Eq(minus(dual(t)), -csch(2 * Kv))),
    definition("A.4", exp(-2 * dual_Kh), tanh(Kh)),
    definition("A.4", exp(-2 * dual_Kv), tanh(Kv)),
    Claim("A.5", Eq(2 * I * dual_Kv, am(2 * eta))),
    Claim("A.5", Eq(2 * I * dual_Kh, am(2 * tilde(eta)))),
    *chain("A.6", 2 * eta, F(2 * I * dual_Kv, k), I * Kp - F(2 * I * dual_Kh, k)),
    definition("A.7", Q),
    *with_roots(
        "A.7", root_n, sqrt(((k * sn(eta) ** 2) ** 2 - 1) / (k * sn(u) ** 2 - k * sn(eta) ** 2))
    ),
    *with_roots("A.8a", root_n, Q * nn(u) / nn(eta)),
    *with_roots("A.8a", root_s, Q * sn(u) / sn(eta), region=QUADRANT),
    *with_roots("A.8b", root_c, Q * cn(u) / cn(eta), region=QUADRANT),
    *with_roots("A.8b", root_d, Q * dn(u) / dn(eta), region=QUADRANT),
    *with_roots("A.9a", sqrt(zeta_n - zeta), swapped_Q * nn(tilde(u)) / nn(tilde(eta))),
    *with_roots(
        "A.9a", sqrt(zeta_s - zeta), swapped_Q * sn(tilde(u)) / sn(tilde(eta)), region=SWAPPED
    ),
    *with_roots(
        "A.9b", sqrt(zeta_c - zeta), swapped_Q * cn(tilde(u)) / cn(tilde(eta)), region=SWAPPED
    ),
    *with_roots(
        "A.9b", sqrt(zeta_d - zeta), swapped_Q * dn(tilde(u)) / dn(tilde(eta)), region=SWAPPED
    ),
    *(definition("A.10", bound) for bound in (zeta_n, zeta_s, zeta_c, zeta_d)),
    Claim(
        "A.11a", Eq(lam, (1 - k**2 * sn(u) ** 2 * sn(eta) ** 2) / (k * (sn(u) ** 2 - sn(eta) ** 2)))
    ),
    Claim(
        "A.11a",
        Eq(
            zeta,
            (1 - k**2 * sn(tilde(u)) ** 2 * sn(tilde(eta)) ** 2)
            / (k * (sn(tilde(u)) ** 2 - sn(tilde(eta)) ** 2)),
        ),
    ),
    Claim("A.11b", Eq(dual(lam), -dual(k * sn(u) ** 2) / dual(k * sn(eta) ** 2))),
    Claim("A.11b", Eq(dual(zeta), -dual(k * sn(tilde(u)) ** 2) / dual(k * sn(tilde(eta)) ** 2))),
    *with_roots(
        "A.12a",
        sin(phi / 2),
        -root_c * root_d / (2 * root_tz),
        -(Q**2) / (2 * root_tz) * cn(u) / cn(eta) * dn(u) / dn(eta),
        region=QUADRANT,
    ),
    *with_roots(
        "A.12b",
        cos(phi / 2),
        root_n * root_s / (2 * I * root_tz),
        Q**2 / (2 * I * root_tz) * nn(u) / nn(eta) * sn(u) / sn(eta),
        region=QUADRANT,
    ),
    *with_roots(
        "A.12c",
        tan(phi / 2),
        root_c * root_d / (I * root_n * root_s),
        nn(eta) / (I * nn(u)) * sn(eta) / sn(u) * cn(u) / cn(eta) * dn(u) / dn(eta),
        region=QUADRANT,
    ),
    *up_to_sign(
        "A.13a",
        sin(M * phi_mu / 2),
        sqrt(t) * mode_s * mode_d / (2 * mode_t),
        sqrt(t) / 2 * Q_mu**2 / mode_t * sn(u_mu) / sn(eta) * dn(u_mu) / dn(eta),
        domain=each_mu,
    ),
    *up_to_sign(
        "A.13b",
        cos(M * phi_mu / 2),
        mode_n * mode_c / (sqrt(t) * 2 * I * mode_t),
        Q_mu**2 / (2 * I * sqrt(t) * mode_t) * nn(u_mu) / nn(eta) * cn(u_mu) / cn(eta),
        domain=each_mu,
    ),
    *chain(
        "A.13c",
        tangent,
        by_roots,
        by_jacobi,
        domain=Domain(regimes=no_soft_mode, ranges=(every_mu,)),
    ),
    *chain(
        "A.13c",
        tangent,
        by_roots,
        by_jacobi,
        domain=Domain(regimes=(Regime.SOFT_MODE,), ranges=((mu, 2, M),)),
        note="for the soft mode itself, principal roots belong to the partner of u₁",
    ),
    *up_to_sign("A.13c", tangent, by_roots, by_jacobi, domain=each_mu, note="squared"),
    Claim("A.13c", Eq(tangent, by_jacobi), each_mu, note="the two ends, which have no roots"),
    *with_roots("A.14a", minus(t) * minus(z) * I * sin(phi), four_roots, region=QUADRANT),
    *with_roots("A.14b", four_roots, two_roots, region=QUADRANT),
    *with_roots(
        "A.14c",
        two_roots,
        -(Q**4) / (2 * lam) * nn(u) / nn(eta) * sn(u) / sn(eta) * cn(u) / cn(eta) * dn(u) / dn(eta),
        region=QUADRANT,
    ),
    *with_roots(
        "A.14d",
        sqrt(2 * minus(t) * minus(z)) * I * sin(phi / 2),
        sqrt(plus(lam_d) - plus(lam)),
        region=QUADRANT,
    ),
    *with_roots(
        "A.14d",
        sqrt(2 * minus(t) * minus(z)) * cos(phi / 2),
        sqrt(plus(lam_s) - plus(lam)),
        region=QUADRANT,
    ),
    *chain(
        "A.15",
        k * sn(u) * sn(v),
        k * (cn(u - v) - cn(u + v)) / (dn(u - v) + dn(u + v)),
        (dn(u - v) - dn(u + v)) / (k * (cn(u - v) + cn(u + v))),
    ),
    *chain(
        "A.16a",
        lam,
        exp(gamma),
        -k * (cn(2 * u) + cn(2 * eta)) / (dn(2 * u) - dn(2 * eta)),
        -(dn(2 * u) + dn(2 * eta)) / (k * (cn(2 * u) - cn(2 * eta))),
    ),
    *chain(
        "A.16b",
        plus(lam),
        cosh(gamma),
        -k
        * (cn(2 * u) * dn(2 * u) + cn(2 * eta) * dn(2 * eta))
        / (dn(2 * u) ** 2 - dn(2 * eta) ** 2),
    ),
    *chain(
        "A.16c",
        minus(lam),
        sinh(gamma),
        -k
        * (cn(2 * u) * dn(2 * eta) + cn(2 * eta) * dn(2 * u))
        / (dn(2 * u) ** 2 - dn(2 * eta) ** 2),
    ),
    *chain(
        "A.17a",
        zeta,
        exp(I * phi),
        -(ds(2 * u) + ds(2 * eta)) / (cs(2 * u) - cs(2 * eta)),
        -(cs(2 * u) + cs(2 * eta)) / (ds(2 * u) - ds(2 * eta)),
    ),
    *chain(
        "A.17b",
        plus(zeta),
        cos(phi),
        -(ds(2 * u) * cs(2 * u) + ds(2 * eta) * cs(2 * eta)) / (cs(2 * u) ** 2 - cs(2 * eta) ** 2),
    ),
    *chain(
        "A.17c",
        minus(zeta),
        I * sin(phi),
        -(ds(2 * u) * cs(2 * eta) + ds(2 * eta) * cs(2 * u)) / (cs(2 * u) ** 2 - cs(2 * eta) ** 2),
    ),
    *chain(
        "A.18",
        diff(log(sn(u + eta)), u),
        cn(u + eta) * dn(u + eta) / sn(u + eta),
        k * minus(lam) * (sn(2 * u) - sn(2 * eta)),
    ),
    *chain(
        "A.18",
        diff(log(sn(u - eta)), u),
        cn(u - eta) * dn(u - eta) / sn(u - eta),
        k * minus(lam) * (sn(2 * u) + sn(2 * eta)),
    ),
    *chain(
        "A.19a",
        diff(phi, u) / 2,
        I * k * sn(2 * eta) * minus(lam),
        sinh(gamma) / minus(z),
        -sin(phi) / sin(omega),
    ),
    *chain(
        "A.19b",
        diff(gamma, u) / 2,
        -k * sn(2 * u) * minus(lam),
        minus(t) * sin(phi),
        I * sinh(gamma) / sinh(theta),
    ),
    *chain(
        "A.20",
        diff(gamma, phi),
        -minus(t) * sin(omega),
        minus(t) * minus(z) * sin(phi) / sinh(gamma),
    ),
    Claim(
        "A.20",
        Eq(diff(chi, u), (chi**2 - 4) / sin(omega)),
        correction=Eq(diff(chi, u), (4 * chi - chi**2) / sin(omega)),
        note="4χ − χ² for χ² − 4",
    ),
    *up_to_sign(
        "A.21",
        dn(u_mu),
        dn(eta) * mode_d / mode_n,
        domain=each_mu,
        note="dn of both sides; the sign moves u_μ by the period 2iK' only",
    ),
    Claim(
        "A.22",
        Eq(modulo(u_mu, 2 * K), modulo(F(M * phi_mu, k) / 2, 2 * K)),
        Domain(regimes=(Regime.DISORDERED,), ranges=((mu, 1, M, 2),)),
        note="the paper itself excludes even μ and the ordered phase",
    ),
]
