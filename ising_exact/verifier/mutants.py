"""Tests the verifier: each judge that accepts a claim must reject all of its mutants.

`python -m ising_exact.verifier.mutants [A III.27 ...]` runs them, and exits 1 on a survivor.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from ising_exact.arithmetic.execution import Execution
from ising_exact.errors import InputError
from ising_exact.verifier.claims import Claim, equation_text
from ising_exact.verifier.judging import JUDGES, run_judge
from ising_exact.verifier.mutation import Mutant, mutants_of
from ising_exact.verifier.notation import Expression
from ising_exact.verifier.paper import select
from ising_exact.verifier.problem import Problem
from ising_exact.verifier.results import Outcome

DIGITS, SEED = 50, 0


class Fate(StrEnum):
    """What became of a mutant."""

    REFUTED = "refuted by every judge that applies to it"
    EQUIVALENT = "proved by the exact judge to be true as well"
    SURVIVED = "SURVIVED"


class Trial(NamedTuple):
    """A mutant of the claim with the number `equation`, and the outcome for each judge."""

    equation: str
    mutant: Mutant
    outcomes: dict[str, Outcome]

    @property
    def fate(self) -> Fate:
        """A mutant that some judge accepts survives, unless it is proved and none objects."""
        found = set(self.outcomes.values()) - {Outcome.NOT_APPLICABLE}
        if found == {Outcome.REFUTED}:
            return Fate.REFUTED
        is_proved = found == {Outcome.HOLDS} and self.outcomes["exact"] is Outcome.HOLDS
        return Fate.EQUIVALENT if is_proved and not self.mutant.is_gross else Fate.SURVIVED

    def __str__(self) -> str:
        outcomes = ", ".join(f"{method}: {outcome}" for method, outcome in self.outcomes.items())
        changed = equation_text(self.mutant.equation)
        return f"({self.equation}) {self.mutant.change}: {changed} [{outcomes}]"


def true_form(claim: Claim) -> Expression:
    """The equation to mutate: for a misprint, its correction."""
    return claim.statement if claim.correction is None else claim.correction


def try_mutant(claim: Claim, mutant: Mutant) -> Trial:
    """Puts one mutant before all the judges."""
    problem = Problem.of(mutant.equation, claim.domain)
    outcomes = {method: run_judge(method, problem, DIGITS, SEED).outcome for method in JUDGES}
    return Trial(claim.equation, mutant, outcomes)


def try_all(claim: Claim) -> list[Trial]:
    """Puts every mutant of a claim before all the judges."""
    return [try_mutant(claim, mutant) for mutant in mutants_of(true_form(claim))]


def main(only: Sequence[str]) -> int:
    """Prints the tally, then the mutants that were not refuted. Returns the exit status."""
    try:
        claims = [claim for claim in select(only or None)[0] if not claim.is_definition]
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    batches = Execution(progress=sys.stderr.isatty()).map(try_all, claims, label="claims")
    trials = [trial for batch in batches for trial in batch]
    for fate in (Fate.EQUIVALENT, Fate.SURVIVED):
        for trial in trials:
            if trial.fate is fate:
                print(fate.name.lower(), trial)
    print(f"\n{len(trials)} mutants of {len(claims)} claims")
    fates = Counter(trial.fate for trial in trials)
    for fate in Fate:
        print(f"{fates[fate]:6}  {fate}")
    for method in JUDGES:
        outcomes = Counter(trial.outcomes[method] for trial in trials)
        print(f"{method}: " + ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome))
    return int(fates[Fate.SURVIVED] > 0)


if __name__ == "__main__":
    # Workers have to find the task under the module's own name.
    from ising_exact.verifier import mutants

    sys.exit(mutants.main(sys.argv[1:]))
