"""The constants of a u-plane: all that its points and its paths need to know of it."""

from functools import cached_property, lru_cache
from typing import Self

from ising_exact.elliptic.jacobi import Jacobi, quantity
from ising_exact.elliptic.numbers import (
    Raw,
    bits_of,
    context,
)
from ising_exact.elliptic.parameters import Definition, solved
from ising_exact.errors import InputError


class PlaneConstants(Jacobi):
    """The modulus, the periods, the anisotropy and the weights of a `UPlane`."""

    def _define(self, definition: Definition, digits: int) -> None:
        self._definition, self.digits, self.context = definition, digits, context(digits)
        self._parameters = solved(definition, bits_of(digits))
        self._ladder = self._parameters.ladder

    @classmethod
    @lru_cache(maxsize=256)
    def _defined(cls, definition: Definition, digits: int) -> Self:
        plane = cls.__new__(cls)
        plane._define(definition, digits)
        return plane

    def with_digits(self, digits: int) -> Self:
        """The same plane to `digits` digits, computed anew from its exact parameters."""
        return self._defined(self._definition, context(digits).dps)

    @quantity
    def z(self) -> Raw:
        """The weight z = tanh K_h."""
        return self._parameters.z

    @quantity
    def t(self) -> Raw:
        """The weight t = exp(−2K_v)."""
        return self._parameters.t

    @quantity
    def eta(self) -> Raw:
        """The anisotropy η, (II.9)."""
        return self._parameters.eta

    @quantity
    def eta_iso(self) -> Raw:
        """iK'/4, (II.15)."""
        return 0.25j * self._ladder.K_prime

    @quantity
    def eta_tilde(self) -> Raw:
        """The swapped anisotropy iK'/2 − η, (II.13)."""
        return 0.5j * self._ladder.K_prime - self._parameters.eta

    @property
    def is_critical(self) -> bool:
        """Whether k² is exactly 1."""
        return bool(self._ladder.is_critical)

    @cached_property
    def is_physical(self) -> bool:
        """Whether k > 0 and 0 < η/i < K'/2, as for two ferromagnetic couplings."""
        k, eta = self._ladder.k, self._parameters.eta
        return bool(not (k.imag or eta.real) and k.real > 0 and eta.imag > 0 < self.eta_tilde.imag)

    def require_physical(self, what: str) -> None:
        """Refuses `what` unless the plane is physical."""
        if not self.is_physical:
            raise InputError(
                f"{what} needs ferromagnetic couplings: z and t between 0 and 1, "
                "or k > 0 and η between 0 and 2 η_iso"
            )
