"""Sizes and temperatures that no sum over all modes reaches, against what is known of them."""

from fractions import Fraction

import pytest
from flint import acb, arb

from ising_exact import Lattice, thermodynamics
from ising_exact.numbers.precision import working_precision
from tests.strategies import BOUNDARIES

HUGE = 10**18


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(500):
        yield


def ln_Z(L, M, boundary="open", digits=50, **keywords):
    keywords = keywords or {"T": "critical"}
    return thermodynamics(Lattice(L, M, boundary), digits=digits, only="ln_Z", **keywords).ln_Z


def critical_bulk():
    """Onsager's value, with Catalan's constant."""
    return arb.const_log2() / 2 + 2 * arb.const_catalan() / arb.pi()


def test_the_value_of_an_independent_prototype():
    """It summed the modes under an erfc window, and integrated the rest without a bound."""
    assert abs(ln_Z(10**5, 10**5) - arb("9296917638.632791035939112729317083247832873")) < 1e-33


def test_the_critical_rectangle_follows_conformal_field_theory():
    """ln Z = LM·bulk + (L + M)·surface + (1/8) ln M − (1/4) ln η(iL/M) + const + O(1/M)."""

    def rest(L, M):
        eta = acb(0, arb(L) / M).modular_eta().real
        return ln_Z(L, M) - L * M * critical_bulk() - arb(M).log() / 8 + eta.log() / 4

    M = 10**12
    square, double, oblong = rest(M, M), rest(2 * M, 2 * M), rest(2 * M + 1, M - 1)
    assert abs(square + double - 2 * oblong) < 1e-10
    assert abs((double - square) / (2 * M) - arb("-0.18173141698441875347")) < 1e-20


@pytest.mark.parametrize(
    ("boundary", "signs"),
    [("torus", (1, 1, 1)), ("periodic,antiperiodic", (-1, 1, 1)), ("antiperiodic", (1, -1, 1))],
)
def test_critical_tori_have_the_theta_functions_of_ferdinand_and_fisher(boundary, signs):
    _, *thetas = acb(0).modular_theta(acb(0, 1))
    constant = sum(map(acb.__mul__, thetas, signs)) / (2 * acb(0, 1).modular_eta())
    found = ln_Z(HUGE, HUGE, boundary, digits=70) - HUGE**2 * critical_bulk()
    assert abs(found - constant.real.log()) < 1e-30


def test_the_constants_at_a_coupling_of_three_tenths():
    """From fits to the same prototype."""
    M = 10**9
    one, two, four = (ln_Z(a * M, b * M, beta="0.3") for a, b in ((1, 1), (2, 1), (2, 2)))
    assert abs((four - 2 * two + one) / M**2 - arb("0.79055907095126286590")) < 1e-20
    assert abs((3 * two - four - 2 * one) / M - arb("-0.05419442097954639850")) < 1e-20
    assert abs(4 * one - 4 * two + four - arb("0.01165177011030690082")) < 1e-20


@pytest.mark.parametrize("boundary", ["torus", "antiperiodic", "open,antiperiodic"])
def test_onsagers_energy_below_the_critical_point(boundary):
    state = thermodynamics(Lattice(HUGE, HUGE - 1, boundary), T=2, only="energy_per_site")
    tanh = arb(1).tanh()
    elliptic = acb((2 * tanh / arb(1).cosh()) ** 2).elliptic_k().real
    assert (
        abs(state.energy_per_site + (1 + 2 * (2 * tanh**2 - 1) * elliptic / arb.pi()) / tanh)
        < 1e-15
    )


def test_the_diagonal_wall_has_the_tension_of_the_diagonal():
    """Each step (1, 1) of a wall weighs 1/sinh² 2K. The prefactor goes as √M."""

    def prefactor(M):
        twisted, plain = (ln_Z(M, M, name, T=2) for name in ("antiperiodic", "torus"))
        return twisted - plain + 2 * M * arb(1).sinh().log() - arb(M).log() / 2

    assert abs(prefactor(10**12) - prefactor(10**15)) < 1e-10


@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_the_lowest_excitation_gives_the_specific_heat_of_a_cold_lattice(boundary):
    L, M, K = 10**6, 10**6 + 1, 1000
    lattice = Lattice(L, M, boundary)
    state = thermodynamics(lattice, beta=K, digits=30)
    ends = sorted(boundary.split(","))
    gap, count = {  # in units of J, and for each ground state
        ("open", "open"): (4, 4),  # a corner flips
        ("open", "periodic"): (6, 2 * (L if boundary.startswith("periodic") else M)),
        ("periodic", "periodic"): (8, L * M),
        ("antiperiodic", "open"): (2, 2 * ((M if boundary.startswith("anti") else L) - 1)),
        ("antiperiodic", "periodic"): (4, (n := M if boundary.startswith("anti") else L) * (n - 1)),
        # The staircase takes a step back, between two steps in the other direction.
        ("antiperiodic", "antiperiodic"): (4, Fraction(L * L, M) + Fraction(M * M, L)),
    }[tuple(ends)]
    levels = state.specific_heat_per_site * L * M * arb(gap * K).exp() / (gap * K) ** 2
    assert abs(levels * count.denominator / count.numerator - 1) < 1e-5


def test_the_frustrated_torus_keeps_the_specific_heat_of_the_sums_over_all_modes():
    """They gave the first value. From there on, c goes as K² exp(−4K)."""
    lattice = Lattice(101, 101, "torus")
    cold, colder = (thermodynamics(lattice, J=-1, beta=K) for K in (1000, 10_000))
    assert cold.as_dict()["specific_heat_per_site"] == "2.06205773004253e-1732"
    ratio = colder.specific_heat_per_site / cold.specific_heat_per_site
    assert abs(ratio * arb(36_000).exp() - 100) < 1e-12


@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_a_hot_lattice_has_the_energy_of_independent_bonds(boundary):
    lattice = Lattice(HUGE, 10**9, boundary)
    state = thermodynamics(lattice, beta="1e-60", Jv=-2, digits=40)
    squares = arb(lattice.horizontal_bonds + 4 * lattice.vertical_bonds) / lattice.sites
    assert abs(state.energy_per_site / (squares * arb("-1e-60")) - 1) < 1e-40
    assert abs(state.specific_heat_per_site / (squares * arb("1e-120")) - 1) < 1e-40
