"""Appendix D: product identities."""

from sympy import I, Product, cos, exp, sin, sqrt, tan

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.claims import (
    Claim,
    Source,
    chain,
    in_text,
    squared,
    with_other_sign,
    with_roots,
)
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import K, Kp, arcsn, cn, dn, eta, k, sn, t, u, z
from ising_exact.verifier.language.matrix_notation import det
from ising_exact.verifier.language.notation import Eq, Expression, at, dual, minus, plus
from ising_exact.verifier.language.quantities import (
    M,
    P_lam,
    P_minus,
    P_plus,
    T,
    T_minus,
    T_plus,
    every_mu,
    lam,
    lam_c,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    omega,
    phi,
    u_mu,
)

from .appendix_a import mode_d, mode_n
from .eigenvectors import phi_mu, psi_mu, theta_mu
from .roots import at_lower_point

tz = minus(t) * minus(z)
s_factor = 1 - M * minus(lam_s) / minus(z)
d_factor = 1 + M * minus(lam_d) / minus(z)
zero_of_plus = arcsn(sqrt(dual(I * lam_n) / (I * k)))


def over_mu(factor: Expression) -> Expression:
    """The product over all eigenvalues."""
    return Product(factor, every_mu)


def by_point(equation: str, *members: Expression) -> list[Claim]:
    """A chain whose sign depends on the point of the soft mode, and its squares, which do not."""
    links = chain(equation, *members, note="the sign flips at the other point u₁: see (A.21)")
    return [claim for link in links for claim in (at_lower_point(link), squared(link))]


dn_product = over_mu(sqrt(I * t) * mode_d / mode_n)

CLAIMS = [
    *chain("D.1a", det(T), over_mu(lam_mu), P_lam(0), t),
    *chain(
        "D.1b",
        det(T_minus),
        over_mu(minus(lam_mu)),
        P_minus(0),
        (1 - dual(t) ** 2) * (I * minus(z) / (1 - dual(t) ** 2)) ** M,
    ),
    *chain(
        "D.1c",
        det(T_plus),
        over_mu(plus(lam_mu)),
        P_plus(0),
        (1 - dual(t) ** 2)
        * (tz / 2) ** M
        * at(sin(M * phi - omega) / sin(-omega), u, zero_of_plus),
    ),
    Claim("D.2", Eq(at(plus(lam), u, zero_of_plus), 0)),
    Claim("D.2", Eq(at(minus(lam), u, K + I * Kp / 2), 0)),
    *with_roots("D.3a", over_mu(sqrt(-t * z) * sn(u_mu) / sn(eta)), sqrt(s_factor)),
    *with_roots("D.3b", over_mu(sqrt(I * z) * cn(u_mu) / cn(eta)), 1),
    *by_point("D.3c", over_mu(sqrt(I * t) * dn(u_mu) / dn(eta)), sqrt(d_factor)),
    with_other_sign(
        Claim(
            "D.3c",
            Eq(dn_product, sqrt(d_factor)),
            Domain(regimes=(Regime.SOFT_MODE,)),
            source=Source.TEXT,
            place="(D.3c) with (A.21)",
            note="with principal roots the two disagree by a sign for the soft mode. With dn u_μ "
            "taken from (A.21), no point u₁ enters, so no choice of it can help",
        ),
        d_factor,
    ),
    *chain("D.4a", over_mu(lam_n - lam_mu), P_lam(lam_n), (1 - dual(t)) * (tz * lam_n) ** (M / 2)),
    *chain("D.4b", over_mu(lam_c - lam_mu), P_lam(lam_c), (1 - dual(t)) * (-tz * lam_c) ** (M / 2)),
    *chain(
        "D.4c",
        over_mu(lam_s - lam_mu),
        P_lam(lam_s),
        (1 - dual(t)) * (tz * lam_s) ** (M / 2) * s_factor,
    ),
    *chain(
        "D.4d",
        over_mu(lam_d - lam_mu),
        P_lam(lam_d),
        (1 - dual(t)) * (-tz * lam_d) ** (M / 2) * d_factor,
    ),
    *by_point(
        "D.5a", over_mu(sin(phi_mu / 2)), (1 - dual(t)) / ((2 * I) ** M * sqrt(t)) * sqrt(d_factor)
    ),
    *with_roots(
        "D.5b", over_mu(cos(phi_mu / 2)), (1 - dual(t)) / (2**M * sqrt(t)) * sqrt(s_factor)
    ),
    *by_point(
        "D.5c",
        over_mu(tan(phi_mu / 2)),
        (-1) ** (M / 2) * sqrt(d_factor) / sqrt(s_factor),
        over_mu(exp(-theta_mu)),
    ),
    *with_roots("D.5c", over_mu(exp(-theta_mu)), over_mu(exp(-psi_mu))),
    *chain(
        "D.6",
        (tz * I * sin(phi)) ** 2,
        (plus(t) * plus(z) - plus(lam)) ** 2 - minus(t) ** 2 * minus(z) ** 2,
        (plus(lam_s) - plus(lam)) * (plus(lam_d) - plus(lam)),
    ),
    *in_text("D.6", plus(lam_s), plus(t) * plus(z) + tz),
    *in_text("D.6", plus(lam_d), plus(t) * plus(z) - tz),
    *chain(
        "D.7",
        over_mu((tz * I * sin(phi_mu)) ** 2),
        over_mu((plus(lam_s) - plus(lam_mu)) * (plus(lam_d) - plus(lam_mu))),
        P_plus(plus(lam_s)) * P_plus(plus(lam_d)),
        (1 - dual(t) ** 2) ** 2 * (tz / 2) ** (2 * M) * s_factor * d_factor,
    ),
]
