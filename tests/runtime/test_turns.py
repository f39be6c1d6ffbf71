"""Threads do not spoil each other's precision."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from operator import call

import mpmath
import pytest
from flint import ctx

import ising_exact as ie
from ising_exact.elliptic import context
from ising_exact.numbers.precision import current_precision, working_precision
from ising_exact.runtime.execution import Execution

LATTICE = ie.Lattice(9, 8)


def settings():
    return ctx.prec, ctx.cap, mpmath.mp.prec, [context(n).dps for n in range(10, 120)]


@pytest.fixture(autouse=True)
def eager_threads():
    before, interval = settings(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)
    assert settings() == before


def test_calls_from_threads_give_what_they_give_alone():
    calls = [
        lambda: ie.thermodynamics(LATTICE, T="2:3:4", digits=200).__repr__(),
        lambda: ie.thermodynamics(ie.Lattice(8, 8, "torus"), T="2:3:9", only="ln_Z").__repr__(),
        lambda: repr(ie.finite_size(LATTICE, T="2.26", digits=20)),
        lambda: [repr(zero) for zero in ie.fisher_zeros(ie.Lattice(4, 4), digits=40)],
        lambda: str(ie.partition_function(LATTICE, K=0.4 + 0.1j, digits=60)),
        lambda: str(ie.contour_partition_function(ie.Lattice(2, 4), "1/2", "1/3", digits=10).Z),
        lambda: str(ie.check("sqrt(cn(u)^2) == cn(u)", digits=20)),
    ]
    with ThreadPoolExecutor(4) as executor:
        assert list(executor.map(call, calls * 2)) == list(map(call, calls)) * 2


def test_threads_as_the_executor():
    def results(**where):
        sweep = ie.thermodynamics(LATTICE, T="1:3:40", digits=120, **where)
        zeros = ie.fisher_zeros(ie.Lattice(12, 12), leading=1, **where)
        claims = ie.verify("II.4,II.22", digits=15, **where)
        return repr(sweep), repr(zeros[0]), claims.to_json()

    with ThreadPoolExecutor(4) as executor:
        assert results(executor=executor) == results(workers=1)


def test_a_thread_that_waits_for_others_lends_its_turn():
    outside = current_precision()

    def inside(bits):
        found = current_precision()
        with working_precision(bits):
            return current_precision(), threading.current_thread() is threading.main_thread(), found

    with ThreadPoolExecutor(1) as executor, working_precision(300), working_precision(400):
        results = Execution(executor=executor).map(inside, [70, 80], label="test")
        assert (results, current_precision()) == ([(70, False, outside), (80, False, outside)], 400)
