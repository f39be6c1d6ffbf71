"""Bulk, surface, corner and residual terms of ln Z on the open rectangle, and the Casimir force."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil, log, log2
from typing import TYPE_CHECKING, Unpack, overload

from flint import arb

from ising_exact.errors import InputError
from ising_exact.model.couplings import Couplings, mass
from ising_exact.model.lattice import Lattice
from ising_exact.model.temperatures import Temperature, critical_beta
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.jets import coefficients, value
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.reading import RealNumber
from ising_exact.observables.arguments import (
    JobOptions,
    ManyValues,
    OneValue,
    Values,
    read_execution,
)
from ising_exact.observables.certified_job import CertifiedJob, Work
from ising_exact.observables.finite_size.bulk_and_surface import bulk, estimated_nodes, surface
from ising_exact.observables.finite_size.corner import corner, estimated_terms
from ising_exact.observables.records import Record, Sweep, row
from ising_exact.routes.spectral import rectangle

if TYPE_CHECKING:
    from concurrent.futures import Executor


@row
class FiniteSize(Record):
    """ln Z = LM·bulk + L·surface_L + M·surface_M + corner + residual, at one temperature.

    `casimir_force` is (1/M) ∂/∂L (ln Z − LM·bulk − L·surface_L). `x` and `rho` are the paper's
    scaling variables, and are None if a coupling is 0. At k = 1, `corner` and `residual` are None.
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
    """The finite-size terms of an open `lattice`, as Arb balls that support `digits` digits.

    The residual vanishes for large lattices in both phases, so in the ordered phase `corner`
    includes the ln 2 of the two ground states.

    Args:
        lattice: The size and the boundary.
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
    if not lattice.is_open:
        raise InputError(
            f"finite-size terms are defined for the open rectangle, not for {lattice.boundary}: "
            "use thermo, which takes every boundary"
        )
    return job.run(T, beta, read_execution(workers, executor, progress))


class _FiniteSizeJob(CertifiedJob[FiniteSize]):
    known_quantities = (
        "x",
        "rho",
        "ln_Z",
        "bulk",
        "surface_L",
        "surface_M",
        "corner",
        "residual",
        "casimir_force",
    )
    way_out = (
        "ask for fewer digits or a smaller lattice, or name with `only` the quantities other than "
        "residual and casimir_force"
    )

    def evaluate(self, temperature: Temperature) -> FiniteSize:
        T, beta = temperature.balls(self.Jh, self.Jv)
        if T.is_zero() or beta.is_zero() or not self._coupled:
            values = self._without_loops(beta)
        else:
            values = self._terms(beta, temperature.is_critical)
        if self._coupled:
            values |= self._scaling_variables(T, temperature.is_critical)
        return self._record(FiniteSize, temperature, values)

    def extra_bits(self, beta: arb) -> int:
        couplings = self._couplings(beta)
        weakest = min(filter(None, (*couplings.magnitudes, 1.0)))
        bits = 16 - 2 * log2(weakest) + rectangle.lost_bits(self.lattice, couplings)
        if self._coupled and self._wants("residual", "casimir_force"):
            # They are what is left of ln Z, and fall exponentially with the size.
            Kh, Kv = map(arb, couplings.magnitudes)
            along_L, along_M = float(mass(Kh, Kv)), float(mass(Kv, Kh))
            decay = min(self.lattice.L * abs(along_L), self.lattice.M * abs(along_M))
            bits += (1 if along_L > 0 else 2) * decay / log(2) + 2 * log2(self.lattice.sites)
        return ceil(bits)

    def work(self, beta: arb, bits: int, critical: bool) -> Work:
        if not self._coupled:
            return Work(0)
        Kh, Kv = self._reduced(beta)
        steps = 120 * estimated_nodes(Kh, Kv, bits, critical=critical)
        steps += 60 * estimated_nodes(Kv, Kh, bits, critical=critical)
        steps += 0 if critical else 8 * estimated_terms(Kh, Kv, bits)
        seconds = steps * rectangle.step_seconds(bits)
        lattice, couplings = self.lattice, self._couplings(beta)
        if self._wants("casimir_force"):
            seconds += 2 * rectangle.seconds_as_oriented(lattice, couplings, bits)
            return Work(seconds, lattice.M)
        if self._wants("ln_Z", "residual"):
            seconds += rectangle.estimated_seconds(lattice, couplings, bits)
            return Work(seconds, min(lattice.L, lattice.M))
        return Work(seconds)

    @property
    def _coupled(self) -> bool:
        return bool(self.Jh and self.Jv)

    def _wants(self, *names: str) -> bool:
        return any(name in self.quantities for name in names)

    def _couplings(self, beta: arb) -> Couplings:
        return Couplings(self.Jh, self.Jv, beta)

    def _reduced(self, beta: arb) -> tuple[arb, arb]:
        """|K_h| and |K_v|; a coupling of 0 stays 0 at β = ∞."""
        Kh, Kv = (beta * to_ball(abs(J)) if J else arb(0) for J in (self.Jh, self.Jv))
        return Kh, Kv

    def _terms(self, beta: arb, critical: bool) -> dict[str, arb]:
        L, M = self.lattice.L, self.lattice.M
        Kh, Kv = self._reduced(beta)
        values = {}
        if self._wants("bulk", "residual", "casimir_force"):
            values["bulk"] = bulk(Kh, Kv, critical=critical)
        if self._wants("surface_L", "residual", "casimir_force"):
            values["surface_L"] = surface(Kh, Kv, critical=critical)
        if self._wants("surface_M", "residual"):
            known = values.get("surface_L") if abs(self.Jh) == abs(self.Jv) else None
            values["surface_M"] = surface(Kv, Kh, critical=critical) if known is None else known
        if self._wants("corner", "residual") and not critical:
            values["corner"] = corner(Kh, Kv)

        if self._wants("casimir_force"):
            with working_precision(current_precision(), 2):
                jet = rectangle.log_partition_in_length(self.lattice, self._couplings(beta))
            values["ln_Z"], slope = coefficients(jet)
            values["casimir_force"] = (slope - values["surface_L"]) / M - values["bulk"]
        elif self._wants("ln_Z", "residual"):
            values["ln_Z"] = value(rectangle.log_partition(self.lattice, self._couplings(beta)))
        if self._wants("residual") and not critical:
            extensive = L * M * values["bulk"] + L * values["surface_L"] + M * values["surface_M"]
            values["residual"] = values["ln_Z"] - extensive - values["corner"]
        return values

    def _without_loops(self, beta: arb) -> dict[str, arb]:
        """Chains, free spins and the ground state, where the split is exact."""
        L, M, ln_2 = self.lattice.L, self.lattice.M, arb.const_log2()
        values = {"corner": arb(0), "residual": arb(0), "casimir_force": arb(0)}
        if beta.is_finite():
            along_L, along_M = (K.cosh().log() for K in self._reduced(beta))
            per_site = ln_2 + along_L + along_M
            ln_Z = L * M * per_site - L * along_M - M * along_L
        else:
            along_L, along_M = (arb.pos_inf() if J else arb(0) for J in (self.Jh, self.Jv))
            per_site = arb.pos_inf() if self.Jh or self.Jv else ln_2
            ground = rectangle.ground_state(self.lattice, self.Jh, self.Jv)
            ln_Z = arb.pos_inf() if ground.energy else ground.ln_degeneracy
            values["corner"] = ln_2 if self._coupled else arb(0)
        return values | {
            "ln_Z": ln_Z,
            "bulk": per_site,
            "surface_L": -along_M,
            "surface_M": -along_L,
        }

    def _scaling_variables(self, T: arb, critical: bool) -> dict[str, arb]:
        """x = (T/T_c − 1) M/ξ₀ along M, and ρ = (L/ξ₀ along L)/(M/ξ₀ along M)."""
        beta_c = critical_beta(self.Jh, self.Jv)
        Kh, Kv = self._reduced(beta_c)
        # 1/ξ₀ is the slope of the mass in T/T_c, at T_c.
        scaled_M = 2 * self.lattice.M * (Kh + Kv * (2 * Kh).sinh())
        x = arb(0) if critical else (T * beta_c - 1) * scaled_M if T.is_finite() else T
        return {"x": x, "rho": self.lattice.L * (2 * Kv).sinh() / self.lattice.M}
