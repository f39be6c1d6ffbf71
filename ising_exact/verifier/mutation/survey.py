"""Tests the verifier: each judge that accepts a claim must reject all of its mutants.

`python -m ising_exact.verifier.mutation [A III.27 ...]` runs them, and exits 1 on a survivor.
With `--proofs`, a mutant meets the claim's proof for all sizes alone, which must not fit it.
"""

import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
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
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.proving import accepted_proof, require_accepted

DIGITS, SEED = 50, 0

# True mutants that the exact judge cannot reach, by equation and change, each with the reason.
KNOWN_EQUIVALENT = {
    ("D.3b", "3 for 2"): "the line says that the product is 1, so its cube is 1 like its square",
}


class Fate(StrEnum):
    """What became of a mutant."""

    REFUTED = "refuted by every judge that applies to it"
    UNPROVED = "rejected by the checker of proofs, with no judge asked"
    EQUIVALENT = "true as well: proved by the exact judge, or listed with a reason"
    SURVIVED = "SURVIVED"


class Trial(NamedTuple):
    """A mutant of the claim with the number `equation`, the judges' outcomes, and its fate."""

    equation: str
    mutant: Mutant
    outcomes: dict[str, Outcome]
    fate: Fate
    is_proved: bool = False

    def __str__(self) -> str:
        outcomes = ", ".join(f"{method}: {outcome}" for method, outcome in self.outcomes.items())
        outcomes += ", proof: accepted" if self.is_proved else ""
        changed = equation_text(self.mutant.equation)
        return f"({self.equation}) {self.mutant.change}: {changed} [{outcomes}]"


def true_form(claim: Claim) -> Expression:
    """The equation to mutate: for a misprint, its correction."""
    return claim.statement if claim.correction is None else claim.correction


def proof_fits(claim: Claim, equation: Expression) -> bool:
    """Whether the checker accepts the reasons in the claim's proof for this other equation."""
    proof = accepted_proof(true_form(claim), claim.domain, claim.equation)
    with suppress(NotProved):
        if proof is not None:
            require_accepted(replace(proof, statement=equation), equation, claim.domain)
            return True
    return False


def try_proof(claim: Claim, mutant: Mutant) -> Trial:
    """Puts one mutant before the checker. The judges see it only if that accepts it."""
    if proof_fits(claim, mutant.equation):
        return try_mutant(claim, mutant)
    return Trial(claim.equation, mutant, {}, Fate.UNPROVED)


def try_mutant(claim: Claim, mutant: Mutant) -> Trial:
    """Puts one mutant before all the judges and the checker."""
    problem = Problem.of(mutant.equation, claim.domain)
    outcomes = {method: run_judge(method, problem, DIGITS, SEED).outcome for method in JUDGES}
    found = set(outcomes.values()) - {Outcome.NOT_APPLICABLE}
    fits = proof_fits(claim, mutant.equation)
    fate = Fate.REFUTED if found == {Outcome.REFUTED} and not fits else Fate.SURVIVED
    if found == {Outcome.HOLDS} and mutant.parts:
        is_proved = outcomes["exact"] is Outcome.HOLDS
        is_known = (claim.equation, mutant.change) in KNOWN_EQUIVALENT
        if is_proved or is_known or any(_are_equal(claim, *pair) for pair in mutant.parts):
            fate = Fate.EQUIVALENT
    return Trial(claim.equation, mutant, outcomes, fate, fits)


def _are_equal(claim: Claim, original: Expression, changed: Expression) -> bool:
    """Whether the exact judge proves that a change to a subexpression changed nothing."""
    with suppress(InputError, NotApplicable):  # it may have an index that is bound further out
        problem = Problem.of(Eq(original, changed), claim.domain)
        return run_judge("exact", problem, DIGITS, SEED).outcome is Outcome.HOLDS
    return False


def try_all(claim: Claim) -> list[Trial]:
    """Puts every mutant of a claim before all the judges."""
    return [try_mutant(claim, mutant) for mutant in mutants_of(true_form(claim))]


def try_all_on_proof(claim: Claim) -> list[Trial]:
    """Puts every mutant of a claim before the checker, if the claim has a proof."""
    if accepted_proof(true_form(claim), claim.domain, claim.equation) is None:
        return []
    return [try_proof(claim, mutant) for mutant in mutants_of(true_form(claim))]


def main(arguments: Sequence[str]) -> int:
    """Prints the tally, then the mutants that were not refuted. Returns the exit status."""
    only = [argument for argument in arguments if argument != "--proofs"]
    trial_of = try_all_on_proof if "--proofs" in arguments else try_all
    try:
        claims = [claim for claim in select(only or None)[0] if not claim.is_definition]
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    batches = Execution(progress=sys.stderr.isatty()).map(trial_of, claims, label="claims")
    trials = [trial for batch in batches for trial in batch]
    for fate in (Fate.EQUIVALENT, Fate.SURVIVED):
        for trial in trials:
            if trial.fate is fate:
                print(fate.name.lower(), trial)
    print(f"\n{len(trials)} mutants of {sum(map(bool, batches))} claims")
    fates = Counter(trial.fate for trial in trials)
    for fate in Fate:
        print(f"{fates[fate]:6}  {fate}")
    for method in JUDGES:
        outcomes = Counter(trial.outcomes.get(method) for trial in trials)
        print(f"{method}: " + ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome))
    return int(fates[Fate.SURVIVED] > 0)
