import math
from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from ising_exact import Lattice, finite_size, scaling, thermodynamics
from ising_exact.model.couplings import Couplings
from ising_exact.numbers.precision import working_precision
from ising_exact.routes.casimir import diagonal, edges, rectangle, sums
from ising_exact.solving import remainder
from ising_exact.solving.remainder import REMAINDERS, Remainder
from tests.effort import LONG, examples

ENDS = ("open", "periodic", "antiperiodic")
BOUNDARIES = [f"{along_L},{along_M}" for along_L in ENDS for along_M in ENDS]
sides = st.integers(1, 9)


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(500):
        yield


def both_ways(lattice, **keywords):
    """The remainders directly, and as differences of ln Z, which shares no formula with them."""
    direct = finite_size(lattice, **keywords)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Remainder, "_formula", lambda *_: None)
        by_difference = finite_size(lattice, **keywords)
    names = [name for name in REMAINDERS if getattr(direct, name) is not None]
    return [(getattr(direct, name), getattr(by_difference, name)) for name in names]


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize(
    ("L", "M", "Jh", "Jv"),
    [(19, 17, "0.1", "-0.2"), (12, 15, "-1.1", "0.9"), (1, 2, 9, 8)]
    + LONG * [(16, 16, "0.1", "0.1"), (40, 7, 2, 1), (3, 60, "0.4", 4), (90, 80, "0.5", "0.52")],
)
def test_direct_remainders_are_those_of_ln_Z(boundary, L, M, Jh, Jv):
    for direct, by_difference in both_ways(Lattice(L, M, boundary), T=1, Jh=Jh, Jv=Jv, digits=12):
        assert direct.overlaps(by_difference)


@examples(10)
@given(sides, sides, st.sampled_from(BOUNDARIES), st.sampled_from([-7, -1, 1, 3]), st.data())
def test_the_terms_add_up_on_small_lattices(L, M, boundary, Jv, data):
    T = data.draw(st.sampled_from(["0.1", "1", "critical", "4", "1e4"]))
    lattice = Lattice(L, M, boundary)
    terms = finite_size(lattice, T=T, Jv=Jv, digits=12)
    ln_Z = thermodynamics(lattice, T=T, Jv=Jv, digits=12, only="ln_Z").ln_Z
    assert terms.ln_Z.overlaps(ln_Z)
    if terms.residual is not None:
        extensive = L * M * terms.bulk + L * terms.surface_L + M * terms.surface_M
        assert ln_Z.overlaps(extensive + terms.corner + terms.residual)


@pytest.mark.parametrize("boundary", BOUNDARIES[:-1])
@pytest.mark.parametrize("K", [Fraction(1, 4), Fraction(3, 4)])
def test_the_bounds_cover_what_short_sums_and_dense_modes_leave_out(boundary, K):
    """With a tolerance of a few bits, 180 modes pass for dense, and errors dwarf rounding."""
    lattice = Lattice(170, 180, boundary)
    fine, coarse = (Remainder(lattice, lambda: Couplings(K, K, arb(1)), False, n) for n in (70, 40))
    names = REMAINDERS[: 2 + ("anti" in boundary)]
    sharp = [fine.direct(name) for name in names]
    with pytest.MonkeyPatch.context() as patch:
        for module in sums, edges, rectangle, diagonal:
            patch.setattr(module, "nats", lambda: 24.0)
        crude = [coarse.direct(name) for name in names]
    pairs = [pair for pair in zip(crude, sharp, strict=True) if None not in pair]
    assert all(wide.contains(narrow) for wide, narrow in pairs)
    if K < 0.5 or "anti" not in boundary:  # else one wall, known exactly, is nearly all
        assert any(1e-20 < wide.rad() / abs(narrow) < 1e-3 for wide, narrow in pairs)


@pytest.mark.parametrize("boundary", BOUNDARIES if LONG else BOUNDARIES[:7:2])
@pytest.mark.parametrize("sign", "+-" if LONG else "-")
def test_huge_lattices_far_from_the_critical_point_follow_the_limit(boundary, sign):
    M = 10**18
    terms = finite_size(Lattice(M, M, boundary), T=f"critical{sign}2e-15", digits=4)
    x = finite_size(Lattice(M, M), T=f"critical{sign}2e-15", only="x").x
    limit = scaling(x, boundary=boundary, digits=4)
    for name, power in zip(limit.quantities, (0, 2, 1), strict=False):
        assert abs(getattr(terms, name) * M**power / getattr(limit, name) - 1) < 1e-3, name


@pytest.mark.parametrize("boundary", ["antiperiodic", "antiperiodic,periodic"])
def test_the_force_on_a_twisted_torus_comes_from_its_walls(boundary, monkeypatch):
    used, weight = [], diagonal.DiagonalWalls.weight
    monkeypatch.setattr(
        diagonal.DiagonalWalls, "weight", lambda *args: used.append(1) or weight(*args)
    )
    ((direct, by_difference),) = both_ways(Lattice(90, 100, boundary), T=1, only="casimir_force")
    assert used and direct.overlaps(by_difference)


def test_a_square_with_one_seam_keeps_only_its_diagonal_walls():
    square = Lattice(60, 60, "periodic,antiperiodic")
    ((direct, by_difference),) = both_ways(square, T=9, only="residual", digits=10)
    assert direct < 0 and direct.overlaps(by_difference)


def test_the_critical_square_torus_has_the_constant_of_ferdinand_and_fisher():
    terms = finite_size(Lattice(10**12, 10**12, "torus"), T="critical")
    assert terms.corner.is_zero() and terms.surface_L.is_zero()
    assert abs(terms.residual - ((1 + 2 ** arb(0.75)) / arb(2).sqrt()).log()) < 1e-15


def test_the_interface_tension_tends_to_that_of_onsager():
    terms = finite_size(Lattice(10**12, 10**12, "antiperiodic,open"), T=1, Jh="0.7", Jv="0.6")
    assert abs(terms.interface_tension - arb("1.4") - arb("0.6").tanh().log()) < 1e-10


def test_an_odd_antiferromagnetic_ring_is_a_seam():
    frustrated = finite_size(Lattice(5, 4, "torus"), T=1, J=-1)
    twisted = finite_size(Lattice(5, 4, "antiperiodic,periodic"), T=1)
    assert frustrated.as_dict() == twisted.as_dict()
    assert "interface_tension" not in finite_size(Lattice(5, 4, "antiperiodic,open"), T=1, J=-1)


@pytest.mark.parametrize(("L", "M"), [(64, 64), (10**12, 10**12 + 1)])
def test_a_frozen_residual_is_computed_at_a_low_precision(L, M, monkeypatch):
    """It is the weight of the straight walls."""
    monkeypatch.setattr(remainder, "_ln_Z", None)
    terms = finite_size(Lattice(L, M), T="0.001", only="residual")
    walls = L * (arb(-2000) * M).exp() + M * (arb(-2000) * L).exp()
    fewer = (L - 1) * (arb(-2000) * M).exp() + (M - 1) * (arb(-2000) * L).exp()
    assert terms.residual.contains(fewer) and not terms.residual.contains(walls)


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
@pytest.mark.parametrize(("Jh", "Jv"), [(1, 0), (0, 1)])
def test_chains_are_the_limit_of_a_weak_coupling(boundary, Jh, Jv):
    lattice = Lattice(5, 4, boundary)
    chains = finite_size(lattice, T=1, Jh=Jh, Jv=Jv, digits=5)
    nearly = finite_size(lattice, T=1, Jh=Jh or "1e-9", Jv=Jv or "1e-9", digits=5)
    for name in chains.quantities[2:]:
        assert abs(getattr(chains, name) - getattr(nearly, name)) < 1e-4, name


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
def test_the_ground_state_is_the_limit_of_low_temperatures(boundary):
    frozen, cold = (finite_size(Lattice(5, 4, boundary), T=T, digits=5) for T in (0, "0.001"))
    for name in frozen.quantities[3:]:
        at, near = float(getattr(frozen, name)), float(getattr(cold, name))
        assert near * math.copysign(1, at) > 400 if math.isinf(at) else abs(at - near) < 1e-6, name
