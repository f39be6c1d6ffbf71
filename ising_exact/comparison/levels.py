"""A density of states, as g or ln g in any normalization."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from math import inf, isqrt, log, nan
from typing import Any, NamedTuple, SupportsFloat

import numpy as np

from ising_exact.comparison.columns import ENERGY
from ising_exact.comparison.dataset import Dataset, Floats
from ising_exact.comparison.mistakes import other_lattices
from ising_exact.comparison.reference import size_text
from ising_exact.comparison.result import ComparedQuantity
from ising_exact.comparison.rounding import roundings
from ising_exact.comparison.scores import as_counts, from_student
from ising_exact.comparison.verdict import IMPROVEMENT, Scores, come_nearer, fit_better, rejected
from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice
from ising_exact.model.model import Model
from ising_exact.model.spellings import as_model
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.digits import certified_text
from ising_exact.observables.exact.density import density_of_states
from ising_exact.runtime.execution import Execution

# Other lattices are tried up to these sizes, where g(E) takes a second or two.
_MOST_SITES_TO_GUESS, _MOST_OPEN_CELLS, _MOST_WRAPPED_CELLS = 64 * 64, 8 * 8, 3 * 3
_NOTABLE_MISFIT, _MET_OFTEN, _SMOOTH_WALK = 0.05, 20, 0.8


class _Fit(NamedTuple):
    """The data against one set of exact values, which are NaN at energies that no state has."""

    exact: Floats
    offset: float
    scores: Scores
    misfit: float
    sizes: Floats


class LevelComparison:
    """Compares the rows `rows` of `dataset`, and adds to its notes."""

    def __init__(
        self,
        dataset: Dataset,
        rows: list[int],
        model: Model,
        digits: int,
        execution: Execution,
        bins: int | None,
    ) -> None:
        self._bins, self._key = bins, "ln_g" if "ln_g" in dataset.columns else "g"
        for name in dataset.columns:
            if name not in (ENERGY, self._key, "L", "M"):
                dataset.skip(name, f"only the energy and {self._key} count in a density of states")
        if dataset.columns[ENERGY].has_errors:
            dataset.ledger.skip("the energy of a level counts as exact", (), "the error of E")
        self._dataset, self._model, self._execution = dataset, model, execution
        self._own_ln_g = ln_g = self._ln_g(model, max(digits, 16))
        energies = self._total_energies(rows, max(map(abs, ln_g)))
        values, errors = self._logarithms(rows)
        places, is_level = dataset.places[rows], np.isin(energies, list(ln_g))
        visited = np.isfinite(values) & ~self._fillers(energies, values, is_level)
        if (unvisited := ~visited & is_level).any():
            where = dataset.where(places[unvisited])
            dataset.findings.append(
                f"levels that exist were never visited, and are left out: {where}"
            )
        dataset.skip(self._key, "the level was never visited", places[unvisited])
        dataset.skip(
            self._key, "it is empty, and no state has that energy", places[~visited & ~is_level]
        )
        if not visited.any():
            raise InputError(f"{dataset.label} has no level with a count above 0")
        self._energies, self._places = energies[visited], places[visited]
        self._values, self._errors = values[visited], errors[visited]
        self._levels = len(ln_g)
        self._may_be_counts = self._key == "g" or _are_whole(self._errors)
        self._margins = self._errors
        if self._key == "ln_g":
            rounding = roundings([dataset.columns["ln_g"].values[row] for row in rows])[visited]
            self._margins = np.where(
                self._errors > 0, np.hypot(self._errors, rounding), self._errors
            )
        self._fit = self._fitted(self._energies, self._values, ln_g)
        dataset.skip(self._key, "no state has that energy", self._places[np.isnan(self._fit.exact)])
        self._report_missed(energies[unvisited], places[unvisited], ln_g)
        has_levels = np.isfinite(self._fit.exact).any()
        self.quantities = {"ln_g": self._compared(ln_g, digits)} if has_levels else {}

    def _ln_g(self, model: Model, digits: int = 16) -> dict[int, Ball]:
        return density_of_states(model, **vars(self._execution)).ln_g(digits)

    def _total_energies(self, rows: list[int], widest: int) -> Floats:
        column, N = self._dataset.columns[ENERGY], self._model.size
        energies = column.floats()[0][rows]
        if (missing := np.flatnonzero(~np.isfinite(energies))).size:
            raise self._dataset.error(rows[missing[0]], "the energy is missing")
        if len(kinds := {heading.is_total for heading in column.headings}) > 1:
            raise InputError(f"{self._dataset.label} has energies as {column.title}: use one unit")
        (is_total,) = kinds
        if is_total is None:
            is_total = np.abs(energies).max() > min(2.01 * widest / N, 0.99 * widest)
            self._dataset.assumptions.append(
                f"{column.title} is {'the total' if is_total else 'per site'}"
            )
        energies = energies * (1 if is_total else N)
        # Energies per site are rounded, and those of a level differ by at least 2.
        return np.where(np.abs(energies - np.round(energies)) < 0.25, np.round(energies), energies)

    def _logarithms(self, rows: list[int]) -> tuple[Floats, Floats]:
        if column := self._dataset.columns.get("ln_g"):
            values, errors = column.floats()
            return values[rows], errors[rows]
        column = self._dataset.columns["g"]
        for row in rows:
            if not column.values[row].is_nan() and column.values[row] < 0:
                raise self._dataset.error(row, "g is negative: if the column is ln g, name it ln_g")
        values = np.array([_ln(column.values[row]) for row in rows])
        errors = np.array([_ln(column.errors[row]) for row in rows])
        with np.errstate(all="ignore"):
            return values, np.exp(errors - values)

    def _fillers(self, energies: Floats, values: Floats, is_level: np.ndarray) -> np.ndarray:
        """Where ln g is a 0 or a −10000 that stands for "never visited"."""
        is_filler = np.zeros(len(values), bool)
        for value, count in (
            Counter(values.tolist()).items() if "ln_g" in self._dataset.columns else ()
        ):
            same = values == value
            is_round = value == 0 or (value <= -999 and value % 1 == 0)
            if is_round and (count > 2 or (same & ~is_level).any() or value):
                # The lowest and the highest level may be the ones that were set to 0.
                ends = np.isin(
                    energies,
                    [energies[is_level].min(initial=inf), energies[is_level].max(initial=-inf)],
                )
                near = np.abs(values[~same]).min(initial=inf) < 2 * log(self._model.size) + 2
                is_filler |= same & ~(ends & (value == 0) & near)
        return is_filler

    def _fitted(self, energies: Floats, values: Floats, ln_g: Mapping[Any, SupportsFloat]) -> _Fit:
        exact = np.array([float(ln_g.get(E, nan)) for E in energies.tolist()])
        known = np.isfinite(exact)
        differences, errors = (values - exact)[known], self._margins[known]
        if (weighed := (errors > 0) & np.isfinite(errors)).any():
            weights = (errors[weighed].min() / errors[weighed]) ** 2
            offset = float(np.average(differences[weighed], weights=weights))
        else:
            offset = float(np.median(differences)) if known.any() else 0
        # A level that does not exist counts as a deviation of 1, so that matching few does not pay.
        misfit = (np.abs(differences - offset).sum() + (~known).sum()) / len(known)
        scores = self._scores(
            energies[known][weighed], differences[weighed] - offset, errors[weighed]
        )
        return _Fit(exact, offset, scores, float(misfit), np.abs(differences - offset))

    def _scores(self, energies: Floats, deviations: Floats, errors: Floats) -> Scores:
        """Each level has the smaller of its scores as a normal ln g and as a count."""
        ratios = deviations / errors
        if self._may_be_counts:
            most = np.abs(as_counts(deviations, errors, max(self._levels, len(errors))))
            ratios = np.clip(ratios, -most, most)
        scores = from_student(ratios, self._bins)
        # A walk through the levels carries its error from each to the next, and a count does not.
        with np.errstate(all="ignore"):
            steps = np.sum(np.diff(scores[np.argsort(energies)]) ** 2) / 2
            is_walk = not _are_whole(errors) and steps < _SMOOTH_WALK * np.sum(scores**2)
        return Scores(scores, 1, bool(is_walk))

    def _report_missed(self, energies: Floats, places: np.ndarray, ln_g: dict[int, Ball]) -> None:
        """Among plain counts, an empty level is far off if it should have been met often."""
        errors = self._errors
        with np.errstate(all="ignore"):
            ln_units = (self._values + 2 * np.log(errors))[errors > 0]
        if len(energies) and len(ln_units) > 1 and np.ptp(ln_units) < 0.5:
            exact = np.array([float(ln_g[E]) for E in energies.tolist()])
            if (far := exact + self._fit.offset - np.median(ln_units) > log(_MET_OFTEN)).any():
                self._dataset.findings.append(
                    f"ln_g is far off in {self._dataset.where(places[far])}, outside the verdict: "
                    f"the count is 0, and should be above {_MET_OFTEN}"
                )

    def _compared(self, ln_g: dict[int, Ball], digits: int) -> ComparedQuantity:
        exact, offset, *_ = self._fit
        rows = np.isfinite(exact)
        self._dataset.assumptions.append(f"ln g has any normalization: {offset:.6g} was subtracted")
        return ComparedQuantity(
            "E",
            self._places[rows].tolist(),
            [size_text(self._model)] * rows.sum(),
            self._energies[rows],
            self._values[rows] - offset,
            self._errors[rows],
            exact[rows],
            [certified_text(ln_g[E], digits) for E in self._energies[rows].tolist()],
            fitted=1,
            _normal_scores=self._fit.scores,
        )

    @property
    def has_errors(self) -> bool:
        """Whether the data have error bars, even if none of their levels exists."""
        return bool((self._errors > 0).any())

    def impossible_rows(self) -> Iterator[str]:
        """Counts at energies that no state has."""
        if (rows := np.isnan(self._fit.exact)).any():
            first, where = self._energies[rows][0], self._dataset.where(self._places[rows])
            yield f"impossible: no state has the energies of {where}, such as E = {first:g}"

    def mistakes(self) -> Iterator[str]:
        """The usual mistake that fits, if the data disagree."""
        own = self._fit
        fails = rejected([own.scores])[0] if self.has_errors else own.misfit >= _NOTABLE_MISFIT
        if not fails and not np.isnan(own.exact).any():
            return
        for words, fit in self._guesses():
            if self._explains(fit):
                yield f"a mistake that fits: {words}"
                return

    def _explains(self, fit: _Fit) -> bool:
        """Whether the data fit, and significantly better than the user's own lattice."""
        own = self._fit
        if np.isnan(fit.exact).any():
            return False
        if np.isnan(own.exact).any():  # no noise gives a count where there is no state
            is_near = fit.misfit < own.misfit / IMPROVEMENT
            return not rejected([fit.scores])[0] if self.has_errors else is_near
        if self.has_errors:
            return fit_better([own.scores], [fit.scores])
        return come_nearer(own.sizes, fit.sizes, fitted=1)

    def _guesses(self) -> Iterator[tuple[str, _Fit]]:
        E, values, ln_g, fit = self._energies, self._values, self._own_ln_g, self._fitted
        yield "the logarithm is to base 10", fit(E, values * log(10), ln_g)
        yield "bonds are counted twice: every energy is double", fit(E / 2, values, ln_g)
        yield "every energy is halved, as if bonds were counted twice", fit(2 * E, values, ln_g)
        yield "the energy has the other sign", fit(-E, values, ln_g)
        for words, other in self._other_models():
            with suppress(InputError):
                yield words, fit(E, values, self._ln_g(other))

    def _other_models(self) -> Iterator[tuple[str, Model]]:
        if (model := self._model).size > _MOST_SITES_TO_GUESS:
            return
        for words, change in other_lattices(model, _MOST_OPEN_CELLS):
            grid = (changed := change(model)).lattice
            if grid.is_square or grid.is_open or grid.L * grid.M <= _MOST_WRAPPED_CELLS:
                yield words, changed
        # The ground state of a square has −2L² or −2L(L − 1).
        side = isqrt(int(np.abs(self._energies).max()) // 2)
        if model.uniform and 1 < side * side <= _MOST_SITES_TO_GUESS:
            for other in (Lattice(side, side, "torus"), Lattice(side + 1, side + 1)):
                words = (
                    f"boundary: try --boundary {other.boundary}"
                    if other.sites == model.size
                    else f"size: they fit {other}"
                )
                yield f"the data are of another {words}", as_model(other)


def _are_whole(errors: Floats) -> bool:
    """Whether errors of ln g are 1/√count, as far as some small counts show it."""
    counts = errors[errors > 0.15] ** -2
    is_whole = np.abs(counts - np.round(counts)) < 0.03 * np.sqrt(counts)
    return len(set(counts.tolist())) > 1 and bool(is_whole.all())


def _ln(number: Decimal) -> float:
    """Also of counts far beyond the range of a float."""
    if not number.is_finite() or not number:
        return nan if number else -inf
    _, digits, exponent = number.as_tuple()
    leading = digits[:18]
    return log(int("".join(map(str, leading)))) + (
        int(exponent) + len(digits) - len(leading)
    ) * log(10)
