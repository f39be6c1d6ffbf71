"""Verdicts, and the mistakes that they are traced to."""

from math import log

import numpy as np
import pytest

from ising_exact import BondLattice, Lattice, compare, density_of_states, thermodynamics
from ising_exact.comparison.verdict import FALSE_ALARM_RATE, Scores, rejected
from tests.effort import LONG

TORUS, T = Lattice(6, 6, "torus"), np.linspace(1.6, 3.4, 7)


def simulated(lattice=TORUS, T_used=T, e=1, c=1, *, errors=True, **couplings):
    """Noisy data of that lattice, with e and c multiplied, and labelled with T."""
    exact, random = thermodynamics(lattice, T=T_used, **couplings), np.random.default_rng(0)
    data = {"T": T}
    for name, values in (("e", exact.energy_per_site * e), ("c", exact.specific_heat_per_site * c)):
        error = 0.001 * np.abs(values)
        data |= {name: random.normal(values, error)} | ({f"d{name}": error} if errors else {})
    return data


@pytest.mark.parametrize("shape", [(1, 3), (3, 40)])
def test_the_false_alarm_rate(shape):
    """The quantities are strongly correlated, as those of one run are."""
    trials, random = 200_000 if LONG else 12_000, np.random.default_rng(1)
    noise = 0.8 * random.normal(size=(trials, 1, shape[1])) + 0.6 * random.normal(
        size=(trials, *shape)
    )
    alarms = sum(any(rejected(list(map(Scores, run)))) for run in noise)
    expected = FALSE_ALARM_RATE * trials
    assert expected / 4 < alarms < expected + 3 * expected**0.5


def test_both_one_bad_row_and_a_small_bias_are_noticed():
    assert rejected(
        [Scores(np.array([0.5] * 99 + [5.0])), Scores(np.full(100, 1.4)), Scores(np.ones(100))]
    ) == [True, True, False]


def test_good_data():
    found = compare(simulated(), TORUS)
    assert (found.consistent, found.findings, bool(found)) == (True, [], True)
    bare = compare(simulated(errors=False), TORUS)
    assert (bare.consistent, bare.findings, bool(bare)) == (None, [], False)
    assert bare.quantities["energy_per_site"].chi2_per_row is None


@pytest.mark.parametrize("errors", [True, False])
@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ({"lattice": Lattice(6, 6)}, "--boundary open"),
        ({"J": 2}, "counted twice: the data are those of twice"),
        ({"e": 2, "c": 4}, "counted twice in the measured energy"),
        ({"T_used": 1 / T}, "the column of T holds beta"),
        ({"e": -1}, "the other sign"),
        ({"lattice": Lattice(11, 11, "torus")}, "another size: they fit 11 × 11 torus"),
        ({"c": 36}, "specific_heat_per_site is the exact value times N:"),
        ({"c": T**2 / 36}, "times 1/N and 1/β²"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_usual_mistake_is_named(mistake, words, errors):
    found = compare(simulated(errors=errors, **mistake), TORUS, workers=1)
    assert found.consistent is (False if errors else None)
    assert [words in note for note in found.findings if "a mistake that fits" in note] == [True]


def test_no_mistake_is_made_up(cli, tmp_path):
    data = simulated()
    data["e"][3] += 0.02
    np.savetxt(tmp_path / "run", np.transpose(list(data.values())), header=" ".join(data))
    status, out, _ = cli("compare", tmp_path / "run", 6, 6, "--boundary", "torus", "--workers", 1)
    assert status == 1 and "line 5 is off by" in out and "none of the usual" in out


def test_bonds_of_the_other_sign():
    glass = BondLattice([[1, -2, 1]] * 3, [[1, 1, "1/2"]] * 3, boundary="torus")
    mirror = BondLattice([[-1, 2, -1]] * 3, [[-1, -1, "-1/2"]] * 3, boundary="torus")
    assert compare(simulated(glass), glass)
    assert "couplings have the other sign" in compare(simulated(mirror), glass).findings[-1]


def test_rows_that_cannot_be():
    data = simulated() | {"de": np.full(7, 0.5)}
    data["e"][0] = -2.02
    found = compare(data, TORUS)
    assert found.consistent is False
    assert "impossible: energy_per_site is below the ground state in row 1" in found.findings


def test_errors_that_are_standard_deviations_or_zero():
    data = simulated()
    data["de"] = T * np.sqrt(data["c"] / 36)
    data["dc"][0], data["c"][1] = 0, np.nan
    notes = "\n".join(compare(data, TORUS).findings)
    assert "look like standard deviations" in notes and "error of 0 in row 1" in notes
    assert "not finite in row 2" in notes


def test_one_wrong_row_stands_out_without_error_bars():
    beta = np.linspace(0, 1, 21)
    s = thermodynamics(TORUS, beta=beta).entropy_per_site + 1e-5
    found = compare({"beta": beta, "s": [0, *s[1:]]}, TORUS, workers=1)
    assert found.findings[0].startswith("entropy_per_site stands out in row 1: it is off by 0.693")


G = density_of_states(Lattice(4, 4, "torus"))
ALL = range(-32, 33, 2)


@pytest.mark.parametrize(
    "data",
    [
        {"E": ALL, "g": [G[E] / 2**16 for E in ALL]},
        {"E": list(G), "g(E)": [f"{count}e5000" for count in G.values()]},
        {"E": ALL, "log[g(E)]": [log(G[E] / 2) if G[E] else 0 for E in ALL]},
        {"E": ALL, "ln g": [log(G[E]) + 700 if G[E] else -10000 for E in ALL]},
        {"Energy": [E / 16 for E in G], "ln g": [log(count) for count in G.values()]},
    ],
)
def test_a_density_of_states_in_any_normalization(data):
    found = compare(data, G.lattice)
    ln_g = found.quantities["ln_g"]
    assert (found.findings, ln_g.rows) == ([], len(G)) and ln_g.largest_deviation < 1e-11


@pytest.mark.parametrize("errors", [True, False])
@pytest.mark.parametrize(
    ("levels", "words"),
    [
        (density_of_states(Lattice(4, 4)), "--boundary open"),
        (density_of_states(Lattice(6, 6, "torus")), "they fit 6 × 6 torus"),
        ({2 * E: count for E, count in G.items()}, "counted twice"),
        ({E: count ** (1 / log(10)) for E, count in G.items()}, "base 10"),
    ],
)
def test_mistakes_in_a_density_of_states(levels, words, errors):
    data = {"E": list(levels), "g": np.array(list(levels.values()), float)}
    found = compare(data | ({"dg": data["g"] / 100} if errors else {}), G.lattice)
    assert found.consistent is (False if errors else None) and words in found.findings[-1]


def test_levels_that_were_missed_or_do_not_exist():
    found = compare({**G, -32: 0, -28: 5}, G.lattice, columns="E,g")
    assert "never visited" in found.findings[0] and "such as E = -28" in found.findings[1]


@pytest.mark.parametrize("chi", ["susceptibility_per_site", "abs_susceptibility_per_site"])
def test_magnetic_quantities_are_told_apart(chi):
    lattice = Lattice(4, 4, "torus")
    exact = thermodynamics(lattice, T=T, magnetic=True)
    data = {"T": T, "M": 16 * exact.abs_magnetization_per_site, "χ": getattr(exact, chi)}
    found = compare(data | {"Binder": 3 - 3 * exact.binder_cumulant}, lattice, workers=1)
    assert list(found.quantities) == ["abs_magnetization_per_site", chi, "binder_cumulant"]
    assert found.quantities[chi].largest_deviation < 1e-12
    assert found.findings[1:] == [
        "a mistake that fits: binder_cumulant is ⟨m⁴⟩/⟨m²⟩²: another convention"
    ]
    assert found.findings[0].startswith("impossible: binder_cumulant")


def test_a_field_and_a_quantity_that_the_size_does_not_allow():
    m = thermodynamics(
        Lattice(3, 4), T=T, field=-0.1, only="magnetization_per_site"
    ).magnetization_per_site
    assert compare({"T": T, "m": m, "dm": T / 1e4}, Lattice(3, 4), field=-0.1)
    found = compare({"T": [2], "e": [-1.7], "|m|": [0.9]}, Lattice(64, 64), workers=1)
    assert list(found.quantities) == ["energy_per_site"] and "was left out" in found.findings[0]
