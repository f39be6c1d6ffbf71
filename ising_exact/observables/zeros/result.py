"""What `fisher_zeros` returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, overload

from ising_exact.model.lattice import Lattice
from ising_exact.numbers.balls import ComplexBall
from ising_exact.numbers.digits import certified_text
from ising_exact.numbers.pickling import unpack
from ising_exact.observables.records import EqualInPrint, html_table

COLUMNS = ("re", "im", "multiplicity")
_SHOWN = 10


@dataclass(frozen=True, repr=False, eq=False)
class FisherZero(EqualInPrint):
    """A ball that contains a zero. Each part is exactly 0 or supports `digits` digits."""

    value: ComplexBall
    multiplicity: int
    digits: int

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Format 1 holds a packed ball.
        vars(self).update(state, value=ComplexBall(unpack(state["value"]), state["digits"]))

    def __complex__(self) -> complex:
        return complex(self.value)

    def as_row(self) -> tuple[str, str, str]:
        """The real part, the imaginary part and the multiplicity, as the command prints them."""
        re, im = (certified_text(part, self.digits) for part in (self.value.real, self.value.imag))
        return re, im, str(self.multiplicity)

    def _printed(self) -> tuple[object, ...]:
        return self.as_row()

    def __repr__(self) -> str:
        re, im, multiplicity = self.as_row()
        sign = "" if im.startswith("-") else "+"
        return f"FisherZero({re}{sign}{im}j, multiplicity={multiplicity})"


@dataclass(frozen=True, repr=False)
class FisherZeros(Sequence[FisherZero]):
    """Distinct zeros of Z in `variable`, the nearest to the critical point first.

    `degree` counts all zeros of the lattice with multiplicity. Unless `leading` is set, they are
    all here.
    """

    lattice: Lattice
    variable: str
    digits: int
    degree: int
    leading: int | None
    zeros: tuple[FisherZero, ...]

    @overload
    def __getitem__(self, index: int) -> FisherZero: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[FisherZero, ...]: ...

    def __getitem__(self, index: int | slice) -> FisherZero | tuple[FisherZero, ...]:
        return self.zeros[index]

    def __len__(self) -> int:
        return len(self.zeros)

    def _summary(self) -> str:
        kind = "leading" if self.leading else "distinct"
        return f"{self.lattice}, degree {self.degree}: {len(self)} {kind} in {self.variable}"

    def __repr__(self) -> str:
        return f"<Fisher zeros of {self._summary()}>"

    def _repr_html_(self) -> str:
        rows = [zero.as_row() for zero in self[:_SHOWN]]
        return html_table(
            self._summary(), COLUMNS, [*rows, ("…",) * 3] if len(self) > _SHOWN else rows
        )
