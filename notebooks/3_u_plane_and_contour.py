# %% [markdown]
# # 3. The elliptic $u$-plane and the contour integral
#
# The last notebook ended with $Z = Z_1 \det [h_{i+j+1}]$, where each $h_n$ is a sum over the
# eigenvalues of a transfer matrix. Here the sum becomes a contour integral in which no eigenvalue
# appears. We follow Sections II and III of A. Hucht's arXiv:2103.10776, find a factor 2 that is
# missing there, and watch the quadrature converge.

# %%
import matplotlib.pyplot as plt
import sympy as sp

from ising_exact import Lattice, contour_partition_function, matrices, partition_polynomial
from ising_exact.elliptic import Circle, UPlane, context
from ising_exact.plots import plot_integrand, plot_u_plane

L, M = 5, 6
mp = context(30)  # mpmath at 30 digits, apart from its global precision
weights = {
    "disordered": (sp.Rational(3, 10), sp.Rational(4, 9)),
    "ordered": (sp.Rational(9, 20), sp.Rational(3, 10)),
}
planes = {phase: UPlane(z, t, digits=30) for phase, (z, t) in weights.items()}


def agree(a, b, digits=25):
    return abs(mp.convert(a) / mp.convert(b) - 1) < 10.0**-digits


def plus(a):
    return (a + 1 / a) / 2


def minus(a):
    return (a - 1 / a) / 2


# %% [markdown]
# ## A curve that is a torus
#
# A mode grows by a factor $\lambda = e^\gamma$ from column to column, and by $\zeta = e^{i\varphi}$
# from row to row. With $a_\pm = (a \pm 1/a)/2$, the two are tied by Onsager's dispersion relation
# (I.23),
#
# $$\lambda_+ + t_- z_- \zeta_+ = t_+ z_+ .$$
#
# Solving it for $\lambda$ brings in the square root of a quartic, whose sign would haunt every
# later formula. But a curve of this kind is a torus, and elliptic functions parametrize it just as
# sine and cosine parametrize a circle. Trade the couplings for a modulus $k$ and a point $\eta$,
#
# $$k = \frac{t_-}{z_-} = \sinh 2K_h \sinh 2K_v, \qquad \operatorname{sn} 2\eta = \frac{1}{i t_-}.$$
#
# Then $k$ measures the temperature, with $k = 1$ at the critical point, and $\eta$ the anisotropy.
# For every complex $u$, a solution is (II.17)
#
# $$\lambda = \frac{1}{k \operatorname{sn}(u + \eta) \operatorname{sn}(u - \eta)}, \qquad
#   \zeta = \frac{\operatorname{sn}(u + \eta)}{\operatorname{sn}(u - \eta)} .$$

# %%
for phase, plane in planes.items():
    z, t = plane.z, plane.t
    for u in (0.3, 0.2 + 0.7j, -4 + 9j):
        point = plane.at(u)
        assert agree(plus(point.lam) + minus(t) * minus(z) * plus(point.zeta), plus(t) * plus(z))
    k, eta, K, K_prime = (mp.nstr(x, 6) for x in (plane.k, plane.eta.imag, plane.K, plane.K_prime))
    print(f"{phase:>10}: k = {k}, η = {eta}i, K = {K}, K' = {K_prime}")

# %% [markdown]
# Both functions have the periods $2K$ and $2iK'$. In the ordered phase $K$ is complex, but its real
# part $K + iK'$ serves as well, and keeps the cell upright. $\lambda$ and $\zeta$ have their zeros
# and poles at four points only: $\pm\eta$ and $\pm(iK' - \eta)$.
#
# ## Where the eigenvalues lie
#
# A standing wave between two open edges needs the right phase shift at each. In the $u$-plane that
# shift is simply the Jacobi amplitude $\omega = \operatorname{am} 2u$, and the characteristic
# polynomial of the tridiagonal matrix $\mathbf C$ is (III.5),
#
# $$P_\chi(\chi) = (1 - t^{*2}) \, \frac{\sin(M\varphi - \omega)}{\sin(-\omega)}, \qquad
#   \chi = 2 + 2\cos\varphi, \qquad t^* = \frac{1 - t}{1 + t} .$$
#
# The $M$ eigenvalues $\lambda_\mu$ of $\mathbf T$ belong to the points $u_\mu$ with
# $e^{i(M\varphi - \omega)} = 1$. We compare them with the matrix itself.

# %%
for phase, plane in planes.items():
    values = dict(zip((matrices.z, matrices.t), weights[phase], strict=True))
    eigenvalues = mp.eigsy(mp.matrix(matrices.T(M).subs(values).n(40).tolist()), eigvals_only=True)
    points = [plane.at(u) for u in plane.u_mu(M)]
    assert all(agree(point.zeta**M, point.exp_i_omega) for point in points)
    assert all(map(agree, sorted(point.lam.real for point in points), eigenvalues))
    print(f"{phase:>10}: λ =", ", ".join(f"{float(point.lam.real):.4f}" for point in points))

_, axes = plt.subplots(1, 2, figsize=(9, 5.2), dpi=72, layout="constrained")
for ax, plane in zip(axes, planes.values(), strict=True):
    plot_u_plane(plane, M, ax=ax)
plt.show()

# %% [markdown]
# Those with $\lambda > 1$ lie on the real axis and the others on $\operatorname{Im} u = K'$. As
# $\lambda$ is even in $u$, and $\varphi$ and $\omega$ are odd, **each $u_\mu$ has a partner
# $-u_\mu$ with the same eigenvalue**. This will matter.
#
# On the right, $u_1$ has reached the edge of the cell and turned the corner. Its $\varphi$ is
# imaginary, so the mode clings to the boundary, and its $\lambda$ tends to 1 exponentially in $M$.
# This *soft mode* is how the two ordered ground states show in a finite system.
#
# ## From a sum to an integral
#
# In these variables the Hankel entries are (III.23b),
#
# $$h_n = \sum_{\mu=1}^M \frac{2i t^* e^{L\gamma_\mu - \theta_\mu + \psi_\mu}}{P_\chi'(\chi_\mu)}
#   \, \chi_\mu^{n-1},$$
#
# where $\theta = i \operatorname{am}(iK' - 2u)$ is to the columns what $i\omega$ is to the rows,
# and $e^{\psi} = -\cot\frac\varphi2$. A sum of $f/P'$ over the zeros of $P$ is a sum of residues of
# $f/P$. At those zeros we may replace $\sin(M\varphi - \omega)$ by
# $i(1 - e^{i(M\varphi - \omega)})$, which has the same slope. The derivatives (A.19) turn the
# remaining factors into one more $\chi$ and $\partial\gamma/\partial u$:
#
# $$h_n = \frac{1}{2\pi i} \oint \frac{-e^{L\gamma - \theta}}{1 - e^{i(M\varphi - \omega)}}
#   \, \chi^n \, \frac{\partial\gamma}{\partial u} \, du \qquad \text{round the } M
#   \text{ points } u_\mu .$$


# %%
def integrand(p, numerator, n=1):
    denominator = 1 - p.zeta**M / p.exp_i_omega
    return numerator / denominator * p.chi**n * p.dgamma_du / (2j * p.context.pi)


def growth(p):
    return p.lam**L / p.exp_theta


def exact_h_1(z, t):
    """h_1 from the last notebook's vector on the two middle sites, in exact fractions."""
    T = matrices.T(M).subs({matrices.z: z, matrices.t: t})
    middle = slice(M // 2 - 1, M // 2 + 1)
    return context(70).mpf((-minus(z) * sum((T**L)[middle, middle])).n(70))


exact_h = {phase: exact_h_1(z, t) for phase, (z, t) in weights.items()}
plane, h_1 = planes["disordered"], mp.mpf(exact_h["disordered"])


def residues(points, numerator):
    circles = [Circle(u, "0.01") for u in points]
    return plane.integrate(lambda p: integrand(p, numerator(p)), circles, digits=15).value


own, partners = plane.u_mu(M), [-u for u in plane.u_mu(M)]
assert agree(residues(own, lambda p: -growth(p)), h_1, 14)
print("h_1 =", h_1)

# %% [markdown]
# ## The missing factor 2
#
# The paper now adds 1 to the numerator. This makes it the mirror image of the denominator under the
# exchange of rows and columns, and gives the handsome (III.27):
#
# $$h_n \overset{?}{=} \frac{1}{2\pi i} \oint \frac{1 - e^{L\gamma - \theta}}
#   {1 - e^{i(M\varphi - \omega)}} \, \chi^n \, \frac{\partial\gamma}{\partial u} \, du .$$
#
# Is the 1 harmless? Here is what each of the two terms gives at the $u_\mu$ and at their partners.

# %%
terms = {"−exp(Lγ − θ)": lambda p: -growth(p), "1": lambda p: 1}
table = {name: (residues(own, f), residues(partners, f)) for name, f in terms.items()}
print(f"{'numerator':>14}{'round u_μ':>24}{'round −u_μ':>24}")
for name, (here, there) in table.items():
    print(f"{name:>14}{complex(here):z24.4f}{complex(there):z24.4f}")

assert agree(table["−exp(Lγ − θ)"][1], h_1, 14)
assert agree(table["1"][0], -table["1"][1], 14)
assert abs(table["1"][0]) > 0.1

# %% [markdown]
# The 1 does not drop out on the $u_\mu$ alone. Its residues are odd in $u$, so it cancels only if
# the contour takes in the partners too, as the paper's lines indeed do. But the residues of the
# other term are even, and then count twice. The factor in front must be $1/(4\pi i)$:
#
# $$h_n = \frac{1}{4\pi i} \oint_C \frac{1 - e^{L\gamma - \theta}}{1 - e^{i(M\varphi - \omega)}}
#   \, \chi^n \, \frac{\partial\gamma}{\partial u} \, du .$$
#
# As printed, each entry is twice too large, and the determinant gives $2^{M/2} Z$.
#
# ## Contours that need no eigenvalue
#
# Here is the integrand, with its phase as colour. Two pairs of lines enclose all $\pm u_\mu$. Their
# ends cancel by periodicity, and in the ordered phase they must bend round the soft mode.

# %%
_, axes = plt.subplots(1, 2, figsize=(10, 5.2), dpi=64, layout="constrained")
for ax, phase in zip(axes, planes, strict=True):
    plot_integrand(planes[phase], L, M, n=1, resolution=240, ax=ax)
plt.show()

# %% [markdown]
# On a torus, the outside of a contour is an inside as well. The only other poles are the four
# crosses, so small clockwise circles round them give the same integral. These need no knowledge of
# the $u_\mu$, and are the same in every phase.

# %%
for phase, plane in planes.items():
    for name, contour in (("lines", plane.lines(M)), ("circles", plane.circles())):
        result = plane.integrate(lambda p: integrand(p, 1 - growth(p)) / 2, contour, digits=12)
        assert abs(result.value - exact_h[phase]) <= result.error
        print(f"{phase:>10}, {name:>7}: h_1 = {result.value.real} ± {float(result.error):.0e}")

# %% [markdown]
# ## How fast the quadrature converges
#
# On a circle of radius $r$, the integral picks the coefficient $c_{-1}$ from the Laurent series of
# the integrand. The trapezoid rule with $N$ nodes cannot tell the powers $-1$, $-1 \pm N$, … apart.
# Once $N$ passes the order of the pole, its error is therefore about $c_{N-1} r^N \sim (r/d)^N$,
# where $d$ is the distance from the centre to the nearest other pole. Each node buys a fixed number
# of digits.

# %%
fine = planes["disordered"].with_digits(60)
exact = exact_h["disordered"]
singularities = [*fine.poles, *fine.u_mu(M), *(-u for u in fine.u_mu(M))]
d = min(abs(pole - other) for pole in fine.poles for other in singularities if other != pole)


def trapezoid(radius, N):
    spokes = [radius * root for root in fine.context.unitroots(N)]
    nodes = [(fine.at(pole + spoke), spoke) for pole in fine.poles for spoke in spokes]
    total = sum(integrand(p, 1 - growth(p)) / 2 * spoke for p, spoke in nodes)
    return -2j * fine.context.pi * total / N


_, ax = plt.subplots(figsize=(6, 4), dpi=72, layout="constrained")
counts = range(4, 53, 4)
for ratio, marker, colour in ((2, "o", "#0072B2"), (4, "s", "#D55E00"), (8, "^", "#009E73")):
    errors = [float(abs(trapezoid(d / ratio, N) / exact - 1)) for N in counts]
    rate = (errors[3] / errors[-1]) ** (1 / (counts[-1] - counts[3]))
    assert 0.9 < rate / ratio < 1.1
    ax.semilogy(counts, errors, marker, color=colour, label=f"$r = d/{ratio}$")
    ax.semilogy(counts, [errors[-1] * ratio ** (counts[-1] - N) for N in counts], color=colour)
ax.set(xlabel="nodes $N$ on each circle", ylabel="relative error of $h_1$")
ax.legend(title="lines: $(r/d)^N$")
plt.show()

# %% [markdown]
# Smaller circles converge faster. Their price is cancellation, as the integrand grows like a high
# power of $1/r$ while the integral stays the same. `integrate` watches both: it adds nodes until
# two rules agree, and digits until the cancellation is made up for.
#
# ## All the way to $Z$
#
# The same symbol, in other bases, gives a Toeplitz plus Hankel determinant (III.30) and a Toeplitz
# Pfaffian (III.31). All three reproduce the exact polynomial. So they do at the critical point
# $z = t$, where $K$ is infinite and the torus opens into a cylinder.

# %%
lattice = Lattice(L, M)
P = partition_polynomial(lattice)
forms = ("hankel", "toeplitz-plus-hankel", "toeplitz")
for phase, (z, t) in (weights | {"critical": (sp.Rational(2, 5),) * 2}).items():
    for form in forms:
        result = contour_partition_function(lattice, z, t, form=form, digits=30)
        assert agree(result.P, P(z, t).n(40), 29)
    print(f"{phase:>10}: Z = {result.Z}")
