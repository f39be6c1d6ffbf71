"""The quantities at the eigenvalues, and the eigenvectors (III.6), for several sections."""

from sympy import I, KroneckerDelta, cos, exp, pi, sin, sqrt

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Diagonal, Table, det, entry
from ising_exact.verifier.language.notation import dual, minus, named, plus
from ising_exact.verifier.language.quantities import (
    C,
    M,
    P_chi,
    P_plus,
    at_mu,
    chi,
    every_mu,
    gamma,
    i,
    j,
    lam_mu,
    m,
    mu,
    n,
    omega,
    phi,
    psi,
    theta,
)

gamma_mu, phi_mu, omega_mu, theta_mu, psi_mu, chi_mu = map(
    at_mu, (gamma, phi, omega, theta, psi, chi)
)
each_mu = Domain(ranges=(every_mu,))
no_soft_mode = (Regime.DISORDERED, Regime.CRITICAL, Regime.ORDERED)
soft_mode = Domain(regimes=(Regime.SOFT_MODE,), ranges=((mu, 1, 1),))
odd_m = (m, 1 - M, M - 1, 2)

# (III.9a) and (III.9b). The first is real by construction, so its root is safe from rounding.
D_by_lam = -dual(t) / minus(z) * (minus(t) * minus(z) / 2) ** (M - 1) / P_plus.prime(plus(lam_mu))
D_by_chi = dual(t) / minus(z) / P_chi.prime(chi_mu)
D = named("D", r"\mathbf{D}", Diagonal(D_by_chi, every_mu))
root_D = named("root_D", r"\mathbf{D}^{1/2}", Diagonal(sqrt(D_by_lam), every_mu))

even_part = exp(-(theta_mu - psi_mu + I * pi / 2) / 2) * cos(m * phi_mu / 2) / cos(phi_mu / 2)
odd_part = exp((theta_mu - psi_mu + I * pi / 2) / 2) * sin(m * phi_mu / 2) / sin(phi_mu / 2)
x_plus = root_D * Table(even_part, every_mu, odd_m) / sqrt(2)
x_minus = root_D * Table(odd_part, every_mu, odd_m) / sqrt(2)
x_matrix = named("x", r"\mathbf{x}", x_plus + x_minus)

# An eigenvector of the tridiagonal C that owes nothing to (III.6): its leading minors at χ_μ.
x_vector = named(
    "x[mu]",
    r"\vec{x}_{\mu}",
    Table(
        det(Table(chi_mu * KroneckerDelta(i, j) - entry(C, i, j), (i, 1, m), (j, 1, m))),
        (m, 0, M - 1),
        (n, 1, 1),
    ),
)
