"""What every source of a graph is turned into: labels, couplings and fields."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ising_exact.errors import InputError
from ising_exact.model.bonds.grid import Blame
from ising_exact.numbers.reading import exact_number
from ising_exact.numbers.tables.cells import cell_number
from ising_exact.numbers.tables.ledger import Ledger

# Two labels, their coupling or field, and the line or the place in a list where they stand.
Entry: TypeAlias = tuple[Hashable, Hashable, Fraction, int]


class Terms(NamedTuple):
    """H = offset − Σ J σσ − Σ h σ.

    Attributes:
        labels: Only these are spins. There is at least one.
        bonds: J by the places i < j of two labels. A J of 0 is kept.
        fields: One for each label.
        offset: A constant energy.
        is_binary: Whether states are given as bits x. The terms are of the spins σ = 2x − 1.
        notes: How a file was read, and each thing that was skipped or added, with its reason.
    """

    labels: tuple[Hashable, ...]
    bonds: dict[tuple[int, int], Fraction]
    fields: tuple[Fraction, ...]
    offset: Fraction = Fraction(0)
    is_binary: bool = False
    notes: tuple[str, ...] = ()

    def negated(self, negate: bool = True) -> "Terms":
        """These terms with every sign flipped, if `negate`."""
        if not negate:
            return self
        bonds = {pair: -J for pair, J in self.bonds.items()}
        fields = tuple(-h if h else h for h in self.fields)
        return self._replace(bonds=bonds, fields=fields, offset=-self.offset)


def terms_of(labels: Iterable[Hashable], values: dict[tuple[int, int], Fraction]) -> Terms:
    """The terms with `values` at the places i ≤ j, where (i, i) is a field."""
    if not (labels := tuple(labels)):
        raise InputError("there are no sites: a model has at least one spin")
    zero = Fraction(0)
    bonds = {pair: J for pair, J in values.items() if pair[0] != pair[1]}
    return Terms(labels, bonds, tuple(values.get((i, i), zero) for i in range(len(labels))))


def counted_once(
    entries: Iterable[Entry], labels: Sequence[Hashable], blame: Blame, ledger: Ledger
) -> Terms:
    """The terms, where no pair may have two values, from whichever end it is given."""
    index = {label: k for k, label in enumerate(labels)}
    values: dict[tuple[int, int], Fraction] = {}
    places: dict[tuple[int, int], int] = {}
    for a, b, value, place in entries:
        i, j = index[a], index[b]
        pair, what = (i, j) if i < j else (j, i), "field" if i == j else "bond"
        if pair not in values:
            values[pair], places[pair] = value, place
        elif value == values[pair]:
            ledger.skip(f"a {what} that is given again counts once", [place])
        else:
            hint = "; if they are to add, give their sum once"
            raise blame.two_values(what, (value, place), (values[pair], places[pair]), hint)
    return terms_of(labels, values)


def ordered_labels(entries: Iterable[Entry]) -> list[Hashable]:
    """Ascending if all are whole numbers, or all tuples of such; else as they first appear."""
    labels: list[Any] = list(dict.fromkeys(label for entry in entries for label in entry[:2]))
    are_points = all(type(label) is tuple for label in labels)
    parts = (part for label in labels for part in label) if are_points else labels
    return sorted(labels) if all(type(part) is int for part in parts) else labels


def exact_value(value: object, name: str) -> Fraction:
    """`exact_number`, but ten times as fast for a double."""
    if isinstance(value, float):
        return cell_number(repr(float(value)), name)
    return exact_number(value, name)
