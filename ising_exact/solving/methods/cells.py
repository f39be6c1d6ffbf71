"""The uniform triangular, honeycomb and kagome lattices, at any size."""

from fractions import Fraction
from math import log

from flint import arb

from ising_exact.errors import Refusal
from ising_exact.model.kinds import CELLS
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.model import Model
from ising_exact.model.temperatures import Temperature
from ising_exact.model.units import ZERO
from ising_exact.numbers.precision import bits_for, current_precision, to_ball, working_precision
from ising_exact.routes.cells import cylinder, infinite, torus
from ising_exact.runtime.cost import Cost
from ising_exact.runtime.execution import Execution
from ising_exact.solving.moments import Averages
from ising_exact.solving.quantities import MOMENTS, THERMAL
from ising_exact.solving.states import extensive
from ising_exact.solving.want import EnergyLevel, Plan, Result, Values, Want

# The least cost of reversing a spin of the ferromagnet, in units of J.
_GAPS = {"triangular": 12, "honeycomb": 6, "kagome": 8}


def plan(model: Model, want: Want) -> Plan[list[Values] | EnergyLevel]:
    """A finite lattice that this does not serve is left to the methods for any bonds."""
    lattice, is_thermal = model.any_lattice, set(want.quantities) <= set(THERMAL)
    if model.alike and model.alike.field:
        raise Refusal("" if lattice.is_finite else "a field needs a finite lattice")
    if lattice.is_finite and is_thermal and want.result is Result.GROUND_STATE:
        return _ordered(model)
    if lattice.is_finite:
        if not is_thermal or Boundary.OPEN in (lattice.along_L, lattice.along_M):
            raise Refusal
        return _Torus(model, want).sweep(want.temperatures, want.execution)
    averages = _Endless(model, want)
    if not (is_thermal or (set(want.quantities) <= set(MOMENTS) and averages.has_one_domain)):
        raise Refusal(
            "the moments of m are known on the infinite ferromagnet without a seam, and the "
            "susceptibilities on finite lattices"
        )
    if want.result is Result.GROUND_STATE:
        return averages.lowest()
    return averages.sweep(want.temperatures, want.execution)


def _ordered(model: Model) -> Plan[EnergyLevel]:
    """If two states satisfy every bond."""
    lattice, J = model.lattice, model.scales[0]
    if lattice != lattice.untwisted() or (J < 0 and lattice.kind != "honeycomb"):
        raise Refusal
    cuts = lattice.along_L is Boundary.OPEN, lattice.along_M is Boundary.OPEN
    bonds = sum(
        (lattice.L - cuts[0] * max(a[1], b[1])) * (lattice.M - cuts[1] * max(a[2], b[2]))
        for a, b in CELLS[lattice.kind].bonds
    )
    return Plan(Cost(0), lambda: EnergyLevel(-abs(J) * bonds, arb.const_log2))


class _Cells(Averages):
    way_out = "ask for fewer digits, for ln_Z only, or for a smaller lattice"

    def __init__(self, model: Model, want: Want) -> None:
        super().__init__(model, want)
        self.kind, self.J = model.any_lattice.kind, model.scales[0]

    def small_bits(self, K: float) -> float:
        gap = 4 if self.J < 0 and self.kind != "honeycomb" else _GAPS[self.kind]
        is_small = {"specific_heat_per_site", "entropy_per_site"} & set(self.quantities)
        return super().small_bits(min(K, 1)) + (gap * K / log(2) if is_small else 0)


class _Torus(_Cells):
    def __init__(self, model: Model, want: Want) -> None:
        super().__init__(model, want)
        lattice = model.lattice
        self._shape = self.kind, lattice.L, lattice.M, _twists(lattice), self.J

    def evaluate(self, point: Temperature, execution: Execution) -> Values:
        with working_precision(current_precision(), self.order + 1):
            beta = self.beta(point)
            return self.thermal(ZERO, torus.log_partition(*self._shape, beta, self.order), beta)

    def extra_bits(self, point: Temperature) -> float:
        lost = torus.lost_bits(*self._shape, self.beta(point), self.order)
        return lost + self.small_bits(self.coupling(point))

    def cost(self, point: Temperature, bits: int) -> Cost:
        return Cost(torus.estimated_seconds(*self._shape, self.beta(point), self.order, bits))


class _Endless(_Cells):
    """The plane, or a cylinder. Exchanging L and M keeps each of these lattices."""

    def __init__(self, model: Model, want: Want) -> None:
        super().__init__(model, want)
        lattice = model.any_lattice
        lattice = lattice.transposed() if lattice.L < lattice.M else lattice
        self._is_plane = lattice.L == lattice.M
        if not self._is_plane and lattice.along_M is Boundary.OPEN:
            raise Refusal("its finite side must wrap, as with the boundary torus")
        self.has_one_domain = self._is_plane and self.J > 0 and not any(_twists(lattice))
        width = 0 if self._is_plane else int(lattice.M)  # the plane has no ring
        self._ring = self.kind, width, _twists(lattice)[1], self.J
        self._has_loops = model.loop_energy_per_site > 0

    def lowest(self) -> Plan[EnergyLevel]:
        def level() -> tuple[Fraction, arb]:
            if self._is_plane:
                return infinite.ground_level(self.kind, self.J)
            return cylinder.ground_level(*self._ring)

        M, bits = self._ring[1], bits_for(self.digits)
        seconds = 0 if self._is_plane else cylinder.ground_seconds(self.kind, M, self.J, bits)
        return Plan(
            Cost(seconds),
            lambda: EnergyLevel(level()[0], lambda: level()[1], lambda _: _moments(arb(1))),
        )

    def evaluate(self, point: Temperature, execution: Execution) -> Values:
        beta, is_critical = self.beta(point), point.is_critical and self._is_plane
        if self.quantities[0] not in THERMAL:
            if is_critical:
                return dict.fromkeys(MOMENTS[:4], arb(0))
            return _moments(infinite.spontaneous_magnetization(self.kind, beta * to_ball(self.J)))
        with working_precision(current_precision(), self.order + 1):
            if self._is_plane:
                jet = infinite.log_partition_per_site(*self._plane(point))
            else:
                jet = cylinder.log_partition_per_site(*self._ring, beta, self.order)
            values = self.thermal(ZERO, jet, beta)
        values["ln_Z"] = extensive(values["ln_Z"]) if self._has_loops else arb.pos_inf()
        return values | ({"specific_heat_per_site": arb.pos_inf()} if is_critical else {})

    def extra_bits(self, point: Temperature) -> float:
        if self._is_plane:
            lost = infinite.lost_bits(*self._plane(point))
        else:
            lost = cylinder.lost_bits(self._ring[1], self.J, self.beta(point), self.order)
        return lost + self.small_bits(self.coupling(point))

    def cost(self, point: Temperature, bits: int) -> Cost:
        if self._is_plane:
            return Cost(infinite.estimated_seconds(*self._plane(point), bits))
        ring = self.kind, self._ring[1], self.J
        return Cost(cylinder.estimated_seconds(*ring, self.beta(point), self.order, bits))

    def _plane(self, point: Temperature) -> tuple[str, Fraction, arb, int, bool]:
        return self.kind, self.J, self.beta(point), self.order, point.is_critical


def _moments(m: arb) -> Values:
    """Those of one domain. Binder's cumulant is 2/3 in it, and 0 without order."""
    binder = arb(0) if m.is_zero() else arb(2) / 3 if m > 0 else arb.nan()
    return dict(zip(MOMENTS, (m, m, m * m, m * m * m * m, binder), strict=True))


def _twists(lattice: Lattice[float]) -> tuple[int, int]:
    twisted = Boundary.ANTIPERIODIC
    return int(lattice.along_L is twisted), int(lattice.along_M is twisted)
