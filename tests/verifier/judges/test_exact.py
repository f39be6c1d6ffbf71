"""The exact field, and what the exact judge must not claim."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Product, Sum, exp, log, pi, sqrt

from ising_exact.verifier import (
    Domain,
    Eq,
    M,
    Region,
    cn,
    diff,
    dn,
    eta,
    k,
    lam,
    plus,
    sn,
    t,
    u,
    z,
    zeta,
)
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judges.exact.field import Field
from ising_exact.verifier.judges.exact.roots import principal_root
from ising_exact.verifier.judging import run_judge
from ising_exact.verifier.language.matrix_notation import coefficient
from ising_exact.verifier.language.quantities import (
    P_lam,
    T,
    every_mu,
    lam_mu,
    pole_order,
    round_all_zeros,
    round_eigenvalues,
)
from tests.effort import examples

FIELD = Field()
Z, TT = FIELD.variable("z"), FIELD.variable("t")
ROOT = principal_root(Z + TT)
ATOMS = [Z, TT, FIELD.i, ROOT, principal_root(FIELD.number(2)), FIELD.number(Fraction(-2, 3))]
elements = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.builds(lambda a, b, c: a * b + c, inner, inner, inner),
    max_leaves=6,
)


@examples(40)
@given(elements, elements, elements)
def test_field_axioms(a, b, c):
    assert (a + b) * c == a * c + b * c
    if c:
        assert (a / c + b) * c == a + b * c
        assert c**-2 * c**3 == c


def test_roots_are_taken_only_where_the_sign_is_certain():
    one = FIELD.one
    assert principal_root((one - Z * TT) ** 2) == one - Z * TT
    assert principal_root(-((Z - one) ** 2)) == FIELD.i * (one - Z)
    assert principal_root(FIELD.number(2) * FIELD.i) == one + FIELD.i
    assert principal_root((Z - TT) ** 2) is None
    assert principal_root(FIELD.variable("w") ** 2) is None


def exactly(left, right, **domain):
    return run_judge("exact", Problem.of(Eq(left, right), Domain(**domain)), 50, 0)


@pytest.mark.parametrize(
    ("left", "right", "domain"),
    [
        (sqrt(sn(u) ** 2), sn(u), {}),
        (sqrt(lam) * sqrt(zeta), sqrt(lam * zeta), {}),
        (sqrt((z - t) ** 2), z - t, {}),
        (log(lam) + log(zeta), log(lam * zeta), {}),
        (exp(u / 2), sqrt(exp(u)), {}),
        (sqrt(lam**4), lam**2, {"region": Region.QUADRANT}),  # λ⁴ crosses the cut
        (sqrt(sn(u) ** 4), sn(u) ** 2, {"region": Region.QUADRANT}),
        (sn(u) ** 500, cn(u), {}),
    ],
)
def test_it_proves_nothing_that_depends_on_a_branch(left, right, domain):
    assert exactly(left, right, **domain).outcome == "not_applicable"


def test_it_reads_the_sign_of_a_root_on_each_quadrant():
    root = sqrt(sn(u - eta) ** 2), sn(u - eta)
    assert exactly(*root, region=Region.QUADRANT).outcome == "holds"
    assert exactly(*root, region=Region.SWAPPED_QUADRANT).outcome == "refuted"


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Sum(lam_mu, every_mu), -coefficient(T, M - 1)),
        (Sum(1 / (z - lam_mu), every_mu), P_lam.prime(z) / P_lam(z)),
        (Product(z - plus(lam_mu), every_mu), Product(plus(lam_mu) - z, every_mu)),
        (round_eigenvalues(diff(log(P_lam(lam)), u)), 2 * pi * I * M),
        (round_all_zeros(diff(log(P_lam(lam)), u)), 4 * pi * I * M),
    ],
)
def test_sums_products_and_residues_state_the_size_reached(left, right):
    check = exactly(left, right, largest_M=6)
    assert (check.outcome, check.size) == ("holds", (("M", 6),))
    assert exactly(left, right + 1).outcome == "refuted"


def test_an_identity_that_fails_only_at_a_large_size_is_refuted():
    check = exactly((M - 2) * (M - 4) * (M - 6) * k + k, k)
    assert (check.outcome, check.detail) == ("refuted", "the remainder is not zero at M = 8")


@pytest.mark.parametrize(
    ("function", "order"), [(1 / sn(u) ** 3, 3), (1 - cn(u), -2), (cn(u) - dn(u) + sn(u) ** 2, -2)]
)
def test_pole_orders_survive_cancellation(function, order):
    assert exactly(pole_order(function, 0), order).outcome == "holds"
