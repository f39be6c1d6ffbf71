# %% [markdown]
# # 6. Testing your own simulation
#
# A Monte Carlo program with a small bug still gives smooth curves and small error bars. Comparing
# it with Onsager's infinite lattice hides the bug behind finite-size effects. Comparing it with the
# exact answer *for the very lattice it simulates* does not: what is left is statistical error, and
# we know how large that may be.
#
# We write a Metropolis and a Wang-Landau sampler, test both, and see a planted bug get caught.

# %%
import random
from math import exp, log, sqrt

import matplotlib.pyplot as plt
import numpy as np

from ising_exact import Lattice, density_of_states, thermodynamics
from ising_exact.plots import plot_density_of_states, plot_thermodynamics

lattice = Lattice(8, 8, boundary="torus")

# %% [markdown]
# ## The sampler
#
# The energy is $E = -\sum_{\langle ij \rangle} \sigma_i \sigma_j$, with each bond once and
# $J = k_B = 1$. Flipping spin $i$ changes it by $\Delta E = 2 \sigma_i \sum_j \sigma_j$, summed
# over its neighbours. Metropolis accepts the flip with the probability $\min(1, e^{-\Delta E/T})$.
# The rates of a flip and of its reverse then have the ratio $e^{-\Delta E/T}$, and this *detailed
# balance* makes the Boltzmann distribution stationary.


# %%
def neighbours_of(lattice):
    neighbours = [[] for _ in range(lattice.sites)]
    for bond in lattice.bonds():
        neighbours[bond.first].append(bond.second)
        neighbours[bond.second].append(bond.first)
    return neighbours


def metropolis(neighbours, T, sweeps, seed):
    """Rows (energy, sum of the spins) after each sweep, once the first 500 are thrown away."""
    uniform, N = random.Random(seed).random, len(neighbours)
    spins, E = [1] * N, -sum(map(len, neighbours)) // 2
    acceptance = {change: exp(-change / T) for change in range(-8, 9)}
    samples = []
    for _ in range(500 + sweeps):
        for _ in range(N):
            i = int(N * uniform())
            change = 2 * spins[i] * sum([spins[j] for j in neighbours[i]])
            if change <= 0 or uniform() < acceptance[change]:
                spins[i] = -spins[i]
                E += change
        samples.append((E, sum(spins)))
    return np.array(samples[500:])


# %% [markdown]
# ## Honest error bars
#
# Differentiating $\ln Z$ gives the energy and the specific heat per site as moments,
#
# $$e = \frac{\langle E \rangle}{N}, \qquad
#   c = \frac{\langle E^2 \rangle - \langle E \rangle^2}{N T^2} .$$
#
# Successive sweeps are correlated, so the naive standard error is too small. We cut the run into
# $B$ blocks, each much longer than the correlation time, and use the jackknife: if $f_b$ is the
# estimate without block $b$, the variance of the estimate is $(B - 1) \operatorname{Var}_b f_b$.
# The *pull* is the deviation from the exact value in units of this error. It should be of order 1.


# %%
def jackknife(series, estimate, B=25):
    blocks = series.reshape(B, -1)
    without = [estimate(np.delete(blocks, b, axis=0)) for b in range(B)]
    return estimate(series), sqrt((B - 1) * np.var(without))


def measure(energies, T, N=lattice.sites):
    return {
        "energy_per_site": jackknife(energies, lambda E: E.mean() / N),
        "specific_heat_per_site": jackknife(energies, lambda E: E.var() / (N * T**2)),
    }


def pulls(measured, exact):
    return [
        (mean - float(getattr(exact, name))) / error for name, (mean, error) in measured.items()
    ]


temperatures = [1.8, 2.1, 2.4, 2.7, 3.2]
neighbours = neighbours_of(lattice)
samples = {T: metropolis(neighbours, T, 5000, seed) for seed, T in enumerate(temperatures)}
runs = {T: rows[:, 0] for T, rows in samples.items()}
measured = {T: measure(energies, T) for T, energies in runs.items()}

print("  T    e, simulated       exact   pull    c, simulated    exact   pull")
all_pulls = []
for T, exact in zip(temperatures, thermodynamics(lattice, T=temperatures), strict=True):
    (e, de), (c, dc) = measured[T].values()
    pull_e, pull_c = pulls(measured[T], exact)
    all_pulls += [pull_e, pull_c]
    print(
        f"{T}  {e:.4f} ± {de:.4f}  {float(exact.energy_per_site):.6f}  {pull_e:5.1f}"
        f"   {c:.3f} ± {dc:.3f}  {float(exact.specific_heat_per_site):.5f}  {pull_c:5.1f}"
    )
assert max(map(abs, all_pulls)) < 4
assert 0.3 < np.mean(np.square(all_pulls)) < 3  # the error bars are not too large either

# %%
_, axes = plt.subplots(1, 2, figsize=(9, 3.5), dpi=72, layout="constrained")
curve = thermodynamics(lattice, T="1.6:3.4:46", digits=6)
for ax, name in zip(axes, ("energy_per_site", "specific_heat_per_site"), strict=True):
    plot_thermodynamics(curve, name, ax=ax, label="exact")
    means, errors = zip(*(measured[T][name] for T in temperatures), strict=True)
    ax.errorbar(temperatures, means, errors, fmt="s", color="#D55E00", ms=4, label="Metropolis")
    ax.legend()
plt.show()

# %% [markdown]
# ## The magnetization
#
# Reversing all spins keeps the energy, so $\langle m \rangle = 0$ on a finite lattice, with
# $m = \sum_i \sigma_i / N$. Simulations therefore measure $\langle |m| \rangle$, its
# susceptibility and the Binder cumulant,
#
# $$\chi = \frac{N}{T} \left( \langle m^2 \rangle - \langle |m| \rangle^2 \right), \qquad
#   U = 1 - \frac{\langle m^4 \rangle}{3 \langle m^2 \rangle^2} .$$
#
# No Pfaffian gives these. On a lattice as narrow as ours, the spin transfer matrix counts the
# states by energy and magnetization, once for the whole sweep.


# %%
def measure_magnetization(m, T, N=lattice.sites):
    return {
        "abs_magnetization_per_site": jackknife(m, lambda m: abs(m).mean()),
        "abs_susceptibility_per_site": jackknife(m, lambda m: N * abs(m).var() / T),
        "binder_cumulant": jackknife(m, lambda m: 1 - np.mean(m**4) / (3 * np.mean(m**2) ** 2)),
    }


magnetic = {T: measure_magnetization(rows[:, 1] / lattice.sites, T) for T, rows in samples.items()}
names = list(magnetic[temperatures[0]])
grid = [step / 20 for step in range(32, 69)]
curve = thermodynamics(lattice, T=grid, only=names, digits=6)

print("  T   pulls of |m|, χ and U")
for T in temperatures:
    row = pulls(magnetic[T], curve[grid.index(T)])
    print(T, *(f"{pull:6.1f}" for pull in row))
    assert max(map(abs, row)) < 4

_, axes = plt.subplots(1, 3, figsize=(10, 3.2), dpi=72, layout="constrained")
for ax, name in zip(axes, names, strict=True):
    plot_thermodynamics(curve, name, ax=ax, label="exact")
    means, errors = zip(*(magnetic[T][name] for T in temperatures), strict=True)
    ax.errorbar(temperatures, means, errors, fmt="s", color="#D55E00", ms=4, label="Metropolis")
axes[0].legend()
plt.show()

# %% [markdown]
# ## A planted bug
#
# Suppose that the wrap-around is forgotten in one direction, a classic slip. The program runs as
# smoothly as before. The exact answer exposes it, and can even name it: we try the same run against
# other boundaries.

# %%
T = 2.4
faulty = [[j for j in row if abs(i - j) <= lattice.M] for i, row in enumerate(neighbours)]
result = measure(metropolis(faulty, T, 5000, seed=10)[:, 0], T)

verdicts = {}
for boundary in ("torus", "cylinder", "open"):
    verdicts[boundary], _ = pulls(result, thermodynamics(Lattice(8, 8, boundary), T=T))
    print(f"{boundary:>8}: the energy's pull is {verdicts[boundary]:5.1f}")
assert abs(verdicts["cylinder"]) < 4 < min(abs(verdicts["torus"]), abs(verdicts["open"]))

# %% [markdown]
# ## The whole distribution
#
# Two moments can be right by luck. The exact density of states $g(E)$ gives the probability of
# every energy at every temperature,
#
# $$p(E) = \frac{g(E) \, e^{-E/T}}{Z} .$$
#
# We give each level its own pull, wherever the run should have met it often enough.

# %%
g = density_of_states(lattice)
p = {E: float(ball) for E, ball in g.probability(T=T).items()}
ln_Z = float(thermodynamics(lattice, T=T).ln_Z)  # by another computation than g(E)
assert abs(log(p[0] / g[0]) + ln_Z) < 1e-12

assert set(runs[T]) <= set(g)  # no impossible energy, such as that of one broken bond
levels = [E for E in g if p[E] > 0.01]
share, error = np.transpose([jackknife(runs[T] == E, np.mean) for E in levels])
chi_squared = np.mean(((share - [p[E] for E in levels]) / error) ** 2)
assert chi_squared < 3
print(f"mean squared pull of {len(levels)} levels: {chi_squared:.1f}")

_, ax = plt.subplots(figsize=(6, 3.5), dpi=72, layout="constrained")
ax.bar(list(p), list(p.values()), width=3, color="#56B4E9", label="exact")
ax.errorbar(levels, share, error, fmt="s", color="black", ms=3, label="Metropolis")
ax.set(xlim=(-132, -30), xlabel="energy $E$", ylabel=f"probability $p(E)$ at $T$ = {T}")
ax.legend()
plt.show()

# %% [markdown]
# ## Wang-Landau
#
# This method estimates $g(E)$ itself. A walk that accepts flips with the probability
# $\min(1, g(E)/g(E'))$ visits all energies equally often. So we walk with a guess for $\ln g$, and
# raise the guess by $\ln f$ wherever we stand, which pushes the walk away from levels that it has
# seen too much. With $\ln f$ falling as $1/\text{time}$ (Belardinelli and Pereyra), the error
# falls as that of any Monte Carlo average, with the root of the time.


# %%
def wang_landau(neighbours, levels, checkpoints, seed):
    """ln g after each number of steps in `checkpoints`, normalized to 2^N states."""
    uniform, N = random.Random(seed).random, len(neighbours)
    spins, E = [1] * N, min(levels)
    ln_g, estimates = dict.fromkeys(levels, 0.0), []
    for step in range(1, max(checkpoints) + 1):
        i = int(N * uniform())
        change = 2 * spins[i] * sum([spins[j] for j in neighbours[i]])
        if log(1 - uniform()) <= ln_g[E] - ln_g[E + change]:
            spins[i] = -spins[i]
            E += change
        ln_g[E] += min(1, 3 * len(levels) / step)
        if step in checkpoints:
            values = np.array(list(ln_g.values()))
            estimates.append(values - np.logaddexp.reduce(values) + N * log(2))
    return estimates


small = Lattice(6, 6, boundary="torus")
g = density_of_states(small)
exact = np.array([log(count) for count in g.values()])
checkpoints = (10**4, 10**5, 10**6)
estimates = wang_landau(neighbours_of(small), list(g), checkpoints, seed=1)

errors = [sqrt(np.mean((estimate - exact) ** 2)) for estimate in estimates]
for steps, error in zip(checkpoints, errors, strict=True):
    print(f"{steps:>8} steps: ln g is off by {error:.2f} (root mean square)")
assert errors[-1] < min(0.2, errors[0] / 3)

_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.5), dpi=72, layout="constrained")
plot_density_of_states(g, ax=left, label="exact", marker="none")
left.plot(list(g), estimates[-1], "s", color="#D55E00", ms=3, label="Wang-Landau")
left.legend()
for steps, estimate, style in zip(checkpoints, estimates, (":", "--", "-"), strict=True):
    right.plot(list(g), estimate - exact, style, color="black", label=f"{steps} steps")
right.set(xlabel="energy $E$", ylabel=r"error of $\ln g$")
right.legend()
plt.show()

# %% [markdown]
# ## For your own program
#
# The reference values need no Python:
#
#     ising-exact thermo 64 64 --boundary torus --T 2:2.6:13 --format csv
#     ising-exact thermo 8 8 --boundary torus --T 2:2.6:13 --magnetic --format csv
#     ising-exact dos 32 32 --boundary torus --log --format csv
#
# If the pulls are large, look at the conventions first: the boundary, each bond counted once,
# totals against values per site, and $T$ against $\beta$. Then try a lattice such as $3 \times 5$
# with $J_h \ne J_v$, where mixed-up directions cannot hide.
