import json
import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from flint import acb, arb
from matplotlib.figure import Figure

from ising_exact import InputError, Lattice, ScalingFunctions, finite_size, scaling
from ising_exact.numbers.precision import to_ball, working_precision
from ising_exact.plots import plot_scaling
from tests.effort import LONG

ENDS = ("open", "periodic", "antiperiodic")
BOUNDARIES = [f"{along_L},{along_M}" for along_L in ENDS for along_M in ENDS]


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(300):
        yield


def conformal(boundary, rho):
    """Z over its local terms: Ferdinand and Fisher's for the torus, else the Ising characters."""
    ends = boundary.split(",")
    if "open" in ends:
        tau = acb(0, 2 * rho if ends[0] == "open" else 2 / rho)
        _, two, three, _ = (abs(one) for one in acb(0).modular_theta(tau))
        return ((two if "antiperiodic" in ends else three) / tau.modular_eta().real).sqrt()
    tau = acb(0, rho)
    _, two, three, four = (abs(one) for one in acb(0).modular_theta(tau))
    sectors = {
        "periodic,periodic": two + three + four,
        "antiperiodic,periodic": three + four - two,
        "periodic,antiperiodic": three + two - four,
        "antiperiodic,antiperiodic": two + four - three,
    }[boundary]
    return sectors / (2 * tau.modular_eta().real)


@pytest.mark.parametrize("boundary", BOUNDARIES[1:])
@pytest.mark.parametrize("rho", [Fraction(1, 30), Fraction(7, 5)])
def test_at_the_critical_point_wrapped_boundaries_follow_conformal_field_theory(boundary, rho):
    functions, step = scaling(0, rho, boundary=boundary, digits=20), arb(2) ** -60
    before, here, after = (conformal(boundary, to_ball(rho) + n * step).log() for n in (-1, 0, 1))
    assert abs(functions.residual / here - 1) < 1e-19
    assert abs(functions.casimir_force * 2 * step / (after - before) - 1) < 1e-19


@pytest.mark.parametrize("x", ["-1e-9"] + LONG * ["1e-9"])
def test_next_to_the_critical_point_the_open_rectangle_follows_conformal_field_theory(x):
    """Kleban and Vassileva (1991): ln Z = (1/8) ln M − (1/4) ln η(iρ) + const."""
    square, long = (scaling(x, rho, digits=8, only="residual").residual for rho in (1, 3))
    eta_square, eta_long = (acb(0, rho).modular_eta().real for rho in (1, 3))
    assert abs(long - square + (eta_long / eta_square).log() / 4) < 1e-7
    closer = scaling(Fraction(x) / 100, digits=8, only="residual").residual
    assert abs(square - closer - arb(100).log() / 8) < 1e-7
    near, at = (scaling(one, 2, digits=7, only="casimir_force").casimir_force for one in (x, 0))
    assert abs(near - at) < 1e-7


def test_the_critical_open_rectangle_has_a_force_and_no_residual():
    """The force is (π/48) E₂(iρ), which is 1/16 for the square and 0 at ρ = 0.52352170…"""
    square, below, above = scaling(0, ["1", "0.5235217000179992667", "0.5235217000179992669"])
    assert square.residual is None and square.casimir_force.contains(arb(1) / 16)
    assert below.casimir_force < 0 < above.casimir_force
    assert abs(scaling(0, "inf").casimir_force - arb.pi() / 48) < 1e-15
    assert abs(scaling(0, "1e-9").casimir_force * 48e-18 / arb.pi() + 1) < 1e-8


@pytest.mark.parametrize(
    ("boundary", "rho"),
    [("torus", 1), ("antiperiodic", 1), ("cylinder", 0.5), ("periodic,open", 2)],
)
def test_the_critical_force_is_exactly_zero_at_a_self_dual_shape(boundary, rho):
    """Hucht, Grüneberg and Schmidt (arXiv:1012.4399) have this for the square torus."""
    shapes = [Fraction(rho) + shift * Fraction(1, 10**12) for shift in (-1, 0, 1)]
    below, at, above = scaling(0, shapes, boundary=boundary, digits=3, only="casimir_force")
    assert at.casimir_force.is_zero() and abs(below.casimir_force / above.casimir_force + 1) < 1e-2


POINTS = [("-3", "3/5"), ("3/2", "2")] + LONG * [("-1", "1"), ("-1/2", "1/4"), ("9", "1/2")]


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize(("x", "rho"), POINTS)
def test_large_lattices_tend_to_the_limit(boundary, x, rho):
    """So near T_c a lattice takes these as differences of ln Z, and shares no formula with it."""
    M, K_c = 10**9, math.asinh(1) / 2
    T = f"critical*{1 + Fraction(x) / Fraction(4 * K_c * M)}"
    terms = finite_size(Lattice(M * Fraction(rho), M, boundary), T=T, digits=8)
    limit = scaling(x, rho, boundary=boundary, digits=8)
    for name, power in zip(limit.quantities, (0, 2, 1), strict=False):
        assert abs(getattr(terms, name) * M**power / getattr(limit, name) - 1) < 3e-7, name


@pytest.mark.parametrize("x", [-6, -1, 0.25, 3])
def test_the_open_strip_is_one_real_integral(x):
    def integrand(y):
        energy = mpmath.hypot(x, y)
        return mpmath.log1p((energy - x) ** 2 / y**2 * mpmath.exp(-2 * energy)) / (2 * mpmath.pi)

    strip = scaling(x, "inf", digits=12)
    expected = mpmath.quad(integrand, [0, 0.01, 0.1, 1, 5, 40])
    assert float(strip.casimir_force) == pytest.approx(float(expected), rel=1e-10)
    assert float(strip.residual) == math.inf
    assert abs(scaling(x, 1000, digits=12).casimir_force / strip.casimir_force - 1) < 1e-11


def test_nothing_happens_at_the_soft_mode_threshold():
    below, at, above = scaling(
        ["-1.000000000001", -1, "-0.999999999999"], only="residual", digits=22
    )
    assert abs(below.residual + above.residual - 2 * at.residual) < 1e-21
    assert 1e-14 < abs(below.residual - at.residual) < 1e-11


@pytest.mark.parametrize("x", [10**15, -(10**15)])
def test_far_from_the_critical_point_the_lightest_particles_are_left(x):
    size, decay = arb(abs(x)), arb(-abs(x)).exp()
    wall = (size / (2 * arb.pi())).sqrt() * decay
    expected = {
        "open": 2 * size * decay if x < 0 else decay**2 / (16 * (arb.pi() * size).sqrt()),
        "torus": 2 * wall if x > 0 else wall * wall,
    }
    for boundary, leading in expected.items():
        found = scaling(x, boundary=boundary, digits=6, only="residual").residual
        assert abs(found / leading - 1) < 1e-5
    tension = scaling(x, boundary="antiperiodic,periodic", digits=6).interface_tension
    assert abs(tension / (size if x < 0 else 2 * wall) - 1) < 1e-5


@pytest.mark.parametrize("boundary", BOUNDARIES if LONG else BOUNDARIES[::2])
@pytest.mark.parametrize("x", [-1000, 1000])
def test_dense_modes_as_integrals_agree_with_their_sums(boundary, x):
    """More digits take the modes one by one, where fewer take integrals and Bessel functions."""
    only = "residual" if boundary == "open,open" else None
    few, many = (scaling(x, "0.9", boundary=boundary, digits=n, only=only) for n in (3, 85))
    for name in few.quantities:
        assert getattr(few, name).contains(getattr(many, name)), name


def test_a_square_with_one_seam_keeps_only_its_diagonal_walls():
    square, nearly = (
        scaling(400, rho, boundary="periodic,antiperiodic", digits=5, only="residual").residual
        for rho in (1, 1 + Fraction(1, 10**90))
    )
    assert square < 0 and square.overlaps(nearly)


def test_a_sweep_has_the_manners_of_the_others():
    sweep = scaling(np.array([-1, 0.5]), "1:2:2", boundary="antiperiodic", digits=6, workers=1)
    assert list(zip(sweep.x, sweep.rho, strict=True)) == [(-1, 1), (0.5, 1), (-1, 2), (0.5, 2)]
    frame = pd.DataFrame(sweep)
    assert list(frame) == ["x", "rho", "residual", "casimir_force", "interface_tension"]
    copy = pickle.loads(pickle.dumps(sweep))
    assert isinstance(copy[0], ScalingFunctions) and copy[3].as_dict() == sweep[3].as_dict()
    assert f"{sweep[0].residual:.3f}" == "-2.254"

    ax = plot_scaling(sweep, "residual", against="x", ax=Figure().add_subplot())
    assert [np.isnan(line.get_ydata()).tolist() for line in ax.lines] == [[False, True, False]] * 2
    with pytest.raises(InputError, match="expected results of scaling"):
        plot_scaling([1, 2])


def test_the_command(cli, tmp_path):
    figure = tmp_path / "force.svg"
    command = "scaling --x -1,0.0 --rho 1 --digits 4 --format json --workers 1 --plot"
    status, out, _ = cli(*command.split(), str(figure))
    assert status == 0 and figure.stat().st_size
    assert json.loads(out) == [
        {"x": x, "rho": "1.000", "residual": residual, "casimir_force": force, "boundary": "open"}
        for x, residual, force in [("-1.000", "-0.5445", "0.2880"), ("0", None, "0.06250")]
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "give x"),
        ("--x inf", "must be 0 or between"),
        ("--x 1e-200", "must be 0 or between"),
        ("--x -0,5", "ambiguous"),
        ("--x critical", "not a number"),
        ("--x 1 --rho 0", "rho = L/M must be between"),
        ("--x 1 --rho 1:inf:3", "finite ends"),
        ("--x 0:1:1000 --rho 1:2:1000", "up to 100000 pairs"),
        ("--x 1 --only interface_tension", "needs a seam"),
        ("--x 1 --digits 50000", "fewer digits"),
    ],
)
def test_refusals(cli, arguments, cause):
    status, out, err = cli("scaling", *arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
