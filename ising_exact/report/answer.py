"""The plain answer, with which the summary, the page and the errata all open."""

from collections.abc import Iterable, Sequence

from ising_exact.report.wording import label, place_of
from ising_exact.verifier.engine.results import ClaimResult, Verdict, qualified
from ising_exact.verifier.language.claims import Claim, Source
from ising_exact.verifier.verification import Verification

MAIN_LINE, MAIN_RESULT = "III.23a", "Z = Z₁ det H"


def is_main_result(claim: Claim) -> bool:
    """Whether it is the paper's theorem, Z = Z₁ det H."""
    return claim.equation == MAIN_LINE and claim.source is Source.LINE and not claim.is_definition


def main_result(results: Iterable[ClaimResult]) -> tuple[str, str]:
    """Whether the main result stands, and how far that was shown."""
    name = f"{MAIN_RESULT}, ({MAIN_LINE}),"
    result = next((result for result in results if is_main_result(result.claim)), None)
    if result is None:
        return "The main result was not judged.", f"{name} is not among the lines chosen."
    weakened = f", but only with the conditions: {', '.join(result.conditions)}"
    end = (weakened if result.conditions else "") + "."
    if result.verdict is Verdict.PROVED:
        count = len(result.rests_on)
        basis = f", from {count} outside theorem{'s' * (count > 1)}" if count else ""
        reach = f"for all couplings, every L and every even M{basis}"
        return "The main result stands.", f"{name} is proved {reach}{end}"
    if result.verdict is Verdict.PROVED_TO_SIZE:
        reach = f"for all couplings, but only for {result.size}"
        return "The main result stands as far as it was judged.", f"{name} is proved {reach}{end}"
    if result.verdict is Verdict.CHECKED:
        return "The main result is not proved.", f"{name} agrees at sample points{end}"
    standing = "is not confirmed" if result.verdict is Verdict.UNDECIDED else "does not stand"
    return f"The main result {standing}.", f"The verdict on {name} is: {label(result.verdict)}."


def errata(misprints: Iterable[Claim]) -> dict[str, list[Claim]]:
    """What should change, in plain words, and the claims that need that change."""
    found: dict[str, list[Claim]] = {}
    for claim in misprints:
        found.setdefault(claim.erratum or claim.note or "see its correction", []).append(claim)
    return found


def places_of(claims: Sequence[Claim]) -> str:
    """Where they stand, as "(III.27), (III.28)"."""
    return ", ".join(map(place_of, claims))


def verdict_in_words(result: ClaimResult) -> str:
    """As "proved to size (M ≤ 8) [n < M]"."""
    size = f" ({result.size})" if result.verdict is Verdict.PROVED_TO_SIZE else ""
    return qualified(label(result.verdict) + size, result.conditions)


def count_rows(verification: Verification) -> list[tuple[str, ...]]:
    """The counts as a table with a header: a column for each verdict that occurs."""
    counts = verification.counts
    verdicts = [verdict for verdict in Verdict if counts["claims"][verdict]]
    names = {
        "lines": "numbered lines",
        "lines_with_conditions": "  with conditions",
        "claims": "claims",
        "claims_with_conditions": "  with conditions",
    }
    rows = [("", "all", *map(label, verdicts))]
    for kind, name in names.items():
        if total := sum(counts[kind].values()):
            rows.append((name, str(total), *(str(counts[kind][verdict]) for verdict in verdicts)))
    return rows


def outcome(verification: Verification) -> tuple[str, str]:
    """Whether the run passed, and on what that depends."""
    sentences = []
    if verification.claims:
        count = sum(not result.passed for result in verification.claims)
        subject = {0: "No claim is", 1: "1 claim is"}.get(count, f"{count} claims are")
        sentences.append(f"{subject} failed or undecided.")
    if routes := verification.routes:
        agreeing = sum(route.agree for route in routes)
        sentences.append(f"The routes agree in {agreeing} of {len(routes)} comparisons.")
    return "Passed." if verification.passed else "Not passed.", " ".join(sentences)
