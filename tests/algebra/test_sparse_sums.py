import pytest
from flint import acb, arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from ising_exact.algebra.sparse_sums import SumRule, weighted_sum
from ising_exact.numbers.precision import working_precision
from tests.effort import examples


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(400):
        yield


def misses(rule, term):
    """By how much the plain sum and the alternating sum are missed."""
    terms = {j: term(j) for j in range(rule.first, rule.centre + 1)}
    terms_in_full = terms | {rule.centre: terms[rule.centre] / 2}
    return (
        abs(weighted_sum(rule.plain, terms.get) - sum(terms_in_full.values())),
        abs(
            weighted_sum(rule.alternating, terms.get)
            - sum(term * (-1) ** j for j, term in terms_in_full.items())
        ),
    )


@examples(25)
@given(st.integers(5, 1500), st.integers(0, 4), st.integers(1, 120), st.integers(0, 60))
def test_the_bound_holds_for_a_branch_point_on_the_edge(centre, apex, bits, along):
    """The argument of each factor is at most π in the square, and jumps just outside it."""
    rule, radius = SumRule(1, centre, apex, bits), centre - apex
    height = min(along, radius // 2)
    corner = acb(radius - height, height)

    def term(j):
        return sum((1 + sign * (j - centre) / corner).log().imag for sign in (1, -1))

    plain, alternating = misses(rule, lambda j: term(j) if j > apex else arb(j))
    # As a function of complex j, the term is (ln f − ln f̄)/2i, whose real part is at most π.
    assert plain < arb.pi() * rule.plain_error + 1e-100
    assert alternating < arb.pi() * rule.alternating_error + 1e-100
    assert rule.alternating_error < arb(2) ** -bits


def test_the_bound_is_not_far_above_what_a_pole_achieves():
    rule = SumRule(1, 1000, 0, 60)
    pole = acb(10, 11)  # 1/√2 outside the square, so that the term is at most 4√2 in it
    _, alternating = misses(rule, lambda j: (1 / (j - pole) + 1 / (2000 - j - pole)).real)
    assert 1e-9 * rule.alternating_error < alternating < 6 * rule.alternating_error


@pytest.mark.parametrize("centre", [10**6, 10**18 + 1])
def test_a_product_of_sines_from_a_few_thousand_terms(centre):
    rule = SumRule(1, centre, 1, 100)
    assert len(rule.plain) < rule.size < 3000 and set(rule.alternating) < set(rule.plain)
    total = weighted_sum(rule.plain, lambda j: (2 * arb.sin_pi_fmpq(fmpq(j, 2 * centre))).log())
    # Π 2 sin(πj/n) over 0 < j < n is n.
    assert abs(total - arb(2 * centre).log() / 2) < arb(centre).log() * rule.plain_error
    assert rule.plain_error < centre * arb(2) ** -100
