"""The plain answer, with which the summary, the page and the errata all open."""

from collections.abc import Iterable, Sequence

from ising_exact.errors import plural
from ising_exact.report.wording import label, place_of
from ising_exact.verifier.engine.results import ClaimResult, Verdict, qualified
from ising_exact.verifier.foundations import Foundations, foundations_of
from ising_exact.verifier.language.claims import Claim, Source
from ising_exact.verifier.theorems.outside.listed import KAUFMAN
from ising_exact.verifier.verification import Verification

MAIN_LINE, MAIN_RESULT = "III.23a", "Z = Z₁ det H"


def is_main_result(claim: Claim) -> bool:
    """Whether it is the paper's theorem, Z = Z₁ det H."""
    return claim.equation == MAIN_LINE and claim.source is Source.LINE and not claim.is_definition


def main_result(results: Iterable[ClaimResult], *, brief: bool = False) -> tuple[str, str]:
    """Whether the main result stands, how far that was shown, and on what it rests."""
    name = f"{MAIN_RESULT}, ({MAIN_LINE}),"
    result = next((result for result in results if is_main_result(result.claim)), None)
    if result is None:
        return "The main result was not judged.", f"{name} is not among the lines chosen."
    weakened = f", but only with the conditions: {', '.join(result.conditions)}"
    end = (weakened if result.conditions else "") + "."
    if assumed := assumptions(foundations_of([result]), brief=brief):
        end += " Its Coq theorem assumes nothing." if result.formal else ""
        end += f" The judges' proof assumes {assumed}."
    if result.verdict is Verdict.PROVED:
        reach = "for all couplings, every L and every even M"
        return "The main result stands.", f"{name} is proved {reach}{end}"
    if result.verdict is Verdict.PROVED_TO_SIZE:
        reach = f"for all couplings, but only for {result.size}"
        return "The main result stands as far as it was judged.", f"{name} is proved {reach}{end}"
    if result.verdict is Verdict.CHECKED:
        return "The main result is not proved.", f"{name} agrees at sample points{end}"
    standing = "is not confirmed" if result.verdict is Verdict.UNDECIDED else "does not stand"
    return f"The main result {standing}.", f"The verdict on {name} is: {label(result.verdict)}."


def assumptions(found: Foundations, *, brief: bool = False) -> str:
    """All that is assumed, as the end of a sentence. If `brief`, theorems are only counted."""
    parts = []
    for theorem in filter(lambda theorem: theorem.restates, found.theorems):
        proved = " and Coq proves" if theorem.formal else ""
        line = f"({theorem.restates})"
        parts.append(line if brief else f"{line}, which {theorem.name} only restates{proved}")
    if others := [theorem for theorem in found.theorems if not theorem.restates]:
        counted = plural(len(others), "more outside theorem" if parts else "outside theorem")
        names = f" as coded ({', '.join(theorem.name for theorem in others)})"
        if formal := sum(bool(theorem.formal) for theorem in others):
            names += f", {formal} of them proved in Coq"
        parts.append(counted if brief else counted + names)
    if found.granted:
        facts = f"{len(found.granted)} granted facts"
        parts.append(facts if brief else f"the exact judge's {facts}")
    if found.continuity:
        parts.append("continuity at T_c" if brief else "continuity at T_c, which no code checks")
    return "; and ".join(filter(None, ("; ".join(parts[:-1]), *parts[-1:])))


def sampled_steps(found: Foundations) -> str:
    """How many steps of the proofs the ball judge could not confirm."""
    count, total = len(found.unsampled), len(found.steps)
    verb = "has" if count == 1 else "have"
    return f"Of {plural(total, 'proof step')}, {count} {verb} no numerical check."


def basis(verification: Verification, *, brief: bool = False) -> list[str]:
    """What `main_result` leaves unsaid of the foundations."""
    found, sentences = verification.foundations, []
    main = foundations_of(r for r in verification.claims if is_main_result(r.claim))
    if not main.names() and found.names():
        sentences.append(f"The verdicts assume {assumptions(found, brief=brief)}.")
    elif more := [name for name in found.names() if name not in main.names()]:
        named = f"assume {len(more)} more" if brief else f"also assume {', '.join(more)}"
        sentences.append(f"Other lines {named}.")
    if KAUFMAN.restates in verification.lines.keys() - found.assumed_lines.keys():
        sentences.append(f"For larger sizes ({KAUFMAN.restates}) rests on {KAUFMAN.source}.")
    return sentences + ([sampled_steps(found)] if found.steps else [])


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
