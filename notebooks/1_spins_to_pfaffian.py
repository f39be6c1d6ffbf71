# %% [markdown]
# # 1. From spins to Kasteleyn's Pfaffian
#
# The partition function of the Ising model is a sum of $2^{LM}$ terms. On a planar lattice it is
# also one Pfaffian of order $4LM$, which costs a polynomial number of operations. We get from the
# one to the other in three steps, each exact and symbolic:
#
# 1. spins → closed polygons,
# 2. polygons → dimers on a decorated lattice,
# 3. dimers → a Pfaffian, with the right signs.
#
# Every step ends in an `assert`, so a notebook that runs to its end has checked itself.

# %%
from itertools import combinations, product
from math import prod

import matplotlib.pyplot as plt
import sympy as sp

from ising_exact import Lattice, matrices, partition_polynomial

z, t = matrices.z, matrices.t

# %% [markdown]
# ## The sum over spins
#
# The lattice has $L$ columns of $M$ spins $\sigma = \pm 1$, with the reduced coupling $K_h$ on its
# $B_h$ horizontal bonds and $K_v$ on its $B_v$ vertical ones:
#
# $$Z = \sum_\sigma \prod_{\text{bonds } ij} e^{K_{ij} \sigma_i \sigma_j}.$$
#
# As $\sigma_i \sigma_j$ takes two values only, each factor is linear in it, and we may write it in
# either of two ways:
#
# $$e^{K \sigma \sigma'} = \cosh K \, (1 + \sigma \sigma' \tanh K)
#   = e^{K} \left(e^{-2K}\right)^{(1 - \sigma \sigma')/2}.$$
#
# Take the first on horizontal bonds, with $z = \tanh K_h$, and the second on vertical bonds, with
# $t = e^{-2K_v}$. Then $Z = \cosh^{B_h}\! K_h \; e^{B_v K_v} \, P(z, t)$, where $P$ is a polynomial
# with integer coefficients. For $3 \times 2$ spins we can just add it up.

# %%
lattice = Lattice(3, 2)
bonds = list(lattice.bonds())


def factor(bond, spins):
    alignment = spins[bond.first] * spins[bond.second]
    return 1 + z * alignment if bond.horizontal else t ** ((1 - alignment) // 2)


states = list(product((1, -1), repeat=lattice.sites))
P = sp.expand(sum(prod(factor(bond, spins) for bond in bonds) for spins in states))
assert partition_polynomial(lattice).to_sympy() == P
sp.collect(P, z, sp.factor)

# %% [markdown]
# ## Step 1: polygons
#
# Now use the first form on every bond, and give each bond a weight $w = \tanh K$ of its own.
# Multiplying out $\prod (1 + w_{ij} \sigma_i \sigma_j)$ gives one term for each subset $G$ of the
# bonds. In that term, $\sigma_i$ is raised to the number of bonds of $G$ that meet at site $i$. The
# sum over $\sigma_i = \pm 1$ gives 2 if this number is even and 0 if it is odd. What survives are
# the *even subgraphs*, which are unions of closed polygons:
#
# $$\sum_\sigma \prod_{ij} (1 + w_{ij} \sigma_i \sigma_j) = 2^{LM} E, \qquad
#   E = \sum_{G \text{ even}} \; \prod_{ij \in G} w_{ij}.$$

# %%
w = sp.symbols(f"w0:{len(bonds)}")
weight = dict(zip(bonds, w, strict=True))


def is_even(subgraph):
    ends = [site for bond in subgraph for site in (bond.first, bond.second)]
    return all(ends.count(site) % 2 == 0 for site in ends)


subsets = (subset for size in range(len(bonds) + 1) for subset in combinations(bonds, size))
E = sum(prod(weight[bond] for bond in subgraph) for subgraph in subsets if is_even(subgraph))

spin_sum = sum(prod(1 + weight[b] * s[b.first] * s[b.second] for b in bonds) for s in states)
assert sp.expand(spin_sum) == 2**lattice.sites * E
E

# %% [markdown]
# These are the empty graph, the two squares, and the rim.
#
# ## Step 2: dimers
#
# A *dimer covering* of a graph is a set of edges that touches every node exactly once. To turn
# polygons into dimers, Kasteleyn replaced each site by a *city* of four nodes (left, right, up and
# down), all joined to one another with weight 1. A bond now joins the facing nodes of two cities.

# %%
A = matrices.kasteleyn(lattice, w)


def position(node):
    site, corner = divmod(node, 4)
    dx, dy = [(-1, 0), (1, 0), (0, 1), (0, -1)][corner]
    return site // lattice.M + 0.24 * dx, site % lattice.M + 0.24 * dy


_, ax = plt.subplots(figsize=(6, 3.6), dpi=80)
for (i, j), entry in A.todok().items():
    if not entry.could_extract_minus_sign():  # an arrow from i to j means A[i, j] > 0
        colour = "0.4" if entry == 1 else "#0072B2"
        arrow = {"arrowstyle": "-|>", "color": colour, "shrinkA": 4, "shrinkB": 4}
        ax.annotate("", position(j), position(i), arrowprops=arrow)
        if entry != 1:
            x, y = ((a + b) / 2 for a, b in zip(position(i), position(j), strict=True))
            ax.text(x + 0.03, y + 0.04, f"${sp.latex(entry)}$", color=colour, size=12)
ax.plot(*zip(*map(position, range(A.rows)), strict=True), "ko")
ax.set(aspect="equal", xticks=range(3), yticks=range(2), xlabel="column $l$", ylabel="row $m$")
plt.show()

# %% [markdown]
# Put dimers on the bonds of a subgraph $G$, and try to finish the covering inside the cities.
#
# | Bonds of $G$ at the site | Nodes left over | Ways to pair them |
# |---|---|---|
# | 4 | 0 | 1 |
# | 2 | 2 | 1 |
# | 1 or 3 | 3 or 1 | none |
# | 0 | 4 | 3 |
#
# So only even subgraphs occur, as we want. But an empty site is counted three times instead of
# once. We list all coverings to see it.


# %%
def coverings(matrix, nodes):
    """Every way to split `nodes` into pairs (i, j), i < j, that the matrix joins."""
    if not nodes:
        yield []
        return
    first, *others = nodes
    for partner in others:
        if matrix[first, partner] != 0:
            rest = [node for node in others if node != partner]
            yield from ([(first, partner), *pairs] for pairs in coverings(matrix, rest))


all_coverings = list(coverings(A, range(A.rows)))
unsigned = sum(prod(A[i, j] for i, j in pairs).as_coeff_Mul()[1] for pairs in all_coverings)
assert unsigned.subs(dict.fromkeys(w, 0)) == 3**lattice.sites
unsigned

# %% [markdown]
# ## Step 3: signs
#
# The *Pfaffian* of an antisymmetric matrix is a sum over the same pairings, each with the sign of
# the permutation that lists its pairs:
#
# $$\operatorname{Pf} A = \sum_{\text{pairings}} \operatorname{sgn}(i_1 j_1 i_2 j_2 \ldots) \;
#   A_{i_1 j_1} A_{i_2 j_2} \cdots .$$
#
# For four nodes it reads:

# %%
a = sp.Matrix(4, 4, lambda i, j: sp.sign(j - i) * sp.Symbol(f"a_{min(i, j) + 1}{max(i, j) + 1}"))
matrices.pfaffian(a)

# %% [markdown]
# That minus sign is our chance. Choose the arrows in a city so that its three pairings count as
# $+1$, $+1$ and $-1$. The negative one is the pairing whose two dimers cross, and an empty site now
# counts once.

# %%
city = A[:4, :4]
assert matrices.pfaffian(city) == 1
city

# %% [markdown]
# It remains to see that different subgraphs come with the same sign. Lay two coverings on top of
# each other: their dimers form closed loops. Moving the dimers one step round a loop is a cyclic
# permutation of an even number of nodes, which gives $-1$, and each arrow that points against the
# loop gives another $-1$. So the sign stays if every such loop has an odd number of arrows against
# it. On a planar graph this follows from Euler's formula once it holds round each face (Kasteleyn's
# theorem). Our graph is planar but for one crossing in each city, whose minus sign we have just
# put to use, and the arrows above are Kasteleyn's choice for it. Hence
#
# $$E = \operatorname{Pf} A.$$
#
# We check it from the definition, covering by covering, and then by elimination, which is how the
# library computes Pfaffians.


# %%
def sign(pairs):
    order = [node for pair in pairs for node in pair]
    return (-1) ** sum(i > j for i, j in combinations(order, 2))


signed = sum(sign(pairs) * prod(A[i, j] for i, j in pairs) for pairs in all_coverings)
assert signed == E
assert matrices.pfaffian(A) == E
print(f"{len(all_coverings)} coverings add up to {len(E.args)} even subgraphs")

# %% [markdown]
# The arrows matter. Turn one round, and the polygons through that bond change sign.

# %%
wrong = matrices.pfaffian(matrices.kasteleyn(lattice, [-w[0], *w[1:]]))
assert wrong != E
wrong

# %% [markdown]
# ## Back to $P(z, t)$
#
# With $z$ on horizontal bonds and $v = \tanh K_v = (1 - t)/(1 + t)$ on vertical ones, and with
# $\cosh K_v = e^{K_v} (1 + t)/2$,
#
# $$P(z, t) = 2^{LM} \left(\frac{1 + t}{2}\right)^{B_v} \operatorname{Pf} A .$$
#
# On $4 \times 4$ spins, a matrix of order 64 replaces 65536 states. The coefficient of
# $z^i v^j$ counts the polygon configurations with $i$ horizontal and $j$ vertical bonds. There are
# 9 single squares, and $2^9$ configurations in all, as each square may be inside or outside.

# %%
v = sp.Symbol("v")
square = Lattice(4, 4)
weights = [z if bond.horizontal else v for bond in square.bonds()]
polygons = sp.Poly(matrices.pfaffian(matrices.kasteleyn(square, weights)), z, v)
assert polygons.coeff_monomial(z**2 * v**2) == 9
assert polygons(1, 1) == 2**9

B_v = square.vertical_bonds
terms = (c * z**i * (1 - t) ** j * (1 + t) ** (B_v - j) for (i, j), c in polygons.terms())
from_dimers = 2 ** (square.sites - B_v) * sum(sp.poly(term, z, t) for term in terms)
assert from_dimers.as_expr() == partition_polynomial(square, route="enumeration").to_sympy()
sp.collect(polygons.as_expr(), z)

# %% [markdown]
# ## Where planarity was needed
#
# On a torus a polygon can wind round the lattice, and no choice of arrows suits every winding. But
# reversing the arrows across a seam flips the sign of just those polygons that cross it an odd
# number of times, so four Pfaffians sort out the four classes:
#
# $$E = \tfrac12 \left(\operatorname{Pf}_{--} + \operatorname{Pf}_{-+} + \operatorname{Pf}_{+-} -
#   \operatorname{Pf}_{++}\right).$$

# %%
torus = Lattice(3, 3, boundary="torus")
Pf = {
    seams: matrices.pfaffian(matrices.kasteleyn(torus, [z] * 18, seams=seams))
    for seams in product((-1, 1), repeat=2)
}
E_torus = sp.expand((Pf[-1, -1] + Pf[-1, 1] + Pf[1, -1] - Pf[1, 1]) / 2)

exact = partition_polynomial(torus, route="enumeration").to_sympy().subs(t, (1 - z) / (1 + z))
assert sp.cancel(exact * (1 + z) ** 9 / 2**9) == E_torus
assert E_torus not in Pf.values()
E_torus

# %% [markdown]
# The term $6 z^3$ counts the six straight loops round the torus.
#
# All this is `partition_polynomial(lattice, route="kasteleyn")`. The matrix $A$ is block
# tridiagonal, with one block for each column of the lattice. The next notebook starts from what
# remains when the columns are eliminated one by one.
