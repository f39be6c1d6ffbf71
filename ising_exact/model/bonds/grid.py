"""What every source of bonds is turned into: one number a site for each direction and the field."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ising_exact.errors import InputError
from ising_exact.model.lattice import Boundary, Lattice

BoundaryName: TypeAlias = str | tuple[str, str]

MAX_SITES = 2048 * 2048
ZERO = Fraction(0)


class Values(NamedTuple):
    """Couplings and fields by site l·M + m. The twists of `lattice` are still to be applied."""

    lattice: Lattice
    horizontal: Sequence[Fraction]
    vertical: Sequence[Fraction]
    fields: Sequence[Fraction]


def require_size(lattice: Lattice) -> None:
    """Refuses a lattice whose bonds are too many to hold one by one."""
    if lattice.sites > MAX_SITES:
        raise InputError(
            f"{lattice.L} × {lattice.M} has too many sites to hold bond by bond: "
            f"the limit is {MAX_SITES}"
        )


def ends(wraps_L: bool, wraps_M: bool) -> tuple[Boundary, Boundary]:
    """The untwisted boundary that wraps as told."""
    along = {False: Boundary.OPEN, True: Boundary.PERIODIC}
    return along[wraps_L], along[wraps_M]


def twisted(values: Values) -> dict[str, object]:
    """The attributes of a `BondLattice`: an antiperiodic direction flips its wrapping bonds."""
    lattice, M = values.lattice, values.lattice.M
    horizontal, vertical = list(values.horizontal), list(values.vertical)
    if lattice.along_L is Boundary.ANTIPERIODIC:
        horizontal[-M:] = [-J for J in horizontal[-M:]]
    if lattice.along_M is Boundary.ANTIPERIODIC:
        vertical[M - 1 :: M] = [-J for J in vertical[M - 1 :: M]]
    wraps = (end is not Boundary.OPEN for end in (lattice.along_L, lattice.along_M))
    return {
        "grid": Lattice(lattice.L, M, ends(*wraps)),
        "boundary": lattice.boundary,
        "horizontal": tuple(horizontal),
        "vertical": tuple(vertical),
        "fields": tuple(values.fields),
    }
