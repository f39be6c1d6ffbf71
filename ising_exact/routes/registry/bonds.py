"""Which ball route serves a lattice with its own bonds.

The contract is that of `balls.py`: a route encloses the jet of ln Z for 0 < β < ∞, never loops, and
returns a wide ball or NaN if the working precision does not suffice.
"""

from math import ceil, log2
from typing import Protocol

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.numbers.jets import Jet
from ising_exact.routes import fields
from ising_exact.routes.gluing import cost, partition
from ising_exact.routes.gluing.layout import Layout, can_glue
from ising_exact.runtime.execution import Execution


class BondRoute(Protocol):
    """A way to enclose ln Z of one lattice."""

    def log_partition(self, beta: arb, order: int, execution: Execution) -> Jet:
        """ln Z and `order` derivatives in β, at the working precision."""

    def lost_bits(self, K: float, order: int) -> int:
        """A guess at what cancellation costs, when a typical bond has |J|/T = K."""

    def work(self, bits: int, order: int) -> tuple[float, float]:
        """A guess at the seconds of one try, and the balls that a worker holds. May refuse."""


def bond_route(lattice: BondLattice) -> BondRoute:
    """Gluing if every field lies on an open edge, and otherwise the spin transfer matrix."""
    return _Gluing(lattice) if can_glue(lattice) else _Transfer(lattice)


class _Gluing:
    def __init__(self, lattice: BondLattice) -> None:
        self._layout = Layout.of(lattice)
        self._losses, self._effort = cost.Losses.of(self._layout), cost.effort(self._layout)

    def log_partition(self, beta: arb, order: int, execution: Execution) -> Jet:
        return partition.log_partition(self._layout, beta, order, execution)

    def lost_bits(self, K: float, order: int) -> int:
        return self._losses.bits(K, order)

    def work(self, bits: int, order: int) -> tuple[float, float]:
        products, balls = self._effort
        # Large matrices multiply by residues, and the upper levels need fewer bits.
        return products * _product_seconds(bits, order, 1.28), balls * (order + 1)


class _Transfer:
    def __init__(self, lattice: BondLattice) -> None:
        self._name, self._strip = str(lattice), fields.FieldStrip.of(lattice)

    def log_partition(self, beta: arb, order: int, execution: Execution) -> Jet:
        return fields.log_partition(self._strip, beta, order, execution)

    def lost_bits(self, K: float, order: int) -> int:
        return ceil((1 + order) * log2(8 * self._strip.lattice.sites * (1 + K)))

    def work(self, bits: int, order: int) -> tuple[float, float]:
        strip, most = self._strip, fields.MAX_STATE_BITS
        if strip.state_bits > most:
            raise InputError(
                f"{self._name} has fields away from an open edge, and no fast exact method exists "
                f"for those: they need a side of at most {most} on an open lattice or {most // 2} "
                f"on a torus, and a cylinder needs a ring of at most {most} or a length of at most "
                f"{most // 2}"
            )
        steps = 2**strip.state_bits * (strip.lattice.sites + 3 * strip.lattice.L)
        overhead = (6e-8 if strip.wraps else 2e-7) * (order + 1)
        seconds = steps * (overhead + _product_seconds(bits, order, 1.55))
        return seconds, 3 * strip.states_a_task * (order + 1)


def _product_seconds(bits: int, order: int, growth: float) -> float:
    """Of one product of two jets, whose cost grows as the power `growth` of the precision."""
    each: float = 1.5e-8 + 1.8e-9 * (bits / 64) ** growth
    return each * (order + 1) * (order + 2) / 2
