"""One claim, or one erratum, as a piece of the page."""

from collections.abc import Mapping, Sequence

from ising_exact.report.markup import Html, element, formula, joined, prose
from ising_exact.report.proofs import proof_of, rests_on
from ising_exact.report.wording import label, lines_of, place_of
from ising_exact.verifier.engine.results import Check, ClaimResult, Counterexample, Outcome, Verdict
from ising_exact.verifier.judging import verdict_of


def badge(verdict: Verdict) -> Html:
    """A verdict, in its colour."""
    return element(f"span.badge.{verdict}", label(verdict))


def claim_card(
    result: ClaimResult, anchor: str, lines: Mapping[str, str] | None = None, theorem: str = ""
) -> Html:
    """The claim as judged, with its verdict, its evidence and the words on its Coq `theorem`.

    `lines` are as for `proof_of`.
    """
    claim = result.claim
    facts: list[tuple[str, str]] = [
        ("Note", prose(claim.explanation)),
        ("Domain", prose(result.domain)),
    ]
    proof = [("Rests on", rests_on(result)), ("Coq theorem", theorem)]
    if result.proof is not None:
        proved = claim.statement if claim.correction is None else claim.correction
        proof.insert(0, ("Proof", proof_of(result.proof, lines or {}, proved)))
    facts += proof if claim.correction is None else []
    facts += [(check.method, _work(check)) for check in result.checks or result.skipped]
    if result.counterexample:
        facts.append(("Counterexample", _counterexample(result.counterexample)))
    if claim.correction is not None:
        facts.append(("Correction", formula(claim.correction)))
        facts += [(check.method, _work(check)) for check in result.correction_checks]
        facts += proof
    size = f" {result.size}" if result.verdict is Verdict.PROVED_TO_SIZE else ""
    verdict = element("span", badge(result.verdict), size, _conditions(result))
    return element(
        f"article.claim.{result.verdict}" + (".conditional" if result.conditions else ""),
        element("header", element("h4", place_of(claim)), verdict),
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
    return element(
        "article.erratum.misprint",
        element("h4", element("a", place_of(claim), href=f"#{anchor}")),
        element("p", prose(f"{claim.explanation}." if claim.explanation else "")),
        _facts(facts),
        id=f"erratum-{anchor}",
    )


def _conditions(result: ClaimResult) -> Html:
    marks = (element("span.condition", prose(words)) for words in result.conditions)
    return joined(*(joined(" ", mark) for mark in marks))


def _facts(facts: Sequence[tuple[str, str]]) -> Html:
    rows = (joined(element("dt", name), element("dd", value)) for name, value in facts if value)
    return element("dl", *rows)


def _work(check: Check) -> Html:
    outcome = "does not apply" if check.outcome is Outcome.NOT_APPLICABLE else check.outcome.value
    digits = f" at {check.digits} digits" if check.digits else ""
    size = "".join(f", {name} ≤ {largest}" for name, largest in check.size or ())
    return prose(f"{outcome}{digits}: {check.detail}{size}")


def _counterexample(example: Counterexample) -> Html:
    return joined(*(element("div", prose(line)) for line in lines_of(example)))


def _standing_of_correction(result: ClaimResult) -> Html:
    methods = ", ".join(check.method for check in result.correction_checks)
    verdict = Verdict.PROVED if result.proof else verdict_of(result.correction_checks)
    size = f" ({result.size})" if result.size else ""
    return joined(label(verdict) + size, _conditions(result), f"; methods: {methods}")
