"""The result of `correlations`."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, cast, overload

from flint import arb

from ising_exact.errors import InputError, quoted
from ising_exact.model.graph import Pair, label_text
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import certified_text, supports
from ising_exact.numbers.precision import working_precision
from ising_exact.observables.records import EqualInPrint, settings_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Site: TypeAlias = Hashable


@dataclass(frozen=True, repr=False, eq=False)
class Correlations(EqualInPrint, Sequence[dict[str, Any]]):
    """⟨σ_a σ_b⟩ from one site to all, or across every bond.

    As a sequence, which is how pandas reads it, it gives one row of floats for each pair. The
    name of a column, as in `result.correlation`, gives a NumPy array.

    Attributes:
        lattice: What was solved.
        Jh: The coupling along L; None but for a `Lattice`.
        Jv: The same along M.
        digits: The significant digits that every ball supports, but for those in `unresolved`.
        T: The temperature.
        beta: Its inverse.
        source: The site that all pairs share, or None if they are the bonds. A site is (l, m) on
            the square lattice, and else a label.
        pairs: The two sites of each correlation.
        balls: The correlations, in the order of `pairs`.
    """

    lattice: AnyModel
    Jh: Fraction | None
    Jv: Fraction | None
    digits: int
    T: Ball
    beta: Ball
    source: Site | None
    pairs: tuple[tuple[Site, Site], ...]
    balls: tuple[Ball, ...]

    @property
    def columns(self) -> tuple[str, ...]:
        """The names in a row."""
        first = ("l", "m") if self.is_square else ("site",)
        second = (f"{name}2" for name in first if self.source is None)
        return (*first, *second, "correlation")

    @property
    def is_square(self) -> bool:
        """Whether the sites are those of the square lattice."""
        return getattr(self.lattice, "is_square", True)

    @property
    def unresolved(self) -> list[tuple[Site, Site]]:
        """The pairs whose ball is only a tiny bound round 0: they may be exactly 0, or may not."""
        balls = zip(self.pairs, self.balls, strict=True)
        return [pair for pair, ball in balls if not supports(ball, self.digits)]

    def at(self, site: Site, other: Site | None = None) -> Ball:
        """The correlation of two sites.

        Args:
            site: A pair (l, m), or a label.
            other: The second site. The default is `source`.
        """
        try:
            ends = site, self.source if other is None else other
            return self._by_pair[frozenset(map(_hashable, ends))]
        except (KeyError, TypeError):
            held = f"pairs with the site {self.source!r}"
            held = "the two ends of a bond" if self.source is None else held
            asked = quoted(site if other is None else (site, other))
            raise InputError(f"{asked} is not among these correlations: they are {held}") from None

    def to_array(self) -> NDArray[np.float64]:
        """Floats by site, as [l, m]; for bonds as [0 along L or 1 along M, l, m], NaN if none.

        Off the square lattice they are flat, in the order of `pairs`.
        """
        import numpy as np

        floats = np.array(list(map(float, self.balls)))
        if not self.is_square:
            return floats
        grid = as_model(self.lattice).lattice.unframed()
        L, M = grid.L, grid.M
        if self.source:
            return floats.reshape(L, M)
        array = np.full((2, L * M), np.nan)
        for bond, number in zip(grid.bonds(), floats, strict=True):
            array[int(not bond.horizontal), bond.first] = number
        return array.reshape(2, L, M)

    def texts(self) -> Iterator[list[str]]:
        """The rows as the command prints them. `0e-50` stands for a magnitude below 1e-50."""
        for index, ball in enumerate(self.balls):
            is_known = supports(ball, self.digits)
            text = certified_text(ball, self.digits) if is_known else _bound_text(ball)
            yield [*map(label_text, self._coordinates(index)), text]

    def settings(self) -> dict[str, int | str]:
        """What was asked, as JSON gives it."""
        given = {name: certified_text(getattr(self, name), self.digits) for name in ("T", "beta")}
        return given | settings_of(self.lattice, self.Jh, self.Jv)

    def __len__(self) -> int:
        return len(self.balls)

    @overload
    def __getitem__(self, index: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[dict[str, Any]]: ...
    def __getitem__(self, index: int | slice) -> dict[str, Any] | list[dict[str, Any]]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        if isinstance(index, tuple):
            raise InputError(f"an index is the number of a row: for a site, use at({index})")
        cells = (*self._coordinates(index), float(self.balls[index]))
        return dict(zip(self.columns, cells, strict=True))

    def __getattr__(self, name: str) -> NDArray[np.float64]:
        if (
            name not in ("l", "m", "l2", "m2", "site", "site2", "correlation")
            or name not in self.columns
        ):
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        import numpy as np

        cells = [entry[name] for entry in self]
        return np.fromiter(cells, object) if name.startswith("site") else np.array(cells)

    def __repr__(self) -> str:
        pairs = f"{len(self)} bonds" if self.source is None else f"from {self.source!r}"
        return f"Correlations({self.lattice}, T={self.settings()['T']}, {pairs})"

    def _printed(self) -> tuple[object, ...]:
        return self.lattice, self.source, *self.settings().items(), *map(tuple, self.texts())

    def _coordinates(self, index: int) -> tuple[Hashable, ...]:
        sites = self.pairs[index][self.source is not None :]
        return sum(cast(tuple[Pair, ...], sites), ()) if self.is_square else sites

    @cached_property
    def _by_pair(self) -> dict[frozenset[Site], Ball]:
        return dict(zip(map(frozenset, self.pairs), self.balls, strict=True))


def _hashable(site: Any) -> Site:
    """A list or an array stands for the tuple."""
    return site if isinstance(site, Hashable) else tuple(site)


def _bound_text(ball: arb) -> str:
    """A zero whose last place lies above every point of `ball`."""
    with working_precision(64):
        exponent = (ball.abs_upper().log() / arb(10).log()).upper().floor().unique_fmpz()
    assert exponent is not None
    return f"0e{int(exponent) + 1}"
