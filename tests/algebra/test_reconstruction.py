from dataclasses import replace
from itertools import islice, product
from math import prod

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import ComputationError, Lattice, density_of_states
from ising_exact.algebra.modular import reconstruction
from ising_exact.algebra.modular.interpolation import Axis
from ising_exact.algebra.modular.kernels.choice import NUMBA, NUMPY
from ising_exact.algebra.modular.primes import primes_below, root_of_unity
from ising_exact.algebra.modular.reconstruction import BlackBox, reconstruct
from ising_exact.algebra.modular.remainders import chinese_remainders
from ising_exact.model.generating import Generating
from ising_exact.runtime.execution import Execution
from ising_exact.solving.methods.formulas import black_box
from tests.effort import examples
from tests.strategies import kernel_primes

axes = st.builds(
    Axis, st.sampled_from([0, 1, 2, 5, 20, 37]), st.integers(1, 2), st.integers(0, 1), st.booleans()
)


def solve(box, kernel=NUMPY):
    return reconstruct(box, kernel, Execution(workers=1), 0)


@examples(40)
@given(st.lists(axes, min_size=1, max_size=2), st.sampled_from([NUMPY, NUMBA]), st.randoms())
def test_any_polynomial_of_the_stated_shape_comes_back(shape, kernel, random):
    choices = (0, 2**90, -(2**90), random.getrandbits(90), -random.getrandbits(60))
    unknowns = {}
    terms = {
        tuple(power for power, _ in term): unknowns.setdefault(
            tuple(index for _, index in term), choices[hash(term) % 5]
        )
        for term in product(*(axis.exponents() for axis in shape))
    }

    def evaluate(*point):
        return sum(c * prod(map(pow, point, powers)) for powers, c in terms.items())

    found = solve(BlackBox(evaluate, tuple(shape), bits=90), kernel)
    assert found == {powers: c for powers, c in terms.items() if c}


def test_a_forced_zero_pivot_is_repaired():
    """Modulo primes this small, pivots of the real elimination do vanish in some lane."""
    lattice = Lattice(6, 6)
    box = black_box(Generating.DENSITY, lattice, "hankel")
    counts = density_of_states(lattice, "transfer")
    failures = []

    def watched(x):
        try:
            return box.evaluate(x)
        except ZeroDivisionError:
            x_is_regular = all(value not in (0, 1, x.prime - 1) for value in x.tolist())
            failures.append(x_is_regular)
            raise

    for prime in islice(primes_below(9), 15):
        expected = [counts[2 * k - 60] % prime for k in range(31)]
        assert replace(box, evaluate=watched).modulo(prime).tolist() == expected
    assert any(failures)


def test_a_pivot_that_always_vanishes_is_reported():
    with pytest.raises(ComputationError, match="pivot vanished"):
        solve(BlackBox(lambda x: 1 / (x - x), (Axis(3),), bits=10))


@pytest.mark.parametrize(
    "box",
    [
        BlackBox(lambda x: (1 + x) ** 80, (Axis(80),), bits=20),
        BlackBox(lambda x: (1 + x) ** 9, (Axis(8),), bits=20),
        BlackBox(lambda x: (2 + x) ** 8, (Axis(8, mirrored=True),), bits=20),
    ],
    ids=["bound", "degree", "symmetry"],
)
def test_a_false_assumption_fails_the_self_check(box):
    with pytest.raises(ComputationError, match="withheld"):
        solve(box)


def test_an_error_that_keeps_the_sum_rule_fails_the_self_check(monkeypatch):
    def swapped(residues, _execution):
        first, second, *rest = chinese_remainders(residues)
        return [second, first, *rest]

    monkeypatch.setattr(reconstruction, "chinese_remainders", swapped)
    with pytest.raises(ComputationError, match="failed its check"):
        density_of_states(Lattice(4, 4))


@given(st.lists(st.integers(-(2**60), 2**60), min_size=1))
def test_chinese_remainders(integers):
    primes = [next(primes_below(31)), next(primes_below(49))]
    residues = {p: np.array([n % p for n in integers], np.uint64) for p in primes}
    assert chinese_remainders(residues) == integers


@given(st.integers(1, 200), st.data())
def test_roots_of_unity_are_primitive(order, data):
    prime = data.draw(kernel_primes(order))
    root = root_of_unity(order, prime)
    assert [n for n in range(1, order + 1) if pow(root, n, prime) == 1] == [order]


def test_chinese_remainders_of_many_primes_on_workers(monkeypatch):
    monkeypatch.setattr("ising_exact.algebra.modular.remainders._RESIDUES_A_TASK", 1000)
    monkeypatch.setattr("ising_exact.runtime.execution.SMALL_JOB_SECONDS", 0)
    integers = [(-7) ** (170 * n) for n in range(30)] + [-(3**9000)]
    primes = islice(primes_below(49), 301)
    residues = {p: np.array([n % p for n in integers], np.uint64) for p in primes}
    assert chinese_remainders(residues, Execution(workers=2)) == integers
