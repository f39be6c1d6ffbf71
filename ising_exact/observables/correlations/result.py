"""The result of `correlations`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, overload

from flint import arb

from ising_exact.errors import InputError, quoted
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import certified_text, supports
from ising_exact.numbers.precision import working_precision
from ising_exact.observables.records import EqualInPrint, settings_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Site = tuple[int, int]


@dataclass(frozen=True, repr=False, eq=False)
class Correlations(EqualInPrint, Sequence[dict[str, float]]):
    """⟨σ_a σ_b⟩ from one site to all, or across every bond.

    As a sequence, which is how pandas reads it, it gives one row of floats for each pair. The
    name of a column, as in `result.correlation`, gives a NumPy array.

    Attributes:
        lattice: What was solved.
        Jh: The coupling along L; None for a `BondLattice`.
        Jv: The same along M.
        digits: The significant digits that every ball supports, but for those in `unresolved`.
        T: The temperature.
        beta: Its inverse.
        source: The site (l, m) that all pairs share, or None if they are the bonds.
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
        return ("l", "m", *(() if self.source else ("l2", "m2")), "correlation")

    @property
    def unresolved(self) -> list[tuple[Site, Site]]:
        """The pairs whose ball is only a tiny bound round 0: they may be exactly 0, or may not."""
        balls = zip(self.pairs, self.balls, strict=True)
        return [pair for pair, ball in balls if not supports(ball, self.digits)]

    def at(self, site: Site, other: Site | None = None) -> Ball:
        """The correlation of two sites.

        Args:
            site: A pair (l, m).
            other: The second site. The default is `source`.
        """
        try:
            second = (self.source or ()) if other is None else other
            return self._by_pair[frozenset((tuple(site), tuple(second)))]
        except (KeyError, TypeError):
            held = f"pairs with the site {self.source}" if self.source else "the two ends of a bond"
            asked = quoted(site if other is None else (site, other))
            raise InputError(f"{asked} is not among these correlations: they are {held}") from None

    def to_array(self) -> NDArray[np.float64]:
        """Floats by site, as [l, m]; for bonds as [0 along L or 1 along M, l, m], NaN if none."""
        import numpy as np

        L, M = self.lattice.L, self.lattice.M
        if self.source:
            return np.array(list(map(float, self.balls))).reshape(L, M)
        array = np.full((2, L * M), np.nan)
        for bond, ball in zip(
            as_model(self.lattice).geometry.unframed().bonds(), self.balls, strict=True
        ):
            array[int(not bond.horizontal), bond.first] = float(ball)
        return array.reshape(2, L, M)

    def texts(self) -> Iterator[list[str]]:
        """The rows as the command prints them. `0e-50` stands for a magnitude below 1e-50."""
        for index, ball in enumerate(self.balls):
            is_known = supports(ball, self.digits)
            text = certified_text(ball, self.digits) if is_known else _bound_text(ball)
            yield [*map(str, self._coordinates(index)), text]

    def settings(self) -> dict[str, int | str]:
        """What was asked, as JSON gives it."""
        given = {name: certified_text(getattr(self, name), self.digits) for name in ("T", "beta")}
        return given | settings_of(self.lattice, self.Jh, self.Jv)

    def __len__(self) -> int:
        return len(self.balls)

    @overload
    def __getitem__(self, index: int) -> dict[str, float]: ...
    @overload
    def __getitem__(self, index: slice) -> list[dict[str, float]]: ...
    def __getitem__(self, index: int | slice) -> dict[str, float] | list[dict[str, float]]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        if isinstance(index, tuple):
            raise InputError(f"an index is the number of a row: for a site, use at({index})")
        cells = (*self._coordinates(index), float(self.balls[index]))
        return dict(zip(self.columns, cells, strict=True))

    def __getattr__(self, name: str) -> NDArray[np.float64]:
        if name not in ("l", "m", "l2", "m2", "correlation") or name not in self.columns:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        import numpy as np

        return np.array([entry[name] for entry in self])

    def __repr__(self) -> str:
        pairs = f"from {self.source}" if self.source else f"{len(self)} bonds"
        return f"Correlations({self.lattice}, T={self.settings()['T']}, {pairs})"

    def _printed(self) -> tuple[object, ...]:
        return self.lattice, self.source, *self.settings().items(), *map(tuple, self.texts())

    def _coordinates(self, index: int) -> tuple[int, ...]:
        first, second = self.pairs[index]
        return second if self.source else first + second

    @cached_property
    def _by_pair(self) -> dict[frozenset[tuple[int, ...]], Ball]:
        return dict(zip(map(frozenset, self.pairs), self.balls, strict=True))


def _bound_text(ball: arb) -> str:
    """A zero whose last place lies above every point of `ball`."""
    with working_precision(64):
        exponent = (ball.abs_upper().log() / arb(10).log()).upper().floor().unique_fmpz()
    assert exponent is not None
    return f"0e{int(exponent) + 1}"
