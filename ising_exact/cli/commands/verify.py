"""`ising-exact verify`: the routes compared, and the paper judged line by line."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import click

from ising_exact.cli.options.common import (
    digits_option,
    execution_keywords,
    execution_options,
    format_option,
    output_option,
    writable_path,
)
from ising_exact.cli.output import table_lines, write

if TYPE_CHECKING:
    from ising_exact.verifier import ClaimResult, Verification

_WIDEST_STATEMENT = 56


@click.command("verify")
@click.option(
    "--only",
    metavar="NAMES",
    multiple=True,
    help="Sections, equations or routes, such as A,III.27,routes.  [default: all]",
)
@digits_option(50)
@click.option(
    "--seed", default="0", metavar="N", show_default=True, help="Moves the sample points."
)
@format_option("table", "json")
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
    output_format: str,
    report: str | None,
    output: str | None,
    workers: str | None,
    scheduler: str | None,
) -> None:
    """Compare the routes to Z, and judge every equation of the paper.

    The exit status is 1 if routes disagree or a claim is failed or undecided. A misprint whose
    correction holds does not fail the run.

    \b
    Example:
      ising-exact verify --only A.16,III.27 --digits 100
    """
    from ising_exact.verifier.judging import checked_settings
    from ising_exact.verifier.verification import verify

    digits, whole_seed = checked_settings(digits, seed)
    found = verify(
        only or None, digits=digits, seed=whole_seed, **execution_keywords(workers, scheduler)
    )
    if report is not None:
        from ising_exact.report import write_report

        write_report(found, report)
    write(
        [json.dumps(found.to_json(), indent=1)] if output_format == "json" else _text(found), output
    )
    if not found.passed:
        raise click.exceptions.Exit(1)


def _text(found: Verification) -> Iterator[str]:
    from ising_exact.verifier.paper import SECTIONS, section_of

    if found.routes:
        rows = [
            (
                route.subject,
                ", ".join(route.routes),
                route.method,
                "agree" if route.agree else "DISAGREE",
            )
            for route in found.routes
        ]
        yield from _titled(
            "Routes", table_lines(("subject", "routes", "method", "result"), rows, left=True)
        )
    header = ("equation", "verdict", "methods", "up to", "statement")
    for section, results in groupby(found.claims, key=lambda result: section_of(result.equation)):
        rows_of_section = list(map(_row, results))
        yield from _titled(
            f"{section}. {SECTIONS[section]}", table_lines(header, rows_of_section, left=True)
        )
    if found.claims:
        yield from _titled(
            f"Counts, at {found.digits} digits with seed {found.seed}", _counts(found)
        )
    if found.misprints:
        yield from _titled("Misprints", _details(found.misprints))
    if failures := [result for result in found.claims if not result.passed]:
        yield from _titled("Failed or undecided", _details(failures))
    yield "Passed." if found.passed else "NOT PASSED."


def _titled(title: str, lines: Iterator[str]) -> Iterator[str]:
    yield title
    yield from (f"  {line}" for line in lines)
    yield ""


def _label(result: ClaimResult) -> str:
    origin = {"line": "", "text": " text", "project": " ours"}[result.claim.source.value]
    return result.equation + origin


def _row(result: ClaimResult) -> tuple[str, ...]:
    statement = result.claim.text
    if len(statement) > _WIDEST_STATEMENT:
        statement = statement[: _WIDEST_STATEMENT - 3] + "..."
    methods = " ".join(check.method for check in result.checks)
    return _label(result), result.verdict.value, methods, result.size or "", statement


def _counts(found: Verification) -> Iterator[str]:
    lines, claims = found.counts["lines"], found.counts["claims"]
    rows = [(verdict, str(lines[verdict]), str(claims[verdict])) for verdict in claims]
    rows.append(("total", str(sum(lines.values())), str(sum(claims.values()))))
    return table_lines(("verdict", "numbered lines", "claims"), rows, left=True)


def _details(results: Sequence[ClaimResult]) -> Iterator[str]:
    from ising_exact.verifier.language.claims import equation_text

    for result in results:
        claim = result.claim
        yield f"{_label(result)}: {claim.explanation or result.verdict.value}"
        yield f"    printed:    {claim.text}"
        if claim.correction is not None:
            yield f"    correction: {equation_text(claim.correction)}"
        if result.counterexample:
            yield f"    false {result.counterexample}"
        if not result.passed:
            for check in (*result.checks, *result.correction_checks, *result.skipped):
                yield f"    {check.method}: {check.outcome.value}, {check.detail}"
