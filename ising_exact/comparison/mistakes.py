"""The usual mistakes of a simulation, each as the values that it would have given."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import chain
from math import inf
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ising_exact.comparison.columns import BINDER, ENERGY, FREE_ENERGY, HEAT, THERMAL
from ising_exact.comparison.dataset import Floats
from ising_exact.comparison.reference import Reference
from ising_exact.comparison.verdict import Scores, come_nearer, fit_better, rejected
from ising_exact.model.kinds import CELLS, SQUARE
from ising_exact.model.model import Model

# For each quantity, a value or an error at each row, and NaN where there is none.
Table: TypeAlias = Mapping[str, Floats]

_OTHER_BOUNDARIES = ("torus", "open", "cylinder", "periodic,open", "antiperiodic,periodic")
_SCREENED_ROWS = 6
_SECONDS_A_GUESS = 3
_HOPELESS, _OUT_OF_THE_RACE = 10, 1e100
_SIDES = (2, 4, 8, 16, 32, 64, 128, 256)
# Other lattices than the square one are laid out bond by bond even to estimate their cost.
_LONGEST_SIDE_OF_CELLS = 32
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
            expected = _expected(guess, list(values), len(reference.models) / len(rows))
            if expected is not None and explains(evidence, expected, guess.fitted):
                return guess.words
    return None


def wrong_factor(name: str, reference: Reference, evidence: Evidence) -> str | None:
    """A factor or a convention by which one quantity differs, in words."""
    values, errors, exact, _ = evidence
    N = np.array([model.size for model in reference.models], float)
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
    twice, half = (reference.changed(partial(_scaled, factor=factor)) for factor in (2, 0.5))
    yield Guess("bonds are counted twice: the data are those of twice the coupling", twice)
    yield Guess("bonds are counted twice in the measured energy, which is double", reference, 2)
    yield Guess("bonds are counted twice in the updates, though not in the energy", twice, 0.5)
    yield Guess(
        "the data are those of half the coupling, as if bonds were counted twice here", half
    )
    yield Guess("the measured energy is halved, as if bonds were counted twice", reference, 0.5)
    yield Guess("the energy has the other sign", reference, -1)
    yield Guess("the couplings have the other sign", reference.changed(partial(_scaled, factor=-1)))
    largest = max((model for model, _ in reference.groups()), key=lambda model: model.size)
    for words, change in other_lattices(largest, _LONGEST_SIDE_OF_CELLS**2):
        yield Guess(words, reference.changed(change))


def other_lattices(model: Model, most_cells: int) -> Iterator[tuple[str, Callable[[Model], Model]]]:
    """The changes of boundary and of kind that suit `model`, each with its words.

    Beyond `most_cells`, only the square lattice is tried.
    """
    if not model.alike:
        return
    own, (Jh, Jv, _) = model.lattice, model.alike
    is_small = most_cells >= own.L * own.M
    for boundary in _OTHER_BOUNDARIES:
        if boundary != own.boundary and (own.is_square or is_small):
            words = f"the data are of another boundary: try --boundary {boundary}"
            yield words, partial(_moved, boundary=boundary)
    for kind in CELLS if Jh == Jv and not own.is_fixed else ():
        if kind != own.kind and (kind == SQUARE or is_small):
            yield (
                f"the data are of another lattice: try --lattice {kind}",
                partial(_moved, kind=kind),
            )


def _other_sizes(reference: Reference, screened: Callable[[Guess], float]) -> Iterator[Guess]:
    """The L × L that fits best, with this boundary and with the usual other one."""
    (model, _), *others = reference.groups()
    if others or not model.alike:
        return
    sides = [side for side in _SIDES if model.is_square or side <= _LONGEST_SIDE_OF_CELLS]
    own = model.lattice.boundary
    for boundary in (own, "open" if own == "torus" else "torus"):

        def guess(side: int, boundary: str = boundary) -> Guess:
            other = reference.changed(partial(_moved, L=side, M=side, boundary=boundary))
            words = f"the data are of another size: they fit {other.models[0]} best"
            return Guess(words, other, fitted=1)

        distance = cache(lambda side: screened(guess(side)))
        side = min(sides, key=distance)
        for step in (side >> shift for shift in range(1, side.bit_length())):
            side = min((side, max(2, side - step), side + step), key=distance)
        yield guess(side)


def _moved(model: Model, **changes: Any) -> Model:
    return replace(model, geometry=replace(model.lattice, **changes))


def _scaled(model: Model, factor: float) -> Model:
    """The model with every coupling, but no field, multiplied by `factor`."""
    times = Fraction(factor)
    if alike := model.alike:
        return replace(model, couplings=alike._replace(Jh=alike.Jh * times, Jv=alike.Jv * times))
    return replace(model, couplings=tuple(J * times for J in model.couplings))


def _expected(guess: Guess, names: Sequence[str], patience: float = 1) -> Table | None:
    """None if that takes too long, or cannot be computed."""
    floats = guess.reference.quickly(names, _SECONDS_A_GUESS * patience)
    if floats is None:
        return None
    powers = {ENERGY: 1, FREE_ENERGY: 1, HEAT: 2}
    return {name: floats[name] * guess.energy_factor ** powers.get(name, 0) for name in names}


def _spread(reference: Reference) -> range:
    return range(0, len(reference.models), len(reference.models) // 200 + 1)


def _at(table: Table, rows: Sequence[int]) -> Table:
    return {name: column[rows] for name, column in table.items()}


def _has_errors(errors: Table) -> bool:
    return any((column > 0).any() for column in errors.values())
