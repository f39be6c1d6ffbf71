"""One value, a list or a range, as users give temperatures and scaling variables."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import TypeVar

from ising_exact.errors import InputError, quoted
from ising_exact.numbers.reading import plain_text, whole_number

MAX_SWEEP = 100_000

Value = TypeVar("Value")

# 0,5 and 2,05 and 2,269 look like decimals; 1,2 and 5,10 and 0,1,2 look like lists.
_DECIMAL_COMMA = re.compile(r"^0,\d+$|^\d,\d+[1-9]$|(?<![^,])(?:\d+,0\d+|0,\d+[1-9])(?![^,])")


def read_values(
    given: object,
    name: str,
    read_one: Callable[[object], Value],
    spaced: Callable[[Value, Value, int], Sequence[Value]],
) -> Value | Sequence[Value]:
    """One value, or several for a list or for START:STOP:COUNT, which `spaced` fills in."""
    if isinstance(given, str):
        text = plain_text(given)
        if ":" in text:
            return spaced(*_read_range(text, name, read_one))
        if "," not in text:
            return read_one(given)
        if _DECIMAL_COMMA.search(text.removeprefix("-")):
            raise InputError(
                f"{name} = {quoted(given)} is ambiguous: a comma separates values here, so write "
                "a decimal with a point (0.44), or the items of a list with points (0.0,44.0)"
            )
        given = text.removesuffix(",").split(",")
    if not _is_list(given):
        return read_one(given)
    items = list(islice(given, MAX_SWEEP + 1))  # type: ignore[call-overload]
    if not 0 < len(items) <= MAX_SWEEP:
        raise InputError(f"a sweep takes 1 to {MAX_SWEEP} values of {name}: split a longer one")
    return list(map(read_one, items))


def _is_list(given: object) -> bool:
    unordered_or_text = isinstance(given, Mapping | Set | bytes | bytearray)
    return isinstance(given, Iterable) and not unordered_or_text and getattr(given, "ndim", 1) > 0


def _read_range(
    text: str, name: str, read_one: Callable[[object], Value]
) -> tuple[Value, Value, int]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"{name} = {quoted(text)} is no range: write START:STOP:COUNT, as 2:3:11")
    start, stop = map(read_one, parts[:2])
    length = whole_number(parts[2], "the COUNT of START:STOP:COUNT", 1, MAX_SWEEP)
    if length == 1 and start != stop:
        raise InputError("a range includes both of its ends: give a COUNT of at least 2")
    return start, stop, length
