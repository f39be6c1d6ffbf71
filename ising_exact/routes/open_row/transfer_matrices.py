"""The paper's M × M matrices (I.7), as their action on a vector, over any field."""

from dataclasses import dataclass
from functools import cached_property

from ising_exact.algebra.field import Element
from ising_exact.algebra.recurrence import Row
from ising_exact.model.weights import dual, plus_minus


def tridiagonal(corners: Row, vector: Row) -> list[Element]:
    """X · vector, where X has ones beside its diagonal, and `corners` at the diagonal's ends."""
    padded = [corners[0] * vector[0], *vector, corners[1] * vector[-1]]
    return [below + above for below, above in zip(padded, padded[2:], strict=False)]


@dataclass(frozen=True)
class TransferMatrices:
    """C = X + 2, T₊, T₋ and T = T₊ + T₋ at the weights z and t, for any M ≥ 2."""

    z: Element
    t: Element

    @cached_property
    def z_dual(self) -> Element:
        return dual(self.z)

    @cached_property
    def t_dual(self) -> Element:
        return dual(self.t)

    @cached_property
    def z_plus_minus(self) -> tuple[Element, Element]:
        return plus_minus(self.z)

    @cached_property
    def corners(self) -> tuple[Element, Element]:
        """The first and the last diagonal entry of X."""
        return self.t_dual / self.z_dual, self.t_dual * self.z_dual

    @cached_property
    def dispersion(self) -> tuple[Element, Element]:
        """(t₊z₊, −t₋z₋/2): T₊ is the first plus the second times X, as in (I.23)."""
        (z_plus, z_minus), (t_plus, t_minus) = self.z_plus_minus, plus_minus(self.t)
        return t_plus * z_plus, -t_minus * z_minus / 2

    def C(self, vector: Row) -> list[Element]:
        """C · vector, (I.7a)."""
        return [x + 2 * w for x, w in zip(tridiagonal(self.corners, vector), vector, strict=True)]

    def T_plus(self, vector: Row) -> list[Element]:
        """T₊ · vector, (I.7a)."""
        centre, hopping = self.dispersion
        moved = tridiagonal(self.corners, vector)
        return [centre * w + hopping * x for x, w in zip(moved, vector, strict=True)]

    def T_minus(self, vector: Row) -> list[Element]:
        """T₋ · vector, (I.7b)."""
        hopping = self.dispersion[1]
        ahead, behind = hopping * self.z_dual, hopping / self.z_dual
        end = -hopping / self.t_dual
        inner = end - hopping * self.t_dual
        mirrored = [0, *reversed(vector), 0]
        return [
            behind * mirrored[i - 1]
            + (end if i in (1, len(vector)) else inner) * mirrored[i]
            + ahead * mirrored[i + 1]
            for i in range(1, len(vector) + 1)
        ]

    def T(self, vector: Row) -> list[Element]:
        """T · vector, (I.8)."""
        return [a + b for a, b in zip(self.T_plus(vector), self.T_minus(vector), strict=True)]
