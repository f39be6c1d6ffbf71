"""The spin transfer matrix in balls, with a coupling on each bond and a field on each site.

Every term is positive, so ln Z loses only the bits of the number of operations.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any, Self

from flint import arb, arb_mat

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced
from ising_exact.model.lattice import Boundary
from ising_exact.numbers.jets import Jet, coefficients, from_coefficients, variable
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.runtime.execution import Execution

# The spins in a column, and twice that if the columns wrap.
MAX_STATE_BITS = 20
_FIRST_COLUMNS_A_TASK = 128


@dataclass(frozen=True)
class FieldStrip:
    """A lattice turned so that its columns have the fewest states, and its constant energy."""

    lattice: BondLattice
    constant_energy: Fraction

    @classmethod
    def of(cls, lattice: BondLattice) -> Self:
        """The cheaper of the two orientations."""
        lattice, constant = reduced(lattice)
        turned = (cls(lattice, constant), cls(lattice.transposed(), constant))
        return min(turned, key=lambda strip: strip.state_bits)

    @property
    def wraps(self) -> bool:
        """Whether the last column is joined to the first."""
        return self.lattice.grid.along_L is not Boundary.OPEN

    @property
    def state_bits(self) -> int:
        """The base-2 logarithm of the number of states to carry."""
        return self.lattice.M * (1 + self.wraps)

    @property
    def states_a_task(self) -> int:
        """How many of them one worker holds."""
        states: int = 2**self.lattice.M
        return states * min(states, _FIRST_COLUMNS_A_TASK) if self.wraps else states


def log_partition(
    strip: FieldStrip, beta: arb, order: int, execution: Execution | None = None
) -> Jet:
    """ln Z(β + ε) up to ε^order. If the columns wrap, their first states make the tasks."""
    lattice, bits, step = strip.lattice, current_precision(), _FIRST_COLUMNS_A_TASK
    states = range(2**lattice.M if strip.wraps else 1)
    tasks = [states[start : start + step] for start in states[::step]]
    part = _Sum(strip, pack(beta), order, bits)
    parts = (execution or Execution(1)).map(part, tasks, label="columns")
    with working_precision(bits, order + 1):
        total = reduce(add, (from_coefficients(unpack(one)) for one in parts))
        all_up = sum(lattice.horizontal + lattice.vertical + lattice.fields, -strip.constant_energy)
        ln_Z: Jet = total.log() + variable(beta, order) * to_ball(all_up)
        return ln_Z


@dataclass(frozen=True)
class _Sum:
    """Z over the weight of the state with all spins up, as plain data that a worker can call."""

    strip: FieldStrip
    beta: Any
    order: int
    bits: int

    def __call__(self, firsts: range) -> Any:
        """The part of the sum whose last column is one of `firsts`, if the columns wrap."""
        with working_precision(self.bits, self.order + 1):
            if self.strip.wraps:
                return pack(self._trace(firsts))
            vector = self._column(0)
            for l in range(1, self.strip.lattice.L):
                vector = _step(vector, self._hops(l - 1), self._column(l))
            return pack(coefficients(reduce(add, vector)))

    def _trace(self, firsts: range) -> list[arb]:
        """All of `firsts` at once: an entry of the vector has a row of coefficients for each."""
        lattice, length = self.strip.lattice, self.order + 1
        vector = [arb_mat(len(firsts), length) for _ in range(2**lattice.M)]
        for row, state in enumerate(firsts):
            vector[state][row, 0] = 1
        for l in range(lattice.L):
            hops, column = self._hops((l - 1) % lattice.L), self._column(l)
            vector = _step(vector, list(map(_as_factor, hops)), list(map(_as_factor, column)))
        diagonal = list(enumerate(firsts))
        return [reduce(add, (vector[s][row, k] for row, s in diagonal)) for k in range(length)]

    def _broken(self, J: Fraction) -> Jet:
        """The factor for turning a bond or a field from +J to −J."""
        return (variable(unpack(self.beta), self.order) * to_ball(-2 * J)).exp()

    def _hops(self, l: int) -> list[Jet]:
        M = self.strip.lattice.M
        return [self._broken(J) for J in self.strip.lattice.horizontal[l * M : (l + 1) * M]]

    def _column(self, l: int) -> list[Jet]:
        """The weight of the bonds and fields within column l. Bit m is set if spin m is down."""
        lattice, M = self.strip.lattice, self.strip.lattice.M
        bonds, fields = (part[l * M : (l + 1) * M] for part in (lattice.vertical, lattice.fields))
        weights = [self._broken(Fraction(0)), self._broken(fields[0])]
        for J, h in zip(bonds[:-1], fields[1:], strict=True):
            up, down = weights[: len(weights) // 2], weights[len(weights) // 2 :]
            bond, both, field = self._broken(J), self._broken(J + h), self._broken(h)
            weights = up + [w * bond for w in down] + [w * both for w in up]
            weights += [w * field for w in down]
        if bonds[-1]:
            seam = self._broken(bonds[-1])
            weights = [w * seam if (s ^ s >> M - 1) & 1 else w for s, w in enumerate(weights)]
        return weights


def _step(vector: list[Any], hops: list[Any], column: list[Any]) -> list[Any]:
    """Sums over the old column, spin by spin, and weighs the new one."""
    for m, broken in enumerate(hops):
        spin = 1 << m
        vector = [same + vector[state ^ spin] * broken for state, same in enumerate(vector)]
    return [entry * weight for entry, weight in zip(vector, column, strict=True)]


def _as_factor(jet: Jet) -> arb | arb_mat:
    """What multiplies a row of Taylor coefficients by `jet`."""
    if isinstance(jet, arb):
        return jet
    taylor = coefficients(jet)
    return arb_mat([[0] * k + taylor[: len(taylor) - k] for k in range(len(taylor))])
