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

from ising_exact.comparison.columns import BINDER, ENERGY, FREE_ENERGY, HEAT, THERMAL
from ising_exact.comparison.dataset import Floats
from ising_exact.comparison.reference import Reference, scaled_bonds
from ising_exact.comparison.verdict import Scores, come_nearer, fit_better, rejected
from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice

# For each quantity, a value or an error at each row, and NaN where there is none.
Table: TypeAlias = Mapping[str, Floats]

OTHER_BOUNDARIES = ("torus", "open", "cylinder", "periodic,open", "antiperiodic,periodic")
_SCREENED_ROWS = 6
_SECONDS_A_GUESS = 3
_HOPELESS, _OUT_OF_THE_RACE = 10, 1e100
_SIDES = (2, 4, 8, 16, 32, 64, 128, 256)
# Relative misfits without error bars: one that asks for a cause, and the most that a cause leaves.
NOTABLE_MISFIT, _LOOSE_FIT = 0.003, 0.1
# This much is no noise, however few the rows are.
_GROSS_MISFIT, _GROSS_IMPROVEMENT = 0.4, 20


class Guess(NamedTuple):
    """What the simulation may have been of, and what it multiplied each measured energy by."""

    words: str
    reference: Reference
    energy_factor: float = 1
    fitted: int = 0


class Evidence(NamedTuple):
    """The data, the exact values of the user's own model, and how to score other values."""

    values: Table
    errors: Table
    exact: Table
    scores: Callable[[str, Floats], Scores]

    def scored(self, expected: Table) -> list[Scores]:
        """For each quantity; those without errors have no scores."""
        return [self.scores(name, column) for name, column in expected.items()]


def misfit(values: Table, errors: Table, expected: Table) -> float:
    """The mean size of the deviations: in standard errors if there are any, and else relative."""
    sizes = _sizes(values, errors, expected)
    return float(np.mean(sizes)) if len(sizes) else inf


def _sizes(values: Table, errors: Table, expected: Table) -> Floats:
    sizes = []
    with np.errstate(all="ignore"):
        for name, exact in expected.items():
            known = np.isfinite(values[name])
            typical = np.abs(values[name][known]).sum() / known.sum()
            scale = errors[name] if _has_errors(errors) else typical
            ratios = np.abs(values[name] - exact) / scale
            sizes += np.nan_to_num(ratios[known & (scale > 0)], nan=inf, posinf=inf).tolist()
    return np.array(sizes)


def explains(evidence: Evidence, expected: Table, fitted: int = 0) -> bool:
    """Whether the data fit `expected`, and significantly better than the user's own model."""
    own, other = evidence.scored(evidence.exact), evidence.scored(expected)
    bare = [name for name, scores in zip(expected, other, strict=True) if scores.freedom <= 0]
    before, after = (
        _sizes(evidence.values, {}, {name: table[name] for name in bare})
        for table in (evidence.exact, expected)
    )
    if any(rejected(own)):
        is_worse = len(after) and after.mean() > max(2 * before.mean(), _LOOSE_FIT)
        return fit_better(own, other) and not is_worse
    if any(rejected(other)) or not len(after) or after.mean() >= _LOOSE_FIT:
        return False
    is_gross = before.mean() > max(_GROSS_MISFIT, _GROSS_IMPROVEMENT * after.mean()) and not fitted
    return bool(is_gross or come_nearer(before, after, fitted))


def wrong_model(reference: Reference, evidence: Evidence) -> str | None:
    """Another model that all of the data fit, in words."""
    values, errors, exact, _ = evidence
    if not any(rejected(evidence.scored(exact))):  # then the doubt is about those without errors
        errors = {}
    deviations = [
        misfit(*(_at(one, [row]) for one in (values, errors, exact))) for row in _spread(reference)
    ]
    worst = np.argsort(np.nan_to_num(deviations, posinf=0))[::-1][:_SCREENED_ROWS]
    rows = sorted(_spread(reference)[index] for index in worst)
    few = _at(values, rows), _at(errors, rows)

    # Thermal values are quick, and spare the magnetic ones of most guesses.
    quick = [
        name for name in values if name in THERMAL and _has_errors({name: evidence.errors[name]})
    ]

    def screened(guess: Guess) -> float:
        guess = guess._replace(reference=guess.reference.some(rows))
        if quick and len(quick) < len(values):
            first = _expected(guess, quick)
            off = inf if first is None else misfit(few[0], _at(evidence.errors, rows), first)
            if off > _HOPELESS:
                return _OUT_OF_THE_RACE * off  # which still leads the search for a size
        expected = _expected(guess, list(values))
        return inf if expected is None else misfit(*few, expected)

    before = misfit(*few, _at(exact, rows))
    # A search for the size is slow, so each waits until all before it have failed.
    searches = ([guess] for guess in _other_sizes(reference, screened))
    for guesses in chain([_usual_guesses(reference)], searches):
        ranked = sorted(((screened(guess), guess) for guess in guesses), key=lambda pair: pair[0])
        for _, guess in (pair for pair in ranked[:3] if pair[0] < before):
            expected = _expected(guess, list(values), len(reference.lattices) / len(rows))
            if expected is not None and explains(evidence, expected, guess.fitted):
                return guess.words
    return None


def wrong_factor(name: str, reference: Reference, evidence: Evidence) -> str | None:
    """A factor or a convention by which one quantity differs, in words."""
    values, errors, exact, _ = evidence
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
    if not explains(evidence, {name: guesses[words]}):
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
            return Guess(words, replace(reference, lattices=(square,) * len(rows)), fitted=1)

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
