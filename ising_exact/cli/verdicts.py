"""The results of `verify` as text: one screen, or a table with a row for each claim."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from textwrap import wrap

from ising_exact.cli.output import table_lines
from ising_exact.report import answer
from ising_exact.report.formal import coq_in_full, coq_standing
from ising_exact.report.wording import place_of
from ising_exact.verifier.engine.results import ClaimResult
from ising_exact.verifier.language.bands import with_bands
from ising_exact.verifier.language.claims import equation_text
from ising_exact.verifier.paper import SECTIONS, section_of
from ising_exact.verifier.verification import Verification

SCREEN_LINES, _SCREEN_WIDTH = 24, 80
_WIDEST_STATEMENT = 56
_MOST_FAILURES = 8


def summary(found: Verification, report: str | None) -> Iterator[str]:
    """Whether the main result stands and on what, the counts, the errata, and where to read on."""
    lines = list(_summary(found, report, brief=False))
    yield from lines if len(lines) <= SCREEN_LINES else _summary(found, report, brief=True)


def _summary(found: Verification, report: str | None, *, brief: bool) -> Iterator[str]:
    state, reasons = answer.outcome(found)
    opening = [*answer.main_result(found.claims, brief=brief)] if found.claims else []
    opening += answer.basis(found, brief=brief)
    opening += filter(None, [coq_standing(found, brief=brief)])
    opening += [state if found.passed else state.upper(), reasons, *_failures(found)]
    yield from wrap(" ".join(opening), _SCREEN_WIDTH)
    if found.claims:
        header, *rows = answer.count_rows(found)
        width = max(len(row[0]) for row in rows)
        yield from table_lines(header, [(name.ljust(width), *rest) for name, *rest in rows])
        if not brief:
            yield ""
    if errata := answer.errata(result.claim for result in found.misprints):
        places = [(answer.places_of(claims), words) for words, claims in errata.items()]
        yield from table_lines(("Errata:", ""), places, left=True)
    if report is None:
        yield "For every verdict, add --report report.html or --format table."
    else:
        yield f"Every verdict and proof is typeset in {report}"


def _failures(found: Verification) -> Iterator[str]:
    names = [f"{place_of(r.claim)} {r.verdict}" for r in found.claims if not r.passed]
    names += [f"the routes disagree on {r.subject}" for r in found.routes if not r.agree]
    if names := list(dict.fromkeys(names)):
        more = len(names) - _MOST_FAILURES
        shown = [*names[:_MOST_FAILURES], f"and {more} more"] if more > 0 else names
        yield f"Look at: {'; '.join(shown)}."


def statements(found: Verification) -> Iterator[str]:
    """Each claim with its verdict, and its statement whole."""
    for result in found.claims:
        yield f"{place_of(result.claim)}: {answer.verdict_in_words(result)}"
        if result.claim.correction is None and result.passed:
            yield f"    {_whole(result)}"
        else:
            yield from _evidence(result)
    if found.claims:
        yield ""


def table(found: Verification, *, whole: bool) -> Iterator[str]:
    """The routes, the claims by section, and the counts. Unless `whole`, statements are cut."""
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
        rows_of_section = [_row(result, whole=whole) for result in results]
        yield from _titled(
            f"{section}. {SECTIONS[section]}", table_lines(header, rows_of_section, left=True)
        )
    if found.claims:
        yield from _titled(
            f"Counts, at {found.digits} digits with seed {found.seed}", _counts(found)
        )
    if (basis := found.foundations).steps:
        words = f"The verdicts assume {answer.assumptions(basis)}. {answer.sampled_steps(basis)}"
        yield from _titled("Foundations", iter(wrap(words, _SCREEN_WIDTH)))
    if found.coq is not None:  # without --formal, the table is as it was released
        yield from _titled("Coq", iter(wrap(" ".join(coq_in_full(found)), _SCREEN_WIDTH)))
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


def _whole(result: ClaimResult) -> str:
    return equation_text(with_bands(result.claim.statement))


def _row(result: ClaimResult, *, whole: bool) -> tuple[str, ...]:
    statement = _whole(result) if whole else result.claim.text
    if len(statement) > _WIDEST_STATEMENT and not whole:
        statement = statement[: _WIDEST_STATEMENT - 3] + "..."
    if result.conditions:
        statement = f"[{', '.join(result.conditions)}] {statement}"
    methods = " ".join(check.method for check in result.checks)
    return _label(result), result.verdict.value, methods, result.size or "", statement


def _counts(found: Verification) -> Iterator[str]:
    counts = found.counts
    lines, claims = counts["lines"], counts["claims"]
    rows = [(verdict, str(lines[verdict]), str(claims[verdict])) for verdict in claims]
    rows.append(("total", str(sum(lines.values())), str(sum(claims.values()))))
    yield from table_lines(("verdict", "numbered lines", "claims"), rows, left=True)
    for kind in ("lines", "claims"):
        weakened = counts[f"{kind}_with_conditions"].items()
        if tally := ", ".join(f"{count} {verdict}" for verdict, count in weakened if count):
            yield f"Of these {kind}, with conditions: {tally}"


def _details(results: Iterable[ClaimResult]) -> Iterator[str]:
    for result in results:
        yield f"{_label(result)}: {result.claim.explanation or result.verdict.value}"
        if result.conditions:
            yield f"    conditions: {', '.join(result.conditions)}"
        yield from _evidence(result)


def _evidence(result: ClaimResult) -> Iterator[str]:
    claim = result.claim
    yield f"    printed:    {claim.text}"
    if claim.correction is not None:
        yield f"    correction: {equation_text(claim.correction)}"
    if result.counterexample:
        yield f"    false {result.counterexample}"
    if not result.passed:
        for check in (*result.checks, *result.correction_checks, *result.skipped):
            yield f"    {check.method}: {check.outcome.value}, {check.detail}"
