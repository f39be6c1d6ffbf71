"""The fermion modes of a ring of spins, as jets in β.

See docs/methods/products.md for the formulas.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from flint import arb, fmpq

from ising_exact.model.frustration import Side
from ising_exact.numbers.jets import Jet, reciprocal, sinh_cosh
from ising_exact.numbers.precision import to_ball


def pair_numbers(ring: int, *, periodic: bool) -> range:
    """The j of the pairs of modes k = ±πj/ring, 0 < k < π, of periodic or antiperiodic fermions."""
    return range(2 if periodic else 1, ring, 2)


def mode_sine_squared(j: int, ring: int) -> arb:
    """sin²(k/2) at k = πj/ring."""
    sine = arb.sin_pi_fmpq(fmpq(j, 2 * ring))
    return sine * sine


def paired_modes(ring: int, *, periodic: bool) -> Iterator[arb]:
    """sin²(k/2) for each of those pairs."""
    return (mode_sine_squared(j, ring) for j in pair_numbers(ring, periodic=periodic))


def has_mode_pi(ring: int, *, periodic: bool) -> bool:
    """Whether k = π is a mode. Like k = 0, which periodic fermions have, it has no partner."""
    return periodic == (ring % 2 == 0)


@dataclass(frozen=True)
class Transfer:
    """The transfer matrix that adds one `ring` of spins at each step along `axis`.

    K > 0 is the reduced coupling along the axis, and Q > 0 that within a ring.
    """

    axis: Side
    ring: Side
    beta: Jet

    @cached_property
    def K(self) -> Jet:
        return self.beta * to_ball(self.axis.J)

    @cached_property
    def Q(self) -> Jet:
        return self.beta * to_ball(self.ring.J)

    @cached_property
    def sinh_2K(self) -> Jet:
        return sinh_cosh(2 * self.K)[0]

    @cached_property
    def sinh_2Q(self) -> Jet:
        return sinh_cosh(2 * self.Q)[0]

    @cached_property
    def coth_K(self) -> Jet:
        sinh, cosh = sinh_cosh(self.K)
        return cosh * reciprocal(sinh)

    @cached_property
    def gamma_zero(self) -> Jet:
        """Kaufman's γ₀ with its sign: analytic in β, zero at T_c and negative above it."""
        return 2 * self.Q - self.coth_K.log()

    @cached_property
    def gamma_pi(self) -> Jet:
        """γ at k = π, the largest."""
        return 2 * self.Q + self.coth_K.log()

    @cached_property
    def gap(self) -> Jet:
        """sinh²(γ₀/2)."""
        sinh = sinh_cosh(self.gamma_zero / 2)[0]
        return sinh * sinh

    @cached_property
    def bandwidth(self) -> Jet:
        """The coefficient in sinh²(γ/2) = gap + bandwidth · sin²(k/2), a sum of positive terms."""
        return self.sinh_2Q * reciprocal(self.sinh_2K)

    def cosh_sinh_gamma(self, sine_squared: arb) -> tuple[Jet, Jet]:
        """cosh γ and sinh γ of the mode with this sin²(k/2)."""
        excess = (self.gap + self.bandwidth * sine_squared) * 2
        return excess + 1, (excess * (excess + 2)).sqrt()

    def gamma(self, sine_squared: arb) -> Jet:
        """γ of the mode with this sin²(k/2)."""
        cosh, sinh = self.cosh_sinh_gamma(sine_squared)
        return (cosh + sinh).log()

    def turned(self) -> "Transfer":
        """The transfer matrix of the other direction."""
        return Transfer(self.ring, self.axis, self.beta)
