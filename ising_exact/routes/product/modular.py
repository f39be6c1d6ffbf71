"""Products over momenta modulo a prime: Kaufman's four on the torus, one on the cylinder.

The momenta q along M are those with e^(iqM) = −1 (twist −1) or +1 (twist +1). Each pair ±q
contributes a solution F_L of F_(l+1) = A F_l − B² F_(l−1), where B = z (1 − v²) and
A = (1 + z²)(1 + v²) − 2v (1 − z²) cos q. The momenta 0 and π, if they occur, stand alone.
"""

from ising_exact.algebra.field import one_like
from ising_exact.algebra.modular.residues import DoubleCosine, Modular
from ising_exact.algebra.recurrence import chebyshev_pair
from ising_exact.model.lattice import Boundary, Lattice, rings_along_L

_SEAM = {Boundary.PERIODIC: 1, Boundary.ANTIPERIODIC: -1}


def ring_length(lattice: Lattice) -> int:
    """The wrapped side whose momenta are used. The prime must be 1 modulo twice this length."""
    return lattice.L if rings_along_L(lattice) else lattice.M


def even_subgraph_sum(lattice: Lattice, z: Modular, v: Modular) -> Modular:
    """E(z, v) for a lattice that wraps in at least one direction."""
    if rings_along_L(lattice):
        lattice, z, v = lattice.transposed(), v, z
    modes = _Modes(lattice.L, lattice.M, z, v)
    twist_M = -_SEAM[lattice.along_M]
    if lattice.along_L is Boundary.OPEN:
        return modes.cylinder(twist_M)
    twist_L = -_SEAM[lattice.along_L]
    same, other = modes.torus(twist_M), modes.torus(-twist_M)
    return (same[twist_L] + same[-twist_L] + other[twist_L] - other[-twist_L]) / 2


class _Modes:
    def __init__(self, L: int, M: int, z: Modular, v: Modular) -> None:
        self.L, self.M, self.z, self.v = L, M, z, v
        self.B = z * (1 - v * v)
        self.B_reciprocal = 1 / self.B
        # A/B = centre − slope · 2 cos q
        self.centre = (1 + z * z) * (1 + v * v) * self.B_reciprocal
        self.slope = v * (1 - z * z) * self.B_reciprocal

    def cylinder(self, twist: int) -> Modular:
        """The product with F_0 = 1 and F_1 = 1 + v² − 2v cos q."""
        cosines = self._double_cosines(twist)
        constant, linear = (1 + self.v * self.v) * self.B_reciprocal, self.v * self.B_reciprocal
        product = self.B ** (self.L * len(cosines))
        for slope, edge in zip(
            self.slope.multiples(cosines), linear.multiples(cosines), strict=True
        ):
            trace = self.centre - slope
            upper, lower = chebyshev_pair(trace, one_like(trace), self.L)
            product *= (upper * (constant - edge) - lower).product_of_block()
        for cosine in self._lone_cosines(twist):
            product *= (1 - cosine * self.v) ** self.L
        return product

    def torus(self, twist: int) -> dict[int, Modular]:
        """For both twists along L, the product with F_L = B^L (2 cosh Lγ ∓ 2)."""
        cosines = self._double_cosines(twist)
        products = dict.fromkeys((1, -1), self.B ** (self.L * len(cosines)))
        for slope in self.slope.multiples(cosines):
            growth = _double_cosh(self.centre - slope, self.L)
            for sign in products:
                products[sign] *= (growth - 2 * sign).product_of_block()
        for cosine in self._lone_cosines(twist):
            empty = (1 - cosine * self.v) ** self.L
            filled = (self.z * (1 + cosine * self.v)) ** self.L
            products = {sign: old * (empty - sign * filled) for sign, old in products.items()}
        return products

    def _double_cosines(self, twist: int) -> list[DoubleCosine]:
        """2 cos q for 0 < q < π."""
        return [DoubleCosine(k, 2 * self.M) for k in range(1 if twist == -1 else 2, self.M, 2)]

    def _lone_cosines(self, twist: int) -> list[int]:
        return [cosine for cosine in (1, -1) if cosine**self.M == twist]


def _double_cosh(trace: Modular, n: int) -> Modular:
    """2 cosh nγ from trace = 2 cosh γ."""
    doublings = (n & -n).bit_length() - 1
    result = trace
    if n >> doublings > 1:
        upper, lower = chebyshev_pair(trace, one_like(trace), n >> doublings)
        result = trace * upper - lower - lower
    for _ in range(doublings):
        result = result * result - 2
    return result
