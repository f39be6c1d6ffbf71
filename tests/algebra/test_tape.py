"""A replayed formula gives what FLINT's residues give, one point at a time."""

import operator
from fractions import Fraction

import numpy as np
import pytest
from flint import nmod
from hypothesis import assume, given
from hypothesis import strategies as st

from ising_exact import Lattice, density_of_states, partition_polynomial
from ising_exact.algebra import recurrence
from ising_exact.algebra.field import combination
from ising_exact.algebra.modular import tape
from ising_exact.algebra.modular.kernels.replay import Program
from ising_exact.algebra.modular.primes import primes_below
from tests.algebra.test_lanes import randoms, residues
from tests.effort import examples
from tests.strategies import BOUNDARIES

PRIME = next(primes_below(49))
OPERATIONS = [
    *(
        lambda a, b, _, operate=operate: operate(a, b)
        for operate in (operator.add, operator.sub, operator.mul)
    ),
    lambda a, b, c: a * b + c,
    lambda a, b, c: a * b - c,
    lambda a, b, c: c - a * b,
    lambda a, b, c: a * b - c * c,
    lambda a, b, c: 3 / (a * a + 2) - b**3 / 7,
    lambda a, b, c: combination((Fraction(-2, 3), c, -1), (a, b, c)),
    lambda a, b, c: recurrence.step(a, b, [a, a, c, a, a], [c, b, a])[0],
]
programs = st.lists(st.tuples(st.sampled_from(OPERATIONS), *[st.integers(0, 99)] * 3), max_size=40)


@examples(60)
@given(programs, st.sampled_from([1, 63, 257, 600]), randoms)
def test_any_formula(program, width, random):
    def formula(*numbers):
        numbers = list(numbers)
        for operate, *operands in program:
            numbers.append(operate(*(numbers[-1 - index % len(numbers)] for index in operands)))
        return numbers[-1]

    points = [residues(random, PRIME, width) for _ in "xy"]
    lanes = {0, width - 1, *random.choices(range(width), k=20)}
    try:
        expected = [int(formula(*(nmod(line[i], PRIME) for line in points))) for i in lanes]
        values = Program(tape.Tape(formula, 2)).values(np.array(points, np.uint64), PRIME)
    except ZeroDivisionError:
        assume(False)
    assert [values[i] for i in lanes] == expected


@pytest.mark.parametrize("lane", [0, 255, 256, 299])
def test_a_zero_divisor_at_one_point_is_noticed(lane):
    program = Program(tape.Tape(lambda x: 1 / (x - 1), 1))
    with pytest.raises(ZeroDivisionError):
        program.values([np.where(np.arange(300) == lane, 1, 5).astype(np.uint64)], PRIME)


@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_the_kernels_agree(monkeypatch, boundary):
    def results(kernel):
        monkeypatch.setenv("ISING_EXACT_KERNEL", kernel)
        large, small = Lattice(23, 20, boundary), Lattice(5, 4, boundary)
        return density_of_states(large, workers=1), partition_polynomial(small, "kasteleyn")

    assert results("numba") == results("numpy")


def test_a_formula_that_is_too_long_to_record_is_still_computed(monkeypatch):
    expected = density_of_states(Lattice(20, 21), workers=1)
    monkeypatch.setenv("ISING_EXACT_KERNEL", "numba")
    monkeypatch.setattr(tape, "MOST_OPERATIONS", 100)
    assert density_of_states(Lattice(20, 21), workers=1) == expected
