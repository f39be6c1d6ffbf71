"""The exact results as objects, and against values from outside the project."""

import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import arb, fmpq

from ising_exact import (
    ComputationError,
    InputError,
    Lattice,
    density_of_states,
    partition_polynomial,
)
from ising_exact.numbers.precision import working_precision
from ising_exact.routes import transfer


def ln_Z(lattice, K_h, K_v):
    with working_precision(1200):
        K_h, K_v = arb(K_h), arb(K_v)
        P = partition_polynomial(lattice)(K_h.tanh(), (-2 * K_v).exp())
        return P.log() + lattice.horizontal_bonds * K_h.cosh().log() + lattice.vertical_bonds * K_v


def is_near(ball, printed, tolerance):
    with working_precision(1200):
        return abs(ball - arb(printed)) < tolerance


def test_open_16_by_16_against_isingZ_and_quimb():
    value = ln_Z(Lattice(16, 16), "0.44", "0.44")
    assert is_near(value, "232.3937898646708372438239384727021787704", 1e-37)
    assert is_near(value.exp() / arb("8.459419593253275e100"), 1, 1e-12)


def test_open_32_by_32_against_isingZ():
    g = density_of_states(Lattice(32, 32))
    with working_precision(300):
        value = sum(count * (-E * arb("0.44")).exp() for E, count in g.items()).log()
    assert is_near(value, "939.9836361516146383657955191724401207909", 1e-37)


def test_torus_8_by_8_against_the_tables_after_Beale():
    g = density_of_states(Lattice(8, 8, "torus"))
    assert (g[-128], g[-124], g[0]) == (2, 0, 2627978003957146636)


def test_bonds_are_counted_once():
    g = density_of_states(Lattice(3, 3))
    assert [g[E] for E in range(-12, 13, 2)] == [2, 0, 8, 32, 46, 96, 144, 96, 46, 32, 8, 0, 2]


@pytest.mark.parametrize(
    ("boundary", "Z"), [("open", 121.2329313440659), ("torus", 5973.916645008712)]
)
def test_open_and_periodic_differ(boundary, Z):
    assert float(ln_Z(Lattice(2, 2, boundary), 1, 1).exp()) == pytest.approx(Z, rel=1e-14)


@pytest.mark.parametrize("K", ["0.44", "-0.44"])
def test_the_sign_of_the_coupling_does_not_matter(K):
    assert is_near(ln_Z(Lattice(3, 5), K, K), "12.744000571865058", 1e-14)


def test_a_zero_coupling_leaves_independent_chains():
    t = Fraction(3, 7)
    assert partition_polynomial(Lattice(4, 5))(0, t) == (2 * (1 + t) ** 4) ** 4


def test_the_polynomial_takes_every_kind_of_number():
    P = partition_polynomial(Lattice(3, 4))
    exact = P("1/2", 0.25)
    z, t = sympy.symbols("z t")
    assert P.to_sympy().subs({z: sympy.S.Half, t: sympy.Rational(1, 4)}) == exact
    assert sympy.expand(P(z, t)) == sympy.sympify(P) == P.to_sympy()
    assert P(fmpq(1, 2), fmpq(1, 4)) == fmpq(exact.numerator, exact.denominator)
    assert P(mpmath.mpf(0.5), mpmath.mpf(0.25)) == pytest.approx(float(exact))
    assert P(1j, 2) == complex(P.to_sympy().subs({z: sympy.I, t: 2}))
    assert int(P.to_flint()(3, 5)) == P(3, 5)
    with pytest.raises(InputError):
        P(None, 1)


def test_results_are_read_only_and_pickle():
    P, g = partition_polynomial(Lattice(3, 4)), density_of_states(Lattice(3, 4), joint=True)
    assert pickle.loads(pickle.dumps((P, g))) == (P, g)
    assert {type(c) for c in (*P.terms.values(), *g.values())} == {int}
    for mapping in (P.terms, g):
        with pytest.raises(TypeError):
            mapping[0, 0] = 1


def test_an_empty_level_counts_zero_but_is_no_key():
    g = density_of_states(Lattice(3, 3))
    assert (g[-10], -10 in g, g.get(-10), g.get(-12)) == (0, False, None, 2)
    with pytest.raises(KeyError):
        g[-12, 0]


def test_large_results_display_briefly():
    g, P = density_of_states(Lattice(20, 20)), partition_polynomial(Lattice(6, 6))
    assert "759 levels" in g._repr_html_()
    assert max(map(len, (repr(g), repr(P), repr(P.terms)))) < 1000
    assert partition_polynomial(Lattice(1, 2))._repr_latex_() == r"$P(z, t) = \left(2 + 2 t\right)$"


def test_a_result_that_breaks_the_sum_rule_is_withheld(monkeypatch):
    spin_sum = transfer.spin_sum
    monkeypatch.setattr(transfer, "spin_sum", lambda *arguments: spin_sum(*arguments) + 2)
    with pytest.raises(ComputationError, match="sum rule"):
        partition_polynomial(Lattice(3, 3), "transfer")
