"""Which Coq theorem states which claim. A theorem is named after its claim."""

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


def listed_theorems() -> dict[str, tuple[str, ...]]:
    """All of them, by module."""
    modules = {**listed.OF_CLAIMS, **listed.OTHERS}
    return {m: (*listed.OF_CLAIMS.get(m, ()), *listed.OTHERS.get(m, ())) for m in modules}
