"""One claim, or one erratum, as a piece of the page."""

from ising_exact.report.markup import Html, element, formula, joined, prose
from ising_exact.report.wording import label, lines_of, place_of
from ising_exact.verifier.engine.results import Check, ClaimResult, Counterexample, Outcome, Verdict
from ising_exact.verifier.judging import verdict_of


def badge(verdict: Verdict) -> Html:
    """A verdict, in its colour."""
    return element(f"span.badge.{verdict}", label(verdict))


def claim_card(result: ClaimResult, anchor: str) -> Html:
    """The claim as printed, with its verdict, its domain and the work of each judge."""
    claim = result.claim
    facts: list[tuple[str, str]] = [
        ("Note", prose(claim.explanation)),
        ("Domain", prose(result.domain)),
    ]
    facts += [(check.method, _work(check)) for check in result.checks or result.skipped]
    if result.counterexample:
        facts.append(("Counterexample", _counterexample(result.counterexample)))
    if claim.correction is not None:
        facts.append(("Correction", formula(claim.correction)))
        facts += [(check.method, _work(check)) for check in result.correction_checks]
    verdict = joined(badge(result.verdict), f" {result.size}" if _is_limited(result) else "")
    header = element("header", element("h4", place_of(claim)), element("span", verdict))
    return element(
        f"article.claim.{result.verdict}",
        header,
        formula(claim.statement),
        _facts(facts),
        id=anchor,
    )


def erratum_card(result: ClaimResult, anchor: str) -> Html:
    """The printed form, its correction and the counterexample. `anchor` is that of the claim."""
    claim = result.claim
    assert result.counterexample is not None, "the verdict `misprint` requires one"
    facts = [
        ("Printed", formula(claim.statement)),
        ("Correction", formula(claim.correction)),
        ("Counterexample", _counterexample(result.counterexample)),
        ("The correction is", _standing_of_correction(result)),
    ]
    title = element("h4", element("a", place_of(claim), href=f"#{anchor}"))
    return element(
        "article.erratum.misprint", title, element("p", prose(claim.explanation)), _facts(facts)
    )


def _is_limited(result: ClaimResult) -> bool:
    return result.verdict is Verdict.PROVED_TO_SIZE


def _facts(facts: list[tuple[str, str]]) -> Html:
    rows = (joined(element("dt", name), element("dd", value)) for name, value in facts if value)
    return element("dl", *rows)


def _work(check: Check) -> str:
    outcome = "does not apply" if check.outcome is Outcome.NOT_APPLICABLE else check.outcome.value
    digits = f" at {check.digits} digits" if check.digits else ""
    size = "".join(f", {name} ≤ {largest}" for name, largest in check.size or ())
    return f"{outcome}{digits}: {check.detail}{size}"


def _counterexample(example: Counterexample) -> Html:
    return joined(*(element("div", prose(line)) for line in lines_of(example)))


def _standing_of_correction(result: ClaimResult) -> str:
    methods = ", ".join(check.method for check in result.correction_checks)
    size = f" ({result.size})" if result.size else ""
    return f"{label(verdict_of(result.correction_checks))}{size}; methods: {methods}"
