"""`compare`: reads the data, finds their lattices and temperatures, and gives the verdict."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from ising_exact.comparison.columns import ENERGY, MAGNETIC, THERMAL
from ising_exact.comparison.dataset import Dataset
from ising_exact.comparison.gathering import read_dataset, usable_rows
from ising_exact.comparison.levels import LevelComparison
from ising_exact.comparison.reference import AnyLattice, Reference
from ising_exact.comparison.remarks import remarks
from ising_exact.comparison.result import ComparedQuantity, ComparisonResult
from ising_exact.comparison.scores import from_student
from ising_exact.comparison.sources import Data, read_cells
from ising_exact.comparison.thermal import ThermalComparison
from ising_exact.comparison.verdict import rejected
from ising_exact.errors import InputError
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import MAX_SIDE, Lattice, require_lattice
from ising_exact.model.spellings import read_couplings
from ising_exact.numbers.reading import RealNumber, exact_number, whole_number
from ising_exact.observables.arguments import read_execution, read_quantities
from ising_exact.runtime.execution import Execution
from ising_exact.solving.admission import MAX_DIGITS

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_BINS, _USUAL_BINS = 10**15, (100, 50, 30, 20, 10)


def compare(
    data: Data,
    lattice: Lattice | BondLattice | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    boundary: str | None = None,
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
        lattice: What was simulated. Data with a column `L` need none.
        columns: The names of the columns in order, such as "T,e,de", in the place of a header.
        boundary: That of the L × L lattices, if no `lattice` is given. The default is "open".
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
    couplings = (*read_couplings(J, Jh, Jv), exact_number(0 if field is None else field, "field"))
    wanted = () if only is None else read_quantities(only, (*THERMAL, *MAGNETIC, "ln_g"))
    if isinstance(lattice, BondLattice) and not (J is None and Jh is None and Jv is None):
        raise InputError("a lattice with its own bonds takes no J, Jh or Jv: leave them out")
    bins = None if bins is None else whole_number(bins, "bins", 2, _MOST_BINS)
    dataset = read_dataset(read_cells(data), columns, has_size=lattice is not None)
    rows, lattices = _lattices(dataset, lattice, boundary)
    judge: ThermalComparison | LevelComparison
    kept = None
    if {"g", "ln_g"} & set(dataset.columns):
        level_lattice = _of_levels(dataset, lattices, couplings)
        judge = LevelComparison(dataset, rows, level_lattice, digits, execution, bins)
        subject, spread, has_errors = str(lattices[0]), [], judge.has_errors
    else:
        reference = Reference(lattices, *_temperatures(dataset, rows), *couplings, execution)
        judge = ThermalComparison(dataset, rows, reference, digits, wanted, bins)
        kept = replace(reference, execution=Execution(workers=1))
        subject, spread = str(reference), list(judge.spread_for_error())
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
    assumptions = [f"the lattice is {subject}", *dataset.assumptions]
    assumptions += [f"skipped {entry}" for entry in skipped]
    return ComparisonResult(
        subject, consistent, assumptions, findings, quantities, kept, skipped, bins
    )


def _lattices(
    dataset: Dataset, lattice: AnyLattice | None, boundary: str | None
) -> tuple[list[int], tuple[AnyLattice, ...]]:
    """The rows to compare, and the lattice of each."""
    rows, columns = usable_rows(dataset), dataset.columns
    if lattice is not None and not isinstance(lattice, BondLattice):
        require_lattice(lattice, fixed=True)
    if lattice is not None and boundary is not None:
        raise InputError("give the boundary with the lattice, as in Lattice(8, 8, 'torus')")
    if "L" not in columns:
        if lattice is None:
            raise InputError(f"{dataset.label} has no column L: give the size, as L M")
        if "M" in columns:
            dataset.skip("M", "a second side needs a column L")
        return rows, (lattice,) * len(rows)
    sizes = {}
    for row in rows:
        sides = (column.values[row] for column in (columns["L"], columns.get("M", columns["L"])))
        try:
            L, M = (whole_number(side, "the side", 1, MAX_SIDE) for side in sides)
        except InputError as error:
            raise dataset.error(row, str(error)) from None
        sizes[row] = L, M
    if lattice is None:
        return rows, tuple(Lattice(L, M, boundary or "open") for L, M in sizes.values())
    given = (lattice.L, lattice.M if "M" in columns else lattice.L)
    chosen = [row for row in rows if sizes[row] == given]
    if not chosen:
        raise InputError(f"no row of {dataset.label} has L = {lattice.L}: leave out the size")
    if len(chosen) < len(rows):
        dataset.assumptions.append(f"only the {len(chosen)} rows with L = {lattice.L} count")
        dataset.ledger.skip("another size", dataset.places[sorted(set(rows) - set(chosen))])
    return chosen, (lattice,) * len(chosen)


def _of_levels(
    dataset: Dataset, lattices: Sequence[AnyLattice], couplings: tuple[Fraction, ...]
) -> AnyLattice:
    if ENERGY not in dataset.columns:
        raise InputError(f"{dataset.label} has g and no energy: name it with --columns, as in E,g")
    if couplings != (Fraction(1), Fraction(1), Fraction(0)):
        raise InputError("a density of states is for J = 1 without a field: or else give --bonds")
    if len({(lattice.L, lattice.M) for lattice in lattices}) > 1:
        raise InputError("a density of states is compared one size at a time: give the size, L M")
    return lattices[0]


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
