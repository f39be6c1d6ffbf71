"""ln Z in closed form, when the rows are so cold that at most one of them is broken, once.

x = exp(−2K) weighs a broken bond in a row, and y = exp(−2Q) one between rows.
docs/methods/certification.md bounds the weight of all other states.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log, log2

from flint import arb

from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import Side, as_ferromagnet
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, coefficients, reciprocal, variable
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.numbers.small_jets import artanh, cauchy_error, expm1, log1p


@dataclass(frozen=True)
class FrozenRows:
    """A ferromagnet of at least three rows like `row`, which is not twisted."""

    row: Side
    across: Side
    beta: arb
    order: int

    @property
    def lost_bits(self) -> float:
        """A guess at what cancellation costs."""
        bond = 2 * float(self.beta * to_ball(self.across.J))
        wall = self.across.twisted * log2(2 + bond * self.row.length)
        return 8 + (1 + self.order) * (log2(1 + 1 / bond) + wall)

    def log_partition(self) -> Jet:
        """ln Z of the ferromagnet."""
        L, M = self.row.length, self.across.length
        bonds = M * (L - (not self.row.wraps)), L * (M - (not self.across.wraps))
        energy = -self.row.J * bonds[0] - self.across.J * bonds[1]
        return self.above_ground() - variable(self.beta, self.order) * to_ball(energy)

    def above_ground(self) -> Jet:
        """The same with energies counted from that of no broken bond."""
        L, M, beta = self.row.length, self.across.length, variable(self.beta, self.order)
        K, Q = (beta * to_ball(side.J) for side in (self.row, self.across))
        x = (-2 * K).exp()
        y = x if self.row.J == self.across.J else (-2 * Q).exp()
        # A ring breaks in two places, which are d apart in L/2 ways for each d from 1 to L − 1.
        one_break = x * x * L / 2 if self.row.wraps else x
        wall = y**L
        sums = [(step - step**L) * reciprocal(1 - step) for step in (y, y * y)]  # of y^d, y^(2d)
        inverse = reciprocal(1 + wall)
        like, unlike = (2 * term * inverse * inverse for term in (sums[1], (L - 1) * wall))
        if self.across.wraps:
            # 1 ± ((1 − wall)/(1 + wall))^rows, for all M rows and for those away from the break
            odd, fewer_odd = (-expm1(artanh(wall) * (-2 * rows)) for rows in (M, M - 2))
            if self.across.twisted:
                whole, breaks = odd, M * (like * fewer_odd + unlike * (2 - fewer_odd))
            else:
                whole, breaks = 2 - odd, M * (like * (2 - fewer_odd) + unlike * fewer_odd)
        else:
            whole, breaks = 2 + 0 * x, 2 * ((M - 2) * (like + unlike) + 4 * sums[0] * inverse)
        gaps = M - (not self.across.wraps)
        excited = one_break * breaks * reciprocal(whole) + self.rest()
        return gaps * log1p(wall) + whole.log() + log1p(excited)

    def rest(self) -> Jet:
        """The weight of the states with more breaks, relative to those without any."""
        with working_precision(128, self.order + 1):
            L, M, bonds = self.row.length, self.across.length, 2 if self.row.wraps else 1
            K, Q = (self.beta * to_ball(side.J) for side in (self.row, self.across))
            x, y = (-2 * K).exp(), (-2 * Q).exp()
            differing = 1 if self.across.twisted else 8 * y * y if self.across.wraps else 2 * y
            weight = differing * (L * M * x) ** (2 * bonds) + 2 * (L * x**M) ** bonds
            if not L * M * x < 0.25:
                weight = arb.nan()
            return cauchy_error(2 * weight, self.beta / (400 * L * M * (1 + K + Q)), self.order)


def frozen_rows(lattice: Lattice, couplings: Couplings, bits: float) -> Iterator[FrozenRows]:
    """The ways in which one break gives the ferromagnet of `lattice` to 2^(−bits)."""
    horizontal, vertical, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    for row, across in (horizontal, vertical), (vertical, horizontal):
        cold = float(couplings.beta * to_ball(row.J)) > log(4 * lattice.sites)
        if cold and across.J and across.length > 2 and not row.twisted:
            rows = FrozenRows(row, across, couplings.beta, couplings.order)
            if coefficients(rows.rest())[-1].rad() < arb(2) ** -int(bits):
                yield rows
