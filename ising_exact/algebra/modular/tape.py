"""A formula as a list of operations, recorded once and then replayed for every prime and point.

NumPy sends all points through one operation at a time, and so through memory. A replay takes a
few points through all operations, which keeps them in the processor's cache.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Sequence
from random import Random

from ising_exact.algebra import recurrence
from ising_exact.algebra.modular.residues import Constant, DoubleCosine, Modular, residue

# An operation is its code and six operands, which are the numbers of earlier operations.
INPUT, CONSTANT, INVERT, ADD, SUBTRACT, MULTIPLY, STEP = range(7)
FIELDS, NONE = 7, -1
MOST_OPERATIONS = 12_000_000

# Each number carries its value at one random point modulo this prime, which shows whether it is
# identically zero. A false zero, of a chance near 2^−40, would fail the check of the result.
_WITNESS_PRIME = 2**61 - 1


class TooLong(Exception):
    """The formula has more than `MOST_OPERATIONS` operations."""


class Tape:
    """The `operations` of `formula`, the `constants` that they name, and which is its `result`."""

    def __init__(self, formula: Callable[..., Modular], variables: int) -> None:
        self.operations = array("i")
        self.constants: dict[Constant, int] = {}
        self._witnesses: list[int] = []
        self._length = 0
        self._random = Random(0)
        result = formula(*(self.emit(self._draw(), INPUT, index) for index in range(variables)))
        assert isinstance(result, Recorded)
        self.result = result.number

    def emit(self, witness: int, code: int, a: int, b: int = NONE, *more: int) -> Recorded:
        """Appends an operation."""
        number = self._length
        if number == MOST_OPERATIONS:
            raise TooLong
        self._length += 1
        self.operations.extend((code, a, b, *more) if more else (code, a, b, -1, -1, -1, -1))
        return Recorded(self, number, witness % _WITNESS_PRIME)

    def constant(self, value: Constant) -> Recorded:
        """An operation of its own at each use, so that constants take no room in the cache."""
        index = self.constants.setdefault(value, len(self.constants))
        if index == len(self._witnesses):
            is_cosine = isinstance(value, DoubleCosine)
            self._witnesses.append(self._draw() if is_cosine else residue(value, _WITNESS_PRIME))
        return self.emit(self._witnesses[index], CONSTANT, index)

    def _draw(self) -> int:
        return self._random.randrange(_WITNESS_PRIME)


class Recorded(Modular):
    """The result of one operation on a tape."""

    __slots__ = ("number", "tape", "witness")

    def __init__(self, tape: Tape, number: int, witness: int) -> None:
        self.tape = tape
        self.number = number
        self.witness = witness

    def __bool__(self) -> bool:
        return self.witness != 0

    def _operand(self, other: Recorded | Constant) -> Recorded:
        return other if type(other) is Recorded else self.tape.constant(other)  # type: ignore[arg-type]

    def __add__(self, other: Recorded | Constant) -> Recorded:
        other = self._operand(other)
        return self.tape.emit(self.witness + other.witness, ADD, self.number, other.number)

    def __sub__(self, other: Recorded | Constant) -> Recorded:
        other = self._operand(other)
        return self.tape.emit(self.witness - other.witness, SUBTRACT, self.number, other.number)

    def __rsub__(self, other: Constant) -> Recorded:
        return self.tape.constant(other) - self

    def __mul__(self, other: Recorded | Constant) -> Recorded:
        other = self._operand(other)
        return self.tape.emit(self.witness * other.witness, MULTIPLY, self.number, other.number)

    def inverse(self) -> Recorded:
        if not self:
            raise ZeroDivisionError("a divisor is identically zero")
        return self.tape.emit(pow(self.witness, -1, _WITNESS_PRIME), INVERT, self.number)

    def multiples(self, constants: Sequence[Constant]) -> Iterator[Recorded]:
        return (self * constant for constant in constants)

    def product_of_block(self) -> Recorded:
        return self


@recurrence.step.register(Recorded)
def _step(
    alpha: Recorded, beta: Recorded, previous: Sequence[Recorded], current: Sequence[Recorded]
) -> list[Recorded]:
    return [
        alpha.tape.emit(
            alpha.witness * middle.witness
            + beta.witness * old.witness
            + below.witness
            + above.witness,
            STEP,
            *(alpha.number, middle.number, beta.number, old.number, below.number, above.number),
        )
        for below, middle, above, old in zip(
            current, current[1:], current[2:], previous[2:], strict=False
        )
    ]
