"""Puts claims before the three judges, and turns their checks into verdicts."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import whole_number
from ising_exact.observables.arguments import read_execution
from ising_exact.runtime.turns import taking_turns
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, ClaimResult, NotApplicable, Outcome, Verdict
from ising_exact.verifier.judges.ball.judge import judge_by_balls
from ising_exact.verifier.judges.contour.judge import judge_by_contours
from ising_exact.verifier.judges.exact.judge import BY_EDGES, judge_exactly
from ising_exact.verifier.language.claims import Claim
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.proving import proof_by_edges, proof_of
from ising_exact.verifier.theorems.sampled import FalseStep

MAX_DIGITS = 2000
MAX_SEED = 2**64
_MOST_TASKS = 48
_SECONDS_A_CLAIM = 0.05  # beyond what each new process has to compute again
# How far the ball judge goes to exhibit a difference of which the exact judge is certain.
_DEEPER_DIGITS = (400, 4000)

JUDGES: dict[str, Callable[[Problem, int, int], Check]] = {
    "exact": lambda problem, _digits, _seed: judge_exactly(problem),
    "ball": judge_by_balls,
    "contour": judge_by_contours,
}


def judge(
    claims: Iterable[Claim],
    *,
    digits: int = 50,
    seed: int = 0,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> list[ClaimResult]:
    """The results of all three judges for each claim, in order.

    `claims` are `Claim` records. The numerical judges work to `digits` digits, at sample points
    that `seed` moves. The work runs on `workers` processes (by default one for each core) or on
    `executor`, and `progress` shows a bar.

    >>> from ising_exact.verifier import Eq, cn, dn, sn, u
    >>> true, false = Eq(sn(u).diff(u), cn(u) * dn(u)), Eq(cn(u), dn(u))
    >>> claims = [Claim("mine.1", true), Claim("mine.2", false)]
    >>> [(str(result.verdict), result.refuted) for result in judge(claims, workers=1)]
    [('proved', False), ('failed', True)]
    """
    digits, seed = checked_settings(digits, seed)
    records = list(claims) if isinstance(claims, Iterable) else [claims]
    for record in records:
        if not isinstance(record, Claim):
            raise InputError(f"expected a list of Claim records, and found {quoted(record)}")
    # Neighbours share matrices and the values at nodes, so a task is a run of them.
    length = len(records) // _MOST_TASKS + 1
    runs = [records[start : start + length] for start in range(0, len(records), length)]
    results = read_execution(workers, executor, progress).map(
        partial(_judge_run, digits=digits, seed=seed),
        runs,
        label="claims",
        seconds=_SECONDS_A_CLAIM * len(records),
    )
    return [result for run in results for result in run]


def _judge_run(claims: list[Claim], *, digits: int, seed: int) -> list[ClaimResult]:
    return [judge_claim(claim, digits=digits, seed=seed) for claim in claims]


def checked_settings(digits: object, seed: object) -> tuple[int, int]:
    """The digits and the seed, or an `InputError`."""
    return whole_number(digits, "digits", 1, MAX_DIGITS), whole_number(seed, "seed", 0, MAX_SEED)


@taking_turns
def judge_claim(claim: Claim, *, digits: int, seed: int) -> ClaimResult:
    """The verdict on one claim."""
    if claim.is_definition:
        return ClaimResult(claim, Verdict.DEFINITION, "")
    try:
        problem = Problem.of(claim.statement, claim.domain)
        corrected = claim.correction is not None and Problem.of(claim.correction, claim.domain)
    except NotApplicable as reason:
        skipped = tuple(Check(method, Outcome.NOT_APPLICABLE, str(reason)) for method in JUDGES)
        return ClaimResult(claim, Verdict.UNDECIDED, "", skipped=skipped)
    checks = _all_checks(problem, digits, seed)
    verdict = verdict_of(checks)
    result = ClaimResult(
        claim,
        verdict,
        problem.in_words(),
        checks=_applied(checks),
        skipped=tuple(check for check in checks if check.outcome is Outcome.NOT_APPLICABLE),
    )
    if corrected:
        checks = _all_checks(corrected, digits, seed)
        result = replace(result, correction_checks=_applied(checks))
    true = claim.correction if corrected else claim.statement
    try:
        result = _with_proof(result, true, corrected or problem, checks, seed)
    except FalseStep as reason:
        # The claim may be true, but the checker is at fault, and so no proof can be trusted.
        objection = Check("ball", Outcome.UNDECIDED, f"in its proof, {reason}")
        return replace(result, verdict=Verdict.FAILED, checks=(*result.checks, objection))
    if corrected:
        return replace(result, verdict=_verdict_on_misprint(result))
    if result.proof:
        return replace(result, verdict=Verdict.PROVED)
    is_unfounded = verdict is Verdict.PROVED and _is_by_edges(checks)
    return replace(result, verdict=Verdict.CHECKED) if is_unfounded else result


def _with_proof(
    result: ClaimResult, statement: Expression, problem: Problem, checks: Sequence[Check], seed: int
) -> ClaimResult:
    """Adds the proof for all sizes. It counts only if every judge that applies agrees with it."""
    verdict, sought = verdict_of(checks), (statement, problem.domain, result.equation, seed)
    if verdict is Verdict.PROVED and _is_by_edges(checks):
        return replace(result, proof=proof_of(*sought) or proof_by_edges(*sought))
    if verdict not in (Verdict.PROVED_TO_SIZE, Verdict.CHECKED):
        return result
    proof = proof_of(*sought)
    if proof is None:
        return result
    unbounded = replace(problem, domain=problem.domain.without_bounds())
    return replace(result, proof=proof, domain=unbounded.in_words())


def _is_by_edges(checks: Sequence[Check]) -> bool:
    """Whether the exact judge has relied on where the eigenvalues lie, which needs a proof."""
    return any(check.detail == BY_EDGES for check in checks)


def run_judge(method: str, problem: Problem, digits: int, seed: int) -> Check:
    """The check of one judge, which may be that it does not apply."""
    try:
        return JUDGES[method](problem, digits, seed)
    except NotApplicable as reason:
        return Check(method, Outcome.NOT_APPLICABLE, str(reason))


def _all_checks(problem: Problem, digits: int, seed: int) -> list[Check]:
    exact, ball, contour = (run_judge(method, problem, digits, seed) for method in JUDGES)
    for deeper in _DEEPER_DIGITS:
        if exact.outcome is Outcome.REFUTED and ball.outcome is Outcome.HOLDS and deeper > digits:
            ball = run_judge("ball", problem, deeper, seed)
    return [exact, ball, contour]


def _applied(checks: Sequence[Check]) -> tuple[Check, ...]:
    return tuple(check for check in checks if check.outcome is not Outcome.NOT_APPLICABLE)


def verdict_of(checks: Sequence[Check]) -> Verdict:
    """Every judge that applies must agree, and of them only `exact` proves."""
    outcomes = {check.outcome for check in _applied(checks)}
    if Outcome.REFUTED in outcomes:
        return Verdict.FAILED
    if outcomes != {Outcome.HOLDS}:
        return Verdict.UNDECIDED
    proof = next((check for check in _applied(checks) if check.method == "exact"), None)
    if proof is None:
        return Verdict.CHECKED
    return Verdict.PROVED if proof.size is None else Verdict.PROVED_TO_SIZE


def _verdict_on_misprint(result: ClaimResult) -> Verdict:
    """Every judge that applies must refute the printed form, and accept the correction."""
    printed = {check.outcome for check in result.checks}
    corrected = verdict_of(result.correction_checks)
    if Outcome.HOLDS in printed or corrected is Verdict.FAILED:
        return Verdict.FAILED
    is_refuted = printed == {Outcome.REFUTED} and result.counterexample is not None
    return (
        Verdict.MISPRINT if is_refuted and corrected is not Verdict.UNDECIDED else Verdict.UNDECIDED
    )
