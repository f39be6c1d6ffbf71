"""The comparisons of `verify` for the magnetization, a field and fixed edges."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from flint import arb

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.jets import coefficients, variable
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.observables.bond_agreement import (
    BondCheck,
    matches_uniform,
    narrowly_agree,
    random_bonds,
)
from ising_exact.observables.correlations.moments import SpinSums
from ising_exact.observables.magnetic.methods import FromCorrelations, FromCounts, FromWeights
from ising_exact.observables.magnetic.moments import FOURTH
from ising_exact.observables.thermal_job import MAGNETIC, THERMAL
from ising_exact.routes.registry.bonds import bond_route
from ising_exact.routes.strip.counting import Census
from ising_exact.routes.strip.elimination import SpinStrip
from ising_exact.runtime.execution import Execution

_HERE = Execution(1)
_SPARE_BITS = 400


def magnetic_checks(random: Random) -> Iterator[BondCheck]:
    """Counts against enumeration, the three methods against each other, and duality."""
    for lattice in (
        BondLattice.uniform(Lattice(3, 4, "torus")),
        random_bonds(Lattice(4, 3, "cylinder"), random, range(12)),
    ):
        subject = f"g(E, M), {lattice}{', random bonds and fields' * lattice.has_fields}"
        agree = partial(counts_match_enumeration, lattice)
        yield BondCheck(subject, ("enumeration", "counting transfer"), agree)
    for lattice, kind in (
        (BondLattice.uniform(Lattice(6, 5, "torus")), ""),
        (random_bonds(Lattice(6, 6), random, range(6)), ", random bonds and edge fields"),
    ):
        routes = ("counting transfer", "transfer in balls", "gluing")
        agree = partial(methods_agree, lattice, Fraction(random.randint(30, 60), 100))
        yield BondCheck(f"moments of m, {lattice}{kind}", routes, agree)
    grid, (Jh, Jv) = Lattice(15, 12, "fixed"), (Fraction(random.randint(35, 55), 100) for _ in "hv")
    agree = partial(matches_uniform, BondLattice.uniform(grid, Jh, Jv), grid, Jh, Jv)
    subject = f"ln Z, e and c, {grid}, K = {float(Jh)}, {float(Jv)}"
    yield BondCheck(subject, ("spectral on the dual", "gluing"), agree)


def enumerated(lattice: BondLattice) -> Counter[tuple[Fraction, int]]:
    """g(E, M), state by state."""
    unit, horizontal, vertical, fields = lattice.whole()
    bonds = [(i, j, (horizontal if h else vertical)[i]) for i, j, h, _ in lattice.grid.bonds()]
    counts = Counter(
        (
            sum(J * spins[i] * spins[j] for i, j, J in bonds)
            + sum(h * spin for h, spin in zip(fields, spins, strict=True)),
            sum(spins),
        )
        for spins in product((1, -1), repeat=lattice.sites)
    )
    return Counter({(-k * unit, S): count for (k, S), count in counts.items()})


def counts_match_enumeration(lattice: BondLattice, _digits: int = 0) -> bool:
    """Whether the transfer matrix gives the same g(E, M)."""
    strip = SpinStrip.of(lattice)
    counts = Census(strip).counts(_HERE).items()
    found = {(E * strip.unit + strip.constant_energy, S): count for (E, S), count in counts}
    return found == enumerated(lattice)


def methods_agree(lattice: BondLattice, beta: Fraction, digits: int) -> bool:
    """Whether the counts give the moments and the ln Z of the other methods, all of which apply."""
    strip, one = SpinStrip.of(lattice), Fraction(1)
    with working_precision(bits_for(digits) + _SPARE_BITS, 3):
        ball = to_ball(beta)
        exact, counted, _ = FromCounts.of(Census(strip), Fraction(0), _HERE).warm(ball, _HERE)
        whole, weighed, _ = FromWeights.of(strip, THERMAL + MAGNETIC, 2).warm(ball, _HERE)
        series = FromWeights.of(strip, [FOURTH], 0).warm(ball, _HERE).moments
        summed = FromCorrelations(lattice.sites, SpinSums.of(lattice, one, one)).warm(ball, _HERE)
        assert counted is not None and weighed is not None
        ln_Z, in_balls = (jet - variable(ball, 2) * to_ball(E) for E, jet in (counted, weighed))
        pairs: list[tuple[arb, arb]] = [*zip(exact, whole, strict=True)]
        pairs += [(exact[k], series[k]) for k in (0, 2, 3)]
        pairs += [(exact[k], summed.moments[k]) for k in (0, 2)]
        for jet in (in_balls, bond_route(lattice).log_partition(ball, 2, _HERE)):
            pairs += zip(coefficients(ln_Z), coefficients(jet), strict=True)
        return all(narrowly_agree(*pair, digits) for pair in pairs)
