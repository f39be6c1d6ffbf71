# %% [markdown]
# # 5. Finite-size scaling
#
# A finite lattice has no phase transition: its $Z$ is a sum of positive terms, and $\ln Z$ is
# analytic. Yet the way in which the transition emerges is universal. Near $T_c$ the correlation
# length is $\xi \simeq \xi_0 |T/T_c - 1|^{-\nu}$, with $\nu = 1$, and a lattice of $L \times M$
# spins can only tell how $\xi$ compares with its sides. So what is singular depends on
#
# $$x = (T/T_c - 1) \, \frac{M}{\xi_0} \qquad \text{and} \qquad \rho = \frac LM$$
#
# alone. For equal couplings, $1/\xi_0 = 4 K_c$ with $K_c = 1/T_c = \frac12 \ln(1 + \sqrt 2)$. We
# test this idea three times on exact data for the open rectangle.

# %%
from decimal import Decimal
from itertools import pairwise
from math import exp, log, pi, sqrt

import matplotlib.pyplot as plt
import numpy as np

from ising_exact import Lattice, finite_size, fisher_zeros, scaling, thermodynamics
from ising_exact.plots import plot_finite_size, plot_fisher_zeros, plot_scaling, plot_thermodynamics

K_c = log(1 + sqrt(2)) / 2
T_c = 1 / K_c


def temperatures(xs, M):
    """The temperatures at which the scaling variable has these values, as multiples of T_c."""
    return [f"critical*{1 + Decimal(f'{x / (4 * K_c * M):.9e}')}" for x in xs]


# %% [markdown]
# ## The peak of the specific heat
#
# Onsager's specific heat diverges as $c \simeq A \ln \xi$, with $A = 8 K_c^2/\pi$. On a finite
# lattice $\xi$ cannot pass $M$, which suggests
#
# $$c \simeq A \ln M + C(x, \rho).$$
#
# The peak should then grow by $A \ln 2$ with each doubling of the size, and stay at a fixed $x$, so
# that its temperature nears $T_c$ as $1/M$. We find it from parabolas through three points.


# %%
def heat(M, xs, digits=11):
    T = temperatures(xs, M)
    return thermodynamics(Lattice(M, M), T=T, only="specific_heat_per_site", digits=digits)


def peak(M):
    x = -2.2
    for width in (0.1, 0.01):
        left, middle, right = (
            float(s.specific_heat_per_site) for s in heat(M, [x - width, x, x + width])
        )
        x += width * (left - right) / (2 * (left - 2 * middle + right))
    return x, float(heat(M, [x])[0].specific_heat_per_site)


A = 8 * K_c**2 / pi
peaks = {M: peak(M) for M in (16, 32, 64, 128, 256, 512, 1024)}
print("   M  x of peak  height  rise/(A ln 2)")
rises = []
for (_, (_, before)), (M, (x, height)) in pairwise(peaks.items()):
    rises.append((height - before) / (A * log(2)))
    print(f"{M:4}  {x:9.4f}  {height:6.4f}  {rises[-1]:13.4f}")
assert all(abs(b - 1) < abs(a - 1) for a, b in pairwise(rises))
assert abs(rises[-1] - 1) < 0.02
assert abs(peaks[1024][0] / peaks[512][0] - 1) < 0.01

_, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), dpi=72, layout="constrained")
for M in (16, 64, 256):
    xs = np.sinh(np.linspace(-np.arcsinh(0.4 * M), np.arcsinh(0.3 * M), 45))
    states = heat(M, xs, digits=4)
    plot_thermodynamics(states, ax=left)
    line = left.lines[-1]
    shifted = [float(state.specific_heat_per_site) - A * log(M) for state in states]
    right.plot(xs, shifted, color=line.get_color(), linestyle=line.get_linestyle())
right.set(xlim=(-6, 4), ylim=(-1, -0.2), xlabel="scaling variable $x$", ylabel=r"$c - A \ln M$")
plt.show()

# %% [markdown]
# The peak lies below $T_c$, because spins at an open edge have fewer neighbours to order them. The
# edges also slow the collapse: they add a term of order $(\ln M)/M$.
#
# ## Fisher zeros
#
# Where does a singularity come from, if $Z$ is positive? Write $y = e^{-2K}$ (the library calls it
# `x`). With $B$ bonds, $Z e^{-KB}$ is a polynomial in $y$, and so a product over its complex zeros:
#
# $$Z = 2 e^{KB} \prod_j \left(1 - \frac{y}{y_j}\right), \qquad
#   c = \frac{K^2}{LM} \frac{\partial^2 \ln Z}{\partial K^2}
#     = -\frac{4 K^2}{LM} \sum_j \frac{y \, y_j}{(y - y_j)^2}.$$
#
# The zeros hold all of thermodynamics, and one that comes near the real axis makes a peak in $c$.

# %%
lattice, K = Lattice(12, 12), 0.44
zeros = fisher_zeros(lattice)
assert sum(zero.multiplicity for zero in zeros) == lattice.horizontal_bonds + lattice.vertical_bonds

y = exp(-2 * K)
terms = (zero.multiplicity * y * complex(zero) / (y - complex(zero)) ** 2 for zero in zeros)
from_zeros = -4 * K**2 / lattice.sites * sum(terms).real
assert abs(from_zeros - float(thermodynamics(lattice, beta=K).specific_heat_per_site)) < 1e-12
print(f"c = {from_zeros:.10f}")

# %% [markdown]
# As the lattice grows, the zeros gather on Fisher's two circles $|y \pm 1| = \sqrt 2$, one of which
# cuts the real axis at $y_c = \sqrt 2 - 1$. Scaling holds at complex $x$ too, so the nearest zero
# has a fixed $x$, and its distance from $y_c$ falls as $M^{-1/\nu}$. Two sizes thus give an
# estimate of $\nu$, and also one of $y_c$, as $2 y(2M) - y(M)$ is free of the term in $1/M$.

# %%
y_c = sqrt(2) - 1
sizes = (8, 16, 32, 64, 128)
leading = {M: fisher_zeros(Lattice(M, M), leading=1, digits=6, workers=1) for M in sizes}
print("  M  nearest zero             ν  estimate of T_c")
for (_, (before,)), (M, (zero,)) in pairwise(leading.items()):
    before, zero = complex(before), complex(zero)
    nu = log(2) / log(before.imag / zero.imag)
    estimate = -2 / log((2 * zero - before).real)
    print(f"{M:3}  {zero:.6f}  {nu:.4f}  {estimate:.5f}")
print(f"{'exact':>23}  {1:.4f}  {T_c:.5f}")
assert abs(nu - 1) < 0.015
assert abs(estimate - T_c) < 1e-3

_, (left, right) = plt.subplots(1, 2, figsize=(11, 4.4), dpi=72, layout="constrained")
plot_fisher_zeros(zeros, ax=left)
for M, nearest in leading.items():
    plot_fisher_zeros(nearest, ax=right, label=f"$M$ = {M}")
plt.show()

# %% [markdown]
# ## The Casimir force
#
# Away from $T_c$, $\ln Z$ is a sum of local terms, from the bulk, the edges and the corners, up to
# a residual that falls exponentially with the size:
#
# $$\ln Z = LM \cdot \text{bulk} + L \cdot \text{surface}_L + M \cdot \text{surface}_M +
#   \text{corner} + \text{residual}.$$
#
# Near $T_c$ the residual survives, because fluctuations reach from edge to edge. It depends on $L$,
# so it pushes on the two ends, with a force per unit of length
#
# $$F = \frac 1M \frac{\partial}{\partial L}
#   \left(\ln Z - LM \cdot \text{bulk} - L \cdot \text{surface}_L\right).$$
#
# If the residual is a function of $x$ and $\rho$, then $\partial_L = M^{-1} \partial_\rho$, and
# $M^2 F = \vartheta(x, \rho)$ is the same curve for every size. `scaling` gives that curve from
# the formulas of the limit itself, and `finite_size` reaches a side of $10^9$ and beyond.

# %%
smooth = np.sinh(np.linspace(-np.arcsinh(8), np.arcsinh(4), 49))  # densest near x = 0
limit = scaling(smooth, only="casimir_force", digits=4)
_, (left, right) = plt.subplots(1, 2, figsize=(10, 3.8), dpi=72, layout="constrained")
plot_scaling(limit, ax=left, color="black", label="scaling limit")
for shift, (M, name) in enumerate([(16, "16"), (64, "64"), (10**3, "$10^3$"), (10**9, "$10^9$")]):
    xs = np.arange(-8 + shift / 4, 4, 1)  # staggered, so that no marker hides another
    sweep = finite_size(Lattice(M, M), T=temperatures(xs, M), only="x,casimir_force", digits=4)
    assert np.allclose(sweep.x, xs, atol=1e-3)
    plot_finite_size(
        sweep, against="x", ax=left, linestyle="none", markersize=5, label=f"$M$ = {name}"
    )

sizes = [16, 100, 10**3, 10**5, 10**7, 10**9]
print("   x  limit            M × (M²F − limit) at M = 16, 10³, 10⁹")
for x, marker in zip((-3, -1, 1), "os^", strict=True):
    exact = scaling(x, only="casimir_force").casimir_force
    gaps = []
    for M in sizes:
        # The same x to all digits: 1/(4 K_c) is T_c/4.
        T = f"critical*{1 + x * Decimal('0.567296328553255492028622702578') / M}"
        gaps.append(
            float(
                M**2 * finite_size(Lattice(M, M), T=T, only="casimir_force").casimir_force - exact
            )
        )
    right.loglog(sizes, np.abs(gaps), marker=marker, label=f"$x$ = {x}")
    print(f"{x:4}  {exact:.12f}", *(f"{sizes[i] * gaps[i]:9.4f}" for i in (0, 2, 5)))
    assert abs(sizes[-1] * gaps[-1] / (sizes[-2] * gaps[-2]) - 1) < 1e-3  # corrections fall as 1/M
right.set(xlabel="size $M$", ylabel=r"$|M^2 F - \vartheta|$")
right.legend()
plt.show()

# %% [markdown]
# The corrections fall as $1/M$ over eight decades, so at $M = 10^9$ the lattice and the limit share
# nine decimals. The curve is universal, but it does depend on the boundary. On a torus the force
# attracts above $T_c$, and a seam along $L$ turns it into a repulsion. Below $T_c$ that seam holds
# a wall, whose free energy per length is the interface tension. It tends to Onsager's $|x|/M$.

# %%
_, (left, right) = plt.subplots(1, 2, figsize=(10, 3.8), dpi=72, layout="constrained")
plot_scaling(limit, ax=left, color="black", label="open")
for boundary in ("torus", "antiperiodic,periodic"):
    curve = scaling(smooth, boundary=boundary, digits=4)
    plot_scaling(curve, ax=left, label=boundary)
plot_scaling(curve, "interface_tension", ax=right, color="black", label="scaling limit")
for shift, (M, name) in enumerate([(16, "16"), (10**9, "$10^9$")]):
    T = temperatures(np.arange(-8 + shift / 2, 4, 1), M)
    sweep = finite_size(Lattice(M, M, boundary), T=T, only="x,interface_tension", digits=4)
    right.plot(
        sweep.x, M * sweep.interface_tension, "so"[shift], markersize=4, label=f"$M$ = {name}"
    )
right.plot([-8, 0], [8, 0], color="0.6", linestyle=":", label="infinite lattice")
right.legend()
plt.show()

# %% [markdown]
# ## Meeting conformal field theory
#
# At $x = 0$ the model is conformally invariant, with the central charge $\frac12$, and the
# dependence on the shape is known (Kleban and Vassileva, 1991). With Dedekind's function
# $\eta(i\rho) = q^{1/24} \prod_n (1 - q^n)$, where $q = e^{-2\pi\rho}$,
#
# $$\ln Z = LM \cdot \text{bulk} + (L + M) \cdot \text{surface} + \tfrac18 \ln M -
#   \tfrac14 \ln \eta(i\rho) + \text{const}.$$
#
# The logarithm comes from the four corners. Differentiating by $L$ gives an Eisenstein series,
#
# $$\vartheta(0, \rho) = \frac{\pi}{48} E_2(i\rho)
#   = \frac{\pi}{48} \left(1 - 24 \sum_{n \ge 1} \frac{n q^n}{1 - q^n}\right).$$
#
# The ends attract each other when they are close, and repel beyond $\rho = 0.5235$. Nothing is
# fitted below. A lattice with $M = 10^9$ needs no extrapolation.


# %%
def conformal(rho):
    q = exp(-2 * pi * rho)
    return pi / 48 * (1 - 24 * sum(n * q**n / (1 - q**n) for n in range(1, 100)))


def scaled_force(rho, M):
    terms = finite_size(Lattice(round(rho * M), M), T="critical", only="casimir_force")
    return M**2 * float(terms.casimir_force)


rhos = [3 / 8, 1 / 2, 5 / 8, 3 / 4, 1, 3 / 2, 2]
forces = {M: np.array([scaled_force(rho, M) for rho in rhos]) for M in (16, 10**9)}
print("    ρ     M = 16     M = 10⁹   conformal")
for rho, small, large in zip(rhos, forces[16], forces[10**9], strict=True):
    print(f"{rho:5.3f}  {small:9.6f}  {large:10.7f}  {conformal(rho):10.7f}")
    assert abs(large - conformal(rho)) < 1e-8
assert conformal(0.5235) < 0 < conformal(0.5236)

_, ax = plt.subplots(figsize=(6, 3.8), dpi=72, layout="constrained")
grid = np.linspace(0.36, 2.05, 100)
ax.plot(grid, [conformal(rho) for rho in grid], color="black", label="conformal field theory")
ax.plot(rhos, forces[16], "s", color="#D55E00", fillstyle="none", label="$M$ = 16")
ax.plot(rhos, forces[10**9], "o", color="#0072B2", label="$M$ = $10^9$")
ax.axhline(0, color="0.6", linewidth=0.7)
ax.set(xlabel=r"aspect ratio $\rho$", ylabel="$M^2 F$ at $T_c$")
ax.legend()
plt.show()
