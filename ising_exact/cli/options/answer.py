"""Where a command computes its answer, and where that goes."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, NamedTuple

from ising_exact.cli.figure import plot_option
from ising_exact.cli.options import common
from ising_exact.cli.output import csv_lines, table_lines, write


class Output(NamedTuple):
    """The values of `--format`, `-o` and `--plot`."""

    format: str
    path: str | None
    plot: str | None

    def write(self, lines: Iterable[str]) -> None:
        """Whole or not at all."""
        write(lines, self.path)

    def write_rows(self, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """As CSV or as a table."""
        self.write((csv_lines if self.format == "csv" else table_lines)(header, rows))


def answering(
    formats: Sequence[str] = ("table", "csv", "json"), *, plot: bool = False
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Passes on `output`, and the keywords `workers`, `executor` and `progress`."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def command(
            *given: Any, workers: str | None, scheduler: str | None, **options: Any
        ) -> None:
            output = Output(
                *(options.pop(name, None) for name in ("output_format", "output", "plot"))
            )
            function(*given, output, **options, **common.execution_keywords(workers, scheduler))

        options = common.execution_options(command)
        return common.format_option(*formats)(
            common.output_option(plot_option(options) if plot else options)
        )

    return decorate
