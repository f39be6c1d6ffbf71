"""The public function `correlations`."""

from collections.abc import Hashable, Iterable

from ising_exact.errors import InputError, quoted
from ising_exact.model.graph import label_text
from ising_exact.model.model import Model
from ising_exact.model.spellings import AnyModel, as_model
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.reading import RealNumber, whole_number
from ising_exact.observables.arguments import OneValue, read_digits, read_execution, temperatures_of
from ising_exact.observables.correlations.result import Correlations
from ising_exact.observables.records import couplings_of, temperature_balls
from ising_exact.runtime.execution import Executor
from ising_exact.solving.correlations import MAX_SITES, correlate
from ising_exact.solving.want import Result, Want


def correlations(
    lattice: AnyModel,
    *,
    T: OneValue | str | None = None,
    beta: OneValue | str | None = None,
    source: Hashable = None,
    neighbours: bool = False,
    J: RealNumber | None = None,
    Jh: RealNumber | None = None,
    Jv: RealNumber | None = None,
    digits: int = 15,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> Correlations:
    """⟨σ_a σ_b⟩ from one site to all, or across every bond, as balls that support `digits` digits.

    Nothing is subtracted.

    Args:
        lattice: The size and the boundary, or a `BondLattice` or `Model`, with its own couplings.
        T: One temperature: a number, "critical", "critical+1e-9" or "inf".
        beta: 1/T, in the place of `T` and in the same forms.
        source: The site (l, m), counted from 0, or the label that all pairs share. The default is
            the first site.
        neighbours: Whether to take the two ends of every bond, in the place of `source`.
        J: Both couplings. The default is 1.
        Jh: The coupling along L, in the place of `J`.
        Jv: The coupling along M, in the place of `J`.
        digits: The significant digits that every ball supports.
        workers: The processes that a long job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> from ising_exact import Lattice
    >>> result = correlations(Lattice(4, 4, "torus"), T="critical", digits=8)
    >>> f"{result.at((1, 0)):.6f}", result.to_array().shape
    ('0.782812', (4, 4))
    """
    spelled = as_model(lattice, J, Jh, Jv)
    model, digits = spelled.simplified(), read_digits(digits)
    temperature = temperatures_of(model, T, beta)
    if not isinstance(temperature, Temperature):
        raise InputError("correlations take one temperature, not a list or a range")
    if neighbours and source is not None:
        raise InputError("give either a site to start from or neighbours, not both")
    if model.size > MAX_SITES:
        raise InputError(f"{model} is too large for correlations: the limit is {MAX_SITES} sites")
    labels, at = spelled.sites, spelled.renumbering
    site = None if neighbours else _read_site(source, spelled)
    pairs = spelled.geometry.pairs() if site is None else [(site, b) for b in range(model.size)]
    execution, asked = (
        read_execution(workers, executor, progress),
        [(at[a], at[b]) for a, b in pairs],
    )
    want = Want(
        Result.CORRELATIONS, (), [temperature], digits, execution, None, asked, site is None
    )
    given = temperature_balls(temperature, model, digits)
    return Correlations(
        lattice,
        *couplings_of(lattice, model),
        digits,
        given["T"],
        given["beta"],
        None if site is None else labels[site],
        tuple((labels[a], labels[b]) for a, b in pairs),
        tuple(Ball(ball, digits) for ball in correlate(model, want)),
    )


def _read_site(given: object, model: Model) -> int:
    if given is None:
        return 0
    if not model.is_square:
        return _read_label(given, model.sites)
    parts = given.strip("() ").split(",") if isinstance(given, str) else given
    if not isinstance(parts, Iterable) or len(parts := list(parts)) != 2:
        raise InputError(f"a site is a pair l,m counted from 0, such as 0,0, not {quoted(given)}")
    L, M = model.lattice.L, model.lattice.M
    l, m = parts
    return whole_number(l, "the site's l", 0, L - 1) * M + whole_number(m, "the site's m", 0, M - 1)


def _read_label(given: object, labels: tuple[Hashable, ...]) -> int:
    """The label itself, or the text that the command prints for it."""
    key = tuple(given) if isinstance(given, list) else given
    if isinstance(key, Hashable) and key in labels:
        return labels.index(key)
    texts = list(map(label_text, labels))
    for text in (key, key.strip("()").replace(" ", "")) if isinstance(key, str) else ():
        if text in texts:
            return texts.index(text)
    raise InputError(f"{quoted(given)} is not a site: they are {quoted(labels[0])} and the like")
