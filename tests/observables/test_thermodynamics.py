import copy
import pickle
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import cache
from itertools import product
from multiprocessing import get_context

import pytest
from flint import arb, arb_series, ctx
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import ComputationError, InputError, Lattice, partition_polynomial, thermodynamics
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.routes.spectral import rectangle as spectral
from ising_exact.solving import admission
from tests.effort import examples

NAMES = (
    "ln_Z",
    "free_energy_per_site",
    "energy_per_site",
    "entropy_per_site",
    "specific_heat_per_site",
)
SUBSETS = (None, None, "ln_Z", "energy_per_site,entropy_per_site")
ENDS = ("open", "periodic", "antiperiodic")
signs = st.sampled_from([1, -1])
moderate = st.fractions(-3, 3, max_denominator=1000)
extreme = st.builds(
    lambda sign, figure, power: sign * figure * Fraction(10) ** power,
    signs,
    st.integers(1, 10),
    st.integers(-30, 2),
)


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(1000):
        yield


def levels_by_enumeration(lattice, Jh, Jv):
    bonds = [(a, b, sign * (Jh if along_L else Jv)) for a, b, along_L, sign in lattice.bonds()]
    states = product((1, -1), repeat=lattice.sites)
    return Counter(-sum(J * s[a] * s[b] for a, b, J in bonds) for s in states)


def exact_state(levels, sites, beta):
    """The five quantities from the levels, each by a sum without cancellation at low T."""
    ground = min(levels)
    gaps = [(to_ball(E - ground), g) for E, g in levels.items()]
    weights = [(E, g * (-beta * E).exp()) for E, g in gaps]
    total = sum(weight for _, weight in weights)
    mean = sum(E * weight for E, weight in weights) / total
    variance = sum((E - mean) * (E - mean) * weight for E, weight in weights) / total
    ln_Z = total.log() - beta * to_ball(ground)
    per_site = (-ln_Z / beta, to_ball(ground) + mean, total.log() + beta * mean, beta**2 * variance)
    return dict(zip(NAMES, [ln_Z, *(one / sites for one in per_site)], strict=True))


def assert_certified(state, exact, digits):
    for name in state.quantities:
        ball = getattr(state, name)
        if ball.is_zero():
            assert abs(exact[name]) < 1e-250, name
            continue
        assert ball.contains(exact[name]) or (ball.is_exact() and exact[name].contains(ball)), name
        assert exact[name].rad() < abs(ball) * arb(10) ** -(digits + 30)
        assert ball.rad() < abs(ball) * arb(10) ** -(digits + 1), name
        assert abs(arb(state.as_dict()[name]) / exact[name] - 1) < arb(10) ** (1 - digits), name


@cache
def polynomial(L, M):
    return partition_polynomial(Lattice(L, M), route="transfer", workers=1)


def state_from_polynomial(L, M, Kh, Kv):
    """The five quantities at β = 1, from P(z, t) as a power series in β."""
    lattice, beta = Lattice(L, M), arb_series([1, 1])
    Kh, Kv = beta * to_ball(Kh), beta * to_ball(Kv)
    cosh, sinh = (Kh.exp() + (-Kh).exp()) / 2, (Kh.exp() - (-Kh).exp()) / 2
    P = beta * 0 + polynomial(L, M)(sinh / cosh, (-2 * Kv).exp())
    f = (lattice.horizontal_bonds * cosh.log() + lattice.vertical_bonds * Kv + P.log()) / (L * M)
    return dict(zip(NAMES, [f[0] * L * M, -f[0], -f[1], f[0] - f[1], 2 * f[2]], strict=True))


@examples(120)
@given(*[st.integers(1, 8)] * 2, moderate, moderate, st.integers(1, 120), st.sampled_from(SUBSETS))
def test_balls_hold_the_exact_polynomial_and_are_as_narrow_as_asked(L, M, Jh, Jv, digits, only):
    state = thermodynamics(Lattice(L, M), T=1, Jh=Jh, Jv=Jv, digits=digits, only=only)
    with working_precision(1500, 3):
        assert_certified(state, state_from_polynomial(L, M, Jh, Jv), digits)


@examples(50)
@given(*[st.integers(2, 5)] * 2, extreme, extreme, st.integers(1, 60))
def test_the_same_for_couplings_from_1e_minus_30_to_1000(L, M, Jh, Jv, digits):
    state = thermodynamics(Lattice(L, M), T=1, Jh=Jh, Jv=Jv, digits=digits)
    with working_precision(2000 + 6 * int(abs(Jh) + abs(Jv)), 3):
        assert_certified(state, state_from_polynomial(L, M, abs(Jh), abs(Jv)), digits)


@examples(60)
@given(
    st.sampled_from([(L, M) for L in range(1, 5) for M in range(1, 5) if L * M <= 8]),
    st.tuples(st.sampled_from(ENDS), st.sampled_from(ENDS)),
    *[st.integers(-2, 2)] * 2,
    st.sampled_from([Fraction(1, 10**20), Fraction(3, 7), Fraction(20)]),
)
def test_every_boundary_against_enumeration_and_at_both_limits(size, ends, Jh, Jv, beta):
    lattice = Lattice(*size, ends)
    N, levels = lattice.sites, levels_by_enumeration(lattice, Jh, Jv)
    hot, state, cold = thermodynamics(lattice, beta=[0, beta, "inf"], Jh=Jh, Jv=Jv, workers=1)
    assert_certified(state, exact_state(levels, N, to_ball(beta)), 15)

    mean, ground = Fraction(sum(E * g for E, g in levels.items()), 2**N), min(levels)
    for limit, energy, states in (hot, mean, 2**N), (cold, Fraction(ground), levels[ground]):
        assert limit.energy_per_site.overlaps(to_ball(energy / N))
        assert limit.entropy_per_site.overlaps(arb(states).log() / N)
        assert limit.specific_heat_per_site.is_zero()
    assert hot.ln_Z.overlaps(N * arb(2).log()) and hot.free_energy_per_site == arb.neg_inf()
    assert cold.free_energy_per_site.overlaps(cold.energy_per_site)
    if ground:
        assert cold.as_dict()["ln_Z"] == ("inf" if ground < 0 else "-inf")
    else:
        assert cold.ln_Z.overlaps(arb(levels[0]).log())


@pytest.mark.parametrize(
    ("L", "M", "K", "ln_Z", "tolerance"),
    [
        # isingZ (a-alan-middleton/IsingPartitionFn), run at 256 bits
        (16, 16, "0.44", "232.3937898646708372438239384727021787704", 1e-37),
        (32, 32, "0.44", "939.9836361516146383657955191724401207909", 1e-37),
        # Cases that went wrong in other programs: J < 0, and total against per site.
        (3, 5, "0.44", "12.744000571865058", 1e-14),
        (3, 5, "-0.44", "12.744000571865058", 1e-14),
        (10, 10, "0.2", "73.023066454991", 1e-12),
    ],
)
def test_reference_values_of_ln_Z(L, M, K, ln_Z, tolerance):
    assert abs(thermodynamics(Lattice(L, M), T=1, J=K, digits=45).ln_Z - arb(ln_Z)) < tolerance


@pytest.mark.parametrize(
    ("side", "K", "Z"),
    [(16, "0.44", 8.459419593253275e100), (2, 1, 121.2329313440659)],  # the first: quimb's tests
)
def test_reference_values_of_Z(side, K, Z):
    ln_Z = thermodynamics(Lattice(side, side), beta=K, digits=20).ln_Z
    assert float(ln_Z.exp()) == pytest.approx(Z, rel=1e-13)


def test_reference_levels_of_three_by_three_count_each_bond_once():
    counts = [2, 0, 8, 32, 46, 96, 144, 96, 46, 32, 8, 0, 2]
    levels = dict(zip(range(-12, 13, 2), counts, strict=True))
    state = thermodynamics(Lattice(3, 3), T=2, digits=40)
    assert_certified(state, exact_state(levels, 9, arb(0.5)), 40)


def test_reference_value_at_low_temperature_is_no_nan():
    state = thermodynamics(Lattice(16, 16), beta=500, digits=280)
    assert abs(state.ln_Z - 240000 - arb(2).log()) < 1e-274
    # Each of the four corners can flip at a cost of 4K.
    corners = 4 * 2000**2 * arb(-2000).exp()
    assert abs(256 * state.specific_heat_per_site / corners - 1) < 1e-279


def test_reference_value_with_a_coupling_of_zero_is_four_chains():
    chain = 2 * (2 * arb("0.7").cosh()) ** 4
    state = thermodynamics(Lattice(4, 5), beta="0.7", Jh=0, digits=50)
    assert abs(state.ln_Z - 4 * chain.log()) < 1e-49


def test_a_tiny_specific_heat_at_high_temperature_keeps_its_digits():
    lattice = Lattice(101, 70)
    state = thermodynamics(lattice, beta="1e-30", digits=50)
    bonds = arb(lattice.horizontal_bonds + lattice.vertical_bonds) / lattice.sites
    assert abs(state.specific_heat_per_site / (bonds * arb("1e-60")) - 1) < 1e-50
    assert abs(state.energy_per_site / (bonds * arb("-1e-30")) - 1) < 1e-50


@pytest.mark.parametrize("sign", [1, -1])
def test_a_step_of_ten_to_the_minus_forty_from_the_critical_point_is_resolved(sign):
    at, near = thermodynamics(
        Lattice(33, 40), T=["critical", f"critical{sign:+}e-40"], Jv="0.5", digits=80, workers=1
    )
    slope = (near.energy_per_site - at.energy_per_site) * sign * 10**40
    assert abs(slope - at.specific_heat_per_site) < 1e-37


@pytest.mark.parametrize("M", [12, 13])
def test_a_long_strip_grows_linearly(M):
    short, next_, long, turned = (
        thermodynamics(Lattice(*size), T="critical", digits=50).ln_Z
        for size in [(2000, M), (2001, M), (10**9, M), (M, 10**9)]
    )
    assert abs(short + (10**9 - 2000) * (next_ - short) - long) < 1e-35
    assert long.overlaps(turned)


def test_a_thousand_digits():
    with working_precision(4000):
        lattice, beta = Lattice(3, 4), arb(1).asinh() / 2
        exact = exact_state(levels_by_enumeration(lattice, 1, 1), 12, beta)
        assert_certified(thermodynamics(lattice, T="critical", digits=1000), exact, 1000)


def test_precision_rises_when_the_first_guess_is_too_low(monkeypatch):
    expected = thermodynamics(Lattice(9, 9), T="critical", Jv="1e-20", digits=30).as_dict()
    monkeypatch.setattr(spectral, "lost_bits", lambda *_: -10_000)
    assert thermodynamics(Lattice(9, 9), T="critical", Jv="1e-20", digits=30).as_dict() == expected


def test_a_ball_that_never_narrows_is_withheld(monkeypatch):
    monkeypatch.setattr(spectral, "log_partition", lambda *_: arb(5, 1))
    with pytest.raises(ComputationError, match="no precision"):
        thermodynamics(Lattice(4, 4), T=2, only="ln_Z")


def test_only_computes_what_is_named():
    whole = thermodynamics(Lattice(7, 6), T=2).as_dict()
    for name in NAMES:
        state = thermodynamics(Lattice(7, 6), T=2, only=name.upper())
        assert state.as_dict() == {key: whole[key] for key in ("T", "beta", name)}
        assert [other for other in NAMES if getattr(state, other) is not None] == [name]


def test_the_context_of_flint_is_neither_used_nor_changed():
    expected = thermodynamics(Lattice(6, 5), T="critical", Jh=2, digits=40).as_dict()
    with working_precision(10, 1):
        assert thermodynamics(Lattice(6, 5), T="critical", Jh=2, digits=40).as_dict() == expected
        assert (ctx.prec, ctx.cap) == (10, 1)


def test_results_are_balls_that_pickle_and_display():
    state = thermodynamics(Lattice(6, 5), T="critical", digits=60)
    for twin in pickle.loads(pickle.dumps(state)), copy.deepcopy(state):
        assert isinstance(twin.ln_Z, arb) and twin.ln_Z.contains(state.ln_Z)
        assert twin.as_dict() == state.as_dict() and twin.lattice == state.lattice
    assert state.as_dict()["ln_Z"] in repr(state) and state.as_dict()["T"] in state._repr_html_()


def test_a_sweep_is_the_same_here_and_in_spawned_workers():
    here = thermodynamics(Lattice(8, 7), T="0:critical:40", digits=30, workers=1)
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        there = thermodynamics(Lattice(8, 7), T="0:critical:40", digits=30, executor=pool)
    assert [state.as_dict() for state in there] == [state.as_dict() for state in here]
    assert here[-1].as_dict() == thermodynamics(Lattice(8, 7), T="critical", digits=30).as_dict()
    assert here._repr_html_().count("<tr>") == 22


@pytest.mark.parametrize(
    ("side", "keywords", "cause"),
    [
        (10**7, {"T": 2, "digits": 20_000}, r"one temperature.*about [\d.]+ days"),
        (2000, {"T": 2, "digits": 10**5}, r"one temperature.*the limit is 2 hours.*ln_Z only"),
        (
            10**9,
            {"T": [1e-3, 2, 1e-4, 0, 0, *[1e-3] * 99], "digits": 9000},
            "one temperature.*would take about",
        ),
        (
            20_000,
            {"T": "2:3:100000", "digits": 300},
            r"100000 temperatures of .* would take about .* cluster",
        ),
        (4, {"T": 2, "digits": 10**6}, "at most 100000"),
        (4, {"T": "1e-9"}, "outside the limits.*T = 0"),
        (4, {"beta": "0:1e-99:1000"}, "outside the limits.*beta = 0"),
        (4, {"T": 2, "J": "1e200"}, "outside the limits.*T = 0"),
        (4, {"T": "critical-3"}, "negative"),
        (4, {"T": "critical", "Jh": 0}, "no critical point"),
        (4, {"T": 2, "J": 1, "Jv": 1}, "not both"),
        (4, {"T": 2, "only": "lnZ"}, "did you mean ln_Z"),
        (4, {"T": 2, "only": 5}, "only must name"),
    ],
)
def test_refusals(side, keywords, cause):
    with pytest.raises(InputError, match=cause):
        thermodynamics(Lattice(side, side), workers=2, **keywords)


@pytest.mark.parametrize("keywords", [{"T": 0}, {"beta": 0}, {"T": 2, "Jv": 0}])
def test_closed_forms_are_not_refused_at_any_size(keywords):
    assert thermodynamics(Lattice(10**18, 10**18), **keywords).entropy_per_site > 0


def test_a_sweep_that_cannot_fit_is_refused_with_the_estimate(monkeypatch):
    monkeypatch.setattr(admission, "memory_limit", lambda: 10**9)
    with pytest.raises(InputError, match=r"about [\d.]+ GB, and this machine has 1000 MB"):
        thermodynamics(Lattice(2, 2), T="1:2:100000", digits=2000)
