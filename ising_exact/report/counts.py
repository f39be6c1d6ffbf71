"""Puts the counts into the manual: `python -m ising_exact.report.counts docs/verification.md`."""

import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from ising_exact.errors import ComputationError, InputError
from ising_exact.report import answer
from ising_exact.report.manual import write_page
from ising_exact.report.markup import markdown, markdown_table
from ising_exact.report.wording import label
from ising_exact.verifier.engine.results import Verdict
from ising_exact.verifier.verification import Verification, verify

START, END = "<!-- Written by `make counts`. Do not edit. -->", "<!-- End of the counts. -->"
_BLOCK = re.compile(f"{re.escape(START)}.*?{re.escape(END)}", re.DOTALL)


def with_counts(page: str, verification: Verification) -> str:
    """`page` with these results between its two marks."""
    if not verification.passed:
        raise ComputationError("the verification did not pass: run ising-exact verify")
    lines = verification.lines
    header, *rows = answer.count_rows(verification)
    blocks = [
        markdown(" ".join([*answer.main_result(verification.claims), *answer.basis(verification)])),
        markdown_table(header, [(name.replace("  ", "of these, "), *rest) for name, *rest in rows]),
    ]
    for verdict in (Verdict.PROVED_TO_SIZE, Verdict.CHECKED):
        if numbers := [number for number in lines if lines[number] is verdict]:
            blocks.append(f"Only {label(verdict)}: {_listed(numbers)}.")
    formal = verification.formal_lines
    blocks.append(f"{len(formal)} lines have [Coq theorems](trust.md): {_listed(formal)}.")
    alike: dict[tuple[Verdict, tuple[str, ...]], list[str]] = {}
    for number, forms in verification.conditions.items():
        alike.setdefault((lines[number], forms), []).append(number)
    weakened = [
        (_listed(numbers), label(verdict), "; ".join(forms))
        for (verdict, forms), numbers in alike.items()
    ]
    blocks.append(markdown_table(("Lines with conditions", "Verdict", "Forms judged"), weakened))
    return _BLOCK.sub(lambda _: "\n\n".join([START, *blocks, END]), page)


def _listed(numbers: Iterable[str]) -> str:
    return ", ".join(f"({number})" for number in numbers)


def _refreshed(path: str) -> str:
    page = Path(path).read_text("utf-8", errors="replace") if Path(path).is_file() else ""
    if not _BLOCK.search(page):
        raise InputError(f"give a page with the marks {START} and {END}")
    return with_counts(page, verify(progress=sys.stderr.isatty()))


def main(arguments: Sequence[str]) -> int:
    """Judges the whole paper, rewrites the one page named, and returns the exit status."""
    return write_page("counts", arguments, _refreshed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
