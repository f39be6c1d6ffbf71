"""The cases of the indices and the entries of matrices, against plain enumeration."""

from itertools import product

import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Heaviside, KroneckerDelta

from ising_exact.verifier.language.matrix_notation import Table, transpose
from ising_exact.verifier.language.quantities import M, i, j
from ising_exact.verifier.theorems.algebra.conditions import cases
from ising_exact.verifier.theorems.algebra.entries import entries, guarded
from ising_exact.verifier.theorems.algebra.integers import IndexCase
from tests.effort import examples

small = st.integers(-2, 2)
forms = st.builds(lambda a, b, c, d: a * i + b * j + c * M + d, small, small, small, small)
pieces = st.builds(lambda f: KroneckerDelta(f, 0), forms) | st.builds(Heaviside, forms)
sums = st.lists(st.tuples(small, pieces, pieces), min_size=1, max_size=3).map(
    lambda terms: sympy.Add(*(scale * first * second for scale, first, second in terms))
)
lines = st.builds(
    lambda s, d: KroneckerDelta(i + s * j, (s + 1) // 2 * M + d), st.sampled_from([1, -1]), small
)
corners = st.sampled_from([1, 1, KroneckerDelta(i, 1), KroneckerDelta(j, M), i])
banded = st.lists(st.tuples(small, lines, corners), min_size=1, max_size=3).map(
    lambda terms: sympy.Add(*(a * b * c for a, b, c in terms))
)


def square(odd_M):
    case = IndexCase.of_sizes(odd_M)
    return case.over(sympy.Tuple(i, 1, M, 1)).over(sympy.Tuple(j, 1, M, 1))


def values_at(parts, size, row, column):
    """The value in each case that has this point."""
    point = {"~h": size // 2, "M": size, "i": row, "j": column, "L": 1}

    def at(form):
        return form.constant + sum(c * point[name] for name, c in form.terms)

    found = []
    for case, value in parts:
        if (
            all(at(form) == point[name] for name, form in case.values)
            and all(at(form) >= 0 for form in case.bounds)
            and all(at(form) != 0 for form in case.exclusions)
        ):
            assert not case.is_empty()
            found.append(
                value.xreplace({s: sympy.Integer(point[s.name]) for s in value.free_symbols})
            )
    return found


@examples(15)
@given(sums, st.booleans())
def test_each_point_lies_in_one_case_and_has_its_value(scalar, odd_M):
    case = square(odd_M)
    parts = list(cases(guarded(scalar, case), case))
    for size in (2 + odd_M, 4 + odd_M):
        for row, column in product(range(1, size + 1), repeat=2):
            point = dict(zip((M, i, j), map(sympy.Integer, (size, row, column)), strict=True))
            assert values_at(parts, size, row, column) == [scalar.xreplace(point)]


@examples(10)
@given(banded, banded, st.booleans())
def test_the_entries_of_a_product(first, second, odd_M):
    case = square(odd_M)
    A, B = (Table(entry, (i, 1, M), (j, 1, M)) for entry in (first, second))
    parts = list(cases(entries(A * transpose(B), case).at((i - 1,), (j - 1,)), case))
    for size in (2 + odd_M, 4 + odd_M):
        a, b = (
            sympy.Matrix(
                size, size, lambda r, c, f=f, n=size: f.xreplace({i: r + 1, j: c + 1, M: n})
            )
            for f in (first, second)
        )
        expected = a * b.T
        for row, column in product(range(size), repeat=2):
            assert values_at(parts, size, row + 1, column + 1) == [expected[row, column]]
