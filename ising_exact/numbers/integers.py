"""Long integers as text, written by all workers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

from flint import fmpz

from ising_exact.runtime.execution import Execution

_BITS_A_TASK = 1 << 24
# Converting n bits takes about this many seconds times n^1.5, and sending them this many times n.
_CONVERTING, _SENDING = 4e-11, 2e-9
_SAMPLES = 32


def decimal_texts(integers: Sequence[fmpz], execution: Execution) -> Iterator[str]:
    """Each of `integers` in decimal. Python's own `str` is slower, and refuses over 4300 digits."""
    sample = integers[:: len(integers) // _SAMPLES + 1]
    bits = 1 + sum(integer.bit_length() for integer in sample) / max(1, len(sample))
    if _CONVERTING * bits**0.5 < _SENDING:
        execution = Execution(workers=1)
    size = ceil(_BITS_A_TASK / (bits + 64))
    batches = [integers[start : start + size] for start in range(0, len(integers), size)]
    seconds = len(integers) * _CONVERTING * bits**1.5
    # The texts may be going to the terminal, where a bar would come between them.
    with replace(execution, progress=False).results(
        _texts, batches, label="digits", seconds=seconds, in_order=True
    ) as finished:
        for _, texts in finished:
            yield from texts


def _texts(integers: Sequence[fmpz]) -> list[str]:
    return list(map(str, integers))
