"""All that verdicts rest on, as plain data. The summary, the report and the JSON read it here."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from typing import Any

from ising_exact.verifier.engine.results import ClaimResult
from ising_exact.verifier.judges.exact.granted import GRANTED, Fact
from ising_exact.verifier.theorems.records import OutsideTheorem, ProofStep

CONTINUITY = (
    "An exact identity is shown at each size for all couplings outside a set of lower dimension. "
    "On that set, which may hold the critical temperature T_c and the threshold of the soft mode, "
    "it follows if both sides are continuous. No code checks that they are: the numerical judges "
    "only sample k = 1 and both sides of the threshold."
)
SOFTWARE = (
    "The checker of proofs, the judges and the translation of formulas that they share; SymPy's "
    "automatic simplification; FLINT and Arb."
)


@dataclass(frozen=True)
class Foundations:
    """What some verdicts take without proof, and how far their proofs were checked again.

    Attributes:
        theorems: The outside theorems that their proofs use, each with the coded forms that occur.
        granted: The facts that the exact judge takes for granted, if it had a part. Which of them
            a claim needs is not recorded, so these are all.
        continuity: What carries an exact verdict to T_c, if there is one.
        steps: The different steps of their proofs, with those of the lemmas and lines they cite.
        unsampled: Those steps that have no numerical check.
    """

    theorems: tuple[OutsideTheorem, ...]
    granted: tuple[Fact, ...]
    continuity: str | None
    steps: tuple[ProofStep, ...]
    unsampled: tuple[ProofStep, ...]

    @property
    def assumed_lines(self) -> dict[str, str]:
        """The lines of the paper that a theorem restates, each with the name of that theorem."""
        return {theorem.restates: theorem.name for theorem in self.theorems if theorem.restates}

    def to_json(self) -> dict[str, Any]:
        """The JSON form, in full."""
        return {
            "assumed_lines": self.assumed_lines,
            "theorems": [
                {**asdict(theorem), "forms": [asdict(form) for form in theorem.forms]}
                for theorem in self.theorems
            ],
            "granted": [fact._asdict() for fact in self.granted],
            "continuity": self.continuity,
            "software": SOFTWARE,
            "steps": len(self.steps),
            "steps_without_numerical_check": len(self.unsampled),
        }

    def names(self) -> list[str]:
        """A few words for each assumption."""
        return [
            *(f"({line})" for line in self.assumed_lines),
            *(theorem.name for theorem in self.theorems),
            *(["the exact judge's granted facts"] if self.granted else []),
            *(["continuity at T_c"] if self.continuity else []),
        ]


def foundations_of(results: Iterable[ClaimResult]) -> Foundations:
    """What these verdicts rest on, taken together."""
    theorems: dict[str, OutsideTheorem] = {}
    steps: dict[tuple[str, str, bool], ProofStep] = {}
    is_exact = False
    for result in results:
        checks = (*result.checks, *result.correction_checks)
        is_exact |= bool(result.proof) or any(check.method == "exact" for check in checks)
        if (proof := result.proof) is None:
            continue
        for theorem in proof.theorems:
            forms = (*theorems.get(theorem.name, theorem).forms, *theorem.forms)
            theorems[theorem.name] = replace(theorem, forms=tuple(dict.fromkeys(forms)))
        for part in (*proof.lemmas, *proof.cited, proof):
            odd_M = result.claim.domain.odd_M
            steps |= {(step.latex, step.where, odd_M): step for step in part.steps}
    return Foundations(
        tuple(sorted(theorems.values(), key=lambda theorem: theorem.name.lower())),
        tuple(GRANTED.values()) if is_exact else (),
        CONTINUITY if is_exact else None,
        tuple(steps.values()),
        tuple(step for step in steps.values() if not step.points),
    )
