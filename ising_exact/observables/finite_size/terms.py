"""Bulk, surface, corner and residual terms of ln Z, the Casimir force and the interface tension."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from math import ceil, inf, log2
from typing import TYPE_CHECKING, Unpack, overload

from flint import arb

from ising_exact.model.couplings import Couplings, mass
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.temperatures import Temperature, critical_beta
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for, current_precision, to_ball
from ising_exact.numbers.reading import RealNumber
from ising_exact.observables.arguments import (
    JobOptions,
    ManyValues,
    OneValue,
    Values,
    read_execution,
)
from ising_exact.observables.casimir.slab import with_seam_only
from ising_exact.observables.certified_job import CertifiedJob, Work, require_brief
from ising_exact.observables.finite_size.bulk_and_surface import bulk, estimated_nodes, surface
from ising_exact.observables.finite_size.corner import corner, estimated_terms
from ising_exact.observables.finite_size.exact_limits import of_plane, without_loops
from ising_exact.observables.finite_size.remainder import REMAINDERS, Remainder, unfrustrated_signs
from ising_exact.observables.records import Record, Sweep, row
from ising_exact.observables.rising_precision import GUARD_BITS
from ising_exact.observables.thermal_job import ThermalJob
from ising_exact.observables.thermodynamics import thermal_job
from ising_exact.routes.open_row.costs import step_seconds

if TYPE_CHECKING:
    from concurrent.futures import Executor

_LOCAL_TERMS = ("bulk", "surface_L", "surface_M", "corner")
# What is taken from ln Z to leave each of these.
_NEEDS = {"residual": _LOCAL_TERMS, "casimir_force": ("bulk", "surface_L"), "interface_tension": ()}
# The direct formulas cancel below this |J|/T, or if they need so many bits beyond the guess.
_FAINT, _RUNAWAY_BITS = 1e-20, 1000


@row
class FiniteSize(Record):
    """ln Z = LM·bulk + L·surface_L + M·surface_M + corner + residual, at one temperature.

    `casimir_force` is (1/M) ∂/∂L (ln Z − LM·bulk − L·surface_L). `x` and `rho` are the paper's
    scaling variables, and are None if a coupling is 0. On the open rectangle at k = 1, `corner`
    and `residual` are None. With a seam, `interface_tension` is what ln Z loses by it, per length
    of the wall that it enforces.
    """

    x: Ball | None = None
    rho: Ball | None = None
    ln_Z: Ball | None = None
    bulk: Ball | None = None
    surface_L: Ball | None = None
    surface_M: Ball | None = None
    corner: Ball | None = None
    residual: Ball | None = None
    casimir_force: Ball | None = None
    interface_tension: Ball | None = None


@overload
def finite_size(
    lattice: Lattice,
    *,
    T: ManyValues | None = None,
    beta: ManyValues | None = None,
    **options: Unpack[JobOptions],
) -> Sweep[FiniteSize]: ...
@overload
def finite_size(
    lattice: Lattice,
    *,
    T: OneValue | None = None,
    beta: OneValue | None = None,
    **options: Unpack[JobOptions],
) -> FiniteSize: ...
@overload
def finite_size(
    lattice: Lattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    **options: Unpack[JobOptions],
) -> FiniteSize | Sweep[FiniteSize]: ...
def finite_size(
    lattice: Lattice,
    *,
    T: Values | None = None,
    beta: Values | None = None,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    digits: int = 15,
    only: str | Iterable[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> FiniteSize | Sweep[FiniteSize]:
    """The finite-size terms of `lattice`, as Arb balls that support `digits` digits.

    The residual vanishes for large lattices in both phases, so in the ordered phase `corner`
    includes the ln 2 of the two ground states.

    Args:
        lattice: The size and the boundary. A side may be infinite.
        T: A number, "critical", "critical+1e-9" or "inf" for one result. A sequence, an array,
            "1,2,3" or "START:STOP:COUNT" for a `Sweep`, which is a list of them.
        beta: 1/T, in the place of `T` and in the same forms.
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        digits: The significant digits that every ball supports.
        only: The names of the quantities to compute. The others are None.
        workers: The processes that a long sweep runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> terms = finite_size(Lattice(32, 32), T="critical", digits=20)
    >>> terms.as_dict()["bulk"], terms.as_dict()["surface_L"], terms.corner
    ('0.92969539834161021499', '-0.18173141698441875347', None)
    """
    job = _FiniteSizeJob.read(lattice, J, Jh, Jv, digits, only)
    quantities = with_seam_only(job.quantities, job.ferromagnet, named=only is not None)
    return replace(job, quantities=quantities).run(
        T, beta, read_execution(workers, executor, progress)
    )


class _FiniteSizeJob(CertifiedJob[FiniteSize]):
    known_quantities = ("x", "rho", "ln_Z", *_LOCAL_TERMS, *REMAINDERS)
    way_out = (
        "ask for fewer digits, or name with `only` the quantities other than casimir_force, which "
        "is slow if M is far longer than L and is quick again for M = inf"
    )
    takes_infinite_sides = True

    @property
    def ferromagnet(self) -> Lattice:
        """The lattice that has the same Z with positive couplings."""
        return unfrustrated_signs(self.lattice, self.Jh, self.Jv)

    def evaluate(self, temperature: Temperature) -> FiniteSize:
        T, beta = temperature.balls(self.Jh, self.Jv)
        if T.is_zero() or beta.is_zero() or not self._coupled:
            values = without_loops(self.ferromagnet, *self._reduced(beta))
        else:
            values = self._terms(temperature, beta)
        if "ln_Z" in self.quantities and "ln_Z" not in values:
            values["ln_Z"] = arb(self._ln_Z_job.evaluate(temperature).ln_Z)
        if self._coupled:
            values |= self._scaling_variables(T, temperature.is_critical)
        return self._record(FiniteSize, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        weakest = min(filter(None, (*self._couplings(beta).magnitudes, 1.0)))
        bits = 16 + self._ln_Z_job.extra_bits(beta) * self._wants("ln_Z")
        critical = self._coupled and mass(*self._reduced(beta)).contains(0)
        if names := self._remainders(critical):
            remainder = self._estimated_remainder(beta, critical)
            bits = max(bits, ceil(remainder.cancelled_bits(names)))
        return ceil(bits - 2 * log2(weakest))

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        if not self._coupled:
            return Work(0)
        Kh, Kv = self._reduced(beta)
        steps = 120 * estimated_nodes(Kh, Kv, bits, critical=critical)
        steps += 60 * estimated_nodes(Kv, Kh, bits, critical=critical)
        steps += 0 if critical else 8 * estimated_terms(Kh, Kv, bits)
        seconds = steps * step_seconds(bits)
        if names := self._remainders(critical):
            good_bits = bits - self.extra_bits(beta)
            remainder = self._estimated_remainder(beta, critical, good_bits)
            seconds += remainder.seconds(names, bits)
            if "casimir_force" in names and remainder.is_too_wide():
                require_brief(seconds, self.digits, f"{self.lattice} is very wide", self.way_out)
            is_faint = self.lattice.is_open and Kh.min(Kv) < _FAINT
            if is_faint or good_bits > bits_for(self.digits) + _RUNAWAY_BITS:
                cause = f"the terms of {self.lattice} cancel to hundreds of bits here"
                way_out = f"leave out {' and '.join(names)} with `only`, or come nearer to T_c"
                require_brief(seconds, self.digits, cause, way_out)
        ln_Z = self._ln_Z_job.work(beta, bits, critical) if self._wants("ln_Z") else Work(0)
        return ln_Z._replace(seconds=ln_Z.seconds + seconds)

    @property
    def _coupled(self) -> bool:
        return bool(self.Jh and self.Jv)

    @property
    def _is_plane(self) -> bool:
        return self.lattice.L == self.lattice.M == inf

    @property
    def _ln_Z_job(self) -> ThermalJob:
        return thermal_job(self.lattice)(self.lattice, self.Jh, self.Jv, self.digits, ("ln_Z",))

    def _wants(self, *names: str) -> bool:
        return any(name in self.quantities for name in names)

    def _remainders(self, critical: bool) -> list[str]:
        """The wanted quantities that a `Remainder` has to compute."""
        if self._is_plane or not self._coupled:
            return []
        undefined = "residual" if critical and self.lattice.is_open else None
        return [name for name in REMAINDERS if name in self.quantities and name != undefined]

    def _estimated_remainder(self, beta: arb, critical: bool, bits: int = 0) -> Remainder:
        bits = max(bits, bits_for(self.digits) + GUARD_BITS)
        return Remainder(self.ferromagnet, lambda: self._couplings(beta.mid()), critical, bits)

    def _couplings(self, beta: arb) -> Couplings:
        return Couplings(abs(self.Jh), abs(self.Jv), beta)

    def _reduced(self, beta: arb) -> tuple[arb, arb]:
        """|K_h| and |K_v|; a coupling of 0 stays 0 at β = ∞."""
        Kh, Kv = (
            arb(0) if not J else beta * to_ball(abs(J)) if beta.is_finite() else beta
            for J in (self.Jh, self.Jv)
        )
        return Kh, Kv

    def _terms(self, temperature: Temperature, beta: arb) -> dict[str, arb]:
        critical, (Kh, Kv) = temperature.is_critical, self._reduced(beta)
        remainder = Remainder(
            self.ferromagnet,
            lambda: self._couplings(temperature.balls(self.Jh, self.Jv)[1]),
            critical,
            bits_for(self.digits)
            + GUARD_BITS
            + current_precision()
            - self._first_bits(temperature),
        )
        found = {name: remainder.direct(name) for name in self._remainders(critical)}
        values = {name: ball for name, ball in found.items() if ball is not None}
        differences = found.keys() - values.keys()
        needed = {*self.quantities, *(term for name in differences for term in _NEEDS[name])}
        values |= self._local_terms(needed, Kh, Kv, critical)
        if self._is_plane:
            return values | of_plane(self.ferromagnet, Kh, Kv, critical=critical)
        return values | remainder.by_difference(differences, values)

    def _local_terms(self, names: set[str], Kh: arb, Kv: arb, critical: bool) -> dict[str, arb]:
        open_L, open_M = (
            end is Boundary.OPEN for end in (self.lattice.along_L, self.lattice.along_M)
        )
        values = {}
        if "bulk" in names:
            values["bulk"] = bulk(Kh, Kv, critical=critical)
        if "surface_L" in names:
            values["surface_L"] = surface(Kh, Kv, critical=critical) if open_M else arb(0)
        if "surface_M" in names:
            is_alike = abs(self.Jh) == abs(self.Jv) and open_L == open_M
            if is_alike and "surface_L" in values:
                values["surface_M"] = values["surface_L"]
            else:
                values["surface_M"] = surface(Kv, Kh, critical=critical) if open_L else arb(0)
        if "corner" in names and not self.lattice.is_open:
            order = arb(0) if critical else mass(Kh, Kv)
            values["corner"] = arb.const_log2() if order > 0 else arb(0 if order <= 0 else "nan")
        elif "corner" in names and not critical:
            values["corner"] = corner(Kh, Kv)
        return values

    def _scaling_variables(self, T: arb, critical: bool) -> dict[str, arb]:
        """x = (T/T_c − 1) M/ξ₀ along M, and ρ = (L/ξ₀ along L)/(M/ξ₀ along M)."""
        beta_c = critical_beta(self.Jh, self.Jv)
        Kh, Kv = self._reduced(beta_c)
        # 1/ξ₀ is the slope of the mass in T/T_c, at T_c.
        L, M, slope = self.lattice.L, self.lattice.M, 2 * (Kh + Kv * (2 * Kh).sinh())
        x = arb(0) if critical else (T * beta_c - 1) * slope if T.is_finite() else T
        if inf > M:
            rho = arb(inf) if inf == L else L * (2 * Kv).sinh() / M
            return {"x": x * M if x.is_finite() else x, "rho": rho}
        x = x if critical else arb(inf) if x > 0 else arb(-inf) if x < 0 else arb.nan()
        return {"x": x} if self._is_plane else {"x": x, "rho": arb(0)}
