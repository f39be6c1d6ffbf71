"""How often `compare` accuses correct data of each kind, and how often it finds a planted fault.

python -m benchmarks.false_alarms [--runs 1000] [--only counts ...]
"""

import argparse
from collections import Counter
from functools import cache
from unittest.mock import patch

import numpy as np

from benchmarks.simulations import averages, metropolis, wang_landau, wolff
from ising_exact import Lattice, compare, density_of_states
from ising_exact.comparison.levels import LevelComparison
from ising_exact.comparison.reference import Reference
from ising_exact.comparison.thermal import ThermalComparison

L, SWEEPS = 6, 4000
TORUS = Lattice(L, L, "torus")
WARM, COLD = [1.8, 2.1, 2.3, 2.6, 3.2], [0.6, 0.7, 0.8, 0.9, 1.0]
exact_counts = cache(density_of_states)


def fails(data, lattice=TORUS, **keywords):
    return compare(data, lattice, workers=1, **keywords).consistent is False


def runs(dynamics, temperatures, random, factor=1):
    return np.array([dynamics(L, T * factor, SWEEPS, random) for T in temperatures])


def local(random):
    series = runs(metropolis, WARM, random)
    few = averages(series, WARM, L * L, 10)
    yield "Metropolis, 10 bins of 400 sweeps", fails(few, bins=10)
    yield "the same without `--bins`", fails(few)
    yield "Metropolis, 40 bins of 100 sweeps", fails(averages(series, WARM, L * L, 40), bins=40)


def clusters(random):
    data = averages(runs(wolff, WARM, random), WARM, L * L, 20)
    yield "Wolff, 20 bins", fails(data, bins=20)
    rounded = {name: [f"{x:.3f}" for x in column] for name, column in data.items()}
    yield "the same, written with three decimals", fails(rounded, bins=20)


def cold(random):
    data = averages(runs(metropolis, COLD, random), COLD, L * L, 20)
    yield "Metropolis with few excitations, 20 bins", fails(data, bins=20)


def reweighted(random):
    T = np.linspace(2.2, 2.6, 21)
    series = np.repeat(runs(wolff, [2.4], random), len(T), axis=0)
    weights = np.exp(-(1 / T[:, None] - 1 / 2.4) * series[:, 0])
    yield (
        "21 rows reweighted from one run, 20 bins",
        fails(averages(series, T, L * L, 20, weights), bins=20),
    )


def counts(random):
    g = exact_counts(Lattice(8, 8, "torus"))
    shares = np.array(list(g.values()), float) / 2**64
    for power in (2, 4, 7):
        met = random.multinomial(10**power, shares)
        data = {"E": list(g), "g": met, "dg": np.sqrt(met)}
        yield f"g(E) from 10^{power} random states, errors √count", fails(data, g.lattice)


def walks(random):
    g = exact_counts(Lattice(4, 4, "torus"))
    ln_g = np.array([wang_landau(4, np.array(list(g)), 20_000, random) for _ in range(10)])
    for words, shift in (("their mean", ln_g.mean(axis=1)), ("the ground state", ln_g[:, 0])):
        shifted = ln_g - shift[:, None]
        errors = shifted.std(axis=0, ddof=1) / np.sqrt(len(ln_g))
        data = {"E": list(g), "ln_g": shifted.mean(axis=0), "dln_g": errors}
        yield (
            f"ln g from 10 Wang-Landau runs, normalized by {words}",
            fails(data, g.lattice, bins=10),
        )


def planted(random):
    data = averages(runs(wolff, WARM, random, 1.03), WARM, L * L, 20)
    yield "a fault: Wolff, 20 bins, with T too high by 3%", fails(data, bins=20)


def bare(random):
    data = averages(runs(wolff, WARM, random), WARM, L * L, 10)
    with patch.object(ThermalComparison, "mistakes", MISTAKES):
        found = compare({name: data[name] for name in ("T", "e", "c")}, TORUS, workers=1)
    yield "Wolff without errors: a mistake is named", "a mistake that fits" in str(found)


KINDS = [local, clusters, cold, reweighted, counts, walks, bare, planted]
MISTAKES = ThermalComparison.mistakes


def remembered(method):
    """Every run asks for the same exact values."""
    known = {}

    def recall(self, *arguments):
        key = self.models, self.variable, self.temperatures, repr(arguments)
        if key not in known:
            known[key] = method(self, *arguments)
        return known[key]

    return recall


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", nargs="+", choices=[kind.__name__ for kind in KINDS])
    options = parser.parse_args()
    for name in ("exact", "seconds"):
        setattr(Reference, name, remembered(getattr(Reference, name)))
    ln_g = cache(lambda lattice, digits: exact_counts(lattice).ln_g(digits))
    LevelComparison._ln_g = lambda _, lattice, digits=16: ln_g(lattice, digits)
    # The search for a cause is slow, and does not bear on the verdict.
    ThermalComparison.mistakes = LevelComparison.mistakes = lambda _: ()
    print(f"| Data | Alarms in {options.runs} |\n|---|---|")
    for index, kind in enumerate(KINDS):
        if kind.__name__ in (options.only or [kind.__name__]):
            random, alarms = np.random.default_rng([options.seed, index]), Counter()
            for _ in range(options.runs):
                alarms.update({words: int(alarm) for words, alarm in kind(random)})
            for words, count in alarms.items():
                print(f"| {words} | {count} |", flush=True)


if __name__ == "__main__":
    main()
