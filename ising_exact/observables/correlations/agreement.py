"""The comparisons of `verify` for correlations and ⟨m²⟩."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

from flint import arb

from ising_exact.model.bonds.lattice import BondLattice
from ising_exact.model.lattice import Lattice
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.observables.bond_agreement import BondCheck, narrowly_agree, random_bonds
from ising_exact.observables.correlations.function import correlations
from ising_exact.observables.correlations.moments import SpinSums
from ising_exact.observables.thermodynamics import thermodynamics
from ising_exact.runtime.execution import Execution

_DESCENT = "gluing, downward"
_SPARE_BITS = 600


def correlation_checks(random: Random) -> Iterator[BondCheck]:
    """Small lattices against enumeration, and sums over neighbours against the energy."""
    beta, routes = Fraction(3, 4), ("enumeration", _DESCENT)
    for grid, with_fields in (
        (Lattice(3, 4), [0, 2, 7]),
        (Lattice(4, 3, "cylinder"), []),
        (Lattice(3, 4, "antiperiodic,periodic"), []),
    ):
        lattice = random_bonds(grid, random, with_fields)
        agree = partial(
            pairs_match_enumeration, lattice, beta, divmod(random.randrange(12), grid.M)
        )
        yield BondCheck(f"correlations, {lattice}, random bonds", routes, agree)
    for grid in (Lattice(3, 4), Lattice(4, 3, "antiperiodic,periodic")):
        agree = partial(moments_match_enumeration, grid, Fraction(1), Fraction(-2, 3), beta)
        yield BondCheck(f"m², {grid}", routes, agree)
    for grid in (Lattice(14, 11), Lattice(12, 10, "torus")):
        routes = ("spectral" if grid.is_open else "product in balls", _DESCENT)
        subject = f"e from the correlations of neighbours, {grid}, at T_c"
        yield BondCheck(subject, routes, partial(neighbours_match_energy, grid))


def enumerated_means(
    lattice: BondLattice, beta: arb, observe: Callable[[Sequence[int]], Sequence[int]]
) -> list[arb]:
    """The means of what `observe` gives, over all states, for 0 ≤ β ≤ ∞. Zeros are exact."""
    unit, horizontal, vertical, fields = lattice.whole()
    bonds = [(i, j, (horizontal if h else vertical)[i]) for i, j, h, _ in lattice.grid.bonds()]
    sums: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for spins in product((1, -1), repeat=lattice.sites):
        level = sum(J * spins[i] * spins[j] for i, j, J in bonds)
        level += sum(h * spin for h, spin in zip(fields, spins, strict=True))
        sums[level].update(dict(enumerate((1, *observe(spins)))))
    top = max(sums)
    weights = {top: arb(1)}
    if beta.is_finite():
        weights = {level: (beta * to_ball((level - top) * unit)).exp() for level in sums}
    Z, *totals = (sum((sums[k][i] * w for k, w in weights.items()), arb(0)) for i in sums[top])
    return [total / Z for total in totals]


def pairs_match_enumeration(
    lattice: BondLattice, beta: Fraction, source: tuple[int, int], digits: int
) -> bool:
    """Whether the correlations from `source`, and those of neighbours, hold the exact sums."""
    results = (
        correlations(lattice, beta=beta, source=source, digits=digits, workers=1),
        correlations(lattice, beta=beta, neighbours=True, digits=digits, workers=1),
    )
    pairs = [[l * lattice.M + m for l, m in pair] for result in results for pair in result.pairs]
    balls = (ball for result in results for ball in result.balls)
    with working_precision(bits_for(digits) + _SPARE_BITS):
        exact = enumerated_means(lattice, to_ball(beta), lambda s: [s[a] * s[b] for a, b in pairs])
        return all(narrowly_agree(*both, digits) for both in zip(balls, exact, strict=True))


def moments_match_enumeration(
    lattice: Lattice, Jh: Fraction, Jv: Fraction, beta: Fraction, digits: int
) -> bool:
    """Whether ⟨m²⟩, summed with the symmetries of `lattice`, holds the sum over all states."""
    bonds = BondLattice.uniform(lattice, Jh, Jv)
    with working_precision(bits_for(digits) + _SPARE_BITS):
        _, m2 = SpinSums.of(lattice, Jh, Jv).moments(to_ball(beta), Execution(1))
        (exact,) = enumerated_means(bonds, to_ball(beta), lambda spins: [sum(spins) ** 2])
        return narrowly_agree(m2, exact / lattice.sites**2, digits)


def neighbours_match_energy(lattice: Lattice, digits: int) -> bool:
    """Whether −Σ⟨σσ'⟩ is the energy at T_c, for J = 1 and no twist."""
    result = correlations(lattice, T="critical", neighbours=True, digits=digits + 2, workers=1)
    energy = thermodynamics(lattice, T="critical", digits=digits).energy_per_site
    with working_precision(bits_for(digits) + _SPARE_BITS):
        total = -sum(result.balls, arb(0)) / lattice.sites
        return energy is not None and narrowly_agree(total, energy, digits)
