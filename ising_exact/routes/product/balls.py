"""ln Z of a lattice with a wrapped direction, from the product formulas, in ball arithmetic.

This is a `BallRoute` (see `solving/ball_routes.py`). It chooses among the formulas by guesses at
their costs. No guess enters a bound.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from math import inf, log, log2
from typing import NamedTuple

from flint import arb

from ising_exact.algebra.sparse_sums import SumRule
from ising_exact.model.couplings import Couplings
from ising_exact.model.frustration import Side, as_ferromagnet, low_levels
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.numbers.jets import Jet, from_coefficients, sinh_cosh, value, variable
from ising_exact.numbers.precision import current_precision, to_ball, working_precision
from ising_exact.numbers.small_jets import log1p, tanh
from ising_exact.routes.open_row.costs import (
    BALLS_A_MODE,
    NOT_WORTH_A_SEARCH,
    elongation_bits,
    function_seconds,
    step_seconds,
)
from ising_exact.routes.open_row.few_rows import FewRows, few_rows
from ising_exact.routes.open_row.frozen_rows import frozen_rows
from ising_exact.routes.open_row.sparse_modes import row_rule
from ising_exact.routes.product import cylinder, saddle, sparse, torus, walks
from ising_exact.routes.product.modes import Transfer
from ising_exact.runtime.cost import Cost

_ESTIMATE_BITS = 256


class ProductFormula(NamedTuple):
    """A way to ln Z of the ferromagnet at the working precision."""

    run: Callable[[], Jet]
    modes: float  # the time, in modes of a torus
    rounded_bits: float = 0  # lost to rounding, as by any formula
    cancelled_bits: float = 0  # lost because this formula takes a small difference
    held: float = 0  # modes in memory

    @property
    def lost_bits(self) -> float:
        """All that the first try should add."""
        return self.rounded_bits + self.cancelled_bits

    def seconds(self, bits: float, order: int) -> float:
        """The time at this precision."""
        mode = 3e-6 + 12 * step_seconds(bits, order) + 2 * function_seconds(bits)
        return 1e-4 + (self.modes + 4) * mode


def log_partition(lattice: Lattice, couplings: Couplings, *, all_modes: bool | None = None) -> Jet:
    """ln Z and its derivatives in β, at the working precision."""
    offset = as_ferromagnet(lattice, couplings.Jh, couplings.Jv).energy_offset
    ferromagnet = _best_plan(lattice, couplings, current_precision(), all_modes).run()
    return ferromagnet - variable(couplings.beta, couplings.order) * to_ball(offset)


def log_partition_in_length(lattice: Lattice, couplings: Couplings) -> Jet:
    """ln Z at length L + ε, to first order, for positive couplings."""
    return _plan_in_length(lattice, couplings, current_precision()).run()


def lost_bits(lattice: Lattice, couplings: Couplings) -> int:
    """A guess at what cancellation costs."""
    plan = _best_plan(lattice, couplings, _ESTIMATE_BITS)
    more = plan.rounded_bits
    if couplings.order == 2 and max(couplings.magnitudes) > 10:  # the driver adds the bits of a gap
        levels = low_levels(as_ferromagnet(lattice, couplings.Jh, couplings.Jv))
        more += float(couplings.beta * to_ball(min(levels, default=(0, 0))[0])) / log(2)
    if more > _ESTIMATE_BITS:  # at that precision, another formula may be the cheapest
        plan = _best_plan(lattice, couplings, _ESTIMATE_BITS + round(more))
    return round(plan.lost_bits + elongation_bits(lattice, couplings.order))


def cost(lattice: Lattice, couplings: Couplings, bits: int, in_length: bool = False) -> Cost:
    """That of one `log_partition`, or of one in the length with the bits that a twist cancels."""
    plan = (_plan_in_length if in_length else _best_plan)(lattice, couplings, bits)
    seconds = plan.seconds(
        bits + in_length * plan.cancelled_bits, 1 if in_length else couplings.order
    )
    return Cost.in_balls(seconds, plan.held * BALLS_A_MODE, bits)


def _best_plan(
    lattice: Lattice, couplings: Couplings, bits: int, all_modes: bool | None = None
) -> ProductFormula:
    """The cheapest formula, in the cheapest direction."""
    axis, ring, _ = as_ferromagnet(lattice, couplings.Jh, couplings.Jv)
    if not ring.J or (axis.J and not ring.wraps):
        axis, ring = ring, axis
    step = _Step(axis, ring, couplings.beta, couplings.order)
    if not axis.J:
        lost = 2 * float(value(step.rough.Q)) / log(2) if ring.twisted else 0
        return ProductFormula(step.applied(_log_partition_of_chains), 0, step.weakness, lost)

    def seconds(plan: ProductFormula) -> float:
        tries = 8 if plan.cancelled_bits > bits else 1  # until the precision has caught up
        return tries * plan.seconds(bits + plan.cancelled_bits, couplings.order)

    with working_precision(_ESTIMATE_BITS):
        plans = [] if all_modes is False else list(_plans_of_all_modes(step, bits))
        if not all_modes and all(seconds(plan) > NOT_WORTH_A_SEARCH for plan in plans):
            plans += _plans_of_few_modes(step, bits)
            plans += _plans_of_rows(lattice, couplings, bits)
    return min(plans, key=seconds)


def _plan_in_length(lattice: Lattice, couplings: Couplings, bits: int) -> ProductFormula:
    """The formula in which L is an exponent."""
    axis = Side(lattice.L, couplings.Jh, lattice.along_L)
    step = _Step(axis, Side(lattice.M, couplings.Jv, lattice.along_M), couplings.beta, 0)
    length = variable(arb(lattice.L), 1)
    with working_precision(_ESTIMATE_BITS):
        if not axis.wraps:
            rule = sparse.cylinder_rule(step.rough, bits, 0, in_length=True)
            return ProductFormula(
                step.applied(sparse.log_partition_of_cylinder, length, rule), 3 * rule.size
            )
        if step.ring.wraps:
            return _difference_plan(step, length, bits)
    rule = row_rule(lattice.M, bits + log2(lattice.M), *couplings.magnitudes, 0)
    slope = step.turned.applied(cylinder.slope_by_rows, rule)
    whole = _best_plan(lattice, couplings, bits)
    # A side of 1 or 2 may bring a constant that the ferromagnet leaves out.
    offset = as_ferromagnet(lattice, couplings.Jh, couplings.Jv).energy_offset

    def run() -> Jet:
        ln_Z = value(whole.run()) - couplings.beta * offset.numerator / offset.denominator
        return from_coefficients([ln_Z, value(slope())])

    return whole._replace(run=run, modes=whole.modes + 4 * rule.size)


class _Step:
    """A transfer matrix that is built anew at the precision of the moment."""

    def __init__(self, axis: Side, ring: Side, beta: arb, order: int) -> None:
        self.axis, self.ring, self.beta, self.order = axis, ring, beta, order
        self.rough = Transfer(axis, ring, beta.mid())  # for estimates

    def transfer(self) -> Transfer:
        return Transfer(self.axis, self.ring, variable(self.beta, self.order))

    def applied(
        self, formula: Callable[..., Jet], *arguments: int | Jet | SumRule
    ) -> Callable[[], Jet]:
        return lambda: formula(self.transfer(), *arguments)

    @cached_property
    def turned(self) -> "_Step":
        return _Step(self.ring, self.axis, self.beta, self.order)

    @property
    def untwisted(self) -> tuple[Lattice, Couplings]:
        lattice = Lattice(self.axis.length, self.ring.length, (Boundary.PERIODIC,) * 2)
        return lattice, Couplings(self.axis.J, self.ring.J, self.beta, self.order)

    @cached_property
    def weakness(self) -> float:
        """The bits that a coupling below 1 costs."""
        strengths = (
            float(self.beta * to_ball(side.J)) for side in (self.axis, self.ring) if side.J
        )
        weakest = min(strengths, default=1)
        return (1 + self.order) * max(0.0, -log2(weakest))

    def rounding(self, modes: float) -> float:
        """The bits that a sum over so many modes costs."""
        return self.weakness + (1 + self.order) * log2(modes + 1)

    @property
    def long_sums(self) -> float:
        """The bits that a sum from a few modes costs."""
        M = self.ring.length
        return self.weakness + 4 + 2 * log2(M)


def _plans_of_all_modes(step: _Step, bits: int) -> Iterator[ProductFormula]:
    if not step.axis.wraps:
        M, rows = step.ring.length, 5 * step.axis.length + 5
        yield ProductFormula(step.applied(cylinder.log_partition_by_rings), M, step.rounding(M))
        by_rows = step.applied(cylinder.log_partition_by_rows)
        yield ProductFormula(by_rows, rows, step.rounding(rows), held=step.axis.length)
        return
    for one in step, step.turned:
        modes, cancelled = one.ring.length, 0.0
        if one.axis.twisted:
            cancelled = _short_axis_bits(one.rough) + 64
            modes = 7 * modes + 1000 if torus.needs_wall_weights(one.rough, bits) else modes
        yield ProductFormula(
            one.applied(torus.log_partition), modes, one.rounding(modes), cancelled
        )


def _plans_of_few_modes(step: _Step, bits: int) -> Iterator[ProductFormula]:
    if not step.axis.wraps:
        rule = sparse.cylinder_rule(step.rough, bits, step.order)
        run = step.applied(sparse.log_partition_of_cylinder, step.axis.length, rule)
        yield ProductFormula(run, 1.5 * rule.size + 100, step.long_sums, held=rule.size / 10)
        return
    both_twisted = step.axis.twisted and step.ring.twisted
    for one in step, step.turned:
        if both_twisted or not one.axis.twisted:
            yield _difference_plan(one, one.axis.length, bits)
    if both_twisted and value(step.rough.gamma_zero) > 0:
        yield from _plans_of_walls(step, bits)


def _difference_plan(step: _Step, length: int | Jet, bits: int) -> ProductFormula:
    """The two sectors from a few modes each. A twisted axis subtracts them."""
    rough, cancelled = step.rough, 0.0
    if step.axis.twisted:
        cancelled = _short_axis_bits(rough) + 2
        if value(rough.gamma_zero) > 0:
            across = value(rough.turned().gamma_zero) * step.ring.length
            wall = saddle.cost_of_climbing(rough) if step.ring.twisted else across
            cancelled += max(0.0, float(wall.mid())) / log(2)
    rule = sparse.torus_rule(rough, bits, step.order)
    # The rule grows with the precision that the difference will need.
    size = sparse.torus_rule(rough, bits + min(cancelled, 1e9), step.order).size
    run = step.applied(sparse.log_partition_of_torus, length, rule)
    return ProductFormula(run, size + 100, step.long_sums, cancelled, size / 5)


def _plans_of_walls(step: _Step, bits: int) -> Iterator[ProductFormula]:
    """A torus that is twisted both ways, as the plain torus times the weight of its walls."""
    plain = _best_plan(*step.untwisted, bits)
    exponent = float(2 * value(step.rough.K * step.ring.length + step.rough.Q * step.axis.length))
    lost = max(plain.lost_bits, step.weakness + (1 + step.order) * log2(2 + exponent))

    def plan(weights: Callable[[], tuple[Jet, Jet, Jet]], modes: float) -> ProductFormula:
        def run() -> Jet:
            along, around, diagonal = map(tanh, weights())
            return (
                plain.run() + (diagonal - along * around).log() - log1p(-along * around * diagonal)
            )

        return ProductFormula(run, plain.modes + modes, lost, held=plain.held)

    if (extra := walks.extra_steps(step.rough, bits, step.order)) < inf:
        yield plan(lambda: walks.wall_weights(step.transfer(), int(extra)), 6 + extra * extra / 8)
    # Along the heavier straight wall, the saddle point is far from the branch point.
    one = max(step, step.turned, key=lambda it: (it.axis.length * value(it.rough.gamma_zero)).mid())
    radius = saddle.relative_radius(one.rough) * one.ring.length
    needed = bits + 8 - step.order * float(radius.log().mid()) / log(2)
    spare = saddle.cost_of_climbing(one.rough, 3) - saddle.cost_of_climbing(one.rough)
    if spare > needed * log(2) + 2 * log(one.ring.length) + 10:
        rules = [sparse.torus_rule(each.rough, bits, step.order) for each in (one, one.turned)]
        modes = sum(rule.size for rule in rules) + 4 * needed
        yield plan(partial(_weights_by_saddle, one, needed, *rules), modes)


def _weights_by_saddle(
    step: _Step, bits: float, own: SumRule, turned: SumRule
) -> tuple[Jet, Jet, Jet]:
    transfer = step.transfer()
    return (
        sparse.straight_wall_weight(transfer, own),
        sparse.straight_wall_weight(transfer.turned(), turned),
        saddle.diagonal_wall_weight(transfer, bits),
    )


def _plans_of_rows(lattice: Lattice, couplings: Couplings, bits: int) -> Iterator[ProductFormula]:
    for frozen in frozen_rows(lattice, couplings, bits):
        yield ProductFormula(frozen.log_partition, 0, frozen.lost_bits)
    for rows in few_rows(lattice, couplings, bits):
        plan = _plan_of_few_rows(rows, bits)
        # More bits take more rows, which cancel more: that must not outrun the precision.
        if plan.cancelled_bits < 100 + bits / 4:
            yield plan


def _plan_of_few_rows(rows: FewRows, bits: int) -> ProductFormula:
    plans = {lattice: _best_plan(lattice, rows.couplings, bits) for lattice in rows.lattices}
    return ProductFormula(
        partial(rows.log_partition, lambda lattice, _: plans[lattice].run()),
        sum(plan.modes + 4 for plan in plans.values()),
        max(plan.rounded_bits for plan in plans.values()) + rows.rounded_bits,
        max(plan.cancelled_bits for plan in plans.values()) + rows.cancelled_bits,
        max(plan.held for plan in plans.values()),
    )


def _short_axis_bits(transfer: Transfer) -> float:
    """A twist along a short axis is felt by many modes, and the sectors cancel to that extent."""
    L, M = transfer.axis.length, transfer.ring.length
    # The modes up to k count, where Lγ has risen by 1; or half of all.
    share = (1 / (2 * L * value(transfer.bandwidth).sqrt())).min(arb(0.5)).mid()
    weight = (-L * value(transfer.gamma(share * share * 2))).exp()
    lost = float((4 * M * share * weight.atanh()).mid()) / log(2)
    return lost if lost >= 0 else M * _ESTIMATE_BITS  # NaN: the weight rounds to 1


def _log_partition_of_chains(transfer: Transfer) -> Jet:
    """With no coupling along the axis, its rings or open chains are independent."""
    chain = transfer.ring
    sinh, cosh = sinh_cosh(transfer.Q)
    if chain.wraps:
        sign = -1 if chain.twisted else 1
        weight = (2 * cosh) ** chain.length + sign * (2 * sinh) ** chain.length
    else:
        weight = 2 * (2 * cosh) ** (chain.length - 1)
    return weight.log() * transfer.axis.length
