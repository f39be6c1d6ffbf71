"""The kinds of argument that a theorem can ask for. Its annotations say which, and are checked."""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from functools import cache
from inspect import Parameter, signature
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import sympy

from ising_exact.verifier.language.matrix_notation import CharacteristicPolynomial, det
from ising_exact.verifier.language.notation import Expression
from ising_exact.verifier.theorems.algebra.entries import entries, square_size
from ising_exact.verifier.theorems.algebra.integers import IndexCase, NotProved
from ising_exact.verifier.theorems.algebra.signatures import require_well_formed
from ising_exact.verifier.theorems.algebra.terms import free, is_matrix, opened

# The theorems' own indices, which their arguments must not have.
p, q = sympy.symbols("p q", integer=True)


class Sort(Enum):
    """A kind of argument. A matrix has at least one row and one column, unless it may be empty."""

    NUMBER = "a number"
    WHOLE = "a whole number"
    INDEX = "an index"
    VARIABLE = "a variable"
    MATRIX = "a matrix"
    SQUARE = "a square matrix"
    SQUARE_OR_EMPTY = "a square matrix, which may be empty"
    FACTOR = "a number or a square matrix"
    POLYNOMIAL = "a characteristic polynomial"


Number: TypeAlias = Annotated[Expression, Sort.NUMBER]
Whole: TypeAlias = Annotated[Expression, Sort.WHOLE]
Index: TypeAlias = Annotated[Expression, Sort.INDEX]
Variable: TypeAlias = Annotated[Expression, Sort.VARIABLE]
Matrix: TypeAlias = Annotated[Expression, Sort.MATRIX]
Square: TypeAlias = Annotated[Expression, Sort.SQUARE]
SquareOrEmpty: TypeAlias = Annotated[Expression, Sort.SQUARE_OR_EMPTY]
Factor: TypeAlias = Annotated[Expression, Sort.FACTOR]
Polynomial: TypeAlias = Annotated[CharacteristicPolynomial, Sort.POLYNOMIAL]


@cache
def _parameters(form: Callable[..., Any]) -> list[Parameter]:
    return list(signature(form).parameters.values())[1:]  # the first is the case


def sorted_arguments(form: Callable[..., Any], values: Sequence[Any]) -> Iterator[tuple[Sort, Any]]:
    """Each argument with the kind that is asked of it. Tuples are taken apart."""
    annotations = [parameter.annotation for parameter in _parameters(form)]
    if annotations and _parameters(form)[-1].kind is Parameter.VAR_POSITIONAL:
        annotations[-1:] *= len(values) - len(annotations) + 1
    return _paired(annotations, tuple(values))


def _paired(annotations: Sequence[Any], values: object) -> Iterator[tuple[Sort, Any]]:
    if not isinstance(values, tuple) or len(values) != len(annotations):
        raise NotProved(f"the theorem takes {len(annotations)} arguments there, in round brackets")
    for annotation, value in zip(annotations, values, strict=True):
        if get_origin(annotation) is tuple:
            yield from _paired(get_args(annotation), value)
        else:
            yield get_args(annotation)[1], value


def in_words(form: Callable[..., Any]) -> str:
    """What a theorem takes, as "A: a square matrix; n: a whole number"."""

    def words(annotation: Any) -> str:
        if get_origin(annotation) is tuple:
            return f"({', '.join(map(words, get_args(annotation)))})"
        return str(get_args(annotation)[1].value)

    return "; ".join(
        f"{one.name}: {'each ' if one.kind is one.VAR_POSITIONAL else ''}{words(one.annotation)}"
        for one in _parameters(form)
    )


def as_term(sort: Sort, value: Any) -> Expression:
    """An opened expression that has a value just if the argument has one."""
    if sort is Sort.POLYNOMIAL:
        return opened(value(0))
    return opened(det(value) if sort is Sort.SQUARE_OR_EMPTY else value)


def require_sort(sort: Sort, value: Any, case: IndexCase) -> None:
    """Raises `NotProved` unless the argument is of this kind."""
    if not _is_of_sort(sort, value, case):
        raise NotProved(f"the theorem takes {sort.value}, and not {str(value)[:150]}")
    if free(as_term(sort, value)) & {p, q}:
        raise NotProved("p and q are the theorems' own indices")


def _is_of_sort(sort: Sort, value: Any, case: IndexCase) -> bool:
    if sort is Sort.POLYNOMIAL:
        is_one = type(value) is CharacteristicPolynomial
        return is_one and _is_of_sort(Sort.SQUARE, value(0).args[1], case)
    if not isinstance(value, sympy.Expr):
        return False
    written = opened(value)
    require_well_formed(written)
    if is_matrix(written) != is_matrix(value):
        raise NotProved("SymPy takes a matrix for a number, and may reorder it")
    if is_matrix(value):
        return _is_matrix_of_sort(sort, written, case)
    if sort is Sort.WHOLE:
        case.whole(value)
    if sort in (Sort.INDEX, Sort.VARIABLE):
        is_free = value.is_Symbol and value in free(value) and value.name not in ("L", "M")
        return bool(is_free and bool(value.is_integer) == (sort is Sort.INDEX))
    return sort in (Sort.NUMBER, Sort.WHOLE, Sort.FACTOR)


def _is_matrix_of_sort(sort: Sort, matrix: Expression, case: IndexCase) -> bool:
    if sort not in (Sort.MATRIX, Sort.SQUARE, Sort.SQUARE_OR_EMPTY, Sort.FACTOR):
        return False
    if sort is not Sort.MATRIX:
        square_size(matrix, case)
    shape, least = entries(matrix, case), int(sort is not Sort.SQUARE_OR_EMPTY)
    return all(case.at_least(size, least) for size in (*shape.rows, *shape.columns))
