from itertools import combinations

import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from ising_exact.algebra.modular.lanes import Lanes
from ising_exact.algebra.pfaffian import pfaffian
from tests.effort import examples


@st.composite
def skew_matrices(draw, max_order):
    """With many zeros, so that pivots are often out of place."""
    order = draw(st.integers(0, max_order))
    entries = st.one_of(st.just(0), st.integers(-9, 9)).map(fmpq)
    return order, {pair: draw(entries) for pair in combinations(range(order), 2)}


def over_matchings(indices, upper):
    if not indices:
        return 1
    first, *rest = indices
    return sum(
        (-1) ** k * upper[first, partner] * over_matchings(rest[:k] + rest[k + 1 :], upper)
        for k, partner in enumerate(rest)
    )


@examples(150)
@given(skew_matrices(8))
def test_value_and_sign_are_those_of_the_sum_over_matchings(matrix):
    order, upper = matrix
    expected = over_matchings(list(range(order)), upper)
    assert pfaffian(order, upper) == expected
    assert pfaffian(order, {pair: entry for pair, entry in upper.items() if entry}) == expected


@examples(30)
@given(skew_matrices(16))
def test_the_square_is_the_determinant(matrix):
    order, upper = matrix
    full = fmpq_mat(order, order)
    for (i, j), entry in upper.items():
        full[i, j], full[j, i] = entry, -entry
    assert pfaffian(order, upper) ** 2 == full.det()


def test_a_pivot_that_vanishes_in_one_lane_is_passed_over():
    entries = {(0, 1): [0, 5], (0, 2): [2, 3], (1, 3): [7, 1], (2, 3): [4, 4]}
    lanes = {pair: Lanes.of(values, 101) for pair, values in entries.items()}
    assert pfaffian(4, lanes).tolist() == [-14 % 101, 20 - 3]
    lanes[0, 2] = Lanes.of([2, 0], 101)
    with pytest.raises(ZeroDivisionError):
        pfaffian(4, lanes)
