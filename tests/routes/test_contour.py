import pickle
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import InputError, Lattice, contour_partition_function, partition_polynomial
from ising_exact.elliptic import Regime, UPlane, context
from ising_exact.routes import contour as route
from tests.effort import LONG, examples

ctx = context(300)
CONTOURS = ("circles", "lines")
WEIGHTS = {
    Regime.DISORDERED: (Fraction(1, 3), Fraction(1, 2)),
    Regime.CRITICAL: (Fraction(2, 5), Fraction(2, 5)),
    Regime.ORDERED: (Fraction(21, 50), Fraction(41, 100)),
    Regime.SOFT_MODE: (Fraction(3, 5), Fraction(3, 10)),
}


def assert_reproduces(L, M, z, t, digits, **options):
    result = contour_partition_function(Lattice(L, M), z, t, digits=digits, **options)
    exact = partition_polynomial(Lattice(L, M))(z, t)
    error = abs(ctx.convert(result.P) * int(exact.denominator) / int(exact.numerator) - 1)
    assert error <= result.relative_error <= ctx.mpf(10) ** -digits


def twelve_by_twelve():
    """Every case in a long run. Otherwise the circles once in each regime, with every form."""
    cases = list(product(WEIGHTS, route.FORMS, CONTOURS))
    return cases if LONG else [cases[0], cases[8], cases[16], cases[18]]


@pytest.mark.parametrize(("regime", "form", "contour"), twelve_by_twelve())
def test_fifty_digits_at_twelve_by_twelve(regime, form, contour):
    assert UPlane(*WEIGHTS[regime]).regime(12) is regime
    assert_reproduces(12, 12, *WEIGHTS[regime], 50, form=form, contour=contour)


@pytest.mark.parametrize(
    ("regime", "form", "L", "M"),
    [
        (Regime.DISORDERED, "toeplitz", 3, 2),
        (Regime.CRITICAL, "hankel", 2, 4),
        (Regime.ORDERED, "toeplitz-plus-hankel", 3, 3),
        (Regime.SOFT_MODE, "toeplitz-plus-hankel", 1, 4),
    ],
)
def test_the_papers_lines(regime, form, L, M):
    assert UPlane(*WEIGHTS[regime]).regime(M) is regime
    assert_reproduces(L, M, *WEIGHTS[regime], 50 if LONG else 5, form=form, contour="lines")


weights = st.fractions(Fraction(1, 100), Fraction(99, 100), max_denominator=100)


@given(
    st.integers(1, 7),
    st.integers(1, 7),
    weights | weights.map(lambda z: -z),
    weights | weights.map(lambda t: 1 / t),
    st.integers(1, 30),
    st.sampled_from(list(route.FORMS)),
    st.sampled_from(CONTOURS if LONG else CONTOURS[:1]),
)
@examples(8)
def test_any_size_and_couplings(L, M, z, t, digits, form, contour):
    assert_reproduces(L, M, z, t, digits, form=form, contour=contour)


@pytest.mark.parametrize(
    ("z", "t", "M", "contour"),
    [
        ("1/5", "1/7", 7, "lines"),  # exactly at the soft-mode threshold
        ("0.4", "0.40000000000000000000000001", 4, "circles"),
        ("1e-9", "0.999999999", 4, "circles"),
        ("0.999999999", "1e-9", 4, "circles"),
        ("0.999999999", "0.99999", 4, "circles"),
        ("0." + "9" * 30, "0." + "9" * 30, 3, "lines"),
        ("1e-9", "1e-8", 4, "circles"),
    ],
)
def test_the_edges_of_the_range(z, t, M, contour):
    assert_reproduces(2, M, Fraction(z), Fraction(t), 50 if LONG else 3, contour=contour)


def test_precision_rises_when_the_first_guess_is_too_low(monkeypatch):
    monkeypatch.setattr(route, "_expected_loss", lambda *_: 0)
    assert_reproduces(8, 6, *WEIGHTS[Regime.SOFT_MODE], 5)


def test_Z_is_the_sum_over_spins():
    z, t = ctx.mpf(1) / 2, ctx.mpf(3)
    K = {True: ctx.atanh(z), False: -ctx.log(t) / 2}
    bonds = list(Lattice(3, 2).bonds())
    expected = sum(
        ctx.exp(sum(K[bond.horizontal] * s[bond.first] * s[bond.second] for bond in bonds))
        for s in product((1, -1), repeat=6)
    )
    result = pickle.loads(pickle.dumps(contour_partition_function(Lattice(3, 2), "1/2", 3)))
    assert abs(expected / result.Z - 1) < 1e-50


@pytest.mark.parametrize(
    ("lattice", "z", "t", "options", "cause"),
    [
        (Lattice(4, 4, "torus"), "1/2", "1/3", {}, "open rectangle"),
        (Lattice(65, 4), "1/2", "1/3", {}, "up to 64"),
        ((4, 4), "1/2", "1/3", {}, "expected a Lattice"),
        (Lattice(4, 4), "1e-20", "1e-20", {"contour": "lines"}, "take the circles"),
        (Lattice(4, 4), "0." + "9" * 300, "0." + "9" * 300, {}, "stop at 1500"),
        (Lattice(4, 4), 0, "1/3", {}, "not 0"),
        (Lattice(4, 4), "1/2", 1, {}, "not 0"),
        (Lattice(4, 4), "1/2", "1/3", {"form": "toplitz"}, "did you mean toeplitz"),
        (Lattice(4, 4), "1/2", "1/3", {"contour": None}, "unknown contour"),
        (Lattice(4, 4), "1/2", "1/3", {"contour": "lines", "digits": 900}, "stop at 400"),
    ],
)
def test_refusals(lattice, z, t, options, cause):
    with pytest.raises(InputError, match=cause):
        contour_partition_function(lattice, z, t, **options)
