"""(I.6) to (I.15): the transfer matrix, and Z² from Kaufman's theorem."""

from sympy import I, oo, pi, sin, sqrt

from ising_exact.verifier.language.jacobi import t, z
from ising_exact.verifier.language.matrix_notation import Grid, dagger, det, transpose
from ising_exact.verifier.language.notation import Eq, named
from ising_exact.verifier.language.quantities import (
    L,
    S,
    S_minus,
    S_plus,
    T,
    T_minus,
    T_plus,
    Z,
    m,
    n,
    one,
    phi,
)
from ising_exact.verifier.theorems.outside.matrices import (
    intertwining,
    inverse,
    powers,
)
from ising_exact.verifier.theorems.outside.spins import (
    R,
    Z_squared_by_rotations,
    between_free_ends,
    between_rows,
    free_end,
    kaufman,
    within_a_row,
)
from ising_exact.verifier.theorems.steps import calculation, claim, lemma, step

from ..section_1 import (
    Z_0,
    Q,
    between_projectors,
    block_T,
    e_o,
    propagated,
    rotation,
    wick,
)

T_inverse = claim("I.8", step(Eq(T**-1, T_plus - T_minus), inverse(T, T_plus - T_minus)))
T_symmetric = lemma("T is symmetric", step(Eq(transpose(T), T)))

# The block matrix acts on these two columns as T and as its inverse.
up = named("up", r"\mathbf{y}_{\uparrow}", Grid([one], [I * one]))
down = named("down", r"\mathbf{y}_{\downarrow}", Grid([one], [-I * one]))
split = S_plus * T**L * S_plus + S_minus * T**-L * S_minus

propagated_is_split = calculation(
    propagated,
    (
        dagger(e_o) * block_T**L * (up * S_plus + down * S_minus) / sqrt(2),
        step(Eq(e_o, (up * S_plus + down * S_minus) / sqrt(2))),
    ),
    (
        split,
        T_inverse,
        intertwining(block_T, up, T, L),
        intertwining(block_T, down, T**-1, L),
    ),
)
between_projectors_is_split = claim("I.15b", step(Eq(between_projectors, split), T_inverse))
propagated_between_projectors = claim(
    "I.15a",
    step(
        Eq(propagated, between_projectors),
        propagated_is_split.times(1),
        between_projectors_is_split.times(-1),
    ),
)

# Kaufman's rotation does the same on these two. They are (1, ±S), turned back by half of Rʰ.
half_back = between_rows(1 + z, z - 1) / (2 * z)
even = named("even", r"\mathbf{y}_{+}", half_back * Grid([one], [S]))
odd = named("odd", r"\mathbf{y}_{-}", half_back * Grid([one], [-S]))

rotation_is_split = calculation(
    between_free_ends,
    (
        transpose(Grid([one], [one])) * R**L * (even * S_plus + odd * S_minus) / 2,
        step(Eq(free_end, even * S_plus + odd * S_minus)),
    ),
    (split, T_inverse, intertwining(R, even, T, L), intertwining(R, odd, T**-1, L)),
)
same_determinant = step(Eq(det(between_free_ends), det(split)), rotation_is_split)
# So the theorem only restates (I.13), and would be no proof of it.
kaufman_is_the_line = claim(
    "I.13",
    step(
        Eq(Z_squared_by_rotations, Z_0**2 * det(propagated)),
        same_determinant,
        step(Eq(det(propagated), det(split)), propagated_is_split),
    ),
)
Z_squared = lemma(
    "Z² from the spins",
    calculation(
        Z**2,
        (Z_0**2 * det(between_free_ends), kaufman()),
        (Z_0**2 * det(split), same_determinant),
    ),
)

# Half of each rotation, so that T is the Gram matrix of the columns of one real matrix.
root_of_T = (
    within_a_row((1 + t) / (2 * sqrt(t)), (1 - t) / (2 * sqrt(t)))
    * between_rows(1 + z, 1 - z)
    * Grid([one], [S])
    / (2 * sqrt(2 * z))
)
B = named("B", r"\mathbf{B}", root_of_T)
T_positive = lemma("T is positive", step(Eq(T, transpose(B) * B)))

Q_power = Grid([sin((m + 1) * phi), -sin(m * phi)], [sin(m * phi), -sin((m - 1) * phi)]) / sin(phi)
Q_by_sines = claim(
    "I.21", step(Eq(Q**n, Q_power.xreplace({m: n})), powers(Q, Q_power, m, n), where=[(n, 0, oo)])
)
rotated = (
    rotation("R(pi/4)", r"\pi/4", pi / 4)
    * dagger(wick)
    * block_T
    * wick
    * rotation("R(-pi/4)", r"-\pi/4", -pi / 4)
)

PROOFS = [
    claim("I.6", step(Eq(block_T * transpose(block_T), 1))),
    claim("I.7b", step(Eq(Grid([transpose(T_plus), transpose(T_minus)]), Grid([T_plus, T_minus])))),
    T_inverse,
    claim("I.8", step(Eq(T_plus, (T + T**-1) / 2), T_inverse)),
    claim("I.8", step(Eq(T_minus, (T - T**-1) / 2), T_inverse)),
    claim("I.9", step(Eq(rotated, Grid([T, 0], [0, T**-1])), T_inverse)),
    claim("I.10", step(Eq(dagger(e_o) * e_o, one))),
    kaufman_is_the_line,
    propagated_between_projectors,
    between_projectors_is_split,
    claim("I.16", step(Eq(S_plus * S_minus, 0))),
    Q_by_sines,
]
