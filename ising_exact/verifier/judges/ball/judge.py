"""Compares enclosures of the two sides at seeded points of the domain."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb

from ising_exact.numbers.precision import bits_for, working_precision
from ising_exact.verifier.engine import sampling
from ising_exact.verifier.engine.evaluation import Scope
from ising_exact.verifier.engine.problem import Problem
from ising_exact.verifier.engine.results import Check, Counterexample, NotApplicable, Outcome
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.judges.ball.evaluator import ball_evaluator
from ising_exact.verifier.language.domains import Region

POINTS_A_SITE = 8
_GUARD_BITS = 128
_DOUBLINGS = 5
_SHOWN_DIGITS = 15


class Comparison(NamedTuple):
    """The outcome at one point, and for a refutation the two values."""

    outcome: Outcome
    values: tuple[str, str] = ("", "")


def judge_by_balls(problem: Problem, digits: int, seed: int) -> Check:
    """It holds if at every point both balls are finite, overlap, and have `digits` digits."""
    count, doubt = 0, ""
    sites = sampling.sites(problem.domain, seed, edges=True)
    for point, (outcome, values) in comparisons(problem, sites, POINTS_A_SITE, digits, seed):
        if outcome is Outcome.REFUTED:
            counterexample = Counterexample(point, *values)
            return Check("ball", outcome, "disjoint balls", digits, counterexample=counterexample)
        if outcome is Outcome.UNDECIDED:
            where = ", ".join(f"{name} = {value}" for name, value in point)
            if doubt:  # a second such point: more would only cost time
                break
            doubt = f"no finite, narrow ball at {where}"
        count += 1
    if doubt or not count:
        return Check("ball", Outcome.UNDECIDED, doubt or "no admissible point", digits)
    return Check("ball", Outcome.HOLDS, f"{count} points", digits)


def comparisons(
    problem: Problem, sites: Sequence[Site], points: int, digits: int, seed: int
) -> Iterator[tuple[tuple[tuple[str, str], ...], Comparison]]:
    """Each point in words, with its outcome. Each site has so many values of the variables."""
    if problem.kinds & {"loop", "pole_order"}:
        raise NotApplicable("it encloses no contour integrals")
    # A rational of many digits may hide a difference as small as its last one.
    hidden = max(_rational_bits(problem), default=0)
    bits = bits_for(digits) + _GUARD_BITS * (1 + 2 * hidden // _GUARD_BITS)
    for site, sample in _samples(problem, sites, points if problem.numbers else 1, seed):
        comparison = _compare_at(problem, site, sample, digits, bits, seed)
        yield sampling.description(site, sample), comparison


def _rational_bits(problem: Problem) -> Iterator[int]:
    for node in problem.nodes():
        if node.kind == "rational" and node.data.is_Rational:
            yield max(node.data.p.bit_length(), node.data.q.bit_length())


def _samples(
    problem: Problem, sites: Sequence[Site], count: int, seed: int
) -> Iterator[tuple[Site, Scope]]:
    for site in sites:
        if site.regime not in problem.regimes:
            continue
        regions = dict.fromkeys(problem.numbers, Region.CELL) | {"u": problem.domain.region}
        values = {
            name: sampling.points(site, regions[name], name, seed, count)
            for name in sorted(problem.numbers)
        }
        for scope in problem.scopes(site.L, site.M):
            for index in range(count):
                yield site, scope | {name: column[index] for name, column in values.items()}


def _compare_at(
    problem: Problem, site: Site, sample: Scope, digits: int, bits: int, seed: int
) -> Comparison:
    for doubling in range(_DOUBLINGS + 1):
        with working_precision(bits << doubling):
            evaluator = ball_evaluator(site.z, site.t, seed, bits << doubling)
            pairs = evaluator.sides(problem.left, problem.right, evaluator.bound(sample))
            comparison = compare(pairs, digits, zero_suffices=doubling >= 2)
        if comparison.outcome is not Outcome.UNDECIDED:
            break
    return comparison


def compare(pairs: list[tuple[acb, acb]], digits: int, *, zero_suffices: bool) -> Comparison:
    """Compares pairs of balls, of which a NaN or a wide one overlaps everything.

    A ball round 0 has no digits. It is measured against the largest entry, or against 1 if
    `zero_suffices`, which the caller allows only at several times the precision asked for.
    """
    if not all(left.is_finite() and right.is_finite() for left, right in pairs):
        return Comparison(Outcome.UNDECIDED)
    tolerance = arb(10) ** -digits
    largest = max(ball.abs_lower() for pair in pairs for ball in pair)
    if zero_suffices and not largest > 0:
        largest = tolerance**2
    outcome = Outcome.HOLDS
    for left, right in pairs:
        if not left.overlaps(right):
            texts = _distinct_texts(left, right)
            if texts is None:
                return Comparison(Outcome.UNDECIDED)
            return Comparison(Outcome.REFUTED, texts)
        size = max(left.abs_lower(), right.abs_lower())
        allowed = tolerance * (size if size > 0 else largest)
        if not (left.rad() <= allowed and right.rad() <= allowed):
            outcome = Outcome.UNDECIDED
    return Comparison(outcome)


def _distinct_texts(left: acb, right: acb) -> tuple[str, str] | None:
    """Both values, to the digit in which they differ. None if the balls are too wide for that."""
    size, gap = max(left.abs_upper(), right.abs_upper()), (left - right).abs_lower()
    if not max(left.rad(), right.rad()) * 10**_SHOWN_DIGITS < gap:
        return None
    shown = max(_SHOWN_DIGITS - 3, 3 + int(float((size / gap).log() / arb(10).log())))
    return _text(left, shown), _text(right, shown)


def _text(value: acb, digits: int) -> str:
    """A part whose ball contains 0 is left out."""
    real, imag = (None if 0 in part else part for part in (value.real, value.imag))
    if imag is None:
        return "0" if real is None else real.str(digits, radius=False)
    tail = abs(imag).str(digits, radius=False) + "*I"
    if real is None:
        return tail if imag > 0 else "-" + tail
    return f"{real.str(digits, radius=False)} {'+' if imag > 0 else '-'} {tail}"
