"""What certified results have in common: how they are shown, stored and put into tables."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import nan
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, dataclass_transform, overload

from flint import arb

from ising_exact.model.lattice import Lattice
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import certified_text, exact_text
from ising_exact.numbers.pickling import unpack

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class EqualInPrint:
    """Two results are equal if they answer one question with the same digits.

    Balls never are: each stands for any of its points.
    """

    def _printed(self) -> tuple[object, ...]:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._printed() == other._printed()

    def __hash__(self) -> int:
        return hash(self._printed())


class Row(EqualInPrint, Mapping[str, float]):
    """Named balls that each support `digits` significant digits: one row of a table of results.

    An attribute is a `Ball`, or None if it is undefined or was not asked for. As a mapping, which
    is how pandas reads it, the row gives floats, with NaN for None. Decorate a subclass with `row`.
    """

    digits: int

    @property
    @abstractmethod
    def columns(self) -> tuple[str, ...]:
        """The names of the fields that the command prints."""

    @property
    @abstractmethod
    def subject(self) -> str:
        """What the row is of, in a few words."""

    @abstractmethod
    def settings(self) -> dict[str, int | str]:
        """What was asked, as JSON gives it beside the columns."""

    def as_dict(self) -> dict[str, str | None]:
        """The columns as the command prints them. None stands for an undefined one."""
        balls = {name: getattr(self, name) for name in self.columns}
        return {
            name: None if ball is None else certified_text(ball, self.digits)
            for name, ball in balls.items()
        }

    def __post_init__(self) -> None:
        for name, entry in vars(self).items():
            if type(entry) is arb:
                vars(self)[name] = Ball(entry, self.digits)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(unpack(state))  # format 1 holds packed balls
        self.__post_init__()

    def __getitem__(self, name: str) -> float:
        if name not in self.columns:
            raise KeyError(name)
        return nan if (ball := getattr(self, name)) is None else float(ball)

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def _printed(self) -> tuple[object, ...]:
        return vars(self).get("lattice"), *self.settings().items(), *self.as_dict().items()

    def __array__(self, dtype: object = None, copy: bool | None = None) -> NDArray[np.object_]:
        """To NumPy a row is one object, and not the sequence of its names."""
        import numpy as np

        return np.fromiter([self], object).reshape(())

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={text}" for name, text in self.as_dict().items())
        return f"{type(self).__name__}({self.subject}, {values})"

    def _repr_html_(self) -> str:
        rows = [
            _html_row("th", [name]) + _html_row("td", [text])
            for name, text in self.as_dict().items()
        ]
        return _html_table(self, rows)

    def _caption(self) -> str:
        return self.subject


AnyRow = TypeVar("AnyRow", bound=Row)


class _HiddenFromPandas:
    """Older pandas reads any dataclass field by field, even one that is a mapping."""

    def __init__(self, value: object) -> None:
        self._value = value

    def __get__(self, _instance: object, _owner: type) -> object:
        # Our caller is `dataclasses.is_dataclass`; only its caller tells pandas from a user.
        asking = sys._getframe(1).f_back
        if asking and asking.f_globals.get("__name__", "").startswith("pandas."):
            raise AttributeError
        return self._value


@dataclass_transform(frozen_default=True)
def row(cls: type[AnyRow]) -> type[AnyRow]:
    """Makes a frozen dataclass that pandas takes for a mapping, so that its columns are floats."""
    fields = vars(dataclass(frozen=True, repr=False, eq=False)(cls))["__dataclass_fields__"]
    cls.__dataclass_fields__ = _HiddenFromPandas(fields)  # type: ignore[attr-defined]
    return cls


@dataclass(frozen=True, repr=False, eq=False)
class Record(Row):
    """The quantities of a lattice at one temperature. `quantities` names those asked for."""

    lattice: Lattice
    Jh: Fraction
    Jv: Fraction
    digits: int
    quantities: tuple[str, ...]
    T: Ball
    beta: Ball

    @property
    def columns(self) -> tuple[str, ...]:
        return ("T", "beta", *self.quantities)

    @property
    def subject(self) -> str:
        return str(self.lattice)

    def settings(self) -> dict[str, int | str]:
        return {**self.lattice.settings(), "Jh": exact_text(self.Jh), "Jv": exact_text(self.Jv)}

    def _caption(self) -> str:
        Jh, Jv = exact_text(self.Jh), exact_text(self.Jv)
        return f"{self.subject}, J<sub>h</sub> = {Jh}, J<sub>v</sub> = {Jv}"


AnyRecord = TypeVar("AnyRecord", bound=Record)


class Sweep(list[AnyRow]):
    """A list of results, which a notebook shows as a table and `pandas.DataFrame` takes as one.

    The name of a column, as in `sweep.energy_per_site`, gives a NumPy array of its floats.
    """

    def __getattr__(self, name: str) -> NDArray[np.float64]:
        if not self or name not in self[0].columns:
            known = ", ".join(self[0].columns) if self else "nothing"
            raise AttributeError(f"this sweep has no {name!r}: it holds {known}")
        import numpy as np

        return np.array([entry[name] for entry in self])

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(self[0].columns if self else ())]

    @overload
    def __getitem__(self, index: SupportsIndex) -> AnyRow: ...
    @overload
    def __getitem__(self, index: slice) -> Sweep[AnyRow]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> AnyRow | Sweep[AnyRow]:
        if isinstance(index, slice):
            return Sweep(super().__getitem__(index))
        return super().__getitem__(index)

    def _repr_html_(self) -> str | None:
        if not self:
            return None
        shown = self if len(self) <= 24 else [*self[:10], None, *self[-10:]]
        names = self[0].columns
        rows = [
            _html_row("td", list(entry.as_dict().values()) if entry else ["…"] * len(names))
            for entry in shown
        ]
        return _html_table(self[0], [_html_row("th", names), *rows])


def _html_row(tag: str, cells: Sequence[str | None]) -> str:
    return "".join(f"<{tag}>{cell or 'undefined'}</{tag}>" for cell in cells)


def _html_table(first: Row, rows: Sequence[str]) -> str:
    body = "".join(f"<tr>{cells}</tr>" for cells in rows)
    return f"<table><caption>{first._caption()}</caption>{body}</table>"
