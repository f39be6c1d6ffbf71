"""Puts the temperature of the peak in the place of the word "peak"."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any

from ising_exact.errors import InputError
from ising_exact.model.kinds import CELLS
from ising_exact.model.model import Model
from ising_exact.model.temperatures import Origin, critical_beta
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import working_precision
from ising_exact.numbers.reading import complex_number, plain_text
from ising_exact.runtime.execution import Execution

_BITS = 128


def names_peak(given: object) -> bool:
    """Whether "peak" is the value, or among those of a list."""
    return any(map(_is_peak, _items(given)))


def with_peak(
    T: object, beta: object, oracle: Callable[..., Any], model: Model, execution: Execution
) -> tuple[Any, Any]:
    """`T` and `beta` with a ball for each "peak"."""
    from ising_exact.solving.peak.search import find_peak

    if T is not None and beta is not None:
        return T, beta  # for the usual refusal
    name, given = ("T", T) if beta is None else ("beta", beta)

    @cache
    def peak() -> object:
        (Jh, Jv), critical, alike = model.scales, None, model.alike
        if not model.geometry.is_finite:
            if model.any_lattice.L != model.any_lattice.M:
                raise InputError("the peak is certified for finite sides only: give a long strip")
            return "critical"
        if alike:
            L, M, kind = model.lattice.L, model.lattice.M, model.lattice.kind
            bonds = len(CELLS[kind].bonds) * ((L + 1) * M * abs(Jh) + L * (M + 1) * abs(Jv)) / 2
            energy = bonds + model.size * abs(alike.field)
            with working_precision(_BITS), suppress(InputError):
                critical = complex_number(critical_beta(Jh, Jv, kind).mid(), "beta").real
        else:
            energy = sum(map(abs, (*(J for _, _, J in model.listed()), *model.fields)), Fraction(0))
            energy += abs(model.offset)
        found = find_peak(oracle, model.size, energy or Fraction(1), critical, **vars(execution))
        with working_precision(64):
            ball = found.balls(Jh, Jv)[name == "beta"]
        return Ball(ball, 15, Origin(name, found, (Jh, Jv)))

    values = peak() if _is_peak(given) else [peak() if _is_peak(x) else x for x in _items(given)]
    return (values, None) if name == "T" else (None, values)


def _items(given: object) -> list[object]:
    if isinstance(given, str):
        return [*given.strip().removesuffix(",").split(",")]
    return [*given] if isinstance(given, list | tuple) else []


def _is_peak(item: object) -> bool:
    return isinstance(item, str) and plain_text(item) == "peak"
