"""ln Z of a layout, with the upper levels of the gluing spread over workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from flint import arb

from ising_exact.numbers.jets import (
    Jet,
    coefficients,
    from_coefficients,
    is_finite,
    unknown,
    value,
    variable,
)
from ising_exact.numbers.pickling import pack, unpack
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.routes.gluing.assembly import PLAIN, TWISTED, Assembly
from ising_exact.routes.gluing.layout import Layout, SiteRegion
from ising_exact.routes.gluing.matrices import PrecisionLost
from ising_exact.routes.gluing.patches import Patch, from_bytes, to_bytes
from ising_exact.runtime.execution import Execution

# Smaller regions are not worth a task of their own.
_FEWEST_SITES_TO_SPLIT = 16


class _Task(NamedTuple):
    """The patches of `region` for `twists`: from its sites, or from `halves` if they are given."""

    region: SiteRegion
    twists: tuple[int, ...]
    halves: tuple[bytes, ...] = ()


def log_partition(layout: Layout, beta: arb, order: int, execution: Execution | None = None) -> Jet:
    """ln Z(β + ε) up to ε^order, for 0 < β < ∞. NaN if the working precision does not suffice.

    Args:
        layout: The lattice.
        beta: A ball that is good to the working precision.
        order: The number of derivatives.
        execution: Where the halves are glued. The default is this process.
    """
    bits = current_precision()
    with working_precision(bits, order + 1):
        try:
            shares = _shares(_Gluing(layout, pack(beta), order, bits), execution or Execution(1))
        except PrecisionLost:
            return unknown(variable(beta, order))
        (ln_Z, total), *others = ([from_coefficients(jet) for jet in share] for share in shares)
        for other, factor in others:
            total += (other - ln_Z).exp() * factor
        if not (is_finite(total) and value(total) > 0):
            return unknown(total)
        ln_Z += total.log() - variable(beta, order) * to_ball(layout.constant_energy)
        return ln_Z - arb.const_log2() if layout.has_frame else ln_Z


@dataclass(frozen=True)
class _Gluing:
    """One try, as plain data that a worker can be called with."""

    layout: Layout
    beta: Any
    order: int
    bits: int

    def __call__(self, task: _Task) -> list[Any]:
        """For each twist the patch as bytes, or, of the whole lattice, its share in Z."""
        with working_precision(self.bits, self.order + 1):
            assembly = Assembly(self.layout, unpack(self.beta), self.order)
            if task.halves:
                first, second = map(from_bytes, task.halves)
                patches = [assembly.joined(task.region, first, second, *task.twists)]
            else:
                patches = assembly.patches(task.region, task.twists)
            if task.region != self.layout.whole:
                return list(map(to_bytes, patches))
            pairs = zip(patches, task.twists, strict=True)
            return [pack(list(map(coefficients, self._share(assembly, *pair)))) for pair in pairs]

    def _share(self, assembly: Assembly, whole: Patch, twist: int) -> Sequence[Jet]:
        if self.layout.is_torus:
            return assembly.closed(whole, twist)
        return whole.ln_Z, whole.ln_Z * 0 + 1


def _shares(gluing: _Gluing, execution: Execution) -> list[list[list[arb]]]:
    """Level by level, from as many regions as there are workers up to the whole lattice."""
    layout = gluing.layout
    levels = [[layout.whole]]
    while len(levels[0]) < execution.local_workers and all(
        region.sites >= _FEWEST_SITES_TO_SPLIT for region in levels[0]
    ):
        levels.insert(0, [half for region in levels[0] for half in region.halves()])

    def twists(region: SiteRegion) -> tuple[int, ...]:
        return (PLAIN, TWISTED) if layout.is_torus and region.ring else (PLAIN,)

    done: dict[tuple[SiteRegion, int], Any] = {}

    def halves(region: SiteRegion, twist: int) -> tuple[bytes, ...]:
        return tuple(done[half, twist if half.ring else PLAIN] for half in region.halves())

    for level in levels:
        if done:
            tasks = [_Task(one, (t,), halves(one, t)) for one in level for t in twists(one)]
        else:
            tasks = [_Task(region, twists(region)) for region in level]
        results = execution.map(gluing, tasks, label="patches")
        done = {
            (task.region, twist): patch
            for task, patches in zip(tasks, results, strict=True)
            for twist, patch in zip(task.twists, patches, strict=True)
        }
    return [unpack(share) for share in done.values()]
