"""The exact judge alone, on roots that turn imaginary at k = 1. Arb has to agree with it."""

from collections import Counter
from contextlib import suppress
from itertools import combinations

import pytest

from ising_exact.verifier import Domain, Eq, Regime
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import NotApplicable, Outcome
from ising_exact.verifier.identities.parser import parse
from ising_exact.verifier.judges.ball.judge import judge_by_balls
from ising_exact.verifier.judges.exact.judge import judge_exactly

# Within a row the squares agree, so that only the sign is at stake, and it may depend on the phase.
ROWS = [
    "k'; dn(K); dn(3K + 2iK'); i sqrt(k^2 - 1); sqrt(1 - k) sqrt(1 + k); 1/sqrt(1/(1 - k^2))",
    "1 - k; sqrt((1 - k)^2); sqrt((1 - k)^3)/sqrt(1 - k); -sqrt(k - 1)^2; dn(K + iK'/2)^2",
    "cn(K/2); cn(3K/2); cn(-5K/2); sqrt(k'/(1 + k')); sqrt(k') sqrt(1/(1 + k'))",
    "sqrt(1 - k'); k sn(K/2); (sqrt(1 + k) - sqrt(1 - k))/sqrt(2); k/sqrt(1 + k')",
]
DOMAINS = [tuple(Regime), (Regime.DISORDERED,), (Regime.ORDERED, Regime.SOFT_MODE)]


@pytest.mark.parametrize("regimes", DOMAINS, ids=["all", "below 1", "above 1"])
def test_no_verdict_goes_against_arb(regimes):
    outcomes = Counter()
    for row in ROWS:
        for left, right in combinations(row.split(";"), 2):
            a, b = parse(f"{left} = {right}").equation.args
            for sign in (1, -1):
                problem = Problem.of(Eq(a, sign * b), Domain(regimes=regimes))
                found = None
                with suppress(NotApplicable):
                    found = judge_exactly(problem, allowance=10**7).outcome
                in_balls = judge_by_balls(problem, 15, 0).outcome if found else None
                assert {found, in_balls} != {Outcome.HOLDS, Outcome.REFUTED}, (left, right, sign)
                outcomes[found] += 1
    assert outcomes[Outcome.HOLDS] >= 15 and outcomes[Outcome.REFUTED] > 0
