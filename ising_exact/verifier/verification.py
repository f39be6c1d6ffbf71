"""Verifies the paper and compares the routes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from ising_exact.observables.arguments import read_execution
from ising_exact.runtime.execution import Executor
from ising_exact.verifier.engine.results import ClaimResult, Verdict
from ising_exact.verifier.formal.build import coq_version
from ising_exact.verifier.formal.names import lines_with_theorems
from ising_exact.verifier.formal.run import FormalCheck, check_formally
from ising_exact.verifier.foundations import Foundations, foundations_of
from ising_exact.verifier.judging import checked_settings, judge
from ising_exact.verifier.language.claims import Source
from ising_exact.verifier.paper import select

if TYPE_CHECKING:
    from ising_exact.verifier.agreement.uniform import RouteComparison

# A line has the first of these verdicts that one of its claims has.
_WEAKEST_FIRST = (
    Verdict.FAILED,
    Verdict.UNDECIDED,
    Verdict.MISPRINT,
    Verdict.CHECKED,
    Verdict.PROVED_TO_SIZE,
    Verdict.PROVED,
    Verdict.DEFINITION,
)


@dataclass(frozen=True, repr=False)
class Verification:
    """The result of `verify`.

    Attributes:
        claims: The result of each claim, in the order of the paper.
        routes: The comparisons between the routes to Z.
        digits: The digits of the numerical judges.
        seed: The seed of their sample points.
        coq: What Coq said, if it was asked.
    """

    claims: tuple[ClaimResult, ...]
    routes: tuple[RouteComparison, ...]
    digits: int
    seed: int
    coq: FormalCheck | None = None

    @property
    def passed(self) -> bool:
        """Whether all routes agree, no claim is `failed` or `undecided`, and Coq did not refuse."""
        if self.coq is not None and self.coq.error is not None:
            return False
        return all(route.agree for route in self.routes) and all(c.passed for c in self.claims)

    @property
    def misprints(self) -> tuple[ClaimResult, ...]:
        """The claims that are false as printed, and true as corrected."""
        return tuple(result for result in self.claims if result.verdict is Verdict.MISPRINT)

    @property
    def lines(self) -> dict[str, Verdict]:
        """The verdict on each numbered line: the weakest among the claims printed on it."""
        found: dict[str, list[Verdict]] = {}
        for result in self.claims:
            if result.claim.source is Source.LINE:
                found.setdefault(result.equation, []).append(result.verdict)
        return {
            number: min(verdicts, key=_WEAKEST_FIRST.index) for number, verdicts in found.items()
        }

    @property
    def conditions(self) -> dict[str, tuple[str, ...]]:
        """The lines that were weakened, each with the forms in which it was judged.

        A form is the `conditions` of one claim, joined by commas. A weaker form of an equation
        does not count where the equation itself was judged too.
        """
        results = [result for result in self.claims if result.claim.source is Source.LINE]
        whole = {(r.equation, r.claim.printed) for r in results if not r.conditions}
        found: dict[str, list[str]] = {}
        for result in results:
            if (result.equation, result.claim.printed) not in whole:
                found.setdefault(result.equation, []).append(", ".join(result.conditions))
        return {number: tuple(dict.fromkeys(forms)) for number, forms in found.items()}

    @property
    def counts(self) -> dict[str, dict[str, int]]:
        """How many "lines" and how many "claims" have each verdict.

        "lines_with_conditions" and "claims_with_conditions" count the weakened ones among them.
        """
        lines = self.lines
        tallies = {
            "lines": Counter(lines.values()),
            "claims": Counter(result.verdict for result in self.claims),
            "lines_with_conditions": Counter(lines[number] for number in self.conditions),
            "claims_with_conditions": Counter(r.verdict for r in self.claims if r.conditions),
        }
        return {kind: {v.value: tally[v] for v in Verdict} for kind, tally in tallies.items()}

    @property
    def foundations(self) -> Foundations:
        """All that these verdicts assume, and how many steps of their proofs were not sampled."""
        return foundations_of(self.claims)

    @property
    def formal_lines(self) -> dict[str, tuple[str, ...]]:
        """The numbered lines on which each assertion has a Coq theorem, with those theorems."""
        return lines_with_theorems(result.claim for result in self.claims)

    def coq_checked(self, theorem: str | None) -> bool:
        """Whether Coq checked the theorem of this name in this run."""
        return self.coq is not None and theorem in self.coq.theorems

    def to_json(self) -> dict[str, Any]:
        """What `ising-exact verify --format json` prints."""
        weakened, formal = self.conditions, self.formal_lines
        return {
            "passed": self.passed,
            "digits": self.digits,
            "seed": self.seed,
            "counts": self.counts,
            "lines": {
                number: {
                    "verdict": verdict.value,
                    "conditions": list(weakened.get(number, ())),
                    "formal": list(formal.get(number, ())),
                }
                for number, verdict in self.lines.items()
            },
            "routes": [asdict(route) for route in self.routes],
            "claims": [
                {
                    **result.to_json(),
                    "assumes": foundations_of([result]).names(),
                    "formal": result.formal,
                    "formal_checked": self.coq_checked(result.formal),
                }
                for result in self.claims
            ],
            "foundations": self.foundations.to_json(),
            "coq": self.coq and self.coq.to_json(),
        }

    def __repr__(self) -> str:
        counts = self.counts
        weakened = counts["claims_with_conditions"]
        tally = ", ".join(
            f"{n} {verdict}"
            + (f" ({weakened[verdict]} with conditions)" if weakened[verdict] else "")
            for verdict, n in counts["claims"].items()
            if n
        )
        routes = f"; {len(self.routes)} comparisons of routes" if self.routes else ""
        state = "passed" if self.passed else "NOT passed"
        return f"<Verification {state}: {tally or 'no claims'}{routes}>"


def verify(
    only: str | Iterable[str] | None = None,
    *,
    digits: int = 50,
    seed: int = 0,
    formal: bool = False,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Verification:
    """Judges the paper's claims, and compares the routes to Z with one another.

    Args:
        only: Sections ("A"), equations ("A.16", "III.27") and "routes". The default is all.
        digits: The digits to which the two numerical judges compare, up to 2000.
        seed: Moves their sample points.
        formal: Whether Coq also checks the theorems of these claims, which may take minutes.
        workers: The processes that the claims run on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> verify("A.20", workers=1)
    <Verification passed: 2 proved, 1 misprint>
    """
    digits, seed = checked_settings(digits, seed)
    claims, with_routes = select(only)
    if formal:
        coq_version()  # a missing Coq is reported before any work is spent
    options: dict[str, Any] = {"workers": workers, "executor": executor, "progress": progress}
    routes: list[RouteComparison] = []
    if with_routes:
        from ising_exact.verifier.agreement.uniform import compare_routes

        routes = compare_routes(digits=digits, seed=seed, **options)
    results = judge(claims, digits=digits, seed=seed, **options)
    coq = None
    if formal:
        cited = (theorem.formal for theorem in foundations_of(results).theorems)
        names = {*cited, *(result.formal for result in results)}
        coq = check_formally(None if only is None else names, read_execution(**options))
    return Verification(tuple(results), tuple(routes), digits, seed, coq)
