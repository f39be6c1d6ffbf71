"""The types of what users give, without importing the libraries that make it."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Protocol, TypeAlias

from ising_exact.numbers.reading import RealNumber


class NetworkGraph(Protocol):
    """One of NetworkX."""

    @property
    def edges(self) -> object: ...


class SparseMatrix(Protocol):
    """One of SciPy."""

    def tocoo(self) -> object: ...


class QuadraticModel(Protocol):
    """One of dimod."""

    @property
    def quadratic(self) -> object: ...


AnyGraph: TypeAlias = NetworkGraph | Iterable[Iterable[object]]
AnyMatrix: TypeAlias = SparseMatrix | Iterable[Iterable[RealNumber]]
OneState: TypeAlias = Sequence[int] | Mapping[Hashable, int]
States: TypeAlias = Iterable[Hashable] | Iterable[Iterable[object]]
