"""The lines whose signs depend on where the u_μ lie: (A.13c), (A.22), (D.3) and (D.5)."""

from sympy import I, S, cos, exp, sin, sqrt, tan

from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import F, K, cn, dn, eta, k, sn, t, z
from ising_exact.verifier.language.matrix_notation import det
from ising_exact.verifier.language.notation import Eq, Expression, dual, minus, modulo
from ising_exact.verifier.language.quantities import (
    L,
    M,
    lam_c,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    mu,
    u_mu,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero
from ising_exact.verifier.theorems.outside.matrices import triangular
from ising_exact.verifier.theorems.outside.signs import (
    Phases,
    inverse_of_amplitude,
    principal_product,
)
from ising_exact.verifier.theorems.outside.spectra import factorwise
from ising_exact.verifier.theorems.steps import Step, claim, judged, step

from ..appendix_a import by_jacobi, by_roots, mode_d, mode_n
from ..appendix_d import d_factor, s_factor
from ..eigenvectors import phi_mu, psi_mu, theta_mu
from ..roots import BUT_THE_SOFT_MODE
from ..section_3_spectrum import F_matrix, exponent
from .location import located
from .polynomials import (
    P_lam_at_0,
    as_product,
    at_bounds,
    product_of_eigenvalues,
    tangent,
    tangent_by_jacobi,
)
from .spectrum import (
    P_chi_at_0,
    P_chi_at_4,
    P_chi_is_product,
    chi_of_mode,
    over_mu,
    quantized,
    x,
)

EIGHTH = (1 + I) / sqrt(2)
POSITIVE = ((1, 1),) * 3


def to_bound(bound: Expression) -> Expression:
    """(bound − λ_μ)/(λ_n − λ_μ), which is the square of a quotient of (A.8)."""
    return (bound - lam_mu) / (lam_n - lam_mu)


def jacobi_product(
    f: Expression,
    bound: Expression,
    constant: Expression,
    weight: Expression,
    phases: Phases,
    radicand: Expression,
    sign: int = 1,
) -> Step:
    """Π f = ±√radicand, where f² = constant × weight × to_bound(bound) with a positive weight."""
    products = [as_product(lam_n), at_bounds[lam_n], as_product(bound), at_bounds[bound]]
    below = step(Eq(over_mu(lam_n - lam_mu), at_bounds[lam_n].statement.rhs), *products)
    return step(
        Eq(over_mu(f), sign * sqrt(radicand)),
        *(*located, *products, step(NotZero(over_mu(lam_n - lam_mu)), below)),
        factorwise(f**2, constant * weight, (bound - lam_mu, 1), (lam_n - lam_mu, -1)),
        principal_product(f, weight * to_bound(bound), phases, S.One, radicand),
    )


def and_squared(proof: Step) -> list[Step]:
    """A proof, and that of the square of its statement."""
    left, right = proof.statement.args
    return [proof, claim(proof.line, step(Eq(left**2, right**2), proof.times(left + right)))]


sn_factor = sqrt(-t * z) * sn(u_mu) / sn(eta)
cn_factor = sqrt(I * z) * cn(u_mu) / cn(eta)
dn_factor = sqrt(I * t) * dn(u_mu) / dn(eta)
sn_product = claim("D.3a", jacobi_product(sn_factor, lam_s, -1, t * z, ((1, -1),) * 3, s_factor))
cn_product = claim(
    "D.3b", jacobi_product(cn_factor, lam_c, I, z, ((EIGHTH, 1), (1 / EIGHTH, -1), (EIGHTH, 1)), 1)
)
dn_product = claim(
    "D.3c",
    jacobi_product(
        dn_factor, lam_d, I, t, ((EIGHTH, 1), (1 / EIGHTH, -1), (I * EIGHTH, -1)), d_factor
    ),
)

# With dn u_μ from (A.21), the soft mode has the other sign.
by_modes = sqrt(I * t) * mode_d / mode_n
with_soft_sign = jacobi_product(
    by_modes, lam_d, I, t, ((EIGHTH, 1), (1 / EIGHTH, -1), (-I * EIGHTH, -1)), d_factor, sign=-1
)


def half_angle_product(
    function: Expression,
    constant: Expression,
    value: int,
    P_there: Step,
    phases: Phases,
    radicand: Expression,
) -> Step:
    """Π function, where (constant × function)² = χ_μ − value."""
    f, scale = constant * function, (1 - dual(t)) / sqrt(t)
    scaled = step(
        Eq(over_mu(f), scale * sqrt(radicand)),
        *(*located, P_chi_is_product.at(x, value).backwards, P_there),
        factorwise(f**2, -1, (value - chi_of_mode, 1)),
        principal_product(f, chi_of_mode - value, phases, scale, radicand),
    )
    return step(
        Eq(over_mu(function), (1 - dual(t)) / (constant**M * sqrt(t)) * sqrt(radicand)),
        scaled,
        factorwise(function, 1 / constant, (f, 1)),
    )


half_sine, half_cosine, half_tangent = (function(phi_mu / 2) for function in (sin, cos, tan))
sine_product = claim(
    "D.5a",
    half_angle_product(half_sine, 2 * I, 4, P_chi_at_4, ((I, -1), (-I, -1), (-1, 1)), d_factor),
)
cosine_product = claim(
    "D.5b", half_angle_product(half_cosine, S(2), 0, P_chi_at_0, POSITIVE, s_factor)
)
ratio = (-1) ** (M / 2) * sqrt(d_factor) / sqrt(s_factor)
tangent_product = claim(
    "D.5c",
    step(
        Eq(over_mu(half_tangent), ratio),
        *(sine_product, cosine_product, step(NotZero(over_mu(half_cosine)), cosine_product)),
        factorwise(half_tangent, 1, (half_sine, 1), (half_cosine, -1)),
    ),
)
theta_product = claim(
    "D.5c",
    step(
        Eq(ratio, over_mu(exp(-theta_mu))),
        *(sn_product, cn_product, dn_product),
        *(step(NotZero(proof.statement.lhs), proof) for proof in (sn_product, cn_product)),
        factorwise(exp(-theta_mu), I, (dn_factor, 1), (sn_factor, -1), (cn_factor, -1)),
    ),
)
psi_product = claim(
    "D.5c",
    step(
        Eq(over_mu(exp(-theta_mu)), over_mu(exp(-psi_mu))),
        cn_product,
        factorwise(exp(-psi_mu), 1, (exp(-theta_mu), 1), (cn_factor, 2)),
    ),
)

root_product = step(
    Eq(over_mu(sqrt(lam_mu)), sqrt(t)),
    *(*located, product_of_eigenvalues, P_lam_at_0),
    principal_product(sqrt(lam_mu), lam_mu, POSITIVE, sqrt(t), 1),
)
det_F = step(
    Eq(det(F_matrix), t ** (-L / 2)),
    *(root_product, step(NotZero(over_mu(sqrt(lam_mu))), root_product), cn_product),
    triangular(F_matrix, exp(-exponent / 2), mu),
    factorwise(exp(-exponent / 2), 1, (sqrt(lam_mu), -L), (cn_factor, 1)),
)


def tangent_by_roots(domain: Domain) -> Step:
    """The first link of (A.13c), from its second link and its two ends."""
    second = claim("A.13c", judged(Eq(by_roots, by_jacobi), domain, *located))
    links = tangent_by_jacobi.times(1), second.times(-1)
    return claim("A.13c", step(Eq(tangent, by_roots), *links, where=domain.ranges))


PROOFS = [
    claim("III.13", det_F),
    claim("D.3c", with_soft_sign),
    *map(tangent_by_roots, BUT_THE_SOFT_MODE),
    claim(
        "A.22",
        step(
            Eq(modulo(u_mu, 2 * K), modulo(F(M * phi_mu, k) / 2, 2 * K)),
            *located,
            quantized,
            inverse_of_amplitude(M * phi_mu, (1 + lam_n * minus(z) / minus(t)) * to_bound(lam_c)),
            where=[(mu, 1, M, 2)],
        ),
    ),
    *(
        proof
        for signed in (
            *(sn_product, cn_product, dn_product, sine_product, cosine_product),
            *(tangent_product, theta_product, psi_product),
        )
        for proof in and_squared(signed)
    ),
]
