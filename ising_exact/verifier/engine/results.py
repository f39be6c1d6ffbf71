"""What the judges found, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from ising_exact.verifier.formal.names import theorem_of
from ising_exact.verifier.language.claims import Claim, equation_text
from ising_exact.verifier.theorems.records import CheckedProof


class Verdict(StrEnum):
    """The verdict on a claim, from the strongest to the worst."""

    PROVED = "proved"
    PROVED_TO_SIZE = "proved_to_size"
    CHECKED = "checked"
    MISPRINT = "misprint"
    DEFINITION = "definition"
    UNDECIDED = "undecided"
    FAILED = "failed"


class Outcome(StrEnum):
    """What one judge says of one equation."""

    HOLDS = "holds"
    REFUTED = "refuted"
    UNDECIDED = "undecided"  # it applies, but met a NaN, a wide ball or no admissible point
    NOT_APPLICABLE = "not_applicable"


class NotApplicable(Exception):
    """Raised inside a judge that cannot handle an expression. The message says why."""


@dataclass(frozen=True)
class Counterexample:
    """A point at which the two sides differ.

    Attributes:
        point: The name of each variable with its value, an exact number in text.
        left: The value of the left side there, to the digit in which the two differ.
        right: That of the right side.
    """

    point: tuple[tuple[str, str], ...]
    left: str
    right: str

    def __str__(self) -> str:
        where = ", ".join(f"{name} = {value}" for name, value in self.point)
        return f"at {where}: left = {self.left}, right = {self.right}"

    def to_json(self) -> dict[str, Any]:
        """The JSON form."""
        return {"point": dict(self.point), "left": self.left, "right": self.right}


@dataclass(frozen=True)
class Check:
    """The work of one judge.

    Attributes:
        method: "exact", "ball" or "contour".
        outcome: What it says of the equation.
        detail: What it compared, or why it does not apply.
        digits: The digits to which it compared; None for `exact`.
        size: The largest sizes that `exact` reached, such as (("L", 4), ("M", 8)); None if it
            covers all sizes.
        counterexample: Where it found the two sides to differ.
    """

    method: str
    outcome: Outcome
    detail: str
    digits: int | None = None
    size: tuple[tuple[str, int], ...] | None = None
    counterexample: Counterexample | None = None

    def to_json(self) -> dict[str, Any]:
        """The JSON form."""
        record: dict[str, Any] = {
            "method": self.method,
            "digits": self.digits,
            "outcome": self.outcome.value,
            "detail": self.detail,
        }
        return record if self.size is None else {**record, "size": dict(self.size)}


def qualified(verdict: str, conditions: Sequence[str]) -> str:
    """A verdict with its conditions, as "proved [squared]"."""
    return f"{verdict} [{', '.join(conditions)}]" if conditions else verdict


@dataclass(frozen=True, repr=False)
class ClaimResult:
    """The verdict on a claim, and the evidence.

    Attributes:
        claim: What was judged.
        verdict: What the checks add up to.
        domain: Where the claim is asserted, in words.
        checks: Those of the judges that apply to the statement as printed.
        skipped: Those of the judges that do not.
        correction_checks: Those of the correction, for a misprint.
        proof: The proof for all sizes, if the claim needs and has one; for a misprint, that of
            its correction.
    """

    claim: Claim
    verdict: Verdict
    domain: str
    checks: tuple[Check, ...] = ()
    skipped: tuple[Check, ...] = ()
    correction_checks: tuple[Check, ...] = ()
    proof: CheckedProof | None = None

    @property
    def equation(self) -> str:
        """The claim's number."""
        return self.claim.equation

    @property
    def conditions(self) -> tuple[str, ...]:
        """Each way in which the claim is weaker than the printed line. Empty if there is none."""
        if self.proof is None:
            return self.claim.conditions
        return replace(self.claim, domain=self.claim.domain.without_bounds()).conditions

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The outside theorems that its proof uses, directly or through other claims."""
        return self.proof.rests_on if self.proof else ()

    @property
    def formal(self) -> str | None:
        """The name of its Coq theorem, if it has one; for a misprint, that of its correction."""
        return theorem_of(self.claim)

    @property
    def passed(self) -> bool:
        """False for `failed` and `undecided`, which make `verify` exit with status 1."""
        return self.verdict not in (Verdict.FAILED, Verdict.UNDECIDED)

    @property
    def refuted(self) -> bool:
        """Whether a judge showed the statement to be false, and none proved it."""
        proved = any(c.method == "exact" and c.outcome is Outcome.HOLDS for c in self.checks)
        return not proved and any(check.outcome is Outcome.REFUTED for check in self.checks)

    @property
    def counterexample(self) -> Counterexample | None:
        """Where the statement is false; the ball judge's certified point, if it has one."""
        return next((c.counterexample for c in self.checks if c.counterexample), None)

    @property
    def size(self) -> str | None:
        """How far the proof went, as "L ≤ 4, M ≤ 8"; for a misprint, that of its correction."""
        if self.proof is not None:
            return None
        checks = self.correction_checks or self.checks
        sizes = next((c.size for c in checks if c.size and c.outcome is Outcome.HOLDS), None)
        return (sizes and ", ".join(f"{name} ≤ {largest}" for name, largest in sizes)) or None

    def to_json(self) -> dict[str, Any]:
        """The JSON form."""
        record: dict[str, Any] = {
            "equation": self.equation,
            "verdict": self.verdict.value,
            "checks": [check.to_json() for check in self.checks],
            "statement": self.claim.text,
            "source": self.claim.source.value,
            "domain": self.domain,
            "conditions": list(self.conditions),
            "rests_on": list(self.rests_on),
        }
        if self.proof is not None:
            record["proof"] = self.proof.to_json()
        if self.size:
            record["size"] = self.size
        if self.claim.note:
            record["note"] = self.claim.note
        if self.claim.erratum:
            record["erratum"] = self.claim.erratum
            record["note"] = self.claim.explanation
        if self.claim.place:
            record["place"] = self.claim.place
        if self.counterexample:
            record["counterexample"] = self.counterexample.to_json()
        if self.claim.correction is not None:
            record["correction"] = equation_text(self.claim.correction)
            record["correction_checks"] = [check.to_json() for check in self.correction_checks]
        return record

    def __str__(self) -> str:
        evidence = self.counterexample or self.size
        verdict = qualified(self.verdict.value, self.conditions)
        return f"({self.equation}) {verdict}" + (f", {evidence}" if evidence else "")

    def __repr__(self) -> str:
        return f"<ClaimResult {self}>"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(str(self))
