"""Tests the verifier: each judge that accepts a claim must reject all of its mutants.

`python -m ising_exact.verifier.mutation [A III.27 ...]` runs them, and exits 1 on a survivor.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from ising_exact.errors import InputError
from ising_exact.runtime.execution import Execution
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable, Outcome
from ising_exact.verifier.judging import JUDGES, run_judge
from ising_exact.verifier.language.claims import Claim, equation_text
from ising_exact.verifier.language.notation import Eq, Expression
from ising_exact.verifier.mutation.changes import Mutant, mutants_of
from ising_exact.verifier.paper import select

DIGITS, SEED = 50, 0

# True mutants that the exact judge cannot reach, by equation and change, each with the reason.
KNOWN_EQUIVALENT = {
    ("D.3b", "3 for 2"): "the line says that the product is 1, so its cube is 1 like its square",
}


class Fate(StrEnum):
    """What became of a mutant."""

    REFUTED = "refuted by every judge that applies to it"
    EQUIVALENT = "true as well: proved by the exact judge, or listed with a reason"
    SURVIVED = "SURVIVED"


class Trial(NamedTuple):
    """A mutant of the claim with the number `equation`, the judges' outcomes, and its fate."""

    equation: str
    mutant: Mutant
    outcomes: dict[str, Outcome]
    fate: Fate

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
    found = set(outcomes.values()) - {Outcome.NOT_APPLICABLE}
    fate = Fate.REFUTED if found == {Outcome.REFUTED} else Fate.SURVIVED
    if found == {Outcome.HOLDS} and mutant.parts:
        is_proved = outcomes["exact"] is Outcome.HOLDS
        is_known = (claim.equation, mutant.change) in KNOWN_EQUIVALENT
        if is_proved or is_known or any(_are_equal(claim, *pair) for pair in mutant.parts):
            fate = Fate.EQUIVALENT
    return Trial(claim.equation, mutant, outcomes, fate)


def _are_equal(claim: Claim, original: Expression, changed: Expression) -> bool:
    """Whether the exact judge proves that a change to a subexpression changed nothing."""
    with suppress(InputError, NotApplicable):  # it may have an index that is bound further out
        problem = Problem.of(Eq(original, changed), claim.domain)
        return run_judge("exact", problem, DIGITS, SEED).outcome is Outcome.HOLDS
    return False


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
