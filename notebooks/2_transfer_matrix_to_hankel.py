# %% [markdown]
# # 2. From the block transfer matrix to a Hankel determinant
#
# Eliminating the columns of Kasteleyn's matrix one by one leaves a product of $L$ equal transfer
# matrices of order $2M$ (A. Hucht, J. Phys. A **50**, 065201). From there we follow his third paper
# on the rectangle, arXiv:2103.10776, whose equation numbers we cite, down to a determinant of order
# $M/2$ with only $M - 1$ different entries. Then we go on to odd $M$, which the paper leaves out.
#
# We need no eigenvalue and no elliptic function: all is rational in $z = \tanh K_h$ and
# $t = e^{-2K_v}$. Small matrices are shown symbolically, and the checks on larger ones use exact
# fractions. The paper's shorthand is
#
# $$a_\pm = \frac{a \pm a^{-1}}{2}, \qquad a^* = \frac{1 - a}{1 + a}.$$

# %%
import sympy as sp

from ising_exact import Lattice, matrices, partition_polynomial

z, t = matrices.z, matrices.t
z_plus, z_minus = (z + 1 / z) / 2, (z - 1 / z) / 2
t_plus, t_minus = (t + 1 / t) / 2, (t - 1 / t) / 2
t_dual = (1 - t) / (1 + t)

z0, t0 = sp.Rational(3, 5), sp.Rational(1, 9)  # anisotropic, with rational √t and √(1 − z²)
point = {z: z0, t: t0}


def exact_Z(L, M):
    """Z from the sum over spins, to compare with."""
    lattice = Lattice(L, M)
    P = partition_polynomial(lattice, route="transfer").to_sympy()
    B_h, B_v = sp.S(lattice.horizontal_bonds), sp.S(lattice.vertical_bonds)
    return (P * (1 - z**2) ** (-B_h / 2) * t ** (-B_v / 2)).subs(point)


# %% [markdown]
# ## The starting point
#
# The transfer matrix is built from two real symmetric matrices of order $M$, (I.7). One is
# tridiagonal,
#
# $$\mathbf T_+ = t_+ z_+ + t_- z_- - \tfrac12 t_- z_- \mathbf C,$$
#
# where $\mathbf C$ is the hopping matrix of a chain, whose two corners carry the open boundaries:

# %%
matrices.C(4).applyfunc(lambda entry: 2 + sp.factor(entry - 2) if entry.free_symbols else entry)

# %% [markdown]
# The other, $\mathbf T_-$, has its three diagonals the other way. The two commute, and
# $\mathbf T_+^2 - \mathbf T_-^2 = \mathbf 1$. So they are the cosh and the sinh of one matrix, and
# $\mathbf T^{\pm 1} = \mathbf T_+ \pm \mathbf T_-$, (I.8). In particular $\mathbf T$ and
# $\mathbf C$ have the same eigenvectors, and their eigenvalues $\lambda$ and $\chi$ are tied by
# Onsager's dispersion relation, $\lambda_+ = t_+ z_+ + t_- z_- (1 - \chi/2)$.

# %%
T_plus, T_minus = matrices.T_plus(4), matrices.T_minus(4)
assert (T_plus * T_minus - T_minus * T_plus).applyfunc(sp.cancel).is_zero_matrix
assert (T_plus**2 - T_minus**2).applyfunc(sp.cancel) == sp.eye(4)

# %% [markdown]
# With the mirror $\mathbf S$, which turns a column upside down, the result of the elimination is
# (I.6) and (I.10) to (I.13):
#
# $$Z^2 = Z_0^2 \det \langle \mathbf e | \mathcal T^L | \mathbf e \rangle, \qquad
#   \mathcal T = \begin{pmatrix} \mathbf T_+ & -i \mathbf T_- \\ i \mathbf T_- & \mathbf T_+
#   \end{pmatrix}, \qquad
#   |\mathbf e\rangle = \frac{1}{\sqrt 2} \begin{pmatrix} \mathbf 1 \\ i \mathbf S \end{pmatrix},
#   \qquad Z_0^2 = (1 - z^2)^M \left(-\frac{2}{z_-}\right)^{LM}.$$

# %%
L, M = 5, 6
C, T = matrices.C(M).subs(point), matrices.T(M).subs(point)
T_plus, T_minus = matrices.T_plus(M).subs(point), matrices.T_minus(M).subs(point)
one = sp.eye(M)
S = one[::-1, :]

block = sp.Matrix(sp.BlockMatrix([[T_plus, -sp.I * T_minus], [sp.I * T_minus, T_plus]]))
e = sp.Matrix.vstack(one, sp.I * S) / sp.sqrt(2)
sandwich = (e.H * (block**L).expand() * e).expand()
Z0_squared = ((1 - z**2) ** M * (-2 / z_minus) ** (L * M)).subs(point)
assert Z0_squared * sandwich.det() == exact_Z(L, M) ** 2
print(f"Z = {exact_Z(L, M).n(20)}")

# %% [markdown]
# ## Drawing the root
#
# A rotation makes $\mathcal T$ block diagonal, with the blocks $\mathbf T$ and $\mathbf T^{-1}$. In
# terms of the projectors $\mathbf S^\pm = (\mathbf 1 \pm \mathbf S)/2$ on mirror-even and
# mirror-odd vectors this gives (I.15),
#
# $$\langle \mathbf e | \mathcal T^L | \mathbf e \rangle
#   = \mathbf S^+ \mathbf T^L \mathbf S^+ + \mathbf S^- \mathbf T^{-L} \mathbf S^- .$$
#
# So the determinant is the product of two minors of order $M/2$: the even-even block of
# $\mathbf T^L$, and the odd-odd block of its inverse. By Jacobi's theorem on complementary minors
# the second is the first, divided by $\det \mathbf T^L = t^L$. The product is a perfect square:
#
# $$Z = Z_0 \, t^{-L/2} \det \left(\mathbf T^L\right)_{\text{even, even}} .$$

# %%
S_plus, S_minus = (one + S) / 2, (one - S) / 2
assert sandwich == S_plus * T**L * S_plus + S_minus * T**-L * S_minus
assert T.det() == t0

n = M // 2
even = (one + S)[:, :n] / sp.sqrt(2)  # an orthonormal basis of the mirror-even vectors
minor = (even.T * T**L * even).det()
assert sp.sqrt(Z0_squared / t0**L) * minor == exact_Z(L, M)

# %% [markdown]
# ## A better basis makes it Hankel
#
# The even vectors have another basis. Apart from its corners, $\mathbf C$ is mirror symmetric. So
# begin with the even vector $\mathbf m$ that lives on the two middle sites, and apply $\mathbf C$
# again and again. Each time it spreads by one site in both directions, and it stays even until it
# has felt the corners. The vectors $\mathbf C^j \mathbf m$ with $j = 0, \ldots, M/2 - 1$ are
# therefore a basis, and the change of basis is triangular. It only
# multiplies the minor by $2^{M/2}$, as $\mathbf m$ has the length $\sqrt 2$.

# %%
m = sp.Matrix([int(i in (n - 1, n)) for i in range(M)])
krylov = sp.Matrix.hstack(*(C**j * m for j in range(n)))
assert S * krylov == krylov
krylov

# %% [markdown]
# As $\mathbf C$ is symmetric and commutes with $\mathbf T$, the matrix element between two of these
# vectors is $\mathbf m^\top \mathbf C^i \, \mathbf T^L \mathbf C^j \mathbf m$, which equals
# $\mathbf m^\top \mathbf T^L \mathbf C^{i+j} \mathbf m$. It depends on $i + j$ alone, which is what
# makes a **Hankel matrix**. With the paper's normalization (III.23a),
#
# $$Z = Z_1 \det \left[h_{i+j+1}\right]_{i,j=0}^{M/2-1}, \qquad
#   h_{j+1} = \frac{1 - z^2}{2z} \, \mathbf m^\top \mathbf T^L \mathbf C^j \mathbf m, \qquad
#   Z_1 = t^{-L/2} z^{M/2} \left(-\frac{2}{z_-}\right)^{LM/2}.$$

# %%
H = -z_minus.subs(point) * krylov.T * T**L * krylov
assert all(H[i + 1, j] == H[i, j + 1] for i in range(n - 1) for j in range(n - 1))
assert matrices.Z_1(L, M).subs(point) * H.det() == exact_Z(L, M)
H.n(8)

# %% [markdown]
# The paper reaches the same entries as sums over the eigenvalues, (III.23b):
#
# $$h_{j+1} = \sum_{\mu=1}^M \frac{\lambda_\mu^L \, r(\lambda_\mu)}{P_\chi'(\chi_\mu)}
#   \, \chi_\mu^j, \qquad r(\lambda) = \frac{2 t^*}{z} \, \frac{tz - \lambda}{t/z - \lambda},$$
#
# where $P_\chi$ is the characteristic polynomial of $\mathbf C$, and $r$ is the paper's
# $2i t^* e^{\psi - \theta}$. We can check this without eigenvalues. For a tridiagonal matrix with
# ones beside its diagonal, Cramer's rule makes the corner entry of $(\chi - \mathbf C)^{-1}$ equal
# to $1/P_\chi(\chi)$. Hence $\sum_\mu f(\chi_\mu)/P_\chi'(\chi_\mu)$ is the corner entry of
# $f(\mathbf C)$.

# %%
r = 2 * t_dual.subs(point) / z0 * (t0 * z0 * one - T) * (t0 / z0 * one - T).inv()
moments = [(T**L * r * C**j)[0, M - 1] for j in range(M - 1)]
assert sp.Matrix(n, n, lambda i, j: moments[i + j]) == H
assert matrices.H(L, M).subs(point) == H

# %% [markdown]
# ## From Hankel to a Toeplitz Pfaffian
#
# The $h_j$ are the moments of a weight on the $\chi_\mu$. Write $\langle f \rangle$ for the
# weighted sum, so that $h_{j+1} = \langle \chi^j \rangle$, and put $\chi = 2 + 2 \cos\varphi$. Then
# $\sin(j\varphi)/\sin\varphi$ is a polynomial in $\chi$ of degree $j - 1$, and
#
# $$\hat T_{ij} = \left\langle \frac{\sin (j - i) \varphi}{\sin \varphi} \right\rangle,
#   \qquad i, j = 0, \ldots, M - 1,$$
#
# is an antisymmetric Toeplitz matrix made of the same $M - 1$ moments, (III.31a). Why is its
# Pfaffian $\det \mathbf H$? Split its indices, too, into mirror-even and mirror-odd combinations.
# The mirror changes the sign of $\hat{\mathbf T}$, so only the even-odd block survives, and the
# Pfaffian is, up to a fixed sign, the determinant of that block. Its entries are the averages of
#
# $$\frac{\cos (i + \frac12) \varphi}{\cos \frac12 \varphi} \cdot
#   \frac{\sin (j + \frac12) \varphi}{\sin \frac12 \varphi},$$
#
# a product of monic polynomials in $\chi$ of the degrees $i$ and $j$. Subtracting earlier rows and
# columns leaves $\langle \chi^{i+j} \rangle$. This holds for any weight, so we check it with
# symbols for the moments.

# %%
chi = sp.Symbol("chi")
h = sp.symbols(f"h1:{M}")


def average(polynomial, moments):
    return sum(c * moments[j] for (j,), c in sp.Poly(polynomial, chi).terms())


def skew_toeplitz(moments):
    row = [0, *(average(sp.chebyshevu(j, chi / 2 - 1), moments) for j in range(len(moments)))]
    return sp.Matrix(len(row), len(row), lambda i, j: sp.sign(j - i) * row[abs(j - i)])


hankel = sp.Matrix(n, n, lambda i, j: h[i + j])
assert sp.expand(matrices.pfaffian(skew_toeplitz(h)) - hankel.det()) == 0
assert skew_toeplitz(moments) == matrices.toeplitz(L, M).subs(point)
skew_toeplitz(h[:3])

# %% [markdown]
# ## Odd $M$
#
# The paper assumes even $M$, but its matrices and the formula for $Z^2$ hold for odd $M$ too, as
# the next cell checks. Two things change. Now $\det \mathbf T = 1/z$ instead of $t$. And there are
# $n = (M + 1)/2$ even vectors, whose basis begins with the $\mathbf m$ on the single middle site.
# Jacobi's theorem and the Hankel structure do not mind, and the same steps give
#
# $$Z = Z_1 \det \left[h_{i+j+1}\right]_{i,j=0}^{n-1}, \qquad
#   h_{j+1} = 2z \; \mathbf m^\top \mathbf T^L \mathbf C^j \mathbf m, \qquad
#   Z_1 = z^{(L-1)/2} \left(-\frac{2}{z_-}\right)^{(L-1)M/2}.$$
#
# The sum over eigenvalues keeps its form as well, with another weight:
#
# $$r(\lambda) = \frac{4 t_- t^* \lambda}{(1/tz - \lambda)(t/z - \lambda)} .$$

# %%
for L, M in [(1, 3), (3, 3), (3, 5), (5, 5), (4, 7)]:
    C, T, one, n = matrices.C(M).subs(point), matrices.T(M).subs(point), sp.eye(M), (M + 1) // 2
    S_plus, S_minus = (one + one[::-1, :]) / 2, (one - one[::-1, :]) / 2
    sandwich = S_plus * T**L * S_plus + S_minus * T**-L * S_minus
    Z0_squared = ((1 - z**2) ** M * (-2 / z_minus) ** (L * M)).subs(point)
    assert Z0_squared * sandwich.det() == exact_Z(L, M) ** 2
    assert T.det() == 1 / z0

    moments = [2 * z0 * (T**L * C**j)[n - 1, n - 1] for j in range(M)]
    H = sp.Matrix([moments[i : i + n] for i in range(n)])
    Z = matrices.Z_1(L, M).subs(point) * H.det()
    assert exact_Z(L, M) == Z
    assert matrices.pfaffian(skew_toeplitz(moments)) == H.det()

    denominator = (one / (t0 * z0) - T) * (t0 / z0 * one - T)
    r = (4 * t_minus * t_dual).subs(point) * T * denominator.inv()
    assert moments == [(T**L * r * C**j)[0, M - 1] for j in range(M)]
    print(f"{L} × {M}: Z = {Z.n(20)}")

# %% [markdown]
# Last, one lattice for all $z$ and $t$ at once: a determinant of order 2 gives the polynomial that
# the 512 states of $3 \times 3$ spins add up to.

# %%
P = sp.cancel(matrices.Z_1(3, 3) * matrices.H(3, 3).det() * (1 - z**2) ** 3 * t**3)
assert partition_polynomial(Lattice(3, 3), route="enumeration").to_sympy() == P
sp.collect(P, z, sp.factor)

# %% [markdown]
# This is the route `hankel`, the library's default. The moments need only products of a tridiagonal
# matrix with a vector, and a Hankel determinant needs only $O(M^2)$ operations, so one value of $Z$
# costs $O(LM + M^2)$. The next notebook turns the sum over eigenvalues into a contour integral.
