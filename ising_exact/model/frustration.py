"""Moves the signs of the couplings into the boundary, and counts the ground states."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import arb

from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.numbers.precision import current_precision, working_precision


class Side(NamedTuple):
    """One direction of a ferromagnet: its length, its coupling J ≥ 0, and how it ends."""

    length: int
    J: Fraction
    end: Boundary

    @property
    def wraps(self) -> bool:
        """Whether the spins along this side form rings."""
        return self.end is not Boundary.OPEN

    @property
    def twisted(self) -> bool:
        """Whether each of these rings is frustrated."""
        return self.end is Boundary.ANTIPERIODIC


class Ferromagnet(NamedTuple):
    """A model with the same spectrum as a given one, but for the constant `energy_offset`."""

    horizontal: Side
    vertical: Side
    energy_offset: Fraction


@lru_cache(maxsize=16)  # each estimate at each temperature asks
def as_ferromagnet(lattice: Lattice, Jh: Fraction, Jv: Fraction) -> Ferromagnet:
    """Flips every other spin along a side with J < 0; an odd ring keeps one wrong bond.

    A side whose bonds are absent, constant or cancel in pairs comes back open, with J = 0.
    """
    horizontal, loop_h = _ferromagnetic_side(lattice.L, Jh, lattice.along_L)
    vertical, loop_v = _ferromagnetic_side(lattice.M, Jv, lattice.along_M)
    return Ferromagnet(horizontal, vertical, (loop_h + loop_v) * lattice.sites)


def _ferromagnetic_side(length: int, J: Fraction, end: Boundary) -> tuple[Side, Fraction]:
    """The side, and the energy of a bond from a spin to itself."""
    uncoupled = Side(length, Fraction(0), Boundary.OPEN)
    if length == 1:
        return uncoupled, {Boundary.PERIODIC: -J, Boundary.ANTIPERIODIC: J}.get(end, Fraction(0))
    if J == 0 or (length == 2 and end is Boundary.ANTIPERIODIC):
        return uncoupled, Fraction(0)
    if J < 0 and length % 2 and end is not Boundary.OPEN:
        end = Boundary.PERIODIC if end is Boundary.ANTIPERIODIC else Boundary.ANTIPERIODIC
    return Side(length, abs(J), end), Fraction(0)


def ground_energy(model: Ferromagnet) -> Fraction:
    """The lowest energy: every bond is satisfied, but for one in each frustrated ring."""
    horizontal, vertical, energy = model
    for side, across in ((horizontal, vertical), (vertical, horizontal)):
        bonds = side.length - (not side.wraps)
        energy -= side.J * across.length * (bonds - 2 * side.twisted)
    return energy


def ln_ground_states(model: Ferromagnet) -> arb:
    """The logarithm of the number of states of lowest energy, at the working precision."""
    horizontal, vertical, _ = model
    L, M = horizontal.length, vertical.length
    if horizontal.twisted and vertical.twisted:
        # One wall climbs round both directions as a staircase, leaning either way. A pair of
        # straight walls that cross is a staircase of both kinds.
        binomial = ln_binomial(L, M).exp()
        return (2 * L * M * (2 * binomial / (L + M) - 1)).log()
    # Each connected part may flip, and has a straight wall anywhere along a frustrated side.
    parts = (1 if horizontal.J else L) * (1 if vertical.J else M)
    return parts * arb(2 * (L if horizontal.twisted else M if vertical.twisted else 1)).log()


def ln_binomial(L: int, M: int) -> arb:
    """The logarithm of the number of staircases of L steps one way and M the other."""
    # At high precision, Arb's lgamma of a large number loses about one bit in a hundred.
    with working_precision(current_precision() * 33 // 32 + 64):
        return arb(L + M + 1).lgamma() - arb(L + 1).lgamma() - arb(M + 1).lgamma()


def low_levels(model: Ferromagnet) -> list[tuple[Fraction, int]]:
    """Some low levels as (gap, rough count), first a flipped spin; none if the energy is fixed."""
    horizontal, vertical, _ = model
    flip, corner, levels = Fraction(0), Fraction(0), []
    for side, across in ((horizontal, vertical), (vertical, horizontal)):
        if side.J:
            cut = 2 * side.J * (2 if side.wraps else 1)
            flip, corner = flip + 4 * side.J, corner + cut
            levels.append((cut * across.length, side.length))
            if across.twisted and side.length > 1:  # the wall through this side takes a step aside
                levels.append((cut, side.length))
    return [(flip, horizontal.length * vertical.length), (corner, 1), *levels] if levels else []
