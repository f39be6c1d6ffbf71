"""A layout that remembers where each spin of the lattice went, and keeps its gauge."""

from fractions import Fraction
from typing import NamedTuple, Self

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.lattice import Boundary
from ising_exact.routes.gluing.layout import RIGID, Layout, with_column, with_frame

# The code of a bond of 0 that keeps its legs, so that its correlation can be read off.
IDLE = 2


class Placement(NamedTuple):
    """`places[i]` is the site of spin i in `layout`.

    If there are fields, one more place follows: that of the spin whose bonds they are.
    """

    layout: Layout
    places: list[int]

    @classmethod
    def of(cls, lattice: BondLattice, keep_zeros: bool = False) -> Self:
        """Of a lattice that `can_glue`. With `keep_zeros`, its bonds of 0 are IDLE."""
        lattice = reduced(lattice).lattice
        order = list(range(lattice.sites))
        if lattice.grid.along_L is not Boundary.OPEN and lattice.grid.along_M is Boundary.OPEN:
            lattice, order = lattice.transposed(), _transposed(order, lattice.M)
        known = {Fraction(0): 0}

        def code(J: Fraction) -> int:
            index = known.setdefault(abs(J), len(known) + IDLE)
            return -index if J < 0 else index

        L, M = lattice.L, lattice.M
        parts = (lattice.horizontal, lattice.vertical, lattice.fields)
        horizontal, vertical, fields = (list(map(code, part)) for part in parts)
        if keep_zeros:
            for site, _, is_horizontal, _ in lattice.grid.bonds():
                codes = horizontal if is_horizontal else vertical
                codes[site] = codes[site] or IDLE
        ghost, nowhere = lattice.sites, -1
        if any(fields) and lattice.grid.is_open:
            columns = ([nowhere, *order[l * M : (l + 1) * M], nowhere] for l in range(L))
            order = [ghost, *[nowhere] * (M + 1), *(i for column in columns for i in column)]
            L, M, horizontal, vertical = with_frame(L, M, horizontal, vertical, fields)
            # A closed frame would have no state left once one of its bonds is reversed.
            assert horizontal[0] == RIGID
            horizontal[0] = 0
        elif any(fields):
            order.append(ghost)
            L, M, horizontal, vertical = with_column(L, M, horizontal, vertical, fields)
        order += [nowhere] * (L * M - len(order))
        if any(horizontal[-M:]) and L < M:
            horizontal, vertical, order = (_transposed(x, M) for x in (vertical, horizontal, order))
            L, M = M, L
        magnitudes = [Fraction(0), Fraction(1), *known]
        places = {spin: place for place, spin in enumerate(order) if spin != nowhere}
        layout = Layout(L, M, horizontal, vertical, magnitudes, Fraction(0), any(fields))
        return cls(layout, [places[spin] for spin in range(len(places))])


def are_joined(layout: Layout, site: int, other: int) -> bool:
    """Whether a bond of `layout` joins the two sites."""
    L, M = layout.L, layout.M
    l, m = divmod(site, M)
    around = zip(
        ((l - 1, m), (l, m - 1), (l + 1, m), (l, m + 1)), layout.codes_at(site), strict=True
    )
    return any(code and x % L * M + y % M == other for (x, y), code in around)


def _transposed(values: list[int], M: int) -> list[int]:
    return [value for m in range(M) for value in values[m::M]]
