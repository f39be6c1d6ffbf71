"""ln Z of a layout, with the upper levels of the gluing spread over workers."""

from functools import partial
from typing import Any, TypeAlias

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
from ising_exact.numbers.pickling import map_in_balls
from ising_exact.numbers.precision import current_precision, working_precision
from ising_exact.routes.gluing.assembly import PLAIN, TWISTED, Assembly
from ising_exact.routes.gluing.layout import Layout, SiteRegion
from ising_exact.routes.gluing.matrices import PrecisionLost
from ising_exact.routes.gluing.patches import from_bytes, to_bytes
from ising_exact.runtime.execution import Execution

# The patches of a region for some twists: from its sites, or from its halves if they are given.
_Task: TypeAlias = tuple[arb, SiteRegion, tuple[int, ...], tuple[bytes, ...]]

# Smaller regions are not worth a task of their own.
_FEWEST_SITES_TO_SPLIT = 16


def log_partition(layout: Layout, beta: arb, order: int, execution: Execution | None = None) -> Jet:
    """ln Z(β + ε) up to ε^order, for 0 < β < ∞. NaN if the working precision does not suffice.

    Args:
        layout: The lattice.
        beta: A ball that is good to the working precision.
        order: The number of derivatives.
        execution: Where the halves are glued. The default is this process.
    """
    with working_precision(current_precision(), order + 1):
        try:
            shares = _shares(layout, beta, order, execution or Execution(1))
        except PrecisionLost:
            return unknown(variable(beta, order))
        (ln_Z, total), *others = ([from_coefficients(jet) for jet in share] for share in shares)
        for other, factor in others:
            total += (other - ln_Z).exp() * factor
        if not (is_finite(total) and value(total) > 0):
            return unknown(total)
        ln_Z += total.log()
        return ln_Z - layout.spare_spins * arb.const_log2()


def _glued(layout: Layout, order: int, task: _Task) -> list[Any]:
    """For each twist the patch as bytes, or, of the whole lattice, its share in Z."""
    beta, region, twists, halves = task
    assembly = Assembly(layout, beta, order)
    if halves:
        patches = [assembly.joined(region, from_bytes(halves[0]), from_bytes(halves[1]), *twists)]
    else:
        patches = assembly.patches(region, twists)
    if region != layout.whole:
        return list(map(to_bytes, patches))
    shares = (
        assembly.closed(whole, twist) if layout.is_torus else (whole.ln_Z, whole.ln_Z * 0 + 1)
        for whole, twist in zip(patches, twists, strict=True)
    )
    return [list(map(coefficients, share)) for share in shares]


def _shares(layout: Layout, beta: arb, order: int, execution: Execution) -> list[list[list[arb]]]:
    """Level by level, from as many regions as there are workers up to the whole lattice."""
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
        tasks: list[_Task] = [(beta, region, twists(region), ()) for region in level]
        if done:
            tasks = [(beta, one, (t,), halves(one, t)) for one in level for t in twists(one)]
        results = map_in_balls(execution, partial(_glued, layout, order), tasks, "patches")
        done = {
            (region, twist): patch
            for (_, region, its_twists, _), patches in zip(tasks, results, strict=True)
            for twist, patch in zip(its_twists, patches, strict=True)
        }
    return list(done.values())
