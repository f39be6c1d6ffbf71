import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import BondLattice, InputError, Lattice, density_of_states, thermodynamics
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.runtime import execution, pool
from ising_exact.solving import certified
from ising_exact.solving.peak import bounds, search
from tests.effort import examples

SMALL = Lattice(4, 3, "antiperiodic,open")
G = density_of_states(SMALL)


def cumulants(beta):
    """ln Z and the first five cumulants of E, from the exact counts."""
    weights = {E: count * (-beta * E).exp() for E, count in G.items()}
    Z = sum(weights.values())
    mean = sum(E * w for E, w in weights.items()) / Z
    m2, m3, m4, m5 = (
        sum(np.prod([E - mean] * n) * w for E, w in weights.items()) / Z for n in (2, 3, 4, 5)
    )
    return Z.log(), mean, m2, m3, m4 - 3 * m2 * m2, m5 - 10 * m3 * m2


def sample(beta):
    ln_Z, energy, variance, *_ = cumulants(to_ball(beta))
    return bounds.Sample(beta, ln_Z, energy, to_ball(beta**2) * variance)


@pytest.mark.parametrize(
    ("side", "T", "c"), [(8, "2.361980", "1.191839"), (16, "2.317507", "1.552204")]
)
def test_the_peaks_of_the_torus_in_rizvoniums_wang_landau_tables(side, T, c):
    peak = thermodynamics(Lattice(side, side, "torus"), T="peak", digits=7, workers=1).as_dict()
    assert (peak["T"], peak["specific_heat_per_site"]) == (T, c)


def test_the_slope_of_the_exact_specific_heat_changes_sign_within_the_ball():
    beta = pickle.loads(pickle.dumps(thermodynamics(SMALL, beta="peak", digits=40, workers=1))).beta
    with working_precision(400):
        slopes = [
            2 * cumulants(end)[2] - end * cumulants(end)[3] for end in (beta.lower(), beta.upper())
        ]
    assert slopes[0] > 0 > slopes[1] and beta.rad() < 1e-40


@examples(40)
@given(st.fractions("1/100", 3, max_denominator=999), st.fractions("1/999", 1, max_denominator=999))
def test_the_bounds_hold(beta, width):
    with working_precision(200):
        between = bounds.largest_between(sample(beta), sample(beta + width))
        assert all(between > sample(beta + width * n / 9).heat * 0.999999 for n in range(10))
        assert width > Fraction(1, 200) or between < 1.05 * sample(beta).heat + 0.01
        beyond = bounds.largest_beyond(sample(beta), arb(min(G)), arb(G[min(G)]).log())
        assert beyond > sample(2 * beta).heat and beyond > sample(2 * beta + width).heat
        radius = min(beta / 2, Fraction(1, 12))
        bound = bounds.third_derivative(*(sample(beta + n * radius) for n in (0, -1, 1)))
        *_, k3, k4, k5 = cumulants(b := to_ball(beta + radius / 10))
        assert bound > abs(b * b * k5 - 6 * b * k4 + 6 * k3)


def test_the_higher_of_two_maxima_is_found():
    """One strong bond peaks where the search starts, and three weak ones far from there."""
    chain = BondLattice([], [[1, "1/1000", "1/1000", "1/1000"]])
    peak = thermodynamics(chain, T=["peak", 0.83], workers=1)
    assert (
        peak.T[0] == pytest.approx(0.001 / 1.19967864) and peak[1]["specific_heat_per_site"] > 0.08
    )


@pytest.mark.parametrize(
    ("lattice", "keywords", "T"),
    [
        (Lattice(4, 4), {"Jv": "1e-6"}, 1 / 1.19967864),
        (Lattice(3, 3), {"Jh": "-1e-100"}, 1 / 1.19967864),
        (Lattice(1, 5), {"Jv": "1e-9"}, 1e-9 / 1.19967864),
        (BondLattice([], [[1, "1e-9", "1e-9"]]), {}, 1e-9 / 1.19967864),
        (Lattice(3, 1), {"field": "1e-7"}, 1 / 1.19967864),
    ],
)
def test_the_peak_of_couplings_that_differ_beyond_the_limits(lattice, keywords, T):
    """All are nearly independent two-level systems."""
    peak = thermodynamics(lattice, T="peak", digits=8, workers=1, **keywords)
    assert peak["T"] == pytest.approx(T, rel=1e-5)


@pytest.mark.parametrize("Jv", [1, "1e-6", -1])
def test_the_peak_with_fixed_edges(Jv):
    heat = partial(thermodynamics, Lattice(3, 2, "fixed"), Jv=Jv, digits=12, workers=1)
    T = heat(T="peak")["T"]
    assert heat(T=[0.999 * T, T, 1.001 * T]).specific_heat_per_site.argmax() == 1


def test_a_peak_is_narrowed_down_on_the_workers_that_were_given(monkeypatch):
    monkeypatch.setattr(execution, "SMALL_JOB_SECONDS", 0)
    monkeypatch.setattr(execution, "available_cores", lambda: 2)
    monkeypatch.setattr(certified, "_SECONDS_A_TASK", 1e-9)
    monkeypatch.setattr(pool, "process_pool", lambda _: pytest.fail("a pool was started"))
    thermodynamics(Lattice(3, 3), T="peak", workers=1)
    with ThreadPoolExecutor(1) as threads:
        thermodynamics(Lattice(2, 2), T="peak", executor=threads)


def test_a_peak_that_is_not_proved_highest_says_so(cli, monkeypatch):
    monkeypatch.setattr(search, "MOST_SAMPLES", 8)
    status, out, err = cli("thermo", 8, 8, "--boundary", "torus", "--T", "peak", "--workers", 1)
    assert (status, out.split()[1][:8]) == (0, "2.361979")
    assert "not proved that there is no higher" in err


def test_where_there_is_no_peak(refusal):
    assert thermodynamics(Lattice("inf", "inf"), T="peak").as_dict()["T"] == "2.26918531421302"
    for lattice, cause in ((Lattice(1, 1), "no peak"), (Lattice("inf", 4), "finite sides")):
        with pytest.raises(InputError, match=cause):
            thermodynamics(lattice, T="peak")
    assert "is for thermo" in refusal("finite-size", 4, 4, "--T", "peak")
