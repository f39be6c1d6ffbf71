"""The partition polynomial P(z, t)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast, overload

from flint import fmpq, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from ising_exact.algebra.field import Element
from ising_exact.algebra.modular.reconstruction import Terms
from ising_exact.errors import InputError, quoted
from ising_exact.model.generating import Generating
from ising_exact.model.lattice import Lattice
from ising_exact.model.spellings import AnyModel, as_lattice, as_model
from ising_exact.numbers.precision import to_rational
from ising_exact.numbers.reading import exact_number
from ising_exact.observables.arguments import read_execution
from ising_exact.observables.exact.notations import LATEX, TEXT, polynomial_lines
from ising_exact.solving.counts import count, read_route
from ising_exact.solving.want import Folder, Result, Want

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import sympy

_SHOWN_TERMS = 40
ExactNumber: TypeAlias = str | int | float | Fraction | Decimal
Value = TypeVar("Value")


class _IntegerTerms(Mapping[tuple[int, ...], int]):
    """A read-only view that gives Python's integers for FLINT's."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms

    def __getitem__(self, powers: tuple[int, ...]) -> int:
        return int(self._terms[powers])

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __repr__(self) -> str:
        return repr(self._terms) if len(self) <= _SHOWN_TERMS else f"<{len(self)} terms>"


class PartitionPolynomial:
    """P(z, t), with Z = cosh(K_h)^B_h · exp(K_v B_v) · P(tanh K_h, exp(−2K_v)).

    `lattice` and `route` say where it came from. Two are equal if their terms are.
    """

    def __init__(self, lattice: Lattice, route: str, terms: Terms) -> None:
        self.lattice = lattice
        self.route = route
        self._terms = terms

    @property
    def terms(self) -> Mapping[tuple[int, ...], int]:
        """The coefficient c of each non-zero term c zⁱ tʲ, by (i, j) in ascending order."""
        return _IntegerTerms(self._terms)

    @overload
    def __call__(self, z: ExactNumber, t: ExactNumber) -> Fraction: ...
    @overload
    def __call__(self, z: Value | ExactNumber, t: Value | ExactNumber) -> Value: ...
    def __call__(self, z: Any, t: Any) -> Any:
        """The value at `z` and `t`: an exact `Fraction` for Python's real numbers and for text.

        Other arguments (SymPy, mpmath or FLINT objects, complex numbers) use their own arithmetic.
        """
        if isinstance(z, ExactNumber) and isinstance(t, ExactNumber):
            z, t = to_rational(exact_number(z, "z")), to_rational(exact_number(t, "t"))
            value = cast(fmpq, _horner([fmpz_poly(row)(t) for row in self._rows()], z))
            return Fraction(int(value.numerator), int(value.denominator))
        try:
            return _horner([_horner(list(map(int, row)), t) for row in self._rows()], z)
        except (TypeError, OverflowError) as error:
            raise InputError(
                f"P cannot be evaluated at {quoted(z)} and {quoted(t)} ({error}): give two exact "
                "numbers, or two SymPy, mpmath or FLINT objects"
            ) from error

    def _rows(self) -> list[list[fmpz | int]]:
        """Every coefficient, zeros too, by the power of z and then of t."""
        rows: list[list[fmpz | int]] = [[] for _ in range(self.lattice.horizontal_bonds + 1)]
        for i, terms in groupby(self._terms.items(), key=lambda term: term[0][0]):
            rows[i] = [0] * (self.lattice.vertical_bonds + 1)
            for (_, j), coefficient in terms:
                rows[i][j] = coefficient
        return rows

    def to_flint(self) -> fmpz_mpoly:
        """P as FLINT's polynomial in z and t."""
        return fmpz_mpoly_ctx.get(("z", "t")).from_dict(self._terms)

    def to_sympy(self) -> sympy.Expr:
        """P as an expanded SymPy expression in `sympy.symbols("z t")`."""
        import sympy

        return sympy.Poly.from_dict(dict(self.terms), *sympy.symbols("z t")).as_expr()

    _sympy_ = to_sympy

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PartitionPolynomial) and self._terms == other._terms

    def __hash__(self) -> int:
        return hash(tuple(self._terms))

    def __str__(self) -> str:
        return " ".join(polynomial_lines(self._terms, TEXT))

    def __repr__(self) -> str:
        body = self if len(self._terms) <= _SHOWN_TERMS else f"{len(self._terms)} terms"
        return f"<P(z, t) of {self.lattice}: {body}>"

    def _repr_latex_(self) -> str | None:
        if len(self._terms) > _SHOWN_TERMS:
            return None
        return f"$P(z, t) = {' '.join(polynomial_lines(self._terms, LATEX))}$"


def partition_polynomial(
    lattice: AnyModel,
    route: str | None = None,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: Folder | None = None,
    progress: bool = False,
) -> PartitionPolynomial:
    """P(z, t) = Σ_σ Π_(horizontal bonds) (1 + z σσ') · t^(unsatisfied vertical bonds), exactly.

    Args:
        lattice: The size and the boundary.
        route: "hankel" (the default on the open rectangle), "product" (the default elsewhere),
            "kasteleyn", "toeplitz", "transfer" or "enumeration". All give the same result.
        workers: The processes that a large job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        checkpoint: A folder that keeps finished work, from which the same call carries on.
        progress: Whether a long job shows a bar on standard error.

    >>> P = partition_polynomial(Lattice(2, 2))
    >>> print(P)
    (4 + 8 t + 4 t^2) + (4 - 8 t + 4 t^2) z^2
    >>> P("1/2", "1/3")
    Fraction(68, 9)
    """
    execution = read_execution(workers, executor, progress)
    lattice, kind = as_lattice(lattice), Generating.POLYNOMIAL
    want = Want(Result.DENSITY, (kind,), (), 0, execution, read_route(route), checkpoint=checkpoint)
    return PartitionPolynomial(lattice, *count(as_model(lattice), want))


def _horner(coefficients: list[Element], x: Element) -> Element:
    value = 0 * x
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value
