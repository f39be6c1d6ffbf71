"""ln Z per length of an infinite strip, from the transfer matrix's largest eigenvalue."""

from dataclasses import dataclass, replace
from math import ceil, log, log2

from flint import arb

from ising_exact.algebra.sparse_sums import SumRule, weighted_sum
from ising_exact.model.couplings import Couplings, mass
from ising_exact.model.frustration import Side
from ising_exact.model.lattice import Boundary
from ising_exact.numbers.jets import Jet, sinh_cosh, unknown, value, variable
from ising_exact.numbers.precision import current_precision
from ising_exact.numbers.small_jets import cauchy_error
from ising_exact.routes.open_row.costs import function_seconds, step_seconds
from ising_exact.routes.open_row.sparse_modes import SparseModes, row_rule
from ising_exact.routes.product.modes import Transfer, mode_sine_squared
from ising_exact.routes.product.sparse import torus_rule

_FEW_SPINS = 40


@dataclass(frozen=True)
class Strip:
    """Rows or rings of M spins, with positive couplings. J_h runs along the strip."""

    M: int
    end: Boundary
    couplings: Couplings

    def log_eigenvalue(self) -> Jet:
        """With its derivatives in β, at the working precision."""
        try:
            if (n := self._enough(current_precision())) is None:
                return self._from_modes()
            narrow, wider = (replace(self, M=width)._from_modes() for width in (n, n + 1))
        except ValueError:  # a series was divided by one that may be 0
            return unknown(self.couplings.horizontal)
        # But for 16 exp(−width · gap), it is linear in the width.
        gap, radius = self._gap_and_radius()
        error = cauchy_error(32 * self.M * (-n * gap).exp(), radius, self.couplings.order)
        return narrow + (wider - narrow) * (self.M - n) + error

    def narrow_ring(self, bits: int) -> "Strip | None":
        """A ring of a few spins that has the ln Z per site of the plane, if there is one."""
        n = self._enough(bits)
        return replace(self, M=n, end=Boundary.PERIODIC) if n and n <= _FEW_SPINS else None

    def bulk(self) -> Jet:
        """ln Z per site of the plane, from this ring and the bound on what it lacks."""
        return (self.log_eigenvalue() + self.bulk_error()) / self.M

    def bulk_error(self) -> Jet:
        """That bound, for one ring."""
        gap, radius = self._gap_and_radius()
        return cauchy_error(16 * (-self.M * gap).exp(), radius, self.couplings.order)

    def lost_bits(self) -> int:
        """A guess at what rounding costs."""
        weak, strong = sorted(self.couplings.magnitudes)
        each_order = max(0.0, -log2(weak)) + log2(1 + strong)
        return ceil(8 + 2 * log2(self.M) + (2 + self.couplings.order) * each_order)

    def estimated_seconds(self, bits: int) -> float:
        """A quick guess at the time of `log_eigenvalue`."""
        if (n := self._enough(bits)) is not None:
            return 2 * replace(self, M=n).estimated_seconds(bits)
        a_mode = 25 * step_seconds(bits, self.couplings.order) + 3 * function_seconds(bits)
        return (self._rule(bits).size + 10) * a_mode * (4 if self.end is Boundary.OPEN else 1)

    def _gap_and_radius(self) -> tuple[arb, arb]:
        """The rate of decay across the strip, and how far β may move without changing it much."""
        Kh, Kv = value(self.couplings.horizontal), value(self.couplings.vertical)
        gap = mass(Kv, Kh).abs_lower()
        return gap, self.couplings.beta * gap.min(arb(1)) / (128 * self.M * (1 + Kh + Kv))

    def _enough(self, bits: int) -> int | None:
        """A much smaller width from which this one follows, if there is one."""
        gap, radius = self._gap_and_radius()
        if not gap * self.M > bits:
            return None
        needed = bits * log(2) + 4 + self.couplings.order * (self.couplings.beta / radius).log()
        n = max(3, ceil(float((needed / gap).mid())))
        return n if 4 * n < self.M else None

    def _transfer(self) -> Transfer:
        Jh, Jv, beta = self.couplings.Jh, self.couplings.Jv, self.couplings.beta
        sides = Side(1, Jh, Boundary.PERIODIC), Side(self.M, Jv, self.end)
        return Transfer(*sides, variable(beta, self.couplings.order))

    def _rule(self, bits: int) -> SumRule:
        if self.end is Boundary.OPEN:
            return row_rule(self.M, bits, *self.couplings.magnitudes, self.couplings.order)
        return torus_rule(self._transfer(), bits, self.couplings.order)

    def _from_modes(self) -> Jet:
        """(M/2) ln(2 sinh 2K_h) + ½ Σγ."""
        Kh, Kv = self.couplings.horizontal, self.couplings.vertical
        rule = self._rule(current_precision())
        if self.end is not Boundary.OPEN:
            total = self._ring_energy(rule)
        elif self.M == 1:
            return (2 * sinh_cosh(Kh)[1]).log()
        else:
            row = SparseModes(self.M, Kh, Kv, rule)
            total = row.first_gamma + row.plain_sum(lambda mu: row.modes[mu].gamma, row.bound)
        return ((2 * sinh_cosh(2 * Kh)[0]).log() * self.M + total) / 2

    def _ring_energy(self, rule: SumRule) -> Jet:
        """Σγ over the modes k = πj/M of a ring, with odd j, or with even j if it is twisted."""
        transfer, M, twisted = self._transfer(), self.M, self.end is Boundary.ANTIPERIODIC
        sign = 1 if twisted else -1
        weights = {j: w + sign * rule.alternating.get(j, 0) for j, w in rule.plain.items()}
        weights = {j: weight for j, weight in weights.items() if not weight.is_zero()}
        total = weighted_sum(weights, lambda j: transfer.gamma(mode_sine_squared(j, M)))
        error = (value(transfer.gamma_pi) + 4) * (rule.plain_error + rule.alternating_error)
        radius = self.couplings.beta / (64 * M * (1 + value(transfer.K + transfer.Q)))
        total += cauchy_error(error, radius, self.couplings.order)
        # On a twisted ring the mode k = 0 is occupied, and its energy keeps its sign.
        return total - transfer.gamma_zero if twisted else total
