"""The definitions of the symbols that a proof uses and the paper does not have."""

from collections.abc import Iterator
from functools import cache

import sympy

from ising_exact.verifier.language.claims import Source
from ising_exact.verifier.language.notation import Defines, Expression, Named
from ising_exact.verifier.language.typesetting import typeset
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems.outside.listed import Use
from ising_exact.verifier.theorems.proving import all_proofs, dependencies
from ising_exact.verifier.theorems.records import CheckedProof
from ising_exact.verifier.theorems.steps import Step


def new_symbols(proof: CheckedProof, statement: Expression | None = None) -> list[Expression]:
    """The definitions that `proof` needs. It is that of `statement`, a lemma or a cited line."""
    key = proof.title if statement is None else statement.args
    source = _sources().get(key) or _cited_line(proof)
    if source is None:
        return []
    parts = (part for s in proof.steps for part in (s.latex, *s.hypotheses, *s.conclusions))
    return _defined(
        {name for step in dependencies(source) for name in _names(step)}, " ".join(parts)
    )


def own_symbols(equation: Expression) -> list[Expression]:
    """The definitions that an equation of our own needs."""
    return _defined(equation.atoms(Named), typeset(equation))


def _defined(names: set[Named], shown: str) -> list[Expression]:
    names -= _of_the_paper()
    found: list[Expression] = []
    while needed := sorted((name for name in names if str(name.args[1]) in shown), key=str):
        names -= set(needed)
        found += [Defines(name, name.meaning()) for name in needed]
        shown = " ".join(typeset(name.meaning()) for name in needed)
    return found


def _cited_line(proof: CheckedProof) -> Step | None:
    on_line = (step for step in _sources().values() if f"({step.line})" == proof.title)
    return next((s for s in on_line if typeset(s.statement) == proof.steps[-1].latex), None)


def _names(step: Step) -> Iterator[Named]:
    arguments = (part for use in step.reasons if isinstance(use, Use) for part in use.arguments)
    for part in (step.statement, *arguments):
        if isinstance(part, sympy.Basic):
            yield from part.atoms(Named)


@cache
def _sources() -> dict[object, Step]:
    """The lemmas by title, and the proofs of claims by statement."""
    steps = [step for proof in all_proofs() for step in dependencies(proof)]
    lemmas: dict[object, Step] = {step.title: step for step in steps if step.title}
    return lemmas | {proof.statement.args: proof for proof in reversed(all_proofs())}


@cache
def _of_the_paper() -> frozenset[Named]:
    printed = (claim for claim in paper_claims() if claim.source is not Source.PROJECT)
    return frozenset(name for claim in printed for name in claim.statement.atoms(Named))
