"""The couplings, sizes and indices at which an equation is judged, and how it fails there."""

from collections.abc import Iterator
from dataclasses import dataclass

from ising_exact.elliptic import context
from ising_exact.elliptic.numbers import Number
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Counterexample
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.language.domains import Region

GUARD_DIGITS = 30
SHOWN_DIGITS = 12
ELLIPTIC = {"jacobi", "amplitude", "arcsn"}
BY_CONTOUR = {"eigenvalue", "eigenvalue_point", "loop", "pole_order"}
_INDICES_A_SITE = 2


class Disagreement(Exception):
    """Carries the counterexample out of the loops. The message says what differs."""

    def __init__(self, how: str, counterexample: Counterexample) -> None:
        super().__init__(how)
        self.counterexample = counterexample


@dataclass(frozen=True)
class Case:
    """One choice of couplings, sizes and indices. `sample` has a point for each variable too."""

    problem: Problem
    site: Site
    sample: Scope
    digits: int
    seed: int

    def disagreement(self, how: str, sample: Scope, left: Number, right: Number) -> Disagreement:
        """The two values are written with enough digits to differ."""
        gap = abs(left - right) / max(abs(left), abs(right))
        shown = max(SHOWN_DIGITS, 3 - int(context(15).log10(gap)))
        point = sampling.description(self.site, sample)
        values = number_text(left, shown), number_text(right, shown)
        return Disagreement(how, Counterexample(point, *values))


def cases_of(problem: Problem, digits: int, seed: int) -> Iterator[Case]:
    """Each regime, with M/2 even and odd if a size occurs."""
    sites = [
        s for s in sampling.sites(problem.domain, seed, edges=False) if s.regime in problem.regimes
    ]
    if problem.variables.isdisjoint({"L", "M"}):
        sites = sites[: len(problem.regimes)]
    if not problem.constants & {"z", "t", "k"} and not problem.kinds & (ELLIPTIC | BY_CONTOUR):
        sites = list({site.M: site for site in sites}.values())  # the couplings play no part
    for turn, site in enumerate(sites):
        regions = dict.fromkeys(problem.numbers, Region.CELL) | {"u": problem.domain.region}
        numbers = {
            name: sampling.points(site, regions[name], name, seed, 2)[0]
            for name in sorted(problem.numbers)
        }
        scopes = list(problem.scopes(site.L, site.M))
        if len(scopes) > _INDICES_A_SITE and not (problem.has_eigenvalues and "mu" in scopes[0]):
            # Each case costs integrals. The sites take turns, from the largest indices down.
            start = turn * _INDICES_A_SITE
            scopes = [scopes[-1 - (start + n) % len(scopes)] for n in range(_INDICES_A_SITE)]
        for scope in scopes:
            yield Case(problem, site, scope | numbers, digits, seed)


def number_text(value: Number, digits: int) -> str:
    """As SymPy would read it."""
    ctx = context(digits + 5)
    value = ctx.mpc(value)
    real, imag = (
        part if abs(part) > abs(value) / 10**digits else 0 for part in (value.real, value.imag)
    )
    if not imag:
        return str(ctx.nstr(real, digits))
    if not real:
        return f"{ctx.nstr(imag, digits)}*I"
    return f"{ctx.nstr(real, digits)} {'+' if imag > 0 else '-'} {ctx.nstr(abs(imag), digits)}*I"
