"""The proofs for all sizes, step by step."""

import re
from collections.abc import Mapping
from zlib import crc32

from ising_exact.errors import plural
from ising_exact.report.markup import Html, displayed, element, formula, joined, prose
from ising_exact.report.symbols import new_symbols
from ising_exact.verifier.engine.results import ClaimResult
from ising_exact.verifier.foundations import foundations_of
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.records import CheckedProof, ProofStep


def proof_of(
    proof: CheckedProof, lines: Mapping[str, str], statement: Expression | None = None
) -> Html:
    """The proof of `statement`, a lemma or a cited line. `lines` has each line's address."""
    count = len(proof.steps)
    parts = [element("summary", f"{plural(count, 'step')}, for all sizes")]
    if symbols := new_symbols(proof, statement):
        parts.append(
            element("div.hypotheses", element("div.aside", "with"), *map(formula, symbols))
        )
    steps = element("ol.steps", *(_step(step, lines) for step in proof.steps))
    return element("details", *parts, steps)


def rests_on(result: ClaimResult) -> Html:
    """Links to all that a verdict assumes."""
    found = foundations_of([result])
    links = [
        joined(_link("theorem", one.name), f", which is ({one.restates})" if one.restates else "")
        for one in found.theorems
    ]
    if found.granted:
        links.append(element("a", "the granted facts", href="#granted"))
    if found.continuity:
        links.append(element("a", prose("continuity at T_c"), href="#continuity"))
    return Html("; ".join(links))


def anchor(kind: str, name: str, content: str = "") -> str:
    """Names may differ in their symbols alone, so a checksum follows the letters."""
    checksum = crc32((name + content).encode())
    return "-".join([kind, *re.findall("[a-z0-9]+", name.lower()), f"{checksum:x}"])


def _link(kind: str, name: str) -> Html:
    return element("a", prose(name), href=f"#{anchor(kind, name)}")


def _step(step: ProofStep, lines: Mapping[str, str]) -> Html:
    where = joined(prose(step.where), ": ") if step.where else ""
    cited = {title: _link("lemma", title) for title in step.lemmas}
    for number in lines.keys() & set(step.claims):
        cited[f"({number})"] = element("a", f"({number})", href=lines[number])
    if step.theorem:  # several are joined by "and"
        cited |= {name: _link("theorem", name) for name in step.theorem.split(" and ")}
    sampled = f"; confirmed at {step.points} points" if step.points else "; no numerical check"
    reason = element("div.aside", where, _linked(step.reason, cited), sampled)
    parts = [displayed(step.latex), reason]
    # A hypothesis may have become 1 = 1 once its index was put in.
    if checked := [
        displayed(h) for h in step.hypotheses if len(set(h.split(" = "))) > 1 or " = " not in h
    ]:
        parts.append(element("div.hypotheses", element("div.aside", "checked for it:"), *checked))
    if given := list(map(displayed, dict.fromkeys(step.conclusions))):
        parts.append(element("div.hypotheses", element("div.aside", "it then gives:"), *given))
    return element("li", *parts)


def _linked(reason: str, cited: Mapping[str, Html]) -> Html:
    """`reason`, with a link on each name that it cites. A name that it lacks follows it."""
    if not cited:
        return prose(reason)
    pattern = "|".join(map(re.escape, sorted(cited, key=len, reverse=True)))
    pieces = re.split(f"({pattern})", reason)
    pieces += [piece for name in sorted(cited) if name not in pieces for piece in ("; ", name)]
    return joined(*(cited.get(piece) or prose(piece) for piece in pieces))
