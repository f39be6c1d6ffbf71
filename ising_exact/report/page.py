"""One self-contained page of HTML with every verdict. It has no script, and loads nothing."""

import os
from collections.abc import Iterable, Iterator, Sequence

from ising_exact import __version__
from ising_exact.errors import InputError, quoted
from ising_exact.report import wording
from ising_exact.report.cards import badge, claim_card, erratum_card
from ising_exact.report.markup import Html, element, joined, prose
from ising_exact.report.style import style_sheet
from ising_exact.runtime.files import atomic_file
from ising_exact.verifier.engine.results import ClaimResult, Verdict
from ising_exact.verifier.language.claims import Source
from ising_exact.verifier.paper import SECTIONS, paper_claims, section_of
from ising_exact.verifier.verification import Verification

_METHODS = {
    "exact": "algebra in the field of the Jacobi functions, or with polynomials in z and t at each "
    "size. Only this method proves.",
    "ball": "rigorous enclosures at sample points, in all regimes and at extreme couplings. "
    "Disjoint enclosures refute.",
    "contour": "Cauchy moments of both sides, residues and the argument principle, by quadrature "
    "with an error estimate.",
}


def write_report(
    results: Verification | Iterable[ClaimResult], path: str | os.PathLike[str]
) -> None:
    """Writes the results of `verify` or of `judge` as one page of HTML that works offline.

    >>> from ising_exact.verifier import verify
    >>> write_report(verify("II.4"), getfixture("tmp_path") / "report.html")
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the path of a report is a file name, not {quoted(path)}")
    page = _page(_as_verification(results))
    with atomic_file(path) as file:
        file.write(page.encode(errors="replace"))


def _as_verification(results: object) -> Verification:
    if isinstance(results, Verification):
        return results
    claims = tuple(results) if isinstance(results, Iterable) else (results,)
    if not all(isinstance(result, ClaimResult) for result in claims):
        raise InputError(f"a report shows what verify or judge returns, not {quoted(results)}")
    return Verification(claims, (), digits=0, seed=0)


def _page(verification: Verification) -> str:
    of_paper = set(paper_claims())
    is_paper = all(result.claim in of_paper for result in verification.claims)
    title = "The Ising model on the rectangle, line by line" if is_paper else "Verdicts on claims"
    parts = {
        "Summary": _summary(verification),
        "Errata": _errata(verification),
        "Claims": _claims(verification),
        "Routes": _routes(verification),
    }
    sections = {name: content for name, part in parts.items() if (content := joined(*part))}
    head = element(
        "head",
        element("meta", charset="utf-8"),
        element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        element(
            "meta",
            http_equiv="Content-Security-Policy",
            content="default-src 'none'; style-src 'unsafe-inline'",
        ),
        element("title", title),
        element("style", Html(style_sheet())),
    )
    body = element(
        "body",
        element("h1", title),
        _subject(verification, is_paper=is_paper),
        element("nav", *(joined(element("a", n, href=f"#{n.lower()}"), " ") for n in sections)),
        *(
            element("section", element("h2", name), content, id=name.lower())
            for name, content in sections.items()
        ),
    )
    return f"<!DOCTYPE html>\n{element('html', head, body, lang='en')}\n"


def _subject(verification: Verification, *, is_paper: bool) -> Html:
    settings = f", {verification.digits} digits, seed {verification.seed}"
    made = f"Judged by ising-exact {__version__}{settings if verification.digits else ''}."
    if not is_paper:
        return element("p", made)
    is_whole = len(verification.claims) == len(paper_claims())
    return element(
        "p",
        f"{'The' if is_whole else 'A selection of the'} formulas of {wording.PAPER_AUTHOR}, ",
        element("cite", wording.PAPER_TITLE),
        f", {wording.PAPER_ARXIV}, under the numbers of that preprint. {made} ",
        prose(wording.NOTATION),
    )


def _anchor(index: int) -> str:
    return f"claim-{index + 1}"


def _table(
    header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Sequence[int] = ()
) -> Html:
    def row(tag: str, cells: Sequence[str]) -> Html:
        tags = (tag + ".number" * (index in numeric) for index in range(len(cells)))
        return element("tr", *map(element, tags, cells))

    return element("div.scroll", element("table", row("th", header), *(row("td", r) for r in rows)))


def _summary(verification: Verification) -> Iterator[Html]:
    yield element("p.outcome", *_outcome(verification))
    if not verification.claims:
        return
    lines, claims = verification.counts["lines"], verification.counts["claims"]
    rows: list[Sequence[str]] = [
        (badge(verdict), str(lines[verdict]), str(claims[verdict]), wording.MEANINGS[verdict])
        for verdict in Verdict
    ]
    rows.append(("all", str(sum(lines.values())), str(sum(claims.values())), ""))
    yield _table(("Verdict", "Lines", "Claims", "Meaning"), rows, numeric=(1, 2))
    yield element(
        "p",
        "A numbered line may hold several claims, one for each “=”, and takes the weakest verdict "
        "among them. Claims from the running text and extensions count under claims only.",
    )
    yield _map_of_lines(verification)
    yield element("p", "Each claim goes before every method that applies to it:")
    methods = (joined(element("dt", name), element("dd", text)) for name, text in _METHODS.items())
    yield element("dl", *methods)


def _outcome(verification: Verification) -> tuple[str, str]:
    routes = verification.routes
    tallies = {
        "claims": len(verification.claims),
        "misprints": len(verification.misprints),
        "failed or undecided": sum(not result.passed for result in verification.claims),
    }
    sentences = [", ".join(f"{name}: {count}" for name, count in tallies.items()).capitalize()]
    if routes:
        sentences.append(
            f"The routes agree in {sum(r.agree for r in routes)} of {len(routes)} comparisons"
        )
    state = "Passed." if verification.passed else "Not passed."
    return element("strong", state), "".join(f" {sentence}." for sentence in sentences)


def _map_of_lines(verification: Verification) -> Html:
    """Every numbered line in its colour, as a link to the claim that sets its verdict."""
    lines = verification.lines
    links: dict[str, Html] = {}
    for index, result in enumerate(verification.claims):
        if result.claim.source is Source.LINE and result.verdict is lines[result.equation]:
            verdict, target = result.verdict, f"#{_anchor(index)}"
            link = element(
                f"a.{verdict}", result.equation, href=target, title=wording.label(verdict)
            )
            links.setdefault(result.equation, link)
    return element("div.map", *links.values())


def _errata(verification: Verification) -> Iterator[Html]:
    if verification.misprints:
        yield element("p", wording.ERRATA_INTRODUCTION)
    for index, result in enumerate(verification.claims):
        if result.verdict is Verdict.MISPRINT:
            yield erratum_card(result, _anchor(index))


def _claims(verification: Verification) -> Iterator[Html]:
    if not verification.claims:
        return
    counts = {verdict: n for verdict, n in verification.counts["claims"].items() if n}
    choices = {"all": len(verification.claims), **counts}
    buttons = []
    for choice, count in choices.items():
        default = {"checked": ""} if choice == "all" else {}
        yield element("input", type="radio", name="verdict", id=f"show-{choice}", **default)
        text = f"{choice.replace('_', ' ')} {count}"
        buttons.append(element(f"label.{choice}", text, for_=f"show-{choice}"))
    yield element("div.filter", *buttons, role="group", aria_label="Filter by verdict")
    by_section: dict[str, dict[int, ClaimResult]] = {}
    for index, result in enumerate(verification.claims):
        section = section_of(result.equation)
        heading = f"{section}. {SECTIONS[section]}" if section in SECTIONS else "Other claims"
        by_section.setdefault(heading, {})[index] = result
    for heading, results in by_section.items():
        classes = "".join(sorted({f".has-{result.verdict}" for result in results.values()}))
        cards = (claim_card(result, _anchor(index)) for index, result in results.items())
        yield element(f"section{classes}", element("h3", heading), *cards)


def _routes(verification: Verification) -> Iterator[Html]:
    if not verification.routes:
        return
    yield element("p", "The partition function, computed in independent ways and compared.")
    results = {
        True: element("span.badge.proved", "agree"),
        False: element("span.badge.failed", "differ"),
    }
    rows = (
        (results[route.agree], route.subject, ", ".join(route.routes), route.method)
        for route in verification.routes
    )
    yield _table(("Result", "Quantity", "Routes", "Comparison"), rows)
