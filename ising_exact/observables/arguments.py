"""Reads the arguments that several public functions share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import whole_number
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from concurrent.futures import Executor

MAX_WORKERS = 1024


def read_execution(workers: int | None, executor: Executor | None, progress: bool) -> Execution:
    """Where the tasks of a public function run."""
    if workers is not None:
        workers = whole_number(workers, "workers", 1, MAX_WORKERS)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {quoted(executor)}")
    return Execution(workers, executor, progress)
