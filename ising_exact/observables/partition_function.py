"""Z itself, certified, at real or complex couplings."""

from ising_exact.errors import InputError
from ising_exact.model.spellings import AnyModel, as_lattice
from ising_exact.numbers.balls import ComplexBall
from ising_exact.numbers.reading import AnyNumber, ComplexNumber, complex_number, whole_number
from ising_exact.solving.complex_couplings import complex_partition_function

MAX_DIGITS = 10_000
LARGEST_COUPLING = 10**6


def partition_function(
    lattice: AnyModel,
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

    >>> from ising_exact import Lattice
    >>> partition_function(Lattice(2, 2), K=1, digits=16)
    [121.2329313440659 +/- 4.66e-14]
    >>> partition_function(Lattice(16, 16, "torus"), Kh=0.4 + 0.1j, Kv="-1/3", digits=8)
    [2.1870576e+93 +/- 1.62e+85] + [-3.1862513e+91 +/- 3.89e+83]j
    """
    lattice = as_lattice(lattice)
    digits = whole_number(digits, "digits", 1, MAX_DIGITS)
    couplings = _read_couplings(K, Kh, Kv)
    return ComplexBall(complex_partition_function(lattice, *couplings, digits), digits)


def _read_couplings(K: object, Kh: object, Kv: object) -> tuple[ComplexNumber, ComplexNumber]:
    if (K is None) == (Kh is None) or (Kh is None) != (Kv is None):
        raise InputError("give either K or both of Kh and Kv, such as K=0.44+0.1j")
    given = {"Kh": Kh, "Kv": Kv} if K is None else {"K": K}
    couplings = [complex_number(value, name) for name, value in given.items()]
    if any(abs(part) > LARGEST_COUPLING for coupling in couplings for part in coupling):
        raise InputError(f"the parts of a coupling must lie within ±{LARGEST_COUPLING}")
    return couplings[0], couplings[-1]
