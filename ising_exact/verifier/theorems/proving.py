"""Finds the proof of a claim by its statement, has it checked, and writes it out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module

import sympy

from ising_exact.model.regime import Regime
from ising_exact.verifier.language.domains import Domain
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.language.quantities import L
from ising_exact.verifier.language.typesetting import typeset
from ising_exact.verifier.theorems.algebra.integers import NotProved
from ising_exact.verifier.theorems.algebra.terms import NotZero, Statement, with_step
from ising_exact.verifier.theorems.checker import checker, inside
from ising_exact.verifier.theorems.location import LOCATION
from ising_exact.verifier.theorems.outside.listed import FORMS, Use, as_coded
from ising_exact.verifier.theorems.records import CheckedProof, ProofStep
from ising_exact.verifier.theorems.sampled import confirmed_points
from ising_exact.verifier.theorems.steps import Step, cited_step

_MODULES = (
    "transfer",
    "spectrum",
    "eigenvectors",
    "polynomials",
    "hankel",
    "moments",
    "contours",
    "location",
    "signs",
    "remarks",
)


@cache
def all_proofs() -> tuple[Step, ...]:
    """Those of `ising_exact.proofs.all_sizes`."""
    modules = (import_module(f"ising_exact.proofs.all_sizes.{name}") for name in _MODULES)
    return tuple(proof for module in modules for proof in module.PROOFS)


def require_accepted(proof: Step, statement: Expression, domain: Domain) -> None:
    """Raises `NotProved` unless the checker takes it for a proof of that, on all of the domain."""
    if proof.statement.args != statement.args or (
        isinstance(proof.statement, NotZero) != isinstance(statement, NotZero)
    ):
        raise NotProved("the proof ends in another statement")
    judge = checker(domain.odd_M)
    ranges = [*domain.without_bounds().ranges, *([(L, 2, sympy.oo, 2)] if domain.even_L else [])]
    case = inside(judge.sizes, ranges)
    accepted = judge.accepted(proof)
    if not (
        all(map(case.covers, accepted.statement.ranges)) and {*domain.regimes} <= accepted.regimes
    ):
        raise NotProved("the proof covers only a part of the domain")
    # Only continuity leads to k = 1, and only from the regimes beside it.
    beside = accepted.regimes & {Regime.DISORDERED, Regime.ORDERED}
    if set(domain.regimes) <= {Regime.CRITICAL} or (
        Regime.CRITICAL in domain.regimes and not beside
    ):
        raise NotProved("a proof may leave out exceptional couplings, and k = 1 might be such")


def require_proof(proof: Step, statement: Expression, domain: Domain, seed: int = 0) -> None:
    """Raises `NotProved` unless the checker accepts it, and the ball judge finds no step false."""
    require_accepted(proof, statement, domain)
    for step in dependencies(proof):
        _confirmed_points(step, domain.odd_M, seed)


def _confirmed_points(step: Step, odd_M: bool, seed: int) -> int:
    accepted = checker(odd_M).accepted(step)
    for statement in accepted.on_the_way:  # a step may be true at small sizes for a false reason
        confirmed_points(statement, accepted.regimes, odd_M, seed)
    return confirmed_points(Statement(step.statement, step.ranges), accepted.regimes, odd_M, seed)


def accepted_proof(statement: Expression, domain: Domain, line: str = "") -> Step | None:
    """The first proof of this statement that the checker accepts. That of `line` is tried first."""
    candidates = [proof for proof in all_proofs() if proof.statement.args == statement.args]
    for proof in sorted(candidates, key=lambda proof: proof.line != line):
        with suppress(NotProved):
            require_accepted(proof, statement, domain)
            return proof
    return None


def proof_of(statement: Expression, domain: Domain, line: str, seed: int) -> CheckedProof | None:
    """The proof of a statement for all sizes, if the checker accepts one.

    Raises `FalseStep` if the ball judge contradicts one of its steps.
    """
    proof = accepted_proof(statement, domain, line)
    if proof is None:
        return None
    steps = _written(proof, domain.odd_M, seed)
    return _with_foundations(f"({proof.line})", steps, proof, domain.odd_M, seed)


def proof_by_edges(
    statement: Expression, domain: Domain, line: str, seed: int
) -> CheckedProof | None:
    """What a sign rests on that the exact judge has read at the u_μ, if all of that is proved."""
    proofs = [accepted_proof(formula, on) for formula, on, _ in LOCATION]
    accepted = [proof for proof in proofs if proof is not None]
    if len(accepted) < len(proofs):
        return None
    lines = tuple(dict.fromkeys(proof.line for proof in accepted))
    reason = "by the exact judge, from where the eigenvalues lie: " + ", ".join(
        map("({})".format, lines)
    )
    points = confirmed_points(
        Statement(statement, domain.ranges), frozenset(domain.regimes), odd_M=False, seed=seed
    )
    only_step = ProofStep(typeset(statement), "", reason, claims=lines, points=points)
    whole = Step(statement, tuple(accepted))
    return _with_foundations(f"({line})", (only_step,), whole, odd_M=False, seed=seed)


def _with_foundations(
    title: str, steps: tuple[ProofStep, ...], proof: Step, odd_M: bool, seed: int
) -> CheckedProof:
    below = dict.fromkeys(s for cited in _cited(proof) for s in dependencies(cited))
    reasons = (reason for s in (*below, proof) for reason in s.reasons)
    theorems = as_coded(reason.function for reason in reasons if isinstance(reason, Use))
    named = (s for s in below if s.title and not s.line)
    lemmas = (CheckedProof(s.title, _written(s, odd_M, seed)) for s in named)
    cited = (CheckedProof(f"({s.line})", _written(s, odd_M, seed)) for s in below if s.line)
    return CheckedProof(title, steps, theorems, tuple(lemmas), tuple(cited))


def _cited(step: Step) -> Iterator[Step]:
    return (cited_step(reason) for reason in step.reasons if not isinstance(reason, Use))


@cache
def dependencies(step: Step) -> tuple[Step, ...]:
    """A step and all that it rests on, each after those that it cites."""
    return (*dict.fromkeys(s for cited in _cited(step) for s in dependencies(cited)), step)


def _own_steps(step: Step) -> list[Step]:
    unnamed = (cited for cited in _cited(step) if not (cited.title or cited.line))
    return [*dict.fromkeys(s for cited in unnamed for s in _own_steps(cited)), step]


@cache
def _written(proof: Step, odd_M: bool, seed: int) -> tuple[ProofStep, ...]:
    own = _own_steps(proof)
    return tuple(_written_step(step, own, odd_M, seed) for step in own)


def _written_step(step: Step, own: list[Step], odd_M: bool, seed: int) -> ProofStep:
    cited = list(dict.fromkeys(_cited(step)))
    numbers = tuple(sorted(own.index(s) + 1 for s in cited if s in own))
    claims = tuple(dict.fromkeys(s.line for s in cited if s.line))
    lemmas = tuple(s.title for s in cited if s.title and not s.line)
    instances = checker(odd_M).accepted(step).instances
    names = " and ".join(dict.fromkeys(FORMS[use.function].name for use, _ in instances))
    hypotheses = (
        _in_latex(formula, ranges)
        for _, instance in instances
        for formula, ranges in (
            *instance.hypotheses,
            *((f, on.ranges) for f, on in instance.judged),
        )
        if len(set(formula.args)) == len(formula.args)
    )
    sources = [
        *(f"step {number}" for number in numbers),
        *(f"({line}) for odd M" if odd_M else f"({line})" for line in claims),
        *(f"“{title}”" for title in lemmas),
    ]
    reason = f"by {names or ('the exact judge' if step.judged_on else 'algebra')}" + (
        ", from " + ", ".join(sources) if sources else ""
    )
    return ProofStep(
        typeset(step.statement),
        "; ".join(map(_range_in_words, step.ranges)),
        reason,
        numbers,
        claims,
        lemmas,
        names or None,
        tuple(dict.fromkeys(hypotheses)),
        tuple(_in_latex(*known) for _, instance in instances for known in instance.conclusions),
        _confirmed_points(step, odd_M, seed),
    )


def _in_latex(formula: Expression, ranges: Sequence[Expression]) -> str:
    return typeset(formula) + "".join(map(_range_in_latex, ranges))


def _range_in_words(limits: Expression) -> str:
    index, first, last, stride = limits
    values = f"{index} ≥ {first}" if last == sympy.oo else f"{index} = {first} … {last}"
    return values + (f" in steps of {stride}" if stride != 1 else "")


def _range_in_latex(limits: Expression) -> str:
    index, first, last, stride = with_step(limits)
    values = [first] if stride == 1 else [first, first + stride]
    shown = ", ".join(map(typeset, values))
    if last != first:
        shown += r", \dots" + ("" if last == sympy.oo else f", {typeset(last)}")
    return rf",\quad {typeset(index)} = {shown}"
