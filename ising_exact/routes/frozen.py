"""ln Z + βE₀ from the lowest excitations alone, when a coupling is far above the temperature.

No term cancels, so a specific heat of exp(−10⁶) takes no more bits than its digits. Each jet
includes a bound on all other states, which is wide or NaN if it is too warm. x = exp(−2K) and
y = exp(−2Q) weigh a broken bond of each direction. docs/methods/certification.md proves the bounds.
"""

from collections.abc import Iterator
from math import ceil, log2

from flint import arb

from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import Side, as_ferromagnet, ln_binomial
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import Jet, reciprocal, variable
from ising_exact.numbers.precision import to_ball
from ising_exact.numbers.small_jets import cauchy_error, log1p
from ising_exact.routes.open_row.frozen_rows import FrozenRows


def of_lattice(lattice: Lattice, couplings: Couplings) -> Iterator[Jet]:
    """Enclosures for a finite lattice. Fixed edges need positive couplings."""
    horizontal, vertical, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    if lattice.is_fixed:  # where a side of 1 has bonds too
        sides = horizontal._replace(J=couplings.Jh), vertical._replace(J=couplings.Jv)
        weak, strong = sorted(sides, key=lambda side: side.J)
        yield _in_a_frame(strong, weak, couplings)
    elif horizontal.twisted and vertical.twisted:
        yield _with_two_seams(horizontal, vertical, couplings)
    else:
        for row, across in (horizontal, vertical), (vertical, horizontal):
            if row.J and across.J and across.length > 2 and not (row.twisted or across.twisted):
                yield FrozenRows(row, across, couplings.beta, couplings.order).above_ground()


def of_strip(along: Side, across: Side, couplings: Couplings) -> Iterator[Jet]:
    """Enclosures for one row of an infinite strip, with both couplings positive."""
    M, bonds = across.length, _Bonds(along, across, couplings, across.length)
    x, y = bonds.x(), bonds.y
    # Over the radii within which the largest eigenvalue is analytic in x, and in y.
    x_share = 5 * M * bonds.most_x / (1 - bonds.most_y).min(arb(0.5))
    y_share = 8 * M * bonds.most_y
    if across.twisted:  # the wall steps aside
        yield 2 * x + bonds.error(x_share**2, x_share)
        return
    wall, b = bonds.x(M), 2 if across.wraps else 1
    inner = y(2) * reciprocal(1 - y(2))
    flips = M * inner if across.wraps else (M - 2) * inner + 2 * y() * reciprocal(1 - y())
    rest = bonds.error((2 * bonds.most_y) ** b * x_share**3, x_share)
    yield log1p(wall) + x * x * flips * (2 if M == 2 else 1) + rest
    inverse = reciprocal(1 + wall)
    breaks = (x * x - wall * wall) * reciprocal(1 - x * x) + (M - 1) * wall
    breaks *= y(b) * inverse * inverse * (M if across.wraps else 2)
    yield log1p(wall) + breaks + bonds.error(2 * y_share ** (2 * b), y_share)


def lost_bits(couplings: Couplings) -> int:
    """A generous guess at what rounding costs, at any size."""
    weak, strong = sorted(couplings.magnitudes)
    return ceil(256 + 2 * log2(1 + strong) - 5 * log2(min(weak, 1) or 1))


class _Bonds:
    """The weights of broken bonds, and their largest moduli on a small disc round β."""

    def __init__(self, first: Side, second: Side, couplings: Couplings, size: int = 1) -> None:
        beta, self._order = couplings.beta, couplings.order
        J, other = to_ball(first.J), to_ball(second.J)
        self._K, self._Q = (variable(beta, self._order) * one for one in (J, other))
        self._radius = beta / (400 * size * (1 + beta * (J + other)))
        self.most_x, self.most_y = ((-2 * one * (beta - self._radius)).exp() for one in (J, other))

    def x(self, power: int = 1) -> Jet:
        return (self._K * (-2 * power)).exp()

    def y(self, power: int = 1) -> Jet:
        return (self._Q * (-2 * power)).exp()

    def error(self, bound: arb, ratio: arb) -> Jet:
        """The jet of what is at most `bound` on the disc, provided that `ratio` is small."""
        return cauchy_error(bound if 0 < ratio < 0.01 else arb.nan(), self._radius, self._order)


def _in_a_frame(strong: Side, weak: Side, couplings: Couplings) -> Jet:
    """One run of d reversed spins along the strong direction weighs x²y^(2d)."""
    n, bonds = strong.length, _Bonds(strong, weak, couplings)
    series = bonds.y(2) * reciprocal(1 - bonds.y(2))
    runs = weak.length * series * (n - series * (1 - bonds.y(2 * n)))  # Σ (n + 1 − d) y^(2d)
    share = (n + 1) * weak.length * bonds.most_x
    return log1p(bonds.x(2) * runs + bonds.error(bonds.most_y**2 * share**4, share))


def _with_two_seams(horizontal: Side, vertical: Side, couplings: Couplings) -> Jet:
    """The staircases less the crossed straight walls, each with at most one step back."""
    L, M, bonds = horizontal.length, vertical.length, _Bonds(horizontal, vertical, couplings)
    xx, yy = bonds.x(2), bonds.y(2)
    scale = reciprocal((1 + xx) * (1 + yy))
    along, around = (1 - xx) * scale, (1 - yy) * scale  # the weights of a step, over y and over x

    def walks(first: int, second: int) -> Jet:
        steps = first + second
        back = yy * along * along / (first + 1) + xx * around * around / (second + 1)
        return (back * (steps * (steps + 1)) + 1) * (L * M) / steps

    staircases, share = ln_binomial(L, M), 8 * L * M * (bonds.most_x + bonds.most_y)
    walls = 2 * (2 * walks(L, M) - walks(L, 0) * walks(0, M) * (-staircases).exp())
    steps = along.log() * L + around.log() * M
    return walls.log() + staircases + steps + bonds.error(16 * share**3, share)
