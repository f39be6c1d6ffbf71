"""The usual mistakes of a simulation, each as the values that it would have given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import chain
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from ising_exact.comparison.columns import BINDER, ENERGY, FREE_ENERGY, HEAT
from ising_exact.comparison.dataset import Floats
from ising_exact.comparison.reference import Reference, scaled_bonds
from ising_exact.comparison.verdict import Scores, rejected
from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice

# For each quantity, a value or an error at each row, and NaN where there is none.
Table: TypeAlias = Mapping[str, Floats]

OTHER_BOUNDARIES = ("torus", "open", "cylinder", "periodic,open", "antiperiodic,periodic")
_SCREENED_ROWS = 6
_SECONDS_A_GUESS = 3
_SIDES = (2, 4, 8, 16, 32, 64, 128, 256)
# Without error bars, a mistake is named if the data are off by this much and it takes away so much.
NOTABLE_MISFIT, _IMPROVEMENT = 0.003, 5


class Guess(NamedTuple):
    """What the simulation may have been of, and what it multiplied each measured energy by."""

    words: str
    reference: Reference
    energy_factor: float = 1


def misfit(values: Table, errors: Table, expected: Table) -> float:
    """The mean size of the deviations: in standard errors if there are any, and else relative."""
    sizes = []
    with np.errstate(all="ignore"):
        for name, exact in expected.items():
            known = np.isfinite(values[name])
            typical = np.abs(values[name][known]).sum() / known.sum()
            scale = errors[name] if _has_errors(errors) else typical
            ratios = np.abs(values[name] - exact) / scale
            sizes += np.nan_to_num(ratios[known & (scale > 0)], nan=inf, posinf=inf).tolist()
    return float(np.mean(sizes)) if sizes else inf


def explains(values: Table, errors: Table, exact: Table, expected: Table) -> bool:
    """Whether the data fit `expected`, as they do not fit `exact`."""
    if not _has_errors({name: errors[name] for name in expected}):
        none = {name: errors[name] for name in expected}
        before = misfit(values, none, {name: exact[name] for name in expected})
        return misfit(values, none, expected) < min(before / _IMPROVEMENT, 0.1)
    scores = []
    for name, known in ((name, np.isfinite(values[name])) for name in expected):
        with np.errstate(invalid="ignore"):
            deviations = np.nan_to_num(values[name] - expected[name], nan=inf, posinf=inf)
        scores.append(Scores.of(deviations[known], errors[name][known]))
    return not any(rejected(scores))


def wrong_model(reference: Reference, values: Table, errors: Table, exact: Table) -> str | None:
    """Another model that all of `values` fit, in words."""
    deviations = [
        misfit(*(_at(one, [row]) for one in (values, errors, exact))) for row in _spread(reference)
    ]
    worst = np.argsort(np.nan_to_num(deviations, posinf=0))[::-1][:_SCREENED_ROWS]
    rows = sorted(_spread(reference)[index] for index in worst)
    few = _at(values, rows), _at(errors, rows)

    def screened(guess: Guess) -> float:
        expected = _expected(guess._replace(reference=guess.reference.some(rows)), list(values))
        return inf if expected is None else misfit(*few, expected)

    before = misfit(*few, _at(exact, rows))
    # A search for the size is slow, so each waits until all before it have failed.
    searches = ([guess] for guess in _other_sizes(reference, screened))
    for guesses in chain([_usual_guesses(reference)], searches):
        ranked = sorted(((screened(guess), guess) for guess in guesses), key=lambda pair: pair[0])
        for _, guess in (pair for pair in ranked[:3] if pair[0] < before):
            expected = _expected(guess, list(values), len(reference.lattices) / len(rows))
            if expected is not None and explains(values, errors, exact, expected):
                return guess.words
    return None


def wrong_factor(
    name: str, reference: Reference, values: Table, errors: Table, exact: Table
) -> str | None:
    """A factor or a convention by which one quantity differs, in words."""
    N = np.array([lattice.sites for lattice in reference.lattices], float)
    with np.errstate(all="ignore"):
        given = np.array([float(text) for text in reference.temperatures])
        beta, U = given if reference.variable == "beta" else 1 / given, exact[name]
        sites = {"": 1, "N": N, "1/N": 1 / N, "N²": N * N}
        others = {"": 1, "1/β²": beta**-2, "1/β": 1 / beta, "β": beta, "β²": beta**2, "−1": -1}
        guesses = {
            f"is the exact value times {' and '.join(filter(None, (a, b)))}": U * one * other
            for a, one in sites.items()
            for b, other in (others | {"2": 2, "1/2": 0.5, "4": 4, "1/4": 0.25}).items()
            if a or b
        }
        if name == BINDER:
            guesses = {
                "is ⟨m⁴⟩/⟨m²⟩²": 3 - 3 * U,
                "is ⟨m²⟩²/⟨m⁴⟩": 1 / (3 - 3 * U),
                "is (3 − ⟨m⁴⟩/⟨m²⟩²)/2": 1.5 * U,
            }
    finite = {name: np.where(np.isfinite(U), values[name], np.nan)}
    words = min(guesses, key=lambda key: misfit(finite, {name: errors[name]}, {name: guesses[key]}))
    if not explains(finite, errors, exact, {name: guesses[words]}):
        return None
    if words.endswith("times −1"):
        return f"{name} has the other sign"
    return f"{name} {words}: " + ("another convention" if name == BINDER else "a factor is missing")


def _usual_guesses(reference: Reference) -> Iterator[Guess]:
    other = "T" if reference.variable == "beta" else "beta"
    yield Guess(
        f"the column of {reference.variable} holds {other}", replace(reference, variable=other)
    )
    twice, half = (_with_couplings(reference, Fraction(factor)) for factor in (2, 0.5))
    yield Guess("bonds are counted twice: the data are those of twice the coupling", twice)
    yield Guess("bonds are counted twice in the measured energy, which is double", reference, 2)
    yield Guess("bonds are counted twice in the updates, though not in the energy", twice, 0.5)
    yield Guess(
        "the data are those of half the coupling, as if bonds were counted twice here", half
    )
    yield Guess("the measured energy is halved, as if bonds were counted twice", reference, 0.5)
    yield Guess("the energy has the other sign", reference, -1)
    yield Guess("the couplings have the other sign", _with_couplings(reference, Fraction(-1)))
    if isinstance(first := reference.lattices[0], Lattice):
        for boundary in OTHER_BOUNDARIES:
            if boundary != first.boundary:
                lattices = tuple(Lattice(one.L, one.M, boundary) for one in reference.lattices)
                words = f"the data are of another boundary: try --boundary {boundary}"
                yield Guess(words, replace(reference, lattices=lattices))


def _other_sizes(reference: Reference, screened: Callable[[Guess], float]) -> Iterator[Guess]:
    """The square that fits best, with this boundary and with the usual other one."""
    (lattice, rows), *others = reference.groups()
    if others or not isinstance(lattice, Lattice):
        return
    for boundary in (lattice.boundary, "open" if lattice.boundary == "torus" else "torus"):

        def guess(side: int, boundary: str = boundary) -> Guess:
            square = Lattice(side, side, boundary)
            words = f"the data are of another size: they fit {square} best"
            return Guess(words, replace(reference, lattices=(square,) * len(rows)))

        distance = cache(lambda side: screened(guess(side)))
        side = min(_SIDES, key=distance)
        for step in (side >> shift for shift in range(1, side.bit_length())):
            side = min((side, max(2, side - step), side + step), key=distance)
        yield guess(side)


def _with_couplings(reference: Reference, factor: Fraction) -> Reference:
    if isinstance(first := reference.lattices[0], Lattice):
        return replace(reference, Jh=reference.Jh * factor, Jv=reference.Jv * factor)
    with suppress(InputError):  # a doubled bond cannot be given as edges
        return replace(reference, lattices=(scaled_bonds(first, factor),) * len(reference.lattices))
    return reference


def _expected(guess: Guess, names: Sequence[str], patience: float = 1) -> Table | None:
    """None if that takes too long, or cannot be computed."""
    floats = guess.reference.quickly(names, _SECONDS_A_GUESS * patience)
    if floats is None:
        return None
    powers = {ENERGY: 1, FREE_ENERGY: 1, HEAT: 2}
    return {name: floats[name] * guess.energy_factor ** powers.get(name, 0) for name in names}


def _spread(reference: Reference) -> range:
    return range(0, len(reference.lattices), len(reference.lattices) // 200 + 1)


def _at(table: Table, rows: Sequence[int]) -> Table:
    return {name: column[rows] for name, column in table.items()}


def _has_errors(errors: Table) -> bool:
    return any((column > 0).any() for column in errors.values())
