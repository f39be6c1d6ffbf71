"""`ising-exact verify`: the routes compared, and the paper judged line by line."""

import json
import sys

import click

from ising_exact.cli.options.common import (
    digits_option,
    execution_keywords,
    execution_options,
    output_option,
    writable_path,
)
from ising_exact.cli.output import write


@click.command("verify")
@click.option(
    "--only",
    metavar="NAMES",
    multiple=True,
    help="Sections, equations or routes, such as A,III.27,routes. Their statements are shown "
    "whole.  [default: all]",
)
@digits_option(50)
@click.option(
    "--seed", default="0", metavar="N", show_default=True, help="Moves the sample points."
)
@click.option(
    "--formal",
    is_flag=True,
    help="Also have Coq check the theorems of the lines that are judged. It may take minutes.",
)
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "summary", "json"], case_sensitive=False),
    help="One screen, or a row for each claim.  [default: summary on a terminal, else table]",
)
@click.option(
    "--report",
    metavar="FILE.html",
    callback=writable_path,
    help="Also write every verdict, typeset, to one page that works offline.",
)
@output_option
@execution_options
def command(
    only: tuple[str, ...],
    digits: int,
    seed: str,
    formal: bool,
    output_format: str | None,
    report: str | None,
    output: str | None,
    workers: str | None,
    scheduler: str | None,
) -> None:
    """Compare the routes to Z, and judge every equation of the paper.

    The exit status is 1 if routes disagree, a claim is failed or undecided, or Coq refuses a
    proof. A misprint whose correction holds does not fail the run.

    \b
    Example:
      ising-exact verify --only A.16,III.27 --digits 100
    """
    from ising_exact.cli.verdicts import SCREEN_LINES, statements, summary, table
    from ising_exact.verifier.judging import checked_settings
    from ising_exact.verifier.verification import verify

    digits, whole_seed = checked_settings(digits, seed)
    execution = execution_keywords(workers, scheduler)
    found = verify(only or None, digits=digits, seed=whole_seed, formal=formal, **execution)
    if report is not None:
        from ising_exact.report import write_report

        write_report(found, report)
    is_terminal = output is None and sys.stdout is not None and sys.stdout.isatty()
    if output_format == "json":
        lines = [json.dumps(found.to_json(), indent=1)]
    elif output_format == "table" or (output_format is None and not is_terminal):
        lines = list(table(found, whole=bool(only)))
    else:
        lines = list(summary(found, report))
        # Asked for by name, the summary stays one screen.
        listed = list(statements(found)) if only else []
        if output_format is None or len(listed) + len(lines) <= SCREEN_LINES:
            lines = listed + lines
    write(lines, output)
    if found.coq is not None and found.coq.error is not None:
        click.echo(found.coq.error, err=True)
    if not found.passed:
        raise click.exceptions.Exit(1)
