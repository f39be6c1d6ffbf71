"""The proofs for all sizes, and the lemmas and outside theorems on which they rest."""

import re
from collections.abc import Iterable, Iterator, Mapping
from zlib import crc32

from ising_exact.report.markup import Html, displayed, element, formula, joined, prose
from ising_exact.report.symbols import new_symbols
from ising_exact.verifier.engine.results import ClaimResult
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.records import CheckedProof, ProofStep


def proof_of(
    proof: CheckedProof, lines: Mapping[str, str], statement: Expression | None = None
) -> Html:
    """The proof of `statement`, or a lemma, folded away. `lines` has each line's address."""
    count = len(proof.steps)
    parts = [element("summary", f"{count} step{'s' * (count > 1)}, for all sizes")]
    if symbols := new_symbols(proof, statement):
        parts.append(
            element("div.hypotheses", element("div.aside", "with"), *map(formula, symbols))
        )
    steps = element("ol.steps", *(_step(step, lines) for step in proof.steps))
    return element("details", *parts, steps)


def rests_on(proof: CheckedProof) -> Html:
    """Links to the outside theorems."""
    if not proof.theorems:
        return Html("algebra alone")
    links = (_link("theorem", name) for name in proof.rests_on)
    return Html("; ".join(links))


def foundations(results: Iterable[ClaimResult], lines: Mapping[str, str]) -> Iterator[Html]:
    """Each outside theorem and each lemma that some proof uses, once."""
    proofs = [result.proof for result in results if result.proof is not None]
    theorems = {theorem.name: theorem for proof in proofs for theorem in proof.theorems}
    lemmas = {lemma.title: lemma for proof in proofs for lemma in proof.lemmas}
    if not theorems and not lemmas:
        return
    yield element(
        "p",
        "A proof for all sizes stands with its claim. Each of its steps is an identity free of "
        "size that the exact method decides, an earlier claim, a lemma, or an outside theorem "
        "whose hypotheses were checked. The theorems themselves are taken from the literature.",
    )
    if theorems:
        yield element("h3", "Outside theorems")
    for name, theorem in sorted(theorems.items(), key=lambda pair: pair[0].lower()):
        yield element(
            "article.foundation",
            element("h4", prose(name)),
            element("p", prose(theorem.statement)),
            element("p.aside", prose(theorem.source)),
            id=_anchor("theorem", name),
        )
    if lemmas:
        yield element("h3", "Lemmas")
    for title, lemma in lemmas.items():
        yield element(
            "article.foundation",
            element("h4", prose(title)),
            displayed(lemma.steps[-1].latex),
            element("p.aside", prose(lemma.steps[-1].where)) if lemma.steps[-1].where else "",
            proof_of(lemma, lines),
            id=_anchor("lemma", title),
        )


def _anchor(kind: str, name: str) -> str:
    """Names may differ in their symbols alone, so a checksum follows the letters."""
    return "-".join([kind, *re.findall("[a-z0-9]+", name.lower()), f"{crc32(name.encode()):x}"])


def _link(kind: str, name: str) -> Html:
    return element("a", prose(name), href=f"#{_anchor(kind, name)}")


def _step(step: ProofStep, lines: Mapping[str, str]) -> Html:
    where = joined(prose(step.where), ": ") if step.where else ""
    cited = {title: _link("lemma", title) for title in step.lemmas}
    for number in lines.keys() & set(step.claims):
        cited[f"({number})"] = element("a", f"({number})", href=lines[number])
    if step.theorem:  # several are joined by "and"
        cited |= {name: _link("theorem", name) for name in step.theorem.split(" and ")}
    parts = [displayed(step.latex), element("div.aside", where, _linked(step.reason, cited))]
    # A hypothesis may have become 1 = 1 once its index was put in.
    if checked := [
        displayed(h) for h in step.hypotheses if len(set(h.split(" = "))) > 1 or " = " not in h
    ]:
        parts.append(element("div.hypotheses", element("div.aside", "checked for it:"), *checked))
    return element("li", *parts)


def _linked(reason: str, cited: Mapping[str, Html]) -> Html:
    """`reason`, with a link on each name that it cites. A name that it lacks follows it."""
    if not cited:
        return prose(reason)
    pattern = "|".join(map(re.escape, sorted(cited, key=len, reverse=True)))
    pieces = re.split(f"({pattern})", reason)
    pieces += [piece for name in sorted(cited) if name not in pieces for piece in ("; ", name)]
    return joined(*(cited.get(piece) or prose(piece) for piece in pieces))
