"""The comparisons of `verify` for lattices with a coupling of their own on each bond."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod
from random import Random
from typing import NamedTuple

from flint import arb, fmpq

from ising_exact.model.bonds.grid import ZERO, Values
from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.digits import supports
from ising_exact.numbers.jets import value
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.observables.thermodynamics import thermodynamics
from ising_exact.routes.gluing.layout import Layout, can_glue
from ising_exact.routes.gluing.partition import log_partition
from ising_exact.routes.kasteleyn import weighted_subgraph_sum

# ln Z and its two derivatives.
_QUANTITIES = ("ln_Z", "energy_per_site", "specific_heat_per_site")
_TWISTED = "antiperiodic,periodic"


class BondCheck(NamedTuple):
    """`agree(digits)` says whether `routes` give the same balls for `subject`."""

    subject: str
    routes: tuple[str, ...]
    agree: Callable[[int], bool]


def bond_checks(random: Random) -> Iterator[BondCheck]:
    """Small lattices against enumeration, larger ones against dimers, large ones under gauges."""
    edge = [0, 1, 2, 4, 7, 8, 11]
    for grid, with_fields in (
        (Lattice(3, 4), edge),
        (Lattice(3, 4, "cylinder"), edge[:3] + edge[-2:]),
        (Lattice(4, 3, _TWISTED), []),
        (Lattice(2, 5, "torus"), []),
        (Lattice(3, 4), range(12)),
        (Lattice(3, 4, "torus"), range(12)),
    ):
        lattice = random_bonds(grid, random, with_fields)
        routes = ("enumeration", "gluing" if can_glue(lattice) else "transfer in balls")
        subject = f"ln Z, e and c, {lattice}, random bonds{' and fields' * lattice.has_fields}"
        yield BondCheck(subject, routes, partial(matches_enumeration, lattice, Fraction(3, 2)))
    for grid in (Lattice(10, 9), Lattice(8, 7, "cylinder"), Lattice(7, 6, _TWISTED)):
        agree = partial(matches_dimers, random_bonds(grid, random))
        yield BondCheck(f"ln Z, {grid}, random bonds", ("kasteleyn", "gluing"), agree)
    for grid in (Lattice(32, 27), Lattice(20, 18, "antiperiodic")):
        Jh, Jv = (Fraction(random.choice((1, -1)) * random.randint(35, 55), 100) for _ in "hv")
        gauged = in_random_gauge(BondLattice.uniform(grid, Jh, Jv), random)
        subject = f"ln Z, e and c, {grid}, K = {float(Jh)}, {float(Jv)} in a random gauge"
        routes = ("spectral" if grid.is_open else "product in balls", "gluing")
        yield BondCheck(subject, routes, partial(matches_uniform, gauged, grid, Jh, Jv))
    for grid in (Lattice(40, 33), Lattice(20, 20, "torus")):
        glass = random_bonds(grid, random)
        agree = partial(have_one_ln_Z, glass, in_random_gauge(glass, random).transposed())
        routes = ("gluing", "gluing, turned and in a random gauge")
        yield BondCheck(f"ln Z, {grid}, random bonds", routes, agree)


def random_bonds(grid: Lattice, random: Random, with_fields: Sequence[int] = ()) -> BondLattice:
    """Whole couplings from −3 to 3, and fields that are not 0 on the sites `with_fields`."""
    horizontal, vertical, fields = ([ZERO] * grid.sites for _ in range(3))
    for bond in grid.bonds():
        (horizontal if bond.horizontal else vertical)[bond.first] = Fraction(random.randint(-3, 3))
    for site in with_fields:
        fields[site] = Fraction(random.choice((-3, -1, 1, 2)), 2)
    return BondLattice._of(Values(grid, horizontal, vertical, fields))


def in_random_gauge(lattice: BondLattice, random: Random) -> BondLattice:
    """The same model, with half of the spins counted the other way up."""
    signs = [random.choice((1, -1)) for _ in range(lattice.sites)]
    horizontal, vertical = list(lattice.horizontal), list(lattice.vertical)
    for i, j, is_horizontal, _ in lattice.grid.bonds():
        (horizontal if is_horizontal else vertical)[i] *= signs[i] * signs[j]
    fields = [sign * h for sign, h in zip(signs, lattice.fields, strict=True)]
    return BondLattice._of(Values(lattice.grid, horizontal, vertical, fields))


def matches_enumeration(lattice: BondLattice, beta: Fraction, digits: int) -> bool:
    """Whether the balls hold the sums over all spin states."""
    state = thermodynamics(lattice, beta=beta, digits=digits, only=_QUANTITIES, workers=1)
    unit, horizontal, vertical, fields = lattice.whole()
    bonds = [(i, j, (horizontal if h else vertical)[i]) for i, j, h, _ in lattice.grid.bonds()]
    counts = Counter(
        sum(J * spins[i] * spins[j] for i, j, J in bonds)
        + sum(h * spin for h, spin in zip(fields, spins, strict=True))
        for spins in product((1, -1), repeat=lattice.sites)
    )
    # The variance is a difference, as small as the weight of the highest level at the least.
    lost = 2 * beta * unit * (max(counts) - min(counts)) + 4 * int(1 / beta).bit_length()
    with working_precision(2 * bits_for(digits) + 4000 + int(lost)):
        levels = [
            (to_ball(-k * unit), n * to_ball(beta * k * unit).exp()) for k, n in counts.items()
        ]
        Z, first, second = (sum((E**k * w for E, w in levels), arb(0)) for k in range(3))
        heat = to_ball(beta) ** 2 * (second / Z - (first / Z) ** 2)
        exact = (Z.log(), first / Z / lattice.sites, heat / lattice.sites)
        balls = (getattr(state, name) for name in _QUANTITIES)
        return all(narrowly_agree(*pair, digits) for pair in zip(balls, exact, strict=True))


def matches_dimers(lattice: BondLattice, digits: int) -> bool:
    """For whole couplings and β = ln 2, where Z is rational and the Pfaffians give it exactly."""
    powers = [fmpq(2) ** int(J) for _, _, J in lattice.bonds()]
    subgraphs = weighted_subgraph_sum(lattice.grid, [(x * x - 1) / (x * x + 1) for x in powers])
    Z = 2**lattice.sites * prod((x + 1 / x) / 2 for x in powers) * subgraphs
    bits = bits_for(digits) + 400
    with working_precision(bits):
        ball = value(log_partition(Layout.of(lattice), arb.const_log2(), 0))
    with working_precision(2 * bits):
        return narrowly_agree(ball, arb(Z).log(), digits)


def matches_uniform(
    lattice: BondLattice, grid: Lattice, Jh: Fraction, Jv: Fraction, digits: int
) -> bool:
    """Whether `lattice` has at T = 1 the values of `grid` with these two couplings."""
    glued = thermodynamics(lattice, T=1, digits=digits, only=_QUANTITIES, workers=1)
    uniform = thermodynamics(grid, T=1, Jh=Jh, Jv=Jv, digits=digits + 20, only=_QUANTITIES)
    return all(
        narrowly_agree(getattr(glued, name), getattr(uniform, name), digits) for name in _QUANTITIES
    )


def have_one_ln_Z(first: BondLattice, second: BondLattice, digits: int) -> bool:
    """Whether the two lattices agree at T = 1."""
    one, other = (
        thermodynamics(lattice, T=1, digits=digits, only="ln_Z", workers=1).ln_Z
        for lattice in (first, second)
    )
    return one is not None and other is not None and narrowly_agree(one, other, digits)


def narrowly_agree(ball: arb, other: arb, digits: int) -> bool:
    """A wide ball overlaps everything, so both must be narrow."""
    if ball.is_zero():
        return other.contains(0) and abs(other) < arb(10) ** -digits
    return supports(ball, digits) and supports(other, digits) and ball.overlaps(other)
