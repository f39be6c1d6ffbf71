"""Writes the errata in Markdown: `python -m ising_exact.report.errata docs/errata.md`."""

import re
import sys
from collections.abc import Iterator, Sequence

from ising_exact.arithmetic.files import atomic_file, check_writable
from ising_exact.errors import ComputationError, InputError
from ising_exact.report import wording
from ising_exact.verifier.judging import judge
from ising_exact.verifier.notation import Expression
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.results import ClaimResult, Verdict
from ising_exact.verifier.typesetting import typeset


def errata_markdown(*, workers: int | None = None) -> str:
    """The page. It has no date and no timing, and its points are seeded, so it never varies."""
    suspects = [claim for claim in paper_claims() if claim.correction is not None]
    results = judge(suspects, workers=workers)
    for result in results:
        if result.verdict is not Verdict.MISPRINT:
            raise ComputationError(
                f"({result.equation}) is {result.verdict}, not a proven misprint"
            )
    return "\n\n".join(_blocks(results)) + "\n"


def _blocks(results: Sequence[ClaimResult]) -> Iterator[str]:
    yield "# Errata"
    yield "<!-- Written by `make errata` from the claims in proofs/. Do not edit. -->"
    yield (
        f"Misprints in {wording.PAPER_AUTHOR}, *{wording.PAPER_TITLE}*, {wording.PAPER_ARXIV}, "
        "under the numbers of that preprint. [Verification](verification.md) explains the methods."
    )
    yield wording.ERRATA_INTRODUCTION
    rows = (f"| {wording.place_of(r.claim)} | {_literal(r.claim.note)} |" for r in results)
    yield "\n".join(["| Place | Correction |", "|---|---|", *rows])
    for result in results:
        claim = result.claim
        place = wording.place_of(claim)
        yield f"## {place[0].upper()}{place[1:]}"
        yield "Printed:"
        yield _math(claim.statement)
        yield "Correction:"
        yield _math(claim.correction)
        facts = (
            f"Domain: {result.domain}.",
            f"Counterexample {result.counterexample}.".replace("*I", "i"),
            f"The correction is {wording.standing_of_correction(result)}.",
        )
        yield "\n".join(f"- {_literal(fact)}" for fact in facts)


def _literal(text: str) -> str:
    """`text` with the marks that Markdown would act on escaped."""
    return re.sub(r"[\\`*_|$<\[]", r"\\\g<0>", text)


def _math(equation: Expression) -> str:
    r"""A block for GitHub, whose MathJax forbids \operatorname."""
    latex = re.sub(
        r"\\operatorname\{([^{}]*)\}", r"\\mathop{\\mathrm{\1}}\\nolimits", typeset(equation)
    )
    return f"```math\n{latex}\n```"


def main(arguments: Sequence[str]) -> int:
    """Writes the one file named, and returns the exit status."""
    try:
        if len(arguments) != 1 or arguments[0].startswith("-"):
            raise InputError("give one file name, such as docs/errata.md")
        check_writable(arguments[0])
        text = errata_markdown()
        with atomic_file(arguments[0]) as file:
            file.write(text.encode())
    except (InputError, ComputationError) as error:
        print(f"errata: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
