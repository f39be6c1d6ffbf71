"""The ball judge's functions against mpmath's, and its rule for comparing balls."""

from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact.numbers.precision import working_precision
from ising_exact.verifier import Domain, Outcome, Regime
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.judges.ball.evaluator import BallEvaluator
from ising_exact.verifier.judges.ball.jacobi import BallJacobi
from ising_exact.verifier.judges.ball.judge import compare
from ising_exact.verifier.language.quantities import Z
from tests.effort import examples


@examples(25)
@given(
    st.sampled_from(["1/50", "3/5", "99/100", "1", "101/100", "7"]).map(Fraction),
    st.complex_numbers(max_magnitude=2, allow_subnormal=False),
)
def test_jacobi_functions(k, u):
    with working_precision(200), mpmath.workdps(40):
        balls = BallJacobi(k).triple(acb(u))
        for name, ball in zip(("sn", "cn", "dn"), balls, strict=True):
            value = mpmath.ellipfun(name, mpmath.mpc(u), k=mpmath.mpf(k.numerator) / k.denominator)
            assert abs(ball - acb(arb(str(value.real)), arb(str(value.imag)))) < 1e-25 * (
                1 + abs(ball)
            )


def test_the_partition_function_is_the_sum_over_spins():
    """The open 2 × 2 lattice at K = 1, where z = (1 − t)/(1 + t)."""
    t = Fraction(str(mpmath.exp(-2)))
    with working_precision(100):
        value = BallEvaluator((1 - t) / (1 + t), t, 0).evaluate(Z, {"L": 2, "M": 2})
    assert float(value.real) == pytest.approx(121.2329313440659, rel=1e-13)


@pytest.mark.parametrize(
    ("left", "right", "outcome"),
    [
        ("1 +/- 1e-30", "1 +/- 1e-30", Outcome.HOLDS),
        ("1 +/- 1e-30", "1 +/- 1e-10", Outcome.UNDECIDED),
        ("1e-40 +/- 1e-45", "1e-40 +/- 1e-45", Outcome.UNDECIDED),  # small, but not narrow
        ("0 +/- 1e-30", "0", Outcome.UNDECIDED),
        ("nan", "1", Outcome.UNDECIDED),
        ("1 +/- inf", "1", Outcome.UNDECIDED),
        ("1", "1.0000000000000000000000001", Outcome.REFUTED),
    ],
)
def test_balls_must_be_finite_overlapping_and_narrow(left, right, outcome):
    with working_precision(200):
        pair = acb(arb(left)), acb(arb(right))
        assert compare([pair], 20, zero_suffices=False).outcome is outcome


@examples(30)
@given(st.integers(0, 2**64), st.booleans())
def test_samples_cover_the_regimes_and_lean_to_the_edges(seed, odd_M):
    typical = sampling.sites(Domain(odd_M=odd_M), seed, edges=False)
    assert {(site.regime, site.M // 2 % 2) for site in typical} == {
        (regime, parity) for regime in Regime for parity in (0, 1)
    }
    assert all(site.t != (1 - site.z) / (1 + site.z) for site in typical)  # anisotropic
    sites = sampling.sites(Domain(odd_M=odd_M), seed, edges=True)
    assert all(0 < site.z < 1 and 0 < site.t < 1 and odd_M == site.M % 2 for site in sites)
    moduli = [site.k for site in sites]
    assert min(moduli) < 1e-8
    assert max(moduli) > 1e5
    assert any(0 < k - 1 < 1e-13 for k in moduli)
    assert any(0 < 1 - k < 1e-13 for k in moduli)
    below, above = sites[-2:]
    assert (below.regime, above.regime) == (Regime.SOFT_MODE, Regime.ORDERED)
    assert above.t - below.t < 1e-13
