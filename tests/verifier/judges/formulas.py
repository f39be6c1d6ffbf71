"""Random statements, each built twice: in SymPy for the judges, and as Python closures over balls.

The closures know nothing of SymPy's simplifications, of the translation or of its scopes.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from operator import add, mul, sub, truediv

import sympy
from flint import acb
from hypothesis import strategies as st

from ising_exact import verifier
from ising_exact.numbers.precision import to_ball
from ising_exact.verifier import Domain, Regime, Region
from ising_exact.verifier.language import quantities
from ising_exact.verifier.language.quantities import M, every_mu, m, mu, n


@dataclass(frozen=True, repr=False)
class Formula:
    """`value` takes a dictionary of variables. `cuts` are its radicands outside all binders."""

    written: sympy.Expr
    value: Callable[[dict], acb]
    cuts: tuple = ()

    def __repr__(self):
        return str(self.written)

    def _with(self, operation, other):
        other = other if isinstance(other, Formula) else number(other)
        return Formula(
            operation(self.written, other.written),
            lambda at: operation(self.value(at), other.value(at)),
            self.cuts + other.cuts,
        )

    def __add__(self, other):
        return self._with(add, other)

    def __sub__(self, other):
        return self._with(sub, other)

    def __mul__(self, other):
        return self._with(mul, other)

    def __truediv__(self, other):
        return self._with(truediv, other)

    def __neg__(self):
        return self * -1

    def __pow__(self, exponent):
        """To a whole number, or to a formula in the indices."""
        exponent = exponent if isinstance(exponent, Formula) else number(exponent)
        return Formula(
            self.written**exponent.written,
            lambda at: self.value(at) ** int(exponent.value(at).real.unique_fmpz()),
            self.cuts,
        )


def number(value):
    return Formula(sympy.Rational(value), lambda _: acb(to_ball(Fraction(value))))


def _without_noise(value):
    """What is real to a hundred digits counts as real, or nothing would be decided on a cut."""
    return acb(value.real) if 0 in value.imag and value.imag.rad() < 1e-100 else value


def _function(name, *, has_cut):
    return lambda x: Formula(
        getattr(sympy, name)(x.written),
        lambda at: getattr(_without_noise(x.value(at)), name)(),
        x.cuts + (x.value,) * has_cut,
    )


sqrt, log = _function("sqrt", has_cut=True), _function("log", has_cut=True)
exp = _function("exp", has_cut=False)
z, t, k, eta, Kp = (
    Formula(getattr(verifier, name), lambda at, name=name: at["plane"].constants[name])
    for name in ("z", "t", "k", "eta", "Kp")
)
I, one = Formula(sympy.I, lambda _: acb(0, 1)), number(1)
u, size, index, other_index = (
    Formula(symbol, lambda at, name=symbol.name: acb(at[name])) for symbol in (verifier.u, M, n, m)
)
u_mu, lam_mu = (
    Formula(term, lambda at, term=term: at["plane"].evaluate(term, {"M": at["M"], "mu": at["mu"]}))
    for term in (quantities.u_mu, quantities.lam_mu)
)
sn, cn, dn = (
    lambda x, function=function, place=place: Formula(
        function(x.written), lambda at: at["triple"](x.value(at))[place], x.cuts
    )
    for place, function in enumerate((verifier.sn, verifier.cn, verifier.dn))
)
lam = Formula(verifier.lam, (one / (k * sn(u + eta) * sn(u - eta))).value)


def over_modes(sign, combine):
    return lambda body: Formula(
        sign(body.written, every_mu),
        lambda at: combine(body.value(at | {"mu": mode}) for mode in range(1, at["M"] + 1)),
    )


def over_index(body):
    return Formula(
        sympy.Sum(body.written, (n, 1, m + 1)),
        lambda at: sum(body.value(at | {"n": value}) for value in range(1, at["m"] + 2)),
    )


def round_modes(body):
    """(1/2πi) ∮ f dlog P, which is the sum of f at the u_μ."""
    weight = verifier.diff(sympy.log(quantities.P_lam(verifier.lam)), verifier.u)
    return Formula(
        quantities.round_eigenvalues(body.written * weight) / (2 * sympy.pi * sympy.I),
        lambda at: sum(
            body.value(at | {"u": u_mu.value(at | {"mu": mode})}) for mode in range(1, at["M"] + 1)
        ),
    )


def substituted(body, variable, value):
    def evaluate(at):
        new = value.value(at)
        new = new if variable is u else int(new.real.unique_fmpz())
        return body.value(at | {variable.written.name: new})

    return Formula(verifier.at(body.written, variable.written, value.written), evaluate)


sum_over_modes, product_over_modes = over_modes(sympy.Sum, sum), over_modes(sympy.Product, prod)


@dataclass(frozen=True)
class Statement:
    left: Formula
    right: Formula
    domain: Domain


# Roots and logarithms

TINY = number(Fraction(1, 10**20))
REAL_OFFSETS = [one, -t * z, -z / t, -one / (t * z), TINY, z - t]
# Each is true on one side of a cut, or for some signs.
RULES = [
    lambda a, b: (sqrt(-a), I * sqrt(a)),
    lambda a, b: (sqrt(a * a), a),
    lambda a, b: (sqrt(a * b), sqrt(a) * sqrt(b)),
    lambda a, b: (sqrt(one / a), one / sqrt(a)),
    lambda a, b: (sqrt(a) * a, sqrt(a) ** 3),
    lambda a, b: (exp(log(a) / 2) * b, sqrt(a) * b),
    lambda a, b: (exp((log(a) + log(b)) / 2), sqrt(a * b)),
    lambda a, b: (sqrt(sqrt(a * a)), sqrt(a)),
    lambda a, b: (log(a * b), log(a) + log(b)),
    lambda a, b: (log(a * (b + one) - a * b), log(a)),
    lambda a, b: (sqrt(exp(a * 2)), exp(a)),
]


def mostly(usual, rare):
    """Three times in four one of the usual things."""
    return st.sampled_from([usual] * 3 + [rare]).flatmap(st.sampled_from)


@st.composite
def radicands(draw, point, eigenvalue):
    """Mostly of the shapes whose sign the judge can settle, or a hair's breadth from them."""
    ratio = sn(point + eta) / sn(point - eta)
    shapes = mostly(
        [eigenvalue, ratio, one / eigenvalue, eigenvalue + one / eigenvalue],
        [sn(point - eta) ** 2, sn(point), dn(point), z, t / z + one],
    )
    scales = mostly([one, -one, z, -k], [z - t, I])
    hairs = [TINY * c for c in (eta, point, I * Kp, I, sn(eta), sqrt(z - t))]
    offsets = st.sampled_from(REAL_OFFSETS) | st.sampled_from(hairs) | st.just(number(0))
    return draw(shapes) * draw(scales) + draw(offsets)


@st.composite
def with_cuts(draw, point, eigenvalue, domains):
    a, b = (draw(radicands(point, eigenvalue)) for _ in range(2))
    left, right = draw(st.just(RULES[0]) | st.sampled_from(RULES))(a, b)
    factor = draw(st.sampled_from([one, cn(point), eta]))
    return Statement(left * factor, right * factor * draw(st.sampled_from([1, -1])), draw(domains))


REGIONS = mostly([Region.QUADRANT, Region.SWAPPED_QUADRANT], [Region.CELL])
in_the_plane = with_cuts(u, lam, st.builds(Domain, region=REGIONS))
at_the_modes = with_cuts(
    u_mu,
    lam_mu,
    st.builds(
        Domain,
        ranges=st.sampled_from([((mu, 1, M, 2),), ((mu, 2, M, 2),), (every_mu,), ((mu, 1, 1),)]),
        regimes=st.sampled_from([tuple(Regime), (Regime.DISORDERED,), (Regime.SOFT_MODE,)]),
        largest_M=st.just(4),
    ),
)

# Bound variables

FACTORS = [lam_mu, log(lam_mu), lam, z, index, lam_mu + lam, exp(lam), z ** (index + other_index)]
BINDERS = [
    round_modes,
    sum_over_modes,
    over_index,
    lambda body: substituted(body, index, other_index + 2),
    lambda body: substituted(body, u, u_mu),
    lambda body: substituted(body, other_index, index),
]
# Each is true if the right variables are missing from a and b.
BINDING_RULES = [
    lambda f, g, a, b: (f(a * b), a * f(b)),
    lambda f, g, a, b: (f(a + b), f(a) + f(b)),
    lambda f, g, a, b: (f(a), g(a)),
    lambda f, g, a, b: (f(g(a)), g(f(a))),
    lambda f, g, a, b: (f(a * g(b)), f(g(a * b))),
    lambda f, g, a, b: (f(a * b) * f(one), f(a) * f(b)),
    lambda f, g, a, b: (product_over_modes(a * b), a**size * product_over_modes(b)),
    lambda f, g, a, b: (f(a), a),
]
INDICES = Domain(ranges=(every_mu, (m, 1, 2), (n, 1, 2)), largest_M=2)


@st.composite
def with_binders(draw):
    f, g = (draw(st.sampled_from(BINDERS)) for _ in range(2))
    a, b = (draw(st.sampled_from(FACTORS)) for _ in range(2))
    return Statement(*draw(st.sampled_from(BINDING_RULES))(f, g, a, b), INDICES)
