"""The high- and low-temperature series of a lattice, from its exact polynomial."""

from fractions import Fraction
from typing import Literal, NamedTuple

from flint import fmpq_series, fmpz_poly

from ising_exact.errors import unknown_name
from ising_exact.model.spellings import AnyModel, as_lattice
from ising_exact.numbers.precision import working_precision
from ising_exact.numbers.reading import plain_text, whole_number
from ising_exact.observables.exact.density import density_of_states
from ising_exact.runtime.execution import Executor

MAX_ORDER = 2000
_KINDS = ("high", "low")


class SeriesTerm(NamedTuple):
    """The coefficients of one `power`: in the sum S, and in ln(S/S(0))/N."""

    power: int
    coefficient: int
    log_per_site: Fraction


def series(
    lattice: AnyModel,
    kind: Literal["high", "low"] = "high",
    *,
    order: int = 20,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> list[SeriesTerm]:
    """The exact expansion of Z at J = 1, for N spins and B bonds.

    At high temperature Z = 2^N cosh(K)^B S(tanh K), and S counts closed polygons. At low
    temperature Z = exp(−K E₀) S(exp(−2K)), and S counts states.

    Args:
        lattice: The size and the boundary.
        kind: "high" or "low".
        order: The highest power. Powers whose coefficients are both 0 are left out.
        workers: The processes that a long job runs on. The default is all cores.
        executor: Any `concurrent.futures.Executor`, to run the tasks in their place.
        progress: Whether a long job shows a bar on standard error.

    >>> from ising_exact import Lattice
    >>> [str(term.log_per_site) for term in series(Lattice(9, 9, "torus"), order=8)]
    ['0', '1', '2', '9/2']
    """
    name = plain_text(kind) if isinstance(kind, str) else kind
    if name not in _KINDS:
        raise unknown_name("kind of series", kind, _KINDS)
    length = 1 + whole_number(order, "order", 0, MAX_ORDER)
    lattice = as_lattice(lattice, fixed=True)
    g = density_of_states(lattice, workers=workers, executor=executor, progress=progress)
    bonds = lattice.horizontal_bonds + lattice.vertical_bonds
    lowest = min(g) if name == "low" else -bonds
    counts = fmpz_poly([g[E] for E in range(lowest, bonds + 1, 2)])
    terms = counts if name == "low" else _polygons(counts, bonds) // 2**lattice.sites
    coefficients = [terms[power] for power in range(length)]
    with working_precision(53, length):
        logarithm = (fmpq_series(coefficients, prec=length) / coefficients[0]).log() / lattice.sites
        logs = [Fraction(int(logarithm[n].p), int(logarithm[n].q)) for n in range(length)]
    rows = map(SeriesTerm, range(length), map(int, coefficients), logs)
    return [term for term in rows if term.coefficient or term.log_per_site]


def _polygons(counts: fmpz_poly, bonds: int) -> fmpz_poly:
    """Σ g_k (1 − v)^k (1 + v)^(B − k), by way of (1 − v)/(1 + v) = 2/(1 + v) − 1."""
    shifted = counts(fmpz_poly([-1, 2]))
    return fmpz_poly([shifted[bonds - power] for power in range(bonds + 1)])(fmpz_poly([1, 1]))
