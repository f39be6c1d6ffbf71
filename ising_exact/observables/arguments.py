"""Reads the arguments that several public functions share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, Protocol, SupportsFloat, TypeAlias, TypedDict

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import RealNumber, whole_number
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from concurrent.futures import Executor

MAX_WORKERS = 1024


class _Collection(Protocol):
    """A list, a range or an array, and no text, whose `__contains__` is narrower."""

    def __iter__(self) -> Iterator[RealNumber]: ...
    def __contains__(self, item: object, /) -> bool: ...


OneValue: TypeAlias = SupportsFloat | Literal["critical", "inf", "peak"]
ManyValues: TypeAlias = _Collection | Iterator[RealNumber]
# Other text may be either: "2.5", "1,2,3" or "2:3:11".
Values: TypeAlias = OneValue | ManyValues | str


class JobOptions(TypedDict, total=False):
    """The keywords beside the temperature, for the overloads of `thermodynamics` and its kin."""

    J: RealNumber | None
    Jh: RealNumber | None
    Jv: RealNumber | None
    digits: int
    only: str | Iterable[str] | None
    workers: int | None
    executor: Executor | None
    progress: bool


class ThermalOptions(JobOptions, total=False):
    """Those of `thermodynamics` itself."""

    field: RealNumber | None
    magnetic: bool


def read_execution(workers: int | None, executor: Executor | None, progress: bool) -> Execution:
    """Where the tasks of a public function run."""
    if workers is not None:
        workers = whole_number(workers, "workers", 1, MAX_WORKERS)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {quoted(executor)}")
    return Execution(workers, executor, progress)
