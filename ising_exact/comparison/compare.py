"""`compare`: reads the data, finds their lattices and temperatures, and gives the verdict."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from ising_exact.comparison.columns import ENERGY, MAGNETIC, THERMAL
from ising_exact.comparison.dataset import Dataset
from ising_exact.comparison.gathering import read_dataset, usable_rows
from ising_exact.comparison.levels import LevelComparison
from ising_exact.comparison.reference import Reference
from ising_exact.comparison.remarks import remarks
from ising_exact.comparison.result import ComparedQuantity, ComparisonResult
from ising_exact.comparison.scores import from_student
from ising_exact.comparison.sources import Data, read_cells
from ising_exact.comparison.thermal import ThermalComparison
from ising_exact.comparison.verdict import rejected
from ising_exact.errors import InputError
from ising_exact.model.kinds import SQUARE
from ising_exact.model.lattice import MAX_SIDE, Lattice
from ising_exact.model.model import UNIT_COUPLINGS, Model
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.numbers.digits import exact_text
from ising_exact.numbers.reading import RealNumber, exact_number, whole_number
from ising_exact.observables.arguments import read_execution, read_quantities
from ising_exact.runtime.execution import Execution
from ising_exact.solving.admission import MAX_DIGITS

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_BINS, _USUAL_BINS = 10**15, (100, 50, 30, 20, 10)


def compare(
    data: Data,
    lattice: AnyModel | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    boundary: str | None = None,
    kind: str | None = None,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    field: RealNumber | None = None,
    only: str | Iterable[str] | None = None,
    bins: int | None = None,
    digits: int = 10,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> ComparisonResult:
    """A simulation's averages against the temperature, or its g(E), beside the exact values.

    Args:
        data: A file of delimited text or flat JSON, a DataFrame, a mapping of names to arrays, a
            list of records, or an array of rows.
        lattice: What was simulated: a `Lattice`, a `BondLattice` or a `Model`. Data with a column
            `L` need none.
        columns: The names of the columns in order, such as "T,e,de", in the place of a header.
        boundary: That of the L × L lattices, if no `lattice` is given. The default is "open".
        kind: Their kind, as for `Lattice`. The default is "square".
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        field: A uniform field.
        only: The quantities to compare, however long they take.
        bins: How many independent bins or runs each error comes from, for Student's distribution.
            Without it the errors count as exact.
        digits: The significant digits to which the exact values are shown.
        workers: The processes that a long job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> data = {"T": [2, 3], "e": [-1.744, -0.843], "de": [0.002, 0.002]}
    >>> compare(data, Lattice(8, 8, "torus")).consistent
    True
    >>> print(compare(data, Lattice(8, 8)).findings[-1])
    a mistake that fits: the data are of another boundary: try --boundary torus
    """
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    execution = read_execution(workers, executor, progress)
    make = partial(as_model, J=J, Jh=Jh, Jv=Jv, field=field)
    wanted = () if only is None else read_quantities(only, (*THERMAL, *MAGNETIC, "ln_g"))
    if lattice is not None and boundary is not None:
        raise InputError("give the boundary with the lattice, as in Lattice(8, 8, 'torus')")
    if lattice is not None and kind is not None:
        raise InputError("give the kind with the lattice, as in Lattice(8, 8, kind='kagome')")
    given = None if lattice is None else make(lattice)
    bins = None if bins is None else whole_number(bins, "bins", 2, _MOST_BINS)
    dataset = read_dataset(read_cells(data), columns, has_size=lattice is not None)
    rows, models = _models(
        dataset, given, lambda L, M: make(Lattice(L, M, boundary or "open", kind or SQUARE))
    )
    judge: ThermalComparison | LevelComparison
    kept = None
    if {"g", "ln_g"} & set(dataset.columns):
        _require_levels(dataset, models, field)
        judge = LevelComparison(dataset, rows, models[0], digits, execution, bins)
        subject, spread, has_errors = str(lattice or models[0]), [], judge.has_errors
    else:
        reference = Reference(models, *_temperatures(dataset, rows), execution)
        judge = ThermalComparison(dataset, rows, reference, digits, wanted, bins)
        kept = replace(reference, execution=Execution(workers=1))
        subject, spread = _subject(reference, lattice), list(judge.spread_for_error())
        has_errors = any(one.chi2_per_row is not None for one in judge.quantities.values())
    quantities, impossible = judge.quantities, list(judge.impossible_rows())
    if not quantities and not impossible:
        raise InputError(f"{dataset.label} has no finite value to compare")
    failed = rejected([one._judged for one in quantities.values()])
    for (name, one), fails in zip(quantities.items(), failed, strict=True):
        dataset.findings += remarks(dataset, name, one, fails=fails, has_verdict=has_errors)
    if any(failed) and bins is None and not impossible:
        dataset.findings += _fewer_bins(quantities.values())
    if bins is not None and not has_errors:
        dataset.assumptions.append("--bins has no effect, as there are no errors")
    findings = [*dataset.findings, *spread, *impossible, *judge.mistakes()]
    consistent = not (any(failed) or impossible) if has_errors else None
    skipped = dataset.ledger.entries()
    noun = "lattice" if isinstance(models[0].geometry, Lattice) else "model"
    assumptions = [f"the {noun} is {subject}", *dataset.assumptions]
    assumptions += [f"skipped {entry}" for entry in skipped]
    return ComparisonResult(
        subject, consistent, assumptions, findings, quantities, kept, skipped, bins
    )


def _models(
    dataset: Dataset, model: Model | None, of_size: Callable[[int, int], Model]
) -> tuple[list[int], tuple[Model, ...]]:
    """The rows to compare, and the model of each: `model` if there is one."""
    rows, columns = usable_rows(dataset), dataset.columns
    if "L" not in columns:
        if model is None:
            raise InputError(f"{dataset.label} has no column L: give the size, as L M")
        if "M" in columns:
            dataset.skip("M", "a second side needs a column L")
        return rows, (model,) * len(rows)
    sizes = {}
    for row in rows:
        sides = (column.values[row] for column in (columns["L"], columns.get("M", columns["L"])))
        try:
            L, M = (whole_number(side, "the side", 1, MAX_SIDE) for side in sides)
        except InputError as error:
            raise dataset.error(row, str(error)) from None
        sizes[row] = L, M
    if model is None:
        models = {size: of_size(*size) for size in dict.fromkeys(sizes.values())}
        return rows, tuple(models[size] for size in sizes.values())
    if not isinstance(lattice := model.geometry, Lattice):
        if len(set(sizes.values())) > 1:
            raise InputError(f"{dataset.label} has several sizes: keep the rows of this graph")
        for name in (name for name in "LM" if name in columns):
            dataset.skip(name, "a graph has no sides")
        return rows, (model,) * len(rows)
    given = (lattice.L, lattice.M if "M" in columns else lattice.L)
    chosen = [row for row in rows if sizes[row] == given]
    if not chosen:
        raise InputError(f"no row of {dataset.label} has L = {lattice.L}: leave out the size")
    if len(chosen) < len(rows):
        dataset.assumptions.append(f"only the {len(chosen)} rows with L = {lattice.L} count")
        dataset.ledger.skip("another size", dataset.places[sorted(set(rows) - set(chosen))])
    return chosen, (model,) * len(chosen)


def _subject(reference: Reference, given: AnyModel | None) -> str:
    if not (alike := reference.models[0].alike):
        return f"{given} with its bonds" if reference.models[0].is_square else str(given)
    names = ", ".join(str(model) for model, _ in reference.groups())
    Jh, Jv, field = map(exact_text, alike)
    couplings = f"J = {Jh}" if Jh == Jv else f"Jh = {Jh}, Jv = {Jv}"
    return f"{names}, {couplings}, field {field}" if alike.field else f"{names}, {couplings}"


def _require_levels(dataset: Dataset, models: Sequence[Model], field: RealNumber | None) -> None:
    if ENERGY not in dataset.columns:
        raise InputError(f"{dataset.label} has g and no energy: name it with --columns, as in E,g")
    has_field = field is not None and exact_number(field, "field")
    if has_field or models[0].alike not in (None, UNIT_COUPLINGS):
        raise InputError(
            "a density of states is for J = 1 without a field: or else give --bonds or --graph"
        )
    if any(model is not models[0] for model in models):
        raise InputError("a density of states is compared one size at a time: give the size, L M")


def _temperatures(dataset: Dataset, rows: list[int]) -> tuple[str, tuple[str, ...]]:
    """Of T and β, the one with fewer figures is the one that was set, and the other is rounded."""
    given: dict[str, list[Decimal]] = {
        name: dataset.columns[name].values for name in ("T", "beta") if name in dataset.columns
    }
    if not given:
        raise InputError(
            f"{dataset.label} has no column of T, beta, g or ln_g: name its columns with "
            "--columns, such as T,e,de"
        )

    def figures(values: list[Decimal]) -> int:
        return sum(len(bytes(value.as_tuple().digits).rstrip(b"\0")) for value in values)

    name = min(given, key=lambda name: figures(given[name]))
    if len(given) > 1:
        dataset.assumptions.append(f"{name} is exact, since it has fewer figures")
    values, other = [], "T" if name == "beta" else "beta"
    for row in rows:
        value = given[name][row]
        if value.is_nan():  # then the row has the other of the two
            value = 1 / given[other][row] if given[other][row] else Decimal("inf")
        elif other in given and not given[other][row].is_nan():
            dataset.skip(other, f"{name} gives the temperature", [dataset.places[row]])
        if value < 0:
            raise dataset.error(row, f"{name} is missing or negative")
        values.append(str(value))
    return name, tuple(values)


def _fewer_bins(quantities: Iterable[ComparedQuantity]) -> Iterator[str]:
    """Errors from few bins are uncertain themselves, which may be all that is wrong."""
    judged = [one._judged for one in quantities]
    for bins in _USUAL_BINS:
        if not any(rejected([x._replace(values=from_student(x.values, bins)) for x in judged])):
            yield f"the data would pass if their errors came from {bins} bins: if so, give --bins"
            return
