"""What every source of bonds is turned into: one number a site for each direction and the field."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ising_exact.errors import InputError, quoted
from ising_exact.model.lattice import Boundary, Lattice, ends
from ising_exact.model.units import ZERO, require_size
from ising_exact.numbers.digits import exact_text
from ising_exact.numbers.tables.ledger import Ledger

BoundaryName: TypeAlias = str | tuple[str, str]

ALONG_L, ALONG_M, FIELD = range(3)
ANY_GRAPH = "; --graph, or Model.from_file, takes any graph"


class Values(NamedTuple):
    """Couplings and fields by site l·M + m. The twists of `lattice` are still to be applied."""

    lattice: Lattice
    horizontal: Sequence[Fraction]
    vertical: Sequence[Fraction]
    fields: Sequence[Fraction]

    def lonely(self) -> int:
        """How many sites have no coupling and no field but 0."""
        M, N = self.lattice.M, self.lattice.sites
        horizontal, vertical = self.horizontal, self.vertical
        return sum(
            not (vertical[i] or horizontal[i] or self.fields[i] or horizontal[i - M])
            and not vertical[i - 1 if i % M else i + M - 1]
            for i in range(N)
        )


class Blame(NamedTuple):
    """How a message points at an entry: `place` words its position, after `prefix`."""

    prefix: str
    place: Callable[[int], str]

    @property
    def any_graph(self) -> str:
        """The end of a message on what is not on a grid. Only a file has a prefix."""
        return ANY_GRAPH if self.prefix else "; Model.from_graph takes any graph"

    def at(self, position: int, cause: str) -> InputError:
        """The error of the entry at `position`."""
        return InputError(f"{self.prefix}{self.place(position)}: {cause}")

    def two_values(
        self, what: str, new: tuple[Fraction, int], old: tuple[Fraction, int], hint: str
    ) -> InputError:
        """The error of a bond or a field with two values, each given with its position."""
        here, there = (exact_text(value)[:40] for value, _ in (new, old))
        cause = f"this {what} is given two values: {here} here, and {there} at {self.place(old[1])}"
        return self.at(new[1], cause + hint)


class Slots:
    """Collects couplings and fields one by one. None may have two values, unless they add."""

    def __init__(self, L: int, M: int, blame: Blame, ledger: Ledger, adds: bool = False) -> None:
        require_size(Lattice(L, M))
        self._L, self._M, self._blame, self._ledger = L, M, blame, ledger
        self._adds = adds
        self._values = [[ZERO] * (L * M) for _ in range(3)]
        self._places = [[-1] * (L * M) for _ in range(3)]

    def put(self, kind: int, site: int, value: Fraction, place: int) -> None:
        """Sets the bond that leaves `site` along L or M, or its field."""
        earlier, what = self._places[kind][site], "field" if kind == FIELD else "bond"
        if earlier < 0:
            self._values[kind][site], self._places[kind][site] = value, place
            return
        if self._adds:
            self._values[kind][site] += value
            return
        may_wrap = kind != FIELD and (self._L, self._M)[kind] == 2
        hint = "; a side of 2 has a second bond only if the boundary wraps" if may_wrap else ""
        if value != self._values[kind][site]:
            old = self._values[kind][site], earlier
            raise self._blame.two_values(what, (value, place), old, hint)
        self._ledger.skip(f"a {what} that is given again counts once{hint}", [place])

    def values(self, boundary: BoundaryName | None) -> Values:
        """All values. Without `boundary`, a direction wraps if a bond across its seam is not 0."""
        L, M = self._L, self._M
        seams = {ALONG_L: range((L - 1) * M, L * M), ALONG_M: range(M - 1, L * M, M)}
        wrapping = [
            [self._places[kind][site] for site in seam if self._values[kind][site]]
            for kind, seam in seams.items()
        ]
        lattice = Lattice(L, M, boundary or ends(*map(bool, wrapping)))
        for side, end, places in zip(
            "LM", (lattice.along_L, lattice.along_M), wrapping, strict=True
        ):
            if places and end is Boundary.OPEN:
                raise self._blame.at(
                    min(places),
                    f"this bond wraps along {side}, where the boundary {lattice.boundary} is open",
                )
        return Values(lattice, *self._values)


def read_size(size: object) -> tuple[int, int] | None:
    """A user's (L, M), if there is one."""
    if size is None:
        return None
    if not isinstance(size, tuple | list) or len(size) != 2:
        raise InputError(f"size must be a pair (L, M), not {quoted(size)}")
    require_size(lattice := Lattice(*size))
    return lattice.L, lattice.M


def negated(values: Values, negate: bool) -> Values:
    """`values` with every sign flipped, if `negate`."""
    if not negate:
        return values
    return Values(values.lattice, *([-x if x else x for x in part] for part in values[1:]))


def twisted(values: Values) -> dict[str, object]:
    """The attributes of a `BondLattice`: an antiperiodic direction flips its wrapping bonds."""
    lattice, M = values.lattice, values.lattice.M
    if lattice.is_fixed:
        raise InputError(
            "bonds do not say how strongly a frozen spin is coupled: in the place of the boundary "
            "fixed, give fields on the edge"
        )
    horizontal, vertical = list(values.horizontal), list(values.vertical)
    if lattice.along_L is Boundary.ANTIPERIODIC:
        horizontal[-M:] = [-J for J in horizontal[-M:]]
    if lattice.along_M is Boundary.ANTIPERIODIC:
        vertical[M - 1 :: M] = [-J for J in vertical[M - 1 :: M]]
    return {
        "grid": lattice.untwisted(),
        "boundary": lattice.boundary,
        "horizontal": tuple(horizontal),
        "vertical": tuple(vertical),
        "fields": tuple(values.fields),
    }
