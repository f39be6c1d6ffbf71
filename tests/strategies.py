"""Hypothesis strategies that several test files share."""

from itertools import islice, product

from hypothesis import strategies as st

from ising_exact import Lattice
from ising_exact.algebra.modular.kernels.choice import NUMBA, NUMPY
from ising_exact.algebra.modular.primes import primes_below

BOUNDARIES = [",".join(pair) for pair in product(("open", "periodic", "antiperiodic"), repeat=2)]

# The formulas divide by z and by 1 ± z.
generic_rationals = st.fractions(-3, 3, max_denominator=50).filter(lambda x: x not in (-1, 0, 1))


@st.composite
def lattices(draw, max_side, *, min_side=1, max_sites=10**9, boundaries=BOUNDARIES):
    L = draw(st.integers(min_side, max_side))
    M = draw(st.integers(min_side, min(max_side, max_sites // L)))
    return Lattice(L, M, draw(st.sampled_from(boundaries)))


@st.composite
def kernel_primes(draw, order=1):
    """One of the largest primes of either lane kernel."""
    bits = draw(st.sampled_from([NUMPY.prime_bits, NUMBA.prime_bits]))
    return next(islice(primes_below(bits, order), draw(st.integers(0, 50)), None))
