"""Every state of any small model, one by one: the oracle for the other methods."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from flint import arb

from ising_exact.model.model import Model
from ising_exact.model.units import common_unit
from ising_exact.numbers.precision import to_ball


def states(model: Model) -> Iterator[tuple[Fraction, tuple[int, ...]]]:
    """Each energy with its spins, from the bonds as they were given."""
    listed, fields = model.listed(), model.site_fields
    unit = common_unit([*(J for _, _, J in listed), *fields])
    bonds, whole = [(i, j, int(J / unit)) for i, j, J in listed], [int(h / unit) for h in fields]
    for spins in product((1, -1), repeat=model.size):
        level = sum(J * spins[i] * spins[j] for i, j, J in bonds)
        level += sum(h * spin for h, spin in zip(whole, spins, strict=True))
        yield model.offset - unit * level, spins


def means(
    model: Model, beta: arb, observe: Callable[[Fraction, Sequence[int]], Sequence[Fraction | int]]
) -> list[arb]:
    """ln Z + βE₀, and the means of what `observe` gives, for 0 ≤ β ≤ ∞. Zeros are exact."""
    sums: defaultdict[Fraction, Counter[int]] = defaultdict(Counter)
    for energy, spins in states(model):
        sums[energy].update(dict(enumerate((1, *observe(energy, spins)))))
    weights = {(lowest := min(sums)): arb(1)}
    if beta.is_finite():
        weights = {energy: (beta * to_ball(lowest - energy)).exp() for energy in sums}
    Z, *totals = (
        sum((to_ball(sums[E][k]) * w for E, w in weights.items()), arb(0)) for k in sums[lowest]
    )
    return [Z.log(), *(total / Z for total in totals)]
