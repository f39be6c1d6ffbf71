"""One self-contained page of HTML with every verdict. It has no script, and loads nothing."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ising_exact import __version__
from ising_exact.errors import InputError, quoted
from ising_exact.report import answer, wording
from ising_exact.report.cards import badge, claim_card, erratum_card
from ising_exact.report.contours import contour_figures
from ising_exact.report.formal import coq_in_full, coq_standing, theorem_in_words
from ising_exact.report.foundations import cited_addresses, foundations
from ising_exact.report.markup import Html, element, joined, prose
from ising_exact.report.style import style_sheet
from ising_exact.runtime.files import atomic_file
from ising_exact.verifier.engine.results import ClaimResult, Verdict, qualified
from ising_exact.verifier.language.claims import Source
from ising_exact.verifier.paper import SECTIONS, paper_claims, section_of
from ising_exact.verifier.verification import Verification

_METHODS = {
    "exact": "algebra in the field of the Jacobi functions, or with polynomials in z and t at each "
    "size. Only this method proves: alone, or step by step in a proof for all sizes.",
    "ball": "rigorous enclosures at sample points, in all regimes and at extreme couplings. "
    "Disjoint enclosures refute.",
    "contour": "principal parts on circles round every pole of the period cell, and both sides "
    "along lines across it, as Liouville's theorem asks; residues and the argument principle. It "
    "samples the couplings, and its error is estimated.",
}


def write_report(
    results: Verification | Iterable[ClaimResult], path: str | os.PathLike[str]
) -> None:
    """Writes the results of `verify` or of `judge` as one page of HTML that works offline.

    Args:
        results: What `verify` or `judge` returned.
        path: The file to write. It is replaced whole, or not at all.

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
    of_paper = {(claim.equation, claim.statement) for claim in paper_claims()}
    is_paper = all((r.equation, r.claim.statement) in of_paper for r in verification.claims)
    title = "The Ising model on the rectangle, line by line" if is_paper else "Verdicts on claims"
    parts = {
        "Summary": _summary(verification, is_paper=is_paper),
        "Errata": _errata(verification),
        "Conditions": _weakened_lines(verification),
        "Coq": _coq(verification),
        "Claims": _claims(verification),
        "Foundations": foundations(verification.claims, _addresses(verification)),
        "Contours": _contours(verification, is_paper=is_paper),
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
        f", {wording.PAPER_ARXIV}, under the numbers of that preprint. {made}",
    )


def _anchor(index: int) -> str:
    return f"claim-{index + 1}"


def _addresses(verification: Verification) -> dict[str, str]:
    """Where the claims of each number begin, or else those of them that a proof cites."""
    numbered = reversed(list(enumerate(verification.claims)))
    judged = {result.equation: f"#{_anchor(index)}" for index, result in numbered}
    return cited_addresses(verification.claims) | judged


def _table(
    kind: str, header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Sequence[int] = ()
) -> Html:
    def row(tag: str, cells: Sequence[str]) -> Html:
        tags = (tag + (".number" if index in numeric else "") for index in range(len(cells)))
        return element("tr", *map(element, tags, cells))

    table = element(f"table.{kind}", row("th", header), *(row("td", cells) for cells in rows))
    return element("div.scroll", table)


def _summary(verification: Verification, *, is_paper: bool) -> Iterator[Html]:
    if is_paper and verification.claims:
        head, rest = answer.main_result(verification.claims)
        is_judged = any(answer.is_main_result(result.claim) for result in verification.claims)
        address = _addresses(verification)[answer.MAIN_LINE] if is_judged else None
        link = element("a", "See the evidence.", href=address) if address else ""
        yield element("p.outcome", element("strong", head), prose(f" {rest} "), link)
    head, rest = answer.outcome(verification)
    yield element("p.outcome", element("strong", head), f" {rest}")
    if not verification.claims:
        return
    if sentences := answer.basis(verification):
        yield element("p", prose(" ".join(sentences)))
    if standing := coq_standing(verification, brief=True):
        yield element("p", standing, " ", element("a", "See which.", href="#coq"))
    yield from _errata_in_words(verification)
    yield element("h3", "Counts")
    # A row for each verdict fits a narrow screen.
    header, total, *rows = zip(*answer.count_rows(verification), strict=True)
    verdicts = [verdict for verdict in Verdict if verification.counts["claims"][verdict]]
    yield _table(
        "counts",
        [name.replace("  ", "of these, ") for name in header],
        [*((badge(v), *row[1:]) for v, row in zip(verdicts, rows, strict=True)), total],
        numeric=range(1, len(header)),
    )
    yield element(
        "p",
        "A numbered line may hold several claims, and takes the weakest verdict among them. Claims "
        "from the running text and extensions count under claims only."
        + (" A line with conditions has a star." if verification.conditions else ""),
    )
    yield _map_of_lines(verification)
    yield _terms({badge(verdict): wording.MEANINGS[verdict] for verdict in verdicts})
    yield element("p", "Each claim goes before every method that applies to it:")
    yield _terms(_METHODS)
    if is_paper:
        yield element("p", prose(wording.NOTATION))


def _terms(meanings: Mapping[str, str]) -> Html:
    pairs = (joined(element("dt", name), element("dd", text)) for name, text in meanings.items())
    return element("dl", *pairs)


def _errata_in_words(verification: Verification) -> Iterator[Html]:
    anchors = {
        result.claim: f"#erratum-{_anchor(index)}"
        for index, result in enumerate(verification.claims)
        if result.verdict is Verdict.MISPRINT
    }
    rows = [
        (element("a", answer.places_of(claims), href=anchors[claims[0]]), prose(words))
        for words, claims in answer.errata(anchors).items()
    ]
    if rows:
        yield element("h3", "What should change")
        yield _table("pairs", ("Place", "Erratum"), rows)


def _links_to_lines(verification: Verification) -> dict[str, Html]:
    """Every numbered line in its colour, as a link to the first claim that sets its verdict."""
    lines, weakened = verification.lines, verification.conditions
    links: dict[str, Html] = {}
    for index, result in enumerate(verification.claims):
        number, verdict = result.equation, result.verdict
        if result.claim.source is Source.LINE and verdict is lines[number]:
            title = qualified(
                wording.label(verdict), ["; ".join(weakened[number])] if number in weakened else []
            )
            text = number + ("*" if number in weakened else "")
            links.setdefault(
                number, element(f"a.{verdict}", text, href=f"#{_anchor(index)}", title=title)
            )
    return links


def _map_of_lines(verification: Verification) -> Html:
    return element("div.map", *_links_to_lines(verification).values())


def _weakened_lines(verification: Verification) -> Iterator[Html]:
    if not (weakened := verification.conditions):
        return
    yield element("p", prose(wording.CONDITIONS))
    if not verification.misprints:
        yield element("p", prose(wording.RULE))
    links, lines = _links_to_lines(verification), verification.lines
    rows = (
        (
            joined(links[number], " ", badge(lines[number])),
            joined(*(element("div", prose(f)) for f in forms)),
        )
        for number, forms in weakened.items()
    )
    yield _table("pairs", ("Line", "The forms in which it was judged"), rows)


def _coq(verification: Verification) -> Iterator[Html]:
    yield from (element("p", words) for words in coq_in_full(verification))
    if verification.coq is not None and verification.coq.error is not None:
        yield element("pre", verification.coq.error)
    if lines := verification.formal_lines:
        yield element("p", prose(wording.COQ))
        links = _links_to_lines(verification)
        rows = ((links[number], ", ".join(names)) for number, names in lines.items())
        yield _table("pairs", ("Line", "Coq theorems"), rows)


def _errata(verification: Verification) -> Iterator[Html]:
    if verification.misprints:
        yield element("p", wording.ERRATA_INTRODUCTION)
        yield element("p", prose(wording.RULE))
    for index, result in enumerate(verification.claims):
        if result.verdict is Verdict.MISPRINT:
            yield erratum_card(result, _anchor(index))


def _claims(verification: Verification) -> Iterator[Html]:
    if not verification.claims:
        return
    counts = {verdict: n for verdict, n in verification.counts["claims"].items() if n}
    choices = {"all": len(verification.claims), **counts}
    if weakened := sum(verification.counts["claims_with_conditions"].values()):
        choices["conditional"] = weakened
    buttons = []
    for choice, count in choices.items():
        default = {"checked": ""} if choice == "all" else {}
        yield element("input", type="radio", name="verdict", id=f"show-{choice}", **default)
        name = "with conditions" if choice == "conditional" else choice.replace("_", " ")
        text = f"{name} {count}"
        buttons.append(element(f"label.{choice}", text, for_=f"show-{choice}"))
    yield element("div.filter", *buttons, role="group", aria_label="Filter by verdict")
    lines = _addresses(verification)
    by_section: dict[str, dict[int, ClaimResult]] = {}
    for index, result in enumerate(verification.claims):
        section = section_of(result.equation)
        heading = f"{section}. {SECTIONS[section]}" if section in SECTIONS else "Other claims"
        by_section.setdefault(heading, {})[index] = result
    for heading, results in by_section.items():
        classes = "".join(sorted({f".has-{result.verdict}" for result in results.values()}))
        classes += (
            ".has-conditional" if any(result.conditions for result in results.values()) else ""
        )
        cards = (
            claim_card(result, _anchor(index), lines, theorem_in_words(result.formal, verification))
            for index, result in results.items()
        )
        yield element(f"section{classes}", element("h3", heading), *cards)


def _contours(verification: Verification, *, is_paper: bool) -> Iterator[Html]:
    methods = {check.method for result in verification.claims for check in result.checks}
    if not is_paper or "contour" not in methods:
        return
    yield element("p", "The paths in the u-plane on which the contour method compares two sides.")
    figures = (
        element(
            "figure",
            Html(svg),
            element("figcaption", element("b", f"{title}."), " ", prose(caption)),
        )
        for title, caption, svg in contour_figures(verification.seed)
    )
    yield element("div.figures", *figures)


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
    yield _table("routes", ("Result", "Quantity", "Routes", "Comparison"), rows)
