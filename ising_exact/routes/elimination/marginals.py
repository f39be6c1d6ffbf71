"""Correlations, by passing down again through the tables of partial sums.

On the way down a step gets the weight of all spins that its own table leaves out. Their product is
the weight of each state of the step's spin and its scope.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul

from flint import arb

from ising_exact.model.graph import Pair
from ising_exact.numbers.precision import to_ball
from ising_exact.routes.elimination.engine import Elimination, EliminationStep, Table, shape
from ising_exact.routes.elimination.weights import Expansion, WeightedSum
from ising_exact.runtime.cost import Cost

_PASSES_UPWARD = 4.5


def cost(spins: Elimination, pairs: Sequence[Pair], bits: int) -> Cost:
    """A guess. All tables are kept."""
    passes = 1 + len(set(_sources(spins, pairs).values()) - {None})
    seconds = WeightedSum(spins, Expansion.BETA, 1).cost(bits).seconds * _PASSES_UPWARD * passes
    return Cost.in_balls(seconds, spins.order.sums + 8 * 2.0**spins.order.width, bits)


def means(spins: Elimination, beta: arb, pairs: Sequence[Pair]) -> list[arb]:
    """Z, and ⟨σσ'⟩ of `pairs`, which are numbered as in `spins`. No spin may be held."""
    wanted: dict[int | None, dict[int, list[Pair]]] = {None: defaultdict(list)}
    for pair, source in _sources(spins, pairs).items():
        at = min(pair) if source is None else pair[1]
        wanted.setdefault(source, defaultdict(list))[at].append(pair)
    sums, Z = {}, arb(0)
    for source, by_spin in wanted.items():
        for step, weights in _joint_weights(spins, beta, source):
            if source is None and step.spin == spins.size - 1:
                Z = weights.sum()
            for pair in by_spin[step.spin]:
                signed = weights[0] - weights[1]
                if source is None:
                    axis = step.scope.index(max(pair))
                    signed = signed.take(0, axis) - signed.take(1, axis)
                sums[pair] = signed.sum()
    return [Z * (-beta * to_ball(spins.all_up)).exp(), *(sums[pair] / Z for pair in pairs)]


def _sources(spins: Elimination, pairs: Sequence[Pair]) -> dict[Pair, int | None]:
    """The spin whose sign a pass must carry for each pair. Coupled spins need none."""
    return {pair: None if max(pair) in spins.pairs[min(pair)] else pair[0] for pair in pairs}


def _joint_weights(
    spins: Elimination, beta: arb, odd: int | None
) -> Iterator[tuple[EliminationStep, Table]]:
    import numpy as np

    semiring, steps = WeightedSum(spins, Expansion.BETA, 1).semiring(beta), spins.steps
    tables = {step.spin: table.copy() for step, table in spins.tables(semiring, spins.singles, odd)}
    roots = [spin for spin, step in steps.items() if not step.scope]
    one = np.array([arb(1)], object)
    outside = dict(zip(roots, _all_but_each([tables.pop(r) for r in roots], one), strict=True))
    for step in reversed(steps.values()):
        axes, up = (step.spin, *step.scope), outside.pop(step.spin)
        own = np.stack([up, up * spins.factor(semiring, spins.singles, step, odd)])
        below = [tables.pop(c).reshape(shape(axes, steps[c].scope)) for c in step.children]
        for child, rest in zip(step.children, _all_but_each(below, own), strict=True):
            others = tuple(k for k, spin in enumerate(axes) if spin not in steps[child].scope)
            outside[child] = rest.sum(others) if others else rest
        yield step, reduce(mul, below, own)


def _all_but_each(tables: list[Table], start: Table) -> list[Table]:
    """`start` times the product of all tables but the first, all but the second, and so on."""
    if len(tables) < 2:
        return [start][: len(tables)]
    left, right = tables[: len(tables) // 2], tables[len(tables) // 2 :]
    with_right, with_left = reduce(mul, right, start), reduce(mul, left, start)
    return _all_but_each(left, with_right) + _all_but_each(right, with_left)
