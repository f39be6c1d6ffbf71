"""Appendix A: elliptic identities."""

from dataclasses import replace
from typing import Any

from sympy import I, cos, cosh, coth, csch, exp, log, sin, sinh, sqrt, tan, tanh

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.claims import (
    Claim,
    Source,
    chain,
    definition,
    in_text,
    squared,
    up_to_sign,
    with_other_sign,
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
from ising_exact.verifier.language.notation import (
    Eq,
    Expression,
    conjugate,
    diff,
    dual,
    minus,
    modulo,
    named,
    plus,
)
from ising_exact.verifier.language.quantities import (
    Kh,
    Kv,
    M,
    chi,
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
    theta,
    u_mu,
    zeta,
)
from ising_exact.verifier.language.typesetting import typeset

from .eigenvectors import each_mu, phi_mu, soft_mode
from .roots import (
    ALL_MODES,
    BUT_THE_SOFT_MODE,
    BUT_THE_THRESHOLD,
    LOWER_POINT,
    ODD_BUT_THE_SOFT_MODE,
    ODD_BUT_THE_THRESHOLD,
    ODD_MODES,
    Q,
    Q_mu,
    at_lower_point,
    by_branches,
    swapped_Q,
)

dual_Kh = named("Kh~", r"\tilde{\mathcal{K}}^{\leftrightarrow}", -log(tanh(Kh)) / 2)
dual_Kv = named("Kv~", r"\tilde{\mathcal{K}}^{\updownarrow}", -log(tanh(Kv)) / 2)
zeta_n = named("zeta_n", r"\zeta_{\mathrm{n}}", dual(z) * dual(t))
zeta_s = named("zeta_s", r"\zeta_{\mathrm{s}}", 1 / (dual(z) * dual(t)))
zeta_c = named("zeta_c", r"\zeta_{\mathrm{c}}", dual(z) / dual(t))
zeta_d = named("zeta_d", r"\zeta_{\mathrm{d}}", dual(t) / dual(z))
Q_of_u = sqrt(((k * sn(eta) ** 2) ** 2 - 1) / (k * sn(u) ** 2 - k * sn(eta) ** 2))

# Each prints as the quantity that it equals, and is computed in another way.
Q_by_jacobi = named(str(Q), str(Q.args[1]), Q_of_u)
z_by_coupling = named("z", "z", tanh(Kh))

root_n, root_s, root_c, root_d = (sqrt(bound - lam) for bound in (lam_n, lam_s, lam_c, lam_d))
mode_n, mode_s, mode_c, mode_d = (sqrt(bound - lam_mu) for bound in (lam_n, lam_s, lam_c, lam_d))
root_tz = sqrt(lam * minus(t) * minus(z))
mode_t = sqrt(lam_mu * minus(t) * minus(lam_mu))
four_roots = -root_n * root_s * root_c * root_d / (2 * lam)
two_roots = sqrt(plus(lam_s) - plus(lam)) * sqrt(plus(lam_d) - plus(lam))

SWAPPED = Region.SWAPPED_QUADRANT
sine_by_roots = sqrt(t) * mode_s * mode_d / (2 * mode_t)
sine_by_jacobi = sqrt(t) / 2 * Q_mu**2 / mode_t * sn(u_mu) / sn(eta) * dn(u_mu) / dn(eta)
cosine_by_roots = mode_n * mode_c / (sqrt(t) * 2 * I * mode_t)
cosine_by_jacobi = Q_mu**2 / (2 * I * sqrt(t) * mode_t) * nn(u_mu) / nn(eta) * cn(u_mu) / cn(eta)
tangent = tan(M * phi_mu / 2)
by_roots = I * t * mode_s * mode_d / (mode_n * mode_c)
by_jacobi = sn(u_mu) * dn(u_mu) / (nn(u_mu) * cn(u_mu))
dn_by_roots = dn(eta) * mode_d / mode_n

FLIPS_IF_SOFT = "the sign flips for the soft mode: see (A.21)"
FLIPS_IF_EVEN = "the sign flips for even μ, where λ_μ < 1"
FLIPS_IF_EITHER = "the sign flips for even μ, and for the soft mode"
FLIPS_AT_THRESHOLD = "for μ = 1 the sign flips as soon as ζ₁ reaches 1, where the mode turns soft"
INVERTED = ("dn of both sides",)
TWO_POINTS = (
    "for the soft mode, √(λ_d − λ₁) needs the other sign. That mode has two points, "
    "u₁ = Re K ± iy. With principal roots (A.21), (A.13a) and (A.13c) hold at the upper one, and "
    "(D.3c), (D.5a) and (D.5c) at the lower one, so no choice satisfies both. We take the lower one"
)


def but_for_the_soft_mode(equation: str, *members: Expression, **options: Any) -> list[Claim]:
    """A chain at all other u_μ."""
    return [
        link
        for domain in BUT_THE_SOFT_MODE
        for link in chain(equation, *members, domain=domain, **options)
    ]


def by_modes(equation: str, left: Expression, right: Expression, **options: Any) -> list[Claim]:
    """An equation with √(λ_d − λ_μ), which needs the other sign for the soft mode."""
    as_printed = Claim(equation, Eq(left, right), each_mu, **options)
    return [
        *but_for_the_soft_mode(equation, left, right, **options),
        at_lower_point(with_other_sign(replace(as_printed, domain=soft_mode), lam_d - lam_mu)),
        squared(as_printed),
    ]


def at_soft_mode(equation: Expression) -> Expression:
    """An equation of (A.9) at u₁, with a ζ₁ that is exactly real, and so on one side of a cut."""
    cosine = (plus(t) * plus(z) - plus(lam_mu)) / (minus(t) * minus(z))
    real_zeta = named("zeta[mu]", r"\zeta_{\mu}", cosine - sqrt(cosine**2 - 1))
    return equation.xreplace({swapped_Q: sqrt(zeta_n - real_zeta), zeta: real_zeta, u: u_mu})


def by_addition(shift: Expression) -> Expression:
    """sn(u + shift) from sn, cn and dn of u, so that its derivative is not known beforehand."""
    top = sn(u) * cn(shift) * dn(shift) + sn(shift) * cn(u) * dn(u)
    value = sn(u + shift)
    return named(str(value), typeset(value), top / (1 - k**2 * sn(u) ** 2 * sn(shift) ** 2))


CLAIMS = [
    *(definition("A.1", bound) for bound in (lam_n, lam_s, lam_c, lam_d)),
    *in_text("A.1", held(lam_n) * lam_s, held(lam_c) * lam_d, 1),
    Claim("A.2", Eq(sn(eta) ** 2, -lam_n / k)),
    *chain("A.2", cn(eta) ** 2, lam_n * minus(lam_n) / (t * minus(t)), 1 + lam_n / k),
    *chain("A.2", dn(eta) ** 2, lam_n * minus(lam_n) / (z * minus(z)), 1 + lam_n * k),
    Claim("A.3a", Eq(t, exp(-2 * Kv))),
    Claim("A.3a", Eq(plus(t), cosh(2 * Kv))),
    Claim("A.3a", Eq(minus(t), -sinh(2 * Kv))),
    Claim("A.3b", Eq(z, tanh(Kh))),
    Claim("A.3b", Eq(plus(z), coth(2 * Kh))),
    Claim("A.3b", Eq(minus(z), -csch(2 * Kh))),
    Claim("A.3c", Eq(dual(z_by_coupling), exp(-2 * Kh))),
    Claim("A.3c", Eq(plus(dual(z_by_coupling)), cosh(2 * Kh))),
    Claim("A.3c", Eq(minus(dual(z_by_coupling)), -sinh(2 * Kh))),
    Claim("A.3d", Eq(dual(t), tanh(Kv))),
    Claim("A.3d", Eq(plus(dual(t)), coth(2 * Kv))),
    Claim("A.3d", Eq(minus(dual(t)), -csch(2 * Kv))),
    definition("A.4", exp(-2 * dual_Kh), tanh(Kh)),
    definition("A.4", exp(-2 * dual_Kv), tanh(Kv)),
    Claim("A.5", Eq(2 * I * dual_Kv, am(2 * eta))),
    Claim("A.5", Eq(2 * I * dual_Kh, am(2 * tilde(eta)))),
    *chain("A.6", 2 * eta, F(2 * I * dual_Kv, k), I * Kp - F(2 * I * dual_Kh, k)),
    definition("A.7", Q),
    Claim("A.7", Eq(root_n, Q_of_u)),
    Claim("A.8a", Eq(root_n, Q_by_jacobi * nn(u) / nn(eta))),
    *by_branches("A.8a", root_s, Q * sn(u) / sn(eta), modes=ALL_MODES),
    *by_branches("A.8b", root_c, Q * cn(u) / cn(eta), modes=ALL_MODES),
    *by_branches("A.8b", root_d, Q * dn(u) / dn(eta), modes=BUT_THE_SOFT_MODE, note=FLIPS_IF_SOFT),
    Claim("A.9a", Eq(sqrt(zeta_n - zeta), swapped_Q * nn(tilde(u)) / nn(tilde(eta)))),
    *by_branches(
        "A.9a",
        sqrt(zeta_s - zeta),
        swapped_Q * sn(tilde(u)) / sn(tilde(eta)),
        modes=ODD_BUT_THE_THRESHOLD,
        region=SWAPPED,
        note=f"{FLIPS_IF_EVEN}; {FLIPS_AT_THRESHOLD}",
    ),
    *by_branches(
        "A.9b",
        sqrt(zeta_c - zeta),
        swapped_Q * cn(tilde(u)) / cn(tilde(eta)),
        modes=BUT_THE_SOFT_MODE,
        region=SWAPPED,
        note="the soft mode lies on the cut of these roots, and is judged apart",
    ),
    Claim(
        "A.9b",
        at_soft_mode(Eq(sqrt(zeta_c - zeta), swapped_Q * cn(tilde(u)) / cn(tilde(eta)))),
        soft_mode,
        source=Source.PROJECT,
        note="with the real ζ₁ from (I.23)",
        restrictions=(LOWER_POINT,),
    ),
    *by_branches(
        "A.9b",
        sqrt(zeta_d - zeta),
        swapped_Q * dn(tilde(u)) / dn(tilde(eta)),
        modes=BUT_THE_THRESHOLD,
        region=SWAPPED,
        note=FLIPS_AT_THRESHOLD,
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
    *by_branches(
        "A.12a",
        sin(phi / 2),
        -root_c * root_d / (2 * root_tz),
        -(Q**2) / (2 * root_tz) * cn(u) / cn(eta) * dn(u) / dn(eta),
        modes=BUT_THE_SOFT_MODE,
        note=FLIPS_IF_SOFT,
    ),
    *by_branches(
        "A.12b",
        cos(phi / 2),
        root_n * root_s / (2 * I * root_tz),
        Q**2 / (2 * I * root_tz) * nn(u) / nn(eta) * sn(u) / sn(eta),
        modes=ALL_MODES,
    ),
    *by_branches(
        "A.12c",
        tan(phi / 2),
        root_c * root_d / (I * root_n * root_s),
        nn(eta) / (I * nn(u)) * sn(eta) / sn(u) * cn(u) / cn(eta) * dn(u) / dn(eta),
        modes=BUT_THE_SOFT_MODE,
        note=FLIPS_IF_SOFT,
    ),
    *up_to_sign("A.13a", sin(M * phi_mu / 2), sine_by_roots, domain=each_mu),
    *by_modes("A.13a", sine_by_roots, sine_by_jacobi, note=FLIPS_IF_SOFT),
    *up_to_sign("A.13b", cos(M * phi_mu / 2), cosine_by_roots, domain=each_mu),
    Claim("A.13b", Eq(cosine_by_roots, cosine_by_jacobi), each_mu),
    *but_for_the_soft_mode("A.13c", tangent, by_roots, note=FLIPS_IF_SOFT),
    squared(Claim("A.13c", Eq(tangent, by_roots), each_mu)),
    *by_modes("A.13c", by_roots, by_jacobi, note=FLIPS_IF_SOFT),
    Claim("A.13c", Eq(tangent, by_jacobi), each_mu, note="the two ends, which have no roots"),
    *by_branches(
        "A.14a",
        minus(t) * minus(z) * I * sin(phi),
        four_roots,
        modes=BUT_THE_SOFT_MODE,
        note=FLIPS_IF_SOFT,
    ),
    *by_branches("A.14b", four_roots, two_roots, modes=ODD_MODES, note=FLIPS_IF_EVEN),
    *by_branches(
        "A.14c",
        two_roots,
        -(Q**4) / (2 * lam) * nn(u) / nn(eta) * sn(u) / sn(eta) * cn(u) / cn(eta) * dn(u) / dn(eta),
        modes=ODD_BUT_THE_SOFT_MODE,
        note=FLIPS_IF_EITHER,
    ),
    *by_branches(
        "A.14d",
        sqrt(2 * minus(t) * minus(z)) * I * sin(phi / 2),
        sqrt(plus(lam_d) - plus(lam)),
        modes=ODD_BUT_THE_SOFT_MODE,
        note=FLIPS_IF_EITHER,
    ),
    *by_branches(
        "A.14d",
        sqrt(2 * minus(t) * minus(z)) * cos(phi / 2),
        sqrt(plus(lam_s) - plus(lam)),
        modes=ALL_MODES,
    ),
    *chain(
        "A.15",
        k * sn(u) * sn(v),
        k * (cn(u - v) - cn(u + v)) / (dn(u - v) + dn(u + v)),
        (dn(u - v) - dn(u + v)) / (k * (cn(u - v) + cn(u + v))),
    ),
    definition("A.16a", lam, exp(gamma)),
    *chain(
        "A.16a",
        exp(gamma),
        -k * (cn(2 * u) + cn(2 * eta)) / (dn(2 * u) - dn(2 * eta)),
        -(dn(2 * u) + dn(2 * eta)) / (k * (cn(2 * u) - cn(2 * eta))),
    ),
    definition("A.16b", plus(lam), cosh(gamma)),
    *chain(
        "A.16b",
        cosh(gamma),
        -k
        * (cn(2 * u) * dn(2 * u) + cn(2 * eta) * dn(2 * eta))
        / (dn(2 * u) ** 2 - dn(2 * eta) ** 2),
    ),
    definition("A.16c", minus(lam), sinh(gamma)),
    *chain(
        "A.16c",
        sinh(gamma),
        -k
        * (cn(2 * u) * dn(2 * eta) + cn(2 * eta) * dn(2 * u))
        / (dn(2 * u) ** 2 - dn(2 * eta) ** 2),
    ),
    definition("A.17a", zeta, exp(I * phi)),
    *chain(
        "A.17a",
        exp(I * phi),
        -(ds(2 * u) + ds(2 * eta)) / (cs(2 * u) - cs(2 * eta)),
        -(cs(2 * u) + cs(2 * eta)) / (ds(2 * u) - ds(2 * eta)),
    ),
    definition("A.17b", plus(zeta), cos(phi)),
    *chain(
        "A.17b",
        cos(phi),
        -(ds(2 * u) * cs(2 * u) + ds(2 * eta) * cs(2 * eta)) / (cs(2 * u) ** 2 - cs(2 * eta) ** 2),
    ),
    definition("A.17c", minus(zeta), I * sin(phi)),
    *chain(
        "A.17c",
        I * sin(phi),
        -(ds(2 * u) * cs(2 * eta) + ds(2 * eta) * cs(2 * u)) / (cs(2 * u) ** 2 - cs(2 * eta) ** 2),
    ),
    *chain(
        "A.18",
        diff(log(by_addition(eta)), u),
        cn(u + eta) * dn(u + eta) / sn(u + eta),
        k * minus(lam) * (sn(2 * u) - sn(2 * eta)),
    ),
    *chain(
        "A.18",
        diff(log(by_addition(-eta)), u),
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
        erratum="χ² − 4 should read 4χ − χ²",
    ),
    *in_text(
        "A.21",
        conjugate(phi_mu),
        -phi_mu,
        domain=soft_mode,
        place="text before (A.21)",
        note="not for all k > 1: φ₁ is real until M (sinh 2Kv cosh 2Kh − cosh 2Kv) reaches 1",
    ),
    *by_modes("A.21", dn(u_mu), dn_by_roots, note=TWO_POINTS, restrictions=INVERTED),
    Claim(
        "A.22",
        Eq(modulo(u_mu, 2 * K), modulo(F(M * phi_mu, k) / 2, 2 * K)),
        Domain(regimes=(Regime.DISORDERED,), ranges=((mu, 1, M, 2),)),
        note="the paper itself excludes even μ and k > 1; whole periods enter from μ = 3 on",
    ),
]
