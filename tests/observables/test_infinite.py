import json
import math
import pickle
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb

import ising_exact
from ising_exact import InputError, Lattice, finite_size, thermodynamics
from ising_exact.model.spellings import as_model
from ising_exact.model.temperatures import Temperature
from ising_exact.numbers.precision import working_precision
from ising_exact.routes.infinite.strip import Strip
from ising_exact.solving.methods.infinite import InfiniteAverages
from ising_exact.solving.want import Result, Want
from tests.effort import LONG

PER_SITE = ["free_energy_per_site", "energy_per_site", "entropy_per_site", "specific_heat_per_site"]
PLANE = Lattice("inf", math.inf)


@pytest.fixture(autouse=True)
def enough_bits():
    with working_precision(400):
        yield


def printed(result):
    return " ".join(map(str, list(result.as_dict().values())[2:]))


@pytest.mark.parametrize("T", ["0.1", "0.5", "2.2", "2.3", "40"])
def test_equal_couplings_give_the_formulas_of_onsager(T):
    """Onsager (1944): the energy and the specific heat by K(k₁) and E(k₁)."""
    state, K = thermodynamics(PLANE, T=T, digits=30), 1 / arb(T)
    tanh = (2 * K).tanh()
    m, other = acb(2 * tanh / (2 * K).cosh()) ** 2, 2 * tanh * tanh - 1
    first, second = m.elliptic_k().real, m.elliptic_e().real
    energy = -(1 + 2 / arb.pi() * other * first) / tanh
    heat = 2 * first - 2 * second - (1 - other) * (arb.pi() / 2 + other * first)
    assert state.energy_per_site.contains(energy)
    assert state.specific_heat_per_site.contains(2 / arb.pi() * (K / tanh) ** 2 * heat)


@pytest.mark.parametrize(
    ("T", "Jh", "Jv"), [("1", "1", "-1/3"), ("3", "-2", "1/2"), ("0.02", "1", "3"), ("1e9", 1, 2)]
)
def test_the_plane_is_the_limit_of_tori(T, Jh, Jv):
    plane = thermodynamics(PLANE, T=T, Jh=Jh, Jv=Jv, digits=25)
    torus = thermodynamics(Lattice(10**6, 10**6, "torus"), T=T, Jh=Jh, Jv=Jv, digits=25)
    assert float(plane.ln_Z) == math.inf
    assert plane.energy_per_site.overlaps(torus.energy_per_site)
    assert plane.specific_heat_per_site.overlaps(torus.specific_heat_per_site)
    assert abs(plane.entropy_per_site - torus.entropy_per_site) < 0.7e-12  # ln 2 for all sites


def test_at_the_critical_point_the_specific_heat_is_infinite():
    state = thermodynamics(PLANE, T="critical", digits=30)
    assert state.as_dict()["specific_heat_per_site"] == "inf"
    assert state.energy_per_site.contains(-arb(2).sqrt())
    assert abs(-state.free_energy_per_site * state.beta - arb("0.92969539834161021498")) < 1e-20
    at, near = thermodynamics(PLANE, T="critical,critical-1e-30", Jv="-1/5", workers=1)
    assert at.energy_per_site.overlaps(near.energy_per_site) and near.specific_heat_per_site > 10


@pytest.mark.parametrize("end", ["open", "periodic", "antiperiodic"])
@pytest.mark.parametrize(
    ("M", "T", "Jv"),
    [(1, 2, 1), (2, 2, -1), (7, 1, -1), (16, "critical", 2), (900, 2, 1), (10**6, "critical", 1)],
)
def test_a_strip_is_the_slope_of_long_lattices(end, M, T, Jv):
    keywords = {"T": T, "Jh": -1, "Jv": Jv, "digits": 22}
    strip = thermodynamics(Lattice("inf", M, ("antiperiodic", end)), **keywords)
    short, long = (
        thermodynamics(Lattice(n * 10**12, M, ("open", end)), **keywords) for n in (1, 2)
    )
    for name in PER_SITE:
        assert abs(2 * getattr(long, name) - getattr(short, name) - getattr(strip, name)) < 1e-20
    turned = thermodynamics(Lattice(M, "inf", (end, "open")), T=T, Jh=Jv, Jv=1, digits=22)
    assert turned.as_dict() == strip.as_dict()


@pytest.mark.parametrize("end", ["open", "periodic", "antiperiodic"])
@pytest.mark.parametrize("T", [2, 3])
def test_the_bound_covers_what_narrow_strips_leave_out(monkeypatch, end, T):
    strip = Lattice("inf", 400, ("open", end))
    exact = thermodynamics(strip, T=T, digits=30)
    for width, is_wide in (40, True), (None, False):
        monkeypatch.setattr(Strip, "_enough", lambda self, bits, width=width: width)
        job = InfiniteAverages(
            as_model(strip, infinite=True), Want(Result.AVERAGES, tuple(PER_SITE))
        )
        found = job.evaluate(Temperature("T", Fraction(T)), None)
        assert all(found[name].overlaps(getattr(exact, name)) for name in PER_SITE)
        assert (found["free_energy_per_site"].rad() > 1e-20) == is_wide


def test_the_widest_strip():
    wide, plane = (thermodynamics(Lattice("inf", M), T="critical") for M in (10**18, "inf"))
    narrower = thermodynamics(Lattice("inf", 10**17), T="critical")
    assert abs(wide.energy_per_site - plane.energy_per_site) < 1e-15
    rise = wide.specific_heat_per_site - narrower.specific_heat_per_site
    assert abs(rise - 8 * wide.beta**2 / arb.pi() * arb(10).log()) < 1e-13


@pytest.mark.parametrize(
    ("size", "keywords", "expected"),
    [
        (("inf", "inf"), {"T": 0, "Jv": -2}, "inf -3.00 -3.00 0 0"),
        (("inf", "inf"), {"T": "inf"}, "inf -inf 0 0.693 0"),
        (("inf", "inf"), {"T": 1, "J": 0}, "inf -0.693 0 0.693 0"),
        (("inf", "inf"), {"T": 1, "Jh": 0}, "inf -1.13 -0.762 0.365 0.420"),
        (("inf", "inf"), {"T": 0, "Jh": 0}, "inf -1.00 -1.00 0 0"),
        (("inf", 3, "torus"), {"T": 0, "J": -1}, "inf -1.33 -1.33 0 0"),
        (("inf", 3, "torus"), {"T": 0, "Jh": 0, "Jv": -1}, "inf -0.333 -0.333 0.597 0"),
        ((2, "inf"), {"T": 1, "Jv": 0}, "inf -0.910 -0.381 0.529 0.210"),
        (("inf", 1, "antiperiodic"), {"T": 1, "Jv": 2}, "-inf 0.873 1.24 0.365 0.420"),
    ],
)
def test_exact_limits(size, keywords, expected):
    assert printed(thermodynamics(Lattice(*size), digits=3, **keywords)) == expected


@pytest.mark.parametrize("end", ["open", "periodic", "antiperiodic"])
@pytest.mark.parametrize("T", ["2.2", "critical"] + LONG * ["1", "2.5"])
def test_finite_size_of_a_strip_and_of_a_slab(end, T):
    keywords = {"T": T, "Jv": "1.01", "digits": 9}
    strip, long = (finite_size(Lattice(L, 12, ("open", end)), **keywords) for L in ("inf", 10**18))
    assert strip.casimir_force.overlaps(long.casimir_force)
    assert float(strip.rho) == float(strip.ln_Z) == math.inf
    if end == "antiperiodic":
        assert abs(strip.interface_tension / long.interface_tension - 1) < 1e-8
    keywords["only"] = "casimir_force"
    slab, narrow, wide = (
        finite_size(Lattice(12, M, (end, "open")), **keywords).casimir_force
        for M in ("inf", 150, 300)
    )
    if (end, T) != ("antiperiodic", "1"):  # there the wall has not yet begun to wander
        assert abs((2 * wide - narrow) / slab - 1) < (1e-7 if end != "open" or T != "1" else 1e-6)


def test_the_plane_has_the_interface_tension_of_onsager():
    seam = Lattice("inf", "inf", "antiperiodic,periodic")
    cold, warm = finite_size(seam, T="2,3", Jh=1, Jv="0.9", workers=1)
    assert float(cold.interface_tension) == pytest.approx(1 + float(mpmath.log(mpmath.tanh(0.45))))
    assert cold.rho is None and float(cold.residual) == -math.inf
    assert warm.interface_tension.is_zero() and warm.residual.is_zero()


def test_infinite_sides_in_json_and_pickles(cli):
    def no_constant(text):
        raise AssertionError(text)

    for command in "thermo", "finite-size":
        _, out, _ = cli(command, "inf", "10^6", "--T", "3", "--format", "json")
        (entry,) = json.loads(out, parse_constant=no_constant)
        assert (entry["L"], entry["M"], entry["ln_Z"]) == ("inf", 10**6, "inf")
    state = pickle.loads(pickle.dumps(thermodynamics(Lattice("∞", 1), T=1)))
    assert state.lattice == Lattice(math.inf, 1) and state.lattice.vertical_bonds == 0


@pytest.mark.parametrize("command", ["dos", "polynomial", "zeros", "plot u-plane -o figure.png"])
def test_other_commands_refuse_an_infinite_side(cli, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli(*command.split(), "4", "inf")
    assert (status, out, err.count("\n")) == (2, "", 1) and "needs a finite lattice" in err


def test_other_functions_refuse_an_infinite_side():
    strip = Lattice("inf", 4)
    for call in (
        lambda: ising_exact.partition_function(strip, Kh=1, Kv=1),
        lambda: ising_exact.fisher_zeros(strip),
        lambda: ising_exact.BondLattice.uniform(strip),
        lambda: list(strip.bonds()),
    ):
        with pytest.raises(InputError, match="needs a finite lattice"):
            call()
    with pytest.raises(InputError, match="L"):
        Lattice(-math.inf, 4)
