"""Z of a uniform lattice at real or complex couplings, which may be balls."""

from fractions import Fraction
from functools import partial
from math import ceil, log2
from typing import cast

from flint import acb, arb

from ising_exact.model.frustration import as_ferromagnet
from ising_exact.model.lattice import Lattice, rings_along_L
from ising_exact.model.model import Model, Uniform
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.precision import bits_for, current_precision, to_ball, working_precision
from ising_exact.numbers.reading import ComplexNumber
from ising_exact.routes.hankel import even_subgraph_sum
from ising_exact.routes.product import complex_couplings
from ising_exact.runtime.cost import Cost
from ising_exact.runtime.execution import Execution
from ising_exact.solving.admission import SMALLEST_COUPLING, admit
from ising_exact.solving.certified import rising
from ising_exact.solving.states import plan_states
from ising_exact.solving.want import Result, Want

_MAX_HOURS = 0.5
_SPARE_BITS = 5


def complex_partition_function(
    lattice: Lattice, Kh: ComplexNumber, Kv: ComplexNumber, digits: int
) -> acb:
    """A ball of radius below 10^(−digits) |Z|, unless the couplings are wider than that."""
    if _suits_the_real_routes(Kh) and _suits_the_real_routes(Kv):
        return acb(_at_real_couplings(lattice, Kh.real, Kv.real, digits))
    wanted, has_failed = bits_for(digits) + _SPARE_BITS, False
    _admit(lattice, bits := wanted + _lost_bits(lattice, Kh, Kv))
    spread = _change_within(lattice, Kh, Kv, Kh.radius, Kv.radius)

    def attempt() -> tuple[acb, int | None]:
        nonlocal has_failed
        # A pivot may vanish at this very point; Z is entire, and hardly differs next to it.
        step_aside = Fraction(has_failed, 2 ** (current_precision() // 2))
        Z = _evaluate(lattice, _centre(Kh), _centre(Kv) + to_ball(step_aside))
        Z += _box(_change_within(lattice, Kh, Kv, Fraction(0), step_aside))
        has_failed |= not Z.is_finite()
        is_good = Z.is_finite() and (Z.rel_accuracy_bits() > wanted or Z.rad() < spread / 4)
        return Z + _box(spread), 0 if is_good else None

    return rising(attempt, bits, partial(_admit, lattice))


def _suits_the_real_routes(K: ComplexNumber) -> bool:
    return not (K.imag or K.radius or 0 < abs(K.real) <= Fraction(SMALLEST_COUPLING))


def _at_real_couplings(lattice: Lattice, Kh: Fraction, Kv: Fraction, digits: int) -> arb:
    # The figures of ln Z before the point go into the exponent of Z.
    digits += 1 + len(str(ceil(lattice.sites * (1 + abs(Kh) + abs(Kv)))))
    want = Want(Result.AVERAGES, ("ln_Z",), [Temperature("beta", Fraction(1))], digits)
    ln_Z = plan_states(Model(lattice, Uniform(Kh, Kv)), want).run()[0]["ln_Z"]
    assert ln_Z is not None
    with working_precision(bits_for(digits) + 32):
        return ln_Z.exp()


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
    loops = even_subgraph_sum(lattice.L, lattice.M, Kh.tanh(), Kv.tanh(), rounded=True)
    return Z * cast(acb, loops)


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
    cost, subject = Cost((products + 1000) * 6e-7 * (1 + (bits / 900) ** 1.6)), f"Z of {lattice}"
    way_out = "take a smaller lattice or fewer digits"
    admit(cost, Execution(1), _MAX_HOURS, f"{subject} at these complex couplings", way_out)
