"""The table of exact routes: where each applies, and how much work it is."""

from collections.abc import Callable
from dataclasses import dataclass
from math import log2
from typing import Any, NamedTuple

from ising_exact.algebra.field import Element
from ising_exact.errors import InputError
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.routes import hankel, kasteleyn, toeplitz
from ising_exact.routes.open_row.moments import products_taken
from ising_exact.routes.product import modular


class Operations(NamedTuple):
    """Operations for one point: entries of three-term recurrences, and other products."""

    steps: float
    products: float


@dataclass(frozen=True)
class Formula:
    """A route that gives E(z, v) in lanes, modulo primes that are 1 modulo `order`."""

    evaluate: Callable[[Lattice, Any, Any], Element]  # at z and v; "product" needs residues
    work: Callable[[Lattice], Operations]
    applies: Callable[[Lattice], bool]
    order: Callable[[Lattice], int] = lambda _lattice: 1


def _moment_work(L: int, M: int) -> Operations:
    if M == 1:
        return Operations(0, 100)
    return Operations(0, 250 + min(products_taken(L, M).values()))


def _hankel_work(lattice: Lattice) -> Operations:
    M, L = sorted((lattice.L, lattice.M))
    steps, products = _moment_work(L, M)
    return Operations(steps + M * M / 4, products + 8 * M)


def _toeplitz_work(lattice: Lattice) -> Operations:
    if toeplitz.is_turned(lattice.L, lattice.M):
        lattice = lattice.transposed()
    steps, products = _moment_work(lattice.L, lattice.M)
    return Operations(steps, products + lattice.M**3 / 4)


def _kasteleyn_work(lattice: Lattice) -> Operations:
    width = min(map(kasteleyn.band_width, (lattice, lattice.transposed())))
    pfaffians = 1 if Boundary.OPEN in (lattice.along_L, lattice.along_M) else 4
    return Operations(0, 100 + pfaffians * lattice.sites * (width + 6) ** 2)


def _product_work(lattice: Lattice) -> Operations:
    ring = modular.ring_length(lattice)
    return Operations(0, 200 + ring * (4 + 2.5 * log2(lattice.sites / ring)))


FORMULAS = {
    "hankel": Formula(
        lambda lattice, z, v: hankel.even_subgraph_sum(lattice.L, lattice.M, z, v),
        _hankel_work,
        lambda lattice: lattice.is_open,
    ),
    "product": Formula(
        modular.even_subgraph_sum,
        _product_work,
        lambda lattice: not lattice.is_open,
        lambda lattice: 2 * modular.ring_length(lattice),
    ),
    "kasteleyn": Formula(kasteleyn.even_subgraph_sum, _kasteleyn_work, lambda _lattice: True),
    "toeplitz": Formula(
        lambda lattice, z, v: toeplitz.even_subgraph_sum(lattice.L, lattice.M, z, v),
        _toeplitz_work,
        lambda lattice: lattice.is_open,
    ),
}
SPIN_SUMS = ("transfer", "enumeration")


def routes_for(lattice: Lattice) -> list[str]:
    """The routes that cover the lattice's boundary, the default first."""
    return [*(name for name, formula in FORMULAS.items() if formula.applies(lattice)), *SPIN_SUMS]


def read_route(name: str | None, lattice: Lattice) -> str:
    """The route to take: that of this name, or the default."""
    fitting = routes_for(lattice)
    if name is None:
        return fitting[0]
    if name not in fitting:
        raise InputError(
            f"the {name} route does not apply to the boundary {lattice.boundary}: "
            f"use {fitting[0]} (the default), {', '.join(fitting[1:-1])} or {fitting[-1]}"
        )
    return name
