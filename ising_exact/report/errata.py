"""Writes the errata in Markdown: `python -m ising_exact.report.errata docs/errata.md`."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence

from ising_exact.errors import ComputationError
from ising_exact.report import answer, wording
from ising_exact.report.manual import write_page
from ising_exact.report.markup import markdown, markdown_table
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.judging import judge, run_judge
from ising_exact.verifier.language.claims import Claim, Source
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.language.typesetting import typeset
from ising_exact.verifier.paper import paper_claims

_DIGITS, _SEED = 50, 0  # those of `verify`, so that both show the same counterexamples


def errata_markdown() -> str:
    """The page. It has no date and no timing, and its points are seeded, so it never varies."""
    claims = paper_claims()
    misprints = [claim for claim in claims if claim.correction is not None]
    head, rest = answer.main_result(
        judge(filter(answer.is_main_result, claims), digits=_DIGITS, seed=_SEED, workers=1)
    )
    rows = [(answer.places_of(alike), words) for words, alike in answer.errata(misprints).items()]
    blocks = [
        "# Errata",
        "<!-- Written by `make errata` from the claims in proofs/. Do not edit. -->",
        f"**{head}** {markdown(rest)}",
        f"These are the misprints in {wording.PAPER_AUTHOR}, *{wording.PAPER_TITLE}*, "
        f"{wording.PAPER_ARXIV}, under the numbers of that preprint:",
        markdown_table(("Place", "Erratum"), rows),
        markdown(wording.RULE),
        wording.ERRATA_INTRODUCTION,
        markdown(wording.NOTATION),
        markdown(wording.CONDITIONS),
        "`make verify` judges each correction, and its report says by which methods and up to "
        "which size.",
        *(block for claim in misprints for block in _entry(claim)),
        "## No misprints, but true only with conditions",
        "As printed, and with principal branches, these hold only in part. "
        "[Verification](verification.md#results) lists the forms in which each line holds.",
        markdown_table(("Place", "Remark"), _limited(claims)),
    ]
    return "\n\n".join(blocks) + "\n"


def _limited(claims: Iterable[Claim]) -> list[tuple[str, str]]:
    """The places of the paper that have each remark on their conditions."""
    places: dict[str, dict[str, None]] = {}
    for claim in claims:
        is_printed = claim.source is Source.LINE or claim.weakens is not None
        if is_printed and claim.correction is None and claim.note and claim.conditions:
            places.setdefault(claim.note, {})[wording.place_of(claim)] = None
    return [(", ".join(alike), words) for words, alike in places.items()]


def _entry(claim: Claim) -> Iterator[str]:
    problem = Problem.of(claim.statement, claim.domain)
    checks = (run_judge(method, problem, _DIGITS, _SEED) for method in ("ball", "contour"))
    example = next((check.counterexample for check in checks if check.counterexample), None)
    place = wording.place_of(claim)
    if example is None:
        raise ComputationError(f"no counterexample to {place} was found: run ising-exact verify")
    yield f"## {place[0].upper()}{place[1:]}"
    yield markdown(f"In short: {claim.explanation}.")
    yield "Printed:"
    yield _math(claim.statement)
    yield f"Correction ({markdown(problem.in_words())}):"
    yield _math(claim.correction)
    if claim.conditions:
        yield f"Conditions: {markdown(', '.join(claim.conditions))}."
    where, *values = map(markdown, wording.lines_of(example))
    yield f"Counterexample {where}: {', '.join(values)}."


def _math(equation: Expression) -> str:
    r"""A block for GitHub, whose MathJax forbids \operatorname."""
    latex = re.sub(
        r"\\operatorname\{([^{}]*)\}", r"\\mathop{\\mathrm{\1}}\\nolimits", typeset(equation)
    )
    return f"```math\n{latex}\n```"


def main(arguments: Sequence[str]) -> int:
    """Writes the one file named, and returns the exit status."""
    return write_page("errata", arguments, lambda _path: errata_markdown())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
