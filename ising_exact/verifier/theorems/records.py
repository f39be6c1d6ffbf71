"""A proof that the checker has accepted, as plain data."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class CodedForm:
    """One form of a theorem, as the checker applies it: what it takes, and what it then says."""

    name: str
    arguments: str
    statement: str


@dataclass(frozen=True)
class OutsideTheorem:
    """An entry of the list of theorems. `statement` is plain text.

    `forms` are those that a proof uses. If it `restates` a line of the paper, that line is assumed.
    `formal` is the Coq theorem that proves it, if there is one.
    """

    name: str
    statement: str
    source: str
    forms: tuple[CodedForm, ...] = ()
    restates: str = ""
    formal: str = ""


@dataclass(frozen=True)
class ProofStep:
    """One line of a proof.

    `where` gives the ranges of its indices. It follows from the earlier `steps`, counted from 1,
    from the `claims` with these numbers and from the `lemmas` with these titles: by `theorem`,
    whose checked `hypotheses` are in LaTeX, or else by algebra. `reason` says all that in words.
    `conclusions` are the theorem's, and `points` those at which the ball judge confirms the step.
    """

    latex: str
    where: str
    reason: str
    steps: tuple[int, ...] = ()
    claims: tuple[str, ...] = ()
    lemmas: tuple[str, ...] = ()
    theorem: str | None = None
    hypotheses: tuple[str, ...] = ()
    conclusions: tuple[str, ...] = ()
    points: int = 0


@dataclass(frozen=True)
class CheckedProof:
    """A proof for all sizes, whose last step is the statement.

    `theorems` and `lemmas` are all that it rests on, directly or through claims and lemmas. Each
    lemma comes after those that it cites, and lists no lemmas itself. Equal titles mean one lemma.
    `cited` are the proofs of the claims that it rests on, in the same way.
    """

    title: str
    steps: tuple[ProofStep, ...]
    theorems: tuple[OutsideTheorem, ...] = ()
    lemmas: tuple["CheckedProof", ...] = ()
    cited: tuple["CheckedProof", ...] = ()

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The names of the outside theorems."""
        return tuple(theorem.name for theorem in self.theorems)

    def to_json(self) -> list[dict[str, Any]]:
        """The JSON form of the steps."""
        return [
            {"latex": s.latex, "where": s.where, "reason": s.reason, "points": s.points}
            for s in self.steps
        ]
