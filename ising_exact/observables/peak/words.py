"""Puts the temperature of the peak in the place of the word "peak"."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice, require_lattice
from ising_exact.model.temperatures import Origin, critical_beta
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import working_precision
from ising_exact.numbers.reading import complex_number, plain_text
from ising_exact.runtime.execution import Execution

if TYPE_CHECKING:
    from ising_exact.model.bonds.lattice import BondLattice

_BITS = 128


def names_peak(given: object) -> bool:
    """Whether "peak" is the value, or among those of a list."""
    return any(map(_is_peak, _items(given)))


def with_peak(
    T: object,
    beta: object,
    oracle: Callable[..., Any],
    lattice: Lattice | BondLattice,
    couplings: tuple[Fraction, Fraction, Fraction],
    execution: Execution,
) -> tuple[Any, Any]:
    """`T` and `beta` with a ball for each "peak". `couplings` are J_h, J_v and the field."""
    from ising_exact.observables.peak.search import find_peak

    if T is not None and beta is not None:
        return T, beta  # for the usual refusal
    if not hasattr(lattice, "grid"):
        require_lattice(lattice, infinite=True, fixed=True)
    name, given = ("T", T) if beta is None else ("beta", beta)

    @cache
    def peak() -> object:
        Jh, Jv, field = couplings
        if min(lattice.L, lattice.M) == float("inf"):
            return "critical"
        if max(lattice.L, lattice.M) == float("inf"):
            raise InputError("the peak is certified for finite sides only: give a long strip")
        critical, N = None, lattice.sites
        if not isinstance(lattice, Lattice):
            energy = sum(
                map(abs, lattice.horizontal + lattice.vertical + lattice.fields), Fraction(0)
            )
        else:
            energy = (lattice.L + 1) * lattice.M * abs(Jh) + lattice.L * (lattice.M + 1) * abs(Jv)
            if Jh and Jv:
                with working_precision(_BITS):
                    critical = complex_number(critical_beta(Jh, Jv).mid(), "beta").real
        found = find_peak(
            oracle, N, energy + N * abs(field) or Fraction(1), critical, **vars(execution)
        )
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
