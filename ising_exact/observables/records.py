"""What certified results have in common: how they are shown, stored and put into tables."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, repeat
from math import nan
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar, overload

from flint import arb

from ising_exact.model.lattice import Lattice
from ising_exact.model.model import Model
from ising_exact.model.spellings import AnyModel
from ising_exact.model.temperatures import Origin, Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import certified_text, exact_text
from ising_exact.numbers.pickling import unpack
from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.solving.want import Values, Want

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
    is how pandas reads it, the row gives floats, with NaN for None.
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
        return html_table(self._caption(), (), self.as_dict().items())

    def _caption(self) -> str:
        return self.subject


AnyRow = TypeVar("AnyRow", bound=Row)


@dataclass(frozen=True, repr=False, eq=False)
class Record(Row):
    """The quantities of a lattice at one temperature. `quantities` names those asked for."""

    lattice: AnyModel
    Jh: Fraction | None
    Jv: Fraction | None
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
        return settings_of(self.lattice, self.Jh, self.Jv)

    def _caption(self) -> str:
        if self.Jh is None or self.Jv is None:
            return self.subject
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
        rows = (entry.as_dict().values() if entry else ["…"] * len(names) for entry in shown)
        return html_table(self[0]._caption(), names, rows)


def records(
    kind: type[AnyRecord],
    lattice: AnyModel,
    model: Model,
    want: Want,
    given: Temperature | Sequence[Temperature],
    states: Sequence[Values],
    **more: object,
) -> AnyRecord | Sweep[AnyRecord]:
    """The results for the temperatures `given`. `model` is the one that `lattice` stands for."""
    sweep, (Jh, Jv), digits = Sweep[AnyRecord](), couplings_of(lattice, model), want.digits
    for temperature, values in zip(want.temperatures, states, strict=True):
        fields: dict[str, Any] = {**values, **more, **temperature_balls(temperature, model, digits)}
        sweep.append(kind(lattice, Jh, Jv, digits, tuple(values), **fields))
    return sweep[0] if isinstance(given, Temperature) else sweep


def temperature_balls(temperature: Temperature, model: Model, digits: int) -> dict[str, Ball]:
    """T and β, which remember exactly what they stand for."""
    with working_precision(bits_for(digits) + 32):
        balls = zip(("T", "beta"), temperature.balls(*model.scales), strict=True)
        return {name: Ball(x, digits, Origin(name, temperature, model.scales)) for name, x in balls}


def couplings_of(lattice: AnyModel, model: Model) -> tuple[Fraction | None, Fraction | None]:
    """J_h and J_v as a result gives them: only a `Lattice` has no couplings of its own."""
    return model.scales if isinstance(lattice, Lattice) else (None, None)


def settings_of(lattice: AnyModel, Jh: Fraction | None, Jv: Fraction | None) -> dict[str, Any]:
    """The model, as JSON gives it."""
    couplings = {name: exact_text(J) for name, J in (("Jh", Jh), ("Jv", Jv)) if J is not None}
    return lattice.settings() | couplings


def html_table(caption: str, header: Sequence[str], rows: Iterable[Iterable[str | None]]) -> str:
    """For a notebook. Without a `header`, the first cell of each row heads it."""
    lines = ["".join(f"<th>{name}</th>" for name in header)] if header else []
    for cells in rows:
        tags = chain([] if header else ["th"], repeat("td"))
        shown = zip(tags, cells, strict=False)
        lines.append("".join(f"<{tag}>{x or 'undefined'}</{tag}>" for tag, x in shown))
    return f"<table><caption>{caption}</caption><tr>{'</tr><tr>'.join(lines)}</tr></table>"
