"""Z itself, certified, at real or complex couplings."""

from fractions import Fraction
from math import ceil, log2

from flint import acb, arb

from ising_exact.errors import InputError
from ising_exact.model.frustration import as_ferromagnet
from ising_exact.model.lattice import Lattice, require_lattice, rings_along_L
from ising_exact.numbers.balls import ComplexBall
from ising_exact.numbers.precision import bits_for, to_ball, working_precision
from ising_exact.numbers.reading import AnyNumber, ComplexNumber, complex_number, whole_number
from ising_exact.observables.certified_job import SMALLEST_COUPLING
from ising_exact.observables.thermodynamics import thermodynamics
from ising_exact.routes.hankel import even_subgraph_sum
from ising_exact.routes.product import complex_couplings

MAX_DIGITS = 10_000
LARGEST_COUPLING = 10**6
MAX_MINUTES = 30

_SPARE_BITS = 5


def partition_function(
    lattice: Lattice,
    *,
    K: AnyNumber | None = None,
    Kh: AnyNumber | None = None,
    Kv: AnyNumber | None = None,
    digits: int = 15,
) -> ComplexBall:
    """Z = Σ exp(K_h Σ σσ' + K_v Σ σσ'), as a complex ball of radius below 10^(−digits) |Z|.

    A coupling is a real number, a `complex`, a text such as "0.4+1/3i", or a pair (re, im). These
    are exact, and Z is never exactly 0 there. It may also be a ball (`arb`, `acb`). The result then
    contains Z for all of that ball and is as wide as this takes: round a Fisher zero it contains 0.

    Args:
        lattice: The size and the boundary.
        K: Both couplings, J/T.
        Kh: The coupling along L, in the place of `K`.
        Kv: The coupling along M, with `Kh`.
        digits: The significant digits of |Z| that the ball supports.

    >>> partition_function(Lattice(2, 2), K=1, digits=16)
    [121.2329313440659 +/- 4.66e-14]
    >>> partition_function(Lattice(16, 16, "torus"), Kh=0.4 + 0.1j, Kv="-1/3", digits=8)
    [2.1870576e+93 +/- 1.62e+85] + [-3.1862513e+91 +/- 3.89e+83]j
    """
    lattice = require_lattice(lattice)
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    couplings = _read_couplings(K, Kh, Kv)
    if all(map(_suits_the_real_routes, couplings)):
        Z = _at_real_couplings(lattice, couplings[0].real, couplings[1].real, digits)
        return ComplexBall(acb(Z), digits)
    return ComplexBall(_at_complex_couplings(lattice, *couplings, digits), digits)


def _read_couplings(K: object, Kh: object, Kv: object) -> tuple[ComplexNumber, ComplexNumber]:
    if (K is None) == (Kh is None) or (Kh is None) != (Kv is None):
        raise InputError("give either K or both of Kh and Kv, such as K=0.44+0.1j")
    given = {"Kh": Kh, "Kv": Kv} if K is None else {"K": K}
    couplings = [complex_number(value, name) for name, value in given.items()]
    if any(abs(part) > LARGEST_COUPLING for coupling in couplings for part in coupling):
        raise InputError(f"the parts of a coupling must lie within ±{LARGEST_COUPLING}")
    return couplings[0], couplings[-1]


def _suits_the_real_routes(K: ComplexNumber) -> bool:
    return not (K.imag or K.radius or 0 < abs(K.real) <= Fraction(SMALLEST_COUPLING))


def _at_real_couplings(lattice: Lattice, Kh: Fraction, Kv: Fraction, digits: int) -> arb:
    # The figures of ln Z before the point go into the exponent of Z.
    digits += 1 + len(str(ceil(lattice.sites * (1 + abs(Kh) + abs(Kv)))))
    ln_Z = thermodynamics(lattice, beta=1, Jh=Kh, Jv=Kv, digits=digits, only="ln_Z").ln_Z
    assert ln_Z is not None
    with working_precision(bits_for(digits) + 32):
        return ln_Z.exp()


def _at_complex_couplings(
    lattice: Lattice, Kh: ComplexNumber, Kv: ComplexNumber, digits: int
) -> acb:
    wanted = bits_for(digits) + _SPARE_BITS
    bits = wanted + _lost_bits(lattice, Kh, Kv)
    _admit(lattice, bits)
    spread = _change_within(lattice, Kh, Kv, Kh.radius, Kv.radius)
    step_aside = Fraction(0)
    while True:
        with working_precision(bits):
            Z = _evaluate(lattice, _centre(Kh), _centre(Kv) + to_ball(step_aside))
            Z += _box(_change_within(lattice, Kh, Kv, Fraction(0), step_aside))
            if Z.is_finite() and (Z.rel_accuracy_bits() > wanted or Z.rad() < spread / 4):
                return Z + _box(spread)
        bits *= 2
        _admit(lattice, bits)
        if step_aside or not Z.is_finite():
            # A pivot may vanish at this very point; Z is entire, and hardly differs next to it.
            step_aside = Fraction(1, 2 ** (bits // 2))


def _centre(K: ComplexNumber) -> acb:
    return acb(to_ball(K.real), to_ball(K.imag))


def _evaluate(lattice: Lattice, Kh: acb, Kv: acb) -> acb:
    """One try at the working precision. It is NaN if a pivot could not be told from zero."""
    if not lattice.is_open:
        if rings_along_L(lattice):
            lattice, Kh, Kv = lattice.transposed(), Kv, Kh
        return complex_couplings.partition_function(lattice, Kh, Kv)
    Z: acb = acb(2) ** lattice.sites
    Z *= Kh.cosh() ** lattice.horizontal_bonds * Kv.cosh() ** lattice.vertical_bonds
    if Kh.is_zero() or Kv.is_zero():
        return Z  # chains have no loops
    loops: acb = even_subgraph_sum(lattice.L, lattice.M, Kh.tanh(), Kv.tanh(), rounded=True)
    return Z * loops


def _change_within(
    lattice: Lattice, Kh: ComplexNumber, Kv: ComplexNumber, by_h: Fraction, by_v: Fraction
) -> arb:
    """A bound on the change in Z as the couplings move this far: each term is bounded alone."""
    exponent = lattice.horizontal_bonds * by_h + lattice.vertical_bonds * by_v
    if not exponent:
        return arb(0)
    # Z at the real parts, rounded so little that it changes by less than a factor of 2.
    grid = 4 * lattice.sites
    near_h, near_v = (Fraction(round(K.real * grid), grid) for K in (Kh, Kv))
    sizes = 2 * _at_real_couplings(lattice, near_h, near_v, 3)
    with working_precision(64):
        return (sizes * to_ball(exponent).expm1()).upper()


def _box(radius: arb) -> acb:
    return acb(arb(0, radius), arb(0, radius))


def _lost_bits(lattice: Lattice, Kh: ComplexNumber, Kv: ComplexNumber) -> int:
    """A guess: at low temperature the Hankel determinant cancels, and so does a twisted torus."""
    cold = 6 * max(0.0, float(max(abs(Kh.real), abs(Kv.real))) - 0.5)
    short, long = sorted((lattice.L, lattice.M))
    if lattice.is_open:
        return ceil(64 + 2 * long + (7 + cold) * short)
    ring, axis, _ = as_ferromagnet(lattice, Kh.real, Kv.real)
    if not rings_along_L(lattice):
        ring, axis = axis, ring
    return ceil(64 + 3 * lattice.sites.bit_length() + axis.twisted * cold * ring.length)


def _admit(lattice: Lattice, bits: int) -> None:
    ring = lattice.L if rings_along_L(lattice) else lattice.M
    products = 4 * lattice.sites if lattice.is_open else 20 * ring * log2(1 + lattice.sites // ring)
    minutes = (products + 1000) * 6e-7 * (1 + (bits / 900) ** 1.6) / 60
    if minutes > MAX_MINUTES:
        raise InputError(
            f"Z of {lattice} at these complex couplings would take about {minutes:.2g} minutes, "
            f"and the limit is {MAX_MINUTES}: take a smaller lattice or fewer digits"
        )
