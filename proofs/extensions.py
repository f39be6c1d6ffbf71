"""The project's own claims: the Hankel form for odd M, and its elements without eigenvalues."""

from dataclasses import replace

from sympy import Sum

from ising_exact.verifier.language.claims import Claim, Source
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Table, det, entry
from ising_exact.verifier.language.notation import Eq, dual, minus
from ising_exact.verifier.language.quantities import (
    C,
    L,
    M,
    P_chi,
    T,
    Z,
    every_mu,
    i,
    j,
    lam_c,
    lam_mu,
    lam_n,
    lam_s,
    n,
    one,
)
from ising_exact.verifier.theorems.location import LOCATION
from ising_exact.verifier.theorems.outside.spins import Z_squared_by_rotations

from .eigenvectors import chi_mu
from .section_1 import Z_0, propagated
from .section_3_hankel import each_n, h_n

odd_weight = 4 * minus(t) * dual(t) * lam_mu / ((lam_s - lam_mu) * (lam_c - lam_mu))
odd_hankel = Table(
    Sum(lam_mu**L * odd_weight * chi_mu ** (i + j) / P_chi.prime(chi_mu), every_mu),
    (i, 0, (M - 1) / 2),
    (j, 0, (M - 1) / 2),
)
even_weight = 2 * dual(t) / z * (lam_n * one - T) * (lam_c * one - T) ** -1

CLAIMS = [
    Claim(
        "I.13",
        Eq(Z**2, Z_0**2 * det(propagated)),
        Domain(odd_M=True, largest_M=7),
        source=Source.PROJECT,
        note="it holds for odd M too",
    ),
    *(
        Claim(
            "I.13",
            Eq(Z_squared_by_rotations, Z_0**2 * det(propagated)),
            Domain(odd_M=odd_M, largest_M=4),
            source=Source.PROJECT,
            note="Kaufman's theorem, as coded, says that the left side is Z². So it is (I.13) in "
            "another basis",
        )
        for odd_M in (False, True)
    ),
    Claim(
        "III.23a",
        Eq(Z, z ** ((L - 1) / 2) * (-2 / minus(z)) ** ((L - 1) * M / 2) * det(odd_hankel)),
        Domain(odd_M=True),
        source=Source.PROJECT,
        note="the Hankel form for odd M",
    ),
    Claim(
        "D.1a",
        Eq(det(T), 1 / z),
        Domain(odd_M=True),
        source=Source.PROJECT,
        note="det T for odd M",
    ),
    *(
        Claim("I.17", statement, replace(domain, odd_M=odd_M), source=Source.PROJECT, note=meaning)
        for statement, domain, meaning in LOCATION
        for odd_M in (False, True)
    ),
    Claim(
        "III.23b",
        Eq(h_n, entry(T**L * even_weight * C ** (n - 1), 1, M)),
        each_n,
        source=Source.PROJECT,
        note="the elements without eigenvalues, as the route hankel computes them",
    ),
]
