"""What certified results at one temperature have in common, and how they are shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from flint import arb

from ising_exact.model.lattice import Lattice
from ising_exact.numbers.digits import certified_text
from ising_exact.numbers.pickling import HoldsBalls


@dataclass(frozen=True, repr=False, eq=False)
class Record(HoldsBalls):
    """Balls that each support `digits` significant digits.

    `quantities` names the fields that were asked for. The others are None.
    """

    lattice: Lattice
    Jh: Fraction
    Jv: Fraction
    digits: int
    quantities: tuple[str, ...]
    T: arb
    beta: arb

    def as_dict(self) -> dict[str, str | None]:
        """T, β and the quantities as the command prints them. None stands for an undefined one."""
        balls = {name: getattr(self, name) for name in ("T", "beta", *self.quantities)}
        return {
            name: None if ball is None else certified_text(ball, self.digits)
            for name, ball in balls.items()
        }

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={text}" for name, text in self.as_dict().items())
        return f"{type(self).__name__}({self.lattice}, {values})"

    def _repr_html_(self) -> str:
        rows = [
            _html_row("th", [name]) + _html_row("td", [text])
            for name, text in self.as_dict().items()
        ]
        return _html_table(self, rows)


AnyRecord = TypeVar("AnyRecord", bound=Record)


class Sweep(list[AnyRecord]):
    """A list of results, one a temperature, that a notebook shows as a table."""

    def _repr_html_(self) -> str | None:
        if not self:
            return None
        shown = self if len(self) <= 24 else [*self[:10], None, *self[-10:]]
        names = list(self[0].as_dict())
        rows = [
            _html_row("td", list(record.as_dict().values()) if record else ["…"] * len(names))
            for record in shown
        ]
        return _html_table(self[0], [_html_row("th", names), *rows])


def _html_row(tag: str, cells: Sequence[str | None]) -> str:
    return "".join(f"<{tag}>{cell or 'undefined'}</{tag}>" for cell in cells)


def _html_table(record: Record, rows: Sequence[str]) -> str:
    caption = f"{record.lattice}, J<sub>h</sub> = {record.Jh}, J<sub>v</sub> = {record.Jv}"
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><caption>{caption}</caption>{body}</table>"
