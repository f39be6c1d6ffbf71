"""What the page and the errata both say."""

from ising_exact.verifier.engine.results import Counterexample, Verdict
from ising_exact.verifier.language.claims import Claim, Source

PAPER_AUTHOR = "A. Hucht"
PAPER_TITLE = (
    "The square lattice Ising model on the rectangle III: Hankel and Toeplitz determinants"
)
PAPER_ARXIV = "arXiv:2103.10776"

MEANINGS = {
    Verdict.PROVED: "exact, for all couplings, all u and all sizes that its conditions allow",
    Verdict.PROVED_TO_SIZE: "exact for all couplings and all u, at every size up to the one stated",
    Verdict.CHECKED: "agrees at sample points: evidence, not proof",
    Verdict.MISPRINT: "refuted as printed, with a counterexample, and the stated correction holds",
    Verdict.DEFINITION: "introduces a symbol and asserts nothing",
    Verdict.UNDECIDED: "neither confirmed nor refuted",
    Verdict.FAILED: "refuted without a correction that holds, or the judges disagree",
}

ERRATA_INTRODUCTION = (
    "Each formula below is false as printed, and true as corrected. The formulas are typeset from "
    "the expressions that were judged, so terms and factors may stand in another order than in the "
    "paper. A counterexample gives exact couplings z and t, and the two sides of the printed form; "
    "for matrices, one entry of each."
)

RULE = (
    "A formula is a misprint only if no choice of branches repairs it where the paper uses it: no "
    "sign of a root, no period of a logarithm or an inverse function, and neither of the two "
    "points u₁ of the soft mode. One that fails only on some branches holds with conditions."
)

CONDITIONS = (
    "A condition is a way in which a claim says less than the printed line: it is squared, taken "
    "modulo a period or on one branch, or confined to some points, modes, couplings or sizes. The "
    "quadrant is 0 < Re u < Re K, 0 < Im u < K'/2, and the mirrored one has −Re u for Re u. The "
    "soft mode is μ = 1 once M (sinh 2Kv cosh 2Kh − cosh 2Kv) > 1, where Kh and Kv are the "
    "horizontal and vertical couplings."
)

COQ = (
    "Each assertion of these lines has a Coq theorem in proofs/formal/; for a misprint, its "
    "correction has. It needs none of the methods above. A theorem on sn, cn and dn has the "
    "quadratic relations, the addition theorems and the definitions of section II among its "
    "hypotheses, and says nothing where a denominator vanishes."
)

NOTATION = (
    "The notation is the paper's, with principal roots and logarithms. The contour C is its four "
    "straight lines, which run anticlockwise round the zeros u_μ and their partners −u_μ; C_μ "
    "encloses the u_μ alone. A pole order is negative at a zero."
)


def place_of(claim: Claim) -> str:
    """Where a claim stands, as "(A.20)" or "the text after (III.25)"."""
    prefix = {Source.LINE: "", Source.TEXT: "text after ", Source.PROJECT: "extension of "}
    return claim.place or f"{prefix[claim.source]}({claim.equation})"


def lines_of(example: Counterexample) -> list[str]:
    """The point, the left side and the right side, as a book would print the numbers."""
    point = ", ".join(f"{name} = {value}" for name, value in example.point)
    lines = (f"at {point}", f"left = {example.left}", f"right = {example.right}")
    return [line.replace("*I", "i").replace("-", "−") for line in lines]


def label(verdict: Verdict) -> str:
    """A verdict as people write it."""
    return verdict.value.replace("_", " ")
