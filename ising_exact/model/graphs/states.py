"""The states whose energy a user asks for: one, or a batch."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError, quoted
from ising_exact.model.graphs.matrices import is_sequence

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def read_states(
    spins: Any, labels: Sequence[Hashable], shape: tuple[int, int] | None, is_binary: bool
) -> tuple[list[int] | NDArray[np.int8], bool]:
    """One state as a list of ±1, or a batch as count × sites of ±1; and whether it is a batch.

    A state is flat, a mapping {label: spin}, or L rows of M if `shape` is (L, M). Its values are
    0 and 1 if `is_binary`.
    """
    if hasattr(spins, "record"):  # dimod's SampleSet, which knows what its values are
        columns = _places(list(spins.variables), labels, shape)
        return _batch(spins.record.sample[:, columns], spins.vartype.name == "BINARY"), True
    if isinstance(spins, tuple) and hasattr(spins, "sample"):  # and its `first`
        spins = spins.sample
    if hasattr(spins, "itertuples"):
        columns = list(spins.columns)
        is_placed = spins.shape == shape or (
            columns == list(range(len(labels))) and set(columns) != set(labels)
        )
        spins = spins.to_numpy()[:, slice(None) if is_placed else _places(columns, labels, shape)]
    if hasattr(spins, "__array_interface__") and spins.dtype.kind in "biuf":
        if spins.shape != shape and spins.shape[1:] in ((len(labels),), shape):
            return _batch(spins.reshape(len(spins), len(labels)), is_binary), True
        spins = spins.tolist()
    if is_sequence(spins) and not hasattr(spins, "iloc"):
        spins = [list(row) if _is_row(row) else row for row in spins]
    if (state := _flat(spins, labels, shape)) is not None:
        return _signs(state, is_binary), False
    states = [_flat(one, labels, shape) for one in spins] if isinstance(spins, list) else []
    if not states or None in states:
        rows = f"{shape[0]} rows of {shape[1]}, or " if shape else ""
        raise InputError(
            f"spins must be {rows}one list of {len(labels)}, or a mapping {{site: spin}}, or a "
            "batch of such states"
        )
    import numpy as np

    return np.array([_signs(one or [], is_binary) for one in states], np.int8), True


def in_order(
    given: Any, labels: Sequence[Hashable], name: str, shape: tuple[int, int] | None = None
) -> list[Any]:
    """The values of a mapping or a Series. One that merely counts its rows is a list."""
    keys = list(given.keys())
    if isinstance(given, Mapping):
        values = [given[key] for key in keys]
    else:
        values = list(given.to_numpy())
        if keys == list(range(len(labels))) and set(keys) != set(labels):
            return values
    return [values[k] for k in _places(keys, labels, shape, name)]


def _places(
    keys: list[Any], labels: Sequence[Hashable], shape: tuple[int, int] | None, name: str = "spins"
) -> list[int]:
    """Where each label stands among `keys`. On a grid they may be (l, m)."""
    places = {key: k for k, key in enumerate(keys)}
    if shape and (0, 0) in places and labels[0] not in places:
        labels = [divmod(site, shape[1]) for site in range(len(labels))]
    for label in labels:
        if label not in places:
            raise InputError(f"{name}: the site {quoted(label)} has no value")
    if len(keys) > len(labels):
        known = set(labels)
        for key in (key for key in keys if key not in known):
            raise InputError(f"{name}: {quoted(key)} is not a site of the model")
        raise InputError(f"{name}: a site is given twice")
    return [places[label] for label in labels]


def _is_row(value: Any) -> bool:
    return type(value) is not int and is_sequence(value) and not hasattr(value, "keys")


def _flat(
    state: Any, labels: Sequence[Hashable], shape: tuple[int, int] | None
) -> list[Any] | None:
    """The values of one state, or None if it has another form."""
    if hasattr(state, "keys"):
        return in_order(state, labels, "spins", shape)
    if not isinstance(state, list) or not state:
        return None
    if shape and len(state) == shape[0] and all(map(is_sequence, state)):
        rows = list(map(list, state))
        state = [spin for row in rows for spin in row if len(row) == shape[1]]
    is_flat = len(state) == len(labels) and not (is_sequence(state[0]) or hasattr(state[0], "keys"))
    return state if is_flat else None


def _not_a_spin(value: object, is_binary: bool) -> InputError:
    kind = "this model is of bits: a value is 0 or 1" if is_binary else "a spin is 1 or -1"
    return InputError(f"{kind}, not {quoted(value)}")


def _signs(values: list[Any], is_binary: bool) -> list[int]:
    signs = {1: 1, 0 if is_binary else -1: -1}
    for value in values:
        if not isinstance(value, Hashable) or value not in signs:
            raise _not_a_spin(value, is_binary)
    return [signs[value] for value in values]


def _batch(array: Any, is_binary: bool) -> NDArray[np.int8]:
    import numpy as np

    array = np.asarray(array)
    is_up = array == 1
    if (is_wrong := ~is_up & (array != (0 if is_binary else -1))).any():
        raise _not_a_spin(array[is_wrong][0].item(), is_binary)
    return np.where(is_up, np.int8(1), np.int8(-1))
