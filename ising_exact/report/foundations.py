"""The part of the page that says what the verdicts rest on."""

from collections.abc import Iterator, Mapping, Sequence

from ising_exact.report import answer
from ising_exact.report.markup import Html, displayed, element, formula, joined, prose
from ising_exact.report.proofs import anchor, proof_of
from ising_exact.report.symbols import own_symbols
from ising_exact.verifier.engine.results import ClaimResult
from ising_exact.verifier.foundations import SOFTWARE, Foundations, foundations_of
from ising_exact.verifier.language.typesetting import typeset
from ising_exact.verifier.paper import paper_claims
from ising_exact.verifier.theorems.records import CheckedProof, OutsideTheorem


def cited_lines(results: Sequence[ClaimResult]) -> list[CheckedProof]:
    """The claims that their proofs cite and that are not among them, each with its proof."""
    cited = {
        (proof.title, proof.steps[-1].latex): proof
        for result in results
        for proof in (result.proof.cited if result.proof else ())
    }
    titles = {title for title, _ in cited}
    for result in results:
        if (title := f"({result.equation})") in titles:
            claim = result.claim
            true = claim.statement if claim.correction is None else claim.correction
            cited.pop((title, typeset(true)), None)
    return list(cited.values())


def cited_addresses(results: Sequence[ClaimResult]) -> dict[str, str]:
    """Where the `cited_lines` of each number begin."""
    return {
        proof.title.strip("()"): f"#{_place(proof)}" for proof in reversed(cited_lines(results))
    }


def _place(proof: CheckedProof) -> str:
    return anchor("cited", proof.title, proof.steps[-1].latex)


def foundations(results: Sequence[ClaimResult], lines: Mapping[str, str]) -> Iterator[Html]:
    """Each assumption in full, and each lemma and line that some proof uses, once."""
    found = foundations_of(results)
    if not found.names():
        return
    yield element("p", prose(f"These verdicts assume {answer.assumptions(found)}."))
    yield element("p", f"They also trust this software. {SOFTWARE}")
    if found.steps:
        yield element(
            "p",
            "A proof for all sizes stands with its claim. Each of its steps is an identity free of "
            "size that the exact method decides, an earlier claim, a lemma, or an outside theorem "
            "whose hypotheses were checked. The theorems themselves are assumed, as they are "
            f"coded. {answer.sampled_steps(found)} The ball method confirms the others at small "
            "sizes; it encloses no contour integral and no pole order.",
        )
    if found.theorems:
        yield element("h3", "Outside theorems")
        yield from map(_theorem, found.theorems)
    yield from _unchecked(found)
    proofs = [result.proof for result in results if result.proof is not None]
    if lemmas := {lemma.title: lemma for proof in proofs for lemma in proof.lemmas}:
        yield element("h3", "Lemmas")
        yield from (_proved(one, anchor("lemma", title), lines) for title, one in lemmas.items())
    if cited := cited_lines(results):
        yield element("h3", "Other lines that the proofs cite")
        yield element("p", "Their proofs were checked, as a part of those that cite them.")
        yield from (_proved(proof, _place(proof), lines) for proof in cited)


def _theorem(theorem: OutsideTheorem) -> Html:
    forms = (
        joined(
            element("dt", element("code", form.name)),
            element("dd", prose(form.statement), element("div.aside", form.arguments)),
        )
        for form in theorem.forms
    )
    return element(
        "article.foundation",
        element("h4", prose(theorem.name)),
        element("p", prose(theorem.statement)),
        element("p.aside", prose(theorem.source)),
        joined(element("p", "As coded:"), element("dl", *forms)) if theorem.forms else "",
        *_restated(theorem.restates),
        id=anchor("theorem", theorem.name),
    )


def _restated(line: str) -> Iterator[Html]:
    claims = [c for c in paper_claims() if c.equation == line and not c.domain.odd_M]
    if claims:
        yield element("p", f"This is ({line}) in another basis, so the checker assumes that line:")
        printed, *same = claims
        yield formula(printed.statement)
        yield element("p", "The two right sides are proved equal, for all sizes:")
        for claim in same:
            yield from map(formula, (claim.statement, *own_symbols(claim.statement)))


def _unchecked(found: Foundations) -> Iterator[Html]:
    if found.continuity:
        yield element("h3", "Continuity", id="continuity")
        yield element("p", prose(found.continuity))
    if found.granted:
        yield element("h3", "What the exact method takes for granted", id="granted")
        yield element(
            "p",
            "Besides algebra, the residue theorem and the identity theorem, it uses these facts. "
            "A single claim needs only some of them.",
        )
        facts = (
            element("li", prose(fact.statement), " ", element("span.aside", prose(fact.source)))
            for fact in found.granted
        )
        yield element("ol", *facts)


def _proved(proof: CheckedProof, place: str, lines: Mapping[str, str]) -> Html:
    last = proof.steps[-1]
    return element(
        "article.foundation",
        element("h4", prose(proof.title)),
        displayed(last.latex),
        element("p.aside", prose(last.where)) if last.where else "",
        proof_of(proof, lines),
        id=place,
    )
