"""Which pairs of spins have equal correlations, and which have none."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Boundary, Lattice

_TWISTS = {Boundary.PERIODIC: 1, Boundary.ANTIPERIODIC: -1}


class Image(NamedTuple):
    """A correlation is `sign` times that of these two spins. A sign of 0 is an exact zero."""

    sign: int
    first: int
    second: int


@dataclass(frozen=True)
class Symmetry:
    """The shifts and reflections that keep the couplings, and the clusters that bonds connect.

    Attributes:
        L: The length.
        M: The width.
        twists: For each direction 0 if it has ends, and else the sign of its seam. None if the
            couplings are not uniform.
        is_square: Whether the two directions may be exchanged.
        clusters: A label for each spin, and last for one more, whose bonds are the fields.
    """

    L: int
    M: int
    twists: tuple[int, int] | None
    is_square: bool
    clusters: list[int]

    @classmethod
    def of(cls, bonds: BondLattice, uniform: Lattice | None, is_isotropic: bool) -> Self:
        """That of `bonds`, which are those of the lattice `uniform` if it is given."""
        twists, is_square = None, False
        if uniform is not None:
            twists = _TWISTS.get(uniform.along_L, 0), _TWISTS.get(uniform.along_M, 0)
            is_square = is_isotropic and uniform == uniform.transposed()
        # Moving a seam reverses spins, which a field would feel.
        if twists and bonds.has_fields and -1 in twists:
            twists = None
        return cls(bonds.L, bonds.M, twists, is_square, _clusters(bonds))

    def image(self, a: int, b: int) -> Image:
        """The pair that stands for (a, b). Its first spin depends on `a` alone."""
        sign = int(self.clusters[a] == self.clusters[b])
        if self.twists is None:
            return Image(sign, a, b)
        ends = []
        sides = zip(
            (self.L, self.M), self.twists, divmod(a, self.M), divmod(b, self.M), strict=True
        )
        for side, twist, p, q in sides:
            if not twist:
                ends.append(min((p, q), (side - 1 - p, side - 1 - q)))
                continue
            distance = abs(p - q)
            if 2 * distance > side:
                distance, sign = side - distance, sign * twist
            elif 2 * distance == side and twist < 0:  # the two ways round cancel
                sign = 0
            ends.append((0, distance))
        (l, onward_l), (m, onward_m) = sorted(ends, reverse=True) if self.is_square else ends
        return Image(sign, l * self.M + m, onward_l * self.M + onward_m)

    def representatives(self) -> list[int]:
        """For each spin the one that stands for its orbit."""
        return [self.image(a, a).first for a in range(self.L * self.M)]

    def weights(self, source: int, representatives: list[int]) -> dict[int, int]:
        """Σ weight·⟨σ_source σ_b⟩, summed over the distinct `representatives`, is N²⟨m²⟩."""
        sides = (self.L, self.M)
        wraps = [bool(twist) for twist in self.twists or (0, 0)]
        orbit = representatives.count(source) // (self.L ** wraps[0] * self.M ** wraps[1])
        weights: Counter[int] = Counter()
        for b, rank in enumerate(representatives):
            if rank < source:  # counted from the other end
                continue
            count = orbit * (1 + (rank > source))
            for side, is_ring, distance in zip(sides, wraps, divmod(b, self.M), strict=True):
                if is_ring:
                    count *= 2 * (side - distance) if distance else side
            sign, _, image = self.image(source, b)
            weights[image] += sign * count
        return {b: weight for b, weight in weights.items() if weight}


def _clusters(bonds: BondLattice) -> list[int]:
    parents = list(range(bonds.sites + 1))

    def root(spin: int) -> int:
        while parents[spin] != spin:
            parents[spin] = spin = parents[parents[spin]]
        return spin

    for a, b in _joined(bonds):
        parents[root(a)] = root(b)
    return [root(spin) for spin in range(len(parents))]


def _joined(bonds: BondLattice) -> Iterator[tuple[int, int]]:
    yield from ((a, b) for a, b, J in bonds.bonds() if J)
    yield from ((a, bonds.sites) for a, field in enumerate(bonds.fields) if field)
