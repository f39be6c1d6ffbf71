"""ln Z of many rows from that of a few, if the rows are nearly frozen or nearly independent.

As a power series in the weight of a broken bond within a row, or in tanh Q between rows, ln Z is
linear in the number of rows up to the order that the few rows reach. docs/methods/certification.md
bounds the rest. This serves very low and very high temperatures and extreme anisotropy, on every
boundary.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil, log, log2

from flint import arb

from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import Side, as_ferromagnet
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.numbers.jets import Jet, value
from ising_exact.numbers.precision import to_ball
from ising_exact.numbers.small_jets import artanh, cauchy_error, expm1, log1p

_INVERSE_RADIUS = 32  # the series are bounded where their variable is below 1/32L
_LEAST_BITS_A_ROW = 4


@dataclass(frozen=True)
class FewRows:
    """A ferromagnet of `across.length` rows like `row`, of which `count` are computed."""

    row: Side
    across: Side
    frozen: bool
    count: int
    given: Couplings

    @property
    def couplings(self) -> Couplings:
        """Those of `lattices`."""
        return Couplings(self.row.J, self.across.J, self.given.beta, self.given.order)

    @property
    def lattices(self) -> list[Lattice]:
        """The lattices whose ln Z is needed."""
        if not self.across.wraps:
            shapes = [(self.count, Boundary.OPEN), (self.count + 1, Boundary.OPEN)]
        elif self.frozen:
            shapes = [(self.count, Boundary.PERIODIC), (self.count, Boundary.ANTIPERIODIC)]
        else:
            shapes = [(self.count, Boundary.PERIODIC)]
        return [Lattice(self.row.length, rows, (self.row.end, end)) for rows, end in shapes]

    @property
    def rounded_bits(self) -> float:
        """A guess at what the extrapolation loses to rounding."""
        if not (self.frozen and self.across.wraps):
            return 4
        large = (1 + self.given.order) * log2(2 + self._wall) if self.across.twisted else 0
        return 4 + large + log2(self.across.length)

    @property
    def cancelled_bits(self) -> float:
        """A guess at what Z₋ loses, as a difference."""
        return self.count * log2(1 + 1 / self._wall) if self.frozen and self.across.wraps else 0

    @property
    def _wall(self) -> float:
        return 2 * self.couplings.magnitudes[1] * self.row.length

    def log_partition(self, route: Callable[[Lattice, Couplings], Jet]) -> Jet:
        """ln Z of the ferromagnet, with `route` for the few rows."""
        L, M, n, couplings = self.row.length, self.across.length, self.count, self.couplings
        K, Q = value(couplings.horizontal), value(couplings.vertical)
        small = _INVERSE_RADIUS * L * ((-2 * K).exp() if self.frozen else Q.tanh())
        rest = small ** (n * _orders_a_row(self.row, self.across, self.frozen))
        radius = couplings.beta / (400 * L * M * (1 + K + Q))

        def error(size: arb | int) -> Jet:
            return cauchy_error(size * rest, radius, couplings.order)

        first, *others = (route(lattice, couplings) for lattice in self.lattices)
        if not self.across.wraps:
            return first + (others[0] - first) * (M - n) + error(M * (n + 2))
        if not self.frozen:
            return first * M / n + error(M)
        # Z = Z₊ ± Z₋, and ln Z₊ and ln Z₋ = ln Z₊ − 2·walls are each linear.
        twist = (others[0] - first).exp()
        ln_plus = (first + log1p(twist) - arb.const_log2()) * M / n + error(M)
        walls = (artanh(twist) / n + error(8 * (-2 * Q * L).exp())) * M
        if self.across.twisted:
            return ln_plus + (-expm1(walls * -2)).log()
        return ln_plus + log1p((walls * -2).exp())


def few_rows(lattice: Lattice, couplings: Couplings, bits: float) -> Iterator[FewRows]:
    """The ways in which fewer rows give the ferromagnet of `lattice` to 2^(−bits) a site."""
    horizontal, vertical, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    if not (horizontal.J and vertical.J):
        return
    for row, across in (horizontal, vertical), (vertical, horizontal):
        K, Q = (float(couplings.beta * to_ball(side.J)) for side in (row, across))
        needed = bits + 4 + couplings.order * log2(400 * lattice.sites * (1 + K + Q))
        for frozen in (False,) if row.twisted else (False, True):
            each_order = (2 * K if frozen else -log(Q)) / log(2) - log2(
                _INVERSE_RADIUS * row.length
            )
            if each_order > _LEAST_BITS_A_ROW:
                count = max(3, ceil(needed / (each_order * _orders_a_row(row, across, frozen))))
                if 2 * count + 1 < across.length:
                    yield FewRows(row, across, frozen, count, couplings)


def _orders_a_row(row: Side, across: Side, frozen: bool) -> int:
    """A ring breaks its bonds in pairs, and a row is joined to the next by pairs of bonds."""
    return 2 if (row.wraps if frozen else not across.wraps) else 1
