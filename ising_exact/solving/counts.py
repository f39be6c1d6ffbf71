"""An exact polynomial or density of states, checked by its sum rule, and its probabilities."""

from collections.abc import Sequence
from fractions import Fraction

from flint import arb, fmpz

from ising_exact.errors import ComputationError, InputError, unknown_name
from ising_exact.model.generating import Generating
from ising_exact.model.model import UNIT_COUPLINGS, Model
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.balls import Ball
from ising_exact.numbers.precision import bits_for
from ising_exact.runtime.resources import size_text
from ising_exact.solving.certified import lacking, rising
from ising_exact.solving.table import METHODS, choose
from ising_exact.solving.want import Want

MAX_SPINS = 1024**2
MOST_LEVELS = 10**8

_ROUTES = list(dict.fromkeys(route for method in METHODS for route in method.routes))


def read_route(route: object) -> str | None:
    """The name of an exact route, if one is given."""
    name = route.strip().lower() if isinstance(route, str) else route
    if name is not None and name not in _ROUTES:
        raise unknown_name("route", route, _ROUTES)
    return None if name is None else str(name)


def count(model: Model, want: Want) -> tuple[str, dict[tuple[int, ...], fmpz]]:
    """The route that was taken, and the terms that are not 0, in ascending order."""
    if (N := model.size) > MAX_SPINS:
        raise InputError(
            f"{model} has {N} spins and needs at least {size_text(N**2 / 8)}; exact polynomials "
            f"stop at {MAX_SPINS} spins: thermo gives ln Z, the energy and the specific heat at "
            "any size"
        )
    if model.uniform != UNIT_COUPLINGS:
        _require_levels(model)
    route, terms = choose(model, want).run()
    is_polynomial = Generating.POLYNOMIAL in want.quantities
    expected = Generating.POLYNOMIAL.coefficient_sum(model.lattice) if is_polynomial else 1 << N
    if sum(terms.values(), fmpz(0)) != expected:
        raise ComputationError(
            f"the {route} route broke the sum rule on {model}, so its result was withheld: "
            "please report this"
        )
    return route, terms


def _require_levels(model: Model) -> None:
    # These are the energy with all spins up, and what one or two down spins add to it.
    steps = [2 * h for h in model.site_fields]
    for i, j, J in model.bonds:
        steps[i], steps[j] = steps[i] + 2 * J, steps[j] + 2 * J
    steps += [model.energy_of([1] * model.size), *(4 * J for _, _, J in model.bonds)]
    if any(step.denominator != 1 for step in steps):
        raise InputError(
            "g(E) needs whole-number couplings and fields, or at least whole energies: change the "
            "unit of energy, or use thermo and ground-state, which take any"
        )
    numbers = [*(J for _, _, J in model.listed()), *model.site_fields]
    if sum(map(abs, numbers)) > MOST_LEVELS * model.unit:
        raise InputError(
            f"these couplings span more than {MOST_LEVELS} levels: take a smaller lattice or "
            "smaller couplings, or use thermo and ground-state"
        )


def probabilities(
    energies: Sequence[int],
    counts: Sequence[fmpz],
    temperature: Temperature,
    scales: tuple[Fraction, Fraction],
    digits: int,
) -> list[Ball]:
    """count·exp(−βE)/Z for each level. All terms are positive, so little is lost."""
    lowest = min(energies)

    def attempt() -> tuple[list[Ball], int | None]:
        beta = temperature.balls(*scales)[1]
        factors = {
            E: (beta * (lowest - E)).exp() if beta.is_finite() else arb(int(lowest == E))
            for E in set(energies)
        }
        weights = [count * factors[E] for E, count in zip(energies, counts, strict=True)]
        Z = sum(weights, arb(0))
        balls = [Ball(weight / Z, digits) for weight in weights]
        return balls, lacking(balls, digits)

    return rising(attempt, bits_for(digits) + 64)
