"""The comparison of routes that opens a full `verify`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import cycle, product
from operator import call
from random import Random

from flint import arb

from ising_exact.errors import ComputationError
from ising_exact.model.couplings import Couplings
from ising_exact.model.lattice import Boundary, Lattice
from ising_exact.model.temperatures import critical_beta
from ising_exact.numbers.digits import supports
from ising_exact.numbers.jets import coefficients
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.observables.arguments import read_execution
from ising_exact.observables.exact.density import density_of_states
from ising_exact.observables.exact.polynomial import partition_polynomial
from ising_exact.observables.thermodynamics import thermodynamics
from ising_exact.routes.contour import FORMS, contour_partition_function
from ising_exact.runtime.execution import Executor
from ising_exact.solving.ball_routes import ball_route
from ising_exact.solving.exact_routes import FORMULAS, routes_for
from ising_exact.verifier.agreement.bonds import BondCheck, bond_checks, spin_checks

# Weights (z, t) in each regime, for every M up to 12.
_REGIMES = {
    "disordered": ("1/3", "1/2"),
    "critical": ("2/5", "2/5"),
    "ordered": ("1/2", "49/100"),
    "soft mode": ("1/2", "1/3"),
}
# The quadrature on the paper's lines grows steeply with the digits.
_MAX_CONTOUR_DIGITS = 100
# Boundaries and β/β_c that reach each formula whose cost does not depend on the size.
_LARGE_LATTICES = (
    *(("open", factor) for factor in ("1", "0.998", "1.003", "60", "1000")),
    *((boundary, "1") for boundary in ("torus", "cylinder", "antiperiodic,open")),
    *(("antiperiodic", factor) for factor in ("1.002", "6", "60")),
    ("periodic,antiperiodic", "1e-20"),
)
# With more digits, those formulas would take every mode of these lattices.
_MAX_LARGE_DIGITS = 30
_MAX_BOND_DIGITS = 100


@dataclass(frozen=True)
class RouteComparison:
    """Whether `routes` gave the same result for `subject`, and how that was judged."""

    subject: str
    routes: tuple[str, ...]
    method: str
    agree: bool


def compare_routes(
    *,
    digits: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = False,
) -> list[RouteComparison]:
    """Builds Z by every route, at fixed sizes and at sizes and couplings drawn from `seed`."""
    tasks = list(_comparisons(digits, Random(seed)))
    return read_execution(workers, executor, progress).map(call, tasks, label="routes")


def _comparisons(digits: int, random: Random) -> Iterator[Callable[[], RouteComparison]]:
    drawn = random.randint(8, 11), random.randint(8, 11)
    for sides in ((4, 4), (5, 5), (3, 8), (7, 6), drawn, (12, 12)):
        yield partial(_polynomials, Lattice(*sides))
    wrapped = [pair for pair in product(Boundary, Boundary) if set(pair) != {Boundary.OPEN}]
    for pair in wrapped:
        yield partial(_polynomials, Lattice(random.randint(3, 5), random.randint(3, 4), pair))

    contour_digits = min(digits, _MAX_CONTOUR_DIGITS)
    sizes = ((12, 12), (7, 6), (5, 8), (8, 10))
    for regime, sides, form in zip(_REGIMES, sizes, cycle(FORMS)):
        yield partial(_integrals, Lattice(*sides), regime, tuple(FORMS), "circles", contour_digits)
        # The lines need several times as many nodes, so the forms take turns on them.
        yield partial(_integrals, Lattice(3, 4), regime, (form,), "lines", contour_digits)

    for lattice in (
        Lattice(10, 10),
        Lattice(7, 13),
        Lattice(7, 6, "torus"),
        Lattice(8, 7, "cylinder"),
    ):
        Jh, Jv = (Fraction(random.choice((1, -1)) * random.randint(10, 99), 100) for _ in "hv")
        yield partial(_enclosure, lattice, Jh, Jv, digits)

    for boundary, factor in _LARGE_LATTICES:
        lattice = Lattice(random.randint(700, 900), random.randint(600, 700), boundary)
        Jh, Jv = (Fraction(random.choice((1, -1)) * random.randint(70, 99), 100) for _ in "hv")
        if boundary == "antiperiodic":  # which must stay twisted both ways
            Jh, Jv = abs(Jh), abs(Jv)
        yield partial(_few_modes, lattice, Jh, Jv, factor, min(digits, _MAX_LARGE_DIGITS))

    for check in (*bond_checks(random), *spin_checks(random)):
        yield partial(_any_bonds, check, min(digits, _MAX_BOND_DIGITS))


def _any_bonds(check: BondCheck, digits: int) -> RouteComparison:
    try:
        agree = check.agree(digits)
    except ComputationError:  # no precision gave a narrow ball
        agree = False
    return RouteComparison(check.subject, check.routes, f"ball, {digits} digits", agree)


def _polynomials(lattice: Lattice) -> RouteComparison:
    affordable = {"enumeration": lattice.sites <= 25, "transfer": lattice.sites <= 42}
    routes = tuple(name for name in routes_for(lattice) if name in FORMULAS or affordable[name])
    try:
        first, *others = (partition_polynomial(lattice, route, workers=1) for route in routes)
        agree = all(other == first for other in others)
    except ComputationError:  # a route failed its own check
        agree = False
    return RouteComparison(f"P(z, t), {lattice}", routes, "exact, term by term", agree)


def _integrals(
    lattice: Lattice, regime: str, forms: tuple[str, ...], contour: str, digits: int
) -> RouteComparison:
    z, t = _REGIMES[regime]
    exact = partition_polynomial(lattice, "kasteleyn", workers=1)(z, t)
    values = (
        contour_partition_function(lattice, z, t, form=form, contour=contour, digits=digits + 1).P
        for form in forms
    )
    agree = all(
        abs(value * exact.denominator / exact.numerator - 1) * 10**digits < 1 for value in values
    )
    routes = ("kasteleyn", *forms)
    return RouteComparison(
        f"Z, {lattice}, {regime}", routes, f"contour on {contour}, {digits} digits", agree
    )


def _enclosure(lattice: Lattice, Jh: Fraction, Jv: Fraction, digits: int) -> RouteComparison:
    ball = thermodynamics(lattice, T=1, Jh=Jh, Jv=Jv, digits=digits, only="ln_Z").ln_Z
    assert ball is not None
    g = density_of_states(lattice, "kasteleyn", joint=True, workers=1)
    with working_precision(2 * bits_for(digits) + 1000):
        weights = (count * to_ball(-Jh * E_h - Jv * E_v).exp() for (E_h, E_v), count in g.items())
        agree = supports(ball, digits) and ball.contains(sum(weights, arb(0)).log())
    subject = f"ln Z, {lattice}, K = {float(Jh)}, {float(Jv)}"
    routes = ("kasteleyn", "spectral" if lattice.is_open else "product in balls")
    return RouteComparison(subject, routes, f"ball, {digits} digits", agree)


def _few_modes(
    lattice: Lattice, Jh: Fraction, Jv: Fraction, factor: str, digits: int
) -> RouteComparison:
    def taylor(bits: int, all_modes: bool) -> list[arb]:
        with working_precision(bits, series_length=3):
            couplings = Couplings(Jh, Jv, critical_beta(Jh, Jv) * to_ball(Fraction(factor)), 2)
            route = ball_route(lattice)
            return coefficients(route.log_partition(lattice, couplings, all_modes=all_modes))

    # At high temperature each derivative is a quotient by β.
    bits = bits_for(digits) + 50 + 4 * int(1 / Fraction(factor)).bit_length()
    found, exact = taylor(bits, all_modes=False), taylor(bits + 400, all_modes=True)
    with working_precision(bits + 400):
        # A ball that is narrower still than the sums over all modes must lie within them.
        agree = all(
            (ball.contains(other) or other.contains(ball))
            and ball.rad().max(other.rad()) * 10**digits < lattice.sites
            for ball, other in zip(found, exact, strict=True)
        )
    subject = f"ln Z and two derivatives, {lattice}, J = {float(Jh)}, {float(Jv)}, β = {factor} β_c"
    return RouteComparison(subject, ("all modes", "any size"), f"ball, {digits} digits", agree)
