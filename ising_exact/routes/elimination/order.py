"""The order in which the spins are summed out, and what it will cost."""

from collections.abc import Sequence
from typing import NamedTuple

from ising_exact.errors import Refusal
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.model import Model

# The most spins that a partial sum may depend on; and in a column, if the columns wrap.
MAX_WIDTH, MAX_WRAPPED_WIDTH = 20, 12
MAX_SITES = 10**6


class Order(NamedTuple):
    """`spins` are summed out in turn, for each state of the spins that are `held`.

    Attributes:
        spins: All spins, those that are held first.
        held: How many are held: the first column, if the columns wrap.
        width: The most other spins that one partial sum depends on.
        sums: About how many partial sums one state of the held spins takes.
    """

    spins: Sequence[int]
    held: int
    width: int
    sums: float


def find_order(model: Model, widest: int = MAX_WIDTH) -> Order:
    """The cheapest order found. Refuses a model that is wider than `widest`."""
    grid = model.grid

    def cost(one: Lattice) -> tuple[bool, int]:
        wraps = one.along_L is not Boundary.OPEN
        return (MAX_WRAPPED_WIDTH if wraps else widest) < one.M, one.M * (1 + wraps)

    best = min(grid, grid.transposed(), key=cost)
    if cost(best)[0]:
        raise Refusal(
            f"it is too wide for summing out spins one by one, which needs a side of at most "
            f"{widest} spins if the other is open, or {MAX_WRAPPED_WIDTH} if it wraps"
        )
    if model.size > MAX_SITES:
        raise Refusal(f"summing out spins one by one takes at most {MAX_SITES} spins")
    N, held = model.size, best.M * (best.along_L is not Boundary.OPEN)
    spins = range(N) if best is grid else [i for m in range(grid.M) for i in range(m, N, grid.M)]
    return Order(spins, held, best.M, (N - held) * 2.0**best.M)
