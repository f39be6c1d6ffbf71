"""The characteristic polynomials: (I.18), (I.19), (III.1) to (III.5), and Appendices C and D."""

from sympy import I, KroneckerDelta, Rational, cos, exp, pi, sin, tan

from ising_exact.verifier.language.jacobi import Kp, eta, k, sn, t, u, z
from ising_exact.verifier.language.matrix_notation import Grid, det, entry
from ising_exact.verifier.language.notation import Eq, Expression, at, dual, minus, modulo, plus
from ising_exact.verifier.language.quantities import (
    C,
    M,
    P_chi,
    P_lam,
    P_minus,
    P_plus,
    S,
    T,
    T_minus,
    T_plus,
    chi,
    lam,
    lam_c,
    lam_d,
    lam_mu,
    lam_n,
    lam_s,
    m,
    n,
    omega,
    one,
    phi,
    u_mu,
    zeta,
)
from ising_exact.verifier.theorems.algebra.terms import NotZero, recurrent
from ising_exact.verifier.theorems.outside.matrices import (
    closed_form,
    determinant_of_product,
    reversal,
)
from ising_exact.verifier.theorems.outside.spectra import (
    by_its_roots,
    factorwise,
    over_the_spectrum,
)
from ising_exact.verifier.theorems.steps import Step, calculation, claim, lemma, step

from ..appendix_a import by_jacobi, by_roots, cosine_by_roots, sine_by_roots
from ..appendix_c import P_zeta, P_zeta_inverse, phase, with_cot, with_tan
from ..appendix_d import d_factor, s_factor, zero_of_plus
from ..eigenvectors import chi_mu, omega_mu, phi_mu
from ..section_1 import Q
from ..section_3_contours import along_M, partner
from ..section_3_spectrum import boundary_term, scale, with_cs
from .eigenvectors import P_plus_by_P_chi
from .spectrum import (
    P_chi_at_0,
    P_chi_at_4,
    P_chi_by_sines,
    P_chi_is_product,
    det_T_is_product,
    det_T_minus,
    lambda_not_zero,
    modes,
    over_mu,
    quantized,
    regular,
    tz,
    x,
    zeta_mu,
)
from .transfer import Q_by_sines, Q_power, T_inverse


def by_eigenvalues(P: Expression, matrix: Expression, eigenvalue: Expression) -> Step:
    """P = Π (x − eigenvalue), for the polynomial of a function of T."""
    return step(
        Eq(P, over_mu(x - eigenvalue)),
        T_inverse,
        lambda_not_zero,
        over_the_spectrum(x * one - matrix, x - eigenvalue),
    )


P_lam_is_product = lemma("the roots of P_λ", by_eigenvalues(P_lam(x), T, lam_mu))
P_plus_is_product = lemma("the roots of P₊", by_eigenvalues(P_plus(x), T_plus, plus(lam_mu)))
P_minus_is_product = lemma("the roots of P₋", by_eigenvalues(P_minus(x), T_minus, minus(lam_mu)))

# Two more rows multiply det(x − T) as the powers of −t₋z₋λζ^(±1) grow.
growth = x**2 - 2 * plus(t) * plus(z) * x + 1, -((tz * x) ** 2)


def by_recurrence(
    zeroth: Expression, first: Expression, count: Expression
) -> tuple[Expression, Step]:
    """det(x − T) as a term of that recurrence: it is monic, and vanishes at all λ_μ."""
    term = recurrent(*growth, zeroth, first, count)
    ratio = -tz * lam_mu
    there = term.xreplace({x: lam_mu})
    at_0, at_1 = there.args[2:4]
    sines = at_1 / ratio * sin(m * phi_mu) - at_0 * sin((m - 1) * phi_mu)
    is_root = step(
        Eq(there, 0), quantized, closed_form(there, ratio**m * sines / sin(phi_mu), m), where=modes
    )
    return term, step(Eq(P_lam(x), term), is_root, by_its_roots(term, x))


trace_of_two = 2 * plus(t) * plus(z) - tz * plus(dual(z)) * (1 + dual(t))
term, _recurrence = by_recurrence(1 - dual(t), x**2 - trace_of_two * x + t, M / 2)
P_lam_by_recurrence = lemma("the polynomial of T", _recurrence)


def P_lam_at(value: Expression, formula: Expression) -> Step:
    """P_λ(value) = formula, which solves the recurrence as a function of M."""
    there = term.xreplace({x: value})
    return step(
        Eq(P_lam(value), formula),
        P_lam_by_recurrence.at(x, value),
        closed_form(there, at(formula, M, 2 * m), m),
    )


P_lam_at_0 = claim(
    "D.1a",
    step(
        Eq(P_lam(0), t),
        P_lam_by_recurrence.at(x, 0),
        closed_form(term.xreplace({x: 0}), t + (1 - dual(t) - t) * KroneckerDelta(m, 0), m),
    ),
)
product_of_eigenvalues = claim(
    "D.1a",
    calculation(
        over_mu(lam_mu),
        (over_mu(0 - lam_mu), factorwise(-lam_mu, -1, (lam_mu, 1))),
        (P_lam(0), P_lam_is_product.at(x, 0)),
    ),
)
det_T = claim("C.3", step(Eq(det(T), t), det_T_is_product, product_of_eigenvalues, P_lam_at_0))
P_lam_by_angles = claim("C.6a", P_lam_at(lam, with_cot))
P_lam_at_inverse = claim("C.6d", P_lam_at(1 / lam, with_tan))
at_bounds = {
    lam_n: claim("D.4a", P_lam_at(lam_n, (1 - dual(t)) * (tz * lam_n) ** (M / 2))),
    lam_c: claim("D.4b", P_lam_at(lam_c, (1 - dual(t)) * (-tz * lam_c) ** (M / 2))),
    lam_s: claim("D.4c", P_lam_at(lam_s, (1 - dual(t)) * (tz * lam_s) ** (M / 2) * s_factor)),
    lam_d: claim("D.4d", P_lam_at(lam_d, (1 - dual(t)) * (-tz * lam_d) ** (M / 2) * d_factor)),
}


def as_product(value: Expression) -> Step:
    """Π (value − λ_μ) = P_λ(value)."""
    return step(Eq(over_mu(value - lam_mu), P_lam(value)), P_lam_is_product.at(x, value).backwards)


def factorized(
    line: str, P: Expression, roots: Step, accent: type, other: Expression
) -> list[Step]:
    """The three links of (C.2) or (C.7)."""
    plain = over_mu(accent(lam) - accent(lam_mu))
    factor = (lam - lam_mu) * (other - lam_mu) / (2 * (0 - lam_mu))
    parts = (lam - lam_mu, 1), (other - lam_mu, 1), (lam_mu, -1)
    return [
        claim(line, step(Eq(P, plain), roots.at(x, accent(lam)))),
        claim(line, step(Eq(plain, over_mu(factor)), lambda_not_zero)),
        claim(
            line,
            step(
                Eq(over_mu(factor), P_lam(lam) * P_lam(other) / (2**M * t)),
                *(as_product(lam), as_product(other), lambda_not_zero, T_inverse),
                *(product_of_eigenvalues, P_lam_at_0, product_not_zero),
                factorwise(factor, Rational(-1, 2), *parts),
            ),
        ),
    ]


product_not_zero = step(NotZero(over_mu(lam_mu)), T_inverse, det_T_is_product)
P_chi_by_phase = claim(
    "III.5",
    step(Eq(P_chi(chi), (1 - dual(t) ** 2) * sin(M * phi - omega) / sin(-omega)), P_chi_by_sines),
)
P_chi_in_brackets = claim(
    "III.25",
    step(
        Eq(P_chi(chi), (1 - dual(t) ** 2) / (2 * I * sin(omega)) * along_M * partner),
        P_chi_by_sines,
    ),
)
P_plus_in_u = P_plus_by_P_chi.at(x, plus(lam)), P_chi_by_sines
P_plus_by_phase = step(
    Eq(P_plus(plus(lam)), scale * sin(M * phi - omega) / sin(-omega)), *P_plus_in_u
)

# (C.8) and (C.9): each factor is a rational function of λ_μ, but for sn(η + u_μ)/sn(u + u_μ).
shift, other_shift = sn(eta + u_mu) / sn(u + u_mu), k * sn(eta + u_mu) * sn(u + u_mu)
sine_product = over_mu((tz * I * sin(phi_mu)) ** 2)
at_s, at_d = (plus(bound) - plus(lam_mu) for bound in (lam_s, lam_d))
tangent = tan(M * phi_mu / 2)
cosine_squared = claim(
    "A.13b", step(Eq(cos(M * phi_mu / 2) ** 2, cosine_by_roots**2), quantized, where=modes)
)
has_tangent = step(NotZero(cos(M * phi_mu / 2) ** 2), cosine_squared, where=modes)
tangent_by_jacobi = claim(
    "A.13c", step(Eq(tangent, by_jacobi), has_tangent, quantized, where=modes)
)
bra, ket = Grid([1 / dual(z), -dual(t)]), Grid([dual(z)], [dual(t)])
through_Q = step(Eq(bra * Q**M * ket, bra * Q_power.xreplace({m: M}) * ket), Q_by_sines.at(n, M))

PROOFS = [
    claim("I.18", step(Eq(det(x * one - C), over_mu(x - chi_mu)), regular, P_chi_is_product)),
    claim("I.19a", step(Eq(P_plus(plus(lam)), det(plus(lam) * one - T_plus)))),
    claim(
        "I.19a",
        step(
            Eq(det(plus(lam) * one - T_plus), over_mu(plus(lam) - plus(lam_mu))),
            P_plus_is_product.at(x, plus(lam)),
        ),
    ),
    claim(
        "I.19b",
        step(
            Eq(
                over_mu(plus(lam) - plus(lam_mu)),
                (tz / 2) ** M * entry(bra * Q**M * ket, 1, 1),
            ),
            P_plus_is_product.at(x, plus(lam)).backwards,
            *P_plus_in_u,
            through_Q.entry(1, 1).times(-((tz / 2) ** M)),
        ),
    ),
    claim(
        "III.1",
        step(
            Eq(P_plus(plus(lam)), scale * (cos(M * phi) + boundary_term * sin(M * phi))),
            *P_plus_in_u,
        ),
    ),
    claim("III.2a", step(Eq(P_plus(plus(lam)), with_cs), *P_plus_in_u)),
    claim(
        "III.2b",
        step(Eq(modulo(M * phi_mu, 2 * pi), modulo(omega_mu, 2 * pi)), quantized, where=modes),
    ),
    P_chi_by_phase,
    P_chi_in_brackets,
    claim("III.25", step(Eq(at(along_M, u, u_mu), 0), quantized, where=modes)),
    claim("III.25", step(Eq(at(partner, u, u_mu + I * Kp), 0), quantized, where=modes)),
    claim("A.13a", step(Eq(sin(M * phi_mu / 2) ** 2, sine_by_roots**2), quantized, where=modes)),
    cosine_squared,
    tangent_by_jacobi,
    claim("A.13c", step(Eq(tangent**2, by_roots**2), has_tangent, quantized, where=modes)),
    claim("C.1", step(Eq(det(lam * one - T), over_mu(lam - lam_mu)), P_lam_is_product.at(x, lam))),
    *factorized("C.2", P_plus(plus(lam)), P_plus_is_product, plus, 1 / lam),
    claim("C.3", step(Eq(P_lam(0), det(-T)))),
    claim("C.3", step(Eq(det(-T), det(T)), P_lam_at_0, det_T)),
    det_T,
    P_lam_by_angles,
    P_lam_at_inverse,
    *factorized("C.7", P_minus(minus(lam)), P_minus_is_product, minus, -1 / lam),
    claim(
        "C.8",
        step(
            Eq(P_zeta, (1 - dual(t)) * (1 - phase) / (1 - exp(-I * omega)) * over_mu(shift)),
            regular,
            as_product(lam),
            P_lam_by_angles,
            factorwise(zeta - zeta_mu, -I * sn(u + eta) / minus(z), (lam - lam_mu, 1), (shift, 1)),
        ),
    ),
    claim(
        "C.9",
        step(
            Eq(
                P_zeta_inverse,
                (1 - dual(t)) * (1 + 1 / phase) / (1 + exp(I * omega)) * over_mu(other_shift),
            ),
            regular,
            as_product(1 / lam),
            P_lam_at_inverse,
            factorwise(
                1 / zeta - zeta_mu,
                -I / (minus(t) * sn(u + eta)),
                (1 / lam - lam_mu, 1),
                (other_shift, 1),
            ),
        ),
    ),
    product_of_eigenvalues,
    P_lam_at_0,
    claim(
        "D.1b",
        calculation(
            over_mu(minus(lam_mu)),
            (
                over_mu(-minus(lam_mu)),
                lambda_not_zero,
                factorwise(-minus(lam_mu), -1, (minus(lam_mu), 1)),
            ),
            (P_minus(0), P_minus_is_product.at(x, 0)),
        ),
    ),
    claim(
        "D.1b",
        calculation(
            P_minus(0),
            (det(T_minus), determinant_of_product(-1, T_minus)),
            ((-1) ** (M / 2) * det(S) * det(T_minus), reversal(S)),
            (
                (1 - dual(t) ** 2) * (I * minus(z) / (1 - dual(t) ** 2)) ** M,
                det_T_minus.times((-1) ** (M / 2)),
            ),
        ),
    ),
    claim(
        "D.1c",
        step(
            Eq(det(T_plus), over_mu(plus(lam_mu))),
            T_inverse,
            lambda_not_zero,
            over_the_spectrum(T_plus, plus(lam_mu)),
        ),
    ),
    claim(
        "D.1c",
        calculation(
            over_mu(plus(lam_mu)),
            (
                over_mu(-plus(lam_mu)),
                lambda_not_zero,
                factorwise(-plus(lam_mu), -1, (plus(lam_mu), 1)),
            ),
            (P_plus(0), P_plus_is_product.at(x, 0)),
        ),
    ),
    claim(
        "D.1c",
        step(
            Eq(P_plus(0), scale * at(sin(M * phi - omega) / sin(-omega), u, zero_of_plus)),
            P_plus_by_phase.at(u, zero_of_plus),
        ),
    ),
    *at_bounds.values(),
    *(claim(proof.line, as_product(bound)) for bound, proof in at_bounds.items()),
    claim("D.7", step(Eq(sine_product, over_mu(at_s * at_d)), regular)),
    claim(
        "D.7",
        step(
            Eq(over_mu(at_s * at_d), P_plus(plus(lam_s)) * P_plus(plus(lam_d))),
            P_plus_is_product.at(x, plus(lam_s)),
            P_plus_is_product.at(x, plus(lam_d)),
            factorwise(at_s * at_d, 1, (at_s, 1), (at_d, 1)),
        ),
    ),
    claim(
        "D.7",
        step(
            Eq(
                P_plus(plus(lam_s)) * P_plus(plus(lam_d)),
                (1 - dual(t) ** 2) ** 2 * (tz / 2) ** (2 * M) * s_factor * d_factor,
            ),
            P_plus_by_P_chi.at(x, plus(lam_s)),
            P_plus_by_P_chi.at(x, plus(lam_d)),
            P_chi_at_0,
            P_chi_at_4,
        ),
    ),
]
