"""All that the exact judge takes for granted. It has these facts from here and from nowhere else.

The formulas are written for any kind of number, so the tests run this very code in Arb's balls.
Beyond them the judge uses only algebra, the residue theorem and the identity theorem.
"""

from collections.abc import Callable, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from ising_exact.verifier.engine import program
from ising_exact.verifier.engine.linear_algebra import Number
from ising_exact.verifier.engine.sampling import Gaussian, Site
from ising_exact.verifier.language import derivatives
from ising_exact.verifier.language.domains import Region
from ising_exact.verifier.language.jacobi import EllipticFunction, eta, sn, t, tilde, u, z
from ising_exact.verifier.language.notation import Expression, plus
from ising_exact.verifier.language.quantities import lam, zeta

Triple: TypeAlias = tuple[Number, Number, Number]  # sn, cn, dn
_Holder = TypeVar("_Holder", bound=Callable[..., Any])


class Fact(NamedTuple):
    """What is assumed, in words, and where it comes from."""

    statement: str
    source: str


# By the function that holds the fact.
GRANTED: dict[Callable[..., Any], Fact] = {}


def _granted(source: str) -> Callable[[_Holder], _Holder]:
    def register(holder: _Holder) -> _Holder:
        GRANTED[holder] = Fact(" ".join(str(holder.__doc__).split()), source)
        return holder

    return register


class Ground(NamedTuple, Generic[Number]):
    """The numbers in which a formula is computed. `root` is the principal one."""

    one: Number
    i: Number
    z: Any  # a number; z and t may be None for the formulas that need k alone
    t: Any
    k: Number
    root: Callable[[Number], Number]


# The translation, which all three judges share

_granted("DLMF 4.14, 4.28")(program.through_exponentials)
_granted("the definition of the principal power")(program.single_exponential)
_granted("DLMF 22.13, 22.16")(EllipticFunction.fdiff)
_granted("DLMF 19.4, 20.13, 22.13, 22.16")(derivatives.partial_derivatives)


# Jacobi functions


@_granted("the definition (II.8)")
def modulus(z: Number, t: Number) -> Number:
    """k = t₋/z₋."""
    return (t - t**-1) / (z - z**-1)


@_granted("DLMF 22.6")
def cn_and_dn_squared(ground: Ground[Number], sn_squared: Number) -> tuple[Number, Number]:
    """cn² = 1 − sn² and dn² = 1 − k² sn², and each choice of the three signs belongs to a point."""
    return ground.one - sn_squared, ground.one - ground.k**2 * sn_squared


@_granted("DLMF 22.5")
def at_origin(ground: Ground[Number]) -> Triple[Number]:
    """sn 0 = 0, and cn 0 = dn 0 = 1."""
    return ground.one - ground.one, ground.one, ground.one


@_granted("DLMF 22.10")
def near_origin(point: Triple[Number]) -> tuple[Number, list[Number]]:
    """As v → 0, sn v / v, cn v and dn v tend to 1."""
    return point[0], list(point[1:])


@_granted("DLMF 22.5, 22.17")
def at_K(ground: Ground[Number]) -> Triple[Number]:
    """sn K = 1, cn K = 0 and dn K = k', the principal root of 1 − k², in both phases."""
    return ground.one, ground.one - ground.one, ground.root(ground.one - ground.k**2)


@_granted("DLMF 22.5, continued to k > 1 through Im k² < 0, where Re k' > 0")
def at_half_K(ground: Ground[Number]) -> Triple[Number]:
    """At K/2, sn = 1/√(1 + k'), cn = √k'/√(1 + k') and dn = √k', in both phases. Each is the
    principal root of its square.
    """
    k_prime = ground.root(ground.one - ground.k**2)
    sn, dn = ground.root(ground.one + k_prime) ** -1, ground.root(k_prime)
    return sn, sn * dn, dn


@_granted("DLMF 22.5")
def at_half_K_prime(ground: Ground[Number]) -> Triple[Number]:
    """At iK'/2, sn = i/√k, cn = √(1 + 1/k) and dn = √(1 + k)."""
    one, k, root = ground.one, ground.k, ground.root
    return root(-(k**-1)), root(one + k**-1), root(one + k)


@_granted("the definition (II.9); DLMF 22.6")
def at_eta(ground: Ground[Number]) -> Triple[Number]:
    """The values at η follow from sn 2η = 1/(i t₋) by halving, with positive cn, dn and sn/i."""
    one, root = ground.one, ground.root
    sn = (one + one) / (ground.i * (ground.t - ground.t**-1))
    cn, dn = map(root, cn_and_dn_squared(ground, sn**2))
    return (
        root((one - cn) / (one + dn)),
        root((cn + dn) / (one + dn)),
        root((cn + dn) / (one + cn)),
    )


@_granted("DLMF 22.4")
def at_opposite(point: Triple[Number]) -> Triple[Number]:
    """sn is odd, and cn and dn are even."""
    return -point[0], point[1], point[2]


@_granted("DLMF 22.8")
def at_sum(ground: Ground[Number], first: Triple[Number], second: Triple[Number]) -> Triple[Number]:
    """The addition theorems of sn, cn and dn hold."""
    (s, c, d), (S, C, D), m = first, second, ground.k**2
    scale = (ground.one - m * (s * s) * (S * S)) ** -1
    sines, cosines, deltas = s * S, c * C, d * D
    return (
        (s * C * D + S * c * d) * scale,
        (cosines - sines * deltas) * scale,
        (deltas - m * sines * cosines) * scale,
    )


@_granted("DLMF 22.4")
def shifted_by_K_prime(ground: Ground[Number], point: Triple[Number]) -> Triple[Number]:
    """A shift by iK' turns sn, cn and dn into ns/k, −i ds/k and −i cs."""
    sn, cn, dn = point
    inverse = (ground.k * sn) ** -1
    return inverse, -ground.i * dn * inverse, -ground.i * ground.k * cn * inverse


@_granted("the definition of arcsn")
def sn_of_arcsn(value: Number) -> Number:
    """sn(arcsn x) = x."""
    return value


@_granted("the definition (II.3)")
def exp_i_amplitude(ground: Ground[Number], point: Triple[Number]) -> Number:
    """exp(i am u) = cn u + i sn u."""
    return point[1] + ground.i * point[0]


@_granted("DLMF 22.16")
def has_imaginary_amplitude(etas: Fraction, i_K_primes: Fraction) -> bool:
    """η lies between 0 and iK'/2, and between −iK' and iK' the amplitude is imaginary."""
    return max(abs(i_K_primes), abs(i_K_primes + etas / 2)) <= 1


@_granted("DLMF 22.16")
def inverted_by_F() -> tuple[Expression, ...]:
    """F(am u, k) = u at u = 2η and at u = 2η̃."""
    return 2 * eta, 2 * tilde(eta)


# Signs


@_granted("a sum of positive terms is positive")
def sign_on_square(polynomial: Any) -> int:
    """A polynomial keeps its sign for 0 < z, t < 1 if, with z = 1/(1 + a) and t = 1/(1 + b), all
    its coefficients have that sign.
    """
    ring = polynomial.context()
    degree_z, degree_t, *others = polynomial.degrees()
    if any(others):
        return 0
    mirrored = {
        (degree_z - in_z, degree_t - in_t, *rest): coefficient
        for (in_z, in_t, *rest), coefficient in polynomial.to_dict().items()
    }
    z, t, *generators = ring.gens()
    shifted = ring.from_dict(mirrored).compose(1 + z, 1 + t, *generators)
    signs = {1 if coefficient > 0 else -1 for coefficient in shifted.coeffs()}
    return signs.pop() if len(signs) == 1 else 0


@_granted("the definition of the principal root")
def root_of_twice_i(one: Number, i: Number, sign: int) -> Number:
    """√(±2i a) = (1 ± i) √a for positive a."""
    return one + i if sign > 0 else one - i


@_granted("the definition of the principal root")
def root_of_product(root_of_positive: Number, root_of_other: Number) -> Number:
    """√(a x) = √a √x for positive a."""
    return root_of_positive * root_of_other


@_granted("the squares agree, and the real parts are positive")
def root_of_one_plus_k_prime(ground: Ground[Number]) -> Number:
    """√(1 + k') = (√(1 + k) + √(1 − k))/√2, in both phases."""
    one, k, root = ground.one, ground.k, ground.root
    return (root(one + k) + root(one - k)) * root(one + one) ** -1


@_granted("the definition (II.8), as 1/x − x falls")
def positive_below_k_1(ground: Ground[Number]) -> Number:
    """t − z has the sign of 1 − k."""
    gap: Number = ground.t - ground.z
    return gap


@_granted("DLMF 22.4: sn² is real only on the lines of the quarter periods")
def never_real_in_quadrants() -> tuple[Expression, ...]:
    """Inside either quadrant λ, 1/λ, λ₊, ζ and 1/ζ are finite and never real."""
    return lam, 1 / lam, plus(lam), zeta, 1 / zeta


@_granted("DLMF 22.4")
def never_negative_in_quadrants() -> tuple[Expression, ...]:
    """Inside either quadrant sn²(u ± η) and their inverses are finite, and never 0 or negative."""
    return sn(u + eta) ** 2, sn(u - eta) ** 2, sn(u + eta) ** -2, sn(u - eta) ** -2


@_granted("K = 1.72 and K' = 2.06 there")
def inside_quadrant(region: Region) -> tuple[Site, Gaussian]:
    """At z = 1/2 and t = 2/3 the points ±0.7 + 0.4i lie in the two quadrants."""
    side = 1 if region is Region.QUADRANT else -1
    return _DISORDERED, Gaussian(Fraction(7 * side, 10), Fraction(2, 5))


_DISORDERED = Site(Fraction(1, 2), Fraction(2, 3), 1, 2)
_SOFT = Site(Fraction(9, 10), Fraction(1, 10), 1, 2)


# Eigenvalues


class ModeEdge(Enum):
    """Where a point u_μ lies. Over all the couplings, each edge is a connected set."""

    LOWER = "0 < u < Re K"
    UPPER = "0 < u − iK' < Re K"
    SOFT = "u = Re K − iy"


@_granted("the order of the λ_μ, which no change of the couplings disturbs")
def edge_of(mu: int, *, is_soft: bool) -> tuple[ModeEdge, Site]:
    """At even M, u_μ is real for odd μ and has Im u = K' for even μ. Only u₁ can leave its edge,
    through λ₁ = z/t, and becomes the soft mode, as it is for all M at z = 9/10 and t = 1/10.
    """
    if is_soft and mu == 1:
        return ModeEdge.SOFT, _SOFT
    return ModeEdge.LOWER if mu % 2 else ModeEdge.UPPER, _DISORDERED


@_granted("the values of λ at the corners of the cell")
def landmarks() -> tuple[Expression, ...]:
    """On the three edges λ is real, and none of 0, ±1, tz, 1/(tz), t/z and z/t."""
    return z - z, z / z, -z / z, t * z, 1 / (t * z), t / z, z / t


@_granted("the same values")
def on_edge(edge: ModeEdge) -> tuple[Fraction, Fraction, Fraction]:
    """At z = 3/5 and t = 1/5, λ takes the values 5, 1/5 and 2 on the three edges."""
    value = {
        ModeEdge.LOWER: Fraction(5),
        ModeEdge.UPPER: Fraction(1, 5),
        ModeEdge.SOFT: Fraction(2),
    }[edge]
    return Fraction(3, 5), Fraction(1, 5), value


@_granted("the spectral theorem")
def sum_over_modes(rows: Sequence[Sequence[Number]]) -> list[Number]:
    """Σ f(λ_μ) is the sum of the diagonal of f(T)."""
    return [row[index] for index, row in enumerate(rows)]


@_granted("the resolvent of a tridiagonal matrix with unit off-diagonals")
def sum_over_modes_by_slope(rows: Sequence[Sequence[Number]]) -> Number:
    """The χ_μ are distinct, and Σ f(λ_μ)/P_χ'(χ_μ) is the corner entry of f(T)."""
    return rows[0][-1]


@_granted("λ is a Möbius function of sn² u")
def turns_in_lambda(contour: str) -> int:
    """A small circle round u_μ goes once round λ_μ. The four clockwise circles round the points
    (II.18) go twice backwards round λ = 0, and twice round λ = ∞.
    """
    return 1 if contour == "single" else -2


# Refutations


@_granted("they have different singularities")
def is_independent(kind: str) -> bool:
    """No polynomial relation ties z, t, π, η, K, K', the variables, their sn², and the logarithms
    of distinct irreducible polynomials in z and t. Only refutations rest on this.
    """
    return kind in ("constant", "variable", "member", "sn squared", "log of a polynomial")
