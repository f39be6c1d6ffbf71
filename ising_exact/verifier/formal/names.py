"""Which Coq theorem states which claim. A theorem is named after its claim."""

from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path

from ising_exact.verifier.language.claims import Claim, Source
from ising_exact.verifier.paper import paper_claims

listed = import_module("ising_exact.proofs.formal.listed")
SOURCES = Path(str(listed.__file__)).parent

_SUFFIXES = {Source.LINE: "", Source.TEXT: "_text", Source.PROJECT: "_ours"}


@cache
def named_claims() -> dict[str, Claim]:
    """The paper's claims, by the name that a theorem on each would have.

    A_15_2 is the second assertion of (A.15), I_3_text_1 the first of the text after (I.3),
    III_22_ours the project's own, and III_23a_odd that for odd M. A definition has a name only on
    a line that asserts nothing.
    """
    groups: dict[str, list[Claim]] = {}
    for claim in paper_claims():
        suffix = "_odd" if claim.domain.odd_M else _SUFFIXES[claim.source]
        groups.setdefault(claim.equation.replace(".", "_") + suffix, []).append(claim)
    named = {}
    for stem, claims in groups.items():
        claims = [claim for claim in claims if not claim.is_definition] or claims
        for number, claim in enumerate(claims, 1):
            named[stem if len(claims) == 1 else f"{stem}_{number}"] = claim
    return named


def listed_theorems(*, others: bool = True) -> dict[str, list[str]]:
    """By module: those that state a claim, and the others."""
    theorems: dict[str, list[str]] = {}
    for module, names in (*listed.OF_CLAIMS.items(), *(listed.OTHERS.items() if others else ())):
        theorems.setdefault(module, []).extend(names.split())
    return theorems


def theorem_of(claim: Claim) -> str | None:
    """The name of the Coq theorem that states this claim, or the correction of this misprint."""
    return _by_content().get(_content(claim))


def _content(claim: Claim) -> object:
    return claim.statement, claim.correction, claim.domain


@cache
def _by_content() -> dict[object, str]:
    """The paper may repeat an equation under another number, and a user's may bear any."""
    names = (name for names in listed_theorems(others=False).values() for name in names)
    return {_content(named_claims()[name]): name for name in names}


def lines_with_theorems(claims: Iterable[Claim]) -> dict[str, tuple[str, ...]]:
    """The numbered lines of these on which every assertion has a theorem, and those theorems."""
    theorems: dict[str, dict[str | None, None]] = {}
    judged = [claim for claim in claims if claim.source is Source.LINE]
    for claim in judged:
        theorems[claim.equation] = {}
    # The whole line as the paper has it, and whatever else was judged under its number.
    for claim in (*named_claims().values(), *(c for c in judged if not c.is_definition)):
        if claim.source is Source.LINE and claim.equation in theorems:
            theorems[claim.equation][theorem_of(claim)] = None
    return {n: (*filter(None, names),) for n, names in theorems.items() if names and all(names)}
