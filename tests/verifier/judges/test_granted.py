"""Each fact that the exact judge takes for granted, against Arb. A fact without a test fails."""

import ast
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from math import prod
from pathlib import Path
from random import Random

import pytest
import sympy
from flint import acb, acb_mat, arb, fmpq_mpoly_ctx

from ising_exact.numbers.precision import to_ball, to_rational, working_precision
from ising_exact.verifier import Regime, Region, am, cn, dn, lam, sn, u
from ising_exact.verifier.engine import program
from ising_exact.verifier.engine.evaluation import Value
from ising_exact.verifier.engine.sampling import Site
from ising_exact.verifier.judges.ball.evaluator import BallEvaluator
from ising_exact.verifier.judges.ball.jacobi import BallJacobi
from ising_exact.verifier.judges.exact import granted
from ising_exact.verifier.judges.exact.granted import GRANTED, Ground, ModeEdge
from ising_exact.verifier.language import derivatives, special
from ising_exact.verifier.language.jacobi import EllipticFunction, F, arcsn
from ising_exact.verifier.language.quantities import C, T, lam_mu, u_mu

BITS = 600
TINY = Fraction(1, 10**25)
COUPLINGS = [
    (Fraction(1, 2), Fraction(2, 3)),
    (Fraction(3, 5), Fraction(11, 20)),
    (Fraction(4, 5), Fraction(1, 5)),
    (Fraction(1, 2), Fraction(1, 2) + Fraction(1, 10**6)),
    (Fraction(1, 2), Fraction(1, 2) - Fraction(1, 10**6)),
    (Fraction(1, 1000), Fraction(999, 1000)),
    (Fraction(999, 1000), Fraction(1, 1000)),
    (Fraction(1, 500), Fraction(1, 1000)),
    (Fraction(998, 1000), Fraction(999, 1000)),
]
CHECKS = {}


def checks(fact):
    def register(function):
        CHECKS[fact] = function
        return function

    return register


class Plane:
    """Arb's values at some couplings. The Jacobi functions come from theta functions."""

    def __init__(self, z, t):
        self.couplings, self.balls = (z, t), BallEvaluator(z, t, 0)
        self.jacobi = BallJacobi((t - 1 / t) / (z - 1 / z))
        self.triple = self.jacobi.triple
        vars(self).update(self.balls.constants)
        self.ground = Ground(
            acb(1),
            acb(0, 1),
            self.z,
            self.t,
            self.k,
            lambda x: (acb(x.real) if 0 in x.imag else x).sqrt(),
        )
        random = Random(str(z))
        self.points = [self.in_cell(random.uniform(-2, 2), random.uniform(-2, 2)) for _ in range(4)]

    def in_cell(self, x, y):
        """x Re K + i y K'."""
        return acb(to_ball(Fraction(x)) * self.K.real, to_ball(Fraction(y)) * self.Kp.real)

    def at(self, expression, point):
        return self.balls.evaluate(expression, {"u": Value(point)})

    def in_quadrants(self):
        """Also next to each edge and corner, and at the height of η."""
        low = Fraction(str((self.eta.imag / self.Kp.real).mid().fmpq()))
        heights = (TINY, Fraction(1, 4), Fraction(1, 2) - TINY, low - TINY, low + TINY)
        widths = (TINY, Fraction(1, 3), 1 - TINY)
        return [self.in_cell(s * x, y) for s, x, y in product((1, -1), widths, heights)]


def assert_equal(found, expected, digits=50):
    for a, b in zip(found, expected, strict=True):
        assert abs(a - b) < arb(10) ** -digits * (1 + abs(b)), (a, b)


@checks(program.through_exponentials)
def _(plane):
    names = [
        "sin",
        "cos",
        "tan",
        "cot",
        "sec",
        "csc",
        "sinh",
        "cosh",
        "tanh",
        "coth",
        "sech",
        "csch",
    ]
    assert {getattr(sympy, name) for name in names} == set(program._THROUGH_EXP)
    for name in names:
        written = program.through_exponentials(getattr(sympy, name)(u))
        assert_equal([plane.at(written, plane.points[0])], [getattr(plane.points[0], name)()])


@checks(program.single_exponential)
def _(plane):
    for c, x in product((sympy.Rational(3, 2), sympy.Rational(-1, 3)), (*plane.points, acb(-2))):
        nodes = (program.single_exponential(a, c) for a in (sympy.log(u), sympy.I * sympy.pi))
        found = [plane.balls.value(node, {"u": Value(x)}) for node in nodes]
        assert_equal(found, [(a * c.p / c.q).exp() for a in (x.log(), acb(0, arb.pi()))])


@checks(EllipticFunction.fdiff)
def _(plane):
    step = to_ball(TINY**2)
    for f, x in product((sn(u), cn(u), dn(u), am(u)), plane.points):
        quotient = (plane.at(f, x + step) - plane.at(f, x - step)) / (2 * step)
        assert_equal([plane.at(f.fdiff(), x)], [quotient])


@checks(granted.modulus)
def _(plane):
    horizontal, vertical = plane.z.atanh(), -plane.t.log() / 2
    expected = (2 * horizontal).sinh() * (2 * vertical).sinh()
    assert_equal([granted.modulus(plane.z, plane.t)], [expected])


@checks(granted.cn_and_dn_squared)
def _(plane):
    x = plane.points[0]
    values = plane.triple(x)
    squares = granted.cn_and_dn_squared(plane.ground, values[0] ** 2)
    assert_equal(squares, [values[1] ** 2, values[2] ** 2])
    signs = set()
    for side, a, b in product((1, -1), (0, 2), (0, 2j)):
        moved = plane.triple(side * x + a * plane.K + b * plane.Kp)
        ratios = [new / old for new, old in zip(moved, values, strict=True)]
        assert_equal([ratio**2 for ratio in ratios], [1, 1, 1])
        signs.add(tuple(ratio.real > 0 for ratio in ratios))
    assert len(signs) == 8


@checks(granted.at_origin)
def _(plane):
    assert_equal(granted.at_origin(plane.ground), plane.triple(acb(0)))


@checks(granted.near_origin)
def _(plane):
    small = acb(1, 2) * to_ball(TINY**2)
    vanishing, others = granted.near_origin(plane.triple(small))
    assert_equal([vanishing / small, *others], [1, 1, 1])


@checks(granted.at_K)
def _(plane):
    assert_equal(granted.at_K(plane.ground), plane.triple(plane.K))


@checks(granted.at_half_K)
def _(plane):
    values = plane.triple(plane.K / 2)
    assert_equal(granted.at_half_K(plane.ground), values)
    assert all(value.real > 0 for value in values)


@checks(granted.root_of_product)
def _(plane):
    for x in (*plane.points, acb(-2)):
        assert_equal([granted.root_of_product(plane.k.sqrt(), x.sqrt())], [(plane.k * x).sqrt()])


@checks(granted.root_of_one_plus_k_prime)
def _(plane):
    expected = (1 + (1 - plane.k**2).sqrt()).sqrt()
    assert_equal([granted.root_of_one_plus_k_prime(plane.ground)], [expected])


@checks(granted.positive_below_k_1)
def _(plane):
    assert (granted.positive_below_k_1(plane.ground) * (1 - plane.k)).real > 0


@checks(derivatives.partial_derivatives)
def _(plane):
    """Against difference quotients. A real step keeps m on its bank of the cut."""
    x, m, step = sympy.Symbol("u"), sympy.Symbol("v"), to_ball(TINY**2)
    calls = {f: f(x, special.root(m)) for f in (sn, cn, dn, am, arcsn, F)}
    calls |= {f: f(m) for f in (special.CompleteK, special.CompleteE)}
    calls[special.IncompleteE] = special.IncompleteE(x, m)
    cases = [(f, call, (x, m)[-len(call.args) :], plane.k**2) for f, call in calls.items()]
    for index, order in product((1, 2, 3, 4), (0, 1)):
        call = special.ThetaFunction(x, m, index, order)
        cases.append((special.ThetaFunction, call, call.args, 1j * plane.Kp / plane.K))
    for head, call, parts, second in cases:
        point = {x: acb(0.375, 0.25), m: second}

        def value(expression, moved=None, shift=0, point=point):
            scope = {s.name: Value(at + (shift if s == moved else 0)) for s, at in point.items()}
            return plane.balls.evaluate(expression, scope)

        for symbol, slope in zip(
            parts, derivatives.partial_derivatives(head, *parts), strict=False
        ):
            quotient = (value(call, symbol, step) - value(call, symbol, -step)) / (2 * step)
            assert_equal([value(slope)], [quotient])


@checks(granted.at_half_K_prime)
def _(plane):
    assert_equal(granted.at_half_K_prime(plane.ground), plane.triple(plane.Kp * 0.5j))


@checks(granted.at_eta)
def _(plane):
    assert_equal(granted.at_eta(plane.ground), plane.triple(plane.eta))
    assert_equal([plane.triple(2 * plane.eta)[0]], [-2j / (plane.t - 1 / plane.t)])


@checks(granted.at_opposite)
def _(plane):
    for x in plane.points:
        assert_equal(granted.at_opposite(plane.triple(x)), plane.triple(-x))


@checks(granted.at_sum)
def _(plane):
    for x, y in combinations_with_replacement(plane.points, 2):
        found = granted.at_sum(plane.ground, plane.triple(x), plane.triple(y))
        assert_equal(found, plane.triple(x + y))


@checks(granted.shifted_by_K_prime)
def _(plane):
    for x in plane.points:
        found = granted.shifted_by_K_prime(plane.ground, plane.triple(x))
        assert_equal(found, plane.triple(x + 1j * plane.Kp))


@checks(granted.sn_of_arcsn)
def _(plane):
    for x in plane.points:
        assert_equal([granted.sn_of_arcsn(x)], plane.triple(plane.jacobi.arcsn(x))[:1])


def integral_of_dn(plane, end):
    """The amplitude by its derivative, as the ball judge's own comes from cn + i sn."""
    with working_precision(100):
        return acb.integral(lambda x, _: plane.triple(x)[2], 0, end, rel_tol=arb(10) ** -15)


@checks(granted.exp_i_amplitude)
def _(plane):
    x = plane.in_cell(Fraction(1, 3), Fraction(1, 5))
    found = granted.exp_i_amplitude(plane.ground, plane.triple(x))
    assert_equal([found], [(1j * integral_of_dn(plane, x)).exp()], digits=12)


@checks(granted.has_imaginary_amplitude)
def _(plane):
    assert plane.eta.real == 0 and 0 < plane.eta.imag < plane.Kp.real / 2
    halves = [Fraction(n, 2) for n in range(-9, 10)]
    taken = [pair for pair in product(halves, halves) if granted.has_imaginary_amplitude(*pair)]
    assert (2, 0) in taken and (-2, 1) in taken
    for etas, periods in taken:
        x = to_ball(etas) * plane.eta + 1j * plane.Kp * to_ball(periods)
        if etas or abs(periods) < 1:  # else a pole, which the judge meets as a division by 0
            assert abs(x) < plane.Kp.real
            assert_equal([plane.jacobi.amplitude(x).real], [0])


@checks(granted.inverted_by_F)
def _(plane):
    for point in granted.inverted_by_F():
        x = plane.balls.evaluate(point, {})
        angle = acb(0, plane.jacobi.amplitude(x).imag)
        assert_equal([acb.elliptic_f(angle, plane.k**2)], [x])


@checks(granted.sign_on_square)
def _(plane):
    z, t, w = fmpq_mpoly_ctx.get(("z", "t", "w"), "lex").gens()
    random, signs = Random(str(plane.couplings)), []
    assert granted.sign_on_square(1 + w**2 + w) == granted.sign_on_square(z - t) == 0
    for _ in range(60):
        terms = [
            (random.randint(-3, 3), random.randrange(3), random.randrange(3)) for _ in range(3)
        ]
        polynomial = sum(c * z**a * t**b for c, a, b in terms)
        if polynomial and (sign := granted.sign_on_square(polynomial)):
            signs.append(sign)
            assert sign * sum(c * plane.z**a * plane.t**b for c, a, b in terms).real > 0
            for corner in product((TINY, 1 - TINY), repeat=2):
                assert sign * polynomial(*map(to_rational, (*corner, 0))) > 0
    assert set(signs) == {1, -1}


@checks(granted.root_of_twice_i)
def _(plane):
    for sign in (1, -1):
        found = granted.root_of_twice_i(acb(1), acb(0, 1), sign) * plane.k.sqrt()
        assert_equal([found], [(2j * sign * plane.k).sqrt()])


@checks(granted.never_real_in_quadrants)
def _(plane):
    """The imaginary part has one sign on each quadrant, up to its edges."""
    for f in granted.never_real_in_quadrants():
        parts = [plane.at(f, x).imag * x.real for x in plane.in_quadrants()]
        assert all(part > 0 for part in parts) or all(part < 0 for part in parts)


@checks(granted.never_negative_in_quadrants)
def _(plane):
    """It can be real only on the line at the height of η, and there it is positive."""
    for f in granted.never_negative_in_quadrants():
        for side in (1, -1):
            points = [x for x in plane.in_quadrants() if side * x.real > 0]
            values = [(x.imag > plane.eta.imag, plane.at(f, x)) for x in points]
            assert all(0 not in value.imag for _, value in values)
            assert len({(is_above, value.imag > 0) for is_above, value in values}) == 2
            for x in points:
                value = plane.at(f, acb(x.real, plane.eta.imag))
                assert value.real > 0 or 0 not in value.imag


@checks(granted.inside_quadrant)
def _(_plane):
    for region, side in ((Region.QUADRANT, 1), (Region.SWAPPED_QUADRANT, -1)):
        site, (x, y) = granted.inside_quadrant(region)
        plane = Plane(site.z, site.t)
        assert 0 < to_ball(side * x) < plane.K.real and 0 < to_ball(y) < plane.Kp.real / 2


def edge_in_arb(plane, point):
    if 0 in point.real - plane.K.real and 0 < -point.imag < plane.Kp.real / 2:
        return ModeEdge.SOFT
    assert 0 < point.real < plane.K.real
    assert 0 in point.imag or 0 in point.imag - plane.Kp.real
    return ModeEdge.LOWER if 0 in point.imag else ModeEdge.UPPER


@checks(granted.edge_of)
def _(plane):
    for M in (2, 4, 6, 12):
        is_soft = Site(*plane.couplings, 1, M).regime is Regime.SOFT_MODE
        for mu in range(1, M + 1):
            edge, site = granted.edge_of(mu, is_soft=is_soft)
            assert edge_in_arb(plane, plane.balls.evaluate(u_mu, {"M": M, "mu": mu})) is edge
            assert (Site(site.z, site.t, 1, M).regime is Regime.SOFT_MODE) == (
                edge is ModeEdge.SOFT
            )
    if plane.k.real > 1:
        assert_equal([plane.at(lam, acb(plane.K.real))], [plane.z / plane.t])


def along(plane, edge):
    """Points from one end of an edge to the other."""
    shares = (TINY, Fraction(1, 3), Fraction(2, 3), 1 - TINY)
    if edge is ModeEdge.SOFT:
        return [plane.in_cell(1, -share / 2) for share in shares] if plane.k.real > 1 else []
    return [plane.in_cell(share, edge is ModeEdge.UPPER) for share in shares]


def sides_of_landmarks(plane, value):
    gaps = [value.real - plane.balls.evaluate(mark, {}).real for mark in granted.landmarks()]
    assert 0 in value.imag and all(0 not in gap for gap in gaps)
    return [gap > 0 for gap in gaps]


@checks(granted.landmarks)
def _(plane):
    for edge in ModeEdge:
        sides = [sides_of_landmarks(plane, plane.at(lam, x)) for x in along(plane, edge)]
        assert all(side == sides[0] for side in sides)


@checks(granted.on_edge)
def _(plane):
    for edge in ModeEdge:
        z, t, value = granted.on_edge(edge)
        expected = sides_of_landmarks(Plane(z, t), acb(to_ball(value)))
        for x in along(plane, edge):
            assert sides_of_landmarks(plane, plane.at(lam, x)) == expected


def spectrum(plane, M):
    values = [plane.balls.evaluate(lam_mu, {"M": M, "mu": mu}) for mu in range(1, M + 1)]
    return acb_mat(plane.balls.evaluate(T, {"M": M}).rows), values


@checks(granted.sum_over_modes)
def _(plane):
    for M in (2, 3, 6):
        matrix, values = spectrum(plane, M)
        found = sum(granted.sum_over_modes((matrix**3).tolist()))
        assert_equal([found], [sum(value**3 for value in values)])


@checks(granted.sum_over_modes_by_slope)
def _(plane):
    z, t = plane.z, plane.t
    for M in (2, 3, 6):
        matrix, values = spectrum(plane, M)
        slope = acb_mat(plane.balls.evaluate(C, {"M": M}).rows).charpoly().derivative()
        scale, top = (t - 1 / t) * (z - 1 / z), (t + 1 / t) * (z + 1 / z)
        chis = [2 + (2 * top - 4 * (value + 1 / value)) / scale for value in values]
        expected = sum(value**7 / slope(chi) for value, chi in zip(values, chis, strict=True))
        assert_equal([granted.sum_over_modes_by_slope((matrix**7).tolist())], [expected])


@checks(granted.turns_in_lambda)
def _(plane):
    def turns(function, centre):
        """Anticlockwise round a tiny circle."""
        radius = to_ball(TINY)
        values = [function(centre + radius * acb(n / 4).exp_pi_i()) for n in range(9)]
        return sum((b / a).arg() for a, b in pairwise(values)) / (2 * arb.pi())

    for mu in (1, 2):
        point, value = (plane.balls.evaluate(f, {"M": 4, "mu": mu}) for f in (u_mu, lam_mu))
        found = turns(lambda x, value=value: plane.at(lam, x) - value, point)
        assert_equal([found], [granted.turns_in_lambda("single")])
    for f, centre in ((1 / lam, plane.eta), (lam, 1j * plane.Kp - plane.eta)):
        found = sum(turns(lambda x, f=f: plane.at(f, x), side * centre) for side in (1, -1))
        assert_equal([-found], [granted.turns_in_lambda("paired")])


@checks(granted.is_independent)
def _(plane):
    """No relation of degree 2: the values of the monomials at as many points have full rank."""
    if plane.couplings != COUPLINGS[0]:
        return
    assert not any(map(granted.is_independent, ("unknown", "log", "am")))
    random, rows = Random(1), []
    while not rows or len(rows) < len(rows[0]):
        plane = Plane(*(Fraction(random.randrange(50, 450), 1000) + s for s in (0, Fraction(1, 2))))
        x = plane.in_cell(random.random(), random.random())
        values = [
            acb(1),
            plane.z,
            plane.t,
            plane.eta,
            plane.K,
            plane.Kp,
            x,
            plane.triple(x)[0] ** 2,
        ]
        values += [f.log() for f in (plane.z, 1 - plane.z, plane.z + plane.t)]
        rows.append(list(map(prod, combinations_with_replacement(values, 2))))
    assert 0 not in acb_mat(rows).det()


@pytest.mark.parametrize("fact", GRANTED, ids=lambda fact: fact.__name__)
def test_against_arb(fact):
    assert fact in CHECKS, "what the judge takes for granted needs a test"
    for couplings in COUPLINGS:
        with working_precision(BITS):
            CHECKS[fact](Plane(*couplings))


def test_the_judge_uses_each_fact_and_each_function_is_listed():
    home = Path(granted.__file__)
    used = {
        node.attr
        for path in home.parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", "") == "granted"
    }
    tree = ast.parse(home.read_text("utf-8"))
    defined = {n.name for n in tree.body if isinstance(n, ast.FunctionDef) and n.name[0] != "_"}
    assert defined == {fact.__name__ for fact in GRANTED if fact.__module__ == granted.__name__}
    assert defined <= used


def test_the_manual_lists_each_fact():
    page = (Path(__file__).parents[3] / "docs/methods/judges.md").read_text("utf-8")
    rows = [f"| {fact.statement} | {fact.source} |" for fact in GRANTED.values()]
    assert [row for row in rows if row not in page] == []
