"""A table of averages against the temperature."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from math import inf, log

import numpy as np

from ising_exact.comparison.columns import (
    ABS_CHI,
    ABS_M,
    BINDER,
    CHI,
    EITHER_CHI,
    EITHER_M,
    ENERGY,
    ENTROPY,
    HEAT,
    MAGNETIC,
    SIGNED_M,
    THERMAL,
)
from ising_exact.comparison.dataset import Column, Dataset, Floats
from ising_exact.comparison.mistakes import (
    NOTABLE_MISFIT,
    Table,
    misfit,
    wrong_factor,
    wrong_model,
)
from ising_exact.comparison.reference import Reference, as_floats, size_text
from ising_exact.comparison.result import ComparedQuantity
from ising_exact.comparison.verdict import rejected
from ising_exact.errors import InputError
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.digits import certified_text
from ising_exact.runtime.resources import duration_text

# A magnetic quantity that would take longer is left out, unless `only` names it.
PATIENCE_SECONDS = 120
_DIGITS_OF_A_DOUBLE = 16
# What the means themselves cannot leave, and what an estimate cannot leave by more than its noise.
_HARD_BOUNDS = {SIGNED_M: (-1, 1), ABS_M: (0, 1), "m2": (0, 1), "m4": (0, 1)}
_SOFT_BOUNDS = {HEAT: (0, inf), CHI: (0, inf), ABS_CHI: (0, inf), BINDER: (-inf, 2 / 3)}
_SOFT_BOUNDS |= {ENTROPY: (0, log(2))}
_NOISE_IN_ERRORS, _NOISE_WITHOUT_ERRORS = 5, 0.01


class ThermalComparison:
    """Compares the rows `rows` of `dataset`, and adds to its notes."""

    def __init__(
        self,
        dataset: Dataset,
        rows: list[int],
        reference: Reference,
        digits: int,
        only: Collection[str],
    ) -> None:
        self._dataset, self._rows, self._reference, self._digits = dataset, rows, reference, digits
        self._places = dataset.places[rows]
        self._sites = np.array([lattice.sites for lattice in reference.lattices], float)
        readings = {name: self._readings(name, only) for name in dataset.columns}
        names = {name for choices in readings.values() for name in choices}
        if not names:
            reason = (
                "; ".join(dataset.findings) or "name its columns with --columns, such as T,e,de"
            )
            raise InputError(f"{dataset.label} has no quantity to compare: {reason}")
        # The heat capacity gives the standard deviation of the energy.
        names |= {HEAT} if ENERGY in names and dataset.columns[ENERGY].errors else set()
        self._balls = reference.exact(sorted(names), max(digits, _DIGITS_OF_A_DOUBLE))
        self._exact = {name: as_floats(balls) for name, balls in self._balls.items()}
        self._values: dict[str, Floats] = {}
        self._errors: dict[str, Floats] = {}
        self._roundings: dict[str, Floats] = {}
        self._energy_is_total = False
        for name in sorted(readings, key=lambda name: name != ENERGY):
            if readings[name]:
                self._take(dataset.columns[name], readings[name])
        self.quantities = dict(self._compared())

    def _readings(self, name: str, only: Collection[str]) -> list[str]:
        """The quantities that a column may hold, and that can be had."""
        column, notes = self._dataset.columns[name], self._dataset.findings
        choices = [ABS_CHI, CHI] if name == EITHER_CHI else [name]
        if name == EITHER_M:
            first = self._reference.lattices[0]
            has_field = bool(self._reference.field or getattr(first, "has_fields", None))
            has_field |= first.boundary == "fixed"
            if not has_field and (column.floats()[0] < 0).any():
                notes.append(f"{column.title} changes sign, and its exact mean is 0: measure |m|")
                return []
            choices = [SIGNED_M, ABS_M] if has_field else [ABS_M]
        choices = [one for one in choices if one in (only or (*THERMAL, *MAGNETIC))]
        obstacles = {one: self._obstacle(one, is_asked_for=bool(only)) for one in choices}
        if choices and all(obstacles.values()):
            notes.append(f"{column.title} was left out: {obstacles[choices[-1]]}")
        elif name == EITHER_CHI and obstacles.get(ABS_CHI):
            self._dataset.assumptions.append(
                f"{column.title} does not subtract ⟨|m|⟩²: {obstacles[ABS_CHI]}"
            )
        return [one for one in choices if not obstacles[one]]

    def _obstacle(self, name: str, *, is_asked_for: bool) -> str | None:
        if name in THERMAL:
            return None
        try:
            seconds = self._reference.seconds([name])
        except InputError as error:
            return str(error)
        if seconds > PATIENCE_SECONDS and not is_asked_for:
            return f"it takes about {duration_text(seconds)}: ask for it with --only {name}"
        return None

    def _take(self, column: Column, choices: list[str]) -> None:
        """The size of the values tells which quantity a column holds, and whether per site."""
        values, errors = (floats[self._rows] for floats in column.floats())

        def distance(reading: tuple[str, bool]) -> float:
            exact = self._exact[reading[0]] * (self._sites if reading[1] else 1)
            known = np.isfinite(values) & np.isfinite(exact)
            with np.errstate(all="ignore"):
                ratio = np.abs(values[known]).sum() / np.abs(exact[known]).sum()
                return float(np.nan_to_num(abs(np.log(ratio)), nan=inf))

        totals = [False, True] if column.is_total is None else [column.is_total]
        if (
            choices[0] in (HEAT, CHI, ABS_CHI)
            and column.is_total is None
            and not self._energy_is_total
        ):
            totals = [False]  # beside an energy per site, a factor N is a mistake
        name, is_total = min(((one, total) for total in totals for one in choices), key=distance)
        self._energy_is_total |= name == ENERGY and is_total
        if column.is_total is None or len(choices) > 1:
            unit = "is a total, and was divided by N" if is_total else "is per site"
            self._dataset.assumptions.append(f"{column.title} {unit}, and is {name}")
        scale = self._sites if is_total else 1
        if (missing := ~np.isfinite(values) & np.isfinite(self._exact[name])).any():
            where = self._dataset.where(self._places[missing])
            self._dataset.findings.append(f"{name} is missing or not finite in {where}")
        known = np.isfinite(values) & np.isfinite(self._exact[name])
        self._values[name], self._errors[name] = (
            np.where(known, values / scale, np.nan),
            errors / scale,
        )
        exponents = [column.values[row].as_tuple().exponent for row in self._rows]
        # A writer drops trailing zeros, so a short number is not a rough one.
        places = [min(int(power), -2) if isinstance(power, int) else 0 for power in exponents]
        self._roundings[name] = 10.0 ** np.array(places, float) / 2 / scale + 1e-12

    def _compared(self) -> Iterator[tuple[str, ComparedQuantity]]:
        reference = self._reference
        x = np.array([float(text) for text in reference.temperatures])
        for name, values in self._values.items():
            if len(rows := np.flatnonzero(np.isfinite(values))):
                balls = [ball for row in rows if (ball := self._balls[name][row]) is not None]
                yield (
                    name,
                    ComparedQuantity(
                        reference.variable,
                        self._places[rows].tolist(),
                        [size_text(reference.lattices[row]) for row in rows],
                        x[rows],
                        values[rows],
                        self._errors[name][rows],
                        self._exact[name][rows],
                        [certified_text(ball, self._digits) for ball in balls],
                    ),
                )

    def impossible_rows(self) -> Iterator[str]:
        """Values that no state, or no distribution of states, can give."""
        bounds: dict[str, tuple[Floats | float, Floats | float]] = {**_HARD_BOUNDS, **_SOFT_BOUNDS}
        if ENERGY in self.quantities:
            bounds[ENERGY] = self._lowest_energies(), inf
        for name in (name for name in self.quantities if name in bounds):
            (low, high), values, slack = bounds[name], self._values[name], self._roundings[name]
            if name in _SOFT_BOUNDS:
                noise = _NOISE_IN_ERRORS * self._errors[name]
                slack = slack + np.where(noise > 0, noise, _NOISE_WITHOUT_ERRORS)
            least = "the ground state" if name == ENERGY else low
            for rows, words in (
                (values < low - slack, f"below {least}"),
                (values > high + slack, "too large"),
            ):
                if rows.any():
                    where = self._dataset.where(self._places[rows])
                    yield f"impossible: {name} is {words} in {where}"

    def _lowest_energies(self) -> Floats:
        """The ground state where it is cheap, and else the bound with every bond satisfied."""
        reference, lattice = self._reference, self._reference.lattices[0]
        if not isinstance(lattice, Lattice):
            sizes = map(abs, lattice.horizontal + lattice.vertical + lattice.fields)
            return np.full(len(self._rows), -float(sum(sizes)) / lattice.sites)
        cold = replace(reference, variable="T", temperatures=("0",) * len(self._rows))
        return as_floats(cold.exact([ENERGY], _DIGITS_OF_A_DOUBLE)[ENERGY])

    def spread_for_error(self) -> Iterator[str]:
        """Says if the errors of the energy are the width of its distribution, T √(c/N)."""
        if ENERGY in self.quantities and HEAT in self._exact:
            x = np.array([float(text) for text in self._reference.temperatures])
            with np.errstate(all="ignore"):
                T = x if self._reference.variable == "T" else 1 / x
                ratios = self._errors[ENERGY] / (T * np.sqrt(self._exact[HEAT] / self._sites))
            ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
            if len(ratios) and 0.6 < np.median(ratios) < 1.6:
                yield (
                    f"the errors of {ENERGY} look like standard deviations: divide them by the "
                    "root of the number of independent samples, or the verdict means little"
                )

    def mistakes(self) -> Iterator[str]:
        """The usual mistakes that fit, if the data disagree."""
        names = list(self.quantities)
        failed = rejected([quantity._scores for quantity in self.quantities.values()])
        suspects = [
            name for name, fails in zip(names, failed, strict=True) if fails or self._is_far(name)
        ]
        if not suspects:
            return
        thermal = [name for name in names if name in THERMAL]
        tried = thermal if set(thermal) & set(suspects) else names
        factors = [wrong_factor(name, self._reference, *self._tables([name])) for name in suspects]
        # Where the other quantities agree, the model is right.
        is_explained = all(factors) and len(suspects) < len(names)
        if not is_explained and (words := wrong_model(self._reference, *self._tables(tried))):
            yield f"a mistake that fits: {words}"
            return
        yield from (f"a mistake that fits: {words}" for words in factors if words)
        if any(failed) and not any(factors):
            yield (
                "none of the usual mistakes fits: look at equilibration, and at autocorrelation, "
                "which makes error bars too small"
            )

    def _is_far(self, name: str) -> bool:
        has_errors = self.quantities[name].chi2_per_row is not None
        return not has_errors and misfit(*self._tables([name])) > NOTABLE_MISFIT

    def _tables(self, names: list[str]) -> tuple[Table, Table, Table]:
        tables = self._values, self._errors, self._exact
        values, errors, exact = ({name: table[name] for name in names} for table in tables)
        return values, errors, exact
