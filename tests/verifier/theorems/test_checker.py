"""Wrong proofs, each of which the checker must refuse for the right reason."""

from dataclasses import replace

import pytest
import sympy
from ising_exact.proofs.all_sizes.location import located
from ising_exact.proofs.all_sizes.spectrum import P_chi_by_sines, quantized, regular
from ising_exact.proofs.all_sizes.transfer import T_inverse
from ising_exact.proofs.eigenvectors import omega_mu, phi_mu
from sympy import Abs, Heaviside, I, Product, Sum, exp, oo, sin, sqrt
from sympy import KroneckerDelta as delta

from ising_exact.model.regime import Regime
from ising_exact.verifier import Claim, Domain, Eq, Verdict, judge
from ising_exact.verifier.language.jacobi import eta, k, sn, t, u, z
from ising_exact.verifier.language.matrix_notation import Diagonal, Table, det, transpose
from ising_exact.verifier.language.notation import dual
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    S,
    T,
    every_mu,
    i,
    j,
    lam,
    lam_mu,
    m,
    n,
    one,
    u_mu,
    zeta,
)
from ising_exact.verifier.theorems import proving
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import NotZero, recurrent
from ising_exact.verifier.theorems.checker import checker
from ising_exact.verifier.theorems.outside import matrices
from ising_exact.verifier.theorems.outside.listed import Instance, Use
from ising_exact.verifier.theorems.proving import require_proof
from ising_exact.verifier.theorems.steps import claim, judged, step

x = sympy.Symbol("x")
modes = [every_mu]


def table(entry, size=M):
    return Table(entry, (i, 1, size), (j, 1, size))


def reversal_times(factor):
    return step(Eq(det(S), (-1) ** (M / 2) * factor), matrices.reversal(S))


def with_zero(zero):
    return reversal_times(1 + zero)


shift = table(delta(i + 1, j))
# Each is true for all even M up to 60, and false at some larger M.
DISGUISES = {
    "a delta": with_zero(delta(M, 62)),
    "a step": with_zero(Heaviside(M - 61)),
    "an absolute value": with_zero(Abs(M - 60) + M - 60),
    "a polynomial": with_zero(sympy.Mul(*(M - size for size in range(2, 61, 2)))),
    "an exponent": reversal_times(z ** delta(M, 1000)),
    "a power that comes back to 1": with_zero(z**M * Heaviside(M - 61) - Heaviside(M - 61)),
    "a term of a sum": with_zero(Sum(delta(j, 61), (j, 1, M))),
    "a factor of a product": reversal_times(Product(1 - delta(j, 61), (j, 1, M))),
    "a root": reversal_times(sqrt((61 - M) ** 2) / (61 - M)),
    "an entry": step(Eq(S * S, table(delta(i, j) * (1 - delta(i, 61))))),
    "a far diagonal": step(Eq(transpose(C), C + table(delta(i + 60, j)))),
    "a nilpotent matrix": step(Eq(shift**60, 0)),
    "a minor": step(
        Eq(det(table(delta(i, j) * (1 - delta(i, 61)))), 1),
        matrices.continuant(table(delta(i, j) * (1 - delta(i, 61))), 1, m),
    ),
    "a size that turns negative": step(
        Eq(det(Diagonal(z, (i, 1, 60 - M))), z ** (60 - M)),
        matrices.continuant(Diagonal(z, (i, 1, 60 - M)), z**m, m),
    ),
    "a division by M − 62": step(
        Eq(delta(M, 62), 0), step(Eq((M - 62) * delta(M, 62), 0)).times(1 / (M - 62))
    ),
    "a lemma beyond its range": step(
        Eq(delta(M, 62), 0), step(Eq(delta(n, 62), 0), where=[(n, 1, 60)]).at(n, M).times(1)
    ),
}


def test_the_undisguised_statement_is_proved():
    proof = reversal_times(1)
    require_proof(proof, proof.statement, Domain())


@pytest.mark.parametrize("proof", DISGUISES.values(), ids=DISGUISES)
def test_what_fails_beyond_sixty_is_not_proved(proof):
    with pytest.raises(NotProved):
        require_proof(proof, proof.statement, Domain())


@pytest.mark.parametrize(
    ("proof", "verdict"),
    [
        (reversal_times(1), Verdict.PROVED),
        (DISGUISES["a delta"], Verdict.PROVED_TO_SIZE),
        (DISGUISES["an entry"], Verdict.PROVED_TO_SIZE),
        (replace(reversal_times(1), reasons=()), Verdict.PROVED_TO_SIZE),
    ],
    ids=["proved", "false beyond 60", "false in row 61", "true, but without a reason"],
)
def test_only_a_checked_proof_lifts_a_verdict(proof, verdict, monkeypatch):
    monkeypatch.setattr(proving, "all_proofs", lambda: (claim("mine", proof),))
    (result,) = judge([Claim("mine", proof.statement)], workers=1)
    assert result.verdict is verdict
    assert result.to_json()["rests_on"] == ["rules for determinants"] * (verdict is Verdict.PROVED)


def test_a_proof_does_not_outvote_a_judge(monkeypatch):
    false = reversal_times(-1)
    monkeypatch.setattr(proving, "all_proofs", lambda: (false,))
    monkeypatch.setattr(proving, "require_accepted", lambda *_: None)
    (result,) = judge([Claim("mine", false.statement)], workers=1)
    assert (result.verdict, result.proof) == (Verdict.FAILED, None)


def unlisted(_case):
    return Instance([], [matrices.holds(det(T), 2)])


corner = table(delta(i, 1) * delta(j, 1))
singular = step(Eq(1, corner * one**-1), matrices.intertwining(corner, corner, one, -1))
vanishing = sin(M * phi_mu - omega_mu)
vanishes = step(Eq(vanishing, 0), quantized, where=modes)
# The polynomial of C at M = 2, which has no size in it and yet vanishes at eigenvalues.
of_two = ((x - 2 - dual(t) / dual(z)) * (x - 2 - dual(t) * dual(z)) - 1).subs(
    x, 2 + 2 * ((t + 1 / t) * (z + 1 / z) - 2 * (lam_mu + 1 / lam_mu)) / ((t - 1 / t) * (z - 1 / z))
)
root = step(Eq(sqrt(x**2) ** 2 * sqrt(x), x**2 * sqrt(x)))

WRONG = {
    "a false step": (step(Eq(C * S, S * C)), "does not find"),
    "a false hypothesis": (step(Eq(T**-1, T), matrices.inverse(T, T)), "hypothesis"),
    "a theorem off the list": (step(Eq(det(T), 2), Use(unlisted, ())), "not on the list"),
    "a false lemma": (step(Eq(2 * x, 2), step(Eq(x, 1)).times(2)), "does not find"),
    "a free index": (step(Eq(delta(n, 0), 0)), "no range"),
    "division by what vanishes at each μ": (
        step(Eq(1, 0), vanishes.times(1 / vanishing), where=modes),
        "denominator",
    ),
    "division by what vanishes at M = 2": (step(NotZero(of_two), regular, where=modes), "may be 0"),
    "division by an eigenvalue, unproved": (step(Eq(1 / lam_mu, 1 / lam_mu), where=modes), "denom"),
    "a formula at its pole": (step(Eq(1, 1), P_chi_by_sines.at(u, 0)), "no value"),
    "a formula at an eigenvalue, unproved": (
        step(Eq(1, 1), P_chi_by_sines.at(u, u_mu), where=modes),
        "no value",
    ),
    "a point on a cut": (step(Eq(1, 1), root.at(x, -1)), "root"),
    "a zero of what is mostly not 0": (
        step(NotZero(x - z), step(NotZero(x - z)).at(x, z)),
        "special",
    ),
    "another coupling": (step(Eq(1, 1), T_inverse.at(z, t)), "not a free variable"),
    "another size": (step(Eq(1, 1), quantized.at(M, 2), where=modes), "not a free variable"),
    "the inverse of a singular matrix": (singular, "power of a matrix"),
    "a root of a matrix": (step(Eq(T ** (L / 2), T ** (L / 2))), "whole number"),
    "induction on a part of L": (
        step(
            Eq(recurrent(1, 0, 1, 1, 3), 2),
            matrices.closed_form(recurrent(1, 0, 1, 1, 3), 1 + delta(L, 3), L),
            where=[(L, 10, oo)],
        ),
        "takes an index",
    ),
    "a coupling as an index": (
        step(Eq(Sum(k, (k, 1, M)), k * Sum(1, (i, 1, M)))),
        "an index is needed",
    ),
    "a name of the checker": (step(Eq(sympy.Symbol("~0"), M)), "checker's own"),
    "two eigenvalues as one": (
        step(Eq(lam_mu, lam_mu.func(1)), where=modes),
        "two different eigenvalues",
    ),
    "u as an eigenvalue": (step(Eq(lam, lam_mu), where=modes), "does not find"),
    "a half power of a product": (
        step(Eq((zeta * lam) ** (L / 2), zeta ** (L / 2) * lam ** (L / 2))),
        "whole number",
    ),
    "the sign of a half angle": (
        step(Eq(exp(I * M * phi_mu / 2), sqrt(exp(I * omega_mu))), quantized, where=modes),
        "does not find",
    ),
    "a power of −1": (step(Eq((-1) ** (M / 2), 1)), "does not find"),
    "a sum cut short": (step(Eq(Sum(x**j, (j, 1, M)), Sum(x**j, (j, 1, M - 1)))), "does not find"),
    "a sign that the judge does not prove": (
        judged(Eq(sqrt(sn(u_mu) ** 2), -sn(u_mu)), Domain(ranges=modes), *located),
        "does not prove",
    ),
    "a sign before the eigenvalues are located": (
        judged(Eq(sqrt(lam_mu**2), lam_mu), Domain(ranges=modes), regular),
        "needs an earlier step",
    ),
    "a value at an infinite point": (step(Eq(sn(u - eta) / sn(0 * u), 1)), "no value"),
}


@pytest.mark.parametrize(("proof", "reason"), WRONG.values(), ids=WRONG)
def test_a_wrong_step_is_refused(proof, reason):
    with pytest.raises(NotProved, match=reason):
        checker(odd_M=False).accepted(proof)


def test_prose_is_no_reason():
    with pytest.raises(TypeError, match="a reason is a step"):
        checker(odd_M=False).accepted(step(Eq(det(T), t), "as is well known"))


def test_a_proof_serves_only_its_own_statement_and_domain():
    proof = step(Eq(delta(n, M), 0), where=[(n, 1, M - 1)])
    require_proof(proof, proof.statement, Domain(ranges=[(n, 1, M - 1)]))
    for statement, domain, reason in [
        (Eq(delta(n, M), 1), Domain(ranges=[(n, 1, M - 1)]), "another statement"),
        (proof.statement, Domain(ranges=[(n, 1, M)]), "part of the domain"),
        (proof.statement, Domain(ranges=[(n, 1, 1)]), "part of the domain"),
        (proof.statement, Domain(ranges=[(n, 1, M - 1)], regimes=[Regime.CRITICAL]), "k = 1"),
    ]:
        with pytest.raises(NotProved, match=reason):
            require_proof(proof, statement, domain)


def test_a_cited_step_is_checked_at_the_parity_and_in_the_regimes_of_its_use():
    even = claim("even", step(Eq((-1) ** M, 1)))
    use = step(Eq((-1) ** M * z, z), even.times(z))
    require_proof(use, use.statement, Domain())
    with pytest.raises(NotProved, match="even"):
        require_proof(use, use.statement, Domain(odd_M=True))
    some = Domain(regimes=[Regime.DISORDERED], ranges=modes)
    use = step(Eq(lam_mu, lam_mu), judged(Eq(lam_mu * z / z, lam_mu), some, *located), where=modes)
    require_proof(use, use.statement, some)
    with pytest.raises(NotProved, match="part of the domain"):
        require_proof(use, use.statement, Domain(ranges=modes))
