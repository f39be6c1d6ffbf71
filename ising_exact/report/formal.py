"""Which lines have a Coq theorem, and whether this run had Coq check it."""

from ising_exact.verifier.formal.build import TESTED
from ising_exact.verifier.verification import Verification


def coq_standing(verification: Verification, *, brief: bool = False) -> str:
    """In a sentence, or nothing if no claim has a theorem. Unless `brief`, it names the lines."""
    run, lines = verification.coq, verification.formal_lines
    if run is not None and run.error is not None:
        return f"Coq {run.version} REFUSED the proofs, so no theorem was checked."
    claims = sum(result.formal is not None for result in verification.claims)
    if not claims:
        return "No claim that was judged has a Coq theorem." if run is not None else ""
    covered = _counted(len(lines), "line")
    if not lines:
        covered = f"{_counted(claims, 'claim')}, but no whole line"
    elif not brief:
        covered += f" ({_counted(claims, 'claim')}): {', '.join(lines)}"
    if run is None:
        option = "" if brief else " (--formal)"
        return f"Coq theorems, not checked in this run{option}, state {covered}."
    return f"Coq {run.version} checked, in this run, theorems on {covered}."


def coq_in_full(verification: Verification) -> list[str]:
    """The same for the page and the table, with the versions that were tested."""
    standing = coq_standing(verification)
    return [f"{standing} They were tested with {TESTED}."] if standing else []


def theorem_in_words(name: str | None, verification: Verification) -> str:
    """As "I_13, checked in this run", or nothing."""
    state = "checked" if verification.coq_checked(name) else "not checked"
    return f"{name}, {state} in this run" if name else ""


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' if count != 1 else ''}"
