"""g(E, M), and the histogram at one temperature."""

import json
from collections import Counter
from math import comb

import pytest

from ising_exact import BondLattice, InputError, Lattice, density_of_states, thermodynamics
from ising_exact.model.spellings import as_model
from ising_exact.routes.enumerated import states


@pytest.mark.parametrize("boundary", ["open", "torus", "fixed", "antiperiodic,open"])
@pytest.mark.parametrize("size", [(1, 1), (2, 3), (3, 3)])
def test_the_counts_are_those_of_all_states(size, boundary):
    lattice = Lattice(*size, boundary)
    g = density_of_states(lattice, magnetization=True)
    assert list(g.items()) == sorted(
        Counter((E, sum(s)) for E, s in states(as_model(lattice))).items()
    )
    assert g[0, 99] == 0


@pytest.mark.parametrize(
    "lattice", [Lattice(9, 8), Lattice(6, 12, "torus"), Lattice(9, 8, "fixed")]
)
def test_both_marginals_beyond_one_machine_word(lattice):
    by_energy, by_spins, N = Counter(), Counter(), lattice.sites
    for (E, M), count in density_of_states(lattice, magnetization=True, workers=1).items():
        by_energy[E] += count
        by_spins[M] += count
    assert by_energy == dict(density_of_states(lattice, workers=1))
    assert by_spins == {N - 2 * downs: comb(N, downs) for downs in range(N + 1)}


@pytest.mark.parametrize("options", [{}, {"joint": True}, {"magnetization": True}])
@pytest.mark.parametrize("T", [0, 0.5, "critical", "peak", "inf"])
def test_the_histogram_has_the_mean_energy(T, options):
    lattice = Lattice(4, 3, "cylinder")
    g = density_of_states(lattice, **options)
    energy = sum if g.joint else (lambda key: key[0]) if g.magnetization else int
    histogram = {key: float(ball) for key, ball in g.probability(T=T).items()}
    assert sum(histogram.values()) == pytest.approx(1, abs=1e-14)
    mean = sum(energy(key) * p for key, p in histogram.items()) / lattice.sites
    assert mean == pytest.approx(thermodynamics(lattice, T=T)["energy_per_site"], abs=1e-13)


def test_the_command(cli):
    status, out, _ = cli("dos", 1, 2, "--magnetization", "--format", "csv")
    assert (status, out.split()) == (0, ["E,magnetization,g", "-1,-2,1", "-1,2,1", "1,0,2"])
    _, out, _ = cli("dos", 1, 2, "--magnetization", "--T", 0, "--digits", 2, "--format", "json")
    first = {"E": -1, "magnetization": -2, "g": "1", "probability": "0.50"}
    assert json.loads(out)["levels"][0] == first


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("dos 32 32 --magnetization", "too wide"),
        ("dos 13 13 --magnetization --boundary pbc", "too wide"),
        ("dos 16 9000 --magnetization", "needs about"),
        ("dos 4 4 --magnetization --joint", "not both"),
        ("dos 4 4 --magnetization --route hankel", "only the transfer route"),
        ("dos 4 4 --T 1,2", "one temperature"),
        ("dos 4 4 --only probability", "needs a temperature"),
        ("thermo 4 4 --T 1 --h 1", "give --field"),
        ("finite-size 4 4 --T 1 --h 1", "takes no magnetic field"),
    ],
)
def test_refusals(cli, arguments, words):
    status, _, err = cli(*arguments.split())
    assert (status, words in err, "--Jh" in err) == (2, True, False)


def test_fractional_bonds_have_no_density():
    with pytest.raises(InputError, match="whole-number"):
        density_of_states(BondLattice.uniform(Lattice(3, 3), "1/3"), magnetization=True)


def test_halves_have_a_density_if_the_energies_are_whole():
    halves = density_of_states(BondLattice.uniform(Lattice(3, 3), "1/2", "1/2"))
    assert {2 * E: count for E, count in halves.items()} == dict(density_of_states(Lattice(3, 3)))
