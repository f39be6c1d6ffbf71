"""One lattice, ready for correlations: one try at any temperature, and what it costs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, log, log2
from typing import TYPE_CHECKING, TypeAlias

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.bonds.reduction import reduced, typical_coupling
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.observables.certified_job import MAX_HOURS_A_TEMPERATURE
from ising_exact.observables.correlations.symmetry import Symmetry
from ising_exact.routes.gluing.layout import can_glue
from ising_exact.routes.gluing.spins.passes import DescentCost, Means, Request, means, parts_for
from ising_exact.routes.gluing.spins.placement import Placement
from ising_exact.runtime.execution import Execution
from ising_exact.runtime.resources import (
    BYTES_THAT_ALWAYS_FIT,
    duration_text,
    memory_limit,
    size_text,
)

if TYPE_CHECKING:
    from ising_exact.observables.ground_state.search import GroundStates

MAX_SITES = 512 * 512

# Cuts the work into about so many requests.
Requests: TypeAlias = Callable[[int], Sequence[Request]]


class SpinSystem:
    """`lattice`, with the couplings `Jh` and `Jv` unless it has its own.

    With `for_bonds`, the correlation across a bond of 0 comes as cheaply as across any other.
    """

    def __init__(
        self, lattice: Lattice | BondLattice, Jh: Fraction, Jv: Fraction, for_bonds: bool = False
    ) -> None:
        if lattice.sites > MAX_SITES:
            raise InputError(
                f"{lattice} is too large for correlations: the limit is {MAX_SITES} sites"
            )
        uniform = lattice if isinstance(lattice, Lattice) else None
        bonds = BondLattice.uniform(lattice, Jh, Jv) if isinstance(lattice, Lattice) else lattice
        if not can_glue(bonds):
            raise InputError(
                f"{lattice} has fields away from an open edge, and no fast exact method gives "
                "correlations then: set those fields to 0"
            )
        self.lattice, self._uniform, self._couplings = (
            lattice,
            None if bonds.has_fields else uniform,
            (Jh, Jv),
        )
        self.bonds, self._constant_energy = reduced(bonds)
        self.typical = typical_coupling(self.bonds)
        self.symmetry = Symmetry.of(self.bonds, uniform, Jh == Jv)
        self.layout, self.places = Placement.of(self.bonds, for_bonds)
        self.cost = DescentCost.of(self.layout)
        self._lowest: GroundStates | None = None

    def coupling(self, beta: arb) -> float:
        """|J|/T of a typical bond."""
        return float(beta * to_ball(self.typical))

    def admit(self, bits: int, descents: float, execution: Execution) -> float:
        """The seconds of one try on one core. Refuses one that cannot be done."""
        seconds = self.cost.seconds(bits, descents)
        workers = 1 if execution.executor else execution.local_workers
        if seconds > 3600 * MAX_HOURS_A_TEMPERATURE * workers and not execution.executor:
            raise InputError(
                f"{self.lattice} at {bits} bits would take about {duration_text(seconds / workers)}"
                f", and the limit is {MAX_HOURS_A_TEMPERATURE} hours: ask for fewer digits, a "
                "smaller lattice or a higher temperature"
            )
        memory = workers * self.cost.balls * (bits / 8 + 100)
        if memory > BYTES_THAT_ALWAYS_FIT and memory > (limit := memory_limit()):
            raise InputError(
                f"this job needs about {size_text(memory)}, and this machine has "
                f"{size_text(limit)}: ask for fewer digits or workers, or a smaller lattice"
            )
        return seconds

    def warm(
        self, requests: Requests, descents: float, beta: arb, execution: Execution
    ) -> Means | None:
        """One try for 0 < β < ∞, at the working precision. None if that is too low."""
        seconds = self.admit(current_precision(), descents, execution)
        parts = requests(parts_for(self.layout, execution, seconds))
        return means(self.layout, beta, parts, execution, seconds)

    def rigid_spins(self, execution: Execution) -> list[int] | None:
        """The ground state, if reversing whole clusters gives all the others."""
        lowest = self._ground_states(execution)
        if lowest.degeneracy != 2 ** (len(set(self.symmetry.clusters)) - 1):
            return None
        return [spin for row in lowest.spins for spin in row]

    def cold(
        self,
        requests: Requests,
        descents: float,
        execution: Execution,
        combine: Callable[[list[arb]], list[arb]] = list,
        scale: int = 1,
    ) -> list[arb]:
        """Means over the ground states, to the working precision as an absolute error.

        `combine` turns the values of the requests into means of whole numbers, none larger than
        `scale`. They are exact if the working precision tells the count of states that way.
        """
        lowest = self._ground_states(execution)
        count, outer = lowest.degeneracy, current_precision()
        energy = lowest.energy - (self._constant_energy if self._uniform else 0)
        goal = min(outer, count.bit_length() + 2) + scale.bit_length()
        gap = (2 + 2 * self.layout.is_torus) * max(self._unit, self.typical / 4)
        beta = Fraction(ceil((goal + log2(self.bonds.sites) + 4) * log(2))) / gap
        spare = 1.0
        while True:
            bits = goal + ceil(spare * self.cost.lost_bits(float(beta * self.typical), False))
            with working_precision(bits):
                found = self.warm(requests, descents, to_ball(beta), execution)
                values = combine(found.values) if found else [arb.nan()]
                excited = (
                    1 - count * to_ball(-beta * energy).exp() / found.Z if found else values[0]
                )
                tolerance = arb(2) ** -goal
                if not all(
                    x.rad() < tolerance / 4 for x in (excited, *(v / scale for v in values))
                ):
                    spare *= 2
                elif not excited < tolerance / 2:
                    # ln(excited) falls about linearly in β.
                    ratio = float(tolerance.log() / abs(excited).upper().log())
                    beta *= Fraction(min(2, max(1, ratio) * 1.1) if ratio > 0 else 2)
                else:
                    error = arb(0, 2 * scale * abs(excited).upper())
                    balls = [value + error for value in values]
                    wholes = [(ball * count).unique_fmpz() for ball in balls]
                    break
        return [
            ball if whole is None else to_ball(Fraction(int(whole), count))
            for ball, whole in zip(balls, wholes, strict=True)
        ]

    def vanishing(
        self, requests: Requests, descents: float, execution: Execution, seconds: float
    ) -> list[bool] | None:
        """Which correlations are proved 0 at all temperatures. None if that takes over `seconds`.

        Z·⟨σσ'⟩ is a polynomial in y = exp(2β·unit), with whole coefficients of at most 2^N. So it
        has no root at y = 2^(N + 2) unless it is 0, and there its value is a whole number.
        """
        N, (_, *parts) = self.bonds.sites, self.bonds.whole()
        degree = sum(abs(J) for part in parts for J in part)
        if degree * N > 10**7:
            return None
        K = (N + 2) * log(2) / 2 * float(self.typical / self._unit)
        bits = (N + 2) * (degree + 2) + 2 * self.cost.lost_bits(K, False)
        if self.cost.seconds(bits, descents) > seconds:
            return None
        with working_precision(bits):
            half = (N + 2) * arb.const_log2() / 2
            found = self.warm(requests, descents, half / to_ball(self._unit), execution)
            if found is None:
                return None
            total = found.Z * (half * degree).exp()
            return [abs(value * total) < 1 for value in found.values]

    @cached_property
    def _unit(self) -> Fraction:
        return self.bonds.whole().unit

    def _ground_states(self, execution: Execution) -> GroundStates:
        from ising_exact.observables.ground_state.search import ground_state

        if self._lowest is None and self._uniform:
            self._lowest = ground_state(self._uniform, Jh=self._couplings[0], Jv=self._couplings[1])
        elif self._lowest is None:
            self._lowest = ground_state(self.bonds, **vars(execution))
        return self._lowest
